"""The published methods, each beside the figures of its own paper.

Li is the thesis on minimum-cost satisfiability, Aloul the paper on PBS, Manquinho the one on bsolo
and Fang the thesis on SAT optimisation; docs/methods.md has the titles. Their seconds are from
machines of 2002 to 2008. Ours are for one call on one thread, after the file is read.
"""

from array import array
from collections.abc import Generator, Iterator
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import edaflow as ef
from benchmarks.harness import Bench, Table, require
from edaflow.engine.optimise import optimise
from edaflow.engine.published.classical import bound_named
from edaflow.engine.state import State
from edaflow.kernels.cover.reduction import Reducer
from edaflow.kernels.cover.tabulate import tabulate
from edaflow.kernels.watch import Watch
from edaflow.model.run import Run
from edaflow.routing.route import route_within

LIMIT = 60
SHORT_LIMIT = 10  # for a local search, which cannot tell when it is done
BOUNDS = ("mis1", "mis2", "lp", "cuts")

# Li's tables 4.1 and 4.2, in the order of BOUNDS.
ROOT_BOUNDS = {
    "exam.pi": (52, 55, 60, 62),
    "bench1.pi": (116, 116, 120, 121),
    "prom2.pi": (273, 273, 287, 287),
    "max1024.pi": (250, 252, 258, 258),
    "ex5.pi": (60, 60, 64, 64),
    "test4.pi": (56, 56, 80, 80),
    "count.b": (17, 17, 24, 24),
    "clip.b": (10, 10, 14, 14),
    "9sym.b": (4, 4, 5, 5),
    "jac3": (12, 12, 15, 15),
    "5xp1.b": (9, 9, 11, 11),
    "apex4.a": (525, 525, 756, 773),
    "alu4.b": (38, 39, 47, 47),
    "e64.b": (32, 32, 37, 40),
}
# Li's seconds: to a proof by eclipse-cp, and to the optimum by eclipse-stoc (None: not in 300).
ECLIPSE = {
    "ex5.pi": (9.0, 2.8),
    "max1024.pi": (18.0, None),
    "prom2.pi": (6.1, 1.3),
    "exam.pi": (22.4, 2.9),
    "bench1.pi": (2.2, 4.9),
}
# Aloul's tables 2 and 3: the objective and its optimum.
PBS = {
    "aim-50-1_6-yes1-1": ("max-ones", 29),
    "aim-100-1_6-yes1-1.cnf": ("max-ones", 43),
    "aim-200-2_0-yes1-1": ("max-ones", 96),
    "ii8b1.cnf": ("max-ones", 275),
    "jnh1.cnf": ("max-ones", 55),
    "par8-1.cnf": ("max-ones", 79),
    "3blocks": ("max-ones", 63),
    "bw_large.a": ("max-ones", 73),
    "bf0432-007.cnf": ("maxsat", 1),
    "dubois30": ("maxsat", 1),
    "hole7": ("maxsat", 1),
    "jnh14": ("maxsat", 2),
    "jnh211": ("maxsat", 2),
    "jnh307": ("maxsat", 3),
    "jnh8": ("maxsat", 2),
    "pret150_25": ("maxsat", 1),
    "ssa0432-003": ("maxsat", 1),
}
GRIDS = [f"s3-3-3-{number}pb.opb" for number in range(1, 6)]
# What RelaxSAT found in Fang's table 5.1.
RELAXSAT = {
    "2bitcomp_5": 45,
    "2bitmax_6": 68,
    "3blocks": 61,
    "4blocksb": 66,
    "qg3-08": 64,
    "bw_large.a": 73,
    "logistics.b": 138,
    "bmc-ibm-2": 1017,
}

T = TypeVar("T")


def measure(bench: Bench) -> Iterator[Table]:
    for make in (_root_bounds, _eclipse, _bsolo, _pbs, _relaxsat, _rmaxsat, _routing):
        if (table := make(bench)).rows:
            yield table


def _known(bench: Bench, name: str) -> dict[str, str]:
    rows = bench.reference("solve/reference.tsv")
    return next(
        r for r in rows if Path(r["file"]).name.removeprefix("normalized-").startswith(name)
    )


@cache
def _read(path: Path) -> Any:  # noqa: ANN401
    return ef.read(path)


def _problem(bench: Bench, known: dict[str, str]) -> ef.Problem:
    problem: ef.Problem = _read(bench.data / "solve" / known["file"])
    return problem


