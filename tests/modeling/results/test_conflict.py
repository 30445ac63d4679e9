import pickle

import numpy as np
import pytest

import linform as lf
from linform.backends._diagnosis.conflict import Search
from support.data import expected
from support.diagnosis import Claims, edited, every_route, model_of, production
from support.exact import exact_answer, random_problem


def members(conflict):
    return [each.name for each in conflict.constraints] + [f"{x.name}.{side}" for x, side in conflict.bounds]


def alone(m, kept):
    """The problem with only these members. A binary keeps the bounds of its kind."""
    lp = m.compile()
    rows = np.array([each.name in kept for each in m.list_constraints()], dtype=bool)
    lb, ub = (
        [getattr(x, side) if f"{x.name}.{side}" in kept or x.kind == "binary" else absent for x in m.list_variables()]
        for side, absent in (("lb", -np.inf), ("ub", np.inf))
    )
    return edited(lp, c=0 * lp.c, A=lp.A[rows], row_lb=lp.row_lb[rows], row_ub=lp.row_ub[rows], lb=lb, ub=ub)


def assert_irreducible(m, conflict, backend):
    found = set(members(conflict))
    assert conflict.minimal and lf.solve(alone(m, found), backend).status == "infeasible"
    for member in found:
        assert lf.solve(alone(m, found - {member}), backend).feasible, member


def overbooked():
    m, x, y = production()
    y.ub = 3
    m.add(x + 2 * y >= 10, "orders")
    return m, x, y


@every_route
def test_it_prints_as_algebra(route):
    m, _, y = overbooked()
    conflict = m.solve(**route).conflict()
    assert conflict.constraints == [m["hours"], m["orders"]]
    assert conflict.bounds == [(y, "ub")] and (m["x"], "ub") not in conflict.bounds
    assert str(conflict).splitlines() == [
        "Conflict in model 'production': 2 constraints and 1 bound cannot hold.",
        "  hours: x + y <= 6",
        "  orders: x + 2 y >= 10",
        "  y <= 3",
        "Without any one of them, the rest can hold.",
    ]


@pytest.mark.parametrize(("integer", "oracle"), [(False, "textbook"), (True, "highs")])
def test_random_conflicts_are_irreducible(integer, oracle):
    count = 0
    for seed in range(100 if integer else 250):
        lp = random_problem(seed, integer=integer)
        if exact_answer(lp)[0] == "infeasible":
            m = model_of(lp)
            assert_irreducible(m, m.solve().conflict(), oracle)
            count += 1
    assert count > 15


@pytest.mark.compiled
@pytest.mark.filterwarnings("ignore::linform.LinformWarning")
@pytest.mark.parametrize(
    "case", [case for case in expected("infeasible") if int((case.values[0] or {}).get("nnz", 0)) < 1000]
)
def test_the_public_models(case):
    m = lf.read(case["path"])
    s = m.solve()
    assert s.verify().proven
    assert_irreducible(m, s.conflict(), "simplex")


def test_conflicts_that_need_no_solver():
    m, x, _ = production()
    x.lb, x.ub = 2, 1
    assert members(m.solve().conflict()) == ["x.lb", "x.ub"]
    x.lb, x.ub, x.kind = 0.2, 0.8, "integer"
    assert members(m.solve().conflict()) == ["x.lb", "x.ub"]
    x.ub = None
    m.add(lf.sum([]) >= 2, "city")
    assert "city: 0 >= 2" in str(m.solve().conflict())
    m.remove("city")
    m.add(lf.between(3, x, 2), "crossed")
    assert members(m.solve().conflict()) == ["crossed"]
    assert m.solve().verify().proven


def test_integrality_is_named_and_a_binary_keeps_its_bounds():
    m = lf.Model()
    a, b = m.variable("a", kind="binary"), m.variable("b", kind="binary")
    n = m.variable("n", lb=0, kind="integer")
    m.add(n + a <= 9, "loose")
    both = m.add(a + b >= 3, "both")
    assert members(m.solve().conflict()) == ["both"]
    both.rhs, b.ub = 2, 0
    assert members(m.solve().conflict()) == ["both", "b.ub"]
    m.remove(both)
    m.add(2 * n + 4 * a == 5, "odd")
    conflict = m.solve().conflict()
    assert members(conflict) == ["odd"]
    assert "with a binary\n  with n integer" in str(conflict)


