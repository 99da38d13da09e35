"""Local search for tracks. Every connection has one, and nets may clash on a wire.

A step picks an overused wire, which is one track of one segment, and raises its price for good.
It lifts all the connections that one net has on that wire, and lays them again at the least price,
by dynamic programming over the net's tree. Moving them together is what matters: while one of
them stays, the wire is not free. The prices come to show where the design is too dense.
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
    u8,
    u32,
    u64,
)
from cython.cimports.edaflow.kernels.route.indices import copy_indices, copy_rows, transpose

from edaflow.model.rows import Rows

WIRE_PRICE = cython.declare(u32, 4)  # keeps a net on few tracks; chance adds up to as much again
CLASH_PRICE = cython.declare(u32, 32)  # for each other net on a wire, before any history
RISE = cython.declare(u32, 8)  # of a wire's history, each time that it is picked
DEAREST = cython.declare(u32, 1 << 15)  # a price; those of a net must add up to less than CLOSED
CLOSED = cython.declare(u32, 1 << 30)  # the price of a lane that is only padding
FADE_EVERY = cython.declare(i64, 4)  # steps for each connection; history then loses an eighth
WHOLE_TRACK = cython.declare(i64, 10)  # one step in so many lifts all that a net has on the track
SUSPECTS = cython.declare(i64, 8)  # clashing nets, of which the hottest is dropped
LANES = cython.declare(i64, 8)  # rows of prices are padded to a multiple, for vector instructions
ANY = cython.declare(i32, -1)  # as a track


@cython.final
@cython.cclass
class Tracks:
    """Works on some of the connections, as a tree for each net.

    A tree has a root, a node for each segment that the net shares with others, and a leaf for each
    connection. Roots and leaves are on segment 0, which is free. A parent precedes its children.
    """

    paths: Lists[i32]
    nets: Vec[i32]
    segment_count: i32
    width: i32
    lanes: i64
    connections: Vec[i32]
    leaves: Vec[i32]  # of each of those
    roots: Vec[i32]
    # For each node.
    parent: Vec[i32]
    child: Vec[i32]  # the first, or -1
    sibling: Vec[i32]
    segment: Vec[i32]
    trouble: Vec[f64]
    held: Vec[u8]  # and for each lane: whether a connection passes it on that track
    users: Lists[i32]  # each segment's nodes
    heat: Vec[i64]  # each segment's history, over all its tracks
    # For each wire, which is a segment and a lane.
    loads: Vec[i32]
    history: Vec[u32]
    price: Vec[u32]
    slot: Vec[i32]  # in `overused`
    overused: Vec[i32]
    # For the nodes that are being laid, parents first.
    lifted: Vec[i32]
    above: Vec[i32]  # the position of the parent
    reach: Vec[u32]  # for each lane, the price from the root to here
    below: Vec[u32]  # for each lane that gets here, the price of the rest
    afresh: Vec[u32]  # the least price of both
    chosen: Vec[i32]
    dropped: Vec[i32]  # the roots of nets that hold nothing
    step: i64
    next_fading: i64
    next_exchange: i64
    work = cython.declare(i64, visibility="readonly")
    rng: Rng

    def __init__(self, paths: Rows, nets: array[int], segment_count: i32, seed: u64) -> None:
        """Each connection has a path of segments from its source, and a net."""
        copy_rows(self.paths, paths, segment_count)
        copy_indices(self.nets, nets, 1 << 31)
        if self.paths.size() != self.nets.size():
            raise ValueError("every connection needs a net")
        self.segment_count = max(segment_count, 0)
        self.rng.seed(seed)

    def load(self, connections: array[int], width: i32, tracks: array[int]) -> None:
        """Start on `connections` from `tracks`. A net that has none at all starts as dropped."""
        given: Span[i32] = as_ints(tracks)
        order = cython.declare(Vec[i32])
        if width < 1 or given.size() != self.nets.size():
            raise ValueError("every connection needs a track, and the width must be positive")
        copy_indices(order, connections, self.nets.size())
        order.view().sort()
        self.connections.swap(order)
        self.width, self.lanes = width, (width + LANES - 1) // LANES * LANES
        self.plant()
        self.clear_wires()
        for at in range(self.connections.size()):
            if 0 <= given[self.connections[at]] < width:
                self.hold_path(self.leaves[at], given[self.connections[at]])
        for root in self.roots:
            if self.track_of(root) == ANY:
                self.dropped.push_back(root)
        for leaf in self.leaves:
            if self.track_of(leaf) == ANY and self.track_of(self.root_of(leaf)) != ANY:
                self.lift(leaf, ANY)
                self.lay()

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def plant(self) -> i32:
        number = cython.declare(Vec[i32])
        places = cython.declare(Lists[i32])
        number.assign(self.segment_count, 0)
        count: i32 = self.number_shared(number.view())
        self.parent.clear()
        self.child.clear()
        self.sibling.clear()
        self.segment.clear()
        self.roots.clear()
        self.leaves.clear()
        for at in range(self.connections.size()):
            if not at or self.nets[self.connections[at]] != self.nets[self.connections[at - 1]]:
                self.roots.push_back(self.sprout(-1, 0))
            node: i32 = self.roots.back()
            for segment in self.paths[self.connections[at]]:
                if number[segment]:
                    node = self.sprout(node, number[segment])
                self.work += 25
            self.leaves.push_back(self.sprout(node, 0))
        for segment in self.segment:
            places.items.push_back(segment)
            places.close()
        return transpose(places, self.users, count)

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def number_shared(self, number: Span[i32]) -> i32:
        """Number from 1 the segments that several nets pass. Returns one more than their count."""
        owner = cython.declare(Vec[i32])
        owner.assign(self.segment_count, -1)
        count: i32 = 1
        for connection in self.connections:
            for segment in self.paths[connection]:
                if owner[segment] < 0:
                    owner[segment] = self.nets[connection]
                elif owner[segment] != self.nets[connection] and not number[segment]:
                    number[segment] = count
                    count += 1
        self.work += self.segment_count
        return count

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def sprout(self, parent: i32, segment: i32) -> i32:
        """The child on this segment, which is made if need be. Roots and leaves are always new."""
        node: i32 = self.child[parent] if segment else -1
        while node >= 0:
            if self.segment[node] == segment:
                return node
            node = self.sibling[node]
        node = self.parent.size()
        self.parent.push_back(parent)
        self.segment.push_back(segment)
        self.child.push_back(-1)
        self.sibling.push_back(self.child[parent] if parent >= 0 else -1)
        if parent >= 0:
            self.child[parent] = node
        return node

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def clear_wires(self) -> i32:
        wires: i64 = self.users.size() * self.lanes
        if wires >= 1 << 31:
            raise MemoryError
        self.held.assign(self.parent.size() * self.lanes, 0)
        self.trouble.assign(self.parent.size(), 0)
        self.heat.assign(self.users.size(), 0)
        self.loads.assign(wires, 0)
        self.history.assign(wires, 0)
        self.slot.assign(wires, 0)
        self.price.assign(wires, WIRE_PRICE)
        self.price.slice(0, self.lanes).fill(0)
        self.overused.clear()
        self.dropped.clear()
        self.step = self.next_fading = self.next_exchange = 0
        self.work += 2 * wires
        return 0

    def tracks(self) -> array[int]:
        """Each connection's track, or -1. They clash unless a search has succeeded."""
        tracks = cython.declare(Vec[i32])
        tracks.assign(self.nets.size(), ANY)
        for at in range(self.connections.size()):
            tracks[self.connections[at]] = self.track_of(self.leaves[at])
        return int_array(tracks.view())

    def by_trouble(self) -> array[int]:
        """The connections, with those that had to move most often first."""
        order = cython.declare(Vec[i32])
        key = cython.declare(Vec[f64])
        order.copy(self.connections.view())
        key.assign(self.nets.size(), 0)
        for at in range(self.connections.size()):
            key[self.connections[at]] = -self.trouble[self.leaves[at]]
        order.view().sort_by(key.view())
        return int_array(order.view())

    def search(self, ticks: i64, goal: i64 = 0, patience: i64 = 1000) -> bool:
        """Try to fit all but `goal` nets, and say whether that is done.

        So many are dropped. Every `patience` steps, a cool one comes back and a hot one goes.
        """
        last: i64 = self.work + ticks
        goal = max(goal, 0)
        with cython.nogil:
            while self.work < last:
                if self.dropped.size() > goal:
                    self.restore(self.coolest_dropped() if goal else self.dropped.size() - 1)
                    self.next_exchange = self.step + patience
                elif self.overused.empty():
                    break
                elif goal and self.step >= self.next_exchange:
                    self.exchange(goal)
                    self.next_exchange = self.step + patience
                else:
                    self.advance()
        return self.overused.empty() and self.dropped.size() <= goal

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def advance(self) -> i32:
        self.step += 1
        if self.step >= self.next_fading:
            self.fade()
        wire: i32 = self.overused[self.rng.below(self.overused.size())]
        self.history[wire] = min(self.history[wire] + RISE, DEAREST)
        self.heat[wire // self.lanes] += RISE
        self.reprice(wire)
        node: i32 = self.holder(wire)
        if not self.rng.below(WHOLE_TRACK):
            node = self.root_of(node)
        self.lift(node, wire % self.lanes)
        return self.lay()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def fade(self) -> cython.void:
        self.next_fading = self.step + FADE_EVERY * self.connections.size()
        for wire in range(self.lanes, self.history.size()):
            self.history[wire] = self.history[wire] * 7 // 8
            self.reprice(wire)
        for segment in range(self.heat.size()):
            self.heat[segment] = self.heat[segment] * 7 // 8
        self.work += self.history.size()

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def reprice(self, wire: i64) -> cython.void:
        clashes: u32 = self.loads[wire] * (CLASH_PRICE + self.history[wire])
        self.price[wire] = min(WIRE_PRICE + clashes, DEAREST)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def holder(self, wire: i32) -> i32:
        """One of the nodes that hold a wire, at random."""
        skip: i32 = self.rng.below(self.loads[wire])
        track: i64 = wire % self.lanes
        for node in self.users[wire // self.lanes]:
            skip -= self.held[node * self.lanes + track]
            if skip < 0:
                return node
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def root_of(self, node: i32) -> i32:
        while self.parent[node] >= 0:
            node = self.parent[node]
        return node

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def track_of(self, node: i32) -> i32:
        for track in range(self.width):
            if self.held[node * self.lanes + track]:
                return track
        return ANY

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def hold_path(self, node: i32, track: i32) -> i32:
        while node >= 0 and not self.held[node * self.lanes + track]:
            self.held[node * self.lanes + track] = True
            if self.segment[node]:
                wire: i64 = self.segment[node] * self.lanes + track
                self.loads[wire] += 1
                self.reprice(wire)
                if self.loads[wire] == 2:
                    self.slot[wire] = self.overused.size()
                    self.overused.push_back(wire)
            node = self.parent[node]
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def release(self, node: i32, track: i32) -> cython.void:
        self.held[node * self.lanes + track] = False
        if self.segment[node]:
            wire: i64 = self.segment[node] * self.lanes + track
            self.loads[wire] -= 1
            self.reprice(wire)
            if self.loads[wire] == 1:
                last: i32 = self.overused.pop()
                if last != wire:
                    self.overused[self.slot[wire]] = last
                    self.slot[last] = self.slot[wire]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def lift(self, top: i32, track: i32) -> i32:
        """Take off the connections that pass `top` on `track`, and list the nodes of their paths.

        With ANY, list all that pass it, which must hold nothing.
        """
        depth: i64 = 0
        node: i32 = top
        while self.parent[node] >= 0:
            node, depth = self.parent[node], depth + 1
        self.lifted.resize(depth + 1)
        self.above.resize(depth + 1)
        node = top
        for at in range(depth, -1, -1):
            self.lifted[at], self.above[at] = node, at - 1
            node = self.parent[node]
        at = depth
        while at < self.lifted.size():
            node = self.child[self.lifted[at]]
            while node >= 0:
                if track == ANY or self.held[node * self.lanes + track]:
                    self.lifted.push_back(node)
                    self.above.push_back(at)
                node = self.sibling[node]
            at += 1
        for at in range(self.lifted.size() - 1 if track != ANY else -1, -1, -1):
            if at < depth and self.feeds(self.lifted[at], track):
                break
            self.release(self.lifted[at], track)
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def feeds(self, node: i32, track: i32) -> cython.bint:
        child: i32 = self.child[node]
        while child >= 0 and not self.held[child * self.lanes + track]:
            child = self.sibling[child]
        return child >= 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def lay(self) -> i32:
        """Each lifted node goes on with its parent's track, or starts from the root on its own."""
        count: i64 = self.lifted.size()
        if self.reach.size() < count * self.lanes or self.chosen.size() < count:
            self.reach.resize(count * self.lanes)
            self.below.resize(count * self.lanes)
            self.afresh.resize(count)
            self.chosen.resize(count)
        chance: u64 = 0
        for track in range(self.lanes):
            chance = chance >> 2 if track & 31 else self.rng.word()
            self.reach[track] = chance & 3 if track < self.width else CLOSED
        price_lifted(self)
        leaves: i64 = 0
        for at in range(1, count):
            self.chosen[at] = self.cheapest_track(at)
            leaves += self.child[self.lifted[at]] < 0
        for at in range(1, count):
            if self.child[self.lifted[at]] < 0:
                self.hold_path(self.lifted[at], self.chosen[at])
                self.trouble[self.lifted[at]] += 1.0 / leaves
        self.work += 200 + count * (36 + self.lanes // 2)
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def cheapest_track(self, at: i64) -> i32:
        row: i64 = at * self.lanes
        if self.above[at]:
            track: i32 = self.chosen[self.above[at]]
            step: u32 = self.reach[row + track] - self.reach[self.above[at] * self.lanes + track]
            if step + self.below[row + track] <= self.afresh[at]:
                return track
        for track in range(self.width):
            if self.reach[row + track] + self.below[row + track] == self.afresh[at]:
                return track
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def exchange(self, goal: i64) -> i32:
        spared: i32 = -1
        if self.dropped.size() == goal:
            position: i64 = self.coolest_dropped()
            spared = self.dropped[position]
            self.restore(position)
        hottest: i32 = -1
        most: f64 = -1
        for _ in range(0 if self.overused.empty() else SUSPECTS):
            wire: i32 = self.overused[self.rng.below(self.overused.size())]
            root: i32 = self.root_of(self.holder(wire))
            burden: f64 = self.burden(root) if root != spared else 0
            if burden > most:
                hottest, most = root, burden
        return self.drop(hottest) if hottest >= 0 else 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def burden(self, root: i32) -> f64:
        """The heat along a net's tree, blurred by chance."""
        total: i64 = 1
        node: i64 = root + 1
        while node < self.parent.size() and self.parent[node] >= 0:
            total += self.heat[self.segment[node]]
            node += 1
        self.work += 20 + 2 * (node - root)
        return total * (1 + self.rng.fraction())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def coolest_dropped(self) -> i64:
        coolest: i64 = 0
        least: f64 = 0
        for at in range(self.dropped.size()):
            burden: f64 = self.burden(self.dropped[at])
            if not at or burden < least:
                coolest, least = at, burden
        return coolest

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def drop(self, root: i32) -> i32:
        for track in range(self.width):
            if self.held[root * self.lanes + track]:
                self.lift(root, track)
        self.dropped.push_back(root)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def restore(self, position: i64) -> i32:
        root: i32 = self.dropped[position]
        self.dropped[position] = self.dropped.back()
        self.dropped.pop()
        self.lift(root, ANY)
        return self.lay()


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
@cython.callspec("EF_CLONES")
def price_lifted(tracks: Tracks) -> cython.void:
    """Fill `reach` from the root down, then `below` and `afresh` from the leaves up."""
    lanes: i64 = tracks.lanes & ~7  # no change, but it spares the loops their remainders
    reach, below = tracks.reach.view(), tracks.below.view()
    price, held = tracks.price.view(), tracks.held.view()
    below.slice(0, tracks.lifted.size() * lanes).fill(0)
    for at in range(1, tracks.lifted.size()):
        row: i64 = at * lanes
        up: i64 = tracks.above[at] * lanes
        own: i64 = tracks.lifted[at] * lanes
        wires: i64 = tracks.segment[tracks.lifted[at]] * lanes
        for lane in range(lanes):
            unpaid: u32 = held[own + lane] - 1
            reach[row + lane] = reach[up + lane] + (price[wires + lane] & unpaid)
    for at in range(tracks.lifted.size() - 1, 0, -1):
        row, up = at * lanes, tracks.above[at] * lanes
        least: u32 = 2 * CLOSED
        for lane in range(lanes):
            least = min(least, reach[row + lane] + below[row + lane])
        tracks.afresh[at] = least
        for lane in range(lanes):
            below[up + lane] += min(least, reach[row + lane] - reach[up + lane] + below[row + lane])
