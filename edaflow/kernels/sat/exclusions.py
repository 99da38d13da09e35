"""Finds sets of the objective's terms of which at most one can go unpaid.

Cores would find the same bound pair by pair, with many more calls and deeper totalizers.
"""

import cython
from cython.cimports.edaflow.kernels.native import Span, Vec, i32, i64
from cython.cimports.edaflow.kernels.sat.layout import Pool, inner
from cython.cimports.edaflow.kernels.sat.objective import Objective
from cython.cimports.edaflow.kernels.sat.solver import Solver

MOST_EXCLUSIONS = cython.declare(i64, 4_000_000)


@cython.final
@cython.cclass
class Exclusions:
    """The graph of the pairs of terms that propagation does not let both go unpaid."""

    solver: Solver
    objective: Objective
    neighbours: Pool[i32]
    degrees: Vec[i32]  # among the terms that are left; -1 once removed
    ranking: Vec[i32]  # by rising degree
    clique: Vec[i32]
    candidates: Vec[i32]
    shared: Vec[i32]  # for each term, with how many of the clique it is joined

    def __init__(self, objective: Objective) -> None:
        self.objective, self.solver = objective, objective.solver

    def merge(self, ticks: i64) -> None:
        """Probe for `ticks`, and merge cliques for as long again."""
        with cython.nogil:
            if self.solver.settle():
                self.objective.tidy()
                self.probe(self.objective.terms.view(), ticks)
                self.merge_cliques(self.solver.formula.ticks + ticks)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def merge_cliques(self, last_tick: i64) -> i32:
        terms = cython.declare(Vec[i32])
        terms.copy(self.objective.terms.view())
        literals = cython.declare(Vec[i32])
        for first in self.ranking.view():
            while self.solver.formula.ticks < last_tick and self.find_clique(first):
                literals.clear()
                for member in self.clique.view():
                    literals.push_back(terms[member])
                self.objective.merge(literals.view())
                for member in self.clique.view():
                    if not self.objective.weights[abs(terms[member])]:
                        self.remove(member)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def probe(self, terms: Span[i32], ticks: i64) -> i32:
        places = cython.declare(Vec[i32])
        places.assign(self.solver.formula.values.size(), -1)
        for at in range(terms.size()):
            places[inner(terms[at])] = at
        self.neighbours.reach(terms.size())
        last_tick = self.solver.formula.ticks + ticks
        edges: i64 = 0
        for at in range(terms.size()):
            if self.solver.formula.ticks > last_tick or edges > MOST_EXCLUSIONS:
                break
            if self.solver.formula.values[inner(terms[at])]:
                continue
            first = self.solver.formula.assigned
            self.solver.formula.decide(inner(-terms[at]))
            failed = self.solver.formula.propagate()
            for literal in self.solver.formula.trail.slice(first, self.solver.formula.assigned):
                if places[literal] >= 0 and not failed:
                    self.neighbours.push(at, places[literal])
                    self.neighbours.push(places[literal], at)
                    edges += 1
            self.solver.formula.backtrack(0)
            if failed:
                self.solver.add3(terms[at], 0, 0)
                if not self.solver.settle():
                    break
        self.solver.formula.ticks += 20 * edges
        return self.rank(terms)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def rank(self, terms: Span[i32]) -> i32:
        """Drop repeated edges and fixed terms, and order what is left."""
        self.shared.assign(terms.size(), -1)
        for at in range(terms.size()):
            others = self.neighbours[at]
            kept: i32 = 0
            for other in others:
                if self.shared[other] != at:
                    self.shared[other] = at
                    others[kept] = other
                    kept += 1
            self.neighbours.truncate(at, kept)
            self.degrees.push_back(kept)
            if kept:
                self.ranking.push_back(at)
        for at in range(terms.size()):
            if self.solver.formula.values[inner(terms[at])]:
                self.remove(at)
        self.shared.fill(0)
        self.ranking.view().sort_by(self.degrees.view())
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def remove(self, term: i32) -> cython.void:
        degrees = self.degrees.view()
        degrees[term] = -1
        for other in self.neighbours[term]:
            degrees[other] -= 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def find_clique(self, first: i32) -> i32:
        """Grow `clique` from a term, by the neighbours that have the fewest other chances."""
        if self.degrees[first] <= 0:
            return False
        self.candidates.copy(self.neighbours[first])
        self.candidates.view().sort_by(self.degrees.view())
        self.clique.assign(1, first)
        self.count_neighbours(first, 1)
        for term in self.candidates.view():
            if self.degrees[term] > 0 and self.shared[term] == self.clique.size():
                self.clique.push_back(term)
                self.count_neighbours(term, 1)
        for term in self.clique.view():
            self.count_neighbours(term, -1)
        self.solver.formula.ticks += 40 * self.candidates.size()
        return self.clique.size() > 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def count_neighbours(self, term: i32, step: i32) -> cython.void:
        shared = self.shared.view()
        for other in self.neighbours[term]:
            shared[other] += step
        self.solver.formula.ticks += 2 * self.neighbours[term].size()
