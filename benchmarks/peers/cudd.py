"""A BDD by dd.cudd as it comes: the file's order, sifting on the way and at the end.

usage: python -m benchmarks.peers.cudd FILE [SECONDS]
"""

import json
import operator
import signal
import sys
from collections.abc import Sequence
from functools import reduce

from dd import cudd

import edaflow as ef
from edaflow.model.gates import INVERTING, Gate


def main(path: str, seconds: str = "0") -> None:
    signal.setitimer(signal.ITIMER_REAL, float(seconds))  # CUDD has no limit, so the alarm kills it
    design, manager = ef.read(path), cudd.BDD()
    roots = (of_circuit if isinstance(design, ef.Circuit) else of_formula)(design, manager)
    cudd.reorder(manager)
    print(json.dumps({"cost": cudd.count_nodes(roots)}))


def of_formula(formula: ef.Problem, manager: cudd.BDD) -> list[cudd.Function]:
    manager.declare(*(f"x{at}" for at in range(1, formula.variables + 1)))
    whole = manager.true
    for clause in formula.clauses:
        literals = (manager.var(f"x{at}") if at > 0 else ~manager.var(f"x{-at}") for at in clause)
        whole &= reduce(operator.or_, literals, manager.false)
    return [whole]


def of_circuit(circuit: ef.Circuit, manager: cudd.BDD) -> list[cudd.Function]:
    manager.declare(*circuit.scan_inputs)
    values = dict(enumerate(map(manager.var, circuit.scan_inputs)))
    joins = {Gate.OR: operator.or_, Gate.NOR: operator.or_}
    joins |= dict.fromkeys([Gate.XOR, Gate.XNOR], lambda a, b: manager.apply("xor", a, b))
    readers = [0] * len(circuit.names)
    for net in [*circuit.fanins.literals, *circuit.scan_output_nets]:
        readers[net] += 1

    def take(net: int) -> cudd.Function:
        if net not in values:
            kind, pins = circuit.kinds[net], map(take, circuit.fanins[net])
            if circuit.cubes[net] or not circuit.fanins[net]:
                cubes = circuit.cubes[net] or [""] * (kind == Gate.ONE)
                value = of_cubes(cubes, list(pins), manager)
            else:
                value = reduce(joins.get(Gate(kind), operator.and_), pins)
            values[net] = ~value if kind in INVERTING else value
        readers[net] -= 1
        return values[net] if readers[net] else values.pop(net)

    roots = list(map(take, circuit.scan_output_nets))
    values.clear()
    return roots


def of_cubes(cubes: Sequence[str], pins: list[cudd.Function], manager: cudd.BDD) -> cudd.Function:
    whole = manager.false
    for cube in cubes:
        pairs = zip(cube, pins, strict=True)
        literals = (pin if symbol == "1" else ~pin for symbol, pin in pairs if symbol != "-")
        whole |= reduce(operator.and_, literals, manager.true)
    return whole


if __name__ == "__main__":
    main(*sys.argv[1:])
