"""BDD sizes against CUDD's sifting, exact model counts, and the cuts and growth of MINCE."""

from collections.abc import Iterator
from itertools import combinations
from pathlib import Path
from random import Random

import edaflow as ef
from benchmarks.harness import Bench, Table, Timed, geometric_mean, require
from edaflow.checkers.bdd import check_bdd

LIMIT = 60
FORMULA_LIMIT = 30
TOO_LARGE_LIMIT = 10
HOLES = 10
GATES = (10_000, 100_000, 1_000_000)
MEAN_REACH = 20  # how far back most of a generated gate's fan-ins lie
FAR_SHARE = 0.02  # of the fan-ins, which may lie anywhere


def measure(bench: Bench) -> Iterator[Table]:
    tables = (_iscas85, _iscas89, _formulas, _too_large, _cuts)
    return filter(lambda table: table.rows, (make(bench) for make in tables))


def _iscas85(bench: Bench) -> Table:
    high = bench.limit(LIMIT)
    table = Table(
        "BDDs of ISCAS'85",
        "Shared nodes, and seconds as whole commands on one thread. CUDD is `dd.cudd`, from the "
        "file's order, sifting on the way and at the end. Its sizes depend on when it happens to "
        f"sift, so the reference table's are shown too. `high` has {high:g} s. The best "
        "known sizes are recalled from the literature, and are unconfirmed.",
        ("circuit", "best known", "reference", "CUDD", "s", "static", "s", "default", "s", "high"),
    )
    for row, path in _circuits(bench, "c", "iscas85"):
        runs = [bench.peer("cudd", path), _built(bench, path, "static"), _built(bench, path)]
        cells = [cell for run in runs for cell in (run.json.get("cost"), run.seconds)]
        known = int(row["best_known_unconfirmed"]), int(row["final_nodes"])
        table.add(path.stem, *known, *cells, _built(bench, path, "high", high).json.get("cost"))
    whole = [row for row in table.rows if None not in row]
    columns = list(zip(*whole, strict=True)) or [()] * len(table.header)
    _, best, reference, cudd, cudd_seconds, static, _, default, seconds, highest = columns
    means = [
        geometric_mean(size / least for size, least in zip(sizes, best, strict=True))
        for sizes in (cudd, default, highest)
    ]
    above = sum(ours > min(rest) for ours, *rest in zip(default, cudd, reference, strict=True))
    table.summary = (
        f"All built {len(whole)} of {len(table.rows)}. `static` has {sum(static):,} nodes in all. "
        "Over the best known sizes, as geometric means: CUDD {:.3f}, `default` {:.3f}, `high` "
        "{:.3f}. ".format(*means)
        + f"`default` is above CUDD on {above}, and takes {sum(seconds):.1f} s to its "
        f"{sum(cudd_seconds):.1f} s."
    )
    return table


def _iscas89(bench: Bench) -> Table:
    table = Table(
        "BDDs of ISCAS'89",
        "Under full scan, measured in the same way.",
        ("circuit", "reference", "CUDD", "s", "default", "s"),
    )
    for row, path in _circuits(bench, "s", "iscas89"):
        runs = [bench.peer("cudd", path), _built(bench, path)]
        cells = [cell for run in runs for cell in (run.json.get("cost"), run.seconds)]
        table.add(path.stem, int(row["final_nodes"]), *cells)
    if whole := [row[1:] for row in table.rows if None not in row]:
        totals = map(sum, zip(*whole, strict=True))
        table.summary = (
            "In all: the reference {:,}; CUDD {:,} in {:.1f} s; edaflow {:,} in {:.1f} s."
        ).format(*totals)
    return table


def _formulas(bench: Bench) -> Table:
    limit = bench.limit(FORMULA_LIMIT)
    table = Table(
        "BDDs of formulas",
        f"`default` effort on one thread, with {limit:g} s each. CUDD conjoins the clauses as "
        "they come, with sifting, and is stopped at the same limit. A count is marked if it was "
        "compared with an independent one.",
        ("formula", "variables", "clauses", "CUDD", "s", "edaflow", "s", "MB", "count checked"),
    )
    for row in bench.reference("cnf/reference.tsv"):
        if bench.wants(row["file"]):
            path = bench.data / "cnf" / row["file"]
            theirs = bench.peer("cudd", path, limit, limit=limit)
            ours = _built(bench, path, limit=limit)
            compared = ours.json.get("models") and row["models"]
            require(not compared or ours.json["models"] == row["models"], f"{path}: its count")
            cells = [cell for run in (theirs, ours) for cell in (run.json.get("cost"), run.seconds)]
            mark = "yes" if compared else None
            table.add(path.stem, row["vars"], row["clauses"], *cells, ours.megabytes, mark)
    built = [sum(row[column] is not None for row in table.rows) for column in (5, 3)]
    table.summary = f"Of {len(table.rows)}, edaflow builds {built[0]} and CUDD {built[1]}."
    return table


