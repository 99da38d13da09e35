"""Equations for people to read, in the syntax of eqntott: `y = (a & !b) | c;`.

An output whose terms give its complement is written as a product of sums.
"""

import re

from edaflow.model.cover import Cover
from edaflow.model.netlist import FreshNames
from edaflow.model.pla import Pla

WRITES = (Pla, Cover)

_SYNTAX = re.compile(r"""[!&|()=;"#]|^(?:[01]|INORDER|OUTORDER)$""")
_LINE_WIDTH = 100  # a longer equation gets a line for each term


def write(thing: Pla | Cover) -> str:
    cover = thing.cover if isinstance(thing, Pla) else thing
    rows = list(cover.halves())
    ports = FreshNames(())
    inputs, outputs = (
        tuple(_quoted(ports.like(name)) for name in names)
        for names in (cover.inputs, cover.outputs)
    )
    lines = [f"INORDER = {' '.join(inputs)};", f"OUTORDER = {' '.join(outputs)};"]
    for column, name in enumerate(outputs):
        cubes = [cube for cube, outputs in rows if outputs[column] == ord("1")]
        lines.append(f"{name} = {_equation(cubes, inputs, column in cover.complemented)};")
    return "\n".join([*lines, ""])


def literals_of(cube: bytes, names: tuple[str, ...], inverted: bool = False) -> list[str]:
    return [
        name if (symbol == "1") != inverted else f"!{name}"
        for symbol, name in zip(cube.decode(), names, strict=True)
        if symbol != "-"
    ]


def _quoted(name: str) -> str:
    """In quotes if it would read as an operator or a constant. A quote within it is doubled."""
    return '"' + name.replace('"', '""') + '"' if _SYNTAX.search(name) else name


def _equation(cubes: list[bytes], names: tuple[str, ...], complemented: bool) -> str:
    inner, outer = ("|", "&") if complemented else ("&", "|")
    terms = [literals_of(cube, names, complemented) for cube in cubes]
    if not terms or not all(terms):
        return "1" if bool(terms) != complemented else "0"
    texts = [f"({f' {inner} '.join(term)})" if len(term) > 1 else term[0] for term in terms]
    text = f" {outer} ".join(texts)
    return f"\n    {outer} ".join(texts) if len(text) > _LINE_WIDTH else text
