"""What makes each method that method: it must fire, and turning it off must cost something."""

import random
from collections import Counter
from itertools import combinations, product

import pytest

from edaflow.engine.optimise import optimise
from edaflow.engine.published import classical
from edaflow.engine.published.classical import bound_named
from edaflow.engine.state import State
from edaflow.kernels.cover.tabulate import tabulate
from edaflow.kernels.published.layers import Sums
from edaflow.kernels.sat.solver import Solver
from edaflow.kernels.watch import Watch
from edaflow.model.run import Run
from tests.problems import brute_force, build


def solved(problem, method, seed=0, **options):
    return optimise(problem, Run(method=method, threads=1, seed=seed), **options)


def tally(method, problems, **options):
    """The counts over all the problems, with their summed `cost` and how many were `closed`."""
    total = Counter()
    for problem in problems:
        state = solved(problem, method, **options)
        total.update(state.counts, cost=state.limit, closed=state.closed)
    return total


def compare(method, change, problems):
    """The counts with a mechanism and without. Both must prove the same optima."""
    on, off = tally(method, problems), tally(f"{method}:{change}", problems)
    assert on["closed"] == off["closed"] == len(problems) and on["cost"] == off["cost"]
    return on, off


def clauses(seed, variables, count, width, negative=0.5):
    rng = random.Random(seed)
    chosen = (rng.sample(range(1, variables + 1), width) for _ in range(count))
    return [[-v if rng.random() < negative else v for v in clause] for clause in chosen]


def ones(variables):
    return dict.fromkeys(range(1, variables + 1), 1)


def coverings(count, columns, rows, width, negative=0):
    return [
        build(columns, clauses(seed, columns, rows, width, negative), ones(columns))
        for seed in range(count)
    ]


def maxsats(count, variables, rows, width):
    return [
        build(variables, groups=[(1, [c]) for c in clauses(seed, variables, rows, width)])
        for seed in range(count)
    ]


def pigeons(holes, first=1):
    """Each pigeon's clause, and those that keep a hole to one pigeon. There is one too many."""
    homes = [list(range(first + p * holes, first + (p + 1) * holes)) for p in range(holes + 1)]
    return homes, [[-a, -b] for hole in zip(*homes, strict=True) for a, b in combinations(hole, 2)]


def root_bound(problem, name):
    state, table = State(problem), tabulate(problem, Watch(lambda: None))
    bound, found = bound_named(name, state, table, Watch(lambda: None)), []

    def steps():
        found.append((yield from bound.estimate(table, state.limit, None)))
        found.append((yield from bound.sharpen(table, state.limit)))

    list(steps())
    return (found[1] or found[0]).bound


# scherzo and eclipse


@pytest.mark.parametrize("name", ["mis1", "mis2", "lp", "cuts"])
def test_no_root_bound_passes_the_optimum(name):
    square = build(4, [[1, 2], [3, 4], [1, 3], [2, 4]], ones(4))  # MIS2 as printed gives 3
    assert root_bound(square, name) == 2
    for seed in range(60):
        rng = random.Random(seed)
        rows = clauses(seed, 9, rng.randint(3, 14), rng.randint(2, 3), 0)
        problem = build(9, rows, {v: rng.randint(1, 1 + seed % 4) for v in range(1, 10)})
        assert root_bound(problem, name) <= brute_force(problem)


def test_mis2_adds_a_bonus_to_the_independent_set():
    triangle = build(3, [[1, 2], [2, 3], [1, 3]], ones(3))
    assert [root_bound(triangle, name) for name in ("mis1", "mis2")] == [1, 2]
    plain, bonus = compare("scherzo", "bound=mis2", coverings(6, 40, 70, 3))
    assert bonus["nodes"] < plain["nodes"]


@pytest.mark.parametrize(
    ("method", "change", "count"),
    [
        ("scherzo", "limit=off", "limit fixings"),
        ("scherzo:limit=off", "left=off", "left-branch prunings"),
    ],
)
def test_scherzos_prunings_save_nodes(method, change, count):
    on, off = compare(method, change, coverings(6, 40, 70, 3))
    assert on[count] > 0 == off[count]
    assert on["nodes"] < off["nodes"]


def test_the_lp_bound_saves_nodes():
    lp, rows = compare("eclipse-lpr", "bound=mis1", coverings(2, 40, 70, 4))
    assert 2 * lp["nodes"] < rows["nodes"]


def test_an_lp_too_large_to_stop_gives_way_to_the_independent_set(monkeypatch):
    (problem,) = coverings(1, 40, 70, 4)
    assert root_bound(problem, "lp") > root_bound(problem, "mis1")
    monkeypatch.setattr(classical, "LARGEST_LP", 100)
    assert root_bound(problem, "cuts") == root_bound(problem, "mis1")
    assert tally("eclipse-cp", [problem])["cost"] == tally("auto", [problem])["cost"]


def test_eclipses_walk_saves_nodes():
    on, off = compare("eclipse-lpr:order=depth", "walk=none", coverings(4, 60, 90, 4))
    assert on["walk steps"] > 0 == off["walk steps"]
    assert on["nodes"] < off["nodes"]


