import pytest

import edaflow as ef


@pytest.mark.parametrize("target", ["a.wcnf", "a.opb.gz"])
def test_a_problem_keeps_its_optimum(cli, netlists, tmp_path, target):
    assert cli("convert", netlists / "cell_choice.opb", tmp_path / target).code == 0
    best = ef.solve(ef.read(netlists / "cell_choice.opb")).cost
    assert ef.solve(ef.read(tmp_path / target)).cost == best


def test_to_standard_output_with_an_objective(cli, file):
    cnf = file("a.cnf", "p cnf 2 1\n1 -2 0\n")
    outcome = cli("convert", cnf, "--to", "wcnf", "--objective", "min-ones")
    assert outcome.out == "h 1 -2 0\n1 -1 0\n1 -2 0\n"


def test_a_pla_and_a_circuit(cli, file, tmp_path):
    pla = file("a.pla", ".i 2\n.o 1\n.ilb a b\n.ob y\n11 1\n")
    assert cli("convert", pla, "-o", tmp_path / "a.blif").code == 0
    assert "OUTPUT(y)" in cli("convert", tmp_path / "a.blif", "--to", "bench").out


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([], "give --to"),
        (["a.txt"], "give --to"),
        (["a.blif"], "cannot be written as blif"),
        (["a.cnf"], "also an input"),
        (["a.lp", "-o", "b.lp"], "once"),
        (["--to", "lp", "--json"], "must be a file"),
    ],
)
def test_refusals(cli, file, monkeypatch, tmp_path, words, cause):
    monkeypatch.chdir(tmp_path)
    outcome = cli("convert", file("a.cnf", "p cnf 1 1\n1 0\n"), *words)
    assert outcome.code == 2
    assert cause in outcome.err
    assert [path.name for path in tmp_path.iterdir()] == ["a.cnf"]
