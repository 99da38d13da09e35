"""What follows the search for few terms: fewer literals, and fewer output connections."""

from edaflow.engine.optimise import optimise
from edaflow.kernels.cubes.cubeset import CubeSet
from edaflow.kernels.cubes.exchange import cheapen
from edaflow.model.run import Run, Stopped
from edaflow.twolevel.limits import Meter
from edaflow.twolevel.primes import Points, most_cubes
from edaflow.twolevel.table import Table

FIRST_TERM_PRICE, PRICE_GROWTH = 32, 4  # in literals: each rise costs a search, so rises are steep
SEARCH_WORK = 16_000_000  # ticks for each search that is not asked to be exact
MOST_SEARCHED_ENTRIES = 50_000  # on a larger table that work would hardly set a search up
TABLE_WORK = 2_000_000_000  # for the table of a cover's own terms or connections


def trim_literals(table: Table, chosen: bytes, run: Run, exact: bool) -> tuple[bytes, bool]:
    """A cover that is no larger, and whether none of its size has fewer input literals.

    At any price for a term, the cheapest cover has the fewest literals of its size. A low price
    keeps the LP bound tight, so it is raised only while the cheapest cover is too large.
    """
    if not table.rows:
        return chosen, True
    counts = table.literal_counts()
    chosen = cheapen(table.rows, counts, chosen)
    price, work_limit = FIRST_TERM_PRICE, None if exact else SEARCH_WORK
    while not run.expired and (exact or len(table.rows.literals) <= MOST_SEARCHED_ENTRIES):
        state = optimise(table.cheapest_cubes(price), run, start=chosen, work_limit=work_limit)
        if state.best is not None and state.best.count(1) <= chosen.count(1):
            return cheapen(table.rows, counts, state.best), state.closed
        if not state.closed:
            break
        price *= PRICE_GROWTH
    return chosen, False


def trim_connections(terms: CubeSet, required: Points, run: Run) -> CubeSet:
    """The same terms, each feeding only the outputs that need it.

    Where each term feeds one output, `terms` must be irredundant already.
    """
    connections = terms.planes()[1].count(b"1")
    if not len(terms) < connections <= most_cubes(terms):
        return terms
    return irredundant(terms.connections(), required, run).merged()


def irredundant(cubes: CubeSet, required: Points, run: Run, work: int = SEARCH_WORK) -> CubeSet:
    """As few of these cubes as a small effort finds, or all if even their table takes too long."""
    try:
        table = Table(cubes, required, Meter(run, TABLE_WORK, finishing=True).watch)
    except Stopped:
        return cubes
    chosen = table.first_solution()
    if 0 < len(table.rows.literals) <= MOST_SEARCHED_ENTRIES and not run.expired:
        state = optimise(table.fewest_cubes(), run, start=chosen, work_limit=work)
        chosen = cheapen(table.rows, table.literal_counts(), state.best or chosen)
    return table.decode(chosen)
