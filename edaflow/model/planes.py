"""What a `Pla` and a `Cover` share: named columns, and rows kept as two planes of characters."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from operator import index
from typing import Any, Self, SupportsIndex

from edaflow.model.errors import InputError
from edaflow.model.valued import Sizes, groups

MAX_COLUMNS = 10_000  # inputs, and outputs too: the kernels recurse once for each input
Names = int | Sequence[str] | None  # a count stands for the default names


def default_names(prefix: str, count: int) -> tuple[str, ...]:
    return tuple(f"{prefix}{column}" for column in range(count))


def split_plane(plane: bytes, width: int, count: int) -> list[bytes]:
    return [plane[row * width : (row + 1) * width] for row in range(count)]


@dataclass(frozen=True, init=False)
class Planes:
    """Each plane holds its rows end to end. Iterating gives them as strings, such as `01- 10`."""

    inputs: tuple[str, ...]
    outputs: tuple[str, ...]
    input_plane: bytes = field(repr=False)
    output_plane: bytes = field(repr=False)
    complemented: tuple[int, ...] = ()  # the output columns whose complement the rows describe
    valued: Sizes = ()  # `model.valued` says how multiple-valued inputs are kept
    labelled: tuple[str, ...] = field(default=(), compare=False, repr=False)  # `.ilb`, `.ob`
    name: str = field(default="pla", compare=False)
    warnings: tuple[str, ...] = field(default=(), compare=False, repr=False)

    @classmethod
    def from_planes(cls, **fields: Any) -> Self:  # noqa: ANN401
        """Take over fields that are known to be well formed, for readers and solvers."""
        planes = cls.__new__(cls)
        vars(planes).update(fields)
        return planes

    def replace(self, **fields: Any) -> Self:  # noqa: ANN401
        """A copy with some fields changed, which nothing checks."""
        return self.from_planes(**{**vars(self), **fields})

    def __len__(self) -> int:
        return len(self.output_plane) // len(self.outputs)

    def __iter__(self) -> Iterator[str]:
        return (f"{cube.decode()} {outputs.decode()}" for cube, outputs in self.halves())

    def halves(self) -> Iterator[tuple[bytes, bytes]]:
        """Each row's input part and output part."""
        return zip(
            split_plane(self.input_plane, len(self.inputs), len(self)),
            split_plane(self.output_plane, len(self.outputs), len(self)),
            strict=True,
        )

    @property
    def literals(self) -> int:
        """How many literals the input plane holds. A set of values, if not full, is one."""
        count = len(self.input_plane) - self.input_plane.count(b"-")
        for group in groups(len(self.inputs), self.valued):
            count -= sum(max(0, cube[group].count(b"0") - 1) for cube, _ in self.halves())
        return count

    def _set_rows(self, rows: Iterable[str], inputs: Names, outputs: Names, symbols: str) -> None:
        """Fill the fields from a caller's rows, whose output part may hold `symbols`."""
        texts = rows.strip().splitlines() if isinstance(rows, str) else list(rows)
        parts = [_parts(text, number, symbols) for number, text in enumerate(texts, 1)]
        if not parts and (inputs is None or outputs is None):
            raise InputError("with no rows, give `inputs` and `outputs`")
        input_names = _names("x", len(parts[0][0]) if inputs is None else inputs)
        output_names = _names("y", len(parts[0][1]) if outputs is None else outputs)
        if not output_names:
            raise InputError("there must be at least one output")
        for number, (cube, values) in enumerate(parts, 1):
            if (len(cube), len(values)) != (len(input_names), len(output_names)):
                raise InputError(
                    f"row {number} has {len(cube)} inputs and {len(values)} outputs, "
                    f"not {len(input_names)} and {len(output_names)}"
                )
        vars(self).update(
            inputs=input_names,
            outputs=output_names,
            input_plane="".join(cube for cube, _ in parts).encode(),
            output_plane="".join(values for _, values in parts).encode(),
        )


def _parts(text: object, number: int, symbols: str) -> list[str]:
    parts = text.split() if isinstance(text, str) else []
    if len(parts) != 2 or parts[0].strip("01-") or parts[1].strip(symbols):
        raise InputError(
            f"row {number} must be inputs from '01-', a space, and outputs from {symbols!r}, "
            f"not {text!r}"
        )
    return parts


def _names(prefix: str, given: object) -> tuple[str, ...]:
    if isinstance(given, Iterable):
        names = tuple(given.split() if isinstance(given, str) else given)
    elif isinstance(given, SupportsIndex) and 0 <= index(given) <= MAX_COLUMNS:
        return default_names(prefix, index(given))
    else:
        raise InputError(f"columns are names, or a count from 0 to {MAX_COLUMNS}, not {given!r}")
    if len(names) > MAX_COLUMNS:
        raise InputError(f"there can be from 0 to {MAX_COLUMNS} inputs, and as many outputs")
    for name in names:
        if not isinstance(name, str) or name.split() != [name] or name.startswith("#"):
            raise InputError(f"a name must be one word that does not start with '#', not {name!r}")
    return names
