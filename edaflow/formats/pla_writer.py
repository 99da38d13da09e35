"""Writes the Berkeley PLA format of espresso."""

from edaflow.formats.pla_scanner import COMPLEMENT_MARK
from edaflow.model.cover import Cover
from edaflow.model.pla import Pla
from edaflow.model.planes import Planes, default_names
from edaflow.model.valued import groups


def header(thing: Planes) -> list[str]:
    """The lines that give the sizes and the names."""
    binary = len(thing.inputs) - sum(thing.valued)
    lines = [f".i {binary}", f".o {len(thing.outputs)}"]
    if thing.valued:
        sizes = (*thing.valued, len(thing.outputs))
        lines = [" ".join(map(str, (".mv", binary + len(sizes), binary, *sizes)))]
    lists = (".ilb", "x", thing.inputs[:binary]), (".ob", "y", thing.outputs)
    for keyword, prefix, names in lists:
        if names and (keyword in thing.labelled or names != default_names(prefix, len(names))):
            lines.append(" ".join((keyword, *names)))
    for variable, group in enumerate(groups(len(thing.inputs), thing.valued), binary):
        lines.append(" ".join((f".label var={variable}", *thing.inputs[group])))
    return lines


def rows(thing: Planes) -> list[str]:
    if not thing.valued:
        return list(thing)
    inputs, parts = len(thing.inputs), list(groups(len(thing.inputs), thing.valued))
    return [
        " ".join([row[: parts[0].start], *(row[part].replace("-", "1") for part in parts)]).lstrip()
        + row[inputs:]
        for row in thing
    ]


def complement_mark(thing: Planes) -> str:
    bits = "".join("10"[column in thing.complemented] for column in range(len(thing.outputs)))
    return f"{COMPLEMENT_MARK} {bits}"


def write(thing: Pla | Cover) -> str:
    lines = header(thing)
    if isinstance(thing, Pla) and thing.type != "fd":
        lines.append(f".type {thing.type}")
    if isinstance(thing, Pla) and thing.phase:
        lines.append(f".phase {thing.phase}")
    if thing.complemented:
        names = tuple(thing.outputs[column] for column in thing.complemented)
        lines += [f"# The rows give the complement of: {' '.join(names)}", complement_mark(thing)]
    return "\n".join([*lines, f".p {len(thing)}", *rows(thing), ".e", ""])
