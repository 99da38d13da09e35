"""`solve`: a user's problem in, a checked result in the user's own terms out."""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from edaflow.checkers.assignment import check_assignment, completed
from edaflow.engine.optimise import optimise
from edaflow.engine.state import State
from edaflow.model.assignment import Assignment
from edaflow.model.errors import InputError, InternalError
from edaflow.model.objective import with_objective
from edaflow.model.order import indices_of, variable_names
from edaflow.model.problem import Problem
from edaflow.model.result import Result
from edaflow.model.run import DEFAULT_TIME_LIMIT, OnProgress, Run

# The search leaves this much of the time limit for checking and writing its answer.
SECONDS_A_LITERAL = 2e-8
SECONDS_A_VARIABLE = 4e-7


def solve(
    problem: Problem,
    *,
    objective: str | None = None,
    start: object = None,
    order: Iterable[str | int] | None = None,
    method: str = "auto",
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    threads: int | None = None,
    seed: int = 0,
    on_progress: OnProgress | None = None,
) -> Result[Assignment]:
    """Find the best solution, and prove it best if time allows.

    `objective` is `min-ones`, `max-ones` or `maxsat`, for a problem that has none. `start` is a
    known solution: a `Result`, an `Assignment`, a mapping to values, a 0 or 1 for each variable, or
    the literals that are true. `order` names variables to decide first, in turn, each false first.
    """
    if not isinstance(problem, Problem):
        raise InputError(f"solve takes a Problem, not a {type(problem).__name__}")
    run = Run(
        method=method, time_limit=time_limit, threads=threads, seed=seed, on_progress=on_progress
    )
    problem = with_objective(problem, objective)
    first = None if start is None else starting_values(problem, start)
    return solve_within(run, problem, first, decisions(problem, order))


def starting_values(problem: Problem, start: object) -> bytes:
    """A user's solution, checked, as the engine holds one."""
    known = Assignment.of(problem, start.solution if isinstance(start, Result) else start)
    if not (verdict := check_assignment(problem, known)):
        raise InputError(f"cannot start from it: {verdict.message}")
    return completed(problem, known)


def decisions(problem: Problem, order: Iterable[str | int] | None) -> list[int]:
    """The literals that an order of variables stands for."""
    if order is None:
        return []
    return [-at - 1 for at in indices_of(order, variable_names(problem), problem.origin.labels)]


def solve_within(
    run: Run, problem: Problem, start: bytes | None = None, order: Sequence[int] = ()
) -> Result[Assignment]:
    """`solve`, on a clock that is already running."""
    observer = _Observer(problem, run)
    with suppress(_EnoughError):
        observer.state = optimise(problem, run, start=start, order=order, observe=observer.observe)
    return checked_result(run, problem, observer.state)


def checked_result(run: Run, problem: Problem, state: State) -> Result[Assignment]:
    if _impossible(problem, state):
        reason = {"reason": problem.origin.contradiction} if problem.origin.contradiction else {}
        return run.result(None, None, None, impossible=True, true_variables=None, **reason)
    bound = problem.value(state.bound)
    if state.best is None or _too_dear(problem, state.limit):
        return run.result(None, None, bound if problem.has_objective else None, true_variables=None)
    solution = Assignment(state.best[: problem.own_variables], problem.origin)
    verdict = check_assignment(problem, solution)
    # A search may pay for a soft row that happens to hold, so the true cost can be better.
    least, most = sorted([problem.value(state.limit), bound])
    if not verdict or verdict.cost is None or not least <= verdict.cost <= most:
        raise InternalError(f"an answer from {least} to {most} failed its check: {verdict.message}")
    details = {"true_variables": solution.true_variables}
    if labels := problem.origin.labels:
        details["true_labels"] = [
            label for variable, label in labels if solution.bits[variable - 1]
        ]
    return run.result(solution, verdict.cost, bound, impossible=False, **details)


class _EnoughError(Exception):
    """Ends a search that would go on."""


class _Observer:
    """Reports the search in the user's terms, and ends it when going on would be of no use."""

    state: State

    def __init__(self, problem: Problem, run: Run) -> None:
        self._problem, self._run = problem, run
        parts = (problem.clauses, problem.linear.rows, problem.groups.clauses)
        literals = sum(len(rows.literals) for rows in parts)
        self._check_seconds = SECONDS_A_LITERAL * literals + SECONDS_A_VARIABLE * problem.variables

    def observe(self, state: State) -> None:
        self.state, problem = state, self._problem
        if _impossible(problem, state):
            raise _EnoughError
        solved = state.best is not None and not _too_dear(problem, state.limit)
        self._run.report(problem.value(state.limit) if solved else None, problem.value(state.bound))
        if solved and self._run.seconds_left < self._check_seconds:
            raise _EnoughError


def _too_dear(problem: Problem, paid: int) -> bool:
    return problem.ceiling is not None and paid >= problem.ceiling


def _impossible(problem: Problem, state: State) -> bool:
    return state.infeasible or _too_dear(problem, state.bound)
