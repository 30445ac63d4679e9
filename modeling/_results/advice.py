"""What the message of an infeasible or unbounded solution adds, and so every error that comes of reading it."""

import numpy as np

from linform._model.compiling import Compiled
from linform._results.snapshot import Snapshot, listing
from linform._storage.store import Store
from linform.backends import Result, Status
from linform.backends._pipeline.checked_answer import sentences


def with_advice(store: Store, compiled: Compiled, result: Result) -> Result:
    if result.status is Status.infeasible:
        advice = "s.conflict() names the constraints that clash, and m.soften() finds the least violation."
    elif result._ray is None:
        return result
    else:
        lp, snapshot = compiled.lp, Snapshot(store, compiled)
        free = (np.isinf(lp.lb) & np.isinf(lp.ub) & (result._ray != 0))[: len(compiled.columns)]
        advice = "s.ray() shows which variables run away."
        if free.any():
            names = listing(np.flatnonzero(free), snapshot.variable_name)
            advice = f"It moves variables that have no bounds, as is the default: {names}. {advice}"
    return Result(**vars(result) | {"message": sentences(result.message, advice)})
