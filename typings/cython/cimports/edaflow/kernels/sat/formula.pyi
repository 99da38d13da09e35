from edaflow.kernels.sat.formula import *
