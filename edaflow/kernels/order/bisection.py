"""Balanced min-cut bisection of a hypergraph, by multilevel Fiduccia-Mattheyses.

Tightly joined vertices are merged until few are left. That graph is split, and the split is refined
on the way back. A V-cycle does it all again, merging only within a side, so it can only gain.
"""

from __future__ import annotations

import cython
from cython.cimports.edaflow.kernels.native import Lists, Rng, Span, Vec, f32, i32, i64, u8, u64
from cython.cimports.edaflow.kernels.watch import Watch

if not cython.compiled:
    from cython.cimports.edaflow.kernels.order.bisection import TERMINALS

COARSEST = cython.declare(i64, 40)  # vertices
LARGEST_RATED = cython.declare(i64, 40)  # a larger edge says little about which pins to merge
PASSES = cython.declare(i64, 6)
PIN_TICKS = cython.declare(i64, 6)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def transpose(
    lists: cython.pointer[Lists[i32]], count: i64, result: cython.pointer[Lists[i32]]
) -> i32:
    """For each of `count` items, the lists that hold it, in rising order."""
    result.starts.assign(count + 1, 0)
    result.items.resize(lists.items.size())
    for item in lists.items:
        result.starts[item] += 1
    for at in range(count):
        result.starts[at + 1] += result.starts[at]
    for row in range(lists.size() - 1, -1, -1):
        for item in lists.items.slice(lists.starts[row], lists.starts[row + 1]):
            result.starts[item] -= 1
            result.items[result.starts[item]] = row
    return 0


