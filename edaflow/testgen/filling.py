"""Frees every bit of a test set that its coverage can spare, and fills them."""

from collections.abc import Iterator, Sequence
from random import Random

from edaflow.kernels.faults.relaxer import Relaxer
from edaflow.testgen.context import Context, indices
from edaflow.testgen.fewest_bits import FREE, Attempt, BitSearch

FILLS = ("x", "0", "1", "random")
LEAST_SHARE = 5_000_000  # ticks for one pattern, below which an exact search is not worth starting
MOST_FAULTS = 100  # in one exact search
RELISTING = 0.75  # the simulated faults are listed anew once only this share of them is left


def filled(patterns: list[bytes], fill: str, seed: int) -> list[bytes]:
    """With 0, 1 or a random value for each free bit."""
    if fill != "random":
        return [pattern.replace(bytes([FREE]), bytes([int(fill)])) for pattern in patterns]
    draw = Random(seed).getrandbits
    return [
        bytes(draw(1) if bit == FREE else bit for bit in p) if FREE in p else p for p in patterns
    ]


def relaxed(
    context: Context, patterns: list[bytes], faults: Sequence[int], thorough: bool, work: int
) -> Iterator[bytes]:
    """Each pattern in turn, cut down to the faults for which it is the last chance.

    Those so far and the rest as they were always detect all the faults, so it may stop anywhere.
    `work` pays for exact searches, which may also change the values that stay.
    """
    simulator, share = context.simulator, work // max(len(patterns), 1)
    relaxer, search = Relaxer(simulator, context.run.seed), BitSearch(context)
    from_end = simulator.first_detections(b"".join(patterns[::-1]), len(patterns), indices(faults))
    due: list[list[int]] = [[] for _ in patterns]
    for fault, at in zip(faults, from_end, strict=True):
        if at >= 0:
            due[-1 - at].append(fault)
    left = set(faults)
    listed = indices(faults)
    for pattern, own in zip(patterns, due, strict=True):
        needs = indices(fault for fault in own if fault in left)
        cube = relaxer.relax(pattern, needs, thorough)
        if share >= LEAST_SHARE and len(needs) <= MOST_FAULTS:
            cube = relaxer.relax(search.improve(needs, Attempt(cube), share).pattern, needs, True)
        yield cube
        left.difference_update(simulator.detected(cube, listed))
        if len(left) < RELISTING * len(listed):
            listed = indices(sorted(left))
