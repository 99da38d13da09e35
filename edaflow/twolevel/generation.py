"""Proof without a list of primes: cover a growing set of hard points, until that covers all."""

from contextlib import suppress

from edaflow.engine.optimise import optimise
from edaflow.kernels.cubes.cubeset import CubeSet
from edaflow.kernels.cubes.exchange import cheapen
from edaflow.kernels.cubes.points import PointTable
from edaflow.model.rows import Rows
from edaflow.twolevel.heuristic import Heuristic
from edaflow.twolevel.limits import OutOfWork
from edaflow.twolevel.primes import most_cubes
from edaflow.twolevel.table import MOST_ENTRIES, unit_cost_problem

FIRST_SEARCH_WORK = 10_000_000  # ticks for one table's search, doubled whenever that is too few
FIRST_BATCH, BATCH_GROWTH = 8, 3  # points: the early tables cost little beside the last
SETUP_WORK, WORK_AN_ENTRY = 1_000_000, 100  # what a search is taken to cost if it ends sooner


class PointGeneration:
    """Raises the bound in the heuristic's record, which must hold a cover, and offers it covers."""

    def __init__(self, heuristic: Heuristic) -> None:
        self._run, self._record = heuristic.run, heuristic.record
        self._meter, self._terms = heuristic.meter, heuristic.terms
        self._table = PointTable(self._terms, most_cubes(self._load_best()))
        self._bound = 0  # of the points so far; the record's may be another method's, and higher
        self._search_work = FIRST_SEARCH_WORK
        self._seeded, self._batch = False, FIRST_BATCH

    def advance(self, work: float) -> None:
        """Go on for this much work, or to the proof. Raises `TooLarge` if the table outgrows it."""
        self._meter.allow(work)
        with suppress(OutOfWork):
            while not self._seeded and not self._record.closed:
                self._seed()
            while not self._record.closed:
                self._round()

    def _seed(self) -> None:
        """In batches, so that a function with too many terms to get through has a bound too."""
        self._load_best()
        self._seeded = self._table.seed(self._batch)
        if not self._seeded:
            rows, _, start = self._table.problem(MOST_ENTRIES)
            self._search(rows, start)
            self._batch *= BATCH_GROWTH

    def _load_best(self) -> CubeSet:
        assert self._record.terms is not None
        self._terms.load(self._record.terms)
        return self._record.terms

    def _round(self) -> None:
        self._load_best()
        rows, reluctance, start = self._table.problem(MOST_ENTRIES)
        chosen = self._search(rows, start)
        if not self._record.closed:
            self._table.extend(cheapen(rows, reluctance, chosen))
            self._terms.irredundant()
            self._record.offer(self._terms.cubes())

    def _search(self, rows: Rows, start: bytes) -> bytes:
        if not rows:
            self._record.prove(0)
            return start
        known, work = self._bound, self._search_work
        state = optimise(
            unit_cost_problem(rows, len(start)),
            self._run,
            start=start,
            work_limit=work,
            observe=lambda state: state.prove(known),  # more points never need fewer columns
        )
        self._bound = max(known, state.bound)
        self._record.prove(state.bound)
        if state.closed:
            work = min(work, SETUP_WORK + WORK_AN_ENTRY * len(rows.literals))
        else:
            self._search_work *= 2
        if not self._record.closed:
            self._meter.charge(work)
        return state.best or start
