"""Test patterns: a string of `0`, `1` and `X` for each, over the inputs and then the flip-flops."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, field

from edaflow.model.circuit import Circuit
from edaflow.model.errors import InputError, OutputError, located

_SPELLINGS = str.maketrans("x-", "XX")


@dataclass(frozen=True)
class Patterns:
    """Iterating gives the `stimuli`.

    `responses`, where known, are the fault-free outputs and then the flip-flops' next values.
    `targets`, if not empty, names the fault that each pattern is for. `inputs` and `outputs` name
    the columns where a file does; once the patterns are `fitted`, `circuit` tells them instead.
    """

    stimuli: Sequence[str]
    responses: Sequence[str] = ()  # none, or one for each pattern; an empty one is not known
    _: KW_ONLY
    targets: Sequence[str] = ()
    circuit: Circuit | None = field(default=None, compare=False, repr=False)
    inputs: Sequence[str] = field(default=(), compare=False, repr=False)
    outputs: Sequence[str] = field(default=(), compare=False, repr=False)
    path: str | None = field(default=None, compare=False, repr=False)
    lines: Sequence[int] = field(default=(), compare=False, repr=False)
    warnings: tuple[str, ...] = field(default=(), compare=False, repr=False)

    def __post_init__(self) -> None:
        vars(self).update(stimuli=_rows(self.stimuli), responses=_rows(self.responses))
        vars(self).update(targets=tuple(self.targets))
        if {len(self.responses), len(self.targets), len(self.lines)} - {0, len(self.stimuli)}:
            raise InputError("responses and targets must be absent, or one for each pattern")

    def __len__(self) -> int:
        return len(self.stimuli)

    def __iter__(self) -> Iterator[str]:
        return iter(self.stimuli)

    def __getitem__(self, index: int) -> str:
        return self.stimuli[index]

    @property
    def specified(self) -> int:
        """How many bits of the stimuli are 0 or 1."""
        return sum(len(row) - row.count("X") for row in self.stimuli)

    def fitted(self, circuit: Circuit) -> Patterns:
        """In the circuit's own column order: by name if all names match, and else by position."""
        width = len(circuit.scan_inputs)
        stimuli, responses = [], []
        for at, stimulus in enumerate(self.stimuli):
            response = self.responses[at] if self.responses else ""
            bits = stimulus + response  # the blanks between a line's bits mean nothing
            if len(stimulus) == width:
                fits = len(response) in (0, len(circuit.scan_output_nets)) or bool(self.outputs)
            else:
                spaced = bool(response) or not width  # with no inputs, a line has only a response
                fits = spaced and len(bits) - width in (0, len(circuit.scan_output_nets))
            if not fits:
                raise self._misfit(at, circuit)
            stimuli.append(bits[:width])
            responses.append(bits[width:])
        warnings = self.warnings
        if sorted(self.inputs) == sorted(circuit.scan_inputs):
            stimuli = _reordered(stimuli, self.inputs, circuit.scan_inputs)
        elif self.inputs:
            cause = "its input names are not the circuit's, so the bits are taken in file order"
            warnings += (located(cause, self.path, None),)
        by_flip_flop = (*circuit.outputs, *map(next_state, circuit.flip_flops))
        for names in (response_names(circuit), by_flip_flop):
            if set(self.outputs) == set(names):
                responses = _reordered(responses, self.outputs, names)
                break
        return Patterns(
            stimuli,
            [row if len(row) == len(circuit.scan_output_nets) else "" for row in responses],
            targets=self.targets,
            circuit=circuit,
            path=self.path,
            lines=self.lines,
            warnings=warnings,
        )

    def subject(self, what: str) -> Circuit:
        """The circuit, for a writer of `what` that needs it and the responses."""
        if self.circuit is None or not all(self.responses or [not self.stimuli]):
            raise OutputError(f"{what} needs responses: write the solution that `grade` returns")
        return self.circuit

    def _misfit(self, at: int, circuit: Circuit) -> InputError:
        scan = f" with its {len(circuit.flip_flops)} flip-flops" if circuit.flip_flops else ""
        found, wanted = f"{len(self.stimuli[at])} input bits", len(circuit.scan_inputs)
        if len(self.stimuli[at]) == wanted:
            found, wanted = (
                f"{len(self.responses[at])} response bits",
                len(circuit.scan_output_nets),
            )
        cause = f"pattern {at + 1} has {found}, but {circuit.name} has {wanted}{scan}"
        return InputError(cause, self.path, self.lines[at] if self.lines else None)


def response_names(circuit: Circuit) -> tuple[str, ...]:
    """The net behind each bit of a response."""
    return tuple(circuit.names[net] for net in circuit.scan_output_nets)


def next_state(flip_flop: str) -> str:
    """A column name for a file that names a captured bit by its flip-flop, not its data net."""
    return f"next {flip_flop}"


def _rows(given: Iterable[str]) -> tuple[str, ...]:
    if not isinstance(given, Iterable):
        raise InputError(f"patterns must be strings of 0, 1 and X, not {given!r}")
    rows = []
    for row in given.split() if isinstance(given, str) else given:
        if not isinstance(row, str) or row.encode(errors="replace").translate(None, b"01Xx-"):
            raise InputError(f"a pattern must be a string of 0, 1 and X, not {row!r}")
        rows.append(row.translate(_SPELLINGS))
    return tuple(rows)


def _reordered(rows: list[str], have: Sequence[str], want: Sequence[str]) -> list[str]:
    if tuple(have) == tuple(want):
        return rows
    column = {name: at for at, name in enumerate(have)}
    order = [column[name] for name in want]
    return ["".join([row[at] for at in order]) if len(row) == len(have) else row for row in rows]
