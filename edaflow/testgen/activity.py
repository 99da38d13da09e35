"""The two vectors that toggle the most gates.

Annealing on the inputs finds the first pair, and a named method goes on from there. Under `auto`,
annealing keeps running beside the engine's two clause-learning searches: cores close circuits in
which most gates can toggle, and improving those with few inputs. The LP says little about toggles.
In a large circuit, windows raise the bound much faster than the cores of the whole.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress

from edaflow.checkers.cycles import check_toggles
from edaflow.checkers.patterns import responses
from edaflow.engine.catalogue import AUTO, check_method, enter
from edaflow.engine.optimise import optimise
from edaflow.engine.portfolio import Entrant, race
from edaflow.engine.state import State
from edaflow.model.circuit import Circuit
from edaflow.model.errors import InputError, InternalError
from edaflow.model.faults import Faults
from edaflow.model.patterns import Patterns
from edaflow.model.problem import Problem
from edaflow.model.result import Result
from edaflow.model.run import DEFAULT_TIME_LIMIT, OnProgress, Run, Stopped
from edaflow.testgen import windows
from edaflow.testgen.inputs import faults_of
from edaflow.testgen.toggles import Toggles

WEIGHTS = ("unit", "fanout")

SEARCHES = ("core-guided", "improving")  # each with a share of 1
ANNEALING_SHARE = 2
WINDOWS_SHARE = 3
WINDOWS_FROM = 800  # costs; with fewer, the cores of the whole give the better bound
OPENING_TICKS = 50_000  # of annealing for each variable, before the engine starts
LONGEST_OPENING = 2_000_000_000
LONGEST_AUTO_OPENING = 200_000_000  # as annealing goes on, and the bound should not wait
STALE_AFTER = 3  # times the work that found its best pair: annealing then gives way
STALE_FAVOUR = 0.1
CHECK_SECONDS = 6e-6  # for each net and pin, to check and write the answer


def max_activity(
    circuit: Circuit,
    *,
    sequential: bool = False,
    weight: str = "unit",
    method: str = "auto",
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    threads: int | None = None,
    seed: int = 0,
    on_progress: OnProgress | None = None,
) -> Result[Patterns]:
    """The `cost` is how many gates differ between two vectors, and no pair exceeds `bound`.

    Both vectors set the inputs and the flip-flops. With `sequential`, the second state is the one
    that the first cycle gives. With `weight="fanout"`, a gate counts once for each of its loads.
    The result also has the `vectors`, the names of the gates `toggled`, and the `total` weight.
    """
    run = Run(
        method=method, time_limit=time_limit, threads=threads, seed=seed, on_progress=on_progress
    )
    return activity_within(run, faults_of(circuit).circuit, sequential, weight)


def activity_within(
    run: Run,
    circuit: Circuit,
    sequential: bool,
    weight: str,
    emit: Callable[[Problem], object] | None = None,
) -> Result[Patterns]:
    check_method(run.method)
    if weight not in WEIGHTS:
        raise InputError(f"the weight must be {' or '.join(WEIGHTS)}, not {weight!r}")
    weights = Faults(circuit).readers if weight == "fanout" else [1] * len(circuit.names)
    total = sum(weights[len(circuit.scan_inputs) :])
    try:
        search = _Search(run, circuit, weights, sequential)
    except Stopped:
        return run.result(None, None, total, vectors=None, toggled=None, total=total)
    if emit is not None:
        emit(search.problem)
    with suppress(Stopped):
        search.solve()
    state, value = search.state, search.problem.value
    vectors, cost = search.toggles.vectors(state.best or b""), value(state.limit)
    verdict = check_toggles(circuit, vectors, weight == "fanout", sequential)
    if not verdict or verdict.cost != cost:
        raise InternalError(f"a pair of activity {cost} failed its check: {verdict.message}")
    pair = Patterns(vectors, responses(circuit, vectors), circuit=circuit)
    return run.result(
        pair, cost, value(state.bound), vectors=vectors, **verdict.details, total=total
    )


class _Search:
    """`state` has a solution from the start, so there is an answer whenever time runs out."""

    def __init__(self, run: Run, circuit: Circuit, weights: list[int], sequential: bool) -> None:
        self.run, self.circuit = run, circuit
        self.reserve = CHECK_SECONDS * (len(circuit.names) + len(circuit.fanins.literals))
        self.toggles = Toggles(circuit, weights, sequential, run.check)
        self.problem = self.toggles.problem
        self.state = State(self.problem, run.seed, run.check)
        self.state.offer(self.toggles.solution(bytes(self.toggles.inputs)))
        self.annealing = Entrant(self._anneal, self.state, ANNEALING_SHARE)

    def solve(self) -> None:
        longest = LONGEST_AUTO_OPENING if self.run.method == AUTO else LONGEST_OPENING
        opening = min(OPENING_TICKS * self.problem.variables, longest)
        race([self.annealing], self.run, lambda: self._observe(self.state), opening)
        if self.run.method != AUTO:
            optimise(self.problem, self.run, start=self.state.best, observe=self._observe)
            return
        entrants = [self.annealing]
        for stream, name in enumerate(SEARCHES, 1):
            entrants.append(enter(name, self.state, self.run.threads, stream=stream))
        if len(self.problem.costs.weights) >= WINDOWS_FROM:
            entrants.append(Entrant(self._bound_by_windows, self.state, WINDOWS_SHARE))
        for entrant in entrants:
            entrant.turn = self.annealing.turn
        race(entrants, self.run, lambda: self._observe(self.state))

    def _observe(self, state: State) -> bool:
        self.state = state
        self.run.report(self.problem.value(state.limit), self.problem.value(state.bound))
        if self.run.seconds_left <= self.reserve:
            raise Stopped
        return state.closed

    def _bound_by_windows(self, state: State) -> Iterator[None]:
        yield from windows.search(self.toggles.costs_by_cone(self.circuit), state)

    def _anneal(self, state: State) -> Iterator[None]:
        annealer, stake = self.toggles.annealer(state.seed), self.problem.total_weight
        work = fruitful_work = 0
        while True:
            earned, inputs = annealer.search(state.allowance)
            work += state.allowance
            if stake - earned < state.limit:
                state.offer(self.toggles.solution(inputs))
                fruitful_work = work
            self.annealing.favour = STALE_FAVOUR if work > STALE_AFTER * fruitful_work else 1
            state.spend(state.allowance)
            yield
