"""Reads the formats that are streams of integers: DIMACS CNF, WCNF and the set-cover layouts."""

from array import array

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.edaflow.kernels.native import (
    Lists,
    Span,
    Vec,
    as_bytes,
    as_ints,
    as_longs,
    as_words,
    i8,
    i32,
    i64,
    int_array,
    long_array,
    u8,
    u64,
    word_array,
)

from edaflow.model.rows import MAX_VARIABLES, Costs, Groups, Rows

WORD_DIGITS = cython.declare(i64, 19)  # any number of this many digits fits a u64
LISTEN_EVERY = cython.declare(i64, 1 << 16)  # bytes or lists, between looks for Ctrl-C or an alarm


@cython.cclass
class Words:
    """A cursor over words that white space separates."""

    data: bytes
    text: Span[u8]
    at: i64
    word: i64  # where the last word read begins
    digits: i64  # how many it has, without leading zeros
    magnitude: u64  # its value without the sign, if the digits fit
    negative: cython.bint
    listen_at: i64

    def __init__(self, data: bytes, start: i64) -> None:
        self.data = data
        self.text = as_bytes(data)
        self.at = min(max(start, 0), self.text.size())

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def more(self) -> cython.bint:
        """Skip white space, and say whether a word follows."""
        while self.at < self.text.size():
            byte: u8 = self.text[self.at]
            if byte != ord(" ") and not ord("\t") <= byte <= ord("\r"):
                self.word = self.at
                return True
            self.at += 1
        return False

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1, check=False)
    def read_integer(self) -> i32:
        at: i64 = self.at
        size: i64 = self.text.size()
        if at >= self.listen_at:
            self.listen_at = at + LISTEN_EVERY
            PyErr_CheckSignals()
        self.negative = self.text[at] == ord("-")
        at += self.negative or self.text[at] == ord("+")
        first: i64 = at
        while at < size and self.text[at] == ord("0"):
            at += 1
        significant: i64 = at
        magnitude: u64 = 0
        while at < size and ord("0") <= self.text[at] <= ord("9"):
            magnitude = magnitude * 10 + (self.text[at] - ord("0"))
            at += 1
        if at == first or (at < size and self.text[at] > ord(" ")):
            self.refuse("expected a whole number, but found")
        self.at, self.digits, self.magnitude = at, at - significant, magnitude
        return 0

    @cython.final
    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def refuse(self, cause: str) -> i32:
        word = self.data[self.word : self.word + 30].split()[0].decode(errors="replace")
        raise ValueError(f"{cause} '{word}'", self.word)


