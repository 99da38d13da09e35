"""`edaflow bdd`: a small BDD of a circuit, a PLA or a CNF."""

import os
from argparse import ArgumentParser, Namespace
from dataclasses import replace

from edaflow.cli.alarm import abandoned_when_late
from edaflow.cli.design import (
    add_design_arguments,
    blaming,
    chosen_format,
    conclude_unread,
    read_design,
    read_order,
)
from edaflow.cli.job import Read, Written, add_plot_flag, add_solving_flags, running
from edaflow.cli.report import STANDARD_OUTPUT, conclude, counted, deliver
from edaflow.formats.catalogue import render, write
from edaflow.model.bdd import Bdd
from edaflow.model.errors import InputError
from edaflow.model.result import Result
from edaflow.model.run import Stopped
from edaflow.ordering.bdd import EFFORTS, build_within
from edaflow.ordering.order import METHODS
from edaflow.ordering.subjects import SCHEDULES

EXAMPLE = "edaflow bdd netlists/comparator.bench -o comparator.dot"
SPREADS_ONE_INPUT = True

ANSWER_FORMATS = ("bdd", "dot", "order")
MOST_SHOWN_DIGITS = 30


def add_arguments(parser: ArgumentParser) -> None:
    add_design_arguments(parser, "a circuit, a PLA or a CNF")
    parser.add_argument(
        "--effort",
        choices=EFFORTS,
        default="default",
        help="static (or fast) races orders, default also refines them, high goes on to the limit",
    )
    parser.add_argument(
        "--order",
        metavar="FILE",
        type=Read,
        help="start from this order; with --effort static, keep to it",
    )
    parser.add_argument(
        "--schedule",
        choices=SCHEDULES,
        default="auto",
        help="the sequence in which a circuit's gates or a formula's clauses are built",
    )
    parser.add_argument(
        "--to",
        choices=ANSWER_FORMATS,
        type=str.lower,
        help="the answer's format (default: by the suffix of -o, or else bdd)",
    )
    parser.add_argument("--save-order", metavar="FILE", type=Written, help="also write the order")
    add_plot_flag(parser, "the nodes on each level")
    add_solving_flags(parser, METHODS)


def answer_suffix(args: Namespace) -> str:
    return f".{args.to or 'bdd'}"


def run(args: Namespace) -> int:
    answer_format = chosen_format(args, ANSWER_FORMATS, "a BDD")
    if args.save_order == STANDARD_OUTPUT:
        raise InputError("--save-order needs a file; --to order prints the order")
    with running(args) as job, blaming(args.input):
        try:
            with abandoned_when_late(job):
                design = read_design(args, ["circuit", "function", "problem"])
                order = read_order(args)
        except Stopped:
            return conclude_unread(args, job)
        result = build_within(job, design, args.effort, order, args.schedule)
        if result.solution is not None:
            _write(args, result.solution, answer_format)
    if result.details.get("models") is not None:
        from decimal import Decimal  # which, unlike `str`, takes any number of digits

        result = replace(result, details={**result.details, "models": str(Decimal(result.models))})
    return conclude(args, job, result, _summary(result))


def _write(args: Namespace, bdd: Bdd, answer_format: str) -> None:
    if args.save_order:
        write(bdd, args.save_order, format="order")
    if not (args.json and args.output in (None, STANDARD_OUTPUT)):
        deliver(args, render(bdd, answer_format))
    if args.plot:
        from edaflow.plots.widths import plot_widths

        plot_widths(bdd, args.plot, os.path.basename(args.input))


def _summary(result: Result[Bdd]) -> str:
    if (bdd := result.solution) is None:
        return str(result.reason)
    size = f"{counted(len(bdd), 'node')} on {counted(len(bdd.inputs), 'variable')}, not proved best"
    if (models := result.details.get("models")) is None:
        return size
    if len(models) > MOST_SHOWN_DIGITS:
        return (
            f"{size}; {models[0]}.{models[1:5]}e{len(models) - 1} models (--json has every digit)"
        )
    return f"{size}; {counted(int(models), 'model')}"
