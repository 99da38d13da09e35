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
    bound: u64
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

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def paid(self) -> u64:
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

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def assume_unpaid(self, lightest: u64, most: u64, oldest_first: cython.bint) -> i32:
        """Assume false the terms from weight `lightest` up.

        Only solutions that pay `most` or less are wanted, so terms that cannot fit become false.
        """
        self.tidy()
        self.scratch.clear()
        for at in range(self.terms.size()):
            literal: i32 = self.terms[at if oldest_first else self.terms.size() - 1 - at]
            weight: u64 = self.weights[abs(literal)]
            if self.bound <= most and weight > most - self.bound:
                self.solver.add3(-literal, 0, 0)
            elif weight >= lightest:
                self.scratch.push_back(-literal)
        return self.solver.assume(self.scratch.view())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def heaviest(self, most: u64) -> u64:
        """The largest weight up to `most`, or 0."""
        found: u64 = 0
        for literal in self.terms.view():
            if self.weights[abs(literal)] <= most:
                found = max(found, self.weights[abs(literal)])
        return found

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def take_core(self, assumptions: Span[i32]) -> i32:
        """Raise the bound by a core. Its totalizer waits, so that more cores can be found first."""
        self.scratch.clear()
        for assumption in assumptions:
            self.scratch.push_back(-assumption)
        self.solver.add(self.scratch.view())
        if self.scratch.size() > 1:  # or else it is fixed now, and `tidy` sees to it
            weight = self.lightest(self.scratch.view())
            self.bound += weight
            for literal in self.scratch.view():
                self.lighten(literal, weight)
            self.waiting.append(self.scratch.view())
            self.waiting_weights.push_back(weight)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def relax(self) -> i32:
        """Give a waiting core its totalizer, and return the new term; 0 if none is waiting."""
        if self.waiting_weights.empty():
            return 0
        last = self.waiting.size() - 1
        self.add_output(self.totalizers.build(self.waiting[last]), 2, self.waiting_weights.pop())
        self.waiting.truncate(last)
        return self.terms.back()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def exhaust(self) -> i32:
        """The newest term must pay. Returns the output that follows it, or 0."""
        literal: i32 = self.terms.back()
        weight: u64 = self.weights[abs(literal)]
        self.solver.add3(literal, 0, 0)
        self.bound += weight
        self.lighten(literal, weight)
        return self.terms.back() if self.terms.back() != literal else 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def merge(self, literals: Span[i32]) -> i32:
        """At most one of these terms can go unpaid, so all but one are paid for now."""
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
