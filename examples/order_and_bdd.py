"""See what the variable order does to a comparator's BDD, and count a product's configurations."""

from pathlib import Path

import edaflow as ef

comparator = ef.read(Path(__file__).parent.parent / "netlists" / "comparator.bench")

for method in ("original", "dfs", "mince"):
    placed = ef.order(comparator, method=method)
    built = ef.build_bdd(comparator, order=placed.order, effort="static")
    print(f"{method}: average cut {placed.average_cut:.1f}, {built.cost} nodes")

best = ef.build_bdd(comparator)
print(f"raced and refined: {best.cost} nodes, in the order {' '.join(best.order)}")
for output in best.solution.outputs:
    print(f"{output} holds for {best.solution.count(output)} of 256 inputs")

options = ef.Problem([["wifi", "ethernet"], ["~wifi", "antenna"], ["~battery", "~ethernet"]])
configurations = ef.build_bdd(options)
valid = configurations.solution.to_dd()["formula"]
portable = valid & valid.bdd.var("battery")
print(f"{configurations.models} configurations; with a battery: {portable.bdd.pick(portable)}")
