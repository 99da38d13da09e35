"""WCNF, with a `p wcnf` line as until 2021, or with `h` before each hard clause as since."""

from array import array

from edaflow.formats import dimacs
from edaflow.formats.catalogue import format_of
from edaflow.formats.scanning import locating, whole_number
from edaflow.formats.source import Source
from edaflow.kernels.text.integers import split_soft
from edaflow.model.problem import Problem
from edaflow.model.rows import MAX_TOTAL_WEIGHT

WRITES = (Problem,)


def recognises(source: Source) -> bool:
    words = dimacs.first_words(source)
    if words[:2] == [b"p", b"wcnf"] or (words[:1] == [b"h"] and words[-1].lstrip(b"-").isdigit()):
        return True
    # A CNF that has lost its `p` line looks the same, and must not be read with weights.
    weighted = len(words) > 1 and words[0].isdigit() and words[-1] == b"0"
    return weighted and format_of(source.path) != "cnf"


def read(source: Source) -> Problem:
    scanner, problem = dimacs.scan(source, "wcnf")
    clauses, weights = scanner.soft_clauses()
    with locating(source):
        scale, weights = _fitted(weights, scanner.oversize)
    costs, groups, constant = split_soft(clauses, weights, problem.variables)
    return problem.replace(costs=costs, groups=groups, offset=constant * scale, scale=scale)


def write(problem: Problem) -> str:
    """The newer dialect. It only minimises and has no negative constant; a comment makes up."""
    from edaflow.formats.lowering import as_clauses

    lowered = as_clauses(problem)
    lines = dimacs.label_lines(problem)
    if problem.maximize or problem.offset < 0:
        sign = "-" if problem.maximize else "+"
        lines.insert(0, f"c the original objective is {problem.offset} {sign} this file's cost")
    elif problem.offset:
        lines.append(f"{problem.offset} 0")
    lines += [f"h {dimacs.clause_line(clause)}" for clause in lowered.clauses]
    for literal, weight in zip(lowered.costs.literals, lowered.costs.weights, strict=True):
        lines.append(f"{weight * problem.scale} {-literal} 0")
    for clause, weight in zip(lowered.groups.clauses, lowered.groups.weights, strict=True):
        lines.append(f"{weight * problem.scale} {dimacs.clause_line(clause)}")
    last = lowered.variables  # the largest index is the count, so the last one must be used
    used = (lowered.clauses.literals, lowered.costs.literals, lowered.groups.clauses.literals)
    if last and not any(last in literals or -last in literals for literals in used):
        lines.append(f"h {last} {-last} 0")
    return "\n".join(lines) + "\n"


def _fitted(weights: "array[int]", oversize: dict[int, bytes]) -> tuple[int, "array[int]"]:
    if not oversize and sum(weights) <= MAX_TOTAL_WEIGHT:
        return 1, weights
    from edaflow.model.builder import scaled_weights

    exact = weights.tolist()
    for clause, digits in oversize.items():
        exact[clause] = whole_number(digits, "a weight")
    return scaled_weights(exact)
