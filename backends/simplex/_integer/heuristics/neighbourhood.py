"""Neighbourhood search: fix most integers, and solve what is left as a small problem of its own.

RINS (Danna, Rothberg and Le Pape, 2005) fixes those on which the incumbent and a relaxed point agree. RENS (Berthold,
2014) needs no incumbent: it fixes those that are whole in the relaxed point, and lets the rest round either way.
"""

import numpy as np

from linform.backends.simplex._integer.arrays import altered
from linform.backends.simplex._integer.relaxation import Relaxation
from linform.transforms._forms import General
from linform.transforms._types import Floats

# A neighbourhood with a smaller share of the open integers fixed is about as hard as the whole problem.
LEAST_FIXED = 0.3


def neighbourhood(relaxation: Relaxation, x: Floats, guide: Floats | None, order: Floats) -> General | None:
    """The RINS problem around a guide, or the RENS problem without one. Columns are fixed by rising `order`.

    A fixing that propagation refutes is left out, so that one bad choice does not empty the neighbourhood.
    """
    problem, domain = relaxation.stage.problem, relaxation.domain
    lower, upper = domain.bounds()
    movable = problem.lp.integer & (lower < upper)
    agreed = movable & (np.abs(x - (np.rint(x) if guide is None else guide)) < 1e-5)
    if agreed.sum() < LEAST_FIXED * movable.sum() or not movable.any():
        return None
    columns = np.flatnonzero(agreed)
    start = domain.size
    for column in columns[np.argsort(order[columns], kind="stable")].tolist():
        mark = domain.size
        domain.fix(column, round(x[column]))
        if not domain.propagate():
            domain.undo(mark)
            break
    lower, upper = domain.bounds()
    domain.undo(start)
    relaxation.effort.work += 300 * len(columns)
    if guide is None:
        lower, upper = np.clip(np.floor(x), lower, upper), np.clip(np.ceil(x), lower, upper)
    if (movable & (lower == upper)).sum() < LEAST_FIXED * movable.sum():
        return None
    lp = problem.lp
    return altered(lp, lb=np.where(lp.integer, lower, lp.lb), ub=np.where(lp.integer, upper, lp.ub))
