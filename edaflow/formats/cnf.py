"""DIMACS CNF: hard clauses and no objective."""

from edaflow.formats import dimacs
from edaflow.formats.source import Source
from edaflow.model.errors import OutputError
from edaflow.model.problem import Problem

WRITES = (Problem,)


def recognises(source: Source) -> bool:
    return dimacs.first_words(source)[:2] == [b"p", b"cnf"]


def read(source: Source) -> Problem:
    return dimacs.scan(source, "cnf")[1]


def write(problem: Problem) -> str:
    from edaflow.formats.lowering import as_clauses

    if problem.costs or problem.groups or problem.offset:
        raise OutputError("CNF cannot hold the problem's objective; write .wcnf, .opb or .lp")
    lowered = as_clauses(problem)
    header = f"p cnf {lowered.variables} {len(lowered.clauses)}"
    lines = [*dimacs.label_lines(problem), header, *map(dimacs.clause_line, lowered.clauses)]
    return "\n".join(lines) + "\n"
