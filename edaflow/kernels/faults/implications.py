"""Values that every test of a fault must give the good circuit.

They are the fault's conditions, the side inputs of the gates that all paths from its root cross,
and whatever those imply gate by gate. Two faults that need opposite values share no test.
"""

import cython
from cython.cimports.edaflow.kernels.faults.network import Cone, Network
from cython.cimports.edaflow.kernels.native import Lists, Span, Vec, i32, u8
from cython.cimports.edaflow.kernels.watch import Watch

MOST_VALUES = cython.declare(i32, 300)  # for one fault; any subset is as true
MOST_CONE = cython.declare(i32, 500)


@cython.final
@cython.cclass
class Implications:
    network: Network
    watch: Watch
    cone: Cone
    lists: Lists[i32]
    numbers: Vec[i32]  # each fault's list, or -1 until it is asked for
    true: Vec[u8]  # for each literal; all false between derivations
    found: Vec[i32]
    marked: Vec[u8]  # the literals that the fault in `focus` needs
    focused: i32

    def __init__(self, network: Network, watch: Watch) -> None:
        self.network, self.watch, self.cone = network, watch, Cone(network)
        self.numbers.assign(network.faults, -1)
        self.true.resize(2 * network.nodes)
        self.marked.resize(2 * network.nodes)
        self.focused = -1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def focus(self, fault: i32) -> i32:
        """Choose the fault that `clashes` compares others with."""
        if self.focused >= 0:
            for literal in self.needs(self.focused):
                self.marked[literal] = False
        self.derive(fault)
        self.focused = fault
        for literal in self.needs(fault):
            self.marked[literal] = True
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def clashes(self, fault: i32) -> i32:
        self.derive(fault)
        needs: Span[i32] = self.needs(fault)
        self.watch.work += 5 + needs.size()
        for literal in needs:
            if self.marked[literal ^ 1]:
                return True
        return False

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def needs(self, fault: i32) -> Span[i32]:
        """Of a fault that has been derived."""
        return self.lists[self.numbers[fault]]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def derive(self, fault: i32) -> i32:
        if self.numbers[fault] >= 0:
            return 0
        seeds = cython.declare(Vec[i32])
        self.network.conditions(fault, cython.address(seeds))
        self.found.clear()
        for literal in seeds.view():
            self.imply(literal)
        self.open_dominators(self.network.fault_root[fault])
        at: i32 = 0
        while at < self.found.size() < MOST_VALUES:
            node = self.found[at] >> 1
            if node >= self.network.inputs:
                self.examine(node)
            for reader in self.network.readers[node]:
                self.examine(reader)
            at += 1
        for literal in self.found.view():
            self.true[literal] = False
        self.numbers[fault] = self.lists.size()
        self.lists.append(self.found.view())
        self.watch.work += 80 * self.found.size() + 30 * self.cone.nodes.size()
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def imply(self, literal: i32) -> i32:
        if not self.true[literal]:
            self.true[literal] = True
            self.found.push_back(literal)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def open_dominators(self, root: i32) -> i32:
        """A node of the cone is on every path if no edge from an earlier node leaps past it."""
        self.cone.gather(root, MOST_CONE)
        furthest: i32 = root
        for node in self.cone.nodes.view():
            if node == furthest and node != root and not self.network.is_xor[node]:
                for literal in self.network.fanins[node]:
                    if self.cone.place[literal >> 1] < 0:
                        self.imply(literal)
            if self.network.observed[node]:
                break
            for reader in self.network.readers[node]:
                furthest = max(furthest, reader)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def examine(self, gate: i32) -> i32:
        true, fanins = self.true.view(), self.network.fanins[gate]
        if self.network.is_xor[gate]:
            self.examine_parity(fanins[0], fanins[1], 2 * gate)
            self.examine_parity(fanins[0], 2 * gate, fanins[1])
            return self.examine_parity(fanins[1], 2 * gate, fanins[0])
        unknown: i32 = 0
        last: i32 = 0
        for literal in fanins:
            if true[literal ^ 1]:
                return self.imply(2 * gate + 1)
            if true[2 * gate]:
                self.imply(literal)
            elif not true[literal]:
                unknown, last = unknown + 1, literal
        if not unknown:
            self.imply(2 * gate)
        elif unknown == 1 and true[2 * gate + 1]:
            self.imply(last ^ 1)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def examine_parity(self, a: i32, b: i32, parity: i32) -> i32:
        if (self.true[a] or self.true[a ^ 1]) and (self.true[b] or self.true[b ^ 1]):
            self.imply(parity ^ (self.true[a] == self.true[b]))
        return 0
