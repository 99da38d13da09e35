"""`order`: a linear order with small cuts, for a circuit's inputs or a formula's variables."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Sequence
from itertools import count
from typing import Any

from edaflow.checkers.order import check_placement
from edaflow.kernels.order.traversals import Traversals
from edaflow.kernels.watch import Watch
from edaflow.model.circuit import Circuit
from edaflow.model.errors import InputError, InternalError
from edaflow.model.interface import circuit_or_problem
from edaflow.model.order import Order, variable_names
from edaflow.model.problem import Problem
from edaflow.model.result import Result
from edaflow.model.run import DEFAULT_TIME_LIMIT, OnProgress, Run, Stopped
from edaflow.ordering.placement import Hypergraph, identity, one_of

TRAVERSALS: dict[str, Callable[[Traversals], array[int]]] = {
    "dfs": Traversals.dfs,
    "bfs": Traversals.bfs,
    "fujita": Traversals.fujita,
    "malik-level": Traversals.malik_level,
    "malik-fanin": Traversals.malik_fanin,
}
METHODS = ("auto", "mince", "force", "original", *TRAVERSALS)
HYPERGRAPHS = ("circuit", "dual")
# effort: V-cycles, the work after which no further MINCE run starts, and the runs in a row that
# may gain nothing
EFFORTS = {"fast": (0, 0, 1), "default": (1, 2e8, 8), "high": (3, float("inf"), 2000)}
FINISH_SECONDS_A_PIN = 4e-7  # the search leaves this much of the time limit to the checker


def order(
    design: object,
    *,
    hypergraph: str = "circuit",
    effort: str = "default",
    method: str = "auto",
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    threads: int | None = None,
    seed: int = 0,
    on_progress: OnProgress | None = None,
) -> Result[Order]:
    """Order the inputs of a circuit, a PLA or a layout, or the variables of a `Problem`.

    The cost is the total cut of the order's `placement`. `auto` is the best of several MINCE runs
    and the original order. The result also has `average_cut` and `max_cut`, and `original` has
    all three figures for the input's own order.
    """
    run = Run(
        method=method, time_limit=time_limit, threads=threads, seed=seed, on_progress=on_progress
    )
    return order_within(run, design, hypergraph, effort)


def order_within(run: Run, design: object, hypergraph: str, effort: str) -> Result[Order]:
    """`order`, on a clock that is already running."""
    one_of(hypergraph, HYPERGRAPHS, "the hypergraph")
    one_of(effort, tuple(EFFORTS), "the effort")
    spec = circuit_or_problem(design, "order")
    names = spec.scan_inputs if isinstance(spec, Circuit) else variable_names(spec)
    placer = Placer(run, spec, dual=hypergraph == "dual")
    placement = placer.place(effort)
    cuts, original_cuts = placer.graph.cuts(placement), placer.graph.cuts(placer.original)
    verdict = check_placement(spec, placement, hypergraph == "dual")
    if verdict.cost != sum(cuts):
        raise InternalError(f"an order of cut {sum(cuts)} failed its check: {verdict.message}")
    kept = [vertex for vertex in placement if vertex < len(names)]
    found = Order(tuple(names[vertex] for vertex in kept), placement, cuts, original_cuts)
    details = {"order": list(found), **_figures(cuts), "original": _figures(original_cuts)}
    if isinstance(spec, Problem) and (labels := dict(spec.origin.labels)):
        details["labels"] = [labels.get(vertex + 1) for vertex in kept]
    return run.result(found, verdict.cost, None, impossible=False, **details)


class Placer:
    """Places every vertex of an input's hypergraph by `run.method`."""

    def __init__(self, run: Run, spec: Circuit | Problem, dual: bool = False) -> None:
        one_of(run.method, METHODS, "the method")
        self._run = run
        self._watch = Watch(self._check)
        self._walks = None
        if isinstance(spec, Circuit):
            self._walks = Traversals(spec)
            self.graph = Hypergraph.of_circuit(spec, dual)
            self.original = self._walks.with_gates(identity(len(spec.scan_inputs)))
        elif run.method in TRAVERSALS or dual:
            raise InputError(f"{'the dual' if dual else run.method} needs a circuit, not a formula")
        else:
            parts = (spec.clauses, spec.linear.rows, spec.groups.clauses)
            self.graph = Hypergraph.of_rows(spec.variables, *parts)
            self.original = identity(spec.variables)
        pins = len(self.graph.edges.literals) + self.graph.vertices
        self._finish_seconds = FINISH_SECONDS_A_PIN * pins

    def place(self, effort: str) -> Sequence[int]:
        method = self._run.method
        if method == "original":
            return self.original
        if method == "force":
            return self.graph.force(self.original, self._watch)
        if method in TRAVERSALS and self._walks is not None:
            return self._walks.with_gates(TRAVERSALS[method](self._walks))
        return self._best_mince(*EFFORTS[effort])

    def _best_mince(self, cycles: int, work: float, patience: int) -> Sequence[int]:
        best: Sequence[int] = self.original
        least = sum(self.graph.cuts(best)) if self._run.method == "auto" else None
        gained = 0
        for attempt in count(1):
            seed = (self._run.seed << 20) + attempt
            placement = self.graph.mince(seed, self._watch, cycles, self.original)
            total = sum(self.graph.cuts(placement))
            if least is None or total < least:
                best, least, gained = placement, total, attempt
                self._run.report(least, None)
            if self._watch.work >= work or attempt - gained >= patience or self._late():
                break
        return best

    def _late(self) -> bool:
        return self._run.seconds_left <= self._finish_seconds

    def _check(self) -> None:
        if self._late():
            raise Stopped


def _figures(cuts: Sequence[int]) -> dict[str, Any]:
    average = round(sum(cuts) / max(1, len(cuts)), 3)
    return {"total_cut": sum(cuts), "average_cut": average, "max_cut": max(cuts, default=0)}
