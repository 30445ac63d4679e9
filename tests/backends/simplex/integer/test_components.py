"""Problems made of independent blocks, whose optimum is the sum of those that enumeration finds."""

import math

import numpy as np
import pytest
import scipy.sparse
from scipy.sparse.csgraph import connected_components

from linform.backends._contract import Settings
from linform.backends.simplex._integer import components, parameters
from linform.backends.simplex._integer.common.arrays import linked
from linform.backends.simplex._integer.solve import solve_integer
from linform.transforms._forms import General
from support import integer_problems as problems
from support.reductions import INF, best_point

pytestmark = pytest.mark.compiled


def knapsack(random):
    weights = random.integers(10, 60, (6, 10))
    return General(
        -weights.sum(axis=0) - random.integers(30, size=10), weights, -INF, weights.sum(axis=1) // 2, 0, 1, True
    )


def side_by_side(blocks, random):
    matrix = scipy.sparse.block_diag([block.A for block in blocks], format="csr")
    rows, columns = (random.permutation(size) for size in matrix.shape)

    def joined(name, order):
        return np.concatenate([getattr(block, name) for block in blocks])[order]

    sides = joined("row_lb", rows), joined("row_ub", rows), joined("lb", columns), joined("ub", columns)
    return General(joined("c", columns), matrix[rows][:, columns], *sides, joined("integer", columns), offset=900)


def problem(seed):
    random = np.random.default_rng(seed)
    blocks = [knapsack(random) for _ in range(4)]
    return side_by_side(blocks, random), 900 + sum(block.c @ best_point(block) for block in blocks)


@pytest.fixture(autouse=True)
def one_block_to_a_part(monkeypatch):
    monkeypatch.setattr(parameters, "BATCH_INTEGERS", 1)


def test_parts_are_the_blocks():
    lp, _ = problem(0)
    columns, rows = components.find_parts(lp)
    assert np.bincount(columns).tolist() == [10] * 4
    assert (rows[lp.A.tocoo().row] == columns[lp.A.tocoo().col]).all()


@pytest.mark.parametrize("work", [1e4, 1e9], ids=["in turns", "after presolve"])
@pytest.mark.parametrize("gap", [0.0, 0.02])
def test_optimum_is_the_sum(monkeypatch, work, gap):
    monkeypatch.setattr(parameters, "COMPONENT_WORK", work)
    monkeypatch.setattr(parameters, "PLAIN_WORK", work)
    monkeypatch.setattr(parameters, "COMPONENT_GROWTH", 300.0)
    lp, optimum = problem(int(work + 100 * gap))
    answer = solve_integer(lp, Settings(gap=gap, options={"heuristics": False}))
    problems.assert_feasible(lp, answer.x)
    objective = lp.c @ answer.x + lp.offset
    assert answer.status == "optimal"
    assert objective - gap * abs(objective) - 1e-6 <= answer.bound <= optimum + 1e-6


def test_infeasible_block_makes_the_whole_infeasible():
    random = np.random.default_rng(0)
    weights = random.integers(10, 60, (3, 8))
    split = General(np.ones(8), weights, weights.sum(axis=1) // 2, weights.sum(axis=1) // 2 + 1, 0, 1, True)
    assert best_point(split) is None
    lp = side_by_side([split, *(knapsack(random) for _ in range(4))], random)
    assert solve_integer(lp, Settings()).status == "infeasible"


@pytest.mark.parametrize("work", [1e4, 1e9], ids=["in turns", "after presolve"])
def test_limits_and_bounds_hold(monkeypatch, work):
    monkeypatch.setattr(parameters, "COMPONENT_WORK", work)
    monkeypatch.setattr(parameters, "PLAIN_WORK", work)
    lp, optimum = problem(1)
    for name, field, limit in (("node_limit", "nodes", 7), ("iteration_limit", "iterations", 150)):
        answer = solve_integer(lp, Settings(gap=0.0, options={name: limit, "heuristics": False}))
        assert answer.status == name
        assert getattr(answer, field) <= limit
        assert (answer.bound or -math.inf) <= optimum + 1e-6


def test_components_agree_with_scipy():
    for seed in range(20):
        first, second = np.random.default_rng(seed).integers(200, size=(2, 15 * seed))
        links = scipy.sparse.csr_array((np.ones(len(first)), (first, second)), (200, 200))
        assert (linked(first, second, 200) == connected_components(links, directed=False)[1]).all()
