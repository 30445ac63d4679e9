"""Integer presolve keeps an optimum, and every point of the reduced problem comes back feasible."""

import numpy as np
import pytest

from linform.backends._contract import Settings
from linform.backends.simplex._lp.presolve import find_implied_integers, presolve_integer
from linform.transforms._forms import General
from support.reductions import INF, best_point, feasible_points, is_enumerable, random_mip, solve, violation


def value(lp, x):
    return lp.c @ x + lp.offset


def check(lp, probing=1.0, merges=False):
    presolved, best = presolve_integer(lp, Settings(), probing, merges=merges), best_point(lp)
    reduced = presolved.lp
    found = None if presolved.status else best_point(reduced)
    assert (found is None) == (best is None)
    if found is not None:
        assert value(reduced, found) == pytest.approx(value(lp, best), abs=1e-6)
        points = feasible_points(reduced)[:20] if is_enumerable(reduced) else []
        for point in (found, *points):
            x = presolved.recover_point(point)
            assert violation(lp, x) <= 1e-6
            assert np.all(x[lp.integer] % 1 == 0)
            assert value(lp, x) == pytest.approx(value(reduced, point), abs=1e-6)
            assert presolved.forward_point(x) == pytest.approx(point, abs=1e-6)
    return presolved


@pytest.mark.parametrize(
    ("size", "mixed", "seeds"),
    [
        (6, False, range(300)),
        (6, True, range(150)),
        pytest.param(8, False, range(1000, 4000), marks=pytest.mark.compiled),
        pytest.param(12, True, range(4000, 5000), marks=pytest.mark.compiled),
    ],
)
def test_random_problems_keep_their_optimum(size, mixed, seeds):
    statuses = {check(random_mip(seed, size, mixed), seed % 4, merges=seed % 3 > 0).status for seed in seeds}
    assert statuses == {None, "infeasible"}


def test_implied_integers_can_be_declared_integer():
    marked = 0
    for seed in range(400):
        presolved = presolve_integer(random_mip(seed, 9, mixed=True), Settings())
        lp, implied = presolved.lp, find_implied_integers(presolved.lp)
        if implied.any() and (best := best_point(lp)) is not None:
            stricter = General(lp.c, lp.A, lp.row_lb, lp.row_ub, lp.lb, lp.ub, lp.integer | implied)
            assert lp.c @ best_point(stricter) == pytest.approx(lp.c @ best, abs=1e-6)
            marked += 1
    assert marked >= 5


def relaxation(lp):
    reduced = check(lp).lp
    return value(reduced, solve(reduced)[1][0])


def test_big_m_is_cut_to_the_demand():
    # Either of two plants can meet a demand of 10. With M = 10⁴ the relaxation pays almost nothing to open one.
    A = [[1, 1, 0, 0], [1, 0, -1e4, 0], [0, 1, 0, -1e4]]
    lp = General([1, 2, 30, 15], A, [10, -INF, -INF], [10, 0, 0], 0, [INF, INF, 1, 1], [False, False, True, True])
    assert relaxation(lp) == pytest.approx(35)


def test_huge_coefficient_allows_no_trickle_flow():
    lp = General([0, 100], [[1, -1e9]], -INF, 0, [5, 0], [INF, 1], [False, True])
    assert presolve_integer(lp, Settings()).recover_point([]).tolist() == [5, 1]


def test_sides_round_to_the_common_divisor():
    assert relaxation(General([-3, -4, -5], [[0.2, 0.4, 0.6]], -INF, 1.1, 0, 3, True)) >= -13


@pytest.mark.parametrize("row", [[2] * 61, [2, 4, 6] * 300, [6, 10, 14, 4] * 15 + [2]])
def test_even_coefficients_cannot_sum_to_an_odd_number(row):
    lp = General(np.arange(len(row)), [row], 61, 61, 0, 1, True)
    assert presolve_integer(lp, Settings(), 0).status == "infeasible"


def test_only_odd_coefficient_is_fixed_by_parity():
    presolved = check(General([1, 2, 3, 4, 5, 6], [[4, 6, 10, 8, 3, 14]], 21, 21, 0, 1, True), probing=0)
    assert 4 not in presolved.columns


