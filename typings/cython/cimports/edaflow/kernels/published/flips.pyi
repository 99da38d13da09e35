from edaflow.kernels.published.flips import *

HARD: int
HARD_WEIGHT: int
