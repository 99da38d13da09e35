"""Builds a `Problem` from what a caller states in Python, and refuses what makes no sense."""

from collections.abc import Iterable, Iterator, Mapping
from collections.abc import Set as AbstractSet
from operator import index
from typing import Any, TypeGuard

from edaflow.model.builder import Builder
from edaflow.model.errors import InputError
from edaflow.model.origin import NEGATIONS, Origin
from edaflow.model.problem import Clause, Problem, Row
from edaflow.model.rows import MAX_DIGITS, MAX_VARIABLES

_TOO_LARGE = 10**MAX_DIGITS


class _Variables:
    """Numbers the literals of one problem. Names are numbered as they come."""

    def __init__(self, declared: int | Iterable[str] | None) -> None:
        self.count = 0
        self.names: dict[str, int] = {}
        self.closed = False
        if _is_listing(declared) or isinstance(declared, str):
            for name in _items(declared, "the variables"):
                if not isinstance(name, str) or self.count + 1 != self._named(name):
                    raise InputError(f"variables need distinct names with no sign, not {name!r}")
        elif declared is not None:
            self.count = _whole(declared, "the number of variables")
            if not 0 <= self.count <= MAX_VARIABLES:
                raise InputError(f"the number of variables must be from 0 to {MAX_VARIABLES}")
        self.closed = declared is not None

    def literal(self, given: Any) -> int:  # noqa: ANN401
        if isinstance(given, str):
            return self._named(given)
        literal = _whole(given, "a literal")
        if self.names:
            raise InputError(
                f"literals must be all names or all numbers, but {literal} is a number"
            )
        most = self.count if self.closed else MAX_VARIABLES
        if not 1 <= abs(literal) <= most or isinstance(given, bool):
            raise InputError(f"a literal must be from 1 to {most} or its negative, not {given!r}")
        self.count = max(self.count, abs(literal))
        return literal

    def clause(self, literals: Clause) -> list[int]:
        if isinstance(literals, Mapping):
            raise InputError(f"a clause must be a list of literals, not the mapping {literals!r}")
        return [self.literal(literal) for literal in _items(literals, "a clause")]

    def terms(self, given: Clause | Mapping[Any, int]) -> list[tuple[int, int]]:
        if isinstance(given, Mapping):
            return [(self.literal(key), _whole(a, "a coefficient")) for key, a in given.items()]
        return [(literal, 1) for literal in self.clause(given)]

    def costs(self, given: Mapping[Any, int] | Iterable[int]) -> list[tuple[int, int]]:
        if isinstance(given, Mapping):
            return [(self.literal(key), _whole(cost, "a cost")) for key, cost in given.items()]
        if isinstance(given, AbstractSet):
            raise InputError("the costs must be a list or a mapping: a set has no order")
        listed = [_whole(cost, "a cost") for cost in _items(given, "the costs")]
        if len(listed) < self.count or (len(listed) > self.count and (self.closed or self.names)):
            raise InputError(f"there are {len(listed)} costs for {self.count} variables")
        self.count = len(listed)
        return list(enumerate(listed, 1))

    def _named(self, given: str) -> int:
        negated = given.startswith(NEGATIONS)
        name = given[negated:]
        if name not in self.names:
            if self.count > len(self.names):
                raise InputError(
                    f"literals must be all names or all numbers, but {given!r} is a name"
                )
            if self.closed:
                raise InputError(f"{name!r} is not among the variables")
            if name.split() != [name] or name.startswith(NEGATIONS):
                raise InputError(f"a name must be one word, with at most one sign, not {given!r}")
            self.count = self.names[name] = self.count + 1
        return -self.names[name] if negated else self.names[name]


