from cython.cimports.edaflow.kernels.native import Span

from edaflow.kernels.cover.table import *

FALSE: int
TRUE: int

def level(primal: Span[float], literal: int) -> float: ...
