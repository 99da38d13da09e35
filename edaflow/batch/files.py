"""`run_batch`: one job on many files."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

from edaflow.batch.spread import spread
from edaflow.formats.catalogue import read_source
from edaflow.formats.source import FilePath, Source
from edaflow.model.errors import EdaflowError, InputError

if TYPE_CHECKING:
    from concurrent.futures import Executor

Value = TypeVar("Value")


def run_batch(
    job: Callable[..., Value],
    paths: Iterable[FilePath],
    *,
    executor: Executor | None = None,
    **options: Any,  # noqa: ANN401
) -> list[Value | EdaflowError]:
    """`job(read(path), **options)` for each path, in order, or the error that it ended with.

    The files are read here and sent to the workers, which need no shared disk. With no
    `executor`, the jobs run in this process.
    """
    if isinstance(paths, str | os.PathLike):
        raise InputError("run_batch takes several paths; put a single one in a list")
    names = [os.fspath(path) for path in paths]
    outcomes = dict(spread((_task(job, name, options) for name in names), executor))
    return [_located(outcomes[place], name) for place, name in enumerate(names)]


def _task(job: Callable[..., Value], path: str, options: dict[str, Any]) -> Callable[[], Value]:
    try:
        return partial(_run, job, Source.load(path), options)
    except InputError as error:
        return partial(_fail, error)


def _run(job: Callable[..., Value], source: Source, options: dict[str, Any]) -> Value:
    return job(read_source(source), **options)


def _fail(error: InputError) -> Any:  # noqa: ANN401
    raise error


def _located(outcome: Value | EdaflowError, path: str) -> Value | EdaflowError:
    if isinstance(outcome, EdaflowError) and outcome.path is None:
        outcome.path = path
    return outcome