def test_a_cut_raises_the_bound_and_closes_the_root():
    cycles = [[5 * k + v + 1, 5 * k + (v + 1) % 5 + 1] for k in range(4) for v in range(5)]
    problem = build(20, cycles, ones(20))
    assert (root_bound(problem, "lp"), root_bound(problem, "cuts")) == (10, 12)
    cp, lpr = compare("eclipse-cp:presolve=off", "bound=lp", [problem])
    assert cp["cuts"] > 0 == lpr["cuts"]
    assert cp["nodes"] == 1 < lpr["nodes"]


def test_immunity_gives_structure_to_unitwalk_which_solves_what_walksat_cannot():
    """Forty chains of equal variables, whose heads must solve a formula."""
    links = [(v, v + 40) for v in range(1, 3961)]
    equalities = [[sign * a, -sign * b] for a, b in links for sign in (1, -1)]
    chain = build(4000, equalities + clauses(1, 40, 150, 3))
    method = "eclipse-stoc:presolve=off:tries=1"
    chosen, forced = solved(chain, method), solved(chain, f"{method}:immunity=0")
    assert chosen.counts["unitwalk tries"] > 0 == chosen.counts["walksat tries"]
    assert chosen.best is not None and forced.best is None
    loose = tally(method, coverings(1, 40, 70, 3))
    assert loose["walksat tries"] > 0 == loose["unitwalk tries"]


def test_eclipse_stoc_needs_its_tabu_list_to_reach_the_optima():
    problems = coverings(4, 70, 140, 3)
    on, off = (tally(f"eclipse-stoc:tries=1:tabu={tabu}", problems) for tabu in (3, 10**9))
    assert on["cost"] == tally("auto", problems)["cost"] < off["cost"]


def test_eclipse_bf_visits_only_the_costed_variables_where_they_decide_the_rest():
    rng, gates = random.Random(0), []
    for gate in range(9, 120):
        a, b = (v * rng.choice((1, -1)) for v in rng.sample(range(max(1, gate - 30), gate), 2))
        gates += [[-gate, a, b], [-gate, -a, -b], [gate, -a, b], [gate, a, -b]]
    on, off = compare("eclipse-bf", "costed=off", [build(119, [*gates, [117], [118]], ones(8))])
    assert on["nodes"] < min(off["nodes"], 2**8)


@pytest.mark.parametrize("rule", ["dominating", "near"])
def test_qtmaxs_rules_save_nodes(rule):
    on, off = compare("qtmax", f"{rule}=off", maxsats(3, 30, 120, 2))
    assert on["nodes"] < 0.9 * off["nodes"]


def test_qtmaxs_start_saves_nodes():
    on, off = compare("qtmax", "start=off", maxsats(3, 40, 300, 2))
    assert on["walk steps"] > 0 == off["walk steps"]
    assert on["nodes"] < off["nodes"]


# bsolo


def test_a_bound_conflict_jumps_over_decisions_that_it_does_not_depend_on():
    on, off = compare("bsolo", "explain=off", coverings(6, 50, 90, 3, 0.15))
    assert on["bound jumps"] > 0 and on["bound conflicts"] < off["bound conflicts"]
    assert on["nodes"] < off["nodes"]


def test_dependency_reduction_shortens_explanations():
    on, off = compare("bsolo", "shorten=off", coverings(6, 50, 90, 3, 0.15))
    lengths = [
        counts["bound conflict literals"] / counts["bound conflicts"] for counts in (on, off)
    ]
    assert lengths[0] < 0.9 * lengths[1]


@pytest.mark.parametrize(
    ("method", "change", "count"),
    [("bsolo", "limit=off", "limit fixings"), ("bsolo", "probing=off", "probe fixings")],
)
def test_bsolos_necessary_assignments_save_decisions(method, change, count):
    on, off = compare(method, change, coverings(6, 50, 90, 3, 0.15))
    assert on[count] > 0 == off[count]
    assert on["nodes"] < off["nodes"]


# Sequences of SAT calls


def test_linear_comes_down_by_many_calls_and_optsat_needs_one():
    problems = coverings(4, 30, 60, 3, 0.6)
    problems = [
        p.replace(costs=build(30, costs={-v: v for v in range(1, 31)}).costs) for p in problems
    ]
    linear, optsat = tally("linear", problems), tally("optsat", problems)
    assert linear["cost"] == optsat["cost"] == tally("auto", problems)["cost"]
    assert linear["calls"] > 3 * optsat["calls"] and optsat["calls"] == len(problems)


def test_pbs_starts_its_goal_from_walksat():
    on, off = compare("pbs", "start=off", maxsats(4, 40, 220, 3))
    assert on["walk steps"] > 0 == off["walk steps"]
    assert on["calls"] < off["calls"]


def test_pbs_counts_in_a_row_what_adders_must_search_for():
    rows = [({v: 1 for v in range(1, 61)}, 30), ({-v: 1 for v in range(1, 61)}, 30)]
    problem = build(60, clauses(0, 60, 150, 3), linear=rows)
    native, adder = compare("pbs", "encoding=adder", [problem])
    assert 2 * native["nodes"] < adder["nodes"]


