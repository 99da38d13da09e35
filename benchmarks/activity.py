"""Maximum activity against its known values, and against RC2 on the same formulation."""

from collections.abc import Iterator

import edaflow as ef
from benchmarks.harness import Bench, Table, require
from edaflow.checkers.cycles import check_toggles

LIMIT = 10
OPTIMA = {"iscas85/c432.bench": 145, "iscas85/c499.bench": 122}
BEST_KNOWN = {"iscas85/c880.bench": 319, "iscas85/c1908.bench": 537}
LARGE = ("iscas85/c6288.bench", "iscas89/s5378.bench", "iscas89/s38417.bench")


def measure(bench: Bench) -> Iterator[Table]:
    limit = bench.limit(LIMIT)
    table = Table(
        "Maximum activity",
        f"Gates that toggle, as whole commands on one thread, with {limit:g} s each. The known "
        "value is an optimum, or the best that was known where it has a plus. RC2 is given the "
        "problem that `--emit-problem` writes.",
        ("circuit", "known", "edaflow", "bound", "seconds", "RC2's seconds"),
    )
    small = bench.reference("circuits/exact_small.tsv")
    optima = {row["circuit"]: int(n) for row in small if (n := row["max_toggling_gates"])} | OPTIMA
    for name in filter(bench.wants, [*optima, *BEST_KNOWN, *LARGE]):
        path = bench.data / "circuits" / name
        ours = bench.edaflow("activity", path, "--threads", 1, limit=limit)
        cost, bound = ours.json["cost"], ours.json["bound"]
        require(cost <= optima.get(name, cost) <= bound, f"{name}: {cost}, bound {bound}")
        require(bound >= BEST_KNOWN.get(name, 0), f"{name}: bound {bound}")
        known = f"{BEST_KNOWN[name]}+" if name in BEST_KNOWN else optima.get(name)
        peer = None if name in LARGE else _rc2_seconds(bench, name, cost, bound, limit)
        table.add(path.stem, known, cost, bound, ours.seconds, peer)
    proved = sum(row[2] == row[3] for row in table.rows)
    table.summary = f"edaflow proves {proved} of {len(table.rows)}."
    yield table


def _rc2_seconds(bench: Bench, name: str, cost: int, bound: int, limit: float) -> float | None:
    problem = bench.scratch / "activity.wcnf"
    bench.edaflow("activity", bench.data / "circuits" / name, "--emit-problem", problem, limit=0.3)
    theirs = bench.peer("rc2", problem, limit, limit=limit)
    if not theirs.json.get("proved"):
        return None
    true = set(theirs.json["true"])
    circuit = ef.read(bench.data / "circuits" / name)
    width = len(circuit.scan_inputs)
    bits = "".join("01"[variable in true] for variable in range(1, 2 * width + 1))
    most = check_toggles(circuit, [bits[:width], bits[width:]], False, False).cost or 0
    require(cost <= most <= bound, f"{name}: RC2 proves {most}")
    return theirs.seconds
