"""The best cost and the proved bound over time."""

from collections.abc import Sequence

from edaflow.formats.source import FilePath
from edaflow.model.run import Progress
from edaflow.plots.figure import ALERT, ANSWER, drawing

WIDE = 30  # a run this many times as long as its first report gets a logarithmic clock


def draw_history(history: Sequence[Progress], title: str, quantity: str, path: FilePath) -> None:
    """`history` ends with the result."""
    with drawing(path) as figure:
        axes = figure.subplots()
        costs = [(p.seconds, float(p.cost)) for p in history if p.cost is not None]
        bounds = [(p.seconds, float(p.bound)) for p in history if p.bound is not None]
        for points, colour, label in ((costs, ANSWER, "best found"), (bounds, ALERT, "bound")):
            if points:
                xs, ys = zip(*points, strict=True)
                label = f"{label}: {ys[-1]:.0f}"
                axes.step(xs, ys, ".-", where="post", color=colour, label=label)
        if costs or bounds:
            axes.legend()
            if history[-1].seconds > WIDE * history[0].seconds:
                axes.set_xscale("log")
        axes.yaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
        axes.set(title=title, xlabel="seconds", ylabel=quantity)
