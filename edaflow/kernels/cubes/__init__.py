"""Kernels on sets of cubes. `bits.pxd` says how a cube is stored."""

from edaflow.model.run import Stopped


class TooLarge(Stopped):
    """A kernel reached the size that its caller allowed."""
