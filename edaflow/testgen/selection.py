"""Chooses the fewest patterns of a pool that keep its coverage, by exact covering on the engine."""

from array import array
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from edaflow.engine.optimise import optimise
from edaflow.engine.state import State
from edaflow.model.problem import Problem
from edaflow.model.rows import Costs, Rows
from edaflow.model.run import Stopped
from edaflow.testgen.context import Context

MOST_ENUMERATED = 20  # inputs
MOST_TABLE_BITS = 2**30
MOST_COMPARED = 20_000_000_000  # rows times rows times patterns, to find the rows that others imply


class Selection(NamedTuple):
    patterns: list[bytes]
    bound: int  # for subsets of this pool only


def covering(
    context: Context, pool: Sequence[bytes], faults: Sequence[int]
) -> tuple[Problem, list[bytes]]:
    """A row for each fault that the pool detects, and the pattern that each variable stands for."""
    rows = context.simulator.detections(b"".join(pool), len(pool), faults)
    rows = _unimplied(
        context, sorted(set(rows) - {0}, key=lambda row: (row.bit_count(), row)), len(pool)
    )
    columns = _distinct_columns(context, rows, len(pool))
    clauses = Rows()
    for row in rows:
        context.check()
        bits = f"{row:0{len(pool)}b}"[::-1]
        clauses.literals.extend([v for v, at in enumerate(columns, 1) if bits[at] == "1"])
        clauses.starts.append(len(clauses.literals))
    costs = Costs(array("i", range(1, len(columns) + 1)), array("Q", [1]) * len(columns))
    problem = Problem.from_arrays(len(columns), clauses=clauses, costs=costs)
    return problem, [pool[at] for at in columns]


def select(
    context: Context,
    pool: Sequence[bytes],
    faults: Sequence[int],
    work_limit: int,
    enough: int | None = None,
) -> Selection:
    """The chosen patterns keep their order. It stops once the bound reaches `enough`."""
    problem, patterns = covering(context, pool, faults)
    states: list[State] = []

    def observe(state: State) -> None:
        states[:] = [state]
        context.check()
        if enough is not None and state.bound >= enough:
            raise Stopped

    start = b"\1" * len(patterns)
    try:
        state = optimise(problem, context.run, start=start, work_limit=work_limit, observe=observe)
    except Stopped:
        (state,) = states
    chosen = zip(patterns, state.best or start, strict=True)
    return Selection([pattern for pattern, taken in chosen if taken], state.bound)


def can_enumerate(width: int, faults: int) -> bool:
    return width <= MOST_ENUMERATED and faults << width <= MOST_TABLE_BITS


def every_pattern(width: int) -> list[bytes]:
    return list(map(bytes, product((0, 1), repeat=width)))


def _unimplied(context: Context, rows: list[int], patterns: int) -> list[int]:
    """Of rows from the shortest up, those that hold no other. The engine finds any more."""
    forced = sum(row for row in rows if row.bit_count() == 1)
    kept = [row for row in rows if row.bit_count() == 1]
    compared: list[int] = []
    for row in rows:
        if not row & forced and not any(row & other == other for other in compared):
            context.check()
            kept.append(row)
            if len(compared) * len(rows) * max(patterns, 2000) < MOST_COMPARED:
                compared.append(row)
    return kept


def _distinct_columns(context: Context, rows: list[int], patterns: int) -> list[int]:
    """The first of each class of patterns that lie in the same rows."""
    table = "".join([f"{row:0{patterns}b}"[::-1] for row in rows])
    first: dict[str, int] = {}
    for at in range(patterns):
        first.setdefault(table[at::patterns], at)
        if at % 1024 == 0:
            context.check()
    return [at for column, at in first.items() if "1" in column]
