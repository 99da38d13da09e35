"""Two-level minimisation of the espresso benchmark PLAs, and of generated functions."""

import sys
import time
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from random import Random

import edaflow as ef
from benchmarks.harness import Bench, Table, Timed, require
from edaflow.kernels.cubes.shelf import VECTOR_PATHS, use_vector_path

LIMIT = 10
BATCH_LIMIT = 120  # for a peer to get through all its files
SLOWEST_SHOWN = 12
Known = dict[str, str]  # a row of pla/reference.tsv


def measure(bench: Bench) -> Iterator[Table]:
    known = [row for row in bench.reference("pla/reference.tsv") if bench.wants(row["name"])]
    solved = [row for row in known if row["minimum"]]
    tables = (
        (_terms, [row for row in solved if row["few_primes"] == "yes"]),
        (_wide, [row for row in solved if row["few_primes"] == "no"]),
        (_one_command, [row for row in solved if row["exact_cpu_s"]]),
        (_defaults, solved),
        (_heuristic, [row for row in known if row["espresso_terms"]]),
        (_literals, [row for row in known if row["min_literals"]]),
        (_open, [row for row in known if not row["minimum"]]),
    )
    yield from (table(bench, files) for table, files in tables if files)
    if bench.wants("tiny"):
        yield _start_up(bench)
    if bench.wants("generated"):
        yield _generated(bench)
    if bench.wants("vectors"):
        yield _vector_paths(bench)


def _path(bench: Bench, known: Known) -> Path:
    """A copy with its rows shuffled. It has no names: espresso misreads a list that is short."""
    path = bench.scratch / "shuffled" / f"{known['name']}.pla"
    if not path.exists():
        pla = ef.read(bench.data / "pla" / path.name)
        rows = Random(0).sample(list(pla), len(pla))
        head = [f".i {len(pla.inputs)}", f".o {len(pla.outputs)}", f".type {pla.type}"]
        head += [f".phase {pla.phase}"] if pla.phase else []
        path.parent.mkdir(exist_ok=True)
        path.write_text("\n".join([*head, *rows, ".e", ""]))
    return path


def _minimize(bench: Bench, known: Known, limit: float, *flags: object) -> Timed:
    path, answer = _path(bench, known), bench.scratch / f"{known['name']}.pla"
    run = bench.edaflow("minimize", path, "-o", answer, *flags, limit=bench.limit(limit))
    require(run.code == 0 and ef.verify(ef.read(path), ef.read(answer)), f"{path}: a bad cover")
    require((run.json["bound"] or 0) <= int(known["best_known"]), f"{path}: a false bound")
    require(run.json["cost"] >= int(known["minimum"] or 0), f"{path}: below the minimum")
    return run


def _batch(bench: Bench, files: list[Known], *flags: object) -> Timed:
    """One command for all the files. Its time limit is for each of them."""
    paths = [_path(bench, known) for known in files]
    answers = bench.scratch / "{}.pla"
    run = bench.edaflow("minimize", *paths, "-o", answers, *flags, limit=bench.limit(60))
    require(run.code == 0 and len(run.objects) == len(files), "a batch did not finish")
    for known, result in zip(files, run.objects, strict=True):
        require((result["bound"] or 0) <= int(known["best_known"]), f"{known['name']}: a bad bound")
    _covers(bench, files)
    return run


def _covers(bench: Bench, files: list[Known]) -> tuple[int, int]:
    """Check the answers in the scratch folder, remove them, and add up their terms and literals."""
    terms = literals = 0
    for known in files:
        path = bench.scratch / f"{known['name']}.pla"
        cover = ef.read(path).cover
        require(ef.verify(ef.read(_path(bench, known)), cover), f"{known['name']}: a bad cover")
        terms, literals = terms + len(cover), literals + cover.literals
        path.unlink()
    return terms, literals


def _espresso(bench: Bench, known: Known, *flags: str) -> float:
    """The seconds of the user's espresso, whose answer goes into the scratch folder."""
    run = bench.run(bench.programs["espresso"], *flags, _path(bench, known), limit=BATCH_LIMIT)
    require(run.code == 0, f"espresso failed on {known['name']}")
    (bench.scratch / f"{known['name']}.pla").write_text(run.out)
    return run.seconds


def _pyeda(bench: Bench, files: list[Known]) -> tuple[int, int, float]:
    paths = [_path(bench, known) for known in files]
    run = bench.peer("pyeda", bench.scratch, *paths, limit=BATCH_LIMIT)
    require(run.code == 0, "pyeda failed")
    return *_covers(bench, files), sum(result["seconds"] for result in run.objects)


def _terms(bench: Bench, files: list[Known]) -> Table:
    return _proofs(bench, files, "Proving the fewest terms", SLOWEST_SHOWN)


