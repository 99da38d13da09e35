"""Verilog's tokens, and the bitwise expressions of an `assign`, bit by bit."""

from __future__ import annotations

import re
from bisect import bisect_right
from functools import cached_property
from typing import NamedTuple

from edaflow.formats.source import Source
from edaflow.formats.verilog_writer import KEYWORDS
from edaflow.model.errors import InputError

MAX_WIDTH = 2**20  # bits of one vector
_MAX_DEPTH = 60  # of brackets in one expression
# An escaped name comes first, since it may hold what looks like a comment.
_NOISE = re.compile(
    r"(\\\S+)|//[^\n]*|/\*.*?(?:\*/|\Z)|\(\*(?!\s*\)).*?(?:\*\)|\Z)|`timescale[^\n]*"
    r"|`(?:default_nettype|(?:end)?celldefine|resetall)[^\n]*",
    re.DOTALL,
)
_TOKEN = re.compile(
    r"[A-Za-z_`][\w$]*|\\\S+|\d*'[sS]?[a-zA-Z][\w?]+|\d+(?:\.\d+)?|<=|&&|\|\||~\^|\^~|\S"
)
_BASES = {"b": 2, "o": 8, "d": 10, "h": 16}
_LEVELS = (("||",), ("&&",), ("|",), ("^", "~^", "^~"), ("&",))  # loosest first


class Term(NamedTuple):
    """One bit of an expression: `net`, `0`, `1`, or `&`, `|`, `^` or `?` of other terms."""

    operator: str
    operands: tuple[Term, ...] = ()
    net: str = ""
    inverted: bool = False
    zero_padded: bool = True  # whether Verilog, widening its expression, would put zeros in front
    unsized: bool = False  # whether a constant with no size makes its expression 32 bits wide

    def inverse(self) -> Term:
        return self._replace(inverted=not self.inverted)


ZERO, ONE = Term("0"), Term("1")
Bits = list[Term]  # the most significant first


