"""Small random sequential circuits, and a one-vector simulator to judge them by brute force."""

import random
from itertools import product

import edaflow as ef

FUNCTIONS = {
    "BUF": all,
    "NOT": lambda pins: not pins[0],
    "AND": all,
    "NAND": lambda pins: not all(pins),
    "OR": any,
    "NOR": lambda pins: not any(pins),
    "XOR": lambda pins: sum(pins) % 2 == 1,
    "XNOR": lambda pins: sum(pins) % 2 == 0,
    "MUX": lambda pins: pins[1] if pins[0] else pins[2],
    "ZERO": any,
    "ONE": all,
}
PINS = {"BUF": 1, "NOT": 1, "MUX": 3, "ZERO": 0, "ONE": 0}


class Machine:
    def __init__(self, seed, inputs, flip_flops, gates):
        rng = random.Random(seed)
        self.inputs = [f"i{at}" for at in range(inputs)]
        self.flip_flops = [f"q{at}" for at in range(flip_flops)]
        self.nets, self.gates = self.inputs + self.flip_flops, {}
        for at in range(gates):
            kind = rng.choice([*FUNCTIONS, "AND", "NOR", "XOR"] if self.nets else ["ZERO", "ONE"])
            pins = rng.choices(self.nets, k=PINS.get(kind, rng.randint(1, 3)))
            self.gates[f"g{at}"] = (kind, *pins)
            self.nets.append(f"g{at}")
        self.data = rng.choices(self.nets, k=flip_flops)
        self.outputs = self.nets[-2:]
        self.reset = "".join(rng.choices("0011X", k=flip_flops))
        latches = {q: ("DFF", d) for q, d in zip(self.flip_flops, self.data, strict=True)}
        graph = ef.Circuit(self.inputs, self.outputs, latches | self.gates).to_networkx()
        for q, bit in zip(self.flip_flops, self.reset, strict=True):
            graph.nodes[q]["initial"] = bit
        self.circuit = ef.Circuit.from_networkx(graph)

    def values(self, vector):
        values = {net: bit == "1" for net, bit in zip(self.nets, vector, strict=False)}
        for net, (kind, *pins) in self.gates.items():
            values[net] = FUNCTIONS[kind]([values[pin] for pin in pins])
        return values

    def next_state(self, vector):
        values = self.values(vector)
        return "".join("01"[values[net]] for net in self.data)


def vectors(width):
    return ["".join(bits) for bits in product("01", repeat=width)]
