"""The examples run, and so do the commands and the Python in the README and the docs."""

import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.DOTALL | re.MULTILINE)
COMMAND = re.compile(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
SHELL_SIGNS = re.compile(r" [|<>] |\$\(")


@pytest.fixture(autouse=True)
def _in_a_copy(tmp_path, netlists, monkeypatch):
    shutil.copytree(netlists, tmp_path / "netlists")
    monkeypatch.chdir(tmp_path)


def without_times(text):
    return [" ".join(re.sub(r"\d+\.\d+", "0.0", line).split()) for line in text.splitlines()]


@pytest.mark.parametrize("example", sorted(ROOT.glob("examples/*.py")), ids=lambda path: path.name)
def test_an_example_runs(example, capsys):
    runpy.run_path(str(example), run_name="__main__")
    assert capsys.readouterr().out


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_a_page_shows_what_its_commands_print(page, cli):
    """A command follows `$ `. Each line shown under it, but `...`, must be among those printed."""
    for language, block in BLOCK.findall(page.read_text()):
        for command, shown in COMMAND.findall(block) if language in ("", "console") else ():
            if not command.startswith("edaflow ") or SHELL_SIGNS.search(command):
                continue
            outcome = cli(*shlex.split(command)[1:])
            assert outcome.code != 2 or "edaflow:" in shown, outcome.err
            printed = without_times(outcome.out + outcome.err)
            for line in without_times(shown):
                assert line in ("", "...") or line in printed, (
                    f"{command}\n{outcome.out}{outcome.err}"
                )


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_the_python_of_a_page_runs(page):
    names = {}
    for language, block in BLOCK.findall(page.read_text()):
        if language == "python":
            for extra in set(re.findall(r"^from (pyeda)", block, re.MULTILINE)):
                pytest.importorskip(extra)
            exec(block, names)


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_the_links_of_a_page_lead_somewhere(page):
    for target in re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", page.read_text()):
        assert (page.parent / target).exists(), target
