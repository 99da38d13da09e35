"""`edaflow espresso` and `edaflow-espresso`: espresso's flags, output and exit codes."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from typing import NoReturn

from edaflow.checkers.cover import check_cover
from edaflow.cli.report import Exit, printable, report_failure, warn, write_out
from edaflow.cli.signals import stopping_on_signals
from edaflow.formats import pla as pla_format
from edaflow.formats import pla_writer
from edaflow.formats.equations import literals_of
from edaflow.formats.source import STANDARD_INPUT, Source
from edaflow.model.cover import Cover
from edaflow.model.errors import EdaflowError, InputError
from edaflow.model.pla import Pla
from edaflow.model.planes import default_names
from edaflow.model.run import Progress, Run
from edaflow.twolevel.minimize import STAND_IN, minimize_within
from edaflow.twolevel.search import Aims

EXAMPLE = "edaflow espresso -Dexact -oeqntott netlists/seven_segment.pla"

FAILED = 1  # espresso's one code for bad usage, bad input and a failed comparison
ACTIONS = ("exact", "so", "many", "verify", "primes", "opo")
OPTIONS = ("pos", "fast", "strong")
TYPES = ("f", "r", "fd", "fr", "fdr", "eqntott")
STRONG = Aims(work=10 * STAND_IN.work)
_SET_SYMBOLS = {"f": "1", "d": "2", "r": "0"}
_LINE_WIDTH = 72


def main() -> int:
    """The console script."""
    from edaflow.cli.main import main as edaflow

    return edaflow(["espresso", *sys.argv[1:]])


def add_arguments(parser: ArgumentParser) -> None:
    def refuse(message: str) -> NoReturn:
        parser.exit(FAILED, f"{parser.format_usage()}{parser.prog}: {printable(message)}\n")

    parser.add_argument("files", nargs="*", metavar="FILE", help="a PLA (default: standard input)")
    for flag, name, known in (("-D", "actions", ACTIONS), ("-e", "options", OPTIONS)):
        parser.add_argument(
            flag, dest=name, action="append", default=[], metavar="WORD", help=", ".join(known)
        )
    parser.add_argument("-o", dest="type", default="f", metavar="TYPE", help=", ".join(TYPES))
    parser.add_argument("-s", dest="summary", action="store_true", help="print sizes as comments")
    parser.add_argument("-t", dest="trace", action="store_true", help="print progress as comments")
    parser.set_defaults(input=STANDARD_INPUT, json=False, quiet=False)
    vars(parser)["error"] = refuse


def run(args: Namespace) -> int:
    try:
        _check_flags(args)
        return _verify(args) if "verify" in args.actions else _minimise_all(args)
    except EdaflowError as error:
        report_failure(args, str(error))
        return FAILED


def _check_flags(args: Namespace) -> None:
    given = ("-D", args.actions, ACTIONS), ("-e", args.options, OPTIONS), ("-o", [args.type], TYPES)
    for flag, words, known in given:
        for word in words:
            if word not in known:
                raise InputError(f"{flag}{word} is not supported; {flag} takes {', '.join(known)}")
    for action, allowed in (("verify", {"verify"}), ("primes", {"primes", "many"})):
        if action in args.actions and (others := set(args.actions) - allowed):
            raise InputError(f"-D{action} cannot be combined with -D{min(others)}")
    if "verify" in args.actions and len(args.files) != 2:
        raise InputError("-Dverify needs two files: the specification, and then the cover")
    if "verify" not in args.actions and len(args.files) > 1:
        raise InputError(f"there can be one input file, not {len(args.files)}")


def _read(args: Namespace, path: str) -> Iterator[Pla]:
    source = Source.load(path)
    for pla in (
        pla_format.read_many(source) if "many" in args.actions else [pla_format.read(source)]
    ):
        warn(args, pla.warnings)
        yield pla


def _verify(args: Namespace) -> int:
    (spec,), (answer,) = (_read(args, path) for path in args.files)
    if verdict := check_cover(spec, answer):
        _print(args, ["PLA's compared equal"])
        return Exit.ANSWER
    _print(
        args, [printable(verdict.message), "PLA comparison failed; the PLA's are not equivalent"]
    )
    return FAILED


def _minimise_all(args: Namespace) -> int:
    def trace(progress: Progress) -> None:
        cost, bound = (str(size).lower() for size in progress[:2])
        _print(args, [f"# SEARCH\tTime was {progress.seconds:.2f} sec, c={cost} bound={bound}"])

    for pla in _read(args, args.files[0] if args.files else STANDARD_INPUT):
        if args.summary or args.trace:
            sizes = f"{len(pla.inputs)} inputs and {len(pla.outputs)} outputs"
            _print(args, [f"# PLA has {sizes}", f"# ON-set cost is  {_cost(pla.cover)}"])
        job = Run(time_limit=None, threads=1, on_progress=trace if args.trace else None)
        cover = _answer(args, pla, job)
        lines = _equations(cover) if args.type == "eqntott" else _rows(args.type, pla, cover)
        if args.summary or args.trace:
            name = next((a for a in ("primes", "exact") if a in args.actions), "ESPRESSO")
            lines.insert(0, f"# {name}\tTime was {job.seconds:.2f} sec, cost is {_cost(cover)}")
        _print(args, lines)
        if job.interrupted:
            return Exit.INTERRUPTED
    return Exit.ANSWER


def _answer(args: Namespace, pla: Pla, job: Run) -> Cover:
    form = "best" if "opo" in args.actions else "pos" if "pos" in args.options else "sop"
    if "primes" in args.actions:
        from edaflow.twolevel.sets import primes

        return primes(pla, form, job)
    aims = STRONG if "strong" in args.options else STAND_IN
    if "exact" in args.actions:
        aims = Aims()
    elif "fast" in args.options:
        aims = Aims(prove=False)
    with stopping_on_signals(job):
        result = minimize_within(job, pla, aims, form, "so" in args.actions)
    if result.solution is None:
        raise KeyboardInterrupt if job.interrupted else InputError(result.reason)
    if "exact" in args.actions and result.status != "optimal":
        warn(args, [f"{result.cost} terms are not proved to be the fewest"])
    return result.solution


def _cost(cover: Cover) -> str:
    literals, ones = cover.literals, cover.connections
    return f"c={len(cover)}({len(cover)}) in={literals} out={ones} tot={literals + ones}"


def _rows(kind: str, pla: Pla, cover: Cover) -> list[str]:
    head = pla_writer.header(cover) + [pla_writer.complement_mark(cover)] * bool(cover.complemented)
    if kind == "f":
        return [*head, f".p {len(cover)}", *pla_writer.rows(cover), ".e"]
    from edaflow.twolevel.sets import dont_care_set, off_set

    rows, outputs, job = [], len(cover.outputs), Run(time_limit=None, threads=1)
    sets = {
        "f": lambda: cover,
        "d": lambda: dont_care_set(pla, job),
        "r": lambda: off_set(pla, cover, job),
    }
    for name in kind:
        points = sets[name]()
        symbols = str.maketrans("01", "~" + _SET_SYMBOLS[name])
        rows += [
            row[:-outputs] + row[-outputs:].translate(symbols) for row in pla_writer.rows(points)
        ]
    return [f".type {kind}", *head, f".p {len(rows)}", *rows, ".end"]


def _equations(cover: Cover) -> list[str]:
    """As espresso writes them: the terms as they are, also where they give a complement."""
    if cover.valued:
        raise InputError("-oeqntott needs binary inputs")
    inputs, outputs = cover.inputs, cover.outputs
    if ".ilb" not in cover.labelled:
        inputs = default_names("v", len(inputs))
    if ".ob" not in cover.labelled:
        outputs = default_names(f"v{len(inputs)}.", len(outputs))
    terms = [(f"({'&'.join(literals_of(cube, inputs))})", marks) for cube, marks in cover.halves()]
    lines = [pla_writer.complement_mark(cover)] * bool(cover.complemented)
    for column, name in enumerate(outputs):
        lines.append(f"{name} = ")
        for at, term in enumerate(term for term, marks in terms if marks[column] == ord("1")):
            if at and len(lines[-1]) + len(term) > _LINE_WIDTH:
                lines.append("   ")
            lines[-1] += f" | {term}" if at else term
        lines[-1:] = [lines[-1] + ";", ""]
    return lines


def _print(args: Namespace, lines: list[str]) -> None:
    write_out(args, "\n".join([*lines, ""]).encode())
