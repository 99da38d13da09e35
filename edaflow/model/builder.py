"""Puts rows and costs of any sign and size in a problem's normal form, exactly or not at all."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from math import gcd

from edaflow.model.errors import InputError
from edaflow.model.origin import Origin
from edaflow.model.problem import Problem
from edaflow.model.rows import MAX_ROW_SUM, MAX_TOTAL_WEIGHT, Costs, Groups, LinearRows, Rows

Terms = Iterable[tuple[int, int]]  # (literal, coefficient); the literal 0 is the constant 1
AtLeast = tuple[dict[int, int], int]  # {literal: positive coefficient}, and a positive degree
_DIRECTIONS = {">=": (1,), "<=": (-1,), "=": (1, -1)}


class Builder:
    """Collects a problem over `variables` variables, and adds more for products and soft rows."""

    def __init__(
        self, variables: int, clauses: Rows | None = None, linear: LinearRows | None = None
    ) -> None:
        self.variables = variables
        self.clauses = clauses or Rows()
        self.linear = linear or LinearRows()
        # The objective to minimise: the constant, each true variable's cost, and the groups.
        self.constant = 0
        self.costs: dict[int, int] = {}
        self._soft = Rows()
        self._group_starts = array("i", [0])
        self._group_weights: list[int] = []
        self._definitions = LinearRows()
        self._products: dict[frozenset[int], int] = {}

    def product(self, literals: Sequence[int]) -> int:
        """A literal that is true exactly when all of these are; 0 if there are none."""
        factors = frozenset(literals)
        if len(factors) <= 1:
            return min(factors, default=0)
        if factors not in self._products:
            ordered = sorted(factors, key=abs)
            never = any(-literal in factors for literal in factors)
            product = self._define({} if never else dict.fromkeys(ordered, 1), len(ordered))
            self.clauses.append([product, *(-literal for literal in ordered)])
            for literal in ordered:
                self.clauses.append([-product, literal])
            self._products[factors] = product
        return self._products[factors]

    def add_row(self, terms: Terms, relation: str, side: int) -> bool:
        """Add a hard row, and say whether it can hold at all."""
        rows = list(_at_least_rows(terms, relation, side))
        for row in rows:
            self._keep(*row)
        return all(coefficients for coefficients, _ in rows)

    def add_soft_row(self, weight: int, terms: Terms, relation: str, side: int) -> None:
        clauses = []
        for coefficients, degree in _at_least_rows(terms, relation, side):
            if degree == 1:
                clauses.append(list(coefficients))
            else:
                holds = self._define(coefficients, degree)
                self._keep(*_reduced({**coefficients, -holds: degree}, degree))
                clauses.append([holds])
        self.add_group(weight, clauses)

    def add_cost(self, literal: int, cost: int) -> None:
        if literal <= 0:
            self.constant += cost
        if literal:
            variable = abs(literal)
            self.costs[variable] = self.costs.get(variable, 0) + (cost if literal > 0 else -cost)

    def add_group(self, weight: int, clauses: Sequence[Sequence[int]]) -> None:
        if not all(clauses):
            self.constant += weight
        elif len(clauses) == 1 and len(clauses[0]) == 1:
            self.add_cost(-clauses[0][0], weight)
        elif clauses and weight:
            for clause in clauses:
                self._soft.append(clause)
            self._group_starts.append(len(self._soft))
            self._group_weights.append(weight)

    def finish(self, origin: Origin, *, negated: bool = False, top: int | None = None) -> Problem:
        """`negated` says that the user maximises the opposite. A solution costs less than `top`."""
        literals = [v if cost > 0 else -v for v, cost in self.costs.items() if cost]
        weights = list(map(abs, filter(None, self.costs.values())))
        constant = self.constant + (sum(self.costs.values()) - sum(weights)) // 2
        scale, held = scaled_weights(weights + self._group_weights)
        ceiling = None if top is None else max(0, -((constant - top) // scale))
        return Problem.from_arrays(
            self.variables,
            clauses=self.clauses,
            linear=self.linear,
            costs=Costs(array("i", literals), held[: len(weights)]),
            groups=Groups(self._soft, self._group_starts, held[len(weights) :]),
            offset=-constant if negated else constant,
            maximize=negated,
        ).replace(
            scale=scale,
            definitions=self._definitions,
            ceiling=None if ceiling is None or ceiling > sum(held) else ceiling,
            origin=origin,
        )

    def _define(self, coefficients: dict[int, int], degree: int) -> int:
        self._definitions.append(coefficients, degree)
        self.variables += 1
        return self.variables

    def _keep(self, coefficients: dict[int, int], degree: int) -> None:
        if degree == 1:
            self.clauses.append(coefficients)
        else:
            self.linear.append(coefficients, degree)


def scaled_weights(weights: Sequence[int]) -> tuple[int, "array[int]"]:
    """A factor, which is 1 if the weights fit as they are, and the weights divided by it."""
    total = sum(weights)
    if total <= MAX_TOTAL_WEIGHT:
        return 1, array("Q", weights)
    factor = gcd(*weights)
    if total // factor > MAX_TOTAL_WEIGHT:
        raise InputError(
            "the costs cannot be held exactly: divided by their common factor, "
            "they still add up to more than the limit of 2^64 - 2"
        )
    return factor, array("Q", [weight // factor for weight in weights])


def _at_least_rows(terms: Terms, relation: str, side: int) -> Iterator[AtLeast]:
    """The rows, in normal form, that say the same. One that always holds is left out."""
    net: dict[int, int] = {}
    for literal, coefficient in terms:
        if literal <= 0:
            side -= coefficient
        if literal:
            variable = abs(literal)
            net[variable] = net.get(variable, 0) + (coefficient if literal > 0 else -coefficient)
    for sign in _DIRECTIONS[relation]:
        degree = sign * side - sum(min(0, sign * a) for a in net.values())
        if degree > 0:
            yield _reduced({v if sign * a > 0 else -v: abs(a) for v, a in net.items() if a}, degree)


def _reduced(coefficients: dict[int, int], degree: int) -> AtLeast:
    """Saturate and divide. A clause comes out with degree 1, and is empty if it cannot hold."""
    slack = sum(coefficients.values()) - degree
    if slack < 0:
        return {}, 1
    coefficients, degree = _divided(coefficients, degree)
    if (total := sum(coefficients.values())) > MAX_ROW_SUM:
        # A literal whose coefficient exceeds the slack must be true, however far it does.
        slack = total - degree
        cut = {literal: min(a, slack + 1) for literal, a in coefficients.items()}
        coefficients, degree = _divided(cut, sum(cut.values()) - slack)
    if sum(coefficients.values()) > MAX_ROW_SUM:
        raise InputError(
            "a row cannot be held exactly: saturated and divided by their common factor, "
            "its coefficients still add up to more than the limit of 2^62"
        )
    return coefficients, degree


def _divided(coefficients: dict[int, int], degree: int) -> AtLeast:
    saturated = {literal: min(a, degree) for literal, a in coefficients.items()}
    factor = gcd(*saturated.values())
    return {literal: a // factor for literal, a in saturated.items()}, -(-degree // factor)
