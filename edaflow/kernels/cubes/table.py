"""The covering table of a function over given cubes, without listing minterms.

A row is the set of cubes that hold one required point of one output. Only the minimal rows
matter. So the search splits a required cube until every cube either contains a part or misses it,
and takes two short cuts. Where the undecided cubes use an input with one sign only, the other side
has the smaller rows. And a part is dropped once the cubes that contain it include a known row.
"""

from __future__ import annotations

from array import array

import cython
from cython.cimports.edaflow.kernels.cubes.bits import has, negated, nth, put
from cython.cimports.edaflow.kernels.cubes.cubeset import CubeSet
from cython.cimports.edaflow.kernels.native import (
    Lists,
    Span,
    Vec,
    f32,
    i32,
    i64,
    int_array,
    lowest_bit,
    popcount,
    u8,
    u64,
)
from cython.cimports.edaflow.kernels.watch import Watch

from edaflow.kernels.cubes import TooLarge
from edaflow.model.errors import InternalError
from edaflow.model.rows import Rows

SETTLED_WEIGHT = cython.declare(f32, 64)  # of a settled cube in the choice of a split


def covering_table(
    cubes: CubeSet, inside: CubeSet, outside: CubeSet, most_entries: i32, watch: Watch
) -> tuple[array[int], array[int], Rows]:
    """How `cubes` can cover `inside` minus `outside`.

    Gives the essential cubes, the other cubes that are in some row, and the rows that the essential
    ones leave, over variables that count those others from 1. No row contains another.
    """
    cubes.check_shape(inside)
    cubes.check_shape(outside)
    search: RowSearch = RowSearch(cubes, outside, most_entries, watch)
    unfinished = cython.declare(Vec[u8])
    unfinished.assign(inside.count * inside.outputs, 1)
    with cython.nogil:
        # One dive into each cube finds most of the essential cubes and short rows, to prune with.
        search.sweep(inside, unfinished.view(), True)
        search.sweep(inside, unfinished.view(), False)
        search.known.drop_dominated()
    return search.known.table()


