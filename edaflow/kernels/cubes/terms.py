"""A cover under repair: expand, irredundant and reduce, each a pass over its terms.

Every step leaves a right cover, so a stop at any moment loses nothing.
"""

import cython
from cython.cimports.edaflow.kernels.cubes.bits import (
    assign,
    contains,
    count_literals,
    drop,
    flip,
    has,
    next_literal,
    put,
    subtract,
    widen,
)
from cython.cimports.edaflow.kernels.cubes.cubeset import CubeSet
from cython.cimports.edaflow.kernels.cubes.shelf import Shelf
from cython.cimports.edaflow.kernels.cubes.space import Space
from cython.cimports.edaflow.kernels.native import Rng, Span, Vec, i32, i64, u64
from cython.cimports.edaflow.kernels.watch import Watch

MOST_TARGETS = cython.declare(i64, 512)  # that one expansion considers
ORDERS_TRIED = cython.declare(i32, 3)
PLAIN_STEPS = cython.declare(i64, 8)  # of a search that the checker repeats in no time
STEPS_A_PIECE = cython.declare(i64, 3)  # in the search of a cube that rows tile
SURE_STEPS = cython.declare(i64, 24)  # so few may be a chain of forced inputs, and no tiling
ALL = cython.declare(i64, 2**62)
TIES = cython.declare(i64, 1024)  # a sort key is a score times this, plus a random number below it