def _wide(bench: Bench, files: list[Known]) -> Table:
    return _proofs(bench, files, "PLAs with too many primes for `espresso -Dexact`", len(files))


def _proofs(bench: Bench, files: list[Known], title: str, shown: int) -> Table:
    table = Table(
        title,
        f"`edaflow minimize` on one thread, with {bench.limit(LIMIT):g} s for each PLA, "
        "the slowest first. `work` leaves out the start of Python: it runs from opening the "
        "file to the checked cover.",
        ("PLA", "terms", "bound", "command, s", "work, s", "MB", "espresso's heuristic, terms"),
    )
    runs = [(_minimize(bench, known, LIMIT, "--threads", 1), known) for known in files]
    runs.sort(key=lambda entry: -entry[0].seconds)
    for run, known in runs[:shown]:
        cost, bound, work = (run.json[field] for field in ("cost", "bound", "seconds"))
        peer = known["espresso_terms"] or None
        table.add(known["name"], cost, bound, run.seconds, work, run.megabytes, peer)
    proved = [run for run, _ in runs if run.json["status"] == "optimal"]
    table.summary = (
        f"{len(proved)} of {len(runs)} are proved, in at most "
        f"{max((run.megabytes for run in proved), default=0):.0f} MB."
    )
    return table


def _one_command(bench: Bench, files: list[Known]) -> Table:
    table = Table(
        f"The {len(files)} PLAs that `espresso -Dexact` finishes",
        "edaflow takes them all in one command on one thread, start-up and files included. "
        "espresso is a command for each. Of pyeda, only its calls of espresso are timed.",
        ("tool", "proved", "terms", "literals", "seconds"),
    )
    run = _batch(bench, files, "--threads", 1)
    proved = sum(result["status"] == "optimal" for result in run.objects)
    table.add("`edaflow minimize`", proved, *_sizes(run), run.seconds)
    table.finished = {"edaflow": [result["seconds"] for result in run.objects]}
    if "espresso" in bench.programs:
        seconds = [_espresso(bench, known, "-Dexact") for known in files]
        table.add("`espresso -Dexact`", len(files), *_covers(bench, files), sum(seconds))
        table.finished = {**table.finished, "espresso -Dexact": seconds}
    for name, *figures in _heuristic_peers(bench, files):
        table.add(name, 0, *figures)
    return table


def _heuristic(bench: Bench, files: list[Known]) -> Table:
    table = Table(
        f"The heuristic alone, on the {len(files)} PLAs that espresso's finishes",
        "Timed in the same way. edaflow also checks each cover, which the others do not.",
        ("tool", "terms", "literals", "seconds"),
    )
    run = _batch(bench, files, "--threads", 1, "--effort", "fast")
    table.add("`edaflow minimize --effort fast`", *_sizes(run), run.seconds)
    for row in _heuristic_peers(bench, files):
        table.add(*row)
    excess = [
        result["cost"] - int(known["espresso_terms"])
        for known, result in zip(files, run.objects, strict=True)
    ]
    table.summary = (
        f"Against espresso's terms in reference.tsv, edaflow has fewer on "
        f"{sum(more < 0 for more in excess)} PLAs and more on {sum(more > 0 for more in excess)}."
    )
    return table


def _sizes(run: Timed) -> list[int]:
    return [sum(result[field] for result in run.objects) for field in ("cost", "literals")]


def _heuristic_peers(bench: Bench, files: list[Known]) -> Iterator[tuple[str, int, int, float]]:
    if "espresso" in bench.programs:
        seconds = sum(_espresso(bench, known) for known in files)
        yield "`espresso`", *_covers(bench, files), seconds
    if find_spec("pyeda"):
        yield "pyeda's espresso", *_pyeda(bench, files)


def _defaults(bench: Bench, files: list[Known]) -> Table:
    table = Table(
        "All PLAs with a known minimum",
        "One command on one thread.",
        ("PLAs", "proved", "above the minimum", "seconds", "MB"),
    )
    run = _batch(bench, files, "--threads", 1)
    pairs = list(zip(files, run.objects, strict=True))
    proved = sum(result["status"] == "optimal" for result in run.objects)
    above = sum(result["cost"] > int(known["minimum"]) for known, result in pairs)
    table.add(len(files), proved, above, run.seconds, run.megabytes)
    return table


def _literals(bench: Bench, files: list[Known]) -> Table:
    table = Table(
        "Proving the fewest literals",
        "`edaflow minimize --exact-literals` on one thread, beside the known fewest input literals "
        "of a minimum cover.",
        ("PLA", "terms", "literals", "proved", "known", "command, s"),
    )
    for known in files:
        run = _minimize(bench, known, LIMIT, "--threads", 1, "--exact-literals")
        found, proved, fewest = (
            run.json["literals"],
            run.json["literals_proved"],
            known["min_literals"],
        )
        require(not proved or found == int(fewest), f"{known['name']}: {found} literals")
        table.add(known["name"], run.json["cost"], found, proved, fewest, run.seconds)
    return table


