"""Outputs that share no terms, and outputs whose phase is free."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from edaflow.engine.optimise import optimise
from edaflow.kernels.cubes.cubeset import CubeSet
from edaflow.model.function import Function
from edaflow.model.planes import MAX_COLUMNS
from edaflow.model.problem import Problem
from edaflow.model.run import Run, Stopped
from edaflow.twolevel.heuristic import Heuristic
from edaflow.twolevel.limits import WORK_A_LOOK, Meter, Portion, Reserve
from edaflow.twolevel.primes import Points, all_primes, unshared_planes
from edaflow.twolevel.record import Record, Report
from edaflow.twolevel.search import MOST_NEW_TERMS, Aims, fewest_terms
from edaflow.twolevel.table import Table

FIRST_PASS_WORK = 100_000_000  # ticks for each output, before any gets more
CHOICE_WORK = 1_000_000_000  # for the tables of a choice of phases
POOL_CHOICE_WORK = 100_000_000  # for a choice among some primes, which proves nothing
CHOICE_SHARE = 0.5  # of the time left, so that a step that fails leaves as much to the next
MOST_CHOICE_ENTRIES = 1_000_000
# More terms than these make a phase useless, and there may be far too many to find.
USEFUL_TERMS, USEFUL_TERMS_A_ROW = 1000, 4


class Phased(NamedTuple):
    """A cover of the function with the `inverted` outputs complemented."""

    record: Record
    inverted: frozenset[int] = frozenset()


def separately(function: Function, run: Run, aims: Aims, either_phase: bool) -> Phased:
    """The fewest terms for each output on its own. The hard ones share the time that is left."""
    reserve = Reserve(function, run, aims.as_gates)
    work = Portion(run, lambda: reserve.seconds(function.rows, function.rows))
    phases = (False, True) if either_phase else (False,)
    first = _first_pass(aims)
    if either_phase:
        first = first._replace(most_new_terms=_worthwhile(function))
    cases = [(column, inverted) for column in range(function.outputs) for inverted in phases]
    records = {case: _alone(function, case, work, first) for case in cases}
    hard = [case for case in cases if aims.prove and _is_open(records[case], aims)]
    for done, case in enumerate(hard):
        share = Portion.share(work, 1 / (len(hard) - done))
        records[case].absorb(_alone(function, case, share, aims))
    choices = [
        [records[column, inverted] for inverted in phases] for column in range(function.outputs)
    ]
    return _side_by_side(function, choices, run.report)


def with_best_phases(function: Function, run: Run, aims: Aims) -> Phased:
    """Choose the phases by one covering problem over the terms of both, and then minimise."""
    first = _first_pass(aims)

    def report(cost: int | None, _: int | None) -> None:
        run.report(cost, None)

    listed, reserve = function.unlisted, Reserve(function, run, aims.as_gates)
    best = Phased(fewest_terms(function.complement(listed), run, first, report), listed)
    terms = best.record.cost or 0
    run = Portion(run, lambda: reserve.seconds(terms, terms))  # that cover may be the answer
    try:
        run.check()
        inverted, bound = _choose_phases(function, best, Portion.share(run, CHOICE_SHARE), aims)
    except Stopped:
        inverted, bound = listed, None
    if inverted != listed or (_is_open(best.record, aims) and not run.expired):
        record = fewest_terms(function.complement(inverted), run, aims, _silent)
        if _size(record) <= _size(best.record):
            best = Phased(record, inverted)
    best.record.bound, best.record.literals_proved = bound, False
    return best


def _first_pass(aims: Aims) -> Aims:
    return aims._replace(work=min(aims.work, FIRST_PASS_WORK), exact_literals=False)


def _silent(cost: int | None, bound: int | None) -> None:
    """For a cover and a bound that are not of the user's own problem."""


def _size(record: Record) -> float:
    return float("inf") if record.cost is None else record.cost


def _is_open(record: Record, aims: Aims) -> bool:
    literals_open = aims.exact_literals and not record.literals_proved
    return record.terms is not None and aims.prove and (literals_open or not record.closed)


def _worthwhile(function: Function) -> int:
    return USEFUL_TERMS + USEFUL_TERMS_A_ROW * function.rows


def _alone(function: Function, case: tuple[int, bool], run: Run, aims: Aims) -> Record:
    column, inverted = case
    single = function.select([column]).complement([0] if inverted else [])
    if not run.expired or (single.unlisted and aims.most_new_terms == MOST_NEW_TERMS):
        return fewest_terms(single, run, aims, _silent)
    record = Record(_silent)
    if not single.unlisted:
        record.offer(Points.listed(single, single.required).inside)
    return record


