"""What `.pair`, `.symbolic` and `.symbolic-output` do: decode binary columns into values.

The first column named is the most significant bit. New inputs come after all others, and new
outputs before all others, as in espresso.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from edaflow.model.cube_index import CubeIndex, column_sets
from edaflow.model.errors import InputError
from edaflow.model.pla import Pla

MOST_DECODED_ROWS = 100_000


class Decoder(NamedTuple):
    columns: Sequence[int]
    labels: Sequence[str]  # one for each value


def decode_inputs(pla: Pla, decoders: Sequence[Decoder]) -> Pla:
    """Each decoder's binary inputs become one multiple-valued input."""
    kept = _others(len(pla.inputs), decoders)
    rows = []
    for cube, _ in pla.halves():
        rows.append(bytes(cube[column] for column in kept))
        rows += [_values(bytes(cube[at] for at in decoder.columns)) for decoder in decoders]
    labels = [label for decoder in decoders for label in decoder.labels]
    return pla.replace(
        inputs=(*(pla.inputs[column] for column in kept), *labels),
        input_plane=b"".join(rows),
        valued=(*pla.valued, *(len(decoder.labels) for decoder in decoders)),
    )


def decode_outputs(pla: Pla, decoders: Sequence[Decoder]) -> Pla:
    """Each decoder's outputs become one output for each value. A don't-care bit counts as 0."""
    kept = _others(len(pla.outputs), decoders)
    labels = [label for decoder in decoders for label in decoder.labels]
    rows = [
        (cube, b"~" * len(labels) + bytes(marks[column] for column in kept))
        for cube, marks in pla.halves()
    ]
    start = 0
    for decoder in decoders:
        for cube, value in _constant_cubes(pla, decoder.columns):
            one_hot = (b"0" * value + b"1").ljust(len(decoder.labels), b"0")
            rows.append((cube, (b"~" * start + one_hot).ljust(len(labels) + len(kept), b"~")))
            if len(rows) > len(pla) + MOST_DECODED_ROWS:
                raise InputError(f"decoding its outputs takes over {MOST_DECODED_ROWS} rows")
        start += len(decoder.labels)
    return pla.replace(
        outputs=(*labels, *(pla.outputs[column] for column in kept)),
        input_plane=b"".join(cube for cube, _ in rows),
        output_plane=b"".join(marks for _, marks in rows),
    )


def _others(count: int, decoders: Sequence[Decoder]) -> list[int]:
    taken = {column for decoder in decoders for column in decoder.columns}
    return [column for column in range(count) if column not in taken]


def _values(bits: bytes) -> bytes:
    """`-` for each value whose code matches these symbols, and `0` for the others."""
    matches = product(*([symbol != ord("1"), symbol != ord("0")] for symbol in bits))
    return bytes(b"0-"[all(match)] for match in matches)


def _constant_cubes(pla: Pla, columns: Sequence[int]) -> Iterator[tuple[bytes, int]]:
    """Split the inputs into cubes on which these outputs spell one number."""
    function = pla.function
    index = CubeIndex.of_plane(function.input_plane, function.inputs, function.rows)
    inside, outside = (column_sets(plane, function.outputs) for plane in function.required)
    stack = [b"-" * function.inputs]
    while stack:
        cube = stack.pop()
        meeting, value, undecided = index.meeting(cube), 0, 0
        containing = meeting & index.no_finer(cube)
        for column in columns:
            on, free = inside[column], outside[column]
            is_one = bool(containing & on and not meeting & free)
            if not is_one and meeting & on and not containing & free:
                undecided |= meeting & (on | free) & ~containing
            value = 2 * value + is_one
        if not undecided:
            yield cube, value
            continue
        row = function.input_plane[(undecided.bit_length() - 1) * len(cube) :]
        at = next(at for at, symbol in enumerate(cube) if symbol == ord("-") != row[at])
        stack += [cube[:at] + bit + cube[at + 1 :] for bit in (b"1", b"0")]
