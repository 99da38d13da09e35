"""What nets are routed on: a directed graph whose nodes each carry a limited number of nets."""

from __future__ import annotations

from array import array
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

from edaflow.model.rows import Rows

MAX_NODES = 50_000_000
MAX_EDGES = 500_000_000
MAX_COORDINATE = 1_000_000
MAX_WIDTH = 10_000  # tracks in a channel
UNLIMITED = 2**30  # the capacity of a node that any number of nets may share


class Kind(IntEnum):
    """VPR's node types, then those of grids and plain graphs.

    A `LINK` stands for an edge that has a capacity or a length, between two `JUNCTION` nodes.
    """

    SOURCE = 0
    OPIN = 1
    CHANX = 2
    CHANY = 3
    IPIN = 4
    SINK = 5
    CHANZ = 6
    MUX = 7
    JUNCTION = 8
    LINK = 9


CHANNELS = (Kind.CHANX, Kind.CHANY)
TERMINALS = (Kind.SOURCE, Kind.SINK)


class Place(NamedTuple):
    """A node's bounding box and layer. `ptc` is its pin, track or class number."""

    x: int
    y: int
    x_high: int
    y_high: int
    layer: int
    ptc: int

    def corners(self, *, layered: bool = False) -> str:
        """As VPR prints them: `(1,2)`, or `(1,2) to (4,2)`."""
        layer = f",{self.layer}" if layered else ""
        low = f"({self.x},{self.y}{layer})"
        if (self.x, self.y) == (self.x_high, self.y_high):
            return low
        return f"{low} to ({self.x_high},{self.y_high}{layer})"


PLACE_FIELDS = len(Place._fields)


class Grid(NamedTuple):
    """A global-routing grid. Its cells are the first nodes: by layer, then row, then column."""

    columns: int
    rows: int
    layers: int = 1
    origin: tuple[int, int] = (0, 0)
    tile: tuple[int, int] = (1, 1)

    def cell(self, x: int, y: int, layer: int) -> int | None:
        """The node that holds a point given in the file's units, with layers from 1."""
        column, row = (x - self.origin[0]) // self.tile[0], (y - self.origin[1]) // self.tile[1]
        if 0 <= column < self.columns and 0 <= row < self.rows and 1 <= layer <= self.layers:
            return ((layer - 1) * self.rows + row) * self.columns + column
        return None

    def point(self, place: Place) -> tuple[int, int, int]:
        """The centre of a cell, in the file's units."""
        (left, bottom), (wide, high) = self.origin, self.tile
        x, y = left + place.x * wide + wide // 2, bottom + place.y * high + high // 2
        return x, y, place.layer + 1


class BlockType(NamedTuple):
    name: str
    pins: Mapping[int, str]  # by ptc


@dataclass(frozen=True, repr=False)
class Fabric:
    """Node `n` is of `kinds[n]`, carries at most `capacities[n]` nets and drives `edges[n]`.

    A route file read alone tells only of the nodes that it uses, and has no `edges`.
    """

    kinds: bytes
    capacities: array[int]
    places: array[int]  # each node's `Place`, end to end
    edges: Rows | None = None
    switches: array[int] = field(default_factory=lambda: array("i"))  # beside `edges.literals`
    width: int | None = None  # tracks in the widest channel, where the file says
    blocks: Mapping[tuple[int, int, int], BlockType] = field(default_factory=dict)  # x, y, layer
    grid: Grid | None = None
    floating_terminals: bool = False  # VTR 9 puts a SINK anywhere in its block, even off its pins
    labels: Sequence[Hashable] = ()  # the user's own nodes, for a networkx graph

    def __len__(self) -> int:
        return len(self.kinds)

    def __repr__(self) -> str:
        edges = f", {len(self.edges.literals)} edges" if self.edges else ""
        return f"<Fabric: {len(self)} nodes{edges}>"

    def place(self, node: int) -> Place:
        first = PLACE_FIELDS * node
        return tuple.__new__(Place, self.places[first : first + PLACE_FIELDS])  # `_make` is slower

    @cached_property
    def all_places(self) -> list[tuple[int, ...]]:
        """Each `Place` as a plain tuple. It is quick, but too large for a whole graph."""
        return list(zip(*[iter(self.places)] * PLACE_FIELDS, strict=True))

    def switches_between(self, node: int, successor: int) -> list[int]:
        """The switch of each edge from `node` to `successor`."""
        if self.edges is None:
            return []
        span = range(self.edges.starts[node], self.edges.starts[node + 1])
        return [self.switches[at] for at in span if self.edges.literals[at] == successor]

    def label(self, node: int) -> Hashable:
        """The user's own name for a node: a graph's node or edge, or else words."""
        return self.labels[node] if self.labels else self.describe(node)

    def describe(self, node: int) -> str:
        kind, place = Kind(self.kinds[node]), self.place(node)
        if self.labels:
            return f"{'edge' if kind == Kind.LINK else 'node'} {self.labels[node]!r}"
        if self.grid is not None:
            layer = f" on layer {place.layer + 1}" if self.grid.layers > 1 else ""
            return f"{'edge' if kind == Kind.LINK else 'cell'} {place.corners()}{layer}"
        number = "track" if kind in CHANNELS else "class" if kind in TERMINALS else "pin"
        words = f"{kind.name} {place.corners(layered=place.layer > 0)} {number} {place.ptc}"
        block = self.blocks.get((place.x, place.y, place.layer))
        if block and kind in (Kind.IPIN, Kind.OPIN) and place.ptc in block.pins:
            words += f" {block.pins[place.ptc]}"
        return words if self.edges is None else f"{words} (node {node})"
