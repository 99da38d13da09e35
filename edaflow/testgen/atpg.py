"""A complete stuck-at test set, made small.

Every fault is first given a test or proved redundant. The testable ones are packed into patterns,
hardest first, and that set is reduced while a clique of faults bounds it from below. Where there
are few inputs, exact covering over all patterns closes any gap that is left.
"""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from random import Random
from typing import Any, NamedTuple

from edaflow.checkers.patterns import responses
from edaflow.engine.catalogue import AUTO, check_method
from edaflow.kernels.faults.packer import Packer
from edaflow.kernels.faults.simulator import Simulator
from edaflow.kernels.watch import Watch
from edaflow.model.circuit import Circuit
from edaflow.model.errors import InputError, InternalError
from edaflow.model.patterns import Patterns
from edaflow.model.problem import Problem
from edaflow.model.result import Result
from edaflow.model.run import DEFAULT_TIME_LIMIT, OnProgress, Run, Stopped
from edaflow.testgen.compaction import EFFORTS, SUBSET_CLIQUE_SHARE, Compaction
from edaflow.testgen.context import OPEN, REDUNDANT, TESTABLE, Context, indices
from edaflow.testgen.filling import FILLS, filled, relaxed
from edaflow.testgen.grading import check_detections, coverage_curve
from edaflow.testgen.inputs import PatternsLike, chosen, faults_of, fitted
from edaflow.testgen.lowering import packed, unpacked
from edaflow.testgen.selection import can_enumerate, covering, every_pattern, select

FIRST_SURVEY = 15_000_000_000  # ticks, after which compaction goes before the faults still open
FREEING_SHARE = 0.25  # of the time, kept for freeing bits


class Request(NamedTuple):
    """What `generate_tests` is asked for, beyond the options of every job."""

    effort: str = "default"
    fill: str | None = None
    compact: Patterns | None = None
    rewrite: bool = False
    top_up: Patterns | None = None


def generate_tests(
    circuit: Circuit,
    *,
    faults: Iterable[str] | None = None,
    effort: str = "default",
    fill: str | None = None,
    compact: PatternsLike | None = None,
    rewrite: bool = False,
    top_up: PatternsLike | None = None,
    method: str = AUTO,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    threads: int | None = None,
    seed: int = 0,
    on_progress: OnProgress | None = None,
) -> Result[Patterns]:
    """Few patterns, the `cost`, that detect every collapsed fault, or the named `faults`.

    The result counts `faults`, `detected`, `redundant` and `aborted`, and names the last two kinds
    in `redundant_faults` and `aborted_faults`. `fill` is `x`, `0`, `1` or `random`, for the bits
    that no fault needs. `top_up` keeps the given patterns and adds to them. `compact` takes the
    fewest of the given patterns that lose no coverage, or with `rewrite` changes them too.
    """
    run = Run(
        method=method, time_limit=time_limit, threads=threads, seed=seed, on_progress=on_progress
    )
    universe = faults_of(circuit)
    own = [
        None if given is None else fitted(given, universe.circuit) for given in (compact, top_up)
    ]
    request = Request(effort, fill if fill is None else str(fill).lower(), own[0], rewrite, own[1])
    return generate_within(Context(run, universe, chosen(universe, faults)), request)


def generate_within(
    context: Context,
    request: Request,
    emit: Callable[[Problem], object] | None = None,
) -> Result[Patterns]:
    """`emit` receives the covering problem over the last pool of patterns."""
    check_method(context.run.method)
    _check(request)
    job = _Job(context, request, emit)
    return job.result(job.patterns())


def _check(request: Request) -> None:
    if not isinstance(request.effort, str) or request.effort not in EFFORTS:
        raise InputError(f"the effort must be one of {', '.join(EFFORTS)}, not {request.effort!r}")
    if request.fill not in (None, *FILLS):
        raise InputError(f"the fill must be one of {', '.join(FILLS)}, not {request.fill!r}")
    if request.compact is not None and request.top_up is not None:
        raise InputError("patterns can be compacted or topped up, but not both in one run")
    if request.rewrite and request.compact is None:
        raise InputError("rewriting applies to patterns that are being compacted")


