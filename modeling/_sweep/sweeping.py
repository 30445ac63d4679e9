"""`sweep`: checks the request, runs it, and shows its progress."""

from __future__ import annotations

import dataclasses
import pickle
import sys
from collections.abc import Callable, Iterable, Mapping, Set, Sized
from typing import Any, TypeVar

from linform._algebra import messages
from linform._model.model import Model
from linform._sweep.results import ScenarioResult, SweepResults
from linform.backends import Backend
from linform.transforms._errors import InvalidTypeError
from linform.transforms._inputs import flag

Scenario = TypeVar("Scenario")


def sweep(
    build: Callable[[Scenario], Model],
    scenarios: Iterable[Scenario],
    backend: str | Backend = "highs",
    executor: Any = None,
    *,
    keep: Iterable[str] | None = None,
    progress: bool | None = None,
    **arguments: Any,
) -> SweepResults:
    """Solves `build(scenario)` for each scenario, and gives a list of small results in the same order.

    A scenario that raises, or whose worker dies, gets the status "error" and costs no other result. Ctrl-C raises
    KeyboardInterrupt, whose `results` attribute holds the scenarios that were finished.

    Args:
        build: Makes the Model of one scenario.
        scenarios: A list, a generator or any other ordered iterable. Each row of a DataFrame is passed as a dict.
        backend: As in `Model.solve`.
        executor: A `concurrent.futures` executor or a Dask `distributed.Client`; it is left open. By default the
            scenarios run in this process.
        keep: The names of the variables and constraints to report; by default all that have a name.
        progress: Whether to show a progress bar; by default only on a terminal.
        **arguments: Those of `Model.solve`, for each solve. With an executor, `threads` is 1 unless given.
    """
    from tqdm import tqdm

    from linform._sweep.task import Task

    if isinstance(build, Model) or not callable(build):
        raise InvalidTypeError(f"build is {messages.brief(build)}, but it must be a function that returns a Model.")
    scenarios = _ordered(scenarios)
    if executor is not None and arguments.get("threads") is None:
        arguments["threads"] = 1
    # A bad argument raises once, here, and not in every scenario.
    trial: dict[str, Any] = arguments | {"start": None, "verbose": False}
    if callable(trial.get("lazy")):
        del trial["lazy"]
    Model().solve(backend, **trial)
    task = Task(build, arguments | {"backend": backend}, _names(keep))
    total = len(scenarios) if isinstance(scenarios, Sized) else None
    finished: dict[int, ScenarioResult] = {}

    with tqdm(
        total=total, unit="scenario", disable=None if progress is None else not flag("progress", progress)
    ) as bar:

        def deliver(position: int, scenario: Any, result: ScenarioResult) -> None:
            finished[position] = dataclasses.replace(result, scenario=scenario)
            bar.update()

        try:
            if executor is None:
                for position, scenario in enumerate(scenarios):
                    deliver(position, scenario, task.run(scenario))
            else:
                from linform._sweep.feeding import Feeder

                _require_picklable(task, executor)
                Feeder(task, executor, iter(scenarios), total).run(deliver)
        except BaseException as error:
            vars(error)["results"] = _in_order(finished)
            if finished:
                error.add_note(f"The {len(finished)} finished scenarios are in this exception's `results` attribute.")
            raise
    return _in_order(finished)


def _in_order(finished: dict[int, ScenarioResult]) -> SweepResults:
    return SweepResults(finished[position] for position in sorted(finished))


def _ordered(scenarios: Any) -> Iterable[Any]:
    if (pandas := sys.modules.get("pandas")) and isinstance(scenarios, pandas.DataFrame):
        return list(scenarios.to_dict("records"))
    if isinstance(scenarios, Mapping):
        repair = "Pass its .keys(), .values() or .items(), whichever build takes"
    elif isinstance(scenarios, set | frozenset):
        repair = "A set has no order: pass sorted(it)"
    elif isinstance(scenarios, str | bytes) or not isinstance(scenarios, Iterable):
        repair = "Pass a list with one item for each scenario"
    else:
        return scenarios
    raise InvalidTypeError(f"scenarios is {messages.brief(scenarios)}. {repair}.")


def _names(keep: Any) -> tuple[str, ...] | None:
    if keep is None:
        return None
    names = tuple(keep) if isinstance(keep, Iterable) and not isinstance(keep, str) else (keep,)
    if not all(isinstance(name, str) for name in names):
        raise InvalidTypeError(f"keep is {messages.brief(keep)}, but it must list names, as in ['ship'].")
    return tuple(sorted(names)) if isinstance(keep, Set) else names


def _require_picklable(task: object, executor: Any) -> None:
    from concurrent.futures import ProcessPoolExecutor

    # Subclasses such as loky's bring a pickler of their own.
    if type(executor) is ProcessPoolExecutor:
        try:
            pickle.dumps(task)
        except Exception as error:
            raise InvalidTypeError(
                f"build, or an argument of the solve, cannot be sent to another process ({error}). Define it at the "
                "top level of a module, not as a lambda or inside a function; functools.partial can bind its data."
            ) from error
