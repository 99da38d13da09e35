"""espresso's heuristic as pyeda links it, on many PLAs in one process.

usage: python -m benchmarks.peers.pyeda FOLDER FILE.pla...

The covers go into FOLDER. Only the calls of espresso are timed. pyeda's own reader refuses a third
of the standard files, so edaflow's reads them.
"""

import json
import sys
import time
from pathlib import Path

from pyeda.boolalg import espresso, minimization

import edaflow as ef

_INPUT_CODES, _OUTPUT_CODES = {"0": 1, "1": 2, "-": 3}, {"0": 0, "1": 1}
_TYPE_FLAGS = {"f": espresso.FTYPE, "d": espresso.DTYPE, "r": espresso.RTYPE}


def main(folder: str, *paths: str) -> None:
    espresso.set_config(**minimization.CONFIG)
    for path in paths:
        pla = ef.read(path)
        codes = {**_OUTPUT_CODES, "-": 2, "~": 2 if "r" in pla.type else 0}
        rows = [
            (tuple(map(_INPUT_CODES.get, cube)), tuple(map(codes.get, marks)))
            for cube, _, marks in (row.partition(" ") for row in pla)
        ]
        kind = sum(map(_TYPE_FLAGS.__getitem__, pla.type))
        started = time.perf_counter()
        terms = espresso.espresso(len(pla.inputs), len(pla.outputs), rows, intype=kind)
        seconds = time.perf_counter() - started
        cover = [
            "".join(" 01-"[code] for code in cube) + " " + "".join(map(str, marks))
            for cube, marks in terms
        ]
        ef.write(
            ef.Pla(cover, inputs=pla.inputs, outputs=pla.outputs), Path(folder, Path(path).name)
        )
        print(json.dumps({"input": path, "cost": len(cover), "seconds": seconds}), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
