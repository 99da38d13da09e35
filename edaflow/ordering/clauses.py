"""Orders of a formula's clauses, and a formula renumbered in a variable order."""

from collections.abc import Iterable, Sequence

from edaflow.kernels.watch import Watch
from edaflow.model.interface import require_cnf
from edaflow.model.order import variable_names, whole_order
from edaflow.model.origin import Origin
from edaflow.model.problem import Problem
from edaflow.model.rows import Rows
from edaflow.model.run import Run
from edaflow.ordering.placement import Hypergraph, one_of

CLAUSE_ORDERS = ("original", "bottom-up", "min-cut")


def clause_order(
    graph: Hypergraph, order: Sequence[int], name: str, seed: int, watch: Watch
) -> Sequence[int]:
    """The clauses' numbers. `bottom-up` starts with those whose top variable is lowest."""
    if name == "min-cut":
        return graph.transposed().mince(seed, watch)
    if name == "original":
        return range(len(graph.edges))
    level = sorted(range(len(order)), key=order.__getitem__)
    keys = []
    for edge in graph.edges:
        levels = [level[vertex] for vertex in edge] or [len(order)]
        keys.append(max(levels) - min(levels) * (len(order) + 1))
    return sorted(range(len(keys)), key=keys.__getitem__)


def renumbered(problem: Problem, order: Iterable[str | int], clauses: str, run: Run) -> Problem:
    """The CNF with its variables numbered in `order`. Each is labelled with its old name."""
    require_cnf(problem, "renumbering")
    one_of(clauses, CLAUSE_ORDERS, "the clause order")
    names = variable_names(problem)
    indices = whole_order(order, names, problem.origin.labels)
    number = [0] * (2 * len(names) + 1)
    for new, old in enumerate(indices, 1):
        number[old + 1], number[-old - 1] = new, -new
    graph = Hypergraph.of_rows(problem.variables, problem.clauses)
    sequence = clause_order(graph, indices, clauses, run.seed, Watch(run.check))
    rows = Rows.of([number[literal] for literal in problem.clauses[row]] for row in sequence)
    known = dict(problem.origin.labels)
    labels = tuple((new, known.get(old + 1, names[old])) for new, old in enumerate(indices, 1))
    return problem.replace(clauses=rows, origin=Origin("cnf", labels=labels))
