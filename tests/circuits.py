"""Small random circuits of every gate kind, and a simulator by name that judges them.

The simulator takes one pattern and one fault at a time, and shares nothing with edaflow's two.
"""

from itertools import product

from hypothesis import strategies as st

import edaflow as ef
from edaflow.model.gates import PIN_COUNTS, Gate
from edaflow.model.netlist import Netlist

PLAIN = [Gate[name] for name in ("BUF", "NOT", "AND", "NAND", "OR", "NOR", "XOR", "XNOR")]
KINDS = [*PLAIN, *PLAIN[2:], Gate.MUX, Gate.SOP, Gate.NSOP, Gate.ZERO, Gate.ONE]
ODD_NAMES = ["1", "007", "a.b", "x[3]", "$k", "+^~", "wire", "INPUT", "n/1", "a:2", "si", "CK", "Q"]
HARSH_NAMES = [*ODD_NAMES, "1GAT(0)", "=A1", 'q"t', "a,b", "#h", "*s", "é", "b\\", "{c}", "//", "'"]
INVERSE = {"0": "1", "1": "0", "X": "X"}


@st.composite
def circuits(draw, *, kinds=KINDS, names=(), most_inputs=4, most_gates=10):
    """Gates may read a net twice or feed nothing, and an output may be an input or a repeat."""
    inputs, flip_flops = draw(st.integers(1, most_inputs)), draw(st.integers(0, 2))
    count = inputs + flip_flops + draw(st.integers(1, most_gates))
    nets = draw(st.permutations([*names, *(f"n{at}" for at in range(count))]))[:count]
    netlist = Netlist()
    for at, net in enumerate(nets):
        if at < inputs:
            netlist.add(net, Gate.INPUT)
        elif at < inputs + flip_flops:
            netlist.add(net, Gate.DFF, [draw(st.sampled_from(nets))])
            netlist.initial[net] = draw(st.sampled_from("01X"))
        else:
            kind = draw(st.sampled_from(kinds))
            size = PIN_COUNTS.get(kind, draw(st.sampled_from([2, 2, 2, 3, 1, 5])))
            pins = [draw(st.sampled_from(nets[:at][::-1])) for _ in range(size)]
            cube = st.text("01-", min_size=size, max_size=size)
            cubes = draw(st.lists(cube, max_size=3)) if kind in (Gate.SOP, Gate.NSOP) else ()
            netlist.add(net, kind, pins, None, tuple(cubes))
    for net in [nets[-1], *draw(st.lists(st.sampled_from(nets), max_size=3))]:
        netlist.add_output(net)
    return ef.Circuit.from_netlist(netlist)


def stimuli(circuit, symbols="01"):
    return ["".join(bits) for bits in product(symbols, repeat=len(circuit.scan_inputs))]


def some_stimuli(circuit, symbols="01X", least=0, most=6):
    width = len(circuit.scan_inputs)
    pattern = st.text(symbols, min_size=width, max_size=width)
    return st.lists(pattern, min_size=least, max_size=most)


def _and(bits):
    return "0" if "0" in bits else "X" if "X" in bits else "1"


def _or(bits):
    return "1" if "1" in bits else "X" if "X" in bits else "0"


def _gate(kind, cubes, bits):
    if kind == "MUX":
        return bits[2 - int(bits[0])] if bits[0] != "X" else bits[1] if bits[1] == bits[2] else "X"
    if kind in ("SOP", "NSOP"):
        rows = [zip(cube, bits, strict=True) for cube in cubes]
        value = _or([_and([b if s == "1" else INVERSE[b] for s, b in r if s != "-"]) for r in rows])
    elif kind in ("XOR", "XNOR"):
        value = "X" if "X" in bits else str(bits.count("1") % 2)
    else:
        value = _or(bits) if kind in ("OR", "NOR", "ZERO") else _and(bits)
    return INVERSE[value] if kind in ("NOT", "NAND", "NOR", "XNOR", "NSOP") else value


class Oracle:
    """Faults go by the names that the manual defines."""

    def __init__(self, circuit):
        self.circuit, self.gates = circuit, []
        self.good = {}
        for name, kind, pins, cubes in circuit.statements():
            places = [
                f"{net}->{name}" + (f":{at}" if pins.count(net) > 1 else "")
                for at, net in enumerate(pins, 1)
            ]
            self.gates.append((name, kind.name, list(zip(pins, places, strict=True)), cubes))
        self.ends = [(net, f"{net}->") for net in circuit.outputs]
        self.ends += [pins[0] for _, kind, pins, _ in self.gates if kind == "DFF"]

    def faults(self):
        """Every stem, and every branch of a net that has several."""
        branches = {pin for _, _, pins, _ in self.gates for pin in pins} | set(self.ends)
        nets = [net for net, _ in branches]
        places = [*self.circuit.names, *(place for net, place in branches if nets.count(net) > 1)]
        return sorted(f"{place}/{value}" for place in places for value in "01")

    def response(self, pattern, fault="/"):
        stuck, _, value = fault.rpartition("/")
        values = dict(zip(self.circuit.scan_inputs, pattern, strict=True))
        for name, kind, pins, cubes in self.gates:
            if name == stuck:
                values[name] = value
            elif name not in values:
                bits = [value if place == stuck else values[net] for net, place in pins]
                values[name] = _gate(kind, cubes, bits)
        return "".join(value if place == stuck else values[net] for net, place in self.ends)

    def detects(self, pattern, fault):
        good = self.good.get(pattern) or self.good.setdefault(pattern, self.response(pattern))
        pairs = zip(good, self.response(pattern, fault), strict=True)
        return any(one + other in ("01", "10") for one, other in pairs)

    def tests(self, fault, patterns):
        return [pattern for pattern in patterns if self.detects(pattern, fault)]

    def detected(self, patterns):
        return {f for f in self.faults() if any(self.detects(p, f) for p in patterns)}


def truth_table(circuit):
    return list(map(Oracle(circuit).response, stimuli(circuit)))


def reread(text, folder, name="file"):
    (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return ef.read(folder / name)
