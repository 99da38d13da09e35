"""Global-routing grids: the Labyrinth layout, and that of the ISPD 2007 and 2008 contests.

Cells are junctions, and each edge between two cells, or via between two layers, is a link.
"""

import re
from array import array
from collections.abc import Iterator
from itertools import product

from edaflow.formats.source import Source
from edaflow.model.errors import InputError
from edaflow.model.fabric import UNLIMITED, Fabric, Grid, Kind
from edaflow.model.layout import Layout, Net
from edaflow.model.rows import Rows

MAX_CELLS = 4_000_000
_GRID = re.compile(rb"^[ \t]*grid[ \t]+\d+[ \t]+\d+", re.I | re.M)
_INTEGER = re.compile(r"[-+]?[0-9]{1,18}")

Edge = tuple[int, int]  # two cells, the lower first


def recognises(source: Source) -> bool:
    return _GRID.search(source.data, 0, 4096) is not None


def read(source: Source) -> Layout:
    lines = _Lines(source)
    size = lines.numbers("grid", 2, 3, least=1)
    columns, rows, layers = (*size, 1)[:3]
    if columns * rows * layers > MAX_CELLS:
        raise lines.error(f"the grid has more than the limit of {MAX_CELLS:,} cells")
    vertical = lines.numbers("vertical capacity", layers)
    horizontal = lines.numbers("horizontal capacity", layers)
    grid, widths, pitches = Grid(columns, rows), [1], [1]
    if contest := len(size) == 3:
        widths = lines.numbers("minimum width", layers, least=1)
        spacings = lines.numbers("minimum spacing", layers)
        pitches = [width + spacing for width, spacing in zip(widths, spacings, strict=True)]
        lines.numbers("via spacing", layers)
        left, bottom, wide, high = lines.numbers("", 4, least=None)
        if min(wide, high) < 1:
            raise lines.error("a tile's width and height must be positive")
        grid = Grid(columns, rows, layers, (left, bottom), (wide, high))
    nets = _nets(lines, grid, min(widths) if contest else None)
    changed = dict(_adjustments(lines, grid)) if contest and lines.more() else {}
    if lines.more():
        raise lines.error(f"there is more here than the {len(nets)} nets announced", ahead=True)
    fabric = _fabric(grid, (horizontal, vertical), pitches, changed)
    return Layout(fabric, nets, (None,) * len(nets), path=source.path)


class _Lines:
    """The lines that are neither blank nor comments, from the `grid` line on."""

    def __init__(self, source: Source) -> None:
        self.source = source
        start = _GRID.search(source.data, 0, 4096)
        skipped = source.line_at(start.start()) - 1 if start else 0
        self._lines = (
            (number, words)
            for number, line in enumerate(source.text.split("\n")[skipped:], skipped + 1)
            if (words := line.split()) and not words[0].startswith("#")
        )
        self._next = next(self._lines, None)
        self._number = 1

    def more(self) -> bool:
        return self._next is not None

    def error(self, cause: str, *, ahead: bool = False) -> InputError:
        return self.source.error(cause, self._next[0] if ahead and self._next else self._number)

    def words(self, wanted: str) -> list[str]:
        if self._next is None:
            raise self.error(f"the file ends where {wanted} should follow")
        (self._number, words), self._next = self._next, next(self._lines, None)
        return words

    def numbers(self, title: str, *counts: int, least: int | None = 0) -> list[int]:
        """A line of the words of `title`, then one of `counts` numbers."""
        skip = title.count(" ") + bool(title)
        wanted = f"`{title}` and " * bool(title) + f"{counts[0]} number" + "s" * (counts[0] > 1)
        words = self.words(wanted)
        if " ".join(words[:skip]).lower() != title or len(words) - skip not in counts:
            raise self.error(f"expected {wanted}, not {' '.join(words)[:60]!r}")
        return self.integers(words[skip:], least)

    def integers(self, words: list[str], least: int | None = 0) -> list[int]:
        for word in words:
            if not _INTEGER.fullmatch(word) or (least is not None and int(word) < least):
                floor = "" if least is None else f" of {least} or more"
                raise self.error(f"expected a whole number{floor}, not {word[:20]!r}")
        return list(map(int, words))


