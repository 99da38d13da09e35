"""Routing against its reference tables, and against RC2 and CP-SAT on the same formulations."""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import edaflow as ef
from benchmarks.fabrics import Island, save
from benchmarks.harness import Bench, Table, Timed, geometric_mean, require

KNOWN_LIMIT, OPEN_LIMIT = 30, 60
PEERS = {"RC2": ("rc2", ".wcnf"), "CP-SAT": ("cpsat", ".opb")}
MILLION = Island(side=173, width=12, stride=3)
MILLION_NETS, CONGESTED_SIDE = 30_000, 12
GRID = "gr/ibm01.modified.txt.gz"


class Question(NamedTuple):
    """The least width if `width` is None, and else the fewest unrouted nets at that width."""

    path: Path
    width: int | None
    known: str  # `7`, `10..11` or `>=13`

    @property
    def name(self) -> str:
        return self.path.name.partition(".")[0]

    @property
    def flags(self) -> tuple[object, ...]:
        return ("--width", self.width) if self.width else ()

    @property
    def known_range(self) -> tuple[float, float]:
        if self.known.startswith(">="):
            return int(self.known[2:]), float("inf")
        low, _, high = self.known.partition("..")
        return int(low), int(high or low)


def measure(bench: Bench) -> Iterator[Table]:
    questions = list(_questions(bench))
    settled = [question for question in questions if question.known.isdigit()]
    seconds: dict[Question, float] = {}
    tables = [
        _tracks(bench, "Proved widths and unrouted counts", settled, KNOWN_LIMIT, seconds),
        _tracks(bench, "Open entries", [q for q in questions if q not in settled], OPEN_LIMIT, {}),
        _peers(bench, {question: took for question, took in seconds.items() if question.width}),
        _graphs(bench),
        _large(bench),
    ]
    yield from (table for table in tables if table.rows)


def _questions(bench: Bench) -> Iterator[Question]:
    for row in bench.reference("routing/global_routes.tsv"):
        if bench.wants(row["file"]):
            path = bench.data / "routing" / row["file"]
            yield Question(path, None, row["min_width"])
            for fewer in (1, 2):
                if (known := row[f"unrouted_W-{fewer}"]) != "-":
                    yield Question(path, int(row["W"]) - fewer, known)


def _route(bench: Bench, path: Path, flags: tuple[object, ...], limit: float) -> Timed:
    """One command on one thread, whose answer `edaflow verify` then accepts at the same cost."""
    answer = bench.scratch / "answer"
    answer.unlink(missing_ok=True)
    run = bench.edaflow("route", path, *flags, "-o", answer, "--threads", 1, limit=limit)
    require("cost" in run.json, f"{path.name}: no answer")
    if run.json["cost"] is not None:
        verdict = bench.run(
            sys.executable, "-m", "edaflow", "verify", path, answer, *flags, "--json"
        )
        require(verdict.json.get("cost") == run.json["cost"], f"{path.name}: {verdict.out}")
    return run


def _tracks(
    bench: Bench, title: str, questions: list[Question], most: int, seconds: dict[Question, float]
) -> Table:
    limit = bench.limit(most)
    table = Table(
        f"Track assignment: {title.lower()}",
        f"VPR 4.30's global routings, as whole commands on one thread, with {limit:g} s each.",
        ("design", "question", "reference", "bound", "cost", "seconds"),
    )
    for question in questions:
        run = _route(bench, question.path, question.flags, limit)
        bound, cost = run.json["bound"], run.json["cost"]
        low, high = question.known_range
        require(low <= cost and bound <= high, f"{question}: {bound}..{cost}")
        asked = f"unrouted at {question.width}" if question.width else "least width"
        table.add(question.name, asked, question.known, bound, cost, run.seconds)
        seconds[question] = run.json["seconds"]
    proved = sum(row[3] == row[4] for row in table.rows)
    table.summary = f"edaflow proves {proved} of {len(table.rows)}."
    return table


