"""Parameters stand for numbers: the same code on plain data is the reference."""

import math
import pickle
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import linform as lf
from support.backends import SOLVERS

HOURS = pd.date_range("2026-01-01", periods=96, freq="h", name="time")
ROUTES = pd.MultiIndex.from_product([["a", "b"], ["u", "v", "w"]], names=["plant", "city"])


def data(seed):
    random = np.random.default_rng(seed)
    return {
        "p": random.uniform(0.5, 2),
        "v": random.uniform(0.5, 2, 3),
        "M": random.integers(0, 3, (2, 3)),
        "hourly": pd.Series(random.uniform(1, 2, 96), HOURS),
        "table": pd.Series(random.uniform(1, 2, 6), ROUTES).unstack(),
        "cities": dict(zip("wuv", random.uniform(1, 2, 3).tolist(), strict=True)),
    }


class Names:
    def __init__(self, m, given):
        vars(self).update(given)
        self.y, self.x, self.X = m.variable("y", 1, 9), m.variables("x", 3, -5, 5), m.variables("X", (3, 2), -5, 5)
        self.t, self.ship = m.variables("t", index=HOURS, lb=0, ub=1), m.variables("ship", index=ROUTES, lb=0, ub=1)
        self.at = m.variables("at", index=["u", "v", "w"], names="city", lb=0, ub=1)
        self.b = m.variable("b", kind="binary")


def labelled(thing):
    return thing if isinstance(thing, lf.LabelledParameters) else lf.LabelledValues(thing)


CONSTRAINTS = [
    lambda n: n.p * 1.2 * n.y + (1 - n.p) * (n.x[0] + 2) <= n.p * n.v[1],
    lambda n: n.y / n.p + n.x[1] / 3 * n.v[0] * n.v[1] == n.v.sum() / 7,
    lambda n: n.p <= n.y,
    lambda n: n.v == n.x,
    lambda n: n.p**2 * n.y >= 2**n.p - n.v[0] ** n.v[1],
    lambda n: ((1 + n.p) ** -np.arange(3)) @ n.x <= (n.v**0.5 + 2**n.v + np.ones(3) ** n.v).mean(),
    lambda n: abs(1 - n.p) * n.y <= lf.max(n.p, n.v[0], 1) + lf.min(n.v),
    lambda n: np.minimum(n.v, 1) * n.x <= abs(n.v - 1),
    lambda n: n.v * n.x + n.x / n.v - (n.x + 1) / (n.v + n.p) >= 1 / n.v - n.v / n.p,
    lambda n: n.M.T * (n.X + n.p) <= n.v[:, None] * n.M.T,
    lambda n: n.M @ n.x <= n.M @ n.v,
    lambda n: n.M @ n.X + (n.X.T @ n.M.T) * n.p >= np.eye(2) @ n.M @ np.ones((3, 2)),
    lambda n: n.v @ (n.v * n.x - 1) <= np.dot(n.v, n.v),
    lambda n: np.where([True, False, True], n.v, 2) * n.x[::-1] <= [n.p, 1, 2 * n.p],
    lambda n: lf.stack([n.p, n.y]) * lf.stack([n.x[0], n.v[0]]) <= 3,
    lambda n: lf.between(-n.p, n.y + n.v[0], 3 * n.v[1]),
    lambda n: lf.between(None, n.x * n.p, n.v),
    lambda n: lf.between(n.v - 3, n.x, 4),
    lambda n: n.hourly * n.t <= labelled(n.hourly).shift(time=1, fill=0) + labelled(n.hourly).roll(time=2),
    lambda n: n.t.diff("time") <= labelled(n.hourly).diff("time"),
    lambda n: (n.t / n.hourly).resample(time="D").mean() <= labelled(n.hourly).resample(time="D").max(),
    lambda n: n.table * n.ship <= n.cities,
    lambda n: (n.ship * n.cities).sum(by="plant") <= n.table @ n.at,
    lambda n: n.at @ n.cities >= n.cities["u"],
    lambda n: abs(n.p * n.y - n.v[0]) + n.p * lf.max(n.x - n.v) <= 9,
    lambda n: n.p * lf.min(n.x) >= -lf.piecewise(n.y * n.p, [0, 5, 20], [0, 5, 6]),
    lambda n: (n.x[0] + n.p) / (n.y * n.p) <= n.v[0],
    lambda n: lf.implies(n.b, lf.between(n.p, n.v @ n.x + n.p, 4 * n.p)),
    lambda n: lf.implies(1 - n.b, n.x <= n.v),
]


