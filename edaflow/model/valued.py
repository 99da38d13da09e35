"""Multiple-valued inputs, kept as one binary column for each value, of which exactly one is 1.

A row has `0` under the values that it excludes and `-` under the others. The points where a group
of columns is not one-hot are don't-cares. So the fewest binary terms are the fewest
multiple-valued terms, and every method and checker serves both.
"""

from collections.abc import Iterator
from itertools import combinations

Sizes = tuple[int, ...]  # of the multiple-valued inputs, whose columns come last


def groups(inputs: int, sizes: Sizes) -> Iterator[slice]:
    """Each variable's columns."""
    start = inputs - sum(sizes)
    for size in sizes:
        yield slice(start, start := start + size)


def unused_codes(inputs: int, sizes: Sizes) -> list[bytes]:
    """Cubes of the points where some variable has no value, or two."""
    cubes = []
    for group in groups(inputs, sizes):
        cubes.append(b"-" * group.start + b"0" * (group.stop - group.start))
        for first, second in combinations(range(group.start, group.stop), 2):
            cubes.append(b"-" * first + b"1" + b"-" * (second - first - 1) + b"1")
    return [cube.ljust(inputs, b"-") for cube in cubes]


def as_value_sets(cube: bytes, sizes: Sizes) -> bytes | None:
    """A cube with the same one-hot points and no `1` in a group, or None if it has none."""
    symbols = bytearray(cube)
    for group in groups(len(cube), sizes):
        part = cube[group]
        if part.count(b"1") > 1 or not part.strip(b"0"):
            return None
        if b"1" in part:
            symbols[group] = part.replace(b"-", b"0").replace(b"1", b"-")
    return bytes(symbols)
