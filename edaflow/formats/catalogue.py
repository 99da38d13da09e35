"""Every format by name, and reading and writing through them.

A format is the module of this package that has its name. One that reads has
`recognises(source) -> bool`, which looks at the first lines only, and `read(source)`. One that
writes has `write(thing) -> str`, and `WRITES`, the classes that it takes.
"""

import os
from collections.abc import Sequence
from importlib import import_module
from types import ModuleType
from typing import Any, NamedTuple

from edaflow.formats.destination import write_text
from edaflow.formats.source import COMPRESSED_SUFFIXES, FilePath, Source
from edaflow.formats.title import without_title
from edaflow.model.errors import InputError, OutputError


class Format(NamedTuple):
    name: str
    holds: str
    suffixes: tuple[str, ...]
    reads: bool = True
    writes: bool = True

    @property
    def module(self) -> ModuleType:
        return import_module(f"edaflow.formats.{self.name}")


# Content is tried in this order: formats with a mark of their own first, bare numbers last.
FORMATS = (
    Format("aiger", "circuit", (".aig", ".aag"), writes=False),
    Format("bdd", "diagram", (".bdd",)),
    Format("order", "variable order", (".order",)),
    Format("rr_graph", "layout", (".xml",), writes=False),
    Format("vpr_route", "layout", (".route",)),
    Format("gr", "layout", (".gr",), writes=False),
    Format("ispd_result", "layout", (), reads=False),
    Format("pla", "function", (".pla", ".esp")),
    Format("blif", "circuit", (".blif",)),
    Format("bench", "circuit", (".bench",)),
    Format("verilog", "circuit", (".v", ".sv")),
    Format("csv", "function", (".csv", ".tsv"), writes=False),
    Format("cnf", "problem", (".cnf", ".dimacs")),
    Format("wbo", "problem", (".wbo",), writes=False),
    Format("opb", "problem", (".opb",)),
    Format("wcnf", "problem", (".wcnf",)),
    Format("scp", "problem", (".scp",), writes=False),
    Format("rail", "problem", (".rail",), writes=False),
    Format("steiner", "problem", (), writes=False),
    Format("equations", "function", (".eqn", ".eq"), reads=False),
    Format("dot", "diagram", (".dot", ".gv"), reads=False),
    Format("lp", "problem", (".lp",), reads=False),
    Format("solution", "solution", (".sol",), reads=False),
    Format("atalanta", "patterns", (".test", ".pat", ".vec")),
    Format("stil", "patterns", (".stil",)),
    Format("testbench", "patterns", (), reads=False),
)


def read(path: FilePath, *, format: str | None = None) -> Any:  # noqa: ANN401
    """Read a file of any kind. The content tells the format, unless `format` does."""
    return read_source(Source.load(path), format)


def read_source(source: Source, name: str | None = None, holds: Sequence[str] = ()) -> Any:  # noqa: ANN401
    """Read `source`, refusing it if `holds` lists the kinds wanted and it is of another."""
    readers = [entry for entry in FORMATS if entry.reads]
    if not name and format_of(source.path) != "order":  # there, any word may be a name
        source = without_title(source) or source
    entry = _named(name, readers) if name else _recognised(source, readers)
    if holds and entry.holds not in holds:
        wanted = " or a ".join(holds)
        raise source.error(f"it holds a {entry.holds} in {entry.name} format, not a {wanted}")
    return entry.module.read(source)


def write(thing: object, path: FilePath, *, format: str | None = None) -> None:
    """Write an answer or a model. The suffix tells the format, unless `format` does."""
    write_text(path, render(thing, format or format_of(path)))


def render(thing: object, name: str | None = None) -> str:
    """`thing` as text in the named format, or else in the first that takes it."""
    writers = [entry for entry in FORMATS if entry.writes]
    for entry in [_named(name, writers)] if name else writers:
        if isinstance(thing, entry.module.WRITES):
            return str(entry.module.write(thing))
    raise OutputError(f"a {type(thing).__name__} cannot be written as {name or 'a file'}")


def format_of(path: FilePath) -> str | None:
    """The format that a file's suffix stands for, if any."""
    stem, suffix = os.path.splitext(os.fspath(path).lower())
    if suffix in COMPRESSED_SUFFIXES:
        suffix = os.path.splitext(stem)[1]
    return next((entry.name for entry in FORMATS if suffix in entry.suffixes), None)


def suffix_of(name: str) -> str:
    return _named(name, list(FORMATS)).suffixes[0]


def _named(name: str, among: list[Format]) -> Format:
    for entry in among:
        if entry.name == name.lower():
            return entry
    raise InputError(f"the format must be one of {', '.join(e.name for e in among)}, not {name!r}")


def _recognised(source: Source, readers: list[Format]) -> Format:
    # The suffix only says what to try first, and whose reader explains a file that none knows.
    hinted = [entry for entry in readers if entry.name == format_of(source.path)]
    for entry in hinted + readers:
        if entry.module.recognises(source):
            return entry
    if hinted:
        return hinted[0]
    if not source.data.strip():
        raise source.error("it is empty")
    raise source.error(f"it is in none of the formats {', '.join(e.name for e in readers)}", 1)
