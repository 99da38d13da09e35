"""A first assignment: give one variable after another its cheap value, and propagate.

A conflict is left for local search to repair. On covering problems and circuits there is none, so
the first assignment is already a solution.
"""

import cython
from cython.cimports.edaflow.kernels.local.layout import Layout
from cython.cimports.edaflow.kernels.native import Rng, Span, Vec, f64, i32, i64, to_bytes, u8, u64

FREE = cython.declare(u8, 2)
TICKS_A_STEP = cython.declare(i64, 6)


@cython.final
@cython.cclass
class Decimation:
    layout: Layout
    rng: Rng
    values: Vec[u8]
    open_literals: Vec[i32]  # of each clause: how many are not yet known to be false
    room: Vec[i64]  # of each row: how much more of its coefficients may turn out false
    settled: Vec[i32]  # of each row: the term before which all have a value
    trail: Vec[i32]
    propagated: i64
    soft_units: Vec[i32]  # soft clauses that are down to one literal
    order: Vec[i32]  # the variables still to decide, last first
    steps: i64
    forced = cython.declare(bytes, visibility="readonly")  # by the hard rows alone; 2 if free
    refuted = cython.declare(cython.bint, visibility="readonly")  # the hard rows alone conflict
    conflicted: cython.bint

    def __init__(self, layout: Layout, seed: u64) -> None:
        self.layout = layout
        self.rng.seed(seed)
        with cython.nogil:
            self.assign_units()
            while self.propagated < self.trail.size():
                self.propagate()
            self.shuffle()
        self.forced, self.refuted = to_bytes(self.values.view()), self.conflicted

    def run(self, budget: i64) -> int:
        with cython.nogil:
            while self.steps * TICKS_A_STEP < budget and not self.order.empty():
                if self.propagated < self.trail.size():
                    self.propagate()
                else:
                    self.decide()
        work, self.steps = self.steps * TICKS_A_STEP, 0
        return work

    def assignment(self) -> bytes | None:
        """None until every variable has a value."""
        return to_bytes(self.values.view()) if self.order.empty() else None

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def assign_units(self) -> i32:
        self.values.assign(self.layout.variables, FREE)
        self.steps = self.layout.size
        for clause in range(self.layout.clauses.size()):
            self.open_literals.push_back(self.layout.clauses[clause].size())
            if clause < self.layout.hard_clauses and self.open_literals[clause] <= 1:
                self.satisfy(clause)
        for row in range(self.layout.rows.size()):
            self.room.push_back(-self.layout.degrees[row])
            self.settled.push_back(self.layout.rows.starts[row])
            for term in range(self.layout.rows.starts[row], self.layout.rows.starts[row + 1]):
                self.room[row] += self.layout.coefficients[term]
            self.force_terms(row)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def shuffle(self) -> i32:
        for variable in range(self.layout.variables):
            self.order.push_back(variable)
            other: i32 = self.rng.below(variable + 1)
            self.order[variable], self.order[other] = self.order[other], variable
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def assign(self, literal: i32) -> i32:
        if self.values[literal >> 1] == FREE:
            self.values[literal >> 1] = literal & 1
            self.trail.push_back(literal)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def satisfy(self, clause: i32) -> i32:
        """Make true the one literal of `clause` that is not false, if it has one."""
        literals: Span[i32] = self.layout.clauses[clause]
        self.steps += literals.size()
        for at in range(literals.size()):
            if self.values[literals[at] >> 1] != 1 - (literals[at] & 1):
                return self.assign(literals[at])
        self.conflicted |= clause < self.layout.hard_clauses
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def force_terms(self, row: i32) -> i32:
        self.conflicted |= self.room[row] < 0
        while self.settled[row] < self.layout.rows.starts[row + 1]:
            if self.layout.coefficients[self.settled[row]] <= self.room[row]:
                break
            self.assign(self.layout.rows.items[self.settled[row]])
            self.settled[row] += 1
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def propagate(self) -> i32:
        false: i32 = self.trail[self.propagated] ^ 1
        self.propagated += 1
        clauses: Span[i32] = self.layout.occurrences[false]
        terms: Span[i32] = self.layout.terms[false]
        self.steps += 4 + clauses.size() + terms.size()
        for at in range(clauses.size()):
            self.open_literals[clauses[at]] -= 1
            if self.open_literals[clauses[at]] <= 1 and clauses[at] < self.layout.hard_clauses:
                self.satisfy(clauses[at])
            elif self.open_literals[clauses[at]] == 1:
                self.soft_units.push_back(clauses[at])
        for at in range(terms.size()):
            row: i32 = self.layout.row_of_term[terms[at]]
            self.room[row] -= self.layout.coefficients[terms[at]]
            self.force_terms(row)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def decide(self) -> i32:
        self.steps += 4
        if not self.soft_units.empty():
            return self.satisfy(self.soft_units.pop())
        variable: i32 = self.order.pop()
        if self.values[variable] != FREE:
            return 0
        lean: f64 = self.support(2 * variable + 1) - self.support(2 * variable)
        if lean == 0:
            return self.assign(2 * variable + self.rng.below(2))
        return self.assign(2 * variable + (lean > 0))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def support(self, literal: i32) -> f64:
        """The prices of the soft clauses that `literal` satisfies, shared among their literals."""
        clauses: Span[i32] = self.layout.occurrences[literal]
        total: f64 = 0
        self.steps += clauses.size()
        for at in range(clauses.size()):
            if clauses[at] >= self.layout.hard_clauses:
                price: f64 = self.layout.prices[clauses[at] - self.layout.hard_clauses]
                total += price / self.open_literals[clauses[at]]
        return total
