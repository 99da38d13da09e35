"""Steiner triples: columns and rows, then each row's three columns. Every column costs 1."""

from edaflow.formats import set_cover
from edaflow.formats.source import Source
from edaflow.model.problem import Problem


def recognises(source: Source) -> bool:
    return set_cover.is_in(source, "steiner")


def read(source: Source) -> Problem:
    return set_cover.read(source, "steiner")
