"""What the commands on orders share: reading a design or an order, and the answer's format."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from edaflow.cli.circuit import add_mux_flag
from edaflow.cli.report import conclude, warn
from edaflow.formats import bdd, bench, order
from edaflow.formats.catalogue import format_of, read_source
from edaflow.formats.source import STANDARD_INPUT, Source
from edaflow.formats.title import without_title
from edaflow.model.errors import InputError
from edaflow.model.order import Order
from edaflow.model.run import Run


def add_design_arguments(parser: ArgumentParser, kinds: str) -> None:
    parser.add_argument("input", help=f"{kinds}; - for standard input")
    add_mux_flag(parser)


def chosen_format(args: Namespace, formats: Sequence[str], answer: str) -> str:
    """By `--to`, or the suffix of `-o`, or else the first of `formats`."""
    name = args.to or format_of(args.output or "") or formats[0]
    if name not in formats:
        cause = f"{answer} cannot be written as {name}; use another suffix, or --to"
        raise InputError(cause, args.output)
    return name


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
    untitled = without_title(source) or source
    if bdd.recognises(untitled):
        return bdd.read(untitled).order
    return order.read(untitled if order.recognises(untitled) else source)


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
