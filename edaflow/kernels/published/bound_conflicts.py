"""bsolo's bounds, as a propagator: what they rule out is explained, and so can be learnt from.

The bound is the path cost plus the weights of an independent set of clauses. An explanation is a
set of false literals. While they stay false, each clause of the set must be satisfied by a paying
literal outside the explanation, and no literal is counted on for more than its cost: `room` is
what is left of that cost.
"""

import cython
from cython.cimports.edaflow.kernels.native import (
    Lists,
    Span,
    Vec,
    as_ints,
    as_words,
    f64,
    i32,
    i64,
    to_bytes,
    u8,
    u64,
)
from cython.cimports.edaflow.kernels.sat.formula import Formula, Propagator
from cython.cimports.edaflow.kernels.sat.layout import inner
from cython.cimports.edaflow.kernels.watch import Watch

from edaflow.model.problem import Problem

NONE = cython.declare(i32, -1)


@cython.final
@cython.cclass
class Bounder(Propagator):
    """It keeps each solution and turns it into a conflict, so the solver ends with a refutation.

    The problem has no groups, a `State` has validated it, and the solver eliminates no variable.
    """

    explaining: cython.bint
    reducing: cython.bint
    limiting: cython.bint
    probing: cython.bint

    cost: Vec[u64]  # by literal
    terms: Vec[i32]  # the literals that pay
    clauses: Lists[i32]  # those with a paying literal
    holders: Vec[Vec[i32]]  # by literal
    candidates: Vec[i32]  # the clauses with two of them

    limit: u64
    path: u64
    paid: Vec[i32]  # in the order of the trail
    head: i32

    chosen: Vec[i32]  # the independent set
    weight: Vec[u64]  # by clause
    rank: Vec[f64]
    room: Vec[u64]  # by literal
    touched: Vec[i32]  # the literals whose room is not their cost
    blamed: Vec[i32]  # the explanation being built
    is_blamed: Vec[u8]
    pressure: Vec[u64]  # by literal: what making it false would pay
    pressed_by: Vec[i32]
    forced: Vec[i32]

    reasons: Lists[i32]  # a stack
    reasons_from: Vec[i32]  # beside it: the length of the trail when each was pushed
    shared_reason: Vec[i32]  # by variable: the part from the bound
    own_reason: Vec[i32]  # and from probing, or NONE

    proved = cython.declare(u64, visibility="readonly")  # the bound at the root
    best: Vec[u8]
    found: cython.bint
    conflict_level: i32  # of the last bound conflict, until the search goes on
    conflicts: i64
    jumps: i64
    blamed_count: i64
    limited: i64
    probed: i64

    def __init__(
        self,
        problem: Problem,
        explaining: cython.bint,
        reducing: cython.bint,
        limiting: cython.bint,
        probing: cython.bint,
        watch: Watch,
    ) -> None:
        self.explaining, self.reducing = explaining, reducing
        self.limiting, self.probing = limiting, probing
        size: i64 = 2 * problem.variables + 2
        self.cost.assign(size, 0)
        self.is_blamed.assign(size, False)
        self.pressure.assign(size, 0)
        self.pressed_by.assign(size, 0)
        self.holders.resize(size)
        self.shared_reason.resize(size // 2)
        self.own_reason.resize(size // 2)
        literals: Span[i32] = as_ints(problem.costs.literals)
        weights: Span[u64] = as_words(problem.costs.weights)
        for at in range(literals.size()):
            self.terms.push_back(inner(literals[at]))
            self.cost[inner(literals[at])] = weights[at]
        self.room.copy(self.cost.view())
        starts: Span[i32] = as_ints(problem.clauses.starts)
        literals = as_ints(problem.clauses.literals)
        for at in range(starts.size() - 1):
            self.add_clause(literals.slice(starts[at], starts[at + 1]))
            watch.spend(100 * (starts[at + 1] - starts[at]))
        self.weight.resize(self.clauses.size())
        self.rank.resize(self.clauses.size())
        self.limit = ~cython.cast(u64, 0)

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def add_clause(self, literals: Span[i32]) -> i32:
        paying: i64 = 0
        for literal in literals:
            self.blame(inner(literal))
            paying += self.cost[inner(literal)] > 0
        if paying > 1:
            self.candidates.push_back(self.clauses.size())
        if paying:
            for literal in self.blamed.view():
                self.holders[literal].push_back(self.clauses.size())
            self.clauses.append(self.blamed.view())
        return self.forget()

    def tighten(self, limit: u64) -> None:
        self.limit = min(self.limit, limit)

    def improvement(self) -> bytes | None:
        found, self.found = self.found, False
        return to_bytes(self.best.view()) if found else None

    def take_counts(self) -> dict[str, int]:
        counts = {
            "bound conflicts": self.conflicts,
            "bound conflict literals": self.blamed_count,
            "bound jumps": self.jumps,
            "limit fixings": self.limited,
            "probe fixings": self.probed,
        }
        self.conflicts = self.blamed_count = self.jumps = self.limited = self.probed = 0
        return counts

    # The propagator's side

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def propagate(self, formula: Formula) -> i32:
        self.jumps += formula.level < self.conflict_level - 1
        self.conflict_level = 0
        for literal in formula.trail.slice(self.head, formula.assigned):
            if self.cost[literal]:
                self.paid.push_back(literal)
                self.path += self.cost[literal]
        self.head = formula.assigned
        if formula.assigned == formula.variables and self.path < self.limit:
            self.keep_solution(formula)
        bound: u64 = self.path + self.choose_independent(formula)
        if not formula.level:
            self.proved = max(self.proved, min(bound, self.limit))
        failed: cython.bint = bound >= self.limit
        if failed:
            self.explain_bound(formula, bound - self.limit, True)
            formula.conflict.copy(self.blamed.view())
            self.conflicts += 1
            self.blamed_count += self.blamed.size()
            self.conflict_level = formula.level
        else:
            self.force(formula, self.limit - bound)
        self.forget()
        return failed

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def explain(self, formula: Formula, literal: i32) -> i32:
        formula.why.extend(self.reasons[self.shared_reason[literal >> 1]])
        if self.own_reason[literal >> 1] != NONE:
            formula.why.extend(self.reasons[self.own_reason[literal >> 1]])
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def backtrack(self, formula: Formula, kept: i32) -> cython.void:
        while not self.paid.empty() and formula.facts[self.paid.back() >> 1].position >= kept:
            self.path -= self.cost[self.paid.pop()]
        while not self.reasons_from.empty() and self.reasons_from.back() >= kept:
            self.reasons_from.pop()
        self.reasons.truncate(self.reasons_from.size())
        self.head = min(self.head, kept)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def keep_solution(self, formula: Formula) -> i32:
        self.best.resize(formula.variables)
        for at in range(formula.variables):
            self.best[at] = formula.values[2 * at + 2] > 0
        self.limit, self.found = self.path, True
        formula.ticks += formula.variables
        return 0

    # The bound

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(0xFFFFFFFFFFFFFFFF, check=False)
    def choose_independent(self, formula: Formula) -> u64:
        """Choose greedily, by weight for each free literal, and return the weight."""
        self.chosen.clear()
        if self.path >= self.limit:
            return 0
        for clause in self.candidates.view():
            if self.weigh(formula, clause):
                self.chosen.push_back(clause)
        self.chosen.view().sort_by(self.rank.view())
        formula.ticks += 20 + 60 * self.chosen.size()
        total: u64 = 0
        kept: i64 = 0
        for clause in self.chosen.view():
            for literal in self.clauses[clause]:
                if not formula.values[literal] and self.room[literal] < self.cost[literal]:
                    break
            else:
                for literal in self.clauses[clause]:
                    if not formula.values[literal]:
                        self.count_on(literal, self.weight[clause])
                total += self.weight[clause]
                self.chosen[kept] = clause
                kept += 1
        self.chosen.truncate(kept)
        return total

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def weigh(self, formula: Formula, clause: i32) -> cython.bint:
        """Whether satisfying the clause must pay. If so, sets its weight and rank."""
        weight: u64 = ~cython.cast(u64, 0)
        free: i64 = 0
        for literal in self.clauses[clause]:
            formula.ticks += 2
            if formula.values[literal] >= 0:
                if formula.values[literal] or not self.cost[literal]:
                    return False
                weight = min(weight, self.cost[literal])
                free += 1
        self.weight[clause], self.rank[clause] = weight, free / cython.cast(f64, weight)
        return free > 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def count_on(self, literal: i32, weight: u64) -> i32:
        self.room[literal] -= weight
        self.touched.push_back(literal)
        return 0

    # Explanations

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def blame(self, literal: i32) -> i32:
        if not self.is_blamed[literal]:
            self.is_blamed[literal] = True
            self.blamed.push_back(literal)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def forget(self) -> i32:
        while not self.blamed.empty():
            self.is_blamed[self.blamed.pop()] = False
        for literal in self.touched.view():
            self.room[literal] = self.cost[literal]
        self.touched.clear()
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def stays_false(self, formula: Formula, literal: i32) -> cython.bint:
        if formula.values[literal] >= 0:
            return False
        return self.is_blamed[literal] != 0 or not formula.facts[literal >> 1].level

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def explain_bound(self, formula: Formula, spare: u64, is_conflict: cython.bint) -> i32:
        """Fill `blamed`. The explanation may account for `spare` less than the bound."""
        if not self.explaining:
            for start in formula.level_starts.view():
                self.blame(formula.trail[start] ^ 1)
            formula.ticks += 5 * formula.level
            return 0
        for at in range(self.chosen.size() - 1, -1, -1):
            clause: i32 = self.chosen[at]
            weight: u64 = self.weight[clause]
            if (
                self.reducing
                and weight <= spare
                and not self.is_implied(formula, clause, weight, 0)
            ):
                spare -= weight
            else:
                self.rely_on(formula, clause, weight)
        for at in range(self.paid.size() - 1, -1, -1):
            literal: i32 = self.paid[at]
            if self.stays_false(formula, literal ^ 1):
                continue
            if self.reducing and self.cost[literal] <= spare:
                spare -= self.cost[literal]
            elif not (self.reducing and is_conflict and self.is_paid_anyway(formula, literal)):
                self.blame(literal ^ 1)
        formula.ticks += 10 * self.paid.size()
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def is_implied(self, formula: Formula, clause: i32, weight: u64, payer: i32) -> cython.bint:
        """Whether the clause costs `weight` with nothing more blamed.

        With no `payer`, it is in the independent set, and its free literals are counted already.
        """
        formula.ticks += 3 * self.clauses[clause].size()
        for literal in self.clauses[clause]:
            if literal == payer or self.stays_false(formula, literal):
                continue
            if formula.values[literal] > 0:
                return False
            if (payer or formula.values[literal]) and self.room[literal] < weight:
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def rely_on(self, formula: Formula, clause: i32, weight: u64) -> i32:
        """Blame the clause's false literals, but for those that would pay its weight themselves."""
        for literal in self.clauses[clause]:
            if formula.values[literal] < 0 and not self.stays_false(formula, literal):
                if self.reducing and self.room[literal] >= weight:
                    self.count_on(literal, weight)
                else:
                    self.blame(literal)
        formula.ticks += 4 * self.clauses[clause].size()
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def is_paid_anyway(self, formula: Formula, payer: i32) -> i32:
        """Whether a clause that only `payer` satisfies would cost as much without it."""
        for clause in self.holders[payer].view():
            if self.is_implied(formula, clause, self.cost[payer], payer):
                for literal in self.clauses[clause]:
                    if literal != payer and not self.stays_false(formula, literal):
                        self.count_on(literal, self.cost[payer])
                return True
        return False

    # Necessary assignments

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def force(self, formula: Formula, gap: u64) -> i32:
        """Falsify the literals that would pay `gap` more, alone or through binary clauses."""
        self.forced.clear()
        if self.limiting:
            for term in self.terms.view():
                if self.cost[term] >= gap and self.is_outside(formula, term):
                    self.forced.push_back(term ^ 1)
            formula.ticks += 2 * self.terms.size()
        by_probing: cython.bint = self.probing and self.forced.empty()
        if by_probing:
            self.probe(formula, gap)
        if self.forced.empty():
            return 0
        self.explain_bound(formula, 0, False)
        shared: i32 = self.reasons.size()
        self.reasons.append(self.blamed.view())
        self.reasons_from.push_back(formula.assigned)
        for literal in self.forced.view():
            self.shared_reason[literal >> 1], self.own_reason[literal >> 1] = shared, NONE
            if by_probing and self.explaining:
                self.own_reason[literal >> 1] = self.reasons.size()
                self.explain_probe(formula, literal)
        for literal in self.forced.view():
            formula.assign(literal, self.reason)
        self.probed += self.forced.size() * by_probing
        self.limited += self.forced.size() * (not by_probing)
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_outside(self, formula: Formula, literal: i32) -> cython.bint:
        """Whether the literal is free, and the independent set does not count on it."""
        return not formula.values[literal] and self.room[literal] == self.cost[literal]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def partner(self, formula: Formula, clause: i32, term: i32) -> i32:
        """The other literal of a clause that is down to two, or 0."""
        other: i32 = 0
        for literal in self.clauses[clause]:
            formula.ticks += 3
            if literal != term and formula.values[literal] >= 0:
                if other or formula.values[literal] or literal == term ^ 1:
                    return 0
                other = literal
        return other

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def probe(self, formula: Formula, gap: u64) -> i32:
        """Restricted probing. It puts in `forced` one sign at most of each variable."""
        for term in self.terms.view():
            if self.is_outside(formula, term):
                for clause in self.holders[term].view():
                    other: i32 = self.partner(formula, clause, term)
                    if other and self.pressed_by[other] != term:
                        if not self.pressed_by[other]:
                            self.forced.push_back(other)
                        self.pressed_by[other] = term
                        self.pressure[other] += self.cost[term]
        formula.ticks += 2 * self.terms.size() + 10 * self.forced.size()
        kept: i64 = 0
        for literal in self.forced.view():
            pressure: u64 = self.pressure[literal]
            if self.is_outside(formula, literal ^ 1):
                pressure += self.cost[literal ^ 1]
            self.pressure[literal] = self.pressed_by[literal] = 0
            if pressure >= gap and self.pressed_by[literal ^ 1] != NONE:
                self.pressed_by[literal] = NONE
                self.forced[kept] = literal
                kept += 1
        self.forced.truncate(kept)
        for literal in self.forced.view():
            self.pressed_by[literal] = 0
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def explain_probe(self, formula: Formula, forced: i32) -> i32:
        """Push the false literals of the clauses that pressed on `forced`."""
        for clause in self.holders[forced].view():
            term: i32 = self.partner(formula, clause, forced)
            if self.cost[term] and self.is_outside(formula, term):
                for literal in self.clauses[clause]:
                    if formula.values[literal]:
                        self.reasons.items.push_back(literal)
        self.reasons.close()
        self.reasons_from.push_back(formula.assigned)
        return 0
