from edaflow.kernels.cubes.shelf import *
