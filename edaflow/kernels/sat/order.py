"""Which literal to decide next.

Variables from recent conflicts come first, by an activity that decays. Those that have been in no
conflict follow in the order of their numbers, which spares an easy problem the cost of a heap. The
stable mode forgets slowly, and steers towards the longest assignment that met no conflict: the
target phases.
"""

import cython
from cython.cimports.edaflow.kernels.native import Span, Vec, f64, i8, i32, i64, u8
from cython.cimports.edaflow.kernels.sat.formula import Formula

STABLE_DECAY = cython.declare(f64, 0.95)
FOCUSED_DECAY = cython.declare(f64, 0.92)
LARGEST_ACTIVITY = cython.declare(f64, 1e150)
STEP_TICKS = cython.declare(i64, 4)
HEAP_TICKS = cython.declare(i64, 60)


@cython.final
@cython.cclass
class Order:
    formula: Formula
    stable: cython.bint
    retired: Vec[u8]  # eliminated variables, which are never decided

    activity: Vec[f64]
    increment: f64
    heap: Vec[i32]
    slots: Vec[i32]  # each variable's place in the heap, or -1
    cursor: i32  # every open variable before it is in the heap

    leading: Vec[i32]  # literals that are decided before all others, in this order
    leading_levels: Vec[i32]  # the level at which each of the first few was seen assigned

    # A phase is 1 for true, -1 for false, or 0 for no opinion.
    saved: Vec[i8]
    pinned: Vec[i8]  # the caller's, which beat the others
    target: Vec[i8]
    target_size: i32

    def __init__(self, formula: Formula) -> None:
        self.formula = formula

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def clear(self) -> i32:
        self.heap.clear()
        self.leading.clear()
        self.leading_levels.clear()
        self.resize(0)
        self.resize(1)
        self.stable, self.increment, self.cursor = False, 1.0, 1
        self.target_size = 0
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def resize(self, count: i64) -> i32:
        self.retired.resize(count)
        self.activity.resize(count)
        self.slots.resize(count, -1)
        self.saved.resize(count, -1)
        self.pinned.resize(count)
        self.target.resize(count)
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def reopen(self, variable: i32) -> i32:
        """Make a variable a candidate again."""
        if self.activity[variable] == 0:
            self.cursor = min(self.cursor, variable)
        elif self.slots[variable] < 0:
            self.heap.push_back(variable)
            self.sift_up(variable, self.heap.size() - 1)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def backtrack(self, level: i32) -> i32:
        """Backtrack the formula, and save the phases of what it unassigns."""
        if level >= self.formula.level:
            return 0
        undone = self.formula.trail.slice(self.formula.level_starts[level], self.formula.assigned)
        for literal in undone:
            self.saved[literal >> 1] = 1 - 2 * (literal & 1)
            self.reopen(literal >> 1)
        while not self.leading_levels.empty() and self.leading_levels.back() > level:
            self.leading_levels.pop()
        self.formula.ticks += STEP_TICKS * undone.size()
        self.formula.backtrack(level)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def bump(self, variables: Span[i32]) -> cython.void:
        """Favour the variables of a conflict, which are still assigned."""
        for variable in variables:
            self.raise_activity(variable)
        self.increment /= STABLE_DECAY if self.stable else FOCUSED_DECAY
        self.formula.ticks += 4 * STEP_TICKS * variables.size()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def promote(self, variable: i32) -> i32:
        self.increment *= 1.000001  # so that the latest comes first
        self.raise_activity(variable)
        return self.reopen(variable)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def raise_activity(self, variable: i32) -> cython.void:
        self.activity[variable] += self.increment
        if self.slots[variable] >= 0:
            self.sift_up(variable, self.slots[variable])
        if self.activity[variable] > LARGEST_ACTIVITY:
            for other in range(self.activity.size()):
                self.activity[other] /= LARGEST_ACTIVITY
            self.increment /= LARGEST_ACTIVITY

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def sift_up(self, variable: i32, slot: i64) -> cython.void:
        while slot > 0:
            parent = self.heap[(slot - 1) >> 1]
            if self.activity[parent] >= self.activity[variable]:
                break
            self.heap[slot], self.slots[parent] = parent, slot
            slot = (slot - 1) >> 1
        self.heap[slot], self.slots[variable] = variable, slot

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def pop_heap(self) -> cython.void:
        self.slots[self.heap[0]] = -1
        variable = self.heap.pop()
        heap, activity = self.heap.view(), self.activity.view()
        if heap.empty():
            return
        slot: i64 = 0
        while 2 * slot + 1 < heap.size():
            child: i64 = 2 * slot + 1
            if child + 1 < heap.size():
                child += activity[heap[child + 1]] > activity[heap[child]]
            if activity[heap[child]] <= activity[variable]:
                break
            heap[slot] = heap[child]
            self.slots[heap[slot]] = slot
            slot = child
        heap[slot], self.slots[variable] = variable, slot
        self.formula.ticks += HEAP_TICKS

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def next_variable(self) -> i32:
        """The open variable that comes first, or 0 if there is none."""
        while not self.heap.empty():
            if self.is_open(self.heap[0]):
                return self.heap[0]
            self.pop_heap()
        while self.cursor < self.slots.size():
            if self.is_open(self.cursor):
                return self.cursor
            self.cursor += 1
            self.formula.ticks += 2
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_open(self, variable: i32) -> cython.bint:
        return not (self.formula.values[2 * variable] or self.retired[variable])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def next_literal(self) -> i32:
        while self.leading_levels.size() < self.leading.size():
            literal = self.leading[self.leading_levels.size()]
            if not self.formula.values[literal]:
                return literal
            self.leading_levels.push_back(self.formula.level)
        variable = self.next_variable()
        if not variable:
            return 0
        phase = self.pinned[variable]
        if not phase and self.stable:
            phase = self.target[variable]
        if not phase:
            phase = self.saved[variable]
        return 2 * variable + (phase < 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def restart_level(self, level: i32) -> i32:
        """The level from `level` up to which a restart would only decide the same again."""
        rival = self.next_variable()
        while level < self.formula.level:
            decided = self.formula.trail[self.formula.level_starts[level]] >> 1
            if self.activity[decided] <= self.activity[rival]:
                break
            level += 1
        return level

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def note_consistent(self, size: i32) -> cython.void:
        """The first `size` literals of the trail met no conflict."""
        if size > self.target_size:
            self.target_size = size
            for literal in self.formula.trail.slice(0, size):
                self.target[literal >> 1] = 1 - 2 * (literal & 1)
            self.formula.ticks += size

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def forget_target(self) -> cython.void:
        if self.target_size:
            self.target.fill(0)
            self.formula.ticks += self.target.size() >> 4
        self.target_size = 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def adopt_target(self) -> cython.void:
        for variable in range(self.saved.size()):
            if self.target[variable]:
                self.saved[variable] = self.target[variable]
        self.formula.ticks += self.saved.size()
