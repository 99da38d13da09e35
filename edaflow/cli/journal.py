"""The record in `--out-dir` of the inputs that are finished, from which a stopped batch resumes.

It has a JSON object a line, each with the format's `version`. A line that was cut short, or that
is of another version, is passed over: that input is only solved again.
"""

import hashlib
import json
import os
from typing import Any

from edaflow.cli.task import Done, Task
from edaflow.model.errors import OutputError

NAME = "edaflow-batch.jsonl"
VERSION = 1
# These change how a batch runs or what it prints, but not the answer that is wanted.
_NOT_OF_THE_ANSWER = {"jobs", "scheduler", "threads", "json", "quiet", "run", "inputs", "out_dir"}


class Journal:
    def __init__(self, folder: str) -> None:
        self._path = os.path.join(folder, NAME)
        self._entries: dict[str, Any] = {}
        if os.path.isfile(self._path):
            for line in _content(self._path).splitlines():
                self._read(line)

    def _read(self, line: bytes) -> None:
        try:
            entry = json.loads(line)
            if entry["version"] == VERSION:
                done = Done(int(entry["code"]), b"", entry["summary"], list(entry["objects"]), {})
                self._entries[entry["key"]] = done, dict(entry["outputs"])
        except (ValueError, LookupError, TypeError):
            return

    def recall(self, key: str) -> Done | None:
        """What was done for this key, if its outputs are still as they were written."""
        done, outputs = self._entries.get(key, (None, {}))
        intact = all(_digest(_content(path)) == digest for path, digest in outputs.items())
        return done if intact else None

    def record(self, key: str, done: Done) -> None:
        entry = {
            "version": VERSION,
            "key": key,
            "code": done.code,
            "summary": done.err,
            "objects": done.objects,
            "outputs": {path: _digest(data) for path, data in done.files.items()},
        }
        try:
            with open(self._path, "a") as stream:
                stream.write(f"\n{json.dumps(entry)}")  # the last line may have been cut short
        except OSError as error:
            raise OutputError(f"cannot write it: {error.strerror}", self._path) from None


def key_of(task: Task) -> str:
    """It changes with the command, its flags, or the content of any file that it reads."""
    flags = sorted(item for item in vars(task.args).items() if item[0] not in _NOT_OF_THE_ANSWER)
    return _digest(repr([flags, [_digest(data) for data in task.files.values()]]).encode())


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _content(path: str) -> bytes:
    try:
        with open(path, "rb") as stream:
            return stream.read()
    except OSError:
        return b"unreadable"