def stated_problem(
    clauses: Iterable[Clause],
    costs: Mapping[Any, int] | Iterable[int] | None,
    rows: Mapping[str, Iterable[Row]],
    soft: Iterable[tuple[int, Clause]],
    groups: Iterable[tuple[int, Iterable[Clause]]],
    declared: int | Iterable[str] | None,
    maximize: bool,
) -> Problem:
    variables, builder = _Variables(declared), Builder(0)  # nothing here adds variables of its own
    for clause in _items(clauses, "the clauses"):
        builder.clauses.append(variables.clause(clause))
    for relation, listed in rows.items():
        for terms, side in _pairs(listed, "a row must be (literals, k)"):
            builder.add_row(variables.terms(terms), relation, _whole(side, "a row's right side"))
    for weight, clause in _pairs(soft, "a soft clause must be (weight, clause)"):
        builder.add_group(_weight(weight), [variables.clause(clause)])
    for weight, members in _pairs(groups, "a group must be (weight, clauses)"):
        builder.add_group(_weight(weight), [*map(variables.clause, _items(members, "a group"))])
    for literal, cost in variables.costs(costs) if costs is not None else ():
        builder.add_cost(literal, -cost if maximize else cost)
    builder.variables = variables.count
    origin = Origin(names=tuple(variables.names), has_objective=costs is not None)
    return builder.finish(origin, negated=bool(maximize))


def covering_problem(
    matrix: Any,  # noqa: ANN401
    costs: Iterable[int] | None,
    demand: int | Iterable[int],
) -> Problem:
    columns, rows = _entries(matrix)
    demands = list(demand) if _is_listing(demand) else [demand] * len(rows)
    if len(demands) != len(rows):
        raise InputError(f"there are {len(demands)} demands for {len(rows)} rows")
    builder, contradiction = Builder(columns), ""
    for number, (terms, needed) in enumerate(zip(rows, demands, strict=True)):
        if not builder.add_row(terms, ">=", _whole(needed, "a demand")):
            contradiction = (
                contradiction or f"no choice of columns covers the row at index {number}"
            )
    for literal, cost in _Variables(columns).costs([1] * columns if costs is None else costs):
        builder.add_cost(literal, cost)
    return builder.finish(Origin(has_objective=True, contradiction=contradiction))


def _entries(matrix: Any) -> tuple[int, list[list[tuple[int, int]]]]:  # noqa: ANN401
    """The number of columns, and each row's (variable, entry) pairs but for zeros."""
    if len(getattr(matrix, "shape", (0, 0))) != 2:
        raise InputError(f"the matrix must have two dimensions, not the shape {matrix.shape}")
    if hasattr(matrix, "tocsr"):
        sparse = matrix.tocsr()
        ends, at, values = sparse.indptr.tolist(), sparse.indices.tolist(), sparse.data.tolist()
        pairs = [(j + 1, _whole(a, "an entry")) for j, a in zip(at, values, strict=True)]
        return sparse.shape[1], [pairs[ends[i] : ends[i + 1]] for i in range(sparse.shape[0])]
    listed = matrix.tolist() if hasattr(matrix, "tolist") else matrix
    rows = [list(_items(row, "a row of the matrix")) for row in _items(listed, "the matrix")]
    columns = matrix.shape[1] if hasattr(matrix, "shape") else max(map(len, rows), default=0)
    if any(len(row) != columns for row in rows):
        raise InputError("the rows of the matrix differ in length")
    return columns, [
        [(j, _whole(a, "an entry")) for j, a in enumerate(row, 1) if a != 0] for row in rows
    ]


def _is_listing(given: object) -> TypeGuard[Iterable[Any]]:
    is_scalar = isinstance(given, str | bytes) or getattr(given, "ndim", 1) == 0
    return isinstance(given, Iterable) and not is_scalar


def _items(given: object, what: str) -> Iterable[Any]:
    if type(given) is list or _is_listing(given):  # the first test is the quicker
        return given
    raise InputError(f"{what} must be a list, not {given!r}")


def _pairs(given: Iterable[Any], rule: str) -> Iterator[tuple[Any, Any]]:
    for item in _items(given, "rows, soft clauses and groups each"):
        if not isinstance(item, tuple | list) or len(item) != 2:
            raise InputError(f"{rule}, not {item!r}")
        yield item[0], item[1]


def _whole(number: Any, what: str) -> int:  # noqa: ANN401
    """Also a float with no fraction, as NumPy so often gives."""
    try:
        whole = index(number)
    except TypeError:
        if not getattr(number, "is_integer", bool)():
            raise InputError(f"{what} must be a whole number, not {number!r}") from None
        whole = int(number)
    if abs(whole) >= _TOO_LARGE:
        raise InputError(f"{what} has more than the limit of {MAX_DIGITS} digits")
    return whole


def _weight(given: object) -> int:
    if (weight := _whole(given, "a weight")) < 0:
        raise InputError(f"a soft weight must be 0 or more, not {weight}")
    return weight
