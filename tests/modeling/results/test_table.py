"""Solution.table, against numbers worked out by hand."""

import math

import numpy as np
import pytest

import linform as lf

pd = pytest.importorskip("pandas")
COST = {("b", "y"): 2.0, ("a", "y"): 1.0, ("a", "x"): 4.0}


def transport(kind="continuous"):
    m = lf.Model()
    ship = m.variables("ship", index=COST, names=("plant", "city"), lb=0, ub=9, kind=kind)
    supply = m.add(ship.sum(by="plant") <= {"a": 5, "b": 8}, name="supply")
    m.add(ship.sum(by="city") >= {"x": 3, "y": 6}, name="demand")
    m.minimize(lf.sum(COST * ship))
    return m, ship, supply


def test_labelled_tables_keep_the_order_and_the_numbers_of_the_solve():
    m, ship, supply = transport()
    s = m.solve()
    ship.ub, supply.rhs = 1, 0
    table = s.table(ship)
    assert list(table.index) == list(COST) and table.index.names == ["plant", "city"]
    assert table.to_dict("list") == {
        "value": [4, 2, 3],
        "lb": [0, 0, 0],
        "ub": [9, 9, 9],
        "cost": [2, 1, 4],
        "reduced_cost": [0, 0, 0],
    }
    assert s.table("supply").to_dict("index") == {
        "b": {"activity": 4, "lb": -math.inf, "ub": 8, "slack": 4, "dual": 0},
        "a": {"activity": 5, "lb": -math.inf, "ub": 5, "slack": 0, "dual": -1},
    }
    assert s.table(ship.sum(by="city") + 1).to_dict() == {"value": {"y": 7, "x": 4}}


def test_columns_that_do_not_exist_are_left_out():
    m, ship, supply = transport("integer")
    s = m.solve()
    assert list(s.table(ship)) == ["value", "lb", "ub", "cost"]
    assert list(s.table(supply)) == ["activity", "lb", "ub", "slack"]
    m, ship, supply = transport()
    m.minimize(lf.sum(COST * ship) / (ship.sum() + 1))
    assert "cost" not in m.solve().table(ship)


def test_shapes_scalars_and_containers():
    m = lf.Model()
    gone, X, y = m.variable("gone"), m.variables("X", (2, 2), lb=[[1, 2], [3, 4]]), m.variable("y", lb=5)
    rows = m.add({"near": abs(y - 9) <= 2, "sum": X.sum() <= 50}, name="rows")
    m.remove(gone)
    m.minimize(X.sum() + 2 * y)
    s = m.solve()
    assert s.table(X)["value"].unstack().to_numpy().tolist() == [[1, 2], [3, 4]]
    assert s.table(X[1])["lb"].to_dict() == {0: 3, 1: 4}
    assert s.table(["y", X[0, 1]])["cost"].to_dict() == {"y": 2, "X[0,1]": 1}
    assert s.table(rows)[["activity", "slack", "dual"]].to_numpy().tolist() == [[2, 0, -2], [10, 40, 0]]
    assert s.table("rows").index.tolist() == ["near", "sum"]
    assert s.table(m.objective)["value"].tolist() == [24]
    assert s.table([]).empty
    for key, advice in (([y, rows["sum"]], "one kind at a time"), ([X, X], "pandas.concat"), (None, "not None")):
        with pytest.raises(TypeError, match=advice):
            s.table(key)


def test_an_implication_has_only_a_slack_and_an_infeasible_model_no_table():
    m = lf.Model()
    on, x = m.variable("on", lb=1, kind="binary"), m.variable("x", lb=0, ub=9)
    rule = m.add(lf.implies(on, x <= 4), name="rule")
    m.minimize(x)
    assert np.array_equal(m.solve().table(rule).loc["rule"], [np.nan, np.nan, np.nan, 4], equal_nan=True)
    m.add(x >= 5)
    with pytest.raises(lf.NoValueError, match="infeasible"):
        m.solve().table(x)


def test_round_off_is_zero_in_every_table_and_true_small_numbers_are_not():
    m = lf.Model()
    a, b = m.variable("a", lb=0.1), m.variable("b", lb=0.2)
    small, large = m.variable("small", lb=1e-7), m.variable("large", lb=1e9)
    row = m.add(a + b <= 0.3, name="row")
    rest = m.add(a + b - 3 * a <= 1, name="rest")
    m.minimize(1e-14 * a + small + large)
    s = m.solve()
    assert 0 < abs(s[a + b] - 0.3) < 1e-15
    assert s.table(a + b - 0.3).value.item() == 0
    for table in (s.report().constraints, s.table([row, rest])):
        assert (table.slack["row"], table.activity["rest"]) == (0, 0)
    for table in (s.report().variables, s.table([a, small])):
        assert (table.value["small"], table.cost["a"]) == (1e-7, 1e-14)
