"""STIL (IEEE 1450) scan patterns: `load_unload` and `capture` calls over `_pi`, `_po` and chains.

A scan string gives the last cell of its chain first. Reading follows these calls by name, as kyupy
does, and does not interpret procedures or timing.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from edaflow.formats.netlists import respelt, wrapped
from edaflow.formats.source import Source
from edaflow.model.netlist import FreshNames
from edaflow.model.patterns import Patterns, next_state

WRITES = (Patterns,)

_FIRST = re.compile(rb"(?>\s|//[^\n]*|/\*.*?\*/)*+STIL\s", re.DOTALL)
_NOISE = re.compile(r'("[^"\n]*")|//[^\n]*|/\*.*?(?:\*/|\Z)|\{\*.*?(?:\*\}|\Z)', re.DOTALL)
_QUOTED = re.compile(r'"([^"\n]*)"')
_CHAIN = re.compile(r'\bScanChain\s+\S+\s*\{((?:"[^"\n]*"|[^"}])*+)')
_CALL = re.compile(r'\bCall\s+"?(\w+)"?\s*\{((?:"[^"\n]*"|[^"}])*+)(\}?)|\bV(?:ector)?\s*\{')
_ARGUMENT = re.compile(r'(?:"([^"\n]*)"|\b(\w+))\s*=([^;]*);')
_REPEAT = re.compile(r"\\r(\d{1,7})\s+(\S{1,64})")
_UNFIT = r'["{}]|(?<=^_p[io])$'  # in a name; a signal cannot be called as a group is
_DRIVES, _EXPECTS = str.maketrans("X", "N"), str.maketrans("01", "LH")
_VALUES = str.maketrans("LHNZT", "01XXX")


class _Chain(NamedTuple):
    scan_in: str
    scan_out: str
    cells: list[str]


def recognises(source: Source) -> bool:
    return _FIRST.match(source.data) is not None


def read(source: Source) -> Patterns:
    text = _NOISE.sub(lambda found: found[1] or "\n" * found[0].count("\n"), source.text)
    if not (body := re.search(r"\bPattern\s+\S+\s*\{", text)):
        raise source.error("it has no Pattern block")
    inputs, outputs = _group(text, "_pi"), _group(text, "_po")
    chains = [_chain(found[1], source) for found in _CHAIN.finditer(text, 0, body.start())]
    cells = [cell for chain in chains for cell in chain.cells]
    stimuli: list[str] = []
    responses: list[str] = []
    lines, state = [], "X" * len(cells)
    for line, name, given in _calls(text, body.end(), source):
        if name == "load_unload":
            if responses and len(responses[-1]) == len(outputs):
                responses[-1] += _scanned(chains, given, "scan_out", source, line)
            state = _scanned(chains, given, "scan_in", source, line)
        elif name.endswith("capture"):
            stimuli.append(_bits(given, "_pi", len(inputs), source, line) + state)
            responses.append(_bits(given, "_po", len(outputs), source, line))
            lines.append(line)
            state = "X" * len(cells)
        else:
            raise source.error(f"only load_unload and capture calls are read, not {name}", line)
    return Patterns(
        stimuli,
        [row.ljust(len(outputs) + len(cells), "X") for row in responses],
        inputs=inputs + cells,
        outputs=[*outputs, *map(next_state, cells)],
        path=source.path,
        lines=lines,
    )


def _group(text: str, name: str) -> list[str]:
    found = re.search(rf"""\b{name}"?\s*=\s*'((?:"[^"\n]*"|[^"'])*+)'""", text)
    return _QUOTED.findall(found[1]) if found else []


def _chain(text: str, source: Source) -> _Chain:
    def listed(keyword: str) -> list[str]:
        found = re.search(rf'\b{keyword}\b((?:"[^"\n]*"|[^";])*+);', text)
        if not found or "!" in _QUOTED.sub("", found[1]) or not _QUOTED.search(found[1]):
            raise source.error(f"each ScanChain needs {keyword}, quoted and with no inversion")
        return _QUOTED.findall(found[1])

    return _Chain(listed("ScanIn")[0], listed("ScanOut")[0], listed("ScanCells"))


def _calls(text: str, at: int, source: Source) -> Iterator[tuple[int, str, dict[str, str]]]:
    line = text.count("\n", 0, at) + 1
    for call in _CALL.finditer(text, at):
        line, at = line + text.count("\n", at, call.start()), call.start()
        if not call[3]:
            cause = "this call is cut short" if call[1] else "plain V { } vectors are not read"
            raise source.error(cause, line)
        yield line, call[1], {a or b: bits for a, b, bits in _ARGUMENT.findall(call[2])}


def _bits(given: dict[str, str], name: str, count: int, source: Source, line: int) -> str:
    text = _REPEAT.sub(
        lambda run: run[2] * min(int(run[1]), count + 1), given.get(name, "X" * count)
    )
    bits = "".join(text.split()).translate(_VALUES)
    if len(bits) != count or bits.strip("01X"):
        raise source.error(f"{name} must have {count} values from 0, 1, N, L, H and X", line)
    return bits


def _scanned(
    chains: list[_Chain], given: dict[str, str], end: str, source: Source, line: int
) -> str:
    return "".join(_bits(given, getattr(c, end), len(c.cells), source, line)[::-1] for c in chains)


def write(patterns: Patterns) -> str:
    circuit, notes = respelt(patterns.subject("STIL"), _UNFIT)
    inputs, cells, fresh = circuit.inputs, circuit.flip_flops, FreshNames(circuit.names)
    columns = {name: at for at, name in enumerate(circuit.outputs)}  # a signal is listed once
    scan = [fresh.like(name) for name in ("CK", "SE", "si", "so")] if cells else []
    lines = ["STIL 1.0;", *(f"// {note}" for note in notes)]
    lines += _declarations(inputs, list(columns), scan, cells)
    lines.append('Pattern "patterns" {')
    unload = ""
    for at, (stimulus, response) in enumerate(zip(patterns, patterns.responses, strict=True)):
        drives, expects = stimulus.translate(_DRIVES), response.translate(_EXPECTS)
        load = f' "{scan[2]}"={drives[len(inputs) :][::-1]};' if scan else ""
        forced = f' "_pi"={drives[: len(inputs)]};' if inputs else ""
        measured = f' "_po"={"".join(expects[at] for at in columns.values())};' if columns else ""
        lines.append(f'  "pattern {at + 1}": Call "load_unload" {{{unload}{load} }}')
        lines.append(f'  Call "allclock_capture" {{{forced}{measured} }}')
        unload = f' "{scan[3]}"={expects[len(circuit.outputs) :][::-1]};' if scan else ""
    return "\n".join([*lines, f'  Call "load_unload" {{{unload} }}', "}", ""])


def _declarations(
    inputs: Sequence[str], outputs: Sequence[str], scan: list[str], cells: Sequence[str]
) -> Iterator[str]:
    """Signals, one scan chain, a nominal 100 ns cycle, and the two procedures."""
    directions = dict.fromkeys(inputs, "In")
    directions |= {name: "InOut" if name in directions else "Out" for name in outputs}
    directions |= zip(scan, ("In", "In", "In", "Out"), strict=False)
    groups = {name: nets for name, nets in (("_pi", inputs), ("_po", outputs)) if nets}
    drive, strobe = "01N { '0ns' D/U/N; }", "LHX { '0ns' X; '40ns' L/H/X; }"
    waves = {group: drive if group == "_pi" else strobe for group in groups}
    waves |= zip(
        scan, ("0P { '0ns' D; '50ns' D/U; '80ns' D; }", drive, drive, strobe), strict=False
    )
    yield "Signals {"
    yield from (f'  "{name}" {direction};' for name, direction in directions.items())
    yield "}\nSignalGroups {"
    for group, nets in groups.items():
        members = wrapped([f'"{net}" +' for net in nets], "\n    ").removesuffix(" +")
        yield f"  \"{group}\" = '{members}';"
    yield "}\nTiming {\n  WaveformTable \"cycle\" {\n    Period '100ns';\n    Waveforms {"
    yield from (f'      "{name}" {{ {wave} }}' for name, wave in waves.items())
    yield "    }\n  }\n}\nScanStructures {"
    shift, capture = "", "".join(f' "{group}"=\\r{len(nets)} #;' for group, nets in groups.items())
    if scan:
        clock, enable, scan_in, scan_out = scan
        listed = wrapped([f'"{cell}"' for cell in cells], "\n      ")
        yield f'  ScanChain "chain" {{\n    ScanLength {len(cells)};'
        yield f'    ScanIn "{scan_in}";\n    ScanOut "{scan_out}";\n    ScanCells {listed};\n  }}'
        shift = f' Shift {{ V {{ "{clock}"=P; "{enable}"=1; "{scan_in}"=#; "{scan_out}"=#; }} }}'
        capture += f' "{clock}"=P; "{enable}"=0; "{scan_in}"=0; "{scan_out}"=X;'
    idle = "".join(
        f' "{name}"=\\r{len(nets)} {"NX"[name == "_po"]};' for name, nets in groups.items()
    )
    yield '}\nPatternBurst "burst" { PatList { "patterns"; } }'
    yield 'PatternExec { PatternBurst "burst"; }\nProcedures {'
    yield f'  "load_unload" {{ W "cycle"; C {{{idle} }}{shift} }}'
    yield f'  "allclock_capture" {{ W "cycle"; V {{{capture} }} }}\n}}'
