"""Pictures of test patterns: coverage as they are applied, and how many inputs they specify."""

from collections import Counter
from collections.abc import Iterable, Sequence

from edaflow.formats.source import FilePath
from edaflow.plots.figure import ANSWER, REFERENCE, drawing


def draw_coverage(
    curve: Sequence[int], faults: int, redundant: int, title: str, path: FilePath
) -> None:
    """`curve` has the number of faults that are detected after each pattern."""
    percent = 100 / max(faults, 1)
    with drawing(path) as figure:
        axes = figure.subplots()
        label = f"detected: {curve[-1] if curve else 0} of {faults}"
        shares = [count * percent for count in (0, *curve)]
        axes.step(range(len(shares)), shares, where="post", color=ANSWER, label=label)
        if redundant:
            label = f"not redundant: {faults - redundant}"
            axes.axhline((faults - redundant) * percent, color=REFERENCE, ls="--", label=label)
        axes.legend(loc="lower right")
        axes.xaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
        axes.set(title=title, xlabel="patterns", ylabel="fault coverage, %", ylim=(0, 102))


def draw_specified(costs: Iterable[int], inputs: int, title: str, path: FilePath) -> None:
    counts = Counter(costs)
    with drawing(path) as figure:
        axes = figure.subplots()
        axes.bar(list(counts), list(counts.values()), color=ANSWER)
        for axis in (axes.xaxis, axes.yaxis):
            axis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
        axes.set(title=title, xlabel=f"specified inputs, of {inputs}", ylabel="faults")
