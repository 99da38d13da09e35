"""The Berkeley PLA format of espresso.

espresso reads rows as a stream of characters, so a row of the wrong width silently changes the
function. Here a row may run over several lines, but it must end where a line ends.
"""

import os
import re

from edaflow.formats.source import Source
from edaflow.model.cover import Cover
from edaflow.model.errors import InputError
from edaflow.model.pla import TYPES, Pla
from edaflow.model.planes import MAX_COLUMNS, default_names

WRITES = (Pla, Cover)

_SIZE_LINE = re.compile(rb"^[ \t]*\.(?:i|o|mv)[ \t]+[-+]?\d", re.MULTILINE | re.IGNORECASE)
_HEAD_BYTES = 2**16  # how far `recognises` looks
_SEPARATORS = b" \t\f\v|"
_NO_BREAK_SPACE = "\xa0".encode()  # in tables pasted from a web page
_INPUT_SYMBOLS, _OUTPUT_SYMBOLS = b"01-2", b"01-~234"
_SYNONYMS = bytes.maketrans(b"234", b"-~1")
_MULTIPLE_VALUED = (".mv", ".label", ".pair", ".kiss", ".symbolic", ".symbolic-output")
_COMPLEMENT_MARK = "#.phase"  # espresso's sign that rows describe an output's complement


def recognises(source: Source) -> bool:
    return _SIZE_LINE.search(source.data, 0, _HEAD_BYTES) is not None


def read(source: Source) -> Pla:
    return _Reader(source).read()


