"""An input file's content, however it was saved: compressed, with a BOM, as UTF-16, with CRLF."""

from __future__ import annotations

import codecs
import io
import os
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cached_property
from importlib import import_module
from typing import BinaryIO

from edaflow.model.errors import InputError, located
from edaflow.model.run import Stopped

STANDARD_INPUT = "-"
MAX_BYTES = 2**30  # after decompression
# Past this size, content may be at most so many times as large as its compressed form.
ANY_RATIO_BYTES = 2**25
MAX_RATIO = 200
_CHUNK = 2**20
# magic number: the standard module that unpacks it
_COMPRESSIONS = {b"\x1f\x8b": "gzip", b"\xfd7zXZ\x00": "lzma", b"BZh": "bz2"}
COMPRESSED_SUFFIXES = {".gz": "gzip", ".xz": "lzma", ".bz2": "bz2"}

FilePath = str | os.PathLike[str]
_supplied: ContextVar[Mapping[str, bytes] | None] = ContextVar("supplied", default=None)


class Source:
    """The content of one file, and the means to say where in it something is wrong."""

    def __init__(self, raw: bytes, path: str = "<text>") -> None:
        self.raw = raw  # decompressed but not decoded, for binary formats
        self.path = path

    @classmethod
    def load(cls, path: FilePath) -> Source:
        """Read a file, or standard input for `-`."""
        return cls(read_bytes(path), _shown(path))

    @cached_property
    def data(self) -> bytes:
        """The text as UTF-8, with no BOM, and with LF alone ending each line."""
        data = _as_utf8(self.raw)
        if b"\r" in data:
            data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        return data.removesuffix(b"\x1a")  # DOS marks the end of a file so

    @cached_property
    def text(self) -> str:
        return self.data.decode()

    def line_at(self, offset: int) -> int:
        """The line, from 1, of a byte offset in `data`."""
        return self.data.count(b"\n", 0, offset) + 1

    def error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(cause, self.path, line)

    def warning(self, cause: str, line: int | None = None) -> str:
        """A line for the `warnings` of what is being read."""
        return located(cause, self.path, line)


def read_bytes(path: FilePath) -> bytes:
    """A file's content, unpacked but not decoded."""
    name = _shown(path)
    if (supplied := _supplied.get()) is not None:
        return supplied[os.fspath(path)]
    try:
        if os.fspath(path) == STANDARD_INPUT:
            if sys.stdin is None:
                raise InputError("cannot read it: it is closed", name)
            return _content(sys.stdin.buffer, name)
        with open(name, "rb") as stream:
            if os.fstat(stream.fileno()).st_size > MAX_BYTES:
                raise _too_large(name)
            return _content(stream, name)
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror or error}", name) from None


@contextmanager
def supplying(files: Mapping[str, bytes]) -> Iterator[None]:
    """Within the block, this thread reads these files in place of the disk."""
    token = _supplied.set(files)
    try:
        yield
    finally:
        _supplied.reset(token)


def _shown(path: FilePath) -> str:
    return "<stdin>" if os.fspath(path) == STANDARD_INPUT else str(os.fspath(path))


def _too_large(name: str) -> InputError:
    return InputError(f"it holds more than the limit of {MAX_BYTES // 2**20} MiB", name)


class _Counted:
    """A stream whose first bytes were taken off to look at, and how much of it has been read."""

    def __init__(self, head: bytes, rest: BinaryIO) -> None:
        self._head, self._rest = head, rest
        self.size = 0

    def read(self, most: int) -> bytes:
        data, self._head = self._head[:most], self._head[most:]
        data += self._rest.read(most - len(data))
        self.size += len(data)
        return data


def unpacker_of(head: bytes) -> str | None:
    """The standard module that unpacks a file with this start, if it is compressed."""
    return next((name for magic, name in _COMPRESSIONS.items() if head.startswith(magic)), None)


def _content(stream: BinaryIO, name: str) -> bytes:
    """Unpacked as it is read, so that an endless stream is found out early."""
    head = stream.read(max(map(len, _COMPRESSIONS)))
    stored = _Counted(head, stream)
    if (module := unpacker_of(head)) is None:
        return _read_limited(stored.read, stored, name)
    try:
        with import_module(module).open(stored) as unpacked:
            return _read_limited(unpacked.read, stored, name)
    except (InputError, MemoryError, Stopped):
        raise
    except Exception as error:  # each module has error classes of its own
        raise InputError(f"its compressed data is damaged: {error}", name) from None


def _read_limited(read: Callable[[int], bytes], stored: _Counted, name: str) -> bytes:
    content = io.BytesIO()
    while chunk := read(_CHUNK):
        if not content.tell() and chunk.startswith(bytes(8)):
            raise InputError("it starts with zero bytes, so it is in no format that we read", name)
        content.write(chunk)
        if content.tell() > MAX_BYTES:
            raise _too_large(name)
        if content.tell() > max(ANY_RATIO_BYTES, MAX_RATIO * stored.size):
            cause = (
                f"it unpacks to over {MAX_RATIO} times its size; if that is right, unpack it first"
            )
            raise InputError(cause, name)
    return content.getvalue()


def utf16_of(start: bytes) -> str | None:
    """The kind of UTF-16 that a text with this start is in, if any."""
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    for zeros, encoding in ((start[1:16:2], "utf-16-le"), (start[0:16:2], "utf-16-be")):
        if len(start) > 3 and not any(zeros):  # ASCII with no mark
            return encoding
    return None


def _as_utf8(raw: bytes) -> bytes:
    if encoding := utf16_of(raw):
        return raw.decode(encoding, errors="replace").encode()
    raw = raw.removeprefix(codecs.BOM_UTF8)
    if not raw.isascii():
        try:
            raw.decode()
        except UnicodeDecodeError:
            return raw.decode("cp1252", errors="replace").encode()
    return raw
