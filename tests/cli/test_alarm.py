import os
import signal
import subprocess
import sys

import pytest

from edaflow.cli import alarm
from edaflow.kernels.text.integers import ClauseScanner
from edaflow.model.run import Run, Stopped


@pytest.mark.parametrize(
    ("flags", "code", "printed"),
    [([], 4, "s UNKNOWN"), (["--competition"], 0, "s UNKNOWN"), (["--json"], 4, '"unknown"')],
)
def test_the_time_limit_ends_the_wait_for_an_input(flags, code, printed):
    silent, kept_open = os.pipe()
    command = [sys.executable, "-m", "edaflow", "solve", "-", "--time-limit", "0.01", *flags]
    done = subprocess.run(command, stdin=silent, capture_output=True, text=True, timeout=60)
    os.close(silent)
    os.close(kept_open)
    assert (done.returncode, printed in done.stdout) == (code, True)
    assert "stopped while reading" in done.stderr


def test_a_scanner_is_stopped_midway_and_the_timer_is_given_back(monkeypatch):
    monkeypatch.setattr(alarm, "RING_SECONDS", 0.001)
    clauses, before = 20_000_000, signal.getsignal(signal.SIGALRM)
    scanner = ClauseScanner(b"1 2 0\n" * clauses, 0)
    with pytest.raises(Stopped), alarm.abandoned_when_late(Run(time_limit=1e-9)):
        scanner.scan(False, b"")
    assert scanner.count < clauses
    assert signal.getsignal(signal.SIGALRM) == before
    assert signal.getitimer(signal.ITIMER_REAL) == (0, 0)
