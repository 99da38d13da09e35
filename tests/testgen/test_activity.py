import csv
import pickle
import random
from functools import partial

import pytest

import edaflow as ef
from edaflow.engine.catalogue import METHODS
from edaflow.engine.portfolio import Entrant, race
from edaflow.engine.state import State
from edaflow.model.run import Run
from edaflow.testgen import windows
from edaflow.testgen.activity import activity_within
from edaflow.testgen.toggles import Toggles
from edaflow.testgen.unrolling import Unrolling
from tests.machines import Machine, vectors


def activities(machine, sequential, weight):
    """Every allowed pair of vectors, with its activity."""
    loads = [pin for _, *pins in machine.gates.values() for pin in pins]
    loads += machine.data + machine.outputs
    weights = {net: loads.count(net) if weight == "fanout" else 1 for net in machine.gates}
    values = {v: machine.values(v) for v in vectors(len(machine.circuit.scan_inputs))}
    return {
        (a, b): sum(weights[net] for net in weights if values[a][net] != values[b][net])
        for a in values
        for b in values
        if not sequential or b[len(machine.inputs) :] == machine.next_state(a)
    }


def random_machine(seed):
    rng = random.Random(seed)
    return Machine(seed, rng.randint(0, 3), rng.randint(0, 2), rng.randint(1, 24))


@pytest.mark.parametrize("weight", ["unit", "fanout"])
@pytest.mark.parametrize("sequential", [False, True])
def test_it_matches_brute_force(sequential, weight):
    for seed in range(50):
        machine = random_machine(seed)
        pairs = activities(machine, sequential, weight)
        result = ef.max_activity(machine.circuit, sequential=sequential, weight=weight, threads=1)
        assert result.cost == result.bound == pairs[tuple(result.vectors)] == max(pairs.values())


@pytest.mark.parametrize("sequential", [False, True])
def test_the_problem_alone_keeps_every_pair_or_its_mirror(sequential):
    """Annealing finds these optima first, and so would hide a row that cuts too much."""
    for seed in range(60):
        machine = random_machine(seed)
        circuit = machine.circuit
        toggles = Toggles(circuit, [1] * len(circuit.names), sequential, lambda: None)
        pairs = activities(machine, sequential, "unit")
        assert ef.solve(toggles.problem, threads=1).cost == max(pairs.values())
        for a, b in random.Random(seed).choices(list(pairs), k=8):
            free = b[: len(machine.inputs)] if sequential else b
            values = toggles.solution(bytes(map(int, a + free)))
            assert sorted(toggles.vectors(values)) == sorted([a, b])
            assert ef.verify(toggles.problem, list(map(bool, values))).cost == pairs[a, b]


def test_annealing_alone_finds_the_best_pair_and_counts_it_right():
    for seed in range(20):
        machine = Machine(seed, 5, 0, 40)
        toggles = Toggles(machine.circuit, [1] * 45, False, lambda: None)
        pairs = activities(machine, False, "unit")
        earned, inputs = toggles.annealer(seed).search(1_000_000)
        activity = toggles.problem.value(toggles.problem.total_weight - earned)
        assert activity == pairs[tuple(toggles.vectors(toggles.solution(inputs)))]
        assert activity == max(pairs.values())


@pytest.mark.parametrize("sequential", [False, True])
def test_windows_give_a_true_bound_that_says_something(sequential, monkeypatch):
    monkeypatch.setattr(windows, "FIRST_COSTS", 2)
    proved = owed = 0
    for seed in range(20):
        machine = Machine(seed, 3, 2, 60)
        toggles = Toggles(machine.circuit, [1] * 65, sequential, lambda: None)
        problem, order = toggles.problem, toggles.costs_by_cone(machine.circuit)
        assert sorted(order) == sorted(map(abs, problem.costs.literals))
        state = State(problem)
        race([Entrant(partial(windows.search, order), state)], Run(threads=1), lambda: False)
        most = max(activities(machine, sequential, "unit").values())
        assert problem.value(state.bound) >= most
        proved, owed = proved + state.bound, owed + problem.value(0) - most
    assert proved > owed / 2


def test_an_xor_of_nands_is_one_node():
    nands = {"n": ("nand", "a", "b"), "p": ("nand", "a", "n"), "q": ("nand", "b", "n")}
    circuit = ef.Circuit(["a", "b"], ["x"], nands | {"x": ("nand", "p", "q")})
    logic = Unrolling(2, lambda: None)
    assert logic.cycle(circuit, [1, 2], circuit.gate_nets)[5] == logic.differ(1, 2)


@pytest.mark.parametrize("method", METHODS)
def test_every_method_gives_a_true_answer(method):
    machine = Machine(3, 3, 2, 16)
    most = max(activities(machine, False, "unit").values())
    result = ef.max_activity(machine.circuit, method=method, time_limit=0.3, threads=1)
    assert result.cost == most <= result.bound


def test_a_pla_and_a_circuit_with_no_gates():
    assert ef.max_activity(ef.Pla(["10 1", "01 1"])).cost == 4
    result = ef.max_activity(ef.Circuit(["a"], ["a"], {}))
    assert (result.status, result.cost, result.toggled) == ("optimal", 0, [])


def test_progress_is_honest_and_runs_repeat():
    circuit, seen = Machine(1, 24, 0, 150).circuit, []
    result = ef.max_activity(circuit, on_progress=seen.append, threads=1)
    assert result.status == "optimal"
    assert all(step.cost <= result.cost <= step.bound for step in seen)
    again = pickle.loads(pickle.dumps(ef.max_activity(circuit, threads=1)))
    assert again.vectors == result.vectors


def test_running_out_of_time_is_a_result():
    circuit = Machine(2, 200, 0, 3000).circuit
    assert ef.max_activity(circuit, time_limit=1e-9).status == "unknown"

    def interrupt(progress):
        run.interrupted = True

    run = Run(on_progress=interrupt)
    result = activity_within(run, circuit, False, "unit")
    assert 0 < result.cost == len(result.toggled) < result.bound <= 3000


def test_bad_arguments_are_refused():
    with pytest.raises(ef.InputError, match="unit or fanout"):
        ef.max_activity(random_machine(0).circuit, weight="area")
    with pytest.raises(ef.InputError, match="expected a Circuit"):
        ef.max_activity("c17.bench")


def test_known_optima(shared):
    folder = shared / "data" / "circuits"
    with open(folder / "exact_small.tsv") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))[:6]
    for row in rows:
        circuit = ef.read(folder / row["circuit"])
        for weight, column in ("unit", "max_toggling_gates"), ("fanout", list(row)[-1]):
            result = ef.max_activity(circuit, weight=weight, threads=1)
            assert result.cost == result.bound == int(row[column])
    result = ef.max_activity(ef.read(folder / "iscas85" / "c432.bench"), threads=1)
    assert result.cost == result.bound == 145
