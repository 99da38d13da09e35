from edaflow.kernels.sat.learning import *
