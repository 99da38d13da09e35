"""`build_bdd`: a small BDD of a circuit, a PLA or a CNF, checked against its input."""

from __future__ import annotations

from array import array
from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from typing import Any

from edaflow.checkers.bdd import check_bdd
from edaflow.kernels.watch import Watch
from edaflow.model.bdd import Bdd, NodeTable
from edaflow.model.circuit import Circuit
from edaflow.model.errors import InputError, InternalError
from edaflow.model.interface import circuit_or_problem, interface_of
from edaflow.model.order import whole_order
from edaflow.model.problem import Problem
from edaflow.model.result import Result
from edaflow.model.run import DEFAULT_TIME_LIMIT, OnProgress, Run, Stopped
from edaflow.ordering.contest import Contest
from edaflow.ordering.order import Placer
from edaflow.ordering.placement import one_of
from edaflow.ordering.race import candidates, race, sifted_builds
from edaflow.ordering.refine import effort_for, evolve, halving, settled
from edaflow.ordering.subjects import Candidate, CircuitSubject, FormulaSubject
from edaflow.ordering.trials import Trial, improve

EFFORTS = ("static", "fast", "default", "high")
# MINCE runs, the work after which no further one starts, and the nodes that a round shares out
STATIC_FIELD = (8, 5e8, 800_000)
WIDE_FIELD = (8, 5e8, 3_000_000)  # where a build's progress says little about its end
SCREENED_FIELD = (4, 1e8, 150_000)
SCREENED_BUDGET = 16_384  # nodes; a race that only picks orders to sift from ends here
FALLBACK_BUDGET = 2**20  # nodes, for the longer race where sifting is slow
SIFTED_WORK = 6e8  # ticks, after which no further build with sifting starts
FIRST_SIFTED = 3  # candidates that come before the race's leader, the file's order among them
POLISH_DIVISOR = 4  # of the annealing effort, once a formula's other variables are back
SIFTED_FORMULA = 10_000  # nodes; a larger formula takes too long to build with sifting


def build_bdd(
    design: object,
    *,
    effort: str = "default",
    order: Iterable[str | int] | None = None,
    schedule: str = "auto",
    method: str = "auto",
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    memory_limit: float | None = None,
    threads: int | None = None,
    seed: int = 0,
    on_progress: OnProgress | None = None,
) -> Result[Bdd]:
    """Build the shared BDD of a circuit's or a PLA's outputs, or of a CNF.

    `static` races candidate orders, `default` also refines the best, and `high` keeps at it.
    A given `order`, or a `method` of `edaflow.order`, takes the place of the race. `schedule` is
    the sequence in which gates or clauses are built, and `memory_limit` is in MB. For a CNF the
    result has `models`, their exact number. If no diagram fits the limits, the status is `unknown`
    and `reason` says why.
    """
    run = Run(
        method=method,
        time_limit=time_limit,
        memory_limit=memory_limit,
        threads=threads,
        seed=seed,
        on_progress=on_progress,
    )
    return build_within(run, design, effort, order, schedule)


