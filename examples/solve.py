"""Solve a file, a problem stated in Python, and a covering matrix."""

from pathlib import Path

import edaflow as ef

cells = ef.read(Path(__file__).parent.parent / "netlists" / "cell_choice.opb")
result = ef.solve(cells, time_limit=10)
print(f"area {result.cost} ({result.status}): {' '.join(result.true_variables)}")

# Place clock buffers: each region needs one nearby, and the supply can feed only two.
buffers = ef.Problem(
    [["north", "centre"], ["south", "centre"], ["south", "east"]],
    costs={"north": 3, "centre": 5, "south": 3, "east": 1},
    at_most=[(["north", "centre", "south", "east"], 2)],
    soft=[(2, ["~south"])],  # the south site is congested, so using it pays 2 more
)
result = ef.solve(buffers, start=["north", "south"])
print(f"buffers cost {result.cost} ({result.status}): {' '.join(result.true_variables)}")
print(ef.verify(buffers, result).message)

# Rows are faults, and columns are the tests that detect them.
detects = [[1, 1, 0, 0], [0, 1, 1, 0], [0, 0, 1, 1], [1, 0, 0, 1], [0, 1, 0, 0]]
result = ef.solve(ef.Problem.from_matrix(detects))
print(f"{result.cost} tests detect every fault: {' '.join(result.true_variables)}")
