"""Minimise a decoder from a file, and a function given as rows."""

from pathlib import Path

import edaflow as ef

decoder = ef.read(Path(__file__).parent.parent / "netlists" / "seven_segment.pla")
result = ef.minimize(decoder, exact_literals=True, time_limit=10)
print(f"{result.status}: {result.cost} terms and {result.literals} literals")

majority = ef.Pla(["011 1", "101 1", "110 1", "111 1"], inputs="a b c", outputs="carry")
for term in ef.minimize(majority).solution:
    print(term)
