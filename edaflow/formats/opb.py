"""OPB: pseudo-Boolean rows and an objective, in the 2006, 2005 and Barth dialects."""

import re
from collections.abc import Iterable

from edaflow.formats.scanning import first_line, locating, variable_count
from edaflow.formats.source import Source
from edaflow.kernels.text.terms import StatementScanner, UnnumberedError
from edaflow.model.builder import Builder
from edaflow.model.errors import InputError
from edaflow.model.origin import Origin
from edaflow.model.problem import Problem

WRITES = (Problem,)
COMMENT = b"*"
_HEADER_BYTES = 1000
_BARE_WORDS = rb"[ \t]*(\d\w*[- ][A-Za-z]+ )?[A-Za-z][^-+*~<=>;:]{0,1000}"
# What a word processor puts for a space and a minus, and the same in as many bytes of ASCII.
_TYPESET = {"\N{NO-BREAK SPACE}".encode(): b"  ", "\N{MINUS SIGN}".encode(): b"  -"}

_Products = list[tuple[int, list[int]]]  # each a coefficient and the literals that it multiplies


def recognises(source: Source) -> bool:
    if re.search(rb"(?m)^\s*\*.*#variable=", source.data[:_HEADER_BYTES]):
        return True
    start, _ = first_line(source, COMMENT)
    end = source.data.find(b";", start)
    statement = source.data[start : max(start, end)].lstrip().lower()
    if statement.partition(b":")[0].strip() in (b"min", b"max", b"minimize", b"maximize", b"soft"):
        return True
    left, _, side = statement.replace(b">", b"=").replace(b"<", b"=").rpartition(b"=")
    return bool(left) and side.strip().lstrip(b"+- ").isdigit()


def read(source: Source) -> Problem:
    """WBO is the same language with soft rows, so this reads both."""
    with locating(source, 0):
        declared, rows = _declared(source, b"#variable="), _declared(source, b"#constraint=")
        scanner, variables = _scan(source.data, variable_count(declared or b"0", source))
    if scanner.names:
        _check_first_line(source)
        _check_names(source, scanner.names)
    reading = _Reading(source, Builder(variables, *scanner.hard_rows()), scanner.empty)
    for offset, keyword, weight, terms, side in scanner.others:
        with locating(source, offset):
            if keyword in ("min", "max", "soft"):
                reading.add_objective(keyword, terms, side)
            else:
                reading.add_row(offset, weight, terms, keyword, side)
    if scanner.first_soft >= 0:
        with locating(source, scanner.first_soft):
            reading.add_soft_clauses(scanner.soft_clauses)
    if not (scanner.count or scanner.others or rows):
        raise source.error("it holds no rows and no objective")
    warnings = []
    if rows.isdigit() and rows.lstrip(b"0") != str(scanner.count).encode().lstrip(b"0"):
        cause = f"it declares {rows[:30].decode()} rows, but holds {scanner.count}"
        warnings.append(source.warning(cause, 1))
    with locating(source):
        return reading.finish(tuple(map(bytes.decode, scanner.names)), tuple(warnings))


def write(problem: Problem) -> str:
    """The competitions' dialect: x1 to xN, `min:` and `>=` only. Comments keep the user's names."""
    from edaflow.formats.lowering import as_linear, signed_objective, signed_rows

    lowered = as_linear(problem)
    objective, constant = signed_objective(lowered)
    rows = [f"{_sum(terms) or '+0 x1 '}>= {side} ;" for terms, side in signed_rows(lowered)]
    variables = max(lowered.variables, bool(rows))
    if constant:  # the format has no constants, so a variable that must be true carries it
        variables += 1
        objective.append((variables, constant))
        rows.append(f"+1 x{variables} >= 1 ;")
    lines = [f"* #variable= {variables} #constraint= {len(rows)}"]
    for variable, name in enumerate(problem.origin.names, 1):
        lines.append(f"* x{variable} {'_'.join(name.split())}")
    if problem.maximize:
        lines.append("* the original objective is the negative of this file's")
        objective = [(variable, -cost) for variable, cost in objective]
    if problem.has_objective:
        lines.append(f"min: {_sum(objective)};")
    return "\n".join(lines + rows) + "\n"


