"""`edaflow convert`."""

from argparse import ArgumentParser, Namespace

from edaflow.cli.circuit import add_mux_flag, read_circuit
from edaflow.cli.job import add_output_flag, add_report_flags, check_outputs
from edaflow.cli.problem import add_problem_flags, read_input
from edaflow.cli.report import STANDARD_OUTPUT, Exit, deliver, print_json, say
from edaflow.formats.catalogue import FORMATS, format_of, render
from edaflow.model.errors import InputError, OutputError

EXAMPLE = "edaflow convert netlists/cell_choice.opb -o cell_choice.lp"

_KINDS = ("problem", "function", "circuit", "diagram", "variable order")
_TARGETS = [entry.name for entry in FORMATS if entry.writes and entry.holds in _KINDS]


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("input", help="a problem, a circuit, a PLA or a BDD; - for standard input")
    parser.add_argument("target", nargs="?", metavar="output", help="the same as -o")
    add_output_flag(parser)
    parser.add_argument(
        "--to",
        choices=_TARGETS,
        type=str.lower,
        help="the output's format (default: by its suffix)",
    )
    add_problem_flags(parser)
    add_mux_flag(parser)
    add_report_flags(parser)


def run(args: Namespace) -> int:
    if args.target is not None:
        if args.output is not None:
            raise InputError("name the output once: after the input, or with -o")
        args.output = args.target
    if args.json and args.output in (None, STANDARD_OUTPUT):
        raise InputError("with --json, the output must be a file")
    check_outputs([args.input], [args.output])
    name = args.to or format_of(args.output or "")
    if name not in _TARGETS:
        raise InputError(f"give --to, or an output suffix, for one of {', '.join(_TARGETS)}")
    thing = read_circuit(args) if args.mux else read_input(args)
    try:
        text = render(thing, name)
    except (InputError, OutputError) as error:
        raise OutputError(error.cause, args.input) from None
    deliver(args, text)
    print_json(args, {"output": args.output, "format": name})
    say(args, f"{args.input}: written as {name}")
    return Exit.ANSWER
