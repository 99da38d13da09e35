"""What a BDD is built of, a circuit or a formula: its candidate orders, and how to build in one."""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count
from math import log2
from typing import NamedTuple, Protocol

from edaflow.kernels.bdd.builder import Builder
from edaflow.kernels.bdd.topdown import TopDown
from edaflow.kernels.order.traversals import Traversals
from edaflow.kernels.watch import Watch
from edaflow.model import program
from edaflow.model.bdd import NodeTable
from edaflow.model.circuit import Circuit
from edaflow.model.problem import Problem
from edaflow.model.program import AND, TRUE, XOR, Check, Program, checked, operand_of
from edaflow.ordering.clauses import CLAUSE_ORDERS, clause_order
from edaflow.ordering.order import TRAVERSALS
from edaflow.ordering.placement import Hypergraph, identity, one_of
from edaflow.ordering.simplify import simplify

AUTO, TOP_DOWN = "auto", "top-down"
GATE_SCHEDULES = {
    "dfs": Traversals.nets_depth_first,
    "bfs-outputs": Traversals.nets_from_outputs,
    "bfs-inputs": Traversals.nets_from_inputs,
}
CLAUSE_SCHEDULES = (TOP_DOWN, *CLAUSE_ORDERS)
SCHEDULES = (AUTO, *GATE_SCHEDULES, *CLAUSE_SCHEDULES)
INTERLEAVED_PINS = 10**8  # the most that the interleaving traversal may have to visit
BITS_A_CUT = 0.1  # about what one more clause or variable across a gap adds to a level's log width
CONJOINED_SHARE = 1 / 8  # conjunction takes so much longer than search to use up a budget


class Candidate(NamedTuple):
    """An order to try. It is plain data, like the `NodeTable` that comes of it."""

    source: str  # the heuristic that made it
    order: array[int]
    schedule: str = AUTO
    share: float = 1  # of a race's budget


class Subject(Protocol):
    original: Candidate  # the file's own order, or the one that the caller gave
    complete: bool  # whether a candidate's table is already the input's own
    peak: float  # a build that needs this many times the best size is taken to end above it
    growth: float  # about how many times larger `completed` makes a table

    def traversals(self, watch: Watch) -> list[Candidate]:
        """The candidates that cost next to nothing."""

    def placements(self, seed: int, watch: Watch) -> Iterator[list[Candidate]]:
        """The candidates from one MINCE run after another, without end."""

    def ranked(self, field: list[Candidate], check: Check) -> list[Candidate]:
        """The most promising first."""

    def builder(
        self, candidate: Candidate, watch: Watch, check: Check, sifting: bool
    ) -> Builder | TopDown:
        """With `sifting`, a `Builder` wherever the candidate's schedule allows one."""

    def completed(self, table: NodeTable, watch: Watch, budget: int) -> NodeTable | None:
        """The input's own BDD, from that of a candidate."""


class CircuitSubject:
    complete = True
    peak = 2.2
    growth = 1.0

    def __init__(
        self, circuit: Circuit, schedule: str, given: array[int] | None, check: Check
    ) -> None:
        one_of(schedule, (AUTO, *GATE_SCHEDULES), "a circuit's schedule")
        self._circuit, self._walks = circuit, Traversals(circuit)
        nets = GATE_SCHEDULES.get(schedule, Traversals.nets_depth_first)(self._walks)
        self._program = program.of_circuit(circuit, checked(nets, check))
        self.original = Candidate("original", given or identity(len(circuit.scan_inputs)))

    def __getstate__(self) -> dict[str, object]:
        """A worker only builds."""
        return {"_program": self._program}

    def traversals(self, watch: Watch) -> list[Candidate]:
        found = [Candidate(name, walk(self._walks)) for name, walk in TRAVERSALS.items()]
        if len(self._program.roots) * len(self._circuit.fanins.literals) < INTERLEAVED_PINS:
            found.insert(0, Candidate("interleaved", self._walks.interleaved(watch)))
        return found

    def placements(self, seed: int, watch: Watch) -> Iterator[list[Candidate]]:
        graphs = [Hypergraph.of_circuit(self._circuit, dual) for dual in (True, False)]
        walks = self._walks
        for turn in count():
            placement = graphs[turn % 2].mince(seed + turn, watch)
            yield [
                Candidate("mince", inputs_of(line))
                for inputs_of in (walks.by_first_reader, walks.by_first_cone, walks.inputs_among)
                for line in (placement, placement[::-1])
            ]

    def ranked(self, field: list[Candidate], check: Check) -> list[Candidate]:
        """The race itself tells, by how far each build gets."""
        return field

    def builder(self, candidate: Candidate, watch: Watch, check: Check, sifting: bool) -> Builder:
        return Builder(self._program.steps, self._program.roots, candidate.order, watch)

    def completed(self, table: NodeTable, watch: Watch, budget: int) -> NodeTable:
        return table


