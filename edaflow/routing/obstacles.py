"""From proved obstacles to a bound: the fewest nets that must go for all of them to be cleared."""

from array import array
from collections.abc import Collection, Generator, Iterable, Mapping

from edaflow.engine.state import State
from edaflow.model.problem import Problem
from edaflow.model.rows import Costs, LinearRows, Rows
from edaflow.routing.nesting import engine_steps
from edaflow.routing.rcs import Obstacle

SET_UP_TICKS = 150  # for each net of each obstacle


class Clearing:
    """A covering problem for the engine, with a variable for each net that is in an obstacle."""

    def __init__(self, obstacles: Collection[Obstacle]) -> None:
        self.nets = sorted({net for obstacle in obstacles for net in obstacle.nets})
        variable = {net: at for at, net in enumerate(self.nets, 1)}
        clauses, linear = Rows(), LinearRows()
        for nets, least in obstacles:
            row = sorted(map(variable.__getitem__, nets))
            if least == 1:
                clauses.append(row)
            else:
                linear.append(dict.fromkeys(row, 1), least)
        costs = Costs(array("i", variable.values()), array("Q", [1]) * len(variable))
        self.problem = Problem.from_arrays(
            len(variable), clauses=clauses, linear=linear, costs=costs
        )

    def chosen(self, values: bytes) -> set[int]:
        return {net for net, value in zip(self.nets, values, strict=True) if value}

    def values(self, nets: Collection[int]) -> bytes:
        return bytes(net in nets for net in self.nets)


def fewest_to_clear(
    obstacles: Collection[Obstacle], state: State, known: Collection[int], floor: int
) -> Generator[None, None, set[int]]:
    """The engine's answer, as a step of a search on `state`, whose bound it raises.

    Leaving out the `known` nets clears every obstacle. No fewer than `floor` can.
    """
    clearing = Clearing(obstacles)
    inner = State(clearing.problem, state.seed, state.check)
    inner.offer(clearing.values(known))
    inner.prove(floor)
    state.spend(SET_UP_TICKS * sum(len(nets) for nets, _ in obstacles))
    yield from engine_steps(state, inner, lambda: state.prove(min(inner.bound, state.limit)))
    return clearing.chosen(inner.best or b"")


def heaviest(
    obstacles: Collection[Obstacle], nets: set[int], burdens: Mapping[int, float]
) -> set[int]:
    """As many nets that also clear the obstacles, exchanged one by one for heavier ones."""
    nets = set(nets)
    for net in sorted(nets):
        nets.remove(net)
        unmet = [members for members, least in obstacles if len(members & nets) < least]
        able = frozenset.intersection(*unmet) - nets if unmet else {net}
        nets.add(max(sorted(able), key=lambda other: burdens.get(other, 0)))
    return nets


def strongest(obstacles: Iterable[Obstacle]) -> list[Obstacle]:
    """Without repeats, and with those that cost the most nets first."""
    return sorted(set(obstacles), key=lambda o: (-o.least, len(o.nets), sorted(o.nets)))