def test_thousands_of_bounds_need_no_solve_each(monkeypatch):
    m = lf.Model()
    x, total = m.variables("x", 3000, lb=0, ub=1), m.variable("total", lb=0)
    m.add([x.sum() == total, total >= 3001, x[:5].sum() <= 9])
    tests, outcome = [], Search.status_of
    monkeypatch.setattr(Search, "status_of", lambda *arguments: tests.append(1) or outcome(*arguments))
    conflict = m.solve().conflict()
    assert (len(conflict.constraints), len(conflict.bounds), conflict.minimal) == (2, 3000, True)
    assert len(tests) < 10 and len(str(conflict).splitlines()) < 70


def test_without_time_it_says_that_the_set_is_not_minimal():
    m, _, _ = overbooked()
    for backend in ("highs", "cbc"):
        conflict = m.solve(backend).conflict(time_limit=0)
        assert not conflict.minimal and "not yet minimal" in str(conflict) and "time_limit" in str(conflict)
        assert lf.solve(alone(m, members(conflict))).status == "infeasible"
    with pytest.raises(ValueError, match="time_limit"):
        m.solve().conflict(-1)


def test_it_is_about_the_model_as_it_was():
    m, x, y = overbooked()
    s = m.solve()
    before = str(s.conflict())
    m["orders"].rhs, y.ub = 1, None
    m.soften("hours", 1)
    m.remove([x, "orders"])
    assert str(s.conflict()) == str(pickle.loads(pickle.dumps(s)).conflict()) == before


def test_helpers_never_show():
    m, x, y = production()
    spare = m.variable("spare", lb=0)
    m.add(abs(x - y + spare) <= 1, "close")
    m.remove(spare)
    m.add(lf.max(x, y) <= 50, "loose")
    m.add(y <= 1, "few")
    m.add(x >= 3, "many")
    m.minimize(abs(x))
    s = m.solve()
    m.add(abs(y) <= 7)
    assert members(s.conflict()) == ["close", "few", "many"]
    assert "close: abs(x - y" in str(s.conflict()) and "helper" not in str(s.conflict())


def test_a_bound_that_a_big_m_hides_is_found():
    m = lf.Model()
    x, y = m.variable("x", -2, 2), m.variable("y", 0, 9)
    m.add(abs(x) >= 3, "far")
    m.add(abs(y - 4) >= 1, "apart")
    assert members(m.solve().conflict()) == ["far", "x.lb", "x.ub"]


def test_implications_ratios_and_breakpoints():
    m = lf.Model()
    x, y, b = m.variable("x", 0, 100), m.variable("y", 0, 100), m.variable("b", kind="binary")
    m.add(x >= 5, "use")
    m.add(lf.implies(b, x <= 0), "shut")
    m.add(b >= 1, "on")
    conflict = m.solve().conflict()
    assert members(conflict) == ["use", "shut", "on", "x.ub"]
    assert "shut: b implies x <= 0" in str(conflict) and "x <= 100  (a big-M" in str(conflict)
    m.remove("on")
    m.add(x / (x + y) <= 0.01, "share")
    assert members(m.solve().conflict()) == ["use", "share", "x.lb", "y.lb", "y.ub"]
    m.remove("share")
    m.minimize(lf.piecewise(x, [0, 1, 2], [0, 1, 3]))
    conflict = m.solve().conflict()
    assert members(conflict) == ["use"] and "breakpoints" in str(conflict)


def test_only_an_infeasible_model_has_one():
    m, _, _ = production()
    with pytest.raises(lf.NoValueError, match="the status is 'optimal'"):
        m.solve().conflict()
    m.variable("n", kind="binary")
    with pytest.raises(lf.NoValueError, match="a second solve found a point"):
        m.solve(Claims("infeasible"), confirm=False).conflict()


def test_reading_a_value_points_to_it():
    m, x, _ = overbooked()
    with pytest.raises(lf.NoValueError, match=r"s\.conflict\(\).*m\.soften"):
        m.solve()[x]
