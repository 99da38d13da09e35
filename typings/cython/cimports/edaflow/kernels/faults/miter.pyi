from edaflow.kernels.faults.miter import *
