"""A bound for a circuit too large to close: the sum of what its windows must pay.

A window has some neighbouring costs, and the clauses of the nodes nearest behind them. Dropping the
other clauses only adds solutions, and no two windows share a cost, so their bounds add up. Each
pass joins the windows in pairs, which see more conflicts and take longer.
"""

from array import array
from collections.abc import Generator, Iterator, Sequence
from itertools import pairwise

from edaflow.engine import core_guided
from edaflow.engine.state import State
from edaflow.kernels.sat.solver import Solver
from edaflow.model.problem import Problem
from edaflow.model.rows import Costs, Rows

FIRST_COSTS = 48  # in a window, at least; smaller ones miss most conflicts
NODES_A_COST = 8  # whose clauses a window takes: enough for both cycles of a few levels of gates
TICKS_A_COST = 4000  # times the costs again: the work after which a window gives what it has
LITERAL_TICKS = 400  # to cut a window out
CLAUSE_TICKS = 1500  # to file one


def search(order: Sequence[int], state: State) -> Iterator[None]:
    """`order` has the costs' variables, with neighbours close together."""
    windows = _Windows(state)
    yield from windows.file_clauses()
    count = 1 << max(1, len(order) // FIRST_COSTS).bit_length() - 1
    bounds, total = [0] * count, 0
    while count > 1:
        ends = (len(order) * at // count for at in range(count + 1))
        for at, (start, end) in enumerate(pairwise(ends)):
            gain = max(0, (yield from windows.bound(order[start:end])) - bounds[at])
            bounds[at] += gain
            total += gain
            state.prove(total)
        count //= 2
        bounds = [bounds[2 * at] + bounds[2 * at + 1] for at in range(count)]


class _Windows:
    def __init__(self, state: State) -> None:
        self.state, self.solver, costs = state, Solver(), state.problem.costs
        self.costs = {abs(c): (c, w) for c, w in zip(costs.literals, costs.weights, strict=True)}
        # Each clause under its highest variable: a node comes after its fan-ins.
        self.filed: dict[int, list[Sequence[int]]] = {}

    def file_clauses(self) -> Iterator[None]:
        for clause in self.state.problem.clauses:
            self.filed.setdefault(max(map(abs, clause)), []).append(clause)
            if self.state.spend(CLAUSE_TICKS):
                yield

    def bound(self, variables: Sequence[int]) -> Generator[None, None, int]:
        state = self.state
        window = State(self._cut_out(variables), state.seed, state.check)
        state.spend(LITERAL_TICKS * len(window.problem.clauses.literals))
        steps, left = core_guided.search(window, self.solver), TICKS_A_COST * len(variables) ** 2
        while left > 0 and not window.closed:
            if state.spend(0):
                yield
            allowance = window.allowance = max(1, min(left, state.allowance))
            next(steps, None)
            work = max(1, allowance - window.allowance)
            left -= work
            state.spend(work)
        return window.bound

    def _cut_out(self, variables: Sequence[int]) -> Problem:
        numbers = {variable: at for at, variable in enumerate(variables, 1)}
        nodes, clauses = list(variables), Rows()
        for count, node in enumerate(nodes):  # which grows, breadth first
            if count == NODES_A_COST * len(variables):
                break
            for clause in self.filed.get(node, ()):
                for variable in map(abs, clause):
                    if variable not in numbers:
                        nodes.append(variable)
                        numbers[variable] = len(nodes)
                clauses.append([numbers[v] if v > 0 else -numbers[-v] for v in clause])
        terms = [self.costs[variable] for variable in variables]
        literals = array("i", [at if term[0] > 0 else -at for at, term in enumerate(terms, 1)])
        costs = Costs(literals, array("Q", [weight for _, weight in terms]))
        return Problem.from_arrays(len(nodes), clauses=clauses, costs=costs)
