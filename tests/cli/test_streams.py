"""Standard streams that are closed, full or cut short."""

import subprocess
import sys

import pytest

from tests.conftest import ROOT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and ulimit")


def shell(script, *words):
    command = f'"{sys.executable}" -m edaflow'
    return subprocess.run(
        ["bash", "-c", script.format(edaflow=command), "-", *map(str, words)],
        cwd=ROOT,
        capture_output=True,
        text=True,
    )


@pytest.mark.parametrize("flag", ["", "--json"])
@pytest.mark.parametrize("redirection", [">&-", ">/dev/full"])
def test_a_useless_standard_output_is_one_message(redirection, flag):
    outcome = shell(f"{{edaflow}} minimize netlists/adder.pla {flag} {redirection}")
    assert outcome.returncode == 2
    assert outcome.stderr.startswith("edaflow: cannot write to standard output")
    assert outcome.stderr.count("\n") == 1


@pytest.mark.parametrize("redirection", ["2>&-", "2>/dev/full"])
def test_a_useless_standard_error_costs_nothing(redirection):
    outcome = shell(f"{{edaflow}} minimize netlists/adder.pla {redirection}")
    assert outcome.returncode == 0
    assert outcome.stdout.endswith(".e\n")


def test_an_answer_cut_short_is_a_failure_even_unbuffered(file):
    wide = file("wide.cnf", "p cnf 20000 1\n1 0\n")
    script = 'ulimit -f 8; PYTHONDONTWRITEBYTECODE=1 PYTHONUNBUFFERED=1 {edaflow} solve "$1" >"$2"'
    outcome = shell(script, wide, wide.with_suffix(".sol"))
    assert outcome.returncode == 2
    assert "cannot write to standard output" in outcome.stderr
