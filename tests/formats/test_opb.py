import pytest
from hypothesis import given
from hypothesis import strategies as st

import edaflow as ef
from tests.stated import VARIABLES, parsed, points, rows, sums, total, values_by_point

HEADER = f"* #variable= {VARIABLES}\n"


def spelled(terms, joint=" "):
    return " ".join(
        joint.join([f"{a:+}", *(f"{'~' * (f < 0)}x{abs(f)}" for f in factors)])
        for a, factors in terms
    )


def line(row, joint=" "):
    return f"{spelled(row.terms, joint)} {row.relation} {row.side:+};\n"


@given(sums(), st.lists(rows(), max_size=3), st.sampled_from(["min", "max"]), st.sampled_from(" *"))
def test_linear_files_mean_what_they_say(objective, hard, sense, joint):
    text = f"{HEADER}{sense}: {spelled(objective, joint)};\n"
    problem = parsed(text + "".join(line(row, joint) for row in hard))
    expected = {p: total(objective, p) for p in points() if all(row.holds(p) for row in hard)}
    assert values_by_point(problem) == expected
    assert problem.maximize == (sense == "max")
    for literals, coefficients, degree in problem.linear:
        assert min(coefficients) < degree <= sum(coefficients)
        assert max(coefficients) <= degree
        assert len(set(map(abs, literals))) == len(literals)


@given(sums(3, 2), rows(3, 3))
def test_products(objective, row):
    problem = parsed(f"{HEADER}min: {spelled(objective)};\n{line(row)}")
    expected = {p: total(objective, p) for p in points() if row.holds(p)}
    assert values_by_point(problem) == expected
    for point in points():
        assert ef.verify(problem, point).cost == expected.get(point)


@given(sums(), rows(relations=(">=", "<=", "=")), st.sampled_from([10**17, 10**18, 10**30]))
def test_huge_numbers_give_the_same_rows_as_small_ones(objective, row, factor):
    huge = [(a * factor, factors) for a, factors in objective]
    problem = parsed(f"{HEADER}min: {spelled(huge)};\n{line(row.scaled(factor))}")
    assert values_by_point(problem) == {p: total(huge, p) for p in points() if row.holds(p)}


@given(
    st.lists(st.tuples(st.integers(0, 5), rows(most_terms=3)), max_size=3),
    rows(),
    st.none() | st.integers(1, 9),
)
def test_soft_rows_and_the_top_cost(soft, hard, top):
    text = f"{HEADER}soft: {top or ''};\n{line(hard)}"
    problem = parsed(text + "".join(f"[{weight}] {line(row)}" for weight, row in soft))
    costs = {p: sum(w for w, row in soft if not row.holds(p)) for p in points() if hard.holds(p)}
    expected = {point: cost for point, cost in costs.items() if top is None or cost < top}
    assert values_by_point(problem) == expected
    for point in points():
        verdict = ef.verify(problem, point)
        assert (verdict.cost if verdict else None) == expected.get(point)
    result = ef.solve(problem, threads=1)
    assert result.cost == min(expected.values(), default=None)
    assert result.status == ("optimal" if expected else "infeasible")


def test_barth_dialect_keeps_names_in_order_of_use():
    problem = parsed("min: +2 b[0] +x0001 -a.q;\nR1: +b[0] +x0001\n  +a.q <= 1;\n")
    assert problem.origin.names == ("b[0]", "x0001", "a.q")
    assert ef.solve(problem).true_variables == ["a.q"]


@pytest.mark.parametrize("name", ["x0", "x01", "x3", "y1", "x1a", "x99999999999999999999"])
def test_a_name_outside_the_declared_ones_is_its_own_variable(name):
    problem = parsed(f"* #variable= 2 #constraint= 1\n+1 x1 +1 {name} >= 2;\n")
    assert ef.solve(problem).true_variables == ["x1", name]


def test_a_huge_coefficient_in_an_equality_is_held_exactly():
    problem = parsed(f"{HEADER}{10**25} x1 +1 x2 +1 x3 +1 x4 = 2;")
    assert set(values_by_point(problem)) == {(0, 1, 1, 0), (0, 1, 0, 1), (0, 0, 1, 1)}


def test_rows_that_always_hold_are_dropped_and_clauses_are_clauses():
    problem = parsed(f"{HEADER}+1 x1 >= 0;\n+5 x1 -7 x2 >= -2;\n+2 x1 +2 x2 +2 x3 >= 3;")
    assert [list(clause) for clause in problem.clauses] == [[1, -2]]
    assert [(list(a), degree) for _, a, degree in problem.linear] == [([1, 1, 1], 2)]


@pytest.mark.parametrize(
    "messy",
    [
        "MIN : 2 x1+3x2;\n\n\t x1 + x2>=1 ; * why\n",
        "* note\nminimize: +2 x1\n* within\n +3 x2;;\n+1 * x1 +1 * x2 > 0;",
        "min: 2 x1 +3 x2 ;\r\nrow: -1 x1 -1 x2 <= - 1 ;\r\n",
    ],
)
def test_files_as_people_type_them(messy):
    assert parsed(messy) == parsed("min: +2 x1 +3 x2 ;\n+1 x1 +1 x2 >= 1 ;\n")


@pytest.mark.parametrize(
    ("text", "at", "cause"),
    [
        ("min: +1 x1\n+1 x2 >= 1;", 2, "end of the objective"),
        ("+1 x1 >= 1\n+1 x2 >= 1;", 2, "expected ';'"),
        ("+1 x1 >= 1;\n+1 x2 >= 1", 2, "the file ends"),
        ("+1 x1 >= 1;\n+1.5 x2 >= 1;", 2, "whole number, but found '1.5'"),
        ("+1e3 x2 >= 1;", 1, "whole number"),
        ("+1 x2 >= 0,5;", 1, "whole number"),
        ("+1 x1 >= x2;", 1, "right side"),
        ("+1 x1 +2 >= 1;", 1, "has no variable"),
        ("+1 x1 ;", 1, "expected '>='"),
        ("+1 ~ >= 1;", 1, "expected a variable"),
        ("+1 x1 & x2 >= 1;", 1, "expected a term"),
        ("+1 x1 >= 1;\n\0", 2, "expected a term"),
        ("min: x1;\nmin: x2;", 2, "only one objective"),
        ("min: x1;\n[2] x1 >= 1;", 2, "cannot have soft rows"),
        ("soft: x1;", 1, "soft: TOP"),
        ("soft: ;\n[-2] x1 >= 1;", 2, "weight of 0 or more"),
        ("* #variable= 99999999999\n+1 x1 >= 1;", 1, "limit of 100000000 variables"),
        (f"+{'9' * 5000} x1 >= 1;", 1, "4000 digits"),
        (f"\n+{2**70 + 1} a +{2**70} b +{2**70 - 1} c >= {2**71};", 2, "cannot be held exactly"),
        (f"min: +{2**70 + 1} a +{2**70} b;", None, "cannot be held exactly"),
        ("* nothing\n", None, "no rows"),
    ],
)
def test_refusals_name_the_line(text, at, cause):
    with pytest.raises(ef.InputError, match=cause) as caught:
        parsed(text, "bad.opb")
    assert (caught.value.path, caught.value.line) == ("bad.opb", at)


def test_a_missing_row_is_a_warning():
    (warning,) = parsed("* #variable= 1 #constraint= 2\n+1 x1 >= 1;\n").warnings
    assert "declares 2 rows, but holds 1" in warning


def test_a_row_that_cannot_hold_is_named():
    assert "line 2" in ef.solve(parsed("+1 a >= 1;\n+1 a +1 b >= 3;")).reason
