"""Takes a formula's forced and equivalent variables out before it is ordered.

They add little to a BDD, but they hide the formula's structure from a min-cut placement.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from edaflow.kernels.sat.solver import Solver
from edaflow.model.program import Check, checked
from edaflow.model.rows import Rows
from edaflow.ordering.placement import Hypergraph

BACKBONE_TICKS = 300_000_000  # a forced variable that is missed costs only speed
SLICE_TICKS = 20_000_000  # between looks at the clock
SUSPECT_TICKS = 30  # to compare one variable in two models


class Simplified(NamedTuple):
    """The formula holds exactly when all the parts do. A contradiction leaves one empty clause."""

    units: list[int]
    equivalents: dict[int, int]  # for a variable, the literal that it equals
    kept: list[int]  # the variables of `clauses`, in which `v` stands for `kept[v - 1]`
    clauses: Rows  # otherwise each has two or more literals, on different variables


def simplify(clauses: Rows, variables: int, merging: bool, check: Check) -> Simplified:
    propagated = _propagated(clauses, variables, check)
    if propagated is not None:
        units, clauses = propagated
        equivalents = _equivalents(clauses, check) if merging else {}
        forced = _backbone(clauses, check)
    if propagated is None or equivalents is None or forced is None:
        return _contradiction()
    substitute = {**equivalents, **{-variable: -to for variable, to in equivalents.items()}}
    lists = [*clauses, *([literal] for literal in forced)]
    merged = Rows.of([substitute.get(at, at) for at in clause] for clause in checked(lists, check))
    if (propagated := _propagated(merged, variables, check)) is None:
        return _contradiction()
    more_units, clauses = propagated
    kept = sorted(set(map(abs, clauses.literals)))
    number = {sign * old: sign * new for new, old in enumerate(kept, 1) for sign in (1, -1)}
    distinct = {frozenset(clause): clause for clause in checked(clauses, check)}.values()
    rows = Rows.of(map(number.__getitem__, clause) for clause in checked(distinct, check))
    return Simplified(units + more_units, equivalents, kept, rows)


def _contradiction() -> Simplified:
    return Simplified([], {}, [], Rows.of([()]))


def _propagated(clauses: Rows, variables: int, check: Check) -> tuple[list[int], Rows] | None:
    """The literals that unit propagation sets and the clauses that it leaves; None if it fails."""
    graph = Hypergraph.of_rows(variables, clauses)
    holders = graph.transposed().edges
    unset = [len(edge) for edge in checked(graph.edges, check)]
    short = [row for row, count in enumerate(unset) if count <= 1]
    true: set[int] = set()
    for row in checked(short, check):  # the list grows
        if (rest := _rest(clauses[row], true)) is None:
            continue
        if not rest:
            return None
        true.add(rest[0])
        for holder in holders[abs(rest[0]) - 1]:
            unset[holder] -= 1
            if unset[holder] <= 1:
                short.append(holder)
    left = Rows.of(filter(None, (_rest(clause, true) for clause in checked(clauses, check))))
    return sorted(true, key=abs), left


def _rest(clause: Iterable[int], true: set[int]) -> list[int] | None:
    """The distinct literals that are still open, or None if the clause cannot be false."""
    rest = {literal: None for literal in clause if -literal not in true}
    for literal in rest:
        if literal in true or -literal in rest:
            return None
    return list(rest)


def _equivalents(clauses: Rows, check: Check) -> dict[int, int] | None:
    """From the cycles of two-literal clauses, by Kosaraju's method. None if one has both signs."""
    implied: dict[int, list[int]] = {}
    for clause in checked(clauses, check):
        if len(clause) == 2:
            implied.setdefault(-clause[0], []).append(clause[1])
            implied.setdefault(-clause[1], []).append(clause[0])
    seen: set[int] = set()
    finished = [literal for root in implied for literal in _post_order(root, implied, seen)]
    seen.clear()
    equivalents = {}
    for root in checked(reversed(finished), check):
        # Negating every literal reverses the graph.
        cycle = list(_post_order(-root, implied, seen))
        if len(set(map(abs, cycle))) < len(cycle):
            return None
        leader = min(cycle, key=abs, default=0)
        equivalents.update({literal: leader for literal in cycle if 0 < literal != leader})
    return equivalents


def _post_order(root: int, implied: dict[int, list[int]], seen: set[int]) -> Iterator[int]:
    path = [(0, iter([root]))]
    while path:
        for literal in path[-1][1]:
            if literal not in seen:
                seen.add(literal)
                path.append((literal, iter(implied.get(literal, ()))))
                break
        else:
            if done := path.pop()[0]:
                yield done


def _backbone(clauses: Rows, check: Check) -> list[int] | None:
    """Literals that hold in every model, as many as a fixed effort proves. None if none exists."""
    solver, loaded = Solver(eliminate=False), 0
    while loaded < len(clauses):
        check()
        loaded = solver.add_clauses(clauses, loaded, SLICE_TICKS)
    last = solver.ticks + BACKBONE_TICKS

    def satisfiable() -> bool | None:
        outcome = None
        while outcome is None and solver.ticks < last:
            check()
            outcome = solver.solve(SLICE_TICKS)
        return outcome

    if not (outcome := satisfiable()):
        return [] if outcome is None else None
    first, forced = solver.values(), []
    suspects = sorted(set(map(abs, clauses.literals)))
    opposite = bytes(1 - value for value in first)
    while suspects and outcome is not None:
        variable = suspects.pop()
        literal = variable if first[variable - 1] else -variable
        solver.set_phases(opposite)
        solver.set_assumptions([-literal])
        if outcome := satisfiable():
            model = solver.values()
            last -= SUSPECT_TICKS * len(suspects)
            suspects = [other for other in suspects if model[other - 1] == first[other - 1]]
        elif outcome is not None:
            forced.append(literal)
    return forced
