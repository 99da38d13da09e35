"""Flips variables to lower a weighted sum of what is broken, and raises weights where it cannot.

A broken hard clause counts its weight, and a broken row its weight for each average coefficient
that it lacks. False soft clauses count their weights times the `pressure`, which rises while the
assignment costs no less than the best known. So the walk keeps crossing the border between what
is feasible and what is cheaper, which is where better solutions lie. Floating point only guides
it: feasibility and cost are tracked in integers.
"""

import cython
from cython.cimports.edaflow.kernels.local.layout import Layout
from cython.cimports.edaflow.kernels.native import (
    Rng,
    Span,
    Vec,
    as_bytes,
    f64,
    i32,
    i64,
    to_bytes,
    u8,
    u64,
)

from edaflow.kernels.local import Style

HARD = cython.declare(i32, 0)
SOFT = cython.declare(i32, 1)
GAIN = cython.declare(f64, 1e-7)  # a smaller score may be rounding
FROZEN = cython.declare(f64, -1e200)  # the score of a variable that the hard rows force
SAMPLE = cython.declare(i64, 50)  # candidates that are compared for a flip
NOISE = cython.declare(i32, 100)  # one escape in this many is blind
TICKS_A_STEP = cython.declare(i64, 4)
# Candidates are drawn at random, so a step slows down as their scores outgrow the cache.
VARIABLES_A_TICK = cython.declare(i64, 25_000)
MOST_TICKS_A_STEP = cython.declare(i64, 20)


