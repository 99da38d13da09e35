"""Ends a step that never looks at the clock, such as reading a file or waiting on a pipe."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Protocol

from edaflow.model.run import Stopped

RING_SECONDS = 0.05
GRACE_RINGS = 3  # so that a small input is read, and its faults are told, under any time limit


class Expiring(Protocol):
    @property
    def expired(self) -> bool: ...


@contextmanager
def abandoned_when_late(run: Expiring) -> Iterator[None]:
    """Raises `Stopped` at any point of the block, soon after `run` has expired.

    The block must build nothing that outlives it half made. Only the main thread hears signals,
    so on another the block runs to its end.
    """
    if threading.current_thread() is not threading.main_thread() or not _is_timer_free():
        yield
        return
    rings = 0

    def silence() -> None:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)

    def ring(_number: int, frame: FrameType | None) -> None:
        nonlocal rings
        if not _is_importing(frame) and (rings := rings + 1) > GRACE_RINGS and run.expired:
            silence()  # here too, since `Stopped` may cut the `finally` below short
            raise Stopped

    before = signal.signal(signal.SIGALRM, ring)
    signal.setitimer(signal.ITIMER_REAL, RING_SECONDS, RING_SECONDS)
    try:
        yield
    finally:
        silence()


def _is_timer_free() -> bool:
    return hasattr(signal, "setitimer") and not signal.getitimer(signal.ITIMER_REAL)[0]


def _is_importing(frame: FrameType | None) -> bool:
    """A compiled module that is stopped while it loads may never load again."""
    while frame is not None and not frame.f_code.co_filename.startswith("<frozen importlib"):
        frame = frame.f_back
    return frame is not None
