"""Point generation: a covering table over a few hard points, whose minimum bounds every cover.

The columns are the supercubes of the maximal sets of points that one implicant can hold. No cover
has fewer terms than it takes columns to cover the points. Where such columns, grown to primes,
miss a required point, that point joins the table.
"""

from __future__ import annotations

from array import array

import cython
from cython.cimports.edaflow.kernels.cubes.bits import (
    assign,
    contains,
    count_literals,
    drop,
    flip,
    has,
    negated,
    next_literal,
    nth,
    put,
    subtract,
    widen,
)
from cython.cimports.edaflow.kernels.cubes.cubeset import CubeSet
from cython.cimports.edaflow.kernels.cubes.shelf import Shelf
from cython.cimports.edaflow.kernels.cubes.space import Space
from cython.cimports.edaflow.kernels.cubes.terms import Expander, Terms
from cython.cimports.edaflow.kernels.native import (
    Span,
    Vec,
    as_bytes,
    i32,
    i64,
    int_array,
    to_bytes,
    u8,
    u64,
)
from cython.cimports.edaflow.kernels.watch import Watch

from edaflow.kernels.cubes import TooLarge
from edaflow.model.rows import Rows

ALL = cython.declare(i64, 2**62)
MOST_WEIGHT = cython.declare(i64, 2**31)
STUCK_WORTH = cython.declare(i64, 1000)  # in the weight of the allowed rows near a point


@cython.final
@cython.cclass
class Columns:
    """The points so far, and all their columns. A stop leaves both as they were."""

    watch: Watch
    forbidden: Space
    points: Shelf
    stuck: CubeSet  # by point: the literals that every implicant around it has
    columns: Shelf
    most_columns: i64
    found: Shelf  # the new point's columns
    point: Vec[u64]
    trial: Vec[u64]
    members: Vec[i32]  # a stack of lists of points, one for each level of `enumerate`
    frames: Vec[u64]  # and of two sets of literals: those ruled out, and those to branch on

    def __init__(self, forbidden: Space, most_columns: i64) -> None:
        shape: CubeSet = forbidden.inside.cubes
        self.watch, self.forbidden, self.most_columns = forbidden.watch, forbidden, most_columns
        self.stuck = CubeSet(shape.inputs, shape.outputs)
        self.points, self.columns = Shelf(self.stuck, self.watch), Shelf(self.stuck, self.watch)
        self.found = Shelf(self.stuck, self.watch)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add(self, point: Span[u64], stuck: Span[u64]) -> i32:
        self.point.copy(point)
        self.forbidden.focus(stuck, 0, -1)
        self.points.find_within(stuck, ALL)
        self.members.clear()
        for other in self.points.found.view():
            if contains(self.stuck.cube(other), point):
                self.trial.copy(point)
                widen(self.trial.view(), self.points.cube(other))
                if not self.forbidden.meets(self.trial.view()):
                    self.members.push_back(other)
        self.found.clear()
        self.frames.assign(2 * point.size(), 0)
        self.enumerate(0, 0)
        beaten = cython.declare(Vec[i32])
        for row in range(self.found.cubes.count):
            if self.found.has_row(row):
                self.columns.find_within(self.found.cube(row), ALL)
                beaten.extend(self.columns.found.view())
        for column in beaten:
            self.columns.remove(column)
        for row in range(self.found.cubes.count):
            if self.found.has_row(row):
                self.columns.add(self.found.cube(row))
        self.points.add(point)
        return self.stuck.add(stuck)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def frame(self, at: i64) -> Span[u64]:
        return nth(self.frames.view(), self.point.size(), at)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def enumerate(self, start: i64, level: i64) -> i32:
        """Find the columns of the new point and some of `members[start:]`."""
        end: i64 = self.members.size()
        self.trial.copy(self.point.view())
        cube, ruled_out = self.trial.view(), self.frame(2 * level)
        self.watch.spend(50 + (end - start) * (6 + cube.size()))
        for at in range(start, end):
            widen(cube, self.points.cube(self.members[at]))
        for word in range(cube.size()):
            if cube[word] & ruled_out[word]:
                return 0  # an earlier branch had these points
        if self.found.find_around(cube):
            return 0
        if not self.forbidden.meets(cube):
            return self.keep(cube)
        self.separate(self.frame(2 * level + 1))
        subtract(self.frame(2 * level + 1), ruled_out)
        while True:
            literal: i64 = self.commonest(self.frame(2 * level + 1), start)
            if literal < 0:
                return 0
            for at in range(start, end):
                member: i32 = self.members[at]
                if has(self.points.cube(member), literal):
                    self.members.push_back(member)
            self.frames.resize((2 * level + 4) * self.point.size())
            assign(self.frame(2 * level + 2), self.frame(2 * level))
            self.enumerate(end, level + 1)
            self.members.truncate(end)
            put(self.frame(2 * level), literal)
            drop(self.frame(2 * level + 1), literal)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def keep(self, cube: Span[u64]) -> i32:
        self.found.find_within(cube, ALL)
        for row in self.found.found.view():
            self.found.remove(row)
        if self.columns.size + self.found.cubes.count >= self.most_columns:
            with cython.gil:
                raise TooLarge
        return self.found.add(cube)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def separate(self, literals: Span[u64]) -> i32:
        """Write the new point's literals that keep it from the forbidden point just met.

        An implicant needs one of them. The forbidden point first moves as near as it can.
        """
        point, other, hole = self.point.view(), self.trial.view(), self.forbidden.search.hole.view()
        base, output = self.forbidden.output_base, self.forbidden.met_output
        literals.fill(0)
        for word in range(hole.size()):
            literals[word] = point[word] & negated(hole[word])
            other[word] = point[word] ^ literals[word] ^ negated(literals[word])
        literal: i64 = next_literal(literals, 0)
        while literal < base:
            flip(other, literal)
            if self.forbidden.select(other) and self.forbidden.meets_at(other, output):
                drop(literals, literal)
            else:
                flip(other, literal)
            literal = next_literal(literals, literal + 1)
        if has(point, base + output):
            put(literals, base + output)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def commonest(self, literals: Span[u64], start: i64) -> i64:
        """Which of these literals most of `members[start:]` have, or -1 if there is none."""
        best: i64 = -1
        most: i64 = -1
        literal: i64 = next_literal(literals, 0)
        while literal < 64 * literals.size():
            count: i64 = 0
            for at in range(start, self.members.size()):
                count += has(self.points.cube(self.members[at]), literal)
            if count > most:
                best, most = literal, count
            literal = next_literal(literals, literal + 1)
        return best


