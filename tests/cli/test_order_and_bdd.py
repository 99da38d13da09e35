import gzip
import os
from importlib.util import find_spec

import pytest

import edaflow as ef
from tests.diagrams import multiplier
from tests.formulas import pigeonhole

FORMULA = "c 1 root\nc 2 x3\nc 4 same\nc 5 same\np cnf 6 4\n1 0\n2 -6 0\n3 4 5 0\n-2 -3 0\n"
SAVED = "edaflow-bdd 1\ninputs 2\na 0 a\nb 1 b\nnodes 2\n1 1 0\n0 1 2\noutputs 1\ny 4\n"


@pytest.fixture
def formula(tmp_path):
    path = tmp_path / "features.cnf"
    path.write_text(FORMULA)
    return path


@pytest.fixture
def comparator(netlists):
    return netlists / "comparator.bench"


def test_an_order_goes_from_order_to_bdd_and_solve(cli, formula, tmp_path):
    path = tmp_path / "features.order"
    found = cli("order", formula, "-o", path, "--json").json
    assert (found["status"], found["bound"], found["cost"]) == ("feasible", None, 4)
    assert list(ef.read(path)) == found["order"]
    assert found["labels"][found["order"].index("1")] == "root"
    built = cli("bdd", formula, "--order", path, "--effort", "static", "--json").json
    assert (built["order"], built["models"]) == (found["order"], "13")
    assert cli("solve", formula, "--order", path, "--json").json["status"] == "optimal"


def test_a_plain_list_of_labels_or_numbers_is_an_order(cli, formula, tmp_path):
    path = tmp_path / "list.txt"
    path.write_bytes(b"\xef\xbb\xbf6 5\r\n\r\n4\t3 x3 root")
    built = cli("bdd", formula, "--order", path, "--effort", "fast", "--json").json
    assert built["order"] == list("654321")
    path.write_text("same")
    for command in ("bdd", "solve"):
        outcome = cli(command, formula, "--order", path)
        assert outcome.code == 2 and "'same', which is no input or variable" in outcome.err


@pytest.mark.parametrize("clauses", ["original", "bottom-up", "min-cut"])
def test_a_renumbered_formula_is_the_same_formula(cli, formula, tmp_path, clauses):
    path = tmp_path / "new.cnf"
    old = cli("order", formula, "-o", path, "--clauses", clauses, "--json").json["order"]
    new = ef.read(path)
    rows = [[int(old[abs(at) - 1]) * at // abs(at) for at in row] for row in new.clauses]
    assert sorted(rows) == sorted(map(list, ef.read(formula).clauses))
    assert dict(new.origin.labels)[old.index("6") + 1] == "6"


def test_a_saved_bdd_reloads_in_its_order(cli, comparator, formula, tmp_path):
    for source in (comparator, formula):
        path, order = tmp_path / "saved.bdd.gz", tmp_path / "saved.order"
        built = cli("bdd", source, "-o", path, "--save-order", order, "--json").json
        bdd = ef.read(path)
        assert bdd == ef.build_bdd(ef.read(source)).solution
        assert list(bdd.order) == list(ef.read(order)) == built["order"]
        again = cli("bdd", source, "--order", path, "--effort", "static")
        assert (
            again.out.split("nodes")[0]
            == gzip.decompress(path.read_bytes()).decode().split("nodes")[0]
        )
    assert bdd.labels == ("root", "x3", "x3_1", "x4", "x5", "x6")


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("bdd 1", "bdd 2", 1, "reads only"),
        ("b 1 b", "b 0 b", 4, "of another input"),
        ("nodes 2", "nodes 99999999999", 5, "whole number below"),
        ("1 1 0", "1 0 1", 6, "must not invert"),
        ("0 1 2", "0 1 4", 7, "whole number below 4"),
        ("0 1 2", "1 1 2", 7, "lower levels"),
        ("0 1 2", "0 2 2", 7, "redundant"),
        ("y 4\n", "", 8, "the file ends"),
        ("y 4\n", "y 2\n", 9, "no edge leads to node 2"),
        ("y 4\n", "y 4\nz 2\n", 10, "more after"),
    ],
)
def test_a_damaged_bdd_is_refused(tmp_path, old, new, line, cause):
    path = tmp_path / "damaged.bdd"
    path.write_text(SAVED.replace("\n", " \r\n"))
    assert ef.read(path).count() == 1
    path.write_text(SAVED.replace(old, new))
    with pytest.raises(ef.InputError, match=cause) as refusal:
        ef.read(path)
    assert refusal.value.line == line


def test_dot_keeps_names_as_text(tmp_path):
    path = tmp_path / "small.dot"
    ef.write(ef.build_bdd(ef.Problem([['a"]', "~\\N"]])).solution, path)
    assert '[label="a\\"]"]' in path.read_text() and '[label="\\\\N"]' in path.read_text()
    assert path.read_text().count("->") == 5
    with pytest.raises(ef.OutputError, match="too many to draw"):
        ef.write(ef.build_bdd(multiplier(7), effort="static", method="original").solution, path)


