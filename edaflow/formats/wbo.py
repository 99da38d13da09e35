"""WBO: OPB with `soft: TOP ;` in place of the objective, and `[weight]` before each soft row."""

from edaflow.formats.opb import COMMENT, read
from edaflow.formats.scanning import first_line
from edaflow.formats.source import Source

__all__ = ["read", "recognises"]


def recognises(source: Source) -> bool:
    start, end = first_line(source, COMMENT)
    return source.data[start:end].partition(b":")[0].strip().lower() == b"soft"
