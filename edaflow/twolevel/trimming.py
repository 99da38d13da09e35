"""What follows the search for few terms: fewer literals, and fewer output connections."""

from edaflow.engine.optimise import optimise
from edaflow.kernels.cubes.cubeset import CubeSet
from edaflow.kernels.cubes.exchange import cheapen
from edaflow.kernels.watch import Watch
from edaflow.model.run import Run, Stopped
from edaflow.twolevel.primes import Points
from edaflow.twolevel.table import Table

SEARCH_WORK = 3_000_000  # ticks for each search that is not asked to be exact
MOST_SEARCHED_ENTRIES = 5_000  # on a larger table that work would not even set a search up
TABLE_WORK = 2_000_000_000  # for the table of a cover's own terms or connections
LATE_TABLE_WORK = 30_000_000  # the same, once the time is up


def trim_literals(table: Table, chosen: bytes, run: Run, exact: bool) -> tuple[bytes, bool]:
    """A cover that is no larger, and whether none of its size has fewer input literals."""
    if not table.rows:
        return chosen, True
    chosen = cheapen(table.rows, table.literal_counts(), chosen)
    if run.expired or not (exact or len(table.rows.literals) <= MOST_SEARCHED_ENTRIES):
        return chosen, False
    problem = table.fewest_literals(chosen.count(1))
    state = optimise(problem, run, start=chosen, work_limit=None if exact else SEARCH_WORK)
    return state.best or chosen, state.closed


def trim_connections(terms: CubeSet, required: Points, run: Run) -> CubeSet:
    """The same terms, each feeding only the outputs that need it."""
    if terms.outputs == 1:
        return terms
    return irredundant(terms.connections(), required, run).merged()


def irredundant(cubes: CubeSet, required: Points, run: Run) -> CubeSet:
    """As few of these cubes as a small effort finds, or all if even their table takes too long."""

    def check() -> None:
        if watch.work > (LATE_TABLE_WORK if run.expired else TABLE_WORK):
            raise Stopped

    watch = Watch(check)
    try:
        table = Table(cubes, required, watch)
    except Stopped:
        return cubes
    chosen = table.first_solution()
    if 0 < len(table.rows.literals) <= MOST_SEARCHED_ENTRIES and not run.expired:
        state = optimise(table.fewest_cubes(), run, start=chosen, work_limit=SEARCH_WORK)
        chosen = cheapen(table.rows, table.literal_counts(), state.best or chosen)
    return table.decode(chosen)
