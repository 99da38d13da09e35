"""Size a channel, repair a failed routing, learn why another cannot route, and route any graph."""

from pathlib import Path

import networkx as nx

import edaflow as ef

netlists = Path(__file__).parent.parent / "netlists"

design = ef.read(netlists / "router_global.route")
least = ef.min_width(design)
print(f"{least.status}: this global routing needs {least.cost} tracks")
narrow = ef.route(design, width=least.cost - 1)
print(f"with one fewer, leave out {', '.join(narrow.unrouted)}: {narrow.reason}")

graph = ef.read(netlists / "router_graph.xml")
repaired = ef.route(ef.read(netlists / "router_failed.route"), graph=graph)
print(f"{repaired.cost} nets unrouted after moving {repaired.rerouted}")
hopeless = ef.route(ef.read(netlists / "router_unroutable.route"), graph=graph)
print(f"at least {hopeless.bound} must stay unrouted: {hopeless.reason}")

nets = {"a": [(0, 0), (3, 3)], "b": [(1, 0), (3, 2), (3, 0)]}
mesh = ef.route(ef.Layout.from_networkx(nx.grid_2d_graph(4, 4), nets))
print("net a takes", mesh.solution.paths("a")[0])
