"""What the steps of one test generation job share: its faults, its network and its clock."""

from array import array
from collections.abc import Iterable, Sequence

from edaflow.checkers.patterns import seconds_to_check
from edaflow.kernels.faults.simulator import Simulator
from edaflow.kernels.faults.survey import Survey
from edaflow.kernels.watch import Watch
from edaflow.model.faults import Faults
from edaflow.model.run import Run, Stopped
from edaflow.testgen.lowering import Lowered

OPEN, TESTABLE, REDUNDANT = range(3)  # a fault's outcome in a survey
FIRST_TICKS = 20_000_000  # of SAT on one fault, before the others have had their turn
BUDGET_GROWTH = 4  # from turn to turn, so that the searches given up cost little in all
GRACE = 0.2  # seconds past the time limit that finishing may take
_SECONDS_A_PIN = 4e-6  # to lower a circuit; where that takes longer, so will checking the answer
_MOST_SLOWNESS = 4


class Context:
    """Faults are numbered as in `targets`, and a pattern is packed: a byte for each input."""

    def __init__(self, run: Run, faults: Faults, targets: Sequence[int] | None = None) -> None:
        """By default the targets are the collapsed faults."""
        self.is_collapsed = targets is None
        targets = faults.collapsed if targets is None else targets
        self.run, self.faults, self.targets = run, faults, targets
        started = run.seconds
        self.lowered = Lowered(faults, targets)
        expected = _SECONDS_A_PIN * (len(faults.circuit.fanins.literals) + 1)
        slowness = min(max((run.seconds - started) / expected, 1), _MOST_SLOWNESS)
        self.network, self.width = self.lowered.network, self.lowered.width
        self.reserve = max(0.0, slowness * seconds_to_check(faults.circuit, len(targets)) - GRACE)
        self.watch = Watch(self.check)
        self.simulator = Simulator(self.network, self.watch)
        self.survey = Survey(self.simulator, run.seed)
        self._ticks = FIRST_TICKS

    def check(self) -> None:
        """Raise `Stopped` once there is just time left to check an answer."""
        if self.run.seconds_left <= self.reserve:
            raise Stopped

    def settle(self, most_work: float = float("inf")) -> None:
        """Survey the open faults with growing budgets, until none is left or the work is spent."""
        last = self.watch.work + most_work
        while self.survey.settle(self._ticks):
            self._ticks *= BUDGET_GROWTH
            if self.watch.work >= last:
                return

    def with_outcome(self, outcome: int) -> list[int]:
        return [fault for fault, found in enumerate(self.survey.outcomes()) if found == outcome]

    def split(self, patterns: bytes, count: int) -> list[bytes]:
        return [patterns[at * self.width : (at + 1) * self.width] for at in range(count)]

    def names(self, faults: Iterable[int]) -> list[str]:
        return [self.faults.name(self.targets[fault]) for fault in faults]


def indices(numbers: Iterable[int]) -> Sequence[int]:
    """Numbers as the kernels take them."""
    return array("i", numbers)
