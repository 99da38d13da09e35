"""`route` and `min_width`: pick the job that suits the layout, and check its answer."""

from __future__ import annotations

from contextlib import suppress

from edaflow.checkers.continuity import broken_route
from edaflow.checkers.routing import check_routing
from edaflow.engine.catalogue import AUTO, check_method
from edaflow.model.errors import InputError, InternalError
from edaflow.model.fabric import MAX_WIDTH, Fabric, Kind
from edaflow.model.layout import Layout
from edaflow.model.result import Result, Verdict
from edaflow.model.run import DEFAULT_TIME_LIMIT, OnProgress, Run, Stopped
from edaflow.routing.rcs import Emit, Finding

CLOSING_SECONDS = 40e-6  # to check and write one connection


def route(
    layout: Layout,
    *,
    width: int | None = None,
    graph: Layout | None = None,
    method: str = AUTO,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    threads: int | None = None,
    seed: int = 0,
    on_progress: OnProgress | None = None,
) -> Result[Layout]:
    """Route as many nets as can be. The `cost` is the number left `unrouted`, which it names.

    A global routing needs a `width`, and a detailed one the `graph` on which to repair it. A grid
    or a networkx graph needs neither. A `bound` above 0 proves that the nets cannot all be routed:
    `reason` then says why, and `blocked_at` where, in tiles; a channel lies half a tile off.
    """
    run = Run(
        method=method, time_limit=time_limit, threads=threads, seed=seed, on_progress=on_progress
    )
    _check_layout(layout)
    return route_within(run, layout if graph is None else layout.on(graph), width)


def min_width(
    layout: Layout,
    *,
    method: str = AUTO,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    threads: int | None = None,
    seed: int = 0,
    on_progress: OnProgress | None = None,
) -> Result[Layout]:
    """The fewest tracks, as `cost`, on which every net can keep to this global routing."""
    run = Run(
        method=method, time_limit=time_limit, threads=threads, seed=seed, on_progress=on_progress
    )
    _check_layout(layout)
    return min_width_within(run, layout)


def min_width_within(run: Run, layout: Layout, emit: Emit | None = None) -> Result[Layout]:
    from edaflow.routing.channels import Channels
    from edaflow.routing.width import least_width

    _prepare(run, layout)
    if layout.fabric.edges is not None:
        raise InputError("only a global routing from VPR has a width to minimise", layout.path)
    finding = least_width(run, Channels(layout), emit)
    width = _checked(layout, finding, None).cost
    return run.result(finding.layout, width, finding.bound, width=width, unrouted=[], reason=None)


def route_within(
    run: Run, layout: Layout, width: int | None, emit: Emit | None = None
) -> Result[Layout]:
    _prepare(run, layout)
    if layout.fabric.edges is None:
        finding = _on_tracks(run, layout, width, emit)
    elif width is not None:
        raise InputError("a width applies to a global routing; a graph has its own", layout.path)
    else:
        finding = _on_graph(run, layout, emit)
    verdict = _checked(layout, finding, width)
    fabric = layout.fabric
    centres = () if fabric.labels else {_centre(fabric, node) for node in finding.blocked}
    details = {
        "width": width or fabric.width,
        "unrouted": verdict.details["unrouted"],
        "reason": finding.reason,
        "blocked_at": sorted(map(list, centres)),
        "wirelength": verdict.details["wirelength"],
    }
    if fabric.grid:
        details["wirelength_bound"] = finding.wirelength_bound
    elif layout.dialect and fabric.edges:
        pairs = zip(layout.routes, finding.layout.routes, strict=True)
        details["overused"] = layout.overused
        details["rerouted"] = sum(bool(new) and new != old for old, new in pairs)
    return run.result(finding.layout, verdict.cost, finding.bound, **details)


def _prepare(run: Run, layout: Layout) -> None:
    check_method(run.method)
    run.set_aside(CLOSING_SECONDS * sum(len(net.sinks) for net in layout.nets))


def _centre(fabric: Fabric, node: int) -> tuple[float, float]:
    place, kind = fabric.place(node), fabric.kinds[node]
    return (
        (place.x + place.x_high + (kind == Kind.CHANY)) / 2,
        (place.y + place.y_high + (kind == Kind.CHANX)) / 2,
    )


def _check_layout(layout: object) -> None:
    if not isinstance(layout, Layout):
        raise InputError(f"routing takes a Layout, not a {type(layout).__name__}")


def _on_tracks(run: Run, layout: Layout, width: int | None, emit: Emit | None) -> Finding:
    from edaflow.routing.channels import Channels
    from edaflow.routing.unrouted import fewest_unrouted

    channels = Channels(layout)
    if width is None:
        raise InputError("a global routing needs a width; min_width finds the least", layout.path)
    if isinstance(width, bool) or not isinstance(width, int) or not 1 <= width <= MAX_WIDTH:
        raise InputError(f"the width must be from 1 to {MAX_WIDTH} tracks, not {width!r}")
    return fewest_unrouted(run, channels, width, emit)


def _on_graph(run: Run, layout: Layout, emit: Emit | None) -> Finding:
    from edaflow.routing.negotiator import Negotiator
    from edaflow.routing.repair import Repair
    from edaflow.routing.wiring import FIRST_ROUNDS, Wiring

    if not layout.nets and layout.dialect is None and layout.fabric.width is not None:
        raise InputError("it is a graph with no nets; route a .route file on it", layout.path)
    if fault := broken_route(layout):
        raise InputError(fault.cause, layout.path, fault.line)
    repair = Repair(Negotiator(layout, run))
    wiring = Wiring(repair) if layout.fabric.grid else None
    with suppress(Stopped):
        repair.begin()
        if wiring and not repair.negotiator.closed:
            wiring.price(FIRST_ROUNDS)
        repair.search()
        if wiring:
            wiring.shorten()
    if emit is not None:
        emit(repair.problem())
    finding = Finding(repair.negotiator.answer(), repair.negotiator.bound)
    if proof := repair.plainest_proof:
        finding = finding._replace(reason=proof.reason, blocked=proof.nodes)
    elif finding.bound:
        finding = finding._replace(reason="a search of all routes found none that fit every net")
    return finding._replace(wirelength_bound=wiring.bound if wiring else None)


def _checked(layout: Layout, finding: Finding, width: int | None) -> Verdict:
    verdict = check_routing(layout, finding.layout, width)
    if not verdict:
        raise InternalError(f"the routing failed its check: {verdict.message}")
    if finding.bound > (verdict.cost or 0):
        raise InternalError(f"the bound {finding.bound} is above the cost {verdict.cost}")
    return verdict
