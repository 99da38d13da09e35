"""Settles every fault, with no thought for the number of patterns.

Random patterns come first, then PODEM, and SAT where that gives up. What is learnt on the way
steers compaction: a fault that few of these patterns detect is hard, and should be placed first.
Where the searches are slow, tests that are known, with a few inputs flipped, settle many more.
"""

from collections.abc import Sequence

import cython
from cython.cimports.edaflow.kernels.faults.cube import Cube
from cython.cimports.edaflow.kernels.faults.lanes import (
    FREE,
    LANES,
    Lanes,
    lanes_below,
    random_lanes,
    uniform,
)
from cython.cimports.edaflow.kernels.faults.miter import Miter
from cython.cimports.edaflow.kernels.faults.simulator import Simulator
from cython.cimports.edaflow.kernels.native import Rng, Span, Vec, i32, i64, int_array, to_bytes, u8
from cython.cimports.edaflow.kernels.sat.layout import SATISFIABLE, UNSATISFIABLE

BACKTRACKS = cython.declare(i32, 4)
BATCH = cython.declare(i32, 64)  # tests that are made before any is simulated
PLENTY = cython.declare(i32, 16)  # a fault that is detected this often is no longer counted
SEARCHING = cython.declare(i64, 200_000_000)  # ticks between two tries of known tests' neighbours
FRUITLESS = cython.declare(i32, 4)  # blocks of neighbours in a row that end a try
DOUBLINGS = cython.declare(i32, 6)  # a neighbour has 1, 2, 4 ... or 32 inputs flipped


