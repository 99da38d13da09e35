"""Lets a kernel that cannot return between slices, such as a recursion, be stopped all the same."""

from collections.abc import Callable

import cython
from cython.cimports.edaflow.kernels.native import i32, i64

LOOK_EVERY = cython.declare(i64, 2_000_000)  # ticks: a few milliseconds


@cython.final
@cython.cclass
class Watch:
    """Counts work, and now and then calls `check`, which ends the kernel by raising."""

    check: Callable[[], object]
    work: i64
    next_look: i64

    def __init__(self, check: Callable[[], object]) -> None:
        self.check = check
        self.next_look = LOOK_EVERY

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def spend(self, work: i64) -> i32:
        self.work += work
        if self.work >= self.next_look:
            self.next_look = self.work + LOOK_EVERY
            with cython.gil:
                self.check()
        return 0
