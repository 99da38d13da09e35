"""What programs may rely on. A line of surface.txt may be added, but never changed or removed.

`python -m tests.test_public_surface` prints the lines for today's code.
"""

import argparse
import inspect
import io
import json
from contextlib import redirect_stdout
from pathlib import Path

import edaflow as ef
from edaflow.cli.main import main, program_parser
from edaflow.cli.report import Exit
from edaflow.engine.catalogue import METHODS
from edaflow.formats.catalogue import FORMATS

HERE = Path(__file__).parent
# The members that the docs describe.
MEMBERS = {
    "Assignment": "bits literals true_variables",
    "Bdd": "count evaluate inputs labels order outputs table to_dd widths",
    "Circuit": "flip_flops from_networkx inputs name outputs to_networkx warnings",
    "Cover": "circuit complemented inputs literals outputs",
    "EdaflowError": "cause line path",
    "Layout": "circuit from_networkx nets overused paths unrouted warnings",
    "Order": "names",
    "Patterns": "responses specified stimuli",
    "Pla": "circuit inputs outputs phase type warnings",
    "Problem": "from_matrix variables warnings",
    "Progress": "bound cost seconds",
    "Result": "bound cost details method seconds seed solution status",
    "Verdict": "cost details message ok",
}
JSON_RUNS = [
    "minimize seven_segment.pla",
    "solve cell_choice.opb",
    "solve stuck_half_adder.cnf --objective maxsat",
    "pattern adder4.bench --fault cin/0",
    "atpg adder4.bench",
    "grade adder4.bench adder4.test",
    "activity comparator.bench",
    "reach decade_counter.bench --target illegal/1 --depth 2",
    "route router_global.route",
    "route router_failed.route --graph router_graph.xml",
    "route router_grid.gr",
    "order adder4.bench",
    "bdd adder4.bench",
    "bdd stuck_half_adder.cnf",
    "verify seven_segment.pla seven_segment.pla",
    "experiment cell_choice.opb --method auto --copies 2",
    "solve missing.opb",
]


def parameters(name, function):
    yield name
    try:
        listed = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return
    for at, parameter in enumerate(listed):
        place = "keyword" if parameter.kind is parameter.KEYWORD_ONLY else at
        default = "" if parameter.default is parameter.empty else f" = {parameter.default!r}"
        yield f"{name}({place}: {parameter.name}{default})"


def instances():
    pla, circuit, layout, patterns, problem = (
        ef.read(HERE.parent / "netlists" / name)
        for name in (
            "adder.pla",
            "adder4.bench",
            "router_grid.gr",
            "adder4.test",
            "cell_choice.opb",
        )
    )
    results = [ef.minimize(pla), ef.solve(problem), ef.order(circuit), ef.build_bdd(circuit)]
    things = [pla, circuit, layout, patterns, problem, results[0], *(r.solution for r in results)]
    things += [ef.verify(pla, pla), ef.Progress(1, 0, 0.0), ef.EdaflowError("cause")]
    return {type(thing).__name__: thing for thing in things}


def python_lines():
    made_by_us = {"Assignment", "Bdd", "Layout", "Order", "Progress", "Result", "Verdict"}
    for name in ef.__all__:
        yield from parameters(name, None if name in made_by_us else getattr(ef, name))
    for name, thing in instances().items():
        for member in MEMBERS[name].split():
            yield from parameters(f"{name}.{member}", getattr(thing, member))


def command_lines():
    actions = program_parser(with_flags=True)._actions
    (commands,) = (action for action in actions if isinstance(action, argparse._SubParsersAction))
    for command, parser in commands.choices.items():
        for action in parser._actions:
            for flag in action.option_strings or [f"<{action.dest}>"]:
                yield f"edaflow {command} {flag}"
                yield from (f"edaflow {command} {flag} {choice}" for choice in action.choices or ())
    yield from (f"exit {code.value} {code.name}" for code in Exit)
    yield from (f"format {entry.name}" for entry in FORMATS)
    for name, method in METHODS.items():
        yield f"method {name}"
        yield from (f"method {name}:{option}" for option in method.options)


def json_lines():
    for run in JSON_RUNS:
        words = [str(HERE.parent / "netlists" / w) if "." in w else w for w in run.split()]
        with redirect_stdout(io.TextIOWrapper(io.BytesIO())) as out:
            main([*words, "--json", "--quiet"])
        out.seek(0)
        yield from (f"json {words[0]} {field}" for field in json.loads(out.readline()))


def surface():
    return list(dict.fromkeys([*python_lines(), *command_lines(), *json_lines()]))


def test_the_surface_is_the_pinned_one():
    assert set(surface()) == set((HERE / "surface.txt").read_text().splitlines())


def test_every_public_name_is_found_by_dir():
    assert set(ef.__all__) <= set(dir(ef))


if __name__ == "__main__":
    print(*surface(), sep="\n")
