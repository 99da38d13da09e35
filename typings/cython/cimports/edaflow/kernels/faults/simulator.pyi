from edaflow.kernels.faults.simulator import *
