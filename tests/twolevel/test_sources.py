import random

import dd.autoref
import numpy as np
import pytest

import edaflow as ef
from edaflow.checkers.collapse import check_collapse
from edaflow.model.bdd import _dd_module
from edaflow.twolevel import collapse
from tests.functions import best_cover, covered, points, random_pla

MAJORITY = ["11- 1", "1-1 1", "-11 1"]


def test_minterms():
    result = ef.minimize([3, 5, 6, 7], inputs="a b c")
    assert (list(result.solution), result.solution.inputs) == (MAJORITY, ("a", "b", "c"))
    assert list(ef.minimize([4], inputs=3, dont_cares=range(5, 8)).solution) == ["1-- 1"]
    both = ef.minimize({"f": [2, 3], "g": [2]}, inputs=2, dont_cares={"g": [3]}).solution
    assert (list(both), both.outputs) == (["1- 11"], ("f", "g"))
    assert ef.minimize([], inputs=2).cost == 0


def test_numpy_truth_tables():
    assert list(ef.minimize(np.array([0, 0, 0, 1, 0, 1, 1, 1], bool)).solution) == MAJORITY
    table = np.array([[0, 0], [0, 0], [1, 1], [np.nan, -1]])
    for given in (table, np.ma.masked_invalid(table)):
        assert list(ef.minimize(given, inputs="a b").solution) == ["1- 11"]


@pytest.mark.parametrize(
    ("function", "options", "cause"),
    [
        ([1, 2], {}, "give `inputs`"),
        ([8], {"inputs": 3}, "not a minterm"),
        ([True, False], {"inputs": 1}, "not a minterm"),
        (["01"], {"inputs": 2}, "whole numbers"),
        ({"f": [1]}, {"inputs": 2, "dont_cares": {"g": [0]}}, "not an output"),
        (np.zeros(6), {}, "2\\^n rows"),
        (np.array([0, 3]), {}, "not 3"),
        (np.zeros(4), {"inputs": 3}, "has 2 inputs"),
        (ef.Pla(["1 1"]), {"dont_cares": [0]}, "goes with minterms"),
        (ef.Pla(["1 1"]), {"form": "xor"}, "form must be"),
        (ef.Pla(["1 1"]), {"effort": "fast", "exact_literals": True}, "proves nothing"),
    ],
)
def test_refusals(function, options, cause):
    with pytest.raises(ef.InputError, match=cause):
        ef.minimize(function, **options)


@pytest.mark.parametrize("module", [dd.autoref, _dd_module()])
def test_dd_functions(module):
    rng = random.Random(0)
    for _ in range(20):
        manager = module.BDD()
        manager.declare(*rng.sample("abcd", 4))
        rows = [f"{point} {rng.getrandbits(2):02b}" for point in points(4)]
        functions = {"f": manager.false, "g": manager.false}
        for row in rows:
            point = manager.cube({name: bit == "1" for name, bit in zip("abcd", row, strict=False)})
            for name, mark in zip("fg", row[5:], strict=True):
                functions[name] |= point if mark == "1" else manager.false
        cover = ef.minimize(functions, inputs="a b c d", threads=1).solution
        assert covered(cover, 4) == covered(rows, 4)
    assert list(ef.minimize([manager.true, manager.false]).solution) == [" 10"]


@pytest.mark.parametrize("shared_nodes", [0, collapse.MOST_SHARED_NODES])
def test_circuits_collapse_to_their_function(shared_nodes, monkeypatch):
    monkeypatch.setattr(collapse, "MOST_SHARED_NODES", shared_nodes)
    for seed in range(40):
        cover = random_pla(seed).cover.replace(complemented=())
        pla = ef.Pla.from_planes(**vars(cover))
        result = ef.minimize(cover.circuit, threads=1)
        assert ef.verify(pla, result.solution)
        assert (result.cost, result.literals) == best_cover(pla)


def test_flip_flops_are_inputs_and_outputs():
    counter = ef.Circuit(["go"], ["q"], {"q": ("DFF", "d"), "d": ("XOR", "q", "go")})
    cover = ef.minimize(counter).solution
    assert (cover.inputs, cover.outputs, len(cover)) == (("go", "q"), ("q", "q.next"), 3)


def test_a_wide_parity_is_no_answer():
    names = [f"x{at}" for at in range(60)]
    result = ef.minimize(ef.Circuit(names, ["y"], {"y": ("XOR", *names)}))
    assert (result.status, "too many terms" in result.reason) == ("unknown", True)


@pytest.mark.parametrize("inputs", [3, 40])
def test_a_wrong_collapse_is_noticed(inputs):
    right, wrong = (ef.Cover([f"{'1' * (inputs - 1)}{last} 1"]) for last in "1-")
    assert check_collapse(right.circuit, right)
    assert not check_collapse(right.circuit, wrong)
    assert not check_collapse(wrong.circuit, right)


def test_minterms_and_counts_of_other_types():
    for minterms in (frozenset([1, 3]), iter([1, 3]), {1: 0, 3: 0}.keys()):
        assert list(ef.minimize(minterms, inputs=np.int64(2)).solution) == ["-1 1"]
    with pytest.raises(ef.InputError, match="a count"):
        ef.minimize([1], inputs=2.0)
