"""The objective as core-guided search (OLL) rewrites it.

Every solution pays `bound` plus the weights of the terms that it makes true, or more. A core is a
set of terms of which one must be true. Its least weight moves from each of them into the bound, and
a totalizer over them gives new terms that pay for the second true one, the third, and so on. Each
of those is made only when the one before has no weight left.
"""

import cython
from cython.cimports.edaflow.kernels.native import (
    Lists,
    Span,
    Vec,
    as_ints,
    as_words,
    i32,
    i64,
    u64,
)
from cython.cimports.edaflow.kernels.sat.layout import Pool, inner
from cython.cimports.edaflow.kernels.sat.solver import Solver

from edaflow.model.rows import Costs

TERM_TICKS = cython.declare(i64, 6)
MOST_EXCLUSIONS = cython.declare(i64, 4_000_000)


@cython.final
@cython.cclass
class Totalizers:
    """A forest of unary counters. Output k of a node is implied by k true leaves below it."""

    solver: Solver
    children: Vec[i32]  # two for each node
    leaves: Vec[i32]
    outputs: Pool[i32]

    def __init__(self, solver: Solver) -> None:
        self.solver = solver

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def build(self, literals: Span[i32]) -> i32:
        """Returns the root of a new tree, which has no clauses until `output` is called."""
        half = literals.size() // 2
        left: i32 = self.build(literals.slice(0, half)) if half else 0
        right: i32 = self.build(literals.slice(half, literals.size())) if half else 0
        node = self.leaves.size()
        self.children.push_back(left)
        self.children.push_back(right)
        self.leaves.push_back(literals.size())
        self.outputs.reach(node + 1)
        if not half:
            self.outputs.push(node, literals[0])
        return node

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def extend(self, node: i32, count: i32) -> i32:
        """Give a node its outputs up to `count`."""
        left: i32 = self.children[2 * node]
        right: i32 = self.children[2 * node + 1]
        while self.outputs[node].size() < min(count, self.leaves[node]):
            total: i32 = self.outputs[node].size() + 1
            self.extend(left, total)
            self.extend(right, total)
            output = self.solver.new_variable()
            self.solver.freeze(output)
            self.outputs.push(node, output)
            for some in range(
                max(0, total - self.leaves[right]), min(total, self.leaves[left]) + 1
            ):
                self.solver.add3(
                    output, -self.output(left, some), -self.output(right, total - some)
                )
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def output(self, node: i32, count: i32) -> i32:
        return self.outputs[node][count - 1] if count else 0


