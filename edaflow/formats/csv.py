"""A truth table as a spreadsheet saves it: names, and then a row for each point or cube.

An empty column, or one of `|`, stands between the inputs and the outputs. A table that lists every
point once needs none. Points that no row lists are 0.
"""

import csv
import re
from typing import NamedTuple

from edaflow.formats.pla import function_name
from edaflow.formats.source import Source
from edaflow.model.pla import Pla
from edaflow.model.planes import MAX_COLUMNS, default_names

_SYMBOLS = {"0": "0", "false": "0", "1": "1", "true": "1"}
_SYMBOLS |= dict.fromkeys(["-", "x", "d", "?", "*", "\N{EN DASH}"], "-")
_DECIMAL = re.compile(r"([01])(?:\.0+)?(?:e[-+]?0+)?")  # as NumPy and pandas save 0 and 1
_GAPS = ("", "|", "=>", "->")
_HEAD_BYTES = 2**16


class _Row(NamedTuple):
    line: int
    cells: list[str]


def recognises(source: Source) -> bool:
    """Its second line is cells of a truth table. Tabs alone also part other formats' numbers."""
    lines = source.data[:_HEAD_BYTES].decode(errors="replace").lower().split("\n")
    lines = [line for line in lines if line.strip(" \t,;") and not line.startswith(("sep=", "#"))]
    if len(lines) < 2 or lines[0].startswith(".") or not re.search("[,;]|[a-z].*\t", lines[0]):
        return False
    cells = [cell.strip(' "') for cell in re.split("[,;\t]", lines[1])]
    return len(cells) > 1 and all(_value(cell) or cell in _GAPS for cell in cells)


def read(source: Source) -> Pla:
    rows = _rows(source)
    names, body = (rows[0].cells, rows[1:]) if _holds_names(rows[0]) else (None, rows)
    width = len(rows[0].cells)
    columns = [at for at in range(width) if any(row.cells[at] not in _GAPS for row in rows)]
    texts = ["".join([_symbol(source, row, at) for at in columns]) for row in body]
    inputs = _count_inputs(source, columns, texts, rows[0].line)
    labels = [*default_names("x", inputs), *default_names("y", len(columns) - inputs)]
    if names:
        labels = [
            "_".join(names[at].split()).lstrip("#") or old
            for at, old in zip(columns, labels, strict=True)
        ]
    pla = Pla.from_planes(
        inputs=tuple(labels[:inputs]),
        outputs=tuple(labels[inputs:]),
        input_plane="".join([text[:inputs] for text in texts]).encode(),
        output_plane="".join([text[inputs:] for text in texts]).encode(),
        name=function_name(source) or "table",
    )
    if overlap := pla.replace(type="fr").overlap():
        on, off = body[overlap.on_row].line, body[overlap.off_row].line
        raise source.error(
            f"output {overlap.output} is 1 in line {on} and 0 in line {off} at the same point",
            max(on, off),
        )
    warnings = []
    if names and {"0", "1"} & set(names):  # they may be bit numbers, or values beside a typing slip
        warnings.append(source.warning("this row is taken as the columns' names", rows[0].line))
    if b"-" not in pla.input_plane and len({text[:inputs] for text in texts}) < 2**inputs:
        warnings.append(source.warning("the points that no row lists are 0"))
    return pla.replace(warnings=tuple(warnings))


def _rows(source: Source) -> list[_Row]:
    """The rows that hold anything, all as wide as the first."""
    lines = ["" if line.startswith(("sep=", "#")) else line for line in source.text.split("\n")]
    first = next(filter(str.strip, lines), "")
    reader = csv.reader(lines, delimiter=max(",;\t", key=first.count), skipinitialspace=True)
    try:
        rows = [_Row(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
    except csv.Error as error:
        raise source.error(f"it is not CSV: {error}", reader.line_num) from None
    if not (rows := [row for row in rows if any(row.cells)]):
        raise source.error("it is empty")
    if (width := len(rows[0].cells)) > MAX_COLUMNS:
        raise source.error(f"it has more than {MAX_COLUMNS} columns", rows[0].line)
    for line, cells in rows:
        if any(cells[width:]):
            raise source.error(f"the row has {len(cells)} cells, but the first has {width}", line)
        cells += [""] * (width - len(cells))
    return rows


def _holds_names(row: _Row) -> bool:
    """`x` and `d` are names as well as values. They are names only if no other cell is a value."""
    cells = [cell for cell in row.cells if cell not in _GAPS]
    if not all(map(_value, cells)):
        return True
    return set(cells) <= set("xXdD") and len(set(cells)) == len(cells)


def _value(cell: str) -> str | None:
    if symbol := _SYMBOLS.get(cell := cell.lower()):
        return symbol
    return found[1] if (found := _DECIMAL.fullmatch(cell)) else None


def _symbol(source: Source, row: _Row, at: int) -> str:
    if (symbol := _value(row.cells[at])) is None:
        found = repr(row.cells[at]) if row.cells[at] else "empty"
        raise source.error(f"cell {at + 1} must be 0, 1, or x for either, but is {found}", row.line)
    return symbol


def _count_inputs(source: Source, columns: list[int], texts: list[str], line: int) -> int:
    gaps = [at for at in range(1, len(columns)) if columns[at] != columns[at - 1] + 1]
    if len(gaps) == 1:
        return gaps[0]
    inputs = len(texts).bit_length() - 1
    points = {text[:inputs] for text in texts if "-" not in text[:inputs]}
    if not gaps and 0 < inputs < len(columns) and len(points) == len(texts) == 2**inputs:
        return inputs
    raise source.error("put one empty column between the inputs and the outputs", line)
