"""Model.relaxed."""

from __future__ import annotations

import numpy as np

from linform._algebra.scalars.constraint import Constraint, constraint_at
from linform._storage.store import CONTINUOUS, FUNCTION, SEMI_KINDS, Store
from linform.transforms._functions import kinds


def relax(store: Store) -> list[Constraint]:
    """Makes every variable continuous. Returns the special ordered sets, which are to be removed."""
    from linform.transforms._discrete.structure import hull

    codes = store.kind[: store.count]
    semis = np.flatnonzero(np.isin(codes, SEMI_KINDS))
    store.lower[semis], store.upper[semis] = hull(store.lower[semis], store.upper[semis])
    codes[codes < FUNCTION] = CONTINUOUS
    sets = np.array(store.function_column)[np.array(store.function_kind) >= kinds.SOS1]
    if not len(sets):
        return []
    start, index, _, _, _, sense = store.rows.arrays()
    rows = np.searchsorted(start, np.flatnonzero(np.isin(index, sets)), side="right") - 1
    return [constraint_at(store, row) for row in rows[sense[rows] > 0].tolist()]
