"""Clause-weighting local search: good solutions at once, for any problem, and no bounds.

No one way of weighting suits every problem, so the search runs in episodes that take the styles in
turn. An episode goes on while it finds better solutions, and episodes lengthen with each round.
They start from the best known solution and from a fresh assignment by turns, but always from a
best solution that is new.
"""

from collections.abc import Generator, Iterator
from itertools import count

from edaflow.engine.state import State
from edaflow.kernels.local import Style
from edaflow.kernels.local.decimation import Decimation
from edaflow.kernels.local.layout import Layout
from edaflow.kernels.local.walk import Walk
from edaflow.kernels.watch import Watch

# Pressure on the whole objective keeps prices in proportion, which suits covering and scheduling.
# A weight for each soft clause spreads the search wider, which suits cliques and plain MaxSAT.
# Their number is odd, so that each has both kinds of start.
STYLES = (
    Style(pressure_step=1, soft_step=0, patient=False, memory=10_000, tenure=0),
    Style(pressure_step=0.1, soft_step=0, patient=False, memory=1000, tenure=3),
    Style(pressure_step=0, soft_step=0.1, patient=False, memory=1000, tenure=3),
    Style(pressure_step=1, soft_step=0, patient=True, memory=1000, tenure=3),
    Style(pressure_step=0, soft_step=0.3, patient=True, memory=10, tenure=3),
    Style(pressure_step=0.01, soft_step=0, patient=False, memory=1000, tenure=1),
    Style(pressure_step=0, soft_step=1, patient=True, memory=1000, tenure=1),
)
PASS_TICKS = 10  # for each literal, in a pass that builds or restarts
FIRST_EPISODE = 3_000_000  # ticks
PASSES_AN_EPISODE = 100  # at least, so that restarts are a small part of the work
EPISODE_GROWTH = 1.5


def search(state: State) -> Iterator[None]:
    layout = Layout(state.problem, Watch(state.check))
    one_pass = PASS_TICKS * layout.size
    yield from _spend(state, 2 * one_pass)
    decimation = Decimation(layout, state.seed % 2**64)
    if decimation.refuted:
        state.prove(state.limit)
        return
    walk = Walk(layout, decimation.forced, state.seed % 2**64)
    length = max(FIRST_EPISODE, PASSES_AN_EPISODE * one_pass)
    last_start = None
    for episode in count():
        rounds, turn = divmod(episode, len(STYLES))
        if state.best is not None and (state.best != last_start or episode % 2):
            start = last_start = state.best
        else:
            if episode:
                decimation = Decimation(layout, (state.seed + episode) % 2**64)
            start = yield from _decimated(state, decimation)
        walk.restart(start, STYLES[turn])
        yield from _spend(state, one_pass)
        yield from _episode(state, walk, int(length * EPISODE_GROWTH**rounds), one_pass)
        if state.closed:
            return


def _episode(state: State, walk: Walk, length: int, one_pass: int) -> Iterator[None]:
    """Walk until `length` ticks bring nothing better."""
    left, limit = length, state.limit
    while left > 0 and not state.closed:
        work = walk.run(min(left, max(1, state.allowance), length // 4), state.limit)
        left -= work
        if (values := walk.improvement()) is not None:
            state.offer(values)
            left, limit = length, state.limit
            work += one_pass // 4
        yield from _spend(state, work)
        if state.limit < limit:  # another search is ahead, so this walk gets only a little longer
            left, limit = min(left, length // 4), state.limit


def _decimated(state: State, decimation: Decimation) -> Generator[None, None, bytes]:
    while (values := decimation.assignment()) is None:
        yield from _spend(state, decimation.run(max(1, state.allowance)))
    return values


def _spend(state: State, work: int) -> Iterator[None]:
    if state.spend(work):
        yield
