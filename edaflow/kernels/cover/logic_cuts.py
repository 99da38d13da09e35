"""Cuts that logic gives and the LP does not see: resolvents, and cliques of two-literal clauses."""

import cython
from cython.cimports.edaflow.kernels.cover.cuts import CutPool
from cython.cimports.edaflow.kernels.cover.table import Table, level
from cython.cimports.edaflow.kernels.native import Lists, Span, Vec, f32, i32, i64, u8

MOST_STEPS = cython.declare(i64, 20)  # resolutions in one chain
MOST_WEIGHT = cython.declare(f32, 1.6)  # a chain is given up when its clause is this well satisfied
EFFORT_PER_ENTRY = cython.declare(i64, 200)


def separate_resolvents(pool: CutPool) -> None:
    resolver: Resolver = Resolver(pool)
    with cython.nogil:
        resolver.search()


def separate_cliques(pool: CutPool) -> None:
    finder: CliqueFinder = CliqueFinder(pool)
    with cython.nogil:
        finder.search()


@cython.final
@cython.cclass
class Resolver:
    """From each nearly tight clause, resolves away the literal that lowers its weight most."""

    pool: CutPool
    table: Table
    weight: Vec[f32]  # by clause: the sum of its literals at the LP point
    support: Lists[i32]  # by clause: its literals above zero
    against: Vec[Vec[i32]]  # by column: the light clauses that it harms
    inside: Vec[u8]  # by literal
    resolved: Vec[u8]  # by column: how often, in this chain
    literals: Vec[i32]  # all that were ever inside
    best: Vec[i32]
    work: i64

    def __init__(self, pool: CutPool) -> None:
        self.pool, self.table = pool, pool.table

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def search(self) -> i32:
        if self.index():
            self.inside.assign(2 * self.table.cost.size(), False)
            self.resolved.assign(self.table.cost.size(), 0)
            for row in range(self.table.clauses):
                if self.work > EFFORT_PER_ENTRY * self.table.rows.items.size():
                    break
                if self.weight[row] < 1.5 and self.is_positive(row):
                    self.follow(row)
        return self.pool.watch.spend(self.work)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def is_positive(self, row: i64) -> cython.bint:
        for literal in self.table.rows[row]:
            if literal & 1:
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def index(self) -> i32:
        """Returns whether there is anything to resolve on."""
        primal: Span[f32] = self.table.primal.view()
        self.against.resize(primal.size())
        binate: cython.bint = False
        for row in range(self.table.clauses):
            weight: f32 = 0
            for literal in self.table.rows[row]:
                weight += level(primal, literal)
                if level(primal, literal) > 1e-3:
                    self.support.items.push_back(literal)
            self.support.close()
            self.weight.push_back(weight)
            for literal in self.support[row]:
                if weight < 1.9 and literal & 1 and primal[literal >> 1] > 1e-3:
                    self.against[literal >> 1].push_back(row)
                    binate = True
        self.work += 4 * self.table.rows.items.size()
        return binate

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def include(self, clause: Span[i32]) -> i32:
        for literal in clause:
            if not self.inside[literal]:
                self.inside[literal] = True
                self.literals.push_back(literal)
        self.work += 3 * clause.size()
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def change(self, pivot: i32, row: i32) -> f32:
        """Of the weight, on resolving with `row`."""
        primal: Span[f32] = self.table.primal.view()
        change: f32 = -primal[pivot >> 1]
        for literal in self.support[row]:
            if literal != pivot + 1 and not self.inside[literal]:
                change += 9 if self.inside[literal ^ 1] else level(primal, literal)
        self.work += 8 + 3 * self.support[row].size()
        return change

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def resolve(self, pivot: i32, row: i32) -> i32:
        """Returns 0, and changes nothing, if the resolvent would be always true."""
        for literal in self.table.rows[row]:
            if literal != pivot + 1 and self.inside[literal ^ 1]:
                return 0
        self.include(self.table.rows[row])
        self.inside[pivot] = self.inside[pivot + 1] = False
        return 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def follow(self, start: i64) -> i32:
        self.literals.clear()
        self.best.clear()
        self.include(self.table.rows[start])
        weight: f32 = self.weight[start]
        lightest: f32 = 0.9
        for _ in range(MOST_STEPS):
            least: f32 = MOST_WEIGHT - weight
            pivot: i32 = -1
            partner: i32 = -1
            for literal in self.literals.view():
                if literal & 1 or not self.inside[literal] or self.resolved[literal >> 1] > 1:
                    continue
                for row in self.against[literal >> 1].view():
                    change: f32 = self.change(literal, row) + 1e-4 * self.table.rows[row].size()
                    if change < least:
                        least, pivot, partner = change, literal, row
            self.work += 2 * self.literals.size()
            if pivot < 0:
                break
            self.resolved[pivot >> 1] += 1
            if self.resolve(pivot, partner):
                weight += least - 1e-4 * self.table.rows[partner].size()
            if weight < lightest - 0.01:
                lightest = weight
                self.best.clear()
                for literal in self.literals.view():
                    if self.inside[literal]:
                        self.best.push_back(literal)
        for literal in self.literals.view():
            self.inside[literal] = self.resolved[literal >> 1] = 0
        if not self.best.empty():
            for literal in self.best.view():
                self.pool.add(literal, 1)  # one that is listed twice is capped at the degree
            self.pool.right += 1
            self.pool.finish()
        return 0


