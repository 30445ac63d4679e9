"""Says the arguments of a solve in a solver's words, and checks the user's own options."""

import math
import numbers
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np

from linform.backends._adapter.session import Session
from linform.backends._contract import Settings
from linform.backends._support.objective import in_solver_terms
from linform.backends._support.options import refuse_option
from linform.transforms._errors import InvalidValueError

Options: TypeAlias = Mapping[str, Any]
# The solvers' defaults call any point optimal when the objective is as small as they are.
ABSOLUTE_GAP = 1e-9
# The tolerances of a second attempt: the tightest that all these solvers take.
TIGHT = 1e-9
# All these solvers take a smaller seed.
SEEDS = 2_000_000_000
IS_AN_ARGUMENT = "pass it to solve directly, as {}=..."


@dataclass(frozen=True, kw_only=True)
class Vocabulary:
    """The names of a solver's options, and the values that it needs for each purpose."""

    gap: str | None = None
    threads: str | None = None
    seed: str | None = None
    # For every LP, and for every other problem.
    linear: Options = field(default_factory=dict)
    integer: Options = field(default_factory=dict)
    methods: Mapping[str, Options]
    careful: Options
    without_presolve: Options = field(default_factory=dict)
    # What else a second run of an LP needs to end with a ray or with Farkas multipliers.
    certifying: Options = field(default_factory=dict)
    # The option that discards points worse than a value of the objective; other such values; distances between two.
    cutoff: str | None = None
    values: tuple[str, ...] = ()
    distances: tuple[str, ...] = ()
    # Those that weaken a claim, beside the gap, the cutoff and the distances.
    tolerances: tuple[str, ...] = ()
    # The options that are not passed on, each with the reason.
    refused: Mapping[str, str] = field(default_factory=dict)
    # The option that holds an object of the user's for the session, and is no setting of the solver.
    environment: str | None = None

    def loosening(self) -> tuple[str, ...]:
        return tuple(name.lower() for name in (self.gap, self.cutoff, *self.distances, *self.tolerances) if name)

    def spelled(self, backend: str, session: Session, options: Options) -> dict[str, Any]:
        """The user's options in the solver's spelling and types. Their names may come in any case."""
        if not (given := {key: value for key, value in options.items() if key != self.environment}):
            return {}
        defaults = session.defaults()
        spellings = {name.lower(): name for name in (*defaults, *self.refused)}
        spelled = {}
        for key, value in given.items():
            if (name := spellings.get(key.lower())) is None:
                refuse_option(backend, key, tuple(defaults))
            if name in self.refused:
                raise InvalidValueError(
                    f"The backend {backend!r} does not take the option {key!r}: {self.refused[name]}"
                )
            try:
                spelled[name] = _as_type_of(defaults[name], value)
            except (ValueError, OverflowError) as error:
                raise _bad_value(backend, key, value, error) from None
        return spelled

    def check(self, backend: str, session: Session, options: Options) -> None:
        """Lets the solver check the values too, which spoils the session for a solve."""
        refusals: tuple[type[Exception], ...] = (ValueError, OverflowError, *session.errors)
        for name, value in self.spelled(backend, session, options).items():
            try:
                # An infinite value of the objective means no limit, and is never passed on.
                if name not in (self.cutoff, *self.values) or math.isfinite(value):
                    session.check(name, value)
            except refusals as error:
                raise _bad_value(backend, name, value, error) from None

    def wanted(self, settings: Settings, own: Options, linear: bool) -> dict[str, Any]:
        """Every option to set, except the time limit. `own` are the user's, in the solver's spelling."""
        options = dict(self.linear if linear else self.integer)
        if self.gap and not linear:
            options[self.gap] = min(settings.gap, 1.0)
        if self.threads and settings.threads is not None:
            options[self.threads] = settings.threads
        if self.seed and settings.seed is not None:
            options[self.seed] = settings.seed % SEEDS
        if settings.method is not None:
            options.update(self.methods[settings.method])
        if settings.careful:
            options.update(self.careful)
        values = (*self.values, self.cutoff) if self.cutoff else self.values
        options.update(in_solver_terms(own, settings, values, self.distances))
        if not settings.presolve:
            options.update(self.without_presolve)
        return options


def _bad_value(backend: str, name: str, value: Any, error: Exception) -> InvalidValueError:
    return InvalidValueError(
        f"The backend {backend!r} refuses the value {value!r} for its option {name!r} "
        f"({str(error).strip().rstrip('.')}). See the solver's manual for the values allowed."
    )


def _as_type_of(default: Any, value: Any) -> Any:
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(default, bool):
        usable = isinstance(value, int) and value in (0, 1)
    elif isinstance(default, int):
        usable = isinstance(value, int)
        if usable and abs(value) > np.iinfo(np.int64).max:
            raise ValueError("it is too large")
    elif isinstance(default, float):
        usable = isinstance(value, numbers.Real) and not isinstance(value, bool) and not math.isnan(value)
    else:
        usable = isinstance(value, str)
    if not usable:
        raise ValueError(f"it takes a value of type {type(default).__name__}")
    return type(default)(value)
