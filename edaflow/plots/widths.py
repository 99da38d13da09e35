"""The nodes on each level of a BDD."""

from edaflow.formats.source import FilePath
from edaflow.model.bdd import Bdd
from edaflow.plots.figure import ANSWER, drawing

MOST_NAMED_LEVELS = 50


def plot_widths(bdd: Bdd, path: FilePath, title: str) -> None:
    widths = bdd.widths or [0]
    with drawing(path) as figure:
        axes = figure.subplots()
        axes.stairs(widths, [at - 0.5 for at in range(len(widths) + 1)], fill=True, color=ANSWER)
        axes.set(title=f"{title}: {len(bdd):,} nodes", xlabel="level, from the top", ylabel="nodes")
        axes.margins(x=0)
        if len(widths) <= MOST_NAMED_LEVELS:
            names = [bdd.labels[variable][:24] for variable in bdd.table.order]
            axes.set_xticks(range(len(names)), names, rotation=90, fontsize="small")
