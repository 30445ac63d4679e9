"""A user's program, for mypy: each `assert_type` fails if linform gives Any, and each ignore if it is not needed."""

from typing import assert_type

import numpy as np
from numpy.typing import NDArray

import linform as lf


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
    assert_type(lp.recover(lf.solve(lp).x), NDArray[np.float64])
    return m


assert_type(lf.sweep(build, [1.0, 2.0])[0].objective, float)
assert_type(lf.read("plan.mps"), lf.Model)
assert_type(lf.compiled, bool)
