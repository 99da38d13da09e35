"""Exact two-level minimisation of the espresso benchmark PLAs."""

import sys
from collections.abc import Iterator
from pathlib import Path

import edaflow as ef
from benchmarks.harness import Bench, Table, Timed, require

LIMIT = 10
SLOWEST_SHOWN = 12
Known = dict[str, str]  # a row of pla/reference.tsv


def measure(bench: Bench) -> Iterator[Table]:
    known = [row for row in bench.reference("pla/reference.tsv") if bench.wants(row["name"])]
    listable = [row for row in known if row["few_primes"] == "yes"]
    yield _terms(bench, [row for row in listable if row["minimum"]])
    yield _literals(bench, [row for row in listable if row["min_literals"]])
    yield _start_up(bench)
    yield _open(bench, [row for row in listable if not row["minimum"]])


def _path(bench: Bench, known: Known) -> Path:
    return bench.data / "pla" / f"{known['name']}.pla"


def _minimize(bench: Bench, known: Known, limit: float, *flags: object) -> Timed:
    path, answer = _path(bench, known), bench.scratch / f"{known['name']}.pla"
    run = bench.edaflow("minimize", path, "-o", answer, *flags, limit=bench.limit(limit))
    require(run.code == 0 and ef.verify(ef.read(path), ef.read(answer)), f"{path}: a bad cover")
    require((run.json["bound"] or 0) <= int(known["best_known"]), f"{path}: a false bound")
    require(run.json["cost"] >= int(known["minimum"] or 0), f"{path}: below the minimum")
    return run


def _espresso_seconds(bench: Bench, known: Known) -> float | None:
    """The time of `espresso -Dexact` if it finishes: measured if it is at hand, else as listed."""
    if "espresso" not in bench.programs:
        return float(known["exact_cpu_s"]) if known["exact_cpu_s"] else None
    command = bench.programs["espresso"], "-Dexact", _path(bench, known)
    run = bench.run(*command, limit=bench.limit(LIMIT))
    return run.seconds if run.code == 0 else None


def _terms(bench: Bench, files: list[Known]) -> Table:
    origin = "measured in this run" if "espresso" in bench.programs else "from reference.tsv"
    table = Table(
        "Proving the fewest terms",
        f"`edaflow minimize` on one thread, with {LIMIT} s for each PLA; the {SLOWEST_SHOWN} "
        "slowest are shown. `work` leaves out the start of Python: it runs from opening the file "
        f"to the checked cover. The times of `espresso -Dexact` are {origin}.",
        ("PLA", "terms", "bound", "command, s", "work, s", "MB", "espresso -Dexact, s"),
    )
    runs = [
        (_minimize(bench, known, LIMIT, "--threads", 1), _espresso_seconds(bench, known), known)
        for known in files
    ]
    runs.sort(key=lambda entry: -entry[0].seconds)
    for run, peer, known in runs[:SLOWEST_SHOWN]:
        cost, bound, work = (run.json[field] for field in ("cost", "bound", "seconds"))
        table.add(known["name"], cost, bound, run.seconds, work, run.megabytes, peer)
    proved = [(run, peer) for run, peer, _ in runs if run.json["status"] == "optimal"]
    both = [(run, peer) for run, peer in proved if peer is not None]
    table.summary = (
        f"{len(proved)} of {len(runs)} are proved, in at most "
        f"{max((run.megabytes for run, _ in proved), default=0):.0f} MB. The {len(both)} that "
        f"espresso also finishes take it {sum(peer for _, peer in both):.1f} s. They take edaflow "
        f"{sum(run.json['seconds'] for run, _ in both):.1f} s of work, and "
        f"{sum(run.seconds for run, _ in both):.1f} s as separate commands."
    )
    return table


def _literals(bench: Bench, files: list[Known]) -> Table:
    table = Table(
        "Proving the fewest literals",
        "`edaflow minimize --exact-literals` on one thread, beside the known fewest input literals "
        "of a minimum cover.",
        ("PLA", "terms", "literals", "proved", "known", "command, s"),
    )
    for known in files:
        run = _minimize(bench, known, LIMIT, "--threads", 1, "--exact-literals")
        found, proved, fewest = (
            run.json["literals"],
            run.json["literals_proved"],
            known["min_literals"],
        )
        require(not proved or found == int(fewest), f"{known['name']}: {found} literals")
        table.add(known["name"], run.json["cost"], found, proved, fewest, run.seconds)
    return table


def _start_up(bench: Bench) -> Table:
    table = Table("A tiny PLA", "Whole commands.", ("command", "seconds"))
    decoder = Path(__file__).parent.parent / "netlists" / "seven_segment.pla"
    run = bench.edaflow("minimize", decoder)
    require(run.json.get("status") == "optimal", f"{decoder}: not proved")
    table.add("`edaflow minimize netlists/seven_segment.pla`", run.seconds)
    table.add('`python -c "import numpy"`', bench.run(sys.executable, "-c", "import numpy").seconds)
    return table


def _open(bench: Bench, files: list[Known]) -> Table:
    table = Table(
        "PLAs with no known minimum",
        f"`edaflow minimize` with its default threads and {bench.limit(60):g} s. The last two "
        "columns are from reference.tsv.",
        ("PLA", "terms", "bound", "MB", "best known", "espresso's heuristic"),
    )
    for known in files:
        run = _minimize(bench, known, 60)
        others = known["best_known"], known["espresso_terms"]
        table.add(known["name"], run.json["cost"], run.json["bound"], run.megabytes, *others)
    return table
