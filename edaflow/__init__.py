"""The smallest answer to a chip design problem, with proof.

Public is what `__all__` lists. Each name is imported on first use, so that start-up stays short.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

if TYPE_CHECKING:
    from edaflow.batch.files import run_batch
    from edaflow.checkers.verify import verify
    from edaflow.engine.solve import solve
    from edaflow.formats.catalogue import read, write
    from edaflow.model.assignment import Assignment
    from edaflow.model.bdd import Bdd
    from edaflow.model.circuit import Circuit
    from edaflow.model.cover import Cover
    from edaflow.model.errors import (
        EdaflowError,
        InputError,
        InternalError,
        OutputError,
        WorkerError,
    )
    from edaflow.model.layout import Layout
    from edaflow.model.order import Order
    from edaflow.model.patterns import Patterns
    from edaflow.model.pla import Pla
    from edaflow.model.problem import Problem
    from edaflow.model.result import Result, Verdict
    from edaflow.model.run import Progress
    from edaflow.ordering.bdd import build_bdd
    from edaflow.ordering.order import order
    from edaflow.routing.route import min_width, route
    from edaflow.testgen.activity import max_activity
    from edaflow.testgen.atpg import generate_tests
    from edaflow.testgen.grading import grade
    from edaflow.testgen.pattern import min_pattern, min_patterns
    from edaflow.testgen.reach import nearest_states
    from edaflow.twolevel.expressions import espresso_exprs, espresso_tts, to_pyeda
    from edaflow.twolevel.minimize import minimize

_HOMES = {
    "Assignment": "model.assignment",
    "Bdd": "model.bdd",
    "Circuit": "model.circuit",
    "Cover": "model.cover",
    "EdaflowError": "model.errors",
    "InputError": "model.errors",
    "InternalError": "model.errors",
    "Layout": "model.layout",
    "Order": "model.order",
    "OutputError": "model.errors",
    "Patterns": "model.patterns",
    "Pla": "model.pla",
    "Problem": "model.problem",
    "Progress": "model.run",
    "Result": "model.result",
    "Verdict": "model.result",
    "WorkerError": "model.errors",
    "build_bdd": "ordering.bdd",
    "espresso_exprs": "twolevel.expressions",
    "espresso_tts": "twolevel.expressions",
    "generate_tests": "testgen.atpg",
    "grade": "testgen.grading",
    "max_activity": "testgen.activity",
    "min_pattern": "testgen.pattern",
    "min_patterns": "testgen.pattern",
    "min_width": "routing.route",
    "minimize": "twolevel.minimize",
    "nearest_states": "testgen.reach",
    "order": "ordering.order",
    "read": "formats.catalogue",
    "route": "routing.route",
    "run_batch": "batch.files",
    "solve": "engine.solve",
    "to_pyeda": "twolevel.expressions",
    "verify": "checkers.verify",
    "write": "formats.catalogue",
}
__all__ = [
    "Assignment",
    "Bdd",
    "Circuit",
    "Cover",
    "EdaflowError",
    "InputError",
    "InternalError",
    "Layout",
    "Order",
    "OutputError",
    "Patterns",
    "Pla",
    "Problem",
    "Progress",
    "Result",
    "Verdict",
    "WorkerError",
    "build_bdd",
    "espresso_exprs",
    "espresso_tts",
    "generate_tests",
    "grade",
    "max_activity",
    "min_pattern",
    "min_patterns",
    "min_width",
    "minimize",
    "nearest_states",
    "order",
    "read",
    "route",
    "run_batch",
    "solve",
    "to_pyeda",
    "verify",
    "write",
]


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'edaflow' has no attribute {name!r}")
    return getattr(import_module(f"edaflow.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
