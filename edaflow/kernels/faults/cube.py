"""A partly specified pattern, which PODEM extends to detect one fault after another.

A literal's value has a bit for being surely true in the good circuit and one for the faulty
circuit, in which the fault's root is flipped. Between calls no root is flipped, and the two agree.
"""

import cython
from cython.cimports.edaflow.kernels.faults.lanes import FREE, Agenda
from cython.cimports.edaflow.kernels.faults.network import Network
from cython.cimports.edaflow.kernels.native import Rng, Span, Vec, f32, i32, i64, u8
from cython.cimports.edaflow.kernels.watch import Watch

GOOD = cython.declare(i32, 1)
FAULTY = cython.declare(i32, 2)
BOTH = cython.declare(i32, 3)
NO_WAY = cython.declare(i32, -1)


@cython.final
@cython.cclass
class Cube:
    network: Network
    watch: Watch
    rng: Rng
    work: i64  # not yet passed on to the watch
    values: Vec[u8]
    blank: Vec[u8]  # with no input specified
    trail: Vec[i64]  # 16 * node + its two literals' earlier values
    agenda: Agenda
    root: i32  # -1 if none is flipped
    shown: i32  # an observed node at which the two circuits surely differed, or -1
    conditions: Vec[i32]
    decisions: Vec[i32]  # input literals; complemented once their other value is being tried
    marks: Vec[i64]  # the trail's size before each decision
    blocked: Vec[u8]  # nodes with no open path left, which no further input can mend
    stamps: Vec[i64]
    stamp: i64
    stack: Vec[i32]
    cursors: Vec[i32]
    needed: Vec[u8]  # after `explain`: the nodes whose good values are relied on

    def __init__(self, network: Network, watch: Watch, seed: i64) -> None:
        self.network, self.watch = network, watch
        self.rng.seed(seed)
        self.values.resize(2 * network.nodes)
        self.blocked.resize(network.nodes)
        self.needed.resize(network.nodes)
        self.stamps.resize(network.nodes)
        self.agenda.resize(network.nodes)
        self.root = self.shown = -1
        self.settle_all()
        self.blank.copy(self.values.view())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def clear(self) -> i32:
        self.values.copy(self.blank.view())
        self.blocked.fill(False)
        self.work += self.network.nodes // 8
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def load(self, pattern: Span[u8]) -> i32:
        for node in range(pattern.size()):
            self.values[2 * node] = BOTH * (pattern[node] == 1)
            self.values[2 * node + 1] = BOTH * (pattern[node] == 0)
        self.settle_all()
        self.blocked.fill(False)
        self.needed.fill(False)
        return self.pay()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def read(self, pattern: Span[u8]) -> cython.void:
        for node in range(pattern.size()):
            value: u8 = self.values[2 * node] & GOOD
            pattern[node] = value + FREE * (self.known(node) == 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def pay(self) -> i32:
        work: i64 = self.work
        self.work = 0
        return self.watch.spend(work)

    # Simulation

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def known(self, node: i32) -> i32:
        """The circuits in which the node is not X."""
        return self.values[2 * node] | self.values[2 * node + 1]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def agrees(self, node: i32) -> cython.bint:
        return self.values[2 * node] == BOTH or self.values[2 * node + 1] == BOTH

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def differs(self, node: i32) -> cython.bint:
        return self.values[2 * node] * self.values[2 * node + 1] == GOOD * FAULTY

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def evaluate(self, node: i32) -> i32:
        """The node's value plus four times its inverse's, before any flip."""
        values, fanins = self.values.view(), self.network.fanins[node]
        one: i32 = BOTH
        zero: i32 = 0
        if self.network.is_xor[node]:
            a, b = fanins[0], fanins[1]
            one = values[a] & values[b ^ 1] | values[a ^ 1] & values[b]
            zero = values[a] & values[b] | values[a ^ 1] & values[b ^ 1]
        else:
            for literal in fanins:
                one, zero = one & values[literal], zero | values[literal ^ 1]
        return one | zero << 2

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def settle_all(self) -> cython.void:
        for node in range(self.network.inputs, self.network.nodes):
            pair = self.evaluate(node)
            self.values[2 * node], self.values[2 * node + 1] = pair & BOTH, pair >> 2
        self.work += 8 * self.network.nodes

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def change(self, node: i32, pair: i32, refining: cython.bint) -> i32:
        """Give a node new values. A change that only resolves an X leaves known readers alone."""
        if node == self.root:
            pair = (GOOD | FAULTY << 2) * (pair & GOOD) | (FAULTY | GOOD << 2) * (pair >> 2 & GOOD)
        before: i32 = self.values[2 * node] | self.values[2 * node + 1] << 2
        if pair != before:
            self.trail.push_back(cython.cast(i64, node) << 4 | before)
            self.values[2 * node], self.values[2 * node + 1] = pair & BOTH, pair >> 2
            if self.network.observed[node] and self.shown < 0 and self.differs(node):
                self.shown = node
            for reader in self.network.readers[node]:
                if not refining or self.known(reader) != BOTH:
                    self.agenda.push(reader)
            self.work += 10 + 3 * self.network.readers[node].size()
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def assign(self, literal: i32) -> i32:
        """Specify an input that is X."""
        self.change(literal >> 1, BOTH << 2 * (literal & 1), True)
        while self.agenda.count:
            node = self.agenda.pop()
            self.change(node, self.evaluate(node), True)
            self.work += 20
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def flip(self, root: i32) -> i32:
        """Start the faulty circuit. It is left unfinished beyond the first node that shows it."""
        self.trail.clear()
        self.root, self.shown = root, -1
        self.change(root, self.values[2 * root] | self.values[2 * root + 1] << 2, False)
        while self.agenda.count and self.shown < 0:
            node = self.agenda.pop()
            self.change(node, self.evaluate(node), False)
            self.work += 20
        self.agenda.clear()
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def undo(self, size: i64) -> cython.void:
        while self.trail.size() > size:
            entry = self.trail.pop()
            node = entry >> 4
            self.values[2 * node], self.values[2 * node + 1] = entry & BOTH, entry >> 2 & BOTH
        if self.shown >= 0 and not self.differs(self.shown):
            self.shown = -1

    # PODEM

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def extend(self, fault: i32, backtracks: i32) -> i32:
        """Specify more inputs so that the fault is detected, or change nothing and return false."""
        root = self.network.fault_root[fault]
        self.work += 5
        if self.values[self.network.activation[fault] ^ 1] or self.blocked[root]:
            return False
        self.conditions.clear()
        self.network.conditions(fault, cython.address(self.conditions))
        self.work += 30 + 5 * self.conditions.size()
        for literal in self.conditions.view():
            if self.values[literal ^ 1]:
                return False
        if not self.has_open_path(root):
            return False
        self.flip(root)
        found = self.search(backtracks)
        if not found:
            self.undo(0)
        for entry in self.trail.view():
            for literal in range(entry >> 4 << 1, (entry >> 4 << 1) + 2):
                self.values[literal] = BOTH * (self.values[literal] & GOOD)
        self.root = -1
        return found

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def search(self, backtracks: i32) -> i32:
        self.decisions.clear()
        self.marks.clear()
        while True:
            self.pay()
            literal = self.next_decision()
            if literal == NO_WAY:
                while not self.decisions.empty() and self.decisions.back() < 0:
                    self.decisions.pop()
                    self.marks.pop()
                if self.decisions.empty() or not backtracks:
                    return False
                backtracks -= 1
                self.undo(self.marks.back())
                literal = self.decisions.pop() ^ 1
                self.decisions.push_back(~literal)
            elif literal < 0:
                return True
            else:
                self.decisions.push_back(literal)
                self.marks.push_back(self.trail.size())
            self.assign(literal)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def has_open_path(self, root: i32) -> i32:
        """Whether a path leads to an output past no side input that is false."""
        self.stack.assign(1, root)
        self.cursors.assign(1, 0)
        while not self.stack.empty():
            node, at = self.stack.back(), self.cursors.pop()
            self.work += 15
            if self.network.observed[node]:
                return True
            if at == self.network.readers[node].size():
                self.blocked[self.stack.pop()] = True
                continue
            self.cursors.push_back(at + 1)
            reader = self.network.readers[node][at]
            if not self.blocked[reader] and self.passes(reader, node):
                self.stack.push_back(reader)
                self.cursors.push_back(0)
        return False

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def passes(self, gate: i32, node: i32) -> cython.bint:
        if self.values[2 * gate + 1] and not self.network.is_xor[gate]:
            for literal in self.network.fanins[gate]:
                if literal >> 1 != node and self.values[literal ^ 1]:
                    return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-3, check=False)
    def next_decision(self) -> i32:
        """An input literal to try, NO_WAY, or -2 if the fault is detected."""
        hardest: i32 = -1
        self.work += 2 * self.conditions.size()
        for literal in self.conditions.view():
            if self.values[literal ^ 1] & GOOD:
                return NO_WAY
            if not self.values[literal] & GOOD and (
                hardest < 0 or self.network.cost[literal] > self.network.cost[hardest]
            ):
                hardest = literal
        if self.shown < 0 and not self.find_frontier():
            return NO_WAY
        if hardest >= 0:
            return self.backtrace(hardest, GOOD)
        if not self.known(self.root):
            return self.backtrace(self.cheaper(self.root), GOOD)
        if self.shown >= 0:
            return -2
        while not self.differs(self.stack[self.stack.size() - 2]):
            self.stack.pop()
        gate = self.stack.back()
        wanted = self.cheaper(gate) if self.network.is_xor[gate] else 2 * gate
        return self.backtrace(wanted, FAULTY if self.known(gate) & GOOD else GOOD)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def find_frontier(self) -> i32:
        """Leave on the stack a path from the root to an output, on which no node agrees."""
        self.stamp += 1
        self.stack.assign(1, self.root)
        self.cursors.assign(1, 0)
        while not self.stack.empty():
            node, at = self.stack.back(), self.cursors.pop()
            self.work += 10
            if self.network.observed[node]:
                return True
            if at == self.network.readers[node].size():
                self.stack.pop()
                continue
            self.cursors.push_back(at + 1)
            reader = self.network.readers[node][at]
            if self.stamps[reader] != self.stamp and not self.agrees(reader):
                self.stamps[reader] = self.stamp
                self.stack.push_back(reader)
                self.cursors.push_back(0)
        return False

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def cheaper(self, node: i32) -> i32:
        return 2 * node + (self.network.cost[2 * node + 1] < self.network.cost[2 * node])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def backtrace(self, literal: i32, circuit: i32) -> i32:
        """An input literal that helps to make true one which is X in this circuit."""
        while literal >> 1 >= self.network.inputs:
            fanins, sign = self.network.fanins[literal >> 1], literal & 1
            self.work += 15 + 4 * fanins.size()
            if self.network.is_xor[literal >> 1]:
                literal = self.parity_step(fanins[0], fanins[1], sign, circuit)
                continue
            best: f32 = -1e38  # the hardest of those that must all be true, or the easiest false
            for fanin in fanins:
                if not self.known(fanin >> 1) & circuit:
                    merit: f32 = self.network.cost[fanin ^ sign] * (1 + self.rng.fraction() / 2)
                    if (-merit if sign else merit) > best:
                        best, literal = -merit if sign else merit, fanin ^ sign
        return literal

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def parity_step(self, a: i32, b: i32, sign: i32, circuit: i32) -> i32:
        if self.known(b >> 1) & circuit:
            a, b = b, a
        if not self.known(a >> 1) & circuit:
            return self.cheaper(a >> 1)
        return b ^ sign ^ ((self.values[a] & circuit) != 0)

    # Justification

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def explain(self, fault: i32) -> i32:
        """Mark as `needed` enough of the loaded pattern to detect a fault that it does detect."""
        self.conditions.clear()
        self.network.conditions(fault, cython.address(self.conditions))
        self.flip(self.network.fault_root[fault])
        self.stamp += 1
        for literal in self.conditions.view():
            self.justify(literal >> 1, GOOD)
        if self.shown >= 0:
            self.justify(self.shown, GOOD)
            self.justify(self.shown, FAULTY)
        self.undo(0)
        self.root = -1
        return self.pay()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def justify(self, start: i32, circuit: i32) -> i32:
        self.stack.assign(1, 2 * start + (circuit == FAULTY))
        while not self.stack.empty():
            node = self.stack.back() >> 1
            circuit = FAULTY if self.stack.pop() & 1 and self.may_differ(node) else GOOD
            if self.is_marked(node, circuit):
                continue
            if circuit == GOOD:
                self.needed[node] = True
            else:
                self.stamps[node] = self.stamp
            fanins = self.network.fanins[node]
            self.work += 15 + 4 * fanins.size()
            if self.network.is_xor[node] or not self.values[2 * node + 1] & circuit:
                for literal in fanins:
                    self.stack.push_back(literal & ~1 | (circuit == FAULTY))
            elif not fanins.empty():
                self.stack.push_back(2 * self.false_fanin(fanins, circuit) + (circuit == FAULTY))
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def may_differ(self, node: i32) -> cython.bint:
        """False if the node's faulty value follows from its good value."""
        return node > self.root and node >= self.network.inputs

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_marked(self, node: i32, circuit: i32) -> cython.bint:
        if circuit == GOOD or not self.may_differ(node):
            return self.needed[node] != 0
        return self.stamps[node] == self.stamp

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def false_fanin(self, fanins: Span[i32], circuit: i32) -> i32:
        """The node of one that is relied on already, or else of the easiest."""
        chosen: i32 = fanins[0] >> 1
        least: f32 = 1e38
        for literal in fanins:
            if self.values[literal ^ 1] & circuit:
                cost: f32 = self.network.cost[literal ^ 1] * (1 + self.rng.fraction() / 2)
                if self.is_marked(literal >> 1, circuit) or self.needed[literal >> 1]:
                    cost = 0
                if cost < least:
                    chosen, least = literal >> 1, cost
        return chosen

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def read_needed(self, pattern: Span[u8]) -> cython.void:
        self.read(pattern)
        for node in range(pattern.size()):
            if not self.needed[node]:
                pattern[node] = FREE
