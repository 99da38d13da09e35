import gzip
import signal
import subprocess
import sys
from itertools import combinations

import pytest

import edaflow as ef
from tests.problems import brute_force

WCNF = "h 1 2 0\n3 -1 0\n2 -2 0\n"
NO_TIME = ["--method", "improving", "--time-limit", "1e-9"]


@pytest.mark.parametrize(
    ("name", "flags", "cost"),
    [
        ("big_weights_63.wcnf", [], 9223372036854775806),
        ("empty_hard.wcnf", [], None),
        ("empty_soft.wcnf", [], 6),
        ("multiline.cnf", [], 0),
        ("multiline.cnf", ["--objective", "min-ones"], 1),
        ("percent_trailer.cnf", [], 0),
        ("percent_trailer.cnf", ["--objective", "min-ones"], 1),
        ("negative_weight.opb", [], -2),
        ("uncoverable_row.scp", [], None),
    ],
)
def test_inputs_that_other_tools_get_wrong(cli, shared, name, flags, cost):
    outcome = cli("solve", shared / "cases/solve" / name, "--json", *flags)
    expected = (3, "infeasible") if cost is None else (0, "optimal")
    assert (outcome.code, outcome.json["status"], outcome.json["cost"]) == (*expected, cost)


@pytest.mark.parametrize(
    ("name", "cost"),
    [
        ("covering/scp41.txt", 429),
        ("covering/normalized-9sym.b.opb", 5),
        ("pb/p0033.opb", 3089),
        ("pb/stein27_bignum.opb", 18 * 10**24),
        ("pb/example-nlc-2.opb", 5),
        ("pb/example3.wbo", None),
    ],
)
def test_each_dialect_in_public_files(cli, shared, name, cost):
    assert cli("solve", shared / "data/solve" / name, "--json").json["cost"] == cost


def test_the_sample(cli, netlists):
    problem = ef.read(netlists / "cell_choice.opb")
    outcome = cli("solve", netlists / "cell_choice.opb", "--json")
    assert outcome.json["cost"] == outcome.json["bound"] == brute_force(problem)
    assert ef.verify(problem, outcome.json["true_variables"]).cost == outcome.json["cost"]
    assert "proved best" in outcome.err


def test_labels_have_a_field_of_their_own(cli, file):
    found = cli("solve", file("a.cnf", "c 2 carry\np cnf 2 2\n-1 0\n2 0\n"), "--json").json
    assert (found["true_variables"], found["true_labels"]) == (["2"], ["carry"])


def test_the_summary_names_an_uncoverable_row(cli, file):
    assert "no column covers row 2" in cli("solve", file("a.scp", "2 2\n1 1\n1 1\n0\n")).err


@pytest.mark.parametrize(
    ("name", "text", "code", "ending"),
    [
        ("a.wcnf", WCNF, 30, "o 2\ns OPTIMUM FOUND\nv 01\n"),
        ("a.wcnf", "h 1 0\nh -1 0\n", 20, "s UNSATISFIABLE\n"),
        ("a.cnf", "p cnf 2 2\n1 0\n-2 0\n", 10, "s SATISFIABLE\nv 1 -2 0\n"),
        ("a.opb", "min: 2 x1 +1 x2;\nx1 +x2 >= 1;", 30, "o 1\ns OPTIMUM FOUND\nv -x1 x2\n"),
        ("a.opb", "+1 x1 >= 1;", 10, "s SATISFIABLE\nv x1\n"),
    ],
)
def test_competition_protocols(cli, file, name, text, code, ending):
    outcome = cli("solve", file(name, text), "--competition")
    assert outcome.code == code
    assert outcome.out.endswith(ending)
    assert all(line.startswith("o ") for line in outcome.out.removesuffix(ending).splitlines())


def test_sigterm_prints_the_best_solution(cli, file):
    """Local search never proves this vertex cover, so only the signal can end the run."""
    edges = "".join(f"h {a} {b} 0\n" for a, b in combinations(range(1, 9), 2))
    problem = file("a.wcnf", edges + "".join(f"1 -{v} 0\n" for v in range(1, 9)))
    flags = ["--competition", "--method", "local-search", "--time-limit", "30"]
    command = [sys.executable, "-m", "edaflow", "solve", problem, *flags]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as job:
        first = job.stdout.readline()
        job.send_signal(signal.SIGTERM)
        printed, summary = first + job.stdout.read(), job.stderr.read()
    assert job.returncode == 10
    assert "interrupted" in summary
    assert cli("verify", problem, file("a.sol", printed)).code == 0


def test_no_answer_leaves_an_older_output_alone(cli, file):
    older = file("a.sol", "older")
    outcome = cli("solve", file("a.wcnf", WCNF), *NO_TIME, "-o", older)
    assert (outcome.code, older.read_text()) == (4, "older")


def test_starts_from_a_known_solution(cli, file):
    problem = file("a.wcnf", WCNF)
    flags = ["--json", *NO_TIME]
    assert cli("solve", problem, "--start", file("a.sol", "v 10"), *flags).json["cost"] == 3
    assert "b.sol: cannot start" in cli("solve", problem, "--start", file("b.sol", "v 00")).err


def test_emits_the_problem_with_its_objective(cli, netlists, tmp_path):
    emitted = tmp_path / "emitted.wcnf"
    flags = ["--objective", "maxsat", "--emit-problem", emitted, "--json"]
    assert cli("solve", netlists / "stuck_half_adder.cnf", *flags).json["cost"] == 1
    assert ef.solve(ef.read(emitted)).cost == 1


def test_a_proof_is_written_only_for_a_refutation(cli, file, netlists, tmp_path):
    proof = tmp_path / "proof.drat"
    assert cli("solve", file("a.cnf", "p cnf 1 1\n1 0\n"), "--proof", proof).code == 0
    assert [path.name for path in tmp_path.iterdir()] == ["a.cnf"]
    assert cli("solve", netlists / "stuck_half_adder.cnf", "--proof", proof).code == 3
    assert proof.read_text().splitlines()[-1] == "0"


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--objective", "min-ones"], "a.wcnf: the problem has an objective of its own"),
        (["--competition", "--json"], "cannot both"),
        (["--proof", "proof.drat"], "needs a DIMACS CNF"),
        (["-o", "a.wcnf"], "also an input"),
        (["--emit-problem", "b.cnf"], "cannot hold"),
        (["--emit-problem", "-"], "need a file's name"),
    ],
)
def test_refusals(cli, file, monkeypatch, tmp_path, flags, cause):
    monkeypatch.chdir(tmp_path)
    problem = file("a.wcnf", WCNF)
    outcome = cli("solve", "a.wcnf", *flags)
    assert (outcome.code, problem.read_text()) == (2, WCNF)
    assert cause in outcome.err


def test_a_proof_is_compressed_if_its_name_says_so(cli, netlists, tmp_path):
    plain, packed = tmp_path / "a.drat", tmp_path / "a.drat.gz"
    for proof in (plain, packed):
        assert cli("solve", netlists / "stuck_half_adder.cnf", "--proof", proof).code == 3
    assert gzip.decompress(packed.read_bytes()) == plain.read_bytes()


def test_standard_input_is_one_file_and_may_be_closed(cli, monkeypatch):
    monkeypatch.setattr("sys.stdin", None)
    assert "only one of the files" in cli("solve", "-", "--start", "-").err
    assert "it is closed" in cli("solve", "-").err
