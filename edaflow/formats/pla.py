"""The Berkeley PLA format of espresso."""

import os
import re
from collections.abc import Iterator

from edaflow.formats.pla_scanner import COMPLEMENT_MARK, INPUT_SYMBOLS, OUTPUT_SYMBOLS, Scanner
from edaflow.formats.pla_writer import write as write
from edaflow.formats.source import Source
from edaflow.model.cover import Cover
from edaflow.model.errors import InputError
from edaflow.model.pla import TYPES, Pla
from edaflow.model.planes import default_names

WRITES = (Pla, Cover)

_SIZE_LINE = re.compile(rb"^[ \t]*\.(?:i|o|mv)[ \t]+[-+]?\d", re.MULTILINE | re.IGNORECASE)
_HEAD_BYTES = 2**16  # how far `recognises` looks
_SYNONYMS = bytes.maketrans(b"234", b"-~1")
_END_LINE = re.compile(rb"^[ \t]*\.e(?:nd)?[ \t]*(?:#.*)?$", re.MULTILINE | re.IGNORECASE)


def recognises(source: Source) -> bool:
    return _SIZE_LINE.search(source.data, 0, _HEAD_BYTES) is not None


def read(source: Source) -> Pla:
    return _Reader(source).read()


def read_many(source: Source) -> Iterator[Pla]:
    """Each PLA of a file in which `.e` ends one and the next follows."""
    start = lines_before = 0
    for end in [*(found.end() for found in _END_LINE.finditer(source.data)), len(source.data)]:
        part = _Part(source.data[start:end], source.path, lines_before)
        if not start or re.search(rb"^[ \t]*[^\s#]", part.data, re.MULTILINE):
            yield read(part)
        if end == len(source.data):
            return
        start, lines_before = end, lines_before + part.data.count(b"\n")


def function_name(source: Source) -> str:
    return os.path.basename(source.path).strip("<>.").split(".")[0]


class _Part(Source):
    """Some lines of a file, which keep their numbers."""

    def __init__(self, raw: bytes, path: str, lines_before: int) -> None:
        super().__init__(raw, path)
        self._before = lines_before

    def error(self, cause: str, line: int | None = None) -> InputError:
        return super().error(cause, line and line + self._before)

    def warning(self, cause: str, line: int | None = None) -> str:
        return super().warning(cause, line and line + self._before)


class _Reader(Scanner):
    """Gives the keywords and the rows their meaning."""

    def read(self) -> Pla:
        self._scan()
        if self.width is None:
            raise self.source.error(f"it has no {'.o' if '.i' in self.values else '.i'} line")
        pla = Pla.from_planes(
            **self._columns(),
            labelled=tuple(keyword for keyword in (".ilb", ".ob") if keyword in self.values),
            output_plane=self._plane(self.inputs, self.width, OUTPUT_SYMBOLS, "an output"),
            type=self._type(),
            phase=self._bits(".phase"),
            complemented=tuple(at for at, b in enumerate(self._bits(COMPLEMENT_MARK)) if b == "0"),
            name=function_name(self.source) or "pla",
            warnings=self._all_warnings(),
        )
        if overlap := pla.overlap():
            on, off = self.row_lines[overlap.on_row], self.row_lines[overlap.off_row]
            raise self.source.error(
                f"ON and OFF overlap: output {overlap.output} is ON in line {on} "
                f"and OFF in line {off} at the same point",
                max(on, off),
            )
        if gap := pla.gap():
            raise self.source.error(gap, self.places[".type"])
        if self.requests:
            from edaflow.formats.pla_values import decoded

            return decoded(pla, self.requests, self.source)
        return pla

    def _columns(self) -> dict[str, object]:
        """The names, and the input plane."""
        plane = self._plane(0, self.inputs, INPUT_SYMBOLS, "an input")
        inputs = list(self._names(".ilb", "x"))
        outputs = list(self._names(".ob", "y"))
        if (variables := self.variables) is not None:
            plane = variables.excluding(plane, self.row_lines)
            for at in range(len(variables.sizes)):
                inputs += variables.value_names(at)
            if variables.kiss:
                outputs[:0] = [f"{state}.next" for state in inputs[-variables.states :]]
        sizes = variables.sizes if variables else ()
        return dict(inputs=tuple(inputs), outputs=tuple(outputs), input_plane=plane, valued=sizes)

    def _plane(self, start: int, end: int, symbols: bytes, what: str) -> bytes:
        plane = b"".join([row[start:end] for row in self.rows])
        if stray := plane.translate(None, symbols):
            line = self.row_lines[plane.index(stray[0]) // (end - start)]
            symbol = stray.decode(errors="replace")[0]
            raise self.source.error(
                f"{symbol!r} is not {what} symbol; those are {' '.join(symbols.decode())}", line
            )
        if b"3" in plane and "r" in self._type():
            line = self.row_lines[plane.index(b"3") // (end - start)]
            self._warn("3 is read as ~, as espresso's manual says; its code reads it as 0", line)
        return plane.translate(_SYNONYMS)

    def _names(self, keyword: str, prefix: str) -> tuple[str, ...]:
        count = self._name_count(keyword)
        defaults = default_names(prefix, count)
        if keyword not in self.values:
            return defaults
        names, line = self.values[keyword], self.places[keyword]
        complaint = f"{keyword} lists {len(names)} names for {count} columns"
        if len(names) > count:
            raise self.source.error(complaint, line)
        if len(names) < count:
            self._warn(f"{complaint}; the others are named from {defaults[len(names)]} on", line)
        if len(set(names)) < len(names):
            self._warn(f"{keyword} gives two columns the same name", line)
        return (*names, *defaults[len(names) :])

    def _type(self) -> str:
        name = " ".join(self.values.get(".type", ["fd"])).lower()
        if name not in TYPES:
            raise self.source.error(
                f".type must be one of {', '.join(TYPES)}, not {name!r}", self.places[".type"]
            )
        return name

    def _bits(self, keyword: str) -> str:
        bits = "".join(self.values.get(keyword, ()))
        if keyword in self.values and (len(bits) != self.outputs or bits.strip("01")):
            raise self.source.error(
                f"{keyword} needs one 0 or 1 for each of the {self.outputs} outputs",
                self.places[keyword],
            )
        return bits

    def _all_warnings(self) -> tuple[str, ...]:
        count = str(len(self.rows))
        if (claim := " ".join(self.values.get(".p", [count]))) != count:
            self._warn(f".p says {claim} rows, but there are {count}", self.places[".p"])
        sizes = [len(field) for field in self._fields(self.row_lines[0])] if self.rows else []
        is_split = len(sizes) == 2 and sum(sizes) == self.width and not self.variables
        if is_split and sizes[0] != self.inputs:
            self._warn(
                f"the row has its gap after {sizes[0]} symbols, but .i is {self.inputs}",
                self.row_lines[0],
            )
        return tuple(self.warnings)
