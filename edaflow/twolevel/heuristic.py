"""A small cover without a list of primes: rounds of reduce, expand and irredundant.

The primes of all rounds form a pool, and a covering problem then picks the fewest of them.
"""

from contextlib import suppress

from edaflow.kernels.cubes import TooLarge
from edaflow.kernels.cubes.adjacent import join_adjacent
from edaflow.kernels.cubes.cubeset import CubeSet
from edaflow.kernels.cubes.space import Space
from edaflow.kernels.cubes.terms import Terms
from edaflow.model.function import Function, Region
from edaflow.model.run import Run, Stopped
from edaflow.twolevel.limits import Meter
from edaflow.twolevel.primes import Points, most_cubes
from edaflow.twolevel.record import Record
from edaflow.twolevel.trimming import irredundant

LEAST_GAIN = 0.005  # of the terms, for a round to count as progress
PATIENCE = 2  # rounds, or pools, without progress
RESTART_WORK = 25_000_000  # ticks: a function that takes fewer gets fresh starts until then
POOL_WORK = 2_000_000  # for the search in one pool
# On a large function one hard search could take all the time, so the easy gains come first.
MOST_UNSKIMMED_SYMBOLS, SKIM_STEPS = 200_000, 24
JOINED_SHARE = 0.5  # joining rows blindly commits to terms, so it must leave at most this share
ROWS_A_CHANGE = 16  # so many rows within a new term take as long to check as the term itself
POLISH_WORK = 2_000_000_000


class Heuristic:
    """Offers `record` every cover that it finds. A step that is stopped raises `Stopped`."""

    def __init__(self, function: Function, run: Run, record: Record) -> None:
        self.run, self.record, self.meter = run, record, Meter(run, finishing=True)
        self._function, self._listed = function, Points.listed(function, function.required).inside
        self.terms = Terms(self._space(function.needed), self._space(function.forbidden), run.seed)
        self._rounds = self._joined_terms = 0

    @property
    def changes(self) -> int:
        """A measure of what the checker must work through: new terms, and rows that are gone."""
        rows, terms = len(self._listed), len(self.terms)
        new = self.terms.changes + self._joined_terms
        return min(new, 2 * terms) + max(0, rows - terms) // ROWS_A_CHANGE

    def start(self, most_new_terms: int) -> None:
        """Make the record's cover one of primes, or find a first one."""
        terms = self.terms
        self.meter.allow(finishing=True)
        if self.record.terms is None:
            listed = self._listed
            if not terms.complete(listed, min(most_cubes(listed), len(listed) + most_new_terms)):
                raise TooLarge
        else:
            if len(joined := self._joined(self._best)) < len(self._best):
                self._joined_terms = len(joined)
                self.record.offer(joined)
            terms.load(self._best)
        try:
            if len(terms) * self._function.inputs > MOST_UNSKIMMED_SYMBOLS:
                terms.skim(SKIM_STEPS)
            terms.expand()
            terms.irredundant()
        finally:
            self.record.offer(terms.cubes())

    def improve(self) -> None:
        """Go on from `start`, or from a better cover in the record, while that pays."""
        self.meter.allow()
        restarts_end = self.meter.watch.work + RESTART_WORK
        self.terms.load(self._best)
        self._descend()
        failures = 0
        while failures < PATIENCE:
            best = self._best
            self.terms.load(best)
            self.terms.remember()
            self.terms.remember_rivals()
            if self.meter.watch.work < restarts_end:
                self.terms.load(best.connections())  # lets the outputs share terms in new ways
                self._descend()
            if len(pool := self.terms.take_pool()) == len(best):
                return
            with suppress(TooLarge):
                required = Points.of(self._function, self._function.required)
                self.record.offer(irredundant(pool, required, self.run, POOL_WORK))
            if self.meter.watch.work >= restarts_end:
                return
            failures = 0 if len(self._best) < len(best) else failures + 1

    def widen(self, cubes: CubeSet) -> CubeSet:
        """Primes around these implicants."""
        self.terms.load(cubes)
        self.terms.expand()
        return self.terms.cubes()

    def polish(self) -> None:
        """Cut the literals and connections of the record's cover, as far as time allows."""
        self.meter.allow(POLISH_WORK, finishing=True)
        self.terms.load(self._best)
        with suppress(Stopped):
            self.terms.sparsen(True)
            while self.terms.sparsen(False):
                pass
        self.record.offer(self.terms.cubes())

    @property
    def _best(self) -> CubeSet:
        assert self.record.terms is not None
        return self.record.terms

    def _space(self, region: Region) -> Space:
        inside, outside = map(self._joined, Points.listed(self._function, region))
        return Space(inside, outside, self._function.valued, self.meter.watch)

    def _joined(self, cubes: CubeSet) -> CubeSet:
        """The same points in fewer cubes, if these are many and mostly pieces of larger ones."""
        if len(cubes) * cubes.inputs <= MOST_UNSKIMMED_SYMBOLS:
            return cubes
        joined = join_adjacent(cubes, self.meter.watch)
        return joined if len(joined) <= JOINED_SHARE * len(cubes) else cubes

    def _descend(self) -> None:
        terms, failures = self.terms, 0
        while failures < PATIENCE:
            before = len(terms)
            self._rounds += 1
            terms.reduce(self._rounds % 2 == 1)
            try:
                terms.expand()
                terms.irredundant()
            except Stopped:
                if len(terms) < len(self._best):
                    self.record.offer(terms.cubes())
                raise
            terms.remember()
            self.record.offer(terms.cubes())
            failures = 0 if len(terms) < before * (1 - LEAST_GAIN) else failures + 1
