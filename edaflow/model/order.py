"""An order of a circuit's inputs or a formula's variables."""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from edaflow.model.errors import InputError
from edaflow.model.problem import Problem

MAX_ORDERED = 10_000_000


@dataclass(frozen=True)
class Order:
    """`names`, with the top of a BDD first. In a CNF, a variable's name is its number.

    One that `order` found also has the `placement` that its cost is for: every net of a circuit,
    or every variable of a formula, counted from 0. `cuts` holds the cut at each gap of that, and
    `original_cuts` the same for the file's own order.
    """

    names: tuple[str, ...]
    placement: Sequence[int] = field(default=(), compare=False, repr=False)
    cuts: Sequence[int] = field(default=(), compare=False, repr=False)
    original_cuts: Sequence[int] = field(default=(), compare=False, repr=False)

    def __len__(self) -> int:
        return len(self.names)

    def __iter__(self) -> Iterator[str]:
        return iter(self.names)


def variable_names(problem: Problem) -> tuple[str, ...]:
    if problem.own_variables > MAX_ORDERED:
        raise InputError(f"it has more than the limit of {MAX_ORDERED} variables to order")
    return tuple(map(problem.origin.name, range(1, problem.own_variables + 1)))


def indices_of(
    order: Iterable[str | int], names: Sequence[str], labels: Iterable[tuple[int, str]] = ()
) -> array[int]:
    """Where each of a caller's names stands in `names`. A label does too, if no two are alike."""
    if not isinstance(order, Iterable) or isinstance(order, set | frozenset):
        raise InputError(f"an order must be a list of names, not a {type(order).__name__}")
    if isinstance(order, Mapping):
        order = _by_level(order)
    index = {label: variable - 1 for variable, label in distinct_labels(labels).items()}
    index.update((name, at) for at, name in enumerate(names))
    found: dict[int, None] = {}
    for name in order.split() if isinstance(order, str) else map(str, order):
        if name not in index:
            raise InputError(f"the order has '{name[:60]}', which is no input or variable")
        if index[name] in found:
            raise InputError(f"the order has '{name[:60]}' twice")
        found[index[name]] = None
    return array("i", found)


def _by_level(levels: Mapping[str | int, object]) -> list[str | int]:
    """dd gives an order as each name's level, and the keys are not in that order."""
    name_on = {level: name for name, level in levels.items() if isinstance(level, int)}
    if len(name_on) < len(levels):
        raise InputError("an order that is a mapping must give each name a level of its own")
    return [name_on[level] for level in sorted(name_on)]


def whole_order(
    order: Iterable[str | int], names: Sequence[str], labels: Iterable[tuple[int, str]] = ()
) -> array[int]:
    """As `indices_of`, for an order that must leave nothing out."""
    indices = indices_of(order, names, labels)
    if missing := set(range(len(names))).difference(indices):
        more = f" and {len(missing) - 1} more" if len(missing) > 1 else ""
        raise InputError(f"the order leaves out '{names[min(missing)]}'{more}")
    return indices


def distinct_labels(labels: Iterable[tuple[int, str]]) -> dict[int, str]:
    given = dict(labels)
    uses = Counter(given.values())
    return {variable: label for variable, label in given.items() if uses[label] == 1}
