"""How far one cost can move before the point stops being optimal, and one side before the duals stop being so.

The variables are the columns and then the rows' activities. Each has a value z and a reduced cost d, which for a row is
its dual. They are optimal while every variable that can rise has d ≥ 0, every one that can fall has d ≤ 0, and so every
one with d ≠ 0 stays at its bound. A basis says how d responds to a cost and z to a side, and a ratio test gives the
range. At a degenerate optimum another basis may reach further, so there two LPs find the true ends.
"""

from __future__ import annotations

import functools

import numpy as np

from linform.backends._contract import Memory, Status
from linform.backends._diagnosis.auxiliary import solve_auxiliary
from linform.backends._diagnosis.basis import factored_basis, with_activities
from linform.backends._pipeline.result import Result
from linform.backends._proof.residuals import stacked_sides
from linform.backends._proof.tolerances import FEASIBILITY
from linform.transforms._forms import General
from linform.transforms._rewrites.maximize import minimize
from linform.transforms._types import Floats

# A distance to a bound, or a reduced cost, counts as zero below this share of the terms that make it up.
NEGLIGIBLE = 1e-9
# So does an entry of the tableau, below this share of the largest.
ROUND_OFF = 1e-12
# A side is far from a value, and so has no multiplier, beyond this multiple of the distance that counts as zero.
FAR = 1e3
# Two LPs an entry are too slow beyond this many rows and columns. The range of one basis is safe, but may be narrower.
LARGEST_EXACT = 1000


class Ranging:
    """The ranges at the optimum of one linear program."""

    def __init__(self, problem: General, result: Result) -> None:
        self.sense = -1.0 if problem.maximize else 1.0
        self.lp = lp = minimize(problem)
        self.width = len(lp.c)
        x, duals, magnitudes = result.x, self.sense * result.duals, abs(lp.A)
        self.lower, self.upper = stacked_sides(lp)
        self.z, d = np.append(x, result.activity), np.append(self.sense * result.reduced_costs, duals)
        near = NEGLIGIBLE * np.append(np.abs(x), magnitudes @ np.abs(x)) + ROUND_OFF * np.abs(x).max(initial=0.0)
        self.rises, self.falls = self.z < self.upper - near, self.z > self.lower + near
        terms = np.append(np.abs(lp.c) + np.abs(duals) @ magnitudes, np.zeros(len(duals)))
        d[np.abs(d) <= NEGLIGIBLE * terms + ROUND_OFF * np.abs(np.append(lp.c, duals)).max(initial=0.0)] = 0.0
        # The solver's tolerances leave tiny multipliers on sides that are far, and tiny distances to sides with one.
        d[np.where(d > 0, self.z - self.lower, self.upper - self.z) > FEASIBILITY + FAR * near] = 0.0
        self.rises &= (d >= 0) & (self.lower < self.upper)
        self.falls &= (d <= 0) & (self.lower < self.upper)
        self.d = d
        self.least_d, self.greatest_d = np.where(self.rises, 0.0, -np.inf), np.where(self.falls, 0.0, np.inf)
        self.matrix = with_activities(lp)
        self.transposed = self.matrix.T
        inside = self.rises & self.falls
        self.basic, self.factors = factored_basis(self.matrix, result, inside, d == 0)
        self.position = np.full(len(d), -1)
        self.position[self.basic] = np.arange(len(self.basic))
        # Whether other duals, or other points, may be optimal too.
        self.degenerate = not inside[self.basic].all()
        self.tied = bool(((self.position < 0) & (d == 0) & (self.lower < self.upper)).any())
        self.exact = len(d) <= LARGEST_EXACT

    def cost_range(self, column: int) -> tuple[float, float]:
        cost = self.lp.c[column]
        if self.position[column] < 0:
            ends = np.full(2, cost - self.d[column])
        else:
            unit = (np.arange(len(self.basic)) == self.position[column]).astype(np.float64)
            change = -(self.transposed @ self.factors.solve(unit, "T"))
            change[self.basic] = 0.0
            ends = cost + _room(self.d, change, self.least_d, self.greatest_d)
        # A cost that only pushes the column harder against its bound changes nothing, basic or not.
        ends = np.where([self.rises[column], self.falls[column]], ends, [-np.inf, np.inf])
        if self.degenerate and self.exact:
            ends = self.dual_face.widened(column, ends)
        low, high = sorted(self.sense * ends + 0.0)
        return float(low), float(high)

    def side(self, row: int) -> float:
        """The side of a row that its range is about: the nearer one."""
        k = self.width + row
        return float(self.upper[k] if self.upper[k] - self.z[k] <= self.z[k] - self.lower[k] else self.lower[k])

    def rhs_range(self, row: int) -> tuple[float, float]:
        k, side = self.width + row, self.side(row)
        equation, is_upper = self.lower[k] == self.upper[k], side == self.upper[k]
        if self.rises[k] and self.falls[k]:
            return (float(self.z[k]), np.inf) if is_upper else (-np.inf, float(self.z[k]))
        ends = np.array([side, side])
        if self.position[k] < 0:
            basic, held = self.basic, self.d[self.basic] != 0
            change = self.factors.solve((np.arange(len(basic)) == row).astype(np.float64))
            z = self.z[basic]
            ends += _room(z, change, np.where(held, z, self.lower[basic]), np.where(held, z, self.upper[basic]))
        if not equation and self.d[k] == 0:
            ends[int(is_upper)] = np.inf if is_upper else -np.inf
        if self.exact and (self.tied or self.d[self.basic].any()):
            ends = self.primal_face.widened(row, ends)
        if not equation:
            # One side cannot pass the other.
            ends = np.maximum(ends, self.lower[k]) if is_upper else np.minimum(ends, self.upper[k])
        return float(ends[0] + 0.0), float(ends[1] + 0.0)

    @functools.cached_property
    def primal_face(self) -> Face:
        """The points for which the duals are optimal. A row's value is its side."""
        lower, upper = np.where(self.d < 0, self.upper, self.lower), np.where(self.d > 0, self.lower, self.upper)
        n = self.width
        return Face(General(self.lp.c, self.lp.A, lower[n:], upper[n:], lower[:n], upper[:n]))

    @functools.cached_property
    def dual_face(self) -> Face:
        """The duals y for which the point is optimal. Row j is aⱼᵀy, which is column j's cost less its reduced cost."""
        c, n, lower, upper = self.lp.c, self.width, self.least_d, self.greatest_d
        rows = len(self.basic)
        return Face(General(np.zeros(rows), self.lp.A.T, c - upper[:n], c - lower[:n], lower[n:], upper[n:]))


