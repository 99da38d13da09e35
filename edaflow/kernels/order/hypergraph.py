"""Hypergraphs as `Rows` of vertices: making them, measuring an order's cuts, and FORCE."""

from __future__ import annotations

from array import array
from collections.abc import Sequence

import cython
from cython.cimports.edaflow.kernels.native import (
    Lists,
    Span,
    Vec,
    as_ints,
    f64,
    i32,
    i64,
    int_array,
)
from cython.cimports.edaflow.kernels.order.bisection import transpose
from cython.cimports.edaflow.kernels.watch import Watch

from edaflow.model.rows import Rows


@cython.cfunc
@cython.exceptval(-1, check=False)
def load(rows: Rows, lists: cython.pointer[Lists[i32]]) -> i32:
    lists.starts.copy(as_ints(rows.starts))
    lists.items.copy(as_ints(rows.literals))
    return 0


@cython.cfunc
def as_rows(lists: cython.pointer[Lists[i32]]) -> Rows:
    return Rows(int_array(lists.starts.view()), int_array(lists.items.view()))


def transposed(rows: Rows, count: i64) -> Rows:
    """For each of `count` vertices, the rows that hold it."""
    given = cython.declare(Lists[i32])
    result = cython.declare(Lists[i32])
    load(rows, cython.address(given))
    transpose(cython.address(given), count, cython.address(result))
    return as_rows(cython.address(result))


def of_clauses(parts: Sequence[Rows], variables: i64) -> Rows:
    """An edge for each row of literals, on the vertices `v - 1` of its variables."""
    edges = cython.declare(Lists[i32])
    rows = cython.declare(Lists[i32])
    seen_in = cython.declare(Vec[i32])
    seen_in.assign(variables, -1)
    for part in parts:
        load(part, cython.address(rows))
        for row in range(rows.size()):
            for literal in rows[row]:
                vertex: i32 = abs(literal) - 1
                if seen_in[vertex] != edges.size():
                    seen_in[vertex] = edges.size()
                    edges.items.push_back(vertex)
            edges.close()
    return as_rows(cython.address(edges))


def of_gates(fanins: Rows, inputs: i64) -> Rows:
    """The dual hypergraph: edge `i` joins net `i` and the nets that it reads.

    Its transpose is the circuit hypergraph, where edge `i` joins net `i` and its readers.
    """
    edges = cython.declare(Lists[i32])
    rows = cython.declare(Lists[i32])
    seen_in = cython.declare(Vec[i32])
    load(fanins, cython.address(rows))
    seen_in.assign(rows.size(), -1)
    for net in range(rows.size()):
        edges.items.push_back(net)
        if net >= inputs:  # full scan cuts a flip-flop from its data net
            for pin in rows[net]:
                if seen_in[pin] != net:
                    seen_in[pin] = net
                    edges.items.push_back(pin)
        edges.close()
    return as_rows(cython.address(edges))


def cut_profile(rows: Rows, order: Sequence[int]) -> array[int]:
    """For each gap between neighbours in `order`, how many edges cross it."""
    edges = cython.declare(Lists[i32])
    place = cython.declare(Vec[i32])
    cuts = cython.declare(Vec[i32])
    load(rows, cython.address(edges))
    line: Span[i32] = as_ints(order)
    place.resize(line.size())
    locate(line, place.view())
    cuts.assign(line.size() + 1, 0)
    for edge in range(edges.size()):
        first: i64 = line.size()
        last: i64 = 0
        for pin in edges[edge]:
            first, last = min(first, place[pin]), max(last, place[pin])
        if first < last:
            cuts[first] += 1
            cuts[last] -= 1
    for gap in range(line.size()):
        cuts[gap + 1] += cuts[gap]
    return int_array(cuts.slice(0, max(0, line.size() - 1)))


def frontier_profile(rows: Rows, order: Sequence[int]) -> array[int]:
    """For each gap, how many vertices before it share an edge with one after it."""
    edges = cython.declare(Lists[i32])
    place = cython.declare(Vec[i32])
    reach = cython.declare(Vec[i32])  # for each place, that of its furthest neighbour
    frontier = cython.declare(Vec[i32])
    load(rows, cython.address(edges))
    line: Span[i32] = as_ints(order)
    place.resize(line.size())
    locate(line, place.view())
    reach.assign(line.size(), 0)
    for edge in range(edges.size()):
        last: i32 = 0
        for pin in edges[edge]:
            last = max(last, place[pin])
        for pin in edges[edge]:
            reach[place[pin]] = max(reach[place[pin]], last)
    frontier.assign(line.size() + 1, 0)
    for gap in range(line.size()):
        if reach[gap] > gap:
            frontier[gap] += 1
            frontier[reach[gap]] -= 1
        frontier[gap + 1] += frontier[gap]
    return int_array(frontier.slice(0, max(0, line.size() - 1)))


def force(rows: Rows, order: Sequence[int], watch: Watch) -> array[int]:
    """One round of FORCE: sort the vertices by the mean of their edges' centres of gravity."""
    edges = cython.declare(Lists[i32])
    line = cython.declare(Vec[i32])
    place = cython.declare(Vec[i32])
    degree = cython.declare(Vec[i32])
    pull = cython.declare(Vec[f64])
    load(rows, cython.address(edges))
    line.copy(as_ints(order))
    with cython.nogil:
        place.resize(line.size())
        locate(line.view(), place.view())
        degree.assign(line.size(), 0)
        pull.assign(line.size(), 0)
        for edge in range(edges.size()):
            pins: Span[i32] = edges[edge]
            watch.spend(10 * pins.size())
            if pins.size() > 1:
                centre: f64 = 0
                for pin in pins:
                    centre += place[pin]
                for pin in pins:
                    pull[pin] += centre / pins.size()
                    degree[pin] += 1
        for vertex in range(line.size()):
            pull[vertex] = pull[vertex] / degree[vertex] if degree[vertex] else place[vertex]
        line.view().sort_by(pull.view())
    return int_array(line.view())


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def locate(order: Span[i32], place: Span[i32]) -> cython.void:
    for at in range(order.size()):
        place[order[at]] = at
