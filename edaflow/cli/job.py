"""What the solving commands share: their flags, and the run with its signals and progress line."""

import signal
import sys
import threading
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from edaflow.cli.report import STANDARD_OUTPUT
from edaflow.engine.catalogue import AUTO, METHODS, check_method
from edaflow.formats.destination import check_destination
from edaflow.model.errors import InputError
from edaflow.model.run import DEFAULT_TIME_LIMIT, MOST_DEFAULT_THREADS, OnProgress, Run


def add_report_flags(parser: ArgumentParser) -> None:
    """Every command has these, and a first argument called `input`."""
    parser.add_argument("--json", action="store_true", help="print only JSON on standard output")
    parser.add_argument("-q", "--quiet", action="store_true", help="no summary or warnings")


def add_output_flag(parser: ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="write the answer here (default: standard output)"
    )


def add_solving_flags(parser: ArgumentParser) -> None:
    add_output_flag(parser)
    parser.add_argument(
        "--time-limit",
        type=float,
        default=DEFAULT_TIME_LIMIT,
        metavar="SECONDS",
        help=f"stop with the best answer so far (default: {DEFAULT_TIME_LIMIT:g}; 0 for none)",
    )
    parser.add_argument(
        "--method", default=AUTO, metavar="NAME", help=f"{', '.join(METHODS)} (default: {AUTO})"
    )
    parser.add_argument(
        "--threads",
        type=int,
        metavar="N",
        help=f"default: the available cores, at most {MOST_DEFAULT_THREADS}",
    )
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")
    parser.add_argument(
        "--emit-problem",
        metavar="FILE",
        help="also write the formulation, as .wcnf, .opb or .lp, for any other solver",
    )
    add_report_flags(parser)


def check_outputs(inputs: list[str | None], outputs: list[str | None]) -> None:
    """Refuse an output that is an input or another output. None stands for a flag not given."""
    paths = [path for path in outputs if path is not None and path != STANDARD_OUTPUT]
    for at, path in enumerate(paths):
        check_destination(path, filter(None, inputs))
        if path in paths[:at]:
            raise InputError("two outputs cannot share one file", path)


@contextmanager
def running(args: Namespace, on_progress: OnProgress | None = None) -> Iterator[Run]:
    """Start the clock. Within the block, Ctrl-C and SIGTERM end the run with its best answer."""
    check_method(args.method)
    check_outputs([args.input], [args.output, args.emit_problem])
    with ExitStack() as stack:
        if on_progress is None and not args.quiet and sys.stderr.isatty():
            from edaflow.cli.progress import ProgressLine

            on_progress = stack.enter_context(ProgressLine()).update
        run = Run(
            method=args.method,
            time_limit=args.time_limit,
            threads=args.threads,
            seed=args.seed,
            on_progress=on_progress,
        )
        if threading.current_thread() is threading.main_thread():
            stack.enter_context(_stopping_on_signals(run))
        yield run


@contextmanager
def _stopping_on_signals(run: Run) -> Iterator[None]:
    def stop(number: int, _frame: object) -> None:
        if run.interrupted and number == signal.SIGINT:  # the second Ctrl-C does not wait
            raise KeyboardInterrupt
        run.interrupted = True

    before = {number: signal.signal(number, stop) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
