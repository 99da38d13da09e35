import csv
import random
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import edaflow as ef
from edaflow.testgen import lowering, selection
from tests.circuits import Oracle, circuits, some_stimuli, stimuli
from tests.machines import Machine


def fewest(oracle, pool):
    """The size of the smallest subset of the pool that keeps its coverage."""
    rows = {frozenset(oracle.tests(fault, pool)) for fault in oracle.faults()} - {frozenset()}
    rows = sorted((row for row in rows if not any(other < row for other in rows)), key=len)

    def coverable(left, size):
        if not left or not size:
            return not left
        return any(coverable([row for row in left if p not in row], size - 1) for p in left[0])

    return next(size for size in range(len(pool) + 1) if coverable(rows, size))


def assert_complete(oracle, result):
    testable = oracle.detected(stimuli(oracle.circuit))
    assert oracle.detected(result.solution) == testable
    assert set(result.redundant_faults) == set(oracle.faults()) - testable
    assert (result.aborted, result.detected + result.redundant) == (0, result.faults)
    assert list(result.solution.responses) == list(map(oracle.response, result.solution))


@settings(max_examples=60)
@given(circuits(most_inputs=3))
def test_a_small_circuit_gets_the_proved_minimum(circuit):
    oracle, result = Oracle(circuit), ef.generate_tests(circuit, threads=1)
    assert_complete(oracle, result)
    assert (result.status, result.cost) == ("optimal", fewest(oracle, stimuli(circuit)))


@settings(max_examples=40)
@given(circuits(most_inputs=3))
def test_a_wide_gate_keeps_its_faults_as_a_tree(circuit):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(lowering, "WIDEST_NODE", 2)
        assert_complete(Oracle(circuit), ef.generate_tests(circuit, threads=1))


@pytest.mark.parametrize("seed", range(8))
def test_the_reducer_and_the_clique_enclose_the_minimum(monkeypatch, seed):
    circuit = Machine(seed, 4, 6, 60).circuit
    exact = ef.generate_tests(circuit, threads=1)
    monkeypatch.setattr(selection, "MOST_ENUMERATED", 0)
    result = ef.generate_tests(circuit, effort="fast", threads=1 + seed % 2, seed=seed)
    assert exact.status == "optimal"
    assert result.bound <= exact.cost <= result.cost <= exact.cost + 2
    assert result.detected == ef.grade(circuit, stimuli(circuit)).detected


@settings(max_examples=40)
@given(circuits(), st.sampled_from(["fast", "default"]))
def test_open_bits_keep_the_coverage_and_no_further_bit_can_be_opened(circuit, effort):
    oracle, result = Oracle(circuit), ef.generate_tests(circuit, fill="x", effort=effort, threads=1)
    assert_complete(oracle, result)
    patterns = list(result.solution)
    assert result.specified == sum(bit != "X" for pattern in patterns for bit in pattern)
    for at, pattern in enumerate(patterns):
        for column in (column for column, bit in enumerate(pattern) if bit != "X"):
            opened = f"{pattern[:column]}X{pattern[column + 1 :]}"
            others = [*patterns[:at], opened, *patterns[at + 1 :]]
            assert ef.grade(circuit, others).detected < result.detected


def test_fills(netlists):
    circuit = ef.read(netlists / "comparator.bench")
    ones = {}
    for fill in ("0", "1", "random"):
        result = ef.generate_tests(circuit, fill=fill, threads=1)
        assert ef.grade(circuit, result.solution).detected == result.faults - result.redundant
        assert "X" not in "".join(result.solution)
        ones[fill] = "".join(result.solution).count("1")
    assert ones["0"] < ones["1"]


@settings(max_examples=40)
@given(circuits(most_inputs=3), st.data())
def test_compacting_keeps_the_coverage(circuit, data):
    own, oracle = data.draw(some_stimuli(circuit, "0101X", most=10)), Oracle(circuit)
    subset = ef.generate_tests(circuit, compact=own, threads=1)
    assert set(subset.solution) <= set(own)
    assert oracle.detected(subset.solution) == oracle.detected(own)
    assert subset.cost == subset.subset_bound == fewest(oracle, own)
    rewritten = ef.generate_tests(circuit, compact=own, rewrite=True, threads=1)
    assert oracle.detected(rewritten.solution) >= oracle.detected(own)
    assert subset.bound <= rewritten.cost <= subset.cost


