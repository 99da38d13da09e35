"""What the methods that minimise one function share: the best cover and the proved bound."""

from collections.abc import Callable

from edaflow.kernels.cubes.cubeset import CubeSet
from edaflow.model.errors import InternalError

Report = Callable[[int | None, int | None], object]


class Record:
    """`terms` is a right cover or None, and no cover has fewer terms than `bound`."""

    def __init__(self, report: Report) -> None:
        self.terms: CubeSet | None = None
        self.bound: int | None = None
        self.literals_proved = False  # among the covers of this size
        self._report = report

    @property
    def cost(self) -> int | None:
        return None if self.terms is None else len(self.terms)

    @property
    def closed(self) -> bool:
        return self.terms is not None and self.cost == self.bound

    def offer(self, terms: CubeSet) -> bool:
        """Keep a cover unless it is larger, and say whether it was kept."""
        if self.terms is not None and len(terms) > len(self.terms):
            return False
        self.terms = terms
        self.announce()
        return True

    def prove(self, bound: int) -> None:
        self.bound = max(bound, self.bound or 0)
        self.announce()

    def absorb(self, other: "Record") -> None:
        """Take over what another search of the same function has found."""
        if other.terms is not None and self.offer(other.terms):
            self.literals_proved = other.literals_proved
        if other.bound is not None:
            self.prove(other.bound)

    def announce(self, coming: int | None = None) -> None:
        """Report progress. A search holds a cover of `coming` terms, and will offer it."""
        cost = min((size for size in (self.cost, coming) if size is not None), default=None)
        if cost is not None and (self.bound or 0) > cost:
            raise InternalError(f"a bound of {self.bound} is above a cover of {cost} terms")
        self._report(cost, self.bound)
