"""Reads a bench file of plain gates straight into a circuit's arrays.

It declines any other file, and any with a mistake. The general reader then reads or explains it.
"""

from collections.abc import Mapping
from typing import Any

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.edaflow.kernels.native import (
    Lists,
    Span,
    Vec,
    as_bytes,
    i32,
    i64,
    int_array,
    to_bytes,
    u8,
    u64,
)

from edaflow.model.gates import PIN_COUNTS, Gate
from edaflow.model.netlist import MAX_NETS
from edaflow.model.rows import Rows

LISTEN_EVERY = cython.declare(i64, 1 << 14)  # lines, between looks for Ctrl-C or an alarm
MIXER = cython.declare(u64, 0x9E3779B97F4A7C15)  # 2^64 over the golden ratio, for hashing
SLOT_SHIFT = cython.declare(i32, 32)  # a hash's high half picks the slot, and is kept in it
SLOT_NET = cython.declare(u64, 0xFFFFFFFF)
INPUT = cython.declare(i32, Gate.INPUT)
DFF = cython.declare(i32, Gate.DFF)
OUTPUT = cython.declare(i32, len(Gate))  # a keyword, but no kind of gate
ANY = cython.declare(i32, -1)  # number of pins
UNSEEN = cython.declare(i32, -1)
OPEN = cython.declare(i32, -2)


def plain_circuit(data: bytes, kinds: Mapping[str, int]) -> dict[str, Any] | None:
    """The fields that `Netlist` would give the gates, or None. `kinds` has their spellings."""
    most = data.count(b"(")
    if most > MAX_NETS:
        return None
    scanner: Scanner = Scanner(data, kinds, most)
    return scanner.fields() if scanner.read() and scanner.sort() else None


