"""Solves the auxiliary problems of a diagnosis. Their answers are checked like any other, so none is taken on trust."""

import math
import time
from typing import Any

from linform.backends._contract import Memory, Status
from linform.backends._pipeline.result import Result
from linform.backends._pipeline.solve import run
from linform.transforms._errors import MissingBoundError
from linform.transforms._forms import General

# Tight enough for duals that pass `verify` where the first solve's did not.
TIGHT = {"primal_feasibility_tolerance": 1e-9, "dual_feasibility_tolerance": 1e-10}
# More time for an integer question settles a few more of them, and keeps the user waiting on the endless ones.
BASE_SECONDS, TIMES_THE_SOLVE = 10.0, 20.0


def solve_auxiliary(
    lp: General, deadline: float = math.inf, memory: Memory | None = None, careful: bool = False
) -> Result:
    """Asks a second backend if the first fails, or lacks a big-M."""
    try:
        result = ask(lp, "highs", deadline, memory=memory, options=TIGHT if careful else None)
    except MissingBoundError:
        return ask(lp, "simplex", deadline)
    return ask(lp, "simplex", deadline) if result.status is Status.numerical_error else result


def ask(lp: General, backend: str, deadline: float, **arguments: Any) -> Result:
    """Ctrl-C raises, since there is no best point here worth keeping."""
    limit = None if deadline == math.inf else max(0.0, deadline - time.monotonic())
    result = run(lp, backend, time_limit=limit, **arguments)
    if result.status is Status.interrupted:
        raise KeyboardInterrupt
    return result


def integer_time_limit(result: Result) -> float:
    """The seconds to spend on a question about integer points, which unbounded integers can make endless."""
    return BASE_SECONDS + TIMES_THE_SOLVE * result.seconds
