"""`verify`: hands an answer, whoever made it, to the checker for its kind of specification."""

from importlib import import_module
from typing import cast

from edaflow.model.errors import InputError
from edaflow.model.result import Result, Verdict

# The specification's class: the module of its checker, the checker, and the answers that it takes.
# Classes go by name so that only one kind's modules are imported.
_CHECKERS = {
    "Pla": ("cover", "check_cover", ("Cover", "Pla")),
    "Circuit": ("patterns", "check_patterns", ("Patterns",)),
    "Layout": ("routing", "check_routing", ("Layout",)),
    "Problem": ("assignment", "check_assignment", ("object",)),
}


def verify(
    spec: object, answer: object, *, objective: str | None = None, width: int | None = None
) -> Verdict:
    """Check a cover against its `Pla`, a solution against its `Problem` and `objective`, a
    routing against its `Layout` and `width`, patterns against their `Circuit`, or a `Bdd`
    against what it was built of.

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
        if width is None and kind == "Layout" and "blocked_at" in answer.details:
            width = answer.width  # it is the answer for that width, and may leave nets out
        verdict = verify(spec, answer.solution, objective=objective, width=width)
        # Of the jobs that give patterns, only some count their cost in patterns or in bits.
        is_patterns = "Patterns" in _class_names(answer.solution)
        is_comparable = not is_patterns or {"aborted", "fault"} & set(answer.details)
        return with_claim(verdict, answer.cost if is_comparable else None)
    if "Bdd" in _class_names(answer):
        if objective is not None or width is not None:
            raise InputError("a BDD is checked with no objective and no width")
        module, checker, answers = "bdd", "check_bdd", ("Bdd",)
    if not set(answers) & set(_class_names(answer)):
        raise InputError(f"the answer must be a {answers[0]}, not a {type(answer).__name__}")
    if objective is not None and kind != "Problem":
        raise InputError(f"an objective applies to a Problem, not to a {kind}")
    if width is not None and kind != "Layout":
        raise InputError(f"a width applies to a Layout, not to a {kind}")
    check = getattr(import_module(f"edaflow.checkers.{module}"), checker)
    setting = objective or width
    return cast(Verdict, check(spec, answer) if setting is None else check(spec, answer, setting))


def with_claim(verdict: Verdict, claimed: int | None) -> Verdict:
    """An answer that states a cost is wrong unless it has that cost."""
    if not verdict or claimed in (None, verdict.cost):
        return verdict
    message = f"the answer is valid, but its cost is {verdict.cost}, not the {claimed} it claims"
    return Verdict(False, message, verdict.cost, {"claimed": claimed})


def _class_names(thing: object) -> list[str]:
    return [kind.__name__ for kind in type(thing).__mro__]
