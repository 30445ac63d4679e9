"""Neighbourhood search: fix most integers, and solve what is left as a small problem of its own.

RINS (Danna, Rothberg and Le Pape, 2005) frees those on which the incumbent and a relaxed point differ. RENS (Berthold,
2014) needs no incumbent, and frees those that are fractional. Here their number is only a start: it grows while the
small problems prove easy and barren, by the columns of least reduced cost, and shrinks while they prove hard.
"""

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.problem import rebounded
from linform.backends.simplex._integer.heuristics.rounding import Rounder
from linform.backends.simplex._integer.heuristics.schedule import Schedule
from linform.backends.simplex._integer.relaxation.relaxation import Relaxation
from linform.transforms._forms import General
from linform.transforms._types import Floats


class Neighbourhoods:
    """Outlives restarts."""

    def __init__(self, random: np.random.Generator) -> None:
        self.random = random
        self.schedule = Schedule(parameters.SUB_MIP_SHARE)
        # How many columns are freed for each one that differs.
        self.width = parameters.FIRST_WIDTH

    def build(
        self, relaxation: Relaxation, rounder: Rounder, x: Floats, guide: Floats | None, reduced: Floats
    ) -> General | None:
        """The problem around a relaxed point and a guide, if it is small enough."""
        lp, domain = relaxation.run.relaxed(), relaxation.domain
        lower, upper = domain.bounds()
        movable = np.flatnonzero(lp.integer & (lower < upper)).astype(np.int32)
        target = np.rint(x if guide is None else guide)
        distance = np.abs(x - target)[movable]
        distance[distance < parameters.AGREEMENT] = 0.0
        noise = self.random.uniform(parameters.NEIGHBOURHOOD_NOISE, 1.0, len(movable))
        order = movable[
            np.lexsort((-noise * (np.abs(reduced[movable]) + parameters.LEAST_REDUCED_COST), distance * noise))
        ]
        # Where columns far outnumber rows, few are ever fractional, and those alone seldom hold a solution.
        share = min(parameters.DIFFERING_SHARE * len(movable), parameters.DIFFERING_CAP)
        differing = max(int(np.count_nonzero(distance)), parameters.FEWEST_DIFFERING, share)
        fixed = max(len(movable) - self.width * differing, parameters.LEAST_FIXED * len(movable))
        mark = domain.size
        rounder.fix_in_turn(target, order[: int(fixed) + 1])
        lower, upper = domain.bounds()
        domain.undo(mark)
        relaxation.budget.work += parameters.SUB_MIP_CHARGE_PER_COLUMN * len(movable)
        reached = np.count_nonzero((lower == upper)[movable])
        if reached <= parameters.LEAST_FIXED_REACHED * parameters.LEAST_FIXED * len(movable):
            return None
        return rebounded(lp, lp.integer, lower, upper)

    def adapt(self, finished: bool, improved: bool) -> None:
        if finished and not improved:
            self.width = min(self.width * parameters.WIDTH_GROWTH, parameters.LARGEST_WIDTH)
        elif not improved:
            narrower = min(self.width, parameters.SHRINKING_WIDTH) / parameters.WIDTH_GROWTH
            self.width = max(narrower, parameters.LEAST_WIDTH)
