"""`edaflow verify`."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable

from edaflow.checkers.verify import verify, with_claim
from edaflow.cli.circuit import add_mux_flag, read_circuit
from edaflow.cli.job import add_report_flags
from edaflow.cli.layout import add_layout_flags, judge_routing
from edaflow.cli.problem import add_problem_flags, read_input
from edaflow.cli.report import Exit, counted, print_json, printable, warn
from edaflow.formats import bdd
from edaflow.formats.catalogue import format_of, read_source
from edaflow.formats.source import STANDARD_INPUT, Source
from edaflow.formats.title import without_title
from edaflow.model.circuit import Circuit
from edaflow.model.errors import InputError
from edaflow.model.layout import Layout
from edaflow.model.pla import Pla
from edaflow.model.problem import Problem
from edaflow.model.result import Verdict
from edaflow.model.run import Run, Stopped

EXAMPLE = "edaflow verify decoder.pla decoder.min.pla"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "input", metavar="spec", help="a PLA, a problem, a circuit, a routing, a graph or a grid"
    )
    parser.add_argument(
        "answer", help="a cover, a circuit, a solution, patterns, a routing or a BDD"
    )
    add_problem_flags(parser)
    add_layout_flags(parser)
    add_mux_flag(parser)
    add_report_flags(parser)


def run(args: Namespace) -> int:
    if args.input == args.answer == STANDARD_INPUT:
        raise InputError("only one of the two files can be standard input")
    spec = (
        read_circuit(args)
        if args.mux
        else read_input(args, ["function", "problem", "circuit", "layout"])
    )
    source = Source.load(args.answer)
    judges: dict[type, Callable[..., Verdict]] = {
        Problem: _judge_solution,
        Circuit: _judge_for_circuit,
    }
    judge = judges.get(type(spec), _judge_cover)
    if bdd.recognises(without_title(source) or source) or format_of(source.path) == "bdd":
        judge = _judge_bdd
    elif isinstance(spec, Layout):
        judge = judge_routing
    if judge is not judge_routing and (args.width is not None or args.graph is not None):
        raise InputError("--width and --graph apply to a routing, and this is none", args.input)
    verdict = judge(args, spec, source)
    fields = {"ok": verdict.ok, "cost": verdict.cost, "message": verdict.message}
    print_json(args, {"answer": args.answer, **fields, **verdict.details})
    if not args.json and not (verdict and args.quiet):
        print(printable(f"{'right' if verdict else 'wrong'}: {verdict.message}"))
    return Exit.ANSWER if verdict else Exit.WRONG


def _judge_cover(args: Namespace, spec: object, source: Source) -> Verdict:
    answer = read_source(source, holds=["function", "circuit"])
    warn(args, answer.warnings)
    if not isinstance(answer, Circuit):
        return verify(spec, answer)
    verdict = verify(spec, _collapsed(answer, source.path))  # whose terms are not the answer's
    if verdict:
        return Verdict(True, "the circuit implements the function")
    return Verdict(False, verdict.message, None, verdict.details)


def _judge_bdd(args: Namespace, spec: object, source: Source) -> Verdict:
    from edaflow.cli.design import blaming
    from edaflow.ordering.equivalence import prove_bdd

    diagram = read_source(source, holds=["diagram"])
    with blaming(args.input):
        return prove_bdd(spec, diagram)


def _collapsed(circuit: Circuit, path: str) -> Pla:
    from edaflow.twolevel.collapse import from_circuit
    from edaflow.twolevel.minimize import NOT_COLLAPSED

    try:
        return from_circuit(circuit, Run(time_limit=None))
    except Stopped:
        raise InputError(NOT_COLLAPSED, path) from None


def _judge_for_circuit(args: Namespace, spec: Circuit, source: Source) -> Verdict:
    answer = read_source(source, holds=["patterns", "function"])
    if isinstance(answer, Pla):
        warn(args, answer.warnings)
        return verify(_collapsed(spec, args.input), answer)
    from edaflow.testgen.completeness import check_complete

    patterns = answer.fitted(spec)
    warn(args, patterns.warnings)
    verdict = verify(spec, patterns)
    return check_complete(spec, patterns) if verdict and not patterns.targets else verdict


def _judge_solution(args: Namespace, spec: Problem, source: Source) -> Verdict:
    from edaflow.formats.solution import read_for

    claim = read_for(source, spec)
    if claim.unlisted:
        unlisted = counted(claim.unlisted, "variable")
        warn(args, [source.warning(f"it leaves out {unlisted}, taken as false")])
    if claim.cost and not spec.has_objective:
        raise source.error(f"it claims a cost, but {args.input} has no objective; give --objective")
    return with_claim(verify(spec, claim.assignment), claim.cost)
