"""The incremental clause-learning solver: its interface, and the search loop.

Callers use signed literals, `v` and `-v`. Naming a variable creates it. Other kernels call the
methods in solver.pxd without the GIL; those that take lists or arrays are their Python forms.
"""

from array import array
from collections.abc import Iterable

import cython
from cython.cimports.edaflow.kernels.native import (
    Span,
    Vec,
    as_bytes,
    as_ints,
    as_longs,
    as_words,
    i32,
    i64,
    int_array,
    to_bytes,
    u8,
    u64,
)
from cython.cimports.edaflow.kernels.sat.elimination import Eliminator
from cython.cimports.edaflow.kernels.sat.formula import Formula, Propagator
from cython.cimports.edaflow.kernels.sat.layout import (
    GLUE_SHIFT,
    LEARNT,
    SATISFIABLE,
    TIER_GLUE,
    UNKNOWN,
    UNSATISFIABLE,
    USED_ONCE,
    inner,
    outer,
)
from cython.cimports.edaflow.kernels.sat.learning import Learner, Policy
from cython.cimports.edaflow.kernels.sat.linear import Linear
from cython.cimports.edaflow.kernels.sat.order import Order
from cython.cimports.edaflow.kernels.sat.schedule import Schedule
from cython.cimports.edaflow.kernels.sat.upkeep import Upkeep

from edaflow.model.rows import LinearRows, Rows

MOST_VARIABLES = cython.declare(i32, 1 << 29)
FOREVER = cython.declare(i64, 4_000_000_000_000_000_000)

LONGEST_JUMP = cython.declare(i32, 100)  # levels


