"""Small random layouts, and brute force on them that shares nothing with the product."""

from collections import Counter
from itertools import combinations, pairwise, product
from random import Random

import networkx as nx

from benchmarks.fabrics import Island
from edaflow.formats.catalogue import read_source
from edaflow.formats.source import Source


def parsed(lines):
    return read_source(Source("".join(lines).encode(), "sample"))


def global_routing(seed, side=3, nets=8):
    island = Island(side, 1)
    return parsed(island.global_route(island.design(nets, 2, seed)))


def connections(layout):
    """Each connection's net and channel segments, by walking the tree back from its sink."""
    found = []
    for net, route in enumerate(layout.routes):
        parent = {b: a for branch in route for a, b in pairwise(branch)}
        for branch in route:
            node, segments = branch[-2], set()
            while node in parent:
                if layout.fabric.describe(node).startswith("CHAN"):
                    segments.add(node)
                node = parent[node]
            found.append((net, segments))
    return found


def fits(wanted, width, tracks=()):
    if len(tracks) == len(wanted):
        return True
    net, segments = wanted[len(tracks)]
    taken = {t for (n, s), t in zip(wanted, tracks, strict=False) if n != net and s & segments}
    fresh = min(max(tracks, default=-1) + 2, width)
    return any(fits(wanted, width, (*tracks, t)) for t in range(fresh) if t not in taken)


def fewest_unrouted_on_tracks(layout, width):
    wanted = sorted(connections(layout), key=lambda connection: -len(connection[1]))
    for count in range(len(layout.nets) + 1):
        for dropped in combinations(range(len(layout.nets)), count):
            if fits([c for c in wanted if c[0] not in dropped], width):
                return count


def random_graph(seed):
    """A graph with capacities on some nodes and edges, and some nets on it."""
    random = Random(seed)
    graph = nx.gnm_random_graph(7, random.randint(8, 12), seed, directed=random.random() < 0.4)
    for node in graph:
        graph.nodes[node]["capacity"] = random.choice([0, 1, 1, 1, 2, 2, 2, 3, 9])
    for edge in graph.edges:
        if random.random() < 0.4:
            graph.edges[edge]["capacity"] = random.choice([0, 1, 1, 1, 2])
    return graph, {f"n{n}": random.sample(range(7), random.choice([2, 2, 3])) for n in range(4)}


def best_on_graph(graph, nets):
    """The fewest unrouted nets, and then the fewest edges."""

    def parts(path):
        edges = pairwise(path)
        return {*path, *(e if graph.is_directed() else tuple(sorted(e)) for e in edges)}

    def room(part):
        facts = graph.edges[part] if isinstance(part, tuple) else graph.nodes[part]
        return facts.get("capacity", 99)

    options = []
    for source, *sinks in nets.values():
        paths = [list(map(parts, nx.all_simple_paths(graph, source, sink))) for sink in sinks]
        trees = {frozenset().union(*choice) for choice in product(*paths)}
        options.append([tree for tree in trees if not any(other < tree for other in trees)])

    def search(at, load):
        if at == len(options):
            return 0, sum(count for part, count in load.items() if isinstance(part, tuple))
        unrouted, length = search(at + 1, load)
        fitting = (tree for tree in options[at] if all(load[p] < room(p) for p in tree))
        return min([(unrouted + 1, length), *(search(at + 1, load + Counter(t)) for t in fitting)])

    return search(0, Counter())
