"""Shrinks a complete test set by ejection chains.

Drop the pattern that is missed least. Each fault that is then undetected is put into another
pattern, which SAT rewrites so that it keeps its essential faults: those that no other pattern
detects. Where they cannot all stay, the lightest are ejected, to be placed in their turn. A fault
gains weight each time it needs a place, so the hard ones settle and the easy ones move. Every
rewritten pattern is then repacked, to take essential faults off the others.
"""

from collections.abc import Sequence

import cython
from cython.cimports.edaflow.kernels.faults.implications import Implications
from cython.cimports.edaflow.kernels.faults.lanes import LANES, lanes_below
from cython.cimports.edaflow.kernels.faults.miter import Miter
from cython.cimports.edaflow.kernels.faults.packer import Packer
from cython.cimports.edaflow.kernels.faults.simulator import Simulator
from cython.cimports.edaflow.kernels.native import (
    Rng,
    Span,
    Vec,
    as_bytes,
    as_ints,
    bit,
    i32,
    i64,
    to_bytes,
    u8,
    u64,
)
from cython.cimports.edaflow.kernels.sat.layout import SATISFIABLE, UNKNOWN
from cython.cimports.edaflow.kernels.watch import Watch

NEVER = cython.declare(i64, 1 << 40)
TRIES = cython.declare(i64, 24)  # patterns in which one fault is tried
SEARCH_TICKS = cython.declare(i64, 20_000_000)  # for one call of SAT
WASTE = cython.declare(i64, 1_000_000)  # ticks, on faults that fail to be packed into a pattern
TIE_BITS = cython.declare(i32, 20)  # random, below an estimate
URGENCY = cython.declare(i64, 1000)  # of a fault that no other pattern detects, over one that is


