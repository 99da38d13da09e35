"""A problem as local search needs it: clauses and rows, and where each literal occurs.

Variables count from 0, and the literal that gives variable `v` the value `b` is `2v + b`. A cost is
a soft unit clause. A group of several clauses gets an excuse: a new variable that satisfies them
all, and pays the group's weight.
"""

import cython
from cython.cimports.edaflow.kernels.native import (
    Lists,
    Span,
    Vec,
    as_ints,
    as_longs,
    as_words,
    i32,
    i64,
    u64,
)
from cython.cimports.edaflow.kernels.watch import Watch

from edaflow.model.problem import Problem
from edaflow.model.rows import Costs, Groups, LinearRows

NO_EXCUSE = cython.declare(i32, -1)
TICKS_A_LITERAL = cython.declare(i64, 10)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def coded(literal: i32) -> i32:
    return 2 * (abs(literal) - 1) + (literal > 0)


@cython.final
@cython.cclass
class Layout:
    """Built from a problem whose indices a `State` has checked."""

    watch: Watch  # lets a pass over a large problem be stopped
    variables: i32
    given_variables: i32  # the rest are excuses
    size: i64  # about the steps of one pass over everything
    clauses: Lists[i32]  # hard ones first; none names a variable twice
    hard_clauses: i32
    prices: Vec[u64]  # of the soft clauses
    occurrences: Lists[i32]  # each literal's clauses
    rows: Lists[i32]  # each by falling coefficient
    coefficients: Vec[i64]
    degrees: Vec[i64]
    row_of_term: Vec[i32]
    terms: Lists[i32]  # each literal's places in `rows.items`
    marks: Vec[i32]  # by variable, its literal in the clause being added, or -1

    def __init__(self, problem: Problem, watch: Watch) -> None:
        self.watch = watch
        self.variables = self.given_variables = problem.variables
        self.marks.assign(self.variables, -1)
        starts: Span[i32] = as_ints(problem.clauses.starts)
        literals: Span[i32] = as_ints(problem.clauses.literals)
        for clause in range(starts.size() - 1):
            self.add_clause(literals.slice(starts[clause], starts[clause + 1]), NO_EXCUSE)
        self.add_hard_groups(problem.groups)
        self.hard_clauses = self.clauses.size()
        self.add_soft_clauses(problem.costs, problem.groups)
        self.add_rows(problem.linear)
        self.size = self.variables + self.clauses.items.size() + self.rows.items.size()
        with cython.nogil:
            invert(cython.address(self.clauses), cython.address(self.occurrences), self, False)
            invert(cython.address(self.rows), cython.address(self.terms), self, True)

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def add_clause(self, literals: Span[i32], excuse: i32) -> i32:
        """Whether the clause can be false, and so was added."""
        first: i64 = self.clauses.items.size()
        always: cython.bint = False
        self.watch.spend(TICKS_A_LITERAL * literals.size())
        for at in range(literals.size()):
            literal: i32 = coded(literals[at])
            if self.marks[literal >> 1] < 0:
                self.marks[literal >> 1] = literal
                self.clauses.items.push_back(literal)
            always |= self.marks[literal >> 1] != literal
        for at in range(first, self.clauses.items.size()):
            self.marks[self.clauses.items[at] >> 1] = -1
        if always:
            self.clauses.items.truncate(first)
            return False
        if excuse != NO_EXCUSE:
            self.clauses.items.push_back(2 * excuse + 1)
        self.clauses.close()
        return True

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def add_hard_groups(self, groups: Groups) -> i32:
        members: Span[i32] = as_ints(groups.starts)
        starts: Span[i32] = as_ints(groups.clauses.starts)
        literals: Span[i32] = as_ints(groups.clauses.literals)
        for group in range(members.size() - 1):
            if needs_excuse(members, starts, group):
                for row in range(members[group], members[group + 1]):
                    self.add_clause(literals.slice(starts[row], starts[row + 1]), self.variables)
                self.variables += 1
        return 0

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def add_soft_clauses(self, costs: Costs, groups: Groups) -> i32:
        literals: Span[i32] = as_ints(costs.literals)
        weights: Span[u64] = as_words(costs.weights)
        for at in range(literals.size()):
            self.clauses.items.push_back(coded(-literals[at]))
            self.clauses.close()
            self.prices.push_back(weights[at])
        members: Span[i32] = as_ints(groups.starts)
        starts: Span[i32] = as_ints(groups.clauses.starts)
        literals, weights = as_ints(groups.clauses.literals), as_words(groups.weights)
        excuse: i32 = self.given_variables
        for group in range(weights.size()):
            row: i32 = members[group]
            if needs_excuse(members, starts, group):
                self.clauses.items.push_back(2 * excuse)
                self.clauses.close()
                excuse += 1
            elif not self.add_clause(literals.slice(starts[row], starts[row + 1]), NO_EXCUSE):
                continue
            self.prices.push_back(weights[group])
        return 0

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def add_rows(self, linear: LinearRows) -> i32:
        starts: Span[i32] = as_ints(linear.rows.starts)
        literals: Span[i32] = as_ints(linear.rows.literals)
        coefficients: Span[i64] = as_longs(linear.coefficients)
        self.degrees.copy(as_longs(linear.degrees))
        order = cython.declare(Vec[i32])
        for row in range(self.degrees.size()):
            order.clear()
            for at in range(starts[row], starts[row + 1]):
                order.push_back(at)
            order.view().sort_by(coefficients)
            while not order.empty():
                term: i32 = order.pop()
                self.rows.items.push_back(coded(literals[term]))
                self.coefficients.push_back(coefficients[term])
                self.row_of_term.push_back(row)
            self.rows.close()
        return 0


@cython.cfunc
@cython.exceptval(check=False)
def needs_excuse(members: Span[i32], starts: Span[i32], group: i64) -> cython.bint:
    """Only a group of one clause that is not empty can do without."""
    row: i32 = members[group]
    return members[group + 1] != row + 1 or starts[row] == starts[row + 1]


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def invert(
    lists: cython.pointer[Lists[i32]],
    into: cython.pointer[Lists[i32]],
    layout: Layout,
    by_place: cython.bint,
) -> i32:
    """For each literal, the lists that hold it, or else its places among their items."""
    into.starts.assign(2 * layout.variables + 2, 0)
    into.items.resize(lists.items.size())
    for at in range(lists.items.size()):
        into.starts[lists.items[at] + 2] += 1
    for at in range(2, into.starts.size()):
        into.starts[at] += into.starts[at - 1]
    for owner in range(lists.size()):
        layout.watch.spend(TICKS_A_LITERAL * (lists.starts[owner + 1] - lists.starts[owner]))
        for at in range(lists.starts[owner], lists.starts[owner + 1]):
            into.items[into.starts[lists.items[at] + 1]] = at if by_place else owner
            into.starts[lists.items[at] + 1] += 1
    into.starts.pop()
    return 0
