"""One input of a batch as a parcel: it carries its files there and its outputs back."""

import io
from argparse import Namespace
from collections.abc import Mapping
from typing import NamedTuple

from edaflow.cli.main import execute
from edaflow.formats.destination import collecting
from edaflow.formats.source import supplying


class Done(NamedTuple):
    code: int
    out: bytes
    err: str
    objects: list[dict[str, object]]  # what `--json` prints
    files: Mapping[str, bytes]


class Task(NamedTuple):
    args: Namespace
    files: Mapping[str, bytes]

    def perform(self) -> Done:
        out, err = io.BytesIO(), io.StringIO()
        args = Namespace(**{**vars(self.args), "out": out, "err": err, "objects": []})
        with supplying(self.files), collecting() as files:
            code = execute(args)
        return Done(code, out.getvalue(), err.getvalue(), args.objects, files)
