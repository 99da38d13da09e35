from edaflow.kernels.faults.packer import *
