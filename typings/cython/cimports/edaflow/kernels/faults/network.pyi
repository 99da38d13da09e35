from edaflow.kernels.faults.network import *