def hidden_core():
    """A small refutation beside many easy clauses."""
    homes, holes = pigeons(4, first=1001)
    return build(1020, [*clauses(0, 1000, 2000, 3), *homes, *holes])


def test_hbisat_refutes_from_a_small_share_of_the_clauses():
    problem = hidden_core()
    state = solved(problem, "hbisat")
    assert state.infeasible and 45 <= state.counts["clauses handed"] < len(problem.clauses) / 4


def test_padding_saves_rounds():
    on, off = compare("hbisat", "padding=off", [hidden_core()])
    assert 2 * on["rounds"] < off["rounds"]


def test_learnt_clauses_go_back_to_the_walk_and_change_its_course():
    problems = [build(60, clauses(seed, 60, 300, 3)) for seed in range(3)]
    on, off = compare("hbisat:cutoff=200", "feedback=off", problems)
    assert on["clauses fed back"] > 0 == off["clauses fed back"]
    assert (on["walk steps"], on["nodes"]) != (off["walk steps"], off["nodes"])


def test_dlsat_drops_the_clauses_that_it_sums_and_recovers_those_learnt_again():
    homes, holes = pigeons(7)
    on, off = compare(
        "dlsat:lowest=0:highest=255:graph=1000", "recovery=off", [build(56, homes + holes)]
    )
    assert on["summed clauses"] >= on["dropped clauses"] > 0
    assert on["recovered clauses"] > 0 == off["recovered clauses"]
    assert on["nodes"] < off["nodes"]


def test_a_row_blocks_just_what_the_sum_of_its_clauses_does():
    """Variables 1 to 4 of 40 are the first row's range."""
    blocked = 0
    for seed in range(20):
        summed = clauses(seed, 4, 1 + seed % 4, 2)
        for point in product(*((v, -v) for v in range(1, 5))):
            solver, sums = Solver(eliminate=False), Sums()
            solver.reserve(40)
            solver.attach(sums)
            for clause in summed:
                sums.add_clause(solver, clause)
            solver.set_assumptions(point)
            holds = sum(literal in point for clause in summed for literal in clause) >= len(summed)
            assert solver.solve(10**6) is holds
            blocked += not holds
    assert blocked > 20


# Relaxation


def test_relaxsat_gives_way_where_the_conflicts_are():
    """Paying for the centre of each star is best, and paying for its points is a minimal cover."""
    stars = [[10 * k + 5, 10 * k + v] for k in range(8) for v in range(1, 11) if v != 5]
    state = solved(build(80, stars, ones(80)), "relaxsat")
    assert state.cost == state.counts["relaxed"] == 8


def test_a_larger_share_takes_fewer_rounds_and_pays_more():
    problems = coverings(3, 200, 400, 3)
    fine, coarse = (tally(f"relaxsat:share={share}", problems) for share in (10, 60))
    assert 2 * coarse["rounds"] < fine["rounds"] and fine["cost"] < coarse["cost"]


def test_rmaxsat_relaxes_one_at_a_time():
    counts = tally("rmaxsat", maxsats(3, 20, 140, 3))
    assert counts["rounds"] == counts["relaxed"] > 3


def test_rmaxsat_finds_the_one_clause_that_all_refutations_share():
    """Each of two pigeonholes holds only if variable 1 does. No unit propagation shows that."""
    guarded = [[-2, 1], [2, 1]]
    groups = [(1, guarded)]
    for first in (3, 15):
        homes, holes = pigeons(3, first)
        groups += [(1, [[-1, *home]]) for home in homes] + [(1, [hole]) for hole in holes]
    for seed in range(5):
        random.Random(seed).shuffle(groups)
        assert solved(build(26, groups=groups), "rmaxsat", seed).cost == 1


# Groups


def nets(seed, count=14, pins=3, tracks=3):
    """Each net is a group: all its connections need a track, and some pairs may not share one."""
    rng, connections = random.Random(seed), range(count * pins)
    rivals = [(a, b) for a, b in combinations(connections, 2) if a // pins != b // pins]
    apart = [
        [-(a * tracks + t), -(b * tracks + t)]
        for (a, b), t in product(rng.sample(rivals, 4 * len(connections)), range(1, tracks + 1))
    ]
    live = [list(range(c * tracks + 1, (c + 1) * tracks + 1)) for c in connections]
    groups = [(1, live[net * pins : (net + 1) * pins]) for net in range(count)]
    return build(len(connections) * tracks, apart, groups=groups)


def test_sub_sat_asks_once_for_each_k_from_nothing_up():
    for seed in range(3):
        state = solved(nets(seed), "sub-sat")
        assert state.closed and state.counts["calls"] == state.cost + 1 > 2


def test_wpack_completes_groups_where_a_walk_on_slack_variables_does_not():
    problems = [nets(seed, 40, 4) for seed in range(2)]
    packed, walked = (tally(m, problems, work_limit=30_000_000) for m in ("wpack", "eclipse-stoc"))
    assert packed["cost"] < walked["cost"]
    small = [nets(seed) for seed in range(3)]
    assert tally("wpack:tries=1", small)["cost"] == tally("sub-sat", small)["cost"]
