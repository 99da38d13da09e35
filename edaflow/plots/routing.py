"""The fabric shaded by congestion, with the unrouted nets and the blocking place marked."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import partial
from math import dist
from typing import Any

from edaflow.formats.source import FilePath
from edaflow.model.errors import InputError
from edaflow.model.fabric import CHANNELS, UNLIMITED, Kind
from edaflow.model.layout import Layout
from edaflow.model.result import Result
from edaflow.plots.figure import ALERT, drawing

MOST_NETS_DRAWN = 60
MOST_NETS_NAMED = 8
MOST_PINS_DRAWN = 100
MARGIN = 0.6  # tiles around the fabric, which leaves room for a circle on its edge
_BLOCK, _MARK = "#e6e8ea", "#1a1a1a"

# A stretch of channel or a grid's edge: its tile, and whether it runs across.
Stretch = tuple[int, int, bool]
Tile = tuple[int, ...]


def plot_routing(layout: Layout, result: Result[Layout], path: FilePath) -> None:
    """`layout` is the input, and `result` what routing it gave."""
    answer = result.solution
    if answer is None or layout.fabric.labels:
        raise InputError("only the routing of an FPGA or a grid has places to draw")
    shares = _shares(answer, result.width)
    tiles = {
        layout.fabric.place(node)[:2] for net in layout.nets for node in (net.source, *net.sinks)
    }
    points = [*tiles, *(stretch[:2] for stretch in shares), (0, 0)]
    columns, rows = (max(axis) + 1 for axis in zip(*points, strict=True))
    with drawing(path, 7.6, 7) as figure:
        from matplotlib.collections import LineCollection

        axes = figure.subplots()
        tile = 400 / (max(columns, rows) + 1)  # in points
        is_grid = layout.fabric.grid is not None
        if tiles and not is_grid:
            x, y = zip(*tiles, strict=True)
            axes.scatter(x, y, s=(0.56 * tile) ** 2, marker="s", color=_BLOCK, linewidths=0)
        stretches = sorted(shares, key=shares.__getitem__)
        lines = LineCollection(
            [_ends(stretch, is_grid) for stretch in stretches],
            array=[100 * shares[stretch] for stretch in stretches],
            cmap="Blues",
            clim=(-12, 100),
            linewidths=0.24 * tile,
            rasterized=len(stretches) > 10_000,
        )
        axes.add_collection(lines)
        bar = figure.colorbar(lines, ax=axes, shrink=0.6, label="capacity in use (%)")
        bar.ax.set_ylim(0, 100)
        _mark_trouble(axes, layout, result, tile)
        rim = 0 if is_grid else 0.5  # the last channels lie half a tile past the last blocks
        axes.set(
            xlim=(-MARGIN, columns - 1 + rim + MARGIN), ylim=(-MARGIN, rows - 1 + rim + MARGIN)
        )
        axes.set_aspect("equal")
        axes.locator_params(integer=True)
        axes.set_title(_title(layout, result), loc="left")
        if axes.get_legend_handles_labels()[0]:
            figure.legend(loc="outside lower left", ncols=2, markerscale=min(1, 14 / tile))


def _shares(answer: Layout, width: int | None) -> dict[Stretch, float]:
    fabric = answer.fabric
    room: Counter[Stretch] = Counter()
    used: Counter[Stretch] = Counter()
    for node, kind in enumerate(fabric.kinds):
        if kind not in CHANNELS and (kind != Kind.LINK or fabric.capacities[node] == UNLIMITED):
            continue
        x, y, x_high, y_high, _, _ = fabric.place(node)
        across = x < x_high if kind == Kind.LINK else kind == Kind.CHANX
        for step in range(1 if kind == Kind.LINK else x_high - x + y_high - y + 1):
            stretch = (x + step, y, True) if across else (x, y + step, False)
            room[stretch] += fabric.capacities[node]
            used[stretch] += answer.loads.get(node, 0)
    fixed = width if fabric.edges is None else None
    return {stretch: used[stretch] / (fixed or room[stretch] or 1) for stretch in room}


def _ends(stretch: Stretch, is_grid: bool) -> list[tuple[float, float]]:
    x, y, across = stretch
    if is_grid:
        return [(x, y), (x + across, y + (not across))]
    if across:
        return [(x - 0.36, y + 0.5), (x + 0.36, y + 0.5)]
    return [(x + 0.5, y - 0.36), (x + 0.5, y + 0.36)]


def _mark_trouble(axes: Any, layout: Layout, result: Result[Layout], tile: float) -> None:  # noqa: ANN401
    unrouted = set(result.unrouted)
    nets = [net for net in layout.nets if net.name in unrouted][:MOST_NETS_DRAWN]
    names = defaultdict(list)
    for at, net in enumerate(nets):
        tiles: list[Tile] = [layout.fabric.place(node)[:2] for node in (net.source, *net.sinks)]
        for ends in _spanning_tree(tiles[:MOST_PINS_DRAWN]):
            axes.plot(*zip(*ends, strict=True), ".-", color=ALERT, linewidth=1.1, alpha=0.8)
        label = None if at else "unrouted net, with its source"
        axes.plot(*tiles[0], "o-", color=ALERT, markersize=7, linewidth=1.1, label=label)
        names[tiles[0]].append(net.name[:24])
    for place, words in names.items() if len(nets) <= MOST_NETS_NAMED else ():
        box = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 1}
        axes.annotate(
            ", ".join(words), place, (6, 6), textcoords="offset points", color=ALERT, bbox=box
        )
    if places := result.details.get("blocked_at"):
        x, y = zip(*places, strict=True)
        style = {"facecolors": "none", "edgecolors": _MARK, "linewidths": 1.8, "zorder": 3}
        axes.scatter(
            x,
            y,
            s=max(0.9 * tile, 9) ** 2,
            label="where it is blocked",
            clip_on=False,
            gid="blocked",
            **style,
        )


def _spanning_tree(tiles: list[Tile]) -> Iterator[tuple[Tile, Tile]]:
    nearest = dict.fromkeys(tiles[1:], tiles[0])
    while nearest:
        tile = min(nearest, key=lambda tile: dist(tile, nearest[tile]))
        yield nearest.pop(tile), tile
        for other, known in nearest.items():
            nearest[other] = min(known, tile, key=partial(dist, other))


def _title(layout: Layout, result: Result[Layout]) -> str:
    width = f" at width {result.width}" if result.width else ""
    if not result.unrouted:
        return f"All {len(layout.nets)} nets routed{width}"
    proof = f"at least {result.bound} must be" if result.bound else "undecided"
    return f"{len(result.unrouted)} of {len(layout.nets)} nets unrouted{width}: {proof}"
