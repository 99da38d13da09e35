"""The kinds of gate, and the cubes of those that are sums of products."""

from enum import IntEnum
from functools import lru_cache

Cubes = tuple[str, ...]  # each has a `0`, `1` or `-` for every pin of its gate

MAX_LUT_INPUTS = 12
MUX_PRIMES = ("11-", "0-1", "-11")  # of MUX(s, a, b), which is a if s else b


class Gate(IntEnum):
    """What drives a net. `SOP` is the OR of the gate's cubes, and `NSOP` its inverse."""

    INPUT = 0
    DFF = 1
    BUF = 2
    NOT = 3
    AND = 4
    NAND = 5
    OR = 6
    NOR = 7
    XOR = 8
    XNOR = 9
    MUX = 10
    SOP = 11
    NSOP = 12
    ZERO = 13
    ONE = 14


INVERTING = frozenset({Gate.NOT, Gate.NAND, Gate.NOR, Gate.XNOR, Gate.NSOP})
# The other kinds take any number of pins; those in VARIADIC, at least one.
PIN_COUNTS: dict[int, int] = {
    Gate.INPUT: 0,
    Gate.ZERO: 0,
    Gate.ONE: 0,
    Gate.DFF: 1,
    Gate.BUF: 1,
    Gate.NOT: 1,
    Gate.MUX: 3,
}
VARIADIC = frozenset({Gate.AND, Gate.NAND, Gate.OR, Gate.NOR, Gate.XOR, Gate.XNOR})


@lru_cache(maxsize=2**14)
def primes_of_table(table: int, inputs: int) -> Cubes:
    """Every prime of a truth table, in whose row numbers the first input is least significant."""
    if table == 0:
        return ()
    if table == 2**2**inputs - 1:
        return ("-" * inputs,)
    high, low = divmod(table, 2**2 ** (inputs - 1))
    # A prime of one cofactor needs the last input unless it is a prime of their product too.
    shared = primes_of_table(low & high, inputs - 1)
    free = set(shared)
    return (
        *(f"{cube}-" for cube in shared),
        *(f"{cube}0" for cube in primes_of_table(low, inputs - 1) if cube not in free),
        *(f"{cube}1" for cube in primes_of_table(high, inputs - 1) if cube not in free),
    )
