"""Turns a starting solution, which may be partial, into the first incumbent."""

import dataclasses

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.budget import Budget
from linform.backends.simplex._integer.common.incumbent import Incumbent
from linform.backends.simplex._integer.common.options import Options
from linform.backends.simplex._integer.common.problem import rebounded
from linform.backends.simplex._integer.log import Log
from linform.backends.simplex._integer.search import Search
from linform.transforms._types import Floats


def use_start(start: Floats, incumbent: Incumbent, budget: Budget, options: Options) -> bool:
    """Takes the start if it is feasible, or else searches briefly for a point that completes it."""
    lp = incumbent.lp
    given = np.isfinite(start)
    if given.all() and incumbent.take(incumbent.check(start)):
        return True
    values = np.clip(np.where(lp.integer, np.rint(start), start), lp.lb, lp.ub)
    # Keeping the integers alone leaves the most room, so it comes first.
    fixed = given & lp.integer if (given & lp.integer).any() else given
    if not fixed.any():
        return False
    found = Incumbent(rebounded(lp, fixed, values, values))
    limit = budget.work + parameters.START_WORK + parameters.START_WORK_PER_NONZERO * lp.A.nnz
    brief = dataclasses.replace(
        options, node_limit=parameters.START_NODES, work_limit=limit, nested=True, heuristics=True
    )
    Search(found, budget, brief, Log(False)).solve()
    return found.x is not None and incumbent.take(incumbent.check(found.x))
