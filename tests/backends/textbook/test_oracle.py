"""The other backends against the exact one, on problems too large for elimination."""

import functools

import numpy as np
import pytest

import linform as lf

pytestmark = pytest.mark.filterwarnings("ignore:The backend 'simplex' is running interpreted")


@functools.cache
def problem_and_truth(seed):
    """Degenerate on purpose: many sides pass through one point, and some rows repeat."""
    random = np.random.default_rng(seed)
    rows, columns = random.integers(4, 11, 2)
    A = random.integers(-4, 5, (rows, columns)) * (random.random((rows, columns)) < 0.6)
    A[-1] = A[0] + A[1]
    point = random.integers(-6, 7, columns) / 4
    centre = np.append(A @ point + random.integers(-9, 10, rows) * (random.random(rows) < 0.15), point)
    below, above = random.choice([0, 0.5, 2, np.inf, np.inf], (2, rows + columns))
    lower, upper = centre - below, centre + above
    c = random.integers(-5, 6, columns)
    lp = lf.LP.General(c, A, lower[:rows], upper[:rows], lower[rows:], upper[rows:], maximize=seed % 2)
    return lp, lf.solve(lp, "textbook")


@pytest.mark.parametrize("form", ["general", "standard", "inequality"])
@pytest.mark.parametrize(("backend", "count"), [("highs", 80), ("simplex", 80 if lf.compiled else 20), ("cbc", 20)])
def test_a_backend_agrees_with_exact_arithmetic(backend, count, form):
    for seed in range(count):
        lp, truth = problem_and_truth(seed)
        result = lf.solve(lp, backend, form=form)
        assert result.status == truth.status, seed
        if truth.status == "optimal":
            assert result.objective == pytest.approx(truth.objective, abs=1e-7), seed


def test_the_problems_end_in_every_way():
    assert {problem_and_truth(seed)[1].status for seed in range(20)} == {"optimal", "infeasible", "unbounded"}