@cython.final
@cython.cclass
class Walk:
    """Clauses and rows are numbered together as constraints: clauses first."""

    layout: Layout
    rng: Rng
    forced: Vec[u8]
    values: Vec[u8]
    paid: u64
    limit: u64  # what a solution must beat
    steps: i64
    flips: i64
    flipped_at: Vec[i64]

    true_count: Vec[i32]  # by clause
    true_variables: Vec[i32]  # by clause, as an XOR, which names the variable if there is one
    slack: Vec[i64]  # by row; negative if it is broken
    broken: Vec[i32]  # hard constraints
    unpaid: Vec[i32]  # false soft clauses
    place: Vec[i32]  # of a constraint, in whichever of the two lists it is

    units: Vec[f64]  # by constraint: its weight at the start, and the measure of its raises
    weights: Vec[f64]
    pressure: f64
    scores: Vec[f64]  # what a flip of v gains: at 2v + HARD, and at 2v + SOFT before the pressure
    # Every variable that gains is a candidate. One that has ceased to leaves when it is drawn.
    candidates: Vec[i32]
    is_candidate: Vec[u8]
    raises: i64  # since the weights last faded
    faded_at: i64

    best: Vec[u8]
    found: cython.bint
    changed: Vec[i32]  # the variables that may differ from `best`
    is_changed: Vec[u8]

    pressure_step: f64
    soft_step: f64
    patient: cython.bint
    memory: i64
    tenure: i32

    def __init__(self, layout: Layout, forced: bytes, seed: u64) -> None:
        self.layout = layout
        self.rng.seed(seed)
        self.forced.copy(as_bytes(forced))
        if self.forced.size() != layout.variables:
            raise ValueError("the forced values have the wrong length")
        self.set_units()
        self.place.resize(self.units.size())
        self.broken.reserve(layout.hard_clauses + layout.rows.size())
        self.unpaid.reserve(layout.prices.size())
        self.candidates.reserve(layout.variables)
        self.changed.reserve(layout.variables)

    def restart(self, values: bytes, style: Style) -> None:
        """Start afresh from `values`, which may leave out the excuses."""
        self.values.copy(as_bytes(values))
        if not self.layout.given_variables <= self.values.size() <= self.layout.variables:
            raise ValueError("the assignment has the wrong length")
        self.pressure_step, self.soft_step = style.pressure_step, style.soft_step
        self.patient, self.memory, self.tenure = style.patient, style.memory, style.tenure
        with cython.nogil:
            self.add_excuses()
            self.best.copy(self.values.view())
            self.changed.clear()
            self.is_changed.assign(self.layout.variables, False)
            self.flipped_at.assign(self.layout.variables, -1_000_000)
            self.weights.copy(self.units.view())
            self.pressure = 1
            self.count_true()
            self.rescore()

    def run(self, budget: i64, limit: u64) -> int:
        """Look for a solution that pays less than `limit`, and return the work done."""
        self.limit, self.found = limit, False
        first: i64 = self.steps
        pace: i64 = min(TICKS_A_STEP + self.layout.variables // VARIABLES_A_TICK, MOST_TICKS_A_STEP)
        with cython.nogil:
            while True:
                if self.broken.empty() and self.paid < self.limit:
                    self.keep_best()
                if (self.steps - first) * pace >= budget or self.is_perfect():
                    break
                self.move()
        return (self.steps - first) * pace

    def improvement(self) -> bytes | None:
        """The best solution of the last `run`, if it beat the limit."""
        return to_bytes(self.best.view()) if self.found else None

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_perfect(self) -> cython.bint:
        return self.broken.empty() and self.unpaid.empty()

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def set_units(self) -> i32:
        total: f64 = 0
        for soft in range(self.layout.prices.size()):
            total += self.layout.prices[soft]
        self.units.assign(self.layout.hard_clauses, 1)
        for soft in range(self.layout.prices.size()):
            share: f64 = self.layout.prices[soft] / max(total, 1)
            self.units.push_back(share * self.layout.prices.size())
        for row in range(self.layout.rows.size()):
            total = 0
            for term in range(self.layout.rows.starts[row], self.layout.rows.starts[row + 1]):
                total += self.layout.coefficients[term]
            self.units.push_back(self.layout.rows[row].size() / max(total, 1))
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add_excuses(self) -> i32:
        """Excuse exactly the groups that have a false clause."""
        self.values.resize(self.layout.variables, 0)
        for excuse in range(self.layout.given_variables, self.layout.variables):
            self.values[excuse] = 0
            clauses: Span[i32] = self.layout.occurrences[2 * excuse + 1]
            for at in range(clauses.size()):
                self.values[excuse] |= not self.holds(self.layout.clauses[clauses[at]])
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def holds(self, literals: Span[i32]) -> cython.bint:
        for at in range(literals.size()):
            if self.is_true(literals[at]):
                return True
        return False

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_true(self, literal: i32) -> cython.bint:
        return self.values[literal >> 1] == literal & 1

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def score(self, variable: i32) -> f64:
        return self.scores[2 * variable + HARD] + self.pressure * self.scores[2 * variable + SOFT]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def count_true(self) -> i32:
        self.true_count.assign(self.layout.clauses.size(), 0)
        self.true_variables.assign(self.layout.clauses.size(), 0)
        self.slack.clear()
        self.broken.clear()
        self.unpaid.clear()
        self.paid = 0
        for clause in range(self.layout.clauses.size()):
            literals: Span[i32] = self.layout.clauses[clause]
            self.layout.watch.spend(TICKS_A_STEP * literals.size())
            for at in range(literals.size()):
                self.true_count[clause] += self.is_true(literals[at])
                self.true_variables[clause] ^= self.is_true(literals[at]) * (literals[at] >> 1)
            if self.true_count[clause] == 0:
                self.enlist(clause)
        for row in range(self.layout.rows.size()):
            self.slack.push_back(-self.layout.degrees[row])
            for term in range(self.layout.rows.starts[row], self.layout.rows.starts[row + 1]):
                if self.is_true(self.layout.rows.items[term]):
                    self.slack[row] += self.layout.coefficients[term]
            if self.slack[row] < 0:
                self.enlist(self.layout.clauses.size() + row)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def rescore(self) -> i32:
        """Work out every score afresh, which also clears the rounding that has built up."""
        self.scores.assign(2 * self.layout.variables, 0)
        self.is_candidate.assign(self.layout.variables, False)
        self.candidates.clear()
        for variable in range(self.layout.variables):
            if self.forced[variable] == self.values[variable]:
                self.scores[2 * variable + HARD] = FROZEN
        for clause in range(self.layout.clauses.size()):
            if self.true_count[clause] == 1:
                critical: i32 = self.true_variables[clause]
                self.scores[2 * critical + self.kind(clause)] -= self.weights[clause]
        for row in range(self.layout.rows.size()):
            self.credit_row(row, self.weights[self.layout.clauses.size() + row])
        for clause in range(self.layout.clauses.size()):
            if self.true_count[clause] == 0:
                self.credit_clause(clause, self.weights[clause])
        self.steps += self.layout.variables + self.weights.size()
        self.raises, self.faded_at = 0, self.steps
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def kind(self, constraint: i32) -> i32:
        return self.layout.hard_clauses <= constraint < self.layout.clauses.size()

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def enlist(self, constraint: i32) -> i32:
        listed = cython.address(self.broken)
        if self.kind(constraint) == SOFT:
            listed = cython.address(self.unpaid)
            self.paid += self.layout.prices[constraint - self.layout.hard_clauses]
        self.place[constraint] = listed.size()
        listed.push_back(constraint)
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def delist(self, constraint: i32) -> cython.void:
        listed = cython.address(self.broken)
        if self.kind(constraint) == SOFT:
            listed = cython.address(self.unpaid)
            self.paid -= self.layout.prices[constraint - self.layout.hard_clauses]
        self.place[listed.back()] = self.place[constraint]
        listed.view()[self.place[constraint]] = listed.back()
        listed.pop()

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def credit(self, variable: i32, kind: i32, amount: f64) -> i32:
        self.scores[2 * variable + kind] += amount
        if self.score(variable) > GAIN and not self.is_candidate[variable]:
            self.is_candidate[variable] = True
            self.candidates.push_back(variable)
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def credit_clause(self, clause: i32, amount: f64) -> i32:
        literals: Span[i32] = self.layout.clauses[clause]
        kind: i32 = self.kind(clause)
        self.steps += 2 + literals.size()
        for at in range(literals.size()):
            self.credit(literals[at] >> 1, kind, amount)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def credit_row(self, row: i32, weight: f64) -> i32:
        self.steps += self.layout.rows[row].size()
        for term in range(self.layout.rows.starts[row], self.layout.rows.starts[row + 1]):
            literal: i32 = self.layout.rows.items[term]
            gain = row_gain(self.is_true(literal), self.layout.coefficients[term], self.slack[row])
            self.credit(literal >> 1, HARD, weight * gain)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def flip(self, variable: i32) -> i32:
        self.values[variable] ^= 1
        self.flips += 1
        self.flipped_at[variable] = self.flips
        if not self.is_changed[variable]:
            self.is_changed[variable] = True
            self.changed.push_back(variable)
        true: i32 = 2 * variable + self.values[variable]
        self.support_clauses(variable, self.layout.occurrences[true])
        self.desert_clauses(variable, self.layout.occurrences[true ^ 1])
        self.shift_rows(variable, self.layout.terms[true], True)
        self.shift_rows(variable, self.layout.terms[true ^ 1], False)
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def support_clauses(self, variable: i32, clauses: Span[i32]) -> i32:
        self.steps += 8 + clauses.size()
        for at in range(clauses.size()):
            clause: i32 = clauses[at]
            if self.true_count[clause] == 0:
                kind: i32 = self.kind(clause)
                literals: Span[i32] = self.layout.clauses[clause]
                for other in range(literals.size()):
                    self.scores[(literals[other] & -2) + kind] -= self.weights[clause]
                self.scores[2 * variable + kind] -= self.weights[clause]
                self.steps += 4 + literals.size() // 2
                self.delist(clause)
            elif self.true_count[clause] == 1:
                self.credit(self.true_variables[clause], self.kind(clause), self.weights[clause])
            self.true_count[clause] += 1
            self.true_variables[clause] ^= variable
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def desert_clauses(self, variable: i32, clauses: Span[i32]) -> i32:
        self.steps += 8 + clauses.size()
        for at in range(clauses.size()):
            clause: i32 = clauses[at]
            self.true_count[clause] -= 1
            self.true_variables[clause] ^= variable
            if self.true_count[clause] == 0:
                self.scores[2 * variable + self.kind(clause)] += self.weights[clause]
                self.credit_clause(clause, self.weights[clause])
                self.enlist(clause)
            elif self.true_count[clause] == 1:
                critical: i32 = self.true_variables[clause]
                self.scores[2 * critical + self.kind(clause)] -= self.weights[clause]
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def shift_rows(self, variable: i32, terms: Span[i32], true: cython.bint) -> i32:
        for at in range(terms.size()):
            row: i32 = self.layout.row_of_term[terms[at]]
            constraint: i32 = self.layout.clauses.size() + row
            coefficient: i64 = self.layout.coefficients[terms[at]]
            before: i64 = self.slack[row]
            self.slack[row] += coefficient if true else -coefficient
            turn = row_gain(true, coefficient, before) - row_gain(not true, coefficient, before)
            self.credit(variable, HARD, self.weights[constraint] * turn)
            self.rescore_row(row, before, self.weights[constraint])
            if before < 0 <= self.slack[row]:
                self.delist(constraint)
            elif self.slack[row] < 0 <= before:
                self.enlist(constraint)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def rescore_row(self, row: i32, before: i64, weight: f64) -> i32:
        """A term gains the same at both slacks if they lie on one side of 0, out of its reach."""
        after: i64 = self.slack[row]
        reach: i64 = max(0, min(before, after), -max(before, after))
        first: i32 = self.layout.rows.starts[row]
        term: i32 = first
        while term < self.layout.rows.starts[row + 1] and self.layout.coefficients[term] > reach:
            literal: i32 = self.layout.rows.items[term]
            true: cython.bint = self.is_true(literal)
            coefficient: i64 = self.layout.coefficients[term]
            change = row_gain(true, coefficient, after) - row_gain(true, coefficient, before)
            self.credit(literal >> 1, HARD, weight * change)
            term += 1
        self.steps += 4 + term - first
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def keep_best(self) -> cython.void:
        self.limit, self.found = self.paid, True
        while not self.changed.empty():
            variable: i32 = self.changed.pop()
            self.best[variable], self.is_changed[variable] = self.values[variable], False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def move(self) -> i32:
        variable: i32 = self.best_candidate()
        if variable < 0:
            self.raise_weights()
            variable = self.escape()
        self.steps += 8
        return self.flip(variable) if variable >= 0 else 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def better(self, variable: i32, other: i32) -> i32:
        """The one with the higher score, or else the one that has rested longer."""
        if other < 0 or self.score(variable) > self.score(other) + GAIN:
            return variable
        if self.score(variable) < self.score(other) - GAIN:
            return other
        return variable if self.flipped_at[variable] < self.flipped_at[other] else other

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_tabu(self, variable: i32) -> cython.bint:
        return self.flips - self.flipped_at[variable] < self.tenure

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def best_candidate(self) -> i32:
        """The best of a sample of the variables that gain, or -1."""
        best: i32 = -1
        drawn: i64 = 0
        while drawn < min(SAMPLE, self.candidates.size()):
            few: cython.bint = self.candidates.size() <= SAMPLE
            at: i64 = drawn if few else self.rng.below(self.candidates.size())
            variable: i32 = self.candidates[at]
            self.steps += 2
            if self.score(variable) <= GAIN:
                self.is_candidate[variable] = False
                self.candidates[at] = self.candidates.back()
                self.candidates.pop()
                continue
            drawn += 1
            if not self.is_tabu(variable):
                best = self.better(variable, best)
        return best

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def escape(self) -> i32:
        """A variable that helps a random broken constraint, or else a false soft clause."""
        listed = cython.address(self.unpaid) if self.broken.empty() else cython.address(self.broken)
        constraint: i32 = listed.view()[self.rng.below(listed.size())]
        row: i32 = constraint - self.layout.clauses.size()
        literals: Span[i32] = self.layout.clauses[constraint] if row < 0 else self.layout.rows[row]
        blind: cython.bint = self.rng.below(NOISE) == 0
        best: i32 = -1
        seen: i32 = 0
        self.steps += literals.size()
        for at in range(literals.size()):
            variable: i32 = literals[at] >> 1
            if self.is_true(literals[at]) or self.forced[variable] == self.values[variable]:
                continue
            seen += 1
            if blind:
                best = variable if self.rng.below(seen) == 0 else best
            elif best < 0 or self.is_tabu(best) > self.is_tabu(variable):
                best = variable
            elif self.is_tabu(best) == self.is_tabu(variable):
                best = self.better(variable, best)
        return best

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def raise_weights(self) -> i32:
        for at in range(self.broken.size()):
            constraint: i32 = self.broken[at]
            self.weights[constraint] += self.units[constraint]
            if constraint < self.layout.clauses.size():
                self.credit_clause(constraint, self.units[constraint])
            else:
                self.credit_row(constraint - self.layout.clauses.size(), self.units[constraint])
        if self.broken.empty() or (self.paid >= self.limit and not self.patient):
            self.pressure += self.pressure_step
            for at in range(self.unpaid.size()):
                step: f64 = self.soft_step * self.units[self.unpaid[at]]
                self.weights[self.unpaid[at]] += step
                self.credit_clause(self.unpaid[at], step)
        self.raises += 1
        if self.raises >= self.memory and self.steps - self.faded_at > 2 * self.layout.size:
            self.fade()
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def fade(self) -> i32:
        """Halve what the weights and the pressure have gained, so that recent raises count most."""
        for constraint in range(self.weights.size()):
            self.weights[constraint] = (self.weights[constraint] + self.units[constraint]) / 2
        self.pressure = (self.pressure + 1) / 2
        return self.rescore()


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def row_gain(true: cython.bint, coefficient: i64, slack: i64) -> i64:
    """How much less a row with this slack lacks once a term of it is flipped."""
    return min(0, slack + (-coefficient if true else coefficient)) - min(0, slack)
