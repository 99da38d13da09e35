from edaflow.kernels.sat.linear import *
