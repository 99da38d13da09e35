"""Finds the command, runs it, and turns any failure into one message and an exit code.

A command is the module of this package that has its name, with `add_arguments(parser)`,
`run(args) -> int` and an `EXAMPLE`. Only the one that runs is imported.
"""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from edaflow import __version__
from edaflow.cli.report import Exit, report_failure
from edaflow.model.errors import EdaflowError

COMMANDS = {
    "minimize": "find the fewest product terms for a PLA",
    "solve": "solve a covering, SAT, MaxSAT or pseudo-Boolean problem",
    "pattern": "find the test with the fewest specified inputs for each stuck-at fault",
    "atpg": "make a small, complete stuck-at test set",
    "grade": "measure the fault coverage of a pattern file",
    "verify": "check an answer against its input, whoever made it",
    "convert": "write a problem, a circuit or a PLA in another format",
}


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    args = _parser(words[0] if words else None).parse_args(words)
    try:
        code = int(args.run(args))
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
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        report_failure(args, f"cannot write to standard output: {error.strerror}")
    return Exit.BAD_INPUT


def _parser(chosen: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="edaflow", description="The smallest answer to a chip design problem, with proof."
    )
    parser.add_argument("--version", action="version", version=f"edaflow {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in [chosen] if chosen in COMMANDS else COMMANDS:
        summary = COMMANDS[name]
        command = commands.add_parser(
            name,
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}.",
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,  # a new flag must never break a script
        )
        if name == chosen:
            module = import_module(f"edaflow.cli.{name}")
            module.add_arguments(command)
            command.epilog = f"example:\n  {module.EXAMPLE}"
            command.set_defaults(run=module.run)
    return parser
