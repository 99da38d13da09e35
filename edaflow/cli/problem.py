"""The flags that define a problem, which `solve`, `verify` and `convert` share."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from typing import Any

from edaflow.cli.report import warn
from edaflow.formats.catalogue import read_source
from edaflow.formats.source import Source
from edaflow.model.errors import InputError
from edaflow.model.objective import OBJECTIVES, with_objective
from edaflow.model.problem import Problem


def add_problem_flags(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--objective",
        choices=OBJECTIVES,
        help="for a CNF: the fewest or most true variables, or the fewest false clauses",
    )
    parser.add_argument(
        "--input-format", metavar="NAME", help="the input's format, if its content leaves a doubt"
    )


def read_input(args: Namespace, holds: Sequence[str] = ()) -> Any:  # noqa: ANN401
    """What `args.input` holds, with its warnings printed and the objective applied."""
    source = Source.load(args.input)
    thing = read_source(source, args.input_format, holds)
    warn(args, getattr(thing, "warnings", ()))
    if args.objective is None:
        return thing
    if not isinstance(thing, Problem):
        raise source.error("--objective applies to a CNF, and this is none")
    try:
        return with_objective(thing, args.objective)
    except InputError as error:
        raise source.error(error.cause) from None