class _Job:
    def __init__(
        self, context: Context, request: Request, emit: Callable[[Problem], object] | None
    ) -> None:
        self.context, self.request, self.emit = context, request, emit
        self.effort = EFFORTS[request.effort]
        self.closer = Simulator(context.network, Watch(lambda: None))  # for after the time is up
        self.kept = self._unpack(request.top_up)  # comes first, as it is
        self.given = self._unpack(request.compact)
        self.compaction: Compaction | None = None
        self.packed: list[bytes] = []  # by a packer that was stopped
        self.subset_bound: int | None = None
        first = self._first_detections(self.kept + self.given, context.lowered.every)
        wanted = request.compact is not None
        self.goals = indices(fault for fault, at in enumerate(first) if (at >= 0) == wanted)

    def patterns(self) -> list[bytes]:
        """Whenever the time is up, this is the best that there is."""
        context, request = self.context, self.request
        reserve, freeing = context.reserve, request.fill in ("x", "0", "1")
        if freeing and context.run.seconds_left < float("inf"):
            context.reserve += FREEING_SHARE * max(0.0, context.run.seconds_left - reserve)
        with suppress(Stopped):
            if request.compact is None:
                self._generate()
            else:
                self._compact()
        context.reserve = reserve
        patterns = self.compaction.best if self.compaction else self.packed
        if request.compact is None:
            patterns = self._useful(patterns + context.split(*context.survey.tests()))
        if freeing:
            patterns = self._freed(patterns)
        if request.fill != "x" and (request.fill or request.rewrite):
            patterns = filled(patterns, request.fill or "random", context.run.seed)
        return self.kept + patterns

    def _generate(self) -> None:
        context = self.context
        if self.goals:
            context.check()
            context.survey.try_random()
            context.settle(FIRST_SURVEY)
        outcomes = context.survey.outcomes()
        faults = [fault for fault in self.goals if outcomes[fault] == TESTABLE]
        self._shrink(self._begin(faults, self._pack(faults)))
        if self.goals:
            context.settle()

    def _compact(self) -> None:
        context = self.context
        compaction = self._begin(self.goals, self._useful(self.given))
        if self.emit and not self.request.rewrite:
            self.emit(covering(context, self.given, self.goals)[0])
        selection = select(context, self.given, self.goals, self.effort.covering)
        compaction.offer(selection.patterns)
        context.survey.try_random()
        context.settle(FIRST_SURVEY)
        if self.request.rewrite:
            compaction.best = filled(compaction.best, "random", context.run.seed)
            if OPEN not in context.survey.outcomes():
                compaction.offer(self._pack(self.goals))
            self._shrink(compaction)
        else:
            self.subset_bound = selection.bound
            compaction.raise_bound(self.effort.wait(len(self.goals)) // SUBSET_CLIQUE_SHARE)

    def _begin(self, faults: Sequence[int], patterns: list[bytes]) -> Compaction:
        self.compaction = compaction = Compaction(self.context, faults, patterns, self._report)
        self._report()
        return compaction

    def _report(self) -> None:
        if found := self.compaction:
            self.context.run.report(len(self.kept) + len(found.best), len(self.kept) + found.bound)

    def _pack(self, faults: Sequence[int]) -> list[bytes]:
        context, survey = self.context, self.context.survey
        packer, hits = Packer(context.simulator, context.run.seed), survey.hit_counts()
        mixed = Random(context.run.seed).sample(faults, len(faults))  # neighbours tend to clash
        order = indices(sorted(mixed, key=hits.__getitem__))
        try:
            packer.pack_all(
                order, hits, survey.witness_numbers(), survey.tests()[0], self.effort.waste
            )
        finally:
            self.packed = context.split(*packer.tests())
        return self.packed

    def _shrink(self, compaction: Compaction) -> None:
        context, faults = self.context, compaction.faults
        pool = compaction.best
        if not compaction.closed:
            compaction.offer(select(context, pool, faults, EFFORTS["fast"].covering).patterns)
        few_inputs = self.request.effort != "fast" and can_enumerate(context.width, len(faults))
        compaction.reduce(EFFORTS["fast"] if few_inputs else self.effort)
        if few_inputs and (self.emit or not compaction.closed):
            pool = every_pattern(context.width)
            selection = select(context, pool, faults, self.effort.covering, len(compaction.best))
            compaction.offer(selection.patterns)
            compaction.prove(selection.bound)  # a partly specified pattern is no better than these
            compaction.reduce(self.effort)
        if self.emit:
            self.emit(covering(context, pool if few_inputs else pool + compaction.best, faults)[0])

    def _freed(self, patterns: list[bytes]) -> list[bytes]:
        thorough = self.request.fill == "x"
        exact = thorough and (self.request.compact is None or self.request.rewrite)
        cubes = relaxed(self.context, patterns, self.goals, thorough, self.effort.freeing * exact)
        done: list[bytes] = []
        with suppress(Stopped):
            for cube in cubes:
                done.append(cube)
        return self._useful(done + patterns[len(done) :])

    def _useful(self, patterns: list[bytes]) -> list[bytes]:
        """Those that detect a fault which none before them does."""
        used = set(self._first_detections(patterns, self.goals))
        return [pattern for at, pattern in enumerate(patterns) if at in used]

    def _first_detections(self, patterns: list[bytes], faults: Sequence[int]) -> Sequence[int]:
        return self.closer.first_detections(b"".join(patterns), len(patterns), faults)

    def _unpack(self, patterns: Patterns | None) -> list[bytes]:
        return self.context.split(packed(patterns), len(patterns)) if patterns else []

    def result(self, patterns: list[bytes]) -> Result[Patterns]:
        context, circuit = self.context, self.context.faults.circuit
        texts = unpacked(b"".join(patterns), len(patterns))
        first = self._first_detections(patterns, context.lowered.every)
        check_detections(context.faults, context.targets, first, texts)
        outcomes = context.survey.outcomes()
        left: dict[int, list[int]] = {OPEN: [], TESTABLE: [], REDUNDANT: []}
        for fault, (at, outcome) in enumerate(zip(first, outcomes, strict=True)):
            if at < 0:
                left[outcome].append(fault)
            elif outcome == REDUNDANT:
                raise InternalError(f"fault {context.names([fault])[0]} is redundant, yet detected")
        compacting = self.request.compact is not None
        if set(self.goals).intersection(left[TESTABLE] + left[OPEN] * compacting):
            raise InternalError("compaction lost a fault")
        redundant = [context.targets[fault] for fault in left[REDUNDANT]]
        named = context.faults.equivalents(redundant) if context.is_collapsed else redundant
        details: dict[str, Any] = {
            "faults": len(first),
            "detected": len(first) - sum(map(len, left.values())),
            "redundant": len(redundant),
            "aborted": len(left[OPEN]),
            "redundant_faults": [context.faults.name(fault) for fault in named],
            "aborted_faults": context.names(left[OPEN]),
            "coverage_curve": coverage_curve(first, len(patterns)),
        }
        if compacting:
            details |= {"missed": context.names(left[TESTABLE]), "subset_bound": self.subset_bound}
        elif left[OPEN] and not patterns:
            return context.run.result(None, None, None, **details)
        bound = len(self.kept) + self.compaction.bound if self.compaction else None
        solution = Patterns(texts, responses(circuit, texts), circuit=circuit)
        incomplete = left[OPEN] and not compacting
        return context.run.result(
            solution,
            len(solution),
            None if incomplete else bound,
            specified=solution.specified,
            **details,
        )
