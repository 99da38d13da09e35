"""Grade a designer's patterns for an adder, complete them, and compare with a set made afresh."""

from pathlib import Path

import edaflow as ef

netlists = Path(__file__).parent.parent / "netlists"
adder, own = ef.read(netlists / "adder4.bench"), ef.read(netlists / "adder4.test")

graded = ef.grade(adder, own)
print(f"{len(own)} patterns detect {graded.detected} of {graded.faults} faults")

missed = ef.min_pattern(adder, graded.missed[-1])
print(f"{missed.fault} is missed; {missed.pattern} tests it with {missed.cost} specified inputs")

print(f"topped up: {ef.generate_tests(adder, top_up=own).cost} patterns")

fresh = ef.generate_tests(adder, fill="x")
print(f"afresh: {fresh.cost} patterns ({fresh.status}), {fresh.specified} bits specified")
for stimulus, response in zip(fresh.solution, fresh.solution.responses, strict=True):
    print(f"  {stimulus} -> {response}")
