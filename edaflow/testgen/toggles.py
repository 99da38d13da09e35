"""Maximum activity as a problem: two cycles, and a cost on each node that keeps its value.

Gates that share a node always toggle together, so they share one cost. An XOR toggles just if
one of its two fan-ins does, and rows that say so spare a search from choosing their values. Where
both vectors are free, a pair and its mirror have the same activity, and only one is kept.
"""

from array import array
from collections import Counter
from collections.abc import Callable, Sequence

from edaflow.kernels.faults.annealing import Annealer, node_values
from edaflow.model.circuit import Circuit
from edaflow.model.problem import Problem
from edaflow.model.rows import Costs, Rows
from edaflow.testgen.unrolling import Unrolling, bits, holds

ORDERED_NODES = 8  # the heaviest, which decide which vector of a pair comes first


class Toggles:
    """`problem` pays for the weight that does not toggle, and its `value` is the activity."""

    def __init__(
        self,
        circuit: Circuit,
        weights: Sequence[int],
        sequential: bool,
        check: Callable[[], object],
    ) -> None:
        """`weights` has one for each net."""
        width = len(circuit.scan_inputs)
        free = len(circuit.inputs) if sequential else width  # in the second cycle
        self.inputs = width + free
        logic = self._logic = Unrolling(self.inputs, check)
        self._first = list(range(1, width + 1))
        self._before = logic.cycle(circuit, self._first, circuit.gate_nets)
        captured = [self._before[circuit.fanins[net][0]] for net in range(free, width)]
        self._second = [*range(width + 1, self.inputs + 1), *captured]
        self._after = logic.cycle(circuit, self._second, circuit.gate_nets)

        self._toggles = {net: self._toggle(net) for net in circuit.gate_nets}
        self._gains = Counter[int]()  # of each literal that stands for toggles
        self._a_net: dict[int, int] = {}  # and one of the nets that it stands for
        for net, toggle in self._toggles.items():
            self._gains[toggle] += weights[net]
            self._a_net[toggle] = net
        self._tie_parities(circuit)
        self._in_order = self._ordered() if free == width else logic.true
        logic.clauses.append([self._in_order])
        self._sites = Rows.of([at, width + at] if at < free else [at] for at in range(width))
        self._network = logic.network()
        self._signed, self.problem = self._objective()

    def annealer(self, seed: int) -> Annealer:
        return Annealer(self._network, self._signed, self._sites, seed)

    def solution(self, inputs: bytes) -> bytes:
        """The assignment that follows from the annealer's inputs."""
        values, width = node_values(self._network, inputs), len(self._first)
        if holds(self._in_order, values):
            return values
        return node_values(self._network, inputs[width:] + inputs[:width])

    def vectors(self, values: bytes) -> list[str]:
        return [bits(self._first, values), bits(self._second, values)]

    def costs_by_cone(self, circuit: Circuit) -> list[int]:
        """The variables that have a cost, depth first from the last gates."""
        order: dict[int, int] = {}  # each gate's toggle
        gates = circuit.gate_nets
        waiting = list(gates)
        while waiting:
            if (net := waiting.pop()) not in order and net in gates:
                order[net] = abs(self._toggles[net])
                waiting += circuit.fanins[net]
        return [v for v in dict.fromkeys(order.values()) if self._signed[v - 1]]

    def _toggle(self, net: int) -> int:
        return self._logic.differ(self._before[net], self._after[net])

    def _tie_parities(self, circuit: Circuit) -> None:
        logic, tied = self._logic, set()
        waiting = [(self._before[net], self._after[net]) for net in circuit.gate_nets]
        for before, after in waiting:  # which grows: a wide XOR has nodes that are no nets
            pins = list(zip(logic.parity_pins(before), logic.parity_pins(after), strict=False))
            if pins and abs(toggle := logic.differ(before, after)) not in tied:
                tied.add(abs(toggle))
                logic.require_even(toggle, logic.differ(*pins[0]), logic.differ(*pins[1]))
                waiting += pins

    def _ordered(self) -> int:
        """True unless the first to toggle of the heaviest gates falls, which a swap would mend."""
        logic, rest = self._logic, self._logic.true
        for toggle, _ in reversed(self._gains.most_common(ORDERED_NODES)):
            rises = logic.all_of([toggle, self._after[self._a_net[toggle]]])
            rest = logic.any_of([rises, logic.all_of([-toggle, rest])])
        return rest

    def _objective(self) -> tuple[Sequence[int], Problem]:
        """Each variable's weight, negative if it is earned by being false; and the problem."""
        logic, gains = self._logic, self._gains
        signed, costs, most = array("i", [0]) * logic.variables, Costs(), gains[logic.true]
        for variable in sorted(set(map(abs, gains)) - {logic.true}):
            most += max(gains[variable], gains[-variable])
            if gain := gains[variable] - gains[-variable]:
                signed[variable - 1] = gain
                costs.literals.append(-variable if gain > 0 else variable)
                costs.weights.append(abs(gain))
        return signed, Problem.from_arrays(
            logic.variables, clauses=logic.clauses, costs=costs, offset=most, maximize=True
        )
