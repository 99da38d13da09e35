"""Subsumption and bounded variable elimination, on occurrence lists, at the root.

A variable is replaced by all the resolvents on it when they are about as few as its clauses. Those
clauses are set aside. They give the variable its value in a model, and come back if the caller
names the variable again, so freezing saves work but is never needed for a right answer.
"""

import cython
from cython.cimports.edaflow.kernels.native import Lists, Span, Vec, i32, i64, u8, u32
from cython.cimports.edaflow.kernels.sat.formula import Formula
from cython.cimports.edaflow.kernels.sat.layout import (
    FIRST_CLAUSE,
    FLAGS,
    GARBAGE,
    HEADER,
    LEARNT,
    LEARNT_BINARY,
    RESUME,
    SIZE,
    Pool,
    literals_of,
)
from cython.cimports.edaflow.kernels.sat.order import Order

MOST_OCCURRENCES = cython.declare(i64, 100)  # of one literal, for its variable to be tried
LONGEST_RESOLVENT = cython.declare(i64, 100)
LONGEST_SCAN = cython.declare(i64, 1000)  # of occurrences, for one subsuming clause
MOST_GROWTH = cython.declare(i32, 16)
WORD_TICKS = cython.declare(i64, 12)


@cython.final
@cython.cclass
class Eliminator:
    formula: Formula
    order: Order
    frozen: Vec[u8]
    aside: Lists[i32]  # oldest first, each with its eliminated literal in front
    returning: Lists[i32]  # what `restore` took back, for the solver to add
    growth: i32  # how many clauses an elimination may add

    # While it runs, binary clauses are in the arena too, and RESUME holds a clause's signature.
    occurrences: Pool[i32]
    marks: Vec[u8]  # for each literal
    touched: Vec[u8]  # for each variable: its clauses changed since it was last tried
    unchecked: Vec[i32]  # clauses that may subsume others
    gate: Vec[i32]  # the clauses that define the pivot
    resolvents: Lists[i32]
    scratch: Vec[i32]
    limit: i64

    def __init__(self, formula: Formula, order: Order) -> None:
        self.formula, self.order = formula, order

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def clear(self) -> cython.void:
        self.frozen.clear()
        self.aside.truncate(0)
        self.growth = 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def run(self, budget: i64) -> i32:
        self.connect()
        self.limit = self.formula.ticks + budget
        self.subsume_unchecked()
        while self.may_go_on() and self.eliminate_touched():
            pass
        if self.may_go_on():
            self.growth = min(max(1, 2 * self.growth), MOST_GROWTH)
        return self.disconnect()

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def may_go_on(self) -> cython.bint:
        return self.formula.ticks < self.limit and not self.formula.refuted

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def literals(self, clause: i32) -> Span[i32]:
        return literals_of(self.formula.arena.view(), clause)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_garbage(self, clause: i32) -> cython.bint:
        return self.formula.arena[clause + FLAGS] & GARBAGE != 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def connect(self) -> i32:
        """Trade the watches for occurrence lists."""
        count = self.formula.values.size()
        self.occurrences.reach(count)
        self.marks.assign(count, 0)
        self.touched.assign(count // 2, 1)
        for literal in range(count):
            self.scratch.assign(2, literal)
            for watcher in self.formula.watches[literal]:
                if watcher.clause <= 0 and literal < watcher.blocker:
                    self.scratch[1] = watcher.blocker
                    flags: i32 = LEARNT if watcher.clause == LEARNT_BINARY else 0
                    self.formula.allocate(self.scratch.view(), flags)
            self.formula.watches.truncate(literal, 0)
        self.formula.binaries = 0
        clause: i64 = FIRST_CLAUSE
        while clause < self.formula.arena.size():
            if not self.formula.arena[clause + FLAGS] & LEARNT:
                self.enlist(clause)
            clause += HEADER + self.formula.arena[clause + SIZE]
        self.formula.ticks += WORD_TICKS * self.formula.size()
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def enlist(self, clause: i32) -> i32:
        signature: u32 = 0
        for literal in self.literals(clause):
            if self.formula.values[literal] > 0:
                return self.discard(clause)
        for literal in self.literals(clause):
            self.occurrences.push(literal, clause)
            signature |= cython.cast(u32, 1) << (literal >> 1 & 31)
        self.formula.arena[clause + RESUME] = signature
        self.unchecked.push_back(clause)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def disconnect(self) -> i32:
        """Store afresh what is left. Literals that are fixed on the way are propagated later."""
        old = cython.declare(Vec[i32])
        old.swap(self.formula.arena)
        self.formula.arena.assign(FIRST_CLAUSE, 0)
        self.formula.learnts.clear()
        self.occurrences.clear()
        self.unchecked.clear()
        clause: i64 = FIRST_CLAUSE
        while clause < old.size():
            literals = literals_of(old.view(), clause)
            if not old[clause + FLAGS] & GARBAGE:
                if not self.keep_open(literals, 0):
                    self.formula.log_deletion(literals)
                else:
                    if self.scratch.size() < literals.size():
                        self.formula.log(self.scratch.view())
                        self.formula.log_deletion(literals)
                    self.formula.store(self.scratch.view(), old[clause + FLAGS])
            clause += HEADER + literals.size()
        self.formula.ticks += WORD_TICKS * old.size()
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def keep_open(self, literals: Span[i32], but: i32) -> i32:
        """Copy the open literals to `scratch`. False if the clause is of no more use."""
        self.scratch.clear()
        for literal in literals:
            if self.formula.values[literal] > 0 or self.order.retired[literal >> 1]:
                return False
            if not self.formula.values[literal] and literal != but:
                self.scratch.push_back(literal)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def derive(self, literals: Span[i32]) -> i32:
        self.formula.log(literals)
        if literals.size() < 2:
            return self.formula.store(literals, 0)
        return self.enlist(self.formula.allocate(literals, 0))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def drop(self, clause: i32) -> cython.void:
        arena = self.formula.arena.view()
        arena[clause + FLAGS] |= GARBAGE
        for literal in self.literals(clause):
            self.touched[literal >> 1] = True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def discard(self, clause: i32) -> i32:
        self.drop(clause)
        return self.formula.log_deletion(self.literals(clause))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def set_marks(self, clause: i32, mark: u8) -> cython.void:
        for literal in self.literals(clause):
            self.marks[literal] = mark

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def subsume_unchecked(self) -> i32:
        while not self.unchecked.empty() and self.may_go_on():
            clause = self.unchecked.pop()
            if not self.is_garbage(clause):
                self.subsume_with(clause)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def subsume_with(self, clause: i32) -> i32:
        """Delete the clauses that contain this one; shorten those that do but for one sign."""
        rarest: i32 = 0
        fewest = LONGEST_SCAN
        for literal in self.literals(clause):
            count = self.occurrences[literal].size() + self.occurrences[literal ^ 1].size()
            if count < fewest:
                rarest, fewest = literal, count
        self.formula.ticks += WORD_TICKS * self.literals(clause).size()
        if not rarest:
            return 0
        self.formula.ticks += WORD_TICKS * fewest // 2
        signature = self.formula.arena[clause + RESUME]
        self.set_marks(clause, 1)
        for side in range(2):
            for at in range(self.occurrences[rarest ^ side].size()):
                other = self.occurrences[rarest ^ side][at]
                if not signature & ~self.formula.arena[other + RESUME] and other != clause:
                    self.subsume(other, self.formula.arena[clause + SIZE])
        self.set_marks(clause, 0)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def subsume(self, other: i32, marked: i32) -> i32:
        if self.is_garbage(other):
            return 0
        flipped: i32 = 0
        self.formula.ticks += 2 * self.literals(other).size()
        for literal in self.literals(other):
            if self.marks[literal]:
                marked -= 1
            elif self.marks[literal ^ 1] and not flipped:
                marked, flipped = marked - 1, literal
        if marked:
            return 0
        if flipped and self.keep_open(self.literals(other), flipped):
            self.derive(self.scratch.view())
        return self.discard(other)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def prune(self, literal: i32) -> i32:
        """Drop deleted and satisfied clauses from a literal's list, and return its length."""
        clauses = self.occurrences[literal]
        kept: i32 = 0
        for clause in clauses:
            if self.is_garbage(clause):
                continue
            for other in self.literals(clause):
                if self.formula.values[other] > 0:
                    self.discard(clause)
                    break
            else:
                clauses[kept] = clause
                kept += 1
        self.formula.ticks += 2 * WORD_TICKS * clauses.size()
        self.occurrences.truncate(literal, kept)
        return kept

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def eliminate_touched(self) -> i32:
        """Try the variables whose clauses changed, cheapest first. True if any went."""
        queue = cython.declare(Vec[i32])
        costs = cython.declare(Vec[i64])
        costs.resize(self.touched.size())
        for variable in range(1, self.touched.size()):
            if self.touched[variable] and not (
                self.frozen[variable] or self.order.retired[variable]
            ):
                costs[variable] = cython.cast(i64, self.prune(2 * variable))
                costs[variable] *= self.prune(2 * variable + 1)
                queue.push_back(variable)
        self.formula.ticks += 2 * costs.size() + 100 * queue.size()
        queue.view().sort_by(costs.view())
        progress: i32 = False
        for pivot in queue.view():
            if not self.may_go_on():
                break
            self.touched[pivot] = False
            if not self.formula.values[2 * pivot] and self.resolve_all(2 * pivot):
                self.eliminate(pivot)
                self.subsume_unchecked()
                progress = True
        return progress

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def find_gate(self, output: i32) -> i32:
        """Look for clauses that make `output` the AND of other literals, and list them."""
        for clause in self.occurrences[output ^ 1]:
            if self.literals(clause).size() == 2:
                self.set_marks(clause, 1)
        for clause in self.occurrences[output]:
            for literal in self.literals(clause):
                if not self.marks[literal ^ 1]:
                    break
            else:
                self.gate.push_back(clause)
                for literal in self.literals(clause):
                    self.marks[literal ^ 1] = 2
                break
        for clause in self.occurrences[output ^ 1]:
            pair = self.literals(clause)
            if pair.size() == 2:
                if self.marks[pair[0] ^ pair[1] ^ output ^ 1] == 2:
                    self.gate.push_back(clause)
                self.set_marks(clause, 0)
        return not self.gate.empty()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def in_gate(self, clause: i32) -> cython.bint:
        for member in self.gate.view():
            if member == clause:
                return True
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def resolve_all(self, pivot: i32) -> i32:
        """Fill `resolvents`. False if they are too many or too long."""
        positive, negative = self.prune(pivot), self.prune(pivot ^ 1)
        if max(positive, negative) > MOST_OCCURRENCES and positive and negative:
            return False
        self.gate.clear()
        defined = self.find_gate(pivot) or self.find_gate(pivot ^ 1)
        self.resolvents.truncate(0)
        fits: i32 = True
        for first in self.occurrences[pivot]:
            self.set_marks(first, 1)
            defining = self.in_gate(first)
            for second in self.occurrences[pivot ^ 1]:
                # With a definition, the resolvents between it and the rest imply the others.
                if fits and not (defined and defining == self.in_gate(second)):
                    fits = self.resolve(first, second, pivot)
                    fits &= self.resolvents.size() <= positive + negative + self.growth
            self.set_marks(first, 0)
            if not fits:
                break
        return fits

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def resolve(self, first: i32, second: i32, pivot: i32) -> i32:
        """List the resolvent of a marked clause and another. False if it is too long."""
        self.formula.ticks += 20 + 3 * (self.literals(first).size() + self.literals(second).size())
        self.keep_open(self.literals(first), pivot)
        for literal in self.literals(second):
            if literal != pivot ^ 1 and not self.formula.values[literal]:
                if self.marks[literal ^ 1]:
                    return True
                if not self.marks[literal]:
                    self.scratch.push_back(literal)
        self.resolvents.append(self.scratch.view())
        return self.scratch.size() <= LONGEST_RESOLVENT

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def eliminate(self, variable: i32) -> i32:
        for at in range(self.resolvents.size()):
            self.derive(self.resolvents[at])
        for pivot in range(2 * variable, 2 * variable + 2):
            for clause in self.occurrences[pivot]:
                self.aside.items.push_back(pivot)
                for literal in self.literals(clause):
                    if literal != pivot:
                        self.aside.items.push_back(literal)
                self.aside.close()
                self.drop(clause)  # the proof keeps it, since it may come back
            self.occurrences.truncate(pivot, 0)
        self.order.retired[variable] = True
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def complete(self, model: Span[u8]) -> cython.void:
        """Give the eliminated variables their values. Variable v is at v - 1."""
        for at in range(self.aside.size() - 1, -1, -1):
            clause = self.aside[at]
            for literal in clause:
                if model[(literal >> 1) - 1] != literal & 1:
                    break
            else:
                model[(clause[0] >> 1) - 1] ^= 1
        self.formula.ticks += 3 * self.aside.items.size()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def restore(self, variable: i32) -> i32:
        """Revive a variable, and those in its clauses. The clauses are left in `returning`."""
        staying = cython.declare(Lists[i32])
        self.returning.truncate(0)
        self.revive(variable)
        for at in range(self.aside.size()):
            clause = self.aside[at]
            if self.order.retired[clause[0] >> 1]:
                staying.append(clause)
                continue
            self.returning.append(clause)
            for literal in clause:
                self.revive(literal >> 1)
        self.formula.ticks += 3 * self.aside.items.size()
        self.aside.swap(staying)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def revive(self, variable: i32) -> i32:
        self.order.retired[variable] = False
        return self.order.reopen(variable)
