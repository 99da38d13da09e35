"""`pattern`, `atpg` and `grade`."""

import io
import sys

import pytest

import edaflow as ef
from tests.circuits import truth_table

REDUNDANT = "INPUT(a)\nINPUT(b)\nOUTPUT(y)\nn = AND(a, b)\ny = OR(a, n)\n"
MUX = "INPUT(s)\nINPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = MUX(s, a, b)\n"


@pytest.fixture
def adder(netlists):
    return netlists / "adder4.bench"


@pytest.fixture
def cases(shared):
    return shared / "cases" / "circuits"


def test_pattern_gives_an_object_a_fault(cli, file):
    path = file("c.bench", REDUNDANT)
    outcome = cli("pattern", path, "--fault", "y/0", "--fault", "n/0", "--json")
    fields = [(o["fault"], o["status"], o["cost"], o["pattern"]) for o in outcome.objects]
    assert fields == [("y/0", "optimal", 1, "1X"), ("n/0", "infeasible", None, None)]
    assert outcome.code == 0
    assert "* n/0 is proved redundant" in cli("pattern", path).out


@pytest.mark.parametrize("command", ["pattern", "atpg"])
@pytest.mark.parametrize("suffix", ["test", "stil", "test.gz"])
def test_what_is_written_grades_as_complete(cli, netlists, tmp_path, command, suffix):
    path, patterns = netlists / "decade_counter.bench", tmp_path / f"out.{suffix}"
    made = cli(command, path, "-o", patterns)
    assert (made.code, made.out) == (0, "")
    assert "full scan of 4 flip-flops" in made.err
    graded = cli("grade", path, patterns, "--json", "--quiet")
    assert (graded.json["cost"], graded.err) == (cli("atpg", path, "--json").json["redundant"], "")


def test_atpg_names_its_redundant_faults(cli, file, tmp_path):
    path, listed = file("c.bench", REDUNDANT), tmp_path / "redundant.flt"
    fields = cli("atpg", path, "--json", "--redundant", listed).json
    assert [fields[key] for key in ("status", "cost", "bound", "aborted")] == ["optimal", 2, 2, 0]
    assert fields["faults"] == fields["detected"] + fields["redundant"]
    assert sorted(listed.read_text().splitlines()) == ["a->n /0", "b /0", "b /1", "n /0"]
    again = cli("pattern", path, "--faults", listed, "--json").objects
    assert {each["status"] for each in again} == {"infeasible"}


def test_a_set_is_graded_topped_up_and_compacted(cli, adder, netlists, tmp_path):
    own, missed, whole = netlists / "adder4.test", tmp_path / "missed.flt", tmp_path / "whole.test"
    graded = cli("grade", adder, own, "-o", missed, "--json")
    assert graded.json["cost"] == len(missed.read_text().splitlines()) > 0
    assert "warning" not in graded.err
    new = cli("atpg", adder, "--faults", missed, "--json").json["cost"]
    assert f"{new} of them new" in cli("atpg", adder, "--top-up", own, "-o", whole).err
    assert ef.read(whole).stimuli[:3] == ef.read(own).stimuli
    compacted = cli("atpg", adder, "--compact", whole, "--rewrite", "--json").json
    assert compacted["detected"] == compacted["faults"]
    assert compacted["cost"] == cli("atpg", adder, "--json").json["cost"]


@pytest.mark.parametrize(
    ("text", "code", "message"),
    [
        ("1: 10 1\n2: 01 0\n", 0, "2 are redundant"),
        ("1: 10 1\n2: 01 1\n", 1, "pattern 2 expects 1, but gets 0"),
        ("1: 10\n2: 00\n", 1, "misses a->n/1, which 01 detects"),
        ("y /0\n1: 1x 1\n", 0, "each pattern detects its fault"),
        ("y /0\n1: 1x\na->n /1\n1: 0x\n", 1, "for a->n/1 does not detect it"),
    ],
)
def test_verify(cli, file, text, code, message):
    outcome = cli("verify", file("c.bench", REDUNDANT), file("p.test", text))
    assert outcome.code == code
    assert message in outcome.out


def test_the_dictionary(cli, file):
    words = file("c.bench", REDUNDANT), file("p.test", "1: 10\n2: 0x\n3: 11\n")
    lines = cli("grade", *words, "--dictionary", "--fault", "y/0", "--fault", "b/1").out
    assert lines == "y/0 1 3\nb/1\n"


def test_standard_input(cli, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(REDUNDANT.encode())))
    assert cli("atpg", "-", "--json").json["cost"] == 2