@cython.final
@cython.cclass
class KnownRows:
    """The rows so far, and the `held` set of cubes, which it tests for containing one of them.

    Each row watches one of its cubes, and moves to one that is not held when that one is taken.
    """

    watch: Watch
    rows: Lists[i32]
    held: Vec[i32]
    is_held: Vec[u8]
    first_watcher: Vec[i32]  # by cube, or -1
    next_watcher: Vec[i32]  # by row

    def __init__(self, cubes: i64, watch: Watch) -> None:
        self.watch = watch
        self.is_held.assign(cubes, 0)
        self.first_watcher.assign(cubes, -1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def hold(self, cube: i32) -> i32:
        """Take a cube, and say whether that completes a known row."""
        self.held.push_back(cube)
        self.is_held[cube] = 1
        while self.first_watcher[cube] >= 0:
            row: i32 = self.first_watcher[cube]
            members = self.rows[row]
            at: i64 = members.size() - 1
            while at >= 0 and self.is_held[members[at]]:
                at -= 1
            self.watch.spend(10 + members.size() - at)
            if at < 0:
                return 1
            self.first_watcher[cube] = self.next_watcher[row]
            self.next_watcher[row] = self.first_watcher[members[at]]
            self.first_watcher[members[at]] = row
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def release(self, count: i64) -> cython.void:
        """Go back to holding `count` cubes."""
        while self.held.size() > count:
            self.is_held[self.held.pop()] = 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def record(self) -> i32:
        """Make the held cubes a row."""
        self.next_watcher.push_back(self.first_watcher[self.held.back()])
        self.first_watcher[self.held.back()] = self.rows.size()
        self.rows.append(self.held.view())
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def drop_dominated(self) -> i32:
        found = cython.declare(Lists[i32])
        sizes = cython.declare(Vec[i32])
        order = cython.declare(Vec[i32])
        found.swap(self.rows)
        self.first_watcher.fill(-1)
        self.next_watcher.clear()
        for row in range(found.size()):
            sizes.push_back(found[row].size())
            order.push_back(row)
        order.view().sort_by(sizes.view())
        for row in order:
            members = found[row]
            self.watch.spend(20 * members.size())
            members.sort()
            for cube in members:
                if self.hold(cube):
                    break
            else:
                self.record()
            self.release(0)
        return 0

    @cython.cfunc
    def table(self) -> tuple[array[int], array[int], Rows]:
        essential = cython.declare(Vec[i32])
        columns = cython.declare(Vec[i32])
        variables = cython.declare(Vec[i32])
        left = cython.declare(Lists[i32])
        variables.assign(self.is_held.size(), 0)
        for row in range(self.rows.size()):
            if self.rows[row].size() == 1:
                essential.push_back(self.rows[row][0])
            else:
                left.append(self.rows[row])
        for cube in left.items:
            variables[cube] = 1
        for cube in range(variables.size()):
            if variables[cube]:
                columns.push_back(cube)
                variables[cube] = columns.size()
        for at in range(left.items.size()):
            left.items[at] = variables[left.items[at]]
        rows = Rows(int_array(left.starts.view()), int_array(left.items.view()))
        return int_array(essential.view()), int_array(columns.view()), rows


@cython.final
@cython.cclass
class RowSearch:
    """A cube is `settled` if its points need no row: it is a don't-care, or it is essential."""

    watch: Watch
    known: KnownRows
    most_entries: i64
    width: i64  # of an input part
    parts: Vec[u64]  # the input parts of the cubes, and then of the don't-cares
    settled: Vec[u8]
    set_words: i64  # of a set of cubes
    users: Vec[u64]  # a set for each input literal, and then the set that feeds each output
    near: Vec[u64]  # the set that meets the required cube
    undecided: Vec[i32]  # a stack of lists, one for each level of the search
    regions: Vec[u64]  # and of input parts
    used: Vec[u64]  # the literals that the undecided cubes have and the region lacks
    weights: Vec[f32]
    diving: cython.bint
    skipped: cython.bint  # whether a dive has left a branch out

    def __init__(self, cubes: CubeSet, outside: CubeSet, most_entries: i64, watch: Watch) -> None:
        self.watch, self.most_entries = watch, most_entries
        self.known = KnownRows(cubes.count, watch)
        self.width = cubes.input_words
        self.set_words = (cubes.count + outside.count + 63) // 64
        self.users.assign((2 * cubes.inputs + cubes.outputs) * self.set_words, 0)
        self.near.assign(self.set_words, 0)
        self.used.assign(self.width, 0)
        self.weights.assign(64 * self.width, 0)
        self.index(cubes, False)
        self.index(outside, True)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def index(self, cubes: CubeSet, settled: cython.bint) -> i32:
        for row in range(cubes.count):
            cube, number = cubes.cube(row), self.settled.size()
            for word in range(cubes.width):
                marks: u64 = cube[word] if word < self.width else ~cube[word]
                base: i64 = 64 * word
                if word >= self.width:
                    base += 2 * cubes.inputs - 64 * self.width
                while marks and base + lowest_bit(marks) < 2 * cubes.inputs + cubes.outputs:
                    put(self.users_of(base + lowest_bit(marks)), number)
                    marks &= marks - 1
            self.parts.extend(cube.slice(0, self.width))
            self.settled.push_back(settled)
            self.watch.spend(100 * cubes.width)
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def users_of(self, column: i64) -> Span[u64]:
        return nth(self.users.view(), self.set_words, column)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def sweep(self, inside: CubeSet, unfinished: Span[u8], diving: cython.bint) -> i32:
        """Search each output of each required cube that is still marked, and update the marks."""
        self.diving = diving
        for row in range(inside.count):
            located: cython.bint = False
            self.watch.spend(4 * inside.outputs)
            for output in range(inside.outputs):
                if unfinished[row * inside.outputs + output] and inside.feeds(row, output):
                    if not located:
                        self.locate(inside.input_part(row), inside.inputs)
                        located = True
                    self.begin(inside.input_part(row), self.users_of(2 * inside.inputs + output))
                    self.explore(0)
                    self.known.release(0)
                    unfinished[row * inside.outputs + output] = self.skipped
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def locate(self, part: Span[u64], inputs: i32) -> i32:
        near = self.near.view()
        near.fill(~cython.cast(u64, 0))
        for literal in range(2 * inputs):
            if has(part, literal):
                clashing = self.users_of(literal ^ 1)
                for word in range(near.size()):
                    near[word] &= ~clashing[word]
        return self.watch.spend(inputs * (4 + self.set_words // 4))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def begin(self, part: Span[u64], feeding: Span[u64]) -> i32:
        self.skipped = False
        self.regions.copy(part)
        self.undecided.clear()
        for word in range(self.set_words):
            cubes: u64 = self.near[word] & feeding[word]
            while cubes:
                self.undecided.push_back(64 * word + lowest_bit(cubes))
                cubes &= cubes - 1
        return self.watch.spend(self.set_words + 2 * self.undecided.size())

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def region(self) -> Span[u64]:
        return self.regions.slice(self.regions.size() - self.width, self.regions.size())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def explore(self, start: i64) -> i32:
        """Find the rows of the top region, using up the cubes `undecided[start:]`."""
        while self.decide(start):
            if self.undecided.size() == start:
                return self.add_row()
            if self.avoid_unate():
                continue
            literal = self.choose_literal(start)
            if self.diving:
                self.skipped = True
            elif self.explore_side(start, literal):
                return 0
            else:
                literal ^= 1
            put(self.region(), literal)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def explore_side(self, start: i64, literal: i32) -> i32:
        """Explore one half of the region, and say whether the cubes held now have become a row."""
        end, held, rows = self.undecided.size(), self.known.held.size(), self.known.rows.size()
        top = self.regions.size()
        self.regions.resize(top + self.width)
        for word in range(self.width):
            self.regions[top + word] = self.regions[top - self.width + word]
        put(self.region(), literal)
        self.undecided.resize(2 * end - start)
        for at in range(end - start):
            self.undecided[end + at] = self.undecided[start + at]
        self.explore(end)
        self.undecided.truncate(end)
        self.regions.truncate(top)
        self.known.release(held)
        last = self.known.rows.size() - 1
        return last >= rows and self.known.rows[last].size() == held

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def decide(self, start: i64) -> i32:
        """Hold the cubes that contain the region and drop those that miss it.

        False means that the region can give no new row.
        """
        region, used, end = self.region(), self.used.view(), start
        self.watch.spend(30 + (self.undecided.size() - start) * (3 + 2 * self.width))
        used.fill(0)
        for at in range(start, self.undecided.size()):
            cube: i32 = self.undecided[at]
            part = nth(self.parts.view(), self.width, cube)
            clashes: u64 = 0
            extra: u64 = 0
            for word in range(part.size()):
                clashes |= part[word] & negated(region[word])
                extra |= part[word] & ~region[word]
            if not extra:
                if self.settled[cube] or self.known.hold(cube):
                    return False
            elif not clashes:
                for word in range(part.size()):
                    used[word] |= part[word] & ~region[word]
                self.undecided[end] = cube
                end += 1
        self.undecided.truncate(end)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def avoid_unate(self) -> cython.bint:
        """Narrow the region against each literal whose opposite no undecided cube has."""
        region = self.region()
        found: cython.bint = False
        for word in range(self.width):
            unate: u64 = self.used[word] & ~negated(self.used[word])
            region[word] |= negated(unate)
            found = found or unate != 0
        return found

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def choose_literal(self, start: i64) -> i32:
        """Split where large and settled cubes have literals, and leave the most of them first."""
        region = self.region()
        self.weights.fill(0)
        for cube in self.undecided.slice(start, self.undecided.size()):
            part = nth(self.parts.view(), self.width, cube)
            extra: i32 = 0
            for word in range(part.size()):
                extra += popcount(part[word] & ~region[word])
            weight: f32 = (SETTLED_WEIGHT if self.settled[cube] else 1) / (
                1.0 * extra * extra * extra
            )
            self.watch.spend(10 + 2 * extra)
            for word in range(part.size()):
                literals: u64 = part[word] & ~region[word]
                while literals:
                    self.weights[64 * word + lowest_bit(literals)] += weight
                    literals &= literals - 1
        best: i32 = 0
        for literal in range(2, self.weights.size(), 2):
            if (
                self.weights[literal] + self.weights[literal + 1]
                > self.weights[best] + self.weights[best + 1]
            ):
                best = literal
        return best + (self.weights[best] > self.weights[best + 1])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add_row(self) -> i32:
        if self.known.held.empty():
            with cython.gil:
                raise InternalError("a required point lies in no cube")
        if self.known.rows.items.size() + self.known.held.size() > self.most_entries:
            with cython.gil:
                raise TooLarge
        if self.known.held.size() == 1:
            self.settled[self.known.held[0]] = True
        return self.known.record()
