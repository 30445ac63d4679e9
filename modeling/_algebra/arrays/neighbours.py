"""Gets SciPy and pandas to leave `matrix @ array` to the array, which neither has a protocol for."""

from __future__ import annotations

import functools
import importlib.util
import sys
from importlib.machinery import ModuleSpec
from typing import Any

from linform._algebra.collection import ExpressionCollection
from linform._algebra.labels.selecting import ByLabel


def asked_by(package: str) -> bool:
    """Whether the caller was called from inside this package, as `__array__` is by np.asarray there."""
    caller = sys._getframe(1).f_back
    return caller is not None and bool(caller.f_globals.get("__name__", "").startswith(f"{package}."))


@functools.cache
def make_pandas_yield() -> None:
    """pandas honours `__pandas_priority__` in every operator but `@`, where it would match labels by position.

    So the `dot` of its two classes is wrapped, now or when the user imports pandas. Other operands see no change.
    """
    if "pandas" in sys.modules:
        _wrap_dot(sys.modules["pandas"])
    else:
        sys.meta_path.insert(0, _AfterPandas())


def _wrap_dot(pandas: Any) -> None:
    def yielding(dot: Any) -> Any:
        @functools.wraps(dot)
        def wrapper(self: Any, other: Any) -> Any:
            is_ours = isinstance(other, ExpressionCollection | ByLabel) and hasattr(other, "__rmatmul__")
            return other.__rmatmul__(self) if is_ours else dot(self, other)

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
