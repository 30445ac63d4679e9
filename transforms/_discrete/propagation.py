"""Bounds that follow from the rows: in aᵀx ≤ b, no term can exceed b less the least that the others add up to.

Every number is moved outward by more than its rounding error, so the bounds hold in exact arithmetic, whether the
data are read as binary or as decimal numbers.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from linform.transforms._forms import General
    from linform.transforms._types import Floats, Indices

INFINITY = float("inf")
# The share of a sum's terms that each of them may cost in rounding: a product, a sum, and the reading of two numbers.
TERM_ERROR = 2.0**-50
# Finite bounds can creep towards each other for ever. Each may move this often, and must gain this share of its size.
MOVES, PROGRESS = 8, 1e-3
# A chain of rows can multiply a bound without end. No solver can use a big-M beyond this, so it counts as none.
LARGEST_BOUND = 1e12
# A bound that is not whole is rounded outward to this many digits, and to no finer grid than this. That keeps a big-M
# short in files, and large enough for a solver to see.
DIGITS, FINEST = 4, 1e-4
# A long row may be read again for each link of a chain. Past this many readings of each entry, and the floor that
# small problems get, no finite bound is worth tightening.
READINGS, LEAST_WORK = 20, 1e5


def rounded_up(values: Floats) -> Floats:
    """Short numbers that are strictly greater. Zero and the infinities stay."""
    kept = (values == 0) | np.isinf(values)
    sizes = np.where(kept, 1.0, np.abs(values))
    steps = 10.0 ** -np.maximum(np.floor(np.log10(sizes)) + 1 - DIGITS, np.log10(FINEST))
    return np.where(kept, values, np.ceil((values + TERM_ERROR * 4 * sizes) * steps) / steps)


def safe_sums(terms: Floats, rows: Indices, count: int) -> Floats:
    """For each row, a number that the exact sum of its terms does not exceed."""
    lengths, sizes = np.bincount(rows, minlength=count), np.bincount(rows, np.abs(terms), count)
    return np.asarray(np.bincount(rows, terms, count) + TERM_ERROR * (lengths + 2) * sizes)


def implied_bounds(lp: General) -> tuple[Floats, Floats]:
    """Lower and upper bounds that every feasible point meets."""
    width, own = len(lp.c), np.append(lp.ub, -lp.lb)
    greatest = own.copy()
    Propagation(lp, greatest).run()
    greatest = np.minimum(own, np.where(greatest == np.rint(greatest), greatest, rounded_up(greatest)))
    return 0.0 - greatest[width:], greatest[:width]


class Propagation:
    """Lowers `greatest`, which holds the greatest value of each x and then of each −x, by a queue of rows."""

    def __init__(self, lp: General, greatest: Floats) -> None:
        self.height: int = lp.A.shape[0]
        self.width: int = lp.A.shape[1]
        by_column = lp.A.tocsc()
        self.start: Any = lp.A.indptr.data
        self.index: Any = lp.A.indices.data
        self.value: Any = lp.A.data.data
        self.column_start: Any = by_column.indptr.astype(np.int32).data
        self.column_rows: Any = by_column.indices.astype(np.int32).data
        self.row_lb: Any = np.array(lp.row_lb).data
        self.row_ub: Any = np.array(lp.row_ub).data
        self.integer: Any = lp.integer.astype(np.int8).data
        self.greatest: Any = greatest.data
        self.moves: Any = np.zeros(2 * self.width, dtype=np.int8).data
        # A ring that holds each row at most once, and at first all of them.
        self.queue: Any = np.arange(self.height, dtype=np.int32).data
        self.queued: Any = np.ones(self.height, dtype=np.int8).data
        self.head, self.count = 0, self.height
        # While some is left, finite bounds are tightened too. Missing ones are filled in to the end.
        self.work = LEAST_WORK + READINGS * lp.A.nnz

    def run(self) -> None:
        while self.count:
            row = self.queue[self.head]
            self.head, self.count = (self.head + 1) % self.height, self.count - 1
            self.queued[row] = 0
            self.work -= self.start[row + 1] - self.start[row]
            if self.row_ub[row] < INFINITY:
                self.apply(row, 1.0, self.row_ub[row])
            if self.row_lb[row] > -INFINITY:
                self.apply(row, -1.0, -self.row_lb[row])

    def apply(self, row: int, sign: float, side: float) -> None:
        """Tightens by sign·aᵀx ≤ side. A term's room is how far below zero it can go, which is left to the others."""
        begin, end, endless = self.start[row], self.start[row + 1], -1
        left, total, whole = side, abs(side), side == math.floor(side)
        for entry in range(begin, end):
            size, bound = abs(self.value[entry]), self.greatest[self.opposite(self.place(entry, sign))]
            if bound < INFINITY:
                left += size * bound
                total += abs(size * bound)
                whole = whole and size == math.floor(size) and bound == math.floor(bound)
            elif endless >= 0:
                return
            else:
                endless = entry
        # Whole numbers of a moderate size add up with no error, so x ≤ 8 gives 8.
        if not whole or total > LARGEST_BOUND:
            left += TERM_ERROR * (end - begin + 2) * total
        if endless >= 0:
            begin, end = endless, endless + 1
        for entry in range(begin, end):
            size, place = abs(self.value[entry]), self.place(entry, sign)
            rest = left if endless >= 0 else left - size * self.greatest[self.opposite(place)]
            bound = rest / size
            if abs(bound) <= LARGEST_BOUND:
                exact = size == math.floor(size) and math.fmod(rest, size) == 0.0
                self.tighten(place, bound if exact else bound + TERM_ERROR * abs(bound))

    def place(self, entry: int, sign: float) -> int:
        """Where in `greatest` the bound is that limits this entry's term from above."""
        column: int = self.index[entry]
        return column if sign * self.value[entry] > 0.0 else column + self.width

    def opposite(self, place: int) -> int:
        return place + self.width if place < self.width else place - self.width

    def tighten(self, place: int, bound: float) -> None:
        column, old = place % self.width, self.greatest[place]
        if self.integer[column]:
            bound = math.floor(bound + FINEST) + 0.0
        if old < INFINITY and (self.work <= 0 or self.moves[place] >= MOVES or bound >= old - PROGRESS * abs(bound)):
            return
        least = -self.greatest[self.opposite(place)]
        self.greatest[place] = max(bound, least)
        self.moves[place] += 1
        for entry in range(self.column_start[column], self.column_start[column + 1]):
            row = self.column_rows[entry]
            if not self.queued[row]:
                self.queue[(self.head + self.count) % self.height], self.queued[row] = row, 1
                self.count += 1
        if bound < least:
            # There is no point, but by how little is for a solver to say, so both bounds give way.
            self.greatest[self.opposite(place)], self.work = -bound, 0.0
