from edaflow.kernels.sat.upkeep import *
