"""Turns one bit of an `assign` into gates, adding as few nets of our own as it can.

A sum of products, a chain of `^` and a `?:` of nets are one gate each, so their faults sit on the
user's nets and pins only. Any other part of an expression gets a net such as `y$1`.
"""

from collections.abc import Callable, Iterator

from edaflow.formats.hierarchy import Cell
from edaflow.formats.verilog_syntax import Term
from edaflow.model.gates import Cubes, Gate

_KINDS = {  # plain, inverted
    "net": (Gate.BUF, Gate.NOT),
    "0": (Gate.ZERO, Gate.ONE),
    "1": (Gate.ONE, Gate.ZERO),
    "&": (Gate.AND, Gate.NAND),
    "|": (Gate.OR, Gate.NOR),
    "^": (Gate.XOR, Gate.XNOR),
}


def cells_of(name: str, root: Term, line: int, new_net: Callable[[str], str]) -> Iterator[Cell]:
    waiting = [(name, root)]

    def literal(term: Term) -> Term:
        if not term.net:
            waiting.append((new_net(name), term))
            return Term("net", net=waiting[-1][0])
        return term

    while waiting:
        net, term = waiting.pop()
        kind, pins, cubes = _gate(term, literal)
        yield Cell(net, kind, pins, line, cubes)


def _gate(term: Term, literal: Callable[[Term], Term]) -> tuple[Gate, list[str], Cubes]:
    """`literal` gives a net, plain or inverted, for any term."""
    if not term.operands:
        return _KINDS[term.operator][term.inverted], [term.net] if term.net else [], ()
    if term.operator == "^":
        parts = [literal(part) for part in _spread(term, "^")]
        odd = (term.inverted + sum(part.inverted for part in parts)) % 2
        return _KINDS["^"][odd], [part.net for part in parts], ()
    if term.operator == "?":
        select, high, low = parts = [literal(part) for part in term.operands]
        if not any(part.inverted for part in (term, *parts)):
            return Gate.MUX, [part.net for part in parts], ()
        return _sum([[select, high], [select.inverse(), low], [high, low]], term.inverted)
    summands = _spread(term, "|") if term.operator == "|" else [term._replace(inverted=False)]
    products = [
        [literal(factor) for factor in _spread(part, "&")]
        if part.operator == "&" and not part.inverted
        else [literal(part)]
        for part in summands
    ]
    factors = [factor for product in products for factor in product]
    if len(products) in (1, len(factors)) and not any(factor.inverted for factor in factors):
        return _KINDS[term.operator][term.inverted], [factor.net for factor in factors], ()
    return _sum(products, term.inverted)


def _spread(term: Term, operator: str) -> list[Term]:
    """Its operands, with `(a & b) & c` taken as `a & b & c`."""
    parts, stack = [], list(reversed(term.operands))
    while stack:
        part = stack.pop()
        if part.operator == operator and not part.inverted:
            stack += reversed(part.operands)
        else:
            parts.append(part)
    return parts


def _sum(products: list[list[Term]], inverted: bool) -> tuple[Gate, list[str], Cubes]:
    pins = list(dict.fromkeys(factor.net for product in products for factor in product))
    cubes = []
    for product in products:
        symbols = {factor.net: "10"[factor.inverted] for factor in product}
        if all(symbols[factor.net] == "10"[factor.inverted] for factor in product):  # no a & ~a
            cubes.append("".join(symbols.get(pin, "-") for pin in pins))
    return Gate.NSOP if inverted else Gate.SOP, pins, tuple(cubes)
