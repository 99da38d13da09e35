"""Scans the nodes and edges of a routing-resource graph, which are nearly all of its XML.

Everything outside `<rr_nodes>` and `<rr_edges>` is handed back, for a real XML parser.
"""

from __future__ import annotations

from array import array

import cython
from cython.cimports.edaflow.kernels.native import (
    Span,
    Vec,
    as_bytes,
    i32,
    i64,
    int_array,
    to_bytes,
    u8,
    u64,
)

from edaflow.model.errors import InputError
from edaflow.model.fabric import MAX_COORDINATE, MAX_EDGES, MAX_NODES, PLACE_FIELDS, Kind
from edaflow.model.rows import Rows

# Every word that matters, by its code here. The node types come first, in the order of `Kind`.
WORDS = (
    *(kind.name for kind in Kind if kind < Kind.JUNCTION),
    *("xlow", "ylow", "xhigh", "yhigh", "layer", "ptc", "layer_low", "id", "capacity", "type"),
    *("src_node", "sink_node", "switch_id"),
    *("node", "loc", "edge", "rr_nodes", "rr_edges", "/rr_nodes", "/rr_edges"),
)
XLOW = cython.declare(i32, WORDS.index("xlow"))
LAYER = cython.declare(i32, WORDS.index("layer"))
LAYER_LOW = cython.declare(i32, WORDS.index("layer_low"))
ID = cython.declare(i32, WORDS.index("id"))
CAPACITY = cython.declare(i32, WORDS.index("capacity"))
TYPE = cython.declare(i32, WORDS.index("type"))
SRC_NODE = cython.declare(i32, WORDS.index("src_node"))  # then sink_node and switch_id
NODE = cython.declare(i32, WORDS.index("node"))
LOC = cython.declare(i32, WORDS.index("loc"))
EDGE = cython.declare(i32, WORDS.index("edge"))
OPENS = cython.declare(i32, WORDS.index("rr_nodes"))  # and the next word
CLOSES = cython.declare(i32, WORDS.index("/rr_nodes"))
FIELDS = cython.declare(i64, PLACE_FIELDS)
MOST_NODES = cython.declare(i64, MAX_NODES)
MOST_EDGES = cython.declare(i64, MAX_EDGES)
FARTHEST = cython.declare(i32, MAX_COORDINATE)
ABSENT = cython.declare(i32, -1)
UNREADABLE = cython.declare(i32, -2)
SLOTS = cython.declare(i64, 256)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def code_of(text: Span[u8], start: i64, end: i64) -> u64:
    code: u64 = 0
    for at in range(start, end):
        code = code * 131 + text[at]
    return code


