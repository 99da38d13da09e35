"""Clauses whose models are the partly specified patterns that detect given faults.

A variable claims that a literal is surely true under three-valued simulation, in the good circuit
or in a faulty one, and its clauses say what must then be claimed of the gate's inputs. Only claims
that something asks for get a variable. A detected fault leaves a path of sure differences from its
root to an output, and variables for that path lead the search along it.
"""

from collections.abc import Sequence

import cython
from cython.cimports.edaflow.kernels.faults.implications import Implications
from cython.cimports.edaflow.kernels.faults.network import Cone, Network
from cython.cimports.edaflow.kernels.native import (
    Lists,
    Span,
    Vec,
    as_ints,
    i32,
    int_array,
)
from cython.cimports.edaflow.kernels.watch import Watch

from edaflow.model.rows import Rows

TRUE = cython.declare(i32, 1)  # a variable that a unit clause makes true


@cython.final
@cython.cclass
class DualRail:
    network: Network
    watch: Watch
    cone: Cone
    implications: Implications
    clauses: Lists[i32]
    variables: i32
    good: Vec[i32]  # each literal's variable, or 0
    asked: Vec[i32]  # the literals that have one, in order
    faulty: Vec[i32]  # likewise, for `2 * place + sign` in the cone
    carries: Vec[i32]  # true in the good circuit, false in the faulty one, and passed on
    clause: Vec[i32]
    conditions: Vec[i32]
    inputs: i32  # that have a rail

    def __init__(self, network: Network, watch: Watch) -> None:
        self.network, self.watch = network, watch
        self.cone, self.implications = Cone(network), Implications(network, watch)
        self.good.resize(2 * network.nodes)

    def formulate(self, faults: Sequence[int]) -> tuple[int, Rows, int]:
        """The number of variables, the clauses, and how many of the last variables have a cost."""
        listed = as_ints(faults)
        for fault in listed:
            if not 0 <= fault < self.network.faults:
                raise ValueError(f"fault {fault} is out of range")
        with cython.nogil:
            self.build(listed)
        rows = Rows(int_array(self.clauses.starts.view()), int_array(self.clauses.items.view()))
        return self.variables, rows, self.inputs

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def build(self, faults: Span[i32]) -> i32:
        for literal in self.asked.view():
            self.good[literal] = 0
        self.asked.clear()
        self.clauses.truncate(0)
        self.variables = TRUE
        self.clause.assign(1, TRUE)
        self.clauses.append(self.clause.view())
        for fault in faults:
            self.implications.focus(fault)
            self.detect(fault)
        at: i32 = 0
        while at < self.asked.size():
            literal = self.asked[at]
            at += 1
            if literal >> 1 >= self.network.inputs:
                self.define(self.good[literal], literal, False)
        for literal in self.asked.view():
            if literal & 1 and self.good[literal ^ 1]:
                self.imply(self.good[literal], -self.good[literal ^ 1])
        self.mark_specified()
        return self.watch.spend(20 * self.clauses.items.size())

    def rails(self) -> dict[int, int]:
        """For each variable of the last formulation that specifies an input, that literal."""
        found = {}
        for literal in self.asked.view():
            if literal < 2 * self.network.inputs:
                found[self.good[literal]] = literal
        return found

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def mark_specified(self) -> i32:
        """Give each input that has a rail one variable for both. Costs on it make cores short."""
        self.inputs = 0
        for literal in self.asked.view():
            if literal < 2 * self.network.inputs and not (literal & 1 and self.good[literal ^ 1]):
                self.inputs += 1
                self.imply(self.good[literal], self.variable())
                if self.good[literal ^ 1]:
                    self.imply(self.good[literal ^ 1], self.variables)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def detect(self, fault: i32) -> i32:
        self.conditions.clear()
        value = self.network.conditions(fault, cython.address(self.conditions))
        for literal in self.conditions.view():
            self.imply(TRUE, self.good_rail(literal))
        self.cone.gather(self.network.fault_root[fault], self.network.nodes)
        nodes = self.cone.nodes.view()
        self.faulty.assign(2 * nodes.size(), 0)
        self.carries.assign(2 * nodes.size(), 0)
        self.clause.clear()
        for sign in range(2):
            if value != sign:
                self.pass_to(2 * nodes[0] + sign)
        self.finish(TRUE)
        for slot in range(2 * nodes.size()):  # differences are asked for forwards,
            if self.carries[slot]:
                self.carry(self.carries[slot], 2 * nodes[slot >> 1] + (slot & 1))
        for slot in range(2 * nodes.size() - 1, 1, -1):  # and faulty values backwards
            if self.faulty[slot]:
                self.define(self.faulty[slot], 2 * nodes[slot >> 1] + (slot & 1), True)
                if slot & 1 and self.faulty[slot ^ 1]:
                    self.imply(self.faulty[slot], -self.faulty[slot ^ 1])
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def carry(self, variable: i32, literal: i32) -> i32:
        self.imply(variable, self.good_rail(literal))
        self.imply(variable, self.rail(literal ^ 1, True))
        if self.network.observed[literal >> 1]:
            return 0
        self.clause.clear()
        for reader in self.network.readers[literal >> 1]:
            for fanin in self.network.fanins[reader]:
                if fanin >> 1 == literal >> 1 and self.is_open(reader):
                    self.pass_to(2 * reader + (fanin != literal))
                    if self.network.is_xor[reader]:
                        self.pass_to(2 * reader + (fanin == literal))
        return self.finish(variable)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def is_open(self, gate: i32) -> cython.bint:
        """False if a side input from outside the cone must be false in every test."""
        if not self.network.is_xor[gate]:
            for fanin in self.network.fanins[gate]:
                if self.cone.place[fanin >> 1] < 0 and self.is_ruled_out(fanin):
                    return False
        return True

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_ruled_out(self, literal: i32) -> cython.bint:
        """Every filling of a solution tests the fault in focus, so it has the values it needs."""
        return self.implications.marked[literal ^ 1] != 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def pass_to(self, literal: i32) -> i32:
        if not self.is_ruled_out(literal):
            slot = 2 * self.cone.place[literal >> 1] + (literal & 1)
            if not self.carries[slot]:
                self.carries[slot] = self.variable()
            self.clause.push_back(self.carries[slot])
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def define(self, variable: i32, literal: i32, faulty: cython.bint) -> i32:
        fanins = self.network.fanins[literal >> 1]
        if self.network.is_xor[literal >> 1]:
            # (a and b') or (a' and b), where no literal is true with its inverse, in four clauses
            # of which those that pair a literal with its own inverse say that it is known.
            a, b = fanins[0], fanins[1] ^ literal & 1
            for first in range(a & ~1, (a & ~1) + 2):
                self.clause.clear()
                self.offer(first, faulty)
                self.offer(b ^ first ^ a, faulty)
                self.finish(variable)
            for either in fanins:
                self.clause.clear()
                self.offer(either, faulty)
                self.offer(either ^ 1, faulty)
                self.finish(variable)
        elif literal & 1:
            self.clause.clear()
            for fanin in fanins:
                self.offer(fanin ^ 1, faulty)
            self.finish(variable)
        else:
            for fanin in fanins:
                self.clause.clear()
                self.offer(fanin, faulty)
                self.finish(variable)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def offer(self, literal: i32, faulty: cython.bint) -> i32:
        """Add a claim to `clause`, unless it cannot hold."""
        if (faulty and self.cone.place[literal >> 1] >= 0) or not self.is_ruled_out(literal):
            self.clause.push_back(self.rail(literal, faulty))
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def rail(self, literal: i32, faulty: cython.bint) -> i32:
        place = self.cone.place[literal >> 1] if faulty else -1
        if place <= 0:
            return self.good_rail(literal ^ (place == 0))
        slot = 2 * place + (literal & 1)
        if not self.faulty[slot]:
            self.faulty[slot] = self.variable()
        return self.faulty[slot]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def good_rail(self, literal: i32) -> i32:
        while self.network.fanins[literal >> 1].size() == 1:  # a buffer
            literal = self.network.fanins[literal >> 1][0] ^ literal & 1
        if not self.good[literal]:
            self.good[literal] = self.variable()
            self.asked.push_back(literal)
        return self.good[literal]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def variable(self) -> i32:
        self.variables += 1
        return self.variables

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def imply(self, variable: i32, literal: i32) -> i32:
        self.clause.assign(1, literal)
        return self.finish(variable)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def finish(self, variable: i32) -> i32:
        """Add the clause that `variable` implies one of the literals in `clause`."""
        if variable != TRUE:
            self.clause.push_back(-variable)
        self.clauses.append(self.clause.view())
        return 0
