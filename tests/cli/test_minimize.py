import random
import runpy
import shutil
import signal
import subprocess

import highspy
import pytest

import edaflow as ef
from edaflow.checkers.cover import check_cover
from edaflow.cli import minimize

ABC = shutil.which("berkeley-abc") or shutil.which("abc")


def test_the_cover_goes_to_stdout_and_the_summary_to_stderr(cli, netlists):
    code, out, err = cli("minimize", netlists / "seven_segment.pla")
    assert code == 0
    assert out.startswith(".i 4\n.o 7\n.ilb d3 d2 d1 d0\n.ob a b c d e f g\n.p 9\n")
    assert "9 terms from 12 rows, proved best; 18 literals, proved fewest" in err


def test_json(cli, netlists):
    found = cli("minimize", netlists / "adder.pla", "--json", "--exact-literals").json
    fields = [found[key] for key in ("status", "cost", "bound", "literals", "literals_proved")]
    assert fields == ["optimal", 31, 31, 116, True]


def test_a_complement_is_marked_in_every_format(cli, tmp_path):
    (tmp_path / "nand.pla").write_text(".i 2\n.o 1\n.phase 0\n11 1\n")
    _, out, err = cli("minimize", tmp_path / "nand.pla")
    assert out.endswith("#.phase 0\n.p 2\n0- 1\n-0 1\n.e\n")
    assert "complement of y0" in err
    assert "y0 = x0 & x1;" in cli("minimize", tmp_path / "nand.pla", "--to", "equations").out


@pytest.mark.skipif(ABC is None, reason="ABC is not installed")
@pytest.mark.parametrize("suffix", ["pla", "blif", "v", "eqn"])
def test_abc_finds_the_answer_equivalent(cli, netlists, tmp_path, suffix):
    answer = tmp_path / f"answer.{suffix}"
    assert cli("minimize", netlists / "adder.pla", "-o", answer).code == 0
    if suffix == "eqn":  # ABC spells the two operators otherwise
        answer.write_text(answer.read_text().replace("&", "*").replace("|", "+"))
    shutil.copy(netlists / "adder.pla", tmp_path)
    command = [ABC, "-c", f"cec adder.pla {answer.name}"]
    abc = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert "Networks are equivalent" in abc.stdout


def test_highs_solves_the_emitted_problem_to_the_same_size(cli, netlists, tmp_path):
    path, problem = netlists / "instruction_decoder.pla", tmp_path / "table.lp"
    found = cli("minimize", path, "--json", "--emit-problem", problem).json
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(problem))
    highs.run()
    assert round(highs.getObjectiveValue()) == found["cost"]


def test_ctrl_c_writes_the_best_cover_so_far(cli, tmp_path, monkeypatch):
    rng, real = random.Random(0), minimize.minimize_within
    hard = ef.Pla(f"{point:09b} {''.join(rng.choices('01--', k=8))}" for point in range(512))
    ef.write(hard, tmp_path / "hard.pla")

    def interrupting(run, pla, aims, *_):
        return real(
            run, pla, aims._replace(on_problem=lambda _: signal.raise_signal(signal.SIGINT))
        )

    monkeypatch.setattr(minimize, "minimize_within", interrupting)
    code, _, err = cli("minimize", tmp_path / "hard.pla", "-o", tmp_path / "best.pla")
    assert (code, "not proved best" in err) == (130, True)
    assert check_cover(hard, ef.read(tmp_path / "best.pla"))


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["-o", "out.cnf"], "cannot be written as cnf"),
        (["-o", "in.pla"], "also an input"),
        (["--emit-problem", "table.txt"], ".wcnf, .opb or .lp"),
    ],
)
def test_bad_outputs_are_refused_before_any_work(cli, tmp_path, monkeypatch, flags, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in.pla").write_text(".i 1\n.o 1\n1 1\n")
    code, _, err = cli("minimize", "in.pla", *flags)
    assert (code, cause in err) == (2, True)
    assert [path.name for path in tmp_path.iterdir()] == ["in.pla"]


def test_a_circuit_and_a_picture(cli, file, tmp_path):
    gates = "INPUT(a)\nINPUT(b)\nINPUT(c)\nOUTPUT(y)\nn = NAND(a, b)\ny = NAND(n, c)\n"
    code, out, _ = cli("minimize", file("c.bench", gates), "--plot", tmp_path / "c.svg")
    assert (code, out.endswith(".p 2\n11- 1\n--0 1\n.e\n")) == (0, True)
    assert "after: 2 rows, 3 literals" in (tmp_path / "c.svg").read_text()


def test_forms_efforts_and_separate_outputs(cli, file):
    path = file("two.pla", ".i 2\n.o 2\n1- 11\n-1 11\n")
    assert "y0 = (x0 | x1);" in cli("minimize", path, "--form", "pos", "--to", "equations").out
    flags = [[], ["--separate"], ["--form", "best"], ["--separate", "--form", "best"]]
    assert [cli("minimize", path, "--json", *more).json["cost"] for more in flags] == [2, 4, 1, 2]
    assert cli("minimize", path, "--json", "--effort", "fast").json["status"] == "feasible"


def test_the_example(netlists, capsys):
    runpy.run_path(str(netlists.parent / "examples/minimize.py"))
    assert capsys.readouterr().out == "optimal: 9 terms and 18 literals\n11- 1\n1-1 1\n-11 1\n"
