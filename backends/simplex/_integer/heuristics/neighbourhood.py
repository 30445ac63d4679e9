"""Neighbourhood search: fix most integers, and solve what is left as a small problem of its own.

RINS (Danna, Rothberg and Le Pape, 2005) frees those on which the incumbent and a relaxed point differ. RENS (Berthold,
2014) needs no incumbent, and frees those that are fractional. Here their number is only a start: it grows while the
small problems prove easy and barren, by the columns of least reduced cost, and shrinks while they prove hard.
"""

import numpy as np

from linform.backends.simplex._integer.arrays import rebounded
from linform.backends.simplex._integer.heuristics.rounding import Rounder
from linform.backends.simplex._integer.heuristics.schedule import Schedule
from linform.backends.simplex._integer.relaxation import Relaxation
from linform.transforms._forms import General
from linform.transforms._types import Floats

# A neighbourhood with a smaller share of the open integers fixed is about as hard as the whole problem.
LEAST_FIXED = 0.35
GROWTH = 1.5


class Neighbourhoods:
    """Outlives restarts."""

    def __init__(self, random: np.random.Generator) -> None:
        self.random = random
        self.schedule = Schedule(0.2)
        # How many columns are freed for each one that differs.
        self.width = 1.5

    def build(
        self, relaxation: Relaxation, rounder: Rounder, x: Floats, guide: Floats | None, reduced: Floats
    ) -> General | None:
        """The problem around a relaxed point and a guide, if it is small enough."""
        lp, domain = relaxation.stage.relaxed(), relaxation.domain
        lower, upper = domain.bounds()
        movable = np.flatnonzero(lp.integer & (lower < upper)).astype(np.int32)
        target = np.rint(x if guide is None else guide)
        distance = np.abs(x - target)[movable]
        distance[distance < 1e-5] = 0.0
        noise = self.random.uniform(0.3, 1.0, len(movable))
        order = movable[np.lexsort((-noise * (np.abs(reduced[movable]) + 1e-9), distance * noise))]
        # Where columns far outnumber rows, few are ever fractional, and those alone seldom hold a solution.
        differing = max(int(np.count_nonzero(distance)), 5, min(0.03 * len(movable), 300))
        fixed = max(len(movable) - self.width * differing, LEAST_FIXED * len(movable))
        mark = domain.size
        rounder.fix_in_turn(target, order[: int(fixed) + 1])
        lower, upper = domain.bounds()
        domain.undo(mark)
        relaxation.effort.work += 30 * len(movable)
        if np.count_nonzero((lower == upper)[movable]) <= 0.8 * LEAST_FIXED * len(movable):
            return None
        return rebounded(lp, lp.integer, lower, upper)

    def adapt(self, finished: bool, improved: bool) -> None:
        if not improved:
            self.width = min(self.width * GROWTH, 100.0) if finished else max(min(self.width, 20.0) / GROWTH, 0.2)
