import csv

import pytest
from hypothesis import given, settings

import edaflow as ef
from edaflow.model.faults import Faults
from tests.circuits import ODD_NAMES, Oracle, circuits, stimuli

TWICE = ef.Circuit(["a", "b"], ["y", "a"], {"y": ("XOR", "a", "b", "a")})


@settings(max_examples=50)
@given(circuits(names=ODD_NAMES))
def test_every_stem_and_branch_has_one_name(circuit):
    faults = Faults(circuit)
    names = [faults.name(fault) for fault in faults.every]
    assert sorted(names) == Oracle(circuit).faults()
    assert [faults.named(name) for name in names] == faults.every


@settings(max_examples=50)
@given(circuits(most_inputs=2, most_gates=7))
def test_a_class_shares_its_tests_and_a_dominator_keeps_them(circuit):
    faults, oracle, patterns = Faults(circuit), Oracle(circuit), stimuli(circuit, "01X")
    tests = {fault: set(oracle.tests(faults.name(fault), patterns)) for fault in faults.every}
    assert {faults.leaders[fault] for fault in faults.every} == set(faults.collapsed)
    for fault in faults.every:
        assert tests[fault] == tests[faults.leaders[fault]]
    for leader in faults.collapsed:
        if dominators := faults.dominators(leader):
            assert tests[leader] <= set().union(*map(tests.get, dominators))


@pytest.mark.parametrize(
    ("spelt", "name"),
    [("a /1", "a/1"), ("b->y/0", "b/0"), ("a -> y:3 / 0", "a->y:3/0"), ("a->/1", "a->/1")],
)
def test_spellings(spelt, name):
    faults = Faults(TWICE)
    assert faults.name(faults.named(spelt)) == name


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("a", "a fault is NET/0"),
        ("a/2", "a fault is NET/0"),
        ("z/0", "there is no net z"),
        ("b->/0", "no branch to an output"),
        ("a->y:2/0", "no branch to y:2"),
        ("a->y/0", "say a->y:1/0 or a->y:3/0"),
    ],
)
def test_a_bad_name_is_explained(name, cause):
    with pytest.raises(ef.InputError, match=cause):
        Faults(TWICE).named(name)


def test_the_published_counts(shared):
    folder = shared / "data" / "circuits"
    for row in csv.DictReader((folder / "test_sets.tsv").read_text().splitlines(), delimiter="\t"):
        (path,) = folder.glob(f"iscas*/{row['circuit']}.bench")
        assert len(Faults(ef.read(path)).collapsed) == int(row["collapsed_faults"]), path.name
