"""What the solving commands share: their flags, and the run with its signals and progress line."""

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

from edaflow.cli.report import STANDARD_OUTPUT
from edaflow.cli.signals import stopping_on_signals
from edaflow.engine.catalogue import AUTO, check_method
from edaflow.formats.destination import check_destination
from edaflow.model.errors import InputError
from edaflow.model.run import DEFAULT_TIME_LIMIT, MOST_DEFAULT_THREADS, OnProgress, Run

if TYPE_CHECKING:
    from argparse import _ArgumentGroup
    from concurrent.futures import Executor

MOST_JOBS = 1024


class Read(str):
    """The type of a flag that names a further input, which a batch sends to its workers."""


class Written(str):
    """The type of a flag that names an output, which a batch names after each input."""


def add_report_flags(parser: ArgumentParser) -> None:
    """Every command has these, and a first argument called `input`."""
    parser.add_argument("--json", action="store_true", help="print only JSON on standard output")
    parser.add_argument("-q", "--quiet", action="store_true", help="no summary or warnings")


def add_output_flag(parser: ArgumentParser) -> None:
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        type=Written,
        help="write the answer here (default: standard output)",
    )


def add_solving_flags(parser: ArgumentParser, methods: Sequence[str] | None = None) -> None:
    """A job that does not use the engine lists its own `methods`, the default first."""
    add_output_flag(parser)
    parser.add_argument(
        "--time-limit",
        type=float,
        default=DEFAULT_TIME_LIMIT,
        metavar="SECONDS",
        help=f"stop with the best answer so far (default: {DEFAULT_TIME_LIMIT:g}; 0 for none)",
    )
    add_memory_flag(parser)
    if methods is None:
        _add_engine_flags(parser)
    else:
        parser.add_argument("--method", choices=methods, default=methods[0], type=str.lower)
    parser.add_argument(
        "--threads",
        type=int,
        metavar="N",
        help=f"default: the available cores, at most {MOST_DEFAULT_THREADS}",
    )
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")
    add_report_flags(parser)
    add_batch_flags(parser)


def _add_engine_flags(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--method", default=AUTO, metavar="NAME", help=f"see `edaflow methods` (default: {AUTO})"
    )
    parser.add_argument(
        "--emit-problem",
        metavar="FILE",
        type=Written,
        help="also write the formulation, as .wcnf, .opb or .lp, for any other solver",
    )


def add_plot_flag(parser: ArgumentParser, subject: str) -> None:
    parser.add_argument(
        "--plot", metavar="FILE", type=Written, help=f"draw {subject}, as .svg or .png"
    )


def add_memory_flag(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--memory-limit",
        type=float,
        metavar="MB",
        help="stop with the best answer so far once the process holds this much",
    )


def add_batch_flags(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("several inputs")
    group.add_argument("more_inputs", nargs="*", default=[], metavar="input", help="further inputs")
    group.add_argument(
        "--out-dir",
        metavar="DIR",
        help="write the answers here, and skip the inputs that are finished there; "
        "in the name of any output, {} stands for the input's",
    )
    add_worker_flags(group)


def add_worker_flags(group: "ArgumentParser | _ArgumentGroup") -> None:
    group.add_argument("--jobs", type=int, default=1, metavar="N", help="processes (default: 1)")
    group.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


@contextmanager
def workers(args: Namespace) -> "Iterator[Executor | None]":
    """What `--jobs` or `--scheduler` asks for, or None to work in this process."""
    _check_jobs(args.jobs)
    if args.scheduler is not None:
        from edaflow.batch.cluster import connected

        with connected(args.scheduler) as cluster:
            yield cluster
    elif args.jobs > 1:
        from edaflow.batch.pool import Pool

        with Pool(args.jobs) as pool:
            yield pool
    else:
        yield None


def _check_jobs(jobs: int) -> None:
    if not 1 <= jobs <= MOST_JOBS:
        raise InputError(f"--jobs must be from 1 to {MOST_JOBS}, not {jobs}")


def check_solving_flags(args: Namespace) -> None:
    """So that a batch refuses a bad flag once, before it makes a folder or starts a worker."""
    _check_jobs(args.jobs)
    _new_run(args, None)


def _new_run(args: Namespace, on_progress: OnProgress | None) -> Run:
    if "emit_problem" in args:
        check_method(args.method)
    return Run(
        method=args.method,
        time_limit=args.time_limit,
        threads=args.threads,
        seed=args.seed,
        on_progress=on_progress,
        memory_limit=args.memory_limit,
    )


def check_outputs(
    inputs: Sequence[str | None], outputs: Sequence[str | None], plot: str | None = None
) -> None:
    """Refuse an output that is an input or another output. None stands for a flag not given."""
    if plot is not None:
        from edaflow.plots.figure import check_plot

        check_plot(plot)
    paths = [path for path in [*outputs, plot] if path is not None and path != STANDARD_OUTPUT]
    for at, path in enumerate(paths):
        check_destination(path, filter(None, inputs))
        if path in paths[:at]:
            raise InputError("two outputs cannot share one file", path)


@contextmanager
def running(args: Namespace, on_progress: OnProgress | None = None) -> Iterator[Run]:
    """Start the clock. Within the block, Ctrl-C and SIGTERM end the run with its best answer."""
    flags = vars(args)
    check_outputs(
        [args.input, *(value for value in flags.values() if isinstance(value, Read))],
        [value for flag, value in flags.items() if isinstance(value, Written) and flag != "plot"],
        flags.get("plot"),
    )
    with ExitStack() as stack:
        is_watched = not (args.quiet or hasattr(args, "err")) and os.isatty(2)
        if on_progress is None and is_watched:
            from edaflow.cli.progress import ProgressLine

            on_progress = stack.enter_context(ProgressLine()).update
        run = _new_run(args, on_progress)
        stack.enter_context(stopping_on_signals(run))
        run.executor = stack.enter_context(workers(args))
        yield run


def plot_history(args: Namespace, run: Run, quantity: str) -> None:
    """The picture of a job that has none of its own."""
    if args.plot is not None:
        from edaflow.plots.history import draw_history

        draw_history(run.history, os.path.basename(args.input), quantity, args.plot)
