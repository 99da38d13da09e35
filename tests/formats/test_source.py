import bz2
import gzip
import io
import lzma
import zlib
from types import SimpleNamespace

import pytest

import edaflow as ef
from edaflow.formats import source
from edaflow.formats.source import Source

TEXT = "c größe\np cnf 2 1\n1 -2 0\n"


@pytest.mark.parametrize("pack", [bytes, gzip.compress, lzma.compress, bz2.compress])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]
)
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, pack, encoding):
    (path := tmp_path / "a file").write_bytes(pack(TEXT.replace("\n", "\r\n").encode(encoding)))
    assert Source.load(path).text == TEXT


@pytest.mark.parametrize("pack", [gzip.compress, lzma.compress, bz2.compress])
def test_a_cut_archive_is_refused(tmp_path, pack):
    (path := tmp_path / "cut").write_bytes(pack(TEXT.encode())[:-9])
    with pytest.raises(ef.InputError, match="damaged"):
        Source.load(path)


class EndlessGzip(io.RawIOBase):
    def __init__(self):
        self.packer, self.ready, self.packed = zlib.compressobj(wbits=31), b"", 0

    def read(self, most):
        while len(self.ready) < most:
            self.ready += self.packer.compress(b"1 2 0\n" * 100_000)
            self.packed += 600_000
        data, self.ready = self.ready[:most], self.ready[most:]
        return data


def test_an_endless_compressed_stream_is_refused_early(monkeypatch):
    monkeypatch.setattr("sys.stdin", SimpleNamespace(buffer=(stream := EndlessGzip())))
    with pytest.raises(ef.InputError, match="unpacks to over"):
        Source.load("-")
    assert stream.packed < source.MAX_BYTES // 8


def test_content_past_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(source, "MAX_BYTES", 1000)
    (path := tmp_path / "big.gz").write_bytes(gzip.compress(b"c\n" * 1000))
    with pytest.raises(ef.InputError, match="more than the limit"):
        Source.load(path)
