import gzip
import re
from dataclasses import replace
from random import Random

import pytest

import edaflow as ef
from benchmarks.fabrics import Island, write_samples
from edaflow.formats import ispd_result, rr_graph
from edaflow.formats.catalogue import read_source, render
from edaflow.formats.source import Source
from tests.layouts import parsed

VTR9 = """Placement_File: a.place Placement_ID: SHA256:00
Array size: 4 x 4 logic blocks.

Routing:

Net 0 (clk): global net connecting:

Block clk (#3) at (1,0,0), Pin class 1.

Net 1 ($abc(7)[3]:x)

Node:\t3\tSOURCE (1,0,0)  Pad: 7  Switch: 0
Node:\t19\t  OPIN (1,0,0)  Pad: 7  Switch: 2
Node:\t624\t CHANX (1,0,0) to (2,0,0)  Track: 36  Switch: 1
Node:\t243\t  IPIN (2,1,0)  Pin: 6   clb.I[6] Switch: 0
Node:\t199\t  SINK (2,1,0)  Class: 0  Switch: -1 Net_pin_index: 2
Node:\t624\t CHANX (1,0,0) to (2,0,0)  Track: 36  Switch: 3
Node:\t143\t  IPIN (1,1,0)  Pin: 2   clb.I[2] Switch: 0
Node:\t99\t  SINK (1,1,0)  Class: 0  Switch: -1 Net_pin_index: 1

Net 2 (inner)

Used in local cluster only, reserved one CLB pin
"""
CONTEST = """grid 3 2 2
vertical capacity 0 4
horizontal capacity 2 0
minimum width 1 1
minimum spacing 1 1
via spacing 1 1
100 200 10 20

num net 3
a 0 2 1
105 205 1
125 205 1
b 1 2 1
101 201 1
129 219 1
c 2 2 1
101 221 1
102 222 1

1
0 1 1   1 1 1   2
"""
SAMPLES = ["router_global.route", "router_failed.route", "router_graph.xml", "router_grid.gr"]


def rewritten(layout):
    """Through the writer's own lines, not the text that it keeps."""
    return render(replace(layout, dialect=replace(layout.dialect, routes=())))


def test_the_samples_are_what_the_generator_writes(netlists, tmp_path):
    write_samples(tmp_path)
    assert all(p.read_bytes() == (netlists / p.name).read_bytes() for p in tmp_path.iterdir())


def test_a_route_file_is_written_back_word_for_word():
    layout = parsed(VTR9)
    assert [(net.name, len(net.sinks)) for net in layout.nets] == [("$abc(7)[3]:x", 2)]
    assert rewritten(layout).split() == render(layout).split() == VTR9.split()


@pytest.mark.parametrize(
    "name",
    [
        "vpr430/term1.detailed.route.gz",
        "public/vtr7_tseng/tseng.route.gz",
        "vpr8/alu2/w14.patient.route.gz",
        "public/vtr9_b9/b9.route.gz",
        "public/vtr9_mult_4x4/clean.route",
        "public/openfpga_and2/and2.route",
    ],
)
def test_every_dialect_is_verified_and_written_back(shared, name):
    source = Source.load(shared / "data" / "routing" / name)
    layout = read_source(source)
    assert ef.verify(layout, layout)
    assert rewritten(layout).split() == source.text.split()
    assert len(layout.circuit.names) >= len(layout.nets)


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: gzip.compress(text.replace(" ", "\t").replace("\n", " \n\n").encode()),
        lambda text: text.rstrip().encode(),
    ],
)
def test_files_as_people_save_them(netlists, tmp_path, name, save):
    (tmp_path / "saved").write_bytes(save((netlists / name).read_text()))
    assert ef.read(tmp_path / "saved") == ef.read(netlists / name)


def test_a_graph_against_its_generator(tmp_path, monkeypatch):
    island = Island(3, 2)
    text = "".join(island.xml()).replace("<rr_edges>", "<rr_edges><!-- <edge src_node='0'/> -->")
    text = re.sub(r'<edge (src_node="\d+") (.*)/>', r"<edge \2\n \1 note='>'></edge>", text)
    (tmp_path / "g.xml.gz").write_bytes(gzip.compress(text.encode()))
    monkeypatch.setattr(rr_graph, "PIECE", 97)
    fabric = rr_graph.load(tmp_path / "g.xml.gz").fabric
    nodes = [node for tile in island.tiles() for node in island.nodes_of(*tile)]
    assert [list(row) for row in fabric.edges] == [
        list(map(island.number, island.successors(node))) for node in nodes
    ]
    assert fabric.describe(3) == "IPIN (1,1) pin 1 clb.I[1] (node 3)"


