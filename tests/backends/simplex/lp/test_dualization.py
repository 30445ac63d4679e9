"""An optimum of the dual comes back as an optimal basis of the original."""

import numpy as np
import pytest

from linform.backends._contract import Settings
from linform.backends.simplex._lp.dualization import Dualized, presolve_linear
from linform.backends.simplex._lp.presolve import presolve
from linform.transforms._forms import General
from support.reductions import INF, StopsAfter, assert_optimal_basis, random_lp, solve, with_singletons


def test_optimum_of_the_dual_comes_back_as_an_optimal_basis():
    solved = 0
    for seed in range(600):
        lp = random_lp(seed, 14) if seed % 3 == 0 else with_singletons(random_lp(seed), seed)
        # Every other problem is left unreduced, so that its dual meets all kinds of rows and columns.
        presolved = presolve(lp, Settings() if seed % 2 else StopsAfter(0))
        dualized = Dualized(presolved, Settings())
        status, reduced = solve(dualized.lp)
        assert (status == "optimal") == (solve(lp)[0] == "optimal")
        if reduced is not None:
            x, *rest = dualized.recover_basic_solution(reduced)
            assert_optimal_basis(lp, x, *rest)
            assert lp.c @ x + lp.offset == pytest.approx(-dualized.lp.c @ reduced[0] - dualized.lp.offset, abs=1e-7)
            solved += 1
    assert solved > 200


def test_regression_is_solved_through_its_dual_unless_a_method_is_chosen():
    random = np.random.default_rng(0)
    data, observed, errors = random.normal(size=(320, 3)), random.normal(size=320), np.eye(320)
    # An error costs 1 a unit up to a half, and 3 a unit beyond.
    sizes = [3, 640, 640]
    c, lb, ub = (np.repeat(values, sizes) for values in ([0, 1, 3], [-INF, 0, 0], [INF, 0.5, INF]))
    lp = General(c, np.hstack([data, errors, -errors, errors, -errors]), observed, observed, lb, ub)
    dualized = presolve_linear(lp, Settings())
    assert dualized.lp.A.shape == (3, 3 * 320)
    assert_optimal_basis(lp, *dualized.recover_basic_solution(solve(dualized.lp)[1]))
    assert presolve_linear(lp, Settings(method="dual")).lp.A.shape[0] == 320
