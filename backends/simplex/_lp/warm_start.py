"""What an LP leaves behind for its next solve: the loaded engine, or at least a basis.

The new problem is compared with the one that the engine holds, so no record of edits can drift from the model. Changed
bounds, sides, costs and a few coefficients go into the engine, which keeps its factors if it can. If rows or columns
came or went it keeps its scaling and its basis, and if many columns did, a new engine inherits its basis. The caller's
keys say which row or column is which.
"""

from dataclasses import dataclass

import numpy as np

from linform.backends._contract import Memory, Settings
from linform.backends._support.entries import changed_entries
from linform.backends.simplex import _parameters as parameters
from linform.backends.simplex._revised.basis_transfer import match
from linform.backends.simplex._revised.engine import Engine
from linform.transforms._forms import General
from linform.transforms._types import Codes, Indices, Integers

# An engine keeps its scaling while this share of the columns stays. With more new ones, it pays to choose it afresh.
LEAST_KEPT = 0.75
# More new coefficients than this take longer one by one than loading the matrix again.
MOST_CHANGES = 64


def load(lp: General, settings: Settings) -> Engine:
    return Engine(lp.c, lp.A, lp.row_lb, lp.row_ub, lp.lb, lp.ub, settings)


@dataclass(slots=True)
class WarmStart:
    """The last problem, with its basis and its keys."""

    lp: General
    engine: Engine | None
    basis: tuple[Codes, Codes]
    column_keys: Integers | None
    row_keys: Integers | None

    def resume(self, lp: General, settings: Settings, memory: Memory) -> Engine | None:
        """An engine that holds `lp` and the last basis, unless that basis is of no use."""
        old, engine = self.lp, self.engine
        if engine is None:
            engine = load(old, settings)
            engine.set_basis(*self.basis)
        same_shape = lp.A is old.A or self.change_entries(engine, lp)
        if not same_shape:
            sources, columns, rows = self.trace(lp, memory)
            if len(sources) > max(parameters.LARGE_PROBLEM, 2 * (columns + rows)) or columns == 0:
                return None
            if columns < LEAST_KEPT * max(len(lp.c), len(old.c)):
                new_engine = load(lp, settings)
                new_engine.inherit_basis(engine, sources)
                return new_engine
            engine.change_rows(lp.A.indptr, lp.A.indices, lp.A.data, sources)
        new_columns = not same_shape and not columns == len(lp.c) == len(old.c)
        if not same_shape or lp.row_lb is not old.row_lb or lp.row_ub is not old.row_ub:
            engine.set_all_row_bounds(lp.row_lb, lp.row_ub)
        if new_columns or lp.lb is not old.lb or lp.ub is not old.ub:
            engine.set_all_bounds(lp.lb, lp.ub)
        if new_columns or (lp.c is not old.c and lp.c.tobytes() != old.c.tobytes()):
            engine.set_all_costs(lp.c)
        return engine

    def change_entries(self, engine: Engine, lp: General) -> bool:
        """Passes the new values of a matrix with the same pattern. False if it has another, or if they are many."""
        old, new = self.lp.A, lp.A
        if len(lp.c) != engine.columns or len(lp.row_lb) != engine.rows or len(new.data) != len(old.data):
            return False
        found = changed_entries(
            old.indptr, old.indices, old.data, new.indptr, new.indices, new.data, len(lp.c), MOST_CHANGES
        )
        if found is None or found[1]:
            return False
        engine.change_entries(new, found[0])
        return True

    def trace(self, lp: General, memory: Memory) -> tuple[Indices, int, int]:
        """The old number of each column and then each row, or -1; and how many columns and rows have one."""
        columns, rows, old_columns, old_rows = len(lp.c), len(lp.row_lb), len(self.lp.c), len(self.lp.row_lb)
        sources = np.empty(columns + rows, np.int32)
        return (
            sources,
            match(_keys(self.column_keys, old_columns), _keys(memory.column_keys, columns), 0, sources[:columns]),
            match(_keys(self.row_keys, old_rows), _keys(memory.row_keys, rows), old_columns, sources[columns:]),
        )


def _keys(keys: Integers | None, count: int) -> Integers:
    """Without keys, things are known by their places."""
    return np.ascontiguousarray(np.arange(count) if keys is None or len(keys) != count else keys, dtype=np.int64)
