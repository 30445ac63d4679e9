"""Checks the options, and passes a problem to the simplex method or to branch and cut."""

import numbers
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np

from linform.backends._contract import Answer, Capabilities, Settings
from linform.backends.simplex._lp.solve import solve_linear
from linform.backends.simplex._revised import engine
from linform.transforms._discrete.structure import KINDS
from linform.transforms._errors import InvalidTypeError, InvalidValueError, LinformWarning
from linform.transforms._forms import General

SWITCHES = ("presolve", "cuts", "heuristics")
LIMITS = ("iteration_limit", "node_limit")


class SimplexBackend:
    """Dual and primal simplex, an interior-point method, presolve, and branch and cut."""

    capabilities = Capabilities(
        integer=True,
        methods=("dual", "primal", "interior-point"),
        threads=True,
        seed=True,
        start=True,
        options=(*SWITCHES, *LIMITS),
        discrete=KINDS,
        lazy=True,
    )

    def __init__(self) -> None:
        self._must_warn = engine.__file__.endswith(".py")

    def solve(self, lp: General, settings: Settings) -> Answer:
        """Minimises `lp`."""
        if settings.options:
            _check_options(settings.options)
        if self._must_warn:
            self._must_warn = False
            warnings.warn(
                "The backend 'simplex' is running interpreted, many times slower than compiled. "
                "Install a C compiler and reinstall linform, or use the backend 'highs'.",
                LinformWarning,
                stacklevel=2,
            )
        if b"\1" in lp.integer.tobytes() or lp._discrete is not None:
            from linform.backends.simplex._integer.solve import solve_integer

            return solve_integer(lp, settings)
        return solve_linear(lp, settings)


def _check_options(options: Mapping[str, Any]) -> None:
    for name, value in options.items():
        subject = f"The option {name!r} of the backend 'simplex'"
        is_flag = isinstance(value, bool | np.bool_)
        if name in SWITCHES:
            if not is_flag:
                raise InvalidTypeError(f"{subject} must be True or False, but it is {value!r}.")
        elif value is not None:
            if is_flag or not isinstance(value, numbers.Integral):
                raise InvalidTypeError(f"{subject} must be a whole number, or None for no limit, but it is {value!r}.")
            if int(value) < 0:
                raise InvalidValueError(f"{subject} cannot be negative, but it is {value}. For no limit, pass None.")