def build_within(
    run: Run,
    design: object,
    effort: str = "default",
    order: Iterable[str | int] | None = None,
    schedule: str = "auto",
) -> Result[Bdd]:
    """`build_bdd`, on a clock that is already running."""
    one_of(effort, EFFORTS, "the effort")
    spec = circuit_or_problem(design, "build_bdd")
    inputs, labels, outputs = interface_of(spec)
    given = _given_order(run, spec, inputs, order)
    contest, table, stopped = Contest(run), None, True
    with suppress(Stopped, MemoryError):
        if isinstance(spec, Circuit):
            contest.subject = CircuitSubject(spec, schedule, given, contest.check)
        else:
            contest.subject = FormulaSubject(spec, schedule, given, contest.check)
        _search(contest, effort, racing=given is None)
        stopped = False
    if contest.best is not None:
        table = _completed(contest, polish=not stopped and effort in ("default", "high"))
    details: dict[str, Any] = {"models": None} if isinstance(spec, Problem) else {}
    if table is None:
        out_of_time = stopped and run.seconds_left < 1 and not run.out_of_memory
        limit = "the time limit" if out_of_time else f"the memory limit ({contest.limit:,} nodes)"
        reason = f"the BDD did not fit within {limit}"
        return run.result(None, None, None, order=None, reason=reason, **details)
    bdd = Bdd(inputs, labels, outputs, table)
    if not (verdict := check_bdd(spec, bdd)):
        raise InternalError(f"a BDD failed its check: {verdict.message}")
    if isinstance(spec, Problem):
        details["models"] = bdd.count()
        if known := dict(spec.origin.labels):
            details["labels"] = [known.get(variable + 1) for variable in table.order]
    return run.result(bdd, len(bdd), None, order=list(bdd.order), **details)


def _search(contest: Contest, effort: str, racing: bool) -> None:
    subject, static = contest.subject, effort in ("static", "fast")
    # A formula is built fastest in a fixed order, and a circuit with sifting on the way.
    screening = subject.complete and not static
    circuit_field = STATIC_FIELD if static else SCREENED_FIELD
    runs, work, round_nodes = circuit_field if subject.complete else WIDE_FIELD
    field = candidates(contest, runs, work) if racing else [subject.original]
    trials = race(contest, field, SCREENED_BUDGET if screening else contest.limit, round_nodes)
    if static or (contest.size and len(subject.original.order) < 2):
        return
    if screening:
        trials += _sifted(contest, field, trials)
    elif not contest.size:
        trials += sifted_builds(contest, field, SIFTED_WORK)
    elif contest.size < SIFTED_FORMULA:
        trials += sifted_builds(contest, [subject.original], 0)
    if contest.size:
        trials = trials if screening else settled(contest, trials)
        trials = halving(contest, trials, effort_for(contest))
        if effort == "high":
            evolve(contest, trials)


def _sifted(contest: Contest, field: list[Candidate], raced: list[Trial]) -> list[Trial]:
    """Where sifting is slow, a fixed order may end far sooner, so a longer race comes first."""

    def with_leader() -> list[Candidate]:
        first, rest = field[:FIRST_SIFTED], field[FIRST_SIFTED:]
        leaders = [trial.candidate for trial in raced[:1] if trial.candidate not in first]
        return [*first, *leaders, *rest]

    trials = sifted_builds(contest, with_leader(), SIFTED_WORK, hasty=True)
    if contest.size:
        return trials
    raced = race(contest, field, FALLBACK_BUDGET, WIDE_FIELD[2])
    trials = settled(contest, raced) if raced else []
    return trials + sifted_builds(contest, with_leader(), SIFTED_WORK)


def _completed(contest: Contest, polish: bool) -> NodeTable | None:
    """The best diagram with all the input's variables, annealed again if that added any."""
    assert contest.best is not None and contest.best.table is not None
    core, work = contest.best, effort_for(contest) // POLISH_DIVISOR
    table = contest.subject.completed(contest.best.table, Watch(lambda: None), contest.limit)
    if table is not None and polish and contest.subject.growth > 1:
        with suppress(Stopped):
            task = partial(improve, core._replace(table=table), work, contest.seed())
            table = contest.perform([task], 2 * table.size)[0].table
    return table


def _given_order(
    run: Run, spec: Circuit | Problem, inputs: tuple[str, ...], order: Iterable[str | int] | None
) -> array[int] | None:
    if order is not None and run.method != "auto":
        raise InputError("give an order or a method, not both")
    if order is not None:
        return whole_order(order, inputs, spec.origin.labels if isinstance(spec, Problem) else ())
    if run.method == "auto":
        return None
    return array("i", filter(len(inputs).__gt__, Placer(run, spec).place("default")))
