"""Reading and editing coefficients and costs, new columns, and fixing."""

import math

import numpy as np
import pytest

import linform as lf
from support.backends import SOLVERS


@pytest.fixture
def plan():
    m = lf.Model()
    x, y = m.variable("x", lb=0, ub=4), m.variable("y", lb=0)
    cap = m.add(2 * x + 1 <= 13 - y, "cap")
    m.maximize(3 * x + y + 5)
    return m, x, y, cap


def test_expressions_and_constraints_show_their_terms(plan):
    m, x, y, cap = plan
    assert (cap.expression.terms(), cap.expression.constant, cap.rhs) == ({x: 2, y: 1}, 0, 12)
    assert (m.objective.terms(), m.objective.constant) == ({x: 3, y: 1}, 5)
    assert (x.terms(), (x + y - x).terms(), lf.sum([]).terms()) == ({x: 1}, {y: 1}, {})
    assert (cap.coefficient(x), x.cost, (x >= 1).coefficient(y)) == (2, 3, 0)
    m.remove(y)
    assert cap.expression.terms() == {x: 2}
    with pytest.raises(TypeError, match=r"holds abs\(x\)"):
        (abs(x) + 1).terms()


@pytest.mark.parametrize("backend", SOLVERS)
def test_edits_reach_the_solver_and_no_earlier_solution(plan, backend):
    m, x, y, cap = plan
    before, first, compiled = cap.expression, m.solve(backend), m.compile()
    report = str(first.report())
    cap.set_coefficient(x, 1)
    assert m.solve(backend).objective == 25
    y.cost = 4
    assert m.solve(backend).objective == 53
    cap.set_coefficient(y, 0)
    assert m.solve(backend).status == "unbounded"
    m.objective -= 5 * y
    assert m.solve(backend).objective == 17
    assert (first.objective, first.slack(cap), str(first.report())) == (21, 0, report)
    assert before.terms() == {x: 2, y: 1} and compiled.A.toarray().tolist() == [[2, 1]]


@pytest.mark.parametrize("backend", SOLVERS)
@pytest.mark.parametrize("empty", [False, True])
def test_a_new_column_enters_existing_rows(backend, empty):
    m = lf.Model()
    if empty:
        first, second = m.add(lf.sum([]) >= 4), m.add(lf.sum([]) >= 3)
        assert m.solve(backend).status == "infeasible"
        m.variable("p", lb=0, cost=1, column={first: 2})
        m.variable("q", lb=0, cost=1, column={second: 1})
    else:
        p, q = m.variable("p", lb=0), m.variable("q", lb=0)
        first, second = m.add(2 * p >= 4), m.add(q >= 3)
        m.minimize(p + q)
    assert m.solve(backend).objective == 5
    m.variable("r", lb=0, cost=1, column=[(first, 0.25), (second, 1), (first, 0.75)])
    assert m.solve(backend).objective == 3.5
    m.variable("s", lb=0, cost=1)
    assert m.compile().A.toarray().tolist() == [[2, 0, 1, 0], [0, 1, 1, 0]]


def test_a_column_takes_arrays_and_names():
    m = lf.Model()
    x = m.variables("x", index=["a", "b"])
    need, cap = m.add(x >= 1, "need"), m.add(x.sum() <= 9, "cap")
    new = m.variable(column={need: {"b": 3, "a": 2}, "cap": 1, cap: 1, "need[a]": 5})
    assert [row.coefficient(new) for row in m.list_constraints()] == [7, 3, 2]
    assert need.expression["b"].terms() == {x["b"]: 1, new: 3}


def test_a_refused_edit_changes_nothing(plan):
    m, x, y, cap = plan
    b, gone, stranger = m.variable("b", kind="binary"), m.add(y <= 50), lf.Model().variable()
    switch, ratio = m.add(lf.implies(b, x <= 1)), m.add(x / (y + 1) <= 3)
    m.remove(gone)
    text = str(m)
    for column in (
        {cap: 1, gone: 1},
        {cap: math.nan},
        {cap: "2"},
        {cap: x},
        {x: 1},
        {"absent": 1},
        {x <= 1: 1},
        {cap: 1, switch: 1},
        {ratio: 1},
        [(cap, 1e308), (cap, 1e308)],
        [cap],
        3,
    ):
        with pytest.raises(lf.LinformError):
            m.variable("new", cost=1, column=column)
    for edit in (
        lambda: m.variable("x", column={cap: 1}),
        lambda: m.variable(lb=math.nan, cost=1, column={cap: 1}),
        lambda: m.variable(cost=math.inf),
        lambda: cap.set_coefficient(x, math.inf),
        lambda: cap.set_coefficient(2 * x, 1),
        lambda: cap.set_coefficient(stranger, 1),
        lambda: gone.set_coefficient(x, 1),
        lambda: switch.set_coefficient(x, 1),
        lambda: switch.expression,
        lambda: ratio.coefficient(x),
        lambda: setattr(x, "cost", None),
        lambda: setattr(m, "objective", x <= 1),
        lambda: x.fix(math.nan),
        lambda: x.fix(y),
        lambda: lf.stack([x, y]).fix([1, None]),
    ):
        with pytest.raises(lf.LinformError):
            edit()
    assert str(m) == text


