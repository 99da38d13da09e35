"""Generates island-style FPGAs and rough routings on them, in VPR's formats, and routing grids.

`python -m benchmarks.fabrics netlists` writes the samples again.
"""

import sys
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from random import Random

Tile = tuple[int, int]
Design = list[tuple[Tile, list[Tile]]]  # each net's source and sinks
Node = tuple[str, int, int, int]  # type, x, y, and class, pin or track


@dataclass(frozen=True)
class Island:
    """Blocks from (1,1), with their pins on the channels above and to the right.

    Wires span one tile and switch boxes are subsets. An input pin meets every `stride`th track.
    """

    side: int
    width: int
    inputs: int = 6
    outputs: int = 2
    stride: int = 1

    @property
    def per_tile(self) -> int:
        return 2 + self.inputs + self.outputs + 2 * self.width

    def nodes_of(self, x: int, y: int) -> list[Node]:
        pins = range(self.inputs + self.outputs)
        return [
            ("SINK", x, y, 0),
            ("SOURCE", x, y, 1),
            *(("IPIN" if pin < self.inputs else "OPIN", x, y, pin) for pin in pins),
            *((kind, x, y, track) for kind in ("CHANX", "CHANY") for track in range(self.width)),
        ]

    def number(self, node: Node) -> int:
        kind, x, y, ptc = node
        wires = 2 + self.inputs + self.outputs
        first = {"IPIN": 2, "OPIN": 2, "CHANX": wires, "CHANY": wires + self.width}.get(kind, 0)
        return ((y - 1) * self.side + x - 1) * self.per_tile + first + ptc

    def successors(self, node: Node) -> Iterator[Node]:
        kind, x, y, ptc = node
        if kind == "SOURCE":
            yield from (("OPIN", x, y, self.inputs + pin) for pin in range(self.outputs))
        elif kind == "OPIN":
            yield from ((k, x, y, t) for k in ("CHANX", "CHANY") for t in range(self.width))
        elif kind == "IPIN":
            yield "SINK", x, y, 0
        elif kind != "SINK":
            yield from (("IPIN", x, y, pin) for pin in self.pins_on(ptc))
            for a, b in (x, y), (x - 1, y) if kind == "CHANX" else (x, y - 1):  # switch boxes
                around = ("CHANX", a, b), ("CHANX", a + 1, b), ("CHANY", a, b), ("CHANY", a, b + 1)
                for wire in around:
                    if wire != node[:3] and min(wire[1:]) >= 1 and max(wire[1:]) <= self.side:
                        yield *wire, ptc

    def pins_on(self, track: int) -> range:
        return range(track % self.stride, self.inputs, self.stride)

    def tiles(self) -> list[Tile]:
        return [(x, y) for y in range(1, self.side + 1) for x in range(1, self.side + 1)]

    def xml(self) -> Iterator[str]:
        yield '<rr_graph tool_name="edaflow" tool_comment="generated">\n'
        yield f'<channels><channel chan_width_max="{self.width}"/></channels>\n'
        yield '<switches><switch id="0" type="mux" name="mux"/></switches>\n'
        yield '<block_types><block_type id="0" name="clb"><pin_class type="INPUT">\n'
        yield from (f'<pin ptc="{pin}">clb.I[{pin}]</pin>\n' for pin in range(self.inputs))
        yield '</pin_class><pin_class type="OUTPUT">\n'
        yield from (f'<pin ptc="{self.inputs + n}">clb.O[{n}]</pin>\n' for n in range(self.outputs))
        yield "</pin_class></block_type></block_types>\n<grid>\n"
        yield from (f'<grid_loc x="{x}" y="{y}" block_type_id="0"/>\n' for x, y in self.tiles())
        yield "</grid>\n<rr_nodes>\n"
        nodes = [node for tile in self.tiles() for node in self.nodes_of(*tile)]
        for number, (kind, x, y, ptc) in enumerate(nodes):
            capacity = {"SINK": self.inputs, "SOURCE": self.outputs}.get(kind, 1)
            place = f'xlow="{x}" ylow="{y}" xhigh="{x}" yhigh="{y}" ptc="{ptc}"'
            yield f'<node id="{number}" type="{kind}" capacity="{capacity}"><loc {place}/></node>\n'
        yield "</rr_nodes>\n<rr_edges>\n"
        for number, node in enumerate(nodes):
            for successor in map(self.number, self.successors(node)):
                yield f'<edge src_node="{number}" sink_node="{successor}" switch_id="0"/>\n'
        yield "</rr_edges>\n</rr_graph>\n"

    def design(self, nets: int, reach: int, seed: int) -> Design:
        """Random nets of up to three sinks, which leave no block short of pins."""
        random, design = Random(seed), []
        free = Counter(dict.fromkeys(self.tiles(), self.inputs))
        for x, y in random.sample(self.tiles() * self.outputs, nets):
            near = {
                (x + random.randint(-reach, reach), y + random.randint(-reach, reach))
                for _ in range(random.randint(1, 3))
            }
            if sinks := sorted(tile for tile in near if free[tile] and tile != (x, y)):
                free.subtract(sinks)
                design.append(((x, y), sinks))
        return design

    def global_route(self, design: Design) -> Iterator[str]:
        """As VPR 4.30 writes it."""
        return self._file(self._trees(design, lambda _: True, [0]), numbered=False)

    def rough_route(self, design: Design, careless: Callable[[Tile], bool]) -> Iterator[str]:
        """As VPR 8 writes it. A net from a `careless` tile takes the first track, free or not.

        Any other takes a track that is free, or is left out of the design.
        """
        return self._file(self._trees(design, careless, list(range(self.width))), numbered=True)

    def _trees(
        self, design: Design, careless: Callable[[Tile], bool], tracks: list[int]
    ) -> Iterator[list[list[Node]]]:
        taken: set[Node] = set()
        for source, sinks in design:
            pins = [("OPIN", *source, self.inputs + pin) for pin in range(self.outputs)]
            start = [("SOURCE", *source, 1), next(pin for pin in pins if pin not in taken)]
            for track in tracks:
                paths = [start + self._path(source, sink, track, taken) for sink in sinks]
                nodes = {node for path in paths for node in path[1:-1]}
                if careless(source) or not nodes & taken:
                    taken |= nodes
                    yield paths
                    break

    def _path(self, source: Tile, sink: Tile, track: int, taken: set[Node]) -> list[Node]:
        """Along the channel above the source, then the one to the right of the sink."""
        (x, y), (to_x, to_y) = source, sink
        across = range(x, to_x + 1) if to_x >= x else range(x, to_x, -1)
        along = range(y + 1, to_y + 1) if to_y > y else range(y, to_y - 1, -1)
        pins: list[Node] = [("IPIN", *sink, pin) for pin in self.pins_on(track)]
        return [
            *(("CHANX", column, y, track) for column in across),
            *(("CHANY", to_x, row, track) for row in along),
            next((pin for pin in pins if pin not in taken), pins[0]),
            ("SINK", *sink, 0),
        ]

    def _file(self, trees: Iterator[list[list[Node]]], *, numbered: bool) -> Iterator[str]:
        yield f"Array size: {self.side} x {self.side} logic blocks.\n\nRouting:\n"
        for net, paths in enumerate(trees):
            yield f"\nNet {net} (n{net})\n\n"
            tree: set[Node] = set()
            for path in paths:
                fork = max((at for at, node in enumerate(path) if node in tree), default=0)
                tree.update(path[fork:])
                for node in path[fork:]:
                    kind, x, y, ptc = node
                    label = "Track" if "CHAN" in kind else "Pin" if "PIN" in kind else "Class"
                    line = f"{kind:>6} ({x},{y})  {label}: {ptc}"
                    if numbered:
                        line = f"Node:\t{self.number(node)}\t{line}  Switch: {-(kind == 'SINK')}"
                    yield line + "\n"


