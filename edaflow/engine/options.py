"""A method's options, as they follow its name: `scherzo:bound=mis2:limit=off`."""

from collections.abc import Mapping
from typing import NamedTuple

from edaflow.model.errors import InputError

Value = bool | int | str
SWITCH = {"on": True, "off": False}


class Option(NamedTuple):
    """A switch if its default is a `bool`; a number up to `most`; or one of `words`."""

    default: Value
    meaning: str
    words: tuple[str, ...] = ()
    most: int = 10**9

    @property
    def choices(self) -> list[str]:
        """The default first."""
        if isinstance(self.default, bool):
            return sorted(SWITCH, key=lambda word: SWITCH[word] != self.default)
        return [str(self.default), *(word for word in self.words if word != self.default)]

    def read(self, text: str, name: str) -> Value:
        if isinstance(self.default, bool) or self.words:
            if text not in self.choices:
                raise InputError(f"{name} must be {' or '.join(self.choices)}, not {text!r}")
            return SWITCH[text] if isinstance(self.default, bool) else text
        if not (text.isascii() and text.isdigit() and len(text) < 20 and int(text) <= self.most):
            raise InputError(f"{name} must be a whole number from 0 to {self.most}, not {text!r}")
        return int(text)


def read_options(method: str, text: str, options: Mapping[str, Option]) -> dict[str, Value]:
    """Every option's value. `text` has settings between colons or commas."""
    given: dict[str, Value] = {}
    for setting in filter(None, text.replace(",", ":").split(":")):
        name, _, value = (part.strip() for part in setting.partition("="))
        if name not in options:
            known = f"its options are {', '.join(options)}" if options else "it has none"
            raise InputError(f"{method} has no option {name!r}; {known}")
        if name in given:
            raise InputError(f"{method}'s option {name} is set twice")
        given[name] = options[name].read(value, f"{method}'s option {name}")
    return {name: given.get(name, option.default) for name, option in options.items()}