@cython.final
@cython.cclass
class Scanner:
    """Until `sort`, nets are numbered as they are first mentioned."""

    data: bytes
    text: Span[u8]
    at: i64
    word: i64  # where the last word read begins
    most: i64  # nets, since each needs a statement
    keywords: Vec[u64]  # in capitals, a byte for each letter
    meanings: Vec[i32]
    pin_counts: Vec[i32]  # for each kind

    slots: Vec[u64]  # half a name's hash, and its net + 1
    names: Lists[u8]
    drivers: Vec[i32]  # each net's statement, or -1
    driven: Vec[i32]  # each statement's net
    kinds: Vec[u8]
    pins: Lists[i32]
    outputs: Vec[i32]

    order: Vec[i32]  # of the nets
    numbers: Vec[i32]  # each net's place in it, or UNSEEN or OPEN

    def __init__(self, data: bytes, kinds: Mapping[str, int], most: int) -> None:
        self.data, self.text, self.most = data, as_bytes(data), most
        for spelling, meaning in {**kinds, "INPUT": INPUT, "OUTPUT": OUTPUT}.items():
            self.keywords.push_back(int.from_bytes(spelling.encode()))
            self.meanings.push_back(meaning)
        for kind in Gate:
            self.pin_counts.push_back(PIN_COUNTS.get(kind, ANY))
        self.slots.resize(2 << most.bit_length())

    def read(self) -> bool:
        lines: i64 = 0
        while self.at < self.text.size():
            if self.take_word() and not self.statement():
                return False
            if self.take(ord("#")):
                while self.peek() != ord("\n"):
                    self.at += 1
            if not self.take(ord("\n")):
                return False
            lines += 1
            if lines % LISTEN_EVERY == 0:
                PyErr_CheckSignals()
        return self.driven.size() == self.names.size() and not self.outputs.empty()

    def sort(self) -> bool:
        """Inputs, flip-flops, then the gates as written, each put off until its fan-ins are in."""
        self.numbers.assign(self.driven.size(), UNSEEN)
        self.place_all(INPUT)
        self.place_all(DFF)
        stack = cython.declare(Vec[i32])  # each net that waits, and then its next pin
        for root in self.driven.view():
            if self.numbers[root] == UNSEEN:
                stack.push_back(root)
                stack.push_back(0)
            while not stack.empty():
                at: i32 = stack.pop()
                net: i32 = stack.back()
                pins: Span[i32] = self.pins[self.drivers[net]]
                self.numbers[net] = OPEN
                while at < pins.size() and self.numbers[pins[at]] >= 0:
                    at += 1
                if at == pins.size():
                    self.place(stack.pop())
                elif self.numbers[pins[at]] == OPEN:
                    return False
                else:
                    stack.push_back(at + 1)
                    stack.push_back(pins[at])
                    stack.push_back(0)
        return True

    def fields(self) -> dict[str, Any]:
        names = cython.declare(Vec[u8])
        kinds = cython.declare(Vec[u8])
        fanins = cython.declare(Lists[i32])
        for net in self.order.view():
            names.extend(self.names[net])
            names.push_back(ord(" "))
            kinds.push_back(self.kinds[self.drivers[net]])
            pins: Span[i32] = self.pins[self.drivers[net]]
            for pin in pins:
                fanins.items.push_back(self.numbers[pin])
            fanins.close()
        for at in range(self.outputs.size()):
            self.outputs[at] = self.numbers[self.outputs[at]]
        return {
            "names": tuple(to_bytes(names.view()).decode().split()),
            "kinds": to_bytes(kinds.view()),
            "fanins": Rows(int_array(fanins.starts.view()), int_array(fanins.items.view())),
            "cubes": ((),) * kinds.size(),
            "output_nets": tuple(int_array(self.outputs.view())),
            "initial": "0" * to_bytes(kinds.view()).count(DFF),
        }

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def place_all(self, kind: i32) -> i32:
        for statement in range(self.driven.size()):
            if self.kinds[statement] == kind:
                self.place(self.driven[statement])
        return 0

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def place(self, net: i32) -> i32:
        self.numbers[net] = self.order.size()
        self.order.push_back(net)
        return 0

    # Statements. Each says whether it could be read.

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def statement(self) -> i32:
        """After its first word."""
        first: Span[u8] = self.text.slice(self.word, self.at)
        if self.take(ord("=")):
            return self.gate(self.net_of(first))
        kind = self.meaning(first)
        if kind not in (INPUT, OUTPUT) or not self.take(ord("(")):
            return False
        net = self.take_net()
        if net < 0 or not self.take(ord(")")):
            return False
        if kind == INPUT:
            return self.drive(net, INPUT)
        self.outputs.push_back(net)
        return True

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def gate(self, net: i32) -> i32:
        if net < 0 or not self.take_word():
            return False
        kind = self.meaning(self.text.slice(self.word, self.at))
        if kind in (-1, OUTPUT) or not self.take(ord("(")):
            return False
        count: i64 = 0
        while not count or self.take(ord(",")):
            pin = self.take_net()
            if pin < 0:
                return False
            self.pins.items.push_back(pin)
            count += 1
        if self.pin_counts[kind] not in (ANY, count) or not self.take(ord(")")):
            return False
        return self.drive(net, kind)

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def drive(self, net: i32, kind: i32) -> i32:
        if self.drivers[net] >= 0:
            return False
        self.drivers[net] = self.driven.size()
        self.driven.push_back(net)
        self.kinds.push_back(kind)
        self.pins.close()
        return True

    # Words

    @cython.cfunc
    @cython.exceptval(check=False)
    def peek(self) -> u8:
        return self.text[self.at] if self.at < self.text.size() else ord("\n")

    @cython.cfunc
    @cython.exceptval(check=False)
    def skip_blanks(self) -> cython.void:
        while self.peek() == ord(" ") or self.peek() == ord("\t"):
            self.at += 1

    @cython.cfunc
    @cython.exceptval(check=False)
    def take(self, mark: u8) -> cython.bint:
        self.skip_blanks()
        found: cython.bint = self.peek() == mark
        self.at += found
        return found

    @cython.cfunc
    @cython.exceptval(check=False)
    def take_word(self) -> cython.bint:
        self.skip_blanks()
        self.word = self.at
        while is_in_name(self.peek()):
            self.at += 1
        return self.at > self.word

    @cython.cfunc
    @cython.exceptval(-2, check=False)
    def take_net(self) -> i32:
        return self.net_of(self.text.slice(self.word, self.at)) if self.take_word() else -1

    @cython.cfunc
    @cython.exceptval(check=False)
    def meaning(self, word: Span[u8]) -> i32:
        letters: u64 = 0
        for letter in word:
            letters = letters << 8 | (letter - 32 if ord("a") <= letter <= ord("z") else letter)
        for at in range(self.keywords.size()):
            if self.keywords[at] == letters:
                return self.meanings[at]
        return -1

    @cython.cfunc
    @cython.exceptval(-2, check=False)
    def net_of(self, name: Span[u8]) -> i32:
        """Its net, which may be new, or -1 if there are more nets than could be driven."""
        mixed: u64 = 0
        for letter in name:
            mixed = (mixed ^ mixed >> SLOT_SHIFT ^ letter) * MIXER
        mixed >>= SLOT_SHIFT
        slot: i64 = mixed & (self.slots.size() - 1)
        while self.slots[slot]:
            net: i32 = (self.slots[slot] & SLOT_NET) - 1
            if self.slots[slot] >> SLOT_SHIFT == mixed and are_equal(self.names[net], name):
                return net
            slot = (slot + 1) & (self.slots.size() - 1)
        if self.names.size() == self.most:
            return -1
        self.names.append(name)
        self.drivers.push_back(-1)
        self.slots[slot] = mixed << SLOT_SHIFT | self.names.size()
        return self.names.size() - 1


@cython.cfunc
@cython.exceptval(check=False)
def is_in_name(byte: u8) -> cython.bint:
    """Only ASCII, since Unicode has white space of its own."""
    return ord(" ") < byte <= ord("~") and byte not in b"(),=#"


@cython.cfunc
@cython.exceptval(check=False)
def are_equal(first: Span[u8], second: Span[u8]) -> cython.bint:
    at: i64 = 0
    while at < min(first.size(), second.size()) and first[at] == second[at]:
        at += 1
    return at == first.size() and at == second.size()
