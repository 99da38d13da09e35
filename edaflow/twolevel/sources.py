"""Everything that `minimize` takes, as a `Pla`. No library is imported to tell its objects."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Iterator, Mapping
from collections.abc import Set as AbstractSet
from typing import Any

from edaflow.model.cover import Cover
from edaflow.model.errors import InputError
from edaflow.model.pla import Pla
from edaflow.model.planes import MAX_COLUMNS, Names, default_names
from edaflow.model.run import Run

Minterms = Iterable[int] | Mapping[str, Iterable[int]]


def as_pla(source: Any, run: Run, inputs: Names = None, dont_cares: Minterms = ()) -> Pla:  # noqa: ANN401
    """Raises `Stopped` if a circuit or a BDD cannot be collapsed within the limits."""
    if isinstance(source, Iterator | AbstractSet):
        source = list(source)
    members = _members(source)
    library = _library(next(iter(members.values()), None))
    if not isinstance(dont_cares, Mapping):
        dont_cares = _numbers(dont_cares, MAX_COLUMNS)
    if _library(source) == "numpy" and not dont_cares:
        return _from_array(source, inputs)
    if library not in ("dd", "pyeda") and isinstance(source, list | tuple | range | Mapping):
        return _from_minterms(source, inputs, dont_cares)
    if dont_cares or (inputs is not None and library != "dd"):
        raise InputError("`dont_cares` goes with minterms, and `inputs` with those, arrays and dd")
    if isinstance(source, Pla):
        return source
    if isinstance(source, Cover):
        return Pla.from_planes(**vars(source))
    if any(_library(member) != library for member in members.values()):
        raise InputError("the functions must all come from one library")
    if library == "pyeda":
        from edaflow.twolevel.expressions import from_pyeda

        return from_pyeda(members)[0]
    from edaflow.model.circuit import Circuit
    from edaflow.twolevel.collapse import from_circuit, from_dd

    if library == "dd":
        return from_dd(members, inputs, run)
    if isinstance(source, Circuit):
        return from_circuit(source, run)
    raise InputError(
        "minimize takes a Pla, a Cover, a Circuit, minterms, a NumPy truth table, or functions of "
        f"dd or pyeda, not a {type(source).__name__}"
    )


def _library(thing: object) -> str:
    return type(thing).__module__.partition(".")[0]


def _members(source: object) -> dict[str, Any]:
    """Each output's function by name."""
    if isinstance(source, Mapping):
        return dict(source)
    functions = source if isinstance(source, list | tuple) else [source]
    return dict(zip(default_names("y", len(functions)), functions, strict=True))


def _from_minterms(source: Minterms, inputs: Names, dont_cares: Minterms) -> Pla:
    if inputs is None:
        raise InputError("with minterms, give `inputs`: a count, or the names, highest bit first")
    lists = dict(source) if isinstance(source, Mapping) else {"y0": source}
    pla = Pla([], inputs=inputs, outputs=list(lists))
    if not isinstance(dont_cares, Mapping):
        dont_cares = dict.fromkeys(lists, _numbers(dont_cares, len(pla.inputs)))
    if stray := dont_cares.keys() - lists.keys():
        raise InputError(f"`dont_cares` names {min(map(repr, stray))}, which is not an output")
    rows: dict[int, bytearray] = {}
    for column, name in enumerate(lists):
        for symbol, points in zip(b"1-", (lists[name], dont_cares.get(name, ())), strict=True):
            for point in _numbers(points, len(pla.inputs)):
                rows.setdefault(point, bytearray(b"0" * len(lists)))[column] = symbol
    cubes = "".join([f"{point | 1 << len(pla.inputs):b}"[1:] for point in rows])
    return pla.replace(input_plane=cubes.encode(), output_plane=b"".join(rows.values()))


def _numbers(points: Iterable[int], inputs: int) -> list[int]:
    try:
        given = list(points)
        numbers = list(map(operator.index, given))
    except TypeError:
        raise InputError("minterms must be a list of whole numbers") from None
    for point, number in zip(given, numbers, strict=True):
        if isinstance(point, bool) or number < 0 or number >> inputs:
            raise InputError(f"{point} is not a minterm of {inputs} inputs")
    return numbers


def _from_array(table: Any, inputs: Names) -> Pla:  # noqa: ANN401
    """Row `k` is the point whose bits spell `k`. NaN, -1 and masked cells are don't-cares."""
    import numpy as np

    rows = len(table) if table.ndim else 0
    if table.ndim > 2 or table.dtype.kind not in "biuf" or rows.bit_count() != 1 or not table.size:
        raise InputError(
            "a truth table must be numbers, with 2^n rows and a column for each output, "
            f"not {table.dtype} of shape {table.shape}"
        )
    values = np.asarray(np.ma.filled(table.astype(np.float64), np.nan)).reshape(rows, -1)
    free = np.isnan(values) | (values == -1)
    if (wrong := values[~free & (values != 0) & (values != 1)]).size:
        raise InputError(f"a truth table holds 0, 1, and NaN or -1 for either, not {wrong[0]:g}")
    count = rows.bit_length() - 1
    pla = Pla([], inputs=count if inputs is None else inputs, outputs=values.shape[1])
    if len(pla.inputs) != count:
        raise InputError(f"a truth table of {rows} rows has {count} inputs, not {len(pla.inputs)}")
    (points,) = np.nonzero((values != 0).any(axis=1))
    cubes = np.empty((len(points), count), np.uint8)
    for column in range(count):
        cubes[:, column] = ord("0") + (points >> count - 1 - column & 1)
    marks = np.where(free, ord("-"), ord("0") + (values == 1)).astype(np.uint8)
    return pla.replace(input_plane=cubes.tobytes(), output_plane=marks[points].tobytes())
