"""Conflict analysis: the first-UIP clause, minimised, and the decisions behind a failure."""

import cython
from cython.cimports.edaflow.kernels.native import Span, Vec, i32, i64
from cython.cimports.edaflow.kernels.sat.formula import Formula
from cython.cimports.edaflow.kernels.sat.layout import (
    CORE_GLUE,
    FIRST_CLAUSE,
    FLAGS,
    GLUE_SHIFT,
    LEARNT,
    TIER_GLUE,
    USED_ONCE,
    VIVIFIED,
    literals_of,
)

# Values of `Fact.mark`.
SEEN = cython.declare(i32, 1)  # in the learnt clause, or resolved away
REDUNDANT = cython.declare(i32, 2)  # implied by the learnt clause's literals
NEEDED = cython.declare(i32, 3)  # not so

DEEPEST = cython.declare(i32, 200)  # recursion while minimising
LARGEST_GLUE = cython.declare(i32, 1 << 20)
STEP_TICKS = cython.declare(i64, 8)


@cython.cclass
class Policy:
    """The seam for what is kept of learning. Subclass it and call `Solver.set_policy`."""

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def grade(self, formula: Formula, clause: Span[i32], glue: i32) -> i32:
        """Sees each learnt clause, and returns the glue by which its lifetime is decided."""
        return glue

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def forget(self, formula: Formula, clause: Span[i32]) -> i32:
        """Sees each learnt clause that is deleted as not useful enough."""
        return 0


