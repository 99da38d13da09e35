"""`edaflow minimize`: the fewest product terms for a PLA, a truth table or a circuit."""

import os
from argparse import ArgumentParser, Namespace

from edaflow.cli.alarm import abandoned_when_late
from edaflow.cli.job import add_plot_flag, add_solving_flags, running
from edaflow.cli.report import conclude, counted, deliver, proof_words, warn
from edaflow.formats.catalogue import format_of, read_source, render, suffix_of, write
from edaflow.formats.source import Source
from edaflow.model.cover import Cover
from edaflow.model.errors import InputError
from edaflow.model.pla import Pla
from edaflow.model.problem import Problem
from edaflow.model.result import Result
from edaflow.model.run import Stopped
from edaflow.twolevel.minimize import EFFORTS, FORMS, aims_of, minimize_within, no_cover

EXAMPLE = "edaflow minimize netlists/seven_segment.pla -o seven_segment.v"

GATE_FORMATS = ("verilog", "blif", "bench")
ANSWER_FORMATS = ("pla", "equations", *GATE_FORMATS)
PROBLEM_FORMATS = ("wcnf", "opb", "lp")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("input", help="a PLA, a CSV truth table or a circuit; - for standard input")
    parser.add_argument(
        "--effort",
        choices=EFFORTS,
        default="default",
        help="fast stops after the heuristic, and high implies --exact-literals",
    )
    parser.add_argument(
        "--form",
        choices=FORMS,
        default="sop",
        help="sums of products (the default), products of sums, or the best for each output",
    )
    parser.add_argument("--separate", action="store_true", help="share no terms between outputs")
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
    add_plot_flag(parser, "the rows before and after")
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
    if args.emit_problem and (args.separate or args.form == "best" or args.effort == "fast"):
        raise InputError("--emit-problem cannot go with --separate, --form best or --effort fast")
    unwritten = {args.emit_problem} - {None}

    def emit(problem: Problem) -> None:
        write(problem, unwritten.pop())

    aims = aims_of(args.effort, args.exact_literals)._replace(
        as_gates=answer_format in GATE_FORMATS, on_problem=emit if unwritten else None
    )
    with running(args) as job:
        try:
            with abandoned_when_late(job):
                function = read_source(Source.load(args.input), holds=["function", "circuit"])
        except Stopped:
            result = no_cover(job, None, "it was still being read")
            return conclude(args, job, result, _summary(result, None))
        warn(args, function.warnings)
        result = minimize_within(job, function, aims, args.form, args.separate)
        if result.solution is not None:
            deliver(args, render(result.solution, answer_format))
            _plot(args, function, result.solution)
    warn(args, [f"{path} is not written: the primes could not be listed" for path in unwritten])
    return conclude(args, job, result, _summary(result, function))


def _plot(args: Namespace, function: object, cover: Cover) -> None:
    if args.plot is not None:
        from edaflow.plots.planes import draw_planes

        before = function if isinstance(function, Pla) else None
        draw_planes(before, cover, os.path.basename(args.input), args.plot)


def _summary(result: Result[Cover], function: object) -> str:
    if (cover := result.solution) is None:
        return f"{proof_words(result)}: {result.reason}"
    origin = f" from {counted(len(function), 'row')}" if isinstance(function, Pla) else ""
    terms = f"{counted(len(cover), 'term')}{origin}, {proof_words(result)}"
    parts = [terms, counted(result.literals, "literal")]
    if result.literals_proved:
        parts[-1] += ", proved fewest"
    if cover.complemented:
        names = " ".join(cover.outputs[column] for column in cover.complemented)
        parts.append(f"the terms give the complement of {names}")
    return "; ".join(parts)
