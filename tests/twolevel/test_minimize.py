import csv
import pickle
import random

import pytest
from hypothesis import given, settings

import edaflow as ef
from edaflow.model.run import Run
from edaflow.twolevel import heuristic, primes, trimming
from edaflow.twolevel.generation import PointGeneration
from edaflow.twolevel.limits import Reserve
from edaflow.twolevel.minimize import minimize_within
from edaflow.twolevel.record import Record
from edaflow.twolevel.search import Aims
from tests.functions import best_cover, covered, meaning, plas, random_pla, spread


def assert_implements(pla, cover):
    """By the points, with any output that came back in the other phase turned round."""
    phase = "".join("10"[at in cover.complemented] for at in range(len(pla.outputs)))
    required, allowed = meaning(ef.Pla.from_planes(**{**vars(pla), "phase": phase}))
    assert required <= covered(cover, len(pla.inputs)) <= allowed


@settings(max_examples=200)
@given(plas())
def test_small_functions_get_the_fewest_terms_and_literals_by_default(pla):
    result = ef.minimize(pla, threads=1)
    assert (result.cost, result.literals) == best_cover(pla)
    assert (result.status, result.literals_proved) == ("optimal", True)
    assert result.solution.complemented == tuple(at for at, b in enumerate(pla.phase) if b == "0")
    assert_implements(pla, result.solution)


@given(plas())
def test_no_output_connection_is_needless(pla):
    rows, inputs = list(ef.minimize(pla, threads=1).solution), len(pla.inputs)
    for at, row in enumerate(rows):
        others = covered(rows[:at] + rows[at + 1 :], inputs)
        alone = (covered([row], inputs) - others) & meaning(pla)[0]
        assert len({output for _, output in alone}) == row[inputs:].count("1")


@settings(max_examples=30)
@given(plas())
def test_width_changes_nothing(pla):
    result = ef.minimize(spread(pla, 90, 70)[0], exact_literals=True, threads=1)
    assert (result.cost, result.literals) == best_cover(pla)


class Countdown(Run):
    """A run whose time is up at the given look at the clock."""

    looks = 0

    @property
    def seconds_left(self):
        self.looks -= 1
        return max(0, self.looks)


@pytest.mark.parametrize("looks", range(1, 6))
def test_a_stop_at_any_point_leaves_a_right_cover_and_a_true_bound(looks):
    for seed in range(40):
        pla, run = random_pla(seed), Countdown(threads=1)
        run.looks = looks
        result = minimize_within(run, pla, Aims(exact_literals=True))
        assert_implements(pla, result.solution)
        assert result.bound is None or result.bound <= best_cover(pla)[0] <= result.cost
        assert not result.literals_proved or (result.cost, result.literals) == best_cover(pla)


@pytest.fixture
def without_primes(monkeypatch):
    monkeypatch.setattr(primes, "MOST_NARROW_NODES", 0)
    monkeypatch.setattr(primes, "NARROW_INPUTS", 1000)


@settings(max_examples=150)
@given(plas())
def test_point_generation_proves_the_minimum(without_primes, pla):
    for function in (pla, spread(pla, 70, 67)[0]):
        result = ef.minimize(function, threads=1)
        assert (result.status, result.cost) == ("optimal", best_cover(pla)[0])
    assert_implements(pla, ef.minimize(pla, threads=1).solution)


@settings(max_examples=60)
@given(plas(most_inputs=7, most_outputs=3))
def test_point_generation_agrees_with_listed_primes(pla):
    listed = ef.minimize(pla, threads=1)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(primes, "MOST_NARROW_NODES", 0)
        patch.setattr(heuristic.Heuristic, "improve", lambda _: None)
        generated = ef.minimize(pla, threads=1)
    assert (generated.cost, generated.bound) == (listed.cost, listed.bound)


