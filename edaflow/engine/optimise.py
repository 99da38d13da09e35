"""The engine's entrance, for the jobs: a problem in, its search state out."""

from collections.abc import Callable, Sequence

from edaflow.engine.catalogue import AUTO, plan, read_method
from edaflow.engine.portfolio import race
from edaflow.engine.state import State
from edaflow.model.errors import InputError
from edaflow.model.problem import Problem
from edaflow.model.run import Run, Stopped

# The methods that can keep to a decision order. With one, `auto` is the first.
ORDERED_METHODS = ("improving", "core-guided", "linear", "pbs", "dlsat")


def optimise(
    problem: Problem,
    run: Run,
    *,
    start: bytes | None = None,
    order: Sequence[int] = (),
    work_limit: int | None = None,
    observe: Callable[[State], object] | None = None,
) -> State:
    """Search with `run.method` until the problem is closed, or time or `work_limit` runs out.

    `start` is a known solution, and `order` holds literals to decide first. `observe` sees the
    state after each round; it is for the job to say what that means for the user's problem, through
    `run.report`.
    """
    method = ORDERED_METHODS[0] if order and run.method == AUTO else run.method
    if read_method(method)[0] not in ORDERED_METHODS and order:
        raise InputError(f"a decision order needs the method auto, {', '.join(ORDERED_METHODS)}")
    state = State(problem, run.seed, run.check)
    state.order = order
    if start is not None:
        if not state.accepts(start):
            raise InputError("the starting solution breaks a hard row")
        state.offer(start)

    try:
        entrants, gather = plan(method, state, run.threads)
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
