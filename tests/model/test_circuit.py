import pickle

import networkx
import pytest
from hypothesis import given, settings

import edaflow as ef
from tests.circuits import HARSH_NAMES, circuits, truth_table


def test_gates_come_in_any_order_and_are_sorted():
    gates = {"y": ("nand", "n", "q"), "n": ("NOT", "a"), "q": ("DFF", "y")}
    circuit = ef.Circuit(["a"], ["y", "a", "y"], gates)
    assert circuit.names == ("a", "q", "n", "y")
    assert (circuit.scan_inputs, circuit.outputs) == (("a", "q"), ("y", "a", "y"))
    assert truth_table(circuit) == ["1011", "0000", "1111", "1111"]


@settings(max_examples=30)
@given(circuits(names=HARSH_NAMES))
def test_networkx_and_pickle_give_it_back(circuit):
    assert ef.Circuit.from_networkx(circuit.to_networkx()) == circuit
    assert pickle.loads(pickle.dumps(circuit)) == circuit


def test_a_plain_digraph_has_its_sources_as_inputs_and_its_sinks_as_outputs():
    graph = networkx.DiGraph([("a", "y"), ("b", "y")])
    graph.nodes["y"]["kind"] = "nor"
    assert truth_table(ef.Circuit.from_networkx(graph)) == ["1", "0", "0", "0"]


@pytest.mark.parametrize(
    ("gates", "cause"),
    [
        ({"y": ("AND", "a", "z"), "z": ("NOT", "y")}, "loop.*y -> z -> y"),
        ({"y": ("AND", "a", "y")}, "loop.*y -> y"),
        ({"y": ("AND", "a", "typo")}, "nothing drives net typo"),
        ({"y": ("NOT", "a"), "a": ("ONE",)}, "a is driven twice"),
        ({"y": ("NOT", "a", "a")}, "NOT gate takes 1"),
        ({"y": ("FROB", "a")}, "kind of y"),
        ({"y": "NOT"}, "a kind and its inputs"),
        ({"y": ("NOT", "a b")}, "one word"),
        ({"y": ("NOT", 3)}, "one word"),
    ],
)
def test_refusals(gates, cause):
    with pytest.raises(ef.InputError, match=cause):
        ef.Circuit(["a"], ["y"], gates)


def test_an_undriven_net_that_reaches_no_output_is_a_warning():
    circuit = ef.Circuit(["a"], ["a"], {"idle": ("NOT", "loose")})
    assert "nothing drives net loose" in circuit.warnings[0]


@pytest.mark.parametrize("suffix", ["bench", "blif", "v"])
def test_a_deep_circuit_needs_no_recursion(tmp_path, suffix):
    gates = {f"n{at}": ("NAND", f"n{at - 1}", "b") for at in range(3000, 0, -1)}
    ef.write(ef.Circuit(["n0", "b"], ["n3000"], gates), tmp_path / f"deep.{suffix}")
    circuit = ef.read(tmp_path / f"deep.{suffix}")
    assert ef.min_pattern(circuit, "n0/0", threads=1).pattern == "11"


def test_a_pla_has_a_circuit(netlists):
    pla = ef.read(netlists / "adder.pla")
    minimal = ef.minimize(pla, threads=1).solution
    assert truth_table(pla.circuit) == truth_table(minimal.circuit)
    assert ef.generate_tests(minimal, threads=1).aborted == 0
