import pickle
import time
from concurrent.futures import Future, ThreadPoolExecutor
from random import Random

import pytest

import edaflow as ef
from edaflow.model.errors import WorkerError
from edaflow.model.run import Run
from edaflow.ordering import bdd, race, refine, trials
from edaflow.ordering.bdd import build_within
from edaflow.ordering.order import METHODS
from edaflow.ordering.subjects import CLAUSE_SCHEDULES, GATE_SCHEDULES
from tests.diagrams import (
    adder,
    multiplier,
    outputs_at,
    points,
    some_circuit,
    some_formula,
    true_size,
)
from tests.formulas import pigeonhole


def assert_is_the_bdd(result, design):
    assert (result.status, result.bound) == ("feasible", None)
    assert result.cost == len(result.solution) == true_size(design, result.order)
    for point in points(result.order):
        assert result.solution.evaluate(point) == outputs_at(design, point)


@pytest.mark.parametrize("schedule", GATE_SCHEDULES)
@pytest.mark.parametrize("effort", ["static", "default"])
def test_a_circuit_gives_its_reduced_bdd(effort, schedule):
    for seed in range(12):
        circuit = some_circuit(Random(seed))
        result = ef.build_bdd(circuit, effort=effort, schedule=schedule, threads=1)
        assert_is_the_bdd(result, circuit)


@pytest.mark.parametrize("schedule", ["auto", *CLAUSE_SCHEDULES])
def test_a_formula_gives_its_reduced_bdd_and_its_count(schedule):
    counts = set()
    for seed in range(60):
        rng = Random(seed)
        formula = some_formula(rng, rng.randint(1, 7))
        effort = rng.choice(["static", "default"])
        result = ef.build_bdd(formula, effort=effort, schedule=schedule, threads=1)
        assert_is_the_bdd(result, formula)
        assert result.models == sum(
            outputs_at(formula, at)["formula"] for at in points(result.order)
        )
        counts.add(result.models)
    assert 0 in counts and len(counts) > 10


def test_a_given_order_is_kept_by_static_effort():
    for seed in range(60):
        rng = Random(seed)
        design = some_formula(rng, 6) if seed % 2 else some_circuit(rng)
        order = rng.sample(list("123456") if seed % 2 else design.inputs, 6)
        result = ef.build_bdd(design, effort="static", order=order)
        assert result.order == order
        assert_is_the_bdd(result, design)


@pytest.mark.parametrize("method", METHODS[1:])
def test_a_method_builds_in_its_own_order(method):
    circuit = adder(5)
    built = ef.build_bdd(circuit, effort="static", method=method)
    assert built.order == ef.order(circuit, method=method).order


def test_an_adder_gets_its_linear_order_even_from_the_worst_start():
    circuit = adder(24)
    best = [f"{word}{at}" for at in reversed(range(24)) for word in "ab"]
    linear = ef.build_bdd(circuit, effort="static", order=best).cost
    assert ef.build_bdd(circuit, effort="static").cost <= linear < 200
    assert ef.build_bdd(circuit, order=circuit.inputs).cost < 10 * linear


def test_more_effort_is_never_worse(monkeypatch):
    monkeypatch.setattr(refine, "PATIENCE", 2)
    for design in (multiplier(4), some_formula(Random(3), 30)):
        costs = [ef.build_bdd(design, effort=at).cost for at in ("static", "default", "high")]
        assert costs == sorted(costs, reverse=True)


def test_a_formula_too_large_to_anneal_is_sifted(monkeypatch):
    for module, name in (
        (refine, "LEAST_EFFORT"),
        (refine, "FEWEST_SWEEPS"),
        (bdd, "SIFTED_FORMULA"),
    ):
        monkeypatch.setattr(module, name, 0)
    pairs = ef.Problem([[at, at + 5] for at in range(1, 6)])
    result = ef.build_bdd(pairs, method="original")
    assert_is_the_bdd(result, pairs)
    assert result.cost == 11


def test_slow_sifting_gives_way_to_a_race(monkeypatch):
    monkeypatch.setattr(trials, "FIRST_SIFT", 8)
    monkeypatch.setattr(race, "FIRST_BUDGET", 4)
    monkeypatch.setattr(race, "HASTY_WORK", 0)
    monkeypatch.setattr(bdd, "SCREENED_BUDGET", 4)
    seen, circuit = [], multiplier(4)
    result = ef.build_bdd(circuit, order=circuit.inputs, on_progress=seen.append)
    assert seen[0].cost == true_size(circuit, circuit.inputs) > result.cost
    assert_is_the_bdd(result, circuit)


def test_runs_repeat_and_results_pickle():
    first, second = (ef.build_bdd(multiplier(5), threads=2, seed=4) for _ in range(2))
    assert pickle.loads(pickle.dumps(first)).solution == second.solution


