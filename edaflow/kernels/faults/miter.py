"""Finds a pattern for several faults at once by SAT, or proves that there is none.

Little is encoded at first: a fault's conditions, and a window on its root's cone whose edge counts
as observed. That only allows more patterns, so a refutation stands. A model is simulated, and each
fault that it misses is added, or its window widened. Inputs that no clause names keep their values
from a base pattern, and the others prefer them, so most faults that the base detects stay detected
without ever being encoded.
"""

import cython
from cython.cimports.edaflow.kernels.faults.lanes import lanes_below
from cython.cimports.edaflow.kernels.faults.network import Cone, Network
from cython.cimports.edaflow.kernels.faults.simulator import Simulator
from cython.cimports.edaflow.kernels.native import Span, Vec, i32, i64, u8
from cython.cimports.edaflow.kernels.sat.layout import SATISFIABLE, UNKNOWN
from cython.cimports.edaflow.kernels.sat.solver import Solver
from cython.cimports.edaflow.kernels.watch import Watch

FIRST_WINDOW = cython.declare(i32, 40)  # nodes
WIDENING = cython.declare(i32, 8)
SLICE = cython.declare(i64, 5_000_000)  # ticks between looks at the watch


@cython.final
@cython.cclass
class Miter:
    network: Network
    simulator: Simulator
    watch: Watch
    solver: Solver
    cone: Cone
    paid: i64  # of the solver's ticks

    base: Vec[u8]  # every node's value under the base pattern
    pattern: Vec[u8]  # the last one found
    core: Vec[i32]  # after a refutation: faults that have no test in common

    good: Vec[i32]  # each node's variable, or 0
    flips: Vec[i32]  # for each root, a variable that implies its flip is seen, or 0
    windows: Vec[i32]  # and how many nodes of its cone are encoded
    touched: Vec[i32]  # the nodes that have a variable
    selectors: Vec[i32]  # for each fault, a variable that implies its detection, or 0
    selected: Vec[i32]  # the faults that have one

    faulty: Vec[i32]  # for each place in the cone
    carries: Vec[i32]  # and a variable that implies a difference, passed on to an output
    phases: Vec[u8]  # and its faulty value under the base pattern
    stack: Vec[i32]
    literals: Vec[i32]
    clause: Vec[i32]

    def __init__(self, simulator: Simulator) -> None:
        self.simulator, self.network, self.watch = simulator, simulator.network, simulator.watch
        self.solver = Solver(eliminate=False)
        self.cone = Cone(self.network)
        self.base.resize(self.network.nodes)
        self.pattern.resize(self.network.inputs)
        self.good.resize(self.network.nodes)
        self.flips.resize(self.network.nodes)
        self.windows.resize(self.network.nodes)
        self.selectors.resize(self.network.faults)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def start(self, pattern: Span[u8]) -> i32:
        """Forget all clauses, and take a fully specified base pattern."""
        self.simulator.move_to(pattern)
        self.simulator.read_lane(0, self.base.view())
        return self.forget()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def forget(self) -> i32:
        for node in self.touched.view():
            self.good[node] = self.flips[node] = self.windows[node] = 0
        for fault in self.selected.view():
            self.selectors[fault] = 0
        self.touched.clear()
        self.selected.clear()
        return self.solver.reset()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def meet(self, goals: Span[i32], encoded: i32, ticks: i64) -> i32:
        """Seek a pattern that detects all the goals, of which the first few are encoded at once.

        Returns SATISFIABLE, UNSATISFIABLE, or UNKNOWN once the ticks are spent.
        """
        last_tick: i64 = self.watch.work + ticks
        for fault in goals.slice(0, encoded):
            if not self.selectors[fault]:
                self.select(fault)
        while True:
            outcome = self.solve(goals, last_tick)
            if outcome != SATISFIABLE or not self.refine(goals):
                return outcome

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def solve(self, goals: Span[i32], last_tick: i64) -> i32:
        self.literals.clear()
        for fault in goals:
            if self.selectors[fault]:
                self.literals.push_back(self.selectors[fault])
        self.solver.assume(self.literals.view())
        outcome: i32 = UNKNOWN
        while outcome == UNKNOWN and self.watch.work < last_tick:
            outcome = self.solver.search(min(SLICE, last_tick - self.watch.work), -1)
            ticks: i64 = self.solver.formula.ticks - self.paid
            self.paid += ticks
            self.watch.spend(ticks + 100)
        self.core.clear()
        for selector in self.solver.core.view():
            for fault in self.selected.view():
                if self.selectors[fault] == selector:
                    self.core.push_back(fault)
        return outcome

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def refine(self, goals: Span[i32]) -> i32:
        """Simulate the model, tighten the encoding of each goal that it misses, and count them."""
        for node in range(self.network.inputs):
            self.pattern[node] = self.base[node]
            if self.good[node]:
                self.pattern[node] = self.solver.model[self.good[node] - 1]
        self.simulator.move_to(self.pattern.view())
        self.simulator.detect(goals, lanes_below(1))
        missed: i32 = 0
        for at in range(goals.size()):
            if not self.simulator.masks[at].any():
                missed += 1
                if self.selectors[goals[at]]:
                    self.widen(self.network.fault_root[goals[at]])
                else:
                    self.select(goals[at])
        return missed

    # Encoding

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def select(self, fault: i32) -> i32:
        root = self.network.fault_root[fault]
        self.encode(root)
        if not self.flips[root]:
            self.flips[root] = self.variable(False)
            self.widen(root)
        selector = self.variable(False)
        self.selectors[fault] = selector
        self.selected.push_back(fault)
        self.solver.add3(-selector, self.flips[root], 0)
        self.literals.clear()
        self.network.conditions(fault, cython.address(self.literals))
        for literal in self.literals.view():
            self.solver.add3(-selector, signed(self.good[literal >> 1], literal), 0)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def variable(self, phase: u8) -> i32:
        variable = self.solver.new_variable()
        if phase:
            self.solver.set_phase(variable)
        return variable

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def encode(self, start: i32) -> i32:
        """Give the good circuit's clauses for a node and all that it depends on."""
        self.stack.assign(1, start)
        while not self.stack.empty():
            node, size = self.stack.back(), self.stack.size()
            if not self.good[node]:
                for literal in self.network.fanins[node]:
                    if not self.good[literal >> 1]:
                        self.stack.push_back(literal >> 1)
                if self.stack.size() > size:
                    continue
                self.good[node] = self.variable(self.base[node])
                self.touched.push_back(node)
                if node < self.network.inputs:
                    self.solver.pin_phase(signed(self.good[node], 1 - self.base[node]))
                else:
                    self.clause.clear()
                    for literal in self.network.fanins[node]:
                        self.clause.push_back(signed(self.good[literal >> 1], literal))
                    self.define(self.good[node], self.network.is_xor[node])
            self.stack.pop()
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def define(self, output: i32, is_xor: u8) -> i32:
        """Make `output` the XOR or the AND of the literals in `clause`."""
        if is_xor:
            a, b = self.clause[0], self.clause[1]
            self.solver.add3(-output, a, b)
            self.solver.add3(-output, -a, -b)
            self.solver.add3(output, -a, b)
            return self.solver.add3(output, a, -b)
        for at in range(self.clause.size()):
            self.solver.add3(-output, self.clause[at], 0)
            self.clause[at] = -self.clause[at]
        self.clause.push_back(output)
        return self.solver.add(self.clause.view())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def widen(self, root: i32) -> i32:
        """Encode a larger window on the root's cone, unless the whole of it is encoded."""
        if self.windows[root] >= self.network.nodes:
            return 0
        self.cone.gather(root, max(FIRST_WINDOW, WIDENING * self.windows[root]))
        nodes = self.cone.nodes.view()
        self.windows[root] = self.network.nodes if self.cone.whole else nodes.size()
        self.faulty.assign(1, -self.good[root])
        self.phases.assign(1, 1 - self.base[root])
        self.carries.assign(1, self.flips[root])
        for node in nodes.slice(1, nodes.size()):
            self.encode(node)
            self.copy_gate(node)
        for place in range(nodes.size()):
            self.chain(place)
        return self.watch.spend(50 * nodes.size())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def copy_gate(self, node: i32) -> i32:
        self.clause.clear()
        ones: i32 = 0
        for literal in self.network.fanins[node]:
            place = self.cone.place[literal >> 1]
            if place < 0:
                self.clause.push_back(signed(self.good[literal >> 1], literal))
                ones += self.base[literal >> 1] ^ literal & 1
            else:
                self.clause.push_back(signed(self.faulty[place], literal))
                ones += self.phases[place] ^ literal & 1
        phase: u8 = ones == (1 if self.network.is_xor[node] else self.clause.size())
        self.phases.push_back(phase)
        self.faulty.push_back(self.variable(phase))
        self.define(self.faulty.back(), self.network.is_xor[node])
        carries = self.variable(phase != self.base[node])
        self.carries.push_back(carries)
        self.solver.add3(-carries, self.good[node], self.faulty.back())
        return self.solver.add3(-carries, -self.good[node], -self.faulty.back())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def chain(self, place: i32) -> i32:
        """A difference that is neither observed nor leaves the window goes on to a reader."""
        node = self.cone.nodes[place]
        if self.network.observed[node]:
            return 0
        self.clause.assign(1, -self.carries[place])
        for reader in self.network.readers[node]:
            if self.cone.place[reader] < 0:
                return 0
            self.clause.push_back(self.carries[self.cone.place[reader]])
        return self.solver.add(self.clause.view())


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def signed(variable: i32, literal: i32) -> i32:
    """The solver's literal for a network literal whose node has this variable."""
    return -variable if literal & 1 else variable
