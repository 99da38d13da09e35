from random import Random

import pytest

import edaflow as ef
from edaflow.ordering.equivalence import prove_bdd
from tests.diagrams import adder, outputs_at, points, some_circuit, some_formula


def built(design):
    return ef.build_bdd(design, effort="static", threads=1).solution


def test_a_verdict_is_that_of_brute_force():
    for seed in range(40):
        first, second = some_formula(Random(seed), 4), some_formula(Random(seed // 2), 4)
        same = all(outputs_at(first, at) == outputs_at(second, at) for at in points("1234"))
        assert ef.verify(first, built(second)).ok == same


def test_inputs_and_outputs_are_matched_by_name():
    circuit = some_circuit(Random(1), inputs=14, gates=60)
    gates = {name: (kind.name, *pins) for name, kind, pins, _ in circuit.statements()}
    gates = {name: gate for name, gate in gates.items() if name not in circuit.inputs}
    turned = ef.Circuit(circuit.inputs[::-1], circuit.outputs[::-1], gates)
    assert prove_bdd(turned, built(circuit)).details["proved"]
    assert ef.verify(turned, ef.build_bdd(circuit, effort="static"))
    assert ef.verify(adder(3), built(adder(2))).message == "the BDD lacks the input a2"
    assert ef.verify(adder(2), built(adder(3))).message == "the BDD has an extra input, a2"
    with pytest.raises(ef.InputError, match="no objective and no width"):
        ef.verify(circuit, built(circuit), width=3)


@pytest.mark.parametrize("seed", range(4))
def test_one_wrong_point_among_a_trillion_is_found(seed):
    rng = Random(seed)
    clause = [rng.choice((at, -at)) for at in range(1, 41)]
    formula, bdd = ef.Problem([clause]), built(ef.Problem([], variables=40))
    assert not ef.verify(formula, bdd).details["proved"]
    point = "".join("01"[literal < 0] for literal in clause)
    assert prove_bdd(formula, bdd).message == f"formula is wrong at {point}"
    assert prove_bdd(formula, built(formula)).details["proved"]
