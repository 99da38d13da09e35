"""An input file's content, however it was saved: compressed, with a BOM, as UTF-16, with CRLF."""

from __future__ import annotations

import codecs
import io
import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cached_property
from importlib import import_module
from typing import BinaryIO

from edaflow.model.errors import InputError, located

STANDARD_INPUT = "-"
MAX_BYTES = 2**30  # after decompression
_CHUNK = 2**24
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
        name = _shown(path)
        return cls(_decompressed(read_bytes(path), name), name)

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
    """A file as it is stored."""
    name = _shown(path)
    if (supplied := _supplied.get()) is not None:
        return supplied[os.fspath(path)]
    try:
        if os.fspath(path) == STANDARD_INPUT:
            return _read_limited(sys.stdin.buffer, name)
        with open(name, "rb") as stream:
            if os.fstat(stream.fileno()).st_size > MAX_BYTES:
                raise _too_large(name)
            return _read_limited(stream, name)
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


def _read_limited(stream: BinaryIO, name: str) -> bytes:
    chunks, size = [], 0
    while chunk := stream.read(_CHUNK):
        chunks.append(chunk)
        size += len(chunk)
        if size > MAX_BYTES:
            raise _too_large(name)
    return b"".join(chunks)


def _decompressed(raw: bytes, name: str) -> bytes:
    for magic, module in _COMPRESSIONS.items():
        if raw.startswith(magic):
            try:
                with import_module(module).open(io.BytesIO(raw)) as stream:
                    return _read_limited(stream, name)
            except (InputError, MemoryError):
                raise
            except Exception as error:  # each module has error classes of its own
                raise InputError(f"its compressed data is damaged: {error}", name) from None
    return raw


def _as_utf8(raw: bytes) -> bytes:
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return raw.decode("utf-16", errors="replace").encode()
    raw = raw.removeprefix(codecs.BOM_UTF8)
    if not raw.isascii():
        try:
            raw.decode()
        except UnicodeDecodeError:
            return raw.decode("cp1252", errors="replace").encode()
    return raw
