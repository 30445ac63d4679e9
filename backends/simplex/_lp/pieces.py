"""The dual of a row that has singleton columns, which together make a convex, piecewise linear cost.

Write the row as r + Σ t = 0, where r is the activity of the other columns and each *piece* t is the activity of a
singleton, or the row's slack. A piece has a price, its cost per unit of t. It is at its least while the row's dual y
is below that price, and at its most above. So the sorted prices cut the range of y into *segments*, on each of which
the dual objective is linear. Each segment is one column of the dual, and the singletons need no rows there.

Where a segment is basic, every piece is at a bound. Otherwise y rests on a price, and that piece is basic.
"""

from __future__ import annotations

import numpy as np

from linform.backends._contract import AT_LOWER, AT_UPPER, BASIC
from linform.backends.simplex import _parameters as parameters
from linform.transforms._forms import General
from linform.transforms._types import Codes, Floats, Mask


class Pieces:
    """Tables with a line for each row, which holds its pieces in order of price and then padding."""

    def __init__(self, lp: General, lower: Floats, upper: Floats) -> None:
        row_count, column_count = lp.A.shape
        entries = np.flatnonzero(_is_singleton(lp, lower, upper)[lp.A.indices])
        # Variables are the columns and then the slacks, which have a coefficient of −1.
        row = np.concatenate([np.searchsorted(lp.A.indptr, entries, "right") - 1, np.arange(row_count)])
        variable = np.concatenate([lp.A.indices[entries], column_count + np.arange(row_count)])
        value = np.concatenate([lp.A.data[entries], np.full(row_count, -1.0)])
        price = np.concatenate([lp.c, np.zeros(row_count)])[variable] / value
        ends = value * np.stack([np.concatenate([lower, lp.row_lb]), np.concatenate([upper, lp.row_ub])])[:, variable]
        least, most = ends.min(axis=0), ends.max(axis=0)

        # A row whose pieces leave y no value, or are too many, keeps only its slack.
        floor, ceiling = np.full(row_count, -np.inf), np.full(row_count, np.inf)
        np.maximum.at(floor, row[least == -np.inf], price[least == -np.inf])
        np.minimum.at(ceiling, row[most == np.inf], price[most == np.inf])
        counts = np.bincount(row, minlength=row_count)
        plain = (floor > ceiling) | (counts > parameters.MOST_PIECES) | (counts == 1)
        # Beside other pieces, the slack of an equation is only a constant.
        equation = lp.row_lb == lp.row_ub
        self._constant = np.where(equation & ~plain, -lp.row_lb, 0.0)
        kept = np.flatnonzero(np.where(variable < column_count, ~plain[row], (plain | ~equation)[row]))
        # Among equal prices, those with no least value go first and those with no greatest go last.
        openness = np.isinf(most).astype(np.int8) - np.isinf(least)
        kept = kept[np.lexsort((openness[kept], price[kept], row[kept]))]
        row = row[kept]
        self._places = row, np.arange(len(row)) - np.searchsorted(row, row)
        self._counts = np.bincount(row, minlength=row_count)
        self._variable, self._value = variable[kept], value[kept]
        self._price = self._table(price[kept], np.inf)
        self._least, self._most = self._table(least[kept], 0.0), self._table(most[kept], 0.0)
        self.is_piece: Mask = np.bincount(self._variable, minlength=column_count)[:column_count] > 0
        self._cut_segments(equation & plain)

    def _table(self, values: Floats, padding: float) -> Floats:
        table = np.full((len(self._counts), self._counts.max(initial=1)), padding)
        table[self._places] = values
        return table

    def _cut_segments(self, free: Mask) -> None:
        """Segment q lies between prices q − 1 and q. A plain equation has one `free` segment in place of its two."""
        rank = np.arange(self._price.shape[1] + 1)
        before = np.pad(np.cumsum(self._most, axis=1), ((0, 0), (1, 0)))
        after = np.pad(np.cumsum(self._least[:, ::-1], axis=1)[:, ::-1], ((0, 0), (0, 1)))
        exists = np.isfinite(before) & np.isfinite(after) & (rank <= self._counts[:, None])
        exists[free, 0] = False
        self.rows, self._ranks = rows, ranks = np.nonzero(exists)
        # y is `start` plus its segments, and the dual objective is `base` minus each of those times its `slope`.
        self._first = (np.isinf(self._least) * rank[:-1]).max(axis=1, initial=0)
        self.start = self._price[np.arange(len(free)), self._first]
        self.slope = before[exists] + after[exists] + self._constant[rows]
        prices = np.pad(self._price, ((0, 0), (0, 1)), constant_values=np.inf)
        self.lower = np.where((ranks == 0) | free[rows], -np.inf, 0.0)
        self.upper = prices[rows, ranks] - prices[rows, np.maximum(ranks - 1, 0)]
        excess = self._price[self._places] - self.start[self._places[0]]
        self.base = float(excess @ self._activities(self._first, True)[self._places] - self.start @ self._constant)

    def _activities(self, turn: Floats, is_basic: Mask | bool) -> Floats:
        """Each row's pieces are at their most before its `turn` and at their least from it on; a basic one is zero."""
        rank = np.arange(self._price.shape[1])
        activities = np.where(rank < turn[:, None], self._most, self._least)
        return np.where((rank == turn[:, None]) & np.reshape(is_basic, (-1, 1)), 0.0, activities)

    def restore(self, segment_basis: Codes, rest: Floats, values: Floats, codes: Codes) -> None:
        """Fills in the values and codes of the pieces, given each row's activity without them."""
        basic = segment_basis == BASIC
        full = (segment_basis == AT_UPPER) & (self._ranks > 0)
        turn = self._first + np.bincount(self.rows[full], minlength=len(rest))
        turn[self.rows[basic]] = self._ranks[basic]
        has_basic_piece = np.bincount(self.rows[basic], minlength=len(rest)) == 0
        activities = self._activities(turn, has_basic_piece)
        needed = -(rest + self._constant + activities.sum(axis=1))
        row, rank = self._places
        is_basic = (rank == turn[row]) & has_basic_piece[row]
        values[self._variable] = np.where(is_basic, needed[row], activities[row, rank]) / self._value
        at_upper = (rank < turn[row]) == (self._value > 0.0)
        codes[self._variable] = np.where(is_basic, BASIC, np.where(at_upper, AT_UPPER, AT_LOWER))


def _is_singleton(lp: General, lower: Floats, upper: Floats) -> Mask:
    """Free and fixed columns are left out; presolve removes nearly all of them."""
    sizes = np.bincount(lp.A.indices, minlength=len(lower))
    singleton: Mask = (sizes == 1) & (lower < upper) & (np.isfinite(lower) | np.isfinite(upper))
    return singleton
