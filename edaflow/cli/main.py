"""Finds the command, runs it, and turns any failure into one message and an exit code.

A command is the module of this package that has its name, with `add_arguments(parser)`,
`run(args) -> int` and an `EXAMPLE`. A solving command also has `answer_suffix(args)`, for
`--out-dir`. Only the command that runs is imported.
"""

import argparse
import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Any

from edaflow import __version__
from edaflow.cli.report import Exit, discard, report_failure
from edaflow.model.errors import EdaflowError

COMMANDS = {
    "minimize": "find the fewest product terms for a PLA, a truth table or a circuit",
    "solve": "solve a covering, SAT, MaxSAT or pseudo-Boolean problem",
    "pattern": "find the test with the fewest specified inputs for each stuck-at fault",
    "atpg": "make a small, complete stuck-at test set",
    "grade": "measure the fault coverage of a pattern file",
    "activity": "find the two input vectors that toggle the most gates",
    "reach": "find the start states nearest to reset from which a target can be reached",
    "order": "order the inputs of a circuit or the variables of a formula for small cuts",
    "bdd": "build a small BDD of a circuit, a PLA or a CNF",
    "route": "find the minimum channel width or the fewest unrouted nets, or repair a routing",
    "verify": "check an answer against its input, whoever made it",
    "convert": "write a problem, a circuit or a PLA in another format",
    "methods": "list the methods that --method can name, and their options",
    "experiment": "compare methods on shuffled copies of problems",
    "espresso": "stand in for espresso, with its flags, output and exit codes",
    "completion": "print a script that completes commands and flags in your shell",
}
HELP_WIDTH = 98
# Models are many small objects with no cycles, which Python would scan after every 700 new ones.
OBJECTS_A_COLLECTION = 200_000


class _Formatter(argparse.RawDescriptionHelpFormatter):
    """Finds the terminal's width without `shutil`, whose import is a tenth of a short run."""

    def __init__(self, prog: str) -> None:
        columns = os.get_terminal_size(1).columns if os.isatty(1) else 0
        super().__init__(prog, width=min(HELP_WIDTH, columns - 2 if columns > 40 else HELP_WIDTH))


def main(argv: Sequence[str] | None = None) -> int:
    gc.set_threshold(OBJECTS_A_COLLECTION)
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or words[0] not in COMMANDS:
        overview = program_parser(with_flags=False)
        overview.parse_args(words)
        overview.error("the command must come first")
    parser = argparse.ArgumentParser(prog=f"edaflow {words[0]}", **_style(words[0]))
    _add_flags(parser, words[0])
    args = parser.parse_intermixed_args(words[1:])
    if hasattr(args, "more_inputs"):
        args.inputs = [args.input, *vars(args).pop("more_inputs")]
        module = import_module(f"edaflow.cli.{words[0]}")
        is_elsewhere = args.jobs != 1 or args.scheduler is not None
        spreads = getattr(module, "SPREADS_ONE_INPUT", False)
        if len(args.inputs) > 1 or args.out_dir is not None or (is_elsewhere and not spreads):
            from edaflow.cli.batch import run_batch_command

            batch = argparse.Namespace(**vars(args))
            args.run = lambda _: run_batch_command(batch, module.answer_suffix(batch))
    return execute(args)


def execute(args: argparse.Namespace) -> int:
    try:
        code = int(args.run(args))
        if sys.stdout is not None:
            sys.stdout.flush()
        return code
    except EdaflowError as error:
        report_failure(args, str(error))
    except MemoryError:
        report_failure(args, "out of memory")
        return Exit.NO_ANSWER
    except KeyboardInterrupt:
        report_failure(args, "interrupted")
        return Exit.INTERRUPTED
    except OSError as error:  # files have their own errors, so this is standard output
        discard(sys.stdout)
        report_failure(args, f"cannot write to standard output: {error.strerror}")
    return Exit.BAD_INPUT


def program_parser(with_flags: bool) -> argparse.ArgumentParser:
    """Every command. Their flags take an import of each."""
    parser = argparse.ArgumentParser(
        prog="edaflow",
        description="The smallest answer to a chip design problem, with proof.",
        epilog="`edaflow COMMAND --help` shows a command's flags and an example.",
    )
    parser.add_argument("--version", action="version", version=f"edaflow {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, **_style(name))
        if with_flags:
            _add_flags(command, name)
    return parser


def _style(name: str) -> dict[str, Any]:
    summary = COMMANDS[name]
    return {
        "description": f"{summary[0].upper()}{summary[1:]}.",
        "formatter_class": _Formatter,
        "allow_abbrev": False,  # a new flag must never break a script
    }


def _add_flags(parser: argparse.ArgumentParser, name: str) -> None:
    module = import_module(f"edaflow.cli.{name}")
    module.add_arguments(parser)
    parser.epilog = f"example:\n  {module.EXAMPLE}"
    parser.set_defaults(run=module.run)
