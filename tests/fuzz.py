"""Feeds damaged files to the readers, and what they accept to the jobs. It is not part of CI.

    python -m tests.fuzz FOLDER SECONDS [SEED]

Each input that crashes, hangs, or raises anything but a refusal is saved in FOLDER.
docs/kernels.md says how to run this under the sanitizers.
"""

import faulthandler
import random
import re
import sys
import time
import traceback
from contextlib import suppress
from pathlib import Path

import edaflow as ef
from edaflow.formats.catalogue import FORMATS, render
from tests.test_messy_input import KINDS, NETLISTS

PATIENCE = 20  # seconds for one input
BRIEFLY = {"time_limit": 0.03, "threads": 1}
NUMBERS = [0, 1, -1, 2, 3, 7, 63, 64, 65, 255, 65536, 2**31 - 1, 2**31, 2**32, 2**63, 10**30]
MORE_SAMPLES = {
    "mv.pla": ".mv 4 2 3 2\n.label var=2 a b c\n01 110 10\n-1 011 01\n10 100 11\n.e\n",
    "fr.pla": ".i 3\n.o 2\n.type fr\n.phase 01\n01- 10\n1-1 01\n000 11\n.e\n",
    "deep.blif": ".model t\n.inputs a b\n.outputs y\n.subckt n i=a o=w\n.latch w q 0\n"
    ".names q b y\n1- 1\n-0 1\n.end\n.model n\n.inputs i\n.outputs o\n.names i o\n0 1\n.end\n",
    "binary.aig": "aig 4 2 1 1 1\n8\n8\n\x02\x02i0 a\n",
    "products.opb": "min: +2 x1 x2 -3 ~x3 ;\n+3 x1 +2 x2 ~x3 -4 x4 >= 1 ;\n+1 x1 +1 x4 = 1 ;\n",
}


def samples(folder):
    texts = {f"sample{suffix}": make(folder) for suffix, (make, _, _) in KINDS.items()}
    texts["failed.route"] = (NETLISTS / "router_failed.route").read_text()
    return {name: text.encode() for name, text in (texts | MORE_SAMPLES).items()}


def damaged(data, rng):
    pieces = re.split(rng.choice([rb"(?<=\n)", rb"(\s+)", rb"(\d+)", rb"(\d+)", rb"(\W)"]), data)
    for _ in range(rng.choice([1, 1, 1, 2, 4])):
        at, other = rng.randrange(len(pieces)), rng.randrange(len(pieces))
        pieces[at] = rng.choice(
            [
                b"",
                pieces[other],
                pieces[other],
                pieces[at] * rng.choice([2, 70]),
                str(rng.choice(NUMBERS)).encode(),
                str(rng.randrange(10)).encode(),
                rng.randbytes(1),
            ]
        )
    return b"".join(pieces[: rng.randrange(len(pieces))] if rng.random() < 0.05 else pieces)


def jobs(thing):
    if isinstance(thing, ef.Problem):
        return [ef.solve, ef.order, ef.build_bdd]
    if isinstance(thing, ef.Pla):
        return [ef.minimize, ef.build_bdd, lambda pla, **o: ef.generate_tests(pla.circuit, **o)]
    if isinstance(thing, ef.Circuit):
        return [ef.minimize, ef.generate_tests, ef.min_patterns, ef.max_activity, ef.build_bdd]
    if isinstance(thing, ef.Patterns):
        return [lambda patterns, **o: ef.grade(ef.read(NETLISTS / "adder4.bench"), patterns, **o)]
    failed, graph = (ef.read(NETLISTS / f"router_{end}") for end in ("failed.route", "graph.xml"))
    return [
        ef.route,
        ef.min_width,
        lambda layout, **o: ef.route(layout, width=2, **o),
        lambda layout, **o: ef.route(layout, graph=graph, **o),
        lambda layout, **o: ef.route(failed, graph=layout, **o),
    ]


def exercise(path, rng):
    with suppress(ef.InputError):
        thing = ef.read(path)
        answer = rng.choice(jobs(thing))(thing, **BRIEFLY)
        for written in (thing, getattr(answer, "solution", None)):
            with suppress(ef.OutputError):
                render(written, rng.choice([entry.name for entry in FORMATS if entry.writes]))


def main(folder, seconds, seed):
    folder.mkdir(parents=True, exist_ok=True)
    rng, originals, places = random.Random(seed), samples(folder), set()
    end, count = time.monotonic() + seconds, 0
    while time.monotonic() < end:
        name, data = rng.choice(list(originals.items()))
        path = folder / f"last-{name}"  # what is left there after a crash or a hang
        path.write_bytes(damaged(data, rng))
        faulthandler.dump_traceback_later(PATIENCE, exit=True)
        try:
            exercise(path, rng)
            path.unlink()
        except Exception as error:
            frame = traceback.extract_tb(error.__traceback__)[-1]
            if (place := f"{frame.filename}:{frame.lineno}") not in places:
                places.add(place)
                print(path.rename(folder / f"{seed}-{count}-{name}"), place, repr(error)[:200])
        count += 1
    print(f"{count} inputs, {len(places)} findings")
    return bool(places)


if __name__ == "__main__":
    faulthandler.enable()
    sys.exit(main(Path(sys.argv[1]), float(sys.argv[2]), int([*sys.argv, 0][3])))
