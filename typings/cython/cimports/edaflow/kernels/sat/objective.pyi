from edaflow.kernels.sat.objective import *