def _solve(
    bench: Bench, problem: ef.Problem, method: str, optimum: int, objective: str | None = None
) -> ef.Result[Any]:
    limit = bench.limit(LIMIT)
    result = ef.solve(problem, objective=objective, method=method, time_limit=limit, threads=1)
    return _checked(result, optimum)


def _checked(result: ef.Result[T], optimum: int) -> ef.Result[T]:
    require(result.status != "infeasible", f"{result.method} refutes a problem with a solution")
    if result.cost is not None and result.bound is not None:
        low, high = sorted((result.cost, result.bound))
        require(low <= optimum <= high, f"{result.method}: {low} to {high}, not {optimum}")
    return result


def _starred(result: ef.Result[Any]) -> str | None:
    return None if result.cost is None else f"{result.cost}{'*' * (result.status == 'optimal')}"


def _count_stars(table: Table, column: int) -> str:
    return f"{sum(str(row[column]).endswith('*') for row in table.rows)} of {len(table.rows)}"


def _finish(steps: Generator[None, None, T]) -> T:
    while True:
        try:
            next(steps)
        except StopIteration as end:
            value: T = end.value
            return value


def _root_bound(problem: ef.Problem, name: str) -> int:
    state, watch = State(problem), Watch(lambda: None)
    root = Reducer(watch).reduce(tabulate(problem, watch), array("i"), True)
    assert root is not None
    bound = bound_named(name, state, root, watch)
    first = _finish(bound.estimate(root, state.limit, None))
    return problem.value((_finish(bound.sharpen(root, state.limit)) or first).bound)


def _root_bounds(bench: Bench) -> Table:
    table = Table(
        "Bounds at the root",
        "Of the cyclic core, with Li's figure in brackets. An independent set is greedy, so it "
        "depends on ties. Our MIS2 is the sound form, which gives fewer bonuses. Li's cuts are "
        "whatever CPLEX added, and ours are Gomory's alone. The LP of max1024.pi, with or without "
        "reductions, is 256.83, so its ceiling is 257.",
        ("file", "best known", "MIS1", "MIS2", "LP", "cuts"),
    )
    equal = 0
    for name in filter(bench.wants, ROOT_BOUNDS):
        known, theirs = _known(bench, name), ROOT_BOUNDS[name]
        ours = [_root_bound(_problem(bench, known), bound) for bound in BOUNDS]
        require(max(ours) <= int(known["value"]), f"{name}: bounds {ours}")
        table.add(name, known["value"], *(f"{a} ({b})" for a, b in zip(ours, theirs, strict=True)))
        equal += ours[2] == theirs[2]
    table.summary = f"The LP bound equals Li's on {equal} of {len(table.rows)}."
    return table


def _seconds_to(bench: Bench, problem: ef.Problem, optimum: int) -> tuple[int | None, float]:
    """eclipse-stoc's best cost and when it came. Like Li, this stops it at the optimum."""
    run = Run(method="eclipse-stoc:tries=1000000", time_limit=bench.limit(SHORT_LIMIT), threads=1)
    times: dict[int | None, float] = {}

    def observe(state: State) -> None:
        times.setdefault(state.cost, bench.limit(SHORT_LIMIT) - run.seconds_left)
        run.interrupted = state.cost == optimum

    cost = optimise(problem, run, observe=observe).cost
    require(cost is None or cost >= optimum, f"eclipse-stoc finds {cost}, below {optimum}")
    return cost, times[cost]


def _eclipse(bench: Bench) -> Table:
    table = Table(
        "eclipse",
        f"A star marks a proof within {bench.limit(LIMIT):g} s. eclipse-stoc is stopped at the "
        f"optimum, or after {bench.limit(SHORT_LIMIT):g} s, and its seconds are those to its best "
        "cover. Li's did not find the optimum of max1024.pi in 300 s.",
        ("file", "optimum", "eclipse-cp", "seconds", "Li's", "eclipse-stoc", "seconds", "Li's"),
    )
    for name in filter(bench.wants, ECLIPSE):
        known, (to_prove, to_find) = _known(bench, name), ECLIPSE[name]
        problem, optimum = _problem(bench, known), int(known["value"])
        exact = _solve(bench, problem, "eclipse-cp", optimum)
        walked = _seconds_to(bench, problem, optimum)
        table.add(name, optimum, _starred(exact), exact.seconds, to_prove, *walked, to_find)
    table.summary = f"eclipse-cp proves {_count_stars(table, 2)}."
    return table