@cython.final
@cython.cclass
class GraphScanner:
    """Errors are `InputError` with a line and no path."""

    line = cython.declare(i64, visibility="readonly")
    inside = cython.declare(cython.bint, visibility="readonly")  # a section of nodes or edges
    text: Span[u8]
    codes: Vec[u64]  # a hash table of `WORDS`
    words: Vec[i32]
    values: Vec[i32]  # of the tag at hand, by attribute
    rest: Vec[u8]
    ids: Vec[i32]
    kinds: Vec[u8]
    capacities: Vec[i32]
    places: Vec[i32]
    edges: Vec[i32]  # source, target and switch

    def __init__(self) -> None:
        self.line = 1
        self.codes.assign(SLOTS, 0)
        self.words.assign(SLOTS, ABSENT)
        self.values.assign(NODE, ABSENT)
        for word, spelling in enumerate([word.encode() for word in WORDS]):
            code: u64 = code_of(as_bytes(spelling), 0, len(spelling))
            slot: i64 = self.slot_of(code)
            self.codes[slot], self.words[slot] = code, word

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def slot_of(self, code: u64) -> i64:
        slot: i64 = code & 255
        while self.words[slot] != ABSENT and self.codes[slot] != code:
            slot = (slot + 1) & 255
        return slot

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def word(self, start: i64, end: i64) -> i32:
        return self.words[self.slot_of(code_of(self.text, start, end))]

    def scan(self, data: bytes) -> tuple[int, bytes]:
        """Take the whole tags in `data`. Returns how many bytes that is, and the text to pass on.

        Of the sections, only the line ends are passed on, so that line numbers hold.
        """
        self.text = as_bytes(data)
        self.rest.clear()
        at: i64 = 0
        while at < self.text.size():
            end: i64 = self.tag_end(at) if self.text[at] == ord("<") else at + 1
            if end < 0:
                break
            was_inside: cython.bint = self.inside
            if end > at + 1:
                self.take_tag(at + 1, end - 1)
            lines: i64 = 0
            for index in range(at, end):
                lines += self.text[index] == ord("\n")
            if was_inside and self.inside:
                for _ in range(lines):
                    self.rest.push_back(ord("\n"))
            else:
                self.rest.extend(self.text.slice(at, end))
            self.line += lines
            at = end
        return at, to_bytes(self.rest.view())

    @cython.cfunc
    @cython.exceptval(check=False)
    def tag_end(self, start: i64) -> i64:
        """Just past the tag or comment that begins here, or -1 if the data ends first."""
        text: Span[u8] = self.text
        at: i64 = start + 1
        if at + 1 < text.size() and text[at] == ord("!") and text[at + 1] == ord("-"):
            for at in range(start + 6, text.size()):
                if text[at] == ord(">") and text[at - 1] == ord("-") == text[at - 2]:
                    return at + 1
            return -1
        while at < text.size():
            byte: u8 = text[at]
            at += 1
            if byte == ord(">"):
                return at
            if byte == ord('"') or byte == ord("'"):
                while at < text.size() and text[at] != byte:
                    at += 1
                at += 1
        return -1

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def take_tag(self, start: i64, end: i64) -> i32:
        empty: cython.bint = self.text[end - 1] == ord("/")
        at: i64 = start
        while at < end - empty and self.text[at] > ord(" "):
            at += 1
        tag: i32 = self.word(start, at)
        if tag >= OPENS:
            self.inside = tag < CLOSES and not empty
        elif self.inside and tag >= NODE:
            self.take_attributes(at, end)
            if tag == EDGE:
                return self.add_edge()
            return self.add_node() if tag == NODE else self.add_place()
        return 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def take_attributes(self, at: i64, end: i64) -> cython.void:
        text: Span[u8] = self.text
        self.values.fill(ABSENT)
        while at < end:
            while at < end and text[at] <= ord(" "):
                at += 1
            start: i64 = at
            while at < end and text[at] > ord(" ") and text[at] != ord("="):
                at += 1
            name: i32 = self.word(start, at)
            while at < end and text[at] != ord('"') and text[at] != ord("'"):
                at += 1
            start = at = at + 1
            while at < end and text[at] != text[start - 1]:
                at += 1
            if at < end and XLOW <= name < NODE:
                self.values[name] = self.word(start, at) if name == TYPE else self.number(start, at)
            at += 1

    @cython.cfunc
    @cython.exceptval(check=False)
    def number(self, start: i64, end: i64) -> i32:
        """A wire of a tileable graph lists a track for each tile, and goes by the first."""
        value: i64 = 0
        for at in range(start, end):
            if self.text[at] == ord(",") and at > start:
                break
            value = 10 * value + self.text[at] - ord("0")
            if not ord("0") <= self.text[at] <= ord("9") or value > 1 << 30:
                return UNREADABLE
        return value if end > start else UNREADABLE

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def needed(self, name: i32) -> i32:
        if self.values[name] < 0:
            raise self.error(f"`{WORDS[name]}` must be given here, as a number from 0 to 2^30")
        return self.values[name]

    @cython.cfunc
    def error(self, cause: str) -> InputError:
        return InputError(cause, None, self.line)

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def add_node(self) -> i32:
        if not 0 <= self.values[TYPE] < XLOW:
            raise self.error(f"a node's type must be one of {', '.join(WORDS[:XLOW])}")
        if self.places.size() != FIELDS * self.ids.size():
            raise self.error(f"node {self.ids.back()}, before this one, has no <loc>")
        if self.ids.size() == MOST_NODES or self.needed(ID) >= MOST_NODES:
            raise self.error(f"this node is past the limit of {MAX_NODES:,}")
        self.ids.push_back(self.values[ID])
        self.kinds.push_back(self.values[TYPE])
        self.capacities.push_back(self.needed(CAPACITY))
        return 0

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def add_place(self) -> i32:
        if self.places.size() == FIELDS * self.ids.size():
            raise self.error("this <loc> belongs to no node")
        self.values[LAYER] = max(self.values[LAYER], self.values[LAYER_LOW], 0)
        for field in range(FIELDS):
            if self.needed(XLOW + field) > FARTHEST:
                raise self.error(f"`{WORDS[XLOW + field]}` is past the limit of {MAX_COORDINATE:,}")
            self.places.push_back(self.values[XLOW + field])
        return 0

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def add_edge(self) -> i32:
        if self.edges.size() == 3 * MOST_EDGES:
            raise self.error(f"this edge is past the limit of {MAX_EDGES:,}")
        for field in range(3):
            self.edges.push_back(self.needed(SRC_NODE + field))
        return 0

    def nodes(self) -> tuple[bytes, array[int], array[int]]:
        """Kinds, capacities and places, in the order of the nodes' numbers."""
        count: i64 = self.ids.size()
        kinds = cython.declare(Vec[u8])
        capacities = cython.declare(Vec[i32])
        places = cython.declare(Vec[i32])
        if self.places.size() != FIELDS * count:
            raise InputError(f"node {self.ids.back()} has no <loc>")
        kinds.resize(count)
        capacities.assign(count, ABSENT)
        places.resize(FIELDS * count)
        for at in range(count):
            node: i64 = self.ids[at]
            if node >= count or capacities[node] != ABSENT:
                cause = "is out of range" if node >= count else "is here twice"
                raise InputError(f"node {node} {cause}: {count} nodes take the ids from 0 up")
            kinds[node], capacities[node] = self.kinds[at], self.capacities[at]
            for field in range(FIELDS):
                places[FIELDS * node + field] = self.places[FIELDS * at + field]
        return to_bytes(kinds.view()), int_array(capacities.view()), int_array(places.view())

    def successors(self) -> tuple[Rows, array[int]]:
        """The edges by their source, and the switch of each."""
        starts = cython.declare(Vec[i32])
        targets = cython.declare(Vec[i32])
        switches = cython.declare(Vec[i32])
        starts.assign(self.ids.size() + 2, 0)
        for at in range(0, self.edges.size(), 3):
            node: i32 = max(self.edges[at], self.edges[at + 1])
            if node >= self.ids.size():
                raise InputError(f"an edge names node {node}, which the graph does not have")
            starts[self.edges[at] + 2] += 1
        for at in range(self.ids.size()):
            starts[at + 2] += starts[at + 1]
        targets.resize(starts.back())
        switches.resize(starts.pop())
        for at in range(0, self.edges.size(), 3):
            slot: i32 = starts[self.edges[at] + 1]
            starts[self.edges[at] + 1] += 1
            targets[slot], switches[slot] = self.edges[at + 1], self.edges[at + 2]
        return Rows(int_array(starts.view()), int_array(targets.view())), int_array(switches.view())
