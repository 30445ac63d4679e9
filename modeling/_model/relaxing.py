"""Model.relaxed."""

from __future__ import annotations

import numpy as np

from linform._algebra.scalars import parametric
from linform._algebra.scalars.constraint import Constraint, constraint_at
from linform._storage import bounds
from linform._storage.store import BINARY, CONTINUOUS, FUNCTION, SEMI_KINDS, Store
from linform.transforms._functions import kinds


def relax(store: Store) -> list[Constraint]:
    """Makes every variable continuous. Returns the special ordered sets, which are to be removed."""
    from linform.transforms._discrete.structure import hull

    codes = store.kind[: store.count]
    changing = sorted({*store.fixed, *store.lower_links, *store.upper_links})
    for column in changing:
        if codes[column] == BINARY or codes[column] in SEMI_KINDS:
            _relax_changing(store, column)
    semis = np.flatnonzero(np.isin(codes, SEMI_KINDS))
    store.lower[semis], store.upper[semis] = hull(store.lower[semis], store.upper[semis])
    codes[codes < FUNCTION] = CONTINUOUS
    sets = np.array(store.function_column)[np.array(store.function_kind) >= kinds.SOS1]
    if not len(sets):
        return []
    start, index, _, _, _, sense = store.rows.arrays()
    rows = np.searchsorted(start, np.flatnonzero(np.isin(index, sets)), side="right") - 1
    return [constraint_at(store, row) for row in rows[sense[rows] > 0].tolist()]


def _relax_changing(store: Store, column: int) -> None:
    """Cuts a binary's bounds to [0, 1], or widens others to hold zero, whatever parameters and `unfix` do later."""
    is_binary, is_fixed = store.kind[column] == BINARY, column in store.fixed
    value = store.lower[column], store.lower_links.get(column, bounds.NO_LINK)
    bounds.unfix(store, column)
    store.kind[column] = CONTINUOUS
    sides = (False, store.lower[column], store.lower_links), (True, store.upper[column], store.upper_links)
    for is_upper, bound, links in sides:
        # The new bound is sign · max(sign · bound, sign · limit).
        sign, limit = -1.0 if is_upper == is_binary else 1.0, float(is_upper and is_binary)
        if (link := links.get(column, bounds.NO_LINK)) >= 0:
            largest = parametric.formula(store, "max", [(0.0, (link,), (sign,)), (sign * limit, (), ())])
            link = parametric.column_of(store, (0.0, (largest,), (sign,)))
        bounds.set_bound(store, column, is_upper, sign * max(sign * bound, sign * limit) + 0.0, link)
    if is_fixed:
        bounds.fix(store, column, *value)
