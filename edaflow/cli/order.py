"""`edaflow order`: a variable order with small cuts."""

import os
from argparse import ArgumentParser, Namespace

from edaflow.cli.alarm import abandoned_when_late
from edaflow.cli.design import (
    add_design_arguments,
    blaming,
    chosen_format,
    conclude_unread,
    read_design,
)
from edaflow.cli.job import add_plot_flag, add_solving_flags, running
from edaflow.cli.report import conclude, counted, deliver
from edaflow.formats.catalogue import render
from edaflow.model.errors import InputError
from edaflow.model.interface import require_cnf
from edaflow.model.order import Order
from edaflow.model.problem import Problem
from edaflow.model.result import Result
from edaflow.model.run import Stopped
from edaflow.ordering.clauses import CLAUSE_ORDERS, renumbered
from edaflow.ordering.order import EFFORTS, HYPERGRAPHS, METHODS, order_within

EXAMPLE = "edaflow order netlists/comparator.bench -o comparator.order --plot cuts.svg"

ANSWER_FORMATS = ("order", "cnf")


def add_arguments(parser: ArgumentParser) -> None:
    add_design_arguments(parser, "a circuit, a PLA, a routed design or a problem")
    parser.add_argument(
        "--hypergraph",
        choices=HYPERGRAPHS,
        default="circuit",
        help="an edge is a net with its readers (circuit), or a gate with its fan-ins (dual)",
    )
    parser.add_argument("--effort", choices=EFFORTS, default="default")
    parser.add_argument(
        "--to",
        choices=ANSWER_FORMATS,
        type=str.lower,
        help="cnf writes the formula, renumbered (default: by the suffix of -o, or else order)",
    )
    parser.add_argument(
        "--clauses",
        choices=CLAUSE_ORDERS,
        default="original",
        help="the order of the renumbered formula's clauses",
    )
    add_plot_flag(parser, "the cut profiles")
    add_solving_flags(parser, METHODS)


def answer_suffix(args: Namespace) -> str:
    return f".{args.to or 'order'}"


def run(args: Namespace) -> int:
    answer_format = chosen_format(args, ANSWER_FORMATS, "an order")
    if answer_format != "cnf" and args.clauses != "original":
        raise InputError("--clauses applies to a renumbered formula; give --to cnf")
    with running(args) as job, blaming(args.input):
        try:
            with abandoned_when_late(job):
                design = read_design(args, ["circuit", "function", "layout", "problem"])
        except Stopped:
            return conclude_unread(args, job)
        formula = _formula(design) if answer_format == "cnf" else None
        result = order_within(job, design, args.hypergraph, args.effort)
        found = result.solution
        assert found is not None
        answer = renumbered(formula, found, args.clauses, job) if formula else found
        deliver(args, render(answer, answer_format))
    if args.plot:
        from edaflow.plots.cuts import plot_cuts

        plot_cuts(
            found,
            args.plot,
            os.path.basename(args.input),
            "mince" if args.method == "auto" else args.method,
        )
    return conclude(args, job, result, _summary(result))


def _formula(design: object) -> Problem:
    if not isinstance(design, Problem):
        raise InputError("only a CNF can be renumbered, and this is none")
    require_cnf(design, "renumbering")
    return design


def _summary(result: Result[Order]) -> str:
    cuts = ", ".join(
        f"{word} {result.details[key]:,.{digits}f} (was {result.original[key]:,.{digits}f})"
        for word, key, digits in (
            ("total cut", "total_cut", 0),
            ("average", "average_cut", 1),
            ("maximum", "max_cut", 0),
        )
    )
    return f"{counted(len(result.order), 'variable')}; {cuts}; not proved best"
