"""Clause-weighting local search, for a problem of any kind."""

from typing import NamedTuple


class Style(NamedTuple):
    """How a walk weighs and moves. Weights are in units of one hard clause or one average price."""

    pressure_step: float  # the rise, at a local minimum, of the pressure on the whole objective
    soft_step: float  # the rise of each false soft clause's own weight
    patient: bool  # whether both wait for a feasible assignment, not merely a dear one
    memory: int  # local minima between two fadings of the weights
    tenure: int  # flips before a variable may turn back
