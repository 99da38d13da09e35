"""What every benchmark shares: its options, whole-command timing, and tables.

A benchmark is a module of this package with `measure(bench) -> Iterator[Table]`. It checks every
answer, ours and the peers', with `require`.
"""

import csv
import json
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

LAUNCHER = Path(__file__).with_name("launch.py")
GRACE = 10  # seconds past its own limit, after which a command is killed


class Timed(NamedTuple):
    """One whole command, start-up included."""

    seconds: float
    megabytes: float
    code: int
    out: str

    @property
    def objects(self) -> list[dict[str, Any]]:
        return [json.loads(line) for line in self.out.splitlines() if line.startswith("{")]

    @property
    def json(self) -> dict[str, Any]:
        """The last object printed, or an empty one if the command was killed first."""
        return self.objects[-1] if self.objects else {}


@dataclass
class Table:
    """`method` says in a sentence or two what was measured, and `summary` what came out."""

    title: str
    method: str
    header: Sequence[str]
    rows: list[Sequence[object]] = field(default_factory=list)
    summary: str = ""
    # For a cactus plot: each tool's seconds on the inputs that it finished.
    finished: Mapping[str, Sequence[float]] = field(default_factory=dict)

    def add(self, *cells: object) -> None:
        self.rows.append(cells)
        print(_line(cells), file=sys.stderr, flush=True)

    def markdown(self) -> str:
        grid = [_line(self.header), _line(["---"] * len(self.header)), *map(_line, self.rows)]
        parts = [f"### {self.title}", self.method, "\n".join(grid), self.summary]
        return "\n\n".join(filter(None, parts)) + "\n"


@dataclass(frozen=True)
class Bench:
    data: Path  # holds pla/, solve/, circuits/, cnf/ and routing/
    scratch: Path
    only: Sequence[str] = ()
    repeats: int = 1
    most_seconds: float = float("inf")
    programs: Mapping[str, str] = field(default_factory=dict)  # peers that the user has built

    def reference(self, name: str) -> list[dict[str, str]]:
        """The rows of a table under the data folder, such as `pla/reference.tsv`."""
        with open(self.data / name, newline="") as file:
            return list(csv.DictReader(file, delimiter="\t", restval=""))

    def wants(self, name: str) -> bool:
        return not self.only or any(word in name for word in self.only)

    def limit(self, seconds: float) -> float:
        """A benchmark's time limit, unless the user asked for a shorter run."""
        return min(seconds, self.most_seconds)

    def run(self, *words: object, limit: float = 60) -> Timed:
        """The run of median time. A run of over a second is not repeated."""
        runs = [_run_once([str(word) for word in words], limit + GRACE)]
        while len(runs) < self.repeats and runs[0].seconds < 1:
            runs.append(_run_once([str(word) for word in words], limit + GRACE))
        return sorted(runs)[len(runs) // 2]

    def edaflow(self, *words: object, limit: float = 60) -> Timed:
        """A solving command, with `--json` and the time limit added."""
        flags = ("--json", "--quiet", "--time-limit", limit)
        return self.run(sys.executable, "-m", "edaflow", *words, *flags, limit=limit)

    def peer(self, module: str, *words: object, limit: float = 60) -> Timed:
        """A script in `benchmarks/peers`, as a command of its own."""
        return self.run(sys.executable, "-m", f"benchmarks.peers.{module}", *words, limit=limit)


def require(holds: object, message: str) -> None:
    if not holds:
        sys.exit(f"wrong answer: {message}")


def geometric_mean(ratios: Iterable[float]) -> float:
    ratios = list(ratios)
    return statistics.geometric_mean(ratios) if ratios else float("nan")


def _run_once(words: list[str], patience: float) -> Timed:
    with tempfile.TemporaryFile("w+") as out:
        command = [sys.executable, "-I", "-S", str(LAUNCHER), str(patience), *words]
        report = subprocess.run(command, stdout=out, stderr=subprocess.PIPE, text=True, check=True)
        seconds, kilobytes, code = report.stderr.split()
        out.seek(0)
        return Timed(float(seconds), int(kilobytes) / 1024, int(code), out.read())


def _line(cells: Iterable[object]) -> str:
    return "| " + " | ".join(map(_cell, cells)) + " |"


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.0f}" if value >= 100 else f"{value:.3g}"
    return "-" if value is None else str(value)
