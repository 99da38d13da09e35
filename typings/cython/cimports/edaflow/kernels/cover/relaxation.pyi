from edaflow.kernels.cover.relaxation import *
