import itertools
import math
from fractions import Fraction

import numpy as np
import pytest

import linform as lf
from linform.backends import Answer, Settings, Status
from linform.backends._exact import mixed
from linform.backends._exact.budget import Budget
from linform.backends._exact.integer.cuts import with_cuts
from linform.backends._exact.integer.incumbent import Incumbent
from linform.backends._exact.integer.relaxation import Relaxation
from linform.backends._exact.linear import solve_lp
from linform.backends._exact.mixed import solve_mip
from linform.backends._proof.divisibility import has_no_integer_solution
from linform.backends._proof.exact import dual_bound, is_feasible
from linform.backends._proof.rational import Rationals, rationals
from linform.backends._proof.rational_lp import RationalLP

INF = math.inf


def random_mip(rng, big):
    integers, columns, rows = 3, rng.integers(3, 6), rng.integers(2, 5)
    A = rng.integers(-30, 31, (rows, columns)) / 10 * (rng.random((rows, columns)) < 0.8)
    A[0, 0] *= big
    lb = np.where(np.arange(columns) < integers, rng.integers(-1, 1, columns), rng.choice([0, 0, -INF], columns))
    ub = np.where(np.arange(columns) < integers, lb + rng.integers(1, 3, columns), rng.choice([2.5, 4, INF], columns))
    upper = rng.integers(-10, 40, rows) / 10
    lower = upper - rng.choice([0, 1.5, INF, INF, INF], rows)
    c = rng.integers(-20, 21, columns) / 10
    return RationalLP.read(lf.LP.General(c, A, lower, upper, lb, ub, np.arange(columns) < integers, offset=0.3))


def leaves(problem):
    """The exact LP for each choice of the integers."""
    columns = np.flatnonzero(problem.integer)
    for values in itertools.product(*(range(int(problem.lower[j]), int(problem.upper[j]) + 1) for j in columns)):
        whole = rationals(np.array(values, dtype=float))
        yield solve_lp(problem.with_bounds(columns, whole, whole), Budget())


@pytest.mark.parametrize("big", [1, 1e12])
def test_each_search_agrees_with_enumeration(big, monkeypatch):
    rng, statuses = np.random.default_rng(int(big)), set()
    for _ in range(30):
        problem = random_mip(rng, big)
        best = min(leaves(problem), key=lambda leaf: INF if leaf.x is None else leaf.bound)
        statuses.add(best.status)
        for name, value in (("FIRST_TURN", 500), ("FIRST_TURN", 0.1), ("suits_floats", lambda _: False)):
            with monkeypatch.context() as patch:
                patch.setattr(mixed, name, value)
                outcome = solve_mip(problem, Budget(), Answer(status=Status.optimal, x=rng.random(problem.columns)))
            assert outcome.status == best.status
            assert best.status != "optimal" or outcome.objective == outcome.bound == best.objective
    assert {"optimal", "infeasible"} <= statuses


def test_cuts_and_bounds_keep_every_integer_point():
    rng, cuts = np.random.default_rng(5), 0
    for _ in range(100):
        problem = random_mip(rng, 1)
        relaxation = Relaxation(problem, Incumbent(problem, 0.0), Budget())
        if relaxation.domain.propagate():
            relaxation.bound_columns()
            relaxation = with_cuts(relaxation, 1e5)
            cuts += relaxation.problem.rows - problem.rows
            for x in (leaf.x for leaf in leaves(problem) if leaf.x is not None):
                assert is_feasible(relaxation.problem, x)
                assert (relaxation.domain.lower_array <= x.numbers()).all()
                assert (x.numbers() <= relaxation.domain.upper_array).all()
    assert cuts > 10


def test_the_float_bound_never_passes_the_exact_one():
    rng = np.random.default_rng(1)
    for _ in range(100):
        A, y = rng.normal(size=(4, 5)) * 10.0 ** rng.integers(-8, 9, (4, 5)), rng.integers(-99, 99, 4) / 16
        # The costs cancel, so that the reduced costs are all rounding error.
        problem = RationalLP.read(lf.LP.General(y @ A, A, -0.1, 0.3, -0.7, 1e6 + 0.1))
        safe = Relaxation(problem, Incumbent(problem, 0.0), Budget()).domain.dual_bound(y, 1.0)
        exact = dual_bound(problem, Rationals.read(y))
        assert exact - 1e-7 * np.abs(A).sum() <= safe <= exact


@pytest.mark.parametrize(
    ("A", "b", "lb", "point"),
    [
        ([[18, 77], [23, 55]], [182717709180, 149770939740], 0, [1898704680, 1929104220]),
        ([[59, 76], [38, 25]], [16267599505722, 7931892326889], 0, [138806673178, 106289549845]),
        ([[58, 78], [75, 97]], [19514762927241, 24724937084317], 0, None),
        ([[6, 0, -1], [0, 4, 1]], [0, 9], -INF, None),
    ],
)
def test_equations_over_huge_or_free_integers(A, b, lb, point):
    lp = lf.LP.General(np.zeros(len(A[0])), A, b, b, lb, integer=True)
    outcome = solve_mip(RationalLP.read(lp), Budget(work=1e7))
    assert outcome.status == ("infeasible" if point is None else "optimal")
    assert point is None or list(outcome.x.fractions()) == point
    assert has_no_integer_solution(lp) == (point is None)


def test_a_hard_equality_knapsack():
    # The largest number that two coprime weights p and q cannot make is pq − p − q.
    p, q = 3_000_017, 3_000_029
    for side, status in ((p * q - p - q, "infeasible"), (p * q - p - q + 1, "optimal")):
        lp = lf.LP.General([1, 1], [[p, q]], side, side, 0, integer=True)
        assert solve_mip(RationalLP.read(lp), Budget(work=1e7)).status == status


def test_an_endless_strip_with_a_continuous_column():
    def solved(c, reach):
        lp = lf.LP.General(c, [[1, -1, 1]], 0.5, 0.6, [-INF, -INF, 0], [INF, INF, reach], [True, True, False])
        return solve_mip(RationalLP.read(lp), Budget(work=1e7))

    assert solved([1, 0, 0], 0.4).status == "infeasible"
    assert solved([1, 0, 0], 0.5).status == "unbounded"
    assert solved([0, 0, 1], 0.7).objective == Fraction(1, 2)


def test_divisibility_agrees_with_the_search():
    rng, verdicts = np.random.default_rng(2), set()
    for _ in range(25):
        b = rng.integers(-9, 10, 2)
        lp = lf.LP.General(np.zeros(3), rng.integers(-6, 7, (2, 3)), b, b, integer=True)
        verdicts.add(verdict := has_no_integer_solution(lp))
        assert solve_mip(RationalLP.read(lp), Budget(work=1e7)).status == ("infeasible" if verdict else "optimal")
    assert verdicts == {True, False}


def test_a_stop_leaves_a_true_bound():
    rng = np.random.default_rng(3)
    A = rng.integers(1, 100, (3, 22))
    problem = RationalLP.read(lf.LP.General(-A.sum(0) - 5, A, -INF, A.sum(1) // 2, 0, 1, integer=True))
    best = solve_mip(problem, Budget())
    stopped = solve_mip(problem, Budget(work=2e4))
    assert stopped.status == "iteration_limit" and -INF < stopped.bound <= best.objective
    loose = solve_mip(problem, Budget(), gap=0.05)
    assert loose.bound <= best.objective <= loose.objective <= loose.bound + abs(loose.objective) / 20
    assert solve_mip(problem, Budget(Settings(interrupted=True))).status == "interrupted"
