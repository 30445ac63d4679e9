"""A problem in the terms that solvers' own interfaces share: kinds of column, senses of row, sets and conditions."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from linform.transforms._discrete.structure import Indicators, Semis, hull, stated
from linform.transforms._forms import General
from linform.transforms._types import Floats, Sparse

# These solvers read a number of this size as infinite.
INFINITY = 1e20
CONTINUOUS, INTEGER, BINARY, SEMICONTINUOUS, SEMI_INTEGER = "CIBSN"
AT_MOST, AT_LEAST, EQUAL, RANGE, FREE = "LGERN"


class Condition(NamedTuple):
    """If the binary column has the value, the terms are AT_MOST, AT_LEAST or EQUAL to the side."""

    column: int
    value: int
    columns: list[int]
    coefficients: list[float]
    sense: str
    side: float


@dataclass(slots=True)
class Arrays:
    """A minimisation. The bounds of a semicontinuous column are its range, which is positive and finite."""

    c: Floats
    offset: float
    A: Sparse
    row_lb: Floats
    row_ub: Floats
    lb: Floats
    ub: Floats
    kinds: NDArray[np.str_]
    # The order of each special ordered set, and its members from first to last.
    sets: list[tuple[int, list[int]]] = field(default_factory=list)
    conditions: list[Condition] = field(default_factory=list)

    @property
    def linear(self) -> bool:
        return not self.sets and bool((self.kinds == CONTINUOUS).all())

    def senses(self) -> NDArray[np.str_]:
        below, above = self.row_lb > -INFINITY, self.row_ub < INFINITY
        cases = [self.row_lb == self.row_ub, below & above, below, above]
        return np.select(cases, [EQUAL, RANGE, AT_LEAST, AT_MOST], FREE)

    def too_large(self) -> bool:
        """Whether a solver would meet an infinity where there can be none."""
        numbers = np.abs(self.c), np.abs(self.A.data), self.lb, self.row_lb, -self.ub, -self.row_ub
        return max(abs(self.offset), *(part.max(initial=0.0) for part in numbers)) >= INFINITY


def finite(values: Floats) -> Floats:
    return np.clip(values, -INFINITY, INFINITY)


def arrays_of(lp: General, takes_semicontinuous: bool) -> Arrays:
    """A plain problem keeps its shape. One with structure loses its free rows, and may gain columns at the end."""
    plain, discrete = stated(lp)
    kinds = np.where(lp.integer, INTEGER, CONTINUOUS)
    arrays = Arrays(lp.c, lp.offset, lp.A, lp.row_lb, lp.row_ub, plain.lb, plain.ub, kinds)
    if lp._discrete is None:
        return arrays
    sets, kept = discrete.sets, np.flatnonzero(arrays.senses() != FREE)
    for order, members in zip(sets.order.tolist(), np.split(sets.members, sets.start[1:])[:-1], strict=True):
        if len(members) > order:
            arrays.sets.append((order, members.tolist()))
    _add_indicators(arrays, discrete.indicators)
    arrays.A, arrays.row_lb, arrays.row_ub = lp.A[kept], lp.row_lb[kept], lp.row_ub[kept]
    _add_semicontinuous(arrays, discrete.semis, takes_semicontinuous)
    return arrays


def _add_conditions(
    arrays: Arrays, column: int, value: int, terms: tuple[list[int], list[float]], lower: float, upper: float
) -> None:
    sides = [(EQUAL, lower)] if lower == upper else [(AT_LEAST, lower), (AT_MOST, upper)]
    arrays.conditions += [Condition(column, value, *terms, sense, side) for sense, side in sides if math.isfinite(side)]


def _add_indicators(arrays: Arrays, indicators: Indicators) -> None:
    matrix = arrays.A
    arrays.kinds[indicators.columns] = BINARY
    parts = indicators.rows, indicators.columns, indicators.values, indicators.lower, indicators.upper
    for row, column, value, lower, upper in zip(*(part.tolist() for part in parts), strict=True):
        entries = slice(matrix.indptr[row], matrix.indptr[row + 1])
        terms = matrix.indices[entries].tolist(), matrix.data[entries].tolist()
        _add_conditions(arrays, column, value, terms, lower, upper)


def _add_semicontinuous(arrays: Arrays, semis: Semis, native: bool) -> None:
    """Solvers disagree on a range that is negative or endless, so that becomes a binary with two conditions."""
    columns, whole = semis.columns, arrays.kinds[semis.columns] != CONTINUOUS
    lower, upper = (
        np.where(whole, np.ceil(semis.lower), semis.lower),
        np.where(whole, np.floor(semis.upper), semis.upper),
    )
    # Any other range makes an ordinary column, together with zero.
    apart = (lower <= upper) & ((lower > 0) | (upper < 0)) & (arrays.kinds[columns] != BINARY)
    taken = apart & native & (lower > 0) & (upper < INFINITY)
    least, most = hull(lower, upper)
    arrays.lb, arrays.ub = arrays.lb.copy(), arrays.ub.copy()
    arrays.lb[columns], arrays.ub[columns] = np.where(taken, lower, least), most
    arrays.kinds[columns[taken]] = np.where(whole[taken], SEMI_INTEGER, SEMICONTINUOUS)
    switched, first = np.flatnonzero(apart & ~taken).tolist(), len(arrays.c)
    for switch, place in enumerate(switched, first):
        terms = [int(columns[place])], [1.0]
        _add_conditions(arrays, switch, 0, terms, 0.0, 0.0)
        _add_conditions(arrays, switch, 1, terms, float(lower[place]), float(upper[place]))
    zeros, matrix = np.zeros(len(switched)), arrays.A
    arrays.c, arrays.lb, arrays.ub = (
        np.append(arrays.c, zeros),
        np.append(arrays.lb, zeros),
        np.append(arrays.ub, zeros + 1),
    )
    arrays.kinds = np.append(arrays.kinds, np.full(len(switched), BINARY))
    arrays.A = scipy.sparse.csr_array((matrix.data, matrix.indices, matrix.indptr), (matrix.shape[0], len(arrays.c)))
