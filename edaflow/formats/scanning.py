"""What the readers of problems share: a look at the first lines, and errors that name a line."""

from collections.abc import Iterator
from contextlib import contextmanager

from edaflow.formats.source import Source
from edaflow.model.errors import InputError
from edaflow.model.rows import MAX_DIGITS, MAX_VARIABLES

MOST_UNUSED = 2_000_000  # variables, rows or columns that a file may have without naming them


def first_line(source: Source, comment: bytes) -> tuple[int, int]:
    """The offsets of the first line that is neither blank nor begins with a byte of `comment`."""
    data, start = source.data, 0
    while start < len(data):
        end = data.find(b"\n", start)
        end = len(data) if end < 0 else end
        if data[start:end].lstrip()[:1] not in comment:
            return start, end
        start = end + 1
    return len(data), len(data)


@contextmanager
def locating(source: Source, offset: int | None = None) -> Iterator[None]:
    """Name the file and line in a tokeniser's error, or in the model's refusal of a number."""
    try:
        yield
    except InputError as error:
        raise source.error(
            error.cause, None if offset is None else source.line_at(offset)
        ) from None
    except ValueError as error:
        cause, offset = error.args
        raise source.error(cause, source.line_at(offset or 0)) from None


def whole_number(word: bytes, what: str) -> int:
    if not word.isdigit():
        shown = word[:30].decode(errors="replace")
        raise InputError(f"{what} must be a whole number of 0 or more, not '{shown}'")
    if len(word) > MAX_DIGITS:
        raise InputError(f"{what} has more than the limit of {MAX_DIGITS} digits")
    return int(word)


def checked_count(count: int, what: str, source: Source) -> int:
    """Memory goes by the count, so a few bytes must not be able to ask for gigabytes."""
    if count > MAX_VARIABLES:
        raise InputError(f"it has more than the limit of {MAX_VARIABLES} {what}")
    if count > max(MOST_UNUSED, len(source.data)):
        raise InputError(
            f"it has {count} {what} in only {len(source.data)} bytes; "
            f"above {MOST_UNUSED}, the limit is one a byte"
        )
    return count


def variable_count(word: bytes, source: Source) -> int:
    return checked_count(whole_number(word, "the number of variables"), "variables", source)
