"""Packs as many faults as it can into one pattern.

The faults that must stay are justified, and every other input is freed. PODEM then adds wished-for
faults in their order, and of 256 fillings of what is still free, the one worth most is taken.
Where PODEM gives up on a fault, the bits that it needs of its known test may fit all the same.
Without that, each such fault takes a pattern of its own, even in unrelated parts of a circuit.
"""

from collections.abc import Sequence

import cython
from cython.cimports.edaflow.kernels.faults.cube import Cube
from cython.cimports.edaflow.kernels.faults.lanes import FREE, Lanes, random_lanes, uniform
from cython.cimports.edaflow.kernels.faults.simulator import Simulator
from cython.cimports.edaflow.kernels.native import (
    Lists,
    Rng,
    Span,
    Vec,
    as_bytes,
    as_ints,
    i32,
    i64,
    to_bytes,
    u8,
)
from cython.cimports.edaflow.kernels.watch import Watch

BACKTRACKS = cython.declare(i32, 1)
FIRST_BACKTRACKS = cython.declare(i32, 8)
COSTLY = cython.declare(i64, 5000)  # ticks of a failure, past which PODEM did more than see a clash
REFUND = cython.declare(i64, 2000)  # of waste, for each fault that fits: a large circuit needs more


@cython.final
@cython.cclass
class Packer:
    simulator: Simulator
    watch: Watch
    cube: Cube
    rng: Rng
    weights: Vec[i64]  # what each fault is worth; callers set them
    free: Vec[u8]  # the cube, as a pattern
    lane: i32  # the filling that `fill` chose
    patterns: Vec[u8]  # of `pack_all`
    count: i32
    witnesses: Span[i32]  # for each fault, one of the `known` tests; valid during `pack_all`
    known: Span[u8]
    scout: Cube  # for tracing those tests back
    traces: Lists[i32]  # the input literals that a fault needs of its witness
    trace_numbers: Vec[i32]  # each fault's trace, or -1

    def __init__(self, simulator: Simulator, seed: i64) -> None:
        self.simulator, self.watch = simulator, simulator.watch
        self.cube = Cube(simulator.network, simulator.watch, seed)
        self.rng.seed(seed)
        self.weights.assign(simulator.network.faults, 1)
        self.free.resize(simulator.network.inputs)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def keep(self, pattern: Span[u8], faults: Span[i32]) -> i32:
        """Start from as little of the pattern as detects these faults, which it does detect."""
        self.cube.load(pattern)
        for fault in faults:
            self.cube.explain(fault)
        self.cube.read_needed(self.free.view())
        return self.cube.load(self.free.view())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add(self, faults: Span[i32], waste: i64) -> i32:
        """Add those that fit, until this many ticks have gone on those that do not."""
        for fault in faults:
            before: i64 = self.watch.work + self.cube.work
            if not self.cube.extend(fault, BACKTRACKS):
                waste -= self.watch.work + self.cube.work - before
                if waste < 0:
                    break
        return self.cube.pay()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def fill(self, pattern: Span[u8], faults: Span[i32]) -> i32:
        """Complete the cube into `pattern`. The simulator's masks then tell of `faults`.

        The lanes stray from the pattern's old values at four rates, and the first not at all.
        """
        self.cube.read(self.free.view())
        for node in range(pattern.size()):
            ones: Lanes = uniform(self.free[node] == 1)
            if self.free[node] == FREE:
                strays: Lanes = random_lanes(self.rng)
                for word in range(2):
                    for _ in range(4 - 2 * word):
                        strays.words[word] &= self.rng.word()
                strays.put(0, False)
                ones = uniform(pattern[node]) ^ strays
            self.simulator.set_input(node, ones)
        self.simulator.simulate()
        self.simulator.detect(faults, uniform(True))
        for at in range(faults.size()):
            if self.simulator.masks[at].any():
                self.simulator.credit(self.simulator.masks[at], self.weights[faults[at]])
        self.lane = self.simulator.best_lane(uniform(True))
        self.simulator.read_lane(self.lane, pattern)
        return self.watch.spend(20 * faults.size())

    def pack_all(
        self,
        faults: Sequence[int],
        hits: Sequence[int],
        witnesses: Sequence[int],
        tests: bytes,
        waste: i64,
    ) -> None:
        """Make patterns until all the faults, hardest first, are detected.

        For each of the network's faults, `witnesses` numbers one of the `tests` that detects it.
        """
        left = cython.declare(Vec[i32])
        left.copy(as_ints(faults))
        numbers, counts, known = as_ints(witnesses), as_ints(hits), as_bytes(tests)
        width: i64 = self.free.size()
        if not numbers.size() == counts.size() == self.weights.size():
            raise ValueError("each fault needs a witness and a count")
        for fault in left.view():
            if not (0 <= fault < numbers.size() and counts[fault] >= 0):
                raise ValueError(f"fault {fault} is out of range")
            if numbers[fault] < 0 or (numbers[fault] + 1) * width > known.size():
                raise ValueError(f"fault {fault} has no witness")
            self.weights[fault] = 1 + 1000 // (1 + counts[fault])
        self.witnesses, self.known = numbers, known
        self.scout = Cube(self.simulator.network, self.watch, self.rng.below(1 << 30))
        self.trace_numbers.assign(numbers.size(), -1)
        with cython.nogil:
            while not left.empty():
                self.pack_one(cython.address(left), waste)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def pack_one(self, left: cython.pointer[Vec[i32]], waste: i64) -> i32:
        faults = left.view()
        self.cube.clear()
        if not self.cube.extend(faults[0], FIRST_BACKTRACKS):
            self.trace(faults[0])
            self.merge(faults[0])
        self.add_or_merge(faults.slice(1, faults.size()), waste)
        start: i64 = self.count * self.free.size()
        self.patterns.resize(start + self.free.size())
        pattern = self.patterns.slice(start, start + self.free.size())
        for node in range(pattern.size()):
            pattern[node] = self.rng.word() & 1
        self.fill(pattern, faults)
        self.count += 1
        kept: i64 = 0
        for at in range(1, faults.size()):
            if not self.simulator.masks[at].has(self.lane):
                faults[kept] = faults[at]
                kept += 1
        left.truncate(kept)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add_or_merge(self, faults: Span[i32], waste: i64) -> i32:
        """As `add`, but a trace comes first, and is tried even after the waste is used up."""
        for fault in faults:
            if self.merge(fault) or waste < 0:
                continue
            before: i64 = self.watch.work + self.cube.work
            if self.cube.extend(fault, BACKTRACKS):
                waste += REFUND
            else:
                spent: i64 = self.watch.work + self.cube.work - before
                waste -= spent
                if spent > COSTLY and self.trace(fault):
                    self.merge(fault)
        self.cube.work += 2 * faults.size()
        return self.cube.pay()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def trace(self, fault: i32) -> i32:
        """Find what the fault needs of its witness. Returns false if that was known."""
        if self.trace_numbers[fault] >= 0:
            return False
        start: i64 = self.witnesses[fault] * self.free.size()
        self.scout.load(self.known.slice(start, start + self.free.size()))
        self.scout.explain(fault)
        self.scout.read_needed(self.free.view())
        literals = cython.declare(Vec[i32])
        for node in range(self.free.size()):
            if self.free[node] != FREE:
                literals.push_back(2 * node + 1 - self.free[node])
        self.trace_numbers[fault] = self.traces.size()
        self.traces.append(literals.view())
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def merge(self, fault: i32) -> i32:
        """Specify the fault's trace, if it has one that agrees with the cube."""
        if self.trace_numbers[fault] < 0:
            return False
        literals: Span[i32] = self.traces[self.trace_numbers[fault]]
        self.cube.work += literals.size()
        for literal in literals:
            if self.cube.values[literal ^ 1]:
                return False
        for literal in literals:
            if not self.cube.values[literal]:
                self.cube.assign(literal)
        return True

    def tests(self) -> tuple[bytes, int]:
        return to_bytes(self.patterns.slice(0, self.count * self.free.size())), self.count
