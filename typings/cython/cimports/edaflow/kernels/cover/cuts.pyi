from edaflow.kernels.cover.cuts import *
