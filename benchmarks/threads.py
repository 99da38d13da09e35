"""Two threads against one, on work that takes over a second."""

from collections.abc import Iterator
from pathlib import Path
from random import Random

import edaflow as ef
from benchmarks.harness import Bench, Table, geometric_mean, require

LIMIT = 30
RUNS = (
    "solve solve/covering/normalized-ii8a2.opb",
    "solve solve/maxsat/file_rwpms_wcnf_L2_V150_C1000_H150_0.wcnf",
    "solve solve/maxsat/ram_k3_n10.ra1.wcnf",
    "solve solve/pb/cap6000.opb.xz",
    "pattern circuits/iscas85/c7552.bench",
    "route routing/vpr430/e64.global.route.gz",
    "bdd circuits/iscas85/c3540.bench",
)
ROWS, COLUMNS, COLUMNS_A_ROW, DEAREST = 500, 5000, 100, 100


def measure(bench: Bench) -> Iterator[Table]:
    table = Table(
        "Two threads against one",
        "Whole commands that run to their end, and take one thread over a second. The generated "
        f"set covers have {ROWS} rows and {COLUMNS:,} columns.",
        ("command", "input", "one thread, s", "two, s", "times faster"),
    )
    runs = [(command, bench.data / name) for command, name in map(str.split, RUNS)]
    runs += [("solve", _set_cover(bench.scratch, seed)) for seed in range(5)]
    for command, path in runs:
        if bench.wants(path.name):
            one, two = (
                bench.edaflow(command, path, "--threads", threads, limit=bench.limit(LIMIT))
                for threads in (1, 2)
            )
            if one.json["status"] == two.json["status"] == "optimal":
                require(one.json["cost"] == two.json["cost"], f"{path.name}: two optima")
            if one.seconds > 1:
                table.add(command, path.name, one.seconds, two.seconds, one.seconds / two.seconds)
    ratio = geometric_mean(row[-1] for row in table.rows)
    table.summary = f"Two threads are {ratio:.2f} times faster, as a geometric mean."
    yield table


def _set_cover(folder: Path, seed: int) -> Path:
    rng, path = Random(seed), folder / f"cover-{seed}.opb"
    rows = [rng.sample(range(1, COLUMNS + 1), COLUMNS_A_ROW) for _ in range(ROWS)]
    ef.write(ef.Problem(rows, costs=[rng.randint(1, DEAREST) for _ in range(COLUMNS)]), path)
    return path
