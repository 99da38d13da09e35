"""Three searches that each run one compiled tree to its end: qtmax, eclipse-bf and bsolo."""

from collections.abc import Iterator

from edaflow.engine.published.encoding import without_rows
from edaflow.engine.published.walking import first_limit, greedy_limit
from edaflow.engine.sliced_solver import SlicedSolver
from edaflow.engine.state import State
from edaflow.kernels.local.layout import Layout
from edaflow.kernels.published.bound_conflicts import Bounder
from edaflow.kernels.published.maxsat import MaxSatTree
from edaflow.kernels.published.steering import BruteForce
from edaflow.kernels.sat.guide import Guide
from edaflow.kernels.sat.solver import Solver
from edaflow.kernels.watch import Watch

BSOLO_TURN = 2_000_000  # ticks between two looks for a new solution


def qtmax(
    state: State, *, dominating: bool, near: bool, moms: int, start: bool, encoding: str
) -> Iterator[None]:
    if start:
        yield from first_limit(state)
        yield from greedy_limit(state)
    layout = Layout(without_rows(state, state.problem, encoding), Watch(state.check))
    yield from _exhaust(state, MaxSatTree(layout, dominating, near, moms))


def eclipse_bf(state: State, *, costed: bool) -> Iterator[None]:
    sat = SlicedSolver(state, Solver(eliminate=False))
    yield from sat.load()
    yield from _exhaust(state, BruteForce(sat.solver, sat.problem, costed))


def _exhaust(state: State, tree: MaxSatTree | BruteForce) -> Iterator[None]:
    while not tree.ended:
        nodes = tree.nodes
        work = tree.run(max(1, state.allowance), state.limit)
        state.counts["nodes"] += tree.nodes - nodes
        if (values := tree.improvement()) is not None:
            state.offer(values)
        if state.spend(work):
            yield
    state.prove(state.limit)


def bsolo(
    state: State, *, explain: bool, shorten: bool, limit: bool, probing: bool
) -> Iterator[None]:
    sat = SlicedSolver(state, Solver(eliminate=False))
    yield from sat.load()
    bounder = Bounder(sat.problem, explain, shorten, limit, probing, Watch(state.check))
    sat.solver.attach(bounder)
    guide = Guide(sat.solver, sat.problem, state.seed % 2**64)
    guide.promote_terms()
    guide.pin_unpaid()
    outcome = None
    while outcome is None:
        bounder.tighten(state.limit)
        outcome = sat.solver.solve(max(0, min(state.allowance, BSOLO_TURN)))
        state.counts.update(bounder.take_counts())
        if (values := bounder.improvement()) is not None:
            state.offer(values)
        state.prove(min(bounder.proved, state.limit))
        if sat.must_yield():
            yield
    state.prove(state.limit)
