import pytest
from hypothesis import given

from edaflow.formats import equations, pla
from edaflow.formats.source import Source
from edaflow.model.cover import Cover
from edaflow.model.errors import InputError
from edaflow.model.pla import Pla
from tests.functions import plas

CLEAN = ".i 3\n.o 2\n.ilb a b c\n.ob f g\n01- 10\n1-1 -1\n.e\n"


def parse(text):
    return pla.read(Source(text if isinstance(text, bytes) else text.encode(), "x.pla"))


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "  \n\n"),
        CLEAN.replace(" ", "\t"),
        CLEAN.replace(" ", "\N{NO-BREAK SPACE}"),
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        "A decoder, rev. 2\n" + CLEAN,
        CLEAN.replace(".ilb", ".ILB").replace(".e", ".END"),
        CLEAN.replace("\n.e\n", ""),
        CLEAN.replace("01- 10", "0 1 2|4 0 # first"),
        CLEAN.replace("01- 10", "01\n-\n10"),
        CLEAN.replace("01- 10", "01-10\n# between"),
        CLEAN.replace("a b c", "a b\n  c"),
        CLEAN.replace(".i 3", ".type fd\n.i 3 # inputs\n.p 2"),
    ],
)
def test_other_spellings_read_as_the_clean_file(text):
    found = parse(text)
    assert found == Pla(["01- 10", "1-1 -1"], inputs="a b c", outputs="f g")
    assert not found.warnings


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (CLEAN.replace("01- 10", "01 10"), 5, "has 4 symbols"),
        (CLEAN.replace("01- 10", "01-1 10"), 5, "has 6 symbols"),
        (CLEAN.replace("1-1 -1", "1-1"), 6, "has 3 symbols"),
        (CLEAN.replace("1-1", "1x1"), 6, "'x'"),
        (CLEAN.replace("1-1", "1~1"), 6, "not an input symbol"),
        (CLEAN.replace("a b c", "a b c d"), 3, "4 names for 3"),
        (".i 2\n.o 1\n.type fr\n1- 1\n11 0\n", 5, "ON in line 4 and OFF in line 5"),
        (".i 2\n.o 1\n.type fdr\n1- 1\n00 0\n", 3, "at 01"),
        (".i 2\n.o 1\n.type q\n", 3, "must be one of"),
        (".i 2\n.o 1\n11 1\n.type fr\n", 4, "before the rows"),
        (".i 2\n.o 1\n.phase 01\n", 3, "one 0 or 1"),
        (".i 2\n.i 3\n.o 1\n", 2, "differs"),
        (".i 99999999\n.o 1\n", 1, "to 10000"),
        ("11 1\n.i 2\n.o 1\n", 1, "before .i"),
        (".i 2\n", None, "no .o"),
    ],
)
def test_faults_name_their_line(text, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        parse(text)
    assert (caught.value.path, caught.value.line) == ("x.pla", line)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (CLEAN.replace("f g", "f"), "x.pla:4: .ob lists 1 names for 2"),
        (CLEAN.replace(".ilb", ".p 7\n.ilb"), "x.pla:3: .p says 7 rows"),
        (CLEAN.replace(".ilb", ".model m\n.ilb"), "x.pla:3: the unknown keyword"),
        (CLEAN + "111 11\n", "x.pla:7: the PLA ends here"),
    ],
)
def test_doubts_are_warnings_and_every_row_counts(text, warning):
    found = parse(text)
    assert list(found) == ["01- 10", "1-1 -1"]
    assert [line[: len(warning)] for line in found.warnings] == [warning]


@given(plas())
def test_what_is_written_reads_back(function):
    assert parse(pla.write(function)) == function
    assert parse(pla.write(function.cover)).cover == function.cover


def test_equations():
    cover = Cover(["10 1000", "-1 1000", "-- 0100"], inputs="a b", outputs="f one zero spare")
    inverted = Cover.from_planes(**{**vars(cover), "complemented": (0, 3)})
    assert equations.write(inverted).splitlines()[2:] == [
        "f = (!a | b) & !b;",
        "one = 1;",
        "zero = 0;",
        "spare = 1;",
    ]


def test_a_short_name_list_eats_no_rows(shared):
    found = pla.read(Source.load(shared / "data/pla/newxcpla1.pla"))
    assert (len(found), len(found.warnings)) == (43, 1)


def test_names_stay_names_in_equations():
    cover = Cover(["11110 1"], inputs=["!a", "0", 'x"&', "b[1]", "b[1]"], outputs=["y;"])
    equation = equations.write(cover).splitlines()[2]
    assert equation == '"y;" = ("!a" & "0" & "x""&" & b[1] & !b[1]_1);'
