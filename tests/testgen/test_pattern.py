import csv

import pytest
from hypothesis import given, settings

import edaflow as ef
from edaflow.testgen import sweep
from tests.circuits import Oracle, circuits, stimuli
from tests.machines import Machine


def assert_fewest_bits(circuit, results):
    oracle = Oracle(circuit)
    patterns = sorted(stimuli(circuit, "01X"), key=lambda pattern: -pattern.count("X"))
    for result in results:
        if not oracle.tests(result.fault, stimuli(circuit)):
            assert (result.status, result.cost, result.pattern) == ("infeasible", None, None)
            continue
        best = next(pattern for pattern in patterns if oracle.detects(pattern, result.fault))
        assert (result.status, result.cost) == ("optimal", len(best) - best.count("X"))
        assert result.pattern.count("X") == best.count("X")
        assert oracle.detects(result.pattern, result.fault)


@settings(max_examples=60)
@given(circuits(most_inputs=3))
def test_every_fault_against_brute_force(circuit):
    assert_fewest_bits(circuit, ef.min_patterns(circuit, Oracle(circuit).faults(), threads=1))


@pytest.mark.parametrize("method", ["auto", "core-guided", "bsolo"])
def test_reconvergent_logic_under_each_method(method):
    for seed in range(4):
        circuit = Machine(seed, 2, 3, 18).circuit
        assert_fewest_bits(circuit, ef.min_patterns(circuit, method=method, threads=1))


@pytest.mark.parametrize("starved", [["FIRST_TICKS"], ["FIRST_TICKS", "SECOND_TICKS"]])
def test_the_later_stages_are_exact_too(monkeypatch, starved):
    monkeypatch.setattr(sweep, "POLISHING_TICKS", 50_000)
    for name in starved:
        monkeypatch.setattr(sweep, name, 0)
    for seed in range(4, 7):
        circuit = Machine(seed, 2, 3, 18).circuit
        assert_fewest_bits(circuit, ef.min_patterns(circuit, threads=1))


def test_a_method_that_proves_nothing_ends_with_no_time_limit(netlists):
    circuit = ef.read(netlists / "adder4.bench")
    result = ef.min_pattern(circuit, "cout/0", method="relaxsat", time_limit=None, threads=1)
    assert Oracle(circuit).detects(result.pattern, "cout/0")


def test_threads_do_not_change_the_answer(shared):
    circuit = ef.read(shared / "data" / "circuits" / "iscas85" / "c880.bench")
    one, two = ([r.pattern for r in ef.min_patterns(circuit, threads=n)] for n in (1, 2))
    assert one == two


def test_no_time_gives_no_false_claim(netlists):
    results = ef.min_patterns(ef.read(netlists / "adder4.bench"), time_limit=1e-9)
    assert {result.status for result in results} <= {"unknown", "feasible"}


def test_the_known_optima(shared):
    folder = shared / "data" / "circuits"
    for row in csv.DictReader(
        (folder / "min_patterns.tsv").read_text().splitlines(), delimiter="\t"
    ):
        if float(row["seconds"] or 0) < 0.1 and row["circuit"].startswith(("iscas85", "dialects")):
            fault = f"{row['net']}/{row['stuck']}"
            result = ef.min_pattern(ef.read(folder / row["circuit"]), fault, threads=1)
            if row["optimum"] == "redundant":
                assert result.status == "infeasible", row
            else:
                assert (result.status, result.cost) == ("optimal", int(row["optimum"])), row


@pytest.mark.parametrize("fault", ["nothing/0", 3, None, ["cout/0"]])
def test_a_bad_fault_is_refused(netlists, fault):
    with pytest.raises(ef.InputError):
        ef.min_pattern(ef.read(netlists / "adder4.bench"), fault)
