"""Checks the two-level form of a circuit by simulating both.

With few inputs every pattern is tried. Otherwise it is a test, and since random patterns seldom
make a long term true, half of the patterns lie in a term or one flip away from it.
"""

from random import Random

from edaflow.checkers.patterns import responses
from edaflow.model.circuit import Circuit
from edaflow.model.cube_index import CubeIndex, column_sets
from edaflow.model.planes import Planes
from edaflow.model.result import Verdict

MOST_PATTERNS, FEWEST_PATTERNS = 4096, 32
SYMBOLS = 2**19  # of all patterns and their responses together


def check_collapse(circuit: Circuit, terms: Planes) -> Verdict:
    inputs = len(terms.inputs)
    count = max(FEWEST_PATTERNS, min(MOST_PATTERNS, SYMBOLS // (inputs + len(terms.outputs))))
    if 2**inputs <= count:
        patterns = [f"{point | 1 << inputs:b}"[1:] for point in range(2**inputs)]
    else:
        patterns = _some_patterns(terms, count)
    index = CubeIndex.of_plane(terms.input_plane, inputs, len(terms))
    sums = column_sets(terms.output_plane, len(terms.outputs))
    for pattern, wanted in zip(patterns, responses(circuit, patterns), strict=True):
        held = index.meeting(pattern.encode())
        for name, rows, value in zip(terms.outputs, sums, wanted, strict=True):
            if bool(held & rows) != (value == "1"):
                return Verdict(False, f"output {name} must be {value} at {pattern}")
    return Verdict(True, f"it agrees with the circuit on {len(patterns)} patterns")


def _some_patterns(terms: Planes, count: int) -> list[str]:
    rng, inputs = Random(0), len(terms.inputs)
    patterns = [f"{rng.getrandbits(inputs):0{inputs}b}" for _ in range(count)]
    for at in range(count // 2 if len(terms) else 0):
        start = inputs * rng.randrange(len(terms))
        cube = terms.input_plane[start : start + inputs].decode()
        bits = [free if s == "-" else s for s, free in zip(cube, patterns[at], strict=True)]
        if at % 2:
            flipped = rng.randrange(inputs)
            bits[flipped] = "10"[int(bits[flipped])]
        patterns[at] = "".join(bits)
    return patterns
