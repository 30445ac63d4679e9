"""What is left of a backend's answer after the checks."""

import math
from dataclasses import dataclass

from numpy.typing import ArrayLike

from linform.backends._contract import Status
from linform.backends._proof import tolerances
from linform.backends._proof.points import Point
from linform.transforms._types import Floats

CONCLUSIVE = (Status.optimal, Status.infeasible, Status.unbounded)
UNBOUNDED = "The objective improves for ever along a ray from the point given."


@dataclass(slots=True)
class CheckedAnswer:
    """Checked facts about a minimisation. A claim that failed its check has the status `numerical_error`."""

    status: Status
    message: str = ""
    point: Point | None = None
    # The claim passed, but floats leave it in doubt: gravely, or enough to be worth rational arithmetic.
    doubtful: bool = False
    delicate: bool = False
    bound: float = -math.inf
    duals: Floats | None = None
    reduced_costs: Floats | None = None
    ray: Floats | None = None
    farkas: Floats | None = None
    column_basis: ArrayLike | None = None
    row_basis: ArrayLike | None = None
    # The status of a claim that failed only for want of a certificate.
    unproven: Status | None = None
    # Whether the status holds in rational arithmetic.
    rational: bool = False


def within_gap(objective: float, bound: float, gap: float, unit: float) -> bool:
    """Whether `bound` proves `objective` optimal. `unit` is the size of the costs, if they are below 1."""
    size = max(abs(objective), abs(bound), unit)
    return bound > -math.inf and objective - bound <= gap * size + 2 * tolerances.OBJECTIVE * size


def better(first: Point | None, second: Point | None) -> Point | None:
    """The point with the lower objective; the first on a tie."""
    if first is None or (second is not None and second.objective < first.objective):
        return second
    return first
