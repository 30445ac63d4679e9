"""Which columns belong together, as the rows link them."""

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.budget import Budget
from linform.transforms._types import Floats, Sparse


class Links:
    """A random walk that steps from a column to one of its rows, and on to one of that row's columns."""

    def __init__(self, matrix: Sparse, budget: Budget) -> None:
        self.budget = budget
        self.pattern = matrix.astype(bool).astype(float)
        self.transpose = self.pattern.T
        self.lengths, self.heights = (np.maximum(self.pattern.sum(axis=axis), 1.0) for axis in (1, 0))

    def from_columns(self, chances: Floats) -> Floats:
        """How often a short walk that starts with these chances meets each column, for each row that it has."""
        chances = chances / self.heights
        visits: Floats = chances
        for _ in range(parameters.WALK_STEPS):
            chances = self.transpose @ (self.pattern @ chances / self.lengths) / self.heights
            visits = visits + chances
        self.budget.work += parameters.CHECK_CHARGE_PER_NONZERO * parameters.WALK_STEPS * self.pattern.nnz
        return visits

    def from_rows(self, chances: Floats) -> Floats:
        return self.from_columns(self.transpose @ (chances / self.lengths))
