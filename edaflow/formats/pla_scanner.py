"""Sorts the lines of a PLA file into keywords and rows.

espresso reads rows as a stream of characters, so a row of the wrong width silently changes the
function. Here a row may run over several lines, but it must end where a line ends.
"""

import re
from typing import TYPE_CHECKING

from edaflow.formats.source import Source
from edaflow.model.errors import InputError
from edaflow.model.planes import MAX_COLUMNS

if TYPE_CHECKING:
    from edaflow.formats.pla_values import Request, Variables

_SEPARATORS = b" \t\f\v|"
_NO_BREAK_SPACE = "\xa0".encode()  # in tables pasted from a web page
INPUT_SYMBOLS, OUTPUT_SYMBOLS = b"01-2", b"01-~234"
_DECODING = (".pair", ".symbolic", ".symbolic-output")
COMPLEMENT_MARK = "#.phase"  # espresso's sign that rows describe an output's complement


class Scanner:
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
            if len(words) == 2 and words[0] == COMPLEMENT_MARK and not words[1].strip("01"):
                self._remember(COMPLEMENT_MARK, words[1:], number)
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
        elif not packed.strip(OUTPUT_SYMBOLS):  # other text before the sizes is a title
            raise self.source.error("a row comes before .i and .o", number)
        return True

    def _continues(self, keyword: str, packed: bytes) -> bool:
        return keyword.startswith(".symbolic") or bool(packed.strip(OUTPUT_SYMBOLS))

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
        if stray := symbols.translate(None, OUTPUT_SYMBOLS):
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

    def _warn(self, cause: str, line: int) -> None:
        self.warnings.append(self.source.warning(cause, line))
