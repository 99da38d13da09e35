"""`edaflow minimize`: the fewest product terms for a PLA."""

from argparse import ArgumentParser, Namespace
from functools import partial

from edaflow.cli.job import add_solving_flags, running
from edaflow.cli.report import conclude, counted, deliver, proof_words, warn
from edaflow.formats.catalogue import format_of, read_source, render, suffix_of, write
from edaflow.formats.source import Source
from edaflow.model.cover import Cover
from edaflow.model.errors import InputError
from edaflow.model.result import Result
from edaflow.twolevel.minimize import minimize_within

EXAMPLE = "edaflow minimize netlists/seven_segment.pla -o seven_segment.v"

ANSWER_FORMATS = ("pla", "equations", "verilog", "blif", "bench")
PROBLEM_FORMATS = ("wcnf", "opb", "lp")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("input", help="a PLA file, or - for standard input")
    parser.add_argument(
        "--exact-literals",
        action="store_true",
        help="also prove the fewest input literals among the minimum covers",
    )
    parser.add_argument(
        "--to",
        choices=ANSWER_FORMATS,
        type=str.lower,
        help="the answer's format (default: by the suffix of -o, or else pla)",
    )
    add_solving_flags(parser)


def answer_suffix(args: Namespace) -> str:
    return ".min" + suffix_of(args.to or "pla")


def run(args: Namespace) -> int:
    answer_format = args.to or format_of(args.output or "") or "pla"
    if answer_format not in ANSWER_FORMATS:
        raise InputError(
            f"a cover cannot be written as {answer_format}; use another suffix, or --to",
            args.output,
        )
    if args.emit_problem and format_of(args.emit_problem) not in PROBLEM_FORMATS:
        raise InputError("the problem's file must end in .wcnf, .opb or .lp", args.emit_problem)
    emit = partial(write, path=args.emit_problem) if args.emit_problem else None
    with running(args) as job:
        pla = read_source(Source.load(args.input), holds=["function"])
        warn(args, pla.warnings)
        result = minimize_within(job, pla, args.exact_literals, emit)
        deliver(args, render(result.solution, answer_format))
    if emit and result.reason:
        warn(args, [f"{args.emit_problem} is not written: {result.reason}"])
    return conclude(args, job, result, _summary(result, len(pla)))


def _summary(result: Result[Cover], rows: int) -> str:
    terms = (
        f"{counted(result.cost or 0, 'term')} from {counted(rows, 'row')}, {proof_words(result)}"
    )
    if result.reason:
        terms += f": {result.reason}"
    parts = [terms, counted(result.literals, "literal")]
    if result.literals_proved:
        parts[-1] += ", proved fewest"
    if (cover := result.solution) is not None and cover.complemented:
        names = " ".join(cover.outputs[column] for column in cover.complemented)
        parts.append(f"the terms give the complement of {names}")
    return "; ".join(parts)
