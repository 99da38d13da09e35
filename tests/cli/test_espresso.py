import io
import subprocess
import sys

import pytest

import edaflow as ef
from edaflow.formats import pla as pla_format
from edaflow.formats.source import Source
from tests.functions import covered, meaning, primes_of, random_pla

TWO = ".i 2\n.o 2\n00 10\n01 01\n11 -1\n10 1-\n.e\n"


@pytest.fixture
def espresso(cli, monkeypatch):
    def run(text, *flags):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
        return cli("espresso", *flags)

    return run


def rows_of(text):
    return [line for line in text.splitlines() if line[0] not in ".#"]


def test_as_chisel_calls_it():
    script = "import sys; from edaflow.cli.espresso import main; sys.exit(main())"
    table = "# a decoder\n.i 3\n.o 2\n.type fr\n000 10\n1-1 01\n110 0-"
    done = subprocess.run(
        [sys.executable, "-c", script], input=table, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert len(rows_of(done.stdout)) == 2
    assert all(line[0] == "." or len(line.split(" ")) == 2 for line in done.stdout.splitlines())


@pytest.mark.parametrize(
    ("flags", "text"),
    [
        ([], ".i 2\n.o 2\n.p 2\n-0 10\n-1 01\n.e\n"),
        (["-Dexact", "-Dso", "-estrong"], ".i 2\n.o 2\n.p 2\n-0 10\n-1 01\n.e\n"),
        (["-efast", "-o", "eqntott"], "v2.0 = (!v1);\n\nv2.1 = (v1);\n\n"),
        (["-epos"], ".i 2\n.o 2\n#.phase 00\n.p 2\n-1 10\n-0 01\n.e\n"),
        (["-ofd"], ".type fd\n.i 2\n.o 2\n.p 4\n-0 1~\n-1 ~1\n11 2~\n10 ~2\n.end\n"),
    ],
)
def test_output(espresso, flags, text):
    assert espresso(TWO, *flags) == (0, text, "")


def test_constants_and_names_in_equations(espresso):
    text = ".i 1\n.o 3\n.ilb x0\n.ob one zero y\n- 100\n0 001\n"
    assert espresso(text, "-oeqntott").out == "one = ();\n\nzero = ;\n\ny = (!x0);\n\n"


def test_comments_come_before_the_rows(espresso):
    lines = espresso(TWO, "-Dexact", "-s", "-t").out.splitlines()
    assert lines[-7].endswith("cost is c=2(2) in=2 out=2 tot=4")
    assert all(line.startswith("#") for line in lines[:-6])


def test_best_phases_and_many(espresso):
    assert ".p 1\n" in espresso(TWO, "-Dopo").out
    assert espresso(TWO + TWO + "\n# the end\n", "-Dmany").out == 2 * espresso(TWO).out
    assert "<stdin>:10:" in espresso(TWO + ".i 2\n.o 1\n1x 1\n", "-Dmany").err


def test_primes_and_sets_match_brute_force(espresso):
    for seed in range(60):
        pla = random_pla(seed)
        text, inputs = pla_format.write(pla), len(pla.inputs)
        assert sorted(rows_of(espresso(text, "-Dprimes").out)) == sorted(primes_of(pla))
        required, allowed = meaning(pla)
        out = espresso(text, "-ofdr").out
        on, free, off = (covered(rows_of(out), inputs, symbol) for symbol in "120")
        assert required <= on <= allowed and allowed - required <= free
        assert not off & allowed and len(off | allowed) == len(pla.outputs) << inputs
        assert ef.verify(pla, pla_format.read(Source(out.encode())))


def test_verify(cli, file):
    spec = file("spec.pla", TWO)
    good, bad = file("good.pla", ".i 2\n.o 2\n-0 10\n-1 01\n"), file("bad.pla", ".i 2\n.o 2\n")
    assert cli("espresso", "-Dverify", spec, good) == (0, "PLA's compared equal\n", "")
    assert cli("espresso", "-Dverify", spec, bad).code == 1


@pytest.mark.parametrize(
    ("text", "flags", "cause"),
    [
        (TWO, ["-Dunion"], "-Dunion"),
        (TWO, ["-eness"], "-eness"),
        (TWO, ["-okiss"], "-okiss"),
        (TWO, ["-S1"], "-S1"),
        (TWO, ["-Dverify"], "two files"),
        (TWO, ["missing.pla"], "cannot read"),
        (".i 2\n.o 1\n.type fr\n1- 1\n11 0\n", [], "overlap"),
    ],
)
def test_failures_exit_with_1_and_print_no_rows(espresso, text, flags, cause):
    code, out, err = espresso(text, *flags)
    assert (code, out, cause in err) == (1, "", True)
