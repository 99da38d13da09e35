import pytest

from edaflow.formats.catalogue import read_source
from edaflow.formats.source import Source
from edaflow.model.errors import InputError
from edaflow.model.pla import Pla

CLEAN = "a,b,,f,g\n0,0,,0,1\n0,1,,1,x\n1,0,,1,0\n1,1,,0,0\n"


def parse(text, name="table"):
    return read_source(Source(text if isinstance(text, bytes) else text.encode(), name))


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.replace(",,", ","),
        CLEAN.replace("0", "0.000e+00").replace("1", "1E0"),
        CLEAN.replace(",,", ',"|",'),
        "sep=;\n" + CLEAN.replace(",", ";"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.replace("\n", ",,\r\n").encode("utf-8-sig") + b",,,,,,\r\n",
        CLEAN.replace("0", "FALSE").replace("1", "TRUE").replace("x", "-"),
        CLEAN.replace(",", ", ").replace("a", '"a"'),
    ],
)
def test_as_spreadsheets_save_it(text):
    assert parse(text) == Pla(["00 01", "01 1-", "10 10", "11 00"], inputs="a b", outputs="f g")


def test_names_are_optional_and_missing_points_are_zero():
    found = parse("1,1,,1\n0,0,,1\n")
    assert (list(found), found.inputs, len(found.warnings)) == (["11 1", "00 1"], ("x0", "x1"), 1)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (CLEAN.replace("1,0,,1", "1,0,,7"), 4, "cell 4 must be"),
        (CLEAN.replace("1,0,,1,0", "1,0,,1"), 4, "is empty"),
        (CLEAN + "1,x,,1,0\n", 6, "1 in line 6 and 0 in line 5"),
        (CLEAN + "1,1,,0,0,1\n", 6, "has 6 cells"),
        ("a,b,f\n0,0,1\n0,1,1\n1,1,0\n", 1, "one empty column"),
    ],
)
def test_faults_name_their_line(text, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        parse(text, "table.csv")
    assert caught.value.line == line


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("0,x,,1\n1,1,,1\n", ["0- 1", "11 1"]),
        ("x,x,,x\n1,1,,x\n", ["-- -", "11 -"]),
        ("0.0,1.0,,1.0\n1.0,1.0,,1.0\n", ["01 1", "11 1"]),
        ("x,,d\n1,,1\n", ["1 1"]),
    ],
)
def test_a_first_row_of_values_is_not_taken_for_names(text, rows):
    assert list(parse(text, "table.csv")) == rows


def test_a_slip_in_the_first_row_is_not_silently_taken_for_names():
    (warning,) = parse("0,O,,1\n1,x,,1\n", "table.csv").warnings
    assert "table.csv:1: this row is taken as the columns' names" in warning
