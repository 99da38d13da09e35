"""Takes a caller's circuit, faults and patterns, in any of the forms that the jobs accept."""

from collections.abc import Iterable, Sequence

from edaflow.model.circuit import Circuit
from edaflow.model.errors import InputError
from edaflow.model.faults import Faults
from edaflow.model.patterns import Patterns

PatternsLike = Patterns | Sequence[str]


def faults_of(circuit: object) -> Faults:
    """A `Pla` or a `Cover` stands for its `.circuit`."""
    found = getattr(circuit, "circuit", circuit)
    if not isinstance(found, Circuit) or isinstance(circuit, Patterns):
        raise InputError(f"expected a Circuit, not a {type(circuit).__name__}")
    return Faults(found)


def chosen(faults: Faults, names: Iterable[str] | None) -> list[int] | None:
    """The named faults, each once."""
    if names is None:
        return None
    if not isinstance(names, Iterable):
        raise InputError(f"faults must be names such as 'G17/0', not {names!r}")
    return list(dict.fromkeys(map(faults.named, [names] if isinstance(names, str) else names)))


def fitted(patterns: PatternsLike, circuit: Circuit) -> Patterns:
    return (patterns if isinstance(patterns, Patterns) else Patterns(patterns)).fitted(circuit)