def test_bounds_with_no_whole_number_between_them_are_infeasible():
    assert presolve_integer(General([1], [[1]], 0, 1, 0.2, 0.8, True), Settings()).status == "infeasible"


def test_probing_follows_a_cycle_of_implications():
    # x₀ ≤ x₁ ≤ x₂ ≤ x₀ makes the three equal, which no single row shows.
    A = [[1, -1, 0, 0, 0], [0, 1, -1, 0, 0], [-1, 0, 1, 0, 0], [2, 3, 4, 8, 7]]
    lp = General([-1, -2, -3, -5, -4], A, -INF, [0, 0, 0, 16], 0, 1, True)
    kept = [np.count_nonzero(check(lp, probing).columns < 3) for probing in (0, 1)]
    assert kept[0] == 3
    assert kept[1] <= 1


def test_row_inside_a_clique_is_removed():
    A = [[1, 1, 1, 1, 0, 0], [1, 1, 1, 0, 0, 0], [2, 3, 4, 5, 6, 7]]
    assert 1 not in check(General([-2, -3, -4, -5, -6.5, -7.5], A, -INF, [1, 1, 13], 0, 1, True), probing=0).rows


def test_pairs_that_exclude_each_other_merge_into_one_row():
    A = [[1, 1, 0, 0, 0], [0, 1, -1, 0, 0], [1, 0, -1, 0, 0], [3, 4, -6, 7, 5], [6, 4, -3, 5, 7]]
    lp = General([-5, -5, 5, -2, -2], A, -INF, [1, 0, 0, 9, 12], 0, 1, True)
    reduced = [check(lp, 0, merges).lp for merges in (False, True)]
    assert len(reduced[0].row_lb) - len(reduced[1].row_lb) == 2
    assert value(reduced[0], solve(reduced[0])[1].x) < value(reduced[1], solve(reduced[1])[1].x) - 1


@pytest.mark.parametrize("seeds", [range(30), pytest.param(range(30, 300), marks=pytest.mark.compiled)], ids=str)
def test_merging_keeps_every_point(seeds):
    """The columns are protected, so that no rule may drop a point. Most rows are conflicts between two literals."""
    changed = 0
    for seed in seeds:
        random = np.random.default_rng(seed)
        rows = [[1, random.choice([1, 1, 1, -1]), random.choice([0, 0, 0, 1, 2]), *[0] * 5] for _ in range(14)]
        signs, lb = random.choice([-1, 1], 8), random.choice([0, 0, -1, 3], 8)
        A = random.permuted(rows, axis=1) * signs
        limits = A @ lb + np.minimum(A, 0).sum(axis=1) + np.abs(A).max(axis=1)
        flipped = random.choice([-1, 1], 14)
        sides = np.sort(flipped * [np.full(14, -INF), limits], axis=0)
        lp = General(signs, flipped[:, None] * A, *sides, lb, lb + 1, True)
        plain, merged = (
            presolve_integer(lp, Settings(), seed % 2, None, np.ones(8, bool), merges) for merges in (0, 1)
        )
        points = [] if merged.status else [merged.recover_point(x).tolist() for x in feasible_points(merged.lp)]
        assert points == feasible_points(lp).tolist(), seed
        changed += plain.lp.A.nnz != merged.lp.A.nnz
    assert changed > len(seeds) / 4


def test_worse_choice_among_exclusive_ones_is_fixed():
    # The second item of the three that exclude each other is heavier than the first in both rows, and worth less.
    A = [[1, 1, 1, 0, 0, 0], [3, 4, 6, 5, 4, 7], [5, 6, 2, 7, 8, 3]]
    assert 1 not in check(General([-5, -4, -6, -7, -6, -5], A, -INF, [1, 15, 16], 0, 1, True), probing=0).columns


def test_bounds_that_chase_each_other_do_not_run_for_ever():
    lp = General([1, 1], [[1, -1], [-2, 1]], 1, INF, 0, INF, True)
    presolved = presolve_integer(lp, Settings())
    assert presolved.status == "infeasible" or solve(presolved.lp)[0] == "infeasible"


def test_unbounded_column_is_reported():
    assert presolve_integer(General([-1, 1], [[1, 1]], 1, INF, 0, INF, True), Settings()).status == "unbounded"
