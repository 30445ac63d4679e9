"""A minimisation in rational numbers: min cᵀx + offset subject to lower ≤ (x, Ax) ≤ upper.

Variable j is column j, and variable `columns` + i is the activity of row i.
"""

from __future__ import annotations

import functools
import math
import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import scipy.sparse

from linform.backends._proof.rational import ZERO, Number, Numbers, Rationals, objects, rational, rationals
from linform.transforms._forms import General
from linform.transforms._rewrites.maximize import minimize
from linform.transforms._types import Floats, Mask, Sparse

# The nonzero coefficients of a row, by column.
Terms: TypeAlias = dict[int, Number]


class Row(NamedTuple):
    terms: Terms
    lower: Number
    upper: Number


class Bounds(NamedTuple):
    """The lower or the upper bounds of all variables, with zero in the place of one that is absent."""

    values: Rationals
    finite: Mask

    @classmethod
    def of(cls, bounds: Numbers) -> Bounds:
        finite = np.array([type(bound) is not float for bound in bounds.tolist()], dtype=np.bool_)
        return cls(Rationals.zeros(len(bounds)).replaced(finite, Rationals.of(bounds[finite].tolist())), finite)


class Matrix:
    """Rational entries, beside the nearest floats in the same compressed rows."""

    def __init__(self, floats: Sparse, entries: Rationals) -> None:
        self.floats, self.entries = floats, entries
        self.rows, self.columns = floats.shape
        self.column_of = floats.indices
        self.row_of = np.repeat(np.arange(self.rows), floats.indptr[1:] - floats.indptr[:-1])

    @classmethod
    def of(cls, rows: Sequence[Terms], columns: int) -> Matrix:
        pairs = [pair for terms in rows for pair in sorted(terms.items()) if pair[1]]
        start = np.cumsum([0, *(sum(map(bool, terms.values())) for terms in rows)], dtype=np.int32)
        index = np.array([column for column, _ in pairs], dtype=np.int32)
        entries = Rationals.of(value for _, value in pairs)
        values = _finite(entries.floats())
        return cls(scipy.sparse.csr_array((values, index, start), shape=(len(rows), columns)), entries)

    def times(self, x: Rationals) -> Rationals:
        return self._product(x, self.column_of, self.row_of, self.rows)

    def transposed_times(self, y: Rationals) -> Rationals:
        return self._product(y, self.row_of, self.column_of, self.columns)

    def _product(self, vector: Rationals, sources: Any, targets: Any, length: int) -> Rationals:
        used = vector.numerators.astype(np.bool_)[sources].nonzero()[0]
        sums = np.full(length, ZERO, dtype=object)
        np.add.at(sums, targets[used], self.entries.numerators[used] * vector.numerators[sources[used]])
        return Rationals(sums, self.entries.denominator * vector.denominator)

    @functools.cached_property
    def terms(self) -> list[Terms]:
        """Each row. They are shared, so copy one to change it."""
        pairs = list(zip(self.column_of.tolist(), self.entries.numbers().tolist(), strict=True))
        return [dict(pairs[begin:end]) for begin, end in pairwise(self.floats.indptr.tolist())]


@dataclass(frozen=True, eq=False)
class RationalLP:
    matrix: Matrix
    cost: Rationals
    offset: Number
    # For each variable. A bound that is absent is an infinite float.
    lower: Numbers
    upper: Numbers
    integer: Mask

    @classmethod
    def read(cls, lp: General) -> RationalLP:
        """A maximisation is negated."""
        lp = minimize(lp)
        lower, upper = np.concatenate((lp.lb, lp.row_lb)), np.concatenate((lp.ub, lp.row_ub))
        matrix = Matrix(lp.A, Rationals.read(lp.A.data))
        problem = cls(matrix, Rationals.read(lp.c), rational(lp.offset), rationals(lower), rationals(upper), lp.integer)
        vars(problem)["floats"] = lp.c, lower, upper
        return problem

    @classmethod
    def of(
        cls, cost: Rationals, offset: Number, rows: Sequence[Row], lb: Any, ub: Any, integer: Mask | None = None
    ) -> RationalLP:
        return cls(
            Matrix.of([row.terms for row in rows], len(cost)),
            cost,
            offset,
            objects([*lb, *(row.lower for row in rows)]),
            objects([*ub, *(row.upper for row in rows)]),
            np.zeros(len(cost), dtype=np.bool_) if integer is None else integer,
        )

    @property
    def columns(self) -> int:
        return len(self.cost)

    @property
    def rows(self) -> int:
        return len(self.lower) - len(self.cost)

    @functools.cached_property
    def floors(self) -> Bounds:
        return Bounds.of(self.lower)

    @functools.cached_property
    def caps(self) -> Bounds:
        return Bounds.of(self.upper)

    @functools.cached_property
    def floats(self) -> tuple[Floats, Floats, Floats]:
        """The costs, the lower bounds and the upper bounds, as the nearest floats."""
        lower = np.where(self.floors.finite, _finite(self.floors.values.floats()), -math.inf)
        upper = np.where(self.caps.finite, _finite(self.caps.values.floats()), math.inf)
        return _finite(self.cost.floats()), lower, upper

    def listed_rows(self) -> list[Row]:
        return list(map(Row, self.matrix.terms, self.lower[self.columns :], self.upper[self.columns :]))

    def with_rows(self, rows: Sequence[Row]) -> RationalLP:
        """The problem with these rows in the place of its own."""
        return self.of(
            self.cost, self.offset, rows, self.lower[: self.columns], self.upper[: self.columns], self.integer
        )

    def with_bounds(self, variables: Any, lower: Any, upper: Any) -> RationalLP:
        floors, caps = self.lower.copy(), self.upper.copy()
        floors[variables], caps[variables] = lower, upper
        return replace(self, lower=floors, upper=caps)

    def with_cost(self, cost: Rationals) -> RationalLP:
        problem = replace(self, cost=cost, offset=ZERO)
        vars(problem).update(floors=self.floors, caps=self.caps)
        return problem

    def objective(self, x: Rationals) -> Number:
        return self.cost @ x + self.offset

    def variables(self, x: Rationals) -> Rationals:
        return x.joined(self.matrix.times(x))


def _finite(values: Floats) -> Floats:
    return values.clip(-sys.float_info.max, sys.float_info.max)
