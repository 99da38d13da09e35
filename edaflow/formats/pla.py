"""The Berkeley PLA format of espresso.

espresso reads rows as a stream of characters, so a row of the wrong width silently changes the
function. Here a row may run over several lines, but it must end where a line ends.
"""

import os
import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from edaflow.formats.source import Source
from edaflow.model.cover import Cover
from edaflow.model.errors import InputError
from edaflow.model.pla import TYPES, Pla
from edaflow.model.planes import MAX_COLUMNS, Planes, default_names
from edaflow.model.valued import groups

if TYPE_CHECKING:
    from edaflow.formats.pla_values import Request, Variables

WRITES = (Pla, Cover)

_SIZE_LINE = re.compile(rb"^[ \t]*\.(?:i|o|mv)[ \t]+[-+]?\d", re.MULTILINE | re.IGNORECASE)
_HEAD_BYTES = 2**16  # how far `recognises` looks
_SEPARATORS = b" \t\f\v|"
_NO_BREAK_SPACE = "\xa0".encode()  # in tables pasted from a web page
_INPUT_SYMBOLS, _OUTPUT_SYMBOLS = b"01-2", b"01-~234"
_SYNONYMS = bytes.maketrans(b"234", b"-~1")
_DECODING = (".pair", ".symbolic", ".symbolic-output")
_END_LINE = re.compile(rb"^[ \t]*\.e(?:nd)?[ \t]*(?:#.*)?$", re.MULTILINE | re.IGNORECASE)
_COMPLEMENT_MARK = "#.phase"  # espresso's sign that rows describe an output's complement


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


def header(thing: Planes) -> list[str]:
    """The lines that give the sizes and the names."""
    binary = len(thing.inputs) - sum(thing.valued)
    lines = [f".i {binary}", f".o {len(thing.outputs)}"]
    if thing.valued:
        sizes = (*thing.valued, len(thing.outputs))
        lines = [" ".join(map(str, (".mv", binary + len(sizes), binary, *sizes)))]
    lists = (".ilb", "x", thing.inputs[:binary]), (".ob", "y", thing.outputs)
    for keyword, prefix, names in lists:
        if names and (keyword in thing.labelled or names != default_names(prefix, len(names))):
            lines.append(" ".join((keyword, *names)))
    for variable, group in enumerate(groups(len(thing.inputs), thing.valued), binary):
        lines.append(" ".join((f".label var={variable}", *thing.inputs[group])))
    return lines


def rows(thing: Planes) -> list[str]:
    if not thing.valued:
        return list(thing)
    inputs, parts = len(thing.inputs), list(groups(len(thing.inputs), thing.valued))
    return [
        " ".join([row[: parts[0].start], *(row[part].replace("-", "1") for part in parts)]).lstrip()
        + row[inputs:]
        for row in thing
    ]


def complement_mark(thing: Planes) -> str:
    bits = "".join("10"[column in thing.complemented] for column in range(len(thing.outputs)))
    return f"{_COMPLEMENT_MARK} {bits}"


def write(thing: Pla | Cover) -> str:
    lines = header(thing)
    if isinstance(thing, Pla) and thing.type != "fd":
        lines.append(f".type {thing.type}")
    if isinstance(thing, Pla) and thing.phase:
        lines.append(f".phase {thing.phase}")
    if thing.complemented:
        names = tuple(thing.outputs[column] for column in thing.complemented)
        lines += [f"# The rows give the complement of: {' '.join(names)}", complement_mark(thing)]
    return "\n".join([*lines, f".p {len(thing)}", *rows(thing), ".e", ""])


