"""MinCostSat: satisfy every hard row at the least cost."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from edaflow.model.origin import Origin
from edaflow.model.rows import Costs, Groups, LinearRows, Rows

Lit = int | str  # `3` and `-3`, or `"a"` and `"~a"`
Clause = Iterable[Lit]
Row = tuple[Clause | Mapping[Any, int], int]  # literals, or each one's coefficient; a right side


@dataclass(frozen=True, init=False, repr=False)
class Problem:
    """Hard clauses and linear rows, with costs on literals and on groups of soft clauses.

    The engine always minimises the weight paid, which is never negative. `value` turns that into
    the objective in the user's own sense. A clause may repeat a literal or hold both signs of one.
    """

    variables: int
    clauses: Rows
    linear: LinearRows
    costs: Costs
    groups: Groups
    offset: int
    maximize: bool
    scale: int = 1  # the factor that was taken out of every weight
    # The last variables stand for products and soft rows, not for anything of the user's.
    # Given the others, each is best set to whether its row here holds.
    definitions: LinearRows = field(default_factory=LinearRows)
    ceiling: int | None = None  # a solution must pay less; `solve` applies it, not the searches
    origin: Origin = field(default=Origin(), compare=False)

    def __init__(
        self,
        clauses: Iterable[Clause] = (),
        *,
        costs: Mapping[Any, int] | Iterable[int] | None = None,
        at_least: Iterable[Row] = (),
        at_most: Iterable[Row] = (),
        exactly: Iterable[Row] = (),
        soft: Iterable[tuple[int, Clause]] = (),
        groups: Iterable[tuple[int, Iterable[Clause]]] = (),
        variables: int | Iterable[str] | None = None,
        maximize: bool = False,
    ) -> None:
        """Literals are all numbers, as in `[1, -2]`, or all names, as in `["a", "~b"]`.

        `costs` gives what each literal pays when true, or lists the variables' costs in order.
        A row is `(literals, k)` or `({literal: coefficient}, k)`. `soft` holds `(weight, clause)`
        and `groups` holds `(weight, clauses)`: the weight is paid unless every clause holds.
        `variables` is a count or the names in order, if some are in no row. With `maximize`,
        costs are gains, and the weights paid count against them.
        """
        from edaflow.model.statement import stated_problem

        rows = {">=": at_least, "<=": at_most, "=": exactly}
        stated = stated_problem(clauses, costs, rows, soft, groups, variables, maximize)
        vars(self).update(vars(stated))

    @classmethod
    def from_matrix(
        cls,
        matrix: Any,  # noqa: ANN401
        costs: Iterable[int] | None = None,
        *,
        demand: int | Iterable[int] = 1,
    ) -> Problem:
        """Choose the cheapest columns, so that each row's entries in them reach its `demand`.

        `matrix` is a list of rows, a NumPy array or a scipy.sparse matrix. Column `j`, from 0, is
        variable `j + 1`, and costs 1 unless `costs` says otherwise.
        """
        from edaflow.model.statement import covering_problem

        return covering_problem(matrix, costs, demand)

    @classmethod
    def from_arrays(
        cls,
        variables: int,
        *,
        clauses: Rows | None = None,
        linear: LinearRows | None = None,
        costs: Costs | None = None,
        groups: Groups | None = None,
        offset: int = 0,
        maximize: bool = False,
    ) -> Problem:
        """A problem that takes over ready arrays, for readers and formulations."""
        problem = object.__new__(cls)
        vars(problem).update(
            variables=variables,
            clauses=clauses or Rows(),
            linear=linear or LinearRows(),
            costs=costs or Costs(),
            groups=groups or Groups(),
            offset=offset,
            maximize=maximize,
            definitions=LinearRows(),
        )
        return problem

    def replace(self, **fields: object) -> Problem:
        """A problem with these fields changed, which shares the other arrays."""
        if unknown := fields.keys() - self.__dataclass_fields__.keys():
            raise TypeError(f"a problem has no field {min(unknown)!r}")
        problem = object.__new__(type(self))
        vars(problem).update(vars(self), **fields)
        return problem

    @property
    def total_weight(self) -> int:
        """The most that any assignment can pay."""
        return sum(self.costs.weights) + sum(self.groups.weights)

    @property
    def own_variables(self) -> int:
        """How many of the variables are the user's."""
        return self.variables - len(self.definitions)

    @property
    def has_objective(self) -> bool:
        return bool(self.origin.has_objective or self.costs or self.groups or self.offset)

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.origin.warnings

    def value(self, paid: int) -> int:
        """The objective of an assignment that pays this weight."""
        return self.offset + paid * (-self.scale if self.maximize else self.scale)

    def __repr__(self) -> str:
        return (
            f"<Problem: {self.variables} variables, {len(self.clauses)} clauses, "
            f"{len(self.linear)} linear rows, {len(self.costs)} costs, {len(self.groups)} groups>"
        )
