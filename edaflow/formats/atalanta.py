"""Atalanta's pattern files, `1: 00001 01` on each line, and its fault lists, `a->y /0`."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress

from edaflow.formats.netlists import wrapped
from edaflow.formats.source import Source
from edaflow.model.errors import InputError
from edaflow.model.faults import Faults
from edaflow.model.gates import VARIADIC
from edaflow.model.patterns import Patterns, response_names

WRITES = (Patterns,)

_PATTERN = re.compile(r"\s*(?:\d+\s*:)?\s*([01Xx-]*+)([01Xx\s-]*+)(?:[*#].*)?")
_FAULT = re.compile(r"\s*(\S.*?)\s*/([01])\s*")
_TARGET = re.compile(
    r"[*#]\S*(?: ->(?: \S+){0,2})? /[01]"
)  # of a net whose name starts like a remark
_HEADING = re.compile(r"\s*\*\s*primary\s+(in|out)puts", re.IGNORECASE)
_FIRST = re.compile(
    rb"(?:\s|[*#][^\n]*+)*+(?:\S++ /[01]\s++)?(?:\d+\s*:\s*[01xX]|[01xX]{2,}[ \t]*(?:\n|\Z))"
)
_REMARK = re.compile(r"(?<!\S)[*#].*")


def recognises(source: Source) -> bool:
    head = b" ".join(source.data[:4096].lower().split())
    return (
        b"* primary inputs" in head or b"* test patterns" in head or bool(_FIRST.match(source.data))
    )


def read(source: Source) -> Patterns:
    """Lines of bare bits are patterns too, as in a `.vec` file."""
    names: dict[str, list[str]] = {"in": [], "out": []}
    section: list[str] | None = None
    stimuli, responses, lines, targets = [], [], [], []
    target = ""  # the fault that the next patterns are for
    for number, line in enumerate(source.text.split("\n"), 1):
        if _TARGET.fullmatch(text := line.strip()):
            target = "/".join(text.rsplit(" /", 1))
        elif not text or text[0] in "*#":
            if text.startswith("*"):
                section = names[heading[1].lower()] if (heading := _HEADING.match(line)) else None
        elif section is not None and not re.match(r"\d+\s*:(\s|[01xX]+(\s|$))", text):
            section += text.split()
        elif pattern := _PATTERN.fullmatch(line):
            section = None
            stimuli.append(pattern[1])
            responses.append("".join(pattern[2].split()))
            lines.append(number)
            targets.append(target)
        elif text.upper() == "END":
            break
        elif fault := _FAULT.fullmatch(line):
            target = f"{fault[1]}/{fault[2]}"
        else:
            raise source.error(f"expected a pattern such as `1: 01X 10`, not {text[:60]!r}", number)
    return Patterns(
        stimuli,
        responses,
        targets=targets if all(targets) else (),
        inputs=names["in"],
        outputs=names["out"],
        path=source.path,
        lines=lines,
    )


def write(patterns: Patterns) -> str:
    inputs, lines = patterns.inputs, []
    outputs: Sequence[str] = ()
    if circuit := patterns.circuit:
        inputs, outputs = circuit.scan_inputs, response_names(circuit)
        lines.append(f"* Name of circuit:  {' '.join(circuit.name.split())}")
        if circuit.flip_flops:
            lines.append("* Full scan: flip-flops follow the inputs, their data nets the outputs")
    for heading, names in ("* Primary inputs :", inputs), ("* Primary outputs:", outputs):
        if names and not any(name[0] in "*#" for name in names):
            lines += [heading, "  " + wrapped(names, "\n  "), ""]
    lines += ["* Test patterns and fault free responses:", ""]
    for at, stimulus in enumerate(patterns):
        response = patterns.responses[at] if patterns.responses else ""
        if patterns.targets:
            lines.append(_spaced(patterns.targets[at]))
        lines.append(
            f"{1 if patterns.targets else at + 1:4}: {stimulus} {response}".lower().rstrip()
        )
    return "\n".join([*lines, ""])


def read_faults(source: Source, faults: Faults) -> list[int]:
    """Where a gate reads a net twice, Atalanta does not say which pin: each takes its turn."""
    listed, seen = [], Counter[tuple[int, ...]]()
    for number, line in enumerate(source.text.split("\n"), 1):
        if text := _without_remark(line, faults):
            try:
                meant = tuple(faults.matching(text))
            except InputError as error:
                raise source.error(error.cause, number) from None
            listed.append(meant[seen[meant] % len(meant)])
            seen[meant] += 1
    return list(dict.fromkeys(listed))


def _without_remark(line: str, faults: Faults) -> str:
    """A name may start with a remark's mark, so a line that is a whole fault stays whole."""
    if (text := _REMARK.sub("", line)) != line:
        with suppress(InputError):
            faults.matching(line)
            return line.strip()
    return text.strip()


def write_faults(names: Iterable[str], faults: Faults) -> str:
    return "".join(f"{_spaced(_listed(faults.named(name), faults))}\n" for name in names)


def _listed(fault: int, faults: Faults) -> str:
    """Atalanta's name for the fault, unless that could be read as one with other tests.

    A branch to an output has the tests of its stem, and the pins of a plain gate are alike.
    """
    nets, pin = faults.circuit.names, faults.pin(fault)
    if pin is None:
        return f"{nets[faults.net(fault)]}/{fault & 1}"
    name = faults.name(fault)
    if faults.circuit.kinds[pin[0]] in VARIADIC and name[:-2].endswith(f":{pin[1] + 1}"):
        short = f"{nets[faults.net(fault)]}->{nets[pin[0]]}/{fault & 1}"
        readers = (faults.pin(other) for other in faults.matching(short))
        if all(reader and reader[0] == pin[0] for reader in readers):
            return short
    return name


def _spaced(name: str) -> str:
    return " /".join(name.rsplit("/", 1))