@pytest.mark.parametrize("looks", [1, 2, 3, 5, 8, 13, 21, 34])
def test_a_stop_without_primes_leaves_a_true_bound(without_primes, looks):
    pla, run = random_pla(61, most_inputs=7), Countdown(threads=1)
    run.looks = looks
    result = minimize_within(run, pla, Aims())
    assert_implements(pla, result.solution)
    assert (result.bound or 0) <= ef.minimize(pla, threads=1).cost <= result.cost


@settings(max_examples=150)
@given(plas())
def test_the_heuristic_gives_needed_terms_that_cannot_lose_a_literal(pla):
    result = ef.minimize(pla, effort="fast")
    assert_implements(pla, result.solution)
    assert result.bound is None
    rows, inputs, (required, allowed) = list(result.solution), len(pla.inputs), meaning(pla)
    for at, row in enumerate(rows):
        assert not required <= covered(rows[:at] + rows[at + 1 :], inputs)
        for column in range(inputs):
            wider = f"{row[:column]}-{row[column + 1 :]}"
            assert wider == row or not covered([wider], inputs) <= allowed


@given(plas(most_inputs=6))
def test_searches_that_give_up_lose_nothing(monkeypatch, pla):
    monkeypatch.setattr(heuristic, "MOST_UNSKIMMED_SYMBOLS", 0)
    monkeypatch.setattr(heuristic, "SKIM_STEPS", 1)
    assert_implements(pla, ef.minimize(pla, effort="fast").solution)


def test_a_wide_sparse_function_shrinks_and_gets_a_bound():
    rng = random.Random(0)
    rows = [f"{rng.getrandbits(200):0200b} {at % 2}" for at in range(120)]
    result = minimize_within(Run(threads=1), ef.Pla(rows, type="fr"), Aims(work=20_000_000))
    assert 1 <= result.bound <= result.cost <= 15


def test_too_many_terms_to_get_through_still_give_a_bound(without_primes):
    parity = ef.Pla([f"{point:012b} 1" for point in range(2**12) if point.bit_count() % 2])
    result = minimize_within(Run(threads=1), parity, Aims(work=3_000_000))
    assert 8 <= result.bound < result.cost == 2**11


def test_point_generation_goes_on_under_another_methods_bound():
    parity = ef.Pla([f"{point:06b} 1" for point in range(64) if point.bit_count() % 2])
    record = Record(lambda cost, bound: None)
    method = heuristic.Heuristic(parity.function, Run(threads=1), record)
    method.start(100)
    record.prove(31)
    PointGeneration(method).advance(10**9)
    assert (record.cost, record.bound) == (32, 32)


def test_a_complement_that_is_too_large_is_no_answer():
    rows = ["---" * at + "111" + "---" * (19 - at) + " 1" for at in range(20)]
    aims = Aims(prove=False, most_new_terms=100)
    result = minimize_within(Run(), ef.Pla(rows), aims, "pos")
    assert (result.status, "complement" in result.reason) == ("unknown", True)
    assert ef.minimize(ef.Pla(rows), form="best", effort="fast").cost == 20


def test_a_sparse_function_whose_diagram_is_too_large_is_proved_by_consensus(monkeypatch):
    monkeypatch.setattr(primes, "MOST_WIDE_NODES", 10_000)
    rng = random.Random(1)
    terms = {frozenset(rng.sample(range(100), 4)) for _ in range(150)}
    rows = ["".join("-1"[at in term] for at in range(100)) + " 1" for term in terms]
    result = ef.minimize(ef.Pla(rows), threads=1)
    assert (result.status, sorted(result.solution)) == ("optimal", sorted(rows))


def test_a_term_is_never_traded_for_literals(monkeypatch):
    """Two primes of one literal cover the two ON points, and so does one prime of four."""
    monkeypatch.setattr(trimming, "FIRST_TERM_PRICE", 1)
    off = ["000--- 0", "00-0-- 0", "00--0- 0", "00---0 0"]
    result = ef.minimize(ef.Pla(["101111 1", "011111 1", *off], type="fr"), exact_literals=True)
    assert (list(result.solution), result.literals_proved) == (["--1111 1"], True)


