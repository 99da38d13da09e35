import random

import pytest

import edaflow as ef

pyeda = pytest.importorskip("pyeda.inter")
A, B, C = map(pyeda.exprvar, "abc")


def test_espresso_exprs_is_never_larger_than_pyedas():
    rng, variables = random.Random(0), pyeda.exprvars("x", 5)
    for _ in range(30):
        terms = [
            [v if rng.random() < 0.5 else ~v for v in rng.sample(list(variables), 4)]
            for _ in range(12)
        ]
        function = pyeda.Or(*(pyeda.And(*term) for term in terms))
        (ours,), (theirs,) = ef.espresso_exprs(function), pyeda.espresso_exprs(function)
        assert ours.is_dnf() and ours.equivalent(function)
        assert len(ours.cover) <= len(theirs.cover)


def test_any_expressions_and_constants():
    functions = (A ^ B, ~(A & C), A | ~A, A & ~A, ~B, pyeda.expr(1))
    for found, function in zip(ef.espresso_exprs(*functions), functions, strict=True):
        assert found.equivalent(function)


def test_truth_tables_keep_their_input_order_and_dont_cares():
    (found,) = ef.espresso_tts(pyeda.truthtable([C, A, B], "01-10-0-"))
    assert found is C


def test_minimize_gives_expressions_back():
    x = pyeda.exprvars("x", 2, 2)
    function = (x[0, 1] | x[1, 0]) & (A | x[1, 1])
    (found,) = ef.to_pyeda(ef.minimize(function, form="pos").solution)
    assert found.is_cnf() and found.equivalent(function) and len(found.xs) == 2


def test_other_things_are_refused():
    with pytest.raises(ef.InputError, match="no pyeda expression"):
        ef.espresso_exprs("a & b")