def test_a_ratio_has_no_costs(plan):
    m, x, y, _ = plan
    m.maximize(x / (y + 1))
    for edit in (lambda: x.cost, lambda: setattr(x, "cost", 1), lambda: m.variable(cost=1)):
        with pytest.raises(ValueError, match="ratio"):
            edit()


def test_arrays_have_costs():
    m = lf.Model()
    X, y = m.variables("X", (2, 2)), m.variables("y", index=["a", "b"])
    X.cost = [1, 2]
    X.cost[1, 0] = 7
    y.cost = {"b": 4, "a": 3}
    y.cost *= 2
    assert X.cost.tolist() == [[1, 2], [7, 2]] and dict(y.cost) == {"a": 6, "b": 8}
    assert m.compile().c.tolist() == [1, 2, 7, 2, 6, 8] and not m.compile().maximize


def test_running_sums_read_as_their_variables():
    m = lf.Model()
    x = m.variables("x", 200, lb=0, ub=1)
    totals = x.cumsum()
    rows = m.add(totals <= 50)
    m.maximize(totals[-1])
    assert rows[150].expression.terms() == dict.fromkeys(x[:151], 1)
    assert (rows[150].coefficient(x[3]), rows[150].coefficient(x[151]), x[3].cost) == (1, 0, 1)
    rows[-1].set_coefficient(x[-1], 0.5)
    rows[-1].set_coefficient(x[3], 0)
    assert [rows[-1].coefficient(x[i]) for i in (2, 3, 199)] == [1, 0, 0.5] and rows[-2].coefficient(x[3]) == 1
    assert m.solve().objective == pytest.approx(51)


@pytest.mark.parametrize("kind", ["continuous", "integer", "binary", "semicontinuous", "semi-integer"])
def test_unfix_restores_what_fix_replaced(kind):
    m = lf.Model()
    x = m.variable("x", lb=-2 if kind == "binary" else 1, ub=5, kind=kind, cost=1)
    text, least = str(m), m.solve().objective
    x.fix(0)
    x.fix(1)
    assert (x.lb, x.ub, x.kind, m.solve().objective, m.relaxed().solve().objective) == (1, 1, kind, 1, 1)
    with pytest.raises(ValueError, match="unfix"):
        x.ub = 3
    for model in (m.copy(), m.relaxed(), m):
        model[x].unfix()
        model[x].unfix()
        assert model.solve().objective == least
    assert str(m) == text


def test_arrays_are_fixed_at_a_solution():
    m = lf.Model()
    x = m.variables("x", index=["a", "b", "c"], lb=0, ub={"a": 1, "b": 2, "c": 3})
    m.maximize(x.sum())
    x[["a", "c"]].fix(m.solve()[x][["c", "a"]] / 2)
    assert m.solve().objective == 4
    with pytest.raises(ValueError, match=r"x\[a\] is fixed"):
        x.ub = 7
    x.unfix()
    assert list(x.ub.values()) == [1, 2, 3]


@pytest.mark.parametrize("backend", ["highs", "simplex"])
@pytest.mark.parametrize("edit", ["column", "coefficient", "parameter", "all parameters", "cost", "fix"])
def test_the_next_solve_is_warm(backend, edit):
    random, m = np.random.default_rng(1), lf.Model()
    x, usage = m.variables("x", 90, lb=0), m.parameter("usage", random.uniform(1, 9, (60, 90)))
    rows = m.add(usage @ x <= random.uniform(90, 110, 60))
    m.maximize(random.uniform(4, 5, 90) @ x)
    used = int(m.solve(backend)[x].argmax())
    if edit == "column":
        m.variable(lb=0, ub=0.01, cost=9, column={rows: random.uniform(1, 9, 60)})
    elif edit == "coefficient":
        rows[3].set_coefficient(x[used], usage.value[3, used] + 0.01)
    elif edit == "parameter":
        usage.value[:, used] *= 1.001
    elif edit == "all parameters":
        usage.value *= 1.01
    elif edit == "cost":
        x[used].cost += 0.001
    else:
        x[used].fix(m.solve(backend)[x[used]] * 0.999)
    warm, cold = m.solve(backend), m.copy().solve(backend)
    assert warm.objective == pytest.approx(cold.objective) and warm.iterations <= cold.iterations / 5