def _bsolo(bench: Bench) -> Table:
    table = Table(
        "bsolo on minimum test patterns",
        "Specified inputs. A star marks a proof. Three more of Manquinho's faults, in apex2 and "
        "spla, are left out: their optima do not hold on our copies of those netlists.",
        ("circuit", "fault", "Manquinho", "bsolo", "seconds"),
    )
    for row in bench.reference("circuits/min_patterns.tsv"):
        if row["published"] and bench.wants(row["circuit"]):
            path, fault = bench.data / "circuits" / row["circuit"], f"{row['net']}/{row['stuck']}"
            limit = bench.limit(LIMIT)
            ours = ef.min_pattern(_read(path), fault, method="bsolo", time_limit=limit, threads=1)
            _checked(ours, int(row["optimum"]))
            table.add(path.stem, fault, row["published"], _starred(ours), ours.seconds)
    table.summary = f"bsolo proves {_count_stars(table, 3)}."
    return table


def _pbs(bench: Bench) -> Table:
    table = Table(
        "pbs",
        "A star marks a proof. Aloul only asks whether a grid can be routed, so the known value "
        "of an s3-3-3 file, its least wiring, comes from other solvers.",
        ("file", "objective", "Aloul, or known", "pbs", "seconds"),
    )
    for name in filter(bench.wants, [*PBS, *GRIDS]):
        known = _known(bench, name)
        objective, optimum = PBS.get(name) or (None, int(known["value"]))
        ours = _solve(bench, _problem(bench, known), "pbs", optimum, objective)
        table.add(Path(name).name, objective, optimum, _starred(ours), ours.seconds)
    table.summary = f"pbs proves {_count_stars(table, 3)}."
    return table


def _relaxsat(bench: Bench) -> Table:
    table = Table(
        "relaxsat on min-ones", "", ("file", "optimum", "Fang's RelaxSAT", "relaxsat", "seconds")
    )
    for name in filter(bench.wants, RELAXSAT):
        known = _known(bench, name)
        optimum = int(known["value"])
        ours = _solve(bench, _problem(bench, known), "relaxsat", optimum, "min-ones")
        table.add(name, optimum, RELAXSAT[name], ours.cost, ours.seconds)
    return table


def _rmaxsat(bench: Bench) -> Table:
    table = Table(
        "rmaxsat on MaxSAT",
        "False clauses. On other files, Fang found the optimum of 18 in 27 and was at most 5 off.",
        ("file", "optimum", "rmaxsat", "seconds"),
    )
    for known in bench.reference("solve/reference.tsv"):
        if known["objective"] == "maxsat" and known["proved"] == "yes":
            name, optimum = Path(known["file"]).name.partition(".")[0], int(known["value"])
            if bench.wants(name):
                ours = _solve(bench, _problem(bench, known), "rmaxsat", optimum, "maxsat")
                table.add(name, optimum, ours.cost, ours.seconds)
    exact = sum(row[1] == row[2] for row in table.rows)
    table.summary = f"rmaxsat finds the optimum of {exact} in {len(table.rows)}."
    return table


def _formulation(path: Path, width: int) -> ef.Problem:
    run, problems = Run(threads=1), []

    def keep(problem: ef.Problem) -> None:
        problems.append(problem)
        run.interrupted = True

    route_within(run, _read(path), width, keep)
    return problems[0]


def _routing(bench: Bench) -> Table:
    table = Table(
        "sub-sat and wpack on routings with too few tracks",
        "Unrouted nets. Each method gets the bare formulation, with no start from `route`'s own "
        f"search, and {bench.limit(SHORT_LIMIT):g} s. A star marks a proof. Li's netlists are not "
        "available: these are the same circuits placed afresh.",
        ("circuit", "tracks", "optimum", "sub-sat", "seconds", "wpack", "seconds"),
    )
    limit = bench.limit(SHORT_LIMIT)
    for row in bench.reference("routing/global_routes.tsv"):
        for short in (1, 2):
            if row[f"proved_W-{short}"] == "yes" and bench.wants(row["file"]):
                path, width = bench.data / "routing" / row["file"], int(row["W"]) - short
                problem, optimum = _formulation(path, width), int(row[f"unrouted_W-{short}"])
                cells: list[object] = []
                for method in ("sub-sat", "wpack"):
                    ours = ef.solve(problem, method=method, time_limit=limit, threads=1)
                    cells += [_starred(_checked(ours, optimum)), ours.seconds]
                table.add(path.name.partition(".")[0], width, optimum, *cells)
    exact = sum(str(row[2]) == row[5] for row in table.rows)
    table.summary = f"sub-sat proves {_count_stars(table, 3)}, and wpack reaches {exact}."
    return table
