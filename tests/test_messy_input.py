"""Every format, saved as people really save files, gives the clean file's result."""

import bz2
import gzip
import io
import lzma
import re
import sys

import pytest

import edaflow as ef
from tests.conftest import ROOT

NETLISTS = ROOT / "netlists"
FILE = object()  # stands for the file under test in a command
SOLVE, GRADE = ["solve", FILE], ["grade", NETLISTS / "adder4.bench", FILE]
ORDER = ["order", FILE, "--method", "dfs"]
SCP = "3 4\n1 2 3 4\n2\n1 2\n2\n2 3\n3\n1 3 4\n"
RAIL = "3 4\n1 2 1 3\n2 2 1 2\n1 2 2 3\n2 1 3\n"
WBO = "* #variable= 2 #constraint= 2\nsoft: 9 ;\n[2] +1 x1 >= 1 ;\n-1 x1 -1 x2 >= 0 ;\n"
AAG = "aag 3 2 0 1 1\n2\n4\n6\n6 2 5\ni0 a\ni1 b\no0 y\n"
CSV = "a,b,,y\n0,0,,0\n0,1,,1\n1,0,,1\n1,1,,1\n"


def sample(name):
    return lambda _: (NETLISTS / name).read_text()


def converted(name, suffix, job=lambda thing: thing):
    def text(folder):
        ef.write(job(ef.read(NETLISTS / name)), folder / f"made{suffix}")
        return (folder / f"made{suffix}").read_text()

    return text


def graded(patterns):
    return ef.grade(ef.read(NETLISTS / "adder4.bench"), patterns).solution


# suffix: the clean text, the command, and how a comment starts
KINDS = {
    ".pla": (sample("seven_segment.pla"), ["minimize", FILE], "#"),
    ".csv": (lambda _: CSV, ["minimize", FILE], ""),
    ".opb": (sample("cell_choice.opb"), SOLVE, "*"),
    ".cnf": (sample("stuck_half_adder.cnf"), [*SOLVE, "--objective", "maxsat"], "c"),
    ".wcnf": (converted("cell_choice.opb", ".wcnf"), SOLVE, "c"),
    ".wbo": (lambda _: WBO, SOLVE, "*"),
    ".scp": (lambda _: SCP, SOLVE, ""),
    ".rail": (lambda _: RAIL, SOLVE, ""),
    ".bench": (sample("decade_counter.bench"), ORDER, "#"),
    ".blif": (converted("decade_counter.bench", ".blif"), ORDER, "#"),
    ".v": (converted("comparator.bench", ".v"), ORDER, "//"),
    ".aag": (lambda _: AAG, ORDER, None),
    ".test": (sample("adder4.test"), GRADE, "*"),
    ".stil": (converted("adder4.test", ".stil", graded), GRADE, "//"),
    ".route": (sample("router_global.route"), ["route", FILE], ""),
    ".gr": (sample("router_grid.gr"), ["route", FILE], ""),
    ".xml": (
        sample("router_graph.xml"),
        ["route", NETLISTS / "router_failed.route", "--graph", FILE],
        None,
    ),
}

SAVINGS = {
    "BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-be"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "tabs": lambda text: re.sub(r"(?<=\S) (?=\S)", "\t", text).encode(),
    "trailing blanks": lambda text: text.replace("\n", " \t\n").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n\n")).encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
}


@pytest.fixture(params=KINDS)
def case(request, cli, tmp_path):
    """The clean text, its comment mark, and a check that other bytes give the same result."""
    make, command, comment = KINDS[request.param]

    def result(data, name):
        if name != "-":
            (name := tmp_path / name).write_bytes(data)
        outcome = cli(*(name if word is FILE else word for word in command), "--json")
        assert outcome.code == 0, outcome.err
        return {
            key: value for key, value in outcome.json.items() if key not in ("input", "seconds")
        }

    text = make(tmp_path)
    clean = result(text.encode(), f"clean{request.param}")
    return text, comment, lambda data, name=f"messy{request.param}": result(data, name) == clean


def test_any_saving_gives_the_same_result(case):
    text, _, agrees = case
    for name, save in SAVINGS.items():
        assert agrees(save(text)), name


def test_the_name_of_a_file_does_not_matter(case):
    text, _, agrees = case
    for name in ("my design.txt", "no-suffix", "wrong.PLA", "wrong.cnf"):
        assert agrees(text.encode(), name), name


def test_standard_input_is_a_file(case, monkeypatch):
    text, _, agrees = case
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
    assert agrees(b"", "-")


def test_a_title_may_stand_first_in_any_code_page(case):
    text, comment, agrees = case
    if comment is None:
        pytest.skip("the format has no place for a title")
    for title in (f"{comment} Größe für März".strip(), "Design review, second copy"):
        assert agrees(f"{title}\n{text}".encode("cp1252")), title


@pytest.mark.parametrize("first", ["min: +1 x1", "max +1 x1", "row: +1 x1", "alpha beta +1 x1"])
def test_a_broken_first_row_is_not_taken_for_a_title(first, tmp_path):
    (tmp_path / "p.opb").write_text(f"{first}\nnext: +1 x2 >= 1 ;\n")
    with pytest.raises(ef.InputError):
        ef.read(tmp_path / "p.opb")


def test_lines_keep_their_numbers_below_a_title(tmp_path):
    (tmp_path / "p.cnf").write_text("My formula\np cnf 2 1\n1 two 0\n")
    with pytest.raises(ef.InputError) as caught:
        ef.read(tmp_path / "p.cnf")
    assert caught.value.line == 3


def test_names_above_a_table_are_no_title(tmp_path):
    (tmp_path / "t.csv").write_text("in a, in b, out y\n0,0,0\n0,1,1\n1,0,1\n1,1,1\n")
    assert ef.read(tmp_path / "t.csv").inputs == ("in_a", "in_b")
