"""The hard MCNC covering tables, against HiGHS."""

from collections.abc import Iterator

from benchmarks.contest import OURS, Contest
from benchmarks.harness import Bench, Table, geometric_mean, require

FILES = ("ex5.pi", "max1024.pi", "exam.pi", "bench1.pi", "alu4.b", "e64.b")
COPIES = 3


def measure(bench: Bench) -> Iterator[Table]:
    table = Table(
        "Hard covering tables",
        "Seconds to find and prove the optimum, as whole commands on one thread: the geometric "
        f"mean over {COPIES} shuffled copies.",
        ("file", "optimum", "edaflow", "HiGHS", "times faster", "on the worst copy"),
    )
    means = []
    for known in bench.reference("solve/reference.tsv"):
        if not (any(name in known["file"] for name in FILES) and bench.wants(known["file"])):
            continue
        ours, theirs = [], []
        for seed in range(COPIES):
            contest = Contest(bench, known, seed, 60)
            outcome = contest.run(OURS)
            require(outcome.proved, f"{contest.name}: not proved")
            ours.append(outcome.command_seconds)
            theirs.append(contest.run("HiGHS").command_seconds)
        ratios = [peer / own for own, peer in zip(ours, theirs, strict=True)]
        means.append(geometric_mean(ratios))
        times = geometric_mean(ours), geometric_mean(theirs)
        table.add(contest.name, known["value"], *times, means[-1], min(ratios))
    table.summary = f"edaflow is {geometric_mean(means):.0f} times faster as a geometric mean."
    yield table
