"""What the objective's step allows: where only its multiples can be reached, bounds and cutoffs round to them."""

import math
from math import inf

from linform.backends.simplex._integer import parameters


def rounded_bound(bound: float, offset: float, step: float) -> float:
    """A bound raised to the next value that the objective can take."""
    if step == 0.0 or abs(bound) == inf:
        return bound
    steps = (bound - offset) / step
    margin = _margin(steps, offset / step)
    return offset + step * math.ceil(steps - margin) if margin < parameters.LARGEST_STEP_MARGIN else bound


def cutoff_bound(best: float, offset: float, step: float, unit: float) -> float:
    """The largest objective that still counts as better than `best`, where costs are of size `unit`."""
    if best == inf:
        return best
    cutoff = best - parameters.RELATIVE_IMPROVEMENT * min(abs(best - offset), abs(best))
    cutoff -= parameters.OBJECTIVE_ROUND_OFF * abs(best)
    cutoff -= parameters.ABSOLUTE_IMPROVEMENT * unit
    if step == 0.0:
        return cutoff
    steps = (best - offset) / step
    margin = _margin(steps, offset / step)
    return min(cutoff, offset + step * (math.ceil(steps - min(margin, parameters.LARGEST_STEP_MARGIN)) - 1 + margin))


def _margin(steps: float, offset_steps: float) -> float:
    """The error that a number of steps may carry."""
    margin = parameters.STEP_MARGIN + parameters.STEP_RELATIVE_MARGIN * min(abs(steps), abs(steps + offset_steps))
    return margin + parameters.OBJECTIVE_ROUND_OFF * abs(offset_steps)