def built(given, state, parameters=False):
    m = lf.Model()
    names = Names(m, {name: m.parameter(name, value) for name, value in given.items()} if parameters else given)
    state(m, names)
    return m, names


def assert_same_matrices(ours, theirs):
    assert ours.A.toarray() == pytest.approx(theirs.A.toarray(), abs=1e-12) and ours.maximize == theirs.maximize
    for part in ("c", "offset", "lb", "ub", "row_lb", "row_ub"):
        assert getattr(ours, part) == pytest.approx(getattr(theirs, part), abs=1e-12), part


@pytest.mark.parametrize("constraint", CONSTRAINTS, ids=range(len(CONSTRAINTS)))
def test_constraints_follow_their_parameters(constraint):
    def state(m, n):
        m.add(constraint(n))

    m, _ = built(data(0), state, parameters=True)
    assert_same_matrices(m.compile(), built(data(0), state)[0].compile())
    for name, value in data(1).items():
        m[name].value = value
    assert_same_matrices(m.compile(), built(data(1), state)[0].compile())
    assert "with" in str(m) and "with" in m._repr_latex_()


def edit_everything(m, n):
    m.variable(lb=-n.p, ub=2 * n.v[0] + 1, cost=n.p)
    m.variables(3, lb=n.v, ub=[n.p + 5, 7, n.v[0] * 9])
    m.variables(index=ROUTES, lb=-n.p, ub=n.table)
    rows, ranges, waiting = m.add(n.x <= n.p), m.add(n.x == n.v), n.x[::-1] >= n.p
    rows.rhs = 2 * n.v
    rows.lb = -n.v
    rows.ub[0] = 3
    ranges.ub = n.v + n.p
    waiting.ub = n.v + 2
    m.add(waiting)
    m.variable(cost=1, column={rows: n.v, ranges[0]: n.p, rows[1]: 1})
    n.x.cost, n.ship.cost, n.t.ub = 1 / n.v, n.table, n.hourly
    n.x.cost[1] = 4
    n.at.fix(n.cities)
    m.objective += n.p * n.p


def test_bounds_costs_and_sides_follow_their_parameters():
    m, _ = built(data(0), edit_everything, parameters=True)
    for model in (m.copy(), pickle.loads(pickle.dumps(m)), m):
        assert_same_matrices(model.compile(), built(data(0), edit_everything)[0].compile())
        for name, value in data(1).items():
            model[name].value = value
        fresh, _ = built(data(1), edit_everything)
        assert_same_matrices(model.compile(), fresh.compile())
        assert [row.ub for row in model.list_constraints()] == pytest.approx(fresh.compile().row_ub)


@pytest.mark.parametrize("backend", ["highs", "simplex"])
def test_long_sums_follow_their_parameters(backend):
    def state(m, n):
        m.add((n.p * n.t - n.hourly / 4).cumsum("time") <= 1, "stock")
        m.add(n.p * n.t.rolling(time=48).sum() <= labelled(n.hourly).rolling(time=48).mean() * 9)
        m.maximize((n.hourly * (n.t * n.hourly).cumsum("time")).sum())

    m, n = built(data(0), state, parameters=True)
    first = m.solve(backend)
    stock = first[m["stock"].expression]
    for name, value in data(1).items():
        m[name].value = value
    fresh, plain = built(data(1), state)
    assert m.solve(backend).objective == pytest.approx(fresh.solve(backend).objective)
    assert n.t.cost.to_numpy() == pytest.approx(plain.t.cost.to_numpy())
    assert m["stock"].rhs.to_numpy() == pytest.approx(fresh["stock"].rhs.to_numpy())
    assert first[m["stock"].expression] == stock
    n.t.cost[HOURS[5]] = plain.t.cost[HOURS[5]] = -1
    assert m.solve(backend).objective == pytest.approx(fresh.solve(backend).objective)


@pytest.fixture
def small():
    m = lf.Model("small")
    p, u = m.parameter("p", 0), m.parameter("u", 2)
    x, y = m.variable("x", lb=0), m.variable("y", lb=0, ub=u)
    cap = m.add(x + p * y <= 6, "cap")
    m.maximize(x + 2 * y)
    return m, p, u, x, y, cap


@pytest.mark.parametrize("backend", [*SOLVERS, "textbook"])
def test_each_new_value_reaches_the_solver(small, backend):
    m, p, u, *_ = small
    for p.value, u.value, best in [(0, 2, 10), (3, 2, 6), (0, 5, 16)]:
        assert m.solve(backend).objective == pytest.approx(best)


