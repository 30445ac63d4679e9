"""Adaptive large-neighbourhood search: fix most integers, and solve what is left as a small problem of its own.

RINS (Danna, Rothberg and Le Pape, 2005) frees those on which the incumbent and a relaxed point differ. RENS (Berthold,
2014) needs no incumbent, and frees those that are fractional. Where the relaxation says little, it is better to free
columns that belong together: those that the rows link closely, or that were declared side by side. Where the few
columns that are raised decide the rest, as in an assignment, it is enough to fix most of those.
"""

from functools import cached_property

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.incumbent import Incumbent
from linform.backends.simplex._integer.common.problem import rebounded
from linform.backends.simplex._integer.heuristics.fixing import fix_in_turn
from linform.backends.simplex._integer.heuristics.links import Links
from linform.backends.simplex._integer.heuristics.sub_search import Host, SubSearch
from linform.backends.simplex._integer.relaxation.relaxation import Relaxation
from linform.transforms._types import Floats, Indices, Mask

DIFFERING, FRACTIONAL, LINKED, ADJACENT, RAISED = KINDS = range(5)
AROUND = LINKED, ADJACENT, RAISED


def sub_searches(host: Host) -> list[SubSearch]:
    """One for each kind. They outlive restarts."""
    shares = parameters.SUB_MIP_WORK_SHARE, parameters.SMALL_SUB_MIP_WORK_SHARE
    return [SubSearch(host, shares[kind in AROUND]) for kind in KINDS]


class Neighbourhoods:
    """Lasts for one run. It reads the relaxation's domain, which must hold the global bounds, and not its engine."""

    def __init__(self, host: Host, relaxation: Relaxation, searches: list[SubSearch]) -> None:
        self.host, self.relaxation, self.searches = host, relaxation, searches
        self.run, self.random = relaxation.run, host.random

    @cached_property
    def links(self) -> Links:
        return Links(self.run.problem.lp.A, self.host.budget)

    def search_differing(self, x: Floats, guide: Floats | None) -> None:
        """RINS, or without a guide RENS."""
        movable, target = self._movable(), np.rint(x if guide is None else guide)
        distance = _distance(x, target)[movable]
        # The columns that agree come first, and among them those of greatest reduced cost.
        noise = self.random.uniform(parameters.NEIGHBOURHOOD_NOISE, 1.0, len(movable))
        prices = noise * (np.abs(self.host.root[1][movable]) + parameters.LEAST_REDUCED_COST)
        order = movable[np.lexsort((-prices, distance * noise))]
        # Where columns far outnumber rows, few are ever fractional, and those alone seldom hold a solution.
        share = min(parameters.DIFFERING_SHARE * len(movable), parameters.DIFFERING_CAP)
        unit = max(int(np.count_nonzero(distance)), parameters.FEWEST_DIFFERING, share)
        self._search(self.searches[FRACTIONAL if guide is None else DIFFERING], target, order, unit)

    def search_around(self, kind: int, x: Floats | None) -> None:
        """Frees the columns near a few on which the incumbent differs from a relaxed point, or is raised."""
        movable, target = self._movable(), np.rint(self.run.guide)
        raised = target > self.relaxation.domain.bounds()[0]
        if not raised[movable].any():
            raised[:] = True
        if not len(movable):
            return
        centres = self._centres(movable, raised, x)
        if kind == RAISED:
            movable = movable[raised[movable]]
        if kind == ADJACENT:
            nearness = -np.abs(movable[:, None] - centres[: parameters.MOST_STRETCHES]).min(axis=1).astype(float)
        else:
            nearness = self.links.from_columns(np.bincount(centres, minlength=len(target)).astype(float))[movable]
        order = movable[np.lexsort((self.random.random(len(movable)), nearness))]
        self._search(self.searches[kind], target, order, parameters.NEIGHBOURHOOD_UNIT * len(movable))

    def _centres(self, movable: Indices, raised: Mask, x: Floats | None) -> Indices:
        """Draws a few columns: by being raised, by what they cost, or by how far they are from a relaxed point."""
        lp, guide = self.run.problem.lp, self.run.guide
        is_open = np.bincount(movable, minlength=len(guide)) > 0
        cheap = np.where(lp.c > 0, lp.lb, lp.ub)
        choices = [raised * is_open, np.abs(lp.c * (guide - np.where(np.isfinite(cheap), cheap, 0.0)))]
        if x is not None:
            choices += [_distance(x, guide) * is_open] * parameters.RELAXED_CENTRES
        choices = [chances for chances in choices if chances.any()]
        chances = choices[self.random.integers(len(choices))]
        count = int(parameters.MOST_CENTRES ** self.random.random())
        return self.random.choice(len(guide), count, p=chances / chances.sum()).astype(np.int32)

    def _movable(self) -> Indices:
        lower, upper = self.relaxation.domain.bounds()
        return np.flatnonzero(self.run.problem.lp.integer & (lower < upper)).astype(np.int32)

    def _search(self, search: SubSearch, target: Floats, order: Indices, unit: float) -> None:
        """Fixes the columns in order, all but `unit` for each unit of the width, and searches what is left."""
        run, domain, movable = self.run, self.relaxation.domain, self._movable()
        fixed = max(len(order) - search.width * unit, parameters.LEAST_FIXED * len(order))
        mark = domain.size
        fix_in_turn(domain, run.budget, target, order[: int(fixed) + 1])
        lower, upper = domain.bounds()
        domain.undo(mark)
        run.budget.work += parameters.NEIGHBOURHOOD_CHARGE + parameters.SUB_MIP_CHARGE_PER_COLUMN * len(movable)
        reached = np.count_nonzero((lower == upper)[movable])
        if reached <= parameters.LEAST_FIXED_REACHED * parameters.LEAST_FIXED * len(movable):
            search.narrow()
            return
        lp = run.relaxed()
        lp = rebounded(lp, lp.integer, lower, upper)
        found = Incumbent(lp, run.incumbent.objective, conditions=run.conditions)
        search.solve(found)
        if found.x is not None:
            run.offer(found.x)


def _distance(x: Floats, target: Floats) -> Floats:
    distance = np.abs(x - target)
    return np.where(distance < parameters.AGREEMENT, 0.0, distance)
