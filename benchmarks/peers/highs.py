"""HiGHS on an LP file, on one thread, with no gap allowed."""

import highspy

from benchmarks.peers.answer import Answer, serve


def solve(path: str, limit: float) -> Answer:
    highs = highspy.Highs()
    options = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "time_limit": limit}
    for name, value in options.items():
        highs.setOptionValue(name, value)
    highs.readModel(path)
    highs.run()
    ends = (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible)
    proved = highs.getModelStatus() in ends
    if highs.getInfo().primal_solution_status != highspy.kSolutionStatusFeasible:
        return proved, None
    values = zip(highs.getLp().col_names_, highs.getSolution().col_value, strict=True)
    return proved, [int(name[1:]) for name, value in values if value > 0.5]


serve(solve, is_anytime=True)
