from itertools import product

import pytest
from hypothesis import given, settings

import edaflow as ef
from edaflow.twolevel import primes
from tests.functions import best_cover, plas


def alone(pla, column, phase):
    rows = [row[: len(pla.inputs) + 1] + row[len(pla.inputs) + 1 + column] for row in pla]
    return ef.Pla(rows, inputs=pla.inputs, outputs=1, type=pla.type, phase=phase)


def fewest_in_any_phase(pla):
    choices = map("".join, product("01", repeat=len(pla.outputs)))
    return min(best_cover(pla.replace(phase=phase))[0] for phase in choices)


@settings(max_examples=50)
@given(plas())
def test_products_of_sums(pla):
    result = ef.minimize(pla, form="pos", threads=1)
    assert (result.cost, result.literals) == best_cover(pla.replace(phase="0" * len(pla.outputs)))
    assert len(result.solution.complemented) == len(pla.outputs)


@settings(max_examples=50)
@given(plas())
def test_each_output_on_its_own(pla):
    columns = range(len(pla.outputs))
    result = ef.minimize(pla, separate=True, threads=1)
    fewest = sum(best_cover(alone(pla, at, pla.phase[at : at + 1]))[0] for at in columns)
    assert (result.status, result.cost, result.solution.connections) == ("optimal", fewest, fewest)
    result = ef.minimize(pla, separate=True, form="best", threads=1)
    fewest = sum(fewest_in_any_phase(alone(pla, at, "")) for at in columns)
    assert (result.status, result.cost) == ("optimal", fewest)


@settings(max_examples=60)
@given(plas(most_inputs=3))
def test_the_best_phases_are_proved(pla):
    result = ef.minimize(pla, form="best", threads=1)
    assert (result.status, result.cost) == ("optimal", fewest_in_any_phase(pla))


@settings(max_examples=30)
@given(plas(most_inputs=3))
def test_phases_chosen_without_all_primes_claim_no_bound(pla):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(primes, "MOST_NARROW_NODES", 0)
        result = ef.minimize(pla, form="best", threads=1)
    assert result.bound is None
    assert result.cost >= fewest_in_any_phase(pla)


def test_rows_split_by_output_are_checked_without_a_search(monkeypatch):
    monkeypatch.setattr("edaflow.checkers.cover.CubeIndex", None)
    cube = "01" * 10
    spec = ef.Pla([f"{cube} 110"])
    assert ef.verify(spec, ef.Cover([f"{cube} 100", f"{cube} 010"]))
    monkeypatch.undo()
    assert not ef.verify(spec, ef.Cover([f"{cube} 100"]))
    assert not ef.verify(spec, ef.Cover([f"{cube} 110", f"{cube} 001"]))
