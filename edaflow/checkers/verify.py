"""`verify`: hands an answer, whoever made it, to the checker for its kind of specification."""

from importlib import import_module
from typing import cast

from edaflow.model.errors import InputError
from edaflow.model.result import Result, Verdict

# The specification's class: the module of its checker, the checker, and the answers that it takes.
# Classes go by name so that only one kind's modules are imported.
_CHECKERS = {
    "Pla": ("cover", "check_cover", ("Cover", "Pla")),
    "Problem": ("assignment", "check_assignment", ("object",)),
}


def verify(spec: object, answer: object, *, objective: str | None = None) -> Verdict:
    """Check a cover against its `Pla`, or a solution against its `Problem` and `objective`.

    `answer` may also be a whole `Result`, whose cost must then be right too.
    """
    kind = next((name for name in _class_names(spec) if name in _CHECKERS), None)
    if kind is None:
        kinds = " or a ".join(_CHECKERS)
        raise InputError(f"the specification must be a {kinds}, not a {type(spec).__name__}")
    module, checker, answers = _CHECKERS[kind]
    if isinstance(answer, Result):
        if answer.solution is None:
            raise InputError(f"the result is {answer.status}, and holds no solution to check")
        return with_claim(verify(spec, answer.solution, objective=objective), answer.cost)
    if not set(answers) & set(_class_names(answer)):
        raise InputError(f"the answer must be a {answers[0]}, not a {type(answer).__name__}")
    if objective is not None and kind != "Problem":
        raise InputError(f"an objective applies to a Problem, not to a {kind}")
    check = getattr(import_module(f"edaflow.checkers.{module}"), checker)
    return cast(Verdict, check(spec, answer, objective) if objective else check(spec, answer))


def with_claim(verdict: Verdict, claimed: int | None) -> Verdict:
    """An answer that states a cost is wrong unless it has that cost."""
    if not verdict or claimed in (None, verdict.cost):
        return verdict
    message = f"the answer is valid, but its cost is {verdict.cost}, not the {claimed} it claims"
    return Verdict(False, message, verdict.cost, {"claimed": claimed})


def _class_names(thing: object) -> list[str]:
    return [kind.__name__ for kind in type(thing).__mro__]
