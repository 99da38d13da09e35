"""Local cores: the RCS formulation with only the last few steps into each sink as candidates.

Every route ends in one of those, and starts with one of the first few steps out of its source. So
if the nets of some neighbouring blocks cannot even agree on these, no routes will do.
"""

from collections.abc import Collection, Iterator, Sequence

from edaflow.engine.optimise import optimise
from edaflow.kernels.route.flows import Cuts
from edaflow.model.fabric import Place
from edaflow.model.run import Run
from edaflow.routing.proofs import Proof, Prover, block_words
from edaflow.routing.rcs import Candidates, Obstacle, rcs_on
from edaflow.routing.words import listed

MOST_CANDIDATES = 40_000
PROOF_TICKS = 150_000_000


def local_core(run: Run, prover: Prover, hot: int, radius: int, steps: int) -> Proof | None:
    """A proof among the blocks within `radius` tiles of a node, cut down to those that it needs."""
    fabric = prover.fabric
    centre = fabric.place(hot)
    terminals = {node for net in prover.layout.nets for node in (net.source, *net.sinks)}
    tiles: dict[tuple[int, int], list[int]] = {}
    for node in sorted(terminals):
        if _apart(place := fabric.place(node), centre) <= radius:
            tiles.setdefault((place.x, place.y), []).append(node)
    blocks = list(tiles.values())
    if not blocks or not _refuted(run, prover, blocks, steps):
        return None
    for block in blocks[:]:
        others = [other for other in blocks if other is not block]
        if others and _refuted(run, prover, others, steps):
            blocks = others
    ends = {node for block in blocks for node in block}
    nets = [at for at, net in enumerate(prover.layout.nets) if ends & {net.source, *net.sinks}]
    reason = (
        f"the nets of {listed(block_words(fabric, block[0]) for block in blocks)} cannot all find "
        f"their own pins and wires within {steps} steps of those blocks: {prover.names(nets)}"
    )
    return Proof(Obstacle(frozenset(nets), 1), reason, [block[0] for block in blocks])


def _apart(a: Place, b: Place) -> int:
    return max(a.x - b.x_high, b.x - a.x_high, a.y - b.y_high, b.y - a.y_high)


def _refuted(run: Run, prover: Prover, blocks: list[list[int]], steps: int) -> bool:
    ends = {node for block in blocks for node in block}
    candidates = Candidates()
    for at, net in enumerate(prover.layout.nets):
        sides: list[tuple[Cuts, int, Collection[int]]] = [
            (prover.inward, sink, [net.source]) for sink in sorted(ends.intersection(net.sinks))
        ]
        if net.source in ends:
            sides.append((prover.outward, net.source, net.sinks))
        for cuts, near, far_ends in sides:
            first = len(candidates) + 1
            for path in _paths(cuts, [near], far_ends, steps):
                if candidates.add(at, path) > MOST_CANDIDATES:
                    return False
            candidates.require(at, range(first, len(candidates) + 1))
            run.check()
    rcs = rcs_on(candidates, prover.fabric.capacities.__getitem__, run.check)
    return optimise(rcs.all_routed(), run, work_limit=PROOF_TICKS).infeasible


def _paths(
    cuts: Cuts, path: list[int], far_ends: Collection[int], steps: int
) -> Iterator[Sequence[int]]:
    """Every way to go on for so many steps, or to a far end, that is not a dead end."""
    if path[-1] in far_ends:
        yield path
    elif onward := [node for node in dict.fromkeys(cuts.neighbours(path[-1])) if node not in path]:
        if not steps:
            yield path
        for node in onward if steps else ():
            yield from _paths(cuts, [*path, node], far_ends, steps - 1)
