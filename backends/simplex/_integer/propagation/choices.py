"""Keeps a domain in step with the discrete choices, and tells how far a relaxed point is from making them.

Each step is one pass over the entries with running totals, so it is linear however much the lists overlap.
"""

from math import inf
from typing import Any

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.arrays import floats, indices
from linform.backends.simplex._integer.common.choices import Choices
from linform.backends.simplex._integer.common.problem import Problem, literal_bounds
from linform.backends.simplex._integer.propagation.domain import Domain


class ChoicePropagator:
    """List 2k + s is the one that choice k imposes at the value s."""

    def __init__(self, choices: Choices, problem: Problem, domain: Domain) -> None:
        self.domain = domain
        self.column = choices.columns.astype(np.int32)
        self.is_helper = choices.is_helper.astype(np.int32)
        self.start = choices.start.astype(np.int32).ravel()
        self.end = choices.end.astype(np.int32).ravel()
        self.literal = choices.literals.astype(np.int32)
        self.value = choices.values.copy()
        # The size against which the violation of an indicator's rows is weighed.
        sizes = np.append(0.0, np.cumsum(np.abs(np.nan_to_num(choices.values, neginf=0.0))))
        self.size = 1.0 + (sizes[choices.end] - sizes[choices.start]).ravel()
        # The domain passes only whole columns to the relaxation. These others get their own bounds and those imposed.
        self.continuous = np.setdiff1d(choices.literals >> 1, np.flatnonzero(problem.whole)).astype(np.int32)
        self.own = literal_bounds(problem.lp)
        self.imposed = literal_bounds(problem.lp)
        self.total = floats(len(choices.literals) + 1)
        self.opened = indices(len(choices.literals) + 1)

    def propagate(self) -> bool:
        """Propagates the choices and the rows in turn, until nothing more follows. False if no point is left."""
        domain = self.domain
        size = -1
        while domain.size != size:
            self._exclude()
            size = domain.size
            if not (self._impose() and domain.propagate()):
                return False
        return True

    def _sum(self, side: int) -> float:
        return self.total[self.end[side]] - self.total[self.start[side]]  # type: ignore[no-any-return]

    def _exclude(self) -> None:
        """Rules out each value that would impose a bound beyond the domain."""
        domain = self.domain
        for entry in range(self.literal.shape[0]):
            beyond = self.value[entry] + domain.bound[self.literal[entry] ^ 1] > parameters.FEASIBILITY
            self.total[entry + 1] = self.total[entry] + beyond
        for side in range(self.start.shape[0]):
            if self._sum(side) > 0.0:
                domain.fix(self.column[side >> 1], 1 - (side & 1))
        domain.work += parameters.TEST_CHARGE * (self.literal.shape[0] + self.start.shape[0])

    def _impose(self) -> bool:
        domain = self.domain
        for k in range(self.continuous.shape[0]):
            literal = 2 * self.continuous[k]
            self.imposed[literal], self.imposed[literal + 1] = self.own[literal], self.own[literal + 1]
        for k in range(self.column.shape[0]):
            if domain.width(self.column[k]) == 0.0:
                side = 2 * k + (domain.lower(self.column[k]) > 0.0)
                self.opened[self.start[side]] += 1
                self.opened[self.end[side]] -= 1
        lists = 0
        crossed = False
        for entry in range(self.literal.shape[0]):
            lists += self.opened[entry]
            self.opened[entry] = 0
            if lists:
                literal, value = self.literal[entry], self.value[entry]
                if not domain.whole[literal >> 1]:
                    self.imposed[literal] = max(self.imposed[literal], value)
                    crossed = crossed or value > -self.imposed[literal ^ 1]
                    # Within the tolerance of a deduced bound, it is for the relaxation to decide.
                    value = max(min(value, -domain.bound[literal ^ 1]), value - parameters.FEASIBILITY)
                domain.tighten(literal, value)
        return not crossed

    def measure(self, x: Any) -> None:
        """Makes the binary of each open choice fractional in x, if x does not meet the bounds that it stands for."""
        for entry in range(self.literal.shape[0]):
            self.total[entry + 1] = self.total[entry] + max(self.value[entry] - self._at(x, entry), 0.0)
        for k in range(self.column.shape[0]):
            column = self.column[k]
            if self.domain.width(column) == 0.0:
                continue
            down, up = self._sum(2 * k), self._sum(2 * k + 1)
            if self.is_helper[k]:
                x[column] = _share(down, up) if down <= up else 1.0 - _share(up, down)
            elif x[column] <= parameters.INTEGRALITY:
                x[column] = max(x[column], _share(down, self.size[2 * k]))
            elif x[column] >= 1.0 - parameters.INTEGRALITY:
                x[column] = min(x[column], 1.0 - _share(up, self.size[2 * k + 1]))

    def blocking(self, ray: Any) -> int:
        """The binary of an open choice with a bound that the ray runs into, at both values if there is one; or −1."""
        longest = 0.0
        for column in range(ray.shape[0]):
            longest = max(longest, abs(ray[column]))
        for entry in range(self.literal.shape[0]):
            rate = -self._at(ray, entry)
            self.total[entry + 1] = self.total[entry] + (rate > parameters.RAY_ROUND_OFF * longest)
        chosen = -1
        best = -inf
        for k in range(self.column.shape[0]):
            down, up = self._sum(2 * k), self._sum(2 * k + 1)
            if down + up > 0.0 and down * up > best and self.domain.width(self.column[k]) > 0.0:
                chosen, best = self.column[k], down * up
        return chosen

    def _at(self, x: Any, entry: int) -> float:
        literal = self.literal[entry]
        return -x[literal >> 1] if literal & 1 else x[literal >> 1]  # type: ignore[no-any-return]


def _share(violation: float, other: float) -> float:
    """How fractional a violation makes a binary. One within the tolerance leaves it whole, but not exactly so."""
    if violation <= parameters.CHOICE_TOLERANCE:
        return violation
    return min(max(violation / (violation + other), parameters.LEAST_CHOICE_SHARE), 1.0 - parameters.LEAST_CHOICE_SHARE)
