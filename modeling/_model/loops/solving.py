"""Model.solve with lazy rows or ranked objectives, and Model.solve_best."""

from __future__ import annotations

import functools
import time
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from linform._algebra import messages
from linform._model.loops.variants import Variants, in_own_store
from linform._results import checking
from linform._results.compiled import Compiled
from linform._results.point import Point
from linform._results.snapshot import Snapshot
from linform._results.solution import Solution
from linform.backends._contract import Status
from linform.backends._pipeline.loops.best import solve_best
from linform.backends._pipeline.loops.lazy import solve_lazily
from linform.backends._pipeline.loops.loop import Loop
from linform.backends._pipeline.loops.ranking import Ranked, solve_ranked
from linform.backends._pipeline.loops.subject import Trial
from linform.backends._pipeline.request import checked_count, checked_settings
from linform.backends._registry import find_backend
from linform.backends._support.interrupt import Interruptible
from linform.transforms._errors import InvalidTypeError
from linform.transforms._inputs import flag

if TYPE_CHECKING:
    from linform._model.model import Model

# The arguments that make the settings, in the order that `checked_settings` takes them.
SETTINGS = ("time_limit", "gap", "threads", "seed", "start", "method", "verbose", "options")


def one_solution(model: Model, compiled: Compiled, backend: Any, arguments: dict[str, Any], lazy: Any) -> Solution:
    def search(loop: Loop) -> list[Ranked]:
        whole, stages = solve_ranked(loop, functools.partial(solve_lazily, loop))
        return [Ranked(whole.changed(**loop.work()), stages)]

    return _solutions(model, compiled, backend, arguments, lazy, search)[0]


def best_solutions(
    model: Model, compiled: Compiled, backend: Any, arguments: dict[str, Any], lazy: Any, k: Any
) -> list[Solution]:
    search = functools.partial(solve_best, count=checked_count("k, the number of solutions,", k, 1))
    return _solutions(model, compiled, backend, arguments, lazy, search)


def _solutions(
    model: Model,
    compiled: Compiled,
    backend: Any,
    arguments: dict[str, Any],
    lazy: Any,
    search: Callable[[Loop], list[Ranked]],
) -> list[Solution]:
    if lazy is not None and not callable(lazy):
        raise InvalidTypeError(
            f"lazy is {messages.brief(lazy)}, but it must be a function that takes a point and returns the "
            "constraints that it violates."
        )
    began, (name, solver) = time.monotonic(), find_backend(backend)
    given = (arguments[argument] for argument in SETTINGS)
    settings = checked_settings(compiled.lp, name, solver.capabilities, began, *given)
    exact = flag("exact", arguments["exact"])
    subject = Variants(model, compiled, backend, arguments, lazy)
    loop = Loop(subject, solver.capabilities, settings, len(compiled.columns), exact, began)
    # Ctrl-C stops the loop, whether it comes in a solve, in the callback or between them.
    context = Interruptible(settings)
    with context:
        found = search(loop)
    if context.presses and not (found and found[-1].whole.result.status is Status.interrupted):
        context.pass_on()
    if found and loop.start_note:
        found[0] = found[0]._replace(whole=found[0].whole.noted(loop.start_note))
    model._directory.shared = True
    has_lazy_rows = lazy is not None

    def solution(trial: Trial, stages: tuple[Trial, ...] = (), is_stage: bool = False) -> Solution:
        result = trial.changed(backend=name, _ctrl_c=context.presses > 0, _lazy=has_lazy_rows).result
        store, problem = model._store, in_own_store(compiled, trial.problem)
        if result.status in (Status.infeasible, Status.unbounded):
            result = checking.with_advice(Snapshot(store, problem), result)
        point = Point(store, problem, result.x) if result.feasible else None
        made = Solution(store, model._directory, problem, result, point)
        vars(made)["_stages"] = tuple(solution(stage, is_stage=True) for stage in stages)
        vars(made)["_unvaried"] = None if is_stage else compiled
        return made

    return [solution(*each) for each in found]
