"""Checks pairs of vectors and traces by plain simulation of the user's own gates."""

from collections import Counter
from collections.abc import Sequence

from edaflow.checkers.patterns import _evaluate, _good_values, responses
from edaflow.model.circuit import Circuit
from edaflow.model.result import Verdict


def check_toggles(
    circuit: Circuit, vectors: Sequence[str], by_fanout: bool, sequential: bool
) -> Verdict:
    """The cost is the weight of the gates that toggle, and `toggled` names them."""
    if len(vectors) != 2 or not all(_is_bits(v, len(circuit.scan_inputs)) for v in vectors):
        return Verdict(False, "there must be two vectors, with a 0 or 1 for each scan input")
    if sequential:
        captured = responses(circuit, vectors[:1])[0][len(circuit.outputs) :]
        if vectors[1][len(circuit.inputs) :] != captured:
            return Verdict(False, f"the second state must be {captured}, as the first cycle gives")
    values = _good_values(circuit, vectors)
    toggled = [net for net in circuit.gate_nets if values[net][0] in (0b01, 0b10)]
    loads = Counter([*circuit.fanins.literals, *set(circuit.output_nets)])
    cost = sum(loads[net] for net in toggled) if by_fanout else len(toggled)
    names = [circuit.names[net] for net in toggled]
    return Verdict(True, f"{len(names)} gates toggle", cost, {"toggled": names})


def check_trace(
    circuit: Circuit, net: int, value: bool, state: str, trace: Sequence[str]
) -> Verdict:
    """The net must have the value in the trace's last cycle, and in no earlier one.

    The cost is how many flip-flops start away from reset, and `changed` names them.
    """
    inputs = len(circuit.inputs)
    if not _is_bits(state, len(circuit.initial)) or not all(_is_bits(v, inputs) for v in trace):
        return Verdict(False, "each flip-flop, and each input in each cycle, needs a 0 or 1")
    cone = _cone(circuit, net)
    gates = [(g, list(circuit.fanins[g])) for g in circuit.gate_nets if g in cone]
    data = {q: circuit.fanins[q][0] for q in range(inputs, inputs + len(state)) if q in cone}
    held = {q: _RAILS[state[q - inputs]] for q in data}
    seen = []
    for vector in trace:
        values = dict(enumerate(map(_RAILS.__getitem__, vector))) | held
        for gate, pins in gates:
            given = [values[pin] for pin in pins]
            values[gate] = _evaluate(circuit.kinds[gate], circuit.cubes[gate], given, 1)
        seen.append(values[net][0] == value)
        held = {q: values[d] for q, d in data.items()}
    if seen != [False] * (len(trace) - 1) + [True]:
        return Verdict(False, "the trace does not end in the first cycle that meets the target")
    starts = zip(circuit.flip_flops, circuit.initial, state, strict=True)
    changed = [name for name, reset, bit in starts if reset not in ("X", bit)]
    return Verdict(True, "the trace meets the target", len(changed), {"changed": changed})


_RAILS = {"0": (0, 1), "1": (1, 0)}


def _is_bits(text: str, length: int) -> bool:
    return len(text) == length and not text.strip("01")


def _cone(circuit: Circuit, net: int) -> set[int]:
    """The nets that can affect this one, in any number of cycles."""
    cone, waiting = {net}, [net]
    while waiting:
        fresh = set(circuit.fanins[waiting.pop()]) - cone
        cone |= fresh
        waiting += fresh
    return cone
