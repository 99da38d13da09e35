"""A plain three-valued simulator of the user's own gates, with Python integers as bit vectors.

A value is two integers: the lanes in which a net is surely 1, and those in which it is surely 0.
A pattern detects a fault if some output is surely 0 in one circuit and surely 1 in the other.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from heapq import heappop, heappush
from operator import itemgetter

from edaflow.checkers.cones import Cones
from edaflow.model.circuit import Circuit
from edaflow.model.faults import Faults
from edaflow.model.gates import INVERTING, MUX_PRIMES, Cubes, Gate
from edaflow.model.patterns import Patterns
from edaflow.model.result import Verdict

Value = tuple[int, int]

_BITS_A_PASS = 2**29  # nets times lanes, which bounds the memory
_MOST_LANES = 2**14
_SECONDS_A_NET, _SECONDS_A_NET_AND_PASS, _SECONDS_A_NET_AND_LANE = 3e-5, 3e-6, 6e-10
_WORTH_MEASURING = 1.0  # seconds, if every pass took the whole circuit
_ONES, _ZEROS = bytes.maketrans(b"01X", b"010"), bytes.maketrans(b"01X", b"100")
_BYTES = bytes.maketrans(b"01X", b"\0\xff\0"), bytes.maketrans(b"01X", b"\xff\0\0")


def responses(circuit: Circuit, patterns: Sequence[str]) -> list[str]:
    """The fault-free outputs, then the flip-flops' next values, for each pattern."""
    good, count = _good_values(circuit, patterns), len(patterns)
    columns = []
    for net in circuit.scan_output_nets:
        ones, zeros = (int(f"{rail:b}", 16) for rail in good[net])  # a hexadecimal digit a lane
        columns.append(f"{2 * ones + zeros:0{count}x}"[::-1])
    text = "".join(columns).translate(str.maketrans("012", "X01"))
    return [text[at::count] for at in range(count)]


def check_patterns(circuit: Circuit, patterns: Patterns) -> Verdict:
    """Right if the circuit gives each expected response, and each pattern detects its target."""
    patterns = patterns.fitted(circuit)
    true = responses(circuit, patterns.stimuli)
    for at in wrong_responses(patterns, true)[:1]:
        cause = f"pattern {at + 1} expects {patterns.responses[at]}, but gets {true[at]}"
        return Verdict(False, cause, None, {"pattern": at + 1})
    faults = Faults(circuit)
    claims = zip(map(faults.named, patterns.targets), patterns, strict=False)
    for failed in filter(None, false_claims(faults, claims)):
        name = faults.name(failed[0])
        return Verdict(False, f"the pattern for {name} does not detect it", None, {"fault": name})
    if patterns.targets:
        return Verdict(True, "each pattern detects its fault", patterns.specified)
    return Verdict(True, "no expected response is wrong", len(patterns))


def wrong_responses(patterns: Patterns, true: Sequence[str]) -> list[int]:
    """The patterns that expect a bit which the circuit does not surely give."""
    return [
        at
        for at, (stated, given) in enumerate(zip(patterns.responses, true, strict=False))
        if stated != given and any(a not in ("X", b) for a, b in zip(stated, given, strict=False))
    ]


def detecting(faults: Faults, patterns: Sequence[str], listed: Iterable[int]) -> Iterator[int]:
    """For each listed fault, the patterns that detect it, as bits. It follows what changes."""
    circuit, full = faults.circuit, (1 << len(patterns)) - 1
    good, cones = _good_values(circuit, patterns), Cones(circuit)
    fanins, readers, observed = cones.fanins, cones.readers, cones.response_bits
    for fault in listed:
        net, value = faults.net(fault), (full, 0) if fault & 1 else (0, full)
        pin = faults.pin(fault)
        if pin and pin[0] in circuit.gate_nets:
            net, inputs = pin[0], [good[other] for other in fanins[pin[0]]]
            inputs[pin[1]] = value
            value = _evaluate(circuit.kinds[net], circuit.cubes[net], inputs, full)
        elif fault >> 1 != net:  # a branch that is observed as it is
            yield _differing(good[net], value)
            continue
        faulty: dict[int, Value] = {}
        seen, waiting, queued = 0, [net], {net}
        while waiting:
            if (gate := heappop(waiting)) != net:
                inputs = [faulty.get(other) or good[other] for other in fanins[gate]]
                value = _evaluate(circuit.kinds[gate], circuit.cubes[gate], inputs, full)
            if value != good[gate]:
                faulty[gate] = value
                seen |= _differing(good[gate], value) if gate in observed else 0
                for reader in readers[gate]:
                    if reader not in queued:
                        queued.add(reader)
                        heappush(waiting, reader)
        yield seen


def false_claims(faults: Faults, claims: Iterable[tuple[int, str]]) -> Iterator[list[int]]:
    """Of pairs of a fault and a pattern, the faults that their pattern misses, pass by pass.

    Each pair has a lane of its own, so one pass over the gates checks thousands. A pass takes
    faults that lie close together, and only the gates that bear on them. A pattern fills whole
    bytes of lanes, which makes setting the inputs quick.
    """
    cones, most = Cones(faults.circuit), _lanes_a_pass(faults.circuit)
    by_pattern: dict[str, list[int]] = defaultdict(list)
    lanes = 0
    for fault, pattern in sorted(claims, key=lambda claim: cones.places[faults.net(claim[0])]):
        lanes += 0 if len(by_pattern[pattern]) % 8 else 8
        by_pattern[pattern].append(fault)
        if lanes >= most:
            yield _undetected(faults, cones, by_pattern)
            by_pattern, lanes = defaultdict(list), 0
    if lanes:
        yield _undetected(faults, cones, by_pattern)


