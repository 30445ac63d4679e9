"""Models written with labelled arrays: alignment, results and edits, and what they refuse."""

import copy
import datetime
import pickle
import subprocess
import sys
from math import inf, nan

import numpy as np
import pandas as pd
import pytest

import linform as lf
from support.points import rows

COST = pd.DataFrame(
    {"Arnhem": [nan, 2.5, 1.6, 1.4, 0.8, 1.4], "Gouda": [2.5, nan, 2.0, 1.0, 1.0, 0.8]},
    ["London", "Berlin", "Maastricht", "Amsterdam", "Utrecht", "The Hague"],
)
ROUTES = COST.T.stack().dropna().to_dict()
DEMAND = dict(zip(COST.index, [125, 175, 225, 250, 225, 200], strict=True))


@pytest.fixture
def m():
    return lf.Model("plan")


@pytest.fixture
def ship(m):
    ship = m.variables("ship", index=ROUTES, names=("plant", "city"), lb=0)
    m.add(ship.sum(by="plant") <= {"Gouda": 700, "Arnhem": 550}, name="capacity")
    m.add(DEMAND == ship.sum(by="city"), name="demand")
    m.minimize(lf.sum(COST * ship))
    return ship


def test_transport_results_read_like_a_dict_and_go_back_to_pandas(m, ship):
    s = m.solve()
    values, prices = s[ship], s.dual("demand")
    assert s.objective == pytest.approx(1715) == (values * ROUTES).sum()
    assert (s.dual("capacity")["Arnhem"], prices["Berlin"]) == pytest.approx((-0.2, 2.7))
    assert values == dict(values) == dict(values.items()) and list(values) == list(ROUTES) and len(values) == 10
    assert values["Gouda", "London"] == s[ship["Gouda", "London"]] == s["ship[Gouda,London]"] == 125
    assert ("Arnhem", "London") not in values and values.get(("Arnhem", "London"), 0) == 0
    assert values.sum(by="city") == DEMAND and values.max() == 250 and values.mean(by="city")["Utrecht"] == 112.5
    assert s.slack("capacity") == {"Arnhem": 0, "Gouda": 50} and s.reduced_cost(ship).min() == 0
    assert list(values.to_pandas().reset_index()) == ["plant", "city", "ship"]
    assert pd.Series(values).to_dict() == values
    table = pd.DataFrame({"price": prices, "demand": pd.Series(DEMAND)})
    assert table.loc["Berlin"].tolist() == pytest.approx([2.7, 175])
    assert repr(s.slack("capacity")) == "{'Arnhem': 0, 'Gouda': 50}"


def test_diet_with_a_table_in_any_order(m):
    W = pd.DataFrame({"rye": [1, 2], "oat": [3, 1]}, pd.Index(["protein", "fat"], name="nutrient"))
    x = m.variables("x", index=["oat", "rye"], lb=0)
    need = m.add(W @ x >= pd.Series({"fat": 4, "protein": 7}))
    m.minimize(pd.Series({"rye": 3, "oat": 4}) @ x)
    s = m.solve()
    assert s[x] == pytest.approx({"oat": 2, "rye": 1}) and s.dual(need).to_pandas().index.name == "nutrient"
    assert W @ s[x] == s[x] @ W.T == np.dot(W, s[x]) == pytest.approx({"protein": 7, "fat": 4})
    assert s[x] @ W.loc["fat"] == W.loc["fat"] @ s[x] == pytest.approx(4)
    assert round(np.sqrt(s[x]), 1).to_dict() == {"oat": 1.4, "rye": 1} and np.sum(s[x]) == pytest.approx(3)
    assert (W @ pd.Series({"oat": 1, "rye": 0})).tolist() == [3, 1]


@pytest.mark.parametrize("table", [dict, pd.Series, lf.LabelledValues])
def test_every_way_to_write_a_cap_gives_the_same_rows(m, table):
    x, cap = m.variables("x", index=["oat", "rye"]), table({"rye": 9, "oat": 2})
    m.add([x <= cap, cap >= x, x - cap <= 0, -(cap - x) <= 0, lf.between(None, x, cap)])
    assert rows(m) == [([1, 0], -inf, 2), ([0, 1], -inf, 9)] * 5
    assert m.variables("y", index=x.index, ub=cap).ub == {"oat": 2, "rye": 9}
    assert (cap >= x["oat"]).rhs == dict(cap) and repr((x["oat"] * cap)["rye"]) == "9 x[oat]"


