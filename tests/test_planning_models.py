"""Whole models as a planner would write them, each checked without linform."""

import functools
import io
import itertools
import math

import numpy as np
import pandas as pd
import pytest
import scipy.optimize

import linform as lf

pytestmark = pytest.mark.parametrize("backend", ["highs", "simplex", "cbc"])


def test_staff_roster(backend):
    staff, days = ["A", "B", "C", "D"], ["Mon", "Tue", "Wed", "Thu", "Fri"]
    need = pd.DataFrame({"early": [2, 1, 2, 1, 1], "late": [1, 2, 1, 1, 2]}, index=days)
    m = lf.Model("roster")
    work = m.variables("work", index=lf.product(person=staff, day=days, shift=need.columns), kind="binary")
    m.add(work.sum(by=("day", "shift")) == need, name="cover")
    m.add(work.sum(by=("person", "day")) <= 1, name="one shift")
    m.add(work[:, :, "late"] + work[:, :, "early"].shift(day=-1, fill=0) <= 1, name="rest")
    work["A", "Mon"].ub = 0
    load = work.sum(by="person")
    m.minimize(load.max() - load.min())
    s = m.solve(backend)

    # 14 shifts cannot be shared equally among four.
    assert s.objective == 1
    on = {label for label, value in s[work].items() if value}
    for day, shift in itertools.product(days, need.columns):
        assert sum((person, day, shift) in on for person in staff) == need.loc[day, shift]
    assert len({(person, day) for person, day, _ in on} - {("A", "Mon")}) == 14
    for person, (day, following) in itertools.product(staff, itertools.pairwise(days)):
        assert not {(person, day, "late"), (person, following, "early")} <= on


def test_lot_sizing(backend):
    demand, setup = np.array([20, 50, 10, 50, 50, 10, 20, 40, 20, 30]), 100
    m = lf.Model("lots")
    make = m.variables("make", len(demand), lb=0, ub=demand.sum())
    running = m.variables("running", len(demand), kind="binary")
    stock = (make - demand).cumsum()
    m.add(stock >= 0, name="stock")
    m.add(lf.implies(1 - running, make <= 0), name="setup")
    m.minimize(setup * running.sum() + stock.sum())

    @functools.cache
    def cheapest(first):
        """Each run makes the demand of whole periods, and starts with no stock."""
        ends = range(first + 1, len(demand) + 1)
        return min((setup + np.arange(end - first) @ demand[first:end] + cheapest(end) for end in ends), default=0)

    assert m.solve(backend).objective == pytest.approx(cheapest(0))


def test_blending_several_products_from_tables(backend):
    raw = "material,cost,supply,octane,sulphur\nlight,60,500,98,0.5\nmedium,50,800,90,1.5\nheavy,38,900,80,3\n"
    products = "product,price,octane,sulphur,order\npremium,75,93,1.1,300\nregular,62,87,,500\n"
    raw, products = (pd.read_csv(io.StringIO(text), index_col=0) for text in (raw, products))
    m = lf.Model("blend")
    use = m.variables("use", index=lf.product(material=raw.index, product=products.index), lb=0)
    made = use.sum(by="product")
    m.add(use.sum(by="material") <= raw.supply, name="supply")
    m.add(made >= products.order, name="order")
    m.add((raw.octane @ use) / made >= products.octane, name="octane")
    m.add((raw.sulphur @ use) / made <= products.sulphur.fillna(math.inf), name="sulphur")
    m.maximize(products.price @ made - lf.sum(raw.cost * use))

    rows = [np.kron(np.eye(3), [1, 1]), -np.kron([1, 1, 1], np.eye(2))]
    rows += [np.kron(93 - raw.octane, [1, 0]), np.kron(87 - raw.octane, [0, 1]), np.kron(raw.sulphur - 1.1, [1, 0])]
    losses = np.subtract.outer(raw.cost.to_numpy(), products.price.to_numpy()).ravel()
    expected = scipy.optimize.linprog(losses, np.vstack(rows), [*raw.supply, *-products.order, 0, 0, 0])
    assert m.solve(backend).objective == pytest.approx(-expected.fun)