def write(thing: Pla | Cover) -> str:
    lines = [f".i {len(thing.inputs)}", f".o {len(thing.outputs)}"]
    for keyword, prefix, names in ((".ilb", "x", thing.inputs), (".ob", "y", thing.outputs)):
        if names != default_names(prefix, len(names)):
            lines.append(" ".join((keyword, *names)))
    if isinstance(thing, Pla) and thing.type != "fd":
        lines.append(f".type {thing.type}")
    if isinstance(thing, Pla) and thing.phase:
        lines.append(f".phase {thing.phase}")
    if thing.complemented:
        names = tuple(thing.outputs[column] for column in thing.complemented)
        bits = "".join("10"[column in thing.complemented] for column in range(len(thing.outputs)))
        lines.append(f"# The rows give the complement of: {' '.join(names)}")
        lines.append(f"{_COMPLEMENT_MARK} {bits}")
    return "\n".join([*lines, f".p {len(thing)}", *thing, ".e", ""])


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.data = source.data.replace(_NO_BREAK_SPACE, b" ")
        self.lines = self.data.split(b"\n")
        self.values: dict[str, list[str]] = {}  # the words after each keyword
        self.places: dict[str, int] = {}  # and its line
        self.inputs = self.outputs = 0
        self.width: int | None = None  # of a row, once both sizes are known
        self.rows: list[bytes] = []
        self.row_lines: list[int] = []
        self.partial = b""  # a row that has begun and not ended
        self.open_names: str | None = None  # the keyword whose list may go on in the next line
        self.warnings: list[str] = []

    def read(self) -> Pla:
        self._scan()
        if self.width is None:
            raise self.source.error(f"it has no {'.o' if '.i' in self.values else '.i'} line")
        pla = Pla.from_planes(
            inputs=self._names(".ilb", "x", self.inputs),
            outputs=self._names(".ob", "y", self.outputs),
            input_plane=self._plane(0, self.inputs, _INPUT_SYMBOLS, "an input"),
            output_plane=self._plane(self.inputs, self.width, _OUTPUT_SYMBOLS, "an output"),
            type=self._type(),
            phase=self._bits(".phase"),
            complemented=tuple(at for at, b in enumerate(self._bits(_COMPLEMENT_MARK)) if b == "0"),
            name=os.path.basename(self.source.path).strip("<>.").split(".")[0] or "pla",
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
        return pla

    def _scan(self) -> None:
        packed_lines = self.data.translate(None, _SEPARATORS).split(b"\n")
        for number, packed in enumerate(packed_lines, 1):
            plain = packed and packed[0] != ord(".") and ord("#") not in packed
            if plain and len(packed) == self.width and not (self.partial or self.open_names):
                self.rows.append(packed)
                self.row_lines.append(number)
            elif packed and not self._take_line(packed, number):
                if any(line and line[:1] != b"#" for line in packed_lines[number:]):
                    self._warn("the PLA ends here, and the text after it is ignored", number)
                break
        if self.partial:
            raise self._wrong_width(len(self.partial))

    def _take_line(self, packed: bytes, number: int) -> bool:
        """Take anything but a plain whole row. False means that the PLA has ended."""
        if packed.startswith(b"#"):
            words = self.lines[number - 1].decode().split()
            if len(words) == 2 and words[0] == _COMPLEMENT_MARK and not words[1].strip("01"):
                self._remember(_COMPLEMENT_MARK, words[1:], number)
        elif packed.startswith(b"."):
            if self.partial:
                raise self._wrong_width(len(self.partial))
            keyword, *words = self._words(number)
            if keyword.lower() in (".e", ".end"):
                return False
            self._take_keyword(keyword.lower(), words, number)
        elif self.open_names and packed.partition(b"#")[0].strip(_OUTPUT_SYMBOLS):
            self.values[self.open_names] += self._words(number)
            self._keep_open(self.open_names)
        elif self.width is not None:
            self.open_names = None
            self._take_row_part(packed.partition(b"#")[0], self.width, number)
        elif not packed.strip(_OUTPUT_SYMBOLS):  # other text before the sizes is a title
            raise self.source.error("a row comes before .i and .o", number)
        return True

    def _words(self, number: int) -> list[str]:
        return re.split(r"\s#", self.lines[number - 1].decode(), maxsplit=1)[0].split()

    def _take_keyword(self, keyword: str, words: list[str], number: int) -> None:
        self.open_names = None
        if keyword in _MULTIPLE_VALUED:
            raise self.source.error(
                f"{keyword} makes multiple-valued variables, which are not supported yet", number
            )
        if keyword in (".i", ".o"):
            self._remember(keyword, words, number)
            self._take_size(keyword, words, number)
        elif keyword in (".ilb", ".ob"):
            self._remember(keyword, words, number)
            self._keep_open(keyword)
        elif keyword == ".type" and self.rows:
            raise self.source.error(".type must come before the rows", number)
        elif keyword in (".type", ".phase"):
            self._remember(keyword, words, number)
        elif keyword == ".p":
            self.values[keyword], self.places[keyword] = words, number
        else:
            self._warn(f"the unknown keyword {keyword} is ignored", number)

    def _remember(self, keyword: str, words: list[str], number: int) -> None:
        if self.values.setdefault(keyword, words) != words:
            first = self.places[keyword]
            raise self.source.error(f"{keyword} differs from the one in line {first}", number)
        self.places.setdefault(keyword, number)

    def _take_size(self, keyword: str, words: list[str], number: int) -> None:
        text, least = " ".join(words), int(keyword == ".o")
        if not re.fullmatch("[0-9]{1,9}", text) or not least <= int(text) <= MAX_COLUMNS:
            raise self.source.error(
                f"{keyword} needs a number from {least} to {MAX_COLUMNS}, not {text!r}", number
            )
        if keyword == ".i":
            self.inputs = int(text)
        else:
            self.outputs = int(text)
        if ".i" in self.values and ".o" in self.values:
            self.width = self.inputs + self.outputs

    def _keep_open(self, keyword: str) -> None:
        wanted = self.inputs if keyword == ".ilb" else self.outputs
        self.open_names = keyword if len(self.values[keyword]) < wanted else None

    def _take_row_part(self, symbols: bytes, width: int, number: int) -> None:
        if stray := symbols.translate(None, _OUTPUT_SYMBOLS):
            raise self.source.error(f"{stray.decode()[0]!r} cannot stand in a row", number)
        if not self.partial:
            self.row_lines.append(number)
            # Two short rows can add up to one row's width; the gap between planes betrays them.
            fields = self._fields(number)
            if len(symbols) < width and len(fields) == 2 and len(fields[1]) == self.outputs:
                raise self._wrong_width(len(symbols))
        if len(self.partial) + len(symbols) > width:
            raise self._wrong_width(len(self.partial or symbols))
        self.partial += symbols
        if len(self.partial) == width:
            self.rows.append(self.partial)
            self.partial = b""

    def _fields(self, number: int) -> list[bytes]:
        return self.lines[number - 1].partition(b"#")[0].replace(b"|", b" ").split()

    def _wrong_width(self, found: int) -> InputError:
        return self.source.error(
            f"the row has {found} symbols, but .i {self.inputs} and .o {self.outputs} "
            f"need {self.width}",
            self.row_lines[-1],
        )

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

    def _names(self, keyword: str, prefix: str, count: int) -> tuple[str, ...]:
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
        if len(sizes) == 2 and sum(sizes) == self.width and sizes[0] != self.inputs:
            self._warn(
                f"the row has its gap after {sizes[0]} symbols, but .i is {self.inputs}",
                self.row_lines[0],
            )
        return tuple(self.warnings)

    def _warn(self, cause: str, line: int) -> None:
        self.warnings.append(self.source.warning(cause, line))
