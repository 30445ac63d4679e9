"""What the loops ask of a model. They say how it is to vary, and it is compiled afresh, with every rewrite it needs."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple, Protocol, TypeAlias

from linform.backends._contract import LazyRows, Status
from linform.backends._pipeline.result import Result, revised, sentences
from linform.transforms._objectives import Objective
from linform.transforms._types import Floats, Integers

# A Fraction with exact=True.
Value: TypeAlias = float | Fraction


class Exclusion(NamedTuple):
    """The row Σ signs·x[variables] ≥ side."""

    variables: Integers
    signs: Floats
    side: float


@dataclass(frozen=True, eq=False)
class Region:
    """The points whose integer variables lie in a box and meet some rows. Most are never solved, so the box waits."""

    box: Callable[[], tuple[Floats, Floats]]
    exclusions: tuple[Exclusion, ...] = ()


class Variant(NamedTuple):
    """How one solve differs from the model. Each also has all the lazy rows given so far."""

    # For each objective before the one to optimise, the worst value that its terms may have.
    limits: tuple[Value, ...] = ()
    region: Region | None = None
    # What stands in for each bound that a variable lacks, with its sign.
    radius: float | None = None


class Trial(NamedTuple):
    """The outcome of a variant. The model's variables lead the columns of the result."""

    result: Result
    variant: Variant
    # How many lazy rows there were, and the subject's own record of the problem.
    lazy_count: int
    problem: Any

    def changed(self, **fields: Any) -> Trial:
        """With other fields in its result."""
        return self._replace(result=Result(**vars(self.result) | fields))

    def noted(self, *notes: str) -> Trial:
        return self.changed(message=sentences(self.result.message, *notes))

    def ended(self, status: Status, message: str, point: bool = True, **fields: Any) -> Trial:
        """Under another status, without what proved or explained the old one."""
        exact = self.result._exact
        if exact is not None:
            exact = {name: exact[name] for name in ("objective", "x", "activity") if point and name in exact}
        fields = {"message": message, "_exact": exact, "_rational": False} | fields
        return self._replace(result=revised(self.result, status, "", point, **fields))


class Separator(Protocol):
    """The user's callback, and all the rows that it has given."""

    @property
    def count(self) -> int:
        """How many rows there are."""

    def accepts(self, trial: Trial) -> bool:
        """Puts the point to the callback and keeps its rows. True if they all hold there."""

    def holds(self, trial: Trial) -> bool:
        """Whether the point meets the rows that were given after it was found."""

    def violated(self, problem: Any, x: Floats, first: int, ask: bool) -> Integers:
        """The rows from `first` on that a backend's point violates. If none, with `ask`, the callback may add some."""

    def in_columns(self, problem: Any, rows: Integers, width: int) -> LazyRows | None:
        """These rows for a backend; None if one needs a rewrite."""


class Subject(Protocol):
    """A model, with the backend and the arguments of one call."""

    @property
    def objectives(self) -> Sequence[Objective]:
        """All of them, by rank."""

    @property
    def separator(self) -> Separator | None:
        """None without a callback."""

    def compile(self, variant: Variant) -> Any:
        """The problem of a variant. Its attribute `lp` is the LP.General."""

    def solve(self, problem: Any, variant: Variant, start: Floats | None, **arguments: Any) -> tuple[Any, Result]:
        """The checked result, and the problem that it is about. `start` has a value or NaN for each variable."""

    def completed(self, problem: Any, start: Floats) -> Result | None:
        """The start as the result of a solve that had no time, if it is a feasible point."""

    def terms(self, trial: Trial, rank: int) -> tuple[Value, float]:
        """An objective at the point, without its constant, and the size of its terms. NaN if it has no value there."""

    def integers(self) -> tuple[Integers, Floats, Floats]:
        """Which of the variables are integer, and their least and greatest whole values."""
