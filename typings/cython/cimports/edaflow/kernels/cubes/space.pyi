from edaflow.kernels.cubes.space import *
