from edaflow.kernels.sat.schedule import *
