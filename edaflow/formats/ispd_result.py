"""A routing of a grid, in the ISPD 2008 contest's result format. It is read against its grid."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, pairwise

from edaflow.formats.source import Source
from edaflow.model.errors import OutputError
from edaflow.model.fabric import Fabric, Grid
from edaflow.model.layout import Layout, Net, Route

WRITES = (Layout,)

_POINT = r"\(\s*(-?\d{1,18})\s*,\s*(-?\d{1,18})\s*,\s*(\d{1,9})\s*\)"
_SEGMENT = re.compile(rf"{_POINT}\s*-\s*{_POINT}")
_HEAD = re.compile(r"(\S+)\s+-?\d+(\s+\d+)?")


def write(layout: Layout) -> str:
    """Each routed net's name, number and straight segments. Unrouted nets are left out."""
    fabric, grid = layout.fabric, layout.fabric.grid
    if grid is None:
        raise OutputError("only the routing of a grid can be written in the contest's format")
    lines = []
    for net, route in zip(layout.nets, layout.routes, strict=True):
        if route:
            segments = [
                "({},{},{})-({},{},{})".format(
                    *(n for c in ends for n in grid.point(fabric.place(c)))
                )
                for branch in route
                for ends in _straight(branch[::2])
            ]
            lines += [f"{net.name} {net.number} {len(segments)}", *segments, "!"]
    return "".join(f"{line}\n" for line in lines)


def _straight(cells: tuple[int, ...]) -> Iterator[tuple[int, int]]:
    for _, group in groupby(pairwise(cells), key=lambda step: step[1] - step[0]):
        steps = list(group)
        yield steps[0][0], steps[-1][1]


def read_for(source: Source, layout: Layout) -> Layout:
    """`layout` with the routes that the file gives, right or wrong."""
    assert layout.fabric.grid is not None
    position = {net.name: at for at, net in enumerate(layout.nets)}
    routes: list[Route | None] = [None] * len(layout.nets)
    steps: list[tuple[int, int]] = []
    at = None
    number = 0
    for number, line in enumerate(map(str.strip, source.text.split("\n")), 1):
        if not line or line.startswith("#"):
            continue
        if at is not None and (segment := _SEGMENT.fullmatch(line)):
            if (cells := _cells(layout.fabric.grid, list(map(int, segment.groups())))) is None:
                raise source.error("a segment must be straight and inside the grid", number)
            steps += pairwise(cells)
        elif at is not None and line == "!":
            routes[at] = _route(layout.fabric, layout.nets[at], steps)
            at, steps = None, []
        elif at is None and (head := _HEAD.fullmatch(line)):
            if (at := position.get(head[1])) is None or routes[at] is not None:
                cause = "is not in the design" if at is None else "is here twice"
                raise source.error(f"net {head[1]} {cause}", number)
        else:
            wanted = "a net's name and number" if at is None else "`(x,y,layer)-(x,y,layer)` or `!`"
            raise source.error(f"expected {wanted}, not {line[:60]!r}", number)
    if at is not None:
        raise source.error(f"net {layout.nets[at].name} has no closing `!`", number)
    for at, net in enumerate(layout.nets):
        if not net.sinks:  # within one cell, so it needs no wire
            routes[at] = routes[at] or ((net.source,),)
    return replace(layout, routes=tuple(routes), path=source.path)


def _cells(grid: Grid, numbers: list[int]) -> range | None:
    a, b = grid.cell(*numbers[:3]), grid.cell(*numbers[3:])
    if a is None or b is None:
        return None
    low, high = sorted((a, b))
    plane = grid.rows * grid.columns
    if low // grid.columns == high // grid.columns:
        return range(low, high + 1)
    if low // plane == high // plane and (high - low) % grid.columns == 0:
        return range(low, high + 1, grid.columns)
    return range(low, high + 1, plane) if (high - low) % plane == 0 else None


def _route(fabric: Fabric, net: Net, steps: list[tuple[int, int]]) -> Route:
    """A branch for each step, outward from the source; those that it never meets come last."""
    assert fabric.edges is not None
    around = defaultdict(list)
    for a, b in steps:
        around[a].append(b)
        around[b].append(a)
    left = set(steps)
    ordered, reached = [], [net.source]
    for cell in reached:
        for other in around.pop(cell, ()):
            if (step := (min(cell, other), max(cell, other))) in left:
                left.remove(step)
                ordered.append((cell, other))
                reached.append(other)
    edges = fabric.edges
    branches = ((a, *set(edges[a]) & set(edges[b]), b) for a, b in ordered + sorted(left))
    return ((net.source,), *branches)
