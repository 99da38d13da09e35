"""Keeps the solver near a good solution: by its phases, or by assuming most of it."""

import cython
from cython.cimports.edaflow.kernels.native import (
    Lists,
    Rng,
    Span,
    Vec,
    as_bytes,
    as_ints,
    as_words,
    i32,
    i64,
    u8,
    u64,
)
from cython.cimports.edaflow.kernels.sat.solver import Solver

from edaflow.model.problem import Problem
from edaflow.model.rows import Rows

STEP_TICKS = cython.declare(i64, 6)


@cython.final
@cython.cclass
class Guide:
    """The problem must have no groups, and a `State` must have validated it."""

    solver: Solver
    problem: Problem  # owns what the spans view
    variables: i32
    terms: Span[i32]  # the literals that pay
    weights: Span[u64]
    by_weight: Vec[i32]
    solution: Vec[u8]
    paid: Vec[i32]  # the terms that the solution makes true
    unpaid: Vec[i32]
    rng: Rng

    # The graph of variables and rows, built on first use.
    members: Lists[i32]  # of each row
    rows: Lists[i32]  # of each variable
    reached: Vec[u8]
    rows_reached: Vec[u8]
    frontier: Vec[i32]
    assumptions: Vec[i32]

    def __init__(self, solver: Solver, problem: Problem, seed: u64) -> None:
        self.solver, self.problem, self.variables = solver, problem, problem.variables
        self.terms = as_ints(problem.costs.literals)
        self.weights = as_words(problem.costs.weights)
        self.rng.seed(seed)

    def follow(self, values: bytes) -> None:
        if len(values) != self.variables:
            raise ValueError("the assignment has the wrong length")
        self.solution.copy(as_bytes(values))
        self.paid.clear()
        self.unpaid.clear()
        for term in self.terms:
            if self.literal_of(abs(term)) == term:
                self.paid.push_back(term)
            else:
                self.unpaid.push_back(term)
        self.solver.formula.ticks += STEP_TICKS * self.terms.size()

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def literal_of(self, variable: i32) -> i32:
        return variable if self.solution[variable - 1] else -variable

    def pin_solution(self) -> None:
        for variable in range(1, self.solution.size() + 1):
            self.solver.pin_phase(self.literal_of(variable))
        self.solver.formula.ticks += STEP_TICKS * self.solution.size()

    def pin_unpaid(self) -> None:
        for term in self.terms:
            self.solver.pin_phase(-term)
        self.solver.formula.ticks += STEP_TICKS * self.terms.size()

    def promote_terms(self) -> None:
        """Have the terms decided early, the heaviest first."""
        if self.by_weight.empty():
            for at in range(self.terms.size()):
                self.by_weight.push_back(at)
            self.by_weight.view().sort_by(self.weights)
        for at in self.by_weight.view():
            self.solver.promote(self.terms[at])
        self.solver.formula.ticks += 10 * STEP_TICKS * self.terms.size()

    def assume_outside(self, size: i32, whole: cython.bint, first: list[int]) -> None:
        """Free `size` variables around a paid term. Of the rest, the unpaid terms stay unpaid.

        With `whole`, all the rest stay as they are. The literals in `first` are assumed too.
        """
        if self.rows.size() == 0:
            self.build_graph()
        self.spread(size)
        self.assumptions.clear()
        for literal in first:
            self.assumptions.push_back(literal)
        if whole:
            for variable in range(1, self.solution.size() + 1):
                if not self.reached[variable]:
                    self.assumptions.push_back(self.literal_of(variable))
        else:
            for term in self.unpaid.view():
                if not self.reached[abs(term)]:
                    self.assumptions.push_back(-term)
        self.solver.assume(self.assumptions.view())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def spread(self, size: i32) -> i32:
        """Mark variables in `reached`, by a random search along the rows."""
        self.reached.assign(self.variables + 1, False)
        self.rows_reached.assign(self.members.size(), False)
        self.frontier.clear()
        steps: i64 = self.variables + self.members.size() // 16
        left, seeds = size, min(size, self.paid.size())
        while left > 0 and (seeds or not self.frontier.empty()):
            if self.frontier.empty():
                seeds -= 1
                left -= self.reach(abs(self.paid[self.rng.below(self.paid.size())]))
                continue
            at: i64 = self.rng.below(self.frontier.size())
            members = self.members[self.frontier[at]]
            self.frontier[at] = self.frontier.back()
            self.frontier.pop()
            first = self.rng.below(members.size())
            for at in range(min(members.size(), 2 + left // 4)):  # no one row fills it
                left -= self.reach(members[(first + at) % members.size()])
                steps += 2
        self.solver.formula.ticks += STEP_TICKS * steps
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def reach(self, variable: i32) -> i32:
        """Returns 1 if the variable is new."""
        if self.reached[variable]:
            return 0
        self.reached[variable] = True
        for row in self.rows[variable]:
            if not self.rows_reached[row]:
                self.rows_reached[row] = True
                self.frontier.push_back(row)
        self.solver.formula.ticks += STEP_TICKS * self.rows[variable].size()
        return 1

    def build_graph(self) -> None:
        self.list_members(self.problem.clauses)
        self.list_members(self.problem.linear.rows)
        self.rows.starts.assign(self.variables + 2, 0)
        self.rows.items.resize(self.members.items.size())
        ends = self.rows.starts.view()
        for variable in self.members.items.view():
            ends[variable] += 1
        for variable in range(1, ends.size()):
            ends[variable] += ends[variable - 1]
        for row in range(self.members.size()):
            for variable in self.members[row]:
                ends[variable] -= 1
                self.rows.items[ends[variable]] = row
        self.solver.formula.ticks += 3 * STEP_TICKS * self.members.items.size()

    def list_members(self, rows: Rows) -> None:
        starts, literals = as_ints(rows.starts), as_ints(rows.literals)
        for row in range(starts.size() - 1):
            for literal in literals.slice(starts[row], starts[row + 1]):
                self.members.items.push_back(abs(literal))
            self.members.close()
