"""When the solver restarts, changes its mode or phases, deletes clauses and simplifies.

The focused mode restarts as soon as the glue of new clauses rises, which suits refutations. The
stable mode restarts seldom, which suits finding solutions. Simplifying waits until the search has
done enough work to pay for it, so a small problem never meets it.
"""

import cython
from cython.cimports.edaflow.kernels.native import Span, f64, i32, i64, sqrt
from cython.cimports.edaflow.kernels.sat.elimination import Eliminator
from cython.cimports.edaflow.kernels.sat.formula import Formula
from cython.cimports.edaflow.kernels.sat.order import Order
from cython.cimports.edaflow.kernels.sat.upkeep import Upkeep

# Intervals, in conflicts.
FIRST_MODE = cython.declare(i64, 1000)
STABLE_RESTART = cython.declare(i64, 512)
REPHASE = cython.declare(i64, 1000)
FIRST_REDUCTION = cython.declare(i64, 1000)
VIVIFICATION = cython.declare(i64, 2000)
ELIMINATION = cython.declare(i64, 2000)
FOCUSED_RESTART = cython.declare(i64, 2)  # at least
# These intervals grow by so many times the square root of the conflicts so far.
REDUCTION_GROWTH = cython.declare(f64, 14)
VIVIFICATION_GROWTH = cython.declare(f64, 20)

# The focused mode restarts when the glue's average over few conflicts passes that over many.
FAST_WINDOW = cython.declare(i64, 33)
SLOW_WINDOW = cython.declare(i64, 10_000)
RESTART_MARGIN = cython.declare(f64, 1.1)

EARNING_TICKS = cython.declare(i64, 100)  # of search for each word that a pass will read
SEARCH_TO_VIVIFICATION = cython.declare(i64, 5)  # the ratio of their ticks
LONGEST_PAUSE = cython.declare(i64, 40_000_000)  # ticks for one round of simplifying
LARGEST_SIMPLIFIED = cython.declare(i64, 8_000_000)  # words: listing more would overrun a slice


