"""An algebraic modeling language for linear and mixed-integer programs. Start with `Model`.

This package is what users type. Its folders import downward only: `_cli`, `plot`, `_sweep` and `_interop`, then
`_model`, `_results`, `_algebra`, `_display` and `_storage`. To read the source, start with `_model/model.py`.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from linform._algebra.arrays.labelled import LabelledConstraints, LabelledExpressions, LabelledVariables
from linform._algebra.arrays.parameters import LabelledParameters, ParameterArray
from linform._algebra.arrays.shaped import ConstraintArray, ExpressionArray, VariableArray
from linform._algebra.arrays.values import LabelledValues
from linform._algebra.functions import between, implies, max, min, norm, piecewise, sum
from linform._algebra.layouts.building import product
from linform._algebra.operations.joining import concatenate, stack
from linform._algebra.ordered_sets import sos1, sos2
from linform._algebra.scalars import expression
from linform._algebra.scalars.constraint import Constraint
from linform._algebra.scalars.expression import Expression, Variable
from linform._algebra.scalars.parameter import Parameter
from linform._model.model import Model
from linform._model.reading import read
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
    "Bound",
    "Conflict",
    "Constraint",
    "ConstraintArray",
    "Expression",
    "ExpressionArray",
    "LabelledConstraints",
    "LabelledExpressions",
    "LabelledParameters",
    "LabelledValues",
    "LabelledVariables",
    "LinformError",
    "LinformWarning",
    "Model",
    "NoValueError",
    "Parameter",
    "ParameterArray",
    "Ray",
    "Report",
    "Result",
    "ScenarioResult",
    "Solution",
    "Status",
    "SweepResults",
    "Variable",
    "VariableArray",
    "Verification",
    "available_backends",
    "between",
    "compiled",
    "concatenate",
    "from_pulp",
    "implies",
    "max",
    "min",
    "norm",
    "piecewise",
    "product",
    "read",
    "register_backend",
    "solve",
    "sos1",
    "sos2",
    "stack",
    "sum",
    "sweep",
]

# These load on first use, which keeps `import linform` light. Each maps to its module.
_LAZY_MODULES = {"errors": "linform.errors", "plot": "linform.plot"}
_LAZY_NAMES = {
    "Bound": "linform._results.conflict",
    "Conflict": "linform._results.conflict",
    "Ray": "linform._results.ray",
    "Report": "linform._results.report",
    "Verification": "linform._results.verification",
    "from_pulp": "linform._interop.from_pulp",
}

if _TYPE_CHECKING:
    from linform import errors as errors
    from linform import plot as plot
    from linform._interop.from_pulp import from_pulp
    from linform._results.conflict import Bound, Conflict
    from linform._results.ray import Ray
    from linform._results.report import Report
    from linform._results.verification import Verification

    __version__: str
else:

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return _import_module("importlib.metadata").version("linform")
        if name in _LAZY_MODULES:
            return _import_module(_LAZY_MODULES[name])
        if name in _LAZY_NAMES:
            return getattr(_import_module(_LAZY_NAMES[name]), name)
        raise AttributeError(f"module 'linform' has no attribute {name!r}")

    def __dir__() -> list[str]:
        # `plot` is left out, since tools that visit every name would fail without matplotlib.
        return sorted({*globals(), *__all__, "errors", "__version__"})
