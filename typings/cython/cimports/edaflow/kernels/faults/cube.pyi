from edaflow.kernels.faults.cube import *
