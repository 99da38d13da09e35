"""What the commands on circuits share: reading one, choosing faults, and writing patterns."""

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from functools import partial

from edaflow.cli.job import Read
from edaflow.cli.report import counted, warn
from edaflow.formats import atalanta, bench
from edaflow.formats.catalogue import format_of, read_source, write
from edaflow.formats.netlists import as_circuit
from edaflow.formats.source import STANDARD_INPUT, Source
from edaflow.model.circuit import Circuit
from edaflow.model.errors import InputError
from edaflow.model.faults import Faults
from edaflow.model.patterns import Patterns
from edaflow.model.problem import Problem
from edaflow.model.result import Result

PATTERN_FORMATS = ("atalanta", "stil", "testbench")


def add_circuit_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("input", help="bench, BLIF, AIGER, Verilog or a PLA; - for standard input")
    add_mux_flag(parser)


def add_mux_flag(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--mux",
        choices=("abc", "select-low"),
        help="a bench file's MUX(s, a, b) is a where s is 1 (abc, the default) or where s is 0",
    )


def add_fault_flags(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--fault",
        action="append",
        metavar="NET/0",
        help="only this fault, or NET->GATE/0 on a branch; repeatable (default: all, collapsed)",
    )
    parser.add_argument(
        "--faults", metavar="FILE", type=Read, help="only the faults in this Atalanta list"
    )


def add_pattern_format_flag(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--to",
        choices=PATTERN_FORMATS,
        type=str.lower,
        help="the patterns' format (default: by the suffix of -o, .stil or .v, or else atalanta)",
    )


def pattern_format(args: Namespace) -> str:
    name = args.to or format_of(args.output or "") or "atalanta"
    if name not in (*PATTERN_FORMATS, "verilog"):
        cause = f"patterns cannot be written as {name}; use another suffix, or --to"
        raise InputError(cause, args.output)
    return name


def problem_writer(args: Namespace) -> Callable[[Problem], object] | None:
    if args.emit_problem is None:
        return None
    if format_of(args.emit_problem) not in ("wcnf", "opb", "lp"):
        raise InputError("the problem's file must end in .wcnf, .opb or .lp", args.emit_problem)
    return partial(write, path=args.emit_problem)


def read_circuit(args: Namespace) -> Circuit:
    source = Source.load(args.input)
    if args.mux and bench.recognises(source):
        thing = bench.read(source, args.mux)
    else:
        thing = read_source(source, holds=["circuit", "function"])
    warn(args, thing.warnings)
    return as_circuit(thing)


def read_faults(args: Namespace, faults: Faults) -> list[int] | None:
    """The faults that the flags choose, each once, if they choose any."""
    if args.fault is None and args.faults is None:
        return None
    try:
        listed = [faults.named(name) for name in args.fault or ()]
    except InputError as error:
        raise InputError(error.cause, args.input) from None
    if args.faults is not None:
        listed += atalanta.read_faults(_further_source(args, args.faults), faults)
    return list(dict.fromkeys(listed))


def read_patterns(args: Namespace, path: str, circuit: Circuit) -> Patterns:
    patterns: Patterns = read_source(_further_source(args, path), holds=["patterns"])
    return patterns.fitted(circuit)


def pattern_suffix(args: Namespace) -> str:
    return {"stil": ".stil", "testbench": ".test.v"}.get(args.to, ".test")


def plot_coverage(args: Namespace, result: Result[Patterns]) -> None:
    if args.plot is not None:
        from edaflow.plots.patterns import draw_coverage

        redundant, title = result.details.get("redundant", 0), os.path.basename(args.input)
        draw_coverage(result.coverage_curve, result.faults, redundant, title, args.plot)


def scan_words(circuit: Circuit) -> str:
    """The end of a summary, for a circuit with flip-flops."""
    count = len(circuit.flip_flops)
    return f"; full scan of {counted(count, 'flip-flop')}" if count else ""


def _further_source(args: Namespace, path: str) -> Source:
    if path == args.input == STANDARD_INPUT:
        raise InputError("only one of the files can be standard input")
    return Source.load(path)
