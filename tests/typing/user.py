"""A user's program, for mypy: each `assert_type` fails if linform gives Any, and each ignore if it is not needed."""

from typing import assert_type

import numpy as np
from numpy.typing import NDArray

import linform as lf

Floats = NDArray[np.float64]


def build(demand: float) -> lf.Model:
    m = lf.Model("plan")
    x = assert_type(m.variable("x", lb=0), lf.Variable)
    grid = assert_type(m.variables("X", (3, 4), lb=0), lf.VariableArray)
    assert_type(m.variables("ship", index=["a", "b"], lb=0), lf.LabelledVariables)
    assert_type(2 * x + 1, lf.Expression)
    assert_type(m.add(2 * x + 1 >= demand), lf.Constraint)
    assert_type(m.add(grid <= 1), lf.ConstraintArray)
    m.minimize(x)
    m.minimize("cost")  # type: ignore[arg-type]

    s = assert_type(m.solve("simplex", time_limit=10), lf.Solution)
    assert_type(s.status, lf.Status)
    assert_type(s.objective, float)
    assert_type(s[x], float)
    m.solve(timelimit=10)  # type: ignore[arg-type]

    lp = assert_type(m.compile("standard"), lf.LP.Standard)
    assert_type(lp.recover(lf.solve(lp).x), Floats)
    return m


def add_and_soften(m: lf.Model, x: lf.Variable, grid: lf.VariableArray, ship: lf.LabelledVariables) -> None:
    assert_type(m.add(ship <= 1), lf.LabelledConstraints)
    assert_type(m.add(x <= limit for limit in range(3)), list[lf.Constraint])
    assert_type(m.add([grid <= 1, grid >= 0]), list[lf.ConstraintArray])
    assert_type(m.add({"cap": x <= 1}), dict[str, lf.Constraint])
    assert_type(m.copy()[x], lf.Variable)
    assert_type(m.copy()[ship], lf.LabelledVariables)
    assert_type(m.soften(x <= 1), lf.Expression)
    assert_type(m.soften([x <= 1], penalty=2), list[lf.Expression])
    assert_type(m.soften(grid <= 1), lf.ExpressionArray)
    assert_type(m.soften(ship <= 1), lf.LabelledExpressions)


def read_by_variable(s: lf.Solution, x: lf.Variable, grid: lf.VariableArray, ship: lf.LabelledVariables) -> None:
    assert_type(s[2 * grid], Floats)
    assert_type(s[ship], lf.LabelledValues)
    assert_type(s[[x, 2 * x]], list[float])
    assert_type(s[{"a": x}], dict[str, float])
    assert_type(s.reduced_cost(x), float)
    assert_type(s.reduced_cost(grid), Floats)
    assert_type(s.reduced_cost(ship), lf.LabelledValues)
    assert_type(s.cost_range(x), tuple[float, float])
    assert_type(s.cost_range(grid), tuple[Floats, Floats])
    assert_type(s.cost_range(ship), tuple[lf.LabelledValues, lf.LabelledValues])
    ray = assert_type(s.ray(), lf.Ray)
    assert_type(ray[x], float)
    assert_type(ray[grid], Floats)
    assert_type(ray[ship], lf.LabelledValues)


def read_by_constraint(
    s: lf.Solution, cap: lf.Constraint, rows: lf.ConstraintArray, need: lf.LabelledConstraints
) -> None:
    assert_type(s.dual(cap), float)
    assert_type(s.dual(rows), Floats)
    assert_type(s.dual(need), lf.LabelledValues)
    assert_type(s.dual([cap]), list[float])
    assert_type(s.dual({1: cap}), dict[int, float])
    assert_type(s.slack(cap), float)
    assert_type(s.slack(rows), Floats)
    assert_type(s.slack(need), lf.LabelledValues)
    assert_type(s.rhs_range(cap), tuple[float, float])
    assert_type(s.rhs_range(rows), tuple[Floats, Floats])


def explain(s: lf.Solution) -> None:
    assert_type(s.verify(), lf.Verification)
    assert_type(s.report(), lf.Report)
    try:
        conflict = assert_type(s.conflict(), lf.Conflict)
        assert_type(conflict.bounds[0], lf.Bound)
    except lf.errors.FileFormatError as error:
        assert_type(error.line, int | None)


assert_type(lf.sweep(build, [1.0, 2.0])[0].objective, float)
assert_type(lf.read("plan.mps"), lf.Model)
assert_type(lf.compiled, bool)
