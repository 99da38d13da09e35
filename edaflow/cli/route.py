"""`edaflow route`: the minimum width, the fewest unrouted nets, and why a design does not route."""

from argparse import ArgumentParser, Namespace
from functools import partial

from edaflow.cli.alarm import abandoned_when_late
from edaflow.cli.job import add_plot_flag, add_solving_flags, running
from edaflow.cli.layout import add_layout_flags
from edaflow.cli.report import (
    Exit,
    conclude,
    conclude_unread,
    counted,
    deliver,
    proof_words,
    say,
    warn,
)
from edaflow.formats.catalogue import format_of, read_source, render, write
from edaflow.formats.source import STANDARD_INPUT, Source
from edaflow.model.errors import InputError
from edaflow.model.layout import Layout
from edaflow.model.result import Result
from edaflow.model.run import Run, Stopped
from edaflow.routing.route import min_width_within, route_within
from edaflow.routing.words import listed

EXAMPLE = "edaflow route netlists/router_failed.route --graph netlists/router_graph.xml -o ok.route"

OVERUSED_SHOWN = 10


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("input", help="a VPR .route file or a .gr grid; - for standard input")
    add_layout_flags(parser)
    add_plot_flag(parser, "the fabric shaded by congestion")
    add_solving_flags(parser)


def answer_suffix(args: Namespace) -> str:
    return ".routed.route"


def run(args: Namespace) -> int:
    _check_flags(args)
    emit = partial(write, path=args.emit_problem) if args.emit_problem else None
    with running(args) as job:
        try:
            with abandoned_when_late(job):
                layout = _read(args, job)
        except Stopped:
            return conclude_unread(args, job, "width", "unrouted", "reason")
        warn(args, layout.warnings)
        if args.graph is not None:
            _list_overused(args, layout)
        widening = layout.fabric.edges is None and args.width is None
        if widening:
            result = min_width_within(job, layout, emit)
        else:
            result = route_within(job, layout, args.width, emit)
        assert result.solution is not None
        deliver(args, render(result.solution, "vpr_route"))
    if args.plot:
        from edaflow.plots.routing import plot_routing

        plot_routing(layout, result, args.plot)
    if widening:
        code = conclude(args, job, result, f"width {result.cost}, {proof_words(result)}")
    else:
        code = conclude(args, job, result, _summary(layout, result))
    for note in _notes(layout, result):
        say(args, note)
    if code == Exit.ANSWER and result.unrouted:
        return Exit.IMPOSSIBLE if result.bound else Exit.NO_ANSWER
    return code


def _check_flags(args: Namespace) -> None:
    if args.input == args.graph == STANDARD_INPUT:
        raise InputError("only one of the two files can be standard input")
    if args.emit_problem and format_of(args.emit_problem) not in ("wcnf", "opb", "lp"):
        raise InputError("the problem's file must end in .wcnf, .opb or .lp", args.emit_problem)


def _read(args: Namespace, job: Run) -> Layout:
    layout: Layout = read_source(Source.load(args.input), holds=["layout"])
    if args.graph is None:
        return layout
    from edaflow.formats import rr_graph

    return layout.on(rr_graph.load(args.graph, job.check))


def _list_overused(args: Namespace, layout: Layout) -> None:
    fabric, overused = layout.fabric, layout.overused
    say(args, f"{args.input}: {counted(len(overused), 'overused node')}")
    for node in overused[:OVERUSED_SHOWN]:
        load = f"{layout.loads[node]} nets, room for {fabric.capacities[node]}"
        say(args, f"  {fabric.describe(node)}: {load}")
    if len(overused) > OVERUSED_SHOWN:
        say(args, f"  and {len(overused) - OVERUSED_SHOWN} more, which --json lists")


def _summary(layout: Layout, result: Result[Layout]) -> str:
    nets = counted(len(layout.nets), "net")
    if not result.cost:
        words = f"routed: all {nets}"
    elif result.bound:
        words = f"impossible: {result.cost} of {nets} unrouted, {proof_words(result)}"
    else:
        words = f"undecided: {result.cost} of {nets} unrouted, and no proof that any must be"
    if "rerouted" in result.details:
        words += f"; {result.rerouted} moved"
    if layout.fabric.grid:
        words += f"; wirelength {result.wirelength}"
        if result.wirelength == result.wirelength_bound:
            words += ", proved shortest"
        elif result.wirelength_bound:
            words += f", and none can beat {result.wirelength_bound}"
    return words


def _notes(layout: Layout, result: Result[Layout]) -> list[str]:
    notes = [f"reason: {result.reason}"] if result.reason else []
    if result.unrouted:
        notes.append(f"unrouted: {listed(result.unrouted)}")
    if layout.fabric.edges is None:
        notes.append(
            "Any proof is about this global routing, with subset switch boxes; "
            "other global routes may need fewer tracks."
        )
        if layout.dialect and layout.dialect.numbered:
            notes.append("The answer's node numbers belong to no graph of VPR's.")
    elif layout.dialect:
        notes.append("Timing is not considered.")
    return notes
