import random
from itertools import product

import pytest
from pysat.solvers import Glucose4

from edaflow.kernels.sat.solver import Solver
from edaflow.model.rows import Rows
from tests.formulas import pigeonhole, random_3sat, random_circuit, random_clause


def holds(literal, values):
    return bool(values[abs(literal) - 1]) == (literal > 0)


def satisfies(values, clauses):
    return all(any(holds(literal, values) for literal in clause) for clause in clauses)


def loaded(clauses, **options):
    solver = Solver(**options)
    solver.add_clauses(Rows.of(clauses))
    return solver


class Shadowed:
    """A solver beside the plain list of the assignments that are still allowed."""

    def __init__(self, rng, solver):
        self.rng, self.solver = rng, solver
        self.variables = rng.randint(4, 9)
        self.allowed = list(map(bytes, product((0, 1), repeat=self.variables)))
        self.rows = []
        solver.reset()
        solver.reserve(self.variables)

    def literals(self, fewest, most):
        count = self.rng.randint(fewest, most)
        return [random_clause(self.rng, self.variables, 1)[0] for _ in range(count)]

    def add_clause(self):
        clause = self.literals(1 if self.rng.random() < 0.1 else 2, 4)
        self.solver.add_clause(clause)
        self.allowed = [values for values in self.allowed if satisfies(values, [clause])]

    def add_row(self):
        literals = self.literals(2, 8)
        weights = [self.rng.randint(1, self.rng.choice([1, 9, 2**60])) for _ in literals]
        row = self.solver.add_at_most(literals, weights, sum(weights))
        self.rows.append((row, list(zip(literals, weights, strict=True))))
        self.tighten()

    def tighten(self):
        if self.rows:
            row, terms = self.rng.choice(self.rows)
            capacity = sum(weight for _, weight in terms) * self.rng.randint(4, 9) // 10
            self.solver.tighten(row, capacity)
            self.allowed = [
                values
                for values in self.allowed
                if sum(weight for literal, weight in terms if holds(literal, values)) <= capacity
            ]

    def steer(self):
        solver = self.solver
        action = self.rng.choice(
            [solver.set_phase, solver.pin_phase, solver.promote, solver.freeze]
        )
        action(*self.literals(1, 1))

    def simplify(self):
        self.solver.simplify(self.rng.choice([300, 10**9]))

    def under(self, literals):
        return [v for v in self.allowed if all(holds(literal, v) for literal in literals)]

    def abandon_search(self):
        self.solver.set_assumptions(self.literals(0, 2))
        self.solver.solve(ticks=self.rng.randint(0, 300))

    def solve(self):
        assumptions = self.literals(0, 4)
        self.solver.set_assumptions(assumptions)
        for _ in range(2):  # assumptions outlast a new clause
            while (outcome := self.solver.solve(ticks=self.rng.choice([0, 200, -1]))) is None:
                pass
            if outcome:
                assert self.solver.values() in self.under(assumptions)
            else:
                assert set(self.solver.failed()) <= set(assumptions)
                assert not self.under(self.solver.failed())
            self.add_clause()


def test_random_calls_agree_with_enumeration():
    solvers = [Solver(), Solver(haste=2000), Solver(haste=2000)]
    for seed in range(400):
        pair = Shadowed(random.Random(seed), solvers[seed % 3])
        actions = [pair.add_clause] * 5 + [pair.solve] * 2
        actions += [pair.steer, pair.simplify, pair.abandon_search]
        actions += [pair.add_row, pair.tighten] * (seed % 2)
        for _ in range(30):
            pair.rng.choice(actions)()


@pytest.mark.parametrize("seed", range(30))
def test_long_incremental_runs_agree_with_glucose(seed):
    rng = random.Random(seed)
    clauses = random_3sat(rng, 70, 3.4) + random_circuit(rng, 70, 130)
    solver = loaded(clauses, haste=rng.choice([30, 300, 2000]))
    with Glucose4(bootstrap_with=clauses) as peer:
        for _ in range(25):
            assumptions = random_clause(rng, 200, rng.randint(0, 5))
            solver.set_assumptions(assumptions)
            if solver.solve():
                assert satisfies(solver.values(), clauses + [[a] for a in assumptions])
            else:
                assert set(solver.failed()) <= set(assumptions)
                assert not peer.solve(solver.failed())
            for _ in range(3):
                clauses.append(random_clause(rng, 200, 3))
                solver.add_clause(clauses[-1])
                peer.add_clause(clauses[-1])


def test_a_fixed_order_finds_the_first_model_in_that_order():
    for seed in range(40):
        rng = random.Random(seed)
        clauses, order = random_3sat(rng, 8, 3), random_clause(rng, 8, 8)
        solver = loaded(clauses)
        solver.set_order(order)
        models = [v for v in map(bytes, product((0, 1), repeat=8)) if satisfies(v, clauses)]
        assert solver.solve() == bool(models)
        if models:
            assert solver.values() == max(models, key=lambda v: [holds(x, v) for x in order])


def test_phases_that_form_a_model_are_returned():
    solver = loaded([[1, 2, 3], [-1, -2]])
    for wish in (b"\1\0\1", b"\0\1\0", b"\0\0\1"):
        solver.set_phases(wish)
        assert solver.solve()
        assert solver.values() == wish


def test_slicing_does_not_change_the_search():
    whole, sliced = loaded(pigeonhole(7)), loaded(pigeonhole(7))
    assert whole.solve() is False
    assert sliced.solve(conflicts=10) is None
    assert sliced.conflict_count == 10
    while sliced.solve(ticks=50_000) is None:
        pass
    assert (sliced.ticks, sliced.conflict_count) == (whole.ticks, whole.conflict_count)


@pytest.mark.parametrize("literal", [0, 2**31 - 1, -(2**31)])
def test_bad_literals_are_refused(literal):
    solver = Solver()
    for call in (solver.add_clause, solver.set_assumptions, solver.set_order):
        with pytest.raises(ValueError, match="out of range"):
            call([1, literal])
    assert solver.solve()
