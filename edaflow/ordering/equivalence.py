"""Proves a saved BDD equal to its input where simulation cannot try every pattern.

A function has one reduced diagram in each order, so it is built again in that order and compared.
"""

from edaflow.checkers.bdd import check_bdd
from edaflow.model.bdd import TRUE, Bdd, NodeTable
from edaflow.model.errors import InternalError
from edaflow.model.result import Verdict
from edaflow.ordering.bdd import build_bdd


def prove_bdd(design: object, bdd: Bdd) -> Verdict:
    verdict = check_bdd(design, bdd)
    if not verdict or verdict.details["proved"]:
        return verdict
    right = build_bdd(design, effort="static", order=bdd.order, threads=1).solution
    if right is None:
        return verdict
    if (pattern := _difference(right, bdd)) is None:
        return Verdict(True, "it equals a new build in the same order", len(bdd), {"proved": True})
    if verdict := check_bdd(design, bdd, [pattern]):
        raise InternalError(f"two BDDs differ at {pattern}, and both passed their check")
    return verdict


def _difference(right: Bdd, other: Bdd) -> str | None:
    """A pattern of `right`'s inputs on which an output differs. Both have the same order."""
    numbers = {(len(right.inputs), TRUE, TRUE): 0}
    wanted = dict(zip(right.outputs, _merged(right.table, numbers), strict=True))
    roots = _merged(other.table, numbers)
    pairs = ((wanted[name], root) for name, root in zip(other.outputs, roots, strict=True))
    if (edges := next((pair for pair in pairs if pair[0] != pair[1]), None)) is None:
        return None
    nodes, bits = list(numbers), ["0"] * len(right.inputs)

    def cofactor(edge: int, level: int, bit: int) -> int:
        node = nodes[edge >> 1]
        return node[1 + bit] ^ edge & 1 if node[0] == level else edge

    first, second = edges
    for level, variable in enumerate(right.table.order):
        bit = int(cofactor(first, level, 0) == cofactor(second, level, 0))
        first, second = cofactor(first, level, bit), cofactor(second, level, bit)
        bits[variable] = str(bit)
    return "".join(bits)


def _merged(table: NodeTable, numbers: dict[tuple[int, int, int], int]) -> list[int]:
    """Add the table's nodes to `numbers`, and give its roots as edges to those."""
    moved = [0]

    def edge(old: int) -> int:
        return 2 * moved[old >> 1] + (old & 1)

    for level, low, high in table.inner_nodes():
        moved.append(numbers.setdefault((level, edge(low), edge(high)), len(numbers)))
    return list(map(edge, table.roots))
