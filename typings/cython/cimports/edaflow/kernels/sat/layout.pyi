from typing import Generic, TypeVar

from cython.cimports.edaflow.kernels.native import Span

_T = TypeVar("_T")

class Pool(Generic[_T]):
    def __getitem__(self, index: int) -> Span[_T]: ...
    def size(self) -> int: ...
    def truncate(self, index: int, count: int) -> None: ...
    def clear(self) -> None: ...
    def push(self, index: int, item: _T) -> None: ...
    def reach(self, count: int) -> None: ...

UNKNOWN: int
SATISFIABLE: int
UNSATISFIABLE: int
SIZE: int
FLAGS: int
RESUME: int
HEADER: int
LEARNT: int
GARBAGE: int
VIVIFIED: int
USED_ONCE: int
USED: int
GLUE_SHIFT: int
BINARY: int
LEARNT_BINARY: int
FIRST_CLAUSE: int
CORE_GLUE: int
TIER_GLUE: int

class Watcher:
    blocker: int
    clause: int

class Fact:
    level: int
    position: int
    reason: int
    mark: int

class Term:
    weight: int
    literal: int
    row: int

class Row:
    capacity: int
    load: int
    start: int
    end: int
    scanned: int
    taken: int

def inner(literal: int) -> int: ...
def outer(literal: int) -> int: ...
def literals_of(arena: Span[int], clause: int) -> Span[int]: ...
