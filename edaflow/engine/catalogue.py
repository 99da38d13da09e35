"""The methods that `--method` can name. Each is imported only when it runs."""

from importlib import import_module
from typing import cast

from edaflow.engine.state import Search
from edaflow.model.errors import InputError

AUTO = "auto"

# name: the module of edaflow.engine whose `search` it is
_MODULES = {
    "branch-and-bound": "branch_and_bound",
    "core-guided": "core_guided",
    "improving": "improving",
    "local-search": "local_search",
}
METHODS = (AUTO, *_MODULES)


def check_method(name: str) -> None:
    if name not in METHODS:
        raise InputError(f"unknown method {name!r}; the methods are {', '.join(METHODS)}")


def named_search(name: str) -> Search:
    return cast(Search, import_module(f"edaflow.engine.{_MODULES[name]}").search)
