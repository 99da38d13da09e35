"""Checks a BDD against its circuit or formula by simulating both.

With few inputs every pattern is tried, which proves them equal. Otherwise it is a test. Random
patterns seldom make a formula or a decoder true, so half of the patterns follow paths of the BDD,
and then have one input flipped.
"""

from array import array
from collections.abc import Sequence
from random import Random

from edaflow.checkers.patterns import responses
from edaflow.model.bdd import FALSE, TRUE, Bdd, NodeTable
from edaflow.model.circuit import Circuit
from edaflow.model.interface import circuit_or_problem, interface_of
from edaflow.model.problem import Problem
from edaflow.model.result import Verdict

MOST_PATTERNS, FEWEST_PATTERNS = 2048, 32
BITS = 2**28  # that the values of all nodes and nets may take together
INPUT_BITS = 2**20  # of all patterns together
NEIGHBOURS = 15  # of each path


def check_bdd(design: object, bdd: Bdd, suspects: Sequence[str] = ()) -> Verdict:
    """Inputs and outputs are matched by name. The patterns `suspects` are tried too."""
    spec = circuit_or_problem(design, "a BDD's check")
    inputs, _, outputs = interface_of(spec)
    unmatched = _unmatched("input", inputs, bdd.inputs)
    if unmatched := unmatched or _unmatched("output", outputs, bdd.outputs):
        return Verdict(False, unmatched)
    index = {name: at for at, name in enumerate(inputs)}
    table = bdd.table._replace(order=array("i", [index[name] for name in bdd.order]))
    size = len(spec.names) if isinstance(spec, Circuit) else spec.variables
    count = min(MOST_PATTERNS, BITS // (size + len(bdd)), INPUT_BITS // (len(inputs) + 1))
    count = max(count, FEWEST_PATTERNS)
    proved = 2 ** len(inputs) <= count
    patterns = _every_pattern(len(inputs)) if proved else _some_patterns(table, count)
    patterns += suspects
    words, full = _columns(patterns, len(inputs)), (1 << len(patterns)) - 1
    if isinstance(spec, Circuit):
        wanted = dict(zip(outputs, _columns(responses(spec, patterns), len(outputs)), strict=True))
    else:
        wanted = {outputs[0]: _formula_value(spec, words, full)}
    for name, got in zip(bdd.outputs, _values(table, words, full), strict=True):
        if wrong := wanted[name] ^ got:
            return Verdict(False, f"{name} is wrong at {patterns[-wrong.bit_length()]}")
    tried = "every pattern" if proved else f"{len(patterns)} patterns, which is no proof"
    return Verdict(True, f"it agrees with its input on {tried}", len(bdd), {"proved": proved})


def _unmatched(kind: str, wanted: Sequence[str], given: Sequence[str]) -> str | None:
    if missing := set(wanted).difference(given):
        return f"the BDD lacks the {kind} {min(missing)}"
    if extra := set(given).difference(wanted):
        return f"the BDD has an extra {kind}, {min(extra)}"
    return None


def _every_pattern(inputs: int) -> list[str]:
    return [f"{point | 1 << inputs:b}"[1:] for point in range(2**inputs)]


def _some_patterns(table: NodeTable, count: int) -> list[str]:
    rng, inputs = Random(0), len(table.order)
    patterns = [f"{rng.getrandbits(inputs):0{inputs}b}" for _ in range(count // 2)]
    for path in range(count // 2 // (NEIGHBOURS + 1) if table.roots else 0):
        bits = list(patterns[path])
        _follow(table, rng.choice(table.roots), TRUE if path % 2 else FALSE, bits)
        patterns.append(found := "".join(bits))
        for at in rng.choices(range(inputs), k=NEIGHBOURS):
            patterns.append(f"{found[:at]}{1 - int(found[at])}{found[at + 1 :]}")
    return patterns


def _follow(table: NodeTable, edge: int, shunned: int, bits: list[str]) -> None:
    """Change `bits` wherever they would lead straight to the constant `shunned`."""
    while at := 3 * (edge >> 1):
        variable = table.order[table.nodes[at]]
        bit = int(bits[variable])
        bit ^= table.nodes[at + 1 + bit] ^ edge & 1 == shunned
        bits[variable], edge = str(bit), table.nodes[at + 1 + bit] ^ edge & 1


def _columns(rows: Sequence[str], width: int) -> list[int]:
    """A number for each column, whose highest bit is from the first row."""
    text = "".join(rows)
    return [int(text[column::width], 2) for column in range(width)]


def _formula_value(problem: Problem, words: list[int], full: int) -> int:
    by_literal = [0, *words, *(full ^ word for word in reversed(words))]
    value = full
    for clause in problem.clauses:
        held = 0
        for literal in clause:
            held |= by_literal[literal]
        value &= held
    return value


def _values(table: NodeTable, words: list[int], full: int) -> list[int]:
    by_level = [words[variable] for variable in table.order]
    values = [full]
    for level, low, high in table.inner_nodes():
        otherwise = values[low >> 1] ^ full if low & 1 else values[low >> 1]
        values.append(otherwise ^ (otherwise ^ values[high >> 1]) & by_level[level])
    return [values[root >> 1] ^ full * (root & 1) for root in table.roots]
