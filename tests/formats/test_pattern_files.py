"""Atalanta's patterns and fault lists, STIL, and testbenches."""

import shutil
import subprocess
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import edaflow as ef
from edaflow.formats import atalanta
from edaflow.formats.catalogue import render
from edaflow.formats.source import Source
from edaflow.model.faults import Faults
from tests.circuits import HARSH_NAMES, INVERSE, Oracle, circuits, reread, some_stimuli

needs_iverilog = pytest.mark.skipif(not shutil.which("iverilog"), reason="needs Icarus Verilog")
GATE = ef.Circuit(["a", "b", "c"], ["y"], {"y": ("AND", "a", "b", "c")})


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("patterns")


def answered(circuit, stimuli):
    return ef.Patterns(stimuli, list(map(Oracle(circuit).response, stimuli)), circuit=circuit)


@pytest.mark.parametrize("name", ["atalanta", "stil"])
@settings(max_examples=60)
@given(circuits(names=HARSH_NAMES, most_gates=4), st.data())
def test_patterns_read_back(folder, name, circuit, data):
    patterns = answered(circuit, data.draw(some_stimuli(circuit)))
    again = reread(render(patterns, name), folder).fitted(circuit)
    assert again == patterns
    assert not again.warnings or (name == "stil" and {'q"t', "{c}"} & set(circuit.scan_inputs))


@settings(max_examples=20)
@given(circuits(names=HARSH_NAMES, most_gates=3))
def test_targets_read_back(folder, circuit):
    targets = Oracle(circuit).faults()
    patterns = replace(
        answered(circuit, ["0" * len(circuit.scan_inputs)] * len(targets)), targets=targets
    )
    assert reread(render(patterns, "atalanta"), folder) == patterns


@settings(max_examples=40)
@given(circuits(names=HARSH_NAMES, most_inputs=2, most_gates=5))
def test_a_fault_list_reads_back(folder, circuit):
    faults = Faults(circuit)
    listed = [fault for fault in faults.every if fault >> 1 < faults.first_output]
    (folder / "list").write_text(atalanta.write_faults(map(faults.name, listed), faults))
    assert atalanta.read_faults(Source.load(folder / "list"), faults) == listed


def test_a_listed_fault_keeps_its_pin_where_the_pins_differ(folder):
    gates = {"y": ("MUX", "a", "a", "b"), "z": ("AND", "a", "a")}
    faults = Faults(ef.Circuit("ab", "yz", gates))
    text = atalanta.write_faults(["a->y:2/1", "a->z:2/1"], faults)
    assert text == "a->y:2 /1\na->z /1\n"


def test_names_with_arrows_and_colons_mean_one_fault_each(folder):
    gates = {
        "y": ("MUX", "*a", "*a", "*a->y"),
        "y:2": ("AND", "*a", "*a->", "*a->y"),
        "y->y": ("OR", "*a", "*a", "y"),
        "->": ("XOR", "*a", "y"),
    }
    circuit = ef.Circuit(["*a", "*a->y", "*a->"], ["*a", "y:2", "y->y", "->"], gates)
    faults = Faults(circuit)
    names = [faults.name(fault) for fault in faults.every]
    assert [faults.named(name) for name in names] == faults.every
    on_gates = [fault for fault in faults.every if fault >> 1 < faults.first_output]
    (folder / "list").write_text(atalanta.write_faults(map(faults.name, on_gates), faults))
    assert atalanta.read_faults(Source.load(folder / "list"), faults) == on_gates
    patterns = replace(answered(circuit, ["000"] * len(names)), targets=names)
    assert reread(render(patterns, "atalanta"), folder) == patterns


def test_patterns_with_no_inputs_read_back(folder):
    circuit = ef.Circuit([], ["y"], {"y": ("ONE",)})
    patterns = answered(circuit, [""])
    assert reread(render(patterns, "atalanta"), folder).fitted(circuit) == patterns


def test_a_stil_signal_is_not_called_as_a_group_is():
    circuit = ef.Circuit(["_pi"], ["_po"], {"_po": ("NOT", "_pi")})
    assert '"_pi_" In;\n  "_po_" Out;' in render(answered(circuit, ["0"]), "stil")


@pytest.mark.parametrize(
    "text",
    [
        "1: 110\n2: 0x1",
        "\ufeff* title\r\n\r\n  1:\t110 0\r\n  2: 0X1 0 * note\r\n",
        "110\n0-1\nEND\n",
        "y /1\n  1: 110 0\na->y /1\n  1: 0x1 0\n",
        "1: 1 1 0\n2: 0 x 1 0\n",
        "* Primary inputs :\n  c a\n  b\n* Test patterns\n1: 011\n2: 10x\n",
    ],
)
def test_atalanta_dialects(folder, text):
    assert reread(text, folder, "any.txt").fitted(GATE).stimuli == ("110", "0X1")


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("1: 110\n2: 11", 2, "has 2 input bits, but circuit has 3"),
        ("1: 110 00", 1, "2 response bits"),
        ("1: 110\n2: 1z0", 2, "expected a pattern"),
        ("STIL 1.0;", None, "no Pattern block"),
        ("STIL 1.0;\nPattern p {\nV { a=1; } }", 3, "plain V"),
        ('STIL 1.0;\nPattern p {\nCall "capture" { "_pi"=1', 3, "cut short"),
        ('STIL 1.0;\nPattern p {\nCall "capture" { "_pi"=\\r9999999 1; }', 3, "must have 0 values"),
    ],
)
def test_refusals(folder, text, line, cause):
    with pytest.raises(ef.InputError, match=cause) as refusal:
        reread(text, folder).fitted(GATE)
    assert refusal.value.line == line


def test_a_foreign_stil_file_has_the_true_responses(shared):
    folder = shared / "data" / "circuits"
    circuit = ef.read(folder / "iscas89" / "s27.bench")
    patterns = ef.read(folder / "dialects" / "s27_min.stil").fitted(circuit)
    assert patterns == ef.Patterns(["1X00100"], ["110X"])
    assert not ef.grade(circuit, patterns).solution.warnings


def simulated(folder, circuit, patterns):
    ef.write(circuit, folder / "dut.v")
    ef.write(patterns, folder / "bench.v")
    subprocess.run(["iverilog", "-o", "run", "dut.v", "bench.v"], cwd=folder, check=True)
    return subprocess.run(["vvp", "run"], cwd=folder, capture_output=True, text=True)


@needs_iverilog
@settings(max_examples=15)
@given(circuits(names=HARSH_NAMES), st.data())
def test_a_testbench_passes_under_iverilog(folder, circuit, data):
    patterns = answered(circuit, data.draw(some_stimuli(circuit, "0101X", least=2)))
    assert f"PASS: {len(patterns)} patterns" in simulated(folder, circuit, patterns).stdout


@needs_iverilog
def test_a_testbench_fails_on_a_wrong_gate_or_response(folder, netlists):
    text = (netlists / "decade_counter.bench").read_text()
    circuit = reread(text, folder, "counter.bench")
    patterns = ef.generate_tests(circuit, fill="x", threads=1).solution
    assert simulated(folder, circuit, patterns).returncode == 0
    broken = reread(text.replace("AND(sum3, keep)", "BUFF(sum3)"), folder, "counter.bench")
    assert simulated(folder, broken, patterns).returncode != 0
    first = "".join(map(INVERSE.get, patterns.responses[0]))
    wrong = replace(patterns, responses=[first, *patterns.responses[1:]])
    assert "FAIL: 1 of" in simulated(folder, circuit, wrong).stdout
