import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from edaflow.checkers import cover, cover_sieve
from edaflow.checkers.cover import check_cover
from edaflow.model.cover import Cover
from edaflow.model.pla import Pla
from tests.functions import covered, holds, meaning, plas, primes_of, spread


@settings(max_examples=150)
@given(plas(), st.integers(0, 999), st.booleans())
def test_verdicts_match_brute_force_by_tables_and_by_cubes(monkeypatch, pla, seed, sifted):
    monkeypatch.setattr(cover, "MOST_UNSIFTED_CUBES", 0 if sifted else 10_000)
    monkeypatch.setattr(cover, "_SPARSE", seed % 2)
    monkeypatch.setattr(cover_sieve, "MOST_NEIGHBOURS", seed % 5)
    rng, inputs, outputs = random.Random(seed), len(pla.inputs), len(pla.outputs)
    rows = [row for row in primes_of(pla) if rng.random() < 0.85]
    if rng.random() < 0.5:
        rows.append(f"{''.join(rng.choices('01-', k=inputs))} {'1':0<{outputs}}")
    required, allowed = meaning(pla)
    right = required <= covered(rows, inputs) <= allowed
    wide, widened = spread(pla, 40, outputs)
    for spec, terms in ((pla, rows), (wide, [widened(row) for row in rows])):
        plain = Cover(terms, inputs=spec.inputs, outputs=spec.outputs)
        inverted = tuple(at for at, bit in enumerate(pla.phase) if bit == "0")
        verdict = check_cover(spec, Cover.from_planes(**{**vars(plain), "complemented": inverted}))
        assert verdict.ok == right
        if not right:
            point, output = verdict.details["counterexample"], int(verdict.details["output"][1:])
            wrong = (required - covered(rows, inputs)) | (covered(rows, inputs) - allowed)
            cubes = [p if spec is pla else widened(f"{p} {'0' * outputs}")[:40] for p, _ in wrong]
            assert any(
                holds(cube, point) and at == output
                for cube, (_, at) in zip(cubes, wrong, strict=True)
            )


def test_columns_match_by_name():
    spec = Pla(["10 10", "-1 01"], inputs="a b", outputs="f g")
    assert check_cover(spec, Cover(["01 01", "1- 10"], inputs="b a", outputs="g f"))
    assert not check_cover(spec, Cover(["10 10", "-1 01"], inputs="b a", outputs="g f"))


@pytest.mark.parametrize("row", ["1 1", "11 11"])
def test_another_shape_is_wrong(row):
    assert "but the specification has 2 and 1" in check_cover(Pla(["11 1"]), Cover([row])).message
