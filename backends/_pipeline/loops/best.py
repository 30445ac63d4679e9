"""Lists the best solutions that differ in their integer variables, by Lawler's partition of what is left.

A solution v is taken out of its region by splitting that. The variables that v has at a bound of the region can move
one way only, so one row, Σ |xⱼ − vⱼ| ≥ 1, gives the part in which any of them moves. In the rest they are fixed, and
each other variable in turn is below vⱼ, or above it, or else fixed too. No part needs a big-M, and binaries need one
solve for each solution. A part is solved only once its parent's optimum is the best that may be left.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from linform.backends._contract import Status
from linform.backends._pipeline.loops.lazy import solve_lazily
from linform.backends._pipeline.loops.loop import Loop
from linform.backends._pipeline.loops.ranking import Ranked, solve_ranked
from linform.backends._pipeline.loops.subject import Exclusion, Region, Trial, Value, Variant
from linform.backends._proof.tolerances import OBJECTIVE
from linform.transforms._types import Floats, Integers, Mask

# In a row with larger values, a difference of 1 would drown in a solver's relative tolerance.
LARGEST_IN_A_ROW = 1e4


def solve_best(loop: Loop, count: int) -> list[Ranked]:
    """Up to `count` outcomes. All are optimal among the solutions that were left, but perhaps the last."""
    while True:
        found = _listed(loop, count)
        # A lazy row that cuts off a listed solution changes the order, and that one's integer values may come again.
        if all(loop.stands(each.whole) for each in found):
            break
    if len(loop.subject.objectives) == 1:
        # Within the gap, a later solve can beat an earlier one.
        found.sort(key=lambda each: (each.whole.result.status is not Status.optimal, loop.cost(each.whole)))
    return found


def _listed(loop: Loop, count: int) -> list[Ranked]:
    remainder, found = _Remainder(loop), list[Ranked]()
    while len(found) < count and remainder.parts:
        whole, stages = solve_ranked(loop, remainder.solve)
        if whole.result.status is Status.infeasible:
            break
        found.append(Ranked(whole.changed(**loop.work()), stages))
        if whole.result.status is not Status.optimal:
            break
        remainder.take_out(whole)
    return found


@dataclass
class _Part:
    """What is known of a region: its first objective, to be minimised, and its outcomes by the limits of the stage."""

    # Until it is solved, these are its parent's.
    cost: Value = -math.inf
    bound: float = -math.inf
    trials: dict[tuple[Value, ...], Trial] = field(default_factory=dict)


class _Remainder:
    """The solutions that are not listed yet, as disjoint regions."""

    def __init__(self, loop: Loop) -> None:
        self.loop = loop
        self.integers, lower, upper = loop.subject.integers()
        self.parts = {Region(lambda: (lower, upper)): _Part()}

    def solve(self, variant: Variant, start: Trial | None) -> Trial:
        """The best outcome over all regions."""
        loop, sign, is_first = self.loop, self.loop.sign(variant), not variant.limits
        best: Trial | None = None
        bound = math.inf
        for region, part in sorted(self.parts.items(), key=lambda pair: (pair[1].cost, not pair[1].trials)):
            if best is not None and self._is_beyond(part, variant, best):
                break
            trial = self._outcome(variant._replace(region=region), start)
            status = trial.result.status
            if best is None or loop.cost(trial) < loop.cost(best):
                best = trial
            if status is Status.infeasible:
                if is_first:
                    del self.parts[region]
                continue
            bound = min(bound, sign * trial.result._bound)
            if is_first:
                part.bound = max(part.bound, sign * trial.result._bound)
            if status is Status.unbounded:
                return trial
            if status is not Status.optimal:
                best, bound = (best if best.result.feasible else trial).ended(status, trial.result.message), -math.inf
                break
            if is_first:
                part.cost = loop.cost(trial)
        assert best is not None
        if is_first:
            bound = min((part.bound for part in self.parts.values()), default=math.inf)
        return best.changed(_bound=sign * min(bound, float(loop.cost(best))))

    def take_out(self, trial: Trial) -> None:
        region = trial.variant.region
        assert region is not None
        parent = self.parts.pop(region)
        for child in _split(region, self.integers, trial.result.x[self.integers]):
            self.parts[child] = _Part(parent.cost, parent.bound)

    def _is_beyond(self, part: _Part, variant: Variant, best: Trial) -> bool:
        """Whether the part's first objective is too poor to beat the best, or in a later stage to meet its limit."""
        loop = self.loop
        if not variant.limits:
            return part.cost >= loop.cost(best)
        first = loop.subject.objectives[0]
        limit = (-1 if first.maximize else 1) * (float(variant.limits[0]) + first.constant)
        return part.cost > limit + (loop.settings.gap + OBJECTIVE) * max(abs(float(part.cost)), 1.0)

    def _outcome(self, variant: Variant, start: Trial | None) -> Trial:
        assert variant.region is not None
        trials = self.parts[variant.region].trials
        trial = trials.get(variant.limits)
        if trial is None or not self.loop.stands(trial):
            inside = start if start is not None and start.variant.region is variant.region else None
            trial = solve_lazily(self.loop, variant, inside)
            if trial.result.status in (Status.optimal, Status.infeasible):
                trials[variant.limits] = trial
        return trial


def _split(region: Region, integers: Integers, values: Floats) -> Iterator[Region]:
    """Disjoint regions that together hold every point of this one whose integer variables have other values."""
    lower, upper = region.box()
    free = lower < upper
    at_bound = free & ((values == lower) | (values == upper)) & (np.abs(values) <= LARGEST_IN_A_ROW)
    if at_bound.any():
        signs = np.where(values == lower, 1.0, -1.0)[at_bound]
        exclusion = Exclusion(integers[at_bound], signs, 1 + float(signs @ values[at_bound]))
        yield Region(lambda: (lower, upper), (*region.exclusions, exclusion))
    for place in np.flatnonzero(free & ~at_bound).tolist():
        for ends in ((lower[place], values[place] - 1), (values[place] + 1, upper[place])):
            if ends[0] <= ends[1]:
                yield Region(functools.partial(_box, lower, upper, values, at_bound, place, ends), region.exclusions)


def _box(
    lower: Floats, upper: Floats, values: Floats, at_bound: Mask, place: int, ends: tuple[float, float]
) -> tuple[Floats, Floats]:
    fixed = at_bound | (np.arange(len(values)) < place)
    lower, upper = np.where(fixed, values, lower), np.where(fixed, values, upper)
    lower[place], upper[place] = ends
    return lower, upper
