"""Minimum patterns for a batch of neighbouring faults, which help each other.

A test of a fault on a gate's pin also tests a fault on the gate's output, so it cannot have fewer
specified inputs than that one's best. And a best pattern, with a value or two changed, often tests
the faults nearby. Where the two meet, no search is needed. A batch's outcome depends on nothing
outside it, so it is the same on any thread or machine.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from edaflow.engine.catalogue import AUTO
from edaflow.kernels.faults.relaxer import Relaxer
from edaflow.kernels.faults.simulator import Simulator
from edaflow.kernels.watch import Watch
from edaflow.model.circuit import Circuit
from edaflow.model.faults import Faults
from edaflow.model.run import Run, Stopped
from edaflow.testgen.context import Context, indices
from edaflow.testgen.fewest_bits import Attempt, BitSearch

Batch = dict[int, Attempt]  # by the network's fault, those nearest to the outputs first

BATCH_SIZE = 100  # or a few more, to end with a fanout-free region
LARGEST_BATCH = 400  # at which even a region is cut, so that threads share it
# Every open fault has its turn in one stage before any has a turn in the next.
FIRST_TICKS = 50_000_000  # stage 0, which settles nearly all: cores
POLISHING_TICKS, SECOND_TICKS = 50_000_000, 400_000_000  # stage 1: a walk, then cores by value
RACE_TICKS = 8_000_000_000  # stage 2
RACE_GROWTH = 4  # from stage to stage


def batches(context: Context, attempts: Batch) -> Iterator[Batch]:
    roots, faults, targets = context.network.fault_roots(), context.faults, context.targets
    batch: Batch = {}
    last = -1
    for root, _, fault in sorted(
        ((roots[f], faults.gate(targets[f]), f) for f in attempts), reverse=True
    ):
        if len(batch) >= (BATCH_SIZE if root != last else LARGEST_BATCH):
            yield batch
            batch = {}
        batch[fault], last = attempts[fault], root
    if batch:
        yield batch


def races(run: Run, stage: int) -> bool:
    """Whether a search in this stage takes the run's threads for itself."""
    return run.method != AUTO or stage > 1


class Sweep:
    """Serves one thread."""

    def __init__(self, context: Context) -> None:
        self.context, self.search = context, BitSearch(context)
        self._relaxer = Relaxer(Simulator(context.network, Watch(context.check)), 0)

    def improve(self, batch: Batch, stage: int) -> None:
        """Give each fault its turn, and update the batch in place."""
        context, leaders = self.context, self.context.faults.leaders
        bounds: dict[int, int] = {}  # by leader
        for fault in batch:
            leader = leaders[context.targets[fault]]
            inherited = min(
                (bounds.get(d, 0) for d in context.faults.dominators(leader)), default=0
            )
            best = batch[fault] = Attempt(batch[fault].pattern, max(batch[fault].bound, inherited))
            if not best.proved:
                best = batch[fault] = self._turn(fault, best, stage)
            bounds[leader] = best.bound
            self._share(best, batch)

    def _turn(self, fault: int, known: Attempt, stage: int) -> Attempt:
        run, faults = self.context.run, indices([fault])
        if races(run, stage):
            return self.search.finish(faults, known, int(RACE_TICKS * RACE_GROWTH ** (stage - 2)))
        if stage == 0:
            return self.search.improve(faults, known, FIRST_TICKS)
        pattern = self._relaxer.polish(known.pattern, faults, POLISHING_TICKS, run.seed)
        return self.search.improve(
            faults, Attempt(pattern, known.bound), SECOND_TICKS, by_value=True
        )

    def _share(self, best: Attempt, batch: Batch) -> None:
        cost = best.cost
        if costlier := indices(fault for fault, other in batch.items() if other.cost > cost):
            for fault, pattern in self._relaxer.vary(best.pattern, costlier).items():
                batch[fault] = Attempt(pattern, batch[fault].bound)


class Errand(NamedTuple):
    """Batches for another process, with all that it needs. Their keys are the circuit's faults."""

    circuit: Circuit
    batches: list[Batch]
    stage: int
    method: str
    seed: int
    seconds: float

    def perform(self) -> list[Batch]:
        run = Run(method=self.method, seed=self.seed, threads=1, time_limit=self.seconds)
        targets = [fault for batch in self.batches for fault in batch]
        context = Context(run, Faults(self.circuit), targets)
        context.reserve = 0
        local = rekeyed(self.batches, {fault: at for at, fault in enumerate(targets)})
        sweep = Sweep(context)
        with suppress(Stopped):
            for batch in local:
                sweep.improve(batch, self.stage)
        return rekeyed(local, targets)


def rekeyed(listed: Iterable[Batch], keys: Mapping[int, int] | Sequence[int]) -> list[Batch]:
    return [{keys[fault]: attempt for fault, attempt in batch.items()} for batch in listed]