@cython.final
@cython.cclass
class Survey:
    simulator: Simulator
    cube: Cube
    miter: Miter
    rng: Rng
    width: i64
    patterns: Vec[u8]  # each is the witness of some fault
    count: i32
    witnesses: Vec[i32]  # for each fault, a pattern that detects it, or -1
    hits: Vec[i32]  # how many of the simulated patterns detect it
    refuted: Vec[u8]
    counting: Vec[i32]  # the faults that are still simulated
    batch: Vec[u8]
    batched: i32
    goal: Vec[i32]
    last_try: i64  # the watch's work when neighbours were last tried

    def __init__(self, simulator: Simulator, seed: i64) -> None:
        self.simulator, self.width = simulator, simulator.network.inputs
        self.cube = Cube(simulator.network, simulator.watch, seed)
        self.miter = Miter(simulator)
        self.rng.seed(seed)
        self.witnesses.assign(simulator.network.faults, -1)
        self.hits.resize(simulator.network.faults)
        self.refuted.resize(simulator.network.faults)
        self.batch.resize(BATCH * self.width)
        for fault in range(simulator.network.faults):
            self.counting.push_back(fault)

    def try_random(self) -> None:
        with cython.nogil:
            for node in range(self.width):
                self.simulator.set_input(node, random_lanes(self.rng))
            self.simulator.simulate()
            self.record(cython.address(self.counting), LANES)

    def settle(self, ticks: i64) -> int:
        """Spend up to this much on each open fault, and count those that stay open."""
        with cython.nogil:
            for fault in range(self.witnesses.size()):
                if self.witnesses[fault] < 0 and not self.refuted[fault]:
                    self.target(fault, ticks)
                if self.simulator.watch.work > self.last_try + SEARCHING:
                    self.flush()
                    self.try_neighbours()
            self.flush()
        return self.outcomes().count(0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def target(self, fault: i32, ticks: i64) -> i32:
        test = self.batch.slice(self.batched * self.width, (self.batched + 1) * self.width)
        self.cube.clear()
        found = self.cube.extend(fault, BACKTRACKS)
        self.cube.read(test)
        if found:
            self.fill(test)
        elif not self.solve(fault, test, ticks):
            return 0
        self.batched += 1
        if self.batched == BATCH:
            self.flush()
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def solve(self, fault: i32, test: Span[u8], ticks: i64) -> i32:
        """Faults that come in a row tend to lie close, so the clauses are kept for a while."""
        if self.miter.selected.empty() or self.miter.selected.size() >= 4:
            self.fill(test)
            self.miter.start(test)
        self.goal.assign(1, fault)
        outcome = self.miter.meet(self.goal.view(), 1, ticks)
        self.refuted[fault] = outcome == UNSATISFIABLE
        for node in range(self.width):
            test[node] = self.miter.pattern[node]
            if not self.miter.good[node]:
                test[node] = FREE
        self.fill(test)
        return outcome == SATISFIABLE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def fill(self, test: Span[u8]) -> cython.void:
        for node in range(self.width):
            if test[node] == FREE:
                test[node] = self.rng.word() & 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def flush(self) -> i32:
        if self.batched:
            size = self.simulator.load(self.batch.view(), 0, self.batched)
            self.record(cython.address(self.counting), size)
        self.batched = 0
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def try_neighbours(self) -> i32:
        left = cython.declare(Vec[i32])
        fruitless: i32 = 0
        while self.count and self.width and fruitless < FRUITLESS:
            left.clear()
            for fault in self.counting.view():
                if self.witnesses[fault] < 0:
                    left.push_back(fault)
            self.goal.copy(left.view())
            known = self.count
            self.simulate_neighbours()
            self.record(cython.address(left), LANES)
            for fault in self.goal.view():  # a neighbour is no sign that the fault is easy
                self.hits[fault] = min(self.hits[fault], 1)
            fruitless = fruitless + 1 if self.count == known else 0
        self.last_try = self.simulator.watch.work
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def simulate_neighbours(self) -> i32:
        """Later tests are for harder faults, so they are drawn more often."""
        for lane in range(LANES):
            drawn: i64 = max(self.rng.below(self.count), self.rng.below(self.count))
            test = self.batch.slice(0, self.width)
            for node in range(self.width):
                test[node] = self.patterns[drawn * self.width + node]
            for _ in range(1 << lane % DOUBLINGS):
                node = self.rng.below(self.width)
                test[node] = 1 - test[node]
            self.simulator.set_lane(lane, test)
        self.simulator.simulate()
        return self.simulator.watch.spend(4 * LANES * self.width)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def record(self, faults: cython.pointer[Vec[i32]], size: i32) -> i32:
        """Count what the first lanes detect, and keep those that a fault needs as its witness."""
        listed = faults.view()
        self.simulator.detect(listed, lanes_below(size))
        numbers = cython.declare(Vec[i32])
        numbers.resize(size)
        used: Lanes = uniform(False)
        kept: i64 = 0
        for at in range(listed.size()):
            fault = listed[at]
            mask: Lanes = self.simulator.masks[at]
            self.hits[fault] += mask.count()
            if self.witnesses[fault] < 0 and mask.any():
                if not (mask & used).any():
                    used.put(mask.first(), True)
                    numbers[mask.first()] = self.keep(mask.first())
                self.witnesses[fault] = numbers[(mask & used).first()]
            if self.hits[fault] < PLENTY and not self.refuted[fault]:
                listed[kept] = fault
                kept += 1
        faults.truncate(kept)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def keep(self, lane: i32) -> i32:
        start = self.patterns.size()
        self.patterns.resize(start + self.width)
        self.simulator.read_lane(lane, self.patterns.slice(start, start + self.width))
        self.count += 1
        return self.count - 1

    def tests(self) -> tuple[bytes, int]:
        return to_bytes(self.patterns.view()), self.count

    def outcomes(self) -> bytes:
        """For each fault: 1 if it has a test, 2 if it is proved to have none, and else 0."""
        found = cython.declare(Vec[u8])
        for fault in range(self.witnesses.size()):
            found.push_back((self.witnesses[fault] >= 0) + 2 * self.refuted[fault])
        return to_bytes(found.view())

    def witness_numbers(self) -> Sequence[int]:
        return int_array(self.witnesses.view())

    def hit_counts(self) -> Sequence[int]:
        return int_array(self.hits.view())
