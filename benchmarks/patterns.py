"""Minimum patterns beside RC2, test sets beside Atalanta, and fault simulation on each path."""

import random
import time
from collections.abc import Iterator
from pathlib import Path

import edaflow as ef
from benchmarks.harness import Bench, Table, require
from edaflow.formats.catalogue import render
from edaflow.kernels.faults.simulator import PATHS, Simulator, use_path
from edaflow.kernels.watch import Watch
from edaflow.model.faults import Faults
from edaflow.model.run import Run
from edaflow.testgen.context import Context
from edaflow.testgen.fewest_bits import BitSearch
from edaflow.testgen.lowering import Lowered, packed

ONE_FAULT_LIMIT, LIMIT = 10, 60
SWEPT = ("c2670", "c5315", "c7552")
SAMPLE = 300  # of a circuit's faults, for RC2
ISCAS85 = ("c432", "c499", "c880", "c1355", "c1908", "c2670", "c3540", "c5315", "c6288", "c7552")
LARGE = ("s38417", "s38584", "b17")
SIMULATED = ("c6288", "c7552", "s38417", "b17")
RANDOM_PATTERNS = 4096


def measure(bench: Bench) -> Iterator[Table]:
    tables = (
        _single_faults(bench),
        _all_faults(bench),
        _test_sets(bench, "Test sets for ISCAS'85", ISCAS85, "default"),
        _test_sets(bench, "Test sets for large circuits, quickly", LARGE, "fast"),
        _test_sets(bench, "A test set for b17", LARGE[-1:], "default"),
        _small_sets(bench),
        _simulation(bench),
    )
    yield from (table for table in tables if table.rows)


def _path(bench: Bench, name: str) -> Path:
    """A copy with its gates in a random order."""
    lines = next(bench.data.glob(f"circuits/*/{name}.bench")).read_text().splitlines()
    gates = [line for line in lines if "=" in line]
    random.Random(0).shuffle(gates)
    path = bench.scratch / f"{name}.bench"
    path.write_text("\n".join([*(line for line in lines if "=" not in line), *gates, ""]))
    return path


def _single_faults(bench: Bench) -> Table:
    limit = bench.limit(ONE_FAULT_LIMIT)
    table = Table(
        "The fewest specified inputs for single faults",
        f"Each fault with a known optimum, as a whole command on one thread with {limit:g} s.",
        ("circuit", "faults", "proved", "most seconds"),
    )
    runs: dict[str, list[tuple[bool, float]]] = {}
    for row in bench.reference("circuits/min_patterns.tsv"):
        if bench.wants(name := row["circuit"]):
            path, fault = bench.data / "circuits" / name, f"{row['net']}/{row['stuck']}"
            ours = bench.edaflow("pattern", path, "--fault", fault, "--threads", 1, limit=limit)
            status, cost, bound = (ours.json[key] for key in ("status", "cost", "bound"))
            if row["optimum"] == "redundant":
                require(cost is None, f"{name}: {fault} is redundant")
            elif status != "unknown":
                require(
                    cost is not None and bound <= int(row["optimum"]) <= cost, f"{name} {fault}"
                )
            proved = status in ("optimal", "infeasible")
            runs.setdefault(path.name, []).append((proved, ours.seconds))
    for name, found in runs.items():
        table.add(name, len(found), sum(p for p, _ in found), max(s for _, s in found))
    proved_in_all, faults = (sum(int(str(row[at])) for row in table.rows) for at in (2, 1))
    table.summary = f"edaflow proves {proved_in_all} of {faults}."
    return table


def _all_faults(bench: Bench) -> Table:
    limit = bench.limit(LIMIT)
    table = Table(
        "The fewest specified inputs for every fault",
        f"edaflow is one whole command on one thread. RC2 solves the formulations of {SAMPLE} "
        "random faults, with the faster of its plain and its contest settings. Its time leaves out "
        "formulating and parsing, and is scaled to all the faults.",
        ("circuit", "faults", "settled", "seconds", "RC2's seconds", "times faster"),
    )
    for name in filter(bench.wants, SWEPT):
        ours = bench.edaflow("pattern", _path(bench, name), "--threads", 1, limit=limit)
        results = ours.objects
        settled = sum(result["status"] in ("optimal", "infeasible") for result in results)
        folder = _formulations(bench, name)
        times = []
        for setting in ("plain", "contest"):
            answers = bench.peer("rc2_batch", folder, setting, limit=limit).objects
            for answer in answers:
                result = results[int(answer["name"])]
                if result["status"] in ("optimal", "infeasible"):
                    require(answer["cost"] == result["cost"], f"{name}: {result['fault']}")
            if len(answers) == SAMPLE:
                times.append(sum(answer["seconds"] for answer in answers) * len(results) / SAMPLE)
        ratio = min(times) / ours.seconds if times and settled == len(results) else None
        table.add(name, len(results), settled, ours.seconds, min(times, default=None), ratio)
    return table


