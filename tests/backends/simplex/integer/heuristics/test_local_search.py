"""The heuristics that need no relaxation, against enumeration."""

import itertools

import numpy as np
import pytest

import linform as lf
from linform.backends._contract import Settings
from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.budget import Budget
from linform.backends.simplex._integer.common.problem import Problem
from linform.backends.simplex._integer.heuristics.fixing import fix_and_propagate
from linform.backends.simplex._integer.heuristics.jump import Jumper
from linform.backends.simplex._integer.heuristics.penalties import Penalties
from linform.backends.simplex._integer.propagation.domain import Domain
from linform.backends.simplex._integer.solve import solve_integer
from linform.transforms._forms import General
from support import integer_problems as problems

INF = np.inf


def unlimited():
    return Budget(Settings(), INF)


def test_jumps_give_only_feasible_points_and_nearly_always_the_optimum():
    feasible = optimal = 0
    for seed in range(60):
        lp = problems.tiny(seed)
        points, penalties = problems.extreme_points(lp), Penalties(Problem(lp))
        jumper = Jumper(penalties, unlimited(), seed)
        jumper.start_at(np.zeros(len(lp.c)))
        x = jumper.search(INF, 5e4, 5e4)
        feasible += len(points) > 0
        if x is not None:
            x = penalties.with_slacks(x)
            problems.assert_feasible(lp, x)
            optimal += lp.c @ x <= (points @ lp.c).min() + 1e-6
    assert optimal >= 0.85 * feasible > 30


def test_backtracking_finds_a_point_whenever_there_is_one():
    outcomes = set()
    for seed in range(200):
        lp = problems.tiny(seed)
        problem, random = Problem(lp), np.random.default_rng(seed)
        domain = Domain(problem)
        if not lp.integer.all() or domain.infeasible:
            continue
        before, x = domain.bounds(), random.uniform(lp.lb, lp.ub).round()
        found = fix_and_propagate(domain, unlimited(), x, random.permutation(problem.integers), INF, True)
        assert found == (len(problems.extreme_points(lp)) > 0), seed
        assert np.array_equal(domain.bounds(), before)
        if found:
            problems.assert_feasible(lp, x)
        outcomes.add(found)
    assert outcomes == {True, False}


@pytest.mark.parametrize("sign", [1, -1])
def test_slack_columns_become_exact_prices(sign):
    # Four binaries, the helper of |x0 + x1 - 2 x2|, a shortfall of at most 1, and both deviations from an equation.
    A = np.array(
        [
            [1, 1, -2, 0, -1, 0, 0, 0],
            [-1, -1, 2, 0, -1, 0, 0, 0],
            [1, 1, 1, 1, 0, 2, 0, 0],
            [3, 0, 1, -1, 0, 0, 1, -1],
        ]
    )
    signs = np.repeat([1, sign], 4)
    ends = signs * np.array([1, 1, 1, 1, INF, 1, INF, INF])
    c, bounds = signs * [1, -2, 3, 1, 5, 7, 2, 4], (np.minimum(ends, 0), np.maximum(ends, 0))
    lp = General(c, A * signs, [-INF, -INF, 3, 1], [0, 0, INF, 1], *bounds, np.arange(8) < 4)
    penalties = Penalties(Problem(lp))
    assert (penalties.lower == penalties.upper)[4:].all()
    for a, b, d, e in itertools.product([0, 1], repeat=4):
        x = np.array([a, b, d, e, 0, 0, 0, 0], float)
        miss = 3 * a + d - e - 1
        slacks = [abs(a + b - 2 * d), max(3 - x.sum(), 0) / 2, max(-miss, 0), max(miss, 0)]
        excess = np.maximum(penalties.matrix @ x - penalties.limits, 0)
        assert excess[: penalties.hard].any() == (slacks[1] > 1)
        assert penalties.with_slacks(x)[4:] * sign == pytest.approx(slacks)
        assert excess[penalties.hard :] @ penalties.prices == pytest.approx(np.dot([5, 7, 2, 4], slacks))


@pytest.fixture
def eager(monkeypatch):
    """Small problems meet every heuristic, in short turns."""
    values = {"LONG_PRESOLVE_NONZEROS": 8, "FIRST_LOCAL_SHARE": INF, "FIRST_LOCAL_WORK": 2e4, "LEAST_LOCAL_WORK": 1e4}
    free = ["LOCAL_DELAY", "LOCAL_SETUP_CHARGE", "LOCAL_WORK_PER_NONZERO", "LONG_SEARCH_WORK", "SLICE"]
    shares = {"MATURE_WORK": 1.0, "ATTEMPT_CHARGE": 1e3, "ATTEMPT_WORK": 50, "SUB_MIP_CHARGE": 0, "PRESOLVE_CHARGE": 0}
    for name, value in (values | shares | dict.fromkeys(free, 0)).items():
        monkeypatch.setattr(parameters, name, value)


def test_eager_heuristics_leave_every_answer_as_enumeration_has_it(eager):
    for seed in range(80):
        lp = problems.tiny(seed)
        points = problems.extreme_points(lp)
        answer = solve_integer(lp, Settings(gap=0.0, seed=seed, options={"presolve": seed % 2 == 0, "cuts": False}))
        assert answer.status == ("optimal" if len(points) else "infeasible"), seed
        if len(points):
            problems.assert_feasible(lp, answer.x)
            assert (lp.c @ answer.x, answer.bound - lp.offset) == pytest.approx([(points @ lp.c).min()] * 2, abs=1e-5)


@pytest.mark.compiled
@pytest.mark.parametrize("family", [problems.lot_sizing, problems.fixed_charge, problems.knapsacks, problems.packing])
def test_eager_heuristics_keep_the_optimum_and_repeat_for_a_seed(eager, family):
    for seed in range(3):
        lp = family(seed)
        first, second = (solve_integer(lp, Settings(gap=0.0, seed=seed, options={"cuts": False})) for _ in range(2))
        assert (first.nodes, first.iterations) == (second.nodes, second.iterations)
        assert lp.c @ first.x == pytest.approx(lp.c @ problems.highs_optimum(lp), abs=1e-5)


def test_an_early_point_does_not_hide_that_a_problem_is_unbounded(eager):
    lp = General([-1, 0, 1], [[1, -1, 0], [1, -2, 3]], -INF, [0.5, 4], 0, INF, [True, False, True])
    assert solve_integer(lp, Settings(options={"presolve": False})).status == "unbounded"


@pytest.mark.compiled
def test_a_roster_has_a_point_long_before_its_relaxation_is_solved():
    m = lf.Model()
    x = m.variables("x", index=lf.product(nurse=range(30), day=range(28), shift=range(3)), kind="binary")
    works, night = x.sum(by=["nurse", "day"]), x.sel(shift=2)
    m.add(works <= 1)
    m.add(x.sum(by=["day", "shift"]) >= 6)
    m.add(sum(works.shift(day=k, fill=0) for k in range(6)) <= 5)
    m.add(night.shift(day=1, fill=0) + x.sel(shift=0) <= 1)
    m.minimize(abs(night - night.shift(day=1, fill=0)).sum() + lf.max(night.sum(by="nurse")))
    s = m.solve("simplex", options={"iteration_limit": 200})
    assert s.status == "iteration_limit"
    assert s.feasible