@cython.final
@cython.cclass
class Solver:
    formula: Formula
    order: Order
    learner: Learner
    linear: Linear
    upkeep: Upkeep
    eliminator: Eliminator
    schedule: Schedule

    model: Vec[u8]  # of the last satisfiable call, with variable v at v - 1
    core: Vec[i32]  # after an unsatisfiable call: assumptions that cannot all hold
    conflicts: i64
    decisions: i64  # but for assumptions; like ticks, they run on after a reset

    assumptions: Vec[i32]  # number i is decided at level i + 1
    wishes: Vec[i32]  # phases to set once the trail can no longer overwrite them
    given: Vec[i32]
    clause: Vec[i32]
    weights: Vec[u64]
    marks: Vec[u8]  # for each literal; 0 between uses

    def __init__(self, *, proof: bool = False, eliminate: bool = True, haste: i32 = 1) -> None:
        self.formula = Formula()
        self.formula.logging = proof
        self.order = Order(self.formula)
        self.learner = Learner(self.formula)
        self.linear = Linear()
        self.formula.attach(self.linear)
        self.upkeep = Upkeep(self.formula, self.learner)
        self.eliminator = Eliminator(self.formula, self.order)
        self.schedule = Schedule(self.upkeep, self.eliminator, eliminate, haste)
        self.reset()

    @cython.ccall
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def reset(self) -> i32:
        """Forget all variables and constraints, and keep the memory. Ticks run on."""
        self.linear.clear()
        self.formula.clear()
        self.order.clear()
        self.eliminator.clear()
        self.model.clear()
        self.core.clear()
        self.assumptions.clear()
        self.wishes.clear()
        self.schedule.clear()
        self.conflicts = 0
        return 0

    # Variables

    @cython.ccall
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def reserve(self, variables: i32) -> i32:
        """Make sure that the variables up to this one exist."""
        if variables > self.formula.variables:
            if variables > MOST_VARIABLES:
                with cython.gil:
                    raise ValueError(f"variable {variables} is out of range")
            self.formula.ticks += 100 * cython.cast(i64, variables - self.formula.variables)
            self.formula.grow(variables)
            self.order.resize(variables + 1)
            self.eliminator.frozen.resize(variables + 1)
            self.marks.resize(2 * variables + 2)
        return 0

    @cython.ccall
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def new_variable(self) -> i32:
        self.reserve(self.formula.variables + 1)
        return self.formula.variables

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def known(self, literal: i32) -> i32:
        """The inner form of a caller's literal."""
        if literal == 0 or literal < -MOST_VARIABLES:
            with cython.gil:
                raise ValueError(f"literal {literal} is out of range")
        if abs(literal) > self.formula.variables:
            self.reserve(abs(literal))
        return inner(literal)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def active(self, literal: i32) -> i32:
        """Like `known`, and undoes the elimination of its variable."""
        literal = self.known(literal)
        if self.order.retired[literal >> 1]:
            self.eliminator.restore(literal >> 1)
            for at in range(self.eliminator.returning.size()):
                self.insert(self.eliminator.returning[at])
        return literal

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def take(self, literals: Span[i32]) -> i32:
        """Put a caller's literals into `given`."""
        self.given.clear()
        for literal in literals:
            self.given.push_back(self.active(literal))
        return 0

    @cython.ccall
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def freeze(self, literal: i32) -> i32:
        """Never eliminate this variable, because later clauses or assumptions will name it."""
        variable = self.active(literal) >> 1
        self.eliminator.frozen[variable] = True
        return 0

    # Constraints

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add(self, literals: Span[i32]) -> i32:
        """Add a clause. It may repeat a literal or hold both signs of one."""
        self.take(literals)
        return self.insert(self.given.view())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add3(self, first: i32, second: i32, third: i32) -> i32:
        """Add a clause of up to three literals, with 0 for those that are missing."""
        self.given.assign(1, self.active(first))
        if second:
            self.given.push_back(self.active(second))
        if third:
            self.given.push_back(self.active(third))
        return self.insert(self.given.view())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def insert(self, literals: Span[i32]) -> i32:
        self.formula.ticks += 30 + 15 * literals.size()
        self.clause.clear()
        holds: cython.bint = self.formula.refuted
        for literal in literals:
            value = self.formula.values[literal]
            if value and self.formula.facts[literal >> 1].level:
                value = 0
            holds |= value > 0 or self.marks[literal ^ 1] != 0
            if not value and not self.marks[literal]:
                self.marks[literal] = True
                self.clause.push_back(literal)
        for literal in self.clause.view():
            self.marks[literal] = False
        if holds:
            return 0
        if self.clause.size() < literals.size():
            self.formula.log(self.clause.view())
        if self.formula.level:
            self.free_watches()
        self.formula.store(self.clause.view(), 0)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def free_watches(self) -> i32:
        """Backtrack no further than it takes for `clause` to start with two literals not false."""
        if self.clause.size() < 2:
            return self.order.backtrack(0)
        for place in range(2):
            for at in range(place + 1, self.clause.size()):
                literal = self.clause[at]
                if self.false_from(literal) > self.false_from(self.clause[place]):
                    self.clause[at] = self.clause[place]
                    self.clause[place] = literal
        return self.order.backtrack(self.false_from(self.clause[1]) - 1)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def false_from(self, literal: i32) -> i32:
        if self.formula.values[literal] < 0:
            return self.formula.facts[literal >> 1].level
        return self.formula.level + 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add_row(self, literals: Span[i32], weights: Span[u64], capacity: u64) -> i32:
        """Limit the weight of the true literals, and return the row's number for `tighten`.

        The weights must add up to less than 2^64.
        """
        self.take(literals)
        for literal in self.given.view():
            self.eliminator.frozen[literal >> 1] = True
        self.order.backtrack(0)
        row = self.linear.add(self.formula, self.given.view(), weights)
        self.linear.tighten(self.formula, row, capacity)
        return row

    @cython.ccall
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def tighten(self, row: i32, capacity: u64) -> i32:
        if not 0 <= row < self.linear.rows.size():
            with cython.gil:
                raise ValueError(f"there is no row {row}")
        if capacity < self.linear.rows[row].capacity:
            self.order.backtrack(0)
            self.linear.tighten(self.formula, row, capacity)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add_at_least(self, literals: Span[i32], coefficients: Span[i64], degree: i64) -> i32:
        """Add a row of `LinearRows`, as a clause if it is one."""
        if degree <= 0:
            return 0
        negated = cython.declare(Vec[i32])
        self.weights.clear()
        total: u64 = 0
        lightest: i64 = degree
        for at in range(literals.size()):
            negated.push_back(-literals[at])
            self.weights.push_back(min(coefficients[at], degree))
            total += self.weights.back()
            lightest = min(lightest, coefficients[at])
        if total < cython.cast(u64, degree):
            return self.formula.refute()
        if lightest == degree:
            return self.add(literals)
        self.add_row(negated.view(), self.weights.view(), total - degree)
        return 0

    # Steering

    @cython.ccall
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def set_phase(self, literal: i32) -> i32:
        """Try this literal first in the next call, until the search learns better."""
        self.wishes.push_back(self.known(literal))
        return 0

    @cython.ccall
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def pin_phase(self, literal: i32) -> i32:
        """Whenever this variable is decided, make this literal true."""
        variable = self.known(literal) >> 1
        self.order.pinned[variable] = 1 - 2 * (literal < 0)
        return 0

    @cython.ccall
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def unpin_phases(self) -> i32:
        self.order.pinned.fill(0)
        return 0

    @cython.ccall
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def promote(self, literal: i32) -> i32:
        """Decide this variable early, as if it had been in the latest conflict."""
        return self.order.promote(self.known(literal) >> 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def lead_with(self, literals: Span[i32]) -> i32:
        """Always decide these literals first, in this order, after the assumptions."""
        self.take(literals)
        for literal in self.given.view():
            self.eliminator.frozen[literal >> 1] = True
        self.order.backtrack(self.assumptions.size())
        self.order.leading.copy(self.given.view())
        self.order.leading_levels.clear()
        return 0

    # Searching

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def assume(self, literals: Span[i32]) -> i32:
        """Set the assumptions for the calls to come. A prefix that stays is not redone."""
        self.take(literals)
        shared: i32 = 0
        most = min(self.given.size(), self.assumptions.size())
        while shared < most and self.given[shared] == self.assumptions[shared]:
            shared += 1
        self.order.backtrack(shared)
        self.assumptions.swap(self.given)
        self.formula.ticks += 20 + 3 * literals.size()
        self.schedule.new_question()
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def search(self, ticks: i64, conflicts: i64) -> i32:
        """SATISFIABLE, UNSATISFIABLE, or UNKNOWN once a budget is spent; a negative one never is.

        After UNKNOWN, the next call goes on where this one stopped.
        """
        last_tick = self.formula.ticks + min(ticks, FOREVER) if ticks >= 0 else FOREVER
        last_conflict = self.conflicts + min(conflicts, FOREVER) if conflicts >= 0 else FOREVER
        self.grant_wishes()
        self.core.clear()
        while not self.formula.refuted:
            if self.formula.propagate():
                self.learn()
                if self.conflicts >= last_conflict and not self.formula.refuted:
                    return UNKNOWN
            elif not self.schedule.maintain(self.assumptions.view()):
                outcome = self.decide()
                if outcome != UNKNOWN:
                    return outcome
            if self.formula.ticks >= last_tick and not self.formula.refuted:
                return UNKNOWN
        return UNSATISFIABLE

    @cython.ccall
    @cython.nogil
    @cython.exceptval(check=False)
    def is_true(self, literal: i32) -> cython.bint:
        """The literal's value in the last model. Variables that are newer are false."""
        if literal == 0 or not -self.model.size() <= literal <= self.model.size():
            return literal < 0
        return self.model[abs(literal) - 1] == (literal > 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def settle(self) -> i32:
        """Return to the root and propagate there. False if there is no solution."""
        return self.schedule.settle()

    @cython.ccall
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def simplify(self, ticks: i64) -> i32:
        """Subsume clauses and eliminate variables now. The search does so by itself in time."""
        return self.schedule.simplify(self.assumptions.view(), ticks)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def grant_wishes(self) -> i32:
        if not self.wishes.empty():
            self.order.backtrack(self.assumptions.size())
            self.order.forget_target()
        for literal in self.wishes.view():
            self.order.saved[literal >> 1] = 1 - 2 * (literal & 1)
        self.wishes.clear()
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def decide(self) -> i32:
        level = self.formula.level
        self.formula.ticks += 20
        if level >= self.assumptions.size():
            literal = self.order.next_literal()
            if not literal:
                return self.keep_model()
            self.decisions += 1
        else:
            literal = self.assumptions[level]
            if self.formula.values[literal] < 0:
                self.learner.blame(self.assumptions.slice(level, level + 1))
                self.core.push_back(outer(literal))
                for blamed in self.learner.clause.view():
                    self.core.push_back(-outer(blamed))
                return UNSATISFIABLE
        self.formula.decide(literal)
        return UNKNOWN

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def keep_model(self) -> i32:
        self.model.resize(self.formula.variables)
        model, values = self.model.view(), self.formula.values.view()
        for at in range(model.size()):
            model[at] = values[2 * at + 2] > 0
        self.formula.ticks += model.size()
        self.eliminator.complete(model)
        self.order.backtrack(self.assumptions.size())
        return SATISFIABLE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def learn(self) -> i32:
        self.conflicts += 1
        level: i32 = 0  # a propagator's conflict may lie below the current level
        for literal in self.formula.conflict.view():
            level = max(level, self.formula.facts[literal >> 1].level)
        if level == 0:
            return self.formula.refute()
        self.order.backtrack(level)
        if self.order.stable:
            self.order.note_consistent(self.formula.level_starts[level - 1])
        self.learner.analyse()
        self.order.bump(self.learner.involved.view())
        self.order.backtrack(self.landing(level))
        self.schedule.note_conflict(self.learner.glue)
        clause = self.learner.clause.view()
        glue = self.upkeep.policy.grade(self.formula, clause, self.learner.glue)
        lives: i32 = 2 if glue <= TIER_GLUE else 1
        self.formula.log(clause)
        place = self.formula.store(clause, LEARNT | lives * USED_ONCE | glue << GLUE_SHIFT)
        if clause.size() > 1:
            self.formula.assign(clause[0], -place if place else clause[1])
        self.formula.ticks += 300
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def landing(self, level: i32) -> i32:
        """Where to assert the clause that was learnt at this level.

        A long jump would throw away much that is not to blame, so one level goes instead. The
        clause may then miss a propagation further down, but never a conflict.
        """
        jump = self.learner.jump
        return (
            level - 1 if jump and (level - jump - 1) * self.schedule.haste >= LONGEST_JUMP else jump
        )

    # For Python

    @property
    def ticks(self) -> int:
        return self.formula.ticks

    @property
    def variables(self) -> int:
        return self.formula.variables

    @property
    def conflict_count(self) -> int:
        return self.conflicts

    @property
    def decision_count(self) -> int:
        return self.decisions

    def add_clause(self, literals: Iterable[int]) -> None:
        owner = array("i", literals)
        self.add(as_ints(owner))

    def add_clauses(self, rows: Rows, first: i64 = 0, ticks: i64 = -1) -> int:
        """Add the rows from `first` on until the ticks are spent. Returns the next row."""
        starts, literals = as_ints(rows.starts), as_ints(rows.literals)
        last_tick = self.formula.ticks + ticks if ticks >= 0 else FOREVER
        with cython.nogil:
            while first < starts.size() - 1 and self.formula.ticks <= last_tick:
                check_row(starts, first, literals.size())
                self.add(literals.slice(starts[first], starts[first + 1]))
                first += 1
        return first

    def add_linear(self, linear: LinearRows, first: i64 = 0, ticks: i64 = -1) -> int:
        """Like `add_clauses`."""
        starts, literals = as_ints(linear.rows.starts), as_ints(linear.rows.literals)
        coefficients, degrees = as_longs(linear.coefficients), as_longs(linear.degrees)
        last_tick = self.formula.ticks + ticks if ticks >= 0 else FOREVER
        with cython.nogil:
            while (
                first < min(starts.size() - 1, degrees.size()) and self.formula.ticks <= last_tick
            ):
                check_row(starts, first, min(literals.size(), coefficients.size()))
                start, end = starts[first], starts[first + 1]
                self.add_at_least(
                    literals.slice(start, end), coefficients.slice(start, end), degrees[first]
                )
                first += 1
        return first

    def add_at_most(self, literals: Iterable[int], weights: Iterable[int], capacity: int) -> int:
        terms, sizes = array("i", literals), array("Q", weights)
        if len(terms) != len(sizes) or sum(sizes) >> 64:
            raise ValueError("a row needs a weight for each literal, and less than 2^64 in all")
        return self.add_row(as_ints(terms), as_words(sizes), capacity)

    def set_phases(self, values: bytes) -> None:
        """`set_phase` for the first variables, from one byte each."""
        phases = as_bytes(values)
        for at in range(phases.size()):
            self.set_phase(at + 1 if phases[at] else -at - 1)
        self.formula.ticks += 4 * phases.size()

    def set_order(self, literals: Iterable[int]) -> None:
        owner = array("i", literals)
        self.lead_with(as_ints(owner))

    def set_assumptions(self, literals: Iterable[int]) -> None:
        owner = array("i", literals)
        self.assume(as_ints(owner))

    def set_policy(self, policy: Policy) -> None:
        self.upkeep.policy = policy

    def attach(self, propagator: Propagator) -> None:
        self.formula.attach(propagator)

    def solve(self, ticks: i64 = -1, conflicts: i64 = -1) -> bool | None:
        """Whether there is a solution under the assumptions; None if a budget ran out."""
        with cython.nogil:
            outcome = self.search(ticks, conflicts)
        return None if outcome == UNKNOWN else outcome == SATISFIABLE

    def values(self) -> bytes:
        return to_bytes(self.model.view())

    def failed(self) -> list[int]:
        return list(int_array(self.core.view()))

    def take_proof(self) -> bytes:
        """The DRAT text since the last call. It covers clauses only, not rows or propagators."""
        text = to_bytes(self.formula.proof.view())
        self.formula.proof.clear()
        return text


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def check_row(starts: Span[i32], row: i64, size: i64) -> i32:
    if row < 0 or not 0 <= starts[row] <= starts[row + 1] <= size:
        with cython.gil:
            raise ValueError(f"row {row} is out of range")
    return 0
