"""A BDD with its order, as text. After the version come three sections, each under its count.

`inputs` has a line `NAME LEVEL LABEL` for each, `nodes` has `LEVEL LOW HIGH` for each node from 1
on, and `outputs` has `NAME EDGE`. Edges are as in `NodeTable`.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterator

from edaflow.formats.scanning import first_line
from edaflow.formats.source import Source
from edaflow.model.bdd import MAX_BDD_VARIABLES, Bdd, NodeTable
from edaflow.model.errors import InputError

WRITES = (Bdd,)
MARK, VERSION = "edaflow-bdd", "1"


def recognises(source: Source) -> bool:
    start, end = first_line(source, b"")
    return source.data[start:end].lower().split()[:1] == [MARK.encode()]


def write(bdd: Bdd) -> str:
    table = bdd.table
    levels = sorted(range(len(bdd.inputs)), key=table.order.__getitem__)
    lines = [
        f"{MARK} {VERSION}\ninputs {len(bdd.inputs)}\n",
        *map("{} {} {}\n".format, bdd.inputs, levels, bdd.labels),
        f"nodes {table.size - 1}\n",
        "%d %d %d\n" * (table.size - 1) % tuple(table.nodes[3:]),
        f"outputs {len(bdd.outputs)}\n",
        *map("{} {}\n".format, bdd.outputs, table.roots),
    ]
    return "".join(lines)


def read(source: Source) -> Bdd:
    reader = _Reader(source.text)
    try:
        return reader.bdd()
    except InputError as error:
        raise source.error(error.cause, reader.line) from None


class _Reader:
    def __init__(self, text: str) -> None:
        lines = enumerate(map(str.split, text.split("\n")), 1)
        self._lines = (line for line in lines if line[1])
        self.line = 1

    def bdd(self) -> Bdd:
        if [word.lower() for word in self._words(f"{MARK} VERSION")] != [MARK, VERSION]:
            raise InputError(f"this edaflow reads only '{MARK} {VERSION}'")
        inputs, labels, order = self._inputs()
        nodes = self._nodes(len(inputs))
        outputs, roots = [], array("i")
        for name, edge in self._section("outputs", "NAME EDGE"):
            outputs.append(name)
            roots.append(_below(edge, 2 * len(nodes) // 3, "an edge"))
        if extra := next(self._lines, None):
            self.line = extra[0]
            raise InputError("there is more after the last output")
        reached = {edge >> 1 for edges in (roots, nodes[1::3], nodes[2::3]) for edge in edges}
        if unused := set(range(len(nodes) // 3)) - reached:
            raise InputError(f"no edge leads to node {min(unused)}")
        return Bdd(inputs, labels, tuple(outputs), NodeTable(order, nodes, roots))

    def _inputs(self) -> tuple[tuple[str, ...], tuple[str, ...], array[int]]:
        names: dict[str, None] = {}
        labels: dict[str, None] = {}
        variable_on: dict[int, int] = {}
        for name, word, label in self._section("inputs", "NAME LEVEL LABEL"):
            level = _below(word, min(self._count, MAX_BDD_VARIABLES), "a level")
            if name in names or label in labels or level in variable_on:
                raise InputError(f"{name[:60]} has the name, level or label of another input")
            variable_on[level] = len(names)
            names[name] = labels[label] = None
        return (
            tuple(names),
            tuple(labels),
            array("i", map(variable_on.__getitem__, range(len(names)))),
        )

    def _nodes(self, levels: int) -> array[int]:
        nodes, seen = array("i", [levels, 0, 0]), set()
        for words in self._section("nodes", "LEVEL LOW HIGH"):
            level = _below(words[0], levels, "a level")
            low, high = (_below(word, 2 * len(nodes) // 3, "an edge") for word in words[1:])
            if min(nodes[3 * (low >> 1)], nodes[3 * (high >> 1)]) <= level:
                raise InputError("a node's edges must lead to lower levels")
            if high & 1:
                raise InputError("a high edge must not invert")
            if low == high or (level, low, high) in seen:
                raise InputError("this node is redundant: the diagram must be reduced")
            seen.add((level, low, high))
            nodes.extend((level, low, high))
        return nodes

    def _section(self, title: str, layout: str) -> Iterator[list[str]]:
        word, count = self._words(f"{title} COUNT")
        if word.lower() != title:
            raise InputError(f"expected '{title} COUNT'")
        self._count = _below(count, 2**30, "a count")
        return (self._words(layout) for _ in range(self._count))

    def _words(self, layout: str) -> list[str]:
        self.line, words = next(self._lines, (self.line, []))
        if len(words) != layout.count(" ") + 1:
            raise InputError(f"expected '{layout}'{'' if words else ', but the file ends'}")
        return words


def _below(word: str, limit: int, what: str) -> int:
    if not (word.isascii() and word.isdigit() and len(word) <= 10 and int(word) < limit):
        raise InputError(f"{what} here must be a whole number below {limit}, not '{word[:30]}'")
    return int(word)
