"""Solution-improving search: find a solution, demand a cheaper one, and so on until there is none.

The objective is one native row. Several tactics take turns on the same solver, and so share what
it learns: some search everywhere, with different phases, and some only near the best known
solution, whoever found it. With no objective, this is plain satisfiability.
"""

from array import array
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from edaflow.engine.lowering import with_slack_values
from edaflow.engine.sliced_solver import LITERAL_TICKS, SlicedSolver
from edaflow.engine.state import State
from edaflow.kernels.sat.guide import Guide

# Turns, in conflicts.
HOPEFUL_TURN = 300  # the first solution is sought this long with every cost tried unpaid
WHOLE_TURN = 1000
NEAR_TURN = 100

GROWTH = 1.15  # of a neighbourhood, after each that held nothing better
SUCCESS_DISCOUNT = 0.25  # a turn that finds a solution counts as this much of its work
LARGEST_GRAPH = 5_000_000  # literals: listing neighbours in more would overrun a slice


@dataclass
class _Tactic:
    prepare: Callable[["_Tactic"], None]  # sets phases and assumptions
    conflicts: int
    share: float
    size: float = 16  # of its neighbourhood, if it has one
    stride: int = 0  # it asks for a solution that is 2^stride cheaper
    work: float = 0


def search(state: State) -> Iterator[None]:
    sat = SlicedSolver(state)
    yield from sat.load()
    yield from _Improving(sat).run()


class _Improving:
    def __init__(self, sat: SlicedSolver) -> None:
        self.sat, self.state, self.solver = sat, sat.state, sat.solver
        self.guide = Guide(sat.solver, sat.problem, sat.state.seed)
        self.striders: list[int] = []  # assuming number k takes 2^(k + 1) - 1 off the row's limit
        self.tactics = [
            _Tactic(self._optimistic, WHOLE_TURN, 1),
            _Tactic(self._guided, WHOLE_TURN, 1),
            _Tactic(self._free, WHOLE_TURN, 1),
        ]
        if sat.size < LARGEST_GRAPH:
            self.tactics += [
                _Tactic(partial(self._near, whole=False), NEAR_TURN, 2),
                _Tactic(partial(self._near, whole=True), NEAR_TURN, 1),
            ]

    def run(self) -> Iterator[None]:
        state = self.state
        yield from self._find_first()
        if state.closed:
            return
        row, followed = self._add_objective(), None
        while not state.closed:
            if self.sat.must_yield():
                yield
            elif state.best is not None and state.best is not followed:
                followed = state.best
                self.guide.follow(with_slack_values(state.problem, followed))
                self.solver.tighten(row, state.limit - 1)
                state.spend(LITERAL_TICKS * self.sat.size)
            else:
                yield from self._take_turn(min(self.tactics, key=lambda one: one.work / one.share))

    def _find_first(self) -> Iterator[None]:
        self.guide.promote_terms()
        self.guide.pin_unpaid()
        while self.state.best is None and not self.state.closed:
            outcome = yield from self.sat.solve(conflicts=HOPEFUL_TURN)
            if outcome:
                self.sat.offer()
            elif outcome is False:
                self.state.prove(self.state.limit)
            self.solver.unpin_phases()

    def _add_objective(self) -> int:
        costs, total = self.sat.problem.costs, self.state.problem.total_weight
        strides = array("Q")
        while (stride := 2 ** (len(strides) + 1) - 1) < self.state.limit:
            if (total := total + stride) >> 64:
                break
            strides.append(stride)
            self.striders.append(self.solver.new_variable())
        literals = array("i", costs.literals) + array("i", self.striders)
        weights = array("Q", costs.weights) + strides
        return self.solver.add_at_most(literals, weights, self.state.limit - 1)

    def _take_turn(self, tactic: _Tactic) -> Iterator[None]:
        started, limit = self.solver.ticks, self.state.limit
        tactic.prepare(tactic)
        outcome = yield from self.sat.solve(conflicts=tactic.conflicts)
        tactic.work += (self.solver.ticks - started) * (SUCCESS_DISCOUNT if outcome else 1)
        if outcome:
            self.sat.offer()
            tactic.stride = min(tactic.stride + 1, len(self.striders))
            return
        if outcome is None:
            tactic.size = max(tactic.size / GROWTH, 2)
        elif not (core := self.solver.failed()):
            self.state.prove(self.state.limit)
        elif core == self._stride(tactic):
            self.state.prove(min(limit - 2**tactic.stride + 1, self.state.limit))
        else:
            tactic.size = min(tactic.size * GROWTH, self.sat.problem.variables)
        tactic.stride = max(tactic.stride - 2, 0)

    def _stride(self, tactic: _Tactic) -> list[int]:
        return [self.striders[tactic.stride - 1]] if tactic.stride else []

    def _optimistic(self, tactic: _Tactic) -> None:
        """The best solution's phases, but for the costs, which come first and are tried unpaid."""
        self._guided(tactic)
        self.guide.pin_unpaid()
        self.guide.promote_terms()

    def _guided(self, tactic: _Tactic) -> None:
        self.solver.set_assumptions(self._stride(tactic))
        self.guide.pin_solution()

    def _free(self, tactic: _Tactic) -> None:
        self.solver.set_assumptions(self._stride(tactic))
        self.solver.unpin_phases()

    def _near(self, tactic: _Tactic, whole: bool) -> None:
        self.guide.assume_outside(round(tactic.size), whole, self._stride(tactic))
        self.guide.pin_solution()
        self.guide.pin_unpaid()
