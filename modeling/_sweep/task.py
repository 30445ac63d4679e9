"""What a worker does: builds and solves some scenarios, and keeps only the numbers."""

from __future__ import annotations

import contextlib
import os
import pickle
import time
import traceback
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from linform._algebra import messages
from linform._algebra.scalars.constraint import Constraint
from linform._model.model import Model
from linform._results.compiled import places
from linform._results.prices import duals_at
from linform._results.solution import Solution
from linform._sweep.results import ERROR, ScenarioResult
from linform.transforms._errors import InvalidTypeError, LinformError


@dataclass(frozen=True)
class Task:
    build: Callable[[Any], Model]
    # Those of Model.solve.
    arguments: dict[str, Any]
    keep: tuple[str, ...] | None
    # The process that began the sweep.
    parent_pid: int = field(default_factory=os.getpid)

    def run_batch(self, scenarios: list[Any]) -> list[ScenarioResult]:
        with contextlib.nullcontext() if os.getpid() == self.parent_pid else _one_thread_for_linear_algebra():
            return [self.run(scenario) for scenario in scenarios]

    def run(self, scenario: Any) -> ScenarioResult:
        """The result, without its scenario, which the caller has."""
        began = time.monotonic()
        try:
            model = self.build(scenario)
            if not isinstance(model, Model):
                raise InvalidTypeError(f"build returned {messages.brief(model)}. End it with `return` and the Model.")
            solution = model.solve(**self.arguments)
            if solution._result._ctrl_c:
                raise KeyboardInterrupt
            numbers = self._numbers(solution)
        except (Exception, SystemExit) as error:
            return failure(error, time.monotonic() - began, sent=os.getpid() != self.parent_pid)
        seconds = time.monotonic() - began
        return ScenarioResult(status=solution.status, message=solution.message, seconds=seconds, **numbers)

    def _numbers(self, solution: Solution) -> dict[str, Any]:
        directory = solution._directory
        variables, constraints = directory.variables, directory.constraints
        if self.keep is not None:
            for name in self.keep:
                directory.find(solution._store, name)
            constraints = {name: constraints[name] for name in self.keep if name in constraints}
            variables = dict.fromkeys(name for name in self.keep if name in variables or name not in constraints)
        if not solution.feasible:
            return {}
        exact = None
        if solution._result._exact is not None:
            exact = solution._result.exact(), {name: _read(solution.exact, name) for name in variables}
        return {
            "_exact": exact,
            "_figures": (solution.objective, solution.bound, solution.gap),
            "_objectives": solution._result._objectives,
            "_values": {name: _read(solution.__getitem__, name) for name in variables},
            "_duals": _read(lambda table: _duals(solution, table), constraints),
        }


def _duals(solution: Solution, constraints: dict[str, Any]) -> dict[str, Any]:
    """Single constraints are read in bulk, since one by one they could take as long as the solve."""
    rows = {name: getattr(entry, "_row", entry) for name, entry in constraints.items() if _is_single(entry)}
    found = places(solution._store, solution._compiled, np.array([*rows.values()], dtype=np.int32), rows=True)
    duals = dict(zip(rows, (duals_at(solution, found) + 0.0).tolist(), strict=True))
    return duals | {name: _read(solution.dual, name) for name in constraints if name not in rows}


def _is_single(entry: object) -> bool:
    return isinstance(entry, Constraint | int)


def _read(reader: Callable[[Any], Any], key: Any) -> Any:
    try:
        return reader(key)
    except LinformError as error:
        return LinformError(str(error))


def failure(error: BaseException, seconds: float = 0.0, *, sent: bool = False) -> ScenarioResult:
    """The result that reports an exception. One that is `sent` to another process must survive pickling."""
    text, message = "".join(traceback.format_exception(error)), f"{type(error).__name__}: {error}"
    # The frames would keep the model alive.
    error.__traceback__ = error.__context__ = error.__cause__ = None
    if sent:
        try:
            pickle.loads(pickle.dumps(error))
        except Exception:
            error = RuntimeError(message)
    return ScenarioResult(status=ERROR, error=error, traceback=text, message=message, seconds=seconds)


def _one_thread_for_linear_algebra() -> Any:
    from threadpoolctl import threadpool_limits

    return threadpool_limits(1)
