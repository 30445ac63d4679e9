"""Everything in the algebra that leans on how another library, or Python, works inside. Add nothing like it elsewhere.

The public protocols (`__array_ufunc__`, `__array_priority__`, `__pandas_priority__`) do the rest. Each workaround here
keeps up something that users rely on and that no protocol offers, and says what.
"""

from __future__ import annotations

import functools
import importlib.util
import sys
from importlib.machinery import ModuleSpec
from typing import Any

from linform.transforms._errors import InvalidTypeError
from linform.transforms._errors import users_stack_level as users_stack_level

# The functions in which polars and xarray first look at the right operand of one of their operators.
OPERATOR_FUNCTIONS = frozenset(
    "_arithmetic _binary_op _comp _inplace_binary_op _prepare_other_arg dot "
    "__add__ __sub__ __mul__ __truediv__ __matmul__ __eq__".split()
)


def _class_of(thing: object) -> type:
    """`__class__`, which a failing `isinstance` reads. It says what to write for `polars_frame * x` and its kin.

    polars and xarray have no protocol by which an operator yields to its right operand. Left to go on, they fail with
    a message about their own insides, or drop their labels. A type check is all that they ever ask of the operand.
    """
    caller = sys._getframe(1)
    if caller.f_code.co_name in OPERATOR_FUNCTIONS:
        library = caller.f_globals.get("__name__", "").partition(".")[0]
        if library in ("polars", "xarray"):
            raise InvalidTypeError(
                f"An object of {library} cannot stand on the left of {type(thing).__name__}, because {library} "
                "keeps the operation to itself. Turn it round, as in x * data, x >= data, x @ data or -x + data; or "
                "wrap a table, as in lf.LabelledValues(data) * x."
            )
    return dict if issubclass(type(thing), PassesForDict) else type(thing)


own_class: Any = property(_class_of)


def pandas_priority(priority: int) -> Any:
    """`__pandas_priority__`, which says what to write for `series += x`: pandas yields, and then fails on that."""

    def read(thing: object) -> int:
        caller = sys._getframe(1).f_back
        if caller is not None and caller.f_code.co_name == "_inplace_method":
            raise InvalidTypeError(
                f"pandas cannot take {type(thing).__name__} into a table in place. Write a = a + x for a += x, and "
                "likewise for the other operators."
            )
        return priority

    return property(read)


class PassesForDict:
    """For `DataFrame({"a": values})`, which aligns a column by label only if `isinstance(column, dict)`.

    Any other mapping is read by position. A real dict would cost a Python object for each label.
    """

    __class__ = own_class


class TakesOverDot:
    """Marks the classes to whose `__rmatmul__` pandas must leave `table @ array`; see `make_pandas_yield`."""


def asked_by(package: str) -> bool:
    """Whether the caller was called from inside this package, as `__array__` is by np.asarray there.

    `__array__` is not told who asks, and three askers need three answers. NumPy's users want the elements. SciPy leaves
    `sparse @ X` to X only if X converts to one opaque object. pandas would pair labelled elements by position.
    """
    caller = sys._getframe(1).f_back
    return caller is not None and bool(caller.f_globals.get("__name__", "").startswith(f"{package}."))


@functools.cache
def make_pandas_yield() -> None:
    """pandas honours `__pandas_priority__` in every operator but `@`, where it would match labels by position.

    So the `dot` of its two classes is wrapped. Other operands see no change. If pandas is not loaded yet, an import
    hook waits for it: nothing of ours runs between `import pandas` and `W @ x`, and loading it would slow everyone.
    """
    if "pandas" in sys.modules:
        _wrap_dot(sys.modules["pandas"])
    else:
        sys.meta_path.insert(0, _AfterPandas())


def _wrap_dot(pandas: Any) -> None:
    def yielding(dot: Any) -> Any:
        @functools.wraps(dot)
        def wrapper(self: Any, other: Any) -> Any:
            return other.__rmatmul__(self) if issubclass(type(other), TakesOverDot) else dot(self, other)

        return wrapper

    # Tools that block an import leave None in its place.
    for table in (pandas.Series, pandas.DataFrame) if hasattr(pandas, "DataFrame") else ():
        table.dot = yielding(table.dot)


class _AfterPandas:
    """An import hook that finds nothing itself, and runs `_wrap_dot` once pandas has loaded."""

    searching = False

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name != "pandas" or self.searching:
            return None
        self.searching = True
        try:
            spec = importlib.util.find_spec(name)
        finally:
            self.searching = False
        if spec is not None and spec.loader is not None:
            execute = spec.loader.exec_module

            def execute_and_wrap(module: Any) -> None:
                execute(module)
                if module.__name__ == name:
                    _wrap_dot(module)

            spec.loader.exec_module = execute_and_wrap  # type: ignore[method-assign]
        return spec
