"""Every file of solve/reference.tsv, against four peers."""

import sys
from collections.abc import Iterator
from math import inf
from typing import NamedTuple

from benchmarks.contest import OURS, PEERS, Contest, Outcome
from benchmarks.harness import Bench, Table, geometric_mean, require

LIMIT = 10
TOOLS = (OURS, *PEERS)
FOLDERS = ("covering", "maxsat", "minones", "pb")
LOSSES_SHOWN = 10


class Entry(NamedTuple):
    known: dict[str, str]
    name: str
    outcomes: dict[str, Outcome]
    values: dict[str, object]

    def seconds(self, tool: str) -> float:
        return self.outcomes[tool].seconds if self.outcomes[tool].proved else inf

    @property
    def best_peer(self) -> str:
        return min(PEERS, key=self.seconds)

    def lies_in(self, *folders: str) -> bool:
        return self.known["file"].startswith(folders)


def measure(bench: Bench) -> Iterator[Table]:
    files = [
        known for known in bench.reference("solve/reference.tsv") if bench.wants(known["file"])
    ]
    entries = [_run(bench, known) for known in files]
    yield _proved(bench, entries)
    yield _hard_covering(entries)
    yield _losses(entries)
    yield _open(entries)


def _run(bench: Bench, known: dict[str, str]) -> Entry:
    contest = Contest(bench, known, 0, LIMIT)
    outcomes = {tool: contest.run(tool) for tool in TOOLS}
    ours = outcomes[OURS]
    beaten = any(outcome.paid < ours.paid for outcome in outcomes.values())
    require(not (ours.proved and beaten), f"{contest.name}: a peer beats our optimum")
    print(contest.name, *(f"{o.paid} {o.seconds:.3g}" for o in outcomes.values()), file=sys.stderr)
    return Entry(known, contest.name, outcomes, {t: contest.value(outcomes[t]) for t in TOOLS})


def _proved(bench: Bench, entries: list[Entry]) -> Table:
    table = Table(
        "Files proved",
        f"One shuffled copy of each file, one thread, {bench.limit(LIMIT):g} s. Times here and in "
        "the next tables run from opening the file to the answer, and leave out the start of "
        "Python. RC2 and UWrMaxSat get linear rows as clauses, and skip files with very many.",
        ("folder", "files", *TOOLS),
        finished={t: [s for e in entries if (s := e.seconds(t)) < inf] for t in TOOLS},
    )
    for folder in (*FOLDERS, ""):
        inside = [entry for entry in entries if entry.lies_in(folder)]
        counts = (sum(entry.outcomes[tool].proved for entry in inside) for tool in TOOLS)
        table.add(folder or "all", len(inside), *counts)
    listed = [entry for entry in entries if "proved by" in entry.known["source"]]
    by_rc2 = [e for e in entries if e.lies_in("maxsat", "minones") and e.outcomes["RC2"].proved]
    ratio = geometric_mean(e.seconds("RC2") / min(e.seconds(OURS), LIMIT) for e in by_rc2)
    table.summary = (
        f"edaflow proves {sum(entry.outcomes[OURS].proved for entry in listed)} of the "
        f"{len(listed)} files that the reference table lists as proved by some solver. On the "
        f"{len(by_rc2)} MaxSAT and min-ones files that RC2 proves, RC2 takes {ratio:.2g} times "
        "as long, as a geometric mean."
    )
    return table


def _against_the_best(table: Table, entry: Entry) -> None:
    peer = entry.best_peer
    ours = entry.seconds(OURS)
    table.add(entry.name, ours if ours < inf else "not proved", peer, entry.seconds(peer))


def _hard_covering(entries: list[Entry]) -> Table:
    table = Table(
        "Covering files that take the best peer over a second",
        "",
        ("file", "edaflow, s", "best peer", "its seconds"),
    )
    hard = [e for e in entries if e.lies_in("covering") and 1 < e.seconds(e.best_peer) < inf]
    for entry in hard:
        _against_the_best(table, entry)
    ratio = geometric_mean(e.seconds(e.best_peer) / min(e.seconds(OURS), LIMIT) for e in hard)
    table.summary = f"The best peer takes {ratio:.2g} times as long, as a geometric mean."
    return table


def _losses(entries: list[Entry]) -> Table:
    lost = [entry for entry in entries if entry.seconds(entry.best_peer) < entry.seconds(OURS)]
    table = Table(
        "Losses",
        f"Some peer is faster on {len(lost)} files. These cost the most time.",
        ("file", "edaflow, s", "best peer", "its seconds"),
    )
    lost.sort(key=lambda entry: entry.seconds(entry.best_peer) - entry.seconds(OURS))
    for entry in lost[:LOSSES_SHOWN]:
        _against_the_best(table, entry)
    return table


def _open(entries: list[Entry]) -> Table:
    anytime = (OURS, "HiGHS", "CP-SAT")
    table = Table(
        "Files that no peer proves",
        "The best objective at the time limit. Less is better, and a star marks a proof.",
        ("file", *anytime),
    )
    worse = 0
    for entry in entries:
        if entry.seconds(entry.best_peer) == inf:
            ours = f"{entry.values[OURS]}{'*' if entry.outcomes[OURS].proved else ''}"
            table.add(entry.name, ours, *(entry.values[tool] for tool in anytime[1:]))
            worse += any(o.paid < entry.outcomes[OURS].paid for o in entry.outcomes.values())
    table.summary = f"A peer's solution is better on {worse} of these {len(table.rows)}."
    return table
