"""Each command at a usual size and at ten times that, and how well its time limit holds there."""

import sys
from collections.abc import Iterator
from math import isqrt
from pathlib import Path
from random import Random

from benchmarks.fabrics import Island, save
from benchmarks.harness import Bench, Table, Timed, require

SHORT_LIMITS = (0.3, 1.5)
COMMANDS = (
    "minimize rows.pla -o small.pla",
    "verify rows.pla small.pla",
    "solve cover.wcnf -o cover.sol",
    "verify cover.wcnf cover.sol",
    "convert cover.wcnf cover.opb",
    "convert adders.bench adders.v",
    "atpg adders.bench --effort fast -o adders.test",
    "grade adders.bench adders.test",
    "pattern adders.bench",
    "reach adders.bench --target s0_7/1 --depth 3",
    "activity adders.bench",
    "order adders.bench --effort fast",
    "bdd adders.bench --effort static",
    "route nets.route",
)
UNLIMITED = ("verify", "convert")


def measure(bench: Bench) -> Iterator[Table]:
    table = Table(
        "Ten times the size",
        "Whole commands on one thread, on generated inputs of many small pieces. The usual sizes "
        "are 5,000 PLA rows, 50,000 clauses, 5,000 gates and 1,000 nets. Each has 20 s, less "
        "what it keeps back for checking, and `pattern` and `activity` use that up on the larger "
        "input. The last column is how "
        "far `seconds` passes a time limit of 0.3 s or 1.5 s on the larger input, at worst.",
        ("command", "s", "MB", "s at 10×", "MB at 10×", "s late"),  # noqa: RUF001
    )
    usual, large = (_inputs(bench.scratch / str(times), times) for times in (1, 10))
    for command in filter(bench.wants, COMMANDS):
        late = None
        if not command.startswith(UNLIMITED):
            short = command.partition(" -o")[0]
            late = max(0.0, *(_seconds(_run(bench, short, large, s)) - s for s in SHORT_LIMITS))
        runs = [_run(bench, command, folder, bench.limit(20)) for folder in (usual, large)]
        require(all(run.code in (0, 4) for run in runs), f"{command}: {runs[0].json}")
        figures = [figure for run in runs for figure in (run.seconds, run.megabytes)]
        table.add(f"`{command.partition(' -o')[0]}`", *figures, late)
    yield table


def _run(bench: Bench, command: str, folder: Path, limit: float) -> Timed:
    words = [folder / word if "." in word else word for word in command.split()]
    if command.startswith(UNLIMITED):
        return bench.run(sys.executable, "-m", "edaflow", *words)
    return bench.edaflow(*words, "--threads", 1, limit=limit)


def _seconds(run: Timed) -> float:
    return max((found["seconds"] for found in run.objects), default=run.seconds)


def _inputs(folder: Path, times: int) -> Path:
    folder.mkdir()
    save(folder / "rows.pla", _rows(5_000 * times))
    save(folder / "cover.wcnf", _odd_cycles(5_000 * times))
    save(folder / "adders.bench", _adders(125 * times))
    island = Island(isqrt(1_000 * times), 1)
    save(folder / "nets.route", island.global_route(island.design(1_000 * times, 2, seed=0)))
    return folder


def _rows(count: int) -> Iterator[str]:
    """Random terms of 24 literals, each written as its four quarters."""
    rng = Random(0)
    yield ".i 26\n.o 1\n"
    for _ in range(count // 4):
        term = rng.getrandbits(24)
        yield from (f"{term:024b}{quarter:02b} 1\n" for quarter in range(4))


def _odd_cycles(count: int) -> Iterator[str]:
    """Weighted vertex cover of pentagons."""
    rng = Random(0)
    for first in range(1, 5 * count, 5):
        for at in range(5):
            yield f"h {first + at} {first + (at + 1) % 5} 0\n{rng.randint(5, 9)} -{first + at} 0\n"


def _adders(count: int) -> Iterator[str]:
    """Eight-bit accumulators, of 40 gates each."""
    for unit in range(count):
        yield f"INPUT(c{unit}_0)\nOUTPUT(c{unit}_8)\n"
        for bit in range(8):
            n = f"{unit}_{bit}"
            yield (
                f"INPUT(a{n})\nq{n} = DFF(s{n})\np{n} = XOR(a{n}, q{n})\ns{n} = XOR(p{n}, c{n})\n"
                f"g{n} = NAND(a{n}, q{n})\nt{n} = NAND(p{n}, c{n})\n"
                f"c{unit}_{bit + 1} = NAND(g{n}, t{n})\n"
            )
