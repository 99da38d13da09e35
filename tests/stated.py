"""Pseudo-Boolean problems as a user states them, judged with no normal form in between."""

import operator
from itertools import product
from typing import NamedTuple

from hypothesis import strategies as st

from edaflow.formats.catalogue import read_source
from edaflow.formats.source import Source
from tests.problems import paid

RELATIONS = {
    ">=": operator.ge,
    "<=": operator.le,
    "=": operator.eq,
    ">": operator.gt,
    "<": operator.lt,
}
VARIABLES = 4


def parsed(text, path="<text>", name=None):
    return read_source(Source(text if isinstance(text, bytes) else text.encode(), path), name)


def points(variables=VARIABLES):
    return product((0, 1), repeat=variables)


def values_by_point(problem, own=None):
    """The best objective of each feasible assignment to the first `own` variables."""
    own = problem.own_variables if own is None else own
    best = {}
    for values in points(problem.variables):
        weight = paid(problem, values)
        if weight is not None and (problem.ceiling is None or weight < problem.ceiling):
            best[values[:own]] = min(weight, best.get(values[:own], weight))
    return {point: problem.value(weight) for point, weight in best.items()}


def total(terms, point):
    """Terms are (coefficient, literals)."""
    return sum(a for a, factors in terms if all(point[abs(f) - 1] == (f > 0) for f in factors))


class Row(NamedTuple):
    terms: list
    relation: str
    side: int

    def holds(self, point):
        return RELATIONS[self.relation](total(self.terms, point), self.side)

    def scaled(self, factor):
        return Row([(a * factor, f) for a, f in self.terms], self.relation, self.side * factor)


literals = st.integers(1, VARIABLES).flatmap(lambda v: st.sampled_from([v, -v]))
clauses = st.lists(literals, max_size=4)


def sums(most_factors=1, most_terms=5):
    factors = st.lists(literals, min_size=1, max_size=most_factors)
    return st.lists(st.tuples(st.integers(-6, 6), factors), min_size=1, max_size=most_terms)


def rows(most_factors=1, most_terms=5, relations=tuple(RELATIONS)):
    terms = sums(most_factors, most_terms)
    return st.builds(Row, terms, st.sampled_from(relations), st.integers(-6, 6))
