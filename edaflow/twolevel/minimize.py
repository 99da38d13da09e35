"""The fewest product terms for a PLA: formulate, solve, decode and check."""

from collections.abc import Callable
from typing import NamedTuple

from edaflow.checkers.cover import check_cover
from edaflow.engine.catalogue import AUTO, check_method
from edaflow.engine.optimise import optimise
from edaflow.engine.state import State
from edaflow.kernels.cubes import TooLarge
from edaflow.kernels.cubes.cubeset import CubeSet
from edaflow.kernels.watch import Watch
from edaflow.model.cover import Cover
from edaflow.model.errors import InputError, InternalError
from edaflow.model.function import Function
from edaflow.model.origin import Origin
from edaflow.model.pla import Pla
from edaflow.model.planes import split_plane
from edaflow.model.problem import Problem
from edaflow.model.result import Result
from edaflow.model.run import DEFAULT_TIME_LIMIT, OnProgress, Run, Stopped
from edaflow.twolevel.primes import Points, all_primes
from edaflow.twolevel.table import Table
from edaflow.twolevel.trimming import irredundant, trim_connections, trim_literals

SECONDS_A_ROW, SECONDS_A_SYMBOL = 6e-6, 2e-8  # to finish an answer that keeps the input's rows
TOO_MANY_PRIMES = "the primes or their table are too large to list"
OUT_OF_TIME = "the run ended before the primes and their table were listed"


class _Answer(NamedTuple):
    terms: CubeSet
    bound: int | None = None
    literals_proved: bool = False  # among the covers of this size
    flipped: frozenset[int] = frozenset()  # outputs that have the other phase than was asked for
    reason: str | None = None  # why there was no search


def minimize(
    pla: Pla | Cover,
    *,
    exact_literals: bool = False,
    method: str = AUTO,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    threads: int | None = None,
    seed: int = 0,
    on_progress: OnProgress | None = None,
) -> Result[Cover]:
    """A cover with the fewest product terms, which are its `cost`.

    The result also has `literals`, in the input plane, and `literals_proved`: whether no minimum
    cover has fewer. `exact_literals` searches until that is proved. If the primes cannot be listed,
    the cover is made of the input's own rows, there is no `bound`, and `reason` says why.
    """
    run = Run(
        method=method, time_limit=time_limit, threads=threads, seed=seed, on_progress=on_progress
    )
    if isinstance(pla, Cover):
        pla = Pla.from_planes(**vars(pla))
    if not isinstance(pla, Pla):
        raise InputError(f"minimize takes a Pla or a Cover, not a {type(pla).__name__}")
    return minimize_within(run, pla, exact_literals)


def minimize_within(
    run: Run,
    pla: Pla,
    exact_literals: bool = False,
    on_problem: Callable[[Problem], object] | None = None,
) -> Result[Cover]:
    """`minimize` on a clock that is already running. `on_problem` is shown the formulation."""
    check_method(run.method)
    inverted = {column for column, bit in enumerate(pla.phase) if bit == "0"}
    function = pla.function.complement(inverted)
    try:
        answer = _from_primes(function, run, exact_literals, on_problem)
    except Stopped as stop:
        reason = TOO_MANY_PRIMES if isinstance(stop, TooLarge) else OUT_OF_TIME
        answer = _from_own_rows(function, run)._replace(reason=reason)
    cover = _named(answer.terms, pla, inverted ^ answer.flipped ^ set(pla.complemented))
    if not (verdict := check_cover(pla, cover)):
        raise InternalError(f"the minimised cover is wrong: {verdict.message}")
    return run.result(
        cover,
        len(cover),
        answer.bound,
        literals=cover.literals,
        literals_proved=answer.literals_proved and answer.bound == len(cover),
        reason=answer.reason,
    )


def _from_primes(
    function: Function,
    run: Run,
    exact_literals: bool,
    on_problem: Callable[[Problem], object] | None,
) -> _Answer:
    required = Points.of(function, function.required)
    own_rows = None if _unlisted(function) else len(required.inside)
    run.report(own_rows, None)
    check = _leaving_time(run, function)
    table = Table(all_primes(function, check), required, Watch(check))
    problem = table.fewest_cubes()
    if on_problem is not None:
        on_problem(problem.replace(origin=Origin(names=table.column_names())))
    chosen, bound = _search(problem, run, own_rows)
    if own_rows is not None and (chosen is None or own_rows < problem.value(chosen.count(1))):
        return _from_own_rows(function, run)._replace(bound=bound)
    if chosen is None:
        chosen = table.first_solution()
    chosen, literals_proved = trim_literals(table, chosen, run, exact_literals)
    return _Answer(trim_connections(table.decode(chosen), required, run), bound, literals_proved)


def _leaving_time(run: Run, function: Function) -> Callable[[], None]:
    """A check that stops early enough for a long input's rows to be sorted, checked and written."""
    reserve = function.rows * (
        SECONDS_A_ROW + SECONDS_A_SYMBOL * (function.inputs + function.outputs)
    )

    def check() -> None:
        if run.seconds_left <= reserve:
            raise Stopped

    return check


def _search(problem: Problem, run: Run, known: int | None) -> tuple[bytes | None, int]:
    """The best choice of columns, and the bound in terms. A cover of `known` terms is in hand."""

    def observe(state: State) -> None:
        found = None if state.cost is None else problem.value(state.cost)
        costs = [cost for cost in (known, found) if cost is not None]
        run.report(min(costs, default=None), problem.value(state.bound))

    if not problem.clauses:
        return b"", problem.offset
    state = optimise(problem, run, observe=observe)
    return state.best, problem.value(state.bound)


def _unlisted(function: Function) -> frozenset[int]:
    """The outputs whose required points are given only as a complement."""
    marks = function.required.inside[-function.outputs :]
    return frozenset(column for column, mark in enumerate(marks) if mark == ord("1"))


def _from_own_rows(function: Function, run: Run) -> _Answer:
    """A cover among the input's rows, which for some outputs describe the other phase."""
    flipped = _unlisted(function)
    function = function.complement(flipped)
    required = Points.of(function, function.required)
    terms = irredundant(required.inside.merged(), required, run)
    return _Answer(trim_connections(terms, required, run), flipped=flipped)


def _named(terms: CubeSet, pla: Pla, complemented: set[int]) -> Cover:
    """The terms under the PLA's names, those of the first output first."""
    cubes, marks = terms.planes()
    rows = sorted(
        zip(
            split_plane(marks, terms.outputs, len(terms)),
            split_plane(cubes, terms.inputs, len(terms)),
            strict=True,
        ),
        reverse=True,
    )
    return Cover.from_planes(
        inputs=pla.inputs,
        outputs=pla.outputs,
        input_plane=b"".join([cube for _, cube in rows]),
        output_plane=b"".join([outputs for outputs, _ in rows]),
        complemented=tuple(sorted(complemented)),
        name=pla.name,
    )
