from cython.cimports.edaflow.kernels.native import Span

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