def _peers(bench: Bench, ours: dict[Question, float]) -> Table:
    limit = bench.limit(KNOWN_LIMIT)
    table = Table(
        "Fewest unrouted nets, against RC2 and CP-SAT",
        "Seconds from opening the file to the proof, on one thread. `edaflow solve` and the peers "
        "get what `--emit-problem` writes, which is already reduced and has the fixed clique and "
        "the capacity rows. `edaflow route` also reads the routing, formulates and checks. A dash "
        f"is no proof within {limit:g} s, and counts as that long.",
        ("design", "width", "edaflow route", "edaflow solve", *PEERS),
    )
    whole, alike = [], []
    for question, route in ours.items():
        for suffix in (".opb", ".wcnf"):
            path = bench.scratch / f"problem{suffix}"
            bench.edaflow("route", question.path, *question.flags, "--emit-problem", path, limit=1)
        solved = bench.edaflow("solve", path, "--threads", 1, limit=limit).json
        solve = solved["seconds"] if solved["status"] == "optimal" else None
        require(not solve or solved["cost"] == int(question.known), f"{question}: {solved['cost']}")
        theirs = [_peer_seconds(bench, question, *peer, limit) for peer in PEERS.values()]
        better = min(seconds or limit for seconds in theirs)
        whole.append(better / route)
        alike.append(better / (solve or limit))
        table.add(question.name, question.width, route, solve, *theirs)
    table.summary = (
        f"As a geometric mean, the better peer takes {geometric_mean(alike):.2f} times as long as "
        f"`edaflow solve`, and {geometric_mean(whole):.2f} times as long as `edaflow route`."
    )
    return table


def _peer_seconds(
    bench: Bench, question: Question, module: str, suffix: str, limit: float
) -> float | None:
    path = bench.scratch / f"problem{suffix}"
    theirs = bench.peer(module, path, limit, limit=limit).json
    if not theirs.get("proved"):
        return None
    problem, true = ef.read(path), set(theirs["true"])
    verdict = ef.verify(problem, {v: v in true for v in range(1, problem.variables + 1)})
    require(verdict and verdict.cost == int(question.known), f"{question}: {module}: {verdict}")
    return float(theirs["seconds"])


def _graphs(bench: Bench) -> Table:
    limit, folder = bench.limit(KNOWN_LIMIT), bench.data / "routing"
    table = Table(
        "Repair on VPR's graphs",
        f"Routings that VPR gave up on or had not finished, on one thread, with {limit:g} s each.",
        ("routing", "overused", "reference", "verdict", "unrouted", "bound", "moved", "seconds"),
    )
    for row in bench.reference("routing/graphs.tsv"):
        if bench.wants(row["route"]):
            run = _route(bench, folder / row["route"], ("--graph", folder / row["graph"]), limit)
            cost, bound = run.json["cost"], run.json["bound"]
            verdict = "impossible" if bound else "undecided" if cost != 0 else "routed"
            wrong = {"routable": "impossible", "unroutable": "routed"}.get(row["truth"])
            require(verdict != wrong, f"{row['route']}: {verdict}")
            name, moved = row["route"].removesuffix(".route.gz"), run.json.get("rerouted")
            table.add(name, row["overused"], row["truth"], verdict, cost, bound, moved, run.seconds)
    return table


def _large(bench: Bench) -> Table:
    limit = bench.limit(OPEN_LIMIT)
    table = Table(
        "Large inputs",
        f"Whole commands on one thread, with {limit:g} s each. The graph is generated, and its "
        "routing is congested in one corner.",
        ("input", "nets", "unrouted", "wirelength", "its bound", "seconds", "MB"),
    )
    inputs: list[tuple[str, Path, tuple[object, ...]]] = []
    if bench.wants(GRID):
        inputs.append(("ibm01", bench.data / "routing" / GRID, ()))
    if bench.wants("million"):
        design = MILLION.design(MILLION_NETS, reach=3, seed=0)
        rough = MILLION.rough_route(design, lambda tile: max(tile) <= CONGESTED_SIDE)
        graph = save(bench.scratch / "million.xml", MILLION.xml())
        name = f"{MILLION.side**2 * MILLION.per_tile:,} nodes"
        inputs.append((name, save(bench.scratch / "million.route", rough), ("--graph", graph)))
    for name, path, flags in inputs:
        run = _route(bench, path, flags, limit)
        figures = map(run.json.get, ("cost", "wirelength", "wirelength_bound"))
        table.add(name, len(ef.read(path).nets), *figures, run.seconds, run.megabytes)
    return table
