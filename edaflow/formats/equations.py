"""Sums of products for people to read, in the syntax of eqntott: `y = (a & !b) | c;`."""

from edaflow.model.cover import Cover
from edaflow.model.pla import Pla

WRITES = (Pla, Cover)

_LINE_WIDTH = 100  # a longer sum gets a line for each term


def write(thing: Pla | Cover) -> str:
    cover = thing.cover if isinstance(thing, Pla) else thing
    terms = [(_product(cube, cover.inputs), outputs) for cube, outputs in cover.halves()]
    lines = [f"INORDER = {' '.join(cover.inputs)};", f"OUTORDER = {' '.join(cover.outputs)};"]
    for column, name in enumerate(cover.outputs):
        products = [product for product, outputs in terms if outputs[column] == ord("1")]
        lines.append(f"{name} = {_sum(products, column in cover.complemented)};")
    return "\n".join([*lines, ""])


def _product(cube: bytes, names: tuple[str, ...]) -> str:
    literals = [
        name if symbol == "1" else f"!{name}"
        for symbol, name in zip(cube.decode(), names, strict=True)
        if symbol != "-"
    ]
    return f"({' & '.join(literals)})" if len(literals) > 1 else "".join(literals)


def _sum(products: list[str], complemented: bool) -> str:
    if not products or "" in products:
        return "1" if bool(products) != complemented else "0"
    text = " | ".join(products)
    if len(text) > _LINE_WIDTH:
        text = "\n    | ".join(products)
    return f"!({text})" if complemented else text