@cython.final
@cython.cclass
class ClauseScanner(Words):
    """Clauses come out with no literal twice, and those that always hold are left out."""

    hard: Lists[i32]
    soft: Lists[i32]
    weights: Vec[u64]
    signs: Vec[i8]  # of each variable in the open clause; all 0 between clauses
    most_variables: u64
    largest = cython.declare(i32, visibility="readonly")  # variable seen
    count = cython.declare(i64, visibility="readonly")  # of clauses, kept or not
    unclosed = cython.declare(i64, visibility="readonly")  # where a last clause with no 0 begins
    empty = cython.declare(i64, visibility="readonly")  # where the first empty hard clause is
    percent = cython.declare(i64, visibility="readonly")  # where a `%` ended the data
    comments = cython.declare(list, visibility="readonly")  # those that begin with a number
    oversize = cython.declare(dict, visibility="readonly")  # soft clause: its weight's digits

    def scan(self, weighted: cython.bint, top: bytes) -> None:
        """A weight is hard from `top`, given as digits with no leading zero, unless it is empty."""
        self.comments, self.oversize = [], {}
        self.unclosed = self.empty = self.percent = -1
        self.most_variables = MAX_VARIABLES
        least_hard: Span[u8] = as_bytes(top)
        while self.more_data():
            begin: i64 = self.at
            if weighted and not self.read_weight(least_hard):
                self.read_soft_clause(begin)
            elif self.read_clause(cython.address(self.hard), begin):
                self.hard.close()
                if self.empty < 0 and self.hard[self.hard.size() - 1].empty():
                    self.empty = begin

    def hard_clauses(self) -> Rows:
        return taken(cython.address(self.hard))

    def soft_clauses(self) -> tuple[Rows, array[int]]:
        return taken(cython.address(self.soft)), word_array(self.weights.view())

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1, check=False)
    def more_data(self) -> i32:
        """Skip comments too. A `%` ends the data: SATLIB puts a stray 0 after it."""
        while self.more():
            if self.text[self.at] == ord("%"):
                self.percent = self.at
                return False
            if self.text[self.at] != ord("c") and self.text[self.at] != ord("C"):
                return True
            self.skip_comment()
        return False

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def skip_comment(self) -> i32:
        begin: i64 = self.at
        while self.at < self.text.size() and self.text[self.at] != ord("\n"):
            self.at += 1
        if self.at > begin + 2 and ord("1") <= self.text[begin + 2] <= ord("9"):
            self.comments.append(self.data[begin : self.at])
        return 0

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def read_weight(self, top: Span[u8]) -> i32:
        """Whether the clause is hard."""
        if self.text[self.at] == ord("h") or self.text[self.at] == ord("H"):
            self.at += 1
            return True
        self.read_integer()
        if self.negative:
            self.refuse("a clause must begin with `h` or a weight of 0 or more, not")
        if top.empty() or self.digits != top.size():
            return self.digits > top.size() > 0
        for at in range(top.size()):
            if self.text[self.at - self.digits + at] != top[at]:
                return self.text[self.at - self.digits + at] > top[at]
        return True

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def read_soft_clause(self, begin: i64) -> i32:
        weight: u64 = self.magnitude
        digits: i64 = self.digits
        end: i64 = self.at
        if not self.read_clause(cython.address(self.soft), begin):
            return 0
        if digits > WORD_DIGITS:
            self.oversize[self.soft.size()] = self.data[end - digits : end]
        self.soft.close()
        self.weights.push_back(weight)
        return 0

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def read_clause(self, into: cython.pointer[Lists[i32]], begin: i64) -> i32:
        """Whether the clause can be false. If so, it is left open in `into`."""
        first: i64 = into.items.size()
        always: cython.bint = False
        while literal := self.read_literal(begin):
            sign: i8 = 1 if literal > 0 else -1
            if self.signs[abs(literal)] == 0:
                self.signs[abs(literal)] = sign
                into.items.push_back(literal)
            always |= self.signs[abs(literal)] != sign
        for at in range(first, into.items.size()):
            self.signs[abs(into.items[at])] = 0
        if always:
            into.items.truncate(first)
        self.count += 1
        return not always

    @cython.cfunc
    @cython.inline
    @cython.exceptval(0x7FFFFFFF, check=False)
    def read_literal(self, begin: i64) -> i32:
        if not self.more_data():
            self.unclosed = begin
            return 0
        self.read_integer()
        if self.digits > WORD_DIGITS or self.magnitude > self.most_variables:
            self.refuse(f"the limit is {MAX_VARIABLES} variables, but there is a literal")
        variable: i32 = cython.cast(i32, self.magnitude)
        if variable > self.largest:
            self.largest = variable
            self.signs.resize(variable + 1, 0)
        return -variable if self.negative else variable


@cython.cfunc
def taken(lists: cython.pointer[Lists[i32]]) -> Rows:
    """Hand `lists` over to Python and free them, so that a large file is not held twice."""
    owner = cython.declare(Lists[i32])
    owner.swap(lists[0])  # type: ignore[arg-type]
    return Rows(int_array(owner.starts.view()), int_array(owner.items.view()))


