"""VPR's `.route` files, from version 4.30 to VTR 9.

The reader takes the routes as they are written. Whether they hold together is for the checker.
"""

import re
from array import array
from collections.abc import Callable, Iterator
from functools import cache, partial

from edaflow.formats.source import Source
from edaflow.model.errors import OutputError
from edaflow.model.fabric import (
    CHANNELS,
    MAX_COORDINATE,
    MAX_NODES,
    TERMINALS,
    UNLIMITED,
    Fabric,
    Kind,
)
from edaflow.model.layout import Dialect, Layout, Net, Route

WRITES = (Layout,)

_SIZE = re.compile(rb"^[ \t]*Array\s+size:\s*\d+\s*x\s*\d+", re.I | re.M)
_NET = re.compile(r"\s*Net\s+(\d{1,9})\s+\((.*)\)(\s*:\s*global\s+net.*)?\s*", re.I)
_POINT = r"\(\s*(\d{1,9})\s*,\s*(\d{1,9})\s*(?:,\s*(\d{1,9})\s*)?\)"
_NODE = re.compile(
    rf"\s*(?:Node:\s*(\d{{1,9}})\s+)?([a-z]+)\s*{_POINT}(?:\s*to\s*{_POINT})?"
    r"\s*(Track|Pin|Class|Pad|Index):\s*(\d{1,9})(?:\s+(?!Switch:|Net_pin)(\S+))?"
    r"(?:\s+Switch:\s*(-?\d{1,9}))?(?:\s+Net_pin_index:\s*(-?\d{1,9}))?\s*",
    re.I,
)
_NO_ROUTE = re.compile(r"\s*(Block\s|Used\s+in\s+local\s+cluster)", re.I)
_KINDS = {kind.name: kind.value for kind in Kind if kind < Kind.JUNCTION}
_PADDED_NAMES = {kind: f"{name:>6}" for name, kind in _KINDS.items()}
_WIRE_LABELS: dict[int, str] = dict.fromkeys((*CHANNELS, Kind.CHANZ), "Track") | {Kind.MUX: "Index"}
_SINK = int(Kind.SINK)

_Entry = tuple[int, str | None, str | None]  # a line's node, `Switch` and `Net_pin_index`


def recognises(source: Source) -> bool:
    return _SIZE.search(source.data, 0, 4096) is not None


def read(source: Source) -> Layout:
    if not recognises(source):
        raise source.error("a route file starts with `Array size: 8 x 8 logic blocks.`", 1)
    return _Reader(source).layout()


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.text = source.text.split("\n")
        self.entries: dict[str, _Entry] = {}  # by line, since many come again
        self.identities: dict[tuple[int, ...], int] = {}  # each node, however it is spelled
        self.kinds = bytearray()
        self.places, self.ids, self.lines = array("i"), array("i"), array("i")
        self.pads: set[tuple[int, int]] = set()
        self.pin_names: dict[int, str] = {}
        self.switches: dict[tuple[int, int], int] = {}
        self.layered = False
        self.nets: dict[str, Net] = {}
        self.routes: list[Route | None] = []
        self.pin_indices: list[tuple[int, ...]] = []

    def layout(self) -> Layout:
        heads = [
            (at, head)
            for at, line in enumerate(self.text)
            if "et" in line[:40].lower() and (head := _NET.fullmatch(line))
        ]
        starts = [at for at, _ in heads] + [len(self.text)]
        for at, line in enumerate(self.text[: starts[0]]):
            if _NODE.fullmatch(line):
                raise self.source.error("this node comes before any `Net 0 (name)` line", at + 1)
        pieces = tuple(
            (self._net(head, at, end), "\n".join(self.text[at:end]).rstrip("\n") + "\n\n\n")
            for (at, head), end in zip(heads, starts[1:], strict=True)
        )
        routes = tuple(self.routes)
        dialect = Dialect(
            header="\n".join(self.text[: starts[0]]).rstrip("\n") + "\n\n",
            pieces=pieces,
            routes=routes,
            numbered=bool(self.ids) and min(self.ids) >= 0,
            layered=self.layered,
            ids=self.ids,
            pads=frozenset(self.pads),
            pin_names=self.pin_names,
            pin_indices=tuple(self.pin_indices),
            switches=self.switches,
            lines=self.lines,
        )
        capacities = array("i", [UNLIMITED if kind in TERMINALS else 1 for kind in self.kinds])
        fabric = Fabric(bytes(self.kinds), capacities, self.places, floating_terminals=self.layered)
        return Layout(fabric, tuple(self.nets.values()), routes, dialect, self.source.path)

    def _net(self, head: re.Match[str], first: int, end: int) -> int | None:
        """Read one net, and return its position among those that take a route."""
        name = head[2]
        branches, indices = self._branches(first + 1, end)
        if not branches:
            if head[3] or any(map(_NO_ROUTE.match, self.text[first + 1 : end])):
                return None
            raise self.source.error(f"net {name} has no route; is the file cut short?", first + 1)
        if name in self.nets:
            raise self.source.error(f"net {name} is here twice", first + 1)
        sinks = tuple(branch[-1] for branch in branches)
        self.nets[name] = Net(name, branches[0][0], sinks, int(head[1]))
        self.routes.append(branches)
        self.pin_indices.append(indices)
        return len(self.routes) - 1

    def _branches(self, first: int, end: int) -> tuple[Route, tuple[int, ...]]:
        branches, indices = [], []
        branch: list[int] = []
        switch: str | None = None
        for number, line in enumerate(self.text[first:end], first + 1):
            if not line or (entry := self.entries.get(line) or self._entry(line, number)) is None:
                continue
            if branch and switch:
                self.switches[branch[-1], entry[0]] = int(switch)
            node, switch, index = entry
            branch.append(node)
            self.lines.append(number)
            if self.kinds[node] == _SINK:
                branches.append(tuple(branch))
                branch = []
                if index:
                    indices.append(int(index))
        if branch:
            branches.append(tuple(branch))
        return tuple(branches), tuple(indices) if len(indices) == len(branches) else ()

    def _entry(self, line: str, number: int) -> _Entry | None:
        if match := _NODE.fullmatch(line):
            words = match.groups()
            entry = self.entries[line] = self._node(words, number), words[11], words[12]
            return entry
        if line.strip() and not line.lstrip().startswith("#") and not _NO_ROUTE.match(line):
            cause = f"expected a node such as `CHANX (1,2) Track: 0`, not {line[:60]!r}"
            raise self.source.error(cause, number)
        return None

    def _node(self, words: tuple[str, ...], line: int) -> int:
        number, name, x, y, layer, x_high, y_high, _, label, ptc, pin_name = words[:11]
        if (kind := _KINDS.get(name.upper())) is None:
            raise self.source.error(f"{name} is none of the node types {', '.join(_KINDS)}", line)
        left, bottom = int(x), int(y)
        right, top = (int(x_high), int(y_high)) if x_high else (left, bottom)
        if right < left or top < bottom:  # some versions print a wire in its own direction
            (left, right), (bottom, top) = sorted((left, right)), sorted((bottom, top))
        if right > MAX_COORDINATE or top > MAX_COORDINATE or len(self.kinds) == MAX_NODES:
            limits = f"{MAX_NODES:,} nodes and coordinates up to {MAX_COORDINATE:,}"
            raise self.source.error(f"this node is past the limits of {limits}", line)
        place = [left, bottom, right, top, int(layer) if layer else 0, int(ptc)]
        identity = (int(number) if number else -1, kind, *place)
        node = self.identities.setdefault(identity, len(self.kinds))
        if node == len(self.kinds):
            self.kinds.append(kind)
            self.ids.append(identity[0])
            self.places.fromlist(place)
            self.layered |= layer is not None
            if label.lower() == "pad":
                self.pads.add((left, bottom))
            if pin_name:
                self.pin_names[node] = pin_name
        return node


