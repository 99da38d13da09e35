import sys
import warnings
from importlib import import_module
from random import Random

import pytest

import edaflow as ef
from edaflow.checkers.bdd import check_bdd
from edaflow.model import bdd as model
from tests.diagrams import adder, multiplier, outputs_at, points, some_circuit


@pytest.fixture(params=["dd.cudd", "dd.autoref"])
def dd(request):
    return pytest.importorskip(request.param)


def test_functions_are_right_in_the_users_manager_and_order(dd):
    for seed in range(5):
        circuit, manager = some_circuit(Random(seed)), dd.BDD()
        manager.declare("mine", *circuit.inputs[:3])
        functions = ef.build_bdd(circuit, effort="static").solution.to_dd(manager)
        assert manager.level_of_var("mine") == 0
        for point in points(circuit.inputs):
            values = {name: manager.let(point, f) == manager.true for name, f in functions.items()}
            assert values == outputs_at(circuit, point)


def test_the_cost_is_what_cudd_counts():
    cudd = pytest.importorskip("dd.cudd")
    result = ef.build_bdd(multiplier(8), effort="static")
    functions = result.solution.to_dd()
    assert cudd.count_nodes(list(functions.values())) == result.cost > 4004
    for name, function in functions.items():
        assert function.count(nvars=16) == result.solution.count(name)


def test_without_cudd_there_is_one_note(monkeypatch):
    autoref = import_module("dd.autoref")
    monkeypatch.setitem(sys.modules, "dd.cudd", None)
    model._dd_module.cache_clear()
    bdd = ef.build_bdd(ef.Problem([["a", "~b"]])).solution
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        function = [bdd.to_dd(), bdd.to_dd()][0]["formula"]
    model._dd_module.cache_clear()
    assert ["slower" in str(note.message) for note in notes] == [True]
    assert isinstance(function, autoref.Function)
    assert function == function.bdd.add_expr("a | ~b")


def test_the_checker_catches_every_redirected_edge():
    circuit = adder(3)
    bdd = ef.build_bdd(circuit, effort="static").solution
    assert check_bdd(circuit, bdd).details["proved"]
    for at in range(4, len(bdd.table.nodes), 3):
        bdd.table.nodes[at] ^= 1
        assert "is wrong at" in check_bdd(circuit, bdd).message
        bdd.table.nodes[at] ^= 1


def test_the_checker_reaches_a_formula_that_is_seldom_true():
    clauses = [[at, -at - 1] for at in range(1, 60)]
    formula = ef.Problem(clauses)
    assert check_bdd(formula, ef.build_bdd(formula, effort="static").solution)
    assert not check_bdd(formula, ef.build_bdd(ef.Problem(clauses[1:], variables=60)).solution)


def test_a_class_is_no_manager_and_a_list_no_assignment(dd):
    bdd = ef.build_bdd(adder(2), effort="static").solution
    with pytest.raises(ef.InputError, match=r"dd\.cudd\.BDD\(\)"):
        bdd.to_dd(dd.BDD)
    with pytest.raises(ef.InputError, match="a value for each name"):
        bdd.evaluate([0, 1, 0, 1])


def test_a_managers_levels_are_an_order(dd):
    circuit, manager = adder(2), dd.BDD()
    manager.declare(*circuit.inputs)
    dd.reorder(manager, {"b1": 0, "a1": 1, "b0": 2, "a0": 3})
    levels = {name: manager.level_of_var(name) for name in circuit.inputs}
    assert ef.build_bdd(circuit, order=levels, effort="static").order == ["b1", "a1", "b0", "a0"]
    for order in (set(levels), dict.fromkeys(levels, 0)):
        with pytest.raises(ef.InputError, match="an order"):
            ef.build_bdd(circuit, order=order)
