"""The line on a terminal that shows the best cost, the bound and the time during a long run."""

import threading
import time
from typing import Self

from edaflow.model.run import Progress

QUIET_SECONDS = 0.5  # a shorter run shows nothing, and never pays for importing rich
REDRAW_SECONDS = 0.1


class ProgressLine:
    def __init__(self) -> None:
        self._latest = Progress(None, None, 0.0)
        self._started = time.monotonic()
        self._done = threading.Event()
        self._painter = threading.Thread(target=self._paint, daemon=True)

    def __enter__(self) -> Self:
        self._painter.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        self._painter.join()

    def update(self, progress: Progress) -> None:
        self._latest = progress

    def _text(self) -> str:
        cost, bound = ("-" if figure is None else figure for figure in self._latest[:2])
        seconds = time.monotonic() - self._started
        return f"best {cost}   bound {bound}   {seconds:.1f} s   (Ctrl-C keeps the best so far)"

    def _paint(self) -> None:
        if self._done.wait(QUIET_SECONDS):
            return
        from rich.console import Console
        from rich.live import Live

        console = Console(stderr=True, highlight=False)
        with Live(
            console=console, auto_refresh=False, transient=True, redirect_stdout=False
        ) as live:
            while not self._done.wait(REDRAW_SECONDS):
                live.update(self._text(), refresh=True)
