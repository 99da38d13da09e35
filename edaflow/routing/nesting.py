"""Runs the engine on a smaller problem as one step of a search, out of that search's slices."""

from collections.abc import Callable, Generator, Iterator
from typing import TypeVar, cast

from edaflow.engine import auto
from edaflow.engine.portfolio import race
from edaflow.engine.state import State
from edaflow.model.run import Run

Value = TypeVar("Value")


def within(
    outer: State, inner: State, steps: Generator[None, None, Value] | Iterator[None]
) -> Generator[None, None, Value]:
    """Steps that spend from `inner`, and their result."""
    while True:
        inner.allowance = outer.allowance
        try:
            next(steps)
        except StopIteration as end:
            return cast(Value, end.value)
        finally:
            outer.allowance = inner.allowance
        yield


def engine_steps(outer: State, inner: State, exchange: Callable[[], object]) -> Iterator[None]:
    """`auto` on `inner` until it is closed, with `exchange` called after each slice."""
    entrants, gather = auto.plan(inner, 1)
    serial = Run(threads=1, time_limit=None)

    def after_round() -> bool:
        gather()
        return inner.closed

    while not after_round():
        before = sum(entrant.work for entrant in entrants)
        race(entrants, serial, after_round, max(outer.allowance, 1))
        exchange()
        outer.check()
        if outer.spend(1000 + sum(entrant.work for entrant in entrants) - before):
            yield
    exchange()
