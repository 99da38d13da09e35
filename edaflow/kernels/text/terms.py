"""Reads the statements of OPB and WBO files, in all three dialects.

A linear row with small numbers, if it is hard or a clause, is normalised here as `model.builder`
would. Any other statement goes back to Python with its numbers exact.
"""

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
    long_array,
    u8,
    u64,
)

from edaflow.model.rows import MAX_DIGITS, LinearRows, Rows

SMALL_DIGITS = cython.declare(i64, 18)
SMALL_SUM = cython.declare(i64, 0x1000000000000000)  # 2^60: no sum of a small row overflows
LISTEN_EVERY = cython.declare(i64, 1 << 16)  # bytes between looks for Ctrl-C or an alarm


class UnnumberedError(Exception):
    """A variable's name is not one of x1 to xN."""


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def is_digit(byte: u8) -> cython.bint:
    return ord("0") <= byte <= ord("9")


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def begins_name(byte: u8) -> cython.bint:
    return ord("a") <= byte | 32 <= ord("z") or byte == ord("_") or byte >= 128


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def continues_name(byte: u8) -> cython.bint:
    return is_digit(byte) or begins_name(byte) or byte in b"[](){}.,$#@/'^"


@cython.cfunc
@cython.exceptval(check=False)
def common_factor(a: i64, b: i64) -> i64:
    while b:
        a, b = b, a % b
    return a


