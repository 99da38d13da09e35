"""VPR's routing-resource graph, as `--write_rr_graph` writes it in XML. It is read in pieces."""

import codecs
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from importlib import import_module
from itertools import chain
from xml.parsers import expat

from edaflow.formats.source import MAX_RATIO, FilePath, Source, unpacker_of, utf16_of
from edaflow.kernels.route.graph_xml import GraphScanner
from edaflow.model.errors import InputError
from edaflow.model.fabric import BlockType, Fabric
from edaflow.model.layout import Layout

PIECE = 2**21  # bytes
MAX_TAG = 2**20
MAX_PREAMBLE = 2**28  # of all that is outside the nodes and edges
MAX_DEPTH = 64
_FIXED_SWITCHES = ("short", "buffer")


def recognises(source: Source) -> bool:
    start = source.raw[:8192].replace(b"\0", b"")
    return b"<rr_graph" in start or b"<!DOCTYPE rr_graph" in start


def read(source: Source, check: Callable[[], object] = lambda: None) -> Layout:
    pieces = (source.raw[at : at + PIECE] for at in range(0, len(source.raw), PIECE))
    return _read_pieces(pieces, source.path, check, len(source.raw))


def load(path: FilePath, check: Callable[[], object] = lambda: None) -> Layout:
    """Read a graph from a file, without holding a large one in memory. `check` may end that."""
    name = os.fspath(path)
    if os.path.isfile(name) and (size := os.path.getsize(name)) > PIECE:
        return _read_pieces(_pieces_of(name), name, check, MAX_RATIO * size)
    return read(Source.load(name), check)


def _pieces_of(path: str) -> Iterator[bytes]:
    with ExitStack() as stack:
        try:
            stream = stack.enter_context(open(path, "rb"))
            if module := unpacker_of(stream.peek()):
                stream = stack.enter_context(import_module(module).open(stream))
        except OSError as error:
            raise InputError(f"cannot read it: {error.strerror or error}", path) from None
        try:
            yield from iter(lambda: stream.read(PIECE), b"")
        except MemoryError:
            raise
        except Exception as error:  # each module has error classes of its own
            raise InputError(f"its data is damaged: {error}", path) from None


def _read_pieces(
    pieces: Iterable[bytes], path: str, check: Callable[[], object], most: int
) -> Layout:
    scanner, preamble = GraphScanner(), _Preamble()
    left, size = b"", 0
    try:
        for piece in _as_utf8(iter(pieces)):
            check()
            taken, rest = scanner.scan(left := left + piece)
            left, size = left[taken:], size + taken
            if len(left) > MAX_TAG:
                cause = f"this tag is longer than the limit of {MAX_TAG >> 20} MiB"
                raise InputError(cause, None, scanner.line)
            if size > 3 * most:  # as UTF-8, text may have grown
                raise InputError(f"it unpacks to over {MAX_RATIO} times its size, past the limit")
            preamble.feed(rest)
        preamble.feed(left, last=True)
        return Layout(_fabric(scanner, preamble), path=path)
    except InputError as error:
        raise InputError(error.cause, path, error.line) from None
    except expat.ExpatError as error:
        cause = f"it is not a whole routing-resource graph in XML: {expat.ErrorString(error.code)}"
        if path.lower().endswith(".bin"):
            cause += "; have VPR write the graph to a name that ends in .xml"
        raise InputError(cause, path, error.lineno) from None


def _as_utf8(pieces: Iterator[bytes]) -> Iterator[bytes]:
    first = next(pieces, b"")
    pieces = chain([first], pieces)
    if (encoding := utf16_of(first)) is None:
        return pieces
    return (text.encode() for text in codecs.iterdecode(pieces, encoding, "replace"))


def _fabric(scanner: GraphScanner, preamble: "_Preamble") -> Fabric:
    kinds, capacities, places = scanner.nodes()
    if not kinds:
        raise InputError("it has no <rr_nodes>, so it is no routing-resource graph")
    edges, switches = scanner.successors()
    for switch, (kind, line) in preamble.fixed_switches.items():
        if switch in switches:
            cause = (
                f"switch {switch} is a {kind}, which cannot be turned off; that is not supported"
            )
            raise InputError(cause, None, line)
    types = preamble.block_types
    blocks = {tile: types[number] for tile, number in preamble.tiles.items() if number in types}
    return Fabric(kinds, capacities, places, edges, switches, preamble.width, blocks)


class _Preamble:
    """The switches, block types and grid, through expat."""

    def __init__(self) -> None:
        self.width: int | None = None
        self.fixed_switches: dict[int, tuple[str, int]] = {}
        self.block_types: dict[int, BlockType] = {}
        self.tiles: dict[tuple[int, int, int], int] = {}
        self._pins: dict[int, str] = {}
        self._pin: int | None = None
        self._depth = self._size = 0
        self._parser = parser = expat.ParserCreate("utf-8")
        parser.StartDoctypeDeclHandler = self._refuse_doctype
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end

    def feed(self, text: bytes, *, last: bool = False) -> None:
        self._size += len(text) - text.count(b"\n")
        if self._size > MAX_PREAMBLE:
            raise self._error(f"it has over {MAX_PREAMBLE >> 20} MiB that is neither node nor edge")
        self._parser.Parse(text if text.isascii() else text.decode(errors="replace").encode(), last)

    def _error(self, cause: str) -> InputError:
        return InputError(cause, None, self._parser.CurrentLineNumber)

    def _refuse_doctype(self, *_: object) -> None:
        raise self._error("a graph has no DOCTYPE; entities are not expanded")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        def number(name: str, default: str = "") -> int:
            word = attributes.get(name, default).strip()
            if not (word.isdecimal() and len(word) < 10):
                raise self._error(f"`{name}` of <{tag}> must be a number, not {word[:20]!r}")
            return int(word)

        self._depth += 1
        if self._depth == 1 and tag != "rr_graph":
            raise self._error(f"a routing-resource graph starts with <rr_graph>, not <{tag}>")
        if self._depth > MAX_DEPTH:
            raise self._error(f"its tags nest deeper than the limit of {MAX_DEPTH}")
        if tag == "grid_loc":
            self.tiles[number("x"), number("y"), number("layer", "0")] = number("block_type_id")
        elif tag == "pin" and "ptc" in attributes:
            self._pin = number("ptc")
            self._parser.CharacterDataHandler = self._name_pin
        elif tag == "block_type":
            self._pins = {}
            self.block_types[number("id")] = BlockType(attributes.get("name", ""), self._pins)
        elif tag == "switch" and attributes.get("type") in _FIXED_SWITCHES:
            self.fixed_switches[number("id")] = attributes["type"], self._parser.CurrentLineNumber
        elif tag == "channel":
            self.width = number("chan_width_max")

    def _name_pin(self, text: str) -> None:
        if self._pin is not None:
            self._pins[self._pin] = self._pins.get(self._pin, "") + text.strip()

    def _end(self, _tag: str) -> None:
        self._depth -= 1
        self._parser.CharacterDataHandler = None
