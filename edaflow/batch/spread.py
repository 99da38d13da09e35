"""Runs tasks on any executor, so that a task that fails or kills its worker costs only itself."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from edaflow.model.errors import EdaflowError, WorkerError

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

Value = TypeVar("Value")
Task = Callable[[], Value]

UNKNOWN_WIDTH = 256  # tasks under way on an executor that does not say how many it runs
LOOK_EVERY = 0.1  # seconds


def spread(
    tasks: Iterable[Task[Value]],
    executor: Executor | None,
    is_abandoned: Callable[[], bool] = lambda: False,
) -> Iterator[tuple[int, Value | EdaflowError]]:
    """Each task's place and outcome, as it ends. With no executor they run here, in turn.

    Tasks are drawn only as there is room for them, since each may hold a whole file.
    """
    if executor is None:
        for place, task in enumerate(tasks):
            yield place, _outcome(task)
        return
    from concurrent.futures import FIRST_COMPLETED, wait

    running: dict[Future[Value], tuple[int, Task[Value]]] = {}
    waiting, width = enumerate(tasks), getattr(executor, "workers", UNKNOWN_WIDTH)
    while not is_abandoned():
        while len(running) < width and (drawn := next(waiting, None)):
            running[_submitted(executor, drawn[1])] = drawn
        if not running:
            return
        for future in wait(running, LOOK_EVERY, FIRST_COMPLETED).done:
            place, task = running.pop(future)
            yield place, _outcome(partial(_result, future, task))


def _submitted(executor: Executor, task: Task[Value]) -> Future[Value]:
    from concurrent.futures import Future

    try:
        return executor.submit(_called, task)
    except Exception as error:  # a broken pool, or a scheduler that went away
        future: Future[Value] = Future()
        future.set_exception(error)
        return future


def _called(task: Task[Value]) -> Value:
    return task()


def _result(future: Future[Value], task: Task[Value]) -> Value:
    """A broken executor fails the guilty task and the innocent alike, so each gets a retrial."""
    from concurrent.futures import BrokenExecutor, CancelledError

    from edaflow.batch.pool import Pool

    try:
        return future.result()
    except CancelledError:
        raise WorkerError("its worker or its scheduler went away") from None
    except BrokenExecutor:
        with Pool(1) as alone:
            return alone.submit(task).result()


def _outcome(task: Task[Value]) -> Value | EdaflowError:
    try:
        return task()
    except EdaflowError as error:
        return error
    except Exception as error:
        failure = WorkerError(f"its worker failed with {type(error).__name__}: {error}")
        failure.__cause__ = error
        return failure