class LosingPool(ThreadPoolExecutor):
    """Loses every third task, and sends the others through pickle."""

    submitted = 0

    def submit(self, *call):
        self.submitted += 1
        if self.submitted % 3:
            return super().submit(*pickle.loads(pickle.dumps(call)))
        lost = Future()
        lost.set_exception(WorkerError("its worker died"))
        return lost


@pytest.mark.parametrize("effort", ["static", "default"])
def test_threads_and_workers_do_not_change_the_answer(effort, monkeypatch):
    monkeypatch.setattr(trials, "FIRST_SIFT", 50)
    monkeypatch.setattr(race, "FIRST_BUDGET", 16)
    for design in (adder(6), multiplier(4), some_formula(Random(3), 30)):
        alone = ef.build_bdd(design, effort=effort, threads=1).solution
        assert ef.build_bdd(design, effort=effort, threads=3).solution == alone
        run = Run()
        with LosingPool(2) as run.executor:
            assert build_within(run, design, effort).solution == alone
            assert run.executor.submitted > 3


def test_a_pla_is_built_through_its_circuit():
    result = ef.build_bdd(ef.Pla(["11- 1", "1-1 1", "-11 1"]))
    assert (result.cost, result.solution.count()) == (5, 4)


def test_constants_and_empty_inputs():
    for clauses, variables, models in ([], 0, 1), ([[]], 2, 0), ([], 200, 2**200):
        result = ef.build_bdd(ef.Problem(clauses, variables=variables))
        assert (result.cost, result.models) == (1, models)
    assert ef.build_bdd(ef.Circuit([], ["y"], {"y": ("ONE",)})).cost == 1
    assert ef.build_bdd(ef.Problem(pigeonhole(5))).models == 0


@pytest.mark.parametrize("schedule", ["top-down", "bottom-up"])
def test_a_long_path_needs_no_recursion(schedule):
    size = 20_000
    chain = ef.Problem(
        [[-at, at + 1] for at in range(1, size)]
        if schedule == "bottom-up"
        else [range(1, size + 1)]
    )
    result = ef.build_bdd(chain, effort="static", method="original", schedule=schedule)
    assert result.models == (size + 1 if schedule == "bottom-up" else 2**size - 1)


@pytest.mark.parametrize("effort", ["static", "default"])
def test_what_does_not_fit_is_a_result(effort):
    circuit = multiplier(14)
    result = ef.build_bdd(circuit, effort=effort, time_limit=0.2)
    assert (result.status, result.solution) == ("unknown", None)
    assert "did not fit within the time limit" in result.reason
    assert "memory limit" in ef.build_bdd(circuit, effort=effort, memory_limit=1).reason


def test_the_time_limit_keeps_the_best_so_far():
    seen, started = [], time.monotonic()
    result = ef.build_bdd(multiplier(6), effort="high", time_limit=0.5, on_progress=seen.append)
    assert time.monotonic() - started < 20
    assert result.cost == seen[-1].cost == min(progress.cost for progress in seen)


@pytest.mark.parametrize(
    ("design", "options", "cause"),
    [
        ("c17.bench", {}, "not a str"),
        (adder(1), {"effort": "huge"}, "effort must be one of"),
        (adder(1), {"schedule": "top-down"}, "a circuit's schedule"),
        (adder(1), {"order": ["a0"]}, "leaves out 'b0'"),
        (adder(1), {"order": ["a0", "a0"]}, "'a0' twice"),
        (adder(1), {"order": ["a0", "s0"]}, "'s0', which is no input"),
        (adder(1), {"order": 3}, "a list of names"),
        (adder(1), {"order": "a0 b0", "method": "dfs"}, "not both"),
        (ef.Problem([[1]], costs=[1]), {}, "plain CNF"),
        (ef.Problem([[1]], variables=10**6), {}, "limit of 100000"),
    ],
)
def test_bad_calls_are_refused(design, options, cause):
    with pytest.raises(ef.InputError, match=cause):
        ef.build_bdd(design, **options)


@pytest.mark.parametrize(
    ("name", "nodes"), [("iscas85/c432", 1733), ("iscas85/c499", 45922), ("iscas89/s1423", 98454)]
)
def test_sizes_in_file_order_are_cudds(shared, name, nodes):
    circuit = ef.read(shared / f"data/circuits/{name}.bench")
    assert ef.build_bdd(circuit, effort="static", method="original").cost == nodes


@pytest.mark.parametrize(
    ("name", "models"),
    [("fiasco", 446228928), ("uclinux", 26161747473967066644480), ("s510", 2**25)],
)
def test_published_model_counts(shared, name, models):
    formula = ef.read(shared / f"data/cnf/{name}.dimacs")
    assert ef.build_bdd(formula, effort="static").models == models
