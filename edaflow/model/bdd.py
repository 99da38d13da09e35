"""A shared, reduced BDD with complement edges, as plain arrays, and the way from it to dd."""

from __future__ import annotations

import warnings
from array import array
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import Any, NamedTuple

from edaflow.model.errors import InputError
from edaflow.model.order import Order

TRUE, FALSE = 0, 1  # the edges to node 0
FORMULA = "formula"  # the name of a CNF's one output
MAX_BDD_VARIABLES = 100_000


class NodeTable(NamedTuple):
    """Node `i` is `nodes[3 * i : 3 * i + 3]`: its level, its low edge and its high edge.

    An edge is twice a node's number, plus one if it inverts. Node 0 is the constant true, on the
    level below the last. Every node comes after its children, and no high edge inverts.
    """

    order: array[int]  # the variable on each level, counted from 0 in the input's own order
    nodes: array[int]
    roots: array[int]  # edges

    @property
    def size(self) -> int:
        return len(self.nodes) // 3

    def inner_nodes(self) -> Iterator[tuple[int, int, int]]:
        """The level, the low edge and the high edge of each node from 1 on."""
        return zip(self.nodes[3::3], self.nodes[4::3], self.nodes[5::3], strict=True)


@dataclass(frozen=True, repr=False)
class Bdd:
    """The functions `outputs`, which are the table's roots, of the variables `inputs`.

    Both are in the input file's order. `labels` holds what dd and pictures call each of `inputs`:
    for a CNF, its label or else `x` and its number.
    """

    inputs: tuple[str, ...]
    labels: tuple[str, ...]
    outputs: tuple[str, ...]
    table: NodeTable

    def __len__(self) -> int:
        """The shared nodes, with the constant, as `dd.cudd.count_nodes` counts them."""
        return self.table.size

    def __repr__(self) -> str:
        return f"<Bdd: {len(self)} nodes, {len(self.inputs)} inputs, {len(self.outputs)} outputs>"

    @property
    def order(self) -> Order:
        return Order(tuple(self.inputs[variable] for variable in self.table.order))

    @property
    def widths(self) -> list[int]:
        """The nodes on each level."""
        counts = Counter(self.table.nodes[::3])
        return [counts[level] for level in range(len(self.inputs))]

    def evaluate(self, values: Mapping[Any, object]) -> dict[str, bool]:
        """Each output's value, given a value for the name or the label of each input."""
        if not isinstance(values, Mapping):
            raise InputError(f"expected a value for each name, not a {type(values).__name__}")
        order, nodes, roots = self.table
        given, bits = {str(name): value for name, value in values.items()}, []
        for name, label in zip(self.inputs, self.labels, strict=True):
            if (value := given.get(name, given.get(label))) not in (0, 1):
                raise InputError(f"{label} needs the value 0 or 1, not {value!r}")
            bits.append(bool(value))
        results = {}
        for output, edge in zip(self.outputs, roots, strict=True):
            while at := 3 * (edge >> 1):
                edge = nodes[at + 1 + bits[order[nodes[at]]]] ^ edge & 1
            results[output] = edge == TRUE
        return results

    def count(self, output: str | None = None) -> int:
        """Exactly how many assignments of all the inputs make an output true."""
        if output is None and len(self.outputs) == 1:
            output = self.outputs[0]
        if output is None or output not in self.outputs:
            raise InputError(f"name an output, such as {''.join(self.outputs[:1])}, not {output!r}")
        nodes, root = self.table.nodes, self.table.roots[self.outputs.index(output)]
        levels = nodes[::3]
        # For each edge that is still to be followed, the assignments above its node that take it.
        reaching = [0] * (2 * len(self))
        reaching[root] = 1 << levels[root >> 1]
        for edge in range(root | 1, FALSE, -1):
            if count := reaching[edge]:
                reaching[edge] = 0
                at = 3 * (edge >> 1)
                for child in (nodes[at + 1], nodes[at + 2]):
                    if (taken := child ^ edge & 1) != FALSE:
                        reaching[taken] += count << levels[child >> 1] - nodes[at] - 1
        return reaching[TRUE]

    def to_dd(self, manager: Any = None) -> dict[str, Any]:  # noqa: ANN401
        """A live dd function for each output, in `manager` or else in a new one in this order.

        A manager keeps the order of the variables that it has, and is given the others.
        """
        if manager is None:
            manager = _dd_module().BDD()
            manager.configure(reordering=False)
        elif not _is_manager(manager):
            raise InputError(f"expected a dd.cudd.BDD() or a dd.autoref.BDD(), not {manager!r:.60}")
        names = [self.labels[variable] for variable in self.table.order]
        manager.declare(*names)
        variables = [manager.var(name) for name in names]
        made = [manager.true]

        def function(edge: int) -> Any:  # noqa: ANN401
            return ~made[edge >> 1] if edge & 1 else made[edge >> 1]

        for level, low, high in self.table.inner_nodes():
            made.append(manager.ite(variables[level], made[high >> 1], function(low)))
        return dict(zip(self.outputs, map(function, self.table.roots), strict=True))


def _is_manager(thing: object) -> bool:
    """By its class's name, so that dd need not be imported. dd.cudd crashes on a look-alike."""
    classes = {f"{kind.__module__}.{kind.__name__}" for kind in type(thing).__mro__}
    return not classes.isdisjoint(("dd.cudd.BDD", "dd.autoref.BDD"))


@cache
def _dd_module() -> Any:  # noqa: ANN401
    try:
        return import_module("dd.cudd")
    except ImportError:
        warnings.warn("dd.cudd is missing here, so dd.autoref is used: it is slower", stacklevel=3)
        return import_module("dd.autoref")
