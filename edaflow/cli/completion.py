"""`edaflow completion`."""

from argparse import ArgumentParser, Namespace, _SubParsersAction

from edaflow.cli.main import program_parser
from edaflow.cli.report import Exit, write_out
from edaflow.engine.catalogue import METHODS

EXAMPLE = 'eval "$(edaflow completion bash)"'


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("shell", choices=("bash", "zsh", "tcsh"))


def run(args: Namespace) -> int:
    import shtab

    parser = program_parser(with_flags=True)
    _add_candidates(parser, shtab.FILE)
    write_out(args, shtab.complete(parser, shell=args.shell).encode() + b"\n")
    return Exit.ANSWER


def _add_candidates(parser: ArgumentParser, paths: object) -> None:
    for action in parser._actions:
        if isinstance(action, _SubParsersAction):
            for command in action.choices.values():
                _add_candidates(command, paths)
        elif action.metavar == "NAME" and action.dest in ("method", "input"):
            action.choices = list(METHODS)  # `--method`, and the argument of `methods`
        elif action.metavar in ("FILE", "DIR") or not (action.option_strings or action.choices):
            vars(action)["complete"] = paths
