"""Sets of points given as a difference of cubes, and the search for a point that is left.

That one search tests an implicant, a redundant term and a cover, so no complement is ever listed.
"""

from collections.abc import Sequence

import cython
from cython.cimports.edaflow.kernels.cubes.bits import (
    assign,
    contains,
    count_inputs,
    drop,
    has,
    meet,
    negated,
    next_literal,
    nth,
    put,
    subtract,
)
from cython.cimports.edaflow.kernels.cubes.cubeset import CubeSet
from cython.cimports.edaflow.kernels.cubes.shelf import Shelf
from cython.cimports.edaflow.kernels.native import (
    Rng,
    Span,
    Vec,
    bit,
    f32,
    i32,
    i64,
    lowest_bit,
    u64,
)
from cython.cimports.edaflow.kernels.watch import Watch

FIRST_LITERALS = cython.declare(u64, 0x5555555555555555)  # of each input in a word
STEPS_A_PIECE = cython.declare(i64, 3)  # of patience for each cube that lies within the region
MANY_ROWS = cython.declare(i64, 48)  # from here on, a guess costs far less than a search
FEW_LARGEST = cython.declare(i64, 4)  # the largest cubes are tried alone if they are one in so many


@cython.final
@cython.cclass
class HoleSearch:
    """Looks in a region for a `hole`: a cube that misses all the cubes on the stack.

    The stack holds input parts. Each level of the search adds what is left of those of the level
    before, once its region's literals are taken out. In a group of columns that stands for a
    multiple-valued input, only the one-hot points count, and a hole has just one of them.
    """

    watch: Watch
    width: i64
    stack: Vec[u64]
    rng: Rng
    top: i64  # the cubes that were pushed
    steps: i64  # of all searches
    patience: i64  # unless 0, the steps after which a search claims a hole that it has not found
    last_step: i64
    regions: Vec[u64]  # one for each level
    hole: Vec[u64]
    used: Vec[u64]
    units: Vec[u64]  # literals that are all that is left of a cube
    weights: Vec[f32]  # by literal: all 0 between uses
    volumes: Vec[f32]
    ranked: Vec[f32]
    bounds: Vec[i32]  # the first column of each group, and the end of the last
    grouped: Vec[u64]  # the literals of those columns

    def __init__(self, inputs: i64, valued: Sequence[int], watch: Watch) -> None:
        width: i64 = (inputs + 31) // 32
        if sum(valued) > inputs or min(valued, default=1) < 1:
            raise ValueError("the groups do not fit the inputs")
        self.watch, self.width = watch, width
        self.bounds.push_back(inputs - sum(valued))
        for size in valued:
            self.bounds.push_back(self.bounds.back() + size)
        self.grouped.assign(width, 0)
        for literal in range(2 * self.bounds[0], 2 * inputs):
            put(self.grouped.view(), literal)
        self.hole.assign(width, 0)
        self.used.assign(width, 0)
        self.units.assign(width, 0)
        self.weights.assign(64 * width, 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def push(self, shelf: Shelf) -> i32:
        """Add the rows that the shelf has found."""
        self.make_room(self.top + shelf.found.size())
        words = shelf.cubes.words.view()
        for row in shelf.found.view():
            assign(self.part(self.top), nth(words, shelf.cubes.width, row))
            self.top += 1
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def make_room(self, cubes: i64) -> i32:
        if self.stack.size() < cubes * self.width:
            self.stack.resize(2 * cubes * self.width)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def part(self, at: i64) -> Span[u64]:
        return nth(self.stack.view(), self.width, at)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def find(self, region: Span[u64]) -> i32:
        self.regions.copy(region.slice(0, self.width))
        self.last_step = self.steps + self.patience
        for at in range(self.top if self.patience else 0):
            self.last_step += STEPS_A_PIECE * contains(self.regions.view(), self.part(at))
        return self.search(0, self.top, 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def search(self, start: i64, end: i64, level: i64) -> i32:
        self.make_room(2 * end - start + 1)
        base: i64 = end
        fresh: cython.bint = level == 0
        while True:
            self.steps += 1
            if self.patience and self.steps > self.last_step:
                return 1
            values: i64 = self.bounds.back() - self.bounds[0]
            self.watch.spend(25 + 4 * values + (end - start) * (3 + 2 * self.width))
            region = nth(self.regions.view(), self.width, level)
            if values and not self.settle(region, False):
                return 0
            start, end = base, self.restrict(start, end, base, region)
            if end < 0:
                return 0
            if end == start:
                assign(self.hole.view(), region)
                self.settle(self.hole.view(), True)
                return 1
            forced: u64 = 0
            for word in range(self.width):
                if self.units[word] & negated(self.units[word]):
                    return 0
                unate: u64 = self.used[word] & ~negated(self.used[word]) & ~self.grouped[word]
                avoided: u64 = self.units[word] | unate
                region[word] |= negated(avoided)
                forced |= avoided
            if forced:
                continue
            if self.guess(start, end, region):
                return 1
            if fresh and end - start >= MANY_ROWS:
                fresh = False
                if self.largest_cover(start, end):
                    return 0
            elif self.branch(start, end, level):
                return 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def largest_cover(self, start: i64, end: i64) -> i32:
        """Whether a few of the largest cubes fill the first region, so the rest need no look."""
        self.volumes.clear()
        for at in range(start, end):
            self.volumes.push_back(self.volume(at))
        self.ranked.copy(self.volumes.view())
        self.ranked.view().sort()
        self.watch.spend((end - start) * (20 + 2 * self.width))
        total: f32 = 0
        least: f32 = 0
        while total < 1 and FEW_LARGEST * (end - start - self.ranked.size()) < end - start:
            least = self.ranked.pop()
            total += least
        if total < 1:
            return 0
        self.make_room(2 * end - start)
        top: i64 = end
        for at in range(start, end):
            if self.volumes[at - start] >= least:
                assign(self.part(top), self.part(at))
                top += 1
        self.regions.resize(2 * self.width)
        assign(nth(self.regions.view(), self.width, 1), self.regions.slice(0, self.width))
        return not self.search(end, top, 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def volume(self, at: i64) -> f32:
        """The share of its region that a cube holds, but never so little that products vanish."""
        size: i64 = 0
        for word in self.part(at):
            size += count_inputs(word) if word else 0
        return 1 / cython.cast(f32, cython.cast(i64, bit(min(size, 60))))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def settle(self, cube: Span[u64], choosing: cython.bint) -> cython.bint:
        """Spell out each group that has one value left, or with `choosing` every group.

        False means that some group has no one-hot point.
        """
        for group in range(self.bounds.size() - 1):
            first, end = self.bounds[group], self.bounds[group + 1]
            ones: i32 = 0
            left: i32 = 0
            value: i64 = -1
            for column in range(first, end):
                ones += has(cube, 2 * column + 1)
                if has(cube, 2 * column + 1) or not (ones or has(cube, 2 * column)):
                    value, left = column, left + 1
            if ones > 1 or value < 0:
                return False
            if ones or left == 1 or choosing:
                for column in range(first, end):
                    put(cube, 2 * column + (column == value))
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def as_value_sets(self, cube: Span[u64]) -> cython.void:
        """Keep the one-hot points, in a cube that only excludes values."""
        if self.bounds.size() > 1 and self.settle(cube, False):
            for column in range(self.bounds[0], self.bounds.back()):
                drop(cube, 2 * column + 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def guess(self, start: i64, end: i64, region: Span[u64]) -> cython.bint:
        """Try a random point, which is nearly always a hole among many cubes of many literals."""
        hole = self.hole.view()
        for word in range(self.width):
            zeros: u64 = self.rng.word() & FIRST_LITERALS
            point: u64 = zeros | negated(zeros ^ FIRST_LITERALS)
            hole[word] = region[word] | point & self.used[word] & ~self.grouped[word]
        self.settle(hole, True)
        for at in range(start, end):
            if meet(self.part(at), hole):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def branch(self, start: i64, end: i64, level: i64) -> i32:
        """Search one half of the region. If that has no hole, the other half is the region now."""
        literal: i64 = self.choose_literal(start, end)
        self.watch.spend(40 * self.width + 25 * (end - start))
        self.regions.resize((level + 2) * self.width)
        region = nth(self.regions.view(), self.width, level)
        half = nth(self.regions.view(), self.width, level + 1)
        assign(half, region)
        put(half, literal)
        put(region, literal ^ 1)
        return self.search(start, end, level + 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def restrict(self, start: i64, end: i64, top: i64, region: Span[u64]) -> i64:
        """Write from `top` on what is left of these cubes. Give the end, or -1 if one is full."""
        if self.width == 1:
            return self.restrict_narrow(start, end, top, region[0])
        used, units = self.used.view(), self.units.view()
        used.fill(0)
        units.fill(0)
        for at in range(start, end):
            part, rest = self.part(at), self.part(top)
            clashes: u64 = 0
            literals: i32 = 0  # exact up to 1
            for word in range(part.size()):
                clashes |= part[word] & negated(region[word])
                left: u64 = part[word] & ~region[word]
                literals += (left != 0) + (left & (left - 1) != 0)
                rest[word] = left
            if clashes:
                continue
            if not literals:
                return -1
            for word in range(part.size()):
                used[word] |= rest[word]
                units[word] |= rest[word] if literals == 1 else 0
            top += 1
        return top

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def restrict_narrow(self, start: i64, end: i64, top: i64, region: u64) -> i64:
        """The same for cubes of one word, as most are, without a branch on each clash."""
        stack, clashing = self.stack.view(), negated(region)
        used: u64 = 0
        units: u64 = 0
        for at in range(start, end):
            if not stack[at] & ~region:
                return -1
            kept: u64 = not stack[at] & clashing
            left: u64 = stack[at] & ~region & -kept
            used |= left
            units |= 0 if left & (left - 1) else left
            stack[top] = left
            top += kept
        self.used[0], self.units[0] = used, units
        return top

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def choose_literal(self, start: i64, end: i64) -> i64:
        """Split where large cubes have both signs, and take the side that leaves less covered."""
        weights = self.weights.view()
        for at in range(start, end):
            part = self.part(at)
            weight: f32 = self.volume(at)
            for word in range(part.size()):
                literals: u64 = part[word]
                while literals:
                    weights[64 * word + lowest_bit(literals)] += weight
                    literals &= literals - 1
        best: i64 = -1
        best_score: f32 = -1
        literal: i64 = next_literal(self.used.view(), 0)
        while literal < weights.size():
            literal -= literal & 1
            score: f32 = weights[literal] * weights[literal + 1]
            if has(self.grouped.view(), literal):  # the others are all used with both signs
                score += weights[literal] * weights[literal]
            if score > best_score:
                best, best_score = literal + (weights[literal] > weights[literal + 1]), score
            weights[literal] = weights[literal + 1] = 0
            literal = next_literal(self.used.view(), literal + 2)
        return best

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def widen_to_holes(self, hull: Span[u64], region: Span[u64]) -> i32:
        """Take from `hull` each literal that some hole of the region lacks."""
        self.widen_to_last_hole(hull, region)
        trial = cython.declare(Vec[u64])
        literal: i64 = next_literal(hull, 0)
        while literal < 64 * self.width:
            if not has(region, literal):
                trial.copy(region)
                put(trial.view(), literal ^ 1)
                if self.find(trial.view()):
                    drop(hull, literal)
                    self.widen_to_last_hole(hull, region)
            literal = next_literal(hull, literal + 1)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def widen_to_last_hole(self, hull: Span[u64], region: Span[u64]) -> i32:
        """Beyond the region's, a literal stays only if it alone keeps some cube off the hole."""
        hole, critical = self.hole.view(), self.used.view()
        for word in range(self.width):
            critical[word] = region[word] | hole[word] & self.grouped[word]
        for at in range(self.top):
            part = self.part(at)
            clashes: i32 = 0
            for word in range(part.size()):
                clash: u64 = hole[word] & negated(part[word])
                clashes += (clash != 0) + (clash & (clash - 1) != 0)
            if clashes == 1:
                for word in range(part.size()):
                    critical[word] |= hole[word] & negated(part[word])
        for word in range(self.width):
            hull[word] &= critical[word]
        return self.watch.spend(10 + self.top * (3 + 2 * self.width))


@cython.final
@cython.cclass
class Space:
    """The points in a row of `inside`, and in none of `outside` or `taken`.

    Every question must be about a cube that meets only rows in the current focus.
    """

    watch: Watch
    inside: Shelf
    outside: Shelf
    taken: Shelf
    search: HoleSearch
    outputs: i64
    output_base: i64  # the literal of the first output
    met_output: i64  # where `meets` found its point; the inputs are the search's `hole`
    region: Vec[u64]
    scratch: Vec[u64]

    def __init__(
        self, inside: CubeSet, outside: CubeSet, valued: Sequence[int], watch: Watch
    ) -> None:
        inside.check_shape(outside)
        self.watch = watch
        self.inside, self.outside = Shelf(inside, watch), Shelf(outside, watch)
        self.taken = Shelf(CubeSet(inside.inputs, inside.outputs), watch)
        self.search = HoleSearch(inside.inputs, valued, watch)
        self.outputs, self.output_base = inside.outputs, 64 * inside.input_words
        self.region.assign(inside.input_words, 0)
        self.scratch.assign(inside.width, 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def focus(self, cube: Span[u64], slack: i32, hidden: i64) -> i32:
        """Prepare for cubes within `slack` flips of this one, as if `hidden` were not taken."""
        self.inside.focus(cube, slack, -1)
        self.outside.focus(cube, slack, -1)
        return self.taken.focus(cube, slack, hidden)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def select(self, cube: Span[u64]) -> i32:
        """Prepare for questions on single outputs of a cube. False means that it has no point."""
        if not self.inside.select(cube):
            return 0
        self.outside.select(cube)
        self.taken.select(cube)
        return 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def meets(self, cube: Span[u64]) -> i32:
        if self.select(cube):
            for output in range(self.outputs):
                if not has(cube, self.output_base + output) and self.meets_at(cube, output):
                    self.met_output = output
                    return 1
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def meets_at(self, cube: Span[u64], output: i64) -> i32:
        """Whether the selected cube's input part has a point of this output."""
        binary: cython.bint = self.search.bounds.size() == 1
        self.find_rows(output, binary and not (self.outside.size or self.taken.size))
        if binary and self.guess(cube):
            return 1
        self.stack_up()
        for row in self.inside.found.view():
            if self.search.find(self.intersection(cube, row)):
                return 1
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def find_rows(self, output: i64, one_is_enough: cython.bint) -> i32:
        """Have each shelf find its selected rows of this output, as far as they matter."""
        self.inside.find_feeding(output, one_is_enough)
        self.outside.found.clear()
        self.taken.found.clear()
        if not self.inside.found.empty():
            self.outside.find_feeding(output, False)
            self.taken.find_feeding(output, False)
        blocks = self.inside.selected.size() + self.outside.selected.size()
        rows = self.inside.found.size() + self.outside.found.size() + self.taken.found.size()
        return self.watch.spend(30 + 2 * (blocks + self.taken.selected.size()) + 2 * rows)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def guess(self, cube: Span[u64]) -> i32:
        """Whether a random point of the cube is in the space, by the rows that were found.

        It knows no multiple-valued inputs.
        """
        if self.outside.found.size() < MANY_ROWS or not self.taken.found.empty():
            return 0
        point, words = (
            self.intersection(cube, self.inside.found[0]),
            self.outside.cubes.words.view(),
        )
        for word in range(point.size()):
            zeros: u64 = self.search.rng.word() & FIRST_LITERALS
            point[word] |= (zeros | negated(zeros ^ FIRST_LITERALS)) & ~negated(point[word])
        self.watch.spend(4 * self.outside.found.size())
        for row in self.outside.found.view():
            if meet(point, nth(words, self.outside.cubes.width, row)):
                return 0
        assign(self.search.hole.view(), point)
        return 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def stack_up(self) -> i32:
        self.search.top = 0
        self.search.push(self.outside)
        self.search.push(self.taken)
        return self.watch.spend(self.search.top * (1 + self.search.width))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def intersection(self, cube: Span[u64], row: i64) -> Span[u64]:
        other = self.inside.cube(row)
        for word in range(self.region.size()):
            self.region[word] = cube[word] | other[word]
        return self.region.view()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def hull(self, cube: Span[u64], hull: Span[u64]) -> i32:
        """Write the smallest cube that holds this one's points, and say whether it has any."""
        some: i32 = 0
        inputs = hull.slice(0, self.region.size())
        assign(hull, cube)
        inputs.fill(~cython.cast(u64, 0))
        if not self.select(cube):
            return 0
        for output in range(self.outputs):
            if has(cube, self.output_base + output):
                continue
            put(hull, self.output_base + output)
            self.find_rows(output, False)
            self.stack_up()
            for row in self.inside.found.view():
                region = self.intersection(cube, row)
                if not has(hull, self.output_base + output) and contains(inputs, region):
                    continue
                if self.search.find(region):
                    some = 1
                    drop(hull, self.output_base + output)
                    self.search.widen_to_holes(inputs, region)
        if some:
            self.search.as_value_sets(hull)
        return some

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def reach(self, point: Span[u64], output: i64, flipped: i64, literals: Span[u64]) -> i32:
        """Write the literals of a point that lead into the space, and weigh the rows outside.

        `Shelf.reach` says what the focus must be.
        """
        literals.fill(0)
        self.scratch.fill(0)
        self.inside.reach(point, output, flipped, literals)
        self.taken.reach(point, output, flipped, self.scratch.view())
        weight: i32 = self.outside.reach(point, output, flipped, self.scratch.view())
        subtract(literals, self.scratch.view())
        subtract(literals.slice(0, self.region.size()), self.search.grouped.view())
        return weight
