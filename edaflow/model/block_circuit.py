"""The circuit graph of a layout: each net is a gate that reads every net entering its block."""

from collections import defaultdict
from collections.abc import Hashable
from pathlib import PurePath

from edaflow.model.circuit import Circuit
from edaflow.model.errors import InputError
from edaflow.model.gates import Gate
from edaflow.model.layout import Layout
from edaflow.model.netlist import FreshNames, Netlist


def circuit_of(layout: Layout) -> Circuit:
    """Blocks become AND gates. A net that closes a loop of blocks is read through a flip-flop."""
    if not layout.nets:
        raise InputError("it has no nets, so it holds no circuit", layout.path)
    fresh = FreshNames(())
    names = [fresh.like("_".join(net.name.split()) or "net") for net in layout.nets]
    drivers = [_block(layout, net.source) for net in layout.nets]
    entering: dict[Hashable, dict[int, None]] = defaultdict(dict)
    driving = set(drivers)
    netlist = Netlist(PurePath(layout.path or "layout").name.split(".")[0] or "layout", layout.path)
    for at, net in enumerate(layout.nets):
        blocks = [_block(layout, sink) for sink in net.sinks]
        for block in blocks:
            entering[block][at] = None
        if not driving.issuperset(blocks):
            netlist.add_output(names[at])
    fanins = [list(entering.get(block, ())) for block in drivers]
    rank = _finishing_order(fanins)
    delayed: dict[int, str] = {}
    for at, pins in enumerate(fanins):
        for pin in pins:
            if rank[pin] >= rank[at] and pin not in delayed:
                delayed[pin] = fresh.like(f"{names[pin]}_q")
                netlist.add(delayed[pin], Gate.DFF, [names[pin]])
        kind = (Gate.INPUT, Gate.BUF, Gate.AND)[min(len(pins), 2)]
        netlist.add(names[at], kind, [names[p] if rank[p] < rank[at] else delayed[p] for p in pins])
    return Circuit.from_netlist(netlist)


def _block(layout: Layout, terminal: int) -> Hashable:
    """A logic tile is one block; each pad of an I/O tile is a block of its own."""
    place = layout.fabric.place(terminal)
    if layout.dialect is None or (place.x, place.y) in layout.dialect.pads:
        return terminal
    return place.x, place.y, place.layer


def _finishing_order(fanins: list[list[int]]) -> list[int]:
    """Each net's rank in depth-first post-order, in which only loops run backwards."""
    rank = [0] * len(fanins)
    seen = bytearray(len(fanins))
    finished = 0
    stack = [(-1, iter(range(len(fanins))))]
    while stack:
        net, pins = stack[-1]
        if (pin := next((pin for pin in pins if not seen[pin]), None)) is not None:
            seen[pin] = True
            stack.append((pin, iter(fanins[pin])))
        elif stack.pop()[0] >= 0:
            rank[net] = finished = finished + 1
    return rank
