"""Families of CNFs that make a solver work."""

from itertools import combinations


def random_clause(rng, variables, size):
    return [v * rng.choice((1, -1)) for v in rng.sample(range(1, variables + 1), size)]


def random_3sat(rng, variables, ratio=4.26):
    return [random_clause(rng, variables, 3) for _ in range(int(ratio * variables))]


def pigeonhole(holes):
    pigeons = [[p * holes + h + 1 for h in range(holes)] for p in range(holes + 1)]
    apart = [[-a, -b] for hole in zip(*pigeons, strict=True) for a, b in combinations(hole, 2)]
    return pigeons + apart


def random_circuit(rng, inputs, gates):
    """The clauses of AND and XOR gates, whose outputs follow the inputs."""
    clauses = []
    for out in range(inputs + 1, inputs + gates + 1):
        a, b = random_clause(rng, out - 1, 2)
        if rng.random() < 0.6:
            clauses += [[-out, a], [-out, b], [out, -a, -b]]
        else:
            clauses += [[-out, a, b], [-out, -a, -b], [out, -a, b], [out, a, -b]]
    return clauses
