"""For each fault, the test with the fewest specified inputs under three-valued simulation."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import count
from typing import TYPE_CHECKING

from edaflow.checkers.patterns import responses
from edaflow.engine.catalogue import AUTO, METHODS, check_method, read_method
from edaflow.kernels.faults.relaxer import Relaxer
from edaflow.model.circuit import Circuit
from edaflow.model.errors import InputError
from edaflow.model.patterns import Patterns
from edaflow.model.problem import Problem
from edaflow.model.result import Result
from edaflow.model.run import DEFAULT_TIME_LIMIT, OnProgress, Run, Stopped
from edaflow.testgen.context import OPEN, REDUNDANT, Context, indices
from edaflow.testgen.crew import Crew
from edaflow.testgen.fewest_bits import Attempt
from edaflow.testgen.grading import check_detections
from edaflow.testgen.inputs import chosen, faults_of
from edaflow.testgen.lowering import unpacked
from edaflow.testgen.sweep import Batch, Errand, Sweep, batches, races, rekeyed

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

FIRST_SURVEY = 2_000_000_000
BATCHES_AN_ERRAND = 4
ERRAND_SECONDS = 0.3  # for one to come back
SECONDS_A_RESULT, SECONDS_A_BIT = 6e-5, 3e-8  # to build the results and write them
ERRANDS_AT_ONCE = 64  # for an executor that does not tell how many workers it has
POLL_SECONDS = 0.1  # between looks at the clock while errands are out
MANY_FAULTS, REPORT_SECONDS = (
    1000,
    0.2,
)  # progress sums over all faults, so with many it is rationed
CHECKS = 3  # a test of its own takes this many times as long to check as a fault of a test set


def min_pattern(
    circuit: Circuit,
    fault: str,
    *,
    method: str = AUTO,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    threads: int | None = None,
    seed: int = 0,
    on_progress: OnProgress | None = None,
) -> Result[Patterns]:
    """The test for a fault such as `"G17/0"` with the fewest specified inputs, its `cost`.

    The result has `fault` and `pattern`, a string of `0`, `1` and `X`. A fault that has no test is
    `infeasible`.
    """
    if not isinstance(fault, str):
        raise InputError(f"a fault is a name such as 'G17/0', not {fault!r}; see min_patterns")
    run = Run(
        method=method, time_limit=time_limit, threads=threads, seed=seed, on_progress=on_progress
    )
    universe = faults_of(circuit)
    return min_patterns_within(Context(run, universe, chosen(universe, [fault])))[0]


def min_patterns(
    circuit: Circuit,
    faults: Iterable[str] | None = None,
    *,
    method: str = AUTO,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    threads: int | None = None,
    seed: int = 0,
    on_progress: OnProgress | None = None,
) -> list[Result[Patterns]]:
    """`min_pattern` for each named fault, or for every collapsed one, within one time limit.

    Progress gives the sums of the costs and of the bounds.
    """
    run = Run(
        method=method, time_limit=time_limit, threads=threads, seed=seed, on_progress=on_progress
    )
    universe = faults_of(circuit)
    return min_patterns_within(Context(run, universe, chosen(universe, faults)))


def min_patterns_within(
    context: Context,
    emit: Callable[[Problem], object] | None = None,
) -> list[Result[Patterns]]:
    """`emit` receives the problem of the one listed fault."""
    check_method(context.run.method)
    search = _Search(context)
    if emit:
        emit(search.sweeps[0].search.formulate([0]))
    with suppress(Stopped):
        search.solve()
    return _results(context, search.attempts)


class _Search:
    def __init__(self, context: Context) -> None:
        self.context = context
        self.attempts: dict[int, Attempt] = {}  # for each fault that is known to have a test
        self.sweeps = [Sweep(context)]
        self.next_report = 0.0
        faults, bits = len(context.targets), context.width + len(context.lowered.outputs)
        self.seconds_a_test = CHECKS * context.reserve / max(faults, 1) + SECONDS_A_BIT * bits
        context.reserve = SECONDS_A_RESULT * faults  # and more with each test that is found
        self.relaxer = Relaxer(context.simulator, context.run.seed)

    def solve(self) -> None:
        """A method that proves nothing would only repeat itself, so it has one stage."""
        context = self.context
        proves = METHODS[read_method(context.run.method)[0]].proves
        context.survey.try_random()
        self._take_tests()
        context.settle(FIRST_SURVEY)
        self._take_tests()
        with Crew(context.run.threads) as crew:
            for stage in count():
                self._improve_all(crew, stage)
                if OPEN in context.survey.outcomes():
                    context.settle(FIRST_SURVEY)
                    self._take_tests()
                elif not proves or all(attempt.proved for attempt in self.attempts.values()):
                    return

    def _take_tests(self) -> None:
        """Start each fault from the survey's test, cut down to what it needs."""
        tests = self.context.split(*self.context.survey.tests())
        for fault, witness in enumerate(self.context.survey.witness_numbers()):
            if witness >= 0 and fault not in self.attempts:
                self.context.reserve += self.seconds_a_test
                self.context.check()
                self.attempts[fault] = Attempt(
                    self.relaxer.relax(tests[witness], indices([fault]), False)
                )

    def _improve_all(self, crew: Crew, stage: int) -> None:
        run = self.context.run
        waiting = list(
            batches(self.context, {f: a for f, a in self.attempts.items() if not a.proved})
        )
        if run.executor is not None and len(waiting) > 1:
            return self._send_out(run.executor, waiting, stage)
        threads = 1 if races(run, stage) else max(1, min(run.threads, len(waiting)))
        self.sweeps += [Sweep(self.context) for _ in range(len(self.sweeps), threads)]
        queue = iter(waiting)  # shared by the threads
        return crew.run(
            [partial(self._work, sweep, queue, stage) for sweep in self.sweeps[:threads]]
        )

    def _work(self, sweep: Sweep, queue: Iterator[Batch], stage: int) -> None:
        for batch in queue:
            try:
                sweep.improve(batch, stage)
            finally:
                self.attempts.update(batch)
            if sweep is self.sweeps[0]:
                self._report()

    def _send_out(self, executor: "Executor", waiting: list[Batch], stage: int) -> None:
        """Errands go a few at a time, so that each knows how long it has."""
        from concurrent.futures import FIRST_COMPLETED, wait

        context, run = self.context, self.context.run
        places = {fault: at for at, fault in enumerate(context.targets)}
        waiting = rekeyed(waiting, context.targets)
        running: set[Future[list[Batch]]] = set()
        while waiting or running:
            context.check()
            while waiting and len(running) < getattr(executor, "workers", ERRANDS_AT_ONCE):
                some, waiting = waiting[:BATCHES_AN_ERRAND], waiting[BATCHES_AN_ERRAND:]
                seconds = max(run.seconds_left - context.reserve - ERRAND_SECONDS, 0.01)
                errand = Errand(context.faults.circuit, some, stage, run.method, run.seed, seconds)
                running.add(executor.submit(errand.perform))
            done, running = wait(running, POLL_SECONDS, FIRST_COMPLETED)
            for future in done:
                for batch in rekeyed(future.result(), places):
                    self.attempts.update(batch)
                self._report()

    def _report(self) -> None:
        run = self.context.run
        if len(self.attempts) < MANY_FAULTS or run.seconds > self.next_report:
            self.next_report, attempts = run.seconds + REPORT_SECONDS, list(self.attempts.values())
            run.report(sum(each.cost for each in attempts), sum(each.bound for each in attempts))


def _results(context: Context, attempts: dict[int, Attempt]) -> list[Result[Patterns]]:
    circuit, outcomes = context.faults.circuit, context.survey.outcomes()
    texts = unpacked(b"".join(attempt.pattern for attempt in attempts.values()), len(attempts))
    tested = [context.targets[fault] for fault in attempts]
    check_detections(context.faults, tested, range(len(texts)), texts)
    found = dict(zip(attempts, zip(texts, responses(circuit, texts), strict=True), strict=True))
    results = []
    for fault, name in enumerate(context.names(range(len(outcomes)))):
        solution, cost, bound = None, None, None
        if fault in found:
            pattern, response = found[fault]
            solution = Patterns([pattern], [response], targets=[name], circuit=circuit)
            cost, bound = len(pattern) - pattern.count("X"), attempts[fault].bound
        results.append(
            Result(
                solution=solution,
                cost=cost,
                bound=bound,
                seconds=context.run.seconds,
                method=context.run.method,
                seed=context.run.seed,
                impossible=outcomes[fault] == REDUNDANT,
                details={"fault": name, "pattern": solution[0] if solution else None},
            )
        )
    return results
