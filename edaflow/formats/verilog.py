"""Structural Verilog."""

from edaflow.formats.netlists import DRAWABLE, Drawable, as_circuit
from edaflow.formats.source import Source
from edaflow.formats.verilog_writer import module_text

WRITES = DRAWABLE


def recognises(source: Source) -> bool:
    return False


def write(thing: Drawable) -> str:
    return module_text(as_circuit(thing))
