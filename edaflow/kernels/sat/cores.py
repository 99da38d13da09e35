"""Core-guided search (OLL): assume that nothing is paid, and let each refutation raise the bound.

Heavy terms are assumed first (stratification). Cores are made small before they are used, and
their totalizers wait until the remaining terms have a solution (weight-aware extraction).
Only solutions below `limit` are wanted, so a refutation with no assumptions proves the limit.

A thorough search assumes the oldest terms first, tries every literal of every core, and builds each
totalizer at once. That is slower on most problems, and a hundred times faster on a few.

So that it can pause within any call of the solver, the search is a set of steps. Each takes the
outcome of the last question, and asks the next.
"""

import cython
from cython.cimports.edaflow.kernels.native import Span, Vec, i32, i64, u64
from cython.cimports.edaflow.kernels.sat.layout import SATISFIABLE, UNKNOWN, UNSATISFIABLE
from cython.cimports.edaflow.kernels.sat.objective import Objective
from cython.cimports.edaflow.kernels.sat.solver import Solver

SIDE_CALL = cython.declare(i64, 500)  # conflicts for one try at shrinking or exhausting a core
STRATUM_RATIO = cython.declare(u64, 4)  # of the heaviest weight to the lightest
EASY = cython.declare(i64, 40_000_000)  # ticks before cores of equal weights are more than trimmed
# Each needless literal of a core may split its weight, so with weights more work pays.
WEIGHTED_SHARE = cython.declare(i64, 4)
ENDLESS_CREDIT = cython.declare(i64, 2**60)
STEP_TICKS = cython.declare(i64, 100)
ANY_WEIGHT = cython.declare(u64, 2**64 - 1)

# What the solver is being asked.
NOTHING = cython.declare(i32, 0)  # the next step is to relax a waiting core, or to assume anew
UNPAID = cython.declare(i32, 1)  # whether the stratum's terms can all go unpaid
TRIMMING = cython.declare(i32, 2)  # to refute the core again, in another order
DROPPING = cython.declare(i32, 3)  # whether the core holds without the literal `dropped`
EXHAUSTING = cython.declare(i32, 4)  # whether a totalizer's newest output can go unpaid


