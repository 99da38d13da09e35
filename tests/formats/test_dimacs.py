import gzip
import lzma

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import edaflow as ef
from edaflow.model.objective import with_objective
from tests.stated import VARIABLES, clauses, parsed, points, values_by_point

CLEAN = "c 2 carry\np cnf 3 2\n1 -2 0\n2 3 0\n"


def holds(clause, point):
    return any(point[abs(literal) - 1] == (literal > 0) for literal in clause)


def line(*words):
    return " ".join(map(str, [*words, 0])) + "\n"


@given(st.lists(clauses, max_size=6))
def test_a_cnf_under_each_objective(formula):
    problem = parsed(f"p cnf {VARIABLES} {len(formula)}\n" + "".join(line(*c) for c in formula))
    false = {p: sum(not holds(clause, p) for clause in formula) for p in points()}
    ones = {point: sum(point) for point in false if not false[point]}
    assert values_by_point(problem) == dict.fromkeys(ones, 0)
    assert values_by_point(with_objective(problem, "min-ones")) == ones
    assert values_by_point(with_objective(problem, "max-ones")) == ones
    assert values_by_point(with_objective(problem, "maxsat")) == false
    assert all(len(set(map(abs, clause))) == len(clause) for clause in problem.clauses)


@given(
    st.lists(st.tuples(st.integers(0, 12), clauses), max_size=8),
    st.sampled_from([1, 2**56, 10**25]),
    st.booleans(),
)
def test_both_wcnf_dialects(weighted, unit, old):
    text = f"p wcnf {VARIABLES} {len(weighted)} {10 * unit}\n" if old else line("h", 4, -4)
    text += "".join(line(w * unit if old or w < 10 else "h", *clause) for w, clause in weighted)
    expected = {
        p: sum(w * unit for w, clause in weighted if not holds(clause, p))
        for p in points()
        if all(holds(clause, p) for w, clause in weighted if w >= 10)
    }
    assert values_by_point(parsed(text)) == expected


def test_without_a_top_weight_every_clause_is_soft():
    assert values_by_point(parsed("p wcnf 1 2\n900 1 0\n7 -1 0\n")) == {(0,): 900, (1,): 7}


def test_weights_up_to_the_evaluations_limit_are_exact():
    problem = parsed(f"h 1 0\nh 2 0\n{2**63 - 1} -1 0\n{2**63 - 2} -2 -1 0\n1 -2 0\n")
    assert ef.solve(problem).cost == 2**64 - 2


def test_an_empty_wcnf_costs_nothing():
    assert ef.solve(parsed("", "empty.wcnf")).cost == 0


@pytest.mark.parametrize(
    "messy",
    [
        CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.upper().replace("CARRY", "carry").encode(),
        CLEAN.replace(" ", "\t ").replace("\n", " \n\n").encode(),
        b"p cnf 3 2\n1\nc 2 carry\n-2\n0 +2 3 2",
        CLEAN.encode() + b"%\n0\n\n",
    ],
)
def test_files_as_people_save_them(messy):
    problem = parsed(messy)
    assert problem == parsed(CLEAN)
    assert (problem.origin.labels, problem.warnings) == (((2, "carry"),), ())


@pytest.mark.parametrize("module", [gzip, lzma])
def test_compressed_files(tmp_path, module):
    (tmp_path / "packed").write_bytes(module.compress(CLEAN.encode()))
    assert ef.read(tmp_path / "packed") == parsed(CLEAN)


def test_wrong_counts_are_warnings():
    problem = parsed("p cnf 1 3\n1 2 0\n")
    assert problem.variables == 2
    assert ["variable 2" in problem.warnings[0], "holds 1" in problem.warnings[1]] == [True, True]


@pytest.mark.parametrize(
    ("name", "text", "at", "cause"),
    [
        ("a.cnf", "c\n1 2 0\n", 2, "p cnf VARIABLES CLAUSES"),
        ("a.cnf", "p cnf 2\n", 1, "p cnf VARIABLES CLAUSES"),
        ("a.cnf", "p cnf -2 1\n", 1, "whole number"),
        ("a.cnf", "p cnf 99999999999999 1\n1 0\n", 1, "limit of 100000000"),
        ("a.cnf", "p cnf 2 1\n1 x 0\n", 2, "found 'x'"),
        ("a.cnf", "p cnf 2 1\n1 2.0 0\n", 2, "found '2.0'"),
        ("a.cnf", "p cnf 2 1\n1 - 0\n", 2, "found '-'"),
        ("a.cnf", "p cnf 2 1\n\n18446744073709551617 0\n", 3, "limit is 100000000"),
        ("a.cnf", "p cnf 2 3\n1 0\n1 2", 3, "cut short"),
        ("a.cnf", "p cnf 90000000 1\n1 0\n", 1, "in only 21 bytes"),
        ("a.wcnf", "h 90000000 0\n", None, "in only 13 bytes"),
        ("a.wcnf", "h 1 0\n3 1", 2, "cut short"),
        ("a.wcnf", "h 1 0\n-3 1 0", 2, "weight of 0 or more"),
        ("a.wcnf", "h 1 0\n0.5 1 0", 2, "whole number"),
        ("a.wcnf", "p wcnf 1 1 0\n", 1, "top weight"),
        ("a.wcnf", f"{2**63} 1 0\n{2**63 - 1} 2 0\n", None, "cannot be held exactly"),
    ],
)
def test_refusals_name_the_line(name, text, at, cause):
    with pytest.raises(ef.InputError, match=cause) as caught:
        parsed(text, name)
    assert (caught.value.path, caught.value.line) == (name, at)


@settings(max_examples=150)
@pytest.mark.parametrize("name", ["cnf", "wcnf", "opb", "scp", "rail", "steiner"])
@given(
    st.lists(
        st.sampled_from(
            [
                *("p cnf 2 1\n", "p wcnf 2 1 3\n", "* #variable= 2\n", "min:", "soft:", "9" * 25),
                *[
                    "h",
                    "c",
                    "0",
                    "1",
                    "2",
                    "3",
                    "-",
                    "+",
                    "~",
                    "*",
                    "x1",
                    "x3",
                    ">=",
                    "=",
                    "<",
                    ";",
                    "[",
                    "]",
                    "%",
                    ":",
                    "\x00",
                    "\x01",
                    "é",
                ],
                *"   \n",
            ]
        )
    )
)
def test_any_text_is_read_or_refused(name, words):
    try:
        problem = parsed("".join(words), "noise", name)
    except ef.InputError as error:
        assert error.path == "noise"
    else:
        assert all(0 < abs(literal) <= problem.variables for literal in problem.clauses.literals)
