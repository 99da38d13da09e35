"""The table that ends a batch."""

from collections import Counter
from collections.abc import Sequence

from edaflow.cli.report import aligned, counted
from edaflow.cli.task import Done

_WORST_FIRST = ("error", "unknown", "feasible", "optimal", "infeasible")


def summary_table(inputs: Sequence[str], done: Sequence[Done | None], recalled: int) -> str:
    rows = [(path, *_cells(entry)) for path, entry in zip(inputs, done, strict=True)]
    statuses = Counter(row[1] for row in rows)
    totals = ", ".join(f"{count} {status}" for status, count in statuses.most_common())
    if recalled:
        totals += f"; {recalled} finished earlier"
    table = aligned([("input", "status", "cost", "bound", "seconds"), *rows], text_columns=2)
    return f"\n{table}\n{counted(len(rows), 'input')}: {totals}"


def _cells(done: Done | None) -> tuple[str, str, str, str]:
    """A command that prints several objects for an input gets their sums and the worst status."""
    if done is None:
        return "not run", "-", "-", "-"
    statuses = [str(fields.get("status", "error")) for fields in done.objects] or ["optimal"]

    def total(field: str) -> str:
        figures = [f for fields in done.objects if isinstance(f := fields.get(field), int | float)]
        return f"{sum(figures):{'.2f' if field == 'seconds' else 'd'}}" if figures else "-"

    return min(statuses, key=_WORST_FIRST.index), total("cost"), total("bound"), total("seconds")