def seconds_to_check(circuit: Circuit, claims: int) -> float:
    """Roughly what a job must set aside to have this many claims checked and its answer written."""
    nets = len(circuit.names) + sum(map(len, circuit.cubes))
    lanes = _lanes_a_pass(circuit)
    passes = nets * claims * (_SECONDS_A_NET_AND_LANE + _SECONDS_A_NET_AND_PASS / lanes)
    if passes > _WORTH_MEASURING:
        passes *= Cones(circuit).share(lanes / claims)
    return nets * _SECONDS_A_NET + passes


def _lanes_a_pass(circuit: Circuit) -> int:
    return max(8, min(_MOST_LANES, _BITS_A_PASS // len(circuit.names)))


def _undetected(faults: Faults, cones: Cones, by_pattern: dict[str, list[int]]) -> list[int]:
    """The lower half of each integer is the faulty circuit, and the upper half the good one."""
    circuit, half = faults.circuit, 0
    lanes: dict[int, int] = {}
    for listed in by_pattern.values():
        lanes.update(enumerate(listed, half))
        half += 8 * _octets(listed)
    stuck: dict[int, list[int]] = defaultdict(lambda: [0, 0])  # for each line: at 0, at 1
    for lane, fault in lanes.items():
        stuck[fault >> 1][fault & 1] |= 1 << lane

    def on(line: int, value: Value) -> Value:
        if line not in stuck:
            return value
        low, high = stuck[line]
        return (value[0] | low) ^ low | high, (value[1] | high) ^ high | low

    nets = cones.around(map(faults.net, lanes.values()))
    inputs = nets[: bisect_left(nets, len(circuit.scan_inputs))]
    values = {net: on(net, value) for net, value in _input_lanes(inputs, by_pattern)}
    full = (1 << 2 * half) - 1
    for net in nets[len(inputs) :]:
        lines = enumerate(cones.fanins[net], faults.first_pin + circuit.fanins.starts[net])
        pins = [on(line, values[pin]) if line in stuck else values[pin] for line, pin in lines]
        values[net] = on(net, _evaluate(circuit.kinds[net], circuit.cubes[net], pins, full))
    seen, outputs = 0, len(circuit.output_nets)
    for net in nets:
        for bit in cones.response_bits.get(net, ()):
            line = faults.first_output + net if bit < outputs else faults.first_pin + bit - outputs
            value = on(line, values[net])
            seen |= _differing((value[0] >> half, value[1] >> half), value)
    shown = f"{seen:0{half}b}"[::-1]
    return [fault for lane, fault in lanes.items() if shown[lane] == "0"]


def _input_lanes(
    inputs: list[int], by_pattern: dict[str, list[int]]
) -> Iterator[tuple[int, Value]]:
    if not inputs:
        return
    pick = itemgetter(*inputs)
    table = "".join("".join(pick(p)) * _octets(own) for p, own in by_pattern.items()).encode()
    for column, net in enumerate(inputs):
        bits = table[column :: len(inputs)] * 2
        ones, zeros = (int.from_bytes(bits.translate(to), "little") for to in _BYTES)
        yield net, (ones, zeros)


def _octets(listed: list[int]) -> int:
    return (len(listed) + 7) // 8


def _good_values(circuit: Circuit, patterns: Sequence[str]) -> list[Value]:
    """With a lane for each pattern."""
    table, width = "".join(reversed(patterns)).encode(), len(circuit.scan_inputs)
    columns = (b"X" + table[net::width] for net in range(width))
    values = [(int(bits.translate(_ONES), 2), int(bits.translate(_ZEROS), 2)) for bits in columns]
    full = (1 << len(patterns)) - 1
    for net in circuit.gate_nets:
        inputs = [values[pin] for pin in circuit.fanins[net]]
        values.append(_evaluate(circuit.kinds[net], circuit.cubes[net], inputs, full))
    return values


def _differing(first: Value, second: Value) -> int:
    return first[0] & second[1] | first[1] & second[0]


_CONJUNCTIONS = frozenset({Gate.BUF, Gate.NOT, Gate.AND, Gate.NAND, Gate.ONE})
_DISJUNCTIONS = frozenset({Gate.OR, Gate.NOR, Gate.ZERO})
_PARITIES = frozenset({Gate.XOR, Gate.XNOR})


def _evaluate(kind: int, cubes: Cubes, inputs: list[Value], full: int) -> Value:
    if kind in _CONJUNCTIONS:
        one, zero = _all(inputs, full)
    elif kind in _DISJUNCTIONS:
        zero, one = _all([(low, high) for high, low in inputs], full)
    elif kind in _PARITIES:
        one, zero = inputs[0]
        for high, low in inputs[1:]:
            one, zero = one & low | zero & high, one & high | zero & low
    else:
        one, zero = 0, full
        for cube in MUX_PRIMES if kind == Gate.MUX else cubes:
            pairs = zip(cube, inputs, strict=True)
            high, low = _all([v if s == "1" else (v[1], v[0]) for s, v in pairs if s != "-"], full)
            one, zero = one | high, zero & low
    return (zero, one) if kind in INVERTING else (one, zero)


def _all(inputs: list[Value], full: int) -> Value:
    one, zero = inputs[0] if inputs else (full, 0)
    for high, low in inputs[1:]:
        one, zero = one & high, zero | low
    return one, zero
