"""How fast problems are read, and in how much memory."""

import random
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import Bench, Table, require

MEGABYTES = 100
BLOCKS = 20  # the generated file repeats one block, which keeps it quick to make
VARIABLES = 1_000_000
PUBLIC_FILES = (
    "covering/normalized-e64.b.opb",
    "covering/normalized-max1024.pi.opb",
    "covering/normalized-ex5.pi.opb",
    "covering/scpd1.txt",
    "minones/4blocksb.cnf",
    "pb/normalized-satellite01ac_wcsp.wbo",
)

# The first read, of a small file, loads the modules.
_OURS = """
import json, sys, time, edaflow as ef
ef.read(sys.argv[1])
started = time.perf_counter()
problem = ef.read(sys.argv[2])
print(json.dumps({"seconds": time.perf_counter() - started, "hard": len(problem.clauses)}))
"""
_PYSAT = """
import json, sys, time
from pysat.formula import WCNF
started = time.perf_counter()
formula = WCNF(from_file=sys.argv[1])
print(json.dumps({"seconds": time.perf_counter() - started, "hard": len(formula.hard)}))
"""


def measure(bench: Bench) -> Iterator[Table]:
    if bench.wants("generated"):
        yield _large(bench)
    yield _public(bench)


def _large(bench: Bench) -> Table:
    table = Table(
        "Reading a large WCNF",
        f"A generated file of {MEGABYTES} MB over {VARIABLES:,} variables, a quarter of its "
        "clauses soft. Seconds leave out start-up; memory is the peak of the whole process.",
        ["reader", "seconds", "MB/s", "peak MB"],
    )
    path, small = bench.scratch / "generated.wcnf", bench.scratch / "small.wcnf"
    hard = _generate(path)
    small.write_text("h 1 0\n")
    runs = {
        "edaflow": bench.run(sys.executable, "-c", _OURS, small, path),
        "python-sat": bench.run(sys.executable, "-c", _PYSAT, path, limit=bench.limit(60)),
    }
    for reader, run in runs.items():
        if not run.json and reader != "edaflow":
            table.add(reader, f"over {run.seconds:.0f}", None, None)
            continue
        require(run.json.get("hard") == hard, f"{reader} did not read {hard} hard clauses")
        seconds = run.json["seconds"]
        table.add(reader, seconds, path.stat().st_size / 1e6 / seconds, run.megabytes)
    return table


def _public(bench: Bench) -> Table:
    table = Table(
        "Reading public files",
        "`ef.read` in a process that has read the file once before.",
        ["file", "kB", "ms"],
    )
    for name in filter(bench.wants, PUBLIC_FILES):
        path = bench.data / "solve" / name
        run = bench.run(sys.executable, "-c", _OURS, path, path)
        require(run.code == 0, f"{path} was not read")
        table.add(path.name, path.stat().st_size // 1000, 1000 * run.json["seconds"])
    return table


def _generate(path: Path) -> int:
    """Write the file, and return how many hard clauses it has."""
    rng, lines, size = random.Random(0), [], 0
    while size < MEGABYTES * 1e6 / BLOCKS:
        variables = rng.sample(range(1, VARIABLES + 1), rng.randint(1, 5))
        weight = "h" if rng.random() < 0.75 else rng.randint(1, 10_000)
        literals = " ".join(str(rng.choice((v, -v))) for v in variables)
        lines.append(f"{weight} {literals} 0\n")
        size += len(lines[-1])
    with open(path, "w") as file:
        for _ in range(BLOCKS):
            file.writelines(lines)
    return BLOCKS * sum(line.startswith("h") for line in lines)
