"""Bounds that follow from the rows: in aᵀx ≤ b, no term can exceed b less the least that the others add up to.

Every number is moved outward by more than its rounding error, so the bounds hold in exact arithmetic, whether the
data are read as binary or as decimal numbers.
"""

import itertools

import numpy as np

from linform.transforms._forms import General
from linform.transforms._sparse import take_rows
from linform.transforms._types import Floats, Integers

# The share of a sum's terms that each of them may cost in rounding: a product, a sum, and the reading of two numbers.
TERM_ERROR = 2.0**-50
# Finite bounds can creep towards each other for ever. They get this many rounds, each to gain this share of their size.
ROUNDS, PROGRESS = 8, 1e-3
# A chain of rows can multiply a bound without end. No solver can use a big-M beyond this, so it counts as none.
LARGEST_BOUND = 1e12
# A bound that is not whole is rounded outward to this many digits, and to no finer grid than this. That keeps a big-M
# short in files, and large enough for a solver to see.
DIGITS, FINEST = 4, 1e-4


def rounded_up(values: Floats) -> Floats:
    """Short numbers that are strictly greater. Zero and the infinities stay."""
    kept = (values == 0) | np.isinf(values)
    sizes = np.where(kept, 1.0, np.abs(values))
    steps = 10.0 ** -np.maximum(np.floor(np.log10(sizes)) + 1 - DIGITS, np.log10(FINEST))
    return np.where(kept, values, np.ceil((values + TERM_ERROR * 4 * sizes) * steps) / steps)


def implied_bounds(lp: General) -> tuple[Floats, Floats]:
    """Lower and upper bounds that every feasible point meets. They never cross unless the problem's own do."""
    width, by_column = len(lp.c), lp.A.tocsc()
    # The greatest value of each x, and then of each −x.
    own = np.append(lp.ub, -lp.lb)
    greatest, integer = own, np.tile(lp.integer, 2)
    sided = np.isfinite(lp.row_lb) | np.isfinite(lp.row_ub)
    rows, crossed = np.flatnonzero(sided), np.zeros(2 * width, dtype=np.bool_)
    with np.errstate(over="ignore", invalid="ignore"):
        for passes in itertools.count():
            found = _limits(lp, rows, greatest)
            found = np.where(integer, np.floor(found + FINEST), found)
            better = np.isfinite(found) & np.isinf(greatest)
            if passes < ROUNDS and not crossed.any():
                better |= found < greatest - PROGRESS * np.abs(found)
            if not better.any():
                break
            greatest, moved = np.where(better, found, greatest), np.flatnonzero(better[:width] | better[width:])
            # Bounds that cross leave no point. They are swapped, so that a solver's tolerance has the last word.
            least = -np.roll(greatest, width)
            greatest, crossed = np.maximum(greatest, least), crossed | (greatest < least)
            rows = np.unique(take_rows(by_column.indptr, by_column.indices, by_column.data, moved)[1])
            rows = rows[sided[rows]]
    greatest = np.minimum(own, np.where(greatest == np.rint(greatest), greatest, rounded_up(greatest)))
    return 0.0 - greatest[width:], greatest[:width]


def _limits(lp: General, rows: Integers, greatest: Floats) -> Floats:
    """What these rows allow each x and each −x, given the greatest values of the others."""
    start, columns, values = take_rows(lp.A.indptr, lp.A.indices, lp.A.data, rows)
    width, lengths, sizes = len(lp.c), np.diff(start), np.abs(values)
    owners, limits = np.repeat(np.arange(len(rows)), lengths), np.full(2 * width, np.inf)
    for rising, sides in ((values > 0, lp.row_ub[rows]), (values < 0, -lp.row_lb[rows])):
        # How far below zero each term can go, which leaves that much more room for the others.
        ends = greatest[columns + width * rising]
        endless = np.isinf(ends)
        room = sizes * np.where(endless, 0.0, ends)
        total = np.abs(sides) + np.bincount(owners, np.abs(room), len(rows))
        # Whole numbers of a moderate size add up with no error, so x ≤ 8 gives 8.
        broken = np.bincount(owners, (sizes != np.rint(sizes)) | (ends != np.rint(ends)), len(rows))
        inexact = (broken > 0) | (sides != np.rint(sides)) | (total > LARGEST_BOUND)
        left = (sides + np.bincount(owners, room, len(rows)) + inexact * TERM_ERROR * (lengths + 2) * total)[
            owners
        ] - room
        found = (left + (left % sizes != 0) * TERM_ERROR * np.abs(left)) / sizes
        usable = (np.bincount(owners, endless, len(rows))[owners] == endless) & (np.abs(found) <= LARGEST_BOUND)
        np.minimum.at(limits, (columns + width * ~rising)[usable], found[usable])
    return limits