def test_a_solution_keeps_the_values_of_its_day(small):
    m, p, u, x, y, cap = small
    p.value = 1
    s, fee = m.solve(), p * y + u
    report = str(s.report())
    m.add(x >= 4 * u)
    infeasible = m.solve()
    p.value, u.value, late = 7, 1, m.parameter("late", 1)
    assert (s[p], s["u"], s[fee], s[y / p / u], s[abs(x - 3 * u)], s.slack(cap)) == (1, 2, 4, 1, 2, 0)
    assert str(s.report()) == report and "cap: x + y <= 6\n  x >= 8\n" in str(infeasible.conflict())
    for unknown in (late, late * x, abs(x - late), lf.stack([late, x]), x / (p - 1)):
        with pytest.raises(lf.NoValueError, match="parameter"):
            s[unknown]


def test_an_assignment_replaces_a_parameter(small):
    _, p, u, x, y, cap = small
    cap.rhs, x.cost = 3 * u, u
    assert (cap.rhs, x.cost, y.ub, cap.coefficient(y), (u * x + u).terms(), (u * x + u).constant) == (
        6,
        2,
        2,
        0,
        {x: 2},
        2,
    )
    cap.rhs, x.cost, y.ub = 5, 1, 3
    cap.set_coefficient(y, 4)
    p.value = u.value = 9
    assert (cap.rhs, x.cost, y.ub, cap.coefficient(y)) == (5, 1, 3, 4)


def test_a_fixed_variable_gets_back_a_bound_that_has_moved(small):
    _, p, u, _, y, _ = small
    y.fix(p + 1)
    p.value, u.value = 6, 4
    assert (y.lb, y.ub) == (7, 7)
    y.unfix()
    assert (y.lb, y.ub) == (0, 4)


def test_a_refused_value_changes_nothing(small):
    m, p, u, x, _, _ = small
    v, by_label = m.parameter("v", [1, 2]), m.parameter("by_label", {"a": 1, "b": 2})
    m.add(x / v[0] <= 9)
    text = str(m)
    for parameter, values in [
        (p, [math.nan, math.inf, "3", None, [1, 2], u, x]),
        (u, [-math.inf]),
        (v, [[0, 5], [1, 2, 3], [1, math.nan], {"a": 1}, v]),
        (by_label, [{"a": 1}, {"a": 1, "b": 2, "c": 3}, [1, 2], {"a": 1, "b": "2"}]),
    ]:
        for value in values:
            with pytest.raises(lf.LinformError):
                parameter.value = value
    for name, value in [("x", 1), ("p", 1), (None, 1), ("new", math.nan), ("new", "1"), ("new", 2 * p), ("new", None)]:
        with pytest.raises(lf.LinformError):
            m.parameter(name, value)
    assert str(m) == text and m.solve().objective == 10


def test_an_infinity_may_lift_a_limit_and_nothing_else(small):
    m, p, u, x, y, cap = small
    cap.rhs = limit = m.parameter("limit", math.inf)
    assert m.solve().status == "unbounded"
    for use in (lambda: limit * x, lambda: abs(x - limit), lambda: m.variable(lb=limit), lambda: x / p):
        with pytest.raises(ValueError):
            use()
    floor = m.add(y >= limit)
    with pytest.raises(ValueError, match="y >= limit"):
        m.solve()
    m.remove(floor)
    limit.value, u.value, p.value = 6, math.inf, 1
    assert m.solve().objective == 12


def test_nothing_freezes_a_value_silently(small):
    m, _, u, x, y, cap = small
    v, other = m.parameter("v", [1.0, 2.0]), lf.Model().parameter("other", 1)
    for use in (float, int, bool, round, math.sqrt, lambda p: p < 1, lambda p: bool(p >= 1), lambda p: max(p, 1)):
        for value in (u, 2 * u + 1, v, v * u):
            with pytest.raises(TypeError, match="follows parameters"):
                use(value)
    for use in (
        lambda: np.asarray(v, dtype=float),
        lambda: np.exp(v),
        lambda: np.where(v, x, y),
        lambda: range(u),
        lambda: x**u,
        lambda: u**x,
        lambda: u * x * y,
        lambda: u * (x / (y + 1)),
        lambda: lf.piecewise(x, [0, u], [0, 1]),
        lambda: lf.sos2([x, y], weights=v),
        lambda: lf.LabelledValues({"a": u}),
        lambda: m.soften(cap, penalty=u),
        lambda: m.solve(time_limit=u),
        lambda: m.solve(start={x: u}),
        lambda: m.remove(u),
        lambda: other * x,
        lambda: x / other,
        lambda: m.variable(ub=other),
        lambda: m.variables(2, ub=other),
        lambda: setattr(cap, "rhs", other),
        lambda: setattr(x, "cost", other),
    ):
        with pytest.raises((TypeError, ValueError)):
            use()
    with pytest.raises(AttributeError):
        (2 * u).value = 3


