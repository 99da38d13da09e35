"""Writes an output so that a failure loses nothing: whole or not at all, never over an input."""

import contextlib
import io
import os
import stat
from collections.abc import Iterable, Iterator
from contextvars import ContextVar
from importlib import import_module
from typing import BinaryIO

from edaflow.formats.source import COMPRESSED_SUFFIXES, FilePath
from edaflow.model.errors import OutputError

_collected: ContextVar[dict[str, bytes] | None] = ContextVar("collected", default=None)


def check_destination(path: FilePath, inputs: Iterable[FilePath] = ()) -> None:
    """Refuse, before any work is done, a path that cannot or must not be written."""
    name = os.fspath(path)
    if _collected.get() is not None:
        return
    if os.path.isdir(name) or not os.path.basename(name):
        raise OutputError("it is a folder, not a file", name)
    if not os.path.isdir(os.path.dirname(os.path.realpath(name))):
        raise OutputError("its folder does not exist", name)
    for source in inputs:
        if os.path.isfile(name) and os.path.exists(source) and os.path.samefile(name, source):
            raise OutputError("it is also an input; choose another name for the output", name)


@contextlib.contextmanager
def replacing(path: FilePath) -> Iterator[BinaryIO]:
    """A stream whose content takes the place of `path` once the block has ended without error."""
    check_destination(path)
    if (collected := _collected.get()) is not None:
        yield (buffer := io.BytesIO())
        collected[os.fspath(path)] = buffer.getvalue()
        return
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe
            with open(path, "wb") as stream:
                yield stream
        else:
            with _drafted(os.path.realpath(path)) as stream:
                yield stream
    except OSError as error:
        raise OutputError(f"cannot write it: {error.strerror or error}", os.fspath(path)) from None


@contextlib.contextmanager
def collecting() -> Iterator[dict[str, bytes]]:
    """Within the block, what this thread writes is kept by path, and the disk is left alone."""
    files: dict[str, bytes] = {}
    token = _collected.set(files)
    try:
        yield files
    finally:
        _collected.reset(token)


def write_text(path: FilePath, text: str) -> None:
    """Write UTF-8, compressed if the name ends in `.gz`, `.xz` or `.bz2`."""
    data = text.encode()
    if module := _compression_of(path):
        data = import_module(module).compress(data)
    with replacing(path) as stream:
        stream.write(data)


@contextlib.contextmanager
def packing(path: FilePath) -> Iterator[BinaryIO]:
    """`replacing`, compressed on the way if the name asks for that."""
    with replacing(path) as stream:
        if (module := _compression_of(path)) is None:
            yield stream
        else:
            with import_module(module).open(stream, "wb") as packed:
                yield packed


def _compression_of(path: FilePath) -> str | None:
    return COMPRESSED_SUFFIXES.get(os.path.splitext(path)[1].lower())


@contextlib.contextmanager
def _drafted(target: str) -> Iterator[BinaryIO]:
    draft = os.path.join(os.path.dirname(target), f".edaflow-{os.urandom(6).hex()}.part")
    try:
        with open(draft, "xb") as stream:
            yield stream
        if os.path.exists(target):
            os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
        os.replace(draft, target)
    finally:
        with contextlib.suppress(FileNotFoundError):
            os.remove(draft)
