"""Simulated annealing on a network's inputs, for the greatest weight of true nodes.

Each of 256 lanes is a chain of its own. A move flips a few inputs, follows the change through the
network, and is taken back in the lanes where it lost too much. Sums are bit-sliced, so that all
lanes share every instruction: digit `k` of a sum holds bit `k` of each lane's number.
"""

from collections.abc import Sequence

import cython
from cython.cimports.edaflow.kernels.faults.lanes import Agenda, Lanes, random_lanes, uniform
from cython.cimports.edaflow.kernels.faults.network import Network
from cython.cimports.edaflow.kernels.native import (
    Lists,
    Rng,
    Span,
    Vec,
    as_bytes,
    as_ints,
    exp,
    f64,
    highest_bit,
    i32,
    i64,
    log,
    lowest_bit,
    to_bytes,
    u8,
)

from edaflow.model.rows import Rows

# Temperatures, in mean weights.
HOTTEST = cython.declare(f64, 2.5)
COLDEST = cython.declare(f64, 0.15)
FIRST_SWEEPS = cython.declare(i64, 4)  # of the first cooling; each later one is twice as long
MOST_SWEEPS = cython.declare(i64, 16384)
DOUBLE_MOVES = cython.declare(f64, 0.1)  # the share of moves that flip in two sites
NODE_TICKS = cython.declare(i64, 30)


def node_values(network: Network, inputs: bytes) -> bytes:
    """A byte for each node, from one for each input."""
    values = cython.declare(Vec[u8])
    values.copy(as_bytes(inputs))
    if values.size() != network.inputs:
        raise ValueError("each input needs one value")
    for node in range(network.inputs, network.nodes):
        ones: i32 = 0
        for literal in network.fanins[node]:
            ones += (values[literal >> 1] ^ literal) & 1
        values.push_back(ones == (1 if network.is_xor[node] else network.fanins[node].size()))
    return to_bytes(values.view())


@cython.final
@cython.cclass
class Annealer:
    """Every weighted node must lead to an observed one. A move flips inputs of one of `sites`."""

    network: Network
    weights: Vec[i32]  # of each node; a negative one is earned where the node is false
    sites: Lists[i32]
    rng: Rng
    total: i64
    mean: f64

    values: Vec[Lanes]
    changed: Vec[i32]  # by this move
    flips: Vec[Lanes]  # beside `changed`
    agenda: Agenda
    digits: Vec[Lanes]

    sweeps: i64  # in this cooling
    step: i64
    ticks: i64
    best: i64
    best_inputs: Vec[u8]

    def __init__(self, network: Network, weights: Sequence[int], sites: Rows, seed: int) -> None:
        self.network = network
        self.weights.copy(as_ints(weights))
        for site in sites:
            if not 0 <= min(site) <= max(site) < network.inputs:
                raise ValueError("a site holds inputs only")
            self.sites.append(as_ints(site))
        if self.weights.size() != network.nodes or not len(sites):
            raise ValueError("each node needs a weight, and there must be a site")
        for node in range(network.nodes):
            self.total += magnitude(self, node)
        self.mean = self.total / max(1, network.nodes - weights.count(0))
        self.rng.seed(seed)
        self.values.resize(network.nodes)
        self.agenda.resize(network.nodes)
        self.best_inputs.assign(network.inputs, 0)
        self.best, self.sweeps = -1, FIRST_SWEEPS

    def search(self, ticks: i64) -> tuple[int, bytes]:
        """Go on for about this long. Returns the greatest weight yet, and its inputs."""
        last: i64 = self.ticks + ticks
        with cython.nogil:
            while self.ticks < last:
                self.advance()
            if self.best < 0:
                self.keep_best()
        return self.best, to_bytes(self.best_inputs.view())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def advance(self) -> i32:
        sites = self.sites.size()
        if self.step == 0:
            self.scatter()
        cooled: f64 = self.step / cython.cast(f64, self.sweeps * sites)
        temperature = self.mean * HOTTEST * exp(cooled * log(COLDEST / HOTTEST))
        self.changed.clear()
        self.flips.clear()
        site = self.step % sites
        self.flip_in(self.sites[site])
        if self.rng.fraction() < DOUBLE_MOVES and (other := self.rng.below(sites)) != site:
            self.flip_in(self.sites[other])
        propagate(self)
        judge(self, cython.cast(i64, -temperature * log(1 - self.rng.fraction())))
        self.step += 1
        if self.step % sites == 0:
            self.keep_best()
        if self.step == self.sweeps * sites:
            self.step, self.sweeps = 0, min(2 * self.sweeps, MOST_SWEEPS)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def scatter(self) -> cython.void:
        """Start every chain afresh."""
        for node in range(self.network.inputs):
            self.values[node] = random_lanes(self.rng)
        for node in range(self.network.inputs, self.network.nodes):
            self.values[node] = evaluate(self, node)
        self.ticks += NODE_TICKS * self.network.nodes

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def flip_in(self, site: Span[i32]) -> i32:
        """Each lane flips some of the site's inputs, and at least one."""
        untouched: Lanes = uniform(True)
        for at in range(site.size()):
            lanes: Lanes = random_lanes(self.rng)
            if at == site.size() - 1:
                lanes = lanes | untouched
            untouched = untouched & ~lanes
            flip(self, site[at], lanes)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def keep_best(self) -> i32:
        begin_sum(self, 0, self.total)
        for node in range(self.network.nodes):
            if self.weights[node]:
                add(self, magnitude(self, node), earning(self, node), uniform(True))
        leaders: Lanes = uniform(True)
        score: i64 = 0
        for digit in range(self.digits.size() - 1, -1, -1):
            score *= 2
            if (leaders & self.digits[digit]).any():
                leaders, score = leaders & self.digits[digit], score + 1
        if score > self.best:
            self.best = score
            for node in range(self.network.inputs):
                self.best_inputs[node] = self.values[node].has(leaders.first())
        self.ticks += NODE_TICKS * self.network.nodes // 3
        return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
