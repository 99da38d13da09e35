"""Checks that a cover implements a PLA: by truth tables if it is narrow, and else cube by cube."""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from edaflow.checkers.cover_sieve import Sieve
from edaflow.model.cover import Cover
from edaflow.model.cube_index import CubeIndex, column_sets, marking, members
from edaflow.model.function import Function
from edaflow.model.pla import Pla
from edaflow.model.planes import split_plane
from edaflow.model.result import Verdict
from edaflow.model.valued import Sizes

MOST_TABLE_INPUTS = 17  # beyond 16 KiB a truth table, working on cubes is quicker
MOST_UNSIFTED_CUBES = 500
_REMEMBERED_CUBES = 4096
_SPARSE = 16  # a set with fewer than one row in so many is worth packing


class _Mistake(NamedTuple):
    point: bytes
    column: int
    covered: bool  # whether the terms hold the point, where they should do the opposite


def check_cover(spec: Pla, answer: Pla | Cover) -> Verdict:
    """Columns match by name if both sides have the same names, and otherwise by position."""
    cover = answer.cover if isinstance(answer, Pla) else answer
    if (len(cover.inputs), len(cover.outputs)) != (len(spec.inputs), len(spec.outputs)):
        return Verdict(
            False,
            f"the answer has {len(cover.inputs)} inputs and {len(cover.outputs)} outputs, "
            f"but the specification has {len(spec.inputs)} and {len(spec.outputs)}",
        )
    if cover.valued != spec.valued:
        return Verdict(False, "the answer's multiple-valued inputs are not the specification's")
    cover = _in_column_order(cover, spec)
    function = spec.function.complement(set(spec.complemented) ^ set(cover.complemented))
    is_narrow = function.inputs <= MOST_TABLE_INPUTS and not function.valued
    search = _table_mistakes if is_narrow else _cube_mistakes
    if mistake := next(search(function, cover), None):
        return _refusal(spec, cover, mistake)
    return Verdict(
        True,
        f"the cover implements the function (terms: {len(cover)}, literals: {cover.literals})",
        len(cover),
        {"literals": cover.literals},
    )


def _refusal(spec: Pla, cover: Cover, mistake: _Mistake) -> Verdict:
    point, output = mistake.point.decode(), spec.outputs[mistake.column]
    found = int(mistake.covered != (mistake.column in cover.complemented))
    where = " ".join(f"{name}={value}" for name, value in zip(spec.inputs, point, strict=True))
    return Verdict(
        False,
        f"output {output} is {found} but must be {1 - found} at {point} ({where})",
        len(cover),
        {"counterexample": point, "output": output, "expected": 1 - found},
    )


def _in_column_order(cover: Cover, spec: Pla) -> Cover:
    inputs, outputs = _sources(cover.inputs, spec.inputs), _sources(cover.outputs, spec.outputs)
    return Cover.from_planes(
        inputs=spec.inputs,
        outputs=spec.outputs,
        input_plane=_permuted(cover.input_plane, inputs),
        output_plane=_permuted(cover.output_plane, outputs),
        complemented=tuple(at for at, old in enumerate(outputs) if old in cover.complemented),
        valued=cover.valued,
    )


def _sources(given: tuple[str, ...], wanted: tuple[str, ...]) -> list[int]:
    """For each wanted column, the given column that stands for it."""
    columns = {name: column for column, name in enumerate(given)}
    if len(columns) == len(given) and columns.keys() == set(wanted):
        return [columns[name] for name in wanted]
    return list(range(len(given)))


def _permuted(plane: bytes, sources: list[int]) -> bytes:
    moved, width = bytearray(plane), len(sources)
    for column, source in enumerate(sources):
        if column != source:
            moved[column::width] = plane[source::width]
    return bytes(moved)


def _table_mistakes(function: Function, cover: Cover) -> Iterator[_Mistake]:
    points = CubeIndex.of_minterms(function.inputs)
    cubes = split_plane(function.input_plane, function.inputs, function.rows)
    terms = split_plane(cover.input_plane, function.inputs, len(cover))
    planes = [*function.required, *function.forbidden]
    listed = _truth_tables(points, cubes, planes, function.outputs)
    (sums,) = _truth_tables(points, terms, [cover.output_plane], function.outputs)
    for column, (on, not_on, off, not_off, held) in enumerate(zip(*listed, sums, strict=True)):
        for wrong, covered in ((on & ~not_on & ~held, False), (off & ~not_off & held, True)):
            if wrong:
                number = next(members(wrong)) | 1 << function.inputs  # keeps the leading zeros
                yield _Mistake(f"{number:b}"[1:].encode(), column, covered)