def split_soft(clauses: Rows, weights: array[int], variables: i32) -> tuple[Costs, Groups, int]:
    """Unit clauses become costs, empty ones a constant, and the others a group each.

    The weights add up to less than 2^64.
    """
    starts: Span[i32] = as_ints(clauses.starts)
    literals: Span[i32] = as_ints(clauses.literals)
    given: Span[u64] = as_words(weights)
    longer = cython.declare(Lists[i32])
    longer_weights = cython.declare(Vec[u64])
    paid = cython.declare(Vec[u64])  # at 2v when v is true, and at 2v + 1 when it is false
    constant: u64 = 0
    for row in range(min(given.size(), starts.size() - 1)):
        clause: Span[i32] = literals.slice(starts[row], starts[row + 1])
        if clause.empty():
            constant += given[row]
        elif clause.size() == 1:
            paid.resize(max(paid.size(), 2 * abs(clause[0]) + 2), 0)
            paid[2 * abs(clause[0]) + (clause[0] > 0)] += given[row]
        elif given[row]:
            longer.append(clause)
            longer_weights.push_back(given[row])
    cost_literals = cython.declare(Vec[i32])
    cost_weights = cython.declare(Vec[u64])
    variable: i32
    for variable in range(1, min(variables + 1, paid.size() // 2)):
        if_true: u64 = paid[2 * variable]
        if_false: u64 = paid[2 * variable + 1]
        constant += min(if_true, if_false)
        if if_true != if_false:
            cost_literals.push_back(variable if if_true > if_false else -variable)
            cost_weights.push_back(max(if_true, if_false) - min(if_true, if_false))
    singles = cython.declare(Vec[i32])
    for row in range(longer.size() + 1):
        singles.push_back(row)
    return (
        Costs(int_array(cost_literals.view()), word_array(cost_weights.view())),
        Groups(
            taken(cython.address(longer)),
            int_array(singles.view()),
            word_array(longer_weights.view()),
        ),
        constant,
    )


def whole_numbers(data: bytes) -> array[int]:
    """Every word of `data`, each a number from 0 to 2^63 - 1."""
    words: Words = Words(data, 0)
    numbers = cython.declare(Vec[i64])
    while words.more():
        words.read_integer()
        if words.negative or words.digits > WORD_DIGITS or words.magnitude >> 63:
            words.refuse("expected a number from 0 to 2^63 - 1, but found")
        numbers.push_back(words.magnitude)
    return long_array(numbers.view())


def counted_lists(
    numbers: array[int], at: i64, count: i64, largest: i32, priced: cython.bint
) -> tuple[Rows, array[int]]:
    """The `count` lists that fill `numbers[at:]`, each a price if `priced`, a length and members.

    Members are from 1 to `largest`, and come out once each. An error's offset counts numbers.
    """
    given: Span[i64] = as_longs(numbers)
    lists = cython.declare(Lists[i32])
    prices = cython.declare(Vec[i64])
    seen = cython.declare(Vec[i32])  # for each member, one more than the last list that had it
    while lists.size() < count:
        if lists.size() % LISTEN_EVERY == 0:
            PyErr_CheckSignals()
        at += priced + 1
        if at > given.size() or given[at - 1] > given.size() - at:
            raise ValueError(f"the file ends within list {lists.size() + 1} of {count}", at - 1)
        if priced:
            prices.push_back(given[at - 2])
        for _ in range(given[at - 1]):
            if not 1 <= given[at] <= largest:
                raise ValueError(f"expected a number from 1 to {largest}, not {given[at]}", at)
            seen.resize(max(seen.size(), given[at] + 1), 0)
            if seen[given[at]] <= lists.size():
                seen[given[at]] = lists.size() + 1
                lists.items.push_back(given[at])
            at += 1
        lists.close()
    if at < given.size():
        raise ValueError(f"there are numbers left after the last of {count} lists", at)
    return taken(cython.address(lists)), long_array(prices.view())


def transposed(rows: Rows, columns: i32) -> Rows:
    """For each member from 1 to `columns`, the rows that hold it, counted from 1."""
    starts: Span[i32] = as_ints(rows.starts)
    members: Span[i32] = as_ints(rows.literals)
    turned = cython.declare(Lists[i32])
    turned.starts.assign(columns + 2, 0)
    turned.items.resize(members.size())
    for at in range(members.size()):
        turned.starts[members[at] + 1] += 1
    for at in range(columns + 1):
        turned.starts[at + 1] += turned.starts[at]
    for row in range(starts.size() - 1):
        if row % LISTEN_EVERY == 0:
            PyErr_CheckSignals()
        for at in range(starts[row], starts[row + 1]):
            turned.items[turned.starts[members[at]]] = row + 1
            turned.starts[members[at]] += 1
    turned.starts.pop()
    return taken(cython.address(turned))
