"""The start states nearest to reset from which a net can take a value within some cycles.

Short unrollings come first, each with a little work: a trace of theirs is a trace of the whole
depth too, and one from reset ends the search. Only the whole depth gives a bound.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from edaflow.checkers.cycles import check_trace
from edaflow.engine.catalogue import check_method
from edaflow.engine.optimise import optimise
from edaflow.engine.state import State
from edaflow.model.circuit import Circuit
from edaflow.model.errors import InputError, InternalError
from edaflow.model.problem import Problem
from edaflow.model.result import Result
from edaflow.model.run import DEFAULT_TIME_LIMIT, OnProgress, Run, Stopped
from edaflow.testgen.inputs import faults_of
from edaflow.testgen.traces import Target, Traces

MAX_UNROLLED = 10_000_000  # cycles times the nets of one cycle
DEEPENING = 4  # each unrolling is this many times as long as the last
SHORT_TICKS = 20_000  # for each variable of an unrolling that falls short of the depth
LEAST_SHORT_WORK = 50_000_000
REPLAY_SECONDS = 2e-6  # for each net and cycle


class Witness(NamedTuple):
    """A start state and its trace. No state that is not listed earlier costs less than `bound`."""

    cost: int
    bound: int
    state: str  # a bit for each flip-flop
    trace: list[str]  # for each cycle, a bit for each input; the last cycle meets the target
    changed: list[str]  # the flip-flops that start away from reset


def nearest_states(
    circuit: Circuit,
    *,
    target: str,
    depth: int,
    count: int = 1,
    method: str = "auto",
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    threads: int | None = None,
    seed: int = 0,
    on_progress: OnProgress | None = None,
) -> Result[list[Witness]]:
    """Find a start state and at most `depth` input vectors that meet a `target` such as `"q/1"`.

    The `cost` is how many flip-flops start away from reset, so 0 is a real counterexample. The
    result also has that `state`, its `trace`, and the names of the flip-flops `changed`. The
    solution lists up to `count` distinct states, nearest first; `exhausted` says there are no more.
    """
    run = Run(
        method=method, time_limit=time_limit, threads=threads, seed=seed, on_progress=on_progress
    )
    return reach_within(run, Target.named(faults_of(circuit).circuit, target), depth, count)


def reach_within(
    run: Run,
    target: Target,
    depth: int,
    count: int,
    emit: Callable[[Problem], object] | None = None,
) -> Result[list[Witness]]:
    check_method(run.method)
    for name, number in ("depth", depth), ("number of states", count):
        if not isinstance(number, int) or number < 1:
            raise InputError(f"the {name} must be a whole number from 1, not {number!r}")
    search = _Search(run, target, depth)
    with suppress(Stopped):
        if emit is not None:
            emit(search.unrolled(depth).problem([]))
        while len(search.found) < count and not search.exhausted:
            search.find_next()
    found = search.nearest_first()
    fields: dict[str, Any] = dict.fromkeys(("state", "trace", "changed"))
    if found:
        fields.update(state=found[0].state, trace=found[0].trace, changed=found[0].changed)
    if count > 1:
        fields.update(states=[witness._asdict() for witness in found])
    fields.update(exhausted=search.exhausted)
    if found:
        return run.result(found, found[0].cost, found[0].bound, **fields)
    bound = None if search.exhausted else search.floor
    return run.result(None, None, bound, impossible=search.exhausted, **fields)


class _Search:
    def __init__(self, run: Run, target: Target, depth: int) -> None:
        self.run, self.target = run, target
        # Each cycle costs its cone, and a literal for every input and flip-flop.
        self.nets = len(target.lags.keys() | range(len(target.circuit.scan_inputs)))
        if depth * self.nets > MAX_UNROLLED:
            most = MAX_UNROLLED // self.nets
            raise InputError(f"a cycle has {self.nets} nets, so the depth can be at most {most}")
        self.depths = [depth]
        while self.depths[0] > 1:
            self.depths.insert(0, -(-self.depths[0] // DEEPENING))
        self.found: list[Witness] = []
        self.floor = 0  # no state that is not yet found is nearer
        self.exhausted = False
        self._traces: Traces | None = None
        self._best: tuple[str, list[str]] | None = None  # the next state so far, with its trace
        self._cost = 0  # of `_best`

    def unrolled(self, depth: int) -> Traces:
        if self._traces is None or self._traces.depth != depth:
            self._traces = Traces(self.target, depth, self.run.check)
        return self._traces

    def find_next(self) -> None:
        """Add the nearest state that is left. If time runs out, add the best so far and raise."""
        self._best = None
        try:
            while not self._settled_at(self.depths[0]):
                self.run.check()
                if len(self.depths) > 1:
                    del self.depths[0]
                elif self._best is None:
                    raise Stopped  # a method that cannot prove has given up
                else:
                    break  # or has ended with a state, and may find more
        except Stopped:
            self._accept()
            raise
        self._accept()

    def nearest_first(self) -> list[Witness]:
        """A method that cannot prove may find a nearer state later.

        The states after one in this list are no nearer, and `floor` holds for those not in it.
        """
        ordered = sorted(self.found, key=lambda witness: witness.cost)
        floor = ordered[-1].cost if self.exhausted and ordered else self.floor
        return [witness._replace(bound=min(witness.cost, floor)) for witness in ordered]

    def _settled_at(self, depth: int) -> bool:
        """Whether this many cycles show the next state to be nearest, or that none is left."""
        self.run.check()
        traces, is_whole = self.unrolled(depth), len(self.depths) == 1
        problem = traces.problem(witness.state for witness in self.found)
        state = optimise(
            problem,
            self.run,
            start=traces.solution(*self._best) if self._best else None,
            work_limit=None if is_whole else LEAST_SHORT_WORK + SHORT_TICKS * problem.variables,
            observe=partial(self._after_round, traces, is_whole),
        )
        self.exhausted = is_whole and state.infeasible
        return self.exhausted or state.cost == self.floor

    def _after_round(self, traces: Traces, is_whole: bool, state: State) -> None:
        state.prove(self.floor)
        if is_whole and not state.infeasible:
            self.floor = state.bound
        if state.best is not None and (self._best is None or state.limit < self._cost):
            self._best, self._cost = traces.decode(state.best), state.limit
        if not self.found:
            self.run.report(state.cost, self.floor)
        cycles = len(self._best[1]) if self._best else 0
        if not state.closed and self.run.seconds_left < REPLAY_SECONDS * self.nets * cycles:
            raise Stopped

    def _accept(self) -> None:
        if self._best is None:
            return
        (state, trace), (circuit, net, value, _) = self._best, self.target
        verdict = check_trace(circuit, net, value, state, trace)
        if not verdict or verdict.cost != self._cost:
            raise InternalError(f"a state of cost {self._cost} failed its check: {verdict.message}")
        self.found.append(Witness(self._cost, self.floor, state, trace, **verdict.details))
