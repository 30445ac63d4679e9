"""An algebraic modeling language for linear and mixed-integer programs. Start with `Model`."""

from typing import TYPE_CHECKING as _TYPE_CHECKING

from linform._algebra import expression
from linform._algebra.arrays.joining import concatenate, stack
from linform._algebra.arrays.shaped import ConstraintArray, ExpressionArray, VariableArray
from linform._algebra.constraint import Constraint
from linform._algebra.expression import Expression, Variable
from linform._algebra.functions import between, implies, max, min, norm, piecewise, sum
from linform._algebra.labels.building import product
from linform._algebra.labels.labelled import LabelledConstraints, LabelledExpressions, LabelledVariables
from linform._algebra.labels.values import LabelledValues
from linform._model.files import read
from linform._model.model import Model
from linform._results.solution import Solution
from linform._sweep.results import ScenarioResult, SweepResults
from linform._sweep.sweeping import sweep
from linform.backends import Result, Status, available_backends, register_backend, solve
from linform.transforms import LP
from linform.transforms._errors import BackendError, LinformError, LinformWarning, NoValueError

# Whether the hot modules were compiled at install. Without a C compiler the same source runs interpreted.
compiled: bool = not expression.__file__.endswith(".py")

__all__ = [
    "LP",
    "BackendError",
    "Constraint",
    "ConstraintArray",
    "Expression",
    "ExpressionArray",
    "LabelledConstraints",
    "LabelledExpressions",
    "LabelledValues",
    "LabelledVariables",
    "LinformError",
    "LinformWarning",
    "Model",
    "NoValueError",
    "Result",
    "ScenarioResult",
    "Solution",
    "Status",
    "SweepResults",
    "Variable",
    "VariableArray",
    "available_backends",
    "between",
    "compiled",
    "concatenate",
    "implies",
    "max",
    "min",
    "norm",
    "piecewise",
    "product",
    "read",
    "register_backend",
    "solve",
    "stack",
    "sum",
    "sweep",
]


if not _TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        # `lf.plot` loads matplotlib, so it is imported on first use.
        if name != "plot":
            raise AttributeError(f"module 'linform' has no attribute {name!r}")
        import linform.plot

        return linform.plot
