"""What is left of a backend's answer after the checks."""

import math
from dataclasses import dataclass

from numpy.typing import ArrayLike

from linform.backends._contract import Status
from linform.backends._proof import tolerances
from linform.backends._proof.points import Point
from linform.transforms._types import Floats


@dataclass(slots=True)
class CheckedAnswer:
    """Checked facts about a minimisation. A claim that failed its check has the status `numerical_error`."""

    status: Status
    message: str = ""
    point: Point | None = None
    # The claim passed, but extreme numbers may have fooled the backend, so another attempt is worth its cost.
    doubtful: bool = False
    bound: float = -math.inf
    duals: Floats | None = None
    reduced_costs: Floats | None = None
    ray: Floats | None = None
    farkas: Floats | None = None
    column_basis: ArrayLike | None = None
    row_basis: ArrayLike | None = None


def within_gap(objective: float, bound: float, gap: float, unit: float) -> bool:
    """Whether `bound` proves `objective` optimal. `unit` is the size of the costs, if they are below 1."""
    size = max(abs(objective), abs(bound), unit)
    return bound > -math.inf and objective - bound <= gap * size + 2 * tolerances.OBJECTIVE * size


def better(first: Point | None, second: Point | None) -> Point | None:
    """The point with the lower objective; the first on a tie."""
    if first is None or (second is not None and second.objective < first.objective):
        return second
    return first
