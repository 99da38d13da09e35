"""Local search for the nets to drop. The state is always legal: some connections have no track.

A step gives a waiting connection a track and evicts the neighbours that have it. A connection
gains weight each time that it waits, and evicts the least weight that it can. The heaviest nets
are dropped. Where a design is crowded in one place, this finds fewer to drop than `tracks` does.
"""

from __future__ import annotations

from array import array

import cython
from cython.cimports.edaflow.kernels.native import (
    Lists,
    Rng,
    Span,
    Vec,
    as_ints,
    f64,
    i32,
    i64,
    int_array,
    u64,
)
from cython.cimports.edaflow.kernels.route.indices import copy_indices, copy_rows, transpose

from edaflow.model.rows import Rows

NEVER = cython.declare(i64, 1 << 60)
FADE_EVERY = cython.declare(i64, 10)  # exchanges; or a dropped net would stay the heaviest


@cython.final
@cython.cclass
class Colouring:
    """Works on some vertices of a conflict graph, which it numbers afresh.

    Inside, a waiting vertex has the track `width`. Outside it has -1.
    """

    whole: Lists[i32]
    whole_net: Vec[i32]
    vertices: Vec[i32]
    graph: Lists[i32]
    net: Vec[i32]
    width: i32
    track: Vec[i32]
    waiting: Vec[i32]
    slot: Vec[i32]  # in `waiting`
    missing: Vec[i32]  # for each net, its waiting connections
    broken: i32  # nets with any
    weight: Vec[i64]
    banned_until: Vec[i64]  # for each vertex and track
    price: Vec[i64]
    step: i64
    best: Vec[i32]
    fewest = cython.declare(i32, visibility="readonly")  # the broken and dropped nets of `best`
    work = cython.declare(i64, visibility="readonly")
    rng: Rng
    members: Lists[i32]  # of each net
    dropped: Vec[i32]  # nets whose vertices neither have tracks nor wait
    is_dropped: Vec[i32]
    next_exchange: i64  # steps
    next_fading: i64

    def __init__(self, graph: Rows, nets: array[int], seed: u64) -> None:
        copy_rows(self.whole, graph, len(nets))
        copy_indices(self.whole_net, nets, len(nets))
        if self.whole.size() != self.whole_net.size():
            raise ValueError("every connection needs a net")
        self.rng.seed(seed)

    def load(self, vertices: array[int], width: i32, tracks: array[int]) -> None:
        """Start on `vertices` from `tracks`, less what is past `width` or in conflict."""
        number = cython.declare(Vec[i32])
        given: Span[i32] = as_ints(tracks)
        if width < 1 or given.size() != self.whole.size():
            raise ValueError("every connection needs a track, and the width must be positive")
        copy_indices(self.vertices, vertices, self.whole.size())
        number.assign(self.whole.size(), -1)
        for vertex in range(self.vertices.size()):
            number[self.vertices[vertex]] = vertex
        self.graph.truncate(0)
        self.net.clear()
        for vertex in range(self.vertices.size()):
            around: Span[i32] = self.whole[self.vertices[vertex]]
            for at in range(around.size()):
                if number[around[at]] >= 0:
                    self.graph.items.push_back(number[around[at]])
            self.graph.close()
            self.net.push_back(self.whole_net[self.vertices[vertex]])
            self.work += 4 * around.size()
        self.reset(width)
        for vertex in range(self.vertices.size()):
            if 0 <= given[self.vertices[vertex]] < width:
                self.assign(vertex, given[self.vertices[vertex]])
        self.fewest = self.broken
        self.best.copy(self.track.view())

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def reset(self, width: i32) -> i32:
        count: i64 = self.vertices.size()
        self.width, self.broken, self.step = width, 0, 0
        self.track.assign(count, 0)
        self.slot.assign(count, 0)
        self.weight.assign(count, 1)
        self.banned_until.assign(count * width, 0)
        self.missing.assign(self.whole.size(), 0)
        self.price.assign(width + 1, 0)
        self.waiting.clear()
        self.dropped.clear()
        self.is_dropped.assign(self.whole.size(), 0)
        self.next_exchange = self.next_fading = 0
        owners = cython.declare(Lists[i32])
        nets: i32 = 0
        for vertex in range(count):
            owners.items.push_back(self.net[vertex])
            owners.close()
            nets = max(nets, self.net[vertex] + 1)
        transpose(owners, self.members, nets)
        for vertex in range(count):
            self.evict(vertex)
        return 0

    def tracks(self) -> array[int]:
        """The state with the fewest broken nets so far, for the whole graph."""
        tracks = cython.declare(Vec[i32])
        tracks.assign(self.whole.size(), -1)
        for vertex in range(self.vertices.size()):
            if self.best[vertex] < self.width:
                tracks[self.vertices[vertex]] = self.best[vertex]
        return int_array(tracks.view())

    def first_fit(self, tracks: array[int], vertices: array[int]) -> None:
        """Give each of `vertices` in turn the lowest track that no neighbour has, in place."""
        order = cython.declare(Vec[i32])
        taken = cython.declare(Vec[i32])
        track: Span[i32] = as_ints(tracks)
        copy_indices(order, vertices, self.whole.size())
        if track.size() != self.whole.size():
            raise ValueError("every connection needs a track")
        for which in range(order.size()):
            around: Span[i32] = self.whole[order[which]]
            taken.assign(around.size() + 1, 0)
            for at in range(around.size()):
                if 0 <= track[around[at]] < around.size():
                    taken[track[around[at]]] = True
            lowest: i32 = 0
            while taken[lowest]:
                lowest += 1
            track[order[which]] = lowest

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def evict(self, vertex: i32) -> i32:
        self.track[vertex] = self.width
        self.slot[vertex] = self.waiting.size()
        self.waiting.push_back(vertex)
        self.broken += self.missing[self.net[vertex]] == 0
        self.missing[self.net[vertex]] += 1
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def assign(self, vertex: i32, track: i32) -> i32:
        """Give a waiting vertex a track."""
        around: Span[i32] = self.graph[vertex]
        self.stop_waiting(vertex)
        for at in range(around.size()):
            other: i32 = around[at]
            if self.track[other] == track:
                self.evict(other)
                tenure: i64 = 2 + self.rng.below(8)
                self.banned_until[cython.cast(i64, other) * self.width + track] = self.step + tenure
        self.track[vertex] = track
        self.work += 40 + around.size()
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def keep_if_best(self) -> i32:
        if self.broken + self.dropped.size() < self.fewest:
            self.fewest = self.broken + self.dropped.size()
            self.best.copy(self.track.view())
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def price_tracks(self, vertex: i32) -> cython.void:
        around: Span[i32] = self.graph[vertex]
        self.price.fill(0)
        for at in range(around.size()):
            self.price[self.track[around[at]]] += self.weight[around[at]]
        self.work += 20 + 3 * around.size() // 2 + 4 * self.width

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def lightest_track(self, vertex: i32) -> i32:
        self.price_tracks(vertex)
        track: i32 = self.rng.below(self.width)
        best: i32 = track
        least: i64 = NEVER
        bans: i64 = cython.cast(i64, vertex) * self.width
        for _ in range(self.width):
            price: i64 = self.price[track]
            if price < least and (price == 0 or self.banned_until[bans + track] <= self.step):
                best, least = track, price
            track = track + 1 if track + 1 < self.width else 0
        return best

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def stop_waiting(self, vertex: i32) -> cython.void:
        last: i32 = self.waiting.pop()
        if last != vertex:
            self.waiting[self.slot[vertex]] = last
            self.slot[last] = self.slot[vertex]
        self.missing[self.net[vertex]] -= 1
        self.broken -= self.missing[self.net[vertex]] == 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def advance(self) -> i32:
        self.step += 1
        vertex: i32 = self.waiting[self.rng.below(self.waiting.size())]
        self.weight[vertex] += 1
        self.assign(vertex, self.lightest_track(vertex))
        return self.keep_if_best()

    def search(self, ticks: i64, goal: i32, patience: i64) -> bool:
        """Try to do without at most `goal` nets, and say whether that is done.

        So many are dropped. Every `patience` steps, a light one comes back and a heavy one goes.
        """
        last: i64 = self.work + ticks
        with cython.nogil:
            while self.fewest > max(goal, 0) and self.work < last:
                if self.step >= self.next_exchange or self.waiting.empty():
                    self.next_exchange = self.step + patience
                    self.exchange(min(max(goal, 0), self.fewest - 1))
                if self.step >= self.next_fading:
                    self.next_fading = self.step + FADE_EVERY * patience
                    for at in range(self.weight.size()):
                        self.weight[at] = self.weight[at] * 3 // 4 + 1
                if not self.waiting.empty():
                    self.advance()
        return self.fewest <= goal

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def exchange(self, goal: i32) -> i32:
        back: i32 = -1
        while self.dropped.size() >= max(goal, 1):
            position: i64 = self.lightest_dropped()
            back = self.dropped[position]
            self.restore(position)
        while self.dropped.size() < goal:
            self.drop(self.heaviest_net(back))
        return self.keep_if_best()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def burden(self, net: i32) -> f64:
        total: i64 = 0
        for at in range(self.members.starts[net], self.members.starts[net + 1]):
            total += self.weight[self.members.items[at]]
        self.work += 5 + self.members[net].size()
        return total * (1 + self.rng.fraction())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def lightest_dropped(self) -> i64:
        best: i64 = 0
        least: f64 = NEVER
        for at in range(self.dropped.size()):
            burden: f64 = self.burden(self.dropped[at])
            if burden < least:
                best, least = at, burden
        return best

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def heaviest_net(self, spared: i32) -> i32:
        """Half the time, the heaviest broken net. It is `spared` only if no other is left."""
        best: i32 = spared
        most: f64 = 0
        bias: f64 = 1000 if self.rng.below(2) else 1
        for net in range(self.members.size()):
            if not self.is_dropped[net] and net != spared:
                burden: f64 = self.burden(net) * (bias if self.missing[net] else 1)
                if burden > most:
                    best, most = net, burden
        return best

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def drop(self, net: i32) -> i32:
        for at in range(self.members.starts[net], self.members.starts[net + 1]):
            vertex: i32 = self.members.items[at]
            if self.track[vertex] == self.width:
                self.stop_waiting(vertex)
            self.track[vertex] = self.width
        self.is_dropped[net] = True
        self.dropped.push_back(net)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def restore(self, position: i64) -> i32:
        net: i32 = self.dropped[position]
        self.dropped[position] = self.dropped.back()
        self.dropped.pop()
        self.is_dropped[net] = False
        for at in range(self.members.starts[net], self.members.starts[net + 1]):
            self.evict(self.members.items[at])
        return 0
