"""OR-Library rail: rows and columns, then each column's cost, count and rows."""

from edaflow.formats import set_cover
from edaflow.formats.source import Source
from edaflow.model.problem import Problem


def recognises(source: Source) -> bool:
    return set_cover.is_in(source, "rail")


def read(source: Source) -> Problem:
    return set_cover.read(source, "rail")
