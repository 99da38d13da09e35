"""`edaflow activity`: the two vectors that toggle the most gates."""

from argparse import ArgumentParser, Namespace

from edaflow.cli.alarm import abandoned_when_late
from edaflow.cli.circuit import (
    add_circuit_arguments,
    add_pattern_format_flag,
    pattern_format,
    problem_writer,
    read_circuit,
    scan_words,
)
from edaflow.cli.job import add_plot_flag, add_solving_flags, plot_history, running
from edaflow.cli.report import conclude, conclude_unread, counted, deliver, proof_words
from edaflow.formats.catalogue import render, suffix_of
from edaflow.model.circuit import Circuit
from edaflow.model.patterns import Patterns
from edaflow.model.result import Result
from edaflow.model.run import Stopped
from edaflow.testgen.activity import WEIGHTS, activity_within

EXAMPLE = "edaflow activity netlists/decade_counter.bench --sequential --weight fanout"


def add_arguments(parser: ArgumentParser) -> None:
    add_circuit_arguments(parser)
    parser.add_argument(
        "--sequential",
        action="store_true",
        help="take the second state from the first cycle (default: both are free, as in full scan)",
    )
    parser.add_argument(
        "--weight",
        choices=WEIGHTS,
        type=str.lower,
        default="unit",
        help="count a gate once (unit, the default), or once for each pin or output that it drives",
    )
    add_pattern_format_flag(parser)
    add_plot_flag(parser, "the best activity and the bound over time")
    add_solving_flags(parser)


def answer_suffix(args: Namespace) -> str:
    return ".peak" + suffix_of(args.to or "atalanta")


def run(args: Namespace) -> int:
    answer_format, emit = pattern_format(args), problem_writer(args)
    with running(args) as job:
        try:
            with abandoned_when_late(job):
                circuit = read_circuit(args)
        except Stopped:
            return conclude_unread(args, job, "vectors", "toggled", "total")
        result = activity_within(job, circuit, args.sequential, args.weight, emit)
        if result.solution is not None:
            deliver(args, render(result.solution, answer_format))
        plot_history(args, job, "loads toggled" if args.weight == "fanout" else "gates toggled")
    return conclude(args, job, result, _summary(args, circuit, result))


def _summary(args: Namespace, circuit: Circuit, result: Result[Patterns]) -> str:
    if result.cost is None:
        return proof_words(result)
    summary = f"{len(result.toggled)} of {counted(len(circuit.gate_nets), 'gate')} toggled"
    if args.weight == "fanout":
        summary = f"{result.cost} of {counted(result.total, 'load')} on {summary}"
    return f"{summary}, {proof_words(result)}{'' if args.sequential else scan_words(circuit)}"
