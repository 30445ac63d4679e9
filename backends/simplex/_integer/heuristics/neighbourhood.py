"""Adaptive large-neighbourhood search: fix most integers, and solve what is left as a small problem of its own.

RINS (Danna, Rothberg and Le Pape, 2005) frees those on which the incumbent and a relaxed point differ. RENS (Berthold,
2014) needs no incumbent, and frees those that are fractional. Where the relaxation says little, it is better to free
columns that belong together: those that the rows link closely, or that were declared side by side. Each kind of
neighbourhood grows while its problems prove easy and barren, shrinks while they prove hard, and gets more of the turns
while it succeeds.
"""

from dataclasses import dataclass

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.problem import Problem, rebounded
from linform.backends.simplex._integer.heuristics.rounding import Rounder
from linform.backends.simplex._integer.heuristics.schedule import Schedule
from linform.backends.simplex._integer.relaxation.relaxation import Relaxation
from linform.transforms._forms import General
from linform.transforms._types import Floats, Indices


@dataclass(eq=False)
class _Kind:
    # How many columns are freed: for each one that differs, or else in units of `NEIGHBOURHOOD_UNIT`.
    width: float
    # Its work so far, each turn's divided by the credit that it then had. The kind with the least goes next.
    used: float = 0.0
    credit: float = 1.0


class Neighbourhoods:
    """Outlives restarts."""

    def __init__(self, random: np.random.Generator) -> None:
        self.random = random
        self.schedule = Schedule(parameters.SUB_MIP_SHARE, parameters.LARGEST_SUB_MIP_SHARE)
        self.differing, self.linked, self.adjacent = (_Kind(parameters.FIRST_WIDTH) for _ in range(3))
        self.kind = self.differing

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
        self.kind = self.differing
        if guide is not None and distance.any() and relaxation.budget.work > parameters.LONG_SEARCH_WORK:
            near = np.count_nonzero(distance) <= parameters.MOST_DIFFERING * len(movable)
            self.kind = min([self.linked, self.adjacent] + [self.differing] * bool(near), key=lambda kind: kind.used)
        if self.kind is self.differing:
            order = self._by_agreement(movable, distance, reduced)
            # Where columns far outnumber rows, few are ever fractional, and those alone seldom hold a solution.
            share = min(parameters.DIFFERING_SHARE * len(movable), parameters.DIFFERING_CAP)
            unit = max(int(np.count_nonzero(distance)), parameters.FEWEST_DIFFERING, share)
        else:
            order = self._by_remoteness(relaxation.run.problem, movable, distance)
            unit = parameters.NEIGHBOURHOOD_UNIT * len(movable)
            relaxation.budget.work += parameters.CHECK_CHARGE_PER_NONZERO * parameters.WALK_STEPS * lp.A.nnz
        fixed = max(len(movable) - self.kind.width * unit, parameters.LEAST_FIXED * len(movable))
        mark = domain.size
        rounder.fix_in_turn(target, order[: int(fixed) + 1])
        lower, upper = domain.bounds()
        domain.undo(mark)
        relaxation.budget.work += parameters.SUB_MIP_CHARGE_PER_COLUMN * len(movable)
        reached = np.count_nonzero((lower == upper)[movable])
        if reached <= parameters.LEAST_FIXED_REACHED * parameters.LEAST_FIXED * len(movable):
            return None
        return rebounded(lp, lp.integer, lower, upper)

    def _by_agreement(self, movable: Indices, distance: Floats, reduced: Floats) -> Indices:
        """The columns that agree come first, and among them those of greatest reduced cost."""
        noise = self.random.uniform(parameters.NEIGHBOURHOOD_NOISE, 1.0, len(movable))
        prices = noise * (np.abs(reduced[movable]) + parameters.LEAST_REDUCED_COST)
        return movable[np.lexsort((-prices, distance * noise))]

    def _by_remoteness(self, problem: Problem, movable: Indices, distance: Floats) -> Indices:
        """The columns from the furthest to the nearest, seen from a few on which the two points differ."""
        count = self.random.integers(*parameters.NEIGHBOURHOOD_CENTRES)
        centres = self.random.choice(len(movable), count, p=distance / distance.sum())
        if self.kind is self.linked:
            nearness = _visits(problem, movable[centres])[movable]
        else:
            nearness = -np.abs(np.arange(len(movable))[:, None] - centres).min(axis=1).astype(float)
        return movable[np.lexsort((self.random.random(len(movable)), nearness))]

    def allowance(self, spent: float) -> float:
        """The work for the search of the last neighbourhood."""
        share = parameters.SUB_MIP_WORK_SHARE if self.kind is self.differing else parameters.SMALL_SUB_MIP_WORK_SHARE
        return parameters.SUB_MIP_WORK + share * spent

    def record(self, start: float, end: float, finished: bool, improved: bool, needed: bool) -> None:
        """Learns from the search of the last neighbourhood, between two readings of the work counter."""
        kind = self.kind
        self.schedule.record(start, end, improved, needed)
        kind.credit = 1.0 if improved else max(parameters.FAILURE_FACTOR * kind.credit, parameters.LEAST_CREDIT)
        kind.used += (end - start) / kind.credit
        if finished and not improved:
            kind.width = min(kind.width * parameters.WIDTH_GROWTH, parameters.LARGEST_WIDTH)
        elif not improved:
            narrower = min(kind.width, parameters.SHRINKING_WIDTH) / parameters.WIDTH_GROWTH
            kind.width = max(narrower, parameters.LEAST_WIDTH)


def _visits(problem: Problem, centres: Indices) -> Floats:
    """How often a short random walk from the centres, through the rows, meets each column for each row that it has."""
    links = problem.lp.A.astype(bool).astype(float)
    lengths, heights = np.maximum(links.sum(axis=1), 1.0), np.maximum(links.sum(axis=0), 1.0)
    chance = np.bincount(centres, minlength=problem.columns) / heights
    visits: Floats = chance
    for _ in range(parameters.WALK_STEPS):
        chance = links.T @ (links @ chance / lengths) / heights
        visits = visits + chance
    return visits
