import random
from itertools import combinations

from hypothesis import given

from edaflow.kernels.cubes.adjacent import join_adjacent
from edaflow.kernels.cubes.cubeset import CubeSet
from edaflow.kernels.watch import Watch
from edaflow.model.cover import Cover
from tests.functions import covered, plas


def joined(rows):
    inputs, outputs = len(rows.inputs), len(rows.outputs)
    cubes = CubeSet(inputs, outputs, rows.input_plane, rows.output_plane)
    cube_plane, marks = join_adjacent(cubes, Watch(lambda: None)).planes()
    return list(rows.replace(input_plane=cube_plane, output_plane=marks))


@given(plas(most_inputs=4))
def test_the_points_stay_and_no_two_cubes_are_adjacent(pla):
    rows, inputs = joined(pla), len(pla.inputs)
    assert covered(rows, inputs) == covered(pla, inputs)
    for first, second in combinations(rows, 2):
        differences = [(at, {a, b}) for at, (a, b) in enumerate(zip(first, second, strict=True))]
        differences = [(at < inputs, pair) for at, pair in differences if len(pair) == 2]
        assert differences not in ([], [(True, {"0", "1"})])


def test_wide_terms_that_were_cut_up_come_back():
    rng = random.Random(0)
    terms = ["".join(rng.choices("01--", k=100)) + f" {at + 1:070b}" for at in range(20)]
    rows = terms[:]
    while len(rows) < 400:
        row, at = rng.randrange(len(rows)), rng.randrange(100)
        if (cube := rows[row])[at] == "-":
            rows[row : row + 1] = [cube[:at] + bit + cube[at + 1 :] for bit in "01"]
    rng.shuffle(rows)
    assert sorted(joined(Cover(rows * 2))) == sorted(terms)
