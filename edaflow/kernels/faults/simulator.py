"""Three-valued fault simulation of 256 patterns at once.

A literal's rail has the lanes in which it is surely true; an X is on neither rail of its node.
Within a fanout-free region, one backward pass finds the lanes in which each edge's flip reaches the
root; for a few faults, it is quicker to walk from each to its root. Roots are then flipped in only
the lanes that some fault needs, and a flip that narrows to a single node is handed to that node's
own root instead of being followed again.
"""

from collections.abc import Sequence

import cython
from cython.cimports.edaflow.kernels.faults.lanes import (
    FREE,
    LANES,
    WORDS,
    Agenda,
    Lanes,
    lanes_below,
    uniform,
)
from cython.cimports.edaflow.kernels.faults.network import Network
from cython.cimports.edaflow.kernels.faults.vector_paths import AVX2, AVX512, widest_path
from cython.cimports.edaflow.kernels.native import (
    Span,
    Vec,
    as_bytes,
    as_ints,
    i32,
    i64,
    int_array,
    lowest_bit,
    u8,
    u64,
    word_array,
)
from cython.cimports.edaflow.kernels.watch import Watch

PATHS = ("portable", "AVX2", "AVX-512")[: widest_path() + 1]  # that this CPU has
EDGES_A_WALK = cython.declare(i32, 24)  # that the backward pass takes in the time of one walk
INPUTS_A_CHANGE = cython.declare(i32, 12)  # with more changes, following them is not worth it
chosen_path = cython.declare(i32, widest_path())


def use_path(name: str) -> None:
    """Make every simulator use one of the `PATHS`, which all give the same results."""
    global chosen_path
    chosen_path = PATHS.index(name)


