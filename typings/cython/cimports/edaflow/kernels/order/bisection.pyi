from edaflow.kernels.order.bisection import *

TERMINALS: int
