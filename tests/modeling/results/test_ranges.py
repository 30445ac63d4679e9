import math
import pickle
from math import inf

import numpy as np
import pytest

import linform as lf
from linform.backends._diagnosis import ranging
from linform.backends.conformance._linear import planted
from support.backends import Tampering
from support.diagnosis import Claims, edited, every_route, model_of, production


def generic(seed):
    """A bounded LP with every kind of row and bound, whose numbers make a tie improbable."""
    random = np.random.default_rng(seed)
    rows, columns = random.integers(2, 6), random.integers(5, 8)
    A, point = random.normal(size=(rows, columns)), random.normal(size=columns)
    kind = random.integers(0, 4, rows)
    below, above = random.uniform(0.2, 2, (2, rows)) * (kind != 3)
    row_lb, row_ub = np.where(kind == 0, -inf, A @ point - below), np.where(kind == 1, inf, A @ point + above)
    lb, ub = point - random.uniform(1, 3, columns), point + random.uniform(1, 3, columns)
    return lf.LP.General(random.normal(size=columns), A, row_lb, row_ub, lb, ub, maximize=seed % 2)


def probes(value, low, high, step):
    """Numbers just inside and just outside each end of a range, each with whether it is inside."""
    assert low <= value <= high
    for end, outward in ((low, -1), (high, 1)):
        yield (value + 100 * outward if math.isinf(end) else end - outward * min(step, (high - low) / 2)), True
        if math.isfinite(end):
            yield end + outward * step, False


def check_by_solving(lp, step, exact=True, **route):
    """Inside its range, a change moves the optimum as the point or the dual predicts; outside, it does not."""
    m = model_of(lp)
    s = m.solve(**route)

    def follows(prediction, **changes):
        result = lf.solve(edited(lp, **changes))
        return result.status == "optimal" and abs(result.objective - prediction) < 1e-9 * (1 + abs(prediction))

    for j, x in enumerate(m.list_variables()):
        for cost, inside in probes(lp.c[j], *s.cost_range(x), step):
            if inside or exact:
                c = np.where(np.arange(len(lp.c)) == j, cost, lp.c)
                assert follows(s.objective + (cost - lp.c[j]) * s[x], c=c) == inside, (x, cost)
    activity = lp.A @ s[m.list_variables()]
    for i, row in enumerate(m.list_constraints()):
        side = row.ub if row.ub - activity[i] <= activity[i] - row.lb + 1e-9 else row.lb
        if math.isinf(side) or abs(row.ub + row.lb - 2 * activity[i]) < 1e-9 < row.ub - row.lb:
            continue
        for rhs, inside in probes(side, *s.rhs_range(row), step):
            # Past its activity, a slack row still costs nothing if another optimum can take over.
            if inside or (exact and (s.slack(row) < 1e-9 or step < 0.01)):
                moved = np.arange(len(activity)) == i
                sides = {
                    name: np.where(moved & (old == side), rhs, old)
                    for name, old in (("row_lb", lp.row_lb), ("row_ub", lp.row_ub))
                }
                assert follows(s.objective + (rhs - side) * s.dual(row), **sides) == inside, (row, rhs)


@every_route
def test_the_classic_ranges(route):
    m, x, _ = production()
    s = m.solve(**route)
    assert np.allclose(s.rhs_range(["hours", "wood", "paint"]), [(4, 14), (0, 6), (2, inf)])
    assert np.allclose([s.cost_range(x), s.cost_range("y")], [(3, inf), (0, 4)])


@pytest.mark.parametrize("seed", range(12))
def test_ranges_agree_with_solving_again(seed):
    check_by_solving(generic(seed), 1e-3)


@every_route
def test_every_route_gives_the_same_ranges(route, monkeypatch):
    monkeypatch.setattr(ranging, "LARGEST_EXACT", 0)
    for seed in range(3):
        m = model_of(generic(seed))
        s, reference = m.solve(**route), m.solve()
        assert np.allclose(s.cost_range(m.list_variables()), reference.cost_range(m.list_variables()))
        assert np.allclose(s.rhs_range(m.list_constraints()), reference.rhs_range(m.list_constraints()))


@pytest.mark.parametrize("exact", [True, False], ids=["small", "large"])
@pytest.mark.parametrize("seed", range(10))
def test_degenerate_ranges_are_exact_if_small_and_always_safe(seed, exact, monkeypatch):
    if not exact:
        monkeypatch.setattr(ranging, "LARGEST_EXACT", 0)
    check_by_solving(planted(seed, 4, 5)[0], 0.01, exact, form=["general", "standard"][seed % 2])


