"""The keywords of a PLA that make multiple-valued variables, for its reader."""

import re
from collections.abc import Sequence
from itertools import product

from edaflow.formats.pla_encodings import Decoder, decode_inputs, decode_outputs
from edaflow.formats.source import Source
from edaflow.model.errors import InputError
from edaflow.model.pla import Pla
from edaflow.model.planes import MAX_COLUMNS
from edaflow.model.valued import groups

MAX_VALUES = 1024  # of a variable that decodes binary columns
_ANY_VALUE, _NO_VALUE = ("-", "ANY"), "~"


class Variables:
    """What `.mv` declares. In a row, a variable of negative size is the name of a value."""

    def __init__(self, words: list[str], source: Source, line: int) -> None:
        self._source, self._line = source, line
        numbers = [int(word) for word in words if re.fullmatch("-?[0-9]{1,9}", word)]
        if len(numbers) != len(words) or len(numbers) < 3 or numbers[1] < 0 or 0 in numbers[2:]:
            raise self._error(".mv needs the variables, the binary ones, and each other's size")
        count, self.binary, *self._sizes, self._outputs = numbers
        if count != self.binary + len(numbers) - 2 or self._outputs < 0:
            raise self._error(f".mv needs {count - self.binary} sizes, the last for the outputs")
        if self.binary + sum(map(abs, numbers[2:])) > MAX_COLUMNS:
            raise self._error(f"the variables of .mv can take at most {MAX_COLUMNS} columns")
        self.labels: list[list[str]] = [[] for _ in self._sizes]
        self.kiss = False

    @property
    def sizes(self) -> tuple[int, ...]:
        """Of the inputs. Under `.kiss`, the next state is among the outputs."""
        return tuple(map(abs, self._sizes[: len(self._sizes) - self.kiss]))

    @property
    def inputs(self) -> int:
        return self.binary + sum(self.sizes)

    @property
    def outputs(self) -> int:
        return self._outputs + self.states

    @property
    def states(self) -> int:
        return abs(self._sizes[-1]) if self.kiss else 0

    @property
    def has_words(self) -> bool:
        return any(size < 0 for size in self._sizes)

    def start_kiss(self, line: int) -> None:
        if len(self._sizes) < 2 or self._sizes[-1] != self._sizes[-2]:
            raise self._error(".kiss needs a present and a next state of one size in .mv", line)
        self.kiss = True
        self.labels[-1] = self.labels[-2]

    def size_of(self, variable: int, line: int) -> int:
        sizes = [*map(abs, self._sizes), self._outputs]
        if not 0 <= variable - self.binary < len(sizes):
            raise self._error(f"variable {variable} is not multiple-valued", line)
        return sizes[variable - self.binary]

    def spelled_out(self, text: str, line: int) -> bytes:
        """A row with a 0 or 1 for each value in place of the values' names."""
        words = text.replace("|", " ").split()[::-1]
        symbols = _take(words, self.binary)
        for at, size in enumerate(self._sizes):
            if size > 0:
                symbols += _take(words, size)
            elif words:
                symbols += self._value_set(words.pop(), at, line)
        return "".join([symbols, *reversed(words)]).encode()

    def _value_set(self, word: str, at: int, line: int) -> str:
        size, labels = -self._sizes[at], self.labels[at]
        if word in (*_ANY_VALUE, _NO_VALUE):
            is_next_state = self.kiss and at == len(self._sizes) - 1
            return "01"[word != _NO_VALUE and not is_next_state] * size
        if word not in labels[:size]:
            if len(labels) >= size:
                raise self._error(f"{word} is one value more than the {size} in .mv", line)
            labels.append(word)
        return ("0" * labels.index(word) + "1").ljust(size, "0")

    def value_names(self, at: int) -> list[str]:
        names, variable = self.labels[at], self.binary + at
        return names[: abs(self._sizes[at])] + [
            f"v{variable}.{k}" for k in range(len(names), abs(self._sizes[at]))
        ]

    def excluding(self, plane: bytes, row_lines: Sequence[int]) -> bytes:
        """The input plane as the model keeps it, with `-` for a value that a row holds."""
        symbols = bytearray(plane)
        for group in groups(self.inputs, self.sizes):
            for column in range(group.start, group.stop):
                values = plane[column :: self.inputs]
                if b"-" in values:
                    line = row_lines[values.index(b"-")]
                    raise self._error("a multiple-valued input takes a 0 or 1 for each value", line)
                symbols[column :: self.inputs] = values.replace(b"1", b"-")
        return bytes(symbols)

    def _error(self, cause: str, line: int | None = None) -> InputError:
        return self._source.error(cause, line or self._line)


