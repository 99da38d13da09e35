"""The flat arrays that a `Problem` is made of. A literal is `v` or `-v`, for a variable v >= 1."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import pairwise

MAX_VARIABLES = 100_000_000
MAX_TOTAL_WEIGHT = 2**64 - 2  # the MaxSAT Evaluation's limit; one more means "no solution"
MAX_ROW_SUM = 2**62  # of one linear row's coefficients, so that no slack overflows
MAX_DIGITS = 4000  # of a number in a file; Python itself converts no more than 4300


@dataclass(frozen=True)
class Rows:
    """Lists of literals, end to end: row `i` is `literals[starts[i]:starts[i + 1]]`."""

    starts: array[int] = field(default_factory=lambda: array("i", [0]))
    literals: array[int] = field(default_factory=lambda: array("i"))

    @classmethod
    def of(cls, lists: Iterable[Iterable[int]]) -> Rows:
        rows = cls()
        for literals in lists:
            rows.append(literals)
        return rows

    def append(self, literals: Iterable[int]) -> None:
        """Only for rows that no problem holds yet."""
        self.literals.extend(literals)
        self.starts.append(len(self.literals))

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __getitem__(self, row: int) -> array[int]:
        return self.literals[self.starts[row] : self.starts[row + 1]]

    def __iter__(self) -> Iterator[array[int]]:
        return (self.literals[start:end] for start, end in pairwise(self.starts))


@dataclass(frozen=True)
class LinearRows:
    """Pseudo-Boolean rows: the coefficients of a row's true literals add up to its degree or more.

    Coefficients are positive and lie beside `rows.literals`. No row names a variable twice.
    """

    rows: Rows = field(default_factory=Rows)
    coefficients: array[int] = field(default_factory=lambda: array("q"))
    degrees: array[int] = field(default_factory=lambda: array("q"))

    def append(self, terms: Mapping[int, int], degree: int) -> None:
        """Only for rows that no problem holds yet. `terms` gives each literal's coefficient."""
        self.rows.append(terms)
        self.coefficients.extend(terms.values())
        self.degrees.append(degree)

    def __len__(self) -> int:
        return len(self.degrees)

    def __iter__(self) -> Iterator[tuple[array[int], array[int], int]]:
        """Each row's literals, coefficients and degree."""
        for (start, end), degree in zip(pairwise(self.rows.starts), self.degrees, strict=True):
            yield self.rows.literals[start:end], self.coefficients[start:end], degree


@dataclass(frozen=True)
class Costs:
    """Each literal that is true pays the positive weight beside it. No variable is here twice."""

    literals: array[int] = field(default_factory=lambda: array("i"))
    weights: array[int] = field(default_factory=lambda: array("Q"))

    def __len__(self) -> int:
        return len(self.weights)


@dataclass(frozen=True)
class Groups:
    """Group `g` pays its weight unless all of `clauses[starts[g]:starts[g + 1]]` hold."""

    clauses: Rows = field(default_factory=Rows)
    starts: array[int] = field(default_factory=lambda: array("i", [0]))
    weights: array[int] = field(default_factory=lambda: array("Q"))

    def __len__(self) -> int:
        return len(self.weights)

    def __iter__(self) -> Iterator[tuple[int, list[array[int]]]]:
        """Each group's weight and clauses."""
        for weight, (first, last) in zip(self.weights, pairwise(self.starts), strict=True):
            yield weight, [self.clauses[row] for row in range(first, last)]
