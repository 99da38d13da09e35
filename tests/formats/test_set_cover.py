import pytest
from hypothesis import given
from hypothesis import strategies as st

import edaflow as ef
from tests.stated import parsed, points, values_by_point

COLUMNS = 4
columns = st.integers(1, COLUMNS)


def text(*numbers):
    return " ".join(map(str, numbers)) + "\n"


def covers(rows, costs):
    return {
        point: sum(cost for cost, chosen in zip(costs, point, strict=True) if chosen)
        for point in points(COLUMNS)
        if all(any(point[column - 1] for column in row) for row in rows)
    }


@given(
    st.lists(st.lists(columns, max_size=4), max_size=5),
    st.lists(st.integers(0, 9), min_size=COLUMNS, max_size=COLUMNS),
)
def test_scp_and_rail(rows, costs):
    scp = text(len(rows), COLUMNS, *costs) + "".join(text(len(row), *row) for row in rows)
    rail = text(len(rows), COLUMNS)
    for column, cost in enumerate(costs, 1):
        covered = [number for number, row in enumerate(rows, 1) if column in row]
        rail += text(cost, len(covered), *covered)
    assert values_by_point(parsed(scp, "table.scp")) == covers(rows, costs)
    assert values_by_point(parsed(rail, "table.rail")) == covers(rows, costs)


@given(st.lists(st.tuples(columns, columns, columns), max_size=5))
def test_steiner(triples):
    written = text(COLUMNS, len(triples)) + "".join(text(*triple) for triple in triples)
    assert values_by_point(parsed(written, name="steiner")) == covers(triples, [1] * COLUMNS)


@pytest.mark.parametrize(
    ("written", "layout"),
    [
        ("2 3\r\n5 6 7\r\n2 1 2\r\n1 3\r\n", "scp"),
        ("2 3\n5 1 1\n6 2 1 2\n7 1 2\n", "rail"),
        ("7 3\n1 2 4\n2 3 5\n3 4 6\n", "steiner"),
    ],
)
def test_the_layout_is_told_by_content(written, layout):
    assert parsed(written, "data.txt").origin.format == layout


def test_numbers_that_fit_two_layouts_are_not_guessed():
    with pytest.raises(ef.InputError, match="fit the layouts scp and rail and steiner"):
        parsed("1 1\n1 1 1\n")


def test_a_row_that_no_column_covers_is_named():
    assert ef.solve(parsed("3 1\n4\n1 1\n0\n1 1\n")).reason == "no column covers row 2"


@pytest.mark.parametrize(
    ("layout", "written", "at", "cause"),
    [
        ("scp", "2 2\n1 1\n1 1\n1 3\n", 4, "from 1 to 2, not 3"),
        ("scp", "2 2\n1 1\n1 1\n5 1\n", 4, "ends within list 2 of 2"),
        ("scp", "1 2\n1 1\n1 1\n1 2\n", 4, "numbers left"),
        ("scp", "1 900000\n1 1\n", 2, "within the 900000 column costs"),
        ("scp", "1 2\n1 -1\n", 2, "found '-1'"),
        ("rail", "99999999999 1\n1 1 1\n", 1, "limit"),
        ("rail", "5 900000\n1 1 1\n", 2, "ends within list 2"),
        ("steiner", "3 2\n1 2 3\n1 2\n4\n", 4, "from 1 to 3, not 4"),
        ("steiner", "90000000 1\n1 2 3\n", 1, "in only 17 bytes"),
        ("steiner", "3 2\n1 2 3\n", 1, "expected 2 triples"),
    ],
)
def test_refusals_name_the_line(layout, written, at, cause):
    with pytest.raises(ef.InputError, match=cause) as caught:
        parsed(written, name=layout)
    assert caught.value.line == at
