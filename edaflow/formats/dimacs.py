"""What CNF and WCNF share: the `p` line, clauses as a stream of words, and `c 3 name` labels."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from edaflow.formats.scanning import (
    checked_count,
    first_line,
    locating,
    variable_count,
    whole_number,
)
from edaflow.formats.source import Source
from edaflow.kernels.text.integers import ClauseScanner
from edaflow.model.errors import InputError
from edaflow.model.origin import Origin
from edaflow.model.problem import Problem

COMMENT = b"cC"
_HEADERS = {"cnf": "p cnf VARIABLES CLAUSES", "wcnf": "p wcnf VARIABLES CLAUSES [TOP]"}
_MOST_FIRST_WORDS = 6


class _Header(NamedTuple):
    variables: int
    clauses: int
    top: int | None = None


def first_words(source: Source) -> list[bytes]:
    """Those of the first line that is no comment. A long line loses its middle."""
    start, end = first_line(source, COMMENT)
    words = source.data[start:end].lower().split(maxsplit=_MOST_FIRST_WORDS)
    return words[:-1] + words[-1].rsplit(maxsplit=1)[-1:] if words else []


def scan(source: Source, kind: str) -> tuple[ClauseScanner, Problem]:
    """The scanner, which still holds the soft clauses, and the problem of the hard ones."""
    start, end = first_line(source, COMMENT)
    with locating(source, start):
        header = _header(source, kind)
        scanner = ClauseScanner(source.data, end if header else start)
        top = b"" if header is None or header.top is None else b"%d" % header.top
        scanner.scan(kind == "wcnf", top)
    with locating(source):
        checked_count(scanner.largest, "variables", source)
    if scanner.unclosed >= 0 and (header is None or header.clauses != scanner.count):
        cause = "the last clause has no closing 0; the file may be cut short"
        raise source.error(cause, source.line_at(scanner.unclosed))
    if scanner.percent >= 0 and (header is None or header.clauses != scanner.count):
        _check_trailer(source, scanner.percent)
    variables = max(scanner.largest, header.variables if header else 0)
    doubts = [source.warning(cause, source.line_at(start)) for cause in _doubts(header, scanner)]
    empty = source.line_at(scanner.empty) if scanner.empty >= 0 else None
    origin = Origin(
        kind,
        labels=_labels([*source.data[:start].split(b"\n"), *scanner.comments], variables),
        has_objective=kind == "wcnf",
        contradiction=f"the clause on line {empty} is empty" if empty else "",
        warnings=tuple(doubts),
    )
    problem = Problem.from_arrays(variables, clauses=scanner.hard_clauses())
    return scanner, problem.replace(origin=origin)


def label_lines(problem: Problem) -> list[str]:
    """Comments that keep the user's names."""
    origin = problem.origin
    labels = enumerate(origin.names, 1) if origin.names else origin.labels
    return [f"c {variable} {'_'.join(name.split())}" for variable, name in labels]


def clause_line(literals: Iterable[int]) -> str:
    return " ".join([*map(str, literals), "0"])


def _check_trailer(source: Source, percent: int) -> None:
    """Clauses after a `%` would be lost without a word."""
    if source.data[percent:].partition(b"\n")[2].strip() not in (b"", b"0"):
        cause = "a '%' ends the data, but more follows it; a comment begins with 'c'"
        raise source.error(cause, source.line_at(percent))


def _header(source: Source, kind: str) -> _Header | None:
    words = first_words(source)
    if kind == "wcnf" and words[:1] != [b"p"]:
        return None
    if words[:2] != [b"p", kind.encode()] or not 4 <= len(words) <= len(_HEADERS[kind].split()):
        raise InputError(f"expected the line '{_HEADERS[kind]}'")
    top = whole_number(words[4], "the top weight") if words[4:] else None
    if top == 0:
        raise InputError("the top weight must be 1 or more")
    return _Header(
        variable_count(words[2], source), whole_number(words[3], "the number of clauses"), top
    )


def _doubts(header: _Header | None, scanner: ClauseScanner) -> Iterator[str]:
    if header is None:
        if not scanner.count:
            yield "it holds no clauses"
        return
    if scanner.largest > header.variables:
        yield f"it declares {header.variables} variables, but uses variable {scanner.largest}"
    if scanner.count != header.clauses:
        yield f"it declares {header.clauses} clauses, but holds {scanner.count}"


def _labels(comments: list[bytes], variables: int) -> tuple[tuple[int, str], ...]:
    labels = {}
    for words in map(bytes.split, comments):
        if len(words) == 3 and words[1].isdigit() and len(words[1]) < 10:
            labels[int(words[1])] = words[2].decode()
    return tuple(sorted(item for item in labels.items() if 1 <= item[0] <= variables))
