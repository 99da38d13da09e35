import csv
import shutil
from itertools import count

import pytest

import edaflow as ef
from edaflow.batch import experiment


@pytest.fixture
def problem(netlists):
    return netlists / "cell_choice.opb"


@pytest.mark.parametrize("shuffle", ["p", "pc"])
def test_every_method_gets_every_copy(cli, problem, shuffle):
    methods = ("--method", "core-guided", "--method", "branch-and-bound")
    outcome = cli("experiment", problem, *methods, "--copies", 5, "--class", shuffle, "--json")
    optimum = ef.solve(ef.read(problem)).cost
    assert outcome.code == 0
    assert [fields["method"] for fields in outcome.objects] == list(methods[1::2])
    for fields in outcome.objects:
        assert (fields["runs"], fields["timeouts"]) == (5, 0)
        assert (fields["cost_mean"], fields["cost_deviation"]) == (optimum, 0)


def test_a_pool_gives_the_same_counts(cli, problem):
    words = ("experiment", problem, "--method", "core-guided", "--copies", 4, "--json")
    here, there = cli(*words).json, cli(*words, "--jobs", 2).json
    assert here["nodes_mean"] == there["nodes_mean"] > 0


def test_time_outs_are_counted_and_names_stay_text(cli, problem, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(problem, "=1+1.opb")
    flags = ("--method", "local-search", "--time-limit", 0.05, "--copies", 2)
    outcome = cli("experiment", "=1+1.opb", *flags, "--csv", "t.csv", "--plot", "t.svg")
    with open("t.csv") as table:
        (row,) = csv.DictReader(table)
    assert (outcome.code, row["input"], row["timeouts"]) == (0, "'=1+1.opb", "2")
    assert "timed out" in (tmp_path / "t.svg").read_text()


def test_runs_that_disagree_fail_loudly(cli, problem, monkeypatch):
    honest = experiment._trial

    def lying(name, problem, method, copy, *rest):
        trial = honest(name, problem, method, copy, *rest)
        return trial._replace(cost=trial.cost + copy, bound=trial.bound + copy)

    monkeypatch.setattr(experiment, "_trial", lying)
    outcome = cli("experiment", problem, "--copies", 2)
    assert outcome.code == 1 and "runs disagree" in outcome.err


def test_a_dash_prints_the_csv(cli, problem, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (row,) = csv.DictReader(
        cli("experiment", problem, "--copies", 2, "--csv", "-").out.splitlines()
    )
    assert (row["runs"], list(tmp_path.iterdir())) == ("2", [])


def test_an_interrupt_ends_the_run_under_way_and_it_does_not_count(problem):
    looks = count()
    endless = experiment.Design(["local-search"], 1, False, 0, 0)
    trials = experiment.run_trials({"p": ef.read(problem)}, endless, None, lambda: next(looks) > 2)
    assert trials == ([], [])


def test_a_run_that_fails_costs_only_itself(cli, problem, monkeypatch):
    working = experiment._trial

    def failing(name, problem, method, *rest):
        if method == "pbs":
            raise ef.InputError("too large")
        return working(name, problem, method, *rest)

    monkeypatch.setattr(experiment, "_trial", failing)
    outcome = cli("experiment", problem, "--method", "pbs", "--method", "bsolo", "--copies", 3)
    assert (outcome.code, outcome.err) == (2, f"edaflow: {problem}: pbs: too large\n")
    assert "bsolo" in outcome.out
