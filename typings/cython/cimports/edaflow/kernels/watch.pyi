from edaflow.kernels.watch import *
