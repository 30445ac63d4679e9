"""Values, duals and slacks, and what a solution refuses to say."""

import itertools
import math
import os
import subprocess
import sys

import pytest

import linform as lf

BACKENDS = ["highs", "cbc", "simplex"]
FORMS = ["general", "standard", "inequality"]


@pytest.fixture(params=itertools.product(BACKENDS, FORMS), ids="-".join)
def solve(request):
    backend, form = request.param
    return lambda m, **arguments: m.solve(backend, form=form, **arguments)


def test_values_duals_slacks_and_reduced_costs(solve):
    m = lf.Model()
    x, y, z = (m.variable(name, lb=0) for name in "xyz")
    both, alone, loose = m.add([x + y + z <= 6, x <= 4, y <= 10])
    m.maximize(4 * x + 3 * y + z + 7)
    s = solve(m)
    assert (s.status, s.feasible, s.gap) == ("optimal", True, 0)
    assert [s.objective, s.bound, s[x], s["y"], s[2 * x + 1]] == pytest.approx([29, 29, 4, 2, 9])
    assert s.dual([both, alone, loose]) == pytest.approx([3, 1, 0])
    assert s.slack([both, alone, loose]) == pytest.approx([0, 0, 8])
    assert s.reduced_cost({"x": x, "z": z}) == pytest.approx({"x": 0, "z": -2})
    assert type(s[x]) is type(s[x + y]) is type(s.dual(both)) is float


WRITINGS = {
    "x <= 3": (lambda x, y: x <= 3, 5),
    "3 >= x": (lambda x, y: 3 >= x, 5),
    "-x >= -3": (lambda x, y: -x >= -3, -5),
    "3 == x": (lambda x, y: 3 == x, 5),
    "expression <= variable": (lambda x, y: x + 0 <= y, 5),
    "expression == variable": (lambda x, y: x + 0 == y, 5),
    "variable == expression": (lambda x, y: y == x + 0, -5),
    "variable >= expression": (lambda x, y: y >= x + 0, -5),
    "range": (lambda x, y: lf.between(1, x, 3), 5),
}


@pytest.mark.parametrize("writing", WRITINGS)
@pytest.mark.parametrize("sense", [1, -1])
def test_a_dual_is_the_change_per_unit_on_the_right(writing, sense):
    m = lf.Model()
    x, y = m.variable("x"), m.variable("y", 3, 3)
    write, dual = WRITINGS[writing]
    row = m.add(write(x, y))
    (m.maximize if sense > 0 else m.minimize)(5 * sense * x)
    before = m.solve()
    assert before.dual(row) == pytest.approx(sense * dual)
    if writing == "range":
        row.ub += 1
    else:
        row.rhs += 1
    assert m.solve().objective - before.objective == pytest.approx(sense * dual)


def test_a_solution_is_a_snapshot():
    m = lf.Model()
    x = m.variable("x")
    low = m.add(x >= 2, name="low")
    m.minimize(x)
    first = m.solve()
    high, y = m.add(x >= 5), m.variable("y")
    low.rhs = 1
    m.remove(low)
    m.add(x <= 1, name="low")
    last = m.solve()
    assert (first[x], first.objective, first.dual("low"), first.slack(low)) == (2, 2, 1, 0)
    for attempt in (lambda: first[y], lambda: first[x + y], lambda: first.dual(high)):
        with pytest.raises(lf.NoValueError, match="not in the model at this solve"):
            attempt()
    assert (last.status, last.feasible) == ("infeasible", False)
    for attempt in (lambda: last[x], lambda: last.objective, lambda: last.dual(high), lambda: last.slack(high)):
        with pytest.raises(lf.NoValueError, match="infeasible"):
            attempt()
    with pytest.raises(AttributeError):
        first.objective = 3


def test_a_mip_has_no_duals(solve):
    m = lf.Model()
    x, b = m.variable("x", lb=0), m.variable("b", kind="binary")
    m.add(x <= 10 * b)
    demand = m.add(x >= 6, name="demand")
    m.minimize(4 * x + 30 * b)
    s = solve(m)
    assert s.objective == pytest.approx(54)
    with pytest.raises(lf.NoValueError, match="integer"):
        s.dual(demand)
    assert solve(m.relaxed()).dual("demand") == pytest.approx(7)


def test_unused_variables_have_values_and_no_objective_is_needed(solve):
    m = lf.Model()
    x, y = m.variable("x", lb=1), m.variable("y", 2, 20)
    for objective in (None, x + 0 * y):
        if objective is not None:
            m.minimize(objective)
        s = solve(m)
        assert s.status == "optimal" and 2 <= s[y] <= 20 and s[x] >= 1
        assert len(m.compile().c) == 2


def test_an_empty_model_has_its_constant(solve):
    m = lf.Model()
    m.maximize(7)
    assert solve(m).objective == 7


def test_crossed_bounds_are_infeasible_and_named():
    m = lf.Model()
    m.variable("stock", lb=3, ub=1)
    s = m.solve()
    assert s.status == "infeasible" and "stock" in s.message


@pytest.mark.parametrize("backend", BACKENDS)
def test_a_start_never_passes_for_the_optimum(backend):
    m = lf.Model()
    a, b = m.variable("a", kind="binary"), m.variable("b", kind="binary")
    m.add(a + b <= 1)
    m.maximize(6 * a + 2 * b)
    assert m.solve(backend, start={a: 0, "b": 1}).objective == 6
    with pytest.raises(ValueError, match="start of a is NaN"):
        m.solve(backend, start={a: math.nan})


@pytest.mark.parametrize("form", FORMS)
def test_compiled_forms_recover_the_variables_in_creation_order(form):
    m = lf.Model()
    x, gone, y = m.variable("x", -2, 4), m.variable("gone"), m.variable("y")
    m.add(x + y + gone == 1)
    m.maximize(2 * x - abs(y))
    m.remove(gone)
    lp = m.compile(form)
    assert list(lp.recover(lf.solve(lp).x)) == pytest.approx([4, -3])


def test_answers_do_not_depend_on_the_hash_seed():
    program = (
        "import linform as lf; m = lf.Model(); v = {n: m.variable(n, lb=0) for n in 'pqr'};"
        "e = sum(v[n] for n in set('pqr')); m.add(e >= 1); m.minimize(e); print(m, m.solve()[v])"
    )
    outputs = {
        subprocess.run(
            [sys.executable, "-c", program], env=os.environ | {"PYTHONHASHSEED": seed}, capture_output=True, check=True
        ).stdout
        for seed in ("1", "2")
    }
    assert len(outputs) == 1


def test_an_earlier_solution_is_a_start_for_the_variables_that_remain():
    m = lf.Model()
    gone, a, b = (m.variable(name, kind="binary") for name in ("gone", "a", "b"))
    m.add(gone + a + b <= 1)
    m.maximize(2 * b)
    earlier = m.solve()
    m.remove(gone)
    m.maximize(6 * a + 2 * b)
    stopped = m.solve("simplex", start=earlier, time_limit=0)
    assert (stopped.status, stopped[a], stopped[b]) == ("time_limit", 0, 1)
    with pytest.raises(ValueError, match="belongs to"):
        m.copy().solve(start=earlier)
