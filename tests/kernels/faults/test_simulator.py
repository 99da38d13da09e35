import random

import pytest

import edaflow as ef
from edaflow.checkers.patterns import detecting
from edaflow.kernels.faults.simulator import PATHS, Simulator, use_path
from edaflow.kernels.watch import Watch
from edaflow.model.faults import Faults
from edaflow.testgen.context import indices
from edaflow.testgen.lowering import Lowered, packed
from tests.machines import Machine


@pytest.fixture(params=["portable", "AVX2", "AVX-512"])
def path(request):
    if request.param not in PATHS:
        pytest.skip(f"this CPU has no {request.param}")
    use_path(request.param)
    yield
    use_path(PATHS[-1])


@pytest.mark.parametrize("count", [1, 64, 255, 256, 257, 600])
def test_every_vector_path_agrees_with_the_checker(path, count):
    faults, rng = Faults(Machine(count, 6, 14, 150).circuit), random.Random(count)
    patterns = ["".join(rng.choices("010101X", k=20)) for _ in range(count)]
    lowered = Lowered(faults, faults.every)
    simulator = Simulator(lowered.network, Watch(lambda: None))
    true = list(detecting(faults, patterns, faults.every))
    assert simulator.detections(packed(patterns), count, lowered.every) == true
    first = simulator.first_detections(packed(patterns), count, lowered.every)
    assert list(first) == [(row & -row).bit_length() - 1 for row in true]
    for fault in rng.sample(lowered.every, 40):  # so few that it walks to their roots
        assert simulator.detections(packed(patterns), count, indices([fault])) == [true[fault]]


def test_every_vector_path_gives_the_same_test_set(path):
    circuit = Machine(0, 10, 30, 300).circuit
    found = ef.generate_tests(circuit, effort="fast", threads=1).solution
    use_path("portable")
    assert ef.generate_tests(circuit, effort="fast", threads=1).solution == found


@pytest.mark.parametrize(
    ("patterns", "count", "fault"), [(b"\0", 2, 0), (b"", -1, 0), (b"\0", 1, 2), (b"\0", 1, -1)]
)
def test_what_would_be_out_of_range_is_refused(patterns, count, fault):
    faults = Faults(ef.Circuit(["a"], ["a"], {}))
    simulator = Simulator(Lowered(faults, faults.every).network, Watch(lambda: None))
    with pytest.raises(ValueError, match=r"length|range"):
        simulator.detections(patterns, count, indices([fault]))
