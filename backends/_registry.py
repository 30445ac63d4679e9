"""The backends by name: built in, registered, or installed as entry points. Each is imported on first use."""

import functools
import importlib
import importlib.util
import sys
from typing import TYPE_CHECKING, Any

from linform.backends._contract import Backend, Capabilities
from linform.transforms._convert import FORMS
from linform.transforms._errors import BackendError, InvalidTypeError, InvalidValueError, UnknownNameError
from linform.transforms._spelling import suggestion

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

BUILT_IN = ("highs", "cbc", "simplex", "textbook")
# The package that each of these needs. Their names are not reserved: a user's own backend comes first.
OPTIONAL = {"scip": "pyscipopt", "gurobi": "gurobipy", "cplex": "cplex", "xpress": "xpress", "glpk": "swiglpk"}
_loaded: dict[str, Backend] = {}


@functools.cache
def _entry_points() -> dict[str, "EntryPoint"]:
    from importlib.metadata import entry_points

    return {point.name: point for point in entry_points(group="linform.backends")}


def _is_installed(package: str) -> bool:
    if package in sys.modules:
        return getattr(sys.modules[package], "__file__", None) is not None
    # A mere folder of that name, as for a solver's logs, has no origin.
    return (found := importlib.util.find_spec(package)) is not None and found.origin is not None


def available_backends() -> list[str]:
    """The names that `solve` accepts: the built-in backends, the optional ones that are installed, and then the rest.

    None is imported, and no licence is taken.
    """
    ours = [*BUILT_IN, *(name for name, package in OPTIONAL.items() if _is_installed(package))]
    return [*ours, *sorted({*_loaded, *_entry_points()}.difference(ours))]


def install_line(name: str) -> str:
    return f'pip install "linform[{name}]"'


def register_backend(name: str, backend: Backend) -> None:
    """Makes `backend` available under `name` in this process, in place of any earlier one of that name.

    A backend is an object with a `capabilities` attribute and a `solve(lp, settings)` method: see `Backend`.
    The names "highs", "cbc", "simplex" and "textbook" cannot be taken.
    """
    if not isinstance(name, str):
        raise InvalidTypeError(
            f"A backend's name must be a string, not {name!r}. Call register_backend(name, backend)."
        )
    if not name.strip():
        raise InvalidValueError("A backend's name cannot be blank.")
    if name in BUILT_IN:
        raise InvalidValueError(f"The name {name!r} belongs to a built-in backend. Choose another.")
    _loaded[name] = _checked(name, backend)


def _checked(name: str, backend: Any) -> Backend:
    if isinstance(backend, type):
        raise InvalidTypeError(f"The backend {name!r} is a class. Pass an instance: {backend.__name__}().")
    if not isinstance(getattr(backend, "capabilities", None), Capabilities) or not callable(
        getattr(backend, "solve", None)
    ):
        raise InvalidTypeError(
            f"The backend {name!r} is {backend!r}, but a backend needs a `capabilities` attribute that holds a "
            "linform.backends.Capabilities, and a method solve(lp, settings)."
        )
    if (form := backend.capabilities.form) not in FORMS:
        raise UnknownNameError(f"The backend {name!r} declares the unknown form {form!r}. {suggestion(form, FORMS)}")
    checked: Backend = backend
    return checked


def find_backend(backend: str | Backend) -> tuple[str, Backend]:
    """The name and the object of a backend that was given as either."""
    if not isinstance(backend, str):
        if not hasattr(backend, "solve"):
            raise InvalidTypeError(
                f"backend must be a name, but it is {backend!r}. {suggestion(backend, available_backends())}"
            )
        name = next((name for name, known in list(_loaded.items()) if known is backend), type(backend).__name__)
        return name, _checked(name, backend)
    if (found := _loaded.get(backend)) is None:
        found = _loaded[backend] = _checked(backend, _load(backend))
    return backend, found


def _load(name: str) -> Any:
    ours = name in BUILT_IN or name not in _entry_points()
    if ours and name not in BUILT_IN:
        if name not in OPTIONAL:
            known = dict.fromkeys((*available_backends(), *OPTIONAL))
            raise UnknownNameError(f"There is no backend {name!r}. {suggestion(name, known)}")
        if not _is_installed(OPTIONAL[name]):
            raise BackendError(f"The backend {name!r} needs the package {OPTIONAL[name]}. Run: {install_line(name)}")
    try:
        if ours:
            return importlib.import_module(f"linform.backends.{name}").backend
        return _entry_points()[name].load()
    except Exception as error:
        raise BackendError(
            f"The backend {name!r} failed to load ({type(error).__name__}: {error}). "
            "Reinstall it, or choose another backend."
        ) from error
