from edaflow.kernels.cubes.cubeset import *
