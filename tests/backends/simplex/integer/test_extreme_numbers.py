"""Branch and cut on its own, with no checker behind it, where tolerances and rounding can hide a point."""

import itertools
from fractions import Fraction

import numpy as np
import pytest

from linform.backends._contract import Settings
from linform.backends.simplex._integer import solve
from linform.backends.simplex._integer.common.budget import Budget
from linform.backends.simplex._integer.common.dual_bounds import strengthen_bounds
from linform.backends.simplex._integer.common.problem import literal_bounds
from linform.backends.simplex._integer.relaxation.program import Program
from linform.backends.simplex._integer.relaxation.safe_bound import SafeBound
from linform.transforms._forms import General
from support import integer_problems as problems

INF = np.inf
either_way = pytest.mark.parametrize("options", [{}, {"presolve": False}], ids=["default", "unreduced"])


def search(lp, options, **settings):
    return solve.solve_integer(lp, Settings(options=options | {"node_limit": 2000}, **settings))


@pytest.mark.parametrize("seed", [145, 115], ids=["cancellation in a cut", "reduced cost just below zero"])
def test_the_first_search_keeps_the_optimum_beside_a_big_m(monkeypatch, seed):
    monkeypatch.setattr(solve, "_is_refuted", lambda *_: False)
    lp = problems.network(seed, 1e12, nodes=9, arcs=16)
    assert search(lp, {}).bound == pytest.approx(lp.c @ problems.network_optimum(lp))


@either_way
@pytest.mark.parametrize(
    ("A", "sides", "lb", "point"),
    [
        ([[18, 77], [23, 55]], [182717709180, 149770939740], 0, [1898704680, 1929104220]),
        ([[59, 76], [38, 25]], [16267599505722, 7931892326889], 0, [138806673178, 106289549845]),
        ([[58, 78], [75, 97]], [19514762927241, 24724937084317], 0, None),
        ([[6, 0, -1], [0, 4, 1]], [0, 9], -INF, None),
    ],
)
def test_equations_of_whole_numbers_hold_exactly(options, A, sides, lb, point):
    answer = search(General(np.zeros(len(A[0])), A, sides, sides, lb, INF, True), options)
    assert answer.status == ("optimal" if point else "infeasible")
    assert point is None or answer.x.tolist() == point


@either_way
def test_small_problems_far_from_zero_agree_with_enumeration(options):
    for seed in range(25):
        random = np.random.default_rng(seed)
        far, A, c = random.integers(10**12, 10**13, 3), random.integers(-99, 99, (2, 3)), random.integers(-9, 9, 3)
        lower = A @ (far + 2) + random.integers(-50, 50, 2)
        points = far + np.array(list(itertools.product(range(5), repeat=3)))
        points = points[((points @ A.T >= lower) & (points @ A.T <= lower + 40)).all(axis=1)]
        answer = search(General(c, A, lower, lower + 40, far, far + 4, True), options, gap=0.0)
        assert answer.status == ("optimal" if len(points) else "infeasible"), seed
        if len(points):
            assert answer.x.tolist() in points[points @ c == (points @ c).min()].tolist(), seed


def test_strengthened_bounds_keep_the_optimum():
    strengthened = 0
    for seed in range(300):
        lp = problems.tiny(seed)
        points, upper = problems.extreme_points(lp), strengthen_bounds(lp).ub
        kept = points[(points <= upper + 1e-9).all(axis=1)]
        assert (kept @ lp.c).min(initial=INF) == pytest.approx((points @ lp.c).min(initial=INF)), seed
        strengthened += len(kept) < len(points)
    assert strengthened > 5


@pytest.mark.compiled
def test_facilities_that_a_big_m_opens_agree_with_enumeration():
    random = np.random.default_rng(0)
    demand, charges, costs = random.integers(1, 10, 12), random.integers(50, 200, 6), random.integers(1, 30, (6, 12))
    served = np.hstack([np.zeros((12, 6)), np.tile(np.eye(12), 6)])
    opened = np.hstack([-1e12 * np.eye(6), np.kron(np.eye(6), np.ones(12))])
    sides, binary = ([*demand, *[-INF] * 6], [INF] * 12 + [0] * 6), np.arange(78) < 6
    lp = General([*charges, *costs.flat], np.vstack([served, opened]), *sides, 0, np.where(binary, 1, INF), binary)
    choices = [np.array(choice) for choice in itertools.product([True, False], repeat=6) if any(choice)]
    optimum = min(charges[choice].sum() + costs[choice].min(axis=0) @ demand for choice in choices)
    for options in ({}, {"presolve": False}):
        assert search(lp, options).bound == pytest.approx(optimum)


def test_an_optimum_far_from_the_relaxed_one_is_proved():
    big = 1e12
    A = [[2, 9, 4, 7, 0, 0], [1, 0, 0, 0, -big, 0], [-1, 1, 0, -1, 0, big], [9, -1, -5, 4, 0, big]]
    sides = [27, -INF, -INF, 19], [INF, 0, big - 3, INF]
    answer = search(General([9, -1, 0, 10, -46, -25], A, *sides, 0, [big, big, big, 50, 1, 1], True), {})
    assert (answer.status, answer.bound) == ("optimal", -44)


def test_a_point_that_presolve_loses_to_its_tolerance_is_found():
    A = [[5e6, 10], [4e-4, -7e6], [-600, 9e6]]
    answer = search(General([4e4, 20], A, [3e-7, -4e-4, -603.28125], INF, 0, [5, INF], [True, False]), {})
    assert (answer.status, answer.x[0]) == ("optimal", 1)


def test_a_safe_bound_never_passes_the_optimum_wherever_the_engine_stops():
    for seed in range(40):
        random = np.random.default_rng(seed)
        c, weights = (random.integers(1, 10, 5) * 10.0 ** random.integers(-8, 9, 5) for _ in range(2))
        lp = General(c, [weights], weights.sum() / 2, INF, 0, 1)
        # The optimum takes the cheapest weight first.
        optimum, need = Fraction(), Fraction(lp.row_lb[0])
        for cost, weight in sorted(
            zip(map(Fraction, c), map(Fraction, weights), strict=True), key=lambda p: p[0] / p[1]
        ):
            share = min(need / weight, 1)
            optimum, need = optimum + share * cost, need - share * weight
        budget = Budget(Settings(), INF)
        program = Program(lp, budget, careful=True)
        for iterations in (0, 1, INF):
            budget.solve(program.engine, iterations, INF)
            bound = SafeBound(program).objective(program.engine, literal_bounds(lp))
            assert bound <= optimum, seed
        assert bound == pytest.approx(float(optimum), rel=1e-6), seed


@pytest.mark.compiled
def test_the_primal_method_solves_the_root_on_request():
    lp = problems.fixed_charge(0, 8, 8)
    options = {"presolve": False, "cuts": False, "heuristics": False, "node_limit": 1}
    dual, primal = (solve.solve_integer(lp, Settings(options=options, method=name)) for name in ("dual", "primal"))
    assert primal.bound == pytest.approx(dual.bound)
    assert primal.iterations != dual.iterations
