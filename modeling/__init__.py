"""An algebraic modeling language for linear and mixed-integer programs. Start with `Model`."""

from linform import _expression
from linform._constraint import Constraint
from linform._expression import Expression, Variable
from linform._files import read
from linform._functions import between, implies, max, min, norm, piecewise, sum
from linform._model import Model
from linform._solution import Solution
from linform.backends import Result, Status, available_backends, register_backend, solve
from linform.transforms import LP
from linform.transforms._errors import BackendError, LinformError, LinformWarning, NoValueError

# Whether the hot modules were compiled at install. Without a C compiler the same source runs interpreted.
compiled: bool = not _expression.__file__.endswith(".py")

__all__ = [
    "LP",
    "BackendError",
    "Constraint",
    "Expression",
    "LinformError",
    "LinformWarning",
    "Model",
    "NoValueError",
    "Result",
    "Solution",
    "Status",
    "Variable",
    "available_backends",
    "between",
    "compiled",
    "implies",
    "max",
    "min",
    "norm",
    "piecewise",
    "read",
    "register_backend",
    "solve",
    "sum",
]
