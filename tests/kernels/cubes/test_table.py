from array import array

import pytest
from hypothesis import given

from edaflow.kernels.cubes import TooLarge
from edaflow.kernels.cubes.cubeset import CubeSet
from edaflow.kernels.cubes.exchange import cheapen
from edaflow.kernels.cubes.table import covering_table
from edaflow.kernels.watch import Watch
from edaflow.model.errors import InternalError
from edaflow.model.rows import Rows
from edaflow.twolevel.primes import Points, all_primes
from tests.functions import covered, meaning, phased, plas, rows_of, spread


def table_of(pla):
    """The primes, and the table's rows as sets of them."""
    function = phased(pla)
    primes = all_primes(function, lambda: None)
    required = Points.of(function, function.required)
    essential, columns, rows = covering_table(primes, *required, 10**6, Watch(lambda: None))
    names = rows_of(primes)
    sets = [[names[cube]] for cube in essential]
    sets += [[names[columns[variable - 1]] for variable in row] for row in rows]
    return names, sorted(map(sorted, sets))


@given(plas(most_inputs=5))
def test_the_rows_are_exactly_the_minimal_rows_of_the_minterms(pla):
    primes, rows = table_of(pla)
    held = {prime: covered([prime], len(pla.inputs)) for prime in primes}
    every = {frozenset(p for p in primes if pair in held[p]) for pair in meaning(pla)[0]}
    minimal = [row for row in every if not any(other < row for other in every)]
    assert rows == sorted(map(sorted, minimal))
    wide, widened = spread(pla, 70, 67)
    assert table_of(wide)[1] == sorted(sorted(map(widened, row)) for row in minimal)


def test_refusals():
    both, one, none = CubeSet(1, 1, b"01", b"11"), CubeSet(1, 1, b"0", b"1"), CubeSet(1, 1)
    watch = Watch(lambda: None)
    with pytest.raises(TooLarge):
        covering_table(both, both, none, 1, watch)
    with pytest.raises(InternalError, match="no cube"):
        covering_table(one, both, none, 9, watch)
    with pytest.raises(ValueError, match="differ"):
        covering_table(both, CubeSet(2, 1), none, 9, watch)
    with pytest.raises(ValueError, match="whole number"):
        CubeSet(2, 1, b"011", b"11")
    with pytest.raises(IndexError):
        both.select(array("i", [2]))


def test_connections_split_a_cube_and_merging_joins_it_again():
    cubes = CubeSet(2, 3, b"0-111-", b"101000010")
    assert rows_of(cubes.connections()) == ["0- 100", "0- 001", "1- 010"]
    assert rows_of(cubes.connections().merged()) == ["0- 101", "1- 010"]


def test_cheapen_drops_and_swaps_columns():
    rows, costs = Rows.of([[1, 2, 3], [1, 2], [4, 5]]), array("i", [5, 3, 1, 2, 2])
    assert cheapen(rows, costs, bytes([1, 0, 0, 1, 1])) == bytes([0, 1, 0, 0, 1])
    with pytest.raises(ValueError, match="fit"):
        cheapen(Rows.of([[6]]), costs, bytes(5))
