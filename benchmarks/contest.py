"""One shuffled problem, given to edaflow and to each peer in the format that it reads."""

from math import inf
from pathlib import Path
from typing import NamedTuple

import edaflow as ef
from benchmarks.harness import Bench, Timed, require
from edaflow.model.objective import with_objective
from edaflow.model.shuffle import shuffled

OURS = "edaflow"
# name: its module in benchmarks/peers, and the suffix of its input
PEERS = {
    "HiGHS": ("highs", ".lp"),
    "CP-SAT": ("cpsat", ".opb"),
    "RC2": ("rc2", ".wcnf"),
    "UWrMaxSat": ("uwrmaxsat", ".wcnf"),
}
MOST_ENCODED = 5000  # entries of linear rows; more would swamp a MaxSAT solver with clauses


class Outcome(NamedTuple):
    proved: bool = False
    paid: float = inf  # the objective of its checked solution, negated if it is to be maximised
    seconds: float = inf  # from opening the file to the answer
    command_seconds: float = inf


class Contest:
    def __init__(self, bench: Bench, known: dict[str, str], seed: int, limit: float) -> None:
        self.name = Path(known["file"]).name.removeprefix("normalized-").removesuffix(".xz")
        self._bench, self._known, self._limit = bench, known, bench.limit(limit)
        original = ef.read(bench.data / "solve" / known["file"])
        self.problem = shuffled(with_objective(original, known["objective"] or None), seed)

    def run(self, tool: str) -> Outcome:
        return self._ours() if tool == OURS else self._peer(*PEERS[tool])

    def value(self, outcome: Outcome) -> object:
        if outcome.paid == inf:
            return "none" if outcome.proved else None
        return -outcome.paid if self.problem.maximize else outcome.paid

    def _written(self, suffix: str) -> Path:
        path = self._bench.scratch / f"problem{suffix}"
        ef.write(self.problem, path)
        return path

    def _ours(self) -> Outcome:
        is_maxsat = self.problem.groups and not self.problem.linear
        path = self._written(".wcnf" if is_maxsat else ".opb")
        run = self._bench.edaflow("solve", path, "--threads", 1, limit=self._limit)
        require("status" in run.json, f"{self.name}: {run.json}")
        names = run.json["true_variables"]
        true = None if names is None else [int(name.removeprefix("x")) for name in names]
        outcome = self._checked(run, run.json["status"] in ("optimal", "infeasible"), true)
        value, listed = self.value(outcome), self._known["value"]
        if self._known["proved"] == "yes" and listed != "SAT":
            right = str(value) == listed.replace("UNSAT", "none")
            require(right or not outcome.proved, f"{self.name}: {value}, not {listed}")
            if listed != "UNSAT" and not self.problem.maximize and self.problem.offset >= 0:
                require(run.json["bound"] <= int(listed), f"{self.name}: a false bound")
        return outcome

    def _peer(self, module: str, suffix: str) -> Outcome:
        if suffix == ".wcnf" and len(self.problem.linear.coefficients) > MOST_ENCODED:
            return Outcome()
        try:
            path = self._written(suffix)
        except ef.OutputError:
            return Outcome()
        run = self._bench.peer(module, path, self._limit, limit=self._limit)
        return self._checked(run, run.json["proved"], run.json["true"]) if run.json else Outcome()

    def _checked(self, run: Timed, proved: bool, true: list[int] | None) -> Outcome:
        paid: float = inf
        if true is not None:
            chosen = set(true)
            values = {v: v in chosen for v in range(1, self.problem.variables + 1)}
            verdict = ef.verify(self.problem, values)
            require(verdict, f"{self.name}: {verdict.message}")
            paid = -verdict.cost if self.problem.maximize else verdict.cost
        return Outcome(proved, paid, run.json["seconds"], run.seconds)
