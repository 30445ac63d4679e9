"""What an LP leaves behind for its next solve: the loaded engine, or at least a basis.

The new problem is compared with the one that the engine holds, so no record of edits can drift from the model. Changed
bounds, sides and costs go into the engine, which keeps its factors; so do added rows. After any other change a new
engine starts from the old basis, carried over by the keys of the rows and columns.
"""

from dataclasses import dataclass

import numpy as np

from linform.backends._basis import carry, extends
from linform.backends._contract import AT_ZERO, BASIC, Memory, Settings
from linform.backends.simplex._engine import Engine
from linform.transforms._forms import General
from linform.transforms._types import Codes, Integers, Mask

# A basis that knows less than half of the rows and columns is worth less than presolve, from this many on.
LARGE = 2000
# Each pivot for a removed row or column passes over the whole problem. Beyond this many, the basis is repaired instead.
MOST_RELEASES = 100


def load(lp: General, settings: Settings) -> Engine:
    return Engine(lp.c, lp.A, lp.row_lb, lp.row_ub, lp.lb, lp.ub, settings)


@dataclass(slots=True)
class Session:
    lp: General
    engine: Engine | None
    column_basis: Codes
    row_basis: Codes
    column_keys: Integers | None
    row_keys: Integers | None

    def resume(self, lp: General, settings: Settings, memory: Memory) -> Engine | None:
        """An engine that holds `lp` and the last basis, unless that basis is of no use."""
        old, engine = self.lp, self.engine
        if lp.A is not old.A and (
            len(lp.c) + len(lp.row_lb) > max(LARGE, 2 * (len(old.c) + len(old.row_lb))) or not extends(lp, old)
        ):
            return self.carry_over(lp, settings, memory)
        if engine is None:
            engine = load(lp, settings)
            engine.set_basis(self.column_basis, np.pad(self.row_basis, (0, engine.rows - len(self.row_basis))))
            return engine
        if (rows := len(old.row_lb)) < len(lp.row_lb):
            engine.append_rows(lp.A, lp.row_lb[rows:], lp.row_ub[rows:])
        if lp.row_lb is not old.row_lb or lp.row_ub is not old.row_ub:
            engine.set_all_row_bounds(lp.row_lb, lp.row_ub)
        if lp.lb is not old.lb or lp.ub is not old.ub:
            engine.set_all_bounds(lp.lb, lp.ub)
        if lp.c is not old.c and lp.c.tobytes() != old.c.tobytes():
            engine.set_all_costs(lp.c)
        return engine

    def carry_over(self, lp: General, settings: Settings, memory: Memory) -> Engine | None:
        if self.column_keys is None or self.row_keys is None or memory.column_keys is None or memory.row_keys is None:
            return None
        if (len(self.row_keys), len(self.column_keys)) != self.lp.A.shape:
            return None
        if (len(memory.row_keys), len(memory.column_keys)) != lp.A.shape:
            return None
        if self.engine is not None:
            self.release(
                self.engine, _gone(self.column_keys, memory.column_keys), _gone(self.row_keys, memory.row_keys)
            )
        column_basis = carry(self.column_basis, self.column_keys, memory.column_keys, -1)
        row_basis = carry(self.row_basis, self.row_keys, memory.row_keys, -1)
        new_columns, new_rows = column_basis < 0, row_basis < 0
        if 2 * (np.count_nonzero(new_columns) + np.count_nonzero(new_rows)) > max(LARGE, sum(lp.A.shape)):
            return None
        column_basis[new_columns], row_basis[new_rows] = AT_ZERO, BASIC
        self.engine = None
        engine = load(lp, settings)
        engine.set_basis(column_basis, row_basis)
        return engine

    def release(self, engine: Engine, columns: Mask, rows: Mask) -> None:
        """Pivots removed columns out of the basis and removed rows into it, so that what remains is still a basis."""
        pivots = np.count_nonzero(self.column_basis[columns] == BASIC) + np.count_nonzero(self.row_basis[rows] != BASIC)
        if 0 < pivots <= MOST_RELEASES:
            engine.release(columns.nonzero()[0].astype(np.int32), rows.nonzero()[0].astype(np.int32))
            self.column_basis, self.row_basis = engine.basis()


def _gone(old_keys: Integers, new_keys: Integers) -> Mask:
    gone: Mask = carry(np.zeros(len(new_keys), np.int8), new_keys, old_keys, 1).view(np.bool_)
    return gone