def test_the_widest_function_allowed():
    result = ef.minimize(ef.Pla(["1" * 10_000 + " 1", "1" * 9_999 + "0 1"]))
    assert list(result.solution) == ["1" * 9_999 + "- 1"]


def test_progress_ends_at_the_result_which_pickles(netlists):
    seen = []
    result = ef.minimize(ef.read(netlists / "adder.pla"), on_progress=seen.append)
    assert (seen[0].cost, seen[-1].cost, seen[-1].bound) == (63, 31, 31)
    assert pickle.loads(pickle.dumps(result)) == result
    assert ef.minimize(result.solution).cost == 31
    assert result.solution.circuit.outputs == ("s3", "s2", "s1", "s0")


def test_other_things_are_refused():
    with pytest.raises(ef.InputError, match="not a str"):
        ef.minimize("decoder.pla")


@pytest.mark.parametrize(
    ("case", "terms", "literals"),
    [
        ("01", 12, 57),
        ("02", 4, 11),
        ("03", 3, 6),
        ("05", 1, 0),
        ("06", 2, 4),
        ("08", 1, 0),
        ("10", 20, 20),
        ("11", 20, 60),
        ("12", 2, 2),
    ],
)
def test_cases_that_other_tools_get_wrong(shared, case, terms, literals):
    (path,) = (shared / "cases/pla").glob(f"{case}_*.pla")
    result = ef.minimize(ef.read(path), threads=1)
    assert (result.status, result.cost, result.literals) == ("optimal", terms, literals)


@pytest.mark.parametrize(
    "name", ["5xp1", "bw", "inc", "ex5", "apex3", "cps", "newxcpla1", "o64", "ti", "mish"]
)
def test_published_minima(shared, name):
    with open(shared / "data/pla/reference.tsv") as table:
        (known,) = [row for row in csv.DictReader(table, delimiter="\t") if row["name"] == name]
    pla = ef.read(shared / f"data/pla/{name}.pla")
    result = ef.minimize(pla, exact_literals=bool(known["min_literals"]), threads=1)
    assert (result.status, result.cost) == ("optimal", int(known["minimum"]))
    if known["min_literals"]:
        assert (result.literals, result.literals_proved) == (int(known["min_literals"]), True)


def test_wide_terms_are_found_again_among_their_pieces():
    rng = random.Random(0)
    terms = ["".join(rng.sample("01" * 5 + "-" * 190, 200)) + " 1" for _ in range(40)]
    rows = terms[:]
    while len(rows) < 700:
        row, at = rng.randrange(len(rows)), rng.randrange(200)
        if (cube := rows[row])[at] == "-":
            rows[row], other = (cube[:at] + bit + cube[at + 1 :] for bit in "01")
            rows.append(other)
    pla = ef.Pla(rows)
    cover = ef.minimize(pla, effort="fast", time_limit=None).solution
    assert sorted(cover) == sorted(terms)
    assert not ef.verify(ef.Pla(rows[1:]), cover)
    assert not ef.verify(pla, ef.Pla(terms[1:]))


@given(plas())
def test_joining_rows_first_keeps_the_minimum(monkeypatch, without_primes, pla):
    monkeypatch.setattr(heuristic, "MOST_UNSKIMMED_SYMBOLS", 0)
    monkeypatch.setattr(heuristic, "JOINED_SHARE", 1)
    result = ef.minimize(pla, threads=1)
    assert_implements(pla, result.solution)
    assert result.bound == result.cost == best_cover(pla)[0]


def test_time_is_kept_to_write_a_netlist_but_most_is_left():
    function, run = ef.Pla(["0101 1"]).function, Run(time_limit=90)
    assert Reserve(function, run, as_gates=False).seconds(10**9) < 1
    assert 20 < Reserve(function, run, as_gates=True).seconds(10**9) < 31
