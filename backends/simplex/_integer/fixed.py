"""Takes out the fixed columns at once, which is far cheaper than leaving them to presolve when they are the many."""

from dataclasses import dataclass

import numpy as np

from linform.backends.simplex._integer.arrays import altered
from linform.transforms._forms import General
from linform.transforms._types import Floats, Integers


@dataclass
class Unfixed:
    lp: General
    columns: Integers
    values: Floats

    def recover(self, x: Floats) -> Floats:
        point = self.values.copy()
        point[self.columns] = x
        return point

    def restrict(self, x: Floats) -> Floats:
        return x[self.columns]


def drop_fixed(lp: General) -> Unfixed | None:
    """The problem without its columns that are fixed at zero, if they are many. No side changes, so none is rounded."""
    columns = np.flatnonzero((lp.lb != 0) | (lp.ub != 0))
    if not 0 < len(columns) < len(lp.c) - 1000:
        return None
    vectors = {name: getattr(lp, name)[columns] for name in ("c", "lb", "ub", "integer")}
    return Unfixed(altered(lp, A=lp.A[:, columns], **vectors), columns, np.zeros(len(lp.c)))
