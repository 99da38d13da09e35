"""The stuck-at coverage of given patterns."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import Any

from edaflow.checkers import patterns as checker
from edaflow.kernels.faults.simulator import Simulator
from edaflow.kernels.watch import Watch
from edaflow.model.circuit import Circuit
from edaflow.model.cube_index import members
from edaflow.model.errors import InternalError, located
from edaflow.model.faults import Faults
from edaflow.model.patterns import Patterns
from edaflow.model.result import Result
from edaflow.model.run import DEFAULT_TIME_LIMIT, OnProgress, Run, Stopped
from edaflow.testgen.inputs import PatternsLike, chosen, faults_of, fitted
from edaflow.testgen.lowering import Lowered, packed


def grade(
    circuit: Circuit,
    patterns: PatternsLike,
    *,
    faults: Iterable[str] | None = None,
    dictionary: bool = False,
    method: str = "auto",
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    threads: int | None = None,
    seed: int = 0,
    on_progress: OnProgress | None = None,
) -> Result[Patterns]:
    """Simulate every collapsed fault, or the named `faults`. The `cost` is how many are missed.

    The solution is the patterns with their true responses. The result also has the counts `faults`,
    `detected`, `uncollapsed_faults` and `uncollapsed_detected`, and the names of those `missed`.
    With `dictionary`, `detected_by` maps each fault to the patterns, from 1, that detect it.
    """
    run = Run(
        method=method, time_limit=time_limit, threads=threads, seed=seed, on_progress=on_progress
    )
    universe = faults_of(circuit)
    given = fitted(patterns, universe.circuit)
    return grade_within(run, universe, given, chosen(universe, faults), dictionary)


def grade_within(
    run: Run, faults: Faults, patterns: Patterns, listed: list[int] | None, dictionary: bool
) -> Result[Patterns]:
    targets = faults.collapsed if listed is None else listed
    lowered = Lowered(faults, targets)
    simulator = Simulator(lowered.network, Watch(run.check))
    details: dict[str, Any] = {}
    try:
        first = simulator.first_detections(packed(patterns), len(patterns), lowered.every)
        missed = [fault for fault, at in zip(targets, first, strict=True) if at < 0]
        if dictionary:
            rows = simulator.detections(packed(patterns), len(patterns), lowered.every)
            _check_rows(run, faults, patterns, targets, rows)
            named = zip(map(faults.name, targets), rows, strict=True)
            details["detected_by"] = {name: [at + 1 for at in members(row)] for name, row in named}
        else:
            check_detections(faults, targets, first, patterns.stimuli, run)
            _check_rows(run, faults, patterns, missed, [0] * len(missed))
    except Stopped:
        return run.result(None, None, None, faults=len(targets), detected=None)
    uncollapsed = len(faults.every if listed is None else listed)
    return run.result(
        _with_true_responses(patterns, faults.circuit),
        len(missed),
        None,
        faults=len(targets),
        detected=len(targets) - len(missed),
        uncollapsed_faults=uncollapsed,
        uncollapsed_detected=uncollapsed - len(missed if listed else faults.equivalents(missed)),
        missed=[faults.name(fault) for fault in missed],
        coverage_curve=coverage_curve(first, len(patterns)),
        **details,
    )


def coverage_curve(first: Sequence[int], patterns: int) -> list[int]:
    """How many faults are detected after each pattern, from the first that detects each fault."""
    new = Counter(first)
    return list(accumulate(new[at] for at in range(patterns)))


def check_detections(
    faults: Faults,
    targets: Sequence[int],
    first: Sequence[int],
    patterns: Sequence[str],
    run: Run | None = None,
) -> None:
    """Have the checker confirm that pattern `first[i]`, unless negative, detects `targets[i]`."""
    claims = ((fault, patterns[at]) for fault, at in zip(targets, first, strict=True) if at >= 0)
    for failed in checker.false_claims(faults, claims):
        if failed:
            raise InternalError(f"a pattern for fault {faults.name(failed[0])} does not detect it")
        if run:
            run.check()


def _check_rows(
    run: Run, faults: Faults, patterns: Patterns, listed: Sequence[int], rows: list[int]
) -> None:
    true_rows = checker.detecting(faults, patterns.stimuli, listed)
    for fault, row, true_row in zip(listed, rows, true_rows if listed else (), strict=True):
        run.check()
        if row != true_row:
            raise InternalError(f"the two simulators differ on fault {faults.name(fault)}")


def _with_true_responses(patterns: Patterns, circuit: Circuit) -> Patterns:
    true = checker.responses(circuit, patterns.stimuli)
    warnings = patterns.warnings
    if wrong := checker.wrong_responses(patterns, true):
        cause = f"pattern {wrong[0] + 1} expects a response that the circuit does not give"
        cause += f", and so do {len(wrong) - 1} more" if wrong[1:] else ""
        line = patterns.lines[wrong[0]] if patterns.lines else None
        warnings += (located(cause, patterns.path, line),)
    return replace(patterns, responses=true, warnings=warnings)