@cython.final
@cython.cclass
class Reducer:
    simulator: Simulator
    watch: Watch
    miter: Miter
    packer: Packer
    implications: Implications
    rng: Rng
    width: i64
    words: i64  # in a row of `table`

    faults: Vec[i32]  # that the set must detect
    patterns: Vec[u8]
    alive: Vec[i32]  # the patterns that are in the set
    table: Vec[u64]  # for each pattern, a bit for each fault that it detects
    counts: Vec[i32]  # for each fault, how many patterns detect it
    owners: Vec[i32]  # and the XOR of their numbers: if there is one, itself
    weights: Vec[i64]
    rivals: Vec[Vec[i32]]  # for each fault, those that SAT has shown to share no test with it

    undetected: Vec[i32]
    essentials: Vec[Vec[i32]]  # of each pattern
    estimates: Vec[i64]  # for each pattern, the least weight that placing a fault there ejects
    order: Vec[i32]
    goals: Vec[i32]
    wishes: Vec[i32]
    keys: Vec[i64]
    choice: Vec[u8]

    best: Vec[u8]  # the smallest complete set so far
    best_count: i32

    def __init__(self, simulator: Simulator, faults: Sequence[int], seed: i64) -> None:
        self.simulator, self.watch = simulator, simulator.watch
        self.miter, self.packer = Miter(simulator), Packer(simulator, seed)
        self.implications = Implications(simulator.network, simulator.watch)
        self.rng.seed(seed)
        self.width, self.words = simulator.network.inputs, simulator.network.faults // 64 + 1
        self.faults.copy(as_ints(faults))
        self.weights.assign(simulator.network.faults, 1)
        self.rivals.resize(simulator.network.faults)
        self.keys.resize(simulator.network.faults)

    def adopt(self, patterns: bytes, count: i32) -> None:
        """Start again from fully specified patterns that detect all the faults."""
        bits = as_bytes(patterns)
        self.simulator.check(bits, count, self.faults.view(), self.weights.size())
        self.patterns.copy(bits)
        self.best.copy(bits)
        self.best_count = count
        self.table.assign(count * self.words, 0)
        self.counts.assign(self.weights.size(), 0)
        self.owners.assign(self.weights.size(), 0)
        self.essentials.resize(count)
        self.estimates.resize(count)
        self.alive.clear()
        with cython.nogil:
            for pattern in range(count):
                if pattern % LANES == 0:
                    size = self.simulator.load(bits, pattern, count)
                    self.simulator.detect(self.faults.view(), lanes_below(size))
                self.alive.push_back(pattern)
                self.record(pattern, pattern % LANES)

    def run(self, ticks: i64, floor: i32) -> None:
        """Search for this long, or until the set is no larger than `floor`."""
        last_tick: i64 = self.watch.work + ticks
        with cython.nogil:
            while self.watch.work < last_tick and self.best_count > max(floor, 1):
                self.take_stock()
                if self.undetected.empty():
                    self.save()
                    self.drop_one()
                else:
                    self.place(self.undetected[self.rng.below(self.undetected.size())])

    @property
    def size(self) -> int:
        return self.best_count

    def tests(self) -> tuple[bytes, int]:
        return to_bytes(self.best.view()), self.best_count

    # The table of detections

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def bits(self, pattern: i32) -> Span[u8]:
        return self.patterns.slice(pattern * self.width, (pattern + 1) * self.width)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def detects(self, pattern: i32, fault: i32) -> cython.bint:
        return self.table[pattern * self.words + (fault >> 6)] & bit(fault) != 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def toggle(self, pattern: i32, fault: i32) -> cython.void:
        self.counts[fault] += -1 if self.detects(pattern, fault) else 1
        self.owners[fault] ^= pattern
        self.table[pattern * self.words + (fault >> 6)] ^= bit(fault)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def record(self, pattern: i32, lane: i32) -> i32:
        """Take the pattern's row from this lane of the simulator's masks."""
        for at in range(self.faults.size()):
            if self.simulator.masks[at].has(lane) != self.detects(pattern, self.faults[at]):
                self.toggle(pattern, self.faults[at])
        return self.watch.spend(4 * self.faults.size())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def take_stock(self) -> i32:
        self.undetected.clear()
        for pattern in self.alive.view():
            self.essentials[pattern].clear()
        for fault in self.faults.view():
            if self.counts[fault] == 1:
                self.essentials[self.owners[fault]].push_back(fault)
            elif not self.counts[fault]:
                self.undetected.push_back(fault)
        return self.watch.spend(3 * self.faults.size())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def save(self) -> i32:
        self.best.clear()
        for pattern in self.alive.view():
            self.best.extend(self.bits(pattern))
        self.best_count = self.alive.size()
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def drop_one(self) -> i32:
        lightest: i64 = NEVER
        chosen: i32 = 0
        for at in range(self.alive.size()):
            weight: i64 = 0
            for fault in self.essentials[self.alive[at]].view():
                weight += self.weights[fault]
            if weight < lightest:
                lightest, chosen = weight, at
        pattern = self.alive[chosen]
        self.alive[chosen] = self.alive.back()
        self.alive.pop()
        for fault in self.faults.view():
            if self.detects(pattern, fault):
                self.toggle(pattern, fault)
        return 0

    # Placing a fault

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def place(self, fault: i32) -> i32:
        self.weights[fault] += 1
        self.estimate(fault)
        least: i64 = NEVER
        chosen: i32 = -1
        for pattern in self.order.slice(0, min(self.order.size(), TRIES)):
            if self.estimates[pattern] >> TIE_BITS >= least:
                break
            ejected = self.try_in(pattern, fault, least)
            if ejected < least:
                least, chosen = ejected, pattern
                self.choice.copy(self.miter.pattern.view())
        if chosen >= 0:
            self.rewrite(chosen)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def estimate(self, fault: i32) -> i32:
        """Order the patterns by the weight of their essential faults that surely must go."""
        self.implications.focus(fault)
        for rival in self.rivals[fault].view():
            self.keys[rival] = -1
        for pattern in self.alive.view():
            weight: i64 = 0
            for other in self.essentials[pattern].view():
                if self.keys[other] < 0 or self.implications.clashes(other):
                    weight += self.weights[other]
            self.estimates[pattern] = weight << TIE_BITS | self.rng.below(1 << TIE_BITS)
        for rival in self.rivals[fault].view():
            self.keys[rival] = 0
        self.order.copy(self.alive.view())
        self.order.view().sort_by(self.estimates.view())
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def try_in(self, pattern: i32, fault: i32, limit: i64) -> i64:
        """The weight that must go for the pattern to detect the fault, or `limit` if it is more."""
        ejected: i64 = 0
        self.goals.assign(1, fault)
        for other in self.essentials[pattern].view():
            if self.implications.clashes(other):
                ejected += self.weights[other]
            else:
                self.goals.push_back(other)
        self.miter.start(self.bits(pattern))
        while ejected < limit:
            outcome = self.miter.meet(self.goals.view(), 1, SEARCH_TICKS)
            if outcome == SATISFIABLE:
                return ejected
            if outcome == UNKNOWN:
                break
            ejected += self.eject(fault)
        return limit

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def eject(self, fault: i32) -> i64:
        """Take the lightest fault of the core out of the goals, and return its weight."""
        lightest: i32 = -1
        for other in self.miter.core.view():
            if other != fault and (lightest < 0 or self.weights[other] < self.weights[lightest]):
                lightest = other
        if lightest < 0:
            return NEVER
        if self.miter.core.size() == 2:
            self.note_rival(fault, lightest)
            self.note_rival(lightest, fault)
        for at in range(self.goals.size()):
            if self.goals[at] == lightest:
                self.goals[at] = self.goals.back()
        self.goals.pop()
        return self.weights[lightest]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def note_rival(self, fault: i32, rival: i32) -> i32:
        for known in self.rivals[fault].view():
            if known == rival:
                return 0
        self.rivals[fault].push_back(rival)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def rewrite(self, pattern: i32) -> i32:
        """Make `choice` the pattern, repacked around the faults that only it will detect."""
        self.goals.clear()
        self.wishes.clear()
        for fault in self.faults.view():
            others = self.counts[fault] - self.detects(pattern, fault)
            if others <= 1:
                self.wishes.push_back(fault)
                self.packer.weights[fault] = self.weights[fault] * (1 if others else URGENCY)
                self.keys[fault] = NEVER - self.packer.weights[fault] * (256 + self.rng.below(256))
        self.wishes.view().sort_by(self.keys.view())
        self.simulator.move_to(self.choice.view())
        alone: i32 = 0
        for fault in self.wishes.view():
            if self.counts[fault] == self.detects(pattern, fault):
                self.goals.push_back(fault)
        self.simulator.detect(self.goals.view(), lanes_below(1))
        for at in range(self.goals.size()):
            if self.simulator.masks[at].any():
                self.goals[alone] = self.goals[at]
                alone += 1
        self.packer.keep(self.choice.view(), self.goals.slice(0, alone))
        self.packer.add(self.wishes.view(), WASTE)
        self.packer.fill(self.choice.view(), self.wishes.view())
        self.simulator.move_to(self.choice.view())
        self.simulator.detect(self.faults.view(), lanes_below(1))
        bits = self.bits(pattern)
        for node in range(self.width):
            bits[node] = self.choice[node]
        return self.record(pattern, 0)