def _take(words: list[str], count: int) -> str:
    """So many symbols from a stack of words."""
    taken = ""
    while words and len(taken) < count:
        taken += words.pop()
    if taken[count:]:
        words.append(taken[count:])
    return taken[:count]


Request = tuple[str, list[str], int]  # a keyword that decodes columns, its words and its line


def decoded(pla: Pla, requests: Sequence[Request], source: Source) -> Pla:
    """The PLA after its `.pair`, `.symbolic` and `.symbolic-output` lines."""
    binary = pla.inputs[: len(pla.inputs) - sum(pla.valued)]
    of_inputs: list[Decoder] = []
    of_outputs: list[Decoder] = []
    try:
        for keyword, words, line in requests:  # noqa: B007
            if keyword == ".pair":
                of_inputs += _pairs(words, binary)
            elif keyword == ".symbolic":
                of_inputs.append(_symbolic(words, binary))
            elif pla.valued or pla.phase or pla.complemented:
                raise InputError(f"{keyword} cannot be combined with .mv or .phase")
            else:
                of_outputs.append(_symbolic(words, pla.outputs))
            _check(of_inputs, len(pla.inputs))
            _check(of_outputs, len(pla.outputs))
        return decode_inputs(decode_outputs(pla, of_outputs) if of_outputs else pla, of_inputs)
    except InputError as error:
        raise source.error(error.cause, line) from None


def _check(decoders: Sequence[Decoder], width: int) -> None:
    columns = [column for decoder in decoders for column in decoder.columns]
    if len(set(columns)) < len(columns):
        raise InputError("a column is decoded twice")
    if width + sum(len(decoder.labels) for decoder in decoders) > MAX_COLUMNS:
        raise InputError(f"the decoded values take more than {MAX_COLUMNS} columns")


def _pairs(words: list[str], names: Sequence[str]) -> list[Decoder]:
    count, *members = re.sub("[()]", " ", " ".join(words)).split() or [""]
    if len(members) % 2 or count != str(len(members) // 2):
        raise InputError(".pair needs a count, and then so many pairs such as (a b)")
    return [_decoder(members[at : at + 2], [], names) for at in range(0, len(members), 2)]


def _symbolic(words: list[str], names: Sequence[str]) -> Decoder:
    parts = [part.split() for part in " ".join(words).split(";")]
    if len(parts) != 3 or not parts[0] or parts[2]:
        raise InputError("it needs columns, a semicolon, any labels, and another semicolon")
    return _decoder(parts[0], parts[1], names)


def _decoder(members: list[str], labels: list[str], names: Sequence[str]) -> Decoder:
    """A value with no label is named after its code, as in `a.bar+b`."""
    if 2 ** len(members) > MAX_VALUES or len(labels) > 2 ** len(members):
        raise InputError(
            f"it has {len(members)} columns and {len(labels)} labels, "
            f"but there can be at most {MAX_VALUES} values, and one label for each"
        )
    columns = [_column(member, names) for member in members]
    codes = product(*((f"{names[column]}.bar", names[column]) for column in columns))
    return Decoder(columns, labels + list(map("+".join, codes))[len(labels) :])


def _column(word: str, names: Sequence[str]) -> int:
    if word in names:
        return names.index(word)
    if re.fullmatch("[0-9]{1,9}", word) and int(word) < len(names):
        return int(word)
    raise InputError(f"{word} is neither the name nor the number of a binary column")
