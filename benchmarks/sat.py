"""The clause-learning solver beside Glucose and CaDiCaL."""

import random
import statistics
import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations
from typing import TypeVar

from pysat.solvers import Solver as Peer

import edaflow as ef
from benchmarks.harness import Bench, Table, geometric_mean, require
from edaflow.kernels.sat.solver import Solver
from edaflow.model.rows import Rows

LARGER_CNFS = (
    "cnf/automotive01.dimacs",
    "cnf/embtoolkit.dimacs",
    "solve/maxsat/bf0432-007.cnf",
    "solve/maxsat/s15850-bug-onevec-gate-0.dimacs.seq.filtered.cnf.xz",
    "solve/minones/3blocks.cnf",
    "solve/minones/4blocksb.cnf",
    "solve/minones/bmc-ibm-2.cnf",
    "solve/minones/logistics.b.cnf",
    "solve/minones/qg3-08.cnf",
    "solve/minones/uf250-01.cnf",
)
PEERS = {"Glucose 4": "glucose4", "CaDiCaL 1.9.5": "cadical195"}
SMALL_PROBLEMS = 2000

Answer = TypeVar("Answer")
Clauses = list[list[int]]


def measure(bench: Bench) -> Iterator[Table]:
    names = [f"routing/nam/{path.name}" for path in sorted(bench.data.glob("routing/nam/*.cnf*"))]
    paths = [bench.data / name for name in (*names, *LARGER_CNFS)]
    files = {p.name: list(map(list, ef.read(p).clauses)) for p in paths if bench.wants(p.name)}
    yield _plain(bench, "Plain SAT on public files", files)
    generated = {name: clauses for name, clauses in _generated() if bench.wants(name)}
    yield _plain(bench, "Plain SAT on generated formulas", generated)
    if bench.wants("small"):
        yield _small(bench)


def _timed(bench: Bench, job: Callable[[], Answer]) -> tuple[float, Answer]:
    """The median of the processor times, in milliseconds. A slow job is not repeated."""
    times: list[float] = []
    while not times or (len(times) < bench.repeats and times[0] < 300):
        started = time.process_time()
        answer = job()
        times.append(1000 * (time.process_time() - started))
    return statistics.median(times), answer


def _plain(bench: Bench, title: str, formulas: dict[str, Clauses]) -> Table:
    table = Table(
        title,
        "Milliseconds of processor time to load the clauses and solve. The peers come from "
        "python-sat, which loads through Python, so the time of the search alone follows a slash.",
        ["formula", "answer", "edaflow", *PEERS],
    )
    results = []
    for name, clauses in formulas.items():
        jobs = [partial(_ours, Rows.of(clauses))]
        jobs += [partial(_peer, peer, clauses) for peer in PEERS.values()]
        runs = [_timed(bench, job) for job in jobs]
        for _, (_, model) in runs:
            require((model is None) == (runs[0][1][1] is None), f"the solvers differ on {name}")
        if (model := runs[0][1][1]) is not None:
            true = {v if value else -v for v, value in enumerate(model, 1)}
            require(all(true.intersection(clause) for clause in clauses), f"no model of {name}")
        results.append([(whole, search) for whole, (search, _) in runs])
        cells = [f"{whole:.1f} / {search:.1f}" for whole, search in results[-1]]
        table.add(name, "unsatisfiable" if model is None else "satisfiable", *cells)
    for column, peer in enumerate(PEERS, 1):
        whole, search = (geometric_mean(r[0][k] / r[column][k] for r in results) for k in (0, 1))
        table.summary += f"edaflow takes {whole:.2f} of {peer}'s time, and {search:.2f} in search. "
    table.summary += "These are geometric means."
    return table


def _ours(rows: Rows) -> tuple[float, bytes | None]:
    solver = Solver()
    solver.add_clauses(rows)
    started = time.process_time()
    satisfiable = solver.solve()
    return 1000 * (time.process_time() - started), solver.values() if satisfiable else None


def _peer(name: str, clauses: Clauses) -> tuple[float, bytes | None]:
    with Peer(name=name, bootstrap_with=clauses) as solver:
        started = time.process_time()
        satisfiable = solver.solve()
        return 1000 * (time.process_time() - started), b"" if satisfiable else None


def _random_3sat(seed: int, variables: int) -> Clauses:
    rng = random.Random(seed)
    triples = (rng.sample(range(1, variables + 1), 3) for _ in range(int(4.26 * variables)))
    return [[rng.choice((v, -v)) for v in triple] for triple in triples]


def _colouring(nodes: int, edges: list[tuple[int, ...]], colours: int) -> Clauses:
    choices = [[node * colours + c + 1 for c in range(colours)] for node in range(nodes)]
    pairs = (zip(choices[a], choices[b], strict=True) for a, b in edges)
    return choices + [[-x, -y] for pair in pairs for x, y in pair]


def _generated() -> Iterator[tuple[str, Clauses]]:
    for holes in (7, 8):
        edges = list(combinations(range(holes + 1), 2))
        yield f"pigeonhole-{holes}", _colouring(holes + 1, edges, holes)
    for seed in range(4):
        yield f"random-3sat-210-{seed}", _random_3sat(seed, 210)
    for seed in range(4):
        rng = random.Random(seed)
        edges = [tuple(rng.sample(range(110), 2)) for _ in range(500)]
        yield f"colouring-110-{seed}", _colouring(110, edges, 4)


def _small(bench: Bench) -> Table:
    table = Table(
        "Many small problems",
        f"{SMALL_PROBLEMS} random formulas of 30 variables and 127 clauses, each in a new solver.",
        ["solver", "problems a second"],
    )
    formulas = [_random_3sat(seed, 30) for seed in range(SMALL_PROBLEMS)]
    jobs = {"edaflow": [partial(_ours, Rows.of(clauses)) for clauses in formulas]}
    jobs |= {tool: [partial(_peer, peer, f) for f in formulas] for tool, peer in PEERS.items()}
    verdicts = set()
    for tool, calls in jobs.items():
        spent, refuted = _timed(bench, lambda calls=calls: [call()[1] is None for call in calls])
        verdicts.add(tuple(refuted))
        table.add(tool, 1000 * SMALL_PROBLEMS / spent)
    require(len(verdicts) == 1, "the solvers differ on a small problem")
    return table
