import re

import pytest

import edaflow as ef
from edaflow.formats import ispd_result
from edaflow.formats.catalogue import render
from edaflow.formats.source import Source
from tests.layouts import parsed

GRID = "grid 3 2\nvertical capacity 1\nhorizontal capacity 1\nnum net 2\n"
GRID += "a 0 2\n0 0\n2 0\nb 1 2\n0 0\n1 0\n"
STRAIGHT = "a 0\n(0,0,1)-(2,0,1)\n!\n"


@pytest.fixture(scope="module")
def routed(netlists):
    spec = ef.read(netlists / "router_global.route")
    return spec, render(ef.min_width(spec, threads=1).solution)


def test_no_line_can_be_left_out(routed):
    spec, text = routed
    lines = text.splitlines(keepends=True)
    nodes = [at for at, line in enumerate(lines) if re.search("SOURCE|PIN|SINK", line)]
    assert ef.verify(spec, parsed(text))
    for at in nodes[:40]:
        assert not ef.verify(spec, parsed(lines[:at] + lines[at + 1 :]))


@pytest.mark.parametrize(
    ("pattern", "new", "count", "cause"),
    [
        (r"Track: \d+", "Track: 77", 1, r"line \d+: net n0 cannot go from CHANX"),
        (r"CHANY \(\d,\d\)", "CHANY (30,30)", 1, "cannot go from"),
        (r"Class: 0", "Class: 3", 1, "does not join the terminals"),
        (r"\(n0\)", "(other)", 1, "net other is not in the design"),
        (r"(?s)Net 0 .*?(?=Net 1)", "", 1, "net n0 is not routed"),
    ],
)
def test_a_spoiled_routing_is_wrong(routed, pattern, new, count, cause):
    spec, text = routed
    verdict = ef.verify(spec, parsed(re.sub(pattern, new, text, count=count)))
    assert not verdict
    assert re.search(cause, verdict.message)


def test_a_global_routing_is_no_answer(routed):
    spec, _ = routed
    assert "this is a global routing" in ef.verify(spec, spec).message


def test_the_width_is_checked(routed):
    spec, text = routed
    width = ef.verify(spec, parsed(text)).cost
    assert ef.verify(spec, parsed(text), width=width).cost == 0
    assert not ef.verify(spec, parsed(text), width=width - 1)


def test_a_failed_routing_is_wrong_with_or_without_its_graph(netlists):
    failed = ef.read(netlists / "router_failed.route")
    verdict = ef.verify(ef.read(netlists / "router_graph.xml"), failed)
    assert "nodes are overused" in verdict.message
    assert not verdict
    assert not ef.verify(failed, failed)


@pytest.mark.parametrize(
    ("text", "cost", "cause"),
    [
        (STRAIGHT, 1, "1 left unrouted"),
        (STRAIGHT + "b 1\n(1,1,1)-(1,0,1)\n(0,0,1)-(0,1,1)\n(1,1,1)-(0,1,1)\n!", 0, "2 nets"),
        (STRAIGHT + "b 1\n(0,0,1)-(1,0,1)\n!", None, "room for 1, but carries the nets a, b"),
        ("a 0\n(0,0,1)-(1,0,1)\n!", None, r"does not reach cell \(2,0\)"),
        ("a 0\n(0,0,1)-(2,0,1)\n(0,1,1)-(1,1,1)\n!", None, "which it has not reached"),
    ],
)
def test_grid_results(text, cost, cause):
    layout = parsed(GRID)
    verdict = ef.verify(layout, ispd_result.read_for(Source(text.encode()), layout))
    assert (verdict.ok, verdict.cost) == (cost is not None, cost)
    assert re.search(cause, verdict.message)
