"""A function's other sets as covers: its primes, its OFF points and its don't-cares."""

from edaflow.kernels.cubes import TooLarge
from edaflow.kernels.cubes.cubeset import CubeSet
from edaflow.kernels.cubes.space import Space
from edaflow.kernels.cubes.terms import Terms
from edaflow.model.cover import Cover
from edaflow.model.cube_index import marking
from edaflow.model.errors import InputError
from edaflow.model.pla import Pla
from edaflow.model.run import Run
from edaflow.twolevel.limits import Meter
from edaflow.twolevel.minimize import named, requested_inversions
from edaflow.twolevel.primes import Points, all_primes
from edaflow.twolevel.search import MOST_NEW_TERMS


def primes(pla: Pla, form: str, run: Run) -> Cover:
    inverted = requested_inversions(pla, form)
    try:
        cubes = all_primes(pla.function.complement(inverted), run.check)
    except TooLarge:
        raise InputError("it has too many primes to list") from None
    cover = named(cubes, pla.replace(valued=()), inverted)
    # A prime that asserts a value lies within one that only excludes values.
    binary = len(pla.inputs) - sum(pla.valued)
    rows = [(cube, marks) for cube, marks in cover.halves() if b"1" not in cube[binary:]]
    planes = b"".join(cube for cube, _ in rows), b"".join(marks for _, marks in rows)
    return named(CubeSet(cubes.inputs, cubes.outputs, *planes), pla, inverted)


def off_set(pla: Pla, cover: Cover, run: Run) -> Cover:
    """Exactly the points that the terms of `cover`, in its phases, must not touch."""
    inverted = set(cover.complemented) ^ set(pla.complemented)
    function = pla.function.complement(inverted)
    inside, outside = Points.listed(function, function.forbidden)
    if len(outside):
        inside = _complement(_complement(inside, pla, run).joined(outside), pla, run)
    return named(inside, pla, inverted)


def dont_care_set(pla: Pla, run: Run) -> Cover:
    if pla.type == "fr":
        function = pla.function
        on, _ = Points.listed(function, function.required)
        off, _ = Points.listed(function, function.forbidden)
        return named(_complement(on.joined(off), pla, run), pla, ())
    marks = pla.output_plane.translate(marking(b"-" if "d" in pla.type else b""))
    return named(CubeSet(len(pla.inputs), len(pla.outputs), pla.input_plane, marks), pla, ())


def _complement(cubes: CubeSet, pla: Pla, run: Run) -> CubeSet:
    shape, watch = (cubes.inputs, cubes.outputs), Meter(run).watch
    everything = CubeSet(*shape, b"-" * cubes.inputs, b"1" * cubes.outputs)
    rest = Space(everything, cubes, pla.valued, watch)
    terms = Terms(rest, Space(cubes, CubeSet(*shape), pla.valued, watch), run.seed)
    if not terms.complete(everything, MOST_NEW_TERMS):
        raise InputError(f"a set that was asked for takes more than {MOST_NEW_TERMS} rows")
    terms.irredundant()
    return terms.cubes()
