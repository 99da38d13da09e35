"""What the commands on orders share: reading a design of any kind, and reading an order."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from edaflow.cli.circuit import add_mux_flag
from edaflow.cli.report import conclude, warn
from edaflow.formats import bdd, bench, order
from edaflow.formats.catalogue import read_source
from edaflow.formats.source import STANDARD_INPUT, Source
from edaflow.model.errors import InputError
from edaflow.model.order import Order
from edaflow.model.run import Run


def add_design_arguments(parser: ArgumentParser, kinds: str) -> None:
    parser.add_argument("input", help=f"{kinds}; - for standard input")
    add_mux_flag(parser)


def read_design(args: Namespace, holds: Sequence[str]) -> object:
    source = Source.load(args.input)
    if args.mux and bench.recognises(source):
        thing = bench.read(source, args.mux)
    else:
        thing = read_source(source, holds=holds)
    warn(args, getattr(thing, "warnings", ()))
    return thing


def read_order(args: Namespace) -> Order | None:
    """The file of `--order`: a list of names, or a saved BDD."""
    if args.order is None:
        return None
    if args.order == args.input == STANDARD_INPUT:
        raise InputError("only one of the files can be standard input")
    source = Source.load(args.order)
    return bdd.read(source).order if bdd.recognises(source) else order.read(source)


def conclude_unread(args: Namespace, job: Run) -> int:
    reason = "stopped while reading the input"
    return conclude(args, job, job.result(None, None, None, order=None, reason=reason), reason)


@contextmanager
def blaming(path: str) -> Iterator[None]:
    """Name the file in a refusal from the library, which does not know it."""
    try:
        yield
    except InputError as error:
        raise InputError(error.cause, error.path or path, error.line) from None
