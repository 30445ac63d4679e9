"""What a sweep gives back: for each scenario, the numbers without the model."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NoReturn

import numpy as np

from linform._algebra.arrays.values import LabelledValues
from linform._algebra.layouts.layout import ElementNames, Shape
from linform._algebra.libraries import imported_pandas
from linform.backends import Status
from linform.transforms._errors import InvalidTypeError, LinformError, NoValueError, UnknownNameError
from linform.transforms._spelling import suggestion

ERROR = "error"


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ScenarioResult:
    """The outcome of one scenario. `r["ship"]` is the value of a named variable, array or element.

    Reading a value that it does not have raises NoValueError, which says why.

    Attributes:
        scenario: What `build` was given.
        status: The status of the solve, or "error" if building or solving raised, or the worker died.
        error: The exception, for the status "error"; otherwise None.
        traceback: Where the exception was raised, as text.
        message: What else the solve had to say, or the exception in words.
        seconds: The wall-clock time of building and solving.
    """

    scenario: Any = None
    status: Status | str
    error: BaseException | None = None
    traceback: str = ""
    message: str = ""
    seconds: float = 0.0
    # The objective, the bound and the gap, where there is a point.
    _figures: tuple[float, float, float] | None = None
    _objectives: tuple[float, ...] = ()
    # By name. An error stands for a value that the solution refused to give.
    _values: dict[str, Any] = field(default_factory=dict)
    _duals: dict[str, Any] | LinformError = field(default_factory=dict)
    # With exact=True: the objective and the values, in Fractions.
    _exact: tuple[Any, dict[str, Any]] | None = None
    __iter__ = None

    @property
    def feasible(self) -> bool:
        """Whether there is a point that was checked against the model, whatever the status."""
        return self._figures is not None

    @property
    def objective(self) -> float:
        """The objective at the point."""
        return (self._figures or self._no_point("objective"))[0]

    @property
    def objectives(self) -> list[float]:
        """The value of each ranked objective at the point, in their order."""
        return list(self._objectives or [self.objective])

    @property
    def bound(self) -> float:
        """A value that no feasible point beats; infinite when nothing is proven."""
        return (self._figures or self._no_point("bound"))[1]

    @property
    def gap(self) -> float:
        """|objective − bound| / |objective|: how far from optimal the point may be."""
        return (self._figures or self._no_point("gap"))[2]

    def __getitem__(self, name: str) -> Any:
        if not self.feasible:
            self._no_point(f"value of {name!r}")
        return _find(self._values, name, "variable")

    def __contains__(self, name: object) -> bool:
        return name in self._values

    def dual(self, name: str) -> Any:
        """The change in the objective per unit added to the right-hand side of a named constraint or array."""
        if not self.feasible:
            self._no_point(f"dual of {name!r}")
        if isinstance(self._duals, LinformError):
            raise NoValueError(str(self._duals))
        return _find(self._duals, name, "constraint")

    def exact(self, name: str | None = None) -> Any:
        """After a sweep with exact=True: a named variable or array in Fractions, or with no name the objective."""
        if not self.feasible:
            self._no_point("exact value")
        if self._exact is None:
            raise NoValueError("There is no exact value: the solve was in floats. Sweep again with exact=True.")
        return self._exact[0] if name is None else _find(self._exact[1], name, "variable")

    def _no_point(self, what: str) -> NoReturn:
        reason = "raised an error" if self.error is not None else f"ended with the status '{self.status}' and no point"
        words = f"There is no {what}: the scenario {reason}. Check .feasible before reading values. {self.message}"
        raise NoValueError(words.strip()) from self.error

    def __repr__(self) -> str:
        value = f"objective {self.objective:.10g}" if self.feasible else "no feasible point"
        return f"<ScenarioResult: {self.status}, {value if self.error is None else self.message}>"


class SweepResults(list[ScenarioResult]):
    """A list with one ScenarioResult for each scenario, in order."""

    def to_pandas(self) -> Any:
        """One DataFrame with a row for each scenario.

        Its columns are the scenario (the fields, of a dict, named tuple or dataclass), then status, objective, gap,
        seconds and error, then each variable, as in `ship[Gouda,London]`. A value that a scenario lacks is NaN.
        Where names clash, a field becomes `scenario.NAME` and a variable `variable.NAME`.
        """
        pandas = imported_pandas()
        facts = {
            "status": [str(result.status) for result in self],
            "objective": [result.objective if result.feasible else np.nan for result in self],
            "gap": [result.gap if result.feasible else np.nan for result in self],
            "seconds": [result.seconds for result in self],
            "error": [None if result.error is None else result.message for result in self],
        }
        rows = range(len(self))
        values = pandas.DataFrame([_flat(result._values) for result in self], index=rows, dtype=np.float64)
        values = values.rename(columns={name: f"variable.{name}" for name in facts})
        given = pandas.DataFrame([_fields(result.scenario) for result in self], index=rows)
        given = given.rename(columns={name: f"scenario.{name}" for name in (*facts, *values.columns)})
        return pandas.concat([given, pandas.DataFrame(facts, index=rows), values], axis=1)


def _find(table: dict[str, Any], name: object, kind: str) -> Any:
    if not isinstance(name, str):
        raise InvalidTypeError(f"The results of a sweep are read by name, as in r['ship'], not by {name!r}.")
    if name not in table:
        elements = _flat({array: value for array, value in table.items() if name.startswith(f"{array}[")})
        if name in elements:
            return elements[name]
        hint = suggestion(name, table) or "Give it a name in the model."
        raise UnknownNameError(f"This result keeps no {kind} named {name!r}. {hint}")
    if isinstance(value := table[name], LinformError):
        raise NoValueError(str(value))
    return value


def _flat(table: dict[str, Any]) -> dict[str, float]:
    """One entry for each number, under the name that the model gives that element."""
    flat: dict[str, float] = {}
    for name, value in table.items():
        if isinstance(value, LabelledValues):
            names = list(ElementNames(name, value._labels))
            if len(set(names)) < len(names):
                # The labels 1 and "1" print alike.
                names = [f"{name}[{label!r}]" for label in value]
            flat.update(zip(names, value._values.tolist(), strict=True))
        elif isinstance(value, np.ndarray):
            flat.update(zip(ElementNames(name, Shape(value.shape)), value.flat, strict=True))
        elif isinstance(value, float):
            flat[name] = value
    return flat


def _fields(scenario: Any) -> dict[Any, Any]:
    if isinstance(scenario, Mapping):
        return {key if isinstance(key, str) else str(key): value for key, value in scenario.items()}
    if isinstance(scenario, tuple) and hasattr(scenario, "_fields"):
        return dict(zip(scenario._fields, scenario, strict=True))
    if dataclasses.is_dataclass(scenario):
        return {each.name: getattr(scenario, each.name) for each in dataclasses.fields(scenario)}
    return {"scenario": scenario}
