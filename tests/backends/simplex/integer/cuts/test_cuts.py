import math

import numpy as np
import pytest

from linform.backends._contract import Settings
from linform.backends.simplex._integer.common import outcome
from linform.backends.simplex._integer.common.budget import Budget
from linform.backends.simplex._integer.common.incumbent import Incumbent
from linform.backends.simplex._integer.common.problem import Problem
from linform.backends.simplex._integer.cuts.clique import Cliques
from linform.backends.simplex._integer.cuts.pool import Pool
from linform.backends.simplex._integer.cuts.separator import Separator
from linform.backends.simplex._integer.propagation.implications import Implications
from linform.backends.simplex._integer.relaxation.relaxation import Relaxation
from linform.backends.simplex._integer.relaxation.run import Run
from linform.transforms._forms import General
from linform.transforms._step import Step
from support import integer_problems as problems


def relax(lp):
    return Relaxation(Run(Problem(lp), Step(), Incumbent(lp), Budget(Settings(), math.inf)))


def cut(lp, rounds):
    """Every cut that some rounds find, chosen or not, and the bound before and after."""
    relaxation = relax(lp)
    separator = Separator(relaxation)
    bounds = []
    while not relaxation.run.problem.crossed and relaxation.solve() == outcome.SOLVED:
        bounds.append(relaxation.objective)
        if len(bounds) > rounds or not separator.probe() or not separator.separate():
            break
    return *separator.pool.rows(np.arange(separator.pool.count)), bounds


@pytest.mark.parametrize("family", [problems.tiny, problems.nearly_whole])
@pytest.mark.parametrize("seeds", [range(50), pytest.param(range(50, 600), marks=pytest.mark.compiled)], ids=str)
def test_no_cut_removes_any_feasible_point(family, seeds):
    count = 0
    for seed in seeds:
        lp = family(seed)
        points = problems.extreme_points(lp)
        if len(points):
            matrix, limits, _ = cut(lp, 4)
            assert (matrix @ points.T <= limits[:, None] + 1e-7).all(), seed
            count += len(limits)
    assert count > len(seeds)


@pytest.mark.compiled
@pytest.mark.parametrize(
    ("family", "share"),
    [(problems.lot_sizing, 0.9), (problems.fixed_charge, 0.7), (problems.knapsacks, 0.3), (problems.packing, 0.9)],
)
def test_cuts_keep_the_known_optimum_and_close_much_of_the_gap(family, share):
    closed = []
    for seed in range(12):
        lp = family(seed)
        if (x := problems.highs_optimum(lp)) is not None:
            matrix, limits, bounds = cut(lp, 15)
            assert (matrix @ x <= limits + 1e-5).all(), seed
            if lp.c @ x > bounds[0] + 1e-6:
                closed.append((bounds[-1] - bounds[0]) / (lp.c @ x - bounds[0]))
    assert share < np.mean(closed) < 1 + 1e-6


@pytest.mark.compiled
def test_cuts_all_but_solve_a_long_plan_without_capacity():
    lp = problems.lot_sizing(0, periods=40, items=1)
    row_ub = np.where(np.arange(120) < 80, lp.row_ub, np.inf)
    lp = General(lp.c * np.repeat([1, 0.2, 4], 40), lp.A, lp.row_lb, row_ub, lp.lb, lp.ub, lp.integer)
    assert cut(lp, 25)[2][-1] == pytest.approx(lp.c @ problems.highs_optimum(lp), rel=2e-3)


def test_a_wide_column_that_a_probe_fixes_is_not_later_taken_for_a_binary():
    # b = 1 forces n = 1, and b = 1 with n = 1 stays feasible after n has shrunk from [0, 2] to [1, 2].
    lp = General([0, 0], [[1, -1], [1, 1]], -np.inf, [0, 2], 0, [1, 2], True)
    relaxation = relax(lp)
    implications = Implications(relaxation.domain, relaxation.x_array)
    assert implications.probe(np.array([0], np.int32), 1e6)
    relaxation.domain.tighten(2, 1.0)
    relaxation.x_array[:] = [0.7, 1.3]
    pool = Pool(relaxation.domain, relaxation.x_array)
    Cliques(relaxation.run.problem, implications, pool).separate(np.zeros(2), 1e6)
    matrix, limits = pool.rows(np.arange(pool.count))
    assert (matrix @ [1, 1] <= limits).all()


def test_the_pool_relaxes_tiny_coefficients_and_refuses_what_it_cannot_relax():
    relaxation = relax(General([-1, 0, 0], [[2, 0, 0]], -np.inf, 3, 0, [5, 1000, np.inf]))
    assert relaxation.solve() == outcome.SOLVED
    pool = Pool(relaxation.domain, relaxation.x_array)

    def offer(column):
        pool.add(0, 1.0)
        pool.add(column, -1e-9)
        return pool.finish(1.0)

    assert offer(1)
    matrix, limits = pool.rows([0])
    assert matrix.toarray().tolist() == [[1, 0, 0]]
    assert limits[0] == pytest.approx(1 + 1e-6, abs=1e-9)
    assert not offer(2)
    offer(1)
    assert pool.count == 1


@pytest.mark.compiled
@pytest.mark.parametrize("seed", [*range(5), 145])
def test_no_cut_removes_the_optimum_beside_a_big_m(seed):
    lp = problems.network(seed, 1e12, nodes=9, arcs=16)
    matrix, limits, bounds = cut(lp, 25)
    assert (matrix @ problems.network_optimum(lp) <= limits + 1e-9).all()
    assert bounds[-1] > bounds[0] + 100


def test_the_pool_makes_room_for_what_a_coefficient_loses_to_cancellation():
    relaxation = relax(General([-1, 0], [[1, 0]], -np.inf, 3, 0, [5, 1], [False, True]))
    assert relaxation.solve() == outcome.SOLVED
    pool = Pool(relaxation.domain, relaxation.x_array)
    # x − 0.7·b ≤ 1 holds at (1.7, 1), but the sum of these terms is −0.69995.
    for column, coefficient in ((0, 1.0), (1, 1e12), (1, -0.7), (1, -1e12)):
        pool.add(column, coefficient)
    assert pool.finish(1.0)
    matrix, limits = pool.rows([0])
    assert 0 <= limits[0] - (matrix @ [1.7, 1])[0] < 1e-2
