import math

import numpy as np
import pytest

import linform as lf
from support.data import expected
from support.diagnosis import Claims, every_route, model_of, production
from support.exact import random_problem

RESIDUALS = {
    "optimal": {"primal", "objective", "dual", "gap"},
    "infeasible": {"farkas"},
    "unbounded": {"primal", "ray"},
}


def knapsack():
    m = lf.Model()
    a, b, c = (m.variable(name, kind="binary") for name in "abc")
    m.add(2 * a + 2 * b + 2 * c <= 3)
    m.maximize(3 * a + 2 * b + c)
    return m


def tampered(s, **fields):
    """The solution as it would be if the checks of the solve had let a wrong answer through."""
    result = lf.Result(**vars(s._result) | {f"_{name}": value for name, value in fields.items()})
    return lf.Solution(s._store, s._directory, s._compiled, result, s._point)


def claimed(m, status, x=None, **fields):
    """Likewise, for a claim that comes with nothing but these fields."""
    s, x = m.solve(), None if x is None else np.array(x, dtype=float)
    value = None if x is None else float(m.compile().c @ x + m.compile().offset)
    fields = {"x": x, "objective": value, "bound": value, "duals": None, "ray": None, "rational": False} | fields
    s = tampered(s, **{name: np.array(each, float) if type(each) is list else each for name, each in fields.items()})
    vars(s._result)["status"] = lf.Status(status)
    return s


@every_route
def test_every_status_is_proven(route):
    seen = set()
    for seed in range(25):
        s = model_of(random_problem(seed)).solve(**route)
        check = s.verify()
        assert check.ok and check.proven and check, (seed, check)
        assert set(check.residuals) == RESIDUALS[s.status] and max(check.residuals.values()) < 1e-6
        seen.add(s.status)
    assert seen == set(RESIDUALS)


def test_a_bound_is_only_the_solvers_claim():
    check = knapsack().solve().verify()
    assert (check.ok, check.proven, check.residuals["integrality"]) == (True, False, 0)
    assert "The bound 3" in str(check) and "solver's claim" in str(check)


def test_integer_infeasibility_is_proven_only_if_the_relaxation_shares_it():
    m = lf.Model()
    n = m.variable("n", 0, 9, "integer")
    half = m.add(2 * n == 5)
    check = m.solve().verify()
    assert (check.ok, check.proven) == (True, False) and "solver's claim" in check.message
    half.rhs = 50
    assert m.solve().verify().proven


@pytest.mark.parametrize(
    ("liar", "words"),
    [
        ({"status": "optimal", "x": [1, 1]}, "the optimum is 22"),
        ({"status": "optimal", "x": [3.999, 2]}, "the optimum is 22"),
        ({"status": "optimal", "x": [1, 1], "duals": [3, 1, 0]}, "the optimum is 22"),
        ({"status": "optimal", "x": [9, 9]}, "the optimum is 22"),
        ({"status": "infeasible"}, "found a feasible point"),
        ({"status": "infeasible", "farkas": [-1, 0, 0]}, "found a feasible point"),
        ({"status": "unbounded", "x": [0, 0], "ray": [1, 1]}, "No direction"),
        ({"status": "time_limit"}, "no answer to prove"),
    ],
)
def test_a_lie_is_not_verified(liar, words):
    check = claimed(production()[0], **liar).verify()
    assert not (check.ok or check.proven or check)
    assert words in check.message and str(check).startswith("NOT verified")


def test_lies_about_other_kinds_of_model():
    assert not knapsack().solve(Claims("infeasible"), confirm=False).verify().ok
    check = knapsack().solve(Claims("optimal", x=[0, 1, 0]), confirm=False).verify()
    assert not check.ok and "the objective reaches 3" in check.message
    assert not claimed(knapsack(), "time_limit", [0, 0, 1], bound=2.0).verify().ok
    assert claimed(knapsack(), "time_limit", [0, 0, 1], bound=3.0).verify().ok
    m, _, _ = production()
    m.remove(["hours", "paint"])
    assert "'unbounded'" in claimed(m, "optimal", [4, 2]).verify().message


def test_missing_duals_are_computed():
    check = claimed(production()[0], "optimal", [4, 2]).verify()
    assert check.proven and "computed" in check.message


def test_a_point_at_a_limit_is_only_feasible():
    check = production()[0].solve(Claims("time_limit", x=[1, 1])).verify()
    assert (check.ok, check.proven) == (True, False)


def test_it_does_not_lean_on_the_checks_of_the_solve():
    s = production()[0].solve()
    assert tampered(s, x=np.array([4, 2.01]), objective=22.03).verify().residuals["primal"] > 9e-3
    assert not tampered(s, x=np.array([4, 2.01]), objective=22.03).verify().ok
    assert not tampered(s, x=np.array([4, 1.0]), objective=19).verify().ok
    assert not tampered(s, x=np.array([4, math.nan])).verify().ok
    assert "objective residual" in tampered(s, objective=23).verify().message
    assert not tampered(knapsack().solve(), x=np.array([1, 0.5, 0]), objective=4).verify().ok


@pytest.mark.parametrize("unit", [1e-9, 1e9])
def test_the_unit_of_the_objective_hides_nothing(unit):
    m, x, y = production()
    m.maximize(unit * (4 * x + 3 * y) + 1e9)
    assert m.solve().verify().proven
    assert not claimed(m, "optimal", [3, 3]).verify().ok


def test_it_is_about_the_model_as_it_was():
    m, x, _ = production()
    s = m.solve()
    m.add(x >= 100)
    m.remove("hours")
    assert s.verify().proven


def test_functions_and_ratios():
    m, x, y = production()
    m.add(x / (x + y) <= 0.5)
    m.minimize(abs(x - 5) + lf.max(y, 1))
    assert m.solve().verify().proven
    m.maximize((x + 1) / (y + 2))
    assert m.solve().verify().proven
    m.add([x == 0, y == 0])
    m.maximize((x + 1) / y)
    s = m.solve()
    assert s.status == "infeasible" and s.verify().proven


def test_the_tolerance_is_checked():
    with pytest.raises(ValueError, match="tolerance is -1"):
        production()[0].solve().verify(-1)


@pytest.mark.compiled
@pytest.mark.parametrize(
    "case", [case for case in expected("netlib") if int((case.values[0] or {}).get("nnz", 0)) < 2500]
)
def test_netlib(case):
    m = lf.read(case["path"])
    for backend in ("highs", "simplex", "cbc"):
        assert m.solve(backend).verify().proven, backend
