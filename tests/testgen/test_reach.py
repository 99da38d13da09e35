import random

import pytest

import edaflow as ef
from edaflow.engine.catalogue import METHODS
from edaflow.model.run import Run
from edaflow.testgen.reach import reach_within
from edaflow.testgen.traces import Target
from tests.machines import Machine, vectors


def distances(machine, net, value, depth):
    """Each state that can reach the target, with how far it is from reset."""
    states, inputs = vectors(len(machine.flip_flops)), vectors(len(machine.inputs))
    able = set()
    for _ in range(depth):
        able = {
            state
            for state in states
            for given in inputs
            if machine.values(given + state)[net] == value
            or machine.next_state(given + state) in able
        }
    return {
        state: sum(reset not in ("X", bit) for reset, bit in zip(machine.reset, state, strict=True))
        for state in able
    }


def replayed(machine, witness, net):
    state, seen = witness.state, []
    for given in witness.trace:
        seen.append(machine.values(given + state)[net])
        state = machine.next_state(given + state)
    return seen


@pytest.fixture
def counter(netlists):
    return ef.read(netlists / "decade_counter.bench")


@pytest.mark.parametrize("count", [1, 5])
def test_it_matches_brute_force(count):
    outcomes = set()
    for seed in range(200):
        rng = random.Random(seed)
        machine = Machine(seed, rng.randint(0, 2), rng.randint(0, 4), rng.randint(1, 14))
        net, value, depth = rng.choice(machine.nets), rng.randint(0, 1), rng.randint(1, 6)
        able = distances(machine, net, value, depth)
        result = ef.nearest_states(
            machine.circuit, target=f"{net}/{value}", depth=depth, count=count, threads=1
        )
        found = result.solution or []
        assert result.status == ("optimal" if able else "infeasible")
        assert [witness.cost for witness in found] == sorted(able.values())[:count]
        assert len({witness.state for witness in found}) == len(found)
        assert result.exhausted == (len(able) < count)
        for witness in found:
            assert witness.cost == witness.bound == able[witness.state] == len(witness.changed)
            assert len(witness.trace) <= depth
            assert replayed(machine, witness, net).index(value) == len(witness.trace) - 1
        outcomes.add(result.cost)
    assert outcomes >= {None, 0, 1, 2}


@pytest.mark.parametrize(("depth", "cost"), [(1, 2), (2, 1), (9, 1), (10, 0), (100_000, 0)])
def test_the_first_cycle_holds_the_start_state(counter, depth, cost):
    result = ef.nearest_states(counter, target="carry/1", depth=depth)
    assert (result.status, result.cost) == ("optimal", cost)


@pytest.mark.parametrize("method", METHODS)
def test_every_method_gives_a_true_answer(counter, method):
    result = ef.nearest_states(
        counter, target="carry/1", depth=3, method=method, time_limit=1, threads=1
    )
    assert result.bound <= 1 <= result.cost == len(result.changed)


@pytest.mark.parametrize("method", ["rmaxsat", "wpack:tries=1"])
def test_a_method_that_cannot_prove_lists_further_states(method):
    for seed in range(40):
        machine = Machine(seed, 1, 4, 12)
        net = machine.nets[-1]
        able = distances(machine, net, 1, 2)
        result = ef.nearest_states(
            machine.circuit, target=f"{net}/1", depth=2, count=6, method=method, threads=1
        )
        costs = [witness.cost for witness in result.solution or []]
        assert costs == sorted(costs) and len(costs) == min(6, len(able))
        for witness in result.solution or []:
            assert witness.bound <= min(able.values())
            assert witness.cost == able.pop(witness.state)


def test_a_short_unrolling_gives_an_answer_but_no_bound(counter):
    def interrupt(progress):
        run.interrupted = progress.cost is not None

    run = Run(on_progress=interrupt)
    result = reach_within(run, Target.named(counter, "carry/1"), 64, 1)
    assert (result.status, result.cost, result.bound) == ("feasible", 2, 0)


def test_no_time_gives_no_answer(counter):
    result = ef.nearest_states(counter, target="carry/1", depth=5, time_limit=1e-9)
    assert (result.status, result.state, result.trace) == ("unknown", None, None)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"target": "carry"}, "a net and its value"),
        ({"target": 7}, "a net and its value"),
        ({"target": "cary/1"}, "cary is no net"),
        ({"depth": 0}, "the depth must be"),
        ({"depth": 10**12}, "the depth can be at most"),
        ({"count": 1.5}, "the number of states must be"),
    ],
)
def test_bad_arguments_are_refused(counter, change, message):
    with pytest.raises(ef.InputError, match=message):
        ef.nearest_states(counter, **{"target": "carry/1", "depth": 2, **change})
