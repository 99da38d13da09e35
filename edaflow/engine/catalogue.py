"""The searches by name. Each is imported when its first slice comes, which may be never."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from importlib import import_module
from typing import NamedTuple

from edaflow.engine.options import Option, Value, read_options
from edaflow.engine.portfolio import Entrant
from edaflow.engine.state import State
from edaflow.model.errors import InputError

AUTO = "auto"
BRANCH_AND_BOUND = "branch-and-bound"


class Method(NamedTuple):
    search: str  # `module:function` under edaflow.engine; it takes a state and the options
    proves: bool  # that its answer is the best, given the time
    suits: str
    options: Mapping[str, Option] = {}


_PRESOLVE = Option(True, "first reduce to the cyclic core, and solve its parts apart")
_ENCODING = Option("auto", "how linear rows become clauses", ("expansion", "adder"))
_NATIVE = Option("native", "linear rows as they are, or as clauses", ("auto", *_ENCODING.words))
_START = Option(True, "get a first solution from local search")
_LIMIT = Option(True, "fix what the limit lower bound rules out")
_TRIES = Option(20, "end after this many tries in a row that find nothing better")


def _classical(suits: str, bound: str, order: str, walk: str, limit: bool) -> Method:
    options = {
        "bound": Option(bound, "the lower bound", ("mis1", "mis2", "lp", "cuts")),
        "order": Option(order, "depth first, or least bound first", ("depth", "best")),
        "walk": Option(walk, "the nodes that get a local search", ("none", "root", "each")),
        "left": Option(True, "prune both branches by the left one's bound (C_l)"),
        "limit": _LIMIT._replace(default=limit),
        "presolve": _PRESOLVE,
    }
    return Method("published.classical:search", True, suits, options)


OWN = {
    AUTO: Method("", True, "anything: it races those below that fit the problem"),
    BRANCH_AND_BOUND: Method("", True, "covering, and linear rows with a good LP bound"),
    "core-guided": Method("core_guided:search", True, "logic, and MaxSAT with a small optimum"),
    "improving": Method("improving:search", True, "satisfiability, and tightly bound logic"),
    "local-search": Method("local_search:search", False, "good answers at once, at any size"),
    "neighbourhood": Method("neighbourhood:search", False, "large problems with linear rows"),
}

PUBLISHED = {
    "scherzo": _classical("small or sparse covering", "mis1", "depth", "none", True),
    "eclipse-lpr": _classical("covering", "lp", "best", "each", False),
    "eclipse-cp": _classical("covering where the LP leaves a gap", "cuts", "best", "each", False),
    "eclipse-stoc": Method(
        "published.walking:eclipse_stoc",
        False,
        "large covering with equal costs",
        {
            "immunity": Option(8, "use UnitWalk below this percent of immunity", most=101),
            "tabu": Option(3, "steps for which a flipped variable rests"),
            "tries": _TRIES,
            "presolve": _PRESOLVE,
        },
    ),
    "eclipse-bf": Method(
        "published.backtracking:eclipse_bf",
        True,
        "few costed variables that decide the rest",
        {"costed": Option(True, "branch on the costed variables first")},
    ),
    "qtmax": Method(
        "published.backtracking:qtmax",
        True,
        "small, dense MaxSAT with a large optimum",
        {
            "dominating": Option(True, "the dominating unit-clause rule"),
            "near": Option(True, "the near upper-bound rule"),
            "moms": Option(4, "below this many false clauses, unit clauses guide the branching"),
            "start": _START,
            "encoding": _ENCODING,
        },
    ),
    "linear": Method(
        "published.sequences:linear", True, "logic with few costs", {"encoding": _ENCODING}
    ),
    "bsolo": Method(
        "published.backtracking:bsolo",
        True,
        "test patterns, and binate covering that is hard to satisfy",
        {
            "explain": Option(True, "blame a bound conflict on its causes, not on all decisions"),
            "shorten": Option(True, "reduce the dependencies of those explanations"),
            "limit": _LIMIT,
            "probing": Option(True, "fix what would pay too much through binary clauses"),
            "presolve": _PRESOLVE,
        },
    ),
    "pbs": Method(
        "published.sequences:pbs",
        True,
        "clauses with linear rows, max-ones, and MaxSAT with a small optimum",
        {"start": _START, "encoding": _NATIVE},
    ),
    "hbisat": Method(
        "published.sequences:hbisat",
        True,
        "satisfiability with a small hard part",
        {
            "padding": Option(True, "hand over related clauses with the broken ones"),
            "feedback": Option(True, "give WalkSAT the learnt clauses"),
            "cutoff": Option(2000, "WalkSAT's flips in a round"),
            "encoding": _ENCODING,
        },
    ),
    "dlsat": Method(
        "published.sequences:dlsat",
        True,
        "satisfiability",
        {
            "lowest": Option(3, "sum a learnt clause only above this learning level"),
            "highest": Option(10, "and below this one"),
            "graph": Option(10, "if its graph is under this many times its jump"),
            "depth": Option(30, "or its jump is under this and an eighth of its level"),
            "random": Option(0, "percent of those to keep all the same", most=100),
            "recovery": Option(True, "keep a summed clause that is learnt again"),
            "encoding": _ENCODING,
        },
    ),
    "optsat": Method(
        "published.sequences:optsat",
        True,
        "logic with a small optimum; it has no answer until the best",
        {"encoding": _ENCODING},
    ),
    "relaxsat": Method(
        "published.relaxing:search",
        False,
        "large min-ones problems",
        {"share": Option(10, "percent of the conflicting demands to drop in a round", most=100)},
    ),
    "rmaxsat": Method("published.relaxing:search", False, "large MaxSAT with a small optimum"),
    "sub-sat": Method(
        "published.sequences:sub_sat",
        True,
        "routing that fails by a few nets; it has no answer until the best",
        {"encoding": _NATIVE},
    ),
    "wpack": Method(
        "published.walking:wpack",
        False,
        "routing, and other groups of soft clauses",
        {
            "greedy": Option(5, "percent of the steps that look beyond one group", most=100),
            "tabu": Option(3, "least steps for which a flipped variable rests"),
            "tries": _TRIES,
        },
    ),
}

METHODS = OWN | PUBLISHED
_FOR_AUTO_ALONE = {"bitset": "bitset:search", "thorough-cores": "core_guided:thorough_search"}
_NEARLY_ALWAYS = {
    AUTO: ["auto", "branch_and_bound", "core_guided"],
    BRANCH_AND_BOUND: ["branch_and_bound"],
}


def read_method(method: str) -> tuple[str, dict[str, Value]]:
    """The name and every option's value, from a string such as `bsolo:probing=off`."""
    name, _, settings = method.partition(":") if isinstance(method, str) else (None, "", "")
    if name is None or name not in METHODS:
        raise InputError(f"unknown method {name or method!r}; the methods are {', '.join(METHODS)}")
    return name, read_options(name, settings, METHODS[name].options)


