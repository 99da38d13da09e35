"""The engine's entrance, for the jobs: a problem in, its search state out."""

from collections.abc import Callable

from edaflow.engine.catalogue import check_method, plan
from edaflow.engine.portfolio import race
from edaflow.engine.state import State
from edaflow.model.errors import InputError
from edaflow.model.problem import Problem
from edaflow.model.run import Run, Stopped


def optimise(
    problem: Problem,
    run: Run,
    *,
    start: bytes | None = None,
    work_limit: int | None = None,
    observe: Callable[[State], object] | None = None,
) -> State:
    """Search with `run.method` until the problem is closed, or time or `work_limit` runs out.

    `start` is a known solution. `observe` sees the state after each round; it is for the job to
    say what that means for the user's problem, through `run.report`.
    """
    check_method(run.method)
    state = State(problem, run.seed, run.check)
    if start is not None:
        if not state.accepts(start):
            raise InputError("the starting solution breaks a hard row")
        state.offer(start)

    try:
        entrants, gather = plan(run.method, state, run.threads)
    except Stopped:
        return state

    def after_round() -> bool:
        gather()
        if observe is not None:
            observe(state)
        return state.closed

    if not after_round():
        race(entrants, run, after_round, work_limit)
    return state
