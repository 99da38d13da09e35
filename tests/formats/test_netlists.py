"""Bench, BLIF, AIGER and Verilog."""

import gzip
import shutil
import subprocess
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import edaflow as ef
from edaflow.formats import bench
from edaflow.formats.catalogue import render
from edaflow.formats.source import Source
from edaflow.model.gates import Gate
from tests.circuits import HARSH_NAMES, ODD_NAMES, PLAIN, circuits, reread, truth_table

# y = a AND NOT q, where the flip-flop q takes y.
SAMPLES = {
    "bench": "# title\nINPUT(a)\nOUTPUT(y)\ny = AND(a, n)\nn = NOT(q)\nq = DFF(y)\n",
    "blif": "# title\n.model m\n.inputs a\n.outputs y\n.latch y q 0\n.names a q y\n10 1\n.end\n",
    "aag": "aag 3 1 1 1 1\n2\n4 6\n6\n6 2 5\ni0 a\nl0 q\no0 y\nc\ntitle\n",
    "v": "// title\nmodule m(c, a, y);\ninput c, a;\noutput y;\nreg q;\nassign y = a & ~q;\n"
    "always @(posedge c) q <= y;\nendmodule\n",
}
MESSES = {
    "BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "tabs": lambda text: text.replace(" ", " \t"),
    "blank lines": lambda text: "\n" + text.replace("\n", " \n\n"),
    "no final newline": str.rstrip,
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("netlists")


@pytest.mark.parametrize("name", ["bench", "blif", "verilog"])
@settings(max_examples=40)
@given(circuits(names=HARSH_NAMES, most_inputs=3))
def test_a_written_circuit_keeps_its_function(folder, name, circuit):
    again = reread(render(circuit, name), folder)
    assert truth_table(again) == truth_table(circuit)
    assert name == "bench" or again.initial == circuit.initial


@pytest.mark.parametrize("name", ["bench", "blif", "verilog"])
@settings(max_examples=25)
@given(circuits(kinds=[*PLAIN, Gate.MUX], names=ODD_NAMES))
def test_plain_gates_keep_their_names_and_pins(folder, name, circuit):
    again = {gate.name: gate for gate in reread(render(circuit, name), folder).statements()}
    for gate in circuit.statements():
        if name != "blif":
            assert again[gate.name] == gate
        elif gate.kind not in (Gate.XOR, Gate.XNOR):
            assert again[gate.name].pins == gate.pins


def _packed(number):
    return bytes([number & 127 | 128]) + _packed(number >> 7) if number > 127 else bytes([number])


@settings(max_examples=25)
@given(st.integers(1, 3), st.sampled_from([0, 3, 90]), st.randoms(use_true_random=True))
def test_both_aiger_encodings_give_the_graph(folder, inputs, count, rng):
    firsts = range(2 * inputs + 2, 2 * (inputs + count) + 2, 2)
    ands = [(at, *sorted(rng.choices(range(at), k=2), reverse=True)) for at in firsts]
    outputs = rng.choices(range(firsts.stop), k=4)
    table = []
    for row in range(2**inputs):
        values = [0, 1, *(int(bit) ^ sign for bit in f"{row:0{inputs}b}" for sign in (0, 1))]
        for _, left, right in ands:
            values += [values[left] & values[right], 1 - (values[left] & values[right])]
        table.append("".join(str(values[literal]) for literal in outputs))
    head = f"{inputs + count} {inputs} 0 4 {count}"
    rows = [*range(2, firsts.start, 2), *outputs, *(" ".join(map(str, gate)) for gate in ands)]
    text = "\n".join(map(str, [f"aag {head}", *rows]))
    binary = "\n".join(map(str, [f"aig {head}", *outputs, ""])).encode()
    binary += b"".join(_packed(at - left) + _packed(left - right) for at, left, right in ands)
    assert reread(text, folder) == reread(binary, folder)
    assert truth_table(reread(binary, folder)) == table


@pytest.mark.parametrize("mess", MESSES)
@pytest.mark.parametrize("suffix", SAMPLES)
def test_a_messy_file_reads_as_the_clean_one(folder, suffix, mess):
    clean = reread(SAMPLES[suffix], folder, f"clean.{suffix}")
    assert (clean.scan_inputs, truth_table(clean)) == (("a", "q"), ["00", "00", "11", "00"])
    assert reread(MESSES[mess](SAMPLES[suffix]), folder, "messy.pla") == clean


@pytest.mark.parametrize("suffix", SAMPLES)
@settings(max_examples=100)
@given(st.data())
def test_a_damaged_file_is_read_or_refused(folder, suffix, data):
    text = SAMPLES[suffix]
    for _ in range(data.draw(st.integers(1, 3))):
        at, cut = data.draw(st.integers(0, len(text))), data.draw(st.integers(0, 6))
        text = (
            text[:at]
            + data.draw(st.text("019 \n()[]{},;=.\\#'~yq²", max_size=3))
            + text[at + cut :]
        )
    with suppress(ef.InputError):
        circuit = reread(text, folder, f"damaged.{suffix}")
        assert truth_table(reread(render(circuit, "blif"), folder)) == truth_table(circuit)


@settings(max_examples=300)
@given(circuits(kinds=PLAIN, names=ODD_NAMES), st.randoms(), st.booleans())
def test_the_compiled_bench_reader_agrees_with_the_general_one(circuit, rng, damaged):
    lines = render(circuit, "bench").splitlines()
    rng.shuffle(lines)
    text = "\n".join(lines)
    if damaged:
        at = rng.randrange(len(text))
        stray = rng.choice([*"(),=# \t\n\x0b\xa0n1", "", "\n" + lines[0], *circuit.names])
        text = text[:at] + stray + text[at + rng.randrange(3) :]
    fields = bench.plain_circuit(text.encode(), bench._PLAIN)
    assert fields or damaged
    if fields:
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(bench, "plain_circuit", lambda *_: None)
            general = bench.read(Source(text.encode()))
        assert vars(general) == {**fields, "name": general.name, "warnings": ()}


BENCH = "INPUT(a)\nINPUT(b)\nOUTPUT(y)\n"
BLIF = ".model m\n.inputs a b\n.outputs y\n"
VERILOG = "module m(a, b, y);\ninput a, b;\noutput y;\n"
INNER = "module inner(input p, q, output r); nor #1 (r, p, q); endmodule\n"


@pytest.mark.parametrize(
    ("text", "table"),
    [
        (BENCH + " y=nand( a ,b )# note", "1110"),
        (BENCH + "y = LUT 0x2 ( a, b )", "0010"),
        (BENCH + "k = vdd\ny = XOR(a, b, k)", "1001"),
        (BENCH + "y = MAJ(a, b, gnd)", "0001"),
        (BENCH + "y = MUX(a, b, vdd)", "1101"),
        (BENCH + "$1.+^~ = BUFF(b)\ny = AND($1.+^~, $1.+^~)", "0101"),
        (BLIF + ".names a \\\n b y\n11 0 # note", "1110"),
        (BLIF + ".names y", "0000"),
        (BLIF + ".names a b y\n1- 1\n.exdc\n.names a y\n0 1\n.end", "0011"),
        (
            BLIF + ".subckt i p=b r=y\n.end\n.model i\n.inputs p\n.outputs r\n.names p r\n0 1",
            "1010",
        ),
        (BLIF.upper() + ".NAMES A B Y\n01 1", "0100"),
        (VERILOG + "assign y = a | b & ~a ^ 1'b1; endmodule", "1011"),
        (VERILOG + "(* keep *) assign y = a ? !b : b; /* */ endmodule", "0110"),
        (VERILOG + "wire [1:0] w = {a, b}; assign y = &w | ~w[1]; endmodule", "1101"),
        (VERILOG + "wire \\x(1) ; not (\\x(1) , a); and g(y, \\x(1) , b); endmodule", "0100"),
        (VERILOG + "wire [1:0] w = a & b; assign y = w[1] | !w[0]; endmodule", "1110"),
        (VERILOG + "assign y = (a ^ 1) ? b & ~0 : !0; endmodule", "0111"),
        (INNER + VERILOG + "inner u(.r(y), .p(~a), .q(b)); endmodule", "0010"),
        (VERILOG + "inner u(a, b, y); endmodule\n" + INNER, "1000"),
    ],
)
def test_dialects(folder, text, table):
    assert "".join(truth_table(reread(text, folder))) == table


def _doubling(levels):
    """Each model holds two of the next."""
    pair = ".subckt m{0} a=a y=n\n.subckt m{0} a=n y=y\n.end\n.model m{0}\n.inputs a\n.outputs y\n"
    return BLIF + "".join(map(pair.format, range(levels))) + ".names a y\n1 1\n"


@pytest.mark.parametrize(
    ("suffix", "text", "line", "cause"),
    [
        ("bench", "<!DOCTYPE html>", 1, "web page"),
        ("bench", "", None, "no outputs|empty"),
        ("bench", BENCH + "y = FROB(a)", 4, "unknown gate type FROB"),
        ("bench", BENCH + "y = AND(a,", 4, "expected"),
        ("bench", BENCH + "y = AND()", 4, "takes 1 or more"),
        ("bench", BENCH + "y = AND(a, typo)", 4, "nothing drives net typo"),
        ("bench", BENCH + "y = NOT(z)\nz = NOT(y)", 4, "y -> z -> y"),
        ("bench", BENCH + "y = NOT(a)\ny = NOT(b)", 5, "first on line 4"),
        ("bench", BENCH + "y = LUT 0x1f (a, b)", 4, "more than 4 rows"),
        ("bench", BENCH + f"y = LUT 0x1 ({'a,' * 40}b)", 4, "at most 12 inputs"),
        ("blif", BLIF + ".names a b y\n1 1", 5, "needs 2 symbols"),
        ("blif", BLIF + ".names a y\n1 1\n0 0", 6, "all give 1, or all 0"),
        ("blif", BLIF + ".gate nand2 A=a", 4, "unmapped"),
        ("blif", BLIF + ".latch a y 7", 4, "expected .latch"),
        ("blif", BLIF + ".subckt m a=a b=b y=y", 4, "contains itself"),
        ("blif", BLIF + ".subckt other y=y", 4, "not defined"),
        ("blif", _doubling(40), None, "more than the limit"),
        ("aag", "aag 100000000000 100000000000 0 1 0\n", 1, "more than the limit"),
        ("aag", "aag 1 1 0 100000000000 0\n2\n2\n", 3, "ends where an output"),
        ("aag", "aag 1 1 0 1 0\n2\n9\n", 3, "past the header"),
        ("aag", "aag 2 1 0 1 1\n2\n4\n4 4 2\n", 4, "loop"),
        ("aig", b"aig 3 2 0 1 1\n6\n\x82", None, "cut short"),
        ("v", VERILOG + "assign y = a + b; endmodule", 4, "only structural"),
        ("aig", b"aig 19000000 19000000 0 1 0\n", 1, "ends where an output"),
        ("v", VERILOG + "wire signed s = a; wire [1:0] w = s; endmodule", 4, "1 bits where 2"),
        ("v", VERILOG + "wire [3:0] w = 2'sb10; endmodule", 4, "2 bits where 4"),
        ("v", VERILOG + "wire [1:0] w = ~(!a); endmodule", 4, "1 bits where 2"),
        ("v", VERILOG + "assign y = ~1 ? a : b; endmodule", 4, "no size"),
        ("v", VERILOG + "assign y = &(a | 1); endmodule", 4, "no size"),
        ("v", VERILOG + "and (y, a, b);", 4, "end of the file|ends before"),
        ("v", VERILOG + "NAND2X1 u(.A(a), .Y(y)); endmodule", 4, "cell libraries"),
        ("v", VERILOG + "wire [99999999:0] w; endmodule", 4, "at most"),
        ("v", VERILOG + f"assign y = {'(' * 5000}a; endmodule", 4, "nest at most"),
    ],
    ids=lambda value: str(value)[-24:],
)
def test_refusals_name_the_line_and_the_cause(folder, suffix, text, line, cause):
    with pytest.raises(ef.InputError, match=cause) as refusal:
        reread(text, folder, f"bad.{suffix}")
    assert (refusal.value.path, refusal.value.line) == (str(folder / f"bad.{suffix}"), line)


@pytest.mark.parametrize(
    ("dialect", "original"),
    [
        *((f"c17{end}", "iscas85/c17") for end in (".v", "_abc.aig", "_abc_lut.bench")),
        *((name, "iscas85/c17") for name in ("C17.blif", "c17_crlf.bench", "c17_renamed.bench")),
        ("s27.v", "iscas89/s27"),
        ("s27_abc_lut.bench", "iscas89/s27"),
        ("b01.blif", "itc99/b01"),
    ],
)
def test_public_dialects_are_the_same_circuit(shared, dialect, original):
    folder = shared / "data" / "circuits"
    one, other = ef.read(folder / "dialects" / dialect), ef.read(folder / f"{original}.bench")
    assert truth_table(one) == truth_table(other)


@pytest.mark.skipif(not shutil.which("berkeley-abc"), reason="needs ABC")
@pytest.mark.parametrize(
    ("name", "suffix"),
    [("epfl/cavlc.aig", "bench"), ("dialects/duke2.blif", "v"), ("iscas85/c432.bench", "blif")],
)
def test_abc_finds_a_converted_circuit_equivalent(shared, tmp_path, name, suffix):
    path, converted = shared / "data" / "circuits" / name, tmp_path / f"converted.{suffix}"
    ef.write(ef.read(path), converted)
    words = ["berkeley-abc", "-q", f"cec -n {path} {converted}"]
    assert "are equivalent" in subprocess.run(words, capture_output=True, text=True).stdout