def test_a_basis_is_completed_around_the_point_and_the_duals():
    costs = np.random.default_rng(0).integers(1, 9, 100)
    lp = lf.LP.General(costs, np.vstack([np.kron(np.eye(10), np.ones(10)), np.tile(np.eye(10), 10)]), 1, 1, lb=0)
    result = lf.solve(lp, Tampering(lambda lp, answer: {"column_basis": None, "row_basis": None}))
    found = ranging.Ranging(lp, result)
    assert found.degenerate and result._column_basis is None
    assert (found.position[found.rises & found.falls] >= 0).all() and not found.d[found.basic].any()


def test_an_optimum_inside_an_edge():
    m, x, y = production()
    m.maximize(x + y)
    s = m.solve(Claims("optimal", x=[3, 3], duals=[-1, 0, 0]))
    assert np.allclose([s.cost_range(x), s.rhs_range("hours"), s.rhs_range("wood")], [(1, 1), (0, 14), (3, inf)])


def test_no_rows_and_no_columns():
    m = lf.Model()
    m.add(lf.sum([]) <= 5, "idle")
    assert m.solve().rhs_range("idle") == (0, inf)
    m.remove("idle")
    x, fixed = m.variable("x", 1, 2), m.variable("fixed", 3, 3)
    m.minimize(5 * x + fixed)
    assert m.solve().cost_range([x, fixed]) == [(0, inf), (-inf, inf)]


def test_it_is_about_the_model_as_it_was():
    m, x, _ = production()
    s = m.solve()
    m["hours"].rhs = 1
    m.minimize(x)
    assert s.rhs_range("hours") == pickle.loads(pickle.dumps(s)).rhs_range("hours") == (4, 14)
    with pytest.raises(lf.NoValueError, match="was not in the model"):
        s.rhs_range(m.add(x <= 9))
    with pytest.raises(TypeError, match="cost_range takes variables"):
        s.cost_range(x + 1)


@every_route
def test_helpers_do_not_narrow_a_range(route):
    m = lf.Model()
    x, y = m.variable("x", 0, 10), m.variable("y", 0, 10)
    near, loose = m.add(abs(y - 4) <= 1), m.add(lf.max(x, y) <= 8)
    m.minimize(abs(x - 3) - y)
    s = m.solve(**route)
    assert np.allclose([s.cost_range(x), s.rhs_range(near), s.rhs_range(loose)], [(-1, 1), (0, 4), (5, inf)])


def test_ratios_have_no_range():
    m, x, y = production()
    share = m.add(x / (x + y) <= 0.5)
    assert m.solve().rhs_range("hours") == pytest.approx((0, 8))
    with pytest.raises(lf.NoValueError, match="side of a ratio"):
        m.solve().rhs_range(share)
    m.maximize(x / (y + 1))
    with pytest.raises(lf.NoValueError, match="x has no cost range: the objective is a ratio"):
        m.solve().cost_range(x)


@pytest.mark.parametrize("backend", ["highs", "cbc"])
def test_an_integer_model_has_prices_only_once_its_integers_are_fixed(backend):
    m = lf.Model()
    x, b = m.variable("x", 0, 20), m.variable("b", kind="binary")
    m.add(x <= 10 * b)
    demand, shut = m.add(x >= 6), m.add(lf.implies(1 - b, x <= 0))
    m.minimize(4 * x + 30 * b)
    s = m.solve(backend)
    for ask in (lambda: s.dual(demand), lambda: s.cost_range(x), lambda: s.rhs_range(demand), s.report):
        with pytest.raises(lf.NoValueError, match=r"s\.fix_integers\(\)"):
            ask()
    fixed = s.fix_integers(backend)
    assert (fixed.objective, fixed[b], fixed.dual(demand), fixed.rhs_range(demand)) == (54, 1, 4, (0, 10))
    assert fixed.verify().proven and fixed.fix_integers() is fixed and (b.lb, b.kind) == (0, "binary")
    with pytest.raises(lf.NoValueError, match="an implication has no right-hand side"):
        fixed.rhs_range(shut)
    assert fixed.report().constraints.loc[shut.name].isna().tolist() == [True, False, False, True, True, True]
    demand.rhs = 11
    with pytest.raises(lf.NoValueError, match="infeasible"):
        m.solve().fix_integers()