@cython.final
@cython.cclass
class Simulator:
    network: Network
    watch: Watch
    rails: Vec[Lanes]  # of each literal; callers set those of the inputs
    masks: Vec[Lanes]  # after `detect`: the lanes that detect each of the faults it was given
    scores: Vec[i64]  # for each lane

    through: Vec[Lanes]  # for each edge, the lanes in which its flip flips the root
    traced: cython.bint  # whether `through` is up to date
    wanted: Vec[Lanes]  # for each root, the lanes to flip; none between calls
    seen: Vec[Lanes]  # and those in which its flip is observed
    handed: Vec[Lanes]  # and those in which it flips only `heir`
    heir: Vec[i32]
    roots: Agenda
    flipped: Vec[i32]
    agenda: Agenda
    changed: Vec[i32]
    saved: Vec[Lanes]  # the good rails of the changed nodes

    def __init__(self, network: Network, watch: Watch) -> None:
        self.network, self.watch = network, watch
        self.rails.assign(2 * network.nodes, uniform(False))
        self.saved.resize(2 * network.nodes)
        self.changed.resize(network.nodes)
        self.through.resize(network.reader.size())
        self.wanted.assign(network.nodes, uniform(False))
        self.seen.resize(network.nodes)
        self.handed.resize(network.nodes)
        self.heir.resize(network.nodes)
        self.roots.resize(network.nodes)
        self.agenda.resize(network.nodes)
        self.scores.resize(LANES)
        dispatch(self, cython.NULL, uniform(True))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def set_input(self, node: i32, ones: Lanes) -> cython.void:
        self.rails[2 * node], self.rails[2 * node + 1] = ones, ~ones

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def set_all(self, pattern: Span[u8]) -> cython.void:
        for node in range(pattern.size()):
            self.rails[2 * node] = uniform(pattern[node] == 1)
            self.rails[2 * node + 1] = uniform(pattern[node] == 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def set_lane(self, lane: i32, pattern: Span[u8]) -> cython.void:
        for node in range(pattern.size()):
            self.rails[2 * node].put(lane, pattern[node] == 1)
            self.rails[2 * node + 1].put(lane, pattern[node] == 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def read_lane(self, lane: i32, into: Span[u8]) -> cython.void:
        """The values of the first nodes, as many as `into` holds."""
        for node in range(into.size()):
            into[node] = self.value(2 * node, lane)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def value(self, literal: i32, lane: i32) -> u8:
        if self.rails[literal].has(lane):
            return 1
        return 0 if self.rails[literal ^ 1].has(lane) else FREE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def simulate(self) -> i32:
        """Evaluate the good circuit from the inputs' rails."""
        dispatch(self, cython.NULL, uniform(True))
        return self.watch.spend(2 * self.through.size() + 10 * self.network.inputs)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def move_to(self, pattern: Span[u8]) -> i32:
        """Like `set_all` and `simulate`, but quick if the last simulation was of a similar one."""
        changes: i32 = 0
        for node in range(pattern.size()):
            one, zero = uniform(pattern[node] == 1), uniform(pattern[node] == 0)
            if ((self.rails[2 * node] ^ one) | (self.rails[2 * node + 1] ^ zero)).any():
                self.rails[2 * node], self.rails[2 * node + 1] = one, zero
                self.changed[changes] = node
                changes += 1
        if changes * INPUTS_A_CHANGE > pattern.size():
            return self.simulate()
        for node in self.changed.slice(0, changes):
            for reader in self.network.readers[node]:
                self.agenda.push(reader)
        self.traced = False
        return self.watch.spend(4 * pattern.size() + follow_changes(self))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def detect(self, faults: Span[i32], lanes: Lanes) -> i32:
        """Fill `masks`, within these lanes. `simulate` comes first."""
        return dispatch(self, cython.address(faults), lanes)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def credit(self, lanes: Lanes, weight: i64) -> cython.void:
        """Give these lanes `weight` more than the others. Only differences of scores count."""
        if lanes.count() > LANES // 2:
            lanes, weight = ~lanes, -weight
        for word in range(WORDS):
            bits: u64 = lanes.words[word]
            while bits:
                self.scores[64 * word + lowest_bit(bits)] += weight
                bits &= bits - 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def best_lane(self, among: Lanes) -> i32:
        """The last lane with the highest score, which starts the scores afresh."""
        best = among.first()
        for lane in range(best + 1, LANES):
            if among.has(lane) and self.scores[lane] >= self.scores[best]:
                best = lane
        self.scores.fill(0)
        return best

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def load(self, patterns: Span[u8], first: i64, count: i64) -> i32:
        """Simulate the block that starts at `first` of `count` patterns, and return its size."""
        width: i64 = self.network.inputs
        size = min(count - first, LANES)
        for lane in range(size):
            self.set_lane(lane, patterns.slice((first + lane) * width, (first + lane + 1) * width))
        self.simulate()
        self.watch.spend(3 * size * width)
        return size

    # For Python. Patterns lie end to end, and a circuit may have no inputs, hence their count.

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def check(self, patterns: Span[u8], count: i64, indices: Span[i32], limit: i32) -> i32:
        if count < 0 or patterns.size() != count * self.network.inputs:
            raise ValueError("the patterns have the wrong length")
        for index in indices:
            if not 0 <= index < limit:
                raise ValueError(f"index {index} is out of range")
        return 0

    def first_detections(self, patterns: bytes, count: i64, faults: Sequence[int]) -> Sequence[int]:
        """For each fault, the first pattern that detects it, or -1."""
        left = cython.declare(Vec[i32])
        places = cython.declare(Vec[i32])
        found = cython.declare(Vec[i32])
        bits = as_bytes(patterns)
        left.copy(as_ints(faults))
        self.check(bits, count, left.view(), self.network.faults)
        found.assign(left.size(), -1)
        for at in range(left.size()):
            places.push_back(at)
        first: i64 = 0
        with cython.nogil:
            while first < count and not left.empty():
                self.detect(left.view(), lanes_below(self.load(bits, first, count)))
                kept: i64 = 0
                for at in range(left.size()):
                    if self.masks[at].any():
                        found[places[at]] = first + self.masks[at].first()
                    else:
                        left[kept], places[kept] = left[at], places[at]
                        kept += 1
                left.truncate(kept)
                first += LANES
        return int_array(found.view())

    def detected(self, pattern: bytes, faults: Sequence[int]) -> Sequence[int]:
        """Those of the faults that one pattern detects."""
        found = cython.declare(Vec[i32])
        bits, listed = as_bytes(pattern), as_ints(faults)
        self.check(bits, 1, listed, self.network.faults)
        with cython.nogil:
            self.detect(listed, lanes_below(self.load(bits, 0, 1)))
            for at in range(listed.size()):
                if self.masks[at].any():
                    found.push_back(listed[at])
        return int_array(found.view())

    def detections(self, patterns: bytes, count: i64, faults: Sequence[int]) -> list[int]:
        """For each fault, the patterns that detect it, as the bits of an integer."""
        table = cython.declare(Vec[u64])
        bits, listed = as_bytes(patterns), as_ints(faults)
        self.check(bits, count, listed, self.network.faults)
        blocks: i64 = (count + LANES - 1) // LANES
        table.resize(listed.size() * blocks * WORDS)
        with cython.nogil:
            for block in range(blocks):
                self.detect(listed, lanes_below(self.load(bits, block * LANES, count)))
                for at in range(listed.size()):
                    for word in range(WORDS):
                        table[(at * blocks + block) * WORDS + word] = self.masks[at].words[word]
        data, size = word_array(table.view()).tobytes(), 8 * WORDS * blocks
        return [
            int.from_bytes(data[at * size : (at + 1) * size], "little") for at in range(len(faults))
        ]


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def dispatch(sim: Simulator, faults: cython.pointer[Span[i32]], lanes: Lanes) -> i32:
    if chosen_path == AVX512:
        return step_avx512(sim, faults, lanes)
    if chosen_path == AVX2:
        return step_avx2(sim, faults, lanes)
    return step(sim, faults, lanes)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
@cython.callspec("EF_AVX512")
def step_avx512(sim: Simulator, faults: cython.pointer[Span[i32]], lanes: Lanes) -> i32:
    return step(sim, faults, lanes)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
@cython.callspec("EF_AVX2")
def step_avx2(sim: Simulator, faults: cython.pointer[Span[i32]], lanes: Lanes) -> i32:
    return step(sim, faults, lanes)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
@cython.callspec("EF_INLINE")
def step(sim: Simulator, faults: cython.pointer[Span[i32]], lanes: Lanes) -> i32:
    """Find the masks of the faults, or with none, simulate the good circuit."""
    if faults is not cython.NULL:
        return find_masks(sim, faults.slice(0, faults.size()), lanes)
    evaluate_all(sim)
    sim.traced = False
    return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
@cython.callspec("EF_INLINE")
def evaluate(rails: Span[Lanes], node: i32, fanins: Span[i32], is_xor: u8) -> cython.void:
    one: Lanes = uniform(True)
    zero: Lanes = uniform(False)
    if is_xor:
        a, b = fanins[0], fanins[1]
        one = (rails[a] & rails[b ^ 1]) | (rails[a ^ 1] & rails[b])
        zero = (rails[a] & rails[b]) | (rails[a ^ 1] & rails[b ^ 1])
    else:
        for literal in fanins:
            one, zero = one & rails[literal], zero | rails[literal ^ 1]
    rails[2 * node], rails[2 * node + 1] = one, zero


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
@cython.callspec("EF_INLINE")
def evaluate_all(sim: Simulator) -> cython.void:
    rails = sim.rails.view()
    for node in range(sim.network.inputs, sim.network.nodes):
        evaluate(rails, node, sim.network.fanins[node], sim.network.is_xor[node])


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def follow_changes(sim: Simulator) -> i64:
    """Evaluate the nodes on the agenda and those that they change, and return the work."""
    rails = sim.rails.view()
    work: i64 = 0
    while sim.agenda.count:
        node = sim.agenda.pop()
        one: Lanes = rails[2 * node]
        zero: Lanes = rails[2 * node + 1]
        evaluate(rails, node, sim.network.fanins[node], sim.network.is_xor[node])
        work += 14 + 2 * sim.network.fanins[node].size()
        if ((rails[2 * node] ^ one) | (rails[2 * node + 1] ^ zero)).any():
            for reader in sim.network.readers[node]:
                sim.agenda.push(reader)
    return work


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
@cython.callspec("EF_INLINE")
def reach(sim: Simulator, edge: i32) -> Lanes:
    """The lanes in which the edge's flip flips its root: all, for the -1 of a root itself."""
    if sim.traced and edge >= 0:
        return sim.through[edge]
    lanes: Lanes = uniform(True)
    while edge >= 0 and lanes.any():
        gate = sim.network.reader[edge]
        if sim.network.is_xor[gate]:
            lanes = lanes & (sim.rails[2 * gate] | sim.rails[2 * gate + 1])
        else:
            for side in range(sim.network.fanins.starts[gate], sim.network.fanins.starts[gate + 1]):
                if side != edge:
                    lanes = lanes & sim.rails[sim.network.fanins.items[side]]
        sim.watch.work += 10 + sim.network.fanins[gate].size()
        edge = sim.network.sole_edge[gate]
    return lanes


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
@cython.callspec("EF_INLINE")
def trace_regions(sim: Simulator) -> cython.void:
    rails, literals = sim.rails.view(), sim.network.fanins.items.view()
    starts, through = sim.network.fanins.starts.view(), sim.through.view()
    sim.traced = True
    sim.watch.work += 3 * through.size()
    for node in range(sim.network.nodes - 1, sim.network.inputs - 1, -1):
        first, last = starts[node], starts[node + 1]
        onward: Lanes = reach(sim, sim.network.sole_edge[node])
        if sim.network.is_xor[node]:
            through[first] = through[first + 1] = onward & (rails[2 * node] | rails[2 * node + 1])
            continue
        for edge in range(first, last):  # the sides before each edge, then those after it
            through[edge] = onward
            onward = onward & rails[literals[edge]]
        onward = uniform(True)
        for edge in range(last - 1, first, -1):
            onward = onward & rails[literals[edge]]
            through[edge - 1] = through[edge - 1] & onward


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
@cython.callspec("EF_INLINE")
def find_masks(sim: Simulator, faults: Span[i32], lanes: Lanes) -> i32:
    sim.masks.resize(faults.size())
    masks = sim.masks.view()
    # Walks may take as long as the backward pass would, less what they are sure to take.
    last_walk: i64 = sim.watch.work + 3 * (sim.through.size() - faults.size() * EDGES_A_WALK)
    for at in range(faults.size()):
        if not sim.traced and sim.watch.work > last_walk:
            trace_regions(sim)
        literal, edge = sim.network.activation[faults[at]], sim.network.site[faults[at]]
        masks[at] = sim.rails[literal] & lanes
        if masks[at].any():
            edge = edge if edge >= 0 else sim.network.sole_edge[literal >> 1]
            masks[at] = masks[at] & reach(sim, edge)
            want(sim, sim.network.fault_root[faults[at]], masks[at])
    sim.flipped.clear()
    while sim.roots.count:
        if not sim.traced and sim.watch.work > last_walk:
            trace_regions(sim)
        sim.flipped.push_back(sim.roots.pop())
        sim.watch.spend(flip(sim, sim.flipped.back()))
    for at in range(sim.flipped.size() - 1, -1, -1):
        root = sim.flipped[at]
        if sim.heir[root] >= 0:
            sim.seen[root] = sim.seen[root] | (sim.handed[root] & sim.seen[sim.heir[root]])
    for at in range(faults.size()):
        masks[at] = masks[at] & sim.seen[sim.network.fault_root[faults[at]]]
    return sim.watch.spend(8 * faults.size())


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
@cython.callspec("EF_INLINE")
def want(sim: Simulator, root: i32, lanes: Lanes) -> cython.void:
    if lanes.any():
        sim.wanted[root] = sim.wanted[root] | lanes
        sim.roots.push(root)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
@cython.callspec("EF_INLINE")
def flip(sim: Simulator, root: i32) -> i64:
    """Follow a root's flip in its wanted lanes, restore the rails, and return the work."""
    rails, saved = sim.rails.view(), sim.saved.view()
    live: Lanes = sim.wanted[root]  # a lane stays live until it is seen
    seen: Lanes = uniform(False)
    sim.wanted[root], sim.heir[root] = uniform(False), -1
    count: i32 = 0
    work: i64 = 30
    sim.agenda.push(root)
    while sim.agenda.count:
        node = sim.agenda.pop()
        one: Lanes = rails[2 * node]
        zero: Lanes = rails[2 * node + 1]
        if node == root:
            rails[2 * node], rails[2 * node + 1] = zero, one
        else:
            evaluate(rails, node, sim.network.fanins[node], sim.network.is_xor[node])
        work += 14 + 2 * sim.network.fanins[node].size()
        sim.changed[count], saved[2 * count], saved[2 * count + 1] = node, one, zero
        count += 1
        if not (((rails[2 * node] ^ one) | (rails[2 * node + 1] ^ zero)) & live).any():
            continue
        differs: Lanes = ((rails[2 * node] & zero) | (rails[2 * node + 1] & one)) & live
        if sim.network.observed[node]:
            seen, live = seen | differs, live & ~differs
            if not live.any():
                break
        elif node != root and not sim.agenda.count:
            sim.heir[root], sim.handed[root] = (
                sim.network.root[node],
                differs & reach(sim, sim.network.sole_edge[node]),
            )
            want(sim, sim.heir[root], sim.handed[root])
            break
        for reader in sim.network.readers[node]:
            sim.agenda.push(reader)
    sim.agenda.clear()
    for at in range(count):
        node = sim.changed[at]
        rails[2 * node], rails[2 * node + 1] = saved[2 * at], saved[2 * at + 1]
    sim.seen[root] = seen
    return work