def _too_large(bench: Bench) -> Table:
    limit = bench.limit(TOO_LARGE_LIMIT)
    table = Table(
        "A BDD that cannot fit",
        f"The 16-bit multiplier c6288, with {limit:g} s.",
        ("flags", "exit code", "seconds", "MB", "reason"),
    )
    path = bench.data / "circuits/iscas85/c6288.bench"
    for flags in ("--effort default", "--effort static --memory-limit 200"):
        if bench.wants(path.name):
            ours = bench.edaflow("bdd", path, *flags.split(), "--threads", 1, limit=limit)
            table.add(f"`{flags}`", ours.code, ours.seconds, ours.megabytes, ours.json["reason"])
    return table


def _cuts(bench: Bench) -> Table:
    table = Table(
        "Min-cut orders",
        "The average cut, and the time of `edaflow order` as a whole command. hole10 is the "
        "pigeonhole formula, whose published cut is 30. The circuits are generated, mostly with "
        "local wires, and their gates are listed in a random order.",
        ("input", "original", "FORCE", "MINCE", "seconds", "MB"),
    )
    for name in filter(bench.wants, [f"hole{HOLES}.cnf", *(f"gates{n}.bench" for n in GATES)]):
        path = bench.scratch / name
        if path.suffix == ".cnf":
            ef.write(_pigeonhole(HOLES), path)
        else:
            path.write_text(generated_circuit(int(path.stem.removeprefix("gates"))))
        force = bench.edaflow("order", path, "--method", "force", limit=bench.limit(LIMIT)).json
        ours = bench.edaflow("order", path, "--threads", 1, limit=2 * LIMIT)
        cuts = [found["average_cut"] for found in (force["original"], force, ours.json)]
        table.add(path.stem, *map(float, cuts), ours.seconds, ours.megabytes)
    return table


def _circuits(bench: Bench, initial: str, folder: str) -> Iterator[tuple[dict[str, str], Path]]:
    for row in bench.reference("circuits/bdd_sizes.tsv"):
        name, plain = row["circuit"], (row["order"], row["reordering"]) == ("file", "dyn+final")
        if plain and name.startswith(initial) and bench.wants(name):
            yield row, bench.data / "circuits" / folder / f"{name}.bench"


def _built(bench: Bench, path: Path, effort: str = "default", limit: float = LIMIT) -> Timed:
    """The saved diagram is read back, and checked against the input."""
    saved = bench.scratch / "answer.bdd"
    ours = bench.edaflow("bdd", path, "--effort", effort, "--threads", 1, "-o", saved, limit=limit)
    if ours.json.get("cost") is not None:
        verdict = check_bdd(ef.read(path), ef.read(saved))
        require(verdict and verdict.cost == ours.json["cost"], f"{path}: {verdict.message}")
    return ours


def _pigeonhole(holes: int) -> ef.Problem:
    seats = [range(holes * pigeon + 1, holes * pigeon + holes + 1) for pigeon in range(holes + 1)]
    apart = [[-a, -b] for hole in zip(*seats, strict=True) for a, b in combinations(hole, 2)]
    return ef.Problem([*seats, *apart])


def generated_circuit(gates: int) -> str:
    rng, lines = Random(gates), ["INPUT(n0)"]

    def fanin(net: int) -> str:
        far = rng.random() < FAR_SHARE
        reach = net ** rng.random() if far else rng.expovariate(1 / MEAN_REACH)
        return f"n{max(0, net - 1 - int(reach))}"

    for net in range(1, gates + 1):
        lines.append(
            f"INPUT(n{net})" if net % 20 == 1 else f"n{net} = NAND({fanin(net)}, {fanin(net)})"
        )
        lines += [f"OUTPUT(n{net})"] if net % 20 == 0 else []
    rng.shuffle(lines)
    return "\n".join(lines) + "\n"
