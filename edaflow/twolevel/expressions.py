"""pyeda's expressions and truth tables, in and out. pyeda is an extra, imported on first use."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from edaflow.model.cover import Cover
from edaflow.model.errors import InputError, InternalError
from edaflow.model.pla import Pla
from edaflow.model.planes import default_names
from edaflow.model.run import Run
from edaflow.twolevel.minimize import STAND_IN, minimize_within

Expression = Any
_TABLE_SYMBOLS = {1: "0", 2: "1", 3: "-"}  # by pyeda's positional-cube codes


def espresso_exprs(*expressions: Expression) -> tuple[Expression, ...]:
    """pyeda's function of this name: a sum of products for each expression, with terms shared."""
    return _minimised(expressions)


def espresso_tts(*tables: Any) -> tuple[Expression, ...]:  # noqa: ANN401
    """pyeda's function of this name: a sum of products for each truth table, with terms shared."""
    return _minimised(tables)


def from_pyeda(functions: Mapping[str, Any]) -> tuple[Pla, list[Expression]]:
    """The PLA, and the variable of each of its inputs."""
    pyeda = _pyeda()
    for function in functions.values():
        if not isinstance(function, pyeda.Expression | pyeda.TruthTable):
            raise InputError(f"a {type(function).__name__} is no pyeda expression or truth table")
    used = {v.uniqid: v for function in functions.values() for v in function.support}
    variables = sorted(pyeda.exprvar(v.names, v.indices) for v in used.values())
    places = {variable.uniqid: at for at, variable in enumerate(variables)}
    rows: dict[bytes, bytearray] = {}
    for column, function in enumerate(functions.values()):
        listing = _table_rows if isinstance(function, pyeda.TruthTable) else _expression_rows
        for literals, mark in listing(function):
            cube = bytearray(b"-" * len(places))
            for literal in literals:
                cube[places[abs(literal)]] = b"01"[literal > 0]
            rows.setdefault(bytes(cube), bytearray(b"0" * len(functions)))[column] = ord(mark)
    names = ["".join(str(variable).split()) for variable in variables]
    pla = Pla([], inputs=names, outputs=list(functions))
    return pla.replace(input_plane=b"".join(rows), output_plane=b"".join(rows.values())), variables


def to_pyeda(cover: Cover, variables: Sequence[Expression] | None = None) -> tuple[Expression, ...]:
    """An expression for each output: a sum of products, or if complemented a product of sums.

    `variables` stand for the inputs. By default the names do, with `a[1]` an indexed variable.
    """
    pyeda = _pyeda()
    if variables is None:
        variables = [_variable(name) for name in cover.inputs]
    if len(variables) != len(cover.inputs):
        raise InputError(f"the cover has {len(cover.inputs)} inputs, not {len(variables)}")
    rows = [
        (
            [
                v if s == ord("1") else ~v
                for v, s in zip(variables, cube, strict=True)
                if s != ord("-")
            ],
            marks,
        )
        for cube, marks in cover.halves()
    ]
    expressions = []
    for column in range(len(cover.outputs)):
        terms = [literals for literals, marks in rows if marks[column] == ord("1")]
        if column in cover.complemented:
            expressions.append(pyeda.And(*(pyeda.Or(*(~v for v in term)) for term in terms)))
        else:
            expressions.append(pyeda.Or(*(pyeda.And(*term) for term in terms)))
    return tuple(expressions)


def _pyeda() -> Any:  # noqa: ANN401
    try:
        from pyeda import inter
    except ImportError:
        raise InputError("this needs pyeda: pip install 'edaflow[pyeda]'") from None
    return inter


def _variable(name: str) -> Expression:
    stem, bracket, rest = name.partition("[")
    indices = rest.removesuffix("]").split(",") if bracket else []
    if not rest.endswith("]") or not all(index.isdecimal() for index in indices):
        stem, indices = name, []
    return _pyeda().exprvar(tuple(reversed(stem.split("."))), tuple(map(int, indices)))


def _expression_rows(expression: Expression) -> Iterator[tuple[list[int], str]]:
    products = expression.to_dnf()
    for term in [()] if products.is_one() else [] if products.is_zero() else products.cover:
        yield [literal.uniqid for literal in term], "1"


def _table_rows(table: Any) -> Iterator[tuple[list[int], str]]:  # noqa: ANN401
    """The first input of a table is its least significant."""
    numbers = [variable.uniqid for variable in table.inputs]
    for point, code in enumerate(table.pcdata):
        if (mark := _TABLE_SYMBOLS[code]) != "0":
            yield [v if point >> at & 1 else -v for at, v in enumerate(numbers)], mark


def _minimised(functions: Sequence[Any]) -> tuple[Expression, ...]:
    pla, variables = from_pyeda(
        dict(zip(default_names("y", len(functions)), functions, strict=True))
    )
    cover = minimize_within(Run(time_limit=None, threads=1), pla, STAND_IN).solution
    if cover is None:
        raise InternalError("a function that lists its terms got no cover")
    return to_pyeda(cover, variables)