@cython.final
@cython.cclass
class CliqueFinder:
    """Of literals that exclude each other in pairs, at most one is true."""

    pool: CutPool
    table: Table
    excluded: Vec[Vec[i32]]  # by literal
    falling: Vec[f32]  # by literal: minus its level
    mark: Vec[i64]
    marks: i64
    clique: Vec[i32]
    candidates: Vec[i32]
    work: i64

    def __init__(self, pool: CutPool) -> None:
        self.pool, self.table = pool, pool.table

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def search(self) -> i32:
        count: i64 = 2 * self.table.cost.size()
        self.excluded.resize(count)
        for row in range(self.table.clauses):
            clause: Span[i32] = self.table.rows[row]
            if clause.size() == 2:
                self.excluded[clause[0] ^ 1].push_back(clause[1] ^ 1)
                self.excluded[clause[1] ^ 1].push_back(clause[0] ^ 1)
                self.work += 30
        for literal in range(count):
            self.falling.push_back(-level(self.table.primal.view(), literal))
        self.mark.assign(count, 0)
        for literal in range(count):
            if self.work > EFFORT_PER_ENTRY * self.table.rows.items.size():
                break
            if -0.99 < self.falling[literal] < -0.01 and self.excluded[literal].size() > 1:
                self.grow(literal)
        return self.pool.watch.spend(self.work + 10 * count)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def grow(self, seed: i32) -> i32:
        """Greedily, by level, to a maximal clique."""
        self.candidates.copy(self.excluded[seed].view())
        self.candidates.view().sort_by(self.falling.view())
        self.work += 30 * self.candidates.size()
        self.clique.clear()
        self.clique.push_back(seed)
        total: f32 = -self.falling[seed]
        while not self.candidates.empty():
            member: i32 = self.candidates[0]
            if self.falling[member] == 0 and total <= 1:
                return 0
            self.clique.push_back(member)
            total -= self.falling[member]
            self.keep_excluded_by(member)
        if self.clique.size() > 2 and total > 1:
            for member in self.clique.view():
                self.pool.add(member ^ 1, 1)
            self.pool.right += self.clique.size() - 1
            self.pool.finish()
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def keep_excluded_by(self, member: i32) -> cython.void:
        self.marks += 1
        for literal in self.excluded[member].view():
            self.mark[literal] = self.marks
        kept: i64 = 0
        for literal in self.candidates.view():
            self.candidates[kept] = literal
            kept += self.mark[literal] == self.marks
        self.work += self.excluded[member].size() + self.candidates.size()
        self.candidates.truncate(kept)
