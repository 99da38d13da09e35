from edaflow.kernels.sat.solver import *
