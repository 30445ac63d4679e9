"""Why the model of a file is infeasible."""

from typing import Any

from linform._cli.console import complain, printable
from linform._cli.source import row_names
from linform._model.reading import model_from
from linform._results.conflict import Conflict
from linform._results.solution import Solution
from linform.backends import Result
from linform.formats import NamedForm
from linform.transforms._errors import LinformError

# Without a time limit, the search gets this many seconds plus so many times the solve: the status must not wait long.
LEAST_SECONDS, TIMES_THE_SOLVE = 10.0, 5.0


def seconds_for(result: Result, time_limit: float | None) -> float:
    if time_limit is None:
        return LEAST_SECONDS + TIMES_THE_SOLVE * result.seconds
    return max(time_limit - result.seconds, 0.0)


def find_conflict(lp: NamedForm, result: Result, seconds: float) -> Conflict | None:
    """None, with a warning, if there is none to be had. The status stands either way."""
    try:
        model = model_from(lp, lp.name, lp.column_names, row_names(lp))
        return Solution(model._store, model._directory, model._compile(), result, None).conflict(seconds)
    except LinformError as error:
        complain("warning", str(error))
    except KeyboardInterrupt:
        complain("warning", "the search for a conflict was interrupted.")
    return None


def lines_of(conflict: Conflict) -> list[str]:
    lines = [printable(line) for line in str(conflict).split("\n")]
    return [*lines[:-1], lines[-1].replace("time_limit", "--time-limit")]


def facts_of(conflict: Conflict) -> dict[str, Any]:
    return {
        "constraints": [constraint.name for constraint in conflict.constraints],
        "bounds": [{"variable": variable.name, "side": side} for variable, side in conflict.bounds],
        "minimal": conflict.minimal,
    }
