"""Reaching a target as a problem: cycles in a row, and a cost on each flip-flop away from reset."""

from array import array
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from edaflow.kernels.faults.annealing import node_values
from edaflow.model.circuit import Circuit
from edaflow.model.errors import InputError
from edaflow.model.gates import Gate
from edaflow.model.problem import Problem
from edaflow.model.rows import Costs, Rows
from edaflow.testgen.unrolling import Unrolling, bits, holds


class Target(NamedTuple):
    """`lags` has each net that can affect `net`, and the fewest cycles that it takes to."""

    circuit: Circuit
    net: int
    value: bool
    lags: dict[int, int]

    @classmethod
    def named(cls, circuit: Circuit, text: object) -> "Target":
        name, _, value = (part.strip() for part in str(text).rpartition("/"))
        if not isinstance(text, str) or not name or value not in ("0", "1"):
            raise InputError(f"the target must be a net and its value, as in G17/1, not {text!r}")
        if name not in circuit.index:
            raise InputError(f"the target {name} is no net of the circuit")
        net = circuit.index[name]
        return cls(circuit, net, value == "1", _lags(circuit, net))


class Traces:
    """The start state is the first variables, and each cycle's inputs follow it."""

    def __init__(self, target: Target, depth: int, check: Callable[[], object]) -> None:
        circuit, lags = target.circuit, target.lags
        self.depth, self._initial, self._width = depth, circuit.initial, len(circuit.inputs)
        logic = self._logic = Unrolling(len(self._initial) + depth * self._width, check)
        state = self._start = list(range(1, len(self._initial) + 1))
        gates = sorted(net for net in lags if net in circuit.gate_nets)
        data = circuit.scan_output_nets[len(circuit.outputs) :]
        self._hits: list[int] = []
        for cycle in range(depth):
            check()
            in_time = [net for net in gates if cycle + lags[net] < depth]
            nets = logic.cycle(circuit, [*self._inputs(cycle), *state], in_time)
            self._hits.append(nets[target.net] if target.value else -nets[target.net])
            state = [nets.get(net, logic.true) for net in data]  # a missing one no longer matters
        logic.clauses.append(dict.fromkeys(self._hits))

    def problem(self, excluded: Iterable[str]) -> Problem:
        """With none of the `excluded` start states."""
        clauses = Rows(self._logic.clauses.starts[:], self._logic.clauses.literals[:])
        for state in excluded:
            clauses.append(self._away_from(state))
        changes = array("i", self._away_from(self._initial))
        costs = Costs(changes, array("Q", [1]) * len(changes))
        return Problem.from_arrays(self._logic.variables, clauses=clauses, costs=costs)

    def solution(self, state: str, trace: Sequence[str]) -> bytes:
        """The assignment of a trace, with zeros for the inputs after its end."""
        given = bytes([bit == "1" for bit in state + "".join(trace)])
        return node_values(self._logic.network(), given.ljust(self._logic.inputs, b"\0"))

    def decode(self, values: bytes) -> tuple[str, list[str]]:
        """The start state, and the inputs up to the first cycle that meets the target."""
        last = next(cycle for cycle, hit in enumerate(self._hits) if holds(hit, values))
        return bits(self._start, values), [bits(self._inputs(c), values) for c in range(last + 1)]

    def _inputs(self, cycle: int) -> range:
        first = len(self._initial) + cycle * self._width + 1
        return range(first, first + self._width)

    def _away_from(self, state: str) -> list[int]:
        return [v if bit == "0" else -v for v, bit in enumerate(state, 1) if bit != "X"]


def _lags(circuit: Circuit, target: int) -> dict[int, int]:
    lags: dict[int, int] = {}
    waiting = deque([(target, 0)])  # in order of lag
    while waiting:
        net, lag = waiting.popleft()
        if net not in lags:
            lags[net] = lag
            if circuit.kinds[net] == Gate.DFF:
                waiting.append((circuit.fanins[net][0], lag + 1))
            else:
                waiting.extendleft((pin, lag) for pin in circuit.fanins[net])
    return lags
