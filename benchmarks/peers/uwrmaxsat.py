"""UWrMaxSat's competition build, from hermax, on a WCNF file."""

from hermax.non_incremental import UWrMaxSATCompetition
from pysat.formula import WCNF

from benchmarks.peers.answer import Answer, serve


def solve(path: str, _limit: float) -> Answer:
    solver = UWrMaxSATCompetition(WCNF(from_file=path))
    if not solver.solve():
        return solver.get_status().name == "UNSAT", None
    return True, [literal for literal in solver.get_model() if literal > 0]


serve(solve, is_anytime=False)
