from edaflow.kernels.sat.order import *
