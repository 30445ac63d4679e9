"""The problem as the simplex method sees it:

    minimise cᵀz  subject to  [A I] z = 0  and  lower ≤ z ≤ upper.

The first n variables are the columns. Variable n + i, the logical of row i, is minus that row's activity.

The problem is scaled so that absolute tolerances mean the same in every row and column: the caller's variable j is
scale[j] times ours, and our objective is cost_scale times the caller's. Every factor is a power of two, so scaling
rounds nothing.

A bound such as 10³⁰ usually stands for none, and a variable that rested on it would drown all others in rounding error.
So a bound beyond `largest_bound` is withheld, and that limit grows only if a solution or a ray runs into such a bound.
"""

from __future__ import annotations

import math

from linform.backends.simplex import _parameters as parameters
from linform.backends.simplex._linalg import raw
from linform.backends.simplex._linalg.matrix import Matrix

INFINITY = float("inf")


def power_of_two(number: float) -> float:
    """The power of two nearest to a positive number, kept far from overflow."""
    bounded = min(max(number, parameters.SMALLEST_SCALE), parameters.LARGEST_SCALE)
    return math.pow(2.0, math.floor(math.log2(bounded) + 0.5))


def middle(smallest: float, largest: float) -> float:
    """The geometric mean, kept from being dragged down by one small entry."""
    return math.sqrt(max(smallest, parameters.WIDEST_RANGE * largest)) * math.sqrt(largest)


class Problem(Matrix):
    """The scaled matrix [A I] by columns, with its costs and bounds."""

    def __init__(self, rows: int, columns: int, nonzeros: int) -> None:
        Matrix.__init__(self, rows, columns, nonzeros)
        self.cost = raw.reals(self.owner, self.size)
        self.lower = raw.reals(self.owner, self.size)
        self.upper = raw.reals(self.owner, self.size)
        self.scale = raw.reals(self.owner, self.size)
        self.cost_scale = 1.0
        # The bounds that are withheld; 0 for all others.
        self.far_lower = raw.reals(self.owner, self.size)
        self.far_upper = raw.reals(self.owner, self.size)
        self.has_far = False
        self.largest_bound = parameters.LARGEST_BOUND

    def choose_scales(self) -> None:
        """Brings the geometric mean of each row's and column's extreme entries to 1, then each column's largest."""
        start, index, value, scale, columns = self.start, self.index, self.value, self.scale, self.columns
        for j in range(self.size):
            scale[j] = 1.0
        least, most = 1.0, 1.0
        for k in range(self.nonzeros):
            least = min(least, abs(value[k]))
            most = max(most, abs(value[k]))
        if least * parameters.WELL_SCALED >= 1.0 and most <= parameters.WELL_SCALED:
            return
        owner: list[bytearray] = []
        smallest = raw.reals(owner, self.rows)
        largest = raw.reals(owner, self.rows)
        factor = raw.reals(owner, self.rows)
        for sweep in range(parameters.SCALING_PASSES):
            last = sweep == parameters.SCALING_PASSES - 1
            for i in range(self.rows):
                smallest[i] = INFINITY
                largest[i] = 0.0
            for j in range(columns):
                for k in range(start[j], start[j + 1]):
                    entry = abs(value[k]) * scale[j]
                    smallest[index[k]] = min(smallest[index[k]], entry)
                    largest[index[k]] = max(largest[index[k]], entry)
            for i in range(self.rows):
                if largest[i] > 0.0:
                    mean = middle(smallest[i], largest[i])
                    scale[columns + i] = power_of_two(mean) if last else mean
                factor[i] = 1.0 / scale[columns + i]
            for j in range(columns):
                least, most = INFINITY, 0.0
                for k in range(start[j], start[j + 1]):
                    entry = abs(value[k]) * factor[index[k]]
                    least = min(least, entry)
                    most = max(most, entry)
                if most > 0.0:
                    scale[j] = power_of_two(1.0 / most) if last else 1.0 / middle(least, most)

    def scale_new_rows(self) -> None:
        """Brings the largest entry to 1 in each row whose scale is still 0, given the scales of the columns."""
        start, index, value, scale, columns = self.start, self.index, self.value, self.scale, self.columns
        owner: list[bytearray] = []
        largest = raw.reals(owner, self.rows)
        for j in range(columns):
            for k in range(start[j], start[j + 1]):
                largest[index[k]] = max(largest[index[k]], abs(value[k]) * scale[j])
        for i in range(self.rows):
            if scale[columns + i] == 0.0:
                scale[columns + i] = power_of_two(largest[i]) if largest[i] > 0.0 else 1.0

    def scale_matrix(self) -> None:
        start, index, value, scale, columns = self.start, self.index, self.value, self.scale, self.columns
        for j in range(columns):
            for k in range(start[j], start[j + 1]):
                value[k] *= scale[j] / scale[columns + index[k]]

    def set_bounds(self, j: int, lower: float, upper: float) -> None:
        """Takes scaled bounds, and withholds the very large ones, unless the variable is huge in any case."""
        far_below = -INFINITY < lower < -self.largest_bound and upper > parameters.HUGE_VARIABLE_SHARE * lower
        far_above = self.largest_bound < upper < INFINITY and lower < parameters.HUGE_VARIABLE_SHARE * upper
        self.lower[j] = -INFINITY if far_below else lower
        self.upper[j] = INFINITY if far_above else upper
        if far_below or far_above or self.has_far:
            self.has_far = True
            self.far_lower[j] = lower if far_below else 0.0
            self.far_upper[j] = upper if far_above else 0.0

    def given_lower(self, j: int) -> float:
        return self.far_lower[j] if self.far_lower[j] != 0.0 else self.lower[j]

    def given_upper(self, j: int) -> float:
        return self.far_upper[j] if self.far_upper[j] != 0.0 else self.upper[j]

    def normalise_bounds(self) -> None:
        """Enlarges all variables alike, which leaves the matrix as it is, if the bounds are small on the whole."""
        logarithms = 0.0
        count = 0
        for j in range(2 * self.size):
            bound = abs(self.lower[j >> 1] if j & 1 else self.upper[j >> 1])
            if 0.0 < bound < INFINITY:
                logarithms += math.log2(bound)
                count += 1
        if logarithms < parameters.SMALL_BOUND_EXPONENT * count:
            factor = power_of_two(math.pow(2.0, logarithms / count))
            for j in range(self.size):
                self.scale[j] *= factor
                self.set_bounds(j, self.given_lower(j) / factor, self.given_upper(j) / factor)

    def normalise_costs(self) -> None:
        """Brings the geometric mean of the nonzero costs near 1."""
        cost = self.cost
        logarithms = 0.0
        count = 0
        for j in range(self.columns):
            if cost[j] != 0.0:
                logarithms += math.log2(abs(cost[j]))
                count += 1
        if count > 0:
            factor = power_of_two(math.pow(2.0, min(parameters.LARGEST_COST_EXPONENT, -logarithms / count)))
            self.cost_scale *= factor
            for j in range(self.columns):
                cost[j] *= factor
