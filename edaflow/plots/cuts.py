"""The cut at each gap of an order, over that of the original order."""

from collections.abc import Sequence

from edaflow.formats.source import FilePath
from edaflow.model.order import Order
from edaflow.plots.figure import ANSWER, REFERENCE, drawing

MOST_POINTS = 2000


def plot_cuts(order: Order, path: FilePath, title: str, method: str) -> None:
    with drawing(path) as figure:
        axes = figure.subplots()
        for cuts, name, colour in (
            (order.original_cuts, "original", REFERENCE),
            (order.cuts, method, ANSWER),
        ):
            label = f"{name}: average {sum(cuts) / max(1, len(cuts)):,.1f}"
            axes.stairs(*_peaks(cuts), fill=True, alpha=0.75, color=colour, label=label)
        axes.set(title=title, xlabel="place in the order", ylabel="edges cut")
        axes.margins(x=0, y=0.2)
        axes.legend(loc="upper right", ncols=2)


def _peaks(cuts: Sequence[int]) -> tuple[list[int], list[int]]:
    """The highest cut of each stretch, and the stretches' borders."""
    stride = len(cuts) // MOST_POINTS + 1
    starts = range(0, len(cuts), stride)
    return [max(cuts[at : at + stride]) for at in starts] or [0], [*(starts or [0]), len(cuts) or 1]