def write(layout: Layout) -> str:
    """Unrouted nets are left out. A net whose route is unchanged keeps its text."""
    if layout.fabric.grid is not None:  # its result files end in `.route` too
        from edaflow.formats import ispd_result

        return ispd_result.write(layout)
    if (dialect := layout.dialect) is None:
        raise OutputError("only a layout that was read from a route file can be written as one")
    parts = [dialect.header]
    words = cache(partial(_node_words, layout.fabric, dialect))
    for at, text in dialect.pieces:
        if at is None or (dialect.routes and layout.routes[at] == dialect.routes[at]):
            parts.append(text)
        elif layout.routes[at]:
            parts.append(text[: text.index("\n")] + "\n\n")
            parts += _lines(layout, dialect, at, words)
            parts.append("\n\n")
    return "".join(parts).rstrip("\n") + "\n"


def _lines(
    layout: Layout, dialect: Dialect, net: int, words: Callable[[int], str]
) -> Iterator[str]:
    indices = dialect.pin_indices[net]
    for position, branch in enumerate(layout.routes[net] or ()):
        for node, successor in zip(branch, (*branch[1:], None), strict=True):
            line = words(node)
            if dialect.switches:
                line += f"Switch: {_switch(layout.fabric, dialect, node, successor)}"
            if indices and successor is None:
                line += f" Net_pin_index: {indices[position]}"
            yield line + "\n"


def _switch(fabric: Fabric, dialect: Dialect, node: int, successor: int | None) -> int:
    if successor is None:
        return -1
    known = dialect.switches.get((node, successor))
    return fabric.switches_between(node, successor)[0] if known is None else known


def _node_words(fabric: Fabric, dialect: Dialect, node: int) -> str:
    kind, place = fabric.kinds[node], fabric.place(node)
    if kind in _WIRE_LABELS:
        label = _WIRE_LABELS[kind]
    elif place[:2] in dialect.pads:
        label = "Pad"
    else:
        label = "Class" if kind in TERMINALS else "Pin"
    number = f"Node:\t{dialect.ids[node] if dialect.ids else node}\t" if dialect.numbered else ""
    pin_name = f" {dialect.pin_names[node]} " if node in dialect.pin_names else ""
    corners = place.corners(layered=dialect.layered)
    return f"{number}{_PADDED_NAMES[kind]} {corners}  {label}: {place.ptc}  {pin_name}"
