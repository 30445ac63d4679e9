"""One of several ranked objectives. A form has a single objective, so the others travel beside it."""

from typing import NamedTuple

from linform.transforms._types import Floats, Indices


class Objective(NamedTuple):
    """Σ values·x[columns] + constant. The columns are sorted, and no value is zero."""

    columns: Indices
    values: Floats
    constant: float
    maximize: bool
    # For this one's sake, the objective before it may give up max(absolute, tolerance·|its optimum|).
    tolerance: float = 0.0
    absolute: float = 0.0
    # What a file calls it.
    name: str | None = None