class _Reading:
    """Adds the statements that the scanner leaves to exact arithmetic."""

    def __init__(self, source: Source, builder: Builder, empty: int) -> None:
        self.source, self.builder = source, builder
        self.empty = empty  # the offset of a row that cannot hold, or -1
        self.keyword = ""
        self.top: int | None = None

    def add_objective(self, keyword: str, terms: dict[int, int] | _Products, constant: int) -> None:
        if self.keyword:
            raise InputError("a file can have only one objective")
        self.keyword = keyword
        sign = -1 if keyword == "max" else 1
        if keyword == "soft":
            if terms and (isinstance(terms, dict) or len(terms) > 1 or terms[0][1]):
                raise InputError("expected 'soft: TOP ;' or 'soft: ;'")
            self.top = terms[0][0] if isinstance(terms, list) else None
        elif isinstance(terms, dict):
            self.builder.costs = terms if sign > 0 else {v: -cost for v, cost in terms.items()}
            self.builder.constant = sign * constant
        else:
            for cost, literals in terms:
                self.builder.add_cost(self.builder.product(literals), sign * cost)

    def add_row(
        self, offset: int, weight: int | None, products: _Products, relation: str, side: int
    ) -> None:
        if not all(literals for _, literals in products):
            raise InputError("a number on the left side has no variable")
        terms = [(self.builder.product(literals), a) for a, literals in products]
        if weight is not None and self._may_break(weight):
            self.builder.add_soft_row(weight, terms, relation, side)
        elif not self.builder.add_row(terms, relation, side) and self.empty < 0:
            self.empty = offset

    def add_soft_clauses(self, clauses: list[tuple[int, list[int]]]) -> None:
        """Last of all, and only in a file that has soft rows of some kind."""
        if self.keyword in ("min", "max"):
            raise InputError(f"a file with '{self.keyword}:' cannot have soft rows")
        self.keyword = "soft"
        for weight, clause in clauses:
            if self._may_break(weight):
                self.builder.add_group(weight, [clause])
            else:
                self.builder.clauses.append(clause)

    def _may_break(self, weight: int) -> bool:
        return self.top is None or weight < self.top

    def finish(self, names: tuple[str, ...], warnings: tuple[str, ...]) -> Problem:
        line = self.source.line_at(self.empty) if self.empty >= 0 else None
        origin = Origin(
            "wbo" if self.keyword == "soft" else "opb",
            names,
            prefix="x",
            has_objective=bool(self.keyword),
            contradiction=f"the row on line {line} can never hold" if line else "",
            warnings=warnings,
        )
        return self.builder.finish(origin, negated=self.keyword == "max", top=self.top)


def _declared(source: Source, key: bytes) -> bytes:
    """The word after `key` in the header comment, if it is there."""
    return b"".join(source.data[:_HEADER_BYTES].partition(key)[2].split()[:1])


def _check_names(source: Source, names: Iterable[bytes]) -> None:
    """Nearly any word can be a variable, so stray text would change the problem without a word."""
    for name in names:
        if name.endswith(b",") or not (name.isascii() or _is_spelled(name.decode())):
            cause = f"'{name[:60].decode(errors='replace')}' cannot be a variable's name"
            raise source.error(cause, source.line_at(source.data.find(name)))


def _check_first_line(source: Source) -> None:
    """A title that is still here would be read as a product in the first row."""
    start, end = first_line(source, COMMENT)
    if re.compile(_BARE_WORDS).fullmatch(source.data, start, end):
        longest = max(source.data[start:end].split(), key=len)
        if source.data.find(longest, end) < 0:
            cause = "this looks like a title; put '*' before it, or a coefficient if it is a term"
            raise source.error(cause, source.line_at(start))


def _is_spelled(name: str) -> bool:
    return all(letter.isascii() or letter.isalnum() for letter in name)


def _scan(data: bytes, declared: int) -> tuple[StatementScanner, int]:
    """Variables keep their numbers if they are all among the declared x1 to xN."""
    if not data.isascii():
        for typeset, plain in _TYPESET.items():
            data = data.replace(typeset, plain)
    try:
        scanner = StatementScanner(data, declared)
    except UnnumberedError:
        scanner = StatementScanner(data, 0)
    return scanner, len(scanner.names) or declared


def _sum(terms: Iterable[tuple[int, int]]) -> str:
    return "".join([f"{coefficient:+} x{variable} " for variable, coefficient in terms])