def _start_up(bench: Bench) -> Table:
    table = Table("A tiny PLA", "Whole commands.", ("command", "seconds"))
    decoder = Path(__file__).parent.parent / "netlists" / "seven_segment.pla"
    run = bench.edaflow("minimize", decoder)
    require(run.json.get("status") == "optimal", f"{decoder}: not proved")
    table.add("`edaflow minimize netlists/seven_segment.pla`", run.seconds)
    table.add('`python -c "import numpy"`', bench.run(sys.executable, "-c", "import numpy").seconds)
    return table


def _open(bench: Bench, files: list[Known]) -> Table:
    table = Table(
        "PLAs with no known minimum",
        f"`edaflow minimize` on one thread, with {bench.limit(60):g} s. The last two "
        "columns are from reference.tsv.",
        ("PLA", "terms", "bound", "MB", "best known", "espresso's heuristic"),
    )
    for known in files:
        run = _minimize(bench, known, 60, "--threads", 1)
        others = known["best_known"], known["espresso_terms"]
        table.add(known["name"], run.json["cost"], run.json["bound"], run.megabytes, *others)
    return table


def _generated(bench: Bench) -> Table:
    table = Table(
        "Generated functions",
        f"`edaflow minimize` on one thread with {bench.limit(LIMIT):g} s. A split function is "
        "random terms, cut in halves at random until there are that many rows.",
        ("function", "inputs", "rows", "terms", "bound", "command, s", "MB"),
    )
    functions = {
        "300 terms, split": _split_terms(500, 300, 12, 3000),
        "random points, `.type fr`": _random_points(500, 2000, "fr"),
        "5,000 terms, split": _split_terms(32, 5000, 14, 100_000),
        "random points": _random_points(18, 100_000, "fd"),
    }
    path, answer = bench.scratch / "generated.pla", bench.scratch / "generated.min.pla"
    for name, pla in functions.items():
        ef.write(pla, path)
        run = bench.edaflow(
            "minimize", path, "-o", answer, "--threads", 1, limit=bench.limit(LIMIT)
        )
        require(run.code == 0 and ef.verify(pla, ef.read(answer)), f"{name}: a bad cover")
        found = run.json["cost"], run.json["bound"]
        table.add(name, len(pla.inputs), len(pla), *found, run.seconds, run.megabytes)
    return table


def _split_terms(inputs: int, terms: int, literals: int, rows: int) -> ef.Pla:
    rng, cubes = Random(0), []
    for _ in range(terms):
        bound = {at: rng.choice("01") for at in rng.sample(range(inputs), literals)}
        cubes.append("".join(bound.get(at, "-") for at in range(inputs)))
        cubes[-1] += f" {rng.randrange(1, 256):08b}"
    while len(cubes) < rows:
        row, at = rng.randrange(len(cubes)), rng.randrange(inputs)
        if (cube := cubes[row])[at] == "-":
            cubes[row], other = (cube[:at] + bit + cube[at + 1 :] for bit in "01")
            cubes.append(other)
    rng.shuffle(cubes)
    return ef.Pla(cubes)


def _random_points(inputs: int, rows: int, kind: str) -> ef.Pla:
    rng, points = Random(0), dict[int, int]()
    while len(points) < rows:
        points[rng.getrandbits(inputs)] = rng.getrandbits(2)
    return ef.Pla([f"{point:0{inputs}b} {fed:02b}" for point, fed in points.items()], type=kind)


def _vector_paths(bench: Bench) -> Table:
    table = Table(
        "The cube kernels on each vector path",
        'CPU seconds of `ef.minimize(effort="fast")`, reading left out and the check included. '
        "Every path must give the same cover.",
        ("function", *VECTOR_PATHS),
    )
    functions = {
        "test2": ef.read(bench.data / "pla" / "test2.pla"),
        "10,000 random points of 32 inputs, `.type fr`": _random_points(32, 10_000, "fr"),
    }
    for name, pla in functions.items():
        seconds, covers = dict.fromkeys(VECTOR_PATHS, float("inf")), set()
        for path in VECTOR_PATHS * bench.repeats:
            use_vector_path(path)
            started = time.process_time()
            covers.add(tuple(ef.minimize(pla, effort="fast", time_limit=None).solution))
            seconds[path] = min(seconds[path], time.process_time() - started)
        require(len(covers) == 1, f"{name}: the vector paths disagree")
        table.add(name, *seconds.values())
    return table
