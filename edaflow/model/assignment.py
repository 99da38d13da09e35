"""A value for each of the user's variables."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from itertools import compress
from typing import Any

from edaflow.model.errors import InputError
from edaflow.model.origin import NEGATIONS, Origin
from edaflow.model.problem import Problem


class Assignment(Mapping[int | str, bool]):
    """Maps each variable to its value. Look one up by number, by name, or by a CNF's label.

    `bits` has a byte a variable, with variable `v` at index `v - 1`.
    """

    def __init__(self, bits: bytes, origin: Origin) -> None:
        if not isinstance(bits, bytes) or bits.translate(None, b"\0\1"):
            raise InputError("an assignment's bits must be bytes, each 0 or 1")
        self.bits = bits
        self.origin = origin

    @classmethod
    def of(cls, problem: Problem, given: object) -> Assignment:
        """From a mapping to values, a 0 or 1 for each variable, or literals that are true.

        A variable that is left out is false.
        """
        blank = cls(bytes(problem.own_variables), problem.origin)
        if isinstance(given, Assignment) and given.origin.names == problem.origin.names:
            if len(given) != len(blank):
                raise InputError(f"the solution has {len(given)} variables, not {len(blank)}")
            return cls(given.bits, problem.origin)
        if getattr(given, "ndim", 1) != 1:
            raise InputError("a solution that is an array must have one dimension")
        if isinstance(given, str) or not isinstance(given, Iterable):
            raise InputError(f"a solution must be a mapping or a list, not {given!r}")
        if isinstance(given, Mapping):
            return blank._with(given.items())
        listed = list(given)
        if len(listed) == len(blank) and all(item in (0, 1) for item in listed):
            return cls(bytes(map(bool, listed)), problem.origin)
        return blank._with((literal, True) for literal in listed)

    @property
    def true_numbers(self) -> list[int]:
        return list(compress(range(1, len(self) + 1), self.bits))

    @property
    def true_variables(self) -> list[str]:
        """The names of the true variables. In a CNF, a variable's name is its number."""
        return list(map(self.origin.name, self.true_numbers))

    @property
    def literals(self) -> list[int]:
        """`v` or `-v` for each variable, as PySAT gives a model."""
        return [v if bit else -v for v, bit in enumerate(self.bits, 1)]

    def literal(self, given: Any) -> int:  # noqa: ANN401
        """The literal that a signed number or name stands for, or 0 if it is no variable's."""
        if not isinstance(given, str):
            known = hasattr(given, "__index__") and abs(given.__index__()) <= len(self)
            return given.__index__() if known else 0
        negated = given.startswith(NEGATIONS)
        name = given[negated:]
        variable = 0 if self.origin.names else self._numbered(name.removeprefix(self.origin.prefix))
        variable = variable or self._by_name.get(name, 0)
        return -variable if negated else variable

    def __getitem__(self, key: int | str) -> bool:
        if not (literal := self.literal(key)):
            raise KeyError(key)
        return bool(self.bits[abs(literal) - 1]) == (literal > 0)

    def __iter__(self) -> Iterator[int | str]:
        return iter(self.origin.names or range(1, len(self) + 1))

    def __len__(self) -> int:
        return len(self.bits)

    def __repr__(self) -> str:
        true = self.true_variables
        shown = " ".join(true[:20]) + (" ..." if true[20:] else "")
        return f"<Assignment: {len(true)} of {len(self)} true{': ' if true else ''}{shown}>"

    @cached_property
    def _by_name(self) -> dict[str, int]:
        named = enumerate(self.origin.names, 1) if self.origin.names else self.origin.labels
        return {name: variable for variable, name in named}

    def _numbered(self, digits: str) -> int:
        plain = digits.isascii() and digits.isdigit() and len(digits) < 10
        return int(digits) if plain and int(digits) <= len(self) else 0

    def _with(self, items: Iterable[tuple[object, object]]) -> Assignment:
        bits, settled = bytearray(self.bits), bytearray(len(self))
        for key, value in items:
            if not (literal := self.literal(key)):
                raise InputError(f"the problem has no variable {key!r}")
            if value not in (0, 1):
                raise InputError(f"the value of {key!r} must be 0 or 1, not {value!r}")
            at, bit = abs(literal) - 1, bool(value) == (literal > 0)
            if settled[at] and bits[at] != bit:
                raise InputError(f"variable {self.origin.name(at + 1)} is both true and false")
            bits[at], settled[at] = bit, True
        return Assignment(bytes(bits), self.origin)
