"""The searches by name. Each is imported when its first slice comes, which may be never."""

from collections.abc import Iterator
from functools import partial
from importlib import import_module

from edaflow.engine.portfolio import Entrant
from edaflow.engine.state import State
from edaflow.model.errors import InputError

AUTO = "auto"
BRANCH_AND_BOUND = "branch-and-bound"

# name: its module in edaflow.engine, and its function there
_FOR_ANY_PROBLEM = {
    "core-guided": ("core_guided", "search"),
    "improving": ("improving", "search"),
    "local-search": ("local_search", "search"),
    "neighbourhood": ("neighbourhood", "search"),
}
_FOR_AUTO_ALONE = {"bitset": ("bitset", "search")}
METHODS = (AUTO, BRANCH_AND_BOUND, *_FOR_ANY_PROBLEM)


def check_method(name: str) -> None:
    if name not in METHODS:
        raise InputError(f"unknown method {name!r}; the methods are {', '.join(METHODS)}")


def enter(name: str, state: State, threads: int, reduced: bool = False, stream: int = 0) -> Entrant:
    """The named search of `state`. `reduced` says that its problem comes from presolve."""
    if name == BRANCH_AND_BOUND:
        from edaflow.engine.branch_and_bound import Crew

        return Crew(state, threads, reduced)
    module, function = (_FOR_ANY_PROBLEM | _FOR_AUTO_ALONE)[name]
    return Entrant(partial(_search, module, function), state, stream=stream)


def _search(module: str, function: str, state: State) -> Iterator[None]:
    yield from getattr(import_module(f"edaflow.engine.{module}"), function)(state)
