"""Each method's time on every copy of every input."""

from collections import defaultdict
from collections.abc import Iterable
from os.path import basename

from edaflow.formats.source import FilePath
from edaflow.plots.figure import ALERT, ANSWER, REFERENCE, drawing


def draw_experiment(runs: Iterable[tuple[str, str, float, bool]], path: FilePath) -> None:
    """A run is its input, its method, its seconds, and whether it ended with a proof."""
    rows: dict[tuple[str, str], list[tuple[float, bool]]] = defaultdict(list)
    for name, method, seconds, is_proved in runs:
        rows[name, method].append((seconds, is_proved))
    with drawing(path, height=min(1.4 + 0.35 * len(rows), 100)) as figure:
        axes = figure.subplots()
        for is_proved, colour, marker, label in (
            (True, ANSWER, "o", "proved"),
            (False, ALERT, "x", "timed out"),
        ):
            points = [
                (seconds, row + 0.5 * ((copy + 0.5) / len(times) - 0.5))
                for row, times in enumerate(rows.values())
                for copy, (seconds, proved) in enumerate(times)
                if proved == is_proved
            ]
            if points:
                xs, ys = zip(*points, strict=True)
                axes.scatter(xs, ys, s=14, c=colour, marker=marker, alpha=0.7, label=label)
        axes.set_yticks(range(len(rows)), [f"{basename(name)}   {method}" for name, method in rows])
        axes.set(xscale="log", xlabel="seconds on each copy", ylim=(len(rows) - 0.5, -0.5))
        axes.grid(axis="x", color=REFERENCE, alpha=0.3)
        figure.legend(loc="outside upper right", ncols=2)