def test_a_removed_variable_does_not_hide_behind_a_parameter(small):
    m, _, u, x, y, _ = small
    term = u * y
    m.remove(y)
    for use in (lambda: m.add(x + term <= 1), lambda: m.minimize(term), lambda: abs(term)):
        with pytest.raises(ValueError, match="y was removed"):
            use()
    assert "cap: x <= 6" in str(m)


def test_a_model_prints_its_parameters(small):
    m, p, u, x, y, _ = small
    v = m.parameter("v", {"a": 1.5})
    m.add(lf.between(p, (1 - p) * x + y / u, 2 * v["a"] + 1))
    m.objective += u * lf.min(x, 1)
    assert str(m).splitlines()[2:] == [
        "  x + 2 y + u min(x, 1)",
        "subject to",
        "  cap: x + p y <= 6",
        "  p <= (-p + 1) x + (1 / u) y <= 2 v[a] + 1",
        "where",
        "  x >= 0",
        "  0 <= y <= u",
        "with",
        "  p = 0",
        "  u = 2",
        "  v[a] = 1.5",
    ]


def test_files_softening_exact_solves_and_sweeps_take_the_present_values(small, tmp_path):
    m, p, u, x, y, cap = small
    p.value, u.value = 0.1, 3
    m.add(x <= u / 10)
    s = m.solve(exact=True)
    m.write(tmp_path / "small.lp")
    assert lf.read(tmp_path / "small.lp").solve().objective == pytest.approx(6.3)
    floor = m.add(y >= 2 * u)
    missed = m.soften(floor, penalty=1)
    m.maximize(y - u * missed)
    u.value = 4
    assert m.solve().objective == 4 - 4 * 4
    assert s.exact(x + p * y) == Fraction(3, 5) and s.verify().proven

    def scenario(value):
        copy = m.copy()
        copy[u].value = value
        return copy

    assert [(result["u"], result.objective) for result in lf.sweep(scenario, [1, 2])] == [(1, 0), (2, -2)]
    assert u.value == 4 and cap.rhs == 6


def test_blank_cells_are_no_labels():
    m, table = lf.Model(), pd.DataFrame({"u": [1, 2], "v": [3, math.nan]}, index=["a", "b"])
    cost, x = m.parameter("cost", table), m.variables("x", index=[("u", "a"), ("u", "b"), ("v", "a")])
    m.minimize((cost * x).sum())
    cost.value = table * 2
    assert list(x.cost.values()) == [2, 4, 6]


def test_a_relaxation_keeps_what_a_kind_makes_of_its_bounds():
    m = lf.Model()
    p = m.parameter("p", 0.5)
    b, lot = m.variable("b", -p, p, "binary"), m.variable("lot", p, 2 * p, "semicontinuous")
    relaxed = m.relaxed()
    p.value = relaxed[p].value = 3
    assert [(x.lb, x.ub) for x in (b, relaxed[b], lot, relaxed[lot])] == [(0, 1), (0, 1), (3, 6), (0, 6)]


@pytest.mark.parametrize("backend", ["highs", "simplex"])
def test_lazy_rows_and_ranked_objectives_follow_their_parameters(backend):
    m = lf.Model()
    p, (a, b) = m.parameter("p", 1), m.variables("x", 2, lb=0, ub=4, kind="integer")
    m.maximize(a + b)
    m.then_minimize(p * a + 2 * b + p)
    m.objective += 1
    for p.value, objectives in [(1, [6, 7]), (3, [6, 14])]:
        s = m.solve(backend, lazy=lambda point: lf.between(p, p * a + p * b, 5 * p) if point[a + b] > 5 else None)
        assert list(s.objectives) == pytest.approx(objectives)
    assert [s.objective for s in m.solve_best(2, backend)] == [9, 8]
    with pytest.raises(ValueError, match="changed model"):
        m.solve(backend, lazy=lambda point: setattr(p, "value", 5))