class Face:
    """A polyhedron in which one row at a time is set free, to see how far it goes."""

    def __init__(self, lp: General) -> None:
        self.lp, self.memory = lp, Memory()

    def widened(self, row: int, ends: Floats) -> Floats:
        """The interval, with each finite end moved out to the row's least or greatest value."""
        lp, freed = self.lp, np.arange(len(self.lp.row_lb)) == row
        row_lb, row_ub = np.where(freed, -np.inf, lp.row_lb), np.where(freed, np.inf, lp.row_ub)
        normal, ends = freed.astype(np.float64) @ lp.A, ends.copy()
        for end, sign in enumerate((1.0, -1.0)):
            if np.isfinite(ends[end]):
                result = solve_auxiliary(
                    lp._replaced(c=sign * normal, row_lb=row_lb, row_ub=row_ub), memory=self.memory
                )
                if result.status in (Status.optimal, Status.unbounded):
                    ends[end] = sign * min(sign * ends[end], result.bound)
        return ends


def _room(values: Floats, change: Floats, lower: Floats, upper: Floats) -> Floats:
    """The least and the greatest t for which values + t·change stays within its bounds."""
    moving = np.flatnonzero(np.abs(change) > ROUND_OFF * np.abs(change).max(initial=0.0))
    to_lower = np.minimum(lower[moving] - values[moving], 0.0) / change[moving]
    to_upper = np.maximum(upper[moving] - values[moving], 0.0) / change[moving]
    least, greatest = np.minimum(to_lower, to_upper), np.maximum(to_lower, to_upper)
    return np.array([least.max(initial=-np.inf), greatest.min(initial=np.inf)])
