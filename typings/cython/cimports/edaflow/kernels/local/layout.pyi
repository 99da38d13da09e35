from edaflow.kernels.local.layout import *