@cython.final
@cython.cclass
class Schedule:
    formula: Formula
    order: Order
    upkeep: Upkeep
    eliminator: Eliminator
    eliminating: cython.bint
    haste: i64  # divides every interval

    conflicts: i64
    fast_glue: f64  # moving averages
    slow_glue: f64
    restart_at: i64
    restarts: i64  # in this stable period
    rephase_at: i64
    rephases: i64
    switch_at: i64  # in ticks; 0 during the first period, which sets `period`
    switches: i64
    period: i64
    born: i64  # the ticks at the last reset
    reduce_at: i64
    vivify_at: i64
    vivified_ticks: i64
    eliminate_at: i64
    eliminated_ticks: i64
    eliminations: i64
    swept_units: i32
    swept_ticks: i64

    def __init__(
        self, upkeep: Upkeep, eliminator: Eliminator, eliminating: bool, haste: i32
    ) -> None:
        self.haste = max(haste, 1)
        self.formula, self.order = eliminator.formula, eliminator.order
        self.upkeep, self.eliminator, self.eliminating = upkeep, eliminator, eliminating

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def clear(self) -> cython.void:
        self.swept_units = 0
        self.fast_glue = self.slow_glue = 0
        self.conflicts = self.restart_at = self.restarts = self.rephases = 0
        self.switch_at = self.switches = self.eliminations = 0
        self.born = self.formula.ticks
        self.vivified_ticks = self.eliminated_ticks = self.swept_ticks = self.born
        self.rephase_at, self.reduce_at = self.after(REPHASE), self.after(FIRST_REDUCTION)
        self.vivify_at, self.eliminate_at = self.after(VIVIFICATION), self.after(ELIMINATION)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def new_question(self) -> cython.void:
        """The assumptions have changed, so the caller's phases get their chance again."""
        self.order.forget_target()
        self.rephase_at = self.after(REPHASE)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def note_conflict(self, glue: i32) -> cython.void:
        self.conflicts += 1
        self.fast_glue += (glue - self.fast_glue) / min(self.conflicts, FAST_WINDOW)
        self.slow_glue += (glue - self.slow_glue) / min(self.conflicts, SLOW_WINDOW)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def maintain(self, assumptions: Span[i32]) -> i32:
        """Do one piece of upkeep that is due, at a fixpoint. True if there was one."""
        if self.conflicts >= self.restart_at and self.wants_restart():
            self.restart(assumptions.size())
        elif self.conflicts >= self.reduce_at:
            self.upkeep.reduce()
            self.reduce_at = self.after(REDUCTION_GROWTH * sqrt(self.conflicts))
        elif self.formula.ticks >= self.switch_at and self.conflicts * self.haste >= FIRST_MODE:
            self.switch_mode(assumptions.size())
        elif self.conflicts >= self.rephase_at and self.order.stable:
            self.rephase(assumptions.size())
        elif self.conflicts >= self.vivify_at:
            self.vivify()
        elif self.conflicts >= self.eliminate_at:
            self.eliminate(assumptions)
        elif self.formula.level == 0 and self.wants_sweep():
            self.upkeep.sweep()
            self.swept_units, self.swept_ticks = self.formula.assigned, self.formula.ticks
        else:
            return False
        return True

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def wants_restart(self) -> cython.bint:
        return self.order.stable or self.fast_glue > RESTART_MARGIN * self.slow_glue

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def wants_sweep(self) -> cython.bint:
        return self.formula.assigned > self.swept_units and self.has_earned(self.swept_ticks)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def has_earned(self, since: i64) -> cython.bint:
        """Whether the work since then dwarfs a pass over the formula."""
        return (self.formula.ticks - since) * self.haste > EARNING_TICKS * self.formula.size()

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def after(self, interval: f64) -> i64:
        return self.conflicts + max(cython.cast(i64, interval / self.haste), 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def restart(self, assumed: i32) -> i32:
        self.order.backtrack(self.order.restart_level(assumed))
        self.restarts += 1
        interval: i64 = (
            STABLE_RESTART * luby(self.restarts) if self.order.stable else FOCUSED_RESTART
        )
        self.restart_at = self.after(interval)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def switch_mode(self, assumed: i32) -> i32:
        """The two modes take turns, for equal work that grows with the square of the turn."""
        if not self.switches:
            self.period = self.formula.ticks - self.born
        self.switches += 1
        turn = self.switches // 2 + 1
        self.switch_at = self.formula.ticks + self.period * turn * turn
        self.order.backtrack(assumed)
        self.order.stable = not self.order.stable
        self.restarts, self.restart_at = 0, self.conflicts
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def rephase(self, assumed: i32) -> i32:
        """Start again from the target phases, and every other time from all false or all true."""
        self.order.backtrack(assumed)
        self.rephases += 1
        if self.rephases & 1:
            self.order.adopt_target()
        else:
            self.order.saved.fill(1 if self.rephases & 2 else -1)
        self.order.forget_target()
        self.rephase_at = self.after(REPHASE * (self.rephases + 1))
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def vivify(self) -> i32:
        if self.settle():
            searched = self.formula.ticks - self.vivified_ticks
            self.upkeep.vivify(min(searched // SEARCH_TO_VIVIFICATION, LONGEST_PAUSE))
        self.vivified_ticks = self.formula.ticks
        self.vivify_at = self.after(VIVIFICATION + VIVIFICATION_GROWTH * sqrt(self.conflicts))
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def eliminate(self, assumptions: Span[i32]) -> i32:
        fits: cython.bint = self.formula.size() < LARGEST_SIMPLIFIED
        if self.eliminating and fits and self.has_earned(self.eliminated_ticks):
            waited = self.formula.ticks - self.eliminated_ticks
            self.simplify(assumptions, min(waited, LONGEST_PAUSE))
            self.eliminated_ticks = self.formula.ticks
            self.eliminations += 1
        self.eliminate_at = self.after(ELIMINATION * (1 + self.eliminations * self.eliminations))
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def simplify(self, assumptions: Span[i32], ticks: i64) -> i32:
        if self.settle():
            for literal in assumptions:
                self.eliminator.frozen[literal >> 1] = True
            self.eliminator.run(ticks)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def settle(self) -> i32:
        self.order.backtrack(0)
        return not (self.formula.refuted or self.formula.propagate())


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def luby(index: i64) -> i64:
    """1, 1, 2, 1, 1, 2, 4, ..., from index 1."""
    size: i64 = 1
    while size < index:
        size = 2 * size + 1
    return (size + 1) // 2 if size == index else luby(index - size // 2)
