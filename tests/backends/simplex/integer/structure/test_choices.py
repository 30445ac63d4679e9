"""Branching on sets, semicontinuous columns and indicators, with and without big-M rows."""

import collections
import itertools
from unittest import mock

import numpy as np
import pytest

from linform.backends._contract import Settings
from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.solve import solve_integer
from linform.backends.simplex._integer.structure.conflict_graph import conflict_graph, cover_by_cliques
from linform.transforms._discrete.structure import Sets, with_discrete
from linform.transforms._forms import General
from support import conditions, integer_problems

INF = np.inf


def test_tiny_problems_agree_with_enumeration():
    statuses = collections.Counter(conditions.check_tiny_structure(seed) for seed in range(150))
    assert statuses.keys() == {"optimal", "infeasible", "unbounded"}


@pytest.mark.compiled
def test_larger_problems_agree_with_highs_on_their_rewrites():
    answers = [conditions.check_against_highs(conditions.structured(seed), seed) for seed in (0, 1, 3, 4, 8, 9, 12)]
    assert max(answer.nodes for answer in answers) > 10


@pytest.mark.parametrize(("count", "presolve"), [(4, False), pytest.param(60, True, marks=pytest.mark.compiled)])
def test_indicators_bound_a_relaxation_that_is_unbounded(count, presolve):
    """Each free column is at most 5 or 9, as its binary has it, and 9 costs 3."""
    free = np.full(count, INF)
    A = np.hstack([np.vstack([np.eye(count)] * 2), np.zeros((2 * count, count))])
    lower, upper = np.append(-free, [0] * count), np.append(free, [1] * count)
    lp = General([-1] * count + [3] * count, A, -INF, [5] * count + [9] * count, lower, upper, upper == 1)
    switches = range(2 * count), np.tile(count + np.arange(count), 2), [0] * count + [1] * count
    answer = solve_integer(
        with_discrete(lp, indicators=switches), Settings(options={"presolve": presolve, "node_limit": 100})
    )
    assert answer.status == "optimal" and answer.x.tolist() == [9] * count + [1] * count
    assert answer.bound == pytest.approx(-6 * count)


def test_a_ray_in_a_node_without_points_does_not_make_the_problem_unbounded():
    """x may grow for ever if y is zero, but then 2k = 1."""
    lp = General([-1, 0, 0], [[0, 1, 2], [0, 0, 0]], [1, -INF], [1, INF], 0, [INF, 1, 1], [False, False, True])
    answer = solve_integer(
        with_discrete(lp, sets=Sets.of([(1, 1, [0, 1], [1, 2])])), Settings(options={"presolve": False})
    )
    assert answer.status == "optimal" and answer.x.tolist() == [0, 1, 0]


@pytest.mark.parametrize("upper", [2e4, 1e12, INF])
def test_a_semicontinuous_column_does_not_leak(upper):
    answer = solve_integer(with_discrete(General([1], [[1]], 0.01, INF, 5, upper), [0]), Settings())
    assert answer.status == "optimal" and answer.x.tolist() == [5]


@pytest.mark.parametrize("presolve", [True, False])
@pytest.mark.parametrize("given", [1.0, 0.5])
def test_a_start_becomes_the_incumbent(presolve, given):
    lp = conditions.structured(1)
    best = solve_integer(lp, Settings()).x
    start = np.where(np.arange(len(best)) < given * len(best), best, np.nan)
    answer = solve_integer(lp, Settings(start=start, options={"node_limit": 0, "presolve": presolve}))
    assert answer.x is not None and (given < 1 or lp.c @ answer.x == pytest.approx(lp.c @ best))


def test_cliques_hold_every_pair_and_no_other():
    random = np.random.default_rng(0)
    pairs = [pair for pair in itertools.combinations(range(14), 2) if random.random() < 0.6]
    cliques = cover_by_cliques(conflict_graph(Sets.of((0, 1, pair, [1, 2]) for pair in pairs * 2), 15))
    assert {pair for clique in cliques for pair in itertools.combinations(clique, 2)} == set(pairs)
    assert len(cliques) < len(pairs) / 2


@pytest.mark.parametrize("seed", range(3))
def test_a_column_may_be_eliminated_once_its_choice_is_made(seed):
    """The rows keep x from zero. A restart then replaces x by the sum of the others, which is no constant."""
    random = np.random.default_rng(seed)
    A = np.vstack([[1] + [-1] * 5, np.column_stack([[1, 0, 0], random.integers(2, 20, (3, 5))])])
    costs, lower, upper = random.integers(3, 20, 6), [5, 6, 0, 0, 0, 0], INF
    lp = General(costs, A, [0, 201, 203, 207], [0, INF, INF, INF], lower, upper, np.arange(6) > 0)
    with mock.patch.multiple(parameters, ROOT_RESTART=-1.0, LARGEST_BIG_M=1.0):
        answer = solve_integer(with_discrete(lp, [0]), Settings(options={"heuristics": False, "cuts": False}))
    conditions.assert_optimum(lp, answer, lp.c @ integer_problems.highs_optimum(lp), seed)
