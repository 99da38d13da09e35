import random

import highspy
import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF
from pysat.solvers import Solver

import edaflow as ef
from edaflow.formats.catalogue import render
from edaflow.model import row_clauses
from tests.problems import KINDS, brute_force, build, random_problem
from tests.stated import parsed, points, values_by_point

SEEDS = range(12)


@pytest.mark.parametrize("kind", KINDS)
def test_rc2_finds_the_optimum_in_our_wcnf(kind):
    for seed in SEEDS:
        problem = random_problem(kind, seed, variables=7)
        with RC2(WCNF(from_string=render(problem, "wcnf"))) as peer:
            cost = None if peer.compute() is None else peer.cost
        assert cost == brute_force(problem), seed


@pytest.mark.parametrize("kind", ["binate", "linear", "mixed"])
@pytest.mark.parametrize("maximize", [False, True])
def test_highs_finds_the_optimum_in_our_lp(kind, maximize, tmp_path):
    for seed in SEEDS[:5]:
        problem = random_problem(kind, seed, variables=7).replace(offset=-9, maximize=maximize)
        ef.write(problem, tmp_path / "problem.lp")
        peer = highspy.Highs()
        peer.silent()
        peer.readModel(str(tmp_path / "problem.lp"))
        peer.run()
        if (best := brute_force(problem)) is None:
            assert peer.getModelStatus() == highspy.HighsModelStatus.kInfeasible
        else:
            assert round(peer.getObjectiveValue()) == problem.value(best)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", ["opb", "wcnf"])
def test_we_find_the_optimum_in_what_we_wrote(kind, name):
    for seed in SEEDS[:6]:
        problem = random_problem(kind, seed, variables=6).replace(offset=3)
        again, best = parsed(render(problem, name), f"again.{name}"), brute_force(problem)
        assert again.variables >= problem.variables
        assert again.warnings == ()
        assert ef.solve(again, threads=1).cost == (None if best is None else best + 3), seed


@pytest.mark.parametrize("nodes", [0, row_clauses.NODES_A_TERM], ids=["adders", "diagram"])
def test_a_row_as_clauses_has_the_same_solutions(nodes, monkeypatch):
    monkeypatch.setattr(row_clauses, "NODES_A_TERM", nodes)
    rng = random.Random(5)
    for _ in range(60):
        terms = {rng.choice([v, -v]): rng.randint(1, rng.choice([1, 9, 999])) for v in range(1, 6)}
        problem = build(5, linear=[(terms, rng.randint(1, sum(terms.values()) + 1))])
        with Solver() as peer:
            for clause in parsed(render(problem, "cnf")).clauses:
                peer.add_clause(clause.tolist())
            allowed = {
                point
                for point in points(5)
                if peer.solve([v if bit else -v for v, bit in enumerate(point, 1)])
            }
        assert allowed == set(values_by_point(problem))


@pytest.mark.parametrize("name", ["opb", "wcnf"])
def test_the_top_cost_survives(name):
    problem = parsed("soft: 5;\n[2] a >= 1;\n[3] b >= 1;\n[4] a +b <= 0;\n")
    assert values_by_point(parsed(render(problem, name)), own=2) == {(1, 1): 4}


def test_a_maximum_is_written_negated_and_says_so():
    text = render(ef.Problem([[-1, -2]], costs=[3, 5], maximize=True), "opb")
    assert "negative" in text
    assert ef.solve(parsed(text)).cost == -5


def test_names_become_labels():
    again = parsed(render(ef.Problem([["clk", "~rst"]]), "cnf"))
    assert again.origin.labels == ((1, "clk"), (2, "rst"))


def test_nothing_is_dropped_or_rounded():
    with pytest.raises(ef.OutputError, match="objective"):
        render(ef.Problem(costs=[1]), "cnf")
    with pytest.raises(ef.OutputError, match="round"):
        render(ef.Problem(costs=[2**53 + 1]), "lp")
