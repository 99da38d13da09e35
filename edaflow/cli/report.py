"""What goes where: the answer to `-o` or stdout, JSON to stdout, everything else to stderr.

Within a batch, `args.out`, `args.err` and `args.objects` collect all three.
"""

import os
import sys
from argparse import Namespace
from collections.abc import Iterable, Mapping, Sequence
from enum import IntEnum
from typing import Any, TextIO

from edaflow.formats.destination import write_text
from edaflow.model.errors import OutputError
from edaflow.model.result import Result
from edaflow.model.run import Run

SCHEMA = 1  # of the JSON objects
STANDARD_OUTPUT = "-"


class Exit(IntEnum):
    ANSWER = 0
    WRONG = 1
    BAD_INPUT = 2
    IMPOSSIBLE = 3
    NO_ANSWER = 4
    INTERRUPTED = 130


def say(args: Namespace, message: str) -> None:
    """A line for the person, unless they asked for quiet."""
    if not args.quiet:
        _tell(args, message)


def _tell(args: Namespace, message: str) -> None:
    """A standard error that is closed or full must not cost the answer or its exit code."""
    if (stream := getattr(args, "err", sys.stderr)) is not None:
        try:
            print(printable(message), file=stream, flush=True)
        except OSError:
            discard(stream)


def discard(stream: TextIO) -> None:
    """Send what is left for a broken stream nowhere, or Python fails on it again as it exits."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def warn(args: Namespace, warnings: Iterable[str]) -> None:
    for warning in warnings:
        say(args, f"warning: {warning}")


def deliver(args: Namespace, answer: str) -> None:
    """Write the answer to `-o`, or else to stdout unless JSON has it."""
    if args.output not in (None, STANDARD_OUTPUT):
        write_text(args.output, answer)
    elif not args.json:
        write_out(args, answer.encode())


def write_out(args: Namespace, data: bytes) -> None:
    if (stream := getattr(args, "out", None)) is None:
        if sys.stdout is None:
            raise OutputError("cannot write to standard output: it is closed")
        sys.stdout.flush()
        stream = sys.stdout.buffer
    left = memoryview(data)
    while left:  # under PYTHONUNBUFFERED, a write may take only a part
        left = left[stream.write(left) :]
    stream.flush()


def print_json(args: Namespace, fields: Mapping[str, object]) -> None:
    """One object on one line, if JSON was asked for."""
    whole = {"schema": SCHEMA, "input": getattr(args, "input", None), **fields}
    if hasattr(args, "objects"):
        args.objects.append(whole)
    elif getattr(args, "json", False):
        import json

        write_out(args, f"{json.dumps(whole)}\n".encode())


def result_fields(result: Result[object]) -> dict[str, object]:
    return {
        "status": result.status,
        "cost": result.cost,
        "bound": result.bound,
        "seconds": round(result.seconds, 6),
        "method": result.method,
        "seed": result.seed,
        **result.details,
    }


def proof_words(result: Result[object]) -> str:
    """Whether the answer is proved best, and if not, how far off it can be."""
    if result.status == "optimal":
        return "proved best"
    if result.status == "infeasible":
        return "proved impossible"
    if result.bound is None:
        return "not proved best" if result.cost is not None else "no answer within the limits"
    if result.cost is None:
        return f"no answer within the limits; none can beat {result.bound}"
    gap = abs(result.cost - result.bound)
    return f"not proved best: none can beat {result.bound}, so it is at most {gap} off"


def conclude(args: Namespace, run: Run, result: Result[object], summary: str) -> Exit:
    """Print the JSON object and the summary, and choose the exit code."""
    print_json(args, result_fields(result))
    ending = "interrupted after " if run.interrupted else ""
    if run.out_of_memory:
        ending = "at the memory limit after "
    say(args, f"{args.input}: {summary} ({ending}{result.seconds:.2f} s)")
    if run.interrupted:
        return Exit.INTERRUPTED
    return {"infeasible": Exit.IMPOSSIBLE, "unknown": Exit.NO_ANSWER}.get(
        result.status, Exit.ANSWER
    )


def conclude_unread(args: Namespace, run: Run, *fields: str) -> Exit:
    """End a run that was stopped before its input was ready. The job's `fields` are null."""
    details: dict[str, Any] = dict.fromkeys(fields)
    result: Result[object] = run.result(None, None, None, **details)
    return conclude(args, run, result, "no answer: stopped while reading")


def report_failure(args: Namespace, message: str) -> None:
    _tell(args, f"edaflow: {message}")
    if sys.stdout is not None:
        print_json(args, {"error": message})


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def aligned(rows: Sequence[Sequence[str]], text_columns: int = 1) -> str:
    """A table with its text to the left and its figures to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(
            cell.ljust(width) if at < text_columns else cell.rjust(width)
            for at, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in rows
    )


def printable(message: str) -> str:
    """Names come from the user's files, and must not carry control codes to their terminal."""
    return "".join(c if c.isprintable() or c == "\n" else repr(c)[1:-1] for c in message)