def grid(side: int, capacity: int, nets: int, seed: int, most_pins: int = 2) -> Iterator[str]:
    """In the Labyrinth layout."""
    random = Random(seed)
    yield f"grid {side} {side}\nvertical capacity {capacity}\nhorizontal capacity {capacity}\n"
    yield f"num net {nets}\n"
    for net in range(nets):
        cells = random.sample(range(side * side), random.randint(2, most_pins))
        yield f"n{net} {net} {len(cells)}\n"
        yield from (f"  {cell % side} {cell // side}\n" for cell in cells)


def save(path: Path, lines: Iterator[str]) -> Path:
    with open(path, "w", newline="\n") as file:
        file.writelines(lines)
    return path


def write_samples(folder: Path) -> None:
    small, large = Island(3, 2), Island(8, 1)
    crowd: Design = [(source, [(2, 2)]) for source in [(1, 1), (3, 1), (1, 3), (3, 3), (1, 2)]]
    save(folder / "router_global.route", large.global_route(large.design(70, 3, seed=1)))
    save(folder / "router_graph.xml", small.xml())
    save(folder / "router_failed.route", small.rough_route(small.design(12, 1, seed=4), bool))
    save(folder / "router_unroutable.route", small.rough_route(crowd, bool))
    save(folder / "router_grid.gr", grid(5, 2, 14, seed=1, most_pins=3))


if __name__ == "__main__":
    write_samples(Path(sys.argv[1]))
