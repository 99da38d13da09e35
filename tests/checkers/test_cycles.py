import pytest

import edaflow as ef
from edaflow.checkers.cycles import check_toggles, check_trace

# q follows a, and y is 1 when a has been 1 twice in a row.
CIRCUIT = ef.Circuit(
    ["a"], ["y", "n"], {"q": ("DFF", "a"), "n": ("NAND", "a", "q"), "y": ("NOT", "n")}
)
Y = CIRCUIT.index["y"]


def test_toggles_are_counted_by_gate_or_by_load():
    assert check_toggles(CIRCUIT, ["10", "11"], False, True).cost == 2
    assert check_toggles(CIRCUIT, ["10", "11"], True, True).cost == 3
    assert check_toggles(CIRCUIT, ["10", "01"], True, True).cost == 0


@pytest.mark.parametrize("pair", [["00", "11"], ["1X", "11"], ["1", "11"], ["10"]])
def test_a_wrong_pair_is_refused(pair):
    assert not check_toggles(CIRCUIT, pair, False, True)


def test_a_trace_is_replayed():
    assert check_trace(CIRCUIT, Y, True, "0", ["1", "1"]).cost == 0
    assert check_trace(CIRCUIT, Y, True, "1", ["1"]).details == {"changed": ["q"]}


@pytest.mark.parametrize(
    ("state", "trace"), [("0", ["1"]), ("0", []), ("1", ["1", "1"]), ("X", ["1"]), ("1", ["11"])]
)
def test_a_wrong_trace_is_refused(state, trace):
    assert not check_trace(CIRCUIT, Y, True, state, trace)