def test_a_city_without_routes_keeps_its_row(m, ship):
    demand = DEMAND | {"Oslo": 2}
    with pytest.raises(KeyError, match=r"missing from <expressions in ship.*'Oslo'.*reindex"):
        m.add(ship.sum(by="city") >= demand)
    added = m.add(ship.sum(by="city").reindex(pd.Series(demand), fill=0) >= demand, name="wanted")
    assert repr(added["Oslo"]) == "wanted[Oslo]: 0 >= 2" and m.solve().status == "infeasible"


@pytest.mark.parametrize("nodes", ["abc", [0, 1, 2]])
def test_inflows_and_outflows_meet_though_their_levels_have_different_names(m, nodes):
    a, b, c = nodes
    flow = m.variables("flow", index=[(a, b), (b, c), (a, c)], names=("origin", "destination"), lb=0)
    supply = pd.Series([1, 0, -1], pd.Index(list(nodes), name="node"))
    leaving, arriving = (flow.sum(by=end).reindex(list(nodes), fill=0) for end in flow.names)
    assert m.add(leaving - arriving == supply).names == ("node",)
    assert rows(m) == [([1, 0, 1], 1, 1), ([-1, 1, 0], 0, 0), ([0, -1, -1], -1, -1)]
    with pytest.raises(ValueError, match=r"\['origin'\] or \['destination'\]"):
        flow * {a: 1, b: 2, c: 3}
    assert repr((flow * lf.LabelledValues({a: 1, b: 2}, "origin"))[b, c]) == f"2 flow[{b},{c}]"


def test_every_kind_of_index(m):
    pairs, frame = [("a", 1), ("a", 2), ("b", 1), ("b", 2)], pd.DataFrame({"p": list("aabb"), "t": [1, 2, 1, 2]})
    product = lf.product(p="a b".split(), t=range(1, 3))
    for index in (pairs, iter(pairs), dict.fromkeys(pairs).keys(), product, product.to_pandas(), frame, frame.values):
        x = m.variables(index=index, names=("p", "t"))
        assert list(x.keys()) == pairs and x.names == ("p", "t") and x["b"].names == ("t",)
    assert m.variables(index=frame).names == ("p", "t")
    for index in (["a", "b"], np.array(["a", "b"]), frame["p"].drop_duplicates(), pd.CategoricalIndex(["a", "b"])):
        assert [(type(label), label) for label in m.variables(index=index).keys()] == [(str, "a"), (str, "b")]
    assert list(lf.product(product, k=[0])) == [(*pair, 0) for pair in pairs]
    assert pd.Series(1, product.to_pandas()).reindex(product).sum() == 4
    nothing = m.variables("nothing", index=[], names=("p", "t"), ub={})
    assert m.add(nothing.sum(by="p").reindex(["a"], fill=0) <= {"a": 1}).rhs == {"a": 1}
    assert m.solve()[nothing * {}] == {} and m.solve()[nothing].to_pandas().empty


def test_dates_and_tuples_as_labels(m):
    days = pd.date_range("2030-01-01", periods=2, name="day")
    x = m.variables("x", index=days.to_numpy(), ub=pd.Series([1, 2], days))
    assert x[days[1]].ub == x[datetime.datetime(2030, 1, 2)].ub == x[np.datetime64("2030-01-02")].ub == 2
    arcs = {("a", "b"): 3, ("b", "c"): 4}
    flow = m.variables("flow", index=lf.product(arc=arcs, t=[1, 2]), ub=arcs)
    assert flow[("b", "c"), 1].ub == 4 and flow["a", "b"].names == ("t",) and flow["a", "b"][1].name == "flow[(a,b),1]"
    assert m.add(flow.sum(by="arc") <= arcs).rhs == arcs


def test_labels_that_are_positions_mix_with_arrays_by_shape(m):
    x, y = m.variables("x", index=range(2)), m.variables("y", 2)
    m.add([x + y <= [1, 2], [[1, 2]] @ x <= 3])
    table = m.add(pd.DataFrame([[5, 6]], ["fat"]) @ y <= {"fat": 7})
    assert [row for row, _, _ in rows(m)] == [[1, 0, 1, 0], [0, 1, 0, 1], [1, 2, 0, 0], [0, 0, 5, 6]]
    assert list(table.keys()) == ["fat"]


def test_edits_by_label(m, ship):
    demand = m["demand"]
    ship.ub = {"Gouda": 300, "Arnhem": 200}
    ship.ub["Gouda", "London"] = 130
    ship[:, "Utrecht"].lb = 1
    ship["Arnhem"].kind = "integer"
    demand.rhs *= 2
    demand.rhs["Berlin"] = 5
    demand[["London"]].rhs = {"London": 6}
    assert (ship["Gouda", "London"].ub, ship.ub["Arnhem", "Berlin"], ship.lb.sum()) == (130, 200, 2)
    assert ship.kind["Arnhem", "Berlin"] == "integer" and m.compile().integer.sum() == 5
    assert demand.rhs == {city: 2 * tons for city, tons in DEMAND.items()} | {"Berlin": 5, "London": 6}