@cython.final
@cython.cclass
class Objective:
    solver: Solver
    totalizers: Totalizers
    costs: object  # owns what the two spans view
    cost_literals: Span[i32]
    cost_weights: Span[u64]
    bound = cython.declare(u64, visibility="readonly")
    terms: Vec[i32]  # the literals that pay; some may have no weight left

    # For each variable.
    weights: Vec[u64]
    roots: Vec[i32]  # the totalizer whose last output it is, or 0
    steps: Vec[u64]  # what each further output of that totalizer weighs

    waiting: Lists[i32]  # cores that have no totalizer yet
    waiting_weights: Vec[u64]
    scratch: Vec[i32]

    def __init__(self, solver: Solver, costs: Costs) -> None:
        self.solver, self.totalizers = solver, Totalizers(solver)
        self.costs = costs
        self.cost_literals, self.cost_weights = as_ints(costs.literals), as_words(costs.weights)
        if self.cost_literals.size() != self.cost_weights.size():
            raise ValueError("the costs' arrays differ in length")
        for at in range(self.cost_literals.size()):
            self.add_term(self.cost_literals[at], self.cost_weights[at])

    def paid(self) -> int:
        """What the solver's last model pays, by the original costs."""
        total: u64 = 0
        for at in range(self.cost_literals.size()):
            if self.solver.is_true(self.cost_literals[at]):
                total += self.cost_weights[at]
        self.solver.formula.ticks += TERM_TICKS * self.cost_literals.size()
        return total

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add_term(self, literal: i32, weight: u64) -> i32:
        self.solver.freeze(literal)
        self.solver.set_phase(-literal)
        if abs(literal) >= self.weights.size():
            self.weights.resize(self.solver.formula.variables + 1)
            self.roots.resize(self.weights.size())
            self.steps.resize(self.weights.size())
        self.terms.push_back(literal)
        self.weights[abs(literal)] = weight
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add_output(self, root: i32, count: i32, weight: u64) -> i32:
        if count <= self.totalizers.leaves[root]:
            self.totalizers.extend(root, count)
            output = self.totalizers.output(root, count)
            self.add_term(output, weight)
            self.roots[output], self.steps[output] = root, weight
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def lighten(self, literal: i32, weight: u64) -> i32:
        variable: i32 = abs(literal)
        self.weights[variable] = self.weights[variable] - weight
        root: i32 = self.roots[variable]
        if root and not self.weights[variable]:
            self.add_output(root, self.totalizers.outputs[root].size() + 1, self.steps[variable])
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def lightest(self, literals: Span[i32]) -> u64:
        least: u64 = self.weights[abs(literals[0])]
        for literal in literals:
            least = min(least, self.weights[abs(literal)])
        return least

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def tidy(self) -> i32:
        """Drop the terms that are spent or fixed, and move those that must pay into the bound."""
        kept: i64 = 0
        at: i64 = 0
        while at < self.terms.size():
            literal: i32 = self.terms[at]
            weight: u64 = self.weights[abs(literal)]
            at += 1
            if not weight:
                continue
            fixed: i32 = self.solver.formula.values[inner(literal)]
            if not fixed or self.solver.formula.facts[abs(literal)].level:
                self.terms[kept] = literal
                kept += 1
            elif fixed > 0:
                self.bound += weight
                self.lighten(literal, weight)
        self.terms.truncate(kept)
        self.solver.formula.ticks += TERM_TICKS * at
        return 0

    def assume_unpaid(self, lightest: u64, most: u64) -> None:
        """Assume false the terms from weight `lightest` up.

        Only solutions that pay `most` or less are wanted, so terms that cannot fit become false.
        """
        self.tidy()
        self.scratch.clear()
        for at in range(self.terms.size() - 1, -1, -1):  # the newest first, for smaller cores
            literal: i32 = self.terms[at]
            weight: u64 = self.weights[abs(literal)]
            if self.bound <= most and weight > most - self.bound:
                self.solver.add3(-literal, 0, 0)
            elif weight >= lightest:
                self.scratch.push_back(-literal)
        self.solver.assume(self.scratch.view())

    def heaviest(self, most: u64) -> int:
        """The largest weight up to `most`, or 0."""
        found: u64 = 0
        for literal in self.terms.view():
            if self.weights[abs(literal)] <= most:
                found = max(found, self.weights[abs(literal)])
        return found

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def read_core(self, assumptions: list[int]) -> i32:
        """Put a core's terms into `scratch`."""
        self.scratch.clear()
        for assumption in assumptions:
            if not 0 < abs(assumption) < self.weights.size() or not self.weights[abs(assumption)]:
                raise ValueError(f"{assumption} is not an assumption")
            self.scratch.push_back(-assumption)
        return 0

    def worth(self, assumptions: list[int]) -> int:
        """What a core adds to the bound."""
        self.read_core(assumptions)
        return self.lightest(self.scratch.view()) if assumptions else 0

    def take_core(self, assumptions: list[int]) -> None:
        """Raise the bound by a core. Its totalizer waits, so that more cores can be found first."""
        self.read_core(assumptions)
        self.solver.add(self.scratch.view())
        if self.scratch.size() > 1:  # or else it is fixed now, and `tidy` sees to it
            weight = self.lightest(self.scratch.view())
            self.bound += weight
            for literal in self.scratch.view():
                self.lighten(literal, weight)
            self.waiting.append(self.scratch.view())
            self.waiting_weights.push_back(weight)

    def relax(self) -> int:
        """Give a waiting core its totalizer, and return the new term; 0 if none is waiting."""
        if self.waiting_weights.empty():
            return 0
        last = self.waiting.size() - 1
        self.add_output(self.totalizers.build(self.waiting[last]), 2, self.waiting_weights.pop())
        self.waiting.truncate(last)
        return self.terms.back()

    def exhaust(self) -> int:
        """The newest term must pay. Returns the output that follows it, or 0."""
        literal: i32 = self.terms.back()
        weight: u64 = self.weights[abs(literal)]
        self.solver.add3(literal, 0, 0)
        self.bound += weight
        self.lighten(literal, weight)
        return self.terms.back() if self.terms.back() != literal else 0

    def merge_exclusive(self, ticks: i64) -> None:
        """Find sets of terms of which at most one can go unpaid, and pay for all but one."""
        if not self.solver.settle():
            return
        self.tidy()
        exclusions = Exclusions(self.solver)
        exclusions.probe(self.terms.view(), ticks)
        terms = cython.declare(Vec[i32])
        terms.copy(self.terms.view())
        last_tick = self.solver.formula.ticks + ticks
        for first in exclusions.ranking.view():
            while self.solver.formula.ticks < last_tick and exclusions.find_clique(first):
                self.scratch.clear()
                for member in exclusions.clique.view():
                    self.scratch.push_back(terms[member])
                self.merge(self.scratch.view())
                for member in exclusions.clique.view():
                    if not self.weights[abs(terms[member])]:
                        exclusions.remove(member)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def merge(self, literals: Span[i32]) -> i32:
        weight = self.lightest(literals)
        self.bound += weight * cython.cast(u64, literals.size() - 1)
        all_paid = self.solver.new_variable()
        clause = cython.declare(Vec[i32])
        clause.push_back(all_paid)
        for literal in literals:
            self.lighten(literal, weight)
            clause.push_back(-literal)
        self.add_term(all_paid, weight)
        return self.solver.add(clause.view())


@cython.final
@cython.cclass
class Exclusions:
    """The graph of the pairs of terms that propagation does not let both go unpaid."""

    solver: Solver
    neighbours: Pool[i32]
    degrees: Vec[i32]  # among the terms that are left; -1 once removed
    ranking: Vec[i32]  # by rising degree
    clique: Vec[i32]
    candidates: Vec[i32]
    shared: Vec[i32]  # for each term, with how many of the clique it is joined

    def __init__(self, solver: Solver) -> None:
        self.solver = solver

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
