"""Checks the arguments of a solve, and that the backend can honour each."""

import math
import numbers
from collections.abc import Mapping
from typing import Any, NoReturn

import numpy as np

from linform.backends._contract import DEFAULT_GAP, Capabilities, Settings
from linform.backends._support.options import ARGUMENTS, refuse_option
from linform.transforms import _inputs
from linform.transforms._errors import InvalidIndexError, InvalidTypeError, InvalidValueError, UnknownNameError, warn
from linform.transforms._forms import General
from linform.transforms._spelling import suggestion
from linform.transforms._types import Floats

METHODS = ("dual", "primal", "interior-point", "ellipsoid")
LARGEST_SEED = 2**31 - 2
MOST_THREADS = 1024
# A larger amount counts as this one, and as a time limit it means none.
ENDLESS = 1e300
# What other tools call the arguments, in lower case and without underscores.
SYNONYMS = {
    "solver": "backend",
    "solvername": "backend",
    "timeout": "time_limit",
    "maxseconds": "time_limit",
    "mipgap": "gap",
    "miprelgap": "gap",
    "gaprel": "gap",
    "msg": "verbose",
    "tee": "verbose",
    "warmstart": "start",
    "x0": "start",
    "randomseed": "seed",
    "callback": "lazy",
}


def refuse_arguments(unknown: Mapping[str, object]) -> NoReturn:
    word = next(iter(unknown))
    if word == "lazy":
        raise InvalidTypeError("Only a model's solve and solve_best take lazy rows, as constraints need variables.")
    raise InvalidTypeError(
        f"solve() has no argument {word!r}. {suggestion(SYNONYMS.get(word.lower().replace('_', ''), word), ARGUMENTS)} "
        "A backend's own settings go in options={...}."
    )


def checked_amount(name: str, value: Any, meaning: str) -> float:
    if type(value) is not float and (isinstance(value, bool) or not isinstance(value, numbers.Real)):
        raise InvalidTypeError(f"{name} must be {meaning}, but it is {value!r}.")
    if value != value or value < 0:
        raise InvalidValueError(f"{name} must be {meaning}, at least 0, but it is {value!r}.")
    return float(min(value if isinstance(value, int) else float(value), ENDLESS))


def checked_count(name: str, value: Any, least: int, most: float = math.inf) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise InvalidTypeError(f"{name} must be a whole number, but it is {value!r}.")
    if not least <= int(value) <= most:
        allowed = f"be at least {least}" if most == math.inf else f"lie between {least} and {most}"
        raise InvalidValueError(f"{name} must {allowed}, but it is {value}.")
    return int(value)


def _unsupported(backend: str, what: str, repair: str = "Leave it out") -> NoReturn:
    raise InvalidValueError(f"The backend {backend!r} does not support {what}. {repair}, or choose another backend.")


def _method(backend: str, capabilities: Capabilities, method: Any) -> str:
    if not isinstance(method, str):
        raise InvalidTypeError(f"method must be a name, but it is {method!r}. {suggestion(method, METHODS)}")
    if method not in capabilities.methods:
        if method not in METHODS:
            known = dict.fromkeys((*METHODS, *capabilities.methods))
            raise UnknownNameError(f"There is no method {method!r}. {suggestion(method, known)}")
        others = " or ".join(map(repr, capabilities.methods))
        _unsupported(backend, f"method={method!r}", f"Use {others}" if others else "Leave it out")
    return method


def _options(backend: str, capabilities: Capabilities, options: Any) -> dict[str, Any]:
    if not isinstance(options, Mapping) or not all(isinstance(key, str) for key in options):
        raise InvalidTypeError(f"options must be a dict from names to values, but it is {options!r}.")
    if capabilities.options is not None:
        for key in options:
            if key not in capabilities.options:
                refuse_option(backend, key, capabilities.options)
    return dict(options)


def _start(lp: General, start: Any) -> Floats:
    columns = len(lp.c)
    if isinstance(start, Mapping):
        for column in start:
            if isinstance(column, bool) or not isinstance(column, numbers.Integral):
                raise InvalidTypeError(f"The keys of a start for a form are column numbers, but one is {column!r}.")
            if not 0 <= int(column) < columns:
                raise InvalidIndexError(f"start gives a value for column {column}, but there are {columns} columns.")
        start = [start.get(column, math.nan) for column in range(columns)]
    values = _inputs.real_array("start", start)
    if values.shape != (columns,):
        raise InvalidValueError(
            f"start has shape {values.shape}, but there are {columns} columns. Give NaN for a column with no value."
        )
    for column in np.flatnonzero(np.isinf(values))[:1].tolist():
        raise InvalidValueError(
            f"start gives {lp._names.column(column)} the value {values[column]}. Give a finite one."
        )
    return values


def checked_settings(
    lp: General,
    backend: str,
    capabilities: Capabilities,
    began: float,
    time_limit: Any,
    gap: Any,
    threads: Any,
    seed: Any,
    start: Any,
    method: Any,
    verbose: Any,
    options: Any,
) -> Settings:
    settings = Settings()
    if gap is not DEFAULT_GAP:
        settings.gap = checked_amount("gap", gap, "a relative gap such as 0.01")
    if time_limit is not None and checked_amount("time_limit", time_limit, "a number of seconds") < ENDLESS:
        settings.deadline = began + float(time_limit)
    if threads is not None:
        settings.threads = checked_count("threads", threads, 1, MOST_THREADS)
        if not capabilities.threads:
            # A backend without threads runs on one, so it honours that request as it is.
            if threads > 1:
                _unsupported(backend, f"threads={threads}")
            settings.threads = None
    if seed is not None:
        settings.seed = checked_count("seed", seed, 0, LARGEST_SEED)
        if not capabilities.seed:
            _unsupported(backend, "a seed")
    if start is not None:
        settings.start = _start(lp, start)
        if not capabilities.start:
            _unsupported(backend, "a start")
    if method is not None:
        settings.method = _method(backend, capabilities, method)
        if capabilities.integer_methods is not None and method not in capabilities.integer_methods and lp.integer.any():
            warn(f"method={method!r} has no effect on the backend {backend!r} when there are integer variables.")
    if verbose is not False:
        settings.verbose = _inputs.flag("verbose", verbose)
    if options is not None:
        settings.options = _options(backend, capabilities, options)
    if not capabilities.integer and lp.integer.any():
        first = lp._names.column(int(lp.integer.argmax()))
        _unsupported(backend, f"integer variables such as {first}", "Solve the relaxation, model.relaxed()")
    if lp._discrete is not None and not capabilities.integer:
        kinds = " and ".join(lp._discrete.counts())
        _unsupported(backend, f"{kinds} constraints, which need integers", "Solve the relaxation, model.relaxed()")
    return settings
