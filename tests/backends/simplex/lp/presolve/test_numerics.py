"""Awkward numbers do not change what presolve concludes."""

import numpy as np
import pytest
import scipy.sparse

from linform.backends._contract import Settings
from linform.backends.simplex._lp.presolve import presolve, presolve_integer
from linform.transforms._forms import General
from support.reductions import INF, assert_optimal_basis, best_point, feasible_points, random_mip, solve, violation


def assert_same_optimum(plain, awkward):
    """Two statements of one bounded integer problem agree, when only the awkward one is presolved."""
    presolved, best = presolve_integer(awkward, Settings(), merges=True), best_point(plain)
    lp = presolved.lp
    # Rows are brought back to a size at which enumeration's tolerance means something.
    size = np.abs(lp.A.toarray()).max(axis=1, initial=0.0)
    points = [] if presolved.status else feasible_points(scaled(lp, 1 / np.where(size < 1, size, 1), 1), 1e-4)
    assert (len(points) == 0) == (best is None)
    if best is not None:
        x = presolved.recover_point(points[np.argmin(points @ lp.c)])
        assert violation(plain, x) <= 1e-9
        assert plain.c @ x == pytest.approx(plain.c @ best, abs=1e-9)


def scaled(lp, down, cost):
    A = lp.A.toarray() * down[:, None]
    return General._trusted(
        **vars(lp)
        | {"c": cost * lp.c, "A": scipy.sparse.csr_array(A), "row_lb": down * lp.row_lb, "row_ub": down * lp.row_ub}
    )


def test_scale_of_rows_and_costs_does_not_matter():
    for seed in range(400):
        lp, random = random_mip(seed), np.random.default_rng(seed)
        assert_same_optimum(lp, scaled(lp, 10 ** random.uniform(-4, 6, len(lp.row_lb)), 10 ** random.uniform(-8, 8)))


def test_distance_from_zero_does_not_matter():
    # In the last two, rounding errors outlive the large terms behind them.
    for seed in [*range(100), 263, 1699]:
        lp, random = random_mip(seed, 16, mixed=True), np.random.default_rng(seed + 7)
        down, shift = 10 ** random.uniform(-3, 3, len(lp.row_lb)), random.choice([0, 0, 1e3, -1e5], len(lp.c))
        moved = General(
            lp.c, lp.A, lp.row_lb + lp.A @ shift, lp.row_ub + lp.A @ shift, lp.lb + shift, lp.ub + shift, lp.integer
        )
        if (best := best_point(lp)) is not None:
            presolved = presolve_integer(scaled(moved, down, 1), Settings())
            assert presolved.status is None
            if not len(presolved.columns):
                assert lp.c @ (presolved.recover_point([]) - shift) == pytest.approx(lp.c @ best, abs=1e-5)


def test_rounding_error_in_a_coefficient_does_not_cost_a_step_far_from_zero():
    # The coefficients are equal only to 11 digits, and the last digit moves the activity by more than the tolerance.
    row, best = np.array([200, 200 * (1 + 9e-12)]), np.array([1001, -100_000])
    lp = General([-2, -1], [row], -INF, row @ best + 1e-7, [1000, -100_000], [1001, -99_999], True)
    assert_same_optimum(lp, lp)


def switched(seed, big):
    """A random problem with four more rows, each of which holds only at one value of a new binary."""
    lp, random = random_mip(seed, 5), np.random.default_rng(seed)
    A = random.choice([0, 0, 1, -1, 2, 0.5], (4, len(lp.c)))
    on = random.choice([-1, 1], 4)
    limits = A @ lp.lb + 0.7 * random.integers(-2, 3, 4) + big * (on > 0)
    matrix = scipy.sparse.block_array([[lp.A, None], [A, big * on[:, None] * np.tile(np.eye(2), (2, 1))]])
    costs = [*lp.c, *random.integers(-4, 5, 2)]
    return General(
        costs, matrix, [*lp.row_lb, *[-INF] * 4], [*lp.row_ub, *limits], [*lp.lb, 0, 0], [*lp.ub, 1, 1], True
    )


@pytest.mark.parametrize("big", [1e5, 1e9])
def test_size_of_a_big_m_does_not_matter(big):
    for seed in range(200):
        assert_same_optimum(switched(seed, 100), switched(seed, big))


def decaying_stock(kept, periods=400):
    """Solving each balance for the earlier stock would divide rounding errors by `kept` to the power of `periods`."""
    balance = scipy.sparse.eye_array(periods - 1, periods, k=1) - kept * scipy.sparse.eye_array(periods - 1, periods)
    deliveries = scipy.sparse.eye_array(periods - 1, format="csr")[:, ::7]
    limit = np.repeat([100.0, 3.0], [periods, deliveries.shape[1]])
    costs = np.random.default_rng(0).normal(size=len(limit))
    return General(costs, scipy.sparse.hstack([balance, deliveries]), 0, 0, -limit, limit)


@pytest.mark.parametrize("kept", [0.1, 0.5, 0.9, 1.1, 2])
def test_chain_of_substitutions_does_not_magnify_errors(kept):
    lp = decaying_stock(kept)
    linear, integer = presolve(lp, Settings()), presolve_integer(lp, Settings())
    assert_optimal_basis(lp, *linear.recover_basic_solution(solve(linear.lp)[1]))
    x = integer.recover_point(solve(integer.lp)[1][0])
    assert violation(lp, x) <= 1e-7
    assert lp.c @ x == pytest.approx(lp.c @ solve(lp)[1][0], rel=1e-8)
