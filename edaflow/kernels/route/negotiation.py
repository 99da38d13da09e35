"""Negotiated congestion (PathFinder): nets may share a node, at a price that rises until they part.

Only the branches of a net that pass an overused node are ripped up, and a net that passes none
is not touched. Prices are whole numbers, so a bound made from them is exact.
"""

from __future__ import annotations

from array import array

import cython
from cython.cimports.edaflow.kernels.native import (
    Lists,
    Rng,
    Span,
    Vec,
    as_bytes,
    as_ints,
    i32,
    i64,
    int_array,
    u8,
    u64,
)
from cython.cimports.edaflow.kernels.route.indices import copy_indices, copy_rows
from cython.cimports.edaflow.kernels.route.maze import Maze
from cython.cimports.edaflow.kernels.watch import Watch

from edaflow.model.fabric import Kind
from edaflow.model.rows import Rows

IPIN = cython.declare(u8, Kind.IPIN)
SINK = cython.declare(u8, Kind.SINK)
DEAREST = cython.declare(i64, 1 << 20)


@cython.final
@cython.cclass
class Trees:
    """A copy of a router's trees."""

    trees: Vec[Vec[i32]]
    owner: object


@cython.final
@cython.cclass
class Router:
    """A tree is a list of entries, each a node and the position of its parent, which is earlier.

    The source is first, with the parent -1. Only a SINK can be in a tree twice, and loads it once.
    """

    maze: Maze
    kinds: Vec[u8]
    terminals: Lists[i32]  # each net's source, then its sinks
    exits: Vec[i32]  # how many branches may leave each source
    trees: Vec[Vec[i32]]  # node, parent, node, parent; empty for a net that is left out
    tree: Vec[i32]  # the one being built
    spare: Vec[i32]
    wanted: Vec[i32]  # for each node, how often `tree` has yet to end there; 0 between uses
    keep: Vec[i32]
    order: Vec[i32]
    distances: Vec[i64]
    rng: Rng
    watch: Watch

    def __init__(
        self, maze: Maze, kinds: bytes, terminals: Rows, exits: array[int], seed: u64, watch: Watch
    ) -> None:
        if maze is None or watch is None:
            raise TypeError("a router needs a maze and a watch")
        self.maze, self.watch = maze, watch
        self.kinds.copy(as_bytes(kinds))
        copy_rows(self.terminals, terminals, maze.nodes.size())
        copy_indices(self.exits, exits, 1 << 31)
        if self.exits.size() != self.terminals.size() or self.kinds.size() != maze.nodes.size():
            raise ValueError("the arrays differ in length")
        for net in range(self.terminals.size()):
            if self.terminals[net].empty():
                raise ValueError("every net needs a source")
        self.trees.resize(self.terminals.size())
        self.wanted.assign(self.kinds.size(), 0)
        self.rng.seed(seed)

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def check_net(self, net: i64) -> i32:
        if not 0 <= net < self.trees.size():
            raise ValueError("there is no such net")
        return 0

    def tree_of(self, net: i32) -> array[int]:
        self.check_net(net)
        return int_array(self.trees[net].view())

    def set_tree(self, net: i32, entries: array[int]) -> None:
        """An empty tree leaves the net out."""
        self.check_net(net)
        copy_indices(self.tree, entries[::2], self.kinds.size())
        self.tree.copy(as_ints(entries))
        for at in range(1, self.tree.size() + 1, 2):
            if at == self.tree.size() or not -(at == 1) <= self.tree[at] < at // 2:
                raise ValueError("a parent must come before its child")
        self.occupy(net, -1)
        self.trees[net].swap(self.tree)
        self.occupy(net, 1)

    def left_out(self) -> list[int]:
        return [net for net in range(self.trees.size()) if self.trees[net].empty()]

    def save(self) -> Trees:
        saved = Trees()
        saved.trees, saved.owner = self.trees, self
        self.watch.work += 50 * self.trees.size()
        return saved

    def restore(self, saved: Trees) -> None:
        if saved is None or saved.owner is not self:
            raise ValueError("these trees are another router's")
        for net in range(self.trees.size()):
            self.occupy(net, -1)
            self.trees[net] = saved.trees[net]
            self.occupy(net, 1)

    @cython.cfunc
    @cython.exceptval(check=False)
    def occupy(self, net: i32, change: i32) -> cython.void:
        tree: Span[i32] = self.trees[net].view()
        for at in range(0, tree.size(), 2):
            if not self.wanted[tree[at]]:
                self.wanted[tree[at]] = 1
                self.maze.nodes[tree[at]].room -= change
        for at in range(0, tree.size(), 2):
            self.wanted[tree[at]] = 0
        self.watch.work += 20 + 3 * tree.size()

    @cython.cfunc
    @cython.exceptval(check=False)
    def clashes(self, net: i32) -> i64:
        """How many overused nodes the net is on."""
        tree: Span[i32] = self.trees[net].view()
        count: i64 = 0
        for at in range(0, tree.size(), 2):
            count += self.maze.nodes[tree[at]].room < 0
        return count

    def clashing(self) -> array[int]:
        """The nets that are on an overused node, in random order."""
        nets = cython.declare(Vec[i32])
        for net in range(self.trees.size()):
            self.watch.work += 5 + self.trees[net].size()
            if self.clashes(net):
                nets.push_back(net)
                other: i64 = self.rng.below(nets.size())
                nets[nets.size() - 1] = nets[other]
                nets[other] = net
        return int_array(nets.view())

    def clash_count(self, net: i32) -> int:
        self.check_net(net)
        return self.clashes(net)

    def congestion(self, net: i32) -> int:
        """The prices along a net's tree."""
        self.check_net(net)
        total: i64 = 0
        for at in range(0, self.trees[net].size(), 2):
            total += self.maze.nodes[self.trees[net][at]].price
        return total

    def length(self) -> int:
        """Of all the trees."""
        total: i64 = 0
        for net in range(self.trees.size()):
            total += self.length_of(self.trees[net].view())
        return total

    @cython.cfunc
    @cython.exceptval(check=False)
    def length_of(self, tree: Span[i32]) -> i64:
        total: i64 = 0
        for at in range(2, tree.size(), 2):
            total += self.maze.nodes[tree[at]].length
        return total

    @cython.cfunc
    @cython.exceptval(check=False)
    def is_longer(self, net: i32) -> cython.bint:
        old: Span[i32] = self.trees[net].view()
        return not old.empty() and self.length_of(self.tree.view()) > self.length_of(old)

    def scale_prices(self, percent: i64) -> None:
        for node in range(self.maze.nodes.size()):
            price: i64 = self.maze.nodes[node].price * max(0, min(percent, 100)) // 100
            self.maze.nodes[node].price = price

    def reprice(self, rise: i64, fall: i64) -> int:
        """Add `rise` for each net too many on a node, and take off `fall` for each that would fit.

        Returns the nets too many, over all nodes.
        """
        overuse: i64 = 0
        for node in range(self.maze.nodes.size()):
            room: i64 = self.maze.nodes[node].room
            if room < 0 or (fall and self.maze.nodes[node].price):
                price: i64 = self.maze.nodes[node].price - room * (rise if room < 0 else fall)
                self.maze.nodes[node].price = max(0, min(price, DEAREST))
                overuse -= min(room, 0)
        self.watch.spend(3 * self.maze.nodes.size())
        return overuse

    def reroute(self, nets: array[int], penalty: i64, whole: cython.bint) -> array[int]:
        """Route these nets again: each as a `whole`, or else only where it still clashes.

        Each net too many on a node costs `penalty`; -1 forbids that. Returns the nets that found
        no route, which keep the trees that they had. With -1, so does a legal net that is shorter.
        """
        chosen = cython.declare(Vec[i32])
        failed = cython.declare(Vec[i32])
        copy_indices(chosen, nets, self.trees.size())
        self.maze.penalty = min(penalty, DEAREST)
        for at in range(chosen.size()):
            net: i32 = chosen[at]
            clear: cython.bint = not self.clashes(net)
            if clear and not whole:
                continue
            self.tree.clear()
            if not whole:
                self.keep_clear_branches(net)
            self.occupy(net, -1)
            try:
                if not self.build(net):
                    failed.push_back(net)
                elif penalty >= 0 or not clear or not self.is_longer(net):
                    self.trees[net].swap(self.tree)
            finally:  # time can run out in the middle of a search
                self.settle(net)
        return int_array(failed.view())

    @cython.cfunc
    @cython.exceptval(check=False)
    def settle(self, net: i32) -> cython.void:
        for at in range(self.terminals.starts[net], self.terminals.starts[net + 1]):
            self.wanted[self.terminals.items[at]] = 0
        self.occupy(net, 1)

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def keep_clear_branches(self, net: i32) -> i32:
        """Start `tree` with the paths to sinks that pass no overused node."""
        old: Span[i32] = self.trees[net].view()
        count: i64 = old.size() // 2
        self.keep.assign(count, 0)  # 1: clear of overuse; 2: and on the way to a sink
        for at in range(count):
            clear: cython.bint = self.maze.nodes[old[2 * at]].room >= 0
            self.keep[at] = clear and (at == 0 or self.keep[old[2 * at + 1]])
        self.want_sinks(net, 1)
        for at in range(count - 1, 0, -1):
            if self.keep[at] == 2 or (self.keep[at] and self.wanted[old[2 * at]]):
                self.keep[at] = self.keep[old[2 * at + 1]] = 2
        self.want_sinks(net, -1)
        for at in range(count):
            if self.keep[at] == 2:
                self.keep[at] = self.tree.size() // 2  # from here on, its new position
                self.tree.push_back(old[2 * at])
                self.tree.push_back(self.keep[old[2 * at + 1]] if at else -1)
        return 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def want_sinks(self, net: i32, change: i32) -> cython.void:
        for at in range(self.terminals.starts[net] + 1, self.terminals.starts[net + 1]):
            self.wanted[self.terminals.items[at]] += change

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def build(self, net: i32) -> i32:
        """Grow `tree` to every sink: near the net if that can be done, and else anywhere.

        If the exit that the first sink chose cannot reach another, start over with that one.
        """
        ends: Span[i32] = self.terminals[net]
        if self.maze.penalty < 0 and self.maze.nodes[ends[0]].room < 1:
            return False
        self.order.clear()
        self.distances.assign(ends.size(), 0)
        for at in range(1, ends.size()):
            self.order.push_back(at)
            self.distances[at] = self.maze.tiles_between(ends[0], ends[at]) + self.rng.below(3)
        self.order.view().sort_by(self.distances.view())
        for at in range(ends.size()):
            self.maze.look_around(ends[at], at == 0)
        for attempt in range(4):
            stuck: i64 = self.connect_all(net) - 1
            if stuck < 0:
                return True
            if attempt == 0 and self.maze.penalty >= 0:
                self.maze.look_everywhere()
                continue
            if self.exits[net] >= ends.size() - 1:
                break
            self.order[0], self.order[stuck] = self.order[stuck], self.order[0]
            self.tree.clear()
        return False

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def connect_all(self, net: i32) -> i32:
        """Returns 0, or 1 more than the position in `order` of a sink that has no way in."""
        ends: Span[i32] = self.terminals[net]
        if self.tree.empty():
            self.tree.push_back(ends[0])
            self.tree.push_back(-1)
        for at in range(ends.size()):
            self.wanted[ends[at]] = 0
        self.want_sinks(net, 1)
        counted: i64 = 0
        exits: i32 = 0
        for which in range(self.order.size()):
            while counted < self.tree.size():
                self.wanted[self.tree[counted]] -= self.wanted[self.tree[counted]] > 0
                exits += self.tree[counted + 1] == 0
                counted += 2
            sink: i32 = ends[self.order[which]]
            if self.wanted[sink] and not self.connect(sink, exits < self.exits[net]):
                return which + 1
        return 0

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def connect(self, sink: i32, from_source: cython.bint) -> i32:
        maze = self.maze
        maze.begin(sink)
        for at in range(self.tree.size() // 2):
            node: i32 = self.tree[2 * at]
            if self.kinds[node] == IPIN or (at == 0 and not from_source):
                maze.block(node)
            elif self.kinds[node] != SINK:
                maze.reach(node, ~at, 0)
        if not maze.search():
            return False
        parent: i32 = maze.trace(cython.address(self.spare))
        while not self.spare.empty():
            self.tree.push_back(self.spare.pop())
            self.tree.push_back(parent)
            parent = self.tree.size() // 2 - 1
        return True
