from edaflow.kernels.bdd.levels import *
