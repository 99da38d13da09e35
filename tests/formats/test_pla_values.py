import random
from itertools import product

import pytest

import edaflow as ef
from edaflow.formats import pla, pla_writer
from edaflow.formats.source import Source
from edaflow.twolevel import primes

SIZES = (2, 3, 4)  # a binary input, and two of more values


def parse(text):
    return pla.read(Source(text.encode(), "x.pla"))


def held(rows, symbol="1"):
    """The (values, output) pairs of rows such as `- 101 0110 10`."""
    pairs = set()
    for row in rows:
        bit, *fields, marks = row.split()
        sets = [
            [at for at, s in enumerate(f) if s == "1"]
            for f in ({"0": "10", "1": "01", "-": "11"}[bit], *fields)
        ]
        pairs |= set(product(product(*sets), [at for at, s in enumerate(marks) if s == symbol]))
    return pairs


def fewest(required, allowed):
    fields = [["".join(bits) for bits in product("01", repeat=size)][1:] for size in (3, 4, 2)]
    cubes = [held([" ".join(parts)]) for parts in product("01-", *fields)]
    useful = {frozenset(cube & required) for cube in cubes if cube <= allowed}
    useful = [cube for cube in useful if not any(cube < other for other in useful)]

    def fits(left, count):
        return not left or (
            count and any(fits(left - c, count - 1) for c in useful if min(left) in c)
        )

    return next(count for count in range(99) if fits(required, count))


@pytest.mark.parametrize("listing", [True, False])
def test_multiple_valued_minima_match_brute_force(listing, monkeypatch):
    monkeypatch.setattr(primes, "MOST_UNUSED_CODES", 100 * listing)
    everything = set(product(product(*map(range, SIZES)), range(2)))
    for seed in range(40):
        rng, kind = random.Random(seed), ("fd", "fr", "r")[seed % 3]
        words = [("01-", 1), ("011", 3), ("011", 4), ("110-", 2)]
        rows = [" ".join("".join(rng.choices(s, k=k)) for s, k in words) for _ in range(5)]
        while kind == "fr" and held(rows) & held(rows, "0"):
            rows.pop()
        on, free, off = (held(rows, symbol) for symbol in "1-0")
        required, allowed = {
            "fd": (on - free, on | free),
            "fr": (on, everything - off),
            "r": (everything - off, everything - off),
        }[kind]
        spec = parse("\n".join([".mv 4 1 3 4 2", f".type {kind}", *rows]))
        result = ef.minimize(spec, threads=1)
        assert required <= held(pla_writer.rows(result.solution)) <= allowed
        assert (result.status, result.cost) == ("optimal", fewest(required, allowed))
        answer = parse(pla.write(result.solution))
        assert ef.verify(spec, answer)
        if len(answer):
            planes = answer.input_plane[len(answer.inputs) :], answer.output_plane[2:]
            assert not ef.verify(
                spec, answer.replace(input_plane=planes[0], output_plane=planes[1])
            )


def test_pairs_and_symbolic_inputs_take_the_first_column_as_the_highest_bit():
    for keyword in (".pair 1 (a 2)", ".symbolic a c ;\n ;"):
        found = parse(f".i 3\n.o 1\n.ilb a b c\n{keyword}\n011 1\n1-- 1\n")
        assert pla_writer.rows(found) == ["1 0100 1", "- 0011 1"]
        assert found.inputs == ("b", "a.bar+c.bar", "a.bar+c", "a+c.bar", "a+c")


def test_symbolic_outputs_become_one_hot():
    found = parse(".i 2\n.o 3\n.ob p q z\n.symbolic-output p q ; s0 s1 s2 s3 ;\n1- 101\n-1 010\n")
    wanted = ef.Pla(["00 10000", "01 01000", "10 00101", "11 00011"])
    assert found.outputs == ("s0", "s1", "s2", "s3", "z")
    assert ef.verify(wanted, ef.minimize(found).solution)


def test_a_state_table():
    found = parse(".mv 4 1 -2 -2 1\n.type fr\n.kiss\n1 idle busy 1\n0 - idle 0\n")
    assert pla_writer.rows(found) == ["1 10 011", "0 11 100"]
    assert found.outputs == ("idle.next", "busy.next", "y0")


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (".mv 3 1 4\n", 1, "needs 2 sizes"),
        (".mv 2 0 99999 1\n", 1, "at most"),
        (".mv 2 0 3 1\n1-0 1\n", 2, "0 or 1 for each value"),
        (".mv 2 0 -2 1\na 1\nb 1\nc 1\n", 4, "one value more"),
        (".mv 2 0 -2 1\na\n", 2, "fields of .mv"),
        (".mv 2 0 2 1\n.label var=0 a b c\n", 2, "3 names for 2"),
        (".mv 2 0 2 1\n.kiss\n", 2, "present and a next"),
        (".mv 2 0 3 1\n.type fr\n110 1\n011 0\n", 4, "overlap"),
        (".mv 2 0 3 1\n.type fdr\n100 1\n001 0\n", 2, "at 010"),
        (".i 2\n.o 1\n.label var=0 a\n", 3, "needs .mv"),
        (".i 2\n.o 1\n.pair 1 (0 z)\n", 3, "z is neither"),
        (".i 3\n.o 1\n.pair 2 (0 1) (1 2)\n", 3, "twice"),
        (".i 2\n.o 1\n.symbolic 0 1\n", 3, "semicolon"),
    ],
)
def test_faults_name_their_line(text, line, cause):
    with pytest.raises(ef.InputError, match=cause) as caught:
        parse(text)
    assert caught.value.line == line


@pytest.mark.parametrize(
    ("name", "espresso"),
    [("a2_pair", 9), ("fsm", 10), ("man_kiss", 19), ("man_mv", 10), ("man_symbolic", 10)],
)
def test_the_examples_in_espressos_manual(shared, name, espresso):
    result = ef.minimize(ef.read(shared / f"data/pla/dialects/{name}.pla"), threads=1)
    assert result.status == "optimal" and result.cost <= espresso
