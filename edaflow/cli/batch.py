"""Runs a solving command on several inputs, here, on local workers or on a cluster."""

import os
from argparse import Namespace
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from functools import partial

from edaflow.batch.pool import Pool
from edaflow.batch.spread import spread
from edaflow.cli.alarm import abandoned_when_late
from edaflow.cli.job import Read, Written, check_solving_flags, workers
from edaflow.cli.journal import Journal, key_of
from edaflow.cli.report import STANDARD_OUTPUT, Exit, print_json, say, write_out
from edaflow.cli.signals import stopping_on_signals
from edaflow.cli.summary import summary_table
from edaflow.cli.task import Done, Task
from edaflow.formats.destination import check_destination, replacing
from edaflow.formats.source import COMPRESSED_SUFFIXES, STANDARD_INPUT, read_bytes
from edaflow.model.errors import EdaflowError, InputError, OutputError
from edaflow.model.run import Stopped, default_threads

NAME = "{}"  # in the name of an output, it stands for the input's
# The least serious first.
SERIOUSNESS = (
    Exit.ANSWER,
    Exit.IMPOSSIBLE,
    Exit.NO_ANSWER,
    Exit.WRONG,
    Exit.BAD_INPUT,
    Exit.INTERRUPTED,
)


def run_batch_command(args: Namespace, suffix: str) -> int:
    check_solving_flags(args)
    batch = _Batch(args, suffix)
    with stopping_on_signals(batch), workers(args) as executor:
        batch.run(executor)
    return batch.conclude()


class _Batch:
    def __init__(self, args: Namespace, suffix: str) -> None:
        self._args = args
        self._each = _arguments_for_each(args, suffix)
        self._journal = None if args.out_dir is None else Journal(args.out_dir)
        self._done: dict[int, Done] = {}
        self._started: list[tuple[int, str]] = []  # by task: its input's place, and its key
        self._printed = 0
        self._recalled = 0
        self.interrupted = False

    @property
    def expired(self) -> bool:
        return self.interrupted

    def run(self, executor: Executor | None) -> None:
        def is_abandoned() -> bool:
            """Local workers are asked for their best answers. A cluster's cannot be."""
            if self.interrupted and isinstance(executor, Pool):
                executor.interrupt()
                return False
            return self.interrupted

        for task, outcome in spread(self._tasks(), executor, is_abandoned):
            self._finish(*self._started[task], outcome)

    def conclude(self) -> int:
        for place in sorted(self._done):
            if place >= self._printed:
                self._print(self._done[place])
        done = [self._done.get(place) for place in range(len(self._each))]
        say(self._args, summary_table(self._args.inputs, done, self._recalled))
        codes = [Exit.INTERRUPTED if entry is None else entry.code for entry in done]
        return max(codes, key=SERIOUSNESS.index)

    def _tasks(self) -> Iterator[Callable[[], Done]]:
        for place, args in enumerate(self._each):
            if self.interrupted:
                return
            try:
                with abandoned_when_late(self):
                    task = Task(args, {path: read_bytes(path) for path in _paths(args, Read)})
            except Stopped:
                return
            except InputError as error:
                self._finish(place, "", error)
                continue
            key = key_of(task) if self._journal else ""
            if self._journal and (done := self._journal.recall(key)):
                self._recalled += 1
                self._keep(place, done)
            else:
                self._started.append((place, key))
                yield task.perform

    def _finish(self, place: int, key: str, outcome: Done | EdaflowError) -> None:
        try:
            if isinstance(outcome, EdaflowError):
                raise outcome
            for path, data in outcome.files.items():
                with replacing(path) as stream:
                    stream.write(data)
            self.interrupted |= outcome.code == Exit.INTERRUPTED
            if self._journal and outcome.code not in (Exit.INTERRUPTED, Exit.BAD_INPUT):
                self._journal.record(key, outcome)
        except EdaflowError as error:
            error.path = error.path or self._each[place].input
            args = Namespace(**{**vars(self._each[place]), "run": partial(_fail, error)})
            outcome = Task(args, {}).perform()
        self._keep(place, outcome._replace(files={}))

    def _keep(self, place: int, done: Done) -> None:
        """What the inputs print comes out in their order, whichever ends first."""
        self._done[place] = done
        while self._printed in self._done:
            self._print(self._done[self._printed])
            self._printed += 1

    def _print(self, done: Done) -> None:
        if self._args.json:
            for fields in done.objects:
                print_json(self._args, fields)
        else:
            write_out(self._args, done.out)
        if done.code == Exit.BAD_INPUT:
            say(Namespace(**{**vars(self._args), "quiet": False}), done.err.rstrip())
        elif done.err:
            say(self._args, done.err.rstrip())


