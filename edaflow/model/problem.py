"""MinCostSat: satisfy every hard row at the least cost."""

from __future__ import annotations

from dataclasses import dataclass, field

from edaflow.model.rows import Costs, Groups, LinearRows, Rows


@dataclass(frozen=True)
class Problem:
    """Hard clauses and linear rows, with costs on literals and on groups of soft clauses.

    The engine always minimises the weight paid, which is never negative. `value` turns that into
    the objective in the user's own sense. A clause may repeat a literal or hold both signs of one.
    """

    variables: int
    clauses: Rows = field(default_factory=Rows)
    linear: LinearRows = field(default_factory=LinearRows)
    costs: Costs = field(default_factory=Costs)
    groups: Groups = field(default_factory=Groups)
    offset: int = 0
    maximize: bool = False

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
        return cls(
            variables,
            clauses or Rows(),
            linear or LinearRows(),
            costs or Costs(),
            groups or Groups(),
            offset,
            maximize,
        )

    @property
    def total_weight(self) -> int:
        """The most that any assignment can pay."""
        return sum(self.costs.weights) + sum(self.groups.weights)

    def value(self, paid: int) -> int:
        """The objective of an assignment that pays this weight."""
        return self.offset - paid if self.maximize else self.offset + paid
