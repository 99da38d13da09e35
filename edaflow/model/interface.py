"""What a BDD is a function of: the circuit or CNF behind a design, and its names."""

from typing import NamedTuple

from edaflow.model.bdd import FORMULA, MAX_BDD_VARIABLES
from edaflow.model.circuit import Circuit
from edaflow.model.errors import InputError
from edaflow.model.netlist import FreshNames
from edaflow.model.order import distinct_labels, variable_names
from edaflow.model.problem import Problem


class Interface(NamedTuple):
    """As in `Bdd`."""

    inputs: tuple[str, ...]
    labels: tuple[str, ...]
    outputs: tuple[str, ...]


def circuit_or_problem(thing: object, job: str) -> Circuit | Problem:
    """A PLA, a cover or a layout stands for its `.circuit`."""
    found = getattr(thing, "circuit", thing)
    if not isinstance(found, Circuit | Problem):
        raise InputError(f"{job} takes a circuit, a PLA or a Problem, not a {type(thing).__name__}")
    return found


def require_cnf(problem: Problem, purpose: str) -> None:
    if problem.linear or problem.costs or problem.groups:
        raise InputError(f"{purpose} needs a plain CNF, with no objective and no linear rows")
    if problem.own_variables != problem.variables:
        raise InputError(f"{purpose} needs a plain CNF, with no products of variables")


def interface_of(spec: Circuit | Problem) -> Interface:
    if (spec.variables if isinstance(spec, Problem) else len(spec.scan_inputs)) > MAX_BDD_VARIABLES:
        raise InputError(f"it has more than the limit of {MAX_BDD_VARIABLES} variables for a BDD")
    if isinstance(spec, Circuit):
        outputs = tuple(spec.names[net] for net in spec.scan_output_nets)
        return Interface(spec.scan_inputs, spec.scan_inputs, outputs)
    require_cnf(spec, "a BDD")
    names = variable_names(spec)
    if spaced := next((name for name in names if name.split() != [name]), None):
        raise InputError(f"a BDD's variable must have a name of one word, not {spaced!r}")
    return Interface(names, names if spec.origin.names else _labels(spec), (FORMULA,))


def _labels(problem: Problem) -> tuple[str, ...]:
    """No label is a number, as those of a renumbered CNF are: that is another variable's name."""
    known = distinct_labels(problem.origin.labels)
    words = {variable: label for variable, label in known.items() if not label.isdigit()}
    fresh = FreshNames(words.values())
    variables = range(1, problem.variables + 1)
    return tuple(words.get(at) or fresh.like(f"x{known.get(at, at)}") for at in variables)