def _truth_tables(
    points: CubeIndex, cubes: list[bytes], planes: list[bytes], outputs: int
) -> list[list[int]]:
    """For each plane and each output, the points of the cubes that the plane marks."""
    alike: dict[tuple[bytes, ...], list[bytes]] = defaultdict(list)
    marks = zip(*(split_plane(plane, outputs, len(cubes)) for plane in planes), strict=True)
    for cube, row_marks in zip(cubes, marks, strict=True):
        alike[row_marks].append(cube)
    tables = [0] * (outputs * len(planes))
    for row_marks, group in alike.items():
        table, joined, at = 0, b"".join(row_marks), -1
        for cube in group:
            table |= points.meeting(cube)
        while (at := joined.find(b"1", at + 1)) >= 0:
            tables[at] |= table
    return [tables[start : start + outputs] for start in range(0, len(tables), outputs)]


def _cube_mistakes(function: Function, cover: Cover) -> Iterator[_Mistake]:
    """One index holds the specification's rows and then the terms."""
    new_rows, new_terms = _unshared(function, cover)
    if not new_terms and not new_rows:
        return
    plane, count = function.input_plane + cover.input_plane, function.rows + len(cover)
    index = CubeIndex.of_plane(plane, function.inputs, count)
    cubes = split_plane(plane, function.inputs, count)
    sums = [rows << function.rows for rows in column_sets(cover.output_plane, function.outputs)]
    on, not_on, off, not_off = (
        column_sets(marks, function.outputs) for marks in (*function.required, *function.forbidden)
    )

    if count > MOST_UNSIFTED_CUBES:
        sieve = Sieve(function, cover, index, cubes)
        new_rows, new_terms = (
            sieve.doubtful_rows(new_rows, new_terms),
            sieve.doubtful_terms(new_terms, off),
        )

    @lru_cache(_REMEMBERED_CUBES)
    def neighbours(cube: bytes) -> tuple[int, int]:
        """The rows that meet a cube, and those that contain it."""
        meeting = index.meeting(cube)
        return meeting, meeting & index.no_finer(cube)

    def holes(tested: list[bytes], rows: int) -> Iterator[bytes]:
        """A point outside `rows` from each tested cube that has one."""
        for cube in tested:
            meeting, containing = neighbours(cube)
            if containing & rows:
                continue
            if (point := _hole(index, cubes, cube, meeting & rows, function.valued)) is not None:
                yield point

    for column, terms in enumerate(sums):
        on_cubes = [cubes[row] for row in members(on[column] & new_rows)]
        for point in holes(on_cubes, terms | not_on[column]):
            yield _Mistake(point, column, False)
        meetings = _meetings(index, cubes, terms & new_terms, off[column])
        for point in holes(meetings, not_off[column]):
            yield _Mistake(point, column, True)


def _hole(
    index: CubeIndex, cubes: list[bytes], cube: bytes, rows: int, valued: Sizes
) -> bytes | None:
    """A few rows of a long PLA get an index of their own, in which each step is cheap."""
    if rows.bit_length() > _SPARSE * (MOST_UNSIFTED_CUBES + rows.bit_count()):
        near = [cubes[row] for row in members(rows)]
        index = CubeIndex.of_plane(b"".join(near), len(cube), len(near))
        rows = index.everything
    return index.hole(cube, rows, valued)


def _unshared(function: Function, cover: Cover) -> tuple[int, int]:
    """The rows and the terms that have an output for which their cube is not on the other side too.

    The others need no check: no `Pla` lists as required a point that it forbids. That is not so of
    the last row, which stands for a complement.
    """
    cubes = split_plane(function.input_plane, function.inputs, function.rows)
    terms = split_plane(cover.input_plane, function.inputs, len(cover))
    marks = _output_sets(function.required.inside, function.outputs)
    fed = _output_sets(cover.output_plane, function.outputs)
    required, held = _by_cube(cubes[:-1], marks[:-1]), _by_cube(terms, fed)
    flags = [own & ~held.get(cube, 0) != 0 for cube, own in zip(cubes, marks, strict=True)]
    flags += [own & ~required.get(cube, 0) != 0 for cube, own in zip(terms, fed, strict=True)]
    (unshared,) = column_sets(bytes(flags), 1, marking(b"\1"))
    return unshared & (1 << function.rows) - 1, unshared >> function.rows << function.rows


def _output_sets(plane: bytes, outputs: int) -> list[int]:
    return [int(plane[at : at + outputs], 2) for at in range(0, len(plane), outputs)]


def _by_cube(cubes: list[bytes], outputs: list[int]) -> dict[bytes, int]:
    """The outputs of all rows that have each cube."""
    joined: dict[bytes, int] = {}
    for cube, own in zip(cubes, outputs, strict=True):
        joined[cube] = joined.get(cube, 0) | own
    return joined


def _meetings(index: CubeIndex, cubes: list[bytes], terms: int, others: int) -> list[bytes]:
    """Cubes that make up what `terms` and `others` have in common."""
    if others and not cubes[others.bit_length() - 1].strip(b"-"):  # the row without literals
        return [cubes[term] for term in members(terms)]
    return [
        bytes(map(max, cubes[term], cubes[other]))  # `-` sorts before `0` and `1`
        for term in members(terms)
        for other in members(index.meeting(cubes[term]) & others)
    ]
