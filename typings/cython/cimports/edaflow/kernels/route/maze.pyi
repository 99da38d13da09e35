from edaflow.kernels.route.maze import *
