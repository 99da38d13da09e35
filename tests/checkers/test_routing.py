import re
from dataclasses import replace
from itertools import count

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
    ("pattern", "new", "times", "cause"),
    [
        (r"Track: \d+", "Track: 77", 1, r"line \d+: net n0 cannot go from CHANX"),
        (r"CHANY \(\d,\d\)", "CHANY (30,30)", 1, "cannot go from"),
        (r"Class: 0", "Class: 3", 1, "does not join the terminals"),
        (r"\(n0\)", "(other)", 1, "net other is not in the design"),
        (r"(?s)Net 0 .*?(?=Net 1)", "", 1, "net n0 is not routed"),
    ],
)
def test_a_spoiled_routing_is_wrong(routed, pattern, new, times, cause):
    spec, text = routed
    verdict = ef.verify(spec, parsed(re.sub(pattern, new, text, count=times)))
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


def one_net(*nodes, name="a"):
    lines = ["SOURCE (1,1) Class: 1", "OPIN (1,1) Pin: 4", *nodes]
    return f"Net 0 ({name})\n" + "".join(f"{line}\n" for line in lines)


HEADER = "Array size: 2 x 2 logic blocks.\n"
ABOVE, BELOW, RIGHT = "CHANX (1,1) Track: 0", "CHANX (1,0) Track: 0", "CHANY (1,1) Track: 0"
ENTRY = ("IPIN (2,1) Pin: 0", "SINK (2,1) Class: 0")


@pytest.mark.parametrize("width", [None, 1])
@pytest.mark.parametrize("channels", [(BELOW, RIGHT), (RIGHT,)])
def test_an_answer_must_keep_to_the_global_route(channels, width):
    spec = parsed(HEADER + one_net(ABOVE, RIGHT, *ENTRY))
    answer = parsed(HEADER + one_net(*channels, *ENTRY))
    assert ef.verify(spec, spec, width=width)
    assert ef.verify(answer, answer, width=width)
    verdict = ef.verify(spec, answer, width=width)
    assert not verdict
    assert "net a leaves its global route, from OPIN (1,1) pin 4 to CHAN" in verdict.message


def test_two_connections_need_two_pins():
    layout = parsed(HEADER + one_net(RIGHT, *ENTRY, *ENTRY))
    assert "uses IPIN (2,1) pin 0 for two" in ef.verify(layout, layout).message
    layout = parsed(HEADER + one_net(RIGHT, *ENTRY, RIGHT, "IPIN (2,1) Pin: 1", ENTRY[1]))
    assert ef.verify(layout, layout)
    halved = replace(layout, routes=(layout.routes[0][:1],))
    assert "makes 1 of its 2 connections" in ef.verify(layout, halved).message


def test_a_wire_cannot_hide_behind_another_number():
    other = one_net(RIGHT, *ENTRY, name="b").replace("Pin: ", "Pin: 1")
    numbers = count()
    text = HEADER + one_net(RIGHT, *ENTRY) + other
    layout = parsed(re.sub(r"(?m)^(?=[A-Z]{4})", lambda _: f"Node: {next(numbers)} ", text))
    verdict = ef.verify(layout, layout)
    assert (verdict.ok, verdict.message) == (False, "CHANY (1,1) track 0 has two node numbers")
    with pytest.raises(ef.InputError, match="two node numbers"):
        ef.min_width(layout)
