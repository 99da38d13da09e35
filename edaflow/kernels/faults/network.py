"""A circuit as AND and XOR nodes over literals, cut into fanout-free regions, with its faults.

Literal `2 * node` is a node's value and `2 * node + 1` its inverse. The inputs come first, and each
node follows its fan-ins. A node that is observed, or has other than one reader, is the root of a
region. A pattern detects a fault just if it meets the fault's conditions, which carry the effect
to the root, and flipping that root changes an observed node. So faults of a region share the
costly half of simulation and of encoding.
"""

from collections.abc import Sequence

import cython
from cython.cimports.edaflow.kernels.faults.lanes import Agenda
from cython.cimports.edaflow.kernels.native import (
    Lists,
    Vec,
    as_bytes,
    as_ints,
    f32,
    i32,
    int_array,
    u8,
)

from edaflow.model.rows import Rows

HARDEST = cython.declare(f32, 1e30)


@cython.final
@cython.cclass
class Network:
    inputs: i32
    nodes: i32
    faults: i32
    fanins: Lists[i32]  # an edge is a position in `fanins.items`
    is_xor: Vec[u8]  # with two fan-ins; any other gate is an AND, and true if it has none
    observed: Vec[u8]

    activation: Vec[i32]  # for each fault, the literal that must be true
    site: Vec[i32]  # and the edge that it is on, or -1 for that literal's whole node
    fault_root: Vec[i32]

    reader: Vec[i32]  # of each edge
    readers: Lists[i32]  # of each node, if they lead to an output; the easiest to observe first
    sole_edge: Vec[i32]  # -1 at a root
    root: Vec[i32]
    cost: Vec[f32]  # for each literal, SCOAP's estimate of the effort to make it true
    distance: Vec[f32]  # for each node, its estimate of the effort to observe it

    def __init__(self, inputs: i32, fanins: Rows, is_xor: bytes, observed: bytes) -> None:
        self.inputs, self.nodes = inputs, len(fanins)
        self.fanins.starts.copy(as_ints(fanins.starts))
        self.fanins.items.copy(as_ints(fanins.literals))
        self.is_xor.copy(as_bytes(is_xor))
        self.observed.copy(as_bytes(observed))
        if not self.well_formed():
            raise ValueError("the network is malformed")
        self.estimate_costs()
        self.estimate_distances()
        self.link_readers()

    def set_faults(self, activations: Sequence[int], sites: Sequence[int]) -> None:
        """Give the faults, once."""
        if self.faults or len(activations) != len(sites):
            raise ValueError("the faults are given once, each with a site")
        self.activation.copy(as_ints(activations))
        self.site.copy(as_ints(sites))
        self.fault_root.clear()
        for fault in range(self.site.size()):
            node, edge = self.activation[fault] >> 1, self.site[fault]
            if not (0 <= node < self.nodes and -1 <= edge < self.reader.size()):
                raise ValueError(f"fault {fault} is out of range")
            self.fault_root.push_back(self.root[node if edge < 0 else self.reader[edge]])
        self.faults = self.site.size()

    def fault_roots(self) -> Sequence[int]:
        return int_array(self.fault_root.view())

    @cython.cfunc
    @cython.exceptval(check=False)
    def well_formed(self) -> cython.bint:
        starts = self.fanins.starts.view()
        if not 0 <= self.inputs <= self.nodes == self.is_xor.size() == self.observed.size():
            return False
        if starts[self.inputs] or starts[self.nodes] != self.fanins.items.size():
            return False
        for node in range(self.nodes):
            if not 0 <= starts[node] <= starts[node + 1] <= starts[self.nodes]:
                return False
            if self.is_xor[node] and self.fanins[node].size() != 2:
                return False
            for literal in self.fanins[node]:
                if not 0 <= literal < 2 * node:
                    return False
        return True

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def estimate_costs(self) -> i32:
        self.cost.assign(2 * self.nodes, 1)
        cost = self.cost.view()
        for node in range(self.inputs, self.nodes):
            high: f32 = 0
            low: f32 = HARDEST
            if self.is_xor[node]:
                a, b = self.fanins[node][0], self.fanins[node][1]
                high = min(cost[a] + cost[b ^ 1], cost[a ^ 1] + cost[b])
                low = min(cost[a] + cost[b], cost[a ^ 1] + cost[b ^ 1])
            else:
                for literal in self.fanins[node]:
                    high, low = high + cost[literal], min(low, cost[literal ^ 1])
            cost[2 * node], cost[2 * node + 1] = min(high, HARDEST), min(low, HARDEST)
        return 0

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def estimate_distances(self) -> i32:
        """Only a node that leads to no output is left with a negative distance."""
        self.distance.assign(self.nodes, -1)
        distance = self.distance.view()
        for node in range(self.nodes - 1, -1, -1):
            if self.observed[node]:
                distance[node] = 0
            if distance[node] < 0:
                continue
            for literal in self.fanins[node]:
                sides: f32 = self.cost[2 * node] - self.cost[literal]
                way: f32 = min(distance[node] + 1 + max(sides, 0), HARDEST)
                if distance[literal >> 1] < 0 or way < distance[literal >> 1]:
                    distance[literal >> 1] = way
        return 0

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def link_readers(self) -> i32:
        self.sole_edge.assign(self.nodes, -1)
        self.root.assign(self.nodes, 0)
        self.readers.starts.assign(self.nodes + 1, 0)
        starts, literals = self.readers.starts.view(), self.fanins.items.view()
        for node in range(self.nodes):
            self.reader.resize(self.fanins.starts[node + 1], node)
        for edge in range(literals.size()):
            starts[literals[edge] >> 1] += self.distance[self.reader[edge]] >= 0
        for node in range(self.nodes):
            starts[node + 1] += starts[node]
        self.readers.items.resize(starts[self.nodes])
        for edge in range(literals.size()):  # each start falls from its list's end to its head
            if self.distance[self.reader[edge]] >= 0:
                starts[literals[edge] >> 1] -= 1
                self.readers.items[starts[literals[edge] >> 1]] = self.reader[edge]
                self.sole_edge[literals[edge] >> 1] = edge
        for node in range(self.nodes - 1, -1, -1):
            self.readers[node].sort_by(self.distance.view())
            if self.observed[node] or self.readers[node].size() != 1:
                self.sole_edge[node], self.root[node] = -1, node
            else:
                self.root[node] = self.root[self.readers[node][0]]
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def conditions(self, fault: i32, into: cython.pointer[Vec[i32]]) -> i32:
        """Add the literals that carry the fault's effect to its root.

        Returns the root's value in the good circuit, or 2 if an XOR on the way leaves that open.
        """
        literal, edge = self.activation[fault], self.site[fault]
        into.push_back(literal)
        value: i32 = 1 - (literal & 1)
        edge = self.sole_edge[literal >> 1] if edge < 0 else edge
        while edge >= 0:
            gate = self.reader[edge]
            if self.is_xor[gate] or value == 2:
                value = 2
            else:
                value ^= self.fanins.items[edge] & 1
            for side in range(self.fanins.starts[gate], self.fanins.starts[gate + 1]):
                if side != edge and not self.is_xor[gate]:
                    into.push_back(self.fanins.items[side])
            edge = self.sole_edge[gate]
        return value


@cython.final
@cython.cclass
class Cone:
    """The nodes that a root's flip can reach. Each thread has its own."""

    network: Network
    agenda: Agenda
    nodes: Vec[i32]  # in order, the root first
    place: Vec[i32]  # of each node in `nodes`, or -1
    whole: cython.bint

    def __init__(self, network: Network) -> None:
        self.network = network
        self.agenda.resize(network.nodes)
        self.place.assign(network.nodes, -1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def gather(self, root: i32, limit: i32) -> i32:
        """Take the first `limit` nodes. An observed root needs no others."""
        for node in self.nodes.view():
            self.place[node] = -1
        self.nodes.clear()
        self.agenda.push(root)
        while self.agenda.count and self.nodes.size() < limit:
            node = self.agenda.pop()
            self.place[node] = self.nodes.size()
            self.nodes.push_back(node)
            for reader in self.network.readers[node]:
                self.agenda.push(reader)
            if node == root and self.network.observed[node]:
                self.agenda.clear()
        self.whole = not self.agenda.count
        self.agenda.clear()
        return 0
