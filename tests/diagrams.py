"""Random circuits and formulas, and what their BDDs must be, by brute force."""

from itertools import product

import edaflow as ef

GATES = {
    "AND": all,
    "OR": any,
    "XOR": lambda pins: sum(pins) % 2 == 1,
    "NAND": lambda pins: not all(pins),
    "NOR": lambda pins: not any(pins),
    "XNOR": lambda pins: sum(pins) % 2 == 0,
    "NOT": lambda pins: not pins[0],
    "BUF": lambda pins: pins[0],
    "MUX": lambda pins: pins[1] if pins[0] else pins[2],
    "ONE": lambda _: True,
    "ZERO": lambda _: False,
}
PINS = {"NOT": 1, "BUF": 1, "MUX": 3, "ONE": 0, "ZERO": 0}


def some_circuit(rng, inputs=6, gates=25):
    names, made = [f"i{at}" for at in range(inputs)], {}
    for at in range(gates):
        kind = rng.choice([*GATES, "AND", "OR", "XOR", "NAND"])
        made[f"g{at}"] = (kind, *rng.choices(names, k=PINS.get(kind, rng.randint(1, 4))))
        names.append(f"g{at}")
    return ef.Circuit(names[:inputs], rng.choices(names, k=2) + names[-3:], made)


def some_formula(rng, variables):
    """Short clauses, with repeats, so that forced and equivalent variables are common."""
    literals = [sign * at for at in range(1, variables + 1) for sign in (1, -1)]
    sizes = rng.choices([1, 2, 3, 4], [1, 10, 10, 6], k=rng.randint(0, 2 * variables))
    clauses = [rng.choices(literals, k=size) for size in sizes]
    for first, second in (rng.sample(literals, 2) for _ in range(rng.randint(0, 2))):
        clauses += [[first, -second], [-first, second]]
    return ef.Problem(clauses, variables=variables)


def adder(bits):
    """Its inputs are listed word by word, in which order the BDD is exponential."""
    gates = {"c0": ("ZERO",)}
    for at in range(bits):
        gates[f"p{at}"] = ("XOR", f"a{at}", f"b{at}")
        gates[f"s{at}"] = ("XOR", f"p{at}", f"c{at}")
        gates[f"c{at + 1}"] = ("MUX", f"p{at}", f"c{at}", f"a{at}")
    inputs = [f"{word}{at}" for word in "ab" for at in range(bits)]
    return ef.Circuit(inputs, [*(f"s{at}" for at in range(bits)), f"c{bits}"], gates)


def multiplier(bits):
    """Its BDD is exponential in every order."""
    gates, sums = {"zero": ("ZERO",)}, ["zero"] * 2 * bits
    for row in range(bits):
        carry = "zero"
        for column in range(bits):
            at, old = f"{row}_{column}", sums[row + column]
            gates[f"t{at}"] = ("AND", f"a{row}", f"b{column}")
            gates[f"p{at}"] = ("XOR", f"t{at}", old)
            gates[f"s{at}"] = ("XOR", f"p{at}", carry)
            gates[f"c{at}"] = ("MUX", f"p{at}", carry, old)
            sums[row + column], carry = f"s{at}", f"c{at}"
        sums[row + bits] = carry
    return ef.Circuit([f"{word}{at}" for word in "ab" for at in range(bits)], sums, gates)


def outputs_at(design, point):
    if isinstance(design, ef.Problem):
        holds = (any(point[str(abs(at))] == (at > 0) for at in row) for row in design.clauses)
        return {"formula": all(holds)}
    values = dict(point)
    for name, kind, pins, _ in design.statements():
        if name not in values:
            values[name] = GATES[kind.name]([values[pin] for pin in pins])
    return {name: values[name] for name in design.outputs}


def points(order):
    return [
        dict(zip(order, bits, strict=True)) for bits in product((False, True), repeat=len(order))
    ]


def true_size(design, order):
    """The distinct cofactors, a function and its inverse being one."""
    rows = [outputs_at(design, point) for point in points(order)]
    tables, found = {tuple(row[name] for row in rows) for name in rows[0]}, set()
    while tables:
        halves = set()
        for table in tables:
            low, high = table[: len(table) // 2], table[len(table) // 2 :]
            if low != high:
                found.add(min(table, tuple(not value for value in table)))
            halves |= {low, high} if low else set()
        tables = halves
    return len(found)