@pytest.mark.parametrize("twin", [copy.deepcopy, lambda things: pickle.loads(pickle.dumps(things))])
def test_everything_pickles(m, ship, twin):
    s = m.solve()
    m2, ship2, s2, values, bounds = twin((m, ship, s, s[ship], ship.ub))
    assert s2[ship2] == values == s[ship] and values.names == ("plant", "city") and bounds.min() == inf
    ship2["Gouda", "London"].ub = 0
    assert m2.solve().status == "infeasible" and m.copy().solve()["ship"] == values


def test_functions_by_label(m, ship):
    used = m.variables("used", index=["Gouda", "Arnhem"], names="plant", kind="binary")
    ship.ub = DEMAND
    m.remove("demand")
    m.add(lf.implies(1 - used, ship <= 0))
    m.add(used.sum() == 1)
    m.add(ship / ship.sum(by="plant") <= 0.25)
    m.minimize(lf.sum(lf.max(DEMAND - ship.sum(by="city"), 0)))
    with pytest.warns(lf.LinformWarning, match="denominator is zero"):
        s = m.solve()
    assert s.objective == pytest.approx(500) and s[used] == {"Gouda": 1, "Arnhem": 0}
    assert s[np.where(COST > 2, ship, 0).sum()] == pytest.approx(s[ship["Gouda", "London"]])


SCRIPT = """
import sys
import linform as lf
m = lf.Model()
x = m.variables("x", index=[("a", 1), ("b", 2)], names=("p", "t"), lb={"a": 1, "b": 2})
m.minimize(lf.sum({("b", 2): 3, ("a", 1): 4} * x))
assert m.solve()[x.sum(by="p")] == {"a": 1, "b": 2} and "pandas" not in sys.modules
import pandas
print((pandas.DataFrame({"b": [5], "a": [7]}) @ x.sum(by="p"))[0])
"""


def test_pandas_is_never_imported_and_may_be_imported_late():
    output = subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True, text=True, timeout=100)
    assert output.stdout == "7 x[a,1] + 5 x[b,2]\n", output.stderr


