"""Lazy rows inside the tree."""

import itertools

import numpy as np
import pytest
import scipy.sparse
from scipy.sparse.csgraph import connected_components

from linform.backends._contract import LazyRows, Settings
from linform.backends.simplex._integer.solve import solve_integer
from linform.transforms._forms import General
from support import conditions
from support import integer_problems as problems

# Dual fixing would put both columns at 4, where the withheld row a + b ≤ 5 leaves no point.
PAIR = General([-2, -1], [[1, 1]], -np.inf, 5, 0, 4, True)


def test_tiny_problems_agree_with_enumeration():
    for seed in range(120):
        conditions.check_tiny_lazy(seed)


def test_tiny_problems_with_structure_agree_with_enumeration():
    for seed in range(300, 380):
        conditions.check_tiny_structure(seed, lazily=True)


@pytest.mark.compiled
@pytest.mark.parametrize("family", [problems.fixed_charge, problems.knapsacks, problems.packing, conditions.structured])
def test_larger_problems_agree_with_highs(family):
    for seed in (0, 3, 4, 8):
        conditions.check_against_highs(family(seed), seed, lazy_share=0.4)


@pytest.mark.parametrize("start", [None, [4.0, 4.0], [4.0, np.nan]])
def test_neither_presolve_nor_a_start_escapes_a_row(start):
    lp, lazy = conditions.withhold(PAIR, np.array([True]))
    answer = solve_integer(lp, Settings(lazy=lazy, start=None if start is None else np.array(start)))
    assert answer.status == "optimal" and answer.x.tolist() == [4, 1] and answer.bound == -9


def test_the_only_point_can_be_rejected():
    lp, lazy = conditions.withhold(PAIR._replaced(lb=PAIR.ub), np.array([True]))
    assert solve_integer(lp, Settings(lazy=lazy)).status == "infeasible"


@pytest.mark.compiled
@pytest.mark.parametrize("big", [1e9, 1e12])
def test_a_lazy_big_m_row_lets_nothing_trickle(big):
    """Six demands of 3 are each met by a flow that costs 5 to open, or else at 2 a unit.

    Idle rows make the problem too large for the first search to use safe bounds.
    """
    one, none = np.eye(6), np.zeros((6, 6))
    A = np.vstack([np.block([[one, one, none], [one, none, -big * one]]), np.ones((12, 18))])
    sides = np.repeat([3, -np.inf], [6, 18]), np.repeat([3, 0, 99], [6, 6, 12])
    lp = General(np.repeat([0, 2, 5], 6), A, *sides, 0, np.repeat([np.inf, np.inf, 1], 6), np.arange(18) >= 12)
    shown, lazy = conditions.withhold(lp, lp.row_ub == 0)
    conditions.assert_optimum(lp, solve_integer(shown, Settings(lazy=lazy)), 30, 0)


def test_an_exception_in_the_callback_propagates():
    with pytest.raises(KeyError):
        solve_integer(PAIR, Settings(lazy=lambda x: {}["row"]))


@pytest.mark.parametrize("seed", range(8))
def test_a_tour_is_the_shortest_of_all(seed):
    """Cities in three clusters invite subtours."""
    count, random = 9, np.random.default_rng(seed)
    places = random.random((count, 2)) + 3 * random.random((3, 2)).repeat(3, axis=0)
    distances, (tails, heads) = np.linalg.norm(places[:, None] - places, axis=2), np.triu_indices(count, 1)
    accepted = []

    def subtours(x):
        rings, ring = connected_components(scipy.sparse.coo_array((x[x > 0], (tails[x > 0], heads[x > 0])), (9, 9)), 0)
        if rings == 1:
            return accepted.append(x.tolist())
        inside = scipy.sparse.csr_array(1.0 * np.array([(ring[tails] == 0) & (ring[heads] == 0)]))
        return LazyRows(inside, np.array([-np.inf]), np.array([np.sum(ring == 0) - 1.0]))

    degrees = [(tails == city) | (heads == city) for city in range(count)]
    lp = General(distances[tails, heads], 1.0 * np.array(degrees), 2, 2, 0, 1, True)
    tours = np.array([(0, *order, 0) for order in itertools.permutations(range(1, count))])
    answer = conditions.solve(lp, seed, subtours)
    conditions.assert_optimum(lp, answer, distances[tours[:, :-1], tours[:, 1:]].sum(axis=1).min(), seed)
    assert answer.x.tolist() in accepted
