"""`edaflow reach`: the start states nearest to reset from which a target can be reached."""

from argparse import ArgumentParser, Namespace

from edaflow.cli.alarm import abandoned_when_late
from edaflow.cli.circuit import add_circuit_arguments, problem_writer, read_circuit
from edaflow.cli.job import add_plot_flag, add_solving_flags, plot_history, running
from edaflow.cli.report import conclude, conclude_unread, counted, deliver, proof_words
from edaflow.model.circuit import Circuit
from edaflow.model.errors import InputError
from edaflow.model.result import Result
from edaflow.model.run import Stopped
from edaflow.testgen.reach import Witness, reach_within
from edaflow.testgen.traces import Target

EXAMPLE = "edaflow reach netlists/decade_counter.bench --target illegal/1 --depth 8 --all 3"


def add_arguments(parser: ArgumentParser) -> None:
    add_circuit_arguments(parser)
    parser.add_argument("--target", required=True, metavar="NET/1", help="a net and its value")
    parser.add_argument(
        "--depth",
        required=True,
        type=int,
        metavar="K",
        help="look in this many cycles; the first is the one that holds the start state",
    )
    parser.add_argument(
        "--all",
        type=int,
        default=1,
        metavar="N",
        help="list the N nearest start states (default: 1)",
    )
    add_plot_flag(parser, "the nearest state's distance and the bound over time")
    add_solving_flags(parser)


def answer_suffix(args: Namespace) -> str:
    return ".trace"


def run(args: Namespace) -> int:
    emit = problem_writer(args)
    with running(args) as job:
        try:
            with abandoned_when_late(job):
                circuit = read_circuit(args)
                target = _target(args, circuit)
        except Stopped:
            return conclude_unread(args, job, "state", "trace", "changed", "exhausted")
        result = reach_within(job, target, args.depth, args.all, emit)
        if result.solution is not None:
            deliver(args, _listing(circuit, result.solution))
        plot_history(args, job, "flip-flops changed")
    goal = f"{circuit.names[target.net]}/{target.value:d}"
    return conclude(args, job, result, _summary(args, goal, result))


def _target(args: Namespace, circuit: Circuit) -> Target:
    try:
        return Target.named(circuit, args.target)
    except InputError as error:
        raise InputError(error.cause, args.input) from None


def _listing(circuit: Circuit, witnesses: list[Witness]) -> str:
    lines = [" ".join(["* flip-flops:", *circuit.flip_flops])]
    lines.append(" ".join(["* inputs:", *circuit.inputs]))
    for witness in witnesses:
        lines += ["", f"state: {witness.state}", " ".join(["changed:", *witness.changed])]
        lines += [f"{cycle}: {vector}" for cycle, vector in enumerate(witness.trace, 1)]
    return "".join(f"{line.rstrip()}\n" for line in lines)


def _summary(args: Namespace, goal: str, result: Result[list[Witness]]) -> str:
    within = f"within {counted(args.depth, 'cycle')}"
    if result.status == "infeasible":
        return f"no state reaches {goal} {within}, {proof_words(result)}"
    if result.solution is None:
        summary = proof_words(result)
    elif result.cost:
        changed = counted(result.cost, "flip-flop")
        summary = f"{goal} in cycle {len(result.trace)} with {changed} changed from reset"
        summary += f", {proof_words(result)}"
    else:
        summary = f"{goal} in cycle {len(result.trace)} from reset itself: a real counterexample"
    if result.bound:
        summary += f"; reset cannot reach it {within}"
    if result.solution and args.all > 1:
        summary += f"; {counted(len(result.solution), 'state')} listed"
        if result.exhausted:
            summary += ", and there are no more"
        elif len(result.solution) < args.all:
            summary += " within the limits"
        elif unproved := sum(witness.cost > witness.bound for witness in result.solution):
            summary += f", the last {unproved} not proved nearest"
    return summary
