import io
import random

import pytest

from edaflow.engine.refutation import solve_with_proof
from edaflow.kernels.sat.solver import Solver
from edaflow.model.errors import InputError
from edaflow.model.rows import Rows
from edaflow.model.run import Run
from tests.drat import check_refutation
from tests.formulas import pigeonhole, random_3sat, random_circuit
from tests.problems import brute_force, build, random_problem


def prove(variables, clauses):
    stream = io.BytesIO()
    return solve_with_proof(build(variables, clauses), Run(), stream), stream.getvalue()


def test_small_formulas_get_a_solution_or_a_proof():
    for seed in range(100):
        problem = random_problem("sat", seed, variables=7)
        clauses = [list(clause) for clause in problem.clauses]
        state, proof = prove(problem.variables, clauses)
        assert state.cost == brute_force(problem)
        if state.infeasible:
            check_refutation(clauses, proof)


@pytest.mark.parametrize("clauses", [[[]], [[1], [-1]], [[1, 1], [-1, 2], [-2, -1, -2]]])
def test_trivial_refutations(clauses):
    check_refutation(clauses, prove(2, clauses)[1])


def test_a_proof_written_over_many_slices():
    state, proof = prove(42, pigeonhole(6))
    assert state.infeasible
    check_refutation(pigeonhole(6), proof)


@pytest.mark.parametrize("seed", range(20))
def test_every_kind_of_upkeep_is_in_the_proof(seed):
    rng = random.Random(seed)
    clauses = random_circuit(rng, 30, 80) + random_3sat(rng, 110, 1) + random_3sat(rng, 30, 3)
    solver = Solver(proof=True, haste=rng.choice([100, 2000]))
    solver.add_clauses(Rows.of(clauses))
    assert solver.solve() is False
    check_refutation(clauses, solver.take_proof())


@pytest.mark.parametrize("proof", [b"0\n", b"1 0\n", b"d 1 2 0\n1 0\n0\n", b"d 1 0\n", b"1\n"])
def test_the_checker_refuses_wrong_proofs(proof):
    with pytest.raises(ValueError, match=r"follow|without|present|end in"):
        check_refutation([[1, 2], [1, -2], [-1, 2], [-1, -2]], proof)


def test_an_objective_is_refused():
    with pytest.raises(InputError, match="plain CNF"):
        solve_with_proof(build(1, costs={1: 1}), Run(), io.BytesIO())
