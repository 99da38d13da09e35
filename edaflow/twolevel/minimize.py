"""The fewest product terms for a function: search, name the terms, and check them."""

from __future__ import annotations

from collections.abc import Collection

from edaflow.checkers.cover import check_cover
from edaflow.engine.catalogue import AUTO, check_method
from edaflow.kernels.cubes.cubeset import CubeSet
from edaflow.model.cover import Cover
from edaflow.model.errors import InputError, InternalError
from edaflow.model.pla import Pla
from edaflow.model.planes import Names, split_plane
from edaflow.model.result import Result
from edaflow.model.run import DEFAULT_TIME_LIMIT, OnProgress, Run, Stopped
from edaflow.model.valued import as_value_sets
from edaflow.twolevel.search import Aims, fewest_terms
from edaflow.twolevel.sources import Minterms, as_pla

EFFORTS = ("fast", "default", "high")
FORMS = ("sop", "pos", "best")
STAND_IN = Aims(work=200_000_000)  # in espresso's place: a small effort, the same on every run
NO_COMPLEMENT = "an output is listed in the other phase only, and its complement is too large"
NOT_COLLAPSED = "it has too many terms, or too large a BDD, to be collapsed to two levels"


def minimize(
    function: object,
    *,
    inputs: Names = None,
    dont_cares: Minterms = (),
    effort: str = "default",
    form: str = "sop",
    separate: bool = False,
    exact_literals: bool = False,
    method: str = AUTO,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    threads: int | None = None,
    seed: int = 0,
    on_progress: OnProgress | None = None,
) -> Result[Cover]:
    """A cover with the fewest terms, which are its `cost`.

    `function` is a `Pla`, a `Cover`, a `Circuit`, a NumPy truth table, minterms with their `inputs`
    and `dont_cares`, or one, a list or a dict of dd functions, pyeda expressions or pyeda truth
    tables. `form` is "sop" for sums of products, "pos" for products of sums, or "best" to choose
    for each output. With `separate`, outputs share no terms. An `effort` of "fast" stops after the
    heuristic, and "high" implies `exact_literals`.

    The result also has `literals`, in the input plane, and `literals_proved`: whether no minimum
    cover has fewer. `exact_literals` searches until that is proved.
    """
    run = Run(
        method=method, time_limit=time_limit, threads=threads, seed=seed, on_progress=on_progress
    )
    aims = aims_of(effort, exact_literals)
    return minimize_within(run, function, aims, form, separate, inputs, dont_cares)


def aims_of(effort: str, exact_literals: bool) -> Aims:
    if effort not in EFFORTS:
        raise InputError(f"the effort must be one of {', '.join(EFFORTS)}, not {effort!r}")
    if effort == "fast" and exact_literals:
        raise InputError("the fast effort proves nothing, so it cannot give exact literals")
    return Aims(prove=effort != "fast", exact_literals=exact_literals or effort == "high")


def minimize_within(
    run: Run,
    source: object,
    aims: Aims,
    form: str = "sop",
    separate: bool = False,
    inputs: Names = None,
    dont_cares: Minterms = (),
) -> Result[Cover]:
    """`minimize` on a clock that is already running."""
    check_method(run.method)
    if form not in FORMS:
        raise InputError(f"the form must be one of {', '.join(FORMS)}, not {form!r}")
    try:
        pla = as_pla(source, run, inputs, dont_cares)
    except Stopped:
        return no_cover(run, None, NOT_COLLAPSED)
    inverted = requested_inversions(pla, form)
    function = pla.function.complement(inverted)
    if separate or form == "best":
        from edaflow.twolevel.outputs import separately, with_best_phases

        if separate:
            record, flipped = separately(function, run, aims, form == "best")
        else:
            record, flipped = with_best_phases(function, run, aims)
        inverted ^= flipped
    else:
        record = fewest_terms(function, run, aims, run.report)
    if record.terms is None:
        return no_cover(run, record.bound, NO_COMPLEMENT)
    cover = named(record.terms, pla, inverted)
    if not (verdict := check_cover(pla, cover)):
        raise InternalError(f"the minimised cover is wrong: {verdict.message}")
    return run.result(
        cover,
        len(cover),
        record.bound,
        literals=cover.literals,
        literals_proved=record.literals_proved and record.closed and not pla.valued,
        reason=None,
    )


def requested_inversions(pla: Pla, form: str) -> frozenset[int]:
    """The outputs whose terms must describe the opposite of what the PLA's rows do."""
    if form == "pos":
        return frozenset(range(len(pla.outputs))) - set(pla.complemented)
    return frozenset(column for column, bit in enumerate(pla.phase) if bit == "0")


def named(terms: CubeSet, pla: Pla, inverted: Collection[int]) -> Cover:
    """The terms under the PLA's names, those of the first output first."""
    input_plane, output_plane = terms.planes()
    cubes = split_plane(input_plane, terms.inputs, len(terms))
    halves = zip(split_plane(output_plane, terms.outputs, len(terms)), cubes, strict=True)
    if pla.valued:
        rows = [fed + sets for fed, cube in halves if (sets := as_value_sets(cube, pla.valued))]
    else:
        rows = [fed + cube for fed, cube in halves]
    rows.sort(reverse=True)
    gap = terms.outputs
    return Cover.from_planes(
        inputs=pla.inputs,
        outputs=pla.outputs,
        input_plane=b"".join([row[gap:] for row in rows]),
        output_plane=b"".join([row[:gap] for row in rows]),
        complemented=tuple(sorted(set(inverted) ^ set(pla.complemented))),
        valued=pla.valued,
        labelled=pla.labelled,
        name=pla.name,
    )


def no_cover(run: Run, bound: int | None, reason: str) -> Result[Cover]:
    return run.result(None, None, bound, literals=None, literals_proved=False, reason=reason)
