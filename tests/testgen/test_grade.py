import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import edaflow as ef
from tests.circuits import Oracle, circuits, some_stimuli


@settings(max_examples=100)
@given(circuits(most_gates=14), st.data())
def test_every_detection_agrees_with_the_oracle(circuit, data):
    patterns, oracle = data.draw(some_stimuli(circuit, "0101X")), Oracle(circuit)
    true = {
        fault: [at for at, pattern in enumerate(patterns, 1) if oracle.detects(pattern, fault)]
        for fault in oracle.faults()
    }
    assert ef.grade(circuit, patterns, faults=true, dictionary=True).detected_by == true
    result = ef.grade(circuit, patterns)
    assert result.uncollapsed_faults == len(true)
    assert result.uncollapsed_detected == sum(map(bool, true.values()))
    assert result.cost == len(result.missed) == result.faults - result.detected
    assert not any(true[fault] for fault in result.missed)
    assert list(result.solution.responses) == list(map(oracle.response, patterns))


def test_a_detection_past_the_first_block_of_patterns(netlists):
    circuit = ef.read(netlists / "adder4.bench")
    result = ef.grade(circuit, ["0" * 9] * 600 + ["1" * 9], faults=["cout/0"], dictionary=True)
    assert result.detected_by == {"cout/0": [601]}
    assert result.coverage_curve == [0] * 600 + [1]
    assert (result.status, result.bound) == ("feasible", None)
    assert pickle.loads(pickle.dumps(result)).solution == result.solution


def test_a_wrong_expected_response_is_a_warning():
    circuit = ef.Circuit(["a"], ["y"], {"y": ("NOT", "a")})
    (warning,) = ef.grade(circuit, ef.Patterns(["0", "1"], ["1", "1"])).solution.warnings
    assert "pattern 2 expects" in warning


@pytest.mark.parametrize("patterns", [["01"], ["2"], [1], None, [b"0"]])
def test_bad_patterns_are_refused(patterns):
    with pytest.raises(ef.InputError):
        ef.grade(ef.Circuit(["a"], ["a"], {}), patterns)
