"""Searches for a better order by moving blocks of adjacent levels.

To sift a block is to try it at each place within reach, and leave it at the best. With noise added
to the sizes it sometimes settles at a worse place, which makes sifting a step of simulated
annealing. The way back from a long excursion is a copy of the saved diagram, not more swaps.
"""

from __future__ import annotations

import cython
from cython.cimports.edaflow.kernels.bdd.levels import Levels
from cython.cimports.edaflow.kernels.native import (
    Rng,
    Span,
    Vec,
    bit,
    exp,
    f64,
    i32,
    i64,
    log,
    u64,
)
from cython.cimports.edaflow.kernels.watch import Watch

from edaflow.model.bdd import NodeTable

MOST_MATRIX_VARIABLES = cython.declare(i64, 16_384)  # above it, all are taken to interact
SINGLE_SHARE = cython.declare(f64, 0.4)  # of the random moves; the others take a block
REVERSED_SHARE = cython.declare(f64, 0.2)  # of the blocks; the others are sifted
LARGEST_BLOCK = cython.declare(f64, 24)


@cython.final
@cython.cclass
class Sifter:
    """`table()` is the smallest diagram so far, even after `Stopped` or `MemoryError`."""

    now: Levels
    home: Levels  # `now` as it was before the move that is being tried
    best: Levels  # kept only while `home` is larger
    least: i64
    # Two variables interact if some root depends on both. Swapping any others changes no node.
    interactions: Vec[u64]
    words: i64  # in a row of `interactions`
    partners: Vec[u64]  # the variables that interact with the block in hand
    rng: Rng
    watch: Watch

    def __init__(self, table: NodeTable, ceiling: i64, seed: u64, watch: Watch) -> None:
        self.now, self.home, self.best = Levels(), Levels(), Levels()
        self.now.load(table, ceiling)
        self.watch = watch
        self.rng.seed(seed)
        self.least = self.now.size
        with cython.nogil:
            watch.spend(20 * self.home.copy_from(self.now))
            self.find_interactions()

    @property
    def size(self) -> int:
        return self.least

    def table(self) -> NodeTable:
        return (self.home if self.home.size == self.least else self.best).table()

    def sift(self, growth: f64, work: i64) -> None:
        """Rudell's sifting: each variable once, widest first, as far as `work` goes.

        An excursion ends when the diagram has grown by the fraction `growth`.
        """
        variables: Vec[i32] = self.now.order
        narrowness = cython.declare(Vec[i64])
        last: i64 = self.watch.work + work
        with cython.nogil:
            for variable in range(variables.size()):
                narrowness.push_back(-self.now.members[variable].size())
            variables.view().sort_by(narrowness.view())
            for chosen in variables:
                if narrowness[chosen] == 0 or self.watch.work > last:
                    break
                level: i64 = 0
                while self.now.order[level] != chosen:
                    level += 1
                self.sift_block(level, 1, growth * self.now.size, 0)

    def anneal(self, work: i64, heat: f64, chill: f64) -> None:
        """Move random blocks. The noise falls from `heat` to `chill`, in mean level widths."""
        levels: i64 = self.now.order.size()
        first: i64 = self.watch.work
        with cython.nogil:
            while levels > 1 and self.watch.work < first + work:
                cooled: f64 = cython.cast(f64, self.watch.work - first) / work
                noise: f64 = heat * exp(cooled * log(chill / heat)) * self.least / levels
                self.random_move(noise)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def random_move(self, noise: f64) -> i32:
        levels: i64 = self.now.order.size()
        count: i64 = 1
        if self.rng.fraction() > SINGLE_SHARE:
            count = cython.cast(i64, 2 * exp(self.rng.fraction() ** 2 * log(LARGEST_BLOCK / 2)))
        count = min(count, levels - 1)
        top: i64 = self.rng.below(levels - count + 1)
        widest: i64 = 0
        for level in range(top, top + count):
            widest = max(widest, self.width(level))
        # Most excursions are short and cheap; a few cross a high ridge.
        slack: f64 = min(self.now.size, (widest + 2) * exp(3 * self.rng.fraction())) / 2
        self.watch.spend(100)
        if count > 1 and self.rng.fraction() < REVERSED_SHARE:
            return self.try_reversal(top, count, noise)
        return self.sift_block(top, count, slack, noise) if widest else 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def try_reversal(self, top: i64, count: i64, noise: f64) -> i32:
        for turned in range(1, count):
            self.carry(top + turned, top)
            if self.now.size > 2 * self.home.size:
                break
        if self.now.size <= self.home.size - noise * log(1 - self.rng.fraction()):
            return self.settle()
        return self.watch.spend(self.now.copy_from(self.home))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def sift_block(self, top: i64, count: i64, slack: f64, noise: f64) -> i32:
        """Try `count` levels from `top` in both directions, and leave them at the best place."""
        self.find_partners(top, count)
        chosen: i64 = top
        lowest: f64 = self.score(noise)
        at: i64 = top
        direction: i64 = 1 if self.rng.word() & 1 else -1
        for turn in range(2):
            started: i64 = self.watch.work
            # Only the block's own levels and its partners' that lie ahead can still shrink.
            ahead: i64 = self.partner_nodes(top, count, direction)
            while ahead and self.now.size <= lowest + slack:
                passed: i64 = at + count if direction > 0 else at - 1
                width: i64 = self.width(passed) if self.is_partner(passed) else 0
                self.carry(passed, at if direction > 0 else at + count - 1)
                at += direction
                if width:
                    ahead -= width
                    score: f64 = self.score(noise)
                    if score < lowest:
                        chosen, lowest = at, score
                    if self.now.size - ahead - self.nodes_in(at, count) > lowest:
                        break
            if turn and (chosen - top) * direction > 0:
                break
            at = self.go_home(at, top, count, self.watch.work - started)
            direction = -direction
        if abs(chosen - top) < abs(chosen - at) // 2:
            self.watch.spend(self.now.copy_from(self.home))
            at = top
        self.shift(at, chosen, count)
        return self.settle() if chosen != top else 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def go_home(self, at: i64, top: i64, count: i64, way_out: i64) -> i64:
        if way_out > self.now.size // 2 + 5 * self.now.order.size():
            self.watch.spend(self.now.copy_from(self.home))
        else:
            self.shift(at, top, count)
        return top

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def score(self, noise: f64) -> f64:
        """With Gumbel noise, the lowest score is a draw from the Boltzmann distribution."""
        if noise == 0:
            return self.now.size
        return self.now.size + noise * log(1e-12 - log(1 - self.rng.fraction()))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def settle(self) -> i32:
        if self.home.size == self.least and self.now.size > self.least:
            self.watch.spend(self.best.copy_from(self.home))
        ticks: i64 = self.home.copy_from(self.now)
        self.least = min(self.least, self.now.size)
        return self.watch.spend(ticks)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def shift(self, top: i64, goal: i64, count: i64) -> i32:
        for at in range(top, goal):
            self.carry(at + count, at)
        for at in range(top, goal, -1):
            self.carry(at - 1, at + count - 1)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def carry(self, level: i64, goal: i64) -> i32:
        """Move the variable at `level` to `goal`."""
        order: Span[i32] = self.now.order.view()
        direction: i64 = 1 if goal > level else -1
        ticks: i64 = 4
        while level != goal:
            upper: i64 = min(level, level + direction)
            if self.interact(order[upper], order[upper + 1]):
                ticks += self.now.swap(upper)
            else:
                order[upper], order[upper + 1] = order[upper + 1], order[upper]
                ticks += 3
            level += direction
            if ticks > 100_000:
                ticks = self.watch.spend(ticks)
        return self.watch.spend(ticks)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def width(self, level: i64) -> i64:
        return self.now.members[self.now.order[level]].size()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def nodes_in(self, top: i64, count: i64) -> i64:
        total: i64 = 0
        for level in range(top, top + count):
            total += self.width(level)
        return total

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def partner_nodes(self, top: i64, count: i64, direction: i64) -> i64:
        start: i64 = top + count if direction > 0 else 0
        stop: i64 = self.now.order.size() if direction > 0 else top
        total: i64 = 0
        for level in range(start, stop):
            total += self.width(level) * self.is_partner(level)
        self.watch.spend(stop - start)
        return total

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def interact(self, first: i32, second: i32) -> cython.bint:
        row: i64 = first * self.words
        return self.words == 0 or self.interactions[row + (second >> 6)] & bit(second) != 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_partner(self, level: i64) -> cython.bint:
        variable: i32 = self.now.order[level]
        return self.words == 0 or self.partners[variable >> 6] & bit(variable) != 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def find_partners(self, top: i64, count: i64) -> cython.void:
        self.partners.fill(0)
        for variable in self.now.order.slice(top, top + count):
            for word in range(self.words):
                self.partners[word] |= self.interactions[variable * self.words + word]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def find_interactions(self) -> i32:
        variables: i64 = self.now.order.size()
        if variables > MOST_MATRIX_VARIABLES:
            return 0
        self.words = variables // 64 + 1
        self.interactions.assign(variables * self.words, 0)
        self.partners.assign(self.words, 0)
        seen_from = cython.declare(Vec[i32])
        seen_from.assign(self.now.nodes.size(), 0)
        support = cython.declare(Vec[i32])
        roots: Vec[i32] = self.now.roots
        roots.view().sort()
        while not roots.empty():
            root: i32 = roots.pop() >> 1
            if root and not seen_from[root]:  # a root under another adds nothing
                self.find_support(root, seen_from.view(), cython.address(support))
                for variable in support:
                    for word in range(self.words):
                        self.interactions[variable * self.words + word] |= self.partners[word]
                self.watch.spend(support.size() * self.words)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def find_support(
        self, root: i32, seen_from: Span[i32], support: cython.pointer[Vec[i32]]
    ) -> i32:
        """List the variables under `root`, and leave them in `partners` too."""
        pending = cython.declare(Vec[i32])
        pending.push_back(root)
        support.clear()
        self.partners.fill(0)
        while not pending.empty():
            at: i32 = pending.pop()
            if at and seen_from[at] != root:
                seen_from[at] = root
                variable: i32 = self.now.nodes[at].label
                if not self.partners[variable >> 6] & bit(variable):
                    self.partners[variable >> 6] |= bit(variable)
                    support.push_back(variable)
                pending.push_back(self.now.nodes[at].low >> 1)
                pending.push_back(self.now.nodes[at].high >> 1)
                self.watch.spend(10)
        return 0
