"""Small random problems of every class, and brute force as their oracle."""

import random
from array import array
from itertools import product

from edaflow.model.problem import Problem
from edaflow.model.rows import Costs, Groups, LinearRows, Rows

KINDS = ("unate", "binate", "sat", "maxsat", "groups", "linear", "mixed", "huge")


def build(variables, clauses=(), costs=(), linear=(), groups=()):
    """costs: {literal: weight}; linear: [({literal: a}, degree)]; groups: [(weight, clauses)]."""
    costs = dict(costs)
    starts = array("i", [0])
    for _, members in groups:
        starts.append(starts[-1] + len(members))
    return Problem.from_arrays(
        variables,
        clauses=Rows.of(clauses),
        costs=Costs(array("i", costs), array("Q", costs.values())),
        linear=LinearRows(
            Rows.of(terms for terms, _ in linear),
            array("q", [a for terms, _ in linear for a in terms.values()]),
            array("q", [degree for _, degree in linear]),
        ),
        groups=Groups(
            Rows.of(clause for _, members in groups for clause in members),
            starts,
            array("Q", [weight for weight, _ in groups]),
        ),
    )


def random_problem(kind, seed, variables=10):
    """A problem of one of KINDS, with up to `variables` variables. Some have no solution."""
    rng = random.Random(f"{kind} {seed}")
    n = rng.randint(max(1, variables // 2), variables)
    negative = {"unate": 0, "binate": 0.25}.get(kind, 0.5)
    heaviest = 2**63 // (4 * n) if kind == "huge" else rng.choice([1, 1, 5, 1000])

    def literals(fewest=2, most=4):
        chosen = rng.sample(range(1, n + 1), min(n, rng.randint(fewest, most)))
        return [-v if rng.random() < negative else v for v in chosen]

    def clause():
        odd = rng.random() < 0.04  # a unit, a repeated literal or a tautology
        return literals(1, 1) + literals(0, 2) if odd else literals()

    def row():
        top = rng.choice([1, 1, 4, 60])
        terms = {literal: rng.randint(1, top) for literal in literals(3, 8)}
        return terms, rng.randint(1, max(1, sum(terms.values()) * 2 // 3))

    def group():
        members = rng.randint(1, 1 if kind == "maxsat" else 3)
        return rng.randint(1, heaviest), [clause() for _ in range(members)]

    density = {"unate": 4, "binate": 4, "sat": 5}.get(kind, 1.5)
    clauses = [clause() for _ in range(rng.randint(0, int(density * n)))]
    costs = {}
    if kind in ("unate", "binate"):
        costs = {v: rng.randint(1, heaviest) for v in range(1, n + 1)}
    elif kind != "sat":
        costs = {literal: rng.randint(1, heaviest) for literal in literals(0, n)}
    rows = rng.randint(1, 1 + n // 2) if kind in ("linear", "mixed", "huge") else 0
    soft = rng.randint(1, 3 * n) if kind in ("maxsat", "groups", "mixed", "huge") else 0
    return build(n, clauses, costs, [row() for _ in range(rows)], [group() for _ in range(soft)])


def paid(problem, values):
    """The weight that an assignment pays, or None if it breaks a hard row."""

    def true(literal):
        return bool(values[abs(literal) - 1]) == (literal > 0)

    if not all(any(map(true, clause)) for clause in problem.clauses):
        return None
    for literals, coefficients, degree in problem.linear:
        if sum(a for lit, a in zip(literals, coefficients, strict=True) if true(lit)) < degree:
            return None
    costs, groups = problem.costs, problem.groups
    total = sum(w for lit, w in zip(costs.literals, costs.weights, strict=True) if true(lit))
    for g, weight in enumerate(groups.weights):
        members = range(groups.starts[g], groups.starts[g + 1])
        total += 0 if all(any(map(true, groups.clauses[c])) for c in members) else weight
    return total


def brute_force(problem):
    """The least weight that any solution pays, or None if there is no solution."""
    costs = (paid(problem, values) for values in product((0, 1), repeat=problem.variables))
    return min((cost for cost in costs if cost is not None), default=None)
