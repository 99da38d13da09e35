import json
import os
import random
import shutil
import signal
import subprocess
import sys

import pytest

import edaflow as ef


@pytest.fixture
def plas(tmp_path, netlists, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for folder, name in (("a", "adder"), ("b", "seven_segment")):
        os.mkdir(folder)
        shutil.copy(netlists / f"{name}.pla", f"{folder}/x.pla")
    return ["a/x.pla", "b/x.pla"]


def write_hard_cnf(path):
    rng = random.Random(0)
    clauses = ([rng.choice((v, -v)) for v in rng.sample(range(1, 601), 3)] for _ in range(2600))
    ef.write(ef.Problem(clauses), path)


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_bad_file_costs_only_itself_and_equal_names_stay_apart(cli, plas, jobs):
    outcome = cli("minimize", plas[0], "none.pla", "--json", plas[1], "--out-dir=o", "--jobs", jobs)
    assert outcome.code == 2
    assert [fields["input"] for fields in outcome.objects] == [plas[0], "none.pla", plas[1]]
    assert "error" in outcome.objects[1]
    assert "3 inputs: 2 optimal, 1 error" in outcome.err
    for path, name in zip(plas, ("a-x", "b-x"), strict=True):
        assert ef.verify(ef.read(path), ef.read(f"o/{name}.min.pla"))


def test_a_batch_resumes_and_redoes_only_what_changed(cli, plas, netlists):
    words = ("minimize", *plas, "--out-dir", "o", "--json")
    first = cli(*words)
    again = cli(*words)
    assert again.out == first.out and "2 finished earlier" in again.err
    os.remove("o/a-x.min.pla")
    with open("o/edaflow-batch.jsonl", "a") as journal:
        journal.write('\n{"version": 1, "ke')
    assert "1 finished earlier" in cli(*words).err and os.path.exists("o/a-x.min.pla")
    shutil.copy(netlists / "instruction_decoder.pla", plas[1])
    assert "1 finished earlier" in cli(*words).err
    assert "finished earlier" not in cli(*words, "--exact-literals").err


def test_outputs_are_named_after_their_inputs(cli, plas):
    assert cli("minimize", *plas, "-o", "{}.v", "--emit-problem", "{}.lp").code == 0
    assert {"a-x.v", "b-x.v", "a-x.lp", "b-x.lp"} <= set(os.listdir())
    refused = cli("minimize", *plas, "-o", "one.pla")
    assert refused.code == 2 and "{}" in refused.err


def test_no_output_lands_on_an_input(cli, plas):
    shutil.copy(plas[0], "a/x.min.pla")
    outcome = cli("minimize", plas[0], "a/x.min.pla", "--out-dir", "a")
    assert outcome.code == 2 and "also an input" in outcome.err


def test_the_exit_code_is_the_most_serious(cli, tmp_path):
    (tmp_path / "sat.cnf").write_text("p cnf 1 1\n1 0\n")
    (tmp_path / "unsat.cnf").write_text("p cnf 1 2\n1 0\n-1 0\n")
    write_hard_cnf(tmp_path / "hard.cnf")
    assert cli("solve", tmp_path / "unsat.cnf", tmp_path / "sat.cnf").code == 3
    assert cli("solve", *sorted(tmp_path.glob("*.cnf")), "--time-limit", 0.2).code == 4


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_an_interrupt_keeps_what_is_finished(tmp_path, jobs):
    (tmp_path / "easy.cnf").write_text("p cnf 1 1\n1 0\n")
    write_hard_cnf(tmp_path / "hard.cnf")
    names = [tmp_path / name for name in ("easy.cnf", *["hard.cnf"] * 4)]
    command = [sys.executable, "-m", "edaflow", "solve", *names, "--json", "--jobs", jobs]
    with subprocess.Popen(
        [*command, "--out-dir", tmp_path], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:
        assert "optimal" in process.stdout.readline()
        process.send_signal(signal.SIGINT)
        _, err = process.communicate(timeout=50)
    assert process.returncode == 130 and "not run" in err and "Traceback" not in err
    assert (tmp_path / "easy.sol").exists()
    assert (tmp_path / "edaflow-batch.jsonl").read_text().count('"key"') == 1


def test_the_memory_limit_ends_a_run_with_its_best_answer(cli, tmp_path):
    write_hard_cnf(path := tmp_path / "hard.cnf")
    outcome = cli("solve", path, "--objective", "maxsat", "--memory-limit", 1, "--time-limit", 0)
    assert outcome.code in (0, 4) and "memory limit" in outcome.err


@pytest.mark.parametrize(
    ("words", "completed"),
    [
        ("minimize --exa", "--exact-literals"),
        ("solve --method bs", "bsolo"),
        ("methods q", "qtmax"),
    ],
)
def test_bash_completes_flags_and_methods(cli, words, completed):
    script = cli("completion", "bash").out
    ask = f"COMP_WORDS=(edaflow {words}); COMP_CWORD={len(words.split())}"
    ask += "; _shtab_edaflow; echo $COMPREPLY"
    shell = subprocess.run(["bash"], input=f"{script}\n{ask}", capture_output=True, text=True)
    assert shell.stdout.strip() == completed


@pytest.mark.parametrize(
    "flags", [("--method", "best"), ("--time-limit", -1), ("--jobs", 0), ("-o", "-")]
)
def test_a_bad_flag_is_refused_once_and_makes_no_folder(cli, netlists, tmp_path, flags):
    inputs = (netlists / "adder.pla", netlists / "seven_segment.pla")
    outcome = cli("minimize", *inputs, "--out-dir", tmp_path / "covers", *flags)
    assert (outcome.code, len(outcome.err.splitlines())) == (2, 1)
    assert not (tmp_path / "covers").exists()


def test_a_dash_is_standard_output_for_every_input(cli, netlists):
    inputs = (netlists / "adder.pla", netlists / "seven_segment.pla")
    outcome = cli("minimize", *inputs, "-o", "-")
    assert (outcome.code, outcome.out) == (0, cli("minimize", *inputs).out)


def test_a_silent_pipe_costs_only_its_own_time_limit(netlists, tmp_path):
    os.mkfifo(silent := tmp_path / "silent.pla")
    command = [sys.executable, "-m", "edaflow", "minimize", silent, netlists / "adder.pla"]
    done = subprocess.run(
        [*command, "--time-limit", "0.5", "--json"], capture_output=True, text=True, timeout=60
    )
    first, second = map(json.loads, done.stdout.splitlines())
    assert (done.returncode, first["status"], "error" in second) == (4, "unknown", False)
