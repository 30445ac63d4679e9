"""What a point must meet beyond the problem's own rows: discrete choices, and lazy rows.

Presolve does not see either, so it protects their columns. Such a column is kept as it is or else fixed, and the
conditions follow the problem through presolve, restarts and neighbourhoods by no more than a change of numbering.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import scipy.sparse

from linform.backends.simplex._integer.common.choices import Choices
from linform.backends.simplex._integer.common.lazy_rows import CarriedRows, LazyPool
from linform.transforms._forms import General
from linform.transforms._names import Names
from linform.transforms._step import Step
from linform.transforms._types import Floats, Mask


@dataclass(frozen=True)
class Conditions:
    """False if there are none, and only then may a reduction take the rows for the whole problem."""

    choices: Choices | None = None
    lazy: LazyPool | None = None

    def __bool__(self) -> bool:
        return self.choices is not None or self.lazy is not None

    def accepts(self, x: Floats) -> bool:
        return self.lazy is None or self.lazy.accepts(x)

    def protected(self, columns: int) -> Mask | None:
        """The columns that a condition holds. A row that is yet to come may hold any."""
        protected = np.full(columns, self.lazy is not None)
        if self.choices is not None:
            protected[self.choices.columns] = protected[self.choices.literals >> 1] = True
        return protected if self else None

    def carried(self, lp: General, way_back: Step) -> tuple[General, Conditions] | None:
        """A reduced problem with the bounds of the choices made, and its conditions. None if no point is left."""
        if not self:
            return lp, self
        fixed, sources, choices = way_back.recover_point(np.zeros(len(lp.c))), way_back.source_columns(), None
        sources = np.arange(len(lp.c)) if sources is None else sources
        if self.choices is not None:
            if (carried := self.choices.carried(lp, sources, fixed)) is None:
                return None
            lp, choices = carried
        if self.lazy is None or len(sources) == len(fixed):
            return lp, Conditions(choices, self.lazy)
        return lp, Conditions(choices, CarriedRows(self.lazy, way_back, sources, fixed))

    def restricted(self, lp: General, x: Floats) -> General:
        """The plain problem with the choices that x makes, and the lazy rows so far."""
        if self.choices is not None:
            lower, upper = self.choices.bounds(lp, x)
            lp = lp._replaced(lb=lower, ub=upper)
        return self.with_lazy_rows(lp)

    def with_lazy_rows(self, lp: General) -> General:
        if self.lazy is None:
            return lp
        matrix, limits = self.lazy.rows()
        return lp._replaced(
            A=scipy.sparse.vstack([lp.A, matrix], format="csr"),
            row_lb=np.append(lp.row_lb, np.full(len(limits), -np.inf)),
            row_ub=np.append(lp.row_ub, limits),
            _names=Names(),
        )


NO_CONDITIONS = Conditions()
