"""`edaflow solve`."""

from argparse import ArgumentParser, Namespace
from contextlib import suppress

from edaflow.cli.alarm import abandoned_when_late
from edaflow.cli.job import Read, Written, add_plot_flag, add_solving_flags, plot_history, running
from edaflow.cli.problem import add_problem_flags, read_input
from edaflow.cli.report import (
    STANDARD_OUTPUT,
    conclude,
    conclude_unread,
    deliver,
    proof_words,
    say,
    write_out,
)
from edaflow.engine.catalogue import AUTO, load
from edaflow.engine.solve import checked_result, decisions, solve_within, starting_values
from edaflow.formats import solution
from edaflow.formats.catalogue import write
from edaflow.formats.destination import packing
from edaflow.formats.source import STANDARD_INPUT, Source
from edaflow.model.assignment import Assignment
from edaflow.model.errors import InputError
from edaflow.model.problem import Problem
from edaflow.model.result import Result
from edaflow.model.run import Progress, Run, Stopped

EXAMPLE = "edaflow solve netlists/cell_choice.opb -o cell_choice.sol"

# The competitions' `s` lines, and the exit code of each.
_EXIT_CODES = {"OPTIMUM FOUND": 30, "UNSATISFIABLE": 20, "SATISFIABLE": 10, "UNKNOWN": 0}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("input", help="CNF, WCNF, OPB, WBO or set cover; - for standard input")
    add_problem_flags(parser)
    parser.add_argument("--start", metavar="FILE", type=Read, help="a known solution to improve on")
    parser.add_argument(
        "--order", metavar="FILE", type=Read, help="decide the variables in this order"
    )
    parser.add_argument(
        "--competition",
        action="store_true",
        help="print and exit as the SAT, MaxSAT and pseudo-Boolean competitions require",
    )
    parser.add_argument(
        "--proof", metavar="FILE", type=Written, help="write DRAT if a plain CNF is unsatisfiable"
    )
    add_plot_flag(parser, "the best cost and the bound over time")
    add_solving_flags(parser)


def answer_suffix(_args: Namespace) -> str:
    return ".sol"


def run(args: Namespace) -> int:
    _check_flags(args)
    costs = _CostLines()
    load(args.method)
    with running(args, costs.print if args.competition else None) as job:
        try:
            with abandoned_when_late(job):
                problem: Problem = read_input(args, ["problem"])
                start, order = _start(args, problem), _decisions(args, problem)
        except Stopped:
            return _unread(args, job)
        costs.wanted = problem.has_objective
        if args.emit_problem is not None:
            write(problem, args.emit_problem)
        if args.proof is None:
            result = solve_within(job, problem, start, order)
        else:
            result = _solved_with_proof(args, job, problem)
        if args.competition:
            write_out(args, _competition_lines(problem, result).encode())
        to_file = args.output not in (None, STANDARD_OUTPUT)
        if result.solution is not None if to_file else not (args.competition or args.json):
            deliver(args, _answer_lines(problem, result))
        plot_history(args, job, "objective")
        code = conclude(args, job, result, _summary(problem, result))
    return _EXIT_CODES[_status(problem, result)] if args.competition else code


def _check_flags(args: Namespace) -> None:
    if args.competition and args.json:
        raise InputError("--competition and --json cannot both have standard output")
    if [args.input, args.start, args.order].count(STANDARD_INPUT) > 1:
        raise InputError("only one of the files can be standard input")
    if STANDARD_OUTPUT in (args.emit_problem, args.proof):
        raise InputError("--emit-problem and --proof need a file's name")
    if args.proof is not None and (args.start or args.order or args.method != AUTO):
        raise InputError("--proof takes no --start, --order or --method")


def _unread(args: Namespace, job: Run) -> int:
    if args.competition or (args.output in (None, STANDARD_OUTPUT) and not args.json):
        write_out(args, b"s UNKNOWN\n")
    code = conclude_unread(args, job, "true_variables")
    return _EXIT_CODES["UNKNOWN"] if args.competition else code


class _NoProofError(Exception):
    """Drops the draft of a proof that proves nothing."""


class _CostLines:
    """Prints an `o` line as soon as a better solution is known."""

    def __init__(self) -> None:
        self.wanted = False
        self._last: int | None = None

    def print(self, progress: Progress) -> None:
        if self.wanted and progress.cost not in (None, self._last):
            self._last = progress.cost
            print(f"o {progress.cost}", flush=True)


def _start(args: Namespace, problem: Problem) -> bytes | None:
    if args.start is None:
        return None
    source = Source.load(args.start)
    start = solution.read_for(source, problem).assignment
    try:
        return starting_values(problem, start)
    except InputError as error:
        raise source.error(error.cause) from None


def _decisions(args: Namespace, problem: Problem) -> list[int]:
    if args.order is None:
        return []
    from edaflow.cli.design import blaming, read_order

    with blaming(args.order):
        return decisions(problem, read_order(args))


def _solved_with_proof(args: Namespace, job: Run, problem: Problem) -> Result[Assignment]:
    from edaflow.engine.refutation import solve_with_proof

    if problem.origin.format != "cnf" or problem.has_objective:
        raise InputError("--proof needs a DIMACS CNF, and no --objective", args.input)
    with suppress(_NoProofError), packing(args.proof) as stream:
        state = solve_with_proof(problem, job, stream)
        if not state.infeasible:
            say(args, f"{args.proof}: not written, since the CNF was not refuted")
            raise _NoProofError
    return checked_result(job, problem, state)


def _status(problem: Problem, result: Result[Assignment]) -> str:
    if result.solution is None:
        return "UNSATISFIABLE" if result.impossible else "UNKNOWN"
    return (
        "OPTIMUM FOUND" if result.status == "optimal" and problem.has_objective else "SATISFIABLE"
    )


def _answer_lines(problem: Problem, result: Result[Assignment]) -> str:
    status = f"s {_status(problem, result)}\n"
    if result.solution is None:
        return status
    cost = f"o {result.cost}\n" if problem.has_objective else ""
    return cost + status + solution.write(result.solution)


def _competition_lines(problem: Problem, result: Result[Assignment]) -> str:
    status = f"s {_status(problem, result)}\n"
    if result.solution is None:
        return status
    maxsat = problem.has_objective and problem.origin.format not in ("opb", "wbo")
    return status + (solution.write_bits if maxsat else solution.write)(result.solution)


def _summary(problem: Problem, result: Result[Assignment]) -> str:
    if result.impossible:
        reason = problem.origin.contradiction
        return f"no solution exists, proved{': ' if reason else ''}{reason}"
    if result.solution is None:
        return proof_words(result)
    if not problem.has_objective:
        return "satisfiable"
    return f"{'value' if problem.maximize else 'cost'} {result.cost}, {proof_words(result)}"
