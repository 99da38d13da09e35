"""Runs a solving command on several inputs, here, on local workers or on a cluster."""

from argparse import Namespace
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from functools import partial

from edaflow.batch.pool import Pool
from edaflow.batch.spread import spread
from edaflow.cli.alarm import abandoned_when_late
from edaflow.cli.job import Read, check_solving_flags, workers
from edaflow.cli.journal import Journal, key_of
from edaflow.cli.naming import arguments_for_each, paths_of
from edaflow.cli.report import Exit, conclude_unread, print_json, say, write_out
from edaflow.cli.signals import stopping_on_signals
from edaflow.cli.summary import summary_table
from edaflow.cli.task import Done, Task
from edaflow.formats.destination import replacing
from edaflow.formats.source import read_bytes
from edaflow.model.errors import EdaflowError, InputError
from edaflow.model.run import Run, Stopped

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
        self._each = arguments_for_each(args, suffix)
        self._journal = None if args.out_dir is None else Journal(args.out_dir)
        self._done: dict[int, Done] = {}
        self._started: list[tuple[int, str]] = []  # by task: its input's place, and its key
        self._printed = 0
        self._recalled = 0
        self.interrupted = False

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
            clock = Run(method=args.method, time_limit=args.time_limit, seed=args.seed)
            try:
                with stopping_on_signals(clock), abandoned_when_late(clock):
                    task = Task(args, {path: read_bytes(path) for path in paths_of(args, Read)})
            except Stopped:
                if not self.interrupted:
                    self._keep(place, self._instead(place, partial(conclude_unread, run=clock)))
                continue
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
            outcome = self._instead(place, partial(_fail, error))
        self._keep(place, outcome._replace(files={}))

    def _instead(self, place: int, command: Callable[[Namespace], int]) -> Done:
        """What `command` prints and returns, in place of this input's own."""
        return Task(Namespace(**{**vars(self._each[place]), "run": command}), {}).perform()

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
