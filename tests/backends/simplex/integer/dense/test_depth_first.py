"""The dense search, started at once, against enumeration and HiGHS."""

import numpy as np
import pytest

from linform.backends._contract import Settings
from linform.backends.simplex._integer.search import Search
from linform.backends.simplex._integer.solve import solve_integer
from linform.transforms._forms import General
from support import integer_problems as problems

PLAIN = {"presolve": False, "heuristics": False, "cuts": False}


@pytest.fixture
def trees(monkeypatch):
    planted, plant = [], Search._plant_tree

    def plant_eagerly(search):
        planted.append(plant(search))
        planted[-1].dense_start = 0
        return planted[-1]

    monkeypatch.setattr(Search, "_plant_tree", plant_eagerly)
    return planted


def dense_rows(seed, columns=8):
    """Integers of three values and a continuous column, in rows of every kind."""
    random = np.random.default_rng(seed)
    lb = random.integers(-2, 2, columns)
    A = random.uniform(-4, 9, (5, columns)).round(2) * 10.0 ** random.integers(-2, 3, (5, 1))
    activity, room = A @ (lb + random.uniform(0.5, 1.5, columns)), np.abs(A).max(axis=1)
    row_lb = activity - room * np.array([0 if seed % 2 else 0.3, 0.5, np.inf, np.inf, 0])
    row_ub = activity + room * np.array([0, 0.5, 0, 0, np.inf])
    c = random.integers(-9, 9, columns) * random.choice([1, np.pi])
    return General(c, A, row_lb, row_ub, lb, lb + 2, np.arange(columns) < columns - 1, offset=100)


@pytest.mark.parametrize("seeds", [range(6), pytest.param(range(6, 120), marks=pytest.mark.compiled)], ids=str)
def test_small_problems_agree_with_enumeration(trees, seeds):
    for seed in seeds:
        lp, gap = dense_rows(seed), 0.05 * (seed % 3 == 0)
        points = problems.extreme_points(lp)
        answer = solve_integer(lp, Settings(gap=gap, options=PLAIN))
        assert answer.status == ("optimal" if len(points) else "infeasible"), seed
        if len(points):
            problems.assert_feasible(lp, answer.x)
            optimum, found = (points @ lp.c).min() + lp.offset, lp.c @ answer.x + lp.offset
            assert found - gap * abs(found) - 1e-5 <= answer.bound <= optimum + 1e-5, seed
    assert sum(tree.dense.nodes for tree in trees) > 2 * len(seeds)


@pytest.mark.compiled
@pytest.mark.parametrize("family", [problems.lot_sizing, problems.fixed_charge, problems.knapsacks])
def test_structured_problems_agree_with_highs(trees, family):
    for seed in range(4):
        lp = family(seed)
        if (x := problems.highs_optimum(lp)) is not None:
            answer = solve_integer(lp, Settings(gap=0.0, options=PLAIN | {"cuts": seed == 3}))
            assert answer.bound == pytest.approx(lp.c @ x, abs=1e-5), seed
            assert lp.c @ answer.x == pytest.approx(lp.c @ x, abs=1e-5), seed
    assert sum(tree.dense.nodes for tree in trees) > 20


@pytest.mark.compiled
def test_a_search_that_is_cut_short_keeps_its_limit_and_a_true_bound(trees):
    lp = problems.knapsacks(1, columns=30, rows=5)
    optimum = solve_integer(lp, Settings(gap=0.0, options={"iteration_limit": 99_000})).bound
    for limit in (40, 150, 400):
        answer = solve_integer(lp, Settings(gap=0.0, options=PLAIN | {"node_limit": limit}))
        assert (answer.status, answer.nodes) == ("node_limit", limit)
        assert answer.bound <= optimum + 1e-6
    assert trees[-1].dense.nodes > 100
