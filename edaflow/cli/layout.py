"""The flags that define a routing problem, which `route` and `verify` share."""

from argparse import ArgumentParser, Namespace

from edaflow.checkers.verify import verify
from edaflow.cli.job import Read
from edaflow.formats.catalogue import read_source
from edaflow.formats.source import Source
from edaflow.model.layout import Layout
from edaflow.model.result import Verdict


def add_layout_flags(parser: ArgumentParser) -> None:
    group = parser.add_mutually_exclusive_group()
    group.add_argument(
        "--width", type=int, metavar="TRACKS", help="for a global routing: the channel width"
    )
    group.add_argument(
        "--graph",
        metavar="FILE",
        type=Read,
        help="for a detailed routing: VPR's routing-resource graph XML",
    )


def judge_routing(args: Namespace, spec: Layout, source: Source) -> Verdict:
    from edaflow.formats import ispd_result, rr_graph

    if args.graph is not None:
        spec = spec.on(rr_graph.load(args.graph))
    if spec.fabric.grid is not None:
        return verify(spec, ispd_result.read_for(source, spec), width=args.width)
    return verify(spec, read_source(source, "vpr_route"), width=args.width)
