"""RC2 on a WCNF file, set up as it was for the MaxSAT Evaluation."""

from pysat.examples.rc2 import RC2, RC2Stratified
from pysat.formula import WCNF

from benchmarks.peers.answer import Answer, serve


def solve(path: str, _limit: float) -> Answer:
    formula = WCNF(from_file=path)
    kind = RC2Stratified if len(set(formula.wght)) > 1 else RC2
    model = kind(formula, solver="g3", adapt=True, exhaust=True, minz=True).compute()
    return True, None if model is None else [literal for literal in model if literal > 0]


serve(solve, is_anytime=False)
