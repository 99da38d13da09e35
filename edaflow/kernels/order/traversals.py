"""Walks over a circuit under full scan: the classical input orders, and the orders of its gates."""

from __future__ import annotations

from array import array
from collections.abc import Sequence

import cython
from cython.cimports.edaflow.kernels.native import (
    Lists,
    Span,
    Vec,
    as_ints,
    i32,
    i64,
    int_array,
    u8,
)
from cython.cimports.edaflow.kernels.order.bisection import transpose
from cython.cimports.edaflow.kernels.watch import Watch

from edaflow.model.circuit import Circuit


@cython.final
@cython.cclass
class Traversals:
    """Ties go to the net with the smaller number. An input order lists every input."""

    fanins: Lists[i32]
    readers: Lists[i32]
    inputs: i64
    outputs: Vec[i32]
    deepest_outputs: Vec[i32]  # the same, from the one with the longest path to an input
    shallowness: Vec[i32]  # for each net, minus its longest path from an input

    def __init__(self, circuit: Circuit) -> None:
        starts: Span[i32] = as_ints(circuit.fanins.starts)
        pins: Span[i32] = as_ints(circuit.fanins.literals)
        outputs = array("i", circuit.scan_output_nets)
        self.outputs.copy(as_ints(outputs))
        self.inputs = len(circuit.scan_inputs)
        self.shallowness.assign(starts.size() - 1, 0)
        for net in range(starts.size() - 1):
            if net >= self.inputs:
                self.fanins.items.extend(pins.slice(starts[net], starts[net + 1]))
            self.fanins.close()
            self.fanins[net].sort()
            for pin in self.fanins[net]:
                self.shallowness[net] = min(self.shallowness[net], self.shallowness[pin] - 1)
        transpose(cython.address(self.fanins), self.fanins.size(), cython.address(self.readers))
        self.deepest_outputs = self.outputs
        self.deepest_outputs.view().sort_by(self.shallowness.view())

    def dfs(self) -> array[int]:
        return self.inputs_among(self.depth_first(self.deepest_outputs.view(), self.fanins))

    def bfs(self) -> array[int]:
        queue: Vec[i32] = self.deepest_outputs
        seen = cython.declare(Vec[u8])
        seen.assign(self.fanins.size(), 0)
        at: i64 = 0
        while at < queue.size():
            net: i32 = queue[at]
            at += 1
            if not seen[net]:
                seen[net] = 1
                queue.extend(self.fanins[net])
        return self.inputs_among(int_array(queue.view()))

    def fujita(self) -> array[int]:
        """Depth-first, with the inputs that fan out before those that do not."""
        found = self.dfs()
        nets: Span[i32] = as_ints(found)
        order = cython.declare(Vec[i32])
        for single in range(2):
            for net in nets:
                if (self.readers[net].size() <= 1) == single:
                    order.push_back(net)
        return int_array(order.view())

    def malik_level(self) -> array[int]:
        """From the input with the longest path to an output."""
        nearness = cython.declare(Vec[i32])
        nearness.assign(self.fanins.size(), 1)  # 1 for a net that reaches no output
        for output in self.outputs:
            nearness[output] = 0
        order = cython.declare(Vec[i32])
        for net in range(self.fanins.size() - 1, -1, -1):
            order.push_back(net)
            if nearness[net] <= 0:
                for pin in self.fanins[net]:
                    nearness[pin] = min(nearness[pin], nearness[net] - 1)
        order.view().sort_by(nearness.view())
        return self.inputs_among(int_array(order.view()))

    def malik_fanin(self) -> array[int]:
        """Depth-first, into the deepest fan-in first."""
        fanins: Lists[i32] = self.fanins_by(self.shallowness.view())
        return self.inputs_among(self.depth_first(self.deepest_outputs.view(), fanins))

    def interleaved(self, watch: Watch) -> array[int]:
        """As `malik_fanin`, but a new input goes right after the last one that its output met.

        That is the method of Fujii, Ootomo and Hori. It keeps the bits of two words together when
        different outputs find them.
        """
        fanins: Lists[i32] = self.fanins_by(self.shallowness.view())
        after = cython.declare(Vec[i32])  # a linked list, whose head is at `inputs`
        seen_from = cython.declare(Vec[i32])
        pending = cython.declare(Vec[i32])
        after.assign(self.inputs + 1, -1)
        seen_from.assign(fanins.size(), -1)
        for output in self.deepest_outputs:
            last: i32 = self.inputs
            pending.push_back(output)
            while not pending.empty():
                watch.spend(10)
                net: i32 = pending.pop()
                if seen_from[net] == output:
                    continue
                if net < self.inputs:
                    if seen_from[net] < 0:
                        after[net], after[last] = after[last], net
                    last = net
                seen_from[net] = output
                for at in range(fanins[net].size() - 1, -1, -1):
                    pending.push_back(fanins[net][at])
        last = after[self.inputs]
        while last >= 0:
            pending.push_back(last)
            last = after[last]
        return self.inputs_among(int_array(pending.view()))

    def inputs_among(self, nets: Sequence[int]) -> array[int]:
        """The inputs in the order that `nets` first names them, and then any others."""
        order = cython.declare(Vec[i32])
        seen = cython.declare(Vec[u8])
        seen.assign(self.inputs, 0)
        for net in as_ints(nets):
            if net < self.inputs and not seen[net]:
                seen[net] = 1
                order.push_back(net)
        for unseen in range(self.inputs):
            if not seen[unseen]:
                order.push_back(unseen)
        return int_array(order.view())

    def by_first_reader(self, placement: Sequence[int]) -> array[int]:
        """The inputs of a placement of all nets, each moved up to the first gate that reads it."""
        nets = cython.declare(Vec[i32])
        for net in as_ints(placement):
            nets.push_back(net)
            nets.extend(self.fanins[net])
        return self.inputs_among(int_array(nets.view()))

    def by_first_cone(self, placement: Sequence[int]) -> array[int]:
        """The same, but moved up to the first gate that depends on it: control before data."""
        line: Span[i32] = as_ints(placement)
        place = cython.declare(Vec[i32])
        place.resize(line.size())
        for at in range(line.size()):
            place[line[at]] = at
        return self.inputs_among(self.depth_first(line, self.fanins_by(place.view())))

    def with_gates(self, inputs: Sequence[int]) -> array[int]:
        """Every net, for an order of the inputs: each gate goes right after its last fan-in."""
        waiting = cython.declare(Vec[i32])
        pending = cython.declare(Vec[i32])
        order = cython.declare(Vec[i32])
        given: Span[i32] = as_ints(inputs)
        for at in range(given.size() - 1, -1, -1):
            pending.push_back(given[at])
        waiting.assign(self.fanins.size(), 0)
        for gate in range(self.fanins.size() - 1, self.inputs - 1, -1):
            waiting[gate] = self.fanins[gate].size()
            if not waiting[gate]:
                pending.push_back(gate)
        while not pending.empty():
            order.push_back(pending.pop())
            readers: Span[i32] = self.readers[order.back()]
            for at in range(readers.size() - 1, -1, -1):
                waiting[readers[at]] -= 1
                if not waiting[readers[at]]:
                    pending.push_back(readers[at])
        return int_array(order.view())

    def nets_depth_first(self) -> array[int]:
        """The nets that the outputs need, each after its fan-ins, as are the next two orders."""
        return self.depth_first(self.outputs.view(), self.fanins)

    def nets_from_outputs(self) -> array[int]:
        """Breadth-first from the outputs, and so from the net that is furthest from them."""
        needed = self.nets_depth_first()
        nets: Span[i32] = as_ints(needed)
        nearness = cython.declare(Vec[i32])
        nearness.assign(self.fanins.size(), 0)
        for at in range(nets.size() - 1, -1, -1):
            for pin in self.fanins[nets[at]]:
                nearness[pin] = min(nearness[pin], nearness[nets[at]] - 1)
        nets.sort_by(nearness.view())
        return needed

    def nets_from_inputs(self) -> array[int]:
        needed = self.nets_depth_first()
        depth: Vec[i32] = self.shallowness
        for net in range(depth.size()):
            depth[net] = -depth[net]
        as_ints(needed).sort_by(depth.view())
        return needed

    @cython.cfunc
    def fanins_by(self, key: Span[i32]) -> Lists[i32]:
        fanins: Lists[i32] = self.fanins
        for net in range(fanins.size()):
            fanins[net].sort_by(key)
        return fanins

    @cython.cfunc
    def depth_first(self, roots: Span[i32], fanins: Lists[i32]) -> array[int]:
        """The nets under `roots`, each after its fan-ins."""
        order = cython.declare(Vec[i32])
        path = cython.declare(Vec[i32])
        tried = cython.declare(Vec[i32])  # for each net, how many fan-ins; -1 until it is reached
        tried.assign(fanins.size(), -1)
        for root in roots:
            if tried[root] < 0:
                tried[root] = 0
                path.push_back(root)
            while not path.empty():
                net: i32 = path.back()
                if tried[net] == fanins[net].size():
                    order.push_back(path.pop())
                    continue
                pin: i32 = fanins[net][tried[net]]
                tried[net] += 1
                if tried[pin] < 0:
                    tried[pin] = 0
                    path.push_back(pin)
        return int_array(order.view())
