"""A circuit's BDD by dd.cudd as it comes: the file's order, sifting on the way and at the end.

usage: python -m benchmarks.peers.cudd FILE.bench
"""

import json
import operator
import sys
from functools import reduce

from dd import cudd

import edaflow as ef
from edaflow.model.gates import INVERTING, Gate


def main(path: str) -> None:
    circuit, manager = ef.read(path), cudd.BDD()
    manager.declare(*circuit.scan_inputs)
    values = dict(enumerate(map(manager.var, circuit.scan_inputs)))
    joins = {Gate.OR: operator.or_, Gate.NOR: operator.or_}
    joins |= dict.fromkeys([Gate.XOR, Gate.XNOR], lambda a, b: manager.apply("xor", a, b))
    readers = [0] * len(circuit.names)
    for net in [*circuit.fanins.literals, *circuit.scan_output_nets]:
        readers[net] += 1

    def take(net: int) -> cudd.Function:
        if net not in values:
            kind = circuit.kinds[net]
            value = reduce(joins.get(kind, operator.and_), map(take, circuit.fanins[net]))
            values[net] = ~value if kind in INVERTING else value
        readers[net] -= 1
        return values[net] if readers[net] else values.pop(net)

    roots = list(map(take, circuit.scan_output_nets))
    values.clear()
    cudd.reorder(manager)
    print(json.dumps({"cost": cudd.count_nodes(roots)}))


if __name__ == "__main__":
    main(sys.argv[1])
