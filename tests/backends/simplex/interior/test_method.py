"""The interior-point method alone, on problems that are built round a known optimum."""

import itertools
import sys

import numpy as np
import pytest
import scipy.sparse
from threadpoolctl import threadpool_info

from linform.backends.simplex._interior import resources
from linform.backends.simplex._interior.analysis import analyse
from linform.backends.simplex._interior.method import InteriorPoint, Outcome
from linform.transforms import LP


def planted(matrix, random):
    """A problem with every kind of bound and side, and its least cost, which follows from complementary slackness."""

    def bounds(values):
        kinds, room = random.integers(7, size=len(values)), random.uniform(0.5, 3, (3, len(values)))
        lower = np.choose(kinds, [0, -np.inf, 0, -room[0], -room[0], -np.inf, 0])
        upper = np.choose(kinds, [np.inf, 0, room[1], 0, room[1], np.inf, 0])
        return values + lower, values + upper, room[2] * np.choose(kinds, [1, -1, 1, -1, 0, 0, 1])

    x = random.normal(size=matrix.shape[1])
    (lb, ub, reduced), (row_lb, row_ub, duals) = bounds(x), bounds(matrix @ x)
    c = reduced + duals @ matrix
    return LP.General(c, scipy.sparse.csr_array(matrix), row_lb, row_ub, lb, ub, offset=3.0), c @ x + 3


def sparse(random, rows, columns, share):
    return random.normal(size=(rows, columns)) * (random.random((rows, columns)) < share)


def run(lp, stop=bool):
    with InteriorPoint(analyse(lp), stop) as method:
        while (outcome := method.step()) in (Outcome.running, Outcome.stopped):
            pass
    return method, outcome


def check_optimum(lp, least):
    method, outcome = run(lp)
    assert outcome is Outcome.optimal and method.iterations < 30
    x, duals, _ = method.point()
    assert [lp.c @ x + lp.offset, method.dual_objective] == pytest.approx([least, least], rel=1e-6, abs=1e-6)
    activities, reduced = lp.A @ x, lp.c - duals @ lp.A
    assert (activities > lp.row_lb - 1e-5).all() and (activities < lp.row_ub + 1e-5).all()
    for values, prices, lower, upper in ((x, reduced, lp.lb, lp.ub), (activities, duals, lp.row_lb, lp.row_ub)):
        room = np.where(prices > 0, values - lower, upper - values)
        assert (np.abs(prices) * np.minimum(room, 1) < 1e-5).all()


@pytest.mark.parametrize("seed", range(10))
def test_planted_optimum(seed):
    random = np.random.default_rng(seed)
    matrix = sparse(random, *random.integers(1, 14, 2), 0.4)
    check_optimum(*planted(np.vstack([matrix, matrix[0] + matrix[-1], 0 * matrix[0]]), random))


def test_a_dense_column_is_set_apart():
    random = np.random.default_rng(0)
    lp, least = planted(np.hstack([np.eye(200) + np.eye(200, k=1), random.normal(size=(200, 4))]), random)
    analysis = analyse(lp)
    assert len(analysis.apart) == np.count_nonzero((lp.lb < lp.ub)[200:]) and analysis.nonzeros < 1500
    check_optimum(lp, least)


def test_a_tall_problem_has_a_small_factor():
    random = np.random.default_rng(0)
    lp, least = planted(sparse(random, 200, 15, 0.2), random)
    assert analyse(lp).nonzeros < 1000
    check_optimum(lp, least)


@pytest.mark.parametrize("far", [1e9, 1e30, 1e300])
def test_far_bounds_change_nothing(far):
    random = np.random.default_rng(1)
    lp, least = planted(sparse(random, 10, 14, 0.4), random)
    check_optimum(lp._replaced(lb=np.maximum(lp.lb, -far), ub=np.minimum(lp.ub, far)), least)


@pytest.mark.parametrize(
    ("lp", "least"),
    [
        (LP.General([1, -1], np.zeros((0, 2)), lb=0, ub=2), -2),
        (LP.General([1, -1], [[1, 1]], lb=0, ub=2), -2),
        (LP.General([1, 2], [[1, 1]], 3, 3, [1, 2], [1, 2]), 5),
        (LP.General([1, 2], [[1, 1]], lb=[1, 2], ub=[1, 2]), 5),
        (LP.General([1, 2], [[1, 1], [1, -1]], [3, 1], [3, 1]), 4),
    ],
    ids=["no rows", "a free row", "fixed columns", "nothing left", "no bounds"],
)
def test_problems_that_lack_a_part(lp, least):
    check_optimum(lp, least)


def test_infeasible_with_its_ray():
    lp = LP.General([1, 1, 0], [[1, 1, 0], [0, 1, 1], [1, 2, 1]], [2, 2, -np.inf], [np.inf, np.inf, 3], lb=0)
    method, outcome = run(lp)
    ray = method.point().duals / np.abs(method.point().duals).max()
    assert outcome is Outcome.infeasible and (ray * [1, 1, -1] > 0).all()
    assert (ray @ lp.A).max() < 1e-6 and ray @ [2, 2, 3] > 0.01


def test_unbounded_with_its_ray():
    lp = LP.General([-1, 0.5], [[1, -1], [-1, 0.5]], row_ub=1, lb=0)
    method, outcome = run(lp)
    ray = method.point().x / method.point().x.max()
    assert outcome is Outcome.unbounded and (lp.A @ ray).max() < 1e-6 and lp.c @ ray < -0.01


@pytest.mark.parametrize("poll", [0, 3, 9, 14, 30])
def test_a_stopped_step_is_taken_again(poll):
    random, polls = np.random.default_rng(2), itertools.count()
    lp, _ = planted(sparse(random, 8, 12, 0.4), random)
    stopped, _ = run(lp, lambda: next(polls) == poll)
    assert next(polls) > poll and stopped.point().x.tolist() == run(lp)[0].point().x.tolist()


def test_analysis_obeys_its_limits():
    lp = LP.General([1, 1], [[1, 2]], 1, lb=0)
    work = analyse(lp).work
    assert analyse(lp, work_limit=work) and analyse(lp, work_limit=work - 1) is analyse(lp, lambda: True) is None


@pytest.mark.skipif(sys.platform == "win32", reason="Windows refuses the allocation itself")
def test_the_memory_is_known():
    resources.require_memory(2**20, "a factor")
    with pytest.raises(MemoryError, match="for a factor, but only"):
        resources.require_memory(2**60, "a factor")


def test_the_last_solve_to_end_restores_the_threads():
    def threads():
        return {library["num_threads"] for library in threadpool_info() if "scipy" in library["filepath"]}

    first, second = resources.blas_threads(1), resources.blas_threads(1)
    resources._controller()
    before = threads()
    first.__enter__()
    with second:
        first.__exit__(None, None, None)
        assert threads() <= {1}
    assert threads() == before
