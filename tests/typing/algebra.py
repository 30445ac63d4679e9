"""The types that indexing and mixed operands give, for mypy."""

from typing import assert_type

import numpy as np

import linform as lf

m = lf.Model()
x = m.variable("x")
X = m.variables("X", (3, 4))
ship = m.variables("ship", index=[("a", "b"), ("a", "c")])
data = np.ones(3)

assert_type(X[0, 0], lf.Variable)
assert_type(X[np.int64(0), 0], lf.Variable)
assert_type(X[0, :], lf.VariableArray)
assert_type(X[..., None], lf.VariableArray)
assert_type(X[1:], lf.VariableArray)
assert_type(X[[2, 0]], lf.VariableArray)
assert_type(X[data > 0], lf.VariableArray)
assert_type((2 * X)[0, 0], lf.Expression)
assert_type(m.add(X[0, :] <= 1)[0], lf.Constraint)
assert_type(m.add(X <= 1)[:, 0], lf.ConstraintArray)

assert_type(ship["a", "b"], lf.Variable)
assert_type(ship["a", :], lf.LabelledVariables)
assert_type(ship[:, "b"], lf.LabelledVariables)
assert_type(ship[[("a", "b")]], lf.LabelledVariables)
assert_type(ship.sum(by=0)["a"], lf.Expression)
assert_type(m.add(ship <= 1)["a", "b"], lf.Constraint)
assert_type(lf.LabelledValues({"a": 1.0})["a"], float)

assert_type(x * 2, lf.Expression)
assert_type(x * np.float64(2), lf.Expression)
assert_type(x * data, lf.ExpressionArray)
assert_type(data * x, lf.ExpressionArray)
assert_type(x - [1, 2], lf.ExpressionArray)
assert_type(x + X, lf.ExpressionArray)
assert_type(x * ship, lf.LabelledExpressions)
assert_type(x <= data, lf.ConstraintArray)
assert_type(x == 1, lf.Constraint)
x * "2"  # type: ignore[operator]