@cython.final
@cython.cclass
class Bisection:
    """One level of the hierarchy. Fill `mass`, `edges` and `weight`; `bisect` gives `side`.

    Vertices 0 and 1 are terminals: they have no mass, and are fixed on sides 0 and 1.
    """

    mass: Vec[i32]
    edges: Lists[i32]
    weight: Vec[i32]
    side: Vec[u8]
    cut: i64
    incident: Lists[i32]
    cluster: Vec[i32]  # each vertex's number in `coarser`
    coarser: Bisection
    pins_on: Vec[i32]  # for each edge, how many of its pins lie on each side
    gain: Vec[i32]  # by how much the cut falls if the vertex changes side
    locked: Vec[u8]
    # Each side has a stack of vertices for each gain. An entry is stale once its gain has changed.
    heads: Vec[i32]
    queue: Vec[i32]  # pairs: a vertex, and the entry under it
    moves: Vec[i32]
    tops: Vec[i64]  # for each side, no stack above this one holds anything
    load: Vec[i64]
    most: i64  # mass on one side
    span: i64  # no gain is further from zero
    rng: Rng
    watch: Watch

    def __init__(self, depth: int, seed: u64, watch: Watch) -> None:
        self.rng.seed(seed)
        self.watch = watch
        self.tops.assign(2, 0)
        if depth:
            self.coarser = Bisection(depth - 1, self.rng.word(), watch)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def bisect(self, most: i64, cycles: i64) -> i32:
        self.cycle(most, False)
        for _ in range(cycles if self.mass.size() > COARSEST else 0):
            before: i64 = self.cut
            self.cycle(most, True)
            if self.cut >= before:
                break
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def cycle(self, most: i64, again: cython.bint) -> i32:
        vertices: i64 = self.mass.size()
        self.most = most
        self.side.resize(vertices)
        transpose(cython.address(self.edges), vertices, cython.address(self.incident))
        clusters: i64 = vertices
        if vertices > COARSEST and self.coarser is not None:
            clusters = self.match(again)
        if 10 * clusters > 9 * vertices:
            return self.refine() if again else self.start_afresh()
        self.contract(clusters)
        self.coarser.cycle(most, again)
        for vertex in range(vertices):
            self.side[vertex] = self.coarser.side[self.cluster[vertex]]
        return self.refine()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def match(self, again: cython.bint) -> i64:
        """Join each lone vertex to the neighbouring cluster that it shares most with."""
        vertices: i64 = self.mass.size()
        leader = cython.declare(Vec[i32])
        rating = cython.declare(Vec[f32])
        rated = cython.declare(Vec[i32])
        mass: Vec[i32] = self.mass
        rating.assign(vertices, 0)
        self.moves.clear()
        for vertex in range(vertices):
            leader.push_back(vertex)
            self.moves.push_back(vertex)
            # The shuffle is local, so that a large graph is still walked through the cache.
            other: i64 = vertex - self.rng.below((vertex & 4095) + 1)
            self.moves[vertex], self.moves[other] = self.moves[other], self.moves[vertex]
        heaviest: i64 = max(2, self.most // 10)
        for lone in self.moves:
            if lone < TERMINALS or mass[lone] != self.mass[lone]:
                continue
            pins: i64 = 4
            for edge in self.incident[lone]:
                size: i64 = self.edges[edge].size()
                if size <= LARGEST_RATED:
                    pins += size
                    share: f32 = cython.cast(f32, self.weight[edge]) / (size - 1)
                    for pin in self.edges[edge]:
                        if rating[leader[pin]] == 0:
                            rated.push_back(leader[pin])
                        rating[leader[pin]] += share
            self.watch.spend(PIN_TICKS * pins)
            chosen: i32 = 0
            highest: f32 = 0
            for head in rated:
                if head >= TERMINALS and head != lone:
                    fits: cython.bint = mass[head] + mass[lone] <= heaviest
                    together: cython.bint = not again or self.side[head] == self.side[lone]
                    if fits and together and rating[head] > highest * mass[head]:
                        chosen, highest = head, rating[head] / mass[head]
                rating[head] = 0
            rated.clear()
            if chosen:
                leader[lone] = chosen
                mass[chosen] += mass[lone]
        clusters: i64 = 0
        self.cluster.resize(vertices)
        for vertex in range(vertices):
            if leader[vertex] == vertex:
                self.cluster[vertex] = clusters
                clusters += 1
        for vertex in range(vertices):
            self.cluster[vertex] = self.cluster[leader[vertex]]
        return clusters

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def contract(self, clusters: i64) -> i32:
        """Fill `coarser`. Edges with the same pins become one, and those with one pin vanish."""
        self.coarser.mass.assign(clusters, 0)
        self.coarser.side.assign(clusters, 0)
        mass: Span[i32] = self.coarser.mass.view()
        for vertex in range(self.mass.size()):
            mass[self.cluster[vertex]] += self.mass[vertex]
            self.coarser.side[self.cluster[vertex]] = self.side[vertex]
        self.coarser.edges.truncate(0)
        weight = cython.declare(Vec[i32])
        seen_in = cython.declare(Vec[i32])
        pins = cython.declare(Vec[i32])
        slots = cython.declare(Vec[i32])
        keys = cython.declare(Vec[u64])  # a clash of keys costs a little quality, no more
        seen_in.assign(clusters, -1)
        slots.assign(2 * self.edges.size() + 1, -1)
        scrambler = cython.declare(Rng)
        for edge in range(self.edges.size()):
            self.watch.spend(PIN_TICKS * (self.edges[edge].size() + 3))
            key: u64 = 0
            pins.clear()
            for pin in self.edges[edge]:
                if seen_in[self.cluster[pin]] != edge:
                    seen_in[self.cluster[pin]] = edge
                    pins.push_back(self.cluster[pin])
                    scrambler.seed(self.cluster[pin])
                    key += scrambler.word()
            if pins.size() < 2:
                continue
            slot: i64 = (key >> 32) * slots.size() >> 32
            while slots[slot] >= 0 and keys[slots[slot]] != key:
                slot = (slot or slots.size()) - 1
            if slots[slot] < 0:
                slots[slot] = keys.size()
                keys.push_back(key)
                self.coarser.edges.append(pins.view())
                weight.push_back(0)
            weight[slots[slot]] += self.weight[edge]
        self.coarser.weight.swap(weight)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def start_afresh(self) -> i32:
        """Keep the best of a few refined splits: one grown from each terminal, then random ones."""
        best = cython.declare(Vec[u8])
        lowest: i64 = 0
        cut: i64 = 0
        for attempt in range(2 if self.most < 4 * COARSEST else 6):
            if attempt < TERMINALS:
                self.grow(attempt, 0)
            elif attempt % 2:
                self.scatter()
            else:
                self.grow(
                    self.rng.word() & 1, TERMINALS + self.rng.below(self.mass.size() - TERMINALS)
                )
            self.refine()
            if attempt == 0 or self.merit() < lowest:
                lowest, cut = self.merit(), self.cut
                best.copy(self.side.view())
        self.side.swap(best)
        self.cut = cut
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def scatter(self) -> i32:
        self.load.assign(2, 0)
        self.side[0], self.side[1] = 0, 1
        for vertex in range(TERMINALS, self.mass.size()):
            side: u8 = self.rng.word() & 1
            side ^= self.load[side] + self.mass[vertex] > self.most
            self.side[vertex] = side
            self.load[side] += self.mass[vertex]
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def grow(self, side: i32, first: i32) -> i32:
        """Fill an empty side to half by the best moves, starting with `first` unless that is 0."""
        self.side.fill(1 - side)
        self.side[0], self.side[1] = 0, 1
        self.count_pins()
        self.unlock()
        while self.load[side] < self.load[1 - side]:
            chosen: i32 = first or self.choose()
            if not chosen:
                break
            self.locked[chosen], first = 1, 0
            self.move(chosen, True)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def refine(self) -> i32:
        self.count_pins()
        for _ in range(PASSES):
            if not self.improve():
                break
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def count_pins(self) -> i32:
        self.pins_on.assign(2 * self.edges.size(), 0)
        self.gain.assign(self.mass.size(), 0)
        self.load.assign(2, 0)
        self.cut, self.span = 0, 0
        for edge in range(self.edges.size()):
            for pin in self.edges[edge]:
                self.pins_on[2 * edge + self.side[pin]] += 1
            if self.pins_on[2 * edge] and self.pins_on[2 * edge + 1]:
                self.cut += self.weight[edge]
        for vertex in range(TERMINALS, self.mass.size()):
            side: i32 = self.side[vertex]
            self.load[side] += self.mass[vertex]
            degree: i64 = 0
            for touched in self.incident[vertex]:
                alone: i32 = self.pins_on[2 * touched + side] == 1
                uncut: i32 = self.pins_on[2 * touched + 1 - side] == 0
                self.gain[vertex] += self.weight[touched] * (alone - uncut)
                degree += self.weight[touched]
            self.span = max(self.span, degree)
        return self.watch.spend(PIN_TICKS * self.edges.items.size() + 50)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def unlock(self) -> i32:
        """Free every vertex but the terminals, and queue it by its gain."""
        self.locked.assign(self.mass.size(), 0)
        self.locked[0] = self.locked[1] = 1
        self.heads.assign(2 * (2 * self.span + 1), -1)
        self.tops.fill(-1)
        self.queue.clear()
        self.moves.clear()
        for vertex in range(TERMINALS, self.mass.size()):
            self.enqueue(vertex)
        return self.watch.spend(PIN_TICKS * self.mass.size() + self.span)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def improve(self) -> i32:
        """One pass: move the best vertex, even uphill, and go back to the best split seen."""
        self.unlock()
        cut, lowest = self.cut, self.merit()
        kept: i64 = 0
        patience: i64 = min(12 + self.mass.size() // 8, 300)
        while self.moves.size() < kept + patience:
            chosen: i32 = self.choose()
            if not chosen:
                break
            self.locked[chosen] = 1
            self.moves.push_back(chosen)
            self.move(chosen, True)
            if self.merit() < lowest:
                lowest, kept = self.merit(), self.moves.size()
        while self.moves.size() > kept:
            self.move(self.moves.pop(), False)
        return self.cut < cut

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def merit(self) -> i64:
        """Lower is better: first within the balance, then the cut, then the more even split."""
        heavier: i64 = max(self.load[0], self.load[1])
        return (cython.cast(i64, heavier > self.most) << 62) + (self.cut << 30) + heavier

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def choose(self) -> i32:
        """The free vertex of highest gain that the other side has room for, or 0."""
        chosen: i32 = 0
        for side in range(2):
            while self.tops[side] >= 0:
                stack: i64 = 2 * self.tops[side] + side
                if self.heads[stack] < 0:
                    self.tops[side] -= 1
                    continue
                vertex: i32 = self.queue[self.heads[stack]]
                if self.locked[vertex] or self.gain[vertex] + self.span != self.tops[side]:
                    self.heads[stack] = self.queue[self.heads[stack] + 1]
                    continue
                tie: i32 = self.load[1] > self.load[0]
                if self.load[1 - side] + self.mass[vertex] <= self.most and (
                    not chosen or self.gain[vertex] + tie > self.gain[chosen]
                ):
                    chosen = vertex
                break
        return chosen

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def move(self, vertex: i32, queueing: cython.bint) -> i32:
        source: i32 = self.side[vertex]
        self.side[vertex] = 1 - source
        self.load[source] -= self.mass[vertex]
        self.load[1 - source] += self.mass[vertex]
        self.cut -= self.gain[vertex]
        self.gain[vertex] = -self.gain[vertex]
        pins: i64 = 4
        for edge in self.incident[vertex]:
            joined: i32 = self.pins_on[2 * edge + 1 - source]
            left: i32 = self.pins_on[2 * edge + source] - 1
            self.pins_on[2 * edge + 1 - source] = joined + 1
            self.pins_on[2 * edge + source] = left
            if joined > 1 and left > 1:
                continue
            behind: i32 = self.weight[edge] * ((joined == 0) + (left == 1))
            beside: i32 = -self.weight[edge] * ((joined == 1) + (left == 0))
            members: Span[i32] = self.edges[edge]
            pins += members.size()
            for pin in members:
                change: i32 = behind if self.side[pin] == source else beside
                if change and pin != vertex:
                    self.gain[pin] += change
                    if queueing and not self.locked[pin]:
                        self.enqueue(pin)
        return self.watch.spend(PIN_TICKS * pins + self.incident[vertex].size())

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def enqueue(self, vertex: i32) -> i32:
        rank: i64 = self.gain[vertex] + self.span
        side: i32 = self.side[vertex]
        self.queue.push_back(vertex)
        self.queue.push_back(self.heads[2 * rank + side])
        self.heads[2 * rank + side] = self.queue.size() - 2
        self.tops[side] = max(self.tops[side], rank)
        return 0
