import random

import pytest

import edaflow as ef
from edaflow.kernels.cubes.shelf import VECTOR_PATHS, use_vector_path
from edaflow.model.run import Run
from edaflow.twolevel import primes
from edaflow.twolevel.minimize import minimize_within
from edaflow.twolevel.search import Aims


@pytest.fixture(autouse=True)
def default_path_restored():
    yield
    use_vector_path(VECTOR_PATHS[-1])


@pytest.mark.parametrize(("inputs", "rows", "kind"), [(11, 1100, "fd"), (40, 600, "fr")])
def test_every_vector_path_gives_the_same_cover_and_bound(monkeypatch, inputs, rows, kind):
    """The rows fill several tiles, and a limit on work shows any difference in its count."""
    monkeypatch.setattr(primes, "MOST_NARROW_NODES", 0)
    monkeypatch.setattr(primes, "NARROW_INPUTS", 1000)
    rng = random.Random(0)
    points = rng.sample(range(2**inputs), rows)
    pla = ef.Pla([f"{point:0{inputs}b} {rng.getrandbits(2):02b}" for point in points], type=kind)
    answers = set()
    for path in VECTOR_PATHS:
        use_vector_path(path)
        result = minimize_within(Run(threads=1, time_limit=None), pla, Aims(work=10_000_000))
        assert ef.verify(pla, result.solution)
        answers.add((tuple(result.solution), result.bound))
    assert len(answers) == 1