def _side_by_side(function: Function, choices: list[list[Record]], report: Report) -> Phased:
    """One cover from each output's records: of its own phase, and perhaps then of the other."""
    whole, sums, inverted = Record(report), [], set()
    for column, records in enumerate(choices):
        best = min(records, key=_size)
        if best.terms is None:
            return Phased(whole)
        if best is not records[0]:
            inverted.add(column)
        sums.append(best.terms)
    whole.offer(CubeSet(function.inputs, function.outputs, *unshared_planes(sums)))
    if any(record.bound is not None for records in choices for record in records):
        whole.prove(sum(min(record.bound or 0 for record in records) for records in choices))
    whole.literals_proved = all(len(each) == 1 and each[0].literals_proved for each in choices)
    return Phased(whole, frozenset(inverted))


def _choose_phases(
    function: Function, known: Phased, run: Run, aims: Aims
) -> tuple[frozenset[int], int | None]:
    """The outputs to complement, and a bound for every choice if all primes were in the problem."""
    function, outputs = function.complement(known.inverted), function.outputs
    if 2 * outputs > MAX_COLUMNS:
        raise Stopped
    free: Sequence[int] = range(outputs)
    try:
        if not aims.prove:
            raise Stopped
        both = _with_complements(function, free)
        meter = Meter(Portion.share(run, CHOICE_SHARE), min(aims.work, CHOICE_WORK))
        primes = all_primes(both, lambda: meter.charge(WORK_A_LOOK))
        problem, is_exact = _phase_problem(both, free, primes, meter), True
    except Stopped:
        free, pool = _pool(function, run)
        both = _with_complements(function, free)
        problem, is_exact = _phase_problem(both, free, pool, Meter(run, CHOICE_WORK)), False
    state = optimise(problem, run, work_limit=aims.work_limit if is_exact else POOL_CHOICE_WORK)
    if state.best is None:
        raise Stopped
    flipped = {column for column, bit in zip(free, state.best, strict=False) if bit}
    return known.inverted ^ flipped, problem.value(state.bound) if is_exact else None


def _with_complements(function: Function, free: Collection[int]) -> Function:
    """The outputs, and after them the complements of the `free` ones."""
    both = function.select([*range(function.outputs), *free])
    return both.complement(range(function.outputs, both.outputs))


def _pool(function: Function, run: Run) -> tuple[list[int], CubeSet]:
    """The outputs whose complement is small, and the terms of some covers of both phases."""
    fast = Aims(prove=False, most_new_terms=_worthwhile(function))
    free = [
        at
        for at in range(function.outputs)
        if _alone(function, (at, True), run, fast).terms is not None
    ]
    run.check()
    both = _with_complements(function, free)
    pool = CubeSet(both.inputs, both.outputs)
    plain, inverse = range(function.outputs), range(function.outputs, both.outputs)
    for columns in (plain, inverse, range(both.outputs)):
        terms = fewest_terms(_requiring(both, columns), run, Aims(prove=False), _silent).terms
        if terms is None:
            raise Stopped
        pool = pool.joined(terms)
    return free, Heuristic(both, run, Record(_silent)).widen(pool)


def _requiring(function: Function, columns: Collection[int]) -> Function:
    """The function in which only these outputs have required points."""
    inside = bytearray(len(function.required.inside) * b"0")
    for column in columns:
        inside[column :: function.outputs] = function.required.inside[column :: function.outputs]
    return function._replace(required=function.required._replace(inside=bytes(inside)))


def _phase_problem(both: Function, free: Sequence[int], cubes: CubeSet, meter: Meter) -> Problem:
    """Variable `k + 1` says that output `free[k]` is complemented. The others are cubes."""
    outputs = both.outputs - len(free)
    excuses = {column: [at + 1] for at, column in enumerate(free)}
    excuses |= {outputs + at: [-at - 1] for at in range(len(free))}
    variables: dict[int, int] = {}
    clauses, entries = [], 0
    for column in range(both.outputs):
        alone = _requiring(both, [column])
        table = Table(cubes, Points.of(alone, alone.required), meter.watch)
        if (entries := entries + len(table.rows.literals)) > MOST_CHOICE_ENTRIES:
            raise Stopped
        rows = [[cube] for cube in table.essential]
        rows += [[table.columns[variable - 1] for variable in row] for row in table.rows]
        for row in rows:
            members = [variables.setdefault(cube, len(free) + len(variables) + 1) for cube in row]
            clauses.append(members + excuses.get(column, []))
    costs = dict.fromkeys(variables.values(), 1)
    return Problem(clauses, costs=costs, variables=len(free) + len(variables))
