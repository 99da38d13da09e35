"""Solutions as the SAT, MaxSAT and pseudo-Boolean competitions print them, in `v` lines."""

from collections.abc import Sequence
from typing import NamedTuple

from edaflow.formats.source import Source
from edaflow.model.assignment import Assignment
from edaflow.model.errors import InputError
from edaflow.model.problem import Problem
from edaflow.model.rows import MAX_DIGITS

WRITES = (Assignment,)
WORDS_A_LINE = 20
_DIGITS = bytes.maketrans(b"\0\1", b"01")
_BITS = bytes.maketrans(b"01", b"\0\1")


class Claim(NamedTuple):
    """What a solution file says."""

    assignment: Assignment
    cost: int | None
    unlisted: int = 0  # variables that it leaves out, which count as false


def write(assignment: Assignment) -> str:
    """Every variable by name, with a minus if it is false. Plain numbers end in 0, as in DIMACS."""
    origin = assignment.origin
    names: Sequence[str | int] = origin.names or range(1, len(assignment) + 1)
    prefix, bits = "" if origin.names else origin.prefix, assignment.bits
    forms = (f" -{prefix}%s", f" {prefix}%s")
    lines = [
        "".join(map(forms.__getitem__, bits[at : at + WORDS_A_LINE]))
        % tuple(names[at : at + WORDS_A_LINE])
        for at in range(0, max(1, len(bits)), WORDS_A_LINE)
    ]
    return "v" + "\nv".join(lines) + ("\n" if origin.names or prefix else " 0\n")


def write_bits(assignment: Assignment) -> str:
    """The MaxSAT Evaluation's form: a 0 or 1 for each variable."""
    return f"v {assignment.bits.translate(_DIGITS).decode()}\n"


def read_for(source: Source, problem: Problem) -> Claim:
    """Either form of `v` line, MiniSat's result file, bare literals, or `solve`'s JSON."""
    if source.data.lstrip().startswith(b"{"):
        return _read_json(source, problem)
    lines = [(at, line.split()) for at, line in enumerate(source.text.split("\n"), 1)]
    lines = [(at, words) for at, words in lines if words]
    costs = [(at, words[1:]) for at, words in lines if words[0].lower() == "o"]
    values = _last_values(lines)
    if not values:
        values, costs = _bare_values(source, lines), []
    cost = _cost(source, *costs[-1]) if costs else None
    words = [word for _, line in values for word in line]
    digits = "".join(words).encode()
    are_bits = not digits.strip(b"01") and set(words).isdisjoint(problem.origin.names)
    if are_bits and len(digits) == problem.own_variables:
        return Claim(Assignment(digits.translate(_BITS), problem.origin), cost)
    if are_bits and len(words) == 1 and len(digits) > 1:
        cause = f"it gives {len(digits)} values for {problem.own_variables} variables"
        raise source.error(cause, values[0][0])
    literals = _literals(source, Assignment.of(problem, ()), values)
    unlisted = problem.own_variables - len(literals)
    return Claim(Assignment.of(problem, literals), cost, unlisted)


def _last_values(lines: list[tuple[int, list[str]]]) -> list[tuple[int, list[str]]]:
    """An anytime solver may print every solution. An `o` line parts one from the next."""
    values: list[tuple[int, list[str]]] = []
    is_closed = False
    for at, words in lines:
        if words[0].lower() == "v":
            if is_closed:
                values, is_closed = [], False
            values.append((at, words[1:]))
        is_closed |= words[0].lower() == "o"
    return values


def _bare_values(source: Source, lines: list[tuple[int, list[str]]]) -> list[tuple[int, list[str]]]:
    for at, words in lines:
        if words[0] in ("s", "UNSAT", "INDET") and words[-1].upper() not in (
            "FOUND",
            "SATISFIABLE",
        ):
            raise source.error(f"it says '{' '.join(words)}', and holds no solution to check", at)
    kept = [line for line in lines if line[1][0] not in ("c", "s", "o", "SAT")]
    if not kept:
        raise source.error("it holds no solution: there is no 'v' line")
    return kept


def _cost(source: Source, line: int, words: list[str]) -> int:
    try:
        (word,) = words
        return int(word if len(word) <= MAX_DIGITS + 30 else "")
    except ValueError:
        raise source.error("expected 'o' and a whole number", line) from None


def _literals(
    source: Source, blank: Assignment, values: list[tuple[int, list[str]]]
) -> dict[int, bool]:
    found: dict[int, bool] = {}
    for line, words in values:
        for word in words:
            literal = blank.literal(word.removeprefix("+"))
            if not literal and word != "0":
                raise source.error(f"the problem has no variable '{word[:60]}'", line)
            if literal and found.setdefault(abs(literal), literal > 0) != (literal > 0):
                name = blank.origin.name(abs(literal))
                raise source.error(f"variable {name} is both true and false", line)
    return found


def _read_json(source: Source, problem: Problem) -> Claim:
    import json

    try:
        fields = json.loads(source.text)
    except (ValueError, RecursionError) as error:
        raise source.error("it is not valid JSON", getattr(error, "lineno", None)) from None
    names, cost = fields.get("true_variables"), fields.get("cost")
    if not isinstance(names, list):
        raise source.error("it holds no solution: there is no list 'true_variables'")
    try:
        assignment = Assignment.of(problem, dict.fromkeys(map(str, names), True))
    except InputError as error:
        raise source.error(error.cause) from None
    if isinstance(cost, float) and cost.is_integer():
        cost = int(cost)
    if not isinstance(cost, int | None):
        raise source.error("its 'cost' must be a whole number or null")
    return Claim(assignment, cost)
