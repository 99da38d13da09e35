"""The three set-cover layouts. All are bare numbers: a file is in the one that uses them up."""

from __future__ import annotations

import re
from array import array
from collections.abc import Callable
from contextlib import suppress
from itertools import compress, islice
from weakref import WeakKeyDictionary

from edaflow.formats.catalogue import format_of
from edaflow.formats.scanning import checked_count, locating
from edaflow.formats.source import Source
from edaflow.kernels.text.integers import counted_lists, transposed, whole_numbers
from edaflow.model.builder import scaled_weights
from edaflow.model.origin import Origin
from edaflow.model.problem import Problem
from edaflow.model.rows import Costs, Rows

_Table = tuple[Rows, "array[int]"]  # each row's columns, and each column's cost
_fitting: WeakKeyDictionary[Source, dict[str, _Table]] = WeakKeyDictionary()


def is_in(source: Source, layout: str) -> bool:
    """A file of numbers that fits no layout counts as its suffix's, or scp, which explains why."""
    first = source.data[:1000].split()[:2]
    if len(first) < 2 or not all(map(bytes.isdigit, first)):
        return False
    fits, hinted = _fitting_layouts(source), format_of(source.path)
    if hinted in _LAYOUTS and (hinted in fits or not fits):
        return layout == hinted
    if len(fits) > 1:
        raise source.error(f"its numbers fit the layouts {' and '.join(fits)}; name the format")
    return layout in fits if fits else layout == "scp" and hinted is None


def read(source: Source, layout: str) -> Problem:
    rows, prices = _fitting.pop(source, {}).get(layout) or _explained(source, layout)
    with locating(source):
        scale, weights = scaled_weights(list(filter(None, prices)))
    costs = Costs(array("i", compress(range(1, len(prices) + 1), prices)), weights)
    starts = rows.starts
    bare = next(compress(range(1, len(starts)), map(int.__eq__, starts, starts[1:])), None)
    contradiction = f"no column covers row {bare}" if bare else ""
    origin = Origin(layout, has_objective=True, contradiction=contradiction)
    problem = Problem.from_arrays(len(prices), clauses=rows, costs=costs)
    return problem.replace(scale=scale, origin=origin)


def _scp(numbers: array[int]) -> _Table:
    rows, columns = _sizes(numbers)
    if len(numbers) < 2 + columns:
        raise ValueError(f"the file ends within the {columns} column costs", len(numbers))
    return counted_lists(numbers, 2 + columns, rows, columns, False)[0], numbers[2 : 2 + columns]


def _rail(numbers: array[int]) -> _Table:
    rows, columns = _sizes(numbers)
    lists, prices = counted_lists(numbers, 2, columns, rows, True)
    return transposed(lists, rows), prices


def _steiner(numbers: array[int]) -> _Table:
    columns, rows = _sizes(numbers)
    if len(numbers) != 2 + 3 * rows:
        raise ValueError(f"expected {rows} triples, but found {len(numbers) - 2} numbers", 1)
    counted = array("q", [3]) * (4 * rows)
    for member in range(3):
        counted[1 + member :: 4] = numbers[2 + member :: 3]
    try:
        return counted_lists(counted, 0, rows, columns, False)[0], array("q", [1]) * columns
    except ValueError as error:
        raise ValueError(error.args[0], 1 + error.args[1] - error.args[1] // 4) from None


_LAYOUTS: dict[str, Callable[[array[int]], _Table]] = {
    "scp": _scp,
    "rail": _rail,
    "steiner": _steiner,
}


def _numbers(source: Source) -> array[int]:
    with locating(source):
        numbers = whole_numbers(source.data)
    with locating(source, 0):
        checked_count(max(numbers[:2], default=0), "rows or columns", source)
    return numbers


def _sizes(numbers: array[int]) -> tuple[int, int]:
    if len(numbers) < 2:
        raise ValueError("expected the numbers of rows and columns", 0)
    return numbers[0], numbers[1]


def _fitting_layouts(source: Source) -> dict[str, _Table]:
    if source not in _fitting:
        fits = _fitting[source] = {}
        with suppress(ValueError):
            numbers = _numbers(source)
            for layout, parse in _LAYOUTS.items():
                with suppress(ValueError):
                    fits[layout] = parse(numbers)
    return _fitting[source]


def _explained(source: Source, layout: str) -> _Table:
    numbers = _numbers(source)
    try:
        return _LAYOUTS[layout](numbers)
    except ValueError as error:
        cause, index = error.args
        word = next(islice(re.finditer(rb"\S+", source.data), index, None), None)
        line = source.line_at(word.start() if word else len(source.data.rstrip()))
        raise source.error(f"in the {layout} layout, {cause}", line) from None
