"""Turns groups of soft clauses into hard clauses with a costed slack variable."""

import cython
from cython.cimports.edaflow.kernels.native import (
    Lists,
    Span,
    Vec,
    as_bytes,
    as_ints,
    as_words,
    i32,
    int_array,
    to_bytes,
    u8,
    u64,
    word_array,
)

from edaflow.kernels.evaluator import Evaluator
from edaflow.model.problem import Problem
from edaflow.model.rows import Costs, Rows


@cython.final
@cython.cclass
class Slack:
    """Decides which groups need a slack variable, and numbers those after the problem's own."""

    problem: object  # owns what the spans view
    originals: i32
    starts: Span[i32]
    literals: Span[i32]
    group_starts: Span[i32]
    slackened: Vec[i32]  # the group of each slack variable
    cost_literals: Vec[i32]
    cost_weights: Vec[u64]

    def __init__(self, problem: Problem) -> None:
        Evaluator(problem)  # validates every index
        self.problem = problem
        self.originals = problem.variables
        self.starts = as_ints(problem.groups.clauses.starts)
        self.literals = as_ints(problem.groups.clauses.literals)
        self.group_starts = as_ints(problem.groups.starts)
        self.cost_literals.copy(as_ints(problem.costs.literals))
        self.cost_weights.copy(as_words(problem.costs.weights))
        self.place_weights(as_words(problem.groups.weights))

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def place_weights(self, weights: Span[u64]) -> i32:
        place = cython.declare(Vec[i32])  # of each variable's cost
        place.assign(self.originals + 1, -1)
        for at in range(self.cost_literals.size()):
            place[abs(self.cost_literals[at])] = at
        for group in range(weights.size()):
            paying: i32 = -self.only_literal(group)
            known: i32 = place[abs(paying)]
            if known >= 0 and self.cost_literals[known] == paying:
                self.cost_weights[known] += weights[group]
                continue
            if paying and known < 0:
                place[abs(paying)] = self.cost_literals.size()
            else:  # which includes a unit whose variable already pays in the other sign
                self.slackened.push_back(group)
                paying = self.originals + self.slackened.size()
            self.cost_literals.push_back(paying)
            self.cost_weights.push_back(weights[group])
        return 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def only_literal(self, group: i32) -> i32:
        """The literal of a group that is one unit clause, or else 0."""
        row = self.group_starts[group]
        if self.group_starts[group + 1] == row + 1 and self.starts[row + 1] == self.starts[row] + 1:
            return self.literals[self.starts[row]]
        return 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def holds(self, group: i32, values: Span[u8]) -> cython.bint:
        for row in range(self.group_starts[group], self.group_starts[group + 1]):
            for literal in self.literals.slice(self.starts[row], self.starts[row + 1]):
                if (values[abs(literal) - 1] != 0) == (literal > 0):
                    break
            else:
                return False
        return True

    def variables(self) -> int:
        return self.originals + self.slackened.size()

    def costs(self) -> Costs:
        return Costs(int_array(self.cost_literals.view()), word_array(self.cost_weights.view()))

    def clauses(self, hard: Rows) -> Rows:
        """The hard clauses, followed by the slackened ones."""
        rows = cython.declare(Lists[i32])
        rows.starts.copy(as_ints(hard.starts))
        rows.items.reserve(len(hard.literals) + self.literals.size() + self.starts.size())
        rows.items.copy(as_ints(hard.literals))
        for at in range(self.slackened.size()):
            group = self.slackened[at]
            for row in range(self.group_starts[group], self.group_starts[group + 1]):
                rows.items.extend(self.literals.slice(self.starts[row], self.starts[row + 1]))
                rows.items.push_back(self.originals + at + 1)
                rows.close()
        return Rows(int_array(rows.starts.view()), int_array(rows.items.view()))

    def extend(self, assignment: bytes) -> bytes:
        """`assignment`, followed by slack values that pay for just the groups that it breaks."""
        values = cython.declare(Vec[u8])
        values.copy(as_bytes(assignment))
        if values.size() != self.originals:
            raise ValueError("the assignment has the wrong length")
        for group in self.slackened:
            values.push_back(not self.holds(group, values.view()))
        return to_bytes(values.view())
