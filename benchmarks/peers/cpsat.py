"""CP-SAT on an OPB file, with one worker and the full LP, without which it is no fair peer."""

from ortools.sat.python import cp_model

import edaflow as ef
from benchmarks.peers.answer import Answer, serve


def solve(path: str, limit: float) -> Answer:
    problem, model = ef.read(path), cp_model.CpModel()
    variables = [model.new_bool_var("") for _ in range(problem.variables)]
    literals = [None, *variables, *(~variable for variable in reversed(variables))]

    def total(members: list[int], weights: list[int]) -> cp_model.LinearExpr:
        return cp_model.LinearExpr.weighted_sum([literals[at] for at in members], list(weights))

    for clause in problem.clauses:
        model.add_bool_or([literals[at] for at in clause])
    for members, weights, degree in problem.linear:
        model.add(total(members, weights) >= degree)
    if problem.costs:
        model.minimize(total(problem.costs.literals, problem.costs.weights))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.linearization_level = 1, 2
    solver.parameters.max_time_in_seconds = limit
    status = solver.solve(model)
    proved = status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return proved, None
    return proved, [at for at, variable in enumerate(variables, 1) if solver.value(variable)]


serve(solve, is_anytime=True)
