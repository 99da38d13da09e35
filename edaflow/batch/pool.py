"""Worker processes of which one can die without harming the others.

In a `ProcessPoolExecutor`, one dead worker fails every job.
"""

import multiprocessing
import signal
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any, TypeVar

from edaflow.model.errors import WorkerError

Value = TypeVar("Value")


class Pool(ThreadPoolExecutor):
    """Each thread has a process, and starts another when that one has died."""

    def __init__(self, workers: int) -> None:
        super().__init__(workers, thread_name_prefix="edaflow-pool")
        self.workers = workers
        self._processes: dict[int, tuple[BaseProcess, Connection]] = {}  # by thread

    def submit(
        self,
        fn: Callable[..., Value],
        /,
        *args: Any,  # noqa: ANN401
        **kwargs: Any,  # noqa: ANN401
    ) -> Future[Value]:
        return super().submit(self._call, (fn, args, kwargs))

    def interrupt(self) -> None:
        """Ask the running commands for their best answers now."""
        for process, _ in list(self._processes.values()):
            process.terminate()

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Whatever still runs is killed."""
        super().shutdown(wait=False, cancel_futures=True)
        for process, _ in list(self._processes.values()):
            process.kill()
        super().shutdown(wait=wait)

    def _call(self, task: object) -> Any:  # noqa: ANN401
        thread = threading.get_ident()
        if thread not in self._processes:
            self._processes[thread] = _start()
        process, pipe = self._processes[thread]
        try:
            pipe.send(task)
            succeeded, value = pipe.recv()
        except (EOFError, OSError):
            del self._processes[thread]
            process.join()
            raise WorkerError(f"its worker died, with exit code {process.exitcode}") from None
        if succeeded:
            return value
        raise value


def _start() -> tuple[BaseProcess, Connection]:
    context = multiprocessing.get_context("spawn")  # forking a process with threads is unsafe
    ours, theirs = context.Pipe()
    process = context.Process(target=_serve, args=(theirs,))
    process.start()
    theirs.close()
    return process, ours


def _serve(pipe: Connection) -> None:
    """Runs until the pipe closes. Signals are for the job at hand, which sets its own handlers."""
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    try:
        while True:
            function, args, kwargs = pipe.recv()
            try:
                pipe.send((True, function(*args, **kwargs)))
            except Exception as error:
                pipe.send((False, error))
    except (EOFError, BrokenPipeError):
        return
