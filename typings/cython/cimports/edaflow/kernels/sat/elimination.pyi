from edaflow.kernels.sat.elimination import *
