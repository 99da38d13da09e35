"""Random PLAs, and what they mean worked out point by point, for the two-level tests."""

import random
from itertools import product

from hypothesis import strategies as st

from edaflow.model.pla import TYPES, Pla


def holds(cube, point):
    return all(symbol in ("-", value) for symbol, value in zip(cube, point, strict=True))


def points(inputs):
    return ["".join(bits) for bits in product("01", repeat=inputs)]


def covered(rows, inputs, symbol="1"):
    """The (point, output) pairs that rows such as `01- 10` mark with this symbol."""
    halves = [row.split(" ") for row in rows]
    return {
        (point, output)
        for cube, marks in halves
        for point in points(inputs)
        if holds(cube, point)
        for output, mark in enumerate(marks)
        if mark == symbol
    }


def meaning(pla):
    """The pairs that a cover must hold and those that it may hold, with `phase` applied."""
    inputs = len(pla.inputs)
    everything = set(product(points(inputs), range(len(pla.outputs))))
    on, free, off = (
        covered(pla, inputs, symbol) if letter in pla.type else set()
        for letter, symbol in zip("fdr", "1-0", strict=True)
    )
    if "f" not in pla.type:
        on = everything - off
    if "r" not in pla.type:
        off = everything - on - free
    inverted = {pair for pair in everything if pla.phase[pair[1] : pair[1] + 1] == "0"}
    on -= free
    return (on - inverted) | (off & inverted), everything - (off - inverted) - (on & inverted)


def primes_of(pla):
    """Each multi-output prime as a row, with the pairs that it holds."""
    _, allowed = meaning(pla)
    implicants = {}
    for cube in map("".join, product("01-", repeat=len(pla.inputs))):
        inside = [point for point in points(len(cube)) if holds(cube, point)]
        fed = [all((p, output) in allowed for p in inside) for output in range(len(pla.outputs))]
        if any(fed):
            row = f"{cube} {''.join('01'[mark] for mark in fed)}"
            implicants[row] = {(p, at) for p in inside for at, mark in enumerate(fed) if mark}
    return {
        row: pairs
        for row, pairs in implicants.items()
        if not any(pairs < others for others in implicants.values())
    }


def best_cover(pla):
    """The fewest terms, and the fewest literals in so many, by exhaustive search."""
    primes, known = primes_of(pla), {frozenset(): (0, 0)}

    def best(left):
        if left not in known:
            choices = [[row for row in primes if pair in primes[row]] for pair in sorted(left)]
            known[left] = min(
                (terms + 1, literals + len(row.split(" ")[0].replace("-", "")))
                for row in min(choices, key=len)
                for terms, literals in [best(left - primes[row])]
            )
        return known[left]

    return best(frozenset(meaning(pla)[0]))


def random_pla(seed, most_inputs=4, most_outputs=3):
    """Of any type, as overlapping cubes where the type allows it, and sometimes with a phase."""
    rng = random.Random(seed)
    inputs, outputs = rng.randint(1, most_inputs), rng.randint(1, most_outputs)
    kind = rng.choice(TYPES)

    def word(symbols, length):
        return "".join(rng.choices(symbols, k=length))

    if kind in ("fr", "fdr") or rng.random() < 0.4:
        listed = [p for p in points(inputs) if kind == "fdr" or rng.random() < 0.9]
        rows = [f"{point} {word('11100-', outputs)}" for point in listed]
    else:
        rows = [
            f"{word('01-', inputs)} {word('1100-~', outputs)}" for _ in range(rng.randint(0, 9))
        ]
    phase = word("01", outputs) if rng.random() < 0.3 else ""
    return Pla(rows, inputs=inputs, outputs=outputs, type=kind, phase=phase)


def plas(**sizes):
    return st.integers(0, 2**32).map(lambda seed: random_pla(seed, **sizes))


def spread(pla, inputs, outputs, seed=0):
    """The same rows in random columns of a wider PLA, and the function that widens a row."""
    rng = random.Random(seed)
    input_places = rng.sample(range(inputs), len(pla.inputs))
    output_sources = [*range(len(pla.outputs))]
    output_sources += rng.choices(output_sources, k=outputs - len(output_sources))

    def widened(row):
        cube, marks = row.split(" ")
        symbols = dict(zip(input_places, cube, strict=True))
        wide = "".join(symbols.get(at, "-") for at in range(inputs))
        return f"{wide} {''.join(marks[source] for source in output_sources)}"

    phase = pla.phase and "".join(pla.phase[source] for source in output_sources)
    wide = Pla(map(widened, pla), inputs=inputs, outputs=outputs, type=pla.type, phase=phase)
    return wide, widened


def phased(pla):
    return pla.function.complement([at for at, bit in enumerate(pla.phase) if bit == "0"])


def rows_of(cubes):
    """A kernel's `CubeSet` as rows."""
    inputs, outputs = (plane.decode() for plane in cubes.planes())
    n, m = cubes.inputs, cubes.outputs
    return [f"{inputs[r * n : r * n + n]} {outputs[r * m : r * m + m]}" for r in range(len(cubes))]
