"""`edaflow pattern`: for each fault, the test with the fewest specified inputs."""

import os
from argparse import ArgumentParser, Namespace
from collections import Counter

from edaflow.cli.alarm import abandoned_when_late
from edaflow.cli.circuit import (
    add_circuit_arguments,
    add_fault_flags,
    add_pattern_format_flag,
    pattern_format,
    pattern_suffix,
    problem_writer,
    read_circuit,
    read_faults,
    scan_words,
)
from edaflow.cli.job import add_plot_flag, add_solving_flags, running
from edaflow.cli.report import (
    Exit,
    conclude_unread,
    counted,
    deliver,
    print_json,
    proof_words,
    result_fields,
    say,
)
from edaflow.formats.catalogue import render
from edaflow.model.circuit import Circuit
from edaflow.model.errors import InputError
from edaflow.model.faults import Faults
from edaflow.model.patterns import Patterns
from edaflow.model.result import Result
from edaflow.model.run import Stopped
from edaflow.testgen.context import Context
from edaflow.testgen.pattern import min_patterns_within

EXAMPLE = "edaflow pattern netlists/adder4.bench --fault cout/0"
SPREADS_ONE_INPUT = True

REMARKS = {"infeasible": "is proved redundant", "unknown": "was not settled within the limits"}


def add_arguments(parser: ArgumentParser) -> None:
    add_circuit_arguments(parser)
    add_fault_flags(parser)
    add_pattern_format_flag(parser)
    add_plot_flag(parser, "how many inputs the tests specify")
    add_solving_flags(parser)


def answer_suffix(args: Namespace) -> str:
    return ".min" + pattern_suffix(args)


def run(args: Namespace) -> int:
    answer_format, emit = pattern_format(args), problem_writer(args)
    with running(args) as job:
        try:
            with abandoned_when_late(job):
                faults = Faults(read_circuit(args))
                listed = read_faults(args, faults)
                context = Context(job, faults, listed)
        except Stopped:
            return conclude_unread(args, job, "fault", "pattern")
        if emit and len(listed or ()) != 1:
            raise InputError("each fault is a problem of its own: give --emit-problem one --fault")
        results = min_patterns_within(context, emit)
        if args.output or not args.json:
            deliver(args, _answer(results, faults.circuit, answer_format))
    if args.plot is not None:
        from edaflow.plots.patterns import draw_specified

        costs = (result.cost for result in results if result.cost is not None)
        width = len(faults.circuit.scan_inputs)
        draw_specified(costs, width, os.path.basename(args.input), args.plot)
    for result in results:
        print_json(args, result_fields(result))
    ending = f"{'interrupted after ' if job.interrupted else ''}{job.seconds:.2f} s"
    say(args, f"{args.input}: {_summary(results)}{scan_words(faults.circuit)} ({ending})")
    if job.interrupted:
        return Exit.INTERRUPTED
    return Exit.NO_ANSWER if any(result.status == "unknown" for result in results) else Exit.ANSWER


def _answer(results: list[Result[Patterns]], circuit: Circuit, answer_format: str) -> str:
    found = [result.solution for result in results if result.solution is not None]
    patterns = Patterns(
        [one.stimuli[0] for one in found],
        [one.responses[0] for one in found],
        targets=[one.targets[0] for one in found],
        circuit=circuit,
    )
    mark = "*" if answer_format == "atalanta" else "//"
    remarks = [f"{mark} {r.fault} {REMARKS[r.status]}\n" for r in results if r.status in REMARKS]
    return render(patterns, answer_format) + "".join(remarks)


def _summary(results: list[Result[Patterns]]) -> str:
    if len(results) == 1:
        (result,) = results
        if result.cost is None:
            return f"{result.fault} {REMARKS[result.status]}"
        inputs = counted(result.cost, "specified input")
        return f"{result.fault} needs {inputs}, {proof_words(result)}"
    counts = Counter(result.status for result in results)
    parts = [
        f"{counts['optimal']} with a test proved smallest",
        f"{counts['infeasible']} proved redundant",
    ]
    if counts["feasible"]:
        gap = max((result.cost or 0) - (result.bound or 0) for result in results)
        parts.append(f"{counts['feasible']} with a test that is at most {gap} off")
    if counts["unknown"]:
        parts.append(f"{counts['unknown']} not settled within the limits")
    return f"{counted(len(results), 'fault')}: {', '.join(parts)}"