@cython.callspec("EF_CLONES")
def propagate(chains: Annealer) -> i32:
    while chains.agenda.count:
        node = chains.agenda.pop()
        lanes: Lanes = evaluate(chains, node) ^ chains.values[node]
        if lanes.any():
            flip(chains, node, lanes)
        chains.ticks += NODE_TICKS
    return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
@cython.callspec("EF_CLONES")
def judge(chains: Annealer, tolerance: i64) -> i32:
    """Take the move back in the lanes where it lost more than `tolerance`."""
    at_stake: i64 = 0
    for node in chains.changed.view():
        at_stake += magnitude(chains, node)
    begin_sum(chains, tolerance, tolerance + at_stake)
    for at in range(chains.changed.size()):
        node = chains.changed[at]
        if chains.weights[node]:
            add(chains, magnitude(chains, node), chains.flips[at], earning(chains, node))
    refused: Lanes = chains.digits.back()
    for at in range(chains.changed.size()):
        node = chains.changed[at]
        chains.values[node] = chains.values[node] ^ (chains.flips[at] & refused)
    chains.ticks += 5 * NODE_TICKS
    return 0


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def evaluate(chains: Annealer, node: i32) -> Lanes:
    fanins = chains.network.fanins[node]
    if chains.network.is_xor[node]:
        inverted: Lanes = uniform((fanins[0] ^ fanins[1]) & 1)
        return chains.values[fanins[0] >> 1] ^ chains.values[fanins[1] >> 1] ^ inverted
    lanes: Lanes = uniform(True)
    for literal in fanins:
        lanes = lanes & (chains.values[literal >> 1] ^ uniform(literal & 1))
    return lanes


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def flip(chains: Annealer, node: i32, lanes: Lanes) -> i32:
    chains.values[node] = chains.values[node] ^ lanes
    chains.changed.push_back(node)
    chains.flips.push_back(lanes)
    for reader in chains.network.readers[node]:
        chains.agenda.push(reader)
    return 0


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def magnitude(chains: Annealer, node: i32) -> i32:
    return max(chains.weights[node], -chains.weights[node])


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def earning(chains: Annealer, node: i32) -> Lanes:
    return chains.values[node] ^ uniform(chains.weights[node] < 0)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def begin_sum(chains: Annealer, start: i64, largest: i64) -> i32:
    """Room for numbers of either sign up to `largest`; the last digit is the sign."""
    chains.digits.resize(highest_bit(largest | 1) + 2)
    for digit in range(chains.digits.size()):
        chains.digits[digit] = uniform(start >> digit & 1)
    return 0


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def add(chains: Annealer, weight: i64, lanes: Lanes, upward: Lanes) -> cython.void:
    """In `lanes`, add the weight where `upward`, and subtract it elsewhere."""
    digits = chains.digits.view()
    downward: Lanes = ~upward
    while weight:
        carry: Lanes = lanes
        for digit in range(lowest_bit(weight), digits.size()):
            before: Lanes = digits[digit]
            digits[digit] = before ^ carry
            carry = carry & (before ^ downward)
        weight &= weight - 1
