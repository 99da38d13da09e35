"""Lists of nets and nodes, as they appear in a reason."""

from collections.abc import Iterable

MOST_LISTED = 40


def listed(names: Iterable[str], most: int = MOST_LISTED) -> str:
    names = list(names)
    rest = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest
