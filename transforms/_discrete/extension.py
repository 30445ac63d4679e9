"""Collects the helper columns and the rows that stand in for discrete structure, and gives the way back."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.sparse

from linform.transforms._discrete.choices import restricted
from linform.transforms._discrete.structure import Discrete
from linform.transforms._forms import General
from linform.transforms._inputs import canonical
from linform.transforms._names import Names
from linform.transforms._step import Step
from linform.transforms._types import Floats, Integers, Mask


@dataclass(frozen=True)
class Extended(Step):
    """The columns and rows of `source` keep their places, and the helpers follow them."""

    source: General
    # For each row, the row of `source` whose terms it has beside those of helpers; −1 for none.
    copied: Integers
    # A helper is 1 where its first column is not zero, or is zero if `negated`. One for a pair of neighbours in a set
    # has a second column, and is 1 if the set keeps both.
    first: Integers
    second: Integers
    negated: Mask
    # For each helper of a pair, the number of its set; −1 for any other.
    sets: Integers

    def recover_point(self, x: Floats) -> Floats:
        return x[: len(self.source.c)]

    def recover_ray(self, direction: Floats) -> Floats:
        return self.recover_point(direction)

    def recover_duals(self, duals: Floats) -> Floats:
        return duals[: len(self.source.row_lb)]

    def forward_point(self, x: Floats) -> Floats:
        given = np.nan_to_num(x)
        chosen = restricted(self.source, given)
        sizes = np.abs(np.clip(given, chosen.lb, chosen.ub))
        helpers = 1.0 * ((sizes[self.first] != 0) != self.negated)
        pairs = np.flatnonzero(self.sets >= 0)
        first, second = sizes[self.first[pairs]], sizes[self.second[pairs]]
        ranked = pairs[np.lexsort((-np.minimum(first, second), -np.maximum(first, second), self.sets[pairs]))]
        helpers[ranked] = np.diff(self.sets[ranked], prepend=-1) != 0
        helpers[np.isnan(x[self.first]) | np.isin(self.sets, self.sets[pairs][np.isnan(x[self.second[pairs]])])] = (
            np.nan
        )
        return np.append(x, helpers)


@dataclass(frozen=True)
class ExtendedNames(Names):
    names: Names
    width: int
    # For each row, the row that it helps to state; or −1 − j, if it ties column j to a helper.
    owners: Integers

    def column(self, index: int) -> str:
        return self.names.column(index) if index < self.width else f"helper column {index}"

    def row(self, index: int) -> str:
        owner = int(self.owners[index])
        return self.names.row(owner) if owner >= 0 else f"the choice of whether {self.names.column(-1 - owner)} is zero"


class Extension:
    """A problem that grows by columns in [0, 1] and by rows. Each method takes arrays, or one number for all."""

    def __init__(self, lp: General) -> None:
        self.lp = lp
        self.height, self.width = lp.A.shape
        self.lb, self.ub = lp.lb.copy(), lp.ub.copy()
        self.row_lb, self.row_ub = lp.row_lb.copy(), lp.row_ub.copy()
        none = np.empty(0, dtype=np.int64)
        self.helpers: list[Any] = [(none, none, none > 0, none)]
        self.rows: list[Any] = [(none, none, none, none)]
        self.entries: list[Any] = [(none, none, none)]

    def add_binaries(self, first: Integers, second: Any = -1, negated: Any = False, sets: Any = -1) -> Integers:
        """The arguments say what each means, as in `Extended`."""
        self.helpers.append(np.broadcast_arrays(first, second, negated, sets))
        self.width += len(first)
        return np.arange(self.width - len(first), self.width)

    def add_rows(self, owners: Integers, lower: Any, upper: Any, copied: Any = -1) -> Integers:
        """`owners` is as in `ExtendedNames`, and `copied` as in `Extended`."""
        self.rows.append(np.broadcast_arrays(owners, lower, upper, copied))
        self.height += len(owners)
        return np.arange(self.height - len(owners), self.height)

    def add_terms(self, rows: Integers, columns: Integers, values: Any) -> None:
        self.entries.append(np.broadcast_arrays(rows, columns, values))

    def finished(self, rest: Discrete | None) -> General:
        lp, own = self.lp, np.arange(len(self.row_lb))
        helpers, (owners, lower, upper, copied), (rows, columns, values) = (
            [np.concatenate(part) for part in zip(*parts, strict=True)]
            for parts in (self.helpers, self.rows, self.entries)
        )
        copies = np.flatnonzero(copied >= 0)
        old, repeated = lp.A.tocoo(), lp.A[copied[copies]].tocoo()
        places = np.concatenate([old.row, len(own) + copies[repeated.row], rows])
        entries = (
            np.concatenate([old.data, repeated.data, values]),
            (places, np.concatenate([old.col, repeated.col, columns])),
        )
        added = self.width - len(lp.c)
        return lp._replaced(
            Extended(lp, np.append(own, copied), *helpers),
            c=np.append(lp.c, np.zeros(added)),
            A=canonical(scipy.sparse.csr_array(entries, shape=(self.height, self.width))),
            row_lb=np.append(self.row_lb, lower),
            row_ub=np.append(self.row_ub, upper),
            lb=np.append(self.lb, np.zeros(added)),
            ub=np.append(self.ub, np.ones(added)),
            integer=np.append(lp.integer, np.ones(added, dtype=np.bool_)),
            _names=ExtendedNames(lp._names, len(lp.c), np.append(own, owners)),
            _discrete=rest,
        )
