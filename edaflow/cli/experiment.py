"""`edaflow experiment`."""

import csv
import io
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from types import SimpleNamespace

from edaflow.batch.experiment import (
    Design,
    Spread,
    Summary,
    disagreement,
    run_trials,
    summaries,
)
from edaflow.cli.job import (
    add_plot_flag,
    add_report_flags,
    add_worker_flags,
    check_outputs,
    workers,
)
from edaflow.cli.problem import add_problem_flags, read_input
from edaflow.cli.report import (
    STANDARD_OUTPUT,
    Exit,
    aligned,
    print_json,
    printable,
    report_failure,
    write_out,
)
from edaflow.cli.signals import stopping_on_signals
from edaflow.engine.catalogue import AUTO, check_method
from edaflow.formats.destination import write_text
from edaflow.model.errors import InputError
from edaflow.model.run import DEFAULT_TIME_LIMIT, Run

EXAMPLE = "edaflow experiment netlists/cell_choice.opb --method auto --method bsolo --copies 8"

COPIES = 32  # as in Li's experiments
MOST_COPIES = 100_000
MEASURES = ("seconds", "nodes", "cost")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("inputs", nargs="+", metavar="input", help="problems, as for solve")
    add_problem_flags(parser)
    parser.add_argument(
        "--method",
        action="append",
        metavar="NAME",
        help=f"give it once for each method to compare (default: {AUTO})",
    )
    parser.add_argument(
        "--copies", type=int, default=COPIES, metavar="N", help=f"default: {COPIES}"
    )
    parser.add_argument(
        "--class",
        dest="shuffle",
        choices=("p", "pc"),
        default="p",
        type=str.lower,
        help="p shuffles variables, rows and literals, and pc also flips signs (default: p)",
    )
    parser.add_argument(
        "--time-limit",
        type=float,
        default=DEFAULT_TIME_LIMIT,
        metavar="SECONDS",
        help=f"for each run (default: {DEFAULT_TIME_LIMIT:g}; 0 for none)",
    )
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")
    parser.add_argument(
        "--csv", metavar="FILE", help="also write the table here; - prints only this"
    )
    add_plot_flag(parser, "each method's times")
    add_worker_flags(parser)
    add_report_flags(parser)


def run(args: Namespace) -> int:
    design = _design(args)
    if args.json and args.csv == STANDARD_OUTPUT:
        raise InputError("--csv - and --json cannot both have standard output")
    check_outputs(args.inputs, [args.csv], args.plot)
    problems = {
        path: read_input(Namespace(**vars(args), input=path), ["problem"]) for path in args.inputs
    }
    listener = SimpleNamespace(interrupted=False)
    with stopping_on_signals(listener), workers(args) as executor:
        trials, failures = run_trials(problems, design, executor, lambda: listener.interrupted)
    rows = list(summaries(trials))
    if args.json:
        for row in rows:
            print_json(args, _fields(row))
    elif args.csv == STANDARD_OUTPUT:
        write_out(args, _csv(rows).encode(errors="surrogateescape"))
    elif rows:
        write_out(args, f"{printable(_table(rows))}\n".encode())
    if args.csv not in (None, STANDARD_OUTPUT) and rows:
        write_text(args.csv, _csv(rows))
    if args.plot is not None and trials:
        from edaflow.plots.experiment import draw_experiment

        draw_experiment([(t.input, t.method, t.seconds, t.is_proved) for t in trials], args.plot)
    for failure in failures:
        report_failure(args, failure)
    if words := disagreement(problems, trials):
        report_failure(args, words)
        return Exit.WRONG
    if listener.interrupted:
        return Exit.INTERRUPTED
    return Exit.BAD_INPUT if failures else Exit.ANSWER


def _design(args: Namespace) -> Design:
    methods = list(dict.fromkeys(args.method or [AUTO]))
    for method in methods:
        check_method(method)
    if not 1 <= args.copies <= MOST_COPIES:
        raise InputError(f"--copies must be from 1 to {MOST_COPIES}, not {args.copies}")
    Run(time_limit=args.time_limit, seed=args.seed)  # refuses bad values before any work
    return Design(methods, args.copies, args.shuffle == "pc", args.time_limit, args.seed)


def _fields(row: Summary) -> dict[str, object]:
    fields: dict[str, object] = {key: getattr(row, key) for key in Summary._fields[:4]}
    for measure in MEASURES:
        fields[f"{measure}_mean"], fields[f"{measure}_deviation"] = getattr(row, measure)
    return fields


def _table(rows: Sequence[Summary]) -> str:
    def cell(spread: Spread, digits: int) -> str:
        return "-" if spread.mean is None else "{:.{n}f} +- {:.{n}f}".format(*spread, n=digits)

    lines = [
        (*map(str, row[:4]), cell(row.seconds, 3), cell(row.nodes, 0), cell(row.cost, 1))
        for row in rows
    ]
    return aligned([("input", "method", "runs", "time-outs", *MEASURES), *lines], text_columns=2)


def _csv(rows: Sequence[Summary]) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    for at, fields in enumerate(map(_fields, rows)):
        if at == 0:
            writer.writerow(fields)
        name = str(fields["input"])
        if name.startswith(("=", "+", "-", "@", "\t", "\r")):  # a spreadsheet would evaluate it
            fields["input"] = f"'{name}"
        writer.writerow(fields.values())
    return text.getvalue()
