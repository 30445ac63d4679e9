"""Evaluates arrays at a chosen point, so that they can be compared with the same operations on numbers."""

import numpy as np

import linform as lf


class Point:
    """A model whose variables are fixed at random values, each array beside its numbers."""

    def __init__(self, seed=0):
        self.random = np.random.default_rng(seed)
        self.model = lf.Model("point")
        self.solution = None

    def numbers(self, shape):
        """Small halves, about a tenth of them zero, so that sums are exact and terms cancel."""
        return self.random.integers(-4, 6, shape) / 2

    def array(self, shape):
        numbers = self.random.integers(1, 40, shape) / 4 * self.random.choice([-1, 1], shape)
        self.solution = None
        return self.model.variables(None, shape, lb=numbers, ub=numbers), numbers

    def labelled(self, series):
        self.solution = None
        return self.model.variables(index=series.index, lb=series, ub=series)

    def __getitem__(self, thing):
        self.solution = self.solution or self.model.solve()
        return self.solution[thing]

    def check(self, ours, expected):
        assert getattr(ours, "shape", ()) == np.shape(expected)
        np.testing.assert_allclose(self[ours], expected, rtol=1e-11, atol=1e-11)
        if isinstance(ours, lf.ExpressionArray):
            start, columns, values, _ = ours._flat()
            assert start.dtype == columns.dtype == np.int32 and values.all()
            assert all((np.diff(row) > 0).all() for row in np.split(columns, start[1:-1]))


def rows(model):
    """Each row as its coefficients and its two sides."""
    lp = model.compile()
    return [(list(row), low, high) for row, low, high in zip(lp.A.toarray(), lp.row_lb, lp.row_ub, strict=True)]
