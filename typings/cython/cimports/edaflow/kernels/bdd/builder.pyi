from edaflow.kernels.bdd.builder import *
