from edaflow.kernels.faults.implications import *
