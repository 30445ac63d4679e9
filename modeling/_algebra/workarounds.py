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

from linform.transforms._errors import users_stack_level as users_stack_level


class PassesForDict:
    """For `DataFrame({"a": values})`, which aligns a column by label only if `isinstance(column, dict)`.

    Any other mapping is read by position. A real dict would cost a Python object for each label.
    """

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return dict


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
