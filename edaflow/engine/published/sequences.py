"""The methods that optimise by asking for solutions under a limit on the cost.

linear, hbisat, dlsat and pbs bring the limit down from above, and sub-sat raises it from below.
optsat asks once, in an order that meets the best solution first.
"""

from collections.abc import Iterator
from math import gcd
from typing import Any

from edaflow.engine.published.encoding import LITERAL_TICKS
from edaflow.engine.published.oracles import Dlsat, Hbisat, Oracle
from edaflow.engine.published.walking import first_limit
from edaflow.engine.state import State
from edaflow.model.row_clauses import RowEncoder
from edaflow.model.rows import Rows


class _Sum:
    """The cost as a binary number, by a circuit of adders."""

    def __init__(self, oracle: Oracle) -> None:
        self._oracle, costs = oracle, oracle.problem.costs
        self._encoder = RowEncoder(oracle.problem.variables, Rows(), oracle.state.check)
        self.bits = self._encoder.sum_bits(list(zip(costs.weights, costs.literals, strict=True)))

    def demand_better(self) -> Iterator[None]:
        """Allow only costs below the state's limit. The first call sends the adders too."""
        encoder, state = self._encoder, self._oracle.state
        encoder.at_most(self.bits, state.limit - 1)
        clauses, encoder.clauses = encoder.clauses, Rows()
        state.spend(LITERAL_TICKS * len(clauses.literals))
        yield from self._oracle.add(clauses, encoder.variables)


def _descend(oracle: Oracle) -> Iterator[None]:
    state, total = oracle.state, None
    yield from oracle.load()
    while not state.closed:
        if state.best is not None:
            total = total or _Sum(oracle)
            yield from total.demand_better()
        state.counts["calls"] += 1
        if not (yield from oracle.solve()):
            state.prove(state.limit)


def linear(state: State, *, encoding: str) -> Iterator[None]:
    return _descend(Oracle(state, encoding))


def hbisat(state: State, **options: Any) -> Iterator[None]:  # noqa: ANN401
    return _descend(Hbisat(state, **options))


def dlsat(state: State, **options: Any) -> Iterator[None]:  # noqa: ANN401
    return _descend(Dlsat(state, **options))


def pbs(state: State, *, start: bool, encoding: str) -> Iterator[None]:
    if start and state.problem.total_weight:
        yield from first_limit(state)
    if state.closed:
        return
    oracle = Oracle(state, encoding)
    yield from oracle.load()
    costs = oracle.problem.costs
    goal = oracle.solver.add_at_most(costs.literals, costs.weights, state.limit - 1)
    while not state.closed:
        oracle.solver.tighten(goal, state.limit - 1)
        state.counts["calls"] += 1
        if not (yield from oracle.solve()):
            state.prove(state.limit)


def optsat(state: State, *, encoding: str) -> Iterator[None]:
    """The sum's bits are decided first, highest first and as 0. So a 1 among them is forced."""
    oracle = Oracle(state, encoding)
    yield from oracle.load()
    total = _Sum(oracle)
    yield from total.demand_better()
    oracle.solver.set_order(-total.bits[place] for place in sorted(total.bits, reverse=True))
    state.counts["calls"] += 1
    yield from oracle.solve()
    state.prove(state.limit)


def sub_sat(state: State, *, encoding: str) -> Iterator[None]:
    """Each k is a new problem. Unequal weights could take for ever, so then the steps double."""
    oracle = Oracle(state, encoding)
    costs = oracle.problem.costs
    unit = gcd(*costs.weights) or 1
    growth = 1 if len(set(costs.weights)) == 1 else 2
    step = unit
    while not state.closed:
        middle = (state.bound + state.limit) // 2 if growth > 1 else state.limit - 1
        k = min(state.bound + step - 1, middle)
        oracle.solver.reset()
        yield from oracle.load()
        oracle.solver.add_at_most(costs.literals, costs.weights, k)
        state.counts["calls"] += 1
        if not (yield from oracle.solve()):
            state.prove(min((k // unit + 1) * unit, state.limit))
            step *= growth
