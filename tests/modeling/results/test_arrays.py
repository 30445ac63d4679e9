"""Each tool on variables and constraints by shape and by label."""

from math import inf

import numpy as np
import pandas as pd
import pytest

import linform as lf


def transport(gouda):
    cost = {("Arnhem", "Berlin"): 2.5, ("Arnhem", "Utrecht"): 0.8, ("Gouda", "London"): 2.5, ("Gouda", "Utrecht"): 1.0}
    m = lf.Model()
    ship = m.variables("ship", index=cost, names=("plant", "city"), lb=0)
    capacity = m.add(ship.sum(by="plant") <= {"Arnhem": 300, "Gouda": gouda}, "capacity")
    demand = m.add(ship.sum(by="city") == {"Berlin": 175, "London": 125, "Utrecht": 225}, "demand")
    m.minimize(lf.sum(cost * ship))
    return m, ship, capacity, demand


def test_ranges_by_shape():
    m = lf.Model()
    x = m.variables("x", (1, 2), lb=0)
    rows = m.add(np.array([[1, 1], [1, 0], [0, 1]]) @ x.T <= [[6], [4], [10]], "rows")
    m.maximize(4 * x[0, 0] + 3 * x[0, 1])
    s = m.solve()
    assert np.allclose(s.cost_range(x), [[[3, 0]], [[inf, 4]]])
    assert np.allclose(s.cost_range(np.array(x)), s.cost_range("x"))
    assert np.allclose(s.rhs_range(rows), [[[4], [0], [2]], [[14], [6], [inf]]])
    assert [end.shape for end in s.rhs_range(rows[:0])] == [(0, 1), (0, 1)]


def test_ranges_and_the_report_by_label():
    m, ship, capacity, _ = transport(400)
    s = m.solve()
    low, high = s.rhs_range(capacity)
    assert (dict(low), dict(high)) == ({"Arnhem": 175, "Gouda": 225}, {"Arnhem": 400, "Gouda": inf})
    assert s.cost_range(ship)[1]["Arnhem", "Utrecht"] == pytest.approx(1)
    assert s.report().constraints.loc["capacity[Arnhem]", "dual"] == pytest.approx(-0.2)


def test_a_conflict_by_label():
    m, ship, capacity, demand = transport(100)
    conflict = m.solve().conflict()
    assert conflict.constraints == [capacity["Gouda"], demand["London"]]
    assert conflict.bounds == [(ship["Gouda", "Utrecht"], "lb")]
    assert "demand[London]: ship[Gouda,London] == 125" in str(conflict)


def test_a_ray_by_shape_and_by_label():
    m = lf.Model()
    x, y = m.variables("x", (2, 2), lb=0), m.variables("y", index=["oat", "rye"], lb=0)
    m.add(2 * x[1, 0] <= y["rye"])
    m.maximize(x[1, 0])
    ray = m.solve().ray()
    assert np.allclose([ray[x], ray[2 * x + 1]], [[[0, 0], [0.5, 0]], [[0, 0], [1, 0]]])
    assert dict(ray[y]) == {"oat": 0, "rye": 1}


@pytest.mark.parametrize("table", [dict, pd.Series])
def test_penalties_align_by_label(table):
    m, _, _, demand = transport(150)
    unmet = m.soften(demand, table({"Utrecht": 90, "London": 50, "Berlin": 70}))
    s = m.solve()
    assert dict(s[unmet]) == {"Berlin": 0, "London": 75, "Utrecht": 0}
    assert s[unmet.sum()] == 75 and s.dual(demand)["London"] == 50


def test_softening_several_arrays():
    m, _, capacity, demand = transport(150)
    with pytest.raises(lf.LinformError, match="Utrecht"):
        m.soften(demand, {"London": 50, "Berlin": 70})
    x = m.variables("x", (2, 2), ub=1)
    floors = m.add(x >= [[0, 2], [3, 1]], "floors")
    over, unmet, short = m.soften([capacity, "demand", floors], {"capacity": 10, demand: 50, "floors": [1, 2]})
    s = m.solve()
    assert (s[over.sum()], s[unmet.sum()], s[short].tolist()) == (75, 0, [[0, 1], [2, 0]])


def test_arrays_show_as_mathematics():
    m, ship, capacity, _ = transport(100)
    assert r"\mathit{ship}_{\mathrm{Gouda,London}} \ge 0" in ship._repr_latex_()
    assert r"\mathrm{[Gouda]} & " in capacity._repr_latex_() and r"\le 100" in capacity._repr_latex_()
    assert r"\mathrm{[99]} & 2\,\mathit{x}_{\mathrm{99}}" in (2 * m.variables("x", 100))._repr_latex_()
