"""Works out a placement's total cut from the input itself, as the sum of its edges' spans."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from edaflow.model.circuit import Circuit
from edaflow.model.problem import Problem
from edaflow.model.result import Verdict
from edaflow.model.rows import Rows


def check_placement(spec: Circuit | Problem, placement: Sequence[int], dual: bool) -> Verdict:
    vertices = len(spec.names) if isinstance(spec, Circuit) else spec.variables
    place = [-1] * vertices
    for at, vertex in enumerate(placement):
        place[vertex] = at
    if len(placement) != vertices or -1 in place:
        return Verdict(False, "it does not place each vertex once")
    if isinstance(spec, Problem):
        by_literal = [0, *place, *reversed(place)]
        parts = (spec.clauses, spec.linear.rows, spec.groups.clauses)
        total = sum(max(row) - min(row) for rows in parts for row in _rows(rows, by_literal) if row)
    elif dual:
        gates = zip(place, _rows(spec.fanins, place), strict=True)
        total = sum(
            max(at, *pins) - min(at, *pins)
            for net, (at, pins) in enumerate(gates)
            if pins and net >= len(spec.scan_inputs)
        )
    else:
        total = _net_spans(spec, place)
    return Verdict(True, f"its total cut is {total}", total)


def _rows(rows: Rows, place: list[int]) -> Iterable[list[int]]:
    places = [place[item] for item in rows.literals]
    return (places[start:end] for start, end in pairwise(rows.starts))


def _net_spans(circuit: Circuit, place: list[int]) -> int:
    first, last = place.copy(), place.copy()
    starts, pins = circuit.fanins.starts, circuit.fanins.literals
    for gate in circuit.gate_nets:
        at = place[gate]
        for net in pins[starts[gate] : starts[gate + 1]]:
            if at < first[net]:
                first[net] = at
            elif at > last[net]:
                last[net] = at
    return sum(last) - sum(first)