@cython.final
@cython.cclass
class StatementScanner:
    """With `numbered` variables, names must be x1 to xN. With 0, they are numbered as they come."""

    data: bytes
    text: Span[u8]
    at: i64
    listen_at: i64
    numbered: i32
    names = cython.declare(dict, visibility="readonly")  # name: variable
    by_index: Vec[i32]  # the variable named x1, x2, ..., or 0: it saves most look-ups in `names`

    # The open statement. A number is a value and where its digits are; the last is the right side.
    products: Lists[i32]
    values: Vec[i64]
    places: Vec[i64]  # the offset of the digits if there are too many for `values`, or else 0
    magnitude: i64  # the sum of the numbers' sizes, up to SMALL_SUM
    linear: cython.bint

    # The open statement with like terms merged, over positive literals.
    net: Vec[i64]  # by variable; all 0 between statements
    variables: Vec[i32]
    coefficients: Vec[i64]

    clauses: Lists[i32]
    rows: Lists[i32]
    row_coefficients: Vec[i64]
    degrees: Vec[i64]
    count = cython.declare(i64, visibility="readonly")  # of rows, kept or not
    empty = cython.declare(i64, visibility="readonly")  # where the first row that cannot hold is
    soft_clauses = cython.declare(list, visibility="readonly")  # (weight, literals)
    first_soft = cython.declare(i64, visibility="readonly")  # where the first soft row is
    # (offset, keyword or relation, soft weight or None, terms, right side or constant)
    others = cython.declare(list, visibility="readonly")

    def __init__(self, data: bytes, numbered: i32) -> None:
        self.data, self.numbered = data, numbered
        self.text = as_bytes(data)
        self.names, self.soft_clauses, self.others = {}, [], []
        self.empty = self.first_soft = -1
        while self.skip():
            self.read_statement()
        if self.at < self.text.size():
            self.refuse("expected a term")

    def hard_rows(self) -> tuple[Rows, LinearRows]:
        return (
            Rows(int_array(self.clauses.starts.view()), int_array(self.clauses.items.view())),
            LinearRows(
                Rows(int_array(self.rows.starts.view()), int_array(self.rows.items.view())),
                long_array(self.row_coefficients.view()),
                long_array(self.degrees.view()),
            ),
        )

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def peek(self) -> u8:
        return self.text[self.at] if self.at < self.text.size() else 0

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def skip(self) -> u8:
        """The next byte after white space and the comments that begin a line; 0 at the end."""
        while byte := self.peek():
            if byte == ord("*") and self.begins_line():
                self.skip_line()
            elif byte > ord(" "):
                return byte
            else:
                self.at += 1
        return 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def begins_line(self) -> cython.bint:
        at: i64 = self.at - 1
        while at >= 0 and self.text[at] in b" \t":
            at -= 1
        return at < 0 or self.text[at] in b"\n;"

    @cython.cfunc
    @cython.exceptval(check=False)
    def skip_line(self) -> cython.void:
        while self.at < self.text.size() and self.text[self.at] != ord("\n"):
            self.at += 1

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def accept(self, byte: u8) -> cython.bint:
        found: cython.bint = self.skip() == byte
        self.at += found
        return found

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def refuse(self, cause: str) -> i32:
        words = self.data[self.at : self.at + 30].split()
        if not words:
            raise ValueError(f"{cause}, but the file ends", len(self.data.rstrip()))
        raise ValueError(f"{cause}, but found '{words[0].decode(errors='replace')}'", self.at)

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def read_statement(self) -> i32:
        begin: i64 = self.at
        if self.accept(ord(";")):
            return 0
        label = self.read_label()
        weight = self.read_weight() if self.accept(ord("[")) else None
        self.read_terms()
        if label in (b"min", b"max", b"soft") and self.skip() not in b"<=>":
            self.keep_objective(begin, label.decode())
        elif label in (b"min", b"max"):
            self.refuse("expected ';' at the end of the objective")
        else:
            self.read_row(begin, weight)
        if not self.accept(ord(";")):
            self.refuse("expected ';'")
        return 0

    @cython.cfunc
    def read_label(self) -> bytes:
        begin: i64 = self.at
        if begins_name(self.peek()):
            while continues_name(self.peek()):
                self.at += 1
            label: bytes = self.data[begin : self.at].lower()
            if self.accept(ord(":")):
                return label[:3] if label[3:] in (b"imize", b"imise") else label
        self.at = begin
        return b""

    @cython.cfunc
    def read_weight(self) -> object:
        if not is_digit(self.skip()):
            self.refuse("expected a weight of 0 or more")
        self.first_soft = self.at if self.first_soft < 0 else self.first_soft
        self.read_number(1)
        if not self.accept(ord("]")):
            self.refuse("expected ']'")
        return self.exact(self.values.size() - 1)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def read_sign(self) -> i64:
        if self.accept(ord("-")):
            return -1
        self.accept(ord("+"))
        return 1

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def read_number(self, sign: i64) -> i32:
        """Push the digits that are here, or 1 if there are none."""
        begin: i64 = self.at
        value: u64 = 0 if is_digit(self.peek()) else 1
        while is_digit(self.peek()):
            value = value * 10 + (self.peek() - ord("0"))
            self.at += 1
        if self.at > begin and self.peek() in b".,eE" and self.has_fraction():
            self.at = begin
            self.refuse("expected a whole number")
        if self.at - begin > SMALL_DIGITS:
            if self.at - begin > MAX_DIGITS:
                raise ValueError(f"a number has more than the limit of {MAX_DIGITS} digits", begin)
            value = SMALL_SUM
        self.values.push_back(sign * cython.cast(i64, value))
        self.places.push_back(begin + 1 if self.at - begin > SMALL_DIGITS else 0)
        self.magnitude = min(SMALL_SUM, self.magnitude + cython.cast(i64, value))
        return 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def has_fraction(self) -> cython.bint:
        """Whether a decimal point or an exponent is here: `1e3 x1` is no product."""
        after: u8 = self.text[self.at + 1] if self.at + 1 < self.text.size() else 0
        return self.peek() in b".," or is_digit(after) or after in b"+-"

    @cython.cfunc
    def exact(self, number: i64) -> object:
        if not self.places[number]:
            return self.values[number]
        end: i64 = self.places[number]
        while end < self.text.size() and is_digit(self.text[end]):
            end += 1
        value = int(self.data[self.places[number] - 1 : end])
        return value if self.values[number] > 0 else -value

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def read_terms(self) -> i32:
        self.products.truncate(0)
        self.values.clear()
        self.places.clear()
        self.magnitude, self.linear = 0, True
        while self.skip() not in b"<=>;\0":
            if self.at >= self.listen_at:
                self.listen_at = self.at + LISTEN_EVERY
                PyErr_CheckSignals()
            sign: i64 = self.read_sign()
            written: cython.bint = is_digit(self.skip())
            self.read_number(sign)
            while self.read_literal():
                pass
            self.products.close()
            factors: i64 = self.products[self.products.size() - 1].size()
            if not (written or factors):
                self.refuse("expected a term")
            self.linear &= factors == 1
        return 0

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1, check=False)
    def read_literal(self) -> i32:
        starred: cython.bint = self.accept(ord("*"))
        negated: cython.bint = self.accept(ord("~"))
        if not begins_name(self.skip()):
            return self.refuse("expected a variable") if starred or negated else False
        variable: i32 = self.read_numbered() if self.numbered else self.read_named()
        self.products.items.push_back(-variable if negated else variable)
        return True

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1, check=False)
    def read_numbered(self) -> i32:
        variable: i64 = self.read_index(self.numbered)
        if not variable:
            raise UnnumberedError
        return variable

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def read_index(self, most: i64) -> i64:
        """N if the name here is xN, up to `most`. Otherwise 0, with only part of it read."""
        index: i64 = 0
        if self.accept(ord("x")) and self.peek() != ord("0"):
            while is_digit(self.peek()) and index <= most:
                index = index * 10 + (self.peek() - ord("0"))
                self.at += 1
        return 0 if index > most or continues_name(self.peek()) else index

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def read_named(self) -> i32:
        begin: i64 = self.at
        index: i64 = self.read_index(self.text.size() // 4)
        if 0 < index < self.by_index.size() and self.by_index[index]:
            return self.by_index[index]
        while continues_name(self.peek()):
            self.at += 1
        variable: i32 = self.names.setdefault(self.data[begin : self.at], len(self.names) + 1)
        if index:
            self.by_index.resize(max(self.by_index.size(), index + 1), 0)
            self.by_index[index] = variable
        return variable

    @cython.cfunc
    def exact_terms(self) -> list[object]:
        return [
            (self.exact(term), [literal for literal in self.products[term]])
            for term in range(self.products.size())
        ]

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def keep_objective(self, begin: i64, keyword: str) -> i32:
        """The terms of a small linear objective go as {variable: coefficient}."""
        if not self.linear or self.magnitude == SMALL_SUM:
            self.others.append((begin, keyword, None, self.exact_terms(), 0))
            return 0
        constant: i64 = self.merge_terms()
        net = {self.variables[at]: self.coefficients[at] for at in range(self.variables.size())}
        self.others.append((begin, keyword, None, net, constant))
        return 0

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def read_row(self, begin: i64, weight: object) -> i32:
        above: cython.bint = self.accept(ord(">"))
        below: cython.bint = not above and self.accept(ord("<"))
        strict: cython.bint = not self.accept(ord("="))
        if not (above or below):
            if strict:
                self.refuse("expected '>=', '<=' or '='")
            self.accept(ord("="))
        sign: i64 = self.read_sign()
        if not is_digit(self.skip()):
            self.refuse("expected a whole number on the right side")
        self.read_number(sign)
        self.count += 1
        shift: i64 = strict * (1 if above else -1)
        if self.linear and self.magnitude < SMALL_SUM:
            degree: i64 = self.values.back() + shift - self.merge_terms()
            if weight is None:
                if not below:
                    self.keep_at_least(begin, 1, degree)
                if not above:
                    self.keep_at_least(begin, -1, -degree)
                return 0
            if above != below and self.keep_soft_clause(weight, 1 if above else -1, degree):
                return 0
        relation = ">=" if above else "<=" if below else "="
        side = self.exact(self.values.size() - 1) + shift  # type: ignore[operator]
        self.others.append((begin, relation, weight, self.exact_terms(), side))
        return 0

    @cython.cfunc
    @cython.exceptval(0x7FFFFFFFFFFFFFFF, check=False)
    def merge_terms(self) -> i64:
        """Fill `variables` and `coefficients`, and return the constant that is left over."""
        constant: i64 = 0
        for term in range(self.products.size()):
            literal: i32 = self.products.items[term]
            if abs(literal) >= self.net.size():
                self.net.resize(abs(literal) + 1, 0)
            self.net[abs(literal)] += self.values[term] if literal > 0 else -self.values[term]
            constant += self.values[term] if literal < 0 else 0
        self.variables.clear()
        self.coefficients.clear()
        for term in range(self.products.size()):
            variable: i32 = abs(self.products.items[term])
            if self.net[variable]:
                self.variables.push_back(variable)
                self.coefficients.push_back(self.net[variable])
                self.net[variable] = 0
        return constant

    @cython.cfunc
    @cython.exceptval(check=False)
    def normal_degree(self, sign: i64, side: i64) -> i64:
        """Of `sign * (merged terms) >= side`, once its coefficients are made positive."""
        for at in range(self.variables.size()):
            side -= min(0, sign * self.coefficients[at])
        return side

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def normal_literal(self, sign: i64, at: i64) -> i32:
        return self.variables[at] if sign * self.coefficients[at] > 0 else -self.variables[at]

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def keep_soft_clause(self, weight: object, sign: i64, side: i64) -> i32:
        """Whether the open row is a clause that is not empty, and so was kept."""
        degree: i64 = self.normal_degree(sign, sign * side)
        if degree <= 0 or self.variables.empty():
            return False
        for at in range(self.variables.size()):
            if abs(self.coefficients[at]) < degree:
                return False
        clause = [self.normal_literal(sign, term) for term in range(self.variables.size())]
        self.soft_clauses.append((weight, clause))
        return True

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def keep_at_least(self, begin: i64, sign: i64, side: i64) -> i32:
        """Keep the row `sign * (merged terms) >= side`, unless it always holds."""
        degree: i64 = self.normal_degree(sign, side)
        if degree <= 0:
            return 0
        total: i64 = 0
        least: i64 = SMALL_SUM
        for at in range(self.variables.size()):
            total += abs(self.coefficients[at])
            least = min(least, abs(self.coefficients[at]))
        if total < degree:
            self.clauses.close()
            self.empty = begin if self.empty < 0 else self.empty
            return 0
        into = cython.address(self.clauses) if least >= degree else cython.address(self.rows)
        for at in range(self.variables.size()):
            into.items.push_back(self.normal_literal(sign, at))
        into.close()
        if least < degree:
            self.keep_coefficients(degree, least)
        return 0

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def keep_coefficients(self, degree: i64, factor: i64) -> i32:
        """Saturate them, and divide the row by their common factor."""
        for at in range(self.variables.size()):
            if factor > 1:
                factor = common_factor(factor, min(degree, abs(self.coefficients[at])))
        for at in range(self.variables.size()):
            self.row_coefficients.push_back(min(degree, abs(self.coefficients[at])) // factor)
        self.degrees.push_back((degree + factor - 1) // factor)
        return 0