@pytest.mark.parametrize("words", [["atpg"], ["pattern", "--fault", "cout/0"]])
@pytest.mark.parametrize("suffix", ["wcnf", "opb"])
def test_the_emitted_problem_has_the_same_optimum(cli, adder, tmp_path, words, suffix):
    problem = tmp_path / f"problem.{suffix}"
    cost = cli(words[0], adder, *words[1:], "--emit-problem", problem, "--json").json["cost"]
    assert cli("solve", problem, "--json").json["cost"] == cost


@pytest.mark.parametrize("command", ["pattern", "atpg", "grade"])
def test_a_plot(cli, adder, netlists, tmp_path, command):
    pytest.importorskip("matplotlib")
    patterns = [netlists / "adder4.test"] * (command == "grade")
    assert cli(command, adder, *patterns, "--plot", tmp_path / "plot.svg").code == 0
    assert "<svg" in (tmp_path / "plot.svg").read_text()


@pytest.mark.parametrize("command", ["atpg", "grade"])
def test_no_time_is_no_answer(cli, adder, netlists, command):
    patterns = [netlists / "adder4.test"] * (command == "grade")
    outcome = cli(command, adder, *patterns, "--time-limit", "1e-9", "--json")
    assert (outcome.code, outcome.objects[0]["status"]) == (4, "unknown")


def test_both_mux_conventions(cli, file, tmp_path):
    path = file("mux.bench", MUX)
    default = cli("pattern", path, "--fault", "a/0", "--json")
    assert (default.json["pattern"], default.err.count("--mux select-low")) == ("11X", 1)
    other = cli("pattern", path, "--fault", "a/0", "--json", "--mux", "select-low")
    assert (other.json["pattern"], other.err.count("--mux")) == ("01X", 0)
    assert cli("convert", path, tmp_path / "mux.blif", "--mux", "select-low").code == 0
    assert "".join(truth_table(ef.read(tmp_path / "mux.blif"))) == "00110101"


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("pattern c.bench --fault z/0", "there is no net z"),
        ("pattern c.bench --faults bad.flt", "bad.flt:2"),
        ("pattern c.bench --emit-problem p.wcnf", "one --fault"),
        ("atpg c.bench -o c.bench", "c.bench"),
        ("atpg c.bench --compact p.test -o p.test", "p.test"),
        ("atpg c.bench -o out.pla", "cannot be written as pla"),
        ("atpg c.bench --rewrite", "being compacted"),
        ("atpg p.test", "not a circuit"),
        ("grade c.bench p.test", "p.test:1"),
        ("grade c.bench none.test", "none.test"),
        ("grade c.bench c.bench", "holds a circuit"),
    ],
)
def test_refusals(cli, file, monkeypatch, tmp_path, words, cause):
    texts = {"c.bench": REDUNDANT, "p.test": "1: 101\n", "bad.flt": "a /0\nz /1\n"}
    for name, text in texts.items():
        file(name, text)
    monkeypatch.chdir(tmp_path)
    outcome = cli(*words.split())
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert cause in outcome.err
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == texts


@pytest.mark.parametrize(
    ("name", "size", "needs"),
    [
        ("01_crlf.bench", 3, {"y/0": ("0X", "X0")}),
        ("02_vdd.bench", 2, {"a/0": ("1",), "k/1": (None,), "k/0": ("X",)}),
        ("03_lut.bench", 3, {"y/0": ("10",)}),
        ("04_dff_names.bench", 3, {"d/0": ("11",)}),
        ("06_redundant.bench", 2, {"b/0": (None,), "b/1": (None,), "n/0": (None,)}),
        ("07_primitives.bench", 4, {"y/0": ("110",)}),
        ("07_primitives.v", 4, {"y/0": ("110",)}),
        ("08_yosys_subckt.blif", 3, {"y/0": ("11",)}),
        ("11_xor3.bench", 2, {"y/0": ("001", "010", "100", "111")}),
        ("17_x_pessimism.bench", 3, {"a/0": ("01", "11")}),
    ],
)
def test_cases_that_other_tools_get_wrong(cli, cases, name, size, needs):
    assert cli("atpg", cases / name, "--json").json["cost"] == size
    for fault, patterns in needs.items():
        assert cli("pattern", cases / name, "--fault", fault, "--json").json["pattern"] in patterns


def test_the_graded_case(cli, cases):
    outcome = cli("grade", cases / "05_grade.bench", cases / "05_grade.test")
    assert outcome.out == "b /1\n"
    assert "3 of 4 faults" in outcome.err


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("09_multi_output_names.blif", "line 4"),
        ("15_undriven.bench", "typo"),
        ("16_loop.bench", "y -> z -> y"),
    ],
)
def test_the_refused_cases(cli, cases, name, cause):
    outcome = cli("atpg", cases / name)
    assert outcome.code == 2
    assert cause in outcome.err