class _Part(Source):
    """Some lines of a file, which keep their numbers."""

    def __init__(self, raw: bytes, path: str, lines_before: int) -> None:
        super().__init__(raw, path)
        self._before = lines_before

    def error(self, cause: str, line: int | None = None) -> InputError:
        return super().error(cause, line and line + self._before)

    def warning(self, cause: str, line: int | None = None) -> str:
        return super().warning(cause, line and line + self._before)


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.data = source.data.replace(_NO_BREAK_SPACE, b" ")
        self.lines = self.data.split(b"\n")
        self.values: dict[str, list[str]] = {}  # the words after each keyword
        self.places: dict[str, int] = {}  # and its line
        self.inputs = self.outputs = 0
        self.width: int | None = None  # of a row, once both sizes are known
        self.plain_width: int | None = None  # the same, unless rows name values
        self.rows: list[bytes] = []
        self.row_lines: list[int] = []
        self.partial = b""  # a row that has begun and not ended
        self.open_names: str | None = None  # the keyword whose list may go on in the next line
        self.warnings: list[str] = []
        self.variables: Variables | None = None  # after `.mv`
        self.requests: list[Request] = []  # to decode columns

    def read(self) -> Pla:
        self._scan()
        if self.width is None:
            raise self.source.error(f"it has no {'.o' if '.i' in self.values else '.i'} line")
        pla = Pla.from_planes(
            **self._columns(),
            labelled=tuple(keyword for keyword in (".ilb", ".ob") if keyword in self.values),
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
        if self.requests:
            from edaflow.formats.pla_values import decoded

            return decoded(pla, self.requests, self.source)
        return pla

    def _columns(self) -> dict[str, object]:
        """The names, and the input plane."""
        plane = self._plane(0, self.inputs, _INPUT_SYMBOLS, "an input")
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

    def _scan(self) -> None:
        packed_lines = self.data.translate(None, _SEPARATORS).split(b"\n")
        for number, packed in enumerate(packed_lines, 1):
            plain = packed and packed[0] != ord(".") and ord("#") not in packed
            if plain and len(packed) == self.plain_width and not (self.partial or self.open_names):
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
        elif self.open_names and self._continues(self.open_names, packed.partition(b"#")[0]):
            self.values[self.open_names] += self._words(number)
            self._keep_open(self.open_names)
        elif self.width is not None:
            self.open_names = None
            symbols = packed.partition(b"#")[0]
            if self.variables and self.variables.has_words:
                symbols = self.variables.spelled_out(" ".join(self._words(number)), number)
                if len(symbols) != self.width:
                    raise self.source.error("the row does not have the fields of .mv", number)
            self._take_row_part(symbols, self.width, number)
        elif not packed.strip(_OUTPUT_SYMBOLS):  # other text before the sizes is a title
            raise self.source.error("a row comes before .i and .o", number)
        return True

    def _continues(self, keyword: str, packed: bytes) -> bool:
        return keyword.startswith(".symbolic") or bool(packed.strip(_OUTPUT_SYMBOLS))

    def _words(self, number: int) -> list[str]:
        return re.split(r"\s#", self.lines[number - 1].decode(), maxsplit=1)[0].split()

    def _take_keyword(self, keyword: str, words: list[str], number: int) -> None:
        self.open_names = None
        if keyword in (".mv", ".kiss", ".label"):
            self._take_variables(keyword, words, number)
        elif keyword in _DECODING:
            self.requests.append((keyword, words, number))
            self.values[keyword] = words  # the same list, so that further lines reach the request
            self._keep_open(keyword)
        elif keyword in (".i", ".o"):
            if self.variables:
                raise self.source.error(f"{keyword} cannot follow .mv", number)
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

    def _take_variables(self, keyword: str, words: list[str], number: int) -> None:
        from edaflow.formats.pla_values import Variables  # few files have them

        if self.rows or (keyword == ".mv" and self.places.keys() & {".i", ".o", ".mv"}):
            raise self.source.error(f"{keyword} comes too late, after sizes or rows", number)
        if keyword == ".mv":
            self.variables, self.places[keyword] = Variables(words, self.source, number), number
        elif self.variables is None:
            raise self.source.error(f"{keyword} needs .mv before it", number)
        elif keyword == ".kiss":
            self.variables.start_kiss(number)
        else:
            self._take_labels(self.variables, " ".join(words), number)
        self.inputs, self.outputs = self.variables.inputs, self.variables.outputs
        self.width = self.inputs + self.outputs
        self.plain_width = None if self.variables.has_words else self.width

    def _take_labels(self, variables: "Variables", text: str, number: int) -> None:
        if not (found := re.match(r"var ?= ?([0-9]{1,9})\b", text)):
            raise self.source.error(".label needs var=NUMBER, and then the values' names", number)
        variable, names = int(found[1]), text[found.end() :].split()
        size, at = variables.size_of(variable, number), variable - variables.binary
        if len(names) > size:
            raise self.source.error(f".label lists {len(names)} names for {size} values", number)
        keyword = f".label {variable}" if at < len(variables.labels) else ".ob"
        self._remember(keyword, names, number)
        if keyword != ".ob":
            variables.labels[at] = self.values[keyword]
        self._keep_open(keyword)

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
            self.width = self.plain_width = self.inputs + self.outputs

    def _keep_open(self, keyword: str) -> None:
        words = self.values[keyword]
        if keyword in _DECODING:
            is_open = keyword != ".pair" and "".join(words).count(";") < 2
        else:
            is_open = len(words) < self._name_count(keyword)
        self.open_names = keyword if is_open else None

    def _name_count(self, keyword: str) -> int:
        if (variables := self.variables) is None:
            return self.inputs if keyword == ".ilb" else self.outputs
        if keyword.startswith(".label"):
            return variables.size_of(int(keyword.split()[1]), self.places[keyword])
        return variables.binary if keyword == ".ilb" else variables.outputs - variables.states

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
        sizes = "the sizes in .mv" if self.variables else f".i {self.inputs} and .o {self.outputs}"
        return self.source.error(
            f"the row has {found} symbols, but {sizes} need {self.width}", self.row_lines[-1]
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

    def _warn(self, cause: str, line: int) -> None:
        self.warnings.append(self.source.warning(cause, line))