@cython.final
@cython.cclass
class CoreSearch:
    solver: Solver
    objective: Objective
    bound = cython.declare(u64, visibility="readonly")  # true of solutions below the limit
    limit: u64
    is_thorough: cython.bint
    stratum: u64  # the lightest weight that is assumed
    earning: i64
    credit: i64  # the ticks that may go into better cores; finding cores earns them

    question: i32
    last_conflict: i64  # of any question but UNPAID
    core: Vec[i32]  # assumptions; while dropping, those that are yet to be tried
    needed: Vec[i32]
    dropped: i32
    asked: Vec[i32]

    def __init__(self, objective: Objective, limit: u64, is_thorough: cython.bint) -> None:
        self.objective, self.solver, self.limit = objective, objective.solver, limit
        self.is_thorough = is_thorough
        heaviest: u64 = objective.heaviest(ANY_WEIGHT)
        is_weighted: cython.bint = heaviest > 0 and objective.heaviest(heaviest - 1) > 0
        self.earning = WEIGHTED_SHARE if is_weighted else 1
        self.credit = ENDLESS_CREDIT if is_thorough else 0 if is_weighted else -EASY
        self.stratum = heaviest // STRATUM_RATIO + 1

    def run(self, ticks: i64, limit: u64) -> bool:
        """Search for about `ticks`. True means that it paused at a model that is worth offering."""
        self.limit = min(self.limit, limit)
        found: cython.bint = False
        with cython.nogil:
            last_tick: i64 = self.solver.formula.ticks + ticks
            while self.bound < self.limit and not found:
                found = self.advance(max(0, last_tick - self.solver.formula.ticks)) != 0
                if self.solver.formula.ticks >= last_tick:
                    break
        return found

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def advance(self, ticks: i64) -> i32:
        """Work on the question, and take the next step once it has an outcome."""
        self.solver.formula.ticks += STEP_TICKS
        if self.question == NOTHING:
            self.relax_next()
            return False
        is_main: cython.bint = self.question == UNPAID
        started: i64 = self.solver.formula.ticks
        conflicts: i64 = -1 if is_main else self.last_conflict - self.solver.conflicts
        outcome: i32 = self.solver.search(ticks, conflicts)
        self.credit += (self.solver.formula.ticks - started) * (self.earning if is_main else -1)
        if outcome == UNKNOWN and (is_main or self.solver.conflicts < self.last_conflict):
            return False
        paid: u64 = self.objective.paid() if outcome == SATISFIABLE else self.limit
        found: cython.bint = paid < self.limit or (is_main and outcome == SATISFIABLE)
        self.limit = min(self.limit, paid)
        is_refuted: cython.bint = outcome == UNSATISFIABLE
        if is_main:
            self.after_unpaid(is_refuted)
        elif self.question == TRIMMING:
            self.after_trimming(is_refuted)
        elif self.question == DROPPING:
            self.after_dropping(is_refuted)
        else:
            self.exhaust(self.objective.exhaust() if is_refuted else 0)
        return found

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def ask(self, question: i32, assumptions: Span[i32]) -> i32:
        self.question, self.last_conflict = question, self.solver.conflicts + SIDE_CALL
        return self.solver.assume(assumptions)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def ask_unpaid(self) -> i32:
        self.question = UNPAID
        if self.bound < self.limit:
            self.objective.assume_unpaid(self.stratum, self.limit - 1, self.is_thorough)
            self.bound = max(self.bound, self.objective.bound)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def after_unpaid(self, is_refuted: cython.bint) -> i32:
        if not is_refuted:
            if self.objective.waiting_weights.empty():
                self.stratum = self.objective.heaviest(self.stratum - 1) // STRATUM_RATIO + 1
            self.question = NOTHING
            return 0
        self.core.copy(self.solver.core.view())
        self.needed.clear()
        if not self.core.empty():
            worth: u64 = self.objective.lightest(self.core.view())
            self.bound = max(self.bound, self.objective.bound + worth)
        if self.core.size() > 2 and not self.is_thorough:
            return self.ask(TRIMMING, self.core.view())
        return self.drop_next()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def after_trimming(self, is_refuted: cython.bint) -> i32:
        size: i64 = self.core.size()
        if is_refuted:
            self.core.copy(self.solver.core.view())
        if 2 < self.core.size() < size:
            return self.ask(TRIMMING, self.core.view())
        return self.drop_next()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def drop_next(self) -> i32:
        """Try the core without its lightest untried literal, or else use it as it is."""
        may_drop: cython.bint = self.credit > 0 and self.core.size() + self.needed.size() > 1
        may_drop = may_drop and not self.core.empty()
        if may_drop:
            self.take_lightest()
        self.asked.copy(self.core.view())  # the order of the refutation makes for good totalizers
        self.asked.extend(self.needed.view())
        if may_drop:
            return self.ask(DROPPING, self.asked.view())
        if self.asked.empty():
            self.bound = self.limit
        else:
            self.objective.take_core(self.asked.view())
        return self.relax_next() if self.is_thorough else self.ask_unpaid()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def take_lightest(self) -> cython.void:
        least: u64 = self.objective.lightest(self.core.view())
        place: i64 = self.core.size() - 1
        while self.objective.weights[abs(self.core[place])] != least:
            place -= 1
        self.dropped = self.core[place]
        for at in range(place + 1, self.core.size()):
            self.core[at - 1] = self.core[at]
        self.core.pop()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def after_dropping(self, is_refuted: cython.bint) -> i32:
        if is_refuted:
            self.asked.copy(self.solver.core.view())
            self.asked.view().sort()
            self.core.truncate(keep_among(self.core.view(), self.asked.view()))
            self.needed.truncate(keep_among(self.needed.view(), self.asked.view()))
        else:
            self.needed.push_back(self.dropped)
        return self.drop_next()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def relax_next(self) -> i32:
        term: i32 = self.objective.relax()
        return self.exhaust(term) if term else self.ask_unpaid()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def exhaust(self, term: i32) -> i32:
        """See whether this output of the newest totalizer must pay too."""
        self.question = NOTHING
        if term and self.credit > 0:
            self.asked.assign(1, -term)
            self.ask(EXHAUSTING, self.asked.view())
        return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def keep_among(literals: Span[i32], rising: Span[i32]) -> i64:
    """Move to the front the literals that are also in `rising`, and count them."""
    kept: i64 = 0
    for literal in literals:
        low: i64 = 0
        high: i64 = rising.size()
        while low < high:
            middle: i64 = (low + high) // 2
            if rising[middle] < literal:
                low = middle + 1
            else:
                high = middle
        if low < rising.size() and rising[low] == literal:
            literals[kept] = literal
            kept += 1
    return kept
