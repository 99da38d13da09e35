"""Text around a problem is skipped or refused, and never changes the problem."""

import pytest

import edaflow as ef
from edaflow.formats import solution
from edaflow.formats.catalogue import read_source
from edaflow.formats.source import Source

CNF = "p cnf 2 1\n1 2 0\n"
OPB = "min: +1 x1 -2 x2 ;\n+1 x1 -1 x2 >= 0 ;\n"


def parsed(text, path="a"):
    return read_source(Source(text.encode(), path))


@pytest.mark.parametrize(
    ("text", "path", "same"),
    [
        (CNF, "a.scp", CNF),
        (CNF + "%\nwritten in 1993\n", "a", CNF),
        ("c #variable= 2\nh 1 2 0\n", "a", "h 1 2 0\n"),
        ("h 1\n2 0\n", "a", "h 1 2 0\n"),
        ("5 1\n0\nh 1 2 0\n", "a.wcnf", "5 1 0\nh 1 2 0\n"),
        (OPB.replace(" ", "\N{NO-BREAK SPACE}").replace("-", "\N{MINUS SIGN}"), "a.opb", OPB),
        ("x1\n+ x2 >= 1 ;\n-x1 >= 0 ;", "a", "+1 x1 +1 x2 >= 1 ; -1 x1 >= 0 ;"),
        ("aa - bb\n- cc >= 0 ; bb - aa >= 0 ;", "a", "a - b - c >= 0 ; b - a >= 0 ;"),
        ("x7 + x07 + x7a + x >= 2 ; x7 - x7a >= 0 ;", "a", "a + b + c + d >= 2 ; a - c >= 0 ;"),
    ],
)
def test_other_spellings(text, path, same):
    assert parsed(text, path) == parsed(same)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("Half adder\n+1 x1 +1 x2 >= 1 ;\n", 1, "looks like a title"),
        ("2 bit adder\n* #variable= 1\n+1 x1 >= 1 ;\n", 1, "looks like a title"),
        ("+1 a >= 1 ;\n+1 a, +2 b >= 1 ;\n", 2, "'a,' cannot be"),
        ("+1 a >= 1 ;\n+1 a \N{EN DASH}2 b >= 1 ;\n", 2, "cannot be a variable's name"),
        ("h 1 2 0\n% the soft ones\n3 -1 0\n", 2, "more follows"),
        ("p cnf 1 2\n1 0\n% note\n-1 0\n", 3, "more follows"),
    ],
)
def test_stray_text_is_refused(text, line, cause):
    with pytest.raises(ef.InputError, match=cause) as refusal:
        parsed(text)
    assert refusal.value.line == line


def test_an_empty_wcnf_is_a_problem_with_a_warning():
    assert parsed("", "a.wcnf").warnings == ("a.wcnf:1: it holds no clauses",)


@pytest.mark.parametrize(
    ("names", "text", "bits", "cost"),
    [
        (3, "o 5\nv 101\no 3\nv 010\ns OPTIMUM FOUND\n", b"\0\1\0", 3),
        (3, "v +1 -2\nv +3 0\no 4\n", b"\1\0\1", 4),
        (3, '{"true_variables": ["2"], "cost": 4.0}', b"\0\1\0", 4),
        (["1", "0"], "v 1 0\n", b"\1\1", None),
    ],
)
def test_solutions_as_others_print_them(names, text, bits, cost):
    claim = solution.read_for(Source(text.encode()), ef.Problem(variables=names))
    assert (claim.assignment.bits, claim.cost) == (bits, cost)


def test_a_claimed_cost_is_never_passed_over():
    with pytest.raises(ef.InputError, match="'cost' must be"):
        solution.read_for(Source(b'{"true_variables": [], "cost": "3"}'), ef.Problem())
