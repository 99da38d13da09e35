"""OR-Library scp: rows and columns, each column's cost, then each row's count and columns."""

from edaflow.formats import set_cover
from edaflow.formats.source import Source
from edaflow.model.problem import Problem


def recognises(source: Source) -> bool:
    return set_cover.is_in(source, "scp")


def read(source: Source) -> Problem:
    return set_cover.read(source, "scp")