def _fail(error: EdaflowError, _args: Namespace) -> int:
    raise error


def _paths(args: Namespace, kind: type[str]) -> list[str]:
    return [value for value in vars(args).values() if isinstance(value, kind)]


def _arguments_for_each(args: Namespace, suffix: str) -> list[Namespace]:
    """The flags of a run on each input alone, with names for its outputs that are safe to write."""
    if args.inputs.count(STANDARD_INPUT) > 1:
        raise InputError("standard input can be read only once")
    if getattr(args, "competition", False):
        raise InputError("--competition takes one input, and neither --jobs nor --out-dir")
    shared = {**vars(args), "inputs": None, "jobs": 1, "scheduler": None}
    shared["threads"] = args.threads or default_threads(args.jobs)
    if args.output == STANDARD_OUTPUT:
        if args.out_dir is not None:
            raise InputError("the answers cannot go both to standard output and to --out-dir")
        shared["output"] = STANDARD_OUTPUT  # not `Written`: it is no file to name
    if args.out_dir is not None:
        shared["output"] = args.output or Written(NAME + suffix)
        _make_folder(args.out_dir)
    patterns = {flag: value for flag, value in shared.items() if isinstance(value, Written)}
    if len(args.inputs) > 1 and (plain := [p for p in patterns.values() if NAME not in p]):
        raise InputError(f"several inputs cannot share it; put {NAME} for their names", plain[0])
    each = []
    for path, name in zip(args.inputs, _distinct_names(args.inputs), strict=True):
        outputs = {
            flag: Written(os.path.join(args.out_dir or "", pattern.replace(NAME, name)))
            for flag, pattern in patterns.items()
        }
        each.append(Namespace(**{**shared, **outputs, "input": Read(path)}))
    _check_outputs(each)
    return each


def _make_folder(path: str) -> None:
    try:
        os.makedirs(path, exist_ok=True)
    except OSError as error:
        raise OutputError(f"cannot make this folder: {error.strerror}", path) from None


def _check_outputs(each: list[Namespace]) -> None:
    inputs = {os.path.realpath(path) for args in each for path in _paths(args, Read)}
    for args in each:
        for path in _paths(args, Written):
            check_destination(path, [path] if os.path.realpath(path) in inputs else [])


def _distinct_names(paths: list[str]) -> list[str]:
    """Each file's name without its suffix. Equal names get their folder's, and then a number."""
    names = [_stem(path) for path in paths]
    uses = Counter(name.casefold() for name in names)
    taken = {name for name, count in uses.items() if count == 1}
    for place, name in enumerate(names):
        if uses[name.casefold()] > 1:
            longer = f"{os.path.basename(os.path.dirname(os.path.abspath(paths[place])))}-{name}"
            number, names[place] = 1, longer
            while names[place].casefold() in taken:
                number += 1
                names[place] = f"{longer}-{number}"
            taken.add(names[place].casefold())
    return names


def _stem(path: str) -> str:
    stem, suffix = os.path.splitext(os.path.basename(path))
    if suffix.lower() in COMPRESSED_SUFFIXES:
        stem = os.path.splitext(stem)[0]
    return "stdin" if path == STANDARD_INPUT else stem
