from dataclasses import replace

from hypothesis import given, settings
from hypothesis import strategies as st

import edaflow as ef
from edaflow.checkers import patterns as checker
from edaflow.model.faults import Faults
from tests.circuits import Oracle, circuits, some_stimuli
from tests.machines import Machine


@settings(max_examples=80)
@given(circuits(), st.data())
def test_both_of_its_simulations_agree_with_the_oracle(circuit, data):
    patterns = data.draw(some_stimuli(circuit, "0101X", least=1))
    faults, oracle = Faults(circuit), Oracle(circuit)
    assert checker.responses(circuit, patterns) == list(map(oracle.response, patterns))
    claims = [(fault, pattern) for fault in faults.every for pattern in patterns]
    true = [oracle.detects(pattern, faults.name(fault)) for fault, pattern in claims]
    rows = checker.detecting(faults, patterns, faults.every)
    assert [bool(row >> at & 1) for row in rows for at in range(len(patterns))] == true
    refused = [fault for some in checker.false_claims(faults, claims) for fault in some]
    assert sorted(refused) == sorted(f for (f, _), ok in zip(claims, true, strict=True) if not ok)


def test_passes_over_parts_of_a_circuit_miss_nothing(monkeypatch):
    monkeypatch.setattr(checker, "_MOST_LANES", 16)
    faults, patterns = Faults(Machine(1, 3, 9, 60).circuit), ["01" * 6, "110" * 4, "X011" * 3]
    rows = dict(zip(faults.every, checker.detecting(faults, patterns, faults.every), strict=True))
    for at, pattern in enumerate(patterns):
        passes = list(checker.false_claims(faults, [(fault, pattern) for fault in faults.every]))
        assert len(passes) > 10
        assert set().union(*passes) == {fault for fault, row in rows.items() if not row >> at & 1}


def test_a_response_may_claim_less_than_the_circuit_gives_but_no_more():
    patterns = ef.Patterns(["0", "0", "0", "0"], ["X1", "11", "01", ""])
    assert checker.wrong_responses(patterns, ["01", "01", "X1", "01"]) == [1, 2]


def test_verify_takes_the_result_of_each_job(netlists):
    circuit = ef.read(netlists / "decade_counter.bench")
    made, least = ef.generate_tests(circuit), ef.min_pattern(circuit, "carry/0")
    for result in made, least, ef.grade(circuit, made.solution), ef.max_activity(circuit):
        assert ef.verify(circuit, result)
    for result in made, least:
        assert not ef.verify(circuit, replace(result, cost=result.cost + 1))