class FormulaSubject:
    """Candidates order the variables that `simplify` keeps. `completed` puts the others back."""

    complete = False
    peak = 1.0  # the search from the top makes no spare node

    def __init__(
        self, problem: Problem, schedule: str, given: array[int] | None, check: Check
    ) -> None:
        one_of(schedule, (AUTO, *CLAUSE_SCHEDULES), "a formula's schedule")
        self._variables, self._schedule, self._given = problem.variables, schedule, given
        self._formula = simplify(problem.clauses, problem.variables, given is None, check)
        self._graph = Hypergraph.of_rows(len(self._formula.kept), self._formula.clauses)
        index = {variable - 1: at for at, variable in enumerate(self._formula.kept)}
        order = array("i", [index[variable] for variable in given or index if variable in index])
        self.original = Candidate("original", order)
        self.growth = 1 + 2 * len(self._formula.equivalents) / (len(index) + 1)

    def traversals(self, watch: Watch) -> list[Candidate]:
        return [Candidate("force", self._graph.force(self.original.order, watch))]

    def placements(self, seed: int, watch: Watch) -> Iterator[list[Candidate]]:
        """Placing the clauses keeps few variables across each cut, and so often beats the other."""
        clauses = self._graph.transposed()
        for turn in count():
            if turn % 3 == 1:
                order = self._graph.mince(seed + turn, watch)
                found = [Candidate("mince", order), Candidate("mince", order[::-1])]
            else:
                found = _by_clauses(clauses, clauses.mince(seed + turn, watch))
            # Search has no learning, so conjunction does better on some formulas.
            if turn < 2 and self._schedule == AUTO:
                schedule = ("min-cut", "bottom-up")[turn]
                found.append(found[0]._replace(schedule=schedule, share=CONJOINED_SHARE))
            yield found

    def ranked(self, field: list[Candidate], check: Check) -> list[Candidate]:
        """A search cannot tell how far it has come, so the race needs a guess.

        The clauses across each gap foretell the size for some families of formulas, and the
        variables for others. So the best by each measure take turns.
        """
        turns = [len(field)] * len(field)
        for profile in (self._graph.cuts, self._graph.frontiers):
            guesses = []
            for candidate in field:
                check()
                guesses.append(_log_size(profile(candidate.order)))
            for turn, at in enumerate(sorted(range(len(field)), key=guesses.__getitem__)):
                turns[at] = min(turns[at], turn)
        return [field[at] for at in sorted(range(len(field)), key=turns.__getitem__)]

    def builder(
        self, candidate: Candidate, watch: Watch, check: Check, sifting: bool
    ) -> Builder | TopDown:
        schedule = candidate.schedule if self._schedule == AUTO else self._schedule
        if schedule == AUTO:
            schedule = "bottom-up" if sifting else TOP_DOWN
        clauses = self._formula.clauses
        if not candidate.order:  # a constant
            schedule = "original"
        if schedule == TOP_DOWN:
            return TopDown(clauses, candidate.order, watch)
        rows = clause_order(self._graph, candidate.order, schedule, 0, watch)
        lists = (clauses[row] for row in checked(rows, check))
        steps = program.of_clauses(len(candidate.order), lists, schedule == "min-cut")
        return Builder(steps.steps, steps.roots, candidate.order, watch)

    def completed(self, table: NodeTable, watch: Watch, budget: int) -> NodeTable | None:
        kept = [self._formula.kept[variable] for variable in table.order]
        order = self._whole_order(kept)
        level = {variable: at for at, variable in enumerate(order)}
        moved = [*(level[variable] for variable in kept), len(order)]
        nodes = table.nodes[:]
        nodes[::3] = array("i", map(moved.__getitem__, nodes[::3]))
        steps = Program(self._variables)
        core = steps.step(AND, TRUE, TRUE)  # `start_from` puts the table in its place
        parts = {abs(unit): operand_of(unit) for unit in self._formula.units}
        for variable, literal in self._formula.equivalents.items():
            parts[variable] = steps.step(XOR, operand_of(variable), operand_of(-literal))
        rest = steps.tree(AND, (parts[variable] for variable in order if variable in parts))
        steps.roots.append(steps.step(AND, core, rest))
        indices = array("i", [variable - 1 for variable in order])
        builder = Builder(steps.steps, steps.roots, indices, watch)
        builder.start_from(NodeTable(indices, nodes, table.roots))
        return builder.table() if builder.run(budget) else None

    def _whole_order(self, kept: list[int]) -> list[int]:
        """Each variable that equals another goes right under it. Forced and free ones go on top."""
        if self._given is not None:
            rest, inner = iter(kept), set(kept)
            return [next(rest) if at + 1 in inner else at + 1 for at in self._given]
        followers: dict[int, list[int]] = {}
        for variable, literal in self._formula.equivalents.items():
            followers.setdefault(abs(literal), []).append(variable)
        loose = set(range(1, self._variables + 1)).difference(kept, self._formula.equivalents)
        leaders = [*sorted(loose), *kept]
        return [variable for leader in leaders for variable in (leader, *followers.get(leader, ()))]


def _log_size(profile: Sequence[int]) -> float:
    gaps = Counter(profile or [0])
    peak = max(gaps)
    widths = (times * 2 ** (BITS_A_CUT * (cut - peak)) for cut, times in gaps.items())
    return BITS_A_CUT * peak + log2(sum(widths))


def _by_clauses(clauses: Hypergraph, placement: Sequence[int]) -> list[Candidate]:
    """Each variable at its first clause, or amid its clauses, and both from either end."""
    place = sorted(range(len(placement)), key=placement.__getitem__)
    spots = [[place[clause] for clause in holders] for holders in clauses.edges]
    keys: list[list[tuple[float, ...]]] = [
        [(min(at), -max(at)) for at in spots],
        [(-max(at), min(at)) for at in spots],
        [(sum(at) / len(at),) for at in spots],
    ]
    orders = [array("i", sorted(range(len(spots)), key=key.__getitem__)) for key in keys]
    return [Candidate("mince", order) for order in (*orders, orders[-1][::-1])]
