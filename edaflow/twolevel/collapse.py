"""Circuits and dd functions as two levels: a BDD of each output, and then its sum of products."""

from array import array
from collections.abc import Mapping, Sequence
from typing import Any

from edaflow.checkers.collapse import check_collapse
from edaflow.kernels.bdd.builder import Builder
from edaflow.kernels.cubes import TooLarge
from edaflow.kernels.cubes.cubeset import CubeSet
from edaflow.kernels.cubes.sums import Sums
from edaflow.kernels.watch import Watch
from edaflow.model.bdd import TRUE, NodeTable
from edaflow.model.circuit import Circuit
from edaflow.model.errors import InputError, InternalError
from edaflow.model.pla import Pla
from edaflow.model.planes import MAX_COLUMNS, Names
from edaflow.model.program import checked, of_circuit
from edaflow.model.run import Run
from edaflow.twolevel.primes import most_cubes, unshared_planes

MOST_SHARED_NODES = 100_000  # past this, each output gets a BDD and an order of its own
MOST_NODES = 4_000_000
MOST_TERMS = 250_000


def from_circuit(circuit: Circuit, run: Run) -> Pla:
    """Under full scan: a flip-flop is an input, and its next state an output."""
    outputs = (*circuit.outputs, *(f"{name}.next" for name in circuit.flip_flops))
    if not outputs or max(len(circuit.scan_inputs), len(outputs)) > MAX_COLUMNS:
        raise InputError(f"a circuit needs 1 to {MAX_COLUMNS} outputs, and no more inputs")
    shape = CubeSet(len(circuit.scan_inputs), len(outputs))
    room, watch = min(MOST_TERMS, most_cubes(shape)), Watch(run.check)
    try:
        table = _diagram(circuit, range(len(outputs)), MOST_SHARED_NODES, watch, run)
    except TooLarge:
        sums = []
        for column in range(len(outputs)):
            table = _diagram(circuit, [column], MOST_NODES, watch, run)
            sums.append(Sums(table, MOST_NODES, watch).cubes(room))
            room -= len(sums[-1])
        planes = unshared_planes(sums)
    else:
        planes = Sums(table, MOST_NODES, watch).cubes(room).planes()
    pla = Pla.from_planes(
        inputs=circuit.scan_inputs,
        outputs=outputs,
        input_plane=planes[0],
        output_plane=planes[1],
        name=circuit.name,
    )
    if not (verdict := check_collapse(circuit, pla)):
        raise InternalError(f"the collapsed circuit is wrong: {verdict.message}")
    return pla


def _diagram(
    circuit: Circuit, columns: Sequence[int], nodes: int, watch: Watch, run: Run
) -> NodeTable:
    """These outputs, with the inputs in the order that a depth-first walk meets them."""
    nets = _depth_first(circuit, [circuit.scan_output_nets[column] for column in columns])
    inputs = range(len(circuit.scan_inputs))
    order = dict.fromkeys([*(net for net in nets if net in inputs), *inputs])
    program = of_circuit(circuit, checked(nets, run.check))
    roots = array("i", [program.roots[column] for column in columns])
    builder = Builder(program.steps, roots, array("i", order), watch)
    if not builder.run(nodes):
        raise TooLarge
    return builder.table()


def _depth_first(circuit: Circuit, roots: list[int]) -> list[int]:
    """The nets that the roots depend on, each after its fan-ins."""
    nets, seen, stack, inputs = [], set(), roots[::-1], len(circuit.scan_inputs)
    while stack:
        if (net := stack.pop()) < 0:
            nets.append(~net)
        elif net not in seen:
            seen.add(net)
            stack += [~net, *reversed(circuit.fanins[net] if net >= inputs else ())]
    return nets


def from_dd(functions: Mapping[str, Any], inputs: Names, run: Run) -> Pla:
    """The inputs are the named variables, or else those that the functions use, sorted."""
    if not all(hasattr(function, "negated") for function in functions.values()):
        raise InputError("minimize takes dd's functions, not its managers")
    manager = next(iter(functions.values())).bdd
    if any(function.bdd is not manager for function in functions.values()):
        raise InputError("the functions must all belong to one BDD manager")
    used = sorted({name for function in functions.values() for name in function.support})
    pla = Pla([], inputs=used if inputs is None else inputs, outputs=list(functions))
    if missing := set(used).difference(pla.inputs):
        raise InputError(f"`inputs` lacks {min(missing)}, which a function uses")
    columns = {name: column for column, name in enumerate(pla.inputs)}
    levels = {name: level for level, name in enumerate(sorted(used, key=manager.level_of_var))}
    order = dict.fromkeys([*map(columns.__getitem__, levels), *range(len(pla.inputs))])
    nodes, roots = _copied(list(functions.values()), levels, run)
    sums = Sums(NodeTable(array("i", order), nodes, roots), MOST_NODES, Watch(run.check))
    room = min(MOST_TERMS, most_cubes(CubeSet(len(pla.inputs), len(pla.outputs))))
    cubes, marks = sums.cubes(room).planes()
    return pla.replace(input_plane=cubes, output_plane=marks)


def _copied(
    functions: list[Any], levels: Mapping[str, int], run: Run
) -> tuple["array[int]", "array[int]"]:
    """The nodes and the roots of a `NodeTable`."""
    nodes, edges, stack = (
        array("i", [0, TRUE, TRUE]),
        {int(functions[0].bdd.true): TRUE},
        functions[:],
    )

    def edge_of(function: Any) -> int | None:  # noqa: ANN401
        edge = edges.get(int(~function if function.negated else function))
        return None if edge is None else edge ^ function.negated

    while stack:
        run.check()
        node = stack.pop()
        if edge_of(node) is None:
            low, high = edge_of(node.low), edge_of(node.high)  # both as if `node` were not negated
            if low is None or high is None:
                stack += [node, node.low, node.high]
            else:
                edges[int(~node if node.negated else node)] = 2 * (len(nodes) // 3)
                nodes.extend((levels[node.var], low, high))
    return nodes, array("i", [edge_of(function) or TRUE for function in functions])
