"""Find a counter's busiest cycle, and how near to reset an upset must start to derail it."""

from pathlib import Path

import edaflow as ef

counter = ef.read(Path(__file__).parent.parent / "netlists" / "decade_counter.bench")

peak = ef.max_activity(counter, sequential=True)
print(f"{peak.status}: {' then '.join(peak.vectors)} toggles {peak.cost} of {peak.total} gates")

wrap = ef.nearest_states(counter, target="carry/1", depth=10)
print(f"{wrap.cost} flip-flops changed: the counter wraps in cycle {len(wrap.trace)}")

for witness in ef.nearest_states(counter, target="illegal/1", depth=20, count=3).solution:
    print(f"an illegal state follows from upsets in {', '.join(witness.changed)}")
