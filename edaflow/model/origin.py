"""What a problem keeps of its source, for speaking to the user. The engine never reads it."""

from typing import NamedTuple

NEGATIONS = ("~", "-")  # either, before a name, negates it


class Origin(NamedTuple):
    format: str = ""  # the catalogue's name for the file's format
    names: tuple[str, ...] = ()  # of the variables; without them, `prefix` and the number
    prefix: str = ""
    labels: tuple[tuple[int, str], ...] = ()  # what a CNF's comments call its variables
    has_objective: bool = False  # even one that is constant
    contradiction: str = ""  # a row that can never hold, in plain words
    warnings: tuple[str, ...] = ()

    def name(self, variable: int) -> str:
        return self.names[variable - 1] if self.names else f"{self.prefix}{variable}"
