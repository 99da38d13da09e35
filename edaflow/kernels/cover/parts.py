"""Splits a table into parts that share no hard row, and so can be solved one by one."""

import cython
from cython.cimports.edaflow.kernels.cover.table import Table
from cython.cimports.edaflow.kernels.native import Span, Vec, i32, i64


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def root_of(parent: Span[i32], column: i32) -> i32:
    while parent[column] != column:
        parent[column] = parent[parent[column]]
        column = parent[column]
    return column


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def connect(table: Table, parent: Span[i32]) -> i64:
    """Give each column the root of its part, and return the number of parts."""
    parts: i64 = parent.size()
    for column in range(parent.size()):
        parent[column] = column
    for row in range(table.hard):
        root: i32 = root_of(parent, table.rows[row][0] >> 1)
        for literal in table.rows[row]:
            other: i32 = root_of(parent, literal >> 1)
            parts -= other != root
            parent[max(root, other)] = min(root, other)
            root = min(root, other)
        if parts == 1:
            return 1
    for column in range(parent.size()):
        parent[column] = parent[parent[column]]
    return parts


def count_parts(table: Table) -> int:
    part_of = cython.declare(Vec[i32])
    part_of.resize(table.cost.size())
    return connect(table, part_of.view())


def split(table: Table, most: i64 = 2**31, least_entries: i64 = 0) -> list[Table]:
    """The parts of a reduced table, smallest first, with nothing taken; none if it is connected.

    Parts with fewer than `least_entries`, or past the `most` largest, stay together as the first.
    """
    part_of = cython.declare(Vec[i32])  # by column
    part_of.resize(table.cost.size())
    if connect(table, part_of.view()) <= 1:
        return []
    entries = cython.declare(Vec[i64])  # by root
    entries.assign(part_of.size(), 0)
    for row in range(table.hard):
        entries[part_of[table.rows[row][0] >> 1]] += table.rows[row].size()
    roots = cython.declare(Vec[i32])
    for column in range(part_of.size()):
        if part_of[column] == column:
            roots.push_back(column)
    roots.view().sort_by(entries.view())
    place = cython.declare(Vec[i32])  # by root
    place.resize(part_of.size())
    count: i32 = 0
    for at in range(roots.size()):
        count += at == 0 or (roots.size() - at <= most and entries[roots[at]] >= least_entries)
        place[roots[at]] = count - 1
    for column in range(part_of.size()):
        part_of[column] = place[part_of[column]]
    return deal(table, part_of.view(), count) if count > 1 else []


@cython.cfunc
def deal(table: Table, part_of: Span[i32], count: i32) -> list[Table]:
    """Share out the columns and the rows. A cut that spans parts is lost."""
    parts: list[Table] = [Table() for _ in range(count)]
    part: Table
    renamed = cython.declare(Vec[i32])
    for column in range(part_of.size()):
        part = parts[part_of[column]]
        name: i32 = part.add_column(table.ids[column], table.cost[column], table.primal[column])
        renamed.push_back(2 * name)
        renamed.push_back(2 * name + 1)
    rows = cython.declare(Vec[Vec[i32]])
    rows.resize(count)
    for row in range(table.rows.size()):
        home: i32 = part_of[table.rows[row][0] >> 1]
        for literal in table.rows[row]:
            if part_of[literal >> 1] != home:
                break
        else:
            rows[home].push_back(row)
    for home in range(count):
        part = parts[home]
        part.extract(table, rows[home].view(), renamed.view())
        part.settled = table.settled
    return parts
