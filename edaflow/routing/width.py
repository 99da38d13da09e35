"""The fewest tracks for a global routing: local search from above, refutations from below."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import count
from math import inf
from typing import cast

from edaflow.engine.catalogue import AUTO
from edaflow.engine.optimise import optimise
from edaflow.engine.state import State
from edaflow.model.run import Run, Stopped
from edaflow.routing.channels import Channels
from edaflow.routing.cores import decide
from edaflow.routing.painter import Painter
from edaflow.routing.rcs import Emit, Finding
from edaflow.routing.track_state import Racer, TrackState

FIRST_RESTART = 100_000_000  # ticks of local search before it forgets its weights
STRIDE = 3  # until that fails, each try closes one part in so many of the gap
HEAD_START = 30_000_000  # ticks of local search before a named method
# Of the work: refutation, moving branches, moving connections. Hard widths wait on their proofs.
EARLY_SHARES, LATER_SHARES = (4, 2, 2), (16, 6, 1)


def least_width(run: Run, channels: Channels, emit: Emit | None = None) -> Finding:
    def tracks_used(tracks: Sequence[int]) -> int:
        return max(tracks) + 1 if channels.density else 0  # direct links take no track

    state = TrackState(run, tracks_used, channels.first_fit())
    state.prove(channels.density)
    by_branch, by_connection = partial(_narrow, channels, True), partial(_narrow, channels, False)
    with suppress(Stopped):
        if run.method == AUTO:
            searches = partial(_refute, channels), by_branch, by_connection
            state.race(run, list(map(Racer, searches, EARLY_SHARES, LATER_SHARES)))
        else:
            state.race(run, [Racer(by_branch)], HEAD_START)
            _descend(run, channels, state)
    if emit is not None:
        width = max(state.limit - 1, 1)
        emit(Painter(channels, State(state.problem)).formulation(width).rcs.all_routed())
    return Finding(channels.detailed(state.tracks), state.bound)


def _narrow(channels: Channels, moves_branches: bool, shared: State) -> Iterator[None]:
    """Try for fewer tracks than the best. Single moves suit small designs, and only those."""
    state = cast(TrackState, shared)
    painter = Painter(channels, state)
    kernel = painter.tracks if moves_branches else painter.colouring
    is_far = moves_branches
    for restart in count(1):
        width = state.limit - max((state.limit - state.bound) // STRIDE * is_far, 1)
        kernel.load(painter.core(width), width, state.tracks)
        last = kernel.work + FIRST_RESTART * restart
        while width < state.limit and kernel.work < last:
            if (yield from painter.search(kernel, painter.slice)):
                state.offer_tracks(painter.whole(kernel.tracks(), width))
        if state.closed:
            return
        is_far &= state.limit <= width


def _refute(channels: Channels, shared: State) -> Iterator[None]:
    """Decide the width that the bound stands at."""
    state = cast(TrackState, shared)
    painter = Painter(channels, state)
    state.prove(painter.largest_clique(state.bound))
    while not state.closed:
        width = state.bound
        core = painter.core(width)
        outcome = yield from decide(painter, core, width, state.tracks, effort=inf, explain=False)
        if isinstance(outcome, frozenset):
            state.prove(width + 1)
        elif outcome is not None:
            state.offer_tracks(painter.whole(outcome, width))


def _descend(run: Run, channels: Channels, state: TrackState) -> None:
    """Ask a named method for one track fewer, until it has none to give."""
    if state.closed:
        return
    painter = Painter(channels, state)
    state.prove(painter.largest_clique(state.bound))
    while not state.closed:
        width = state.limit - 1
        formulation = painter.formulation(width)
        found = optimise(formulation.rcs.all_routed(), run)
        if found.best is not None:
            state.offer_tracks(painter.whole(formulation.tracks(found.best), width))
        elif found.infeasible:
            state.prove(state.limit)
        else:
            return
        run.report(state.limit, state.bound)
