import os
import subprocess
import sys

import pytest

import edaflow as ef


@pytest.fixture
def counter(netlists):
    return netlists / "decade_counter.bench"


def test_activity_writes_a_pattern_file(cli, counter, tmp_path):
    outcome = cli("activity", counter, "--json", "-o", tmp_path / "peak.test")
    assert (outcome.code, outcome.json["status"]) == (0, "optimal")
    assert list(ef.read(tmp_path / "peak.test")) == outcome.json["vectors"]
    assert f"{outcome.json['cost']} of 13 gates toggled, proved best; full scan" in outcome.err


def test_activity_flags_reach_the_job(cli, counter):
    found = cli("activity", counter, "--sequential", "--weight", "fanout", "--json").json
    expected = ef.max_activity(ef.read(counter), sequential=True, weight="fanout")
    assert (found["cost"], found["vectors"]) == (expected.cost, expected.vectors)


@pytest.mark.parametrize("words", [["activity"], ["reach", "--target", "carry/1", "--depth", 5]])
def test_the_emitted_problem_has_the_same_optimum(cli, counter, tmp_path, words):
    opb, picture = tmp_path / "problem.opb", tmp_path / "history.svg"
    found = cli(*words, counter, "--json", "--emit-problem", opb, "--plot", picture).json
    assert abs(cli("solve", opb, "--json").json["cost"]) == found["cost"]
    assert "<svg" in picture.read_text()


def test_reach_prints_a_state_and_its_trace(cli, counter):
    outcome = cli("reach", counter, "--target", "carry/1", "--depth", 2)
    assert outcome.out.endswith("\nstate: 0001\nchanged: q3\n1: 1\n2: 1\n")
    assert "1 flip-flop changed from reset, proved best" in outcome.err


def test_reach_tells_a_real_counterexample(cli, counter):
    outcome = cli("reach", counter, "--target", "carry/1", "--depth", 10, "--json")
    assert [outcome.json[key] for key in ("cost", "state", "trace")] == [0, "0000", ["1"] * 10]
    assert "a real counterexample" in outcome.err


def test_reach_lists_every_state(cli, counter):
    outcome = cli("reach", counter, "--target", "illegal/1", "--depth", 20, "--all", 9, "--json")
    counts = {int(entry["state"][::-1], 2) for entry in outcome.json["states"]}
    assert counts == set(range(10, 16))
    assert "6 states listed, and there are no more" in outcome.err


def test_reach_starts_from_the_files_initial_values(cli, file):
    held = ".model m\n.inputs a\n.outputs y\n.latch q q 1\n.latch r r 2\n.names q r y\n11 1\n.end\n"
    found = cli("reach", file("m.blif", held), "--target", "y/1", "--depth", 1, "--json").json
    assert (found["cost"], found["state"]) == (0, "11")


def test_an_impossible_target_exits_with_3(cli, file):
    never = file("never.bench", "INPUT(a)\nOUTPUT(y)\nq = DFF(a)\nn = NOT(q)\ny = AND(q, n)\n")
    outcome = cli("reach", never, "--target", "y/1", "--depth", 4, "--json")
    assert (outcome.code, outcome.json["status"], outcome.json["state"]) == (3, "infeasible", None)


def test_an_unknown_target_names_the_file(cli, counter):
    outcome = cli("reach", counter, "--target", "q9/1", "--depth", 4)
    assert outcome.code == 2
    assert "decade_counter.bench: the target q9 is no net" in outcome.err


@pytest.mark.parametrize("words", [["activity"], ["reach", "--target", "y/1", "--depth", "2"]])
def test_the_time_limit_ends_the_wait_for_a_circuit(words):
    silent, kept_open = os.pipe()
    command = [sys.executable, "-m", "edaflow", *words, "-", "--time-limit", "0.01", "--json"]
    done = subprocess.run(command, stdin=silent, capture_output=True, text=True, timeout=60)
    os.close(silent)
    os.close(kept_open)
    assert (done.returncode, '"unknown"' in done.stdout) == (4, True)


def test_a_batch_names_its_answers(cli, counter, tmp_path):
    cli("activity", counter, "--out-dir", tmp_path / "a")
    cli("reach", counter, "--target", "q3/1", "--depth", 2, "--out-dir", tmp_path / "r")
    assert len(ef.read(tmp_path / "a" / "decade_counter.peak.test")) == 2
    assert "state: " in (tmp_path / "r" / "decade_counter.trace").read_text()