@settings(max_examples=30)
@given(circuits(most_inputs=2), st.data())
def test_topping_up_keeps_the_patterns_and_adds_the_fewest(circuit, data):
    own, oracle = data.draw(some_stimuli(circuit, most=3)), Oracle(circuit)
    result = ef.generate_tests(circuit, top_up=own, threads=1)
    assert list(result.solution)[: len(own)] == own
    assert_complete(oracle, result)
    if new := result.cost - len(own):
        left = oracle.detected(result.solution) - oracle.detected(own)
        rows = [set(oracle.tests(fault, stimuli(circuit))) for fault in left]
        fewer = combinations(stimuli(circuit), new - 1)
        assert not any(all(row.intersection(some) for row in rows) for some in fewer)


def test_only_the_named_faults(netlists):
    circuit = ef.read(netlists / "adder4.bench")
    result = ef.generate_tests(circuit, faults=["cout/0", "cout/1", "s0/1"], threads=1)
    assert (result.status, result.cost, result.faults, result.detected) == ("optimal", 2, 3, 3)


def test_a_circuit_with_no_inputs():
    result = ef.generate_tests(ef.Circuit([], ["y"], {"y": ("ONE",)}))
    assert (result.cost, result.redundant_faults) == (1, ["y/1"])


def test_with_no_time_faults_are_aborted_and_not_redundant(netlists):
    result = ef.generate_tests(ef.read(netlists / "adder4.bench"), time_limit=1e-9)
    assert (result.status, result.redundant, result.aborted) == ("unknown", 0, result.faults)


@pytest.mark.parametrize(
    "options",
    [
        {"effort": "most"},
        {"fill": "z"},
        {"rewrite": True},
        {"compact": ["0"], "top_up": ["0"]},
        {"compact": ["01"]},
        {"faults": 3},
        {"method": "none"},
    ],
)
def test_bad_options_are_refused(options):
    with pytest.raises(ef.InputError):
        ef.generate_tests(ef.Circuit(["a"], ["a"], {}), **options)


def table(shared, name):
    lines = (shared / "data" / "circuits" / name).read_text().splitlines()
    return list(csv.DictReader(lines, delimiter="\t"))


def test_the_known_minima(shared):
    for row in table(shared, "exact_small.tsv"):
        result = ef.generate_tests(ef.read(shared / "data/circuits" / row["circuit"]), threads=1)
        assert (result.status, result.cost) == ("optimal", int(row["min_test_set"])), row


@pytest.mark.parametrize("name", ["c432", "c499", "c1908", "c2670"])
def test_the_published_redundant_counts_on_a_shuffled_file(shared, tmp_path, name):
    (row,) = (row for row in table(shared, "test_sets.tsv") if row["circuit"] == name)
    lines = (shared / "data" / "circuits" / "iscas85" / f"{name}.bench").read_text().splitlines()
    random.Random(0).shuffle(lines)
    (tmp_path / "shuffled").write_text("\n".join(lines))
    circuit = ef.read(tmp_path / "shuffled")
    result, again = (ef.generate_tests(circuit, effort="fast", threads=2) for _ in range(2))
    assert (result.redundant, result.aborted) == (int(row["redundant"]), 0)
    assert result.bound <= result.cost <= int(row["atalanta_patterns"])
    assert again.solution == result.solution


def test_faults_that_podem_gives_up_on_are_settled_and_packed(shared):
    circuit = ef.read(shared / "data" / "circuits" / "itc99" / "b15.bench")
    faults = [f"{name}/1" for name in circuit.names[::2]]
    result = ef.generate_tests(circuit, faults=faults, effort="fast", threads=1, time_limit=None)
    assert result.aborted == 0
    assert ef.grade(circuit, result.solution, faults=faults).missed == result.redundant_faults
