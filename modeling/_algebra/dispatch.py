"""The calls that go up the layers of the algebra. The upper layer registers itself here when it is imported."""

from collections.abc import Callable
from typing import Any

# `x * data`, for a scalar x and a list, ndarray or table, none of which has a reflected operator that could take over.
# It takes the operator's symbol and both operands. operations/operators.py sets it.
with_array: Callable[[str, Any, Any], Any]

# `expression_from`, for the expression of a constraint. scalars/expression.py sets it.
expression_from: Callable[[Any, Any, Any, float], Any]

# For each class of layout, what makes its arrays of "variables", "expressions", "constraints" and "values". Operations
# need those for their results. arrays/shaped.py and arrays/labelled.py enter them, and `Layout._array` looks them up.
constructors: dict[type, dict[str, Callable[..., Any]]] = {}