@cython.final
@cython.cclass
class Learner:
    formula: Formula
    clause: Vec[i32]  # the result: the asserted literal, then the one with the highest level
    glue: i32
    jump: i32  # the level at which the clause asserts
    involved: Vec[i32]  # the variables that took part
    minimised: Vec[i32]  # the further variables that carry a mark
    open: i32  # marked literals of the conflict's level that are not resolved yet
    earliest: Vec[i32]  # for each level, the first trail position in the clause, plus 1; or 0
    stamps: Vec[i64]  # for each level, the count of glue that last met it
    clock: i64

    def __init__(self, formula: Formula) -> None:
        self.formula = formula

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def analyse(self) -> i32:
        """Learn from `formula.conflict`, which has a literal of the current level."""
        facts, trail = self.formula.facts.view(), self.formula.trail.view()
        if self.stamps.size() <= self.formula.level:
            self.stamps.resize(self.formula.level + 1)
            self.earliest.resize(self.formula.level + 1)
        self.clause.assign(1, 0)
        self.involved.clear()
        self.open = 0
        if self.formula.conflict_clause:
            self.note_use(self.formula.conflict_clause)
        self.meet_all(self.formula.conflict.view())
        position = self.formula.assigned
        while True:
            position -= 1
            while not facts[trail[position] >> 1].mark:
                position -= 1
            self.open -= 1
            if not self.open:
                break
            self.resolve(trail[position] >> 1)
        self.clause[0] = trail[position] ^ 1
        self.minimise()
        self.unmark()
        self.glue = min(self.count_glue(self.clause.view(), LARGEST_GLUE) - 1, LARGEST_GLUE)
        self.find_jump()
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def resolve(self, variable: i32) -> i32:
        reason = self.formula.facts[variable].reason
        if reason > 0:
            return self.meet(reason)
        if reason <= -FIRST_CLAUSE:
            self.note_use(-reason)
            return self.meet_all(literals_of(self.formula.arena.view(), -reason))
        self.formula.explain(variable)
        self.meet_all(self.formula.why.view())
        self.formula.why.clear()
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def meet_all(self, literals: Span[i32]) -> i32:
        for literal in literals:
            self.meet(literal)
        self.formula.ticks += STEP_TICKS * literals.size()
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def meet(self, literal: i32) -> i32:
        fact = cython.address(self.formula.facts[literal >> 1])
        if fact.mark or not fact.level:
            return 0
        fact.mark = SEEN
        self.involved.push_back(literal >> 1)
        if fact.level == self.formula.level:
            self.open += 1
            return 0
        self.clause.push_back(literal)
        if not 0 < self.earliest[fact.level] <= fact.position:
            self.earliest[fact.level] = fact.position + 1
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def note_use(self, clause: i32) -> cython.void:
        """Prolong the life of a learnt clause, and promote it if its glue has fallen."""
        flags = self.formula.arena[clause + FLAGS]
        glue = flags >> GLUE_SHIFT
        if not flags & LEARNT or glue <= CORE_GLUE:
            return
        literals = literals_of(self.formula.arena.view(), clause)
        glue = self.count_glue(literals, glue + 1) - 1
        lives: i32 = 2 if glue <= TIER_GLUE else 1
        kept = flags & (LEARNT | VIVIFIED)
        self.formula.arena[clause + FLAGS] = kept | lives * USED_ONCE | glue << GLUE_SHIFT

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def count_glue(self, literals: Span[i32], enough: i32) -> i32:
        """The number of levels among the literals, up to `enough`."""
        self.clock += 1
        levels: i32 = 0
        for literal in literals:
            level = self.formula.facts[literal >> 1].level
            if self.stamps[level] != self.clock:
                self.stamps[level] = self.clock
                levels += 1
                if levels == enough:
                    break
        return levels

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def minimise(self) -> i32:
        kept: i64 = 1
        for at in range(1, self.clause.size()):
            literal = self.clause[at]
            if not self.follows_from_reason(literal >> 1, 0):
                self.clause[kept] = literal
                kept += 1
        self.clause.truncate(kept)
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def follows(self, variable: i32, depth: i32) -> i32:
        """Whether the learnt clause's literals imply this variable's value."""
        fact = cython.address(self.formula.facts[variable])
        if fact.mark or not fact.level:
            return fact.mark != NEEDED
        if depth > DEEPEST or not self.earliest[fact.level]:
            return False
        implied = self.follows_from_reason(variable, depth)
        fact.mark = REDUNDANT if implied else NEEDED
        self.minimised.push_back(variable)
        return implied

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def follows_from_reason(self, variable: i32, depth: i32) -> i32:
        fact = self.formula.facts[variable]
        # An implied literal needs an earlier one of its own level.
        if not fact.reason or fact.position < self.earliest[fact.level]:
            return False
        self.formula.ticks += 4 * STEP_TICKS
        if fact.reason > 0:
            return self.follows(fact.reason >> 1, depth + 1)
        if fact.reason <= -FIRST_CLAUSE:
            for literal in literals_of(self.formula.arena.view(), -fact.reason):
                if literal >> 1 != variable and not self.follows(literal >> 1, depth + 1):
                    return False
            return True
        base = self.formula.why.size()
        self.formula.explain(variable)
        while self.formula.why.size() > base:
            if not self.follows(self.formula.why.pop() >> 1, depth + 1):
                self.formula.why.truncate(base)
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def unmark(self) -> cython.void:
        facts = self.formula.facts.view()
        for variable in self.involved.view():
            facts[variable].mark = 0
            self.earliest[facts[variable].level] = 0
        for variable in self.minimised.view():
            facts[variable].mark = 0
        self.minimised.clear()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def find_jump(self) -> cython.void:
        self.jump = 0
        for at in range(1, self.clause.size()):
            literal = self.clause[at]
            if self.formula.facts[literal >> 1].level > self.jump:
                self.jump = self.formula.facts[literal >> 1].level
                self.clause[at] = self.clause[1]
                self.clause[1] = literal

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def blame(self, literals: Span[i32]) -> i32:
        """Fill `clause` with the negations of the decisions that led to these literals' values."""
        self.clause.clear()
        self.involved.clear()
        self.reach_all(literals)
        done: i64 = 0
        while done < self.involved.size():
            variable = self.involved[done]
            fact = self.formula.facts[variable]
            done += 1
            if not fact.reason:
                self.clause.push_back(self.formula.trail[fact.position] ^ 1)
            elif fact.reason > 0:
                self.reach(fact.reason >> 1)
            elif fact.reason <= -FIRST_CLAUSE:
                self.reach_all(literals_of(self.formula.arena.view(), -fact.reason))
            else:
                self.formula.explain(variable)
                self.reach_all(self.formula.why.view())
                self.formula.why.clear()
        for variable in self.involved.view():
            self.formula.facts[variable].mark = 0
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def reach_all(self, literals: Span[i32]) -> i32:
        for literal in literals:
            self.reach(literal >> 1)
        self.formula.ticks += STEP_TICKS * literals.size()
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def reach(self, variable: i32) -> i32:
        fact = cython.address(self.formula.facts[variable])
        if fact.level and not fact.mark:
            fact.mark = SEEN
            self.involved.push_back(variable)
        return 0