def _formulations(bench: Bench, name: str) -> Path:
    """What `--emit-problem` writes for each sampled fault, named by the fault's place."""
    faults, folder = Faults(ef.read(_path(bench, name))), bench.scratch / name
    search = BitSearch(Context(Run(time_limit=None), faults, faults.collapsed))
    folder.mkdir()
    for at in random.Random(0).sample(range(len(faults.collapsed)), SAMPLE):
        (folder / f"{at}.wcnf").write_text(render(search.formulate([at]), "wcnf"))
    return folder


def _test_sets(bench: Bench, title: str, names: tuple[str, ...], effort: str) -> Table:
    limit, atalanta = bench.limit(LIMIT), bench.programs.get("atalanta")
    theirs = ("Atalanta's patterns", "testable faults it misses", "its seconds") if atalanta else ()
    table = Table(
        title,
        f"Whole commands with `--effort {effort}`, on one thread with {limit:g} s each. No "
        "complete set is smaller than the bound."
        + (" Atalanta fills at random, and has the flip-flops cut for it." if theirs else ""),
        ("circuit", "patterns", "bound", "redundant", "aborted", "seconds", "MB", *theirs),
    )
    known = {row["circuit"]: row["redundant"] for row in bench.reference("circuits/test_sets.tsv")}
    for name in filter(bench.wants, names):
        path, written = _path(bench, name), bench.scratch / "ours.test"
        flags = ("--effort", effort, "--threads", 1, "-o", written)
        ours = bench.edaflow("atpg", path, *flags, limit=limit)
        fields, circuit = ours.json, ef.read(path)
        require(ef.grade(circuit, ef.read(written)).detected == fields["detected"], name)
        if name in known and not fields["aborted"]:
            ends = [int(end) for end in known[name].split("..")]
            require(ends[0] <= fields["redundant"] <= ends[-1], f"{name}: the redundant count")
        peer = _atalanta(bench, atalanta, circuit, fields["detected"], limit) if atalanta else ()
        counts = (fields[key] for key in ("cost", "bound", "redundant", "aborted"))
        table.add(name, *counts, ours.seconds, ours.megabytes, *peer)
    if names == ISCAS85:
        table.summary = f"edaflow needs {sum(int(str(row[1])) for row in table.rows)} in all."
    return table


def _atalanta(
    bench: Bench, program: str, circuit: ef.Circuit, detectable: int, limit: float
) -> tuple[int | None, int | None, float | None]:
    """It reads no flip-flops, so each becomes an input and an output."""
    gates = {g.name: (g.kind.name, *g.pins) for g in circuit.statements() if g.kind.name != "INPUT"}
    data = [gates.pop(name)[1] for name in circuit.flip_flops]
    cut = ef.Circuit(circuit.scan_inputs, dict.fromkeys([*circuit.outputs, *data]), gates)
    netlist, written = bench.scratch / "cut.bench", bench.scratch / "theirs.test"
    ef.write(cut, netlist)
    written.unlink(missing_ok=True)
    run = bench.run(program, "-R", "-s", 1, "-t", written, netlist, limit=limit)
    if run.code or not written.exists():
        return None, None, None
    patterns = ef.read(written).fitted(cut).stimuli
    return len(patterns), detectable - ef.grade(circuit, patterns).detected, run.seconds


def _small_sets(bench: Bench) -> Table:
    table = Table(
        "Smallest test sets of small circuits",
        "Whole commands on one thread, against the minimum found by enumeration.",
        ("circuit", "minimum", "patterns", "bound", "seconds"),
    )
    for row in bench.reference("circuits/exact_small.tsv"):
        if bench.wants(row["circuit"]):
            path, least = bench.data / "circuits" / row["circuit"], int(row["min_test_set"])
            ours = bench.edaflow("atpg", path, "--threads", 1, limit=bench.limit(LIMIT))
            require(ours.json["bound"] <= least <= ours.json["cost"], path.stem)
            table.add(path.stem, least, ours.json["cost"], ours.json["bound"], ours.seconds)
    return table


def _simulation(bench: Bench) -> Table:
    table = Table(
        "Fault simulation",
        f"Milliseconds of CPU for the kernel to simulate every collapsed fault on "
        f"{RANDOM_PATTERNS} random patterns, with no fault dropping, on each vector path.",
        ("circuit", "faults", *PATHS),
    )
    for name in filter(bench.wants, SIMULATED):
        faults, rng = Faults(ef.read(_path(bench, name))), random.Random(0)
        lowered = Lowered(faults, faults.collapsed)
        width, simulator = lowered.width, Simulator(lowered.network, Watch(lambda: None))
        bits = packed(f"{rng.getrandbits(width):0{width}b}" for _ in range(RANDOM_PATTERNS))
        times, found = dict.fromkeys(PATHS, float("inf")), []
        for path in PATHS * bench.repeats:  # the widest is last, and stays in use
            use_path(path)
            started = time.process_time()
            rows = simulator.detections(bits, RANDOM_PATTERNS, lowered.every)
            times[path] = min(times[path], 1000 * (time.process_time() - started))
            found = found or rows
            require(rows == found, f"{name}: the {path} path differs")
        table.add(name, len(faults.collapsed), *times.values())
    return table