def test_a_count_has_every_digit(cli, tmp_path):
    path = tmp_path / "free.cnf"
    path.write_text("p cnf 20000 1\n1 2 0\n")
    outcome = cli("bdd", path, "--json", "--effort", "static")
    assert len(outcome.json["models"]) == 6021 and "e6020 models" in outcome.err
    assert int(outcome.json["models"][-30:]) == 3 * 2**19998 % 10**30


def test_no_fit_exits_with_4_and_writes_nothing(cli, tmp_path):
    ef.write(multiplier(14), source := tmp_path / "wide.blif")
    outcome = cli("bdd", source, "--time-limit", 0.2, "-o", tmp_path / "wide.bdd", "--json")
    assert (outcome.code, outcome.json["cost"], outcome.json["order"]) == (4, None, None)
    assert "did not fit" in outcome.err and not (tmp_path / "wide.bdd").exists()


@pytest.mark.parametrize("command", ["order", "bdd"])
def test_a_silent_pipe_ends_at_the_time_limit(cli, tmp_path, command):
    os.mkfifo(pipe := tmp_path / "silent.bench")
    outcome = cli(command, pipe, "--time-limit", 0.01, "--json")
    assert (outcome.code, outcome.json["order"]) == (4, None) and "reading" in outcome.err


def test_a_renumbered_formula_is_written_even_when_time_is_up(cli, tmp_path):
    ef.write(ef.Problem(pigeonhole(12)), source := tmp_path / "hole.cnf")
    flags = ("--clauses", "min-cut", "--time-limit", 1e-6)
    assert cli("order", source, "-o", tmp_path / "new.cnf", *flags).code == 0
    assert len(ef.read(tmp_path / "new.cnf").clauses) == len(pigeonhole(12))


def test_workers_give_the_local_result(cli, comparator, formula):
    for source in (comparator, formula):
        assert cli("bdd", source, "--jobs", 2).out == cli("bdd", source).out != ""


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["order", "--to", "cnf"], "only a CNF can be renumbered"),
        (["order", "--clauses", "min-cut"], "give --to cnf"),
        (["order", "-o", "out.pla"], "cannot be written as pla"),
        (["bdd", "-o", "out.pla"], "cannot be written as pla"),
        (["bdd", "--schedule", "bottom-up"], "comparator.bench: a circuit's schedule"),
        (["bdd", "--save-order", "-"], "needs a file"),
        (["bdd", "--plot", "out.jpg"], ".svg or .png"),
    ],
)
def test_bad_usage_gets_one_message(cli, comparator, words, cause):
    outcome = cli(words[0], comparator, *words[1:])
    assert (outcome.code, outcome.out) == (2, "") and cause in outcome.err


@pytest.mark.skipif(not find_spec("matplotlib"), reason="needs the plot extra")
@pytest.mark.parametrize(("command", "word"), [("order", "edges cut"), ("bdd", "22 nodes")])
def test_plots(cli, comparator, tmp_path, command, word):
    assert cli(command, comparator, "--plot", tmp_path / "picture.svg").code == 0
    assert word in (tmp_path / "picture.svg").read_text()


@pytest.mark.parametrize("title", ["", "Saved on Monday\n"])
def test_a_saved_bdd_is_verified_converted_and_taken_as_an_order(cli, tmp_path, title):
    (saved := tmp_path / "saved.txt").write_text(title + SAVED)
    for gate, code in (("AND", 0), ("OR", 1)):
        (spec := tmp_path / "y.bench").write_text(f"INPUT(b)\nINPUT(a)\nOUTPUT(y)\ny={gate}(a,b)\n")
        assert cli("verify", spec, saved).code == code
    assert cli("convert", saved, "--to", "dot").out.startswith("digraph")
    order = cli("convert", saved, "--to", "order").out
    assert order == "edaflow-order 1\na\nb\n"
    for text in (SAVED, order):
        saved.write_text(title + text)
        assert cli("bdd", spec, "--order", saved, "--effort", "static").out.count("a 0 a") == 1


def test_a_renumbered_formula_keeps_its_labels(cli, tmp_path):
    (source := tmp_path / "new.cnf").write_text("c 1 2\nc 2 1\np cnf 2 2\n1 0\n-2 0\n")
    bdd = ef.build_bdd(ef.read(source)).solution
    assert bdd.labels == ("x2", "x1")
    for names in (bdd.labels, bdd.inputs, (1, 2)):
        assert bdd.evaluate(dict(zip(names, (1, 0), strict=True))) == {"formula": True}


@pytest.mark.parametrize("words", [["bdd"], ["order", "--to", "cnf"]])
def test_products_are_no_plain_cnf(cli, tmp_path, words):
    (source := tmp_path / "product.opb").write_text("+1 x1 x3 +1 x2 >= 1;\n")
    outcome = cli(words[0], source, *words[1:])
    assert outcome.code == 2 and "needs a plain CNF" in outcome.err
