"""Ctrl-C and SIGTERM end a run with its best answer."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Protocol


class Interruptible(Protocol):
    interrupted: bool


_listeners: list[Interruptible] = []
_pressed: list[int] = []


@contextmanager
def stopping_on_signals(run: Interruptible) -> Iterator[None]:
    """Blocks nest: a batch and the run within it are both stopped, whenever the signal came."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    _listeners.append(run)
    before = {number: signal.signal(number, _stop) for number in (signal.SIGINT, signal.SIGTERM)}
    run.interrupted |= _listeners[0].interrupted
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
        _listeners.pop()
        if not _listeners:
            _pressed.clear()


def _stop(number: int, _frame: object) -> None:
    if number == signal.SIGINT and _pressed:  # the second Ctrl-C does not wait
        raise KeyboardInterrupt
    if number == signal.SIGINT:
        _pressed.append(number)
    for listener in _listeners:
        listener.interrupted = True
