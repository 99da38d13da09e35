"""`edaflow grade`: the stuck-at coverage of a pattern file."""

from argparse import ArgumentParser, Namespace

from edaflow.cli.alarm import abandoned_when_late
from edaflow.cli.circuit import (
    add_circuit_arguments,
    add_fault_flags,
    plot_coverage,
    read_circuit,
    read_faults,
    read_patterns,
    scan_words,
)
from edaflow.cli.job import Read, add_plot_flag, add_solving_flags, running
from edaflow.cli.report import conclude, conclude_unread, counted, deliver, warn
from edaflow.engine.catalogue import AUTO
from edaflow.formats.atalanta import write_faults
from edaflow.model.faults import Faults
from edaflow.model.patterns import Patterns
from edaflow.model.result import Result
from edaflow.model.run import Stopped
from edaflow.testgen.grading import grade_within

EXAMPLE = "edaflow grade netlists/adder4.bench netlists/adder4.test -o missed.flt"


def add_arguments(parser: ArgumentParser) -> None:
    add_circuit_arguments(parser)
    parser.add_argument("patterns", type=Read, help="an Atalanta or STIL pattern file")
    add_fault_flags(parser)
    parser.add_argument(
        "--dictionary",
        action="store_true",
        help="list the patterns that detect each fault (default: list the missed faults)",
    )
    add_plot_flag(parser, "the coverage after each pattern")
    add_solving_flags(parser, methods=[AUTO])


def answer_suffix(args: Namespace) -> str:
    return ".dictionary" if args.dictionary else ".missed.flt"


def run(args: Namespace) -> int:
    with running(args) as job:
        try:
            with abandoned_when_late(job):
                faults = Faults(read_circuit(args))
                patterns = read_patterns(args, args.patterns, faults.circuit)
                listed = read_faults(args, faults)
        except Stopped:
            return conclude_unread(args, job, "faults", "detected")
        result = grade_within(job, faults, patterns, listed, args.dictionary)
        if result.solution is None:
            return conclude(args, job, result, "no answer within the limits")
        warn(args, result.solution.warnings)
        if args.dictionary:
            rows = result.detected_by.items()
            deliver(args, "".join(f"{' '.join([name, *map(str, by)])}\n" for name, by in rows))
        else:
            deliver(args, write_faults(result.missed, faults))
    plot_coverage(args, result)
    return conclude(args, job, result, _summary(result, len(patterns)) + scan_words(faults.circuit))


def _summary(result: Result[Patterns], patterns: int) -> str:
    summary = f"{_share(result.detected, result.faults)} detected by {counted(patterns, 'pattern')}"
    if result.uncollapsed_faults != result.faults:
        summary += (
            f"; uncollapsed, {_share(result.uncollapsed_detected, result.uncollapsed_faults)}"
        )
    return summary


def _share(detected: int, faults: int) -> str:
    """Rounded down, so that 100% means all."""
    hundredths = 10_000 * detected // faults if faults else 10_000
    return f"{detected} of {counted(faults, 'fault')} ({hundredths / 100:.2f}%)"
