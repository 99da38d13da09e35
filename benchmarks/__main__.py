"""Runs benchmarks and prints their tables, or writes them into docs/benchmarks.md."""

import argparse
import compileall
import pkgutil
import re
import tempfile
from importlib import import_module
from pathlib import Path

from benchmarks.harness import Bench, Table

HERE = Path(__file__).parent
PAGE = HERE.parent / "docs" / "benchmarks.md"
NOT_BENCHMARKS = {"__main__", "contest", "fabrics", "harness", "launch", "peers"}
NAMES = [m.name for m in pkgutil.iter_modules([str(HERE)]) if m.name not in NOT_BENCHMARKS]


def main() -> None:
    args = _parser().parse_args()
    compileall.compile_dir(HERE.parent / "edaflow", quiet=1)  # as pip does for the peers
    programs = {name: path for name in ("espresso", "atalanta") if (path := getattr(args, name))}
    for name in args.run or NAMES:
        with tempfile.TemporaryDirectory() as scratch:
            bench = Bench(args.data, Path(scratch), args.only, args.repeats, args.cap, programs)
            tables = list(import_module(f"benchmarks.{name}").measure(bench))
        print("\n".join(table.markdown() for table in tables))
        if args.write:
            _write_section(name, tables)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of public benchmark files")
    parser.add_argument("--run", nargs="+", choices=NAMES, help="default: all")
    parser.add_argument("--only", nargs="+", default=(), help="only files with one of these words")
    parser.add_argument("--repeats", type=int, default=3, help="runs of each quick command")
    parser.add_argument("--cap", type=float, default=float("inf"), help="shorten every time limit")
    parser.add_argument("--espresso", metavar="PATH", help="also run this espresso")
    parser.add_argument("--atalanta", metavar="PATH", help="also run this Atalanta")
    parser.add_argument("--write", action="store_true", help="update docs/benchmarks.md")
    return parser


def _write_section(name: str, tables: list[Table]) -> None:
    """Replace what stands between the benchmark's two marks, which are added if missing."""
    parts = []
    for table in tables:
        parts.append(table.markdown())
        if table.finished:
            picture = f"pictures/cactus-{name}-{len(parts)}.svg"
            _draw_cactus(table, PAGE.parent / picture)
            parts.append(f"![Inputs finished within each time]({picture})\n")
    opening, closing = f"<!-- {name} -->\n", f"<!-- end of {name} -->\n"
    section = opening + "\n".join(parts) + closing
    old = re.escape(opening) + ".*" + re.escape(closing)
    page, found = re.subn(old, lambda _: section, PAGE.read_text(), flags=re.DOTALL)
    PAGE.write_text(page if found else f"{page}\n{section}")


def _draw_cactus(table: Table, path: Path) -> None:
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 3.6), layout="constrained")
    axes = figure.subplots()
    for tool, seconds in table.finished.items():
        axes.step(sorted(seconds), range(1, len(seconds) + 1), where="post", label=tool)
    axes.set(xscale="log", xlabel="seconds", ylabel="inputs finished", title=table.title)
    axes.legend()
    path.parent.mkdir(exist_ok=True)
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "edaflow"}):
        figure.savefig(path, metadata={"Date": None})


if __name__ == "__main__":
    main()
