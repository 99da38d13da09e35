from edaflow.kernels.cubes.terms import *
