"""Circuits and formulas as straight-line programs of ANDs and XORs, for the BDD builder."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeVar

from edaflow.model.circuit import Circuit
from edaflow.model.gates import INVERTING, MUX_PRIMES, Gate

TRUE, FALSE = 0, 1  # operands; `^ 1` inverts any operand
AND, XOR = 0, 1
CHECK_EVERY = 1024  # items

Check = Callable[[], object]
Item = TypeVar("Item")


def checked(items: Iterable[Item], check: Check) -> Iterator[Item]:
    """The items, with a look at the clock now and then."""
    for at, item in enumerate(items):
        if at % CHECK_EVERY == 0:
            check()
        yield item


class Program:
    """In the form that `kernels.bdd.builder.Builder` describes."""

    def __init__(self, variables: int) -> None:
        self.variables = variables
        self.steps = array("i")
        self.roots = array("i")

    def __len__(self) -> int:
        return len(self.steps) // 3

    def step(self, operation: int, first: int, second: int) -> int:
        self.steps.extend((operation, first, second))
        return 2 * (self.variables + len(self.steps) // 3)

    def tree(self, operation: int, operands: Iterable[int]) -> int:
        """Combine neighbours, then neighbouring results, so that few values are live at once."""
        stack: list[int] = []
        for count, operand in enumerate(operands, 1):
            while count % 2 == 0:
                operand = self.step(operation, stack.pop(), operand)
                count //= 2
            stack.append(operand)
        return self.chain(operation, reversed(stack))

    def chain(self, operation: int, operands: Iterable[int]) -> int:
        rest = iter(operands)
        result = next(rest, TRUE if operation == AND else FALSE)
        for operand in rest:
            result = self.step(operation, result, operand)
        return result

    def any_of(self, operands: Iterable[int]) -> int:
        return self.tree(AND, (operand ^ 1 for operand in operands)) ^ 1


def operand_of(literal: int) -> int:
    return 2 * abs(literal) + (literal < 0)


def of_circuit(circuit: Circuit, nets: Iterable[int]) -> Program:
    """Build the gates in the order of `nets`. The roots are the outputs under full scan."""
    program = Program(len(circuit.scan_inputs))
    values = list(range(2, 2 * len(circuit.names) + 2, 2))
    for net in nets:
        if net >= program.variables:
            kind, pins = circuit.kinds[net], [values[pin] for pin in circuit.fanins[net]]
            cubes = MUX_PRIMES[:2] if kind == Gate.MUX else circuit.cubes[net]
            values[net] = _gate(program, kind, pins, cubes) ^ (kind in INVERTING)
    program.roots.extend(values[net] for net in circuit.scan_output_nets)
    return program


def of_clauses(variables: int, clauses: Iterable[Iterable[int]], balanced: bool) -> Program:
    """Conjoin the clauses in their order: one by one, or as a balanced tree."""
    program = Program(variables)
    sums = (program.any_of(map(operand_of, clause)) for clause in clauses)
    program.roots.append((program.tree if balanced else program.chain)(AND, sums))
    return program


def _gate(program: Program, kind: int, pins: list[int], cubes: Sequence[str]) -> int:
    """The gate's function, but for the inversion of its output."""
    if kind in (Gate.AND, Gate.NAND, Gate.BUF, Gate.NOT, Gate.ONE):
        return program.tree(AND, pins)
    if kind in (Gate.OR, Gate.NOR, Gate.ZERO):
        return program.any_of(pins)
    if kind in (Gate.XOR, Gate.XNOR):
        return program.tree(XOR, pins)
    terms = (
        [pin ^ (symbol == "0") for pin, symbol in zip(pins, cube, strict=True) if symbol != "-"]
        for cube in cubes
    )
    return program.any_of(program.tree(AND, term) for term in terms)
