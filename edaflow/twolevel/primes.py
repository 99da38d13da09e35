"""A function's regions as cubes, and all of its primes."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from edaflow.kernels.cubes import TooLarge
from edaflow.kernels.cubes.cubeset import CubeSet
from edaflow.kernels.cubes.diagram import PrimeDiagram
from edaflow.kernels.watch import Watch
from edaflow.model.function import Function, Region
from edaflow.model.valued import unused_codes

MOST_CUBES = 1_000_000
MOST_CUBE_BYTES = 2**26  # which allows fewer cubes to a very wide function
MOST_CONSENSUS_PRIMES = 100_000  # consensus compares cubes in pairs
MOST_WORK = 4_000_000_000  # ticks for each of the two methods
MOST_UNUSED_CODES = 600  # a cube for each pair of values of a multiple-valued input
NARROW_INPUTS = 24  # up to here the diagram beats consensus at any size
MOST_NARROW_NODES = 2**23 - 1  # 32 bytes each
MOST_WIDE_NODES = 2**21 - 1


class Points(NamedTuple):
    """The points in a cube of `inside` and in none of `outside`."""

    inside: CubeSet
    outside: CubeSet

    @classmethod
    def listed(cls, function: Function, region: Region) -> "Points":
        """For the kernels that know of multiple-valued inputs."""
        shape = function.inputs, function.outputs, function.input_plane
        return cls(CubeSet(*shape, region.inside), CubeSet(*shape, region.outside))

    @classmethod
    def of(cls, function: Function, region: Region) -> "Points":
        """With the codes that stand for no value outside. Raises `TooLarge` if they are many."""
        inside, outside = cls.listed(function, region)
        if function.valued:
            if sum(size * size // 2 for size in function.valued) > MOST_UNUSED_CODES:
                raise TooLarge
            cubes = unused_codes(function.inputs, function.valued)
            planes = b"".join(cubes), b"1" * function.outputs * len(cubes)
            outside = outside.joined(CubeSet(function.inputs, function.outputs, *planes))
        return cls(inside, outside)


def most_cubes(shape: CubeSet) -> int:
    """How many cubes of this width one set may hold."""
    return min(MOST_CUBES, MOST_CUBE_BYTES // (16 + shape.inputs // 4 + shape.outputs // 8))


def unshared_planes(sums: Sequence[CubeSet]) -> tuple[bytes, bytes]:
    """The planes in which each set's cubes feed an output of their own."""
    marks = [
        (b"0" * column + b"1").ljust(len(sums), b"0") * len(terms)
        for column, terms in enumerate(sums)
    ]
    return b"".join([terms.planes()[0] for terms in sums]), b"".join(marks)


def all_primes(function: Function, check: Callable[[], object]) -> CubeSet:
    """Every multi-output prime. Raises `TooLarge` if they are too many to hold.

    `check` is called every few milliseconds, and ends the work by raising.
    """
    forbidden = Points.of(function, function.forbidden)
    most = most_cubes(forbidden.inside)
    narrow = function.inputs <= NARROW_INPUTS
    nodes = MOST_NARROW_NODES if narrow else MOST_WIDE_NODES
    try:
        diagram = PrimeDiagram(*forbidden, nodes, _limited(check))
    except TooLarge:
        if narrow:
            raise
        from edaflow.kernels.cubes.consensus import consensus_primes  # few functions need it

        return consensus_primes(*forbidden, min(most, MOST_CONSENSUS_PRIMES), _limited(check))
    if diagram.count() > most:
        raise TooLarge
    return diagram.cubes()


def _limited(check: Callable[[], object]) -> Watch:
    def check_work() -> None:
        check()
        if watch.work > MOST_WORK:
            raise TooLarge

    watch = Watch(check_work)
    return watch