def _nets(lines: _Lines, grid: Grid, width: int | None) -> tuple[Net, ...]:
    """`width` is that of the narrowest layer's wires, in the contests' layout."""
    nets: dict[str, Net] = {}
    (count,) = lines.numbers("num net", 1)
    for _ in range(count):
        name, *words = lines.words(f"net {len(nets) + 1} of {count}")
        if len(words) not in (2, 3):
            raise lines.error(f"expected a net's name, number and count of pins, not {name[:20]!r}")
        number, pins, *own_width = lines.integers(words)
        if name in nets or not pins:
            raise lines.error(f"net {name} {'is here twice' if pins else 'has no pins'}")
        if own_width and width and own_width[0] > width:
            raise lines.error(f"net {name} is wider than a layer's wires, which is not supported")
        cells = []
        for _ in range(pins):
            point = lines.numbers("", 3 if width else 2, least=None)
            if (cell := grid.cell(*(*point, 1)[:3])) is None:
                raise lines.error(f"a pin of net {name} is outside the grid")
            cells.append(cell)
        source, *sinks = dict.fromkeys(cells)
        nets[name] = Net(name, source, tuple(sinks), number)
    return tuple(nets.values())


def _adjustments(lines: _Lines, grid: Grid) -> Iterator[tuple[Edge, int]]:
    cells = Grid(grid.columns, grid.rows, grid.layers)  # these lines count in cells
    for _ in range(lines.numbers("", 1)[0]):
        x, y, layer, other_x, other_y, other_layer, capacity = lines.numbers("", 7)
        a, b = cells.cell(x, y, layer), cells.cell(other_x, other_y, other_layer)
        apart = abs(x - other_x) + abs(y - other_y)
        if a is None or b is None or layer != other_layer or apart != 1:
            raise lines.error("a capacity must be for two neighbouring cells of one layer")
        yield (min(a, b), max(a, b)), capacity


def _fabric(
    grid: Grid, usual: tuple[list[int], list[int]], pitches: list[int], changed: dict[Edge, int]
) -> Fabric:
    """Capacities become counts of wires. An edge with room for none is left out."""
    columns, rows, layers = grid[:3]
    cells = columns * rows * layers
    places, link_places, capacities = array("i"), array("i"), array("i", [UNLIMITED]) * cells
    around: list[list[int]] = [[] for _ in range(cells)]
    ends = array("i")
    for cell, (layer, y, x) in enumerate(product(range(layers), range(rows), range(columns))):
        places.extend((x, y, x, y, layer, 0))
        steps = (
            (x + 1 < columns, 1),
            (y + 1 < rows, columns),
            (layer + 1 < layers, rows * columns),
        )
        for axis, (inside, step) in enumerate(steps):
            room = UNLIMITED
            if axis < 2:
                room = changed.get((cell, cell + step), usual[axis][layer]) // pitches[layer]
            if inside and room:
                around[cell].append(len(capacities))
                around[cell + step].append(len(capacities))
                capacities.append(min(room, UNLIMITED))
                link_places.extend((x, y, x + (axis == 0), y + (axis == 1), layer, 0))
                ends.extend((cell, cell + step))
    edges = Rows.of(around)
    edges.starts.extend(range(edges.starts[-1] + 2, edges.starts[-1] + len(ends) + 1, 2))
    edges.literals.extend(ends)
    kinds = bytes([Kind.JUNCTION]) * cells + bytes([Kind.LINK]) * (len(capacities) - cells)
    return Fabric(kinds, capacities, places + link_places, edges, grid=grid)