TABLE = pd.DataFrame({"p": ["x", "x", "y"], "t": [1, 2, 1], "cost": [3.0, 4, 5]})
BAD = {
    "x * {'oat': 1}": "missing from the dict: 'rye'.*LabelledValues",
    "x + pd.Series({'oat': 1, 'rye': 2, 'pea': 3})": "missing from x: 'pea'",
    "x <= {'oat': 1, 'Rye': 2}": "the dict: 'rye'; missing from x: 'Rye'",
    "x + x[['oat']]": "'rye'",
    "pd.DataFrame({'oat': [1]}) @ x": "missing from the DataFrame's columns: 'rye'",
    "pd.DataFrame({'oat': [1]}) * x": "missing from the DataFrame: 'rye'",
    "pd.DataFrame({'fat': {'oat': 1, 'rye': 2}}) @ x": "Transpose",
    "pd.DataFrame({'oat': [1], 'rye': [nan]}, ['fat']) @ x": r"NaN at \('fat', 'rye'\)",
    "ship * {'London': 1}": "missing from the dict: 'Berlin', 'Maastricht'",
    "ship * {'Paris': 1}": "none of the levels",
    "ship * COST.fillna(9)": r"missing from ship: \('London', 'Arnhem'\), \('Berlin', 'Gouda'\)",
    "ship * COST.replace(1.6, nan)": r"coefficient of ship is NaN at \('Maastricht', 'Arnhem'\)",
    "ship * {key[::-1]: cost for key, cost in ROUTES.items()}": "do not match",
    "ship.sum(by='plant') <= pd.Series(DEMAND).rename_axis('city')": "'city' of the Series is not among",
    "ship.sum(by='plant') + ship.sum(by='city')": "do not match",
    "grid.sum(by='i') <= pd.Series([1, 2]).rename_axis('j')": "'j' of the Series is not among",
    "grid.sum(by='i').reindex(pd.Index([0, 1], name='j'))": "'i' of .* is not among",
    "grid * {0: 1, 1: 2}": r"\['i'\] or \['j'\]",
    "grid * pd.Series([1, 2])": r"\['i'\] or \['j'\]",
    "m.variables('z', index=TABLE[['p', 't']], ub=TABLE['cost'])": "row numbers.*set_index",
    "m.variables('z', index=TABLE[['p', 't']], ub=TABLE['cost'][1:])": "row numbers",
    "m.variables('z', index=TABLE[['p', 't']], ub=TABLE['cost'].to_dict())": "row numbers",
    "m.variables('z', index=['oat'], lb=ROUTES)": "2 levels",
    "x * pd.Series([1, 2, 3], ['oat', 'rye', 'oat'])": "duplicate labels: 'oat'",
    "x * pd.Series([1, 2], ['oat', None])": "blank label.*row 1",
    "m.add(x >= {'oat': nan, 'rye': 1})": "NaN at 'oat'.*-inf",
    "x * {'oat': None, 'rye': 1}": "NaN at 'oat'",
    "x * pd.Series({'oat': 1, 'rye': None}, dtype='Int64')": "NaN at 'rye'",
    "x * pd.Series({'oat': '1.5', 'rye': 'n/a'})": "holds 'n/a' at 'rye', but",
    "x * {'oat': '1.5', 'rye': 2}": "holds '1.5' at 'oat'",
    "x * pd.Series(pd.to_timedelta([1, 2], 'D'), ['oat', 'rye'])": "must be a real number",
    "x / {'oat': 0, 'rye': 1}": "divided by zero at 'oat'",
    "pd.DataFrame({'rye': [1], 'oat': [2]}).mul(x)": "by position",
    "x * [1, 2]": "has no labels",
    "np.array([1, 2]) @ x": "has no labels",
    "x + m['y']": "has no labels",
    "x <= {'oat': 1, 'rye': 2}.values()": "pass the dict itself",
    "lf.stack([x, x])": "by position",
    "lf.concatenate([x, x])": "duplicate",
    "x[np.array([True, False])]": "mask without labels",
    "x[0]": "never by position",
    "x['oat':'rye']": "no range",
    "x[['oat', 'pea']]": "'pea'",
    "x[['oat', 'oat']]": "repeats 'oat'",
    "ship['Arnhem', 'London']": r"no label \('Arnhem', 'London'\)",
    "ship['Gouda', 'Londn']": "'Londn' on level 'city'",
    "ship.sum(by='town')": "no level 'town'.*'plant', 'city'",
    "ship.sum('city')": "by=",
    "np.cumsum(ship)": "Labelled arrays have",
    "x.reindex(['oat', 'pea'])": "'pea'.*fill=0",
    "x.reindex(['oat', 'pea'], fill=nan)": "NaN",
    "grid.sum(by='i').reindex(['0', '1'], fill=0)": "one type",
    "ship.reindex([key[::-1] for key in ROUTES], fill=0)": "same order",
    "grid.shift(j=1)": r"\(0, 0\), \(1, 0\).*fill=0",
    "m.variables('z', index={'a', 'b'})": "no order",
    "lf.product(p=['a'], q={'a', 'b'})": "no order",
    "x.reindex({'oat', 'rye'})": "no order",
    "m.variables('z', index=[(1, 2), (3, 4), (1, 2)])": r"duplicate labels: \(1, 2\)",
    "lf.product(p=['a', 'a'])": "duplicate labels: 'a'",
    "m.variables('z', index=['a', nan])": "blank label",
    "m.variables('z', index=[(1, 2), (3,)])": "same number of levels",
    "m.variables('z', index=[[1, 2]])": "dict's key",
    "m.variables('z', index='abc')": "list of labels",
    "m.variables('z', index=3)": r"range\(n\)",
    "m.variables('z', index=COST)": "holds numbers",
    "m.variables('z', index=TABLE['t'])": "either its index or its values",
    "m.variables('z', index=ROUTES, names=('a', 'b', 'c'))": "2 levels",
    "m.variables('z', index=ROUTES, names=('a', 'a'))": "name of its own",
    "m.variables('z', index=ship.index, names=('city', 'plant'))": "swap",
    "m.variables('z', 2, index=['a', 'b'])": "either a shape",
    "m.variables('z', index=['a', 'b'], ub={'a': 1})": "missing from the dict: 'b'",
    "setattr(m['demand'], 'rhs', {'Berlin': 1})": "missing from the dict: 'Maastricht'",
}


@pytest.mark.parametrize("attempt", BAD)
def test_bad_input_lists_the_offenders_and_leaves_the_model_as_it_was(m, ship, attempt):
    x, grid = m.variables("x", index=["oat", "rye"]), m.variables("grid", index=lf.product(i=[0, 1], j=[0, 1]))
    m.variables("y", 2)
    before = str(m)
    with pytest.raises(lf.LinformError, match=BAD[attempt]) as caught:
        eval(attempt, globals() | {"m": m, "x": x, "ship": ship, "grid": grid})
    assert isinstance(caught.value, ValueError | TypeError)
    assert str(m) == before and "z" not in m