class Tokens:
    """A cursor over the file. At its end, `next` is empty."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._tokens: list[str] = []
        self._line_ends = []
        text = _NOISE.sub(lambda found: found[1] or " " + "\n" * found[0].count("\n"), source.text)
        for line in text.split("\n"):
            self._tokens += _TOKEN.findall(line)
            self._line_ends.append(len(self._tokens))
        self._tokens.append("")
        self._at = 0
        self.next = self._tokens[0]

    @property
    def line(self) -> int:
        return bisect_right(self._line_ends, min(self._at, len(self._tokens) - 2)) + 1

    def take(self) -> str:
        token = self.next
        if not token:
            raise self.error("the file ends before endmodule")
        self._at += 1
        self.next = self._tokens[self._at]
        return token

    def skip(self, token: str) -> bool:
        return self.next == token and bool(self.take())

    def expect(self, token: str) -> None:
        if not self.skip(token):
            raise self.unexpected(f"'{token}'")

    def name(self) -> str:
        first = self.next[:1]
        if first == "\\" and len(self.next) > 1:
            return self.take()[1:]
        if not (first.isalpha() or first == "_") or self.next in KEYWORDS:
            raise self.unexpected("a name")
        return self.take()

    def lone_name(self) -> str | None:
        """A name that is a whole argument, if one is next: the quick way through a netlist."""
        if self.next.isidentifier() and self._tokens[self._at + 1] in (",", ")"):
            return self.take()
        return None

    def holds(self, name: str) -> bool:
        return name in self._words or f"\\{name}" in self._words

    @cached_property
    def _words(self) -> frozenset[str]:
        return frozenset(self._tokens)

    def number(self) -> int:
        if not (self.next.isdecimal() and len(self.next) < 10):
            raise self.unexpected("a number")
        return int(self.take())

    def indices(self) -> range | None:
        """An optional `[3:0]` or `[3]`, as written from left to right."""
        if not self.skip("["):
            return None
        left = self.number()
        right = self.number() if self.skip(":") else left
        self.expect("]")
        if abs(left - right) >= MAX_WIDTH:
            raise self.error(f"a vector can have at most {MAX_WIDTH:,} bits")
        return range(left, right + 1) if left <= right else range(left, right - 1, -1)

    def error(self, cause: str) -> InputError:
        return self._source.error(cause, self.line)

    def unexpected(self, wanted: str) -> InputError:
        found = repr(self.next[:40]) if self.next else "the end of the file"
        return self.error(f"expected {wanted}, not {found}; only structural Verilog is read")


class Expressions:
    """Reads expressions within one module, whose vectors `ranges` lists."""

    def __init__(self, tokens: Tokens) -> None:
        self.tokens = tokens
        self.ranges: dict[str, range] = {}
        self.signed: set[str] = set()
        self._depth = 0

    def nets_of(self, name: str, indices: range | None = None) -> list[str]:
        declared = self.ranges.get(name)
        if indices and not (declared and indices[0] in declared and indices[-1] in declared):
            raise self.tokens.error(f"{name} is not declared with the bits that are used here")
        return [f"{name}[{at}]" for at in indices or declared] if declared else [name]

    def target(self) -> list[str]:
        """The nets of something that can be driven."""
        bits = self._primary()
        if not all(bit.net and not bit.inverted for bit in bits):
            raise self.tokens.error("only nets can be driven")
        return [bit.net for bit in bits]

    def widened(self, bits: Bits, width: int) -> Bits:
        """Zeros go in front. Under a `~` or with a sign, Verilog differs, so that is refused."""
        if len(bits) < width and not bits[0].zero_padded:
            raise self.tokens.error(f"an expression has {len(bits)} bits where {width} are needed")
        return [ZERO] * (width - len(bits)) + bits

    def expression(self) -> Bits:
        self._depth += 1
        if self._depth > _MAX_DEPTH:
            raise self.tokens.error(f"an expression can nest at most {_MAX_DEPTH} deep")
        bits = self._binary(0)
        if self.tokens.skip("?"):
            select = self._reduced("|", bits)
            high = self.expression()
            self.tokens.expect(":")
            pairs = zip(*self._aligned([high, self.expression()]), strict=True)
            bits = [_joined("?", pair)._replace(operands=(select, *pair)) for pair in pairs]
        self._depth -= 1
        return bits

    def _binary(self, level: int) -> Bits:
        if level == len(_LEVELS):
            return self._unary()
        operands, inverted = [self._binary(level + 1)], False
        while self.tokens.next in _LEVELS[level]:
            inverted ^= "~" in self.tokens.take()
            operands.append(self._binary(level + 1))
        if len(operands) == 1:
            return operands[0]
        operator = _LEVELS[level][0]
        if len(operator) == 2:
            return [_joined(operator[0], tuple(self._reduced("|", bits) for bits in operands))]
        bits = [_joined(operator, column) for column in zip(*self._aligned(operands), strict=True)]
        return _complement(bits) if inverted else bits

    def _reduced(self, operator: str, bits: Bits) -> Term:
        """One bit from all. Those that an unsized constant adds in front must not count."""
        if bits[-1].unsized and (operator == "&" or not bits[-1].zero_padded):
            raise self.tokens.error("a constant with no size has 32 bits; write one such as 1'b1")
        return _sealed(_joined(operator, tuple(bits)))

    def _aligned(self, operands: list[Bits]) -> list[Bits]:
        width = max(map(len, operands))
        return [self.widened(bits, width) for bits in operands]

    def _unary(self) -> Bits:
        operators = []
        while self.tokens.next in ("~", "!", "&", "|", "^", "~^", "^~"):
            operators.append(self.tokens.take())
        bits = self._primary()
        for operator in reversed(operators):
            if operator == "~":
                bits = _complement(bits)
            elif operator == "!":
                bits = [self._reduced("|", bits).inverse()]
            else:
                bit = self._reduced(operator.strip("~"), bits)
                bits = [bit.inverse() if "~" in operator else bit]
        return bits

    def _primary(self) -> Bits:
        tokens = self.tokens
        if tokens.skip("("):
            bits = self.expression()
            tokens.expect(")")
        elif tokens.skip("{"):
            bits = self.expression()
            while tokens.skip(","):
                bits += self.expression()
            tokens.expect("}")
            bits = list(map(_sealed, bits))
        elif tokens.next[:1].isdigit() or tokens.next[:1] == "'":
            bits = self._constant()
        else:
            name, indices = tokens.name(), tokens.indices()
            padded = indices is not None or name not in self.signed
            bits = [Term("net", net=net, zero_padded=padded) for net in self.nets_of(name, indices)]
        return bits

    def _constant(self) -> Bits:
        size, _, digits = self.tokens.next.lower().replace("'s", "'").rpartition("'")
        try:
            value = int(digits) if digits.isdigit() else int(digits[1:], _BASES[digits[:1]])
            width = int(size) if size else max(value.bit_length(), 1)
        except (KeyError, ValueError):
            raise self.tokens.unexpected("a constant with no x or z") from None
        if not 0 < width <= MAX_WIDTH:
            raise self.tokens.error(f"a vector can have from 1 to {MAX_WIDTH:,} bits")
        text, signed = f"{value:0{width}b}"[-width:], "'s" in self.tokens.take().lower()
        padded = not (signed and size and text[0] == "1")
        terms = {digit: Term(digit, zero_padded=padded, unsized=not size) for digit in "01"}
        return [terms[digit] for digit in text]


def _joined(operator: str, operands: tuple[Term, ...]) -> Term:
    if len(operands) == 1:
        return operands[0]
    padded = all(operand.zero_padded for operand in operands)
    return Term(operator, operands, "", False, padded, any(each.unsized for each in operands))


def _complement(bits: Bits) -> Bits:
    return [bit._replace(inverted=not bit.inverted, zero_padded=False) for bit in bits]


def _sealed(bit: Term) -> Term:
    """Of an expression whose width does not depend on what surrounds it."""
    return (
        bit
        if bit.zero_padded and not bit.unsized
        else bit._replace(zero_padded=True, unsized=False)
    )
