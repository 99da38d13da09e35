from edaflow.kernels.cover.table import *
from cython.cimports.edaflow.kernels.native import Span

FALSE: int
TRUE: int

def level(primal: Span[float], literal: int) -> float: ...
