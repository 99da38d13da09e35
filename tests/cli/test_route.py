from xml.etree import ElementTree

import pytest


@pytest.fixture(autouse=True)
def among_samples(netlists, monkeypatch):
    monkeypatch.chdir(netlists)


@pytest.mark.parametrize(
    ("words", "code", "cost", "said"),
    [
        ("router_global.route", 0, 8, "about this global routing"),
        ("router_global.route --width 8", 0, 0, "routed: all 53 nets"),
        ("router_global.route --width 5", 3, 5, "has 5 tracks, but 8 nets pass it"),
        ("router_failed.route --graph router_graph.xml", 0, 0, "Timing is not considered"),
        ("router_unroutable.route --graph router_graph.xml", 3, 1, "block (2,2) of type clb"),
        ("router_grid.gr", 0, 0, "wirelength 49, proved shortest"),
    ],
)
def test_an_answer_passes_verify(cli, tmp_path, words, code, cost, said):
    spec, *flags = words.split()
    answer, problem = tmp_path / "answer", tmp_path / "problem.opb"
    outcome = cli("route", spec, *flags, "-o", answer, "--json", "--emit-problem", problem)
    assert (outcome.code, outcome.json["cost"], outcome.json["bound"]) == (code, cost, cost)
    assert {"width", "unrouted", "reason"} <= outcome.json.keys()
    assert said in outcome.err
    verdict = cli("verify", spec, answer, *flags, "--json")
    assert (verdict.code, verdict.json["cost"]) == (0, cost)
    assert verdict.json["unrouted"] == outcome.json["unrouted"]
    assert cli("convert", problem, "--to", "lp").code == 0


def test_undecided_is_not_impossible(cli, tmp_path):
    answer = tmp_path / "answer.route"
    outcome = cli("route", "router_grid.gr", "--time-limit", 1e-9, "--json", "-o", answer)
    if outcome.json["cost"]:
        assert (outcome.code, outcome.json["bound"], outcome.json["reason"]) == (4, 0, None)
    assert cli("verify", "router_grid.gr", answer, "--json").json["cost"] == outcome.json["cost"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("router_failed.route --graph router_grid.gr", "not a whole routing-resource graph"),
        ("router_failed.route --graph nowhere.xml", "cannot read it"),
        ("router_global.route --graph router_graph.xml", "does not fit"),
        ("router_grid.gr --graph router_graph.xml", "only a VPR route file"),
        ("router_grid.gr --width 3", "a width applies to a global routing"),
        ("router_graph.xml", "a graph with no nets"),
        ("adder.pla", "not a layout"),
        ("router_failed.route --graph router_graph.xml -o router_graph.xml", "also an input"),
        ("router_grid.gr --plot picture.gif", ".svg or .png"),
    ],
)
def test_misuse_gets_one_message(cli, words, cause):
    outcome = cli("route", *words.split())
    assert (outcome.code, outcome.out) == (2, "")
    assert cause in outcome.err


def test_a_detailed_routing_asks_for_its_graph(cli, tmp_path):
    cli("route", "router_global.route", "-o", tmp_path / "detailed.route")
    assert "--graph" in cli("route", tmp_path / "detailed.route").err


def test_a_batch_shares_one_graph(cli, tmp_path):
    inputs = ["router_failed.route", "router_unroutable.route"]
    outcome = cli("route", *inputs, "--graph", "router_graph.xml", "--out-dir", tmp_path, "--json")
    assert (outcome.code, [entry["cost"] for entry in outcome.objects]) == (3, [0, 1])


@pytest.mark.parametrize(
    ("words", "shown"),
    [
        ("router_unroutable.route --graph router_graph.xml", "where it is blocked"),
        ("router_global.route --width 5", "5 of 53 nets unrouted at width 5"),
        ("router_grid.gr", "All 14 nets routed"),
    ],
)
def test_the_picture(cli, tmp_path, words, shown):
    pytest.importorskip("matplotlib")
    cli("route", *words.split(), "--plot", tmp_path / "picture.svg")
    assert shown in (tmp_path / "picture.svg").read_text()


def test_a_circle_on_the_edge_is_drawn_whole(cli, tmp_path):
    pytest.importorskip("matplotlib")
    cli("route", "router_global.route", "--width", 6, "--plot", tmp_path / "picture.svg")
    drawn = ElementTree.parse(tmp_path / "picture.svg").find(".//*[@id='blocked']")
    assert drawn is not None
    assert not any("clip-path" in part.attrib for part in drawn.iter())
