"""RC2 on each WCNF file of a folder. Only loading the solver and solving are timed."""

import json
import sys
import time
from pathlib import Path

from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

SETTINGS = {"plain": {}, "contest": {"adapt": True, "exhaust": True, "minz": True}}

for path in sorted(Path(sys.argv[1]).glob("*.wcnf")):
    formula = WCNF(from_file=str(path))
    started = time.process_time()
    with RC2(formula, solver="g3", **SETTINGS[sys.argv[2]]) as solver:
        cost = None if solver.compute() is None else solver.cost
    seconds = time.process_time() - started
    print(json.dumps({"name": path.stem, "cost": cost, "seconds": seconds}), flush=True)
