"""Three ways to ask whether the clauses have a solution: the plain solver, HBISAT and DLSAT."""

from array import array
from collections.abc import Generator, Iterator
from itertools import count

from edaflow.engine.published.encoding import without_rows
from edaflow.engine.published.walking import Walker
from edaflow.engine.sliced_solver import SlicedSolver
from edaflow.engine.state import State
from edaflow.kernels.published.layers import Judge
from edaflow.kernels.published.steering import Feeder
from edaflow.kernels.sat.solver import Solver
from edaflow.model.rows import Costs, Rows

MOST_LESSONS, LONGEST_LESSON = 1000, 20  # learnt clauses that go back to the walk


class Oracle:
    """The plain solver. Its `problem` has no groups, and no rows unless the encoding is native."""

    eliminates = True

    def __init__(self, state: State, encoding: str) -> None:
        self.state = state
        self.sat = SlicedSolver(state, Solver(eliminate=self.eliminates))
        self.solver = self.sat.solver
        self.problem = self.sat.problem = without_rows(state, self.sat.problem, encoding)

    def load(self) -> Iterator[None]:
        yield from self.sat.load()

    def add(self, clauses: Rows, variables: int) -> Iterator[None]:
        """More clauses, over this many variables in all."""
        self.solver.reserve(variables)
        row = 0
        while row < len(clauses):
            row = self.solver.add_clauses(clauses, row, max(0, self.state.allowance))
            if self.sat.must_yield():
                yield

    def solve(self) -> Generator[None, None, bool]:
        """Whether there is a solution, which is then offered."""
        if satisfiable := bool((yield from self.sat.solve())):
            self.sat.offer()
        return satisfiable


class Dlsat(Oracle):
    eliminates = False

    def __init__(
        self,
        state: State,
        encoding: str,
        *,
        lowest: int,
        highest: int,
        graph: int,
        depth: int,
        random: int,
        recovery: bool,
    ) -> None:
        super().__init__(state, encoding)
        seed = state.seed % 2**64
        self._judge = Judge(
            self.solver, seed, lowest, highest, graph, depth, random / 100, recovery
        )

    def solve(self) -> Generator[None, None, bool]:
        outcome = None
        while outcome is None:
            outcome = self._judge.solve(self.solver, max(1, self.state.allowance))
            self.state.counts.update(self._judge.take_counts())
            if self.sat.must_yield():
                yield
        if outcome:
            self.sat.offer()
        return outcome


class Hbisat(Oracle):
    """The solver starts empty, and gets the problem's clauses as WalkSAT fails on them."""

    eliminates = False

    def __init__(
        self, state: State, encoding: str, *, padding: bool, feedback: bool, cutoff: int
    ) -> None:
        super().__init__(state, encoding)
        self._padding, self._feedback, self._cutoff = padding, feedback, cutoff
        self._formula = self.problem.replace(costs=Costs())
        self._rounds = count()

    def load(self) -> Iterator[None]:
        self.solver.reserve(self.problem.variables)
        walker = Walker(self.state, self._formula)
        walker.flips.restart_unpaid()
        self._values = walker.flips.assignment()
        self._feeder = Feeder(self.solver, walker.layout.hard_clauses)
        yield from ()

    def add(self, clauses: Rows, variables: int) -> Iterator[None]:
        """Both searches get these at once."""
        joined = _joined(self._formula.clauses, clauses)
        self._formula = self._formula.replace(variables=variables, clauses=joined)
        yield from super().add(clauses, variables)

    def solve(self) -> Generator[None, None, bool]:
        while True:
            lessons = (
                self._feeder.lessons(MOST_LESSONS, LONGEST_LESSON) if self._feedback else Rows()
            )
            self.state.counts["clauses fed back"] += len(lessons)
            formula = self._formula.replace(clauses=_joined(self._formula.clauses, lessons))
            walker = Walker(self.state, formula, doubled=len(lessons), at=next(self._rounds))
            walker.flips.restart(self._values)
            solved = yield from walker.walksat(self._cutoff)
            self._values = walker.flips.assignment()
            if solved:
                return True
            handed = self._feeder.handed
            self._feeder.hand_over(walker.flips, self._padding)
            self.state.counts.update({"rounds": 1, "clauses handed": self._feeder.handed - handed})
            self.solver.set_phases(self._values)
            if not (yield from self.sat.solve()):
                return False
            self._values = self.solver.values()


def _joined(first: Rows, second: Rows) -> Rows:
    ends = array("i", map(len(first.literals).__add__, second.starts[1:]))
    return Rows(first.starts + ends, first.literals + second.literals)
