import pytest
from hypothesis import given

from edaflow.kernels.cubes import TooLarge
from edaflow.kernels.cubes.consensus import consensus_primes
from edaflow.kernels.cubes.diagram import PrimeDiagram
from edaflow.kernels.watch import Watch
from edaflow.model.pla import Pla
from edaflow.model.run import Stopped
from edaflow.twolevel.primes import Points
from tests.functions import phased, plas, primes_of, rows_of, spread


def by_diagram(inside, outside, most, watch):
    diagram = PrimeDiagram(inside, outside, most, watch)
    assert diagram.count() == len(diagram.cubes())
    return diagram.cubes()


def listed(method, pla, most=10**7, check=lambda: None):
    function = phased(pla)
    return sorted(rows_of(method(*Points.of(function, function.forbidden), most, Watch(check))))


def sum_of_triples(count, kind):
    rows = ["---" * at + "111" + "---" * (count - 1 - at) for at in range(count)]
    return Pla([f"{row} {'0' if kind == 'r' else '1'}" for row in rows], type=kind)


methods = pytest.mark.parametrize("method", [by_diagram, consensus_primes])


@methods
@given(plas())
def test_primes_match_brute_force_in_any_columns(method, pla):
    primes = primes_of(pla)
    assert listed(method, pla) == sorted(primes)
    for inputs, outputs in ((32, 64), (70, 33), (5, 130)):
        wide, widened = spread(pla, inputs, outputs)
        assert listed(method, wide) == sorted(map(widened, primes))


@given(plas(most_inputs=7, most_outputs=5))
def test_the_two_methods_agree(pla):
    assert listed(by_diagram, pla) == listed(consensus_primes, pla)


@methods
def test_the_complement_is_built_only_when_it_is_the_function(method):
    assert len(listed(method, sum_of_triples(40, "f"))) == 40
    assert len(listed(method, sum_of_triples(6, "r"))) == 3**6


def test_a_diagram_counts_primes_that_could_never_be_listed():
    function = sum_of_triples(30, "r").function
    diagram = PrimeDiagram(*Points.of(function, function.forbidden), 10**6, Watch(lambda: None))
    assert diagram.count() == 3**30


@methods
def test_the_size_limit_holds(method):
    with pytest.raises(TooLarge):
        listed(method, sum_of_triples(6, "r"), most=20)


@methods
def test_the_watch_stops_the_work(method):
    def stop():
        raise Stopped

    with pytest.raises(Stopped):
        listed(method, sum_of_triples(11, "r"), check=stop)