@cython.final
@cython.cclass
class Expander:
    """Grows `cube` to a prime that holds many of the `targets`."""

    watch: Watch
    forbidden: Space
    targets: Shelf
    rng: Rng
    cube: Vec[u64]
    stuck: Vec[u64]  # the literals that no implicant around the cube can lose
    trial: Vec[u64]
    greedy: Vec[u64]
    best: Vec[u64]
    feasible: Vec[i32]  # targets that the cube could take one at a time
    order: Vec[i32]
    keys: Vec[i64]  # by item of `order`
    proof_steps: i64  # of the longest search that allowed the cube to grow

    def __init__(self, forbidden: Space, seed: u64) -> None:
        shape: CubeSet = forbidden.inside.cubes
        self.watch, self.forbidden = forbidden.watch, forbidden
        self.targets = Shelf(CubeSet(shape.inputs, shape.outputs), self.watch)
        self.rng.seed(seed)
        self.stuck.assign(shape.width, 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def expand(self, cube: Span[u64], outputs_too: cython.bint) -> i32:
        self.cube.copy(cube)
        self.proof_steps = 0
        self.forbidden.search.as_value_sets(self.cube.view())
        self.find_stuck(outputs_too)
        if contains(self.cube.view(), self.stuck.view()):
            return 0
        self.forbidden.focus(self.stuck.view(), 0, -1)
        self.targets.find_within(self.stuck.view(), MOST_TARGETS)
        self.take_targets()
        return self.raise_the_rest()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def find_stuck(self, outputs_too: cython.bint) -> i32:
        cube, stuck, base = self.cube.view(), self.stuck.view(), self.forbidden.output_base
        self.forbidden.focus(cube, 1, -1)
        assign(stuck, cube)
        literal: i64 = next_literal(cube, 0)
        while literal < base:
            if self.can_raise(literal):
                drop(stuck, literal)
            literal = next_literal(cube, literal + 1)
        near: i32 = outputs_too and self.forbidden.select(cube)
        while outputs_too and literal < 64 * cube.size():
            if not (near and self.forbidden.meets_at(cube, literal - base)):
                drop(stuck, literal)
            literal = next_literal(cube, literal + 1)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def can_raise(self, literal: i64) -> i32:
        """Whether the points that the cube would gain without this literal are all allowed."""
        self.trial.copy(self.cube.view())
        trial, output = self.trial.view(), literal - self.forbidden.output_base
        if output >= 0:
            return not (self.forbidden.select(trial) and self.forbidden.meets_at(trial, output))
        flip(trial, literal)
        return self.is_implicant(trial)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def steps_beyond_tiling(self) -> i64:
        """`proof_steps`, less those for rows within the cube, which a checker joins quickly."""
        if self.proof_steps <= PLAIN_STEPS:
            return 0
        words: i64 = self.forbidden.region.size()
        self.forbidden.outside.find_within(self.cube.slice(0, words), ALL)
        pieces: i64 = self.forbidden.outside.found.size() * self.forbidden.outputs
        return max(min(self.proof_steps, SURE_STEPS), self.proof_steps - STEPS_A_PIECE * pieces)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def is_implicant(self, cube: Span[u64]) -> i32:
        before: i64 = self.forbidden.search.steps
        if self.forbidden.meets(cube):
            return 0
        self.proof_steps = max(self.proof_steps, self.forbidden.search.steps - before)
        return 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def can_take(self, cube: Span[u64], target: i64) -> i32:
        """Whether the supercube, which is left in `trial`, is an implicant."""
        self.trial.copy(cube)
        widen(self.trial.view(), self.targets.cube(target))
        return contains(cube, self.trial.view()) or self.is_implicant(self.trial.view())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def take_targets(self) -> i32:
        """Take the nearest first, and then try a few random orders for one that takes more."""
        self.feasible.clear()
        for target in self.targets.found.view():
            if self.can_take(self.cube.view(), target):
                self.feasible.push_back(target)
        most: i64 = 0
        self.best.copy(self.cube.view())
        for attempt in range(ORDERS_TRIED):
            if most == self.feasible.size():
                break
            self.order_targets(attempt == 0)
            self.greedy.copy(self.cube.view())
            taken: i64 = 0
            for at in self.order.view():
                if not taken or self.can_take(self.greedy.view(), self.feasible[at]):
                    widen(self.greedy.view(), self.targets.cube(self.feasible[at]))
                    taken += 1
            if taken > most:
                most = taken
                self.best.swap(self.greedy)
        self.cube.swap(self.best)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def order_targets(self, by_distance: cython.bint) -> i32:
        self.keys.clear()
        self.order.clear()
        for target in self.feasible.view():
            self.trial.copy(self.cube.view())
            subtract(self.trial.view(), self.targets.cube(target))
            distance: i64 = count_literals(self.trial.view()) if by_distance else 0
            self.order.push_back(self.keys.size())
            self.keys.push_back(distance * TIES + self.rng.below(TIES))
        self.order.view().sort_by(self.keys.view())
        return self.watch.spend(60 * self.order.size())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def raise_the_rest(self) -> i32:
        """Go first in the directions where most targets lie."""
        cube = self.cube.view()
        self.keys.resize(64 * cube.size())
        self.order.clear()
        literal: i64 = next_literal(cube, 0)
        while literal < 64 * cube.size():
            if not has(self.stuck.view(), literal):
                sharing: i64 = 0
                for target in self.targets.found.view():
                    sharing += has(self.targets.cube(target), literal)
                self.keys[literal] = sharing * TIES + self.rng.below(TIES)
                self.order.push_back(literal)
            literal = next_literal(cube, literal + 1)
        self.watch.spend(self.order.size() * (20 + 3 * self.targets.found.size()))
        self.order.view().sort_by(self.keys.view())
        for literal in self.order.view():
            if self.can_raise(literal):
                drop(cube, literal)
        return 0


@cython.final
@cython.cclass
class Terms:
    """`needed` must have exactly the required points within any implicant. It takes the terms."""

    watch: Watch
    needed: Space
    cover: Shelf
    pool: Shelf  # primes of earlier covers
    expander: Expander
    changes: i64  # at least the terms that were added, changed, or dropped but not contained
    round_steps: i64  # of the searches that justify the changes since `expand` began
    proof_steps: i64  # the most that `round_steps` has been
    order: Vec[i32]
    keys: Vec[i64]
    scratch: Vec[u64]

    def __init__(self, needed: Space, forbidden: Space, seed: u64) -> None:
        needed.inside.cubes.check_shape(forbidden.inside.cubes)
        self.watch, self.needed, self.cover = needed.watch, needed, needed.taken
        self.pool = Shelf(self.cover.contents(), self.watch)
        self.expander = Expander(forbidden, seed)
        self.scratch.assign(self.cover.cubes.width, 0)

    def __len__(self) -> int:
        return self.cover.size

    def cubes(self) -> CubeSet:
        return self.cover.contents()

    def load(self, cubes: CubeSet) -> None:
        """Take these implicants as the terms."""
        self.cover.cubes.check_shape(cubes)
        self.cover.load(cubes)

    def complete(self, required: CubeSet, most_terms: i64) -> bool:
        """Add primes until nothing in these cubes is missed, unless that takes too many."""
        self.cover.cubes.check_shape(required)
        self.expander.targets.clear()
        with cython.nogil:
            for row in range(required.count):
                while self.cover.size <= most_terms and self.find_missed(required.cube(row), -1):
                    self.expander.expand(self.scratch.view(), True)
                    self.cover.add(self.expander.cube.view())
                    self.changes += 1
        return self.cover.size <= most_terms

    def expand(self) -> None:
        """Make each term prime, the largest first, and drop the terms that it then contains."""
        cubes: CubeSet = self.cubes()
        waiting: Shelf = self.expander.targets
        with cython.nogil:
            self.round_steps = 0
            self.cover.load(cubes)
            waiting.load(cubes)  # with the same row numbers
            self.sort_rows(1)
            for row in self.order.view():
                if waiting.has_row(row):
                    waiting.remove(row)
                    self.expander.expand(self.cover.cube(row), True)
                    self.count_proof(self.expander.steps_beyond_tiling())
                    waiting.find_within(self.expander.cube.view(), ALL)
                    self.change(row, self.expander.cube.view())
                    for other in waiting.found.view():
                        waiting.remove(other)
                        self.cover.remove(other)

    def irredundant(self) -> None:
        """Drop each term that the others cover, the smallest first."""
        with cython.nogil:
            self.sort_rows(-1)
            for row in self.order.view():
                before: i64 = self.needed.search.steps
                if not self.find_missed(self.cover.cube(row), row):
                    self.count_proof(self.needed.search.steps - before)
                    self.discard(row)

    def skim(self, patience: i64) -> None:
        """Expand and drop terms only where a search of so many steps shows that it is right."""
        self.needed.search.patience = self.expander.forbidden.search.patience = patience
        try:
            self.expand()
            self.irredundant()
        finally:
            self.needed.search.patience = self.expander.forbidden.search.patience = 0

    def reduce(self, largest_first: cython.bint) -> None:
        """Shrink each term in turn around the points that it alone covers."""
        with cython.nogil:
            self.sort_rows(largest_first)
            for row in self.order.view():
                if self.find_core(row):
                    self.change(row, self.scratch.view())
                else:
                    self.discard(row)

    def remember(self) -> None:
        """Add the terms to the pool."""
        with cython.nogil:
            for row in range(self.cover.cubes.count):
                if self.cover.has_row(row) and not self.pool.find_around(self.cover.cube(row)):
                    self.pool.add(self.cover.cube(row))

    def remember_rivals(self) -> None:
        """Add to the pool a prime around each term's core, grown towards the other cores."""
        cores: CubeSet = CubeSet(self.cover.cubes.inputs, self.cover.cubes.outputs)
        with cython.nogil:
            self.sort_rows(0)
            for row in self.order.view():
                if self.find_core(row):
                    cores.add(self.scratch.view())
            self.expander.targets.load(cores)
            for core in range(cores.count):
                self.expander.expand(cores.cube(core), True)
                if not self.pool.find_around(self.expander.cube.view()):
                    self.pool.add(self.expander.cube.view())

    def take_pool(self) -> CubeSet:
        """The primes that were remembered, which are then forgotten."""
        primes: CubeSet = self.pool.contents()
        self.pool.clear()
        return primes

    def sparsen(self, afresh: cython.bint) -> bool:
        """Cut each term's needless outputs, and the literals that this frees. True if any went.

        With `afresh`, a term also grows anew from its core, and keeps that if it is no worse.
        """
        inputs: i64 = self.cover.cubes.input_words
        before: i64 = self.changes
        self.expander.targets.clear()
        with cython.nogil:
            self.sort_rows(0)
            for row in self.order.view():
                if not self.find_core(row):
                    self.discard(row)
                    continue
                core, old = self.scratch.view(), self.cover.cube(row).slice(0, inputs)
                if afresh and not contains(core.slice(0, inputs), old):
                    self.expander.expand(core, False)
                    if count_literals(self.expander.cube.slice(0, inputs)) <= count_literals(old):
                        self.change(row, self.expander.cube.view())
                        continue
                assign(core.slice(0, inputs), old)
                if not contains(core, self.cover.cube(row)):
                    self.expander.expand(core, False)
                    self.change(row, self.expander.cube.view())
        return self.changes > before

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def find_missed(self, cube: Span[u64], hidden: i64) -> i32:
        """Whether the terms but `hidden` miss points of a cube. `scratch` gets a cube of those."""
        self.needed.focus(cube, 0, hidden)
        if not self.needed.meets(cube):
            return 0
        missed = self.scratch.view()
        assign(missed.slice(0, self.cover.cubes.input_words), self.needed.search.hole.view())
        missed.slice(self.cover.cubes.input_words, missed.size()).fill(0)
        for output in range(self.needed.outputs):
            if output != self.needed.met_output:
                put(missed, self.needed.output_base + output)
        return 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def find_core(self, row: i64) -> i32:
        """Whether a term alone covers any point. `scratch` gets the supercube of those."""
        self.needed.focus(self.cover.cube(row), 0, row)
        return self.needed.hull(self.cover.cube(row), self.scratch.view())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def change(self, row: i64, cube: Span[u64]) -> cython.void:
        old = self.cover.cube(row)
        self.changes += not (contains(cube, old) and contains(old, cube))
        self.cover.replace(row, cube)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def count_proof(self, steps: i64) -> cython.void:
        self.round_steps += max(0, steps - PLAIN_STEPS)
        self.proof_steps = max(self.proof_steps, self.round_steps)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def discard(self, row: i64) -> cython.void:
        self.changes += 1
        self.cover.remove(row)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def sort_rows(self, sign: i64) -> i32:
        """Put the terms in `order` by their literals times `sign`, and else at random."""
        self.order.clear()
        self.keys.resize(self.cover.cubes.count)
        for row in range(self.keys.size()):
            if self.cover.has_row(row):
                size: i64 = sign * count_literals(self.cover.cube(row))
                self.keys[row] = size * TIES + self.expander.rng.below(TIES)
                self.order.push_back(row)
        self.order.view().sort_by(self.keys.view())
        return self.watch.spend(100 * self.order.size())
