"""What an LP leaves behind for its next solve: the loaded engine, or at least a basis.

The new problem is compared with the one that the engine holds, so no record of edits can drift from the model. Changed
bounds, sides and costs go into the engine, which keeps its factors. If rows came or went it keeps its scaling and its
basis, and if columns did, a new engine inherits its basis. The caller's keys say which row or column is which.
"""

from dataclasses import dataclass

import numpy as np

from linform.backends._contract import Memory, Settings
from linform.backends._support.basis import extends
from linform.backends.simplex import _parameters as parameters
from linform.backends.simplex._revised.basis_transfer import match
from linform.backends.simplex._revised.engine import Engine
from linform.transforms._forms import General
from linform.transforms._types import Codes, Indices, Integers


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
        same_rows = lp.A is old.A or (len(lp.row_lb) == len(old.row_lb) and extends(lp, old))
        if not same_rows:
            sources, columns, rows = self.trace(lp, memory)
            if len(sources) > max(parameters.LARGE_PROBLEM, 2 * (columns + rows)) or columns == 0:
                return None
            if not columns == len(lp.c) == len(old.c):
                new_engine = load(lp, settings)
                new_engine.inherit_basis(engine, sources)
                return new_engine
            engine.change_rows(lp.A.indptr, lp.A.indices, lp.A.data, sources)
        if not same_rows or lp.row_lb is not old.row_lb or lp.row_ub is not old.row_ub:
            engine.set_all_row_bounds(lp.row_lb, lp.row_ub)
        if lp.lb is not old.lb or lp.ub is not old.ub:
            engine.set_all_bounds(lp.lb, lp.ub)
        if lp.c is not old.c and lp.c.tobytes() != old.c.tobytes():
            engine.set_all_costs(lp.c)
        return engine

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