def check_method(method: str) -> None:
    read_method(method)


def load(method: str) -> None:
    """Import the code that a method nearly always runs, so that no clock counts the loading."""
    name, _ = read_method(method)
    for module in _NEARLY_ALWAYS.get(name) or [METHODS[name].search.split(":")[0]]:
        import_module(f"edaflow.engine.{module}")


def enter(name: str, state: State, threads: int, reduced: bool = False, stream: int = 0) -> Entrant:
    """The named search of `state`. `reduced` says that its problem comes from presolve."""
    if name == BRANCH_AND_BOUND:
        from edaflow.engine.branch_and_bound import Crew

        return Crew(state, threads, reduced)
    if name in _FOR_AUTO_ALONE:
        return Entrant(partial(_search, _FOR_AUTO_ALONE[name], {}), state, stream=stream)
    name, options = read_method(name)
    options.pop("presolve", None)
    return Entrant(partial(_search, METHODS[name].search, options), state, stream=stream)


def plan(method: str, state: State, threads: int) -> tuple[list[Entrant], Callable[[], None]]:
    """The searches that make up a method, and what must be called after each round."""
    name, options = read_method(method)
    if name == AUTO:
        from edaflow.engine import auto

        return auto.plan(state, threads)
    if not options.get("presolve"):
        return [enter(method if options else name, state, threads)], lambda: None
    from edaflow.engine.lowering import without_groups
    from edaflow.engine.presolve import Presolved

    presolved = Presolved(state, without_groups(state.problem))
    return [enter(method, part.state, threads) for part in presolved.parts], presolved.gather


def _search(search: str, options: Mapping[str, Value], state: State) -> Iterator[None]:
    module, function = search.split(":")
    yield from getattr(import_module(f"edaflow.engine.{module}"), function)(state, **options)
