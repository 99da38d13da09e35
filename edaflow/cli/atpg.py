"""`edaflow atpg`: a small, complete stuck-at test set."""

from argparse import ArgumentParser, Namespace

from edaflow.cli.alarm import abandoned_when_late
from edaflow.cli.circuit import (
    add_circuit_arguments,
    add_fault_flags,
    add_pattern_format_flag,
    pattern_format,
    pattern_suffix,
    plot_coverage,
    problem_writer,
    read_circuit,
    read_faults,
    read_patterns,
    scan_words,
)
from edaflow.cli.job import Read, Written, add_plot_flag, add_solving_flags, running
from edaflow.cli.report import conclude, conclude_unread, counted, deliver, proof_words, warn
from edaflow.formats.atalanta import write_faults
from edaflow.formats.catalogue import render
from edaflow.formats.destination import write_text
from edaflow.model.faults import Faults
from edaflow.model.patterns import Patterns
from edaflow.model.result import Result
from edaflow.model.run import Stopped
from edaflow.testgen.atpg import Request, generate_within
from edaflow.testgen.compaction import EFFORTS
from edaflow.testgen.context import Context
from edaflow.testgen.filling import FILLS

EXAMPLE = "edaflow atpg netlists/adder4.bench --fill x -o adder4.stil"

NAMES_SHOWN = 6


def add_arguments(parser: ArgumentParser) -> None:
    add_circuit_arguments(parser)
    add_fault_flags(parser)
    parser.add_argument(
        "--effort", choices=tuple(EFFORTS), default="default", help="how hard to shrink the set"
    )
    parser.add_argument(
        "--fill",
        choices=FILLS,
        type=str.lower,
        help="the bits that no fault needs; x leaves as many as it can open (default: random)",
    )
    own = parser.add_mutually_exclusive_group()
    own.add_argument(
        "--compact",
        metavar="FILE",
        type=Read,
        help="keep the fewest of these patterns that lose no coverage",
    )
    own.add_argument(
        "--top-up", metavar="FILE", type=Read, help="keep these patterns and complete them"
    )
    parser.add_argument(
        "--rewrite", action="store_true", help="let --compact change patterns, for a smaller set"
    )
    parser.add_argument(
        "--redundant", metavar="FILE", type=Written, help="list the redundant faults here"
    )
    parser.add_argument(
        "--aborted", metavar="FILE", type=Written, help="list the aborted faults here"
    )
    add_pattern_format_flag(parser)
    add_plot_flag(parser, "the coverage after each pattern")
    add_solving_flags(parser)


def answer_suffix(args: Namespace) -> str:
    return pattern_suffix(args)


def run(args: Namespace) -> int:
    answer_format, emit = pattern_format(args), problem_writer(args)
    with running(args) as job:
        try:
            with abandoned_when_late(job):
                faults = Faults(read_circuit(args))
                compact, top_up = (_own(args, path, faults) for path in (args.compact, args.top_up))
                listed = read_faults(args, faults)
                context = Context(job, faults, listed)
        except Stopped:
            return conclude_unread(args, job, "faults", "detected", "redundant", "aborted")
        request = Request(args.effort, args.fill, compact, args.rewrite, top_up)
        result = generate_within(context, request, emit)
        if result.solution is not None:
            deliver(args, render(result.solution, answer_format))
        if args.redundant:
            write_text(args.redundant, write_faults(result.redundant_faults, faults))
        if args.aborted:
            write_text(args.aborted, write_faults(result.aborted_faults, faults))
    plot_coverage(args, result)
    return conclude(args, job, result, _summary(result, request) + scan_words(faults.circuit))


def _own(args: Namespace, path: str | None, faults: Faults) -> Patterns | None:
    if path is None:
        return None
    patterns = read_patterns(args, path, faults.circuit)
    warn(args, patterns.warnings)
    return patterns


def _summary(result: Result[Patterns], request: Request) -> str:
    size, proof = counted(result.cost or 0, "pattern"), proof_words(result)
    coverage = f"{result.detected} of {counted(result.faults, 'fault')} detected"
    coverage += f", {result.redundant} proved redundant{_some(result.redundant_faults)}"
    coverage += f", {result.aborted} aborted{_some(result.aborted_faults)}"
    if request.compact is not None:
        size += f" from {len(request.compact)}"
        coverage += f", {len(result.missed)} missed as before"
        if result.subset_bound == result.cost and result.status != "optimal":
            proof = f"proved the fewest of those; with --rewrite, none can beat {result.bound}"
    elif result.aborted and result.cost:
        proof = "not complete within the limits"
    if request.top_up is not None and result.cost is not None:
        size += f", {result.cost - len(request.top_up)} of them new"
    if request.fill == "x" and result.cost is not None:
        coverage += f"; {counted(result.specified, 'bit')} specified"
    return f"{proof}; {coverage}" if result.cost is None else f"{size}, {proof}; {coverage}"


def _some(names: list[str]) -> str:
    return f" ({' '.join(names)})" if 0 < len(names) <= NAMES_SHOWN else ""
