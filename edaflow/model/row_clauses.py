"""Linear rows as clauses, for the formats and the methods that know nothing else.

A decision diagram lets unit propagation draw every consequence of a row, but can grow with the
coefficients. Where it would, a network of adders takes its place, which grows with their bits.
Expansion needs no new variables, but can grow exponentially.
"""

from collections import defaultdict, deque
from collections.abc import Callable
from itertools import accumulate, combinations, product

from edaflow.model.rows import Rows

NODES_A_TERM = 64  # the widest diagram, on average, that is worth its size

_Terms = list[tuple[int, int]]  # (coefficient, literal)


class RowEncoder:
    """Adds to `clauses`, with new variables after `variables`. `check` may stop it by raising."""

    def __init__(
        self, variables: int, clauses: Rows, check: Callable[[], object] = lambda: None
    ) -> None:
        self._check = check
        self.variables = variables
        self.clauses = clauses

    def encode(self, terms: _Terms, degree: int) -> None:
        terms = sorted(terms, key=lambda term: -term[0])
        is_open = 0 < degree <= sum(coefficient for coefficient, _ in terms)
        if is_open and (layers := _needs(terms, degree)):
            self._diagram(terms, layers)
        else:
            self.add_up(terms, degree)

    def add_up(self, terms: _Terms, degree: int) -> None:
        """Encode by adders and a comparator."""
        if degree > sum(coefficient for coefficient, _ in terms):
            self.clauses.append([])
        elif degree > 0:
            self._at_least(self.sum_bits(terms), degree)

    def expand(self, terms: _Terms, degree: int, most: int) -> bool:
        """Encode by expansion, unless that takes over `most` literals. Returns whether it did.

        Each clause is a least set of literals that cannot all be false.
        """
        terms = sorted(terms, key=lambda term: -term[0])
        rest = [*accumulate((coefficient for coefficient, _ in reversed(terms)), initial=0)][::-1]
        clauses = Rows()
        path: list[int] = []  # the terms that are false
        spare, at = rest[0] - degree, 0
        while len(clauses.literals) <= most:
            if spare < 0:
                clauses.append(terms[false][1] for false in path)
                self._check()
            elif rest[at] > spare:
                path.append(at)
                spare, at = spare - terms[at][0], at + 1
                continue
            if not path:
                for clause in clauses:
                    self.clauses.append(clause)
                return True
            last = path.pop()
            spare, at = spare + terms[last][0], last + 1
        return False

    def at_most(self, bits: dict[int, int], most: int) -> None:
        """Limit a sum: no 1 stands where `most` has a 0 unless a higher place is lower."""
        ones = [place for place in range(most.bit_length()) if most >> place & 1]
        for place, literal in bits.items():
            higher = [at for at in ones if at > place]
            if not most >> place & 1 and all(at in bits for at in higher):
                self.clauses.append([-literal, *(-bits[at] for at in higher)])

    def _fresh(self) -> int:
        self.variables += 1
        return self.variables

    def _diagram(self, terms: _Terms, layers: list[list[int]]) -> None:
        """A node says that the terms from its layer on supply its need."""
        nodes = [{need: self._fresh() for need in layer} for layer in layers]
        self.clauses.append(nodes[0].values())
        for (coefficient, literal), here, below in zip(terms, nodes, nodes[1:], strict=False):
            for need, node in here.items():
                self.clauses.append([-node, literal, *([below[need]] if need in below else [])])
                if need > coefficient:
                    self.clauses.append([-node, below[need - coefficient]])

    def sum_bits(self, terms: _Terms) -> dict[int, int]:
        """The literal of each binary place of the sum, but for places that are always 0."""
        places: defaultdict[int, deque[int]] = defaultdict(deque)
        for coefficient, literal in terms:
            for place in range(coefficient.bit_length()):
                if coefficient >> place & 1:
                    places[place].append(literal)
        bits = {}
        while places:
            place = min(places)
            waiting = places.pop(place)
            while len(waiting) > 1:
                total, carry = self._adder([waiting.popleft() for _ in range(min(3, len(waiting)))])
                waiting.append(total)
                places[place + 1].append(carry)
            bits[place] = waiting[0]
        return bits

    def _adder(self, inputs: list[int]) -> tuple[int, int]:
        self._check()
        total, carry = self._fresh(), self._fresh()
        for signs in product((1, -1), repeat=len(inputs)):
            others = [sign * literal for sign, literal in zip(signs, inputs, strict=True)]
            self.clauses.append([*others, total if signs.count(-1) % 2 else -total])
        for first, second in combinations(inputs, 2):
            self.clauses.append([-first, -second, carry])
        for most in combinations(inputs, len(inputs) - 1):
            self.clauses.append([*most, -carry])
        return total, carry

    def _at_least(self, bits: dict[int, int], degree: int) -> None:
        """Each 1 of the degree is met in its own place, or exceeded in a higher one."""
        for place in range(degree.bit_length()):
            if degree >> place & 1:
                self.clauses.append(
                    literal
                    for at, literal in bits.items()
                    if at == place or (at > place and not degree >> at & 1)
                )


def _needs(terms: _Terms, degree: int) -> list[list[int]] | None:
    """Before each term and after the last, what can still be needed and still be supplied."""
    left = sum(coefficient for coefficient, _ in terms)
    layers, room = [[degree]], NODES_A_TERM * len(terms)
    for coefficient, _ in terms:
        left -= coefficient
        after = {need - taken for need in layers[-1] for taken in (0, coefficient)}
        layers.append(sorted(need for need in after if 0 < need <= left))
        if (room := room - len(layers[-1])) < 0:
            return None
    return layers
