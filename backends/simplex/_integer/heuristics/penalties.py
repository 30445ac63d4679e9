"""The problem as a local search sees it, with its slack columns turned into penalties.

A shortfall, or the helper of an `abs`, only follows the other columns. A search that moves one column at a time would
have to break its row first, and would not see what a move saves. So it is taken out: the sides that it relieves may be
exceeded, at a price, and its value is worked out afterwards.
"""

import numpy as np
import scipy.sparse

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.problem import Problem, literal_bounds
from linform.transforms._types import Floats, Sparse


class Penalties:
    """Sides `matrix @ x ≤ limits`. The first `hard` must hold, and each of the rest has a price for a unit of excess.

    The slack columns rest at their cheaper bounds. The price of one that relieves two sides is charged on both, which
    is exact for `abs` and otherwise too high.
    """

    def __init__(self, problem: Problem) -> None:
        lp, sides = problem.lp, problem.sides[:-1].tocoo()
        self.cost, self.offset, self.whole = lp.c, lp.offset, problem.whole
        bounds, costs = literal_bounds(lp), np.column_stack([lp.c, -lp.c]).ravel()
        entries = np.bincount(lp.A.indices, minlength=problem.columns)
        # Raising a literal relieves the sides that hold its opposite.
        literal = sides.col ^ 1
        column = literal >> 1
        follows = (entries[column] == 1) | ((problem.locks[literal] == 0) & (entries[column] == 2))
        cheaper = (costs[literal] > 0) | ((costs[literal] == 0) & ((literal & 1 == 0) | (problem.locks[literal] == 0)))
        near = np.abs(bounds[literal]) < parameters.FAR_START
        usable = np.flatnonzero(follows & cheaper & near & ~lp.integer[column] & (lp.lb < lp.ub)[column])
        # A side takes its cheapest slack, which must be taken by all the sides that it relieves.
        usable = usable[np.argsort(costs[literal[usable]] / sides.data[usable], kind="stable")]
        usable = usable[np.unique(sides.row[usable], return_index=True)[1]]
        taken = np.bincount(literal[usable], minlength=len(bounds))
        usable = usable[taken[literal[usable]] == problem.locks[literal[usable] ^ 1]]
        relieved, self.slacks, self.weights = sides.row[usable], literal[usable], sides.data[usable]

        self.lower, self.upper = lp.lb.copy(), lp.ub.copy()
        self.signs = 1.0 - 2.0 * (self.slacks & 1)
        self.lower[self.slacks >> 1] = self.upper[self.slacks >> 1] = self.signs * bounds[self.slacks]
        signed = scipy.sparse.csr_array(
            (np.where(sides.col & 1, -sides.data, sides.data), (sides.row, column)),
            shape=(sides.shape[0], problem.columns),
        )
        self.relieved, self.relieved_limits = signed[relieved], problem.limits[relieved]
        # A side stays hard beyond the reach of its slack, if the other columns can take it that far.
        limits = problem.limits[:-1].copy()
        limits[relieved] += self.weights * (lp.ub - lp.lb)[self.slacks >> 1]
        terms = signed.data * np.where(signed.data > 0, self.upper[signed.indices], self.lower[signed.indices])
        largest = np.bincount(np.repeat(np.arange(len(limits)), np.diff(signed.indptr)), terms, len(limits))
        hard, priced = np.flatnonzero(largest > limits), costs[self.slacks] > 0
        self.hard = len(hard)
        self.matrix = signed[np.concatenate([hard, relieved[priced]])]
        self.limits = np.concatenate([limits[hard], self.relieved_limits[priced]])
        self.prices = (costs[self.slacks] / self.weights)[priced]
        sizes = np.abs(np.concatenate([self.cost[self.lower < self.upper], self.prices]))
        self.cost_unit = float(np.median(sizes[sizes > 0])) if sizes.any() else 1.0

    def blocked(self) -> Sparse:
        """The entries of the matrix that rise when their column moves to its cheaper side."""
        matrix = self.matrix.copy()
        matrix.data *= matrix.data * np.where(self.lower < self.upper, self.cost, 0.0)[matrix.indices] < 0
        matrix.eliminate_zeros()
        return matrix

    def with_slacks(self, x: Floats) -> Floats:
        """The point with each slack column raised as far as its sides need."""
        rise = np.zeros(len(x))
        np.maximum.at(rise, self.slacks >> 1, (self.relieved @ x - self.relieved_limits) / self.weights)
        rise[self.slacks >> 1] *= self.signs
        return x + rise