@cython.final
@cython.cclass
class PointTable:
    """Chooses the points. It works in `terms`, which after a stop may not be a cover."""

    watch: Watch
    terms: Terms
    expander: Expander
    forbidden: Space
    table: Columns
    previous: Shelf  # the primes of the last solution, which the next one keeps where it can
    point: Vec[u64]
    stuck: Vec[u64]
    moves: Vec[u64]

    def __init__(self, terms: Terms, most_columns: i64) -> None:
        self.watch, self.terms, self.expander = terms.watch, terms, terms.expander
        self.forbidden = self.expander.forbidden
        self.table = Columns(self.forbidden, most_columns)
        self.previous = Shelf(terms.cubes(), self.watch)
        self.stuck.assign(terms.scratch.size(), 0)
        self.moves.assign(terms.scratch.size(), 0)

    def __len__(self) -> int:
        return self.table.points.size

    def seed(self, most_points: i64) -> bool:
        """Take a point that it alone covers from each term that has none, if there is room."""
        cover: Shelf = self.terms.cover
        with cython.nogil:
            for row in range(cover.cubes.count):
                if cover.has_row(row) and self.table.points.size < most_points:
                    self.table.points.find_within(cover.cube(row), 1)
                    if self.table.points.found.empty():
                        self.add_missed(cover.cube(row), row)
        return self.table.points.size < most_points

    def problem(self, most_entries: i64) -> tuple[Rows, array[int], bytes]:
        """The points' rows, how unwelcome each column is, and the columns that the terms need."""
        columns: Shelf = self.table.columns
        points: Shelf = self.table.points
        columns.load(columns.contents())
        costs = cython.declare(Vec[i32])
        counts = cython.declare(Vec[i32])
        pairs = cython.declare(Vec[i32])
        counts.assign(points.size + 2, 0)
        for column in range(columns.size):
            cube = columns.cube(column)
            costs.push_back(0 if self.previous.find_around(cube) else 1 + count_literals(cube))
            points.find_within(cube, ALL)
            for point in points.found.view():
                counts[point + 2] += 1
                pairs.push_back(point)
                pairs.push_back(column + 1)
            if pairs.size() > 2 * most_entries:
                raise TooLarge
        for point in range(points.size):
            counts[point + 2] += counts[point + 1]
        entries = cython.declare(Vec[i32])
        entries.resize(pairs.size() // 2)
        for at in range(entries.size()):
            entries[counts[pairs[2 * at] + 1]] = pairs[2 * at + 1]
            counts[pairs[2 * at] + 1] += 1
        rows = Rows(int_array(counts.slice(0, points.size + 1)), int_array(entries.view()))
        return rows, int_array(costs.view()), self.columns_of_terms()

    @cython.cfunc
    def columns_of_terms(self) -> bytes:
        chosen = cython.declare(Vec[u8])
        chosen.assign(self.table.columns.size, 0)
        cover: Shelf = self.terms.cover
        points: Shelf = self.table.points
        for row in range(cover.cubes.count):
            points.find_within(cover.cube(row), ALL)
            if cover.has_row(row) and not points.found.empty():
                self.point.copy(points.cube(points.found[0]))
                for point in points.found.view():
                    widen(self.point.view(), points.cube(point))
                if self.table.columns.find_around(self.point.view()):
                    chosen[self.table.columns.found[0]] = 1
        return to_bytes(chosen.view())

    def extend(self, chosen: bytes) -> None:
        """Make the terms a cover that has the chosen columns, and add the points they miss."""
        marks: Span[u8] = as_bytes(chosen)
        columns: Shelf = self.table.columns
        if marks.size() != columns.cubes.count:
            raise ValueError("the choice is not of the last problem's columns")
        old: CubeSet = self.terms.cubes()
        cover: Shelf = self.terms.cover
        with cython.nogil:
            self.expander.targets.load(old)
            cover.clear()
            for column in range(marks.size()):
                if marks[column]:
                    self.add_term(columns.cube(column), self.previous)
        self.previous.load(cover.contents())
        with cython.nogil:
            for row in range(old.count):
                while self.add_missed(old.cube(row), -1):
                    self.add_term(self.point.view(), self.expander.targets)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add_term(self, cube: Span[u64], known: Shelf) -> i32:
        """Add a prime around the cube: a known one if there is any."""
        if known.find_around(cube):
            return self.terms.cover.add(known.cube(known.found[0]))
        self.expander.expand(cube, True)
        return self.terms.cover.add(self.expander.cube.view())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add_missed(self, cube: Span[u64], hidden: i64) -> i32:
        """If the terms but `hidden` miss a point of the cube, add it or a harder one near it."""
        if not self.terms.find_missed(cube, hidden):
            return 0
        self.point.copy(self.terms.scratch.view())
        point = self.point.view()
        for at in range(self.terms.cover.cubes.inputs):
            if not has(point, 2 * at) and not has(point, 2 * at + 1):
                put(point, 2 * at + self.expander.rng.below(2))
        self.harden(self.terms.needed.met_output, hidden)
        self.table.add(point, self.stuck.view())
        return 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def harden(self, output: i64, hidden: i64) -> i32:
        """Walk among missed points to one that few implicants hold, and find its stuck literals."""
        point, moves, inputs = self.point.view(), self.moves.view(), self.terms.cover.cubes.inputs
        at: i64 = self.expander.rng.below(inputs)
        while True:
            self.forbidden.focus(point, 2, -1)
            self.terms.needed.focus(point, 1, hidden)
            self.terms.needed.reach(point, output, -1, moves)
            hardness: i64 = self.hardness(output, -1)
            subtract(moves, self.stuck.view())
            for _ in range(inputs):
                at = (at + 1) % inputs
                literal: i64 = 2 * at + has(point, 2 * at + 1)
                if has(moves, literal):
                    flip(point, literal)
                    if self.hardness(output, literal ^ 1) > hardness:
                        break
                    flip(point, literal)
            else:
                self.hardness(output, -1)
                return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def hardness(self, output: i64, flipped: i64) -> i64:
        weight: i64 = self.forbidden.reach(self.point.view(), output, flipped, self.stuck.view())
        return MOST_WEIGHT + STUCK_WORTH * count_literals(self.stuck.view()) - weight
