"""Every published method on every command that formulates a problem."""

import pytest

from edaflow.engine import catalogue
from edaflow.engine.catalogue import PUBLISHED

JOBS = {
    "solve": "solve cell_choice.opb",
    "maxsat": "solve stuck_half_adder.cnf --objective maxsat",
    "minimize": "minimize seven_segment.pla --exact-literals",
    "pattern": "pattern seven_segment.pla",
    "atpg": "atpg comparator.bench",
    "activity": "activity decade_counter.bench --sequential",
    "reach": "reach decade_counter.bench --target carry/1 --depth 4",
    "width": "route router_global.route",
    "unrouted": "route router_global.route --width 5",
    "repair": "route router_unroutable.route --graph router_graph.xml",
    "grid": "route router_grid.gr",
}


def answers(cli, job, *flags):
    return cli(*JOBS[job].split(), "--json", "--threads", 1, *flags).objects


@pytest.mark.parametrize("job", JOBS)
def test_each_method_agrees_with_auto(job, cli, netlists, monkeypatch):
    """A run that is cut short must still bracket the optimum, so the clock decides nothing."""
    monkeypatch.chdir(netlists)
    optima = answers(cli, job)
    for name in PUBLISHED:
        found = answers(cli, job, "--method", name, "--time-limit", 0.1)
        for answer, best in zip(found, optima, strict=True):
            assert answer["method"] == name
            if None not in (answer["cost"], answer["bound"]):
                low, high = sorted((answer["cost"], answer["bound"]))
                assert low <= best["cost"] <= high, name
            assert answer["status"] != "infeasible" or best["status"] == "infeasible"


@pytest.mark.parametrize("job", sorted(JOBS.keys() - {"width"}))  # which a clique settles here
def test_the_job_hands_its_problem_and_the_options_to_the_method(job, cli, netlists, monkeypatch):
    monkeypatch.chdir(netlists)
    starts, search = set(), catalogue._search

    def spy(name, options, state):
        if name == PUBLISHED["pbs"].search:
            starts.add(options["start"])
        return search(name, options, state)

    monkeypatch.setattr(catalogue, "_search", spy)
    found = answers(cli, job, "--method", "pbs:start=off")
    assert starts == {False}
    assert all(answer["status"] in ("optimal", "infeasible") for answer in found)
