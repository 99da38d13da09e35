"""What every solving function returns, and what `verify` returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, TypeVar

Status = Literal["optimal", "feasible", "infeasible", "unknown"]
Solution = TypeVar("Solution", covariant=True)


@dataclass(frozen=True, kw_only=True)
class Result(Generic[Solution]):
    """A checked `solution`, its `cost`, and the proved `bound` that no cost can beat.

    `details` holds the job's further JSON fields, which also read as attributes.
    """

    solution: Solution | None = field(repr=False)
    cost: int | None
    bound: int | None
    seconds: float
    method: str
    seed: int
    impossible: bool = False  # proved to have no solution
    details: Mapping[str, Any] = field(default_factory=dict, repr=False)

    @property
    def status(self) -> Status:
        if self.cost is None:
            return "infeasible" if self.impossible else "unknown"
        return "optimal" if self.cost == self.bound else "feasible"

    def __getattr__(self, name: str) -> Any:  # noqa: ANN401
        try:
            return self.__dict__["details"][name]
        except KeyError:
            raise AttributeError(f"this result has no field {name!r}") from None


@dataclass(frozen=True)
class Verdict:
    """Whether an answer is right, and so true or false; `message` says why, in plain words."""

    ok: bool
    message: str
    cost: int | None = None
    details: Mapping[str, Any] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return self.ok