@pytest.mark.parametrize(
    ("name", "old", "new", "cause"),
    [
        ("router_graph.xml", "<rr_graph", '<!DOCTYPE r [<!ENTITY a "b">]><rr_graph', ":1: .*DOCT"),
        ("router_graph.xml", 'node id="5"', 'node id="1000000000"', "limit of 50,000,000"),
        ("router_graph.xml", 'node id="5"', 'node id="4"', "node 4 is here twice"),
        ("router_graph.xml", 'sink_node="8"', 'sink_node="999"', "names node 999"),
        ("router_graph.xml", ' capacity="6"', "", r":\d+: `capacity` must be given"),
        ("router_graph.xml", '"CHANX"', '"WIRE"', "type must be one of"),
        ("router_graph.xml", 'type="mux"', 'type="short"', ":3: switch 0 is a short"),
        ("router_graph.xml", "</rr_edges>", "", "not a whole"),
        ("router_graph.xml", "<grid>", "<a>" * 99, "nest deeper"),
        ("router_failed.route", "OPIN", "PIN", ":8: PIN is none of"),
        ("router_failed.route", "Track: 0", "Track: x", ":9: expected a node"),
        ("router_failed.route", "(n1)", "(n0)", "net n0 is here twice"),
        ("router_grid.gr", "grid 5 5", "grid 99999 99999", ":1: .*limit"),
        ("router_grid.gr", "num net 14", "num net 99999999999", "ends where net 15"),
        ("router_grid.gr", "num net 14", "num net 13", "more here than the 13"),
        ("router_grid.gr", "grid 5 5", "grid 2 2", "outside the grid"),
        ("router_grid.gr", "capacity 2", "capacity -2", ":2: expected a whole number"),
    ],
)
def test_bad_files_are_refused(netlists, name, old, new, cause):
    with pytest.raises(ef.InputError, match=cause):
        parsed((netlists / name).read_text().replace(old, new, 1))


@pytest.mark.parametrize("name", SAMPLES)
def test_damaged_files_raise_only_input_errors(netlists, name):
    random, text, refused = Random(0), (netlists / name).read_text(), 0
    for _ in range(60):
        at = random.randrange(len(text))
        damage = random.choice(["", "9", "<", '"', "\n", "-1", "9" * 30])
        try:
            parsed(text[:at] + damage + text[at + random.choice([0, 1, 30, len(text)]) :])
        except ef.InputError:
            refused += 1
    assert refused > 10


@pytest.mark.parametrize(
    ("graph", "old", "new", "cause"),
    [
        (Island(3, 3), "", "", r"sample:\d+: net n0 does not fit.* where the graph has"),
        (Island(1, 2), "", "", "the graph has no node"),
        (Island(3, 2, stride=2), "", "", "no edge from CHANY"),
        (Island(3, 2), "Switch: 0", "Switch: 4", ":8: .*no edge with switch 4"),
    ],
)
def test_a_route_that_does_not_fit_names_the_first_mismatch(netlists, graph, old, new, cause):
    layout = parsed((netlists / "router_failed.route").read_text().replace(old, new))
    with pytest.raises(ef.InputError, match=cause):
        layout.on(parsed(graph.xml()))


def test_a_route_without_node_numbers_is_fitted_by_place(netlists):
    text, graph = (netlists / "router_failed.route").read_text(), parsed(Island(3, 2).xml())
    bare = re.sub(r"Node:\s+\d+|Switch: -?\d", "", text)
    assert parsed(bare).on(graph) == parsed(text).on(graph)


def test_the_contest_layout_has_layers_vias_and_its_own_units():
    layout = parsed(CONTEST)
    result = ef.route(layout, threads=1)
    assert (result.cost, result.wirelength, result.wirelength_bound) == (0, 10, 10)
    text = render(result.solution)
    assert "(105,210,1)-(125,210,1)" in text
    assert "c 2 0\n!" in text
    assert ef.verify(layout, ispd_result.read_for(Source(text.encode()), layout)).cost == 0
    assert ef.route(parsed(CONTEST.replace("1 1 1   2", "1 1 1   1")), threads=1).cost == 1


def test_a_layout_is_a_circuit_of_its_blocks():
    design = [((1, 1), [(2, 1)]), ((2, 1), [(2, 2)]), ((2, 2), [(2, 1), (3, 3)])]
    circuit = parsed(Island(3, 1).global_route(design)).circuit
    assert (circuit.inputs, circuit.outputs, circuit.flip_flops) == (("n0",), ("n2",), ("n1_q",))
    assert {s.name: s.pins for s in circuit.statements()}["n1"] == ["n0", "n2"]
