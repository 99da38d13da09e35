"""Frees the inputs of a pattern that its faults do not need, until no single one can go."""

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
from cython.cimports.edaflow.kernels.faults.simulator import Simulator
from cython.cimports.edaflow.kernels.native import (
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

CHANGED = cython.declare(i32, 4)  # specified inputs that one step may change, on average


@cython.final
@cython.cclass
class Relaxer:
    simulator: Simulator
    cube: Cube
    pattern: Vec[u8]
    doubtful: Vec[i32]  # the specified inputs that may yet be freed

    def __init__(self, simulator: Simulator, seed: i64) -> None:
        self.simulator, self.cube = simulator, Cube(simulator.network, simulator.watch, seed)

    def relax(self, pattern: bytes, faults: Sequence[int], thorough: cython.bint) -> bytes:
        """The pattern must detect the faults. Unless `thorough`, it is only traced back once."""
        listed = as_ints(faults)
        self.pattern.copy(as_bytes(pattern))
        self.simulator.check(self.pattern.view(), 1, listed, self.simulator.network.faults)
        with cython.nogil:
            self.trace(listed)
            if thorough:
                self.trim(listed)
        return to_bytes(self.pattern.view())

    def polish(self, pattern: bytes, faults: Sequence[int], ticks: i64, seed: i64) -> bytes:
        """Walk among the tests that specify no more than this one, in search of a smaller one."""
        listed = as_ints(faults)
        self.pattern.copy(as_bytes(pattern))
        self.simulator.check(self.pattern.view(), 1, listed, self.simulator.network.faults)
        self.cube.rng.seed(seed)
        best = cython.declare(Vec[u8])
        best.copy(self.pattern.view())
        last_tick: i64 = self.simulator.watch.work + ticks
        with cython.nogil:
            while self.simulator.watch.work < last_tick:
                self.refill(listed)
                self.trace(listed)
                self.trim(listed)
                if specified(self.pattern.view()) <= specified(best.view()):
                    best.swap(self.pattern)
                self.pattern.copy(best.view())
        return to_bytes(best.view())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def refill(self, faults: Span[i32]) -> i32:
        """Specify every input, changing some that were specified if the faults stay detected."""
        self.list_specified()
        for node in range(self.pattern.size()):
            ones: Lanes = uniform(self.pattern[node] == 1)
            if self.pattern[node] == FREE:
                ones = random_lanes(self.cube.rng)
            elif self.cube.rng.below(self.doubtful.size()) < CHANGED:
                ones = ones ^ (random_lanes(self.cube.rng) & ~lanes_below(1))
            self.simulator.set_input(node, ones)
        self.find_safe(faults)
        safe: Lanes = self.simulator.masks[0]
        if (safe & ~lanes_below(1)).any():
            safe.put(0, False)
        self.simulator.read_lane(safe.first() % LANES, self.pattern.view())
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def trace(self, faults: Span[i32]) -> i32:
        self.cube.load(self.pattern.view())
        for fault in faults:
            self.cube.explain(fault)
        self.cube.read_needed(self.pattern.view())
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def find_safe(self, faults: Span[i32]) -> i32:
        """Simulate, and leave in the first mask the lanes that detect all the faults."""
        self.simulator.simulate()
        self.simulator.detect(faults, uniform(True))
        self.simulator.masks.push_back(uniform(True))
        for at in range(1, faults.size()):
            self.simulator.masks[0] = self.simulator.masks[0] & self.simulator.masks[at]
        return 0

    def vary(self, pattern: bytes, faults: Sequence[int]) -> dict[int, bytes]:
        """Tests for some of the faults, made by changing a few of the specified values."""
        listed = as_ints(faults)
        self.pattern.copy(as_bytes(pattern))
        self.simulator.check(self.pattern.view(), 1, listed, self.simulator.network.faults)
        with cython.nogil:
            self.scatter()
            self.simulator.simulate()
            self.simulator.detect(listed, uniform(True))
        tests = {}
        for at in range(listed.size()):
            if self.simulator.masks[at].any():
                self.simulator.read_lane(self.simulator.masks[at].first(), self.pattern.view())
                tests[listed[at]] = to_bytes(self.pattern.view())
        return tests

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def scatter(self) -> i32:
        """Lane 0 is the pattern. Each of the next changes one value, and the rest two or more."""
        rng = cython.declare(Rng)
        self.list_specified()
        self.simulator.set_all(self.pattern.view())
        count: i32 = self.doubtful.size()
        for lane in range(1, LANES if count else 0):
            for _ in range(1 if lane <= count else 2 + lane // 128 * rng.below(3)):
                node = self.doubtful[lane - 1 if lane <= count else rng.below(count)]
                self.simulator.rails[2 * node].put(lane, 1 - self.pattern[node])
                self.simulator.rails[2 * node + 1].put(lane, self.pattern[node])
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def list_specified(self) -> i32:
        self.doubtful.clear()
        for node in range(self.pattern.size()):
            if self.pattern[node] != FREE:
                self.doubtful.push_back(node)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def trim(self, faults: Span[i32]) -> i32:
        self.list_specified()
        while not self.doubtful.empty():
            self.try_some(faults)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def try_some(self, faults: Span[i32]) -> i32:
        """Lane `i` frees doubtful input `i` alone, and lane `half + i` all up to that one."""
        half: i32 = LANES // 2
        count: i32 = min(self.doubtful.size(), half)
        start: i32 = self.doubtful.size() - count
        self.simulator.set_all(self.pattern.view())
        for at in range(count):
            literal = 2 * self.doubtful[start + at] + 1 - self.pattern[self.doubtful[start + at]]
            self.simulator.rails[literal] = lanes_below(half + at)
            self.simulator.rails[literal].put(at, False)
        self.find_safe(faults)
        safe: Lanes = self.simulator.masks[0]
        kept: i32 = start
        for at in range(count):
            node = self.doubtful[start + at]
            if safe.has(half + at):
                self.pattern[node] = FREE
            elif safe.has(at):
                self.doubtful[kept] = node
                kept += 1
        self.doubtful.truncate(kept)
        return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def specified(pattern: Span[u8]) -> i32:
    count: i32 = 0
    for value in pattern:
        count += value != FREE
    return count
