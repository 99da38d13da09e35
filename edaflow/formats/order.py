"""An order as plain text: a line with the format's version, then the names from the top down."""

from edaflow.formats.scanning import first_line
from edaflow.formats.source import Source
from edaflow.model.bdd import Bdd
from edaflow.model.order import Order

WRITES = (Order, Bdd)
MARK, VERSION = "edaflow-order", "1"


def recognises(source: Source) -> bool:
    start, end = first_line(source, b"")
    return source.data[start:end].lower().split()[:1] == [MARK.encode()]


def read(source: Source) -> Order:
    """The first line may be left out, and any white space may part the names."""
    words = source.text.split()
    if not recognises(source):
        return Order(tuple(words))
    if words[1:2] != [VERSION]:
        line = source.line_at(first_line(source, b"")[0])
        raise source.error(f"this edaflow reads only '{MARK} {VERSION}'", line)
    return Order(tuple(words[2:]))


def write(thing: Order | Bdd) -> str:
    order = thing.order if isinstance(thing, Bdd) else thing
    return "\n".join([f"{MARK} {VERSION}", *order.names, ""])
