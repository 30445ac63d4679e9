"""Puts a problem into a Highs object: all of it in one call, or only what changed since the last solve."""

import bisect
from typing import Any, TypeAlias

import highspy
import numpy as np
from numpy.typing import ArrayLike

from linform.backends._contract import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from linform.backends._support.basis import LazyCodes, carry
from linform.backends._support.entries import changed_entries, differences
from linform.transforms._forms import General
from linform.transforms._sparse import take_rows
from linform.transforms._types import Codes, Floats, Integers

# A highspy.Highs, whose type stubs lack many of its methods.
Highs: TypeAlias = Any
# Of the columns, and of the rows.
Keys: TypeAlias = tuple[Integers, Integers]

# A new or vanished coefficient makes HiGHS move its whole matrix, and this many of those cost about as much as a load.
MOST_CHANGES = 32
# Passing one new value takes as long as passing and carrying the basis of so many rows or columns.
LINES_PER_CHANGE = 2
# As a number, since comparing two of highspy's enums takes longer than the call that gave one.
ERROR = int(highspy.HighsStatus.kError)
BY_ROWS = int(highspy.MatrixFormat.kRowwise)
STATUS_OF_CODE = {
    BASIC: highspy.HighsBasisStatus.kBasic,
    AT_LOWER: highspy.HighsBasisStatus.kLower,
    AT_UPPER: highspy.HighsBasisStatus.kUpper,
    AT_ZERO: highspy.HighsBasisStatus.kZero,
}
# For kLower, kBasic, kUpper, kZero and kNonbasic.
CODE_OF_STATUS = np.array([AT_LOWER, BASIC, AT_UPPER, AT_ZERO, AT_ZERO], dtype=np.int8)


def load(highs: Highs, lp: General) -> bool:
    """Passes the whole problem in bulk. False if HiGHS refuses its numbers.

    A warning here means that HiGHS dropped tiny coefficients, which the check of the answer then counts in full.
    """
    matrix = lp.A
    status = highs.passModel(
        len(lp.c),
        len(lp.row_lb),
        int(matrix.indptr[-1]),
        BY_ROWS,
        -1 if lp.maximize else 1,
        lp.offset,
        lp.c,
        lp.lb,
        lp.ub,
        lp.row_lb,
        lp.row_ub,
        matrix.indptr,
        matrix.indices,
        matrix.data,
        lp.integer.astype(np.int32),
    )
    return int(status) != ERROR


def edit(highs: Highs, old: General, new: General, kept: Integers | None) -> bool:
    """Turns the loaded LP `old` into `new` in place, which keeps the basis and its factors.

    `kept` lists the rows that seem to remain, if some were removed. The old columns must lead the new ones. False
    if the matrix changed so much that a load is quicker, or if HiGHS refuses an edit; the object then needs a load.
    """
    row_lb, row_ub = old.row_lb, old.row_ub
    if new.A is not old.A:
        start, index, value = old.A.indptr, old.A.indices, old.A.data
        if kept is not None:
            start, index, value = take_rows(start, index, value, kept)
        most = MOST_CHANGES + (len(old.c) + len(row_lb)) // LINES_PER_CHANGE
        found = changed_entries(start, index, value, new.A.indptr, new.A.indices, new.A.data, len(old.c), most)
        if len(new.c) < len(old.c) or found is None or found[1] > MOST_CHANGES:
            return False
        if kept is not None:
            removed = np.ones(len(row_lb), dtype=np.bool_)
            removed[kept] = False
            if int(highs.deleteRows(len(row_lb) - len(kept), removed.nonzero()[0].astype(np.int32))) == ERROR:
                return False
            row_lb, row_ub = row_lb[kept], row_ub[kept]
        for entry in found[0]:
            if int(highs.changeCoeff(*entry)) == ERROR:
                return False
        if len(new.c) > len(old.c) and not _add_columns(highs, new, len(old.c), found[2]):
            return False
        if len(new.row_lb) > len(row_lb) and not _add_rows(highs, new, len(row_lb)):
            return False
    if new.c is not old.c and not _change_costs(highs, differences(old.c, new.c), new.c):
        return False
    if new.lb is not old.lb or new.ub is not old.ub:
        if not _change_sides(highs, False, old.lb, old.ub, new.lb, new.ub):
            return False
    if new.row_lb is not row_lb or new.row_ub is not row_ub:
        if not _change_sides(highs, True, row_lb, row_ub, new.row_lb, new.row_ub):
            return False
    return new.offset == old.offset or int(highs.changeObjectiveOffset(new.offset)) != ERROR


def _change_costs(highs: Highs, changed: list[int], c: Floats) -> bool:
    """A single one is spared the cost of making arrays."""
    if len(changed) <= 1:
        return not changed or int(highs.changeColCost(changed[0], c.item(changed[0]))) != ERROR
    places = np.array(changed, dtype=np.int32)
    return int(highs.changeColsCost(len(places), places, c[places])) != ERROR


def _change_sides(
    highs: Highs, of_rows: bool, old_lower: Floats, old_upper: Floats, lower: Floats, upper: Floats
) -> bool:
    below = [] if lower is old_lower else differences(old_lower, lower)
    above = [] if upper is old_upper else differences(old_upper, upper)
    changed = sorted({*below, *above}) if below and above else below or above
    if len(changed) <= 1:
        one = highs.changeRowBounds if of_rows else highs.changeColBounds
        return not changed or int(one(changed[0], lower.item(changed[0]), upper.item(changed[0]))) != ERROR
    places, many = np.array(changed, dtype=np.int32), highs.changeRowsBounds if of_rows else highs.changeColsBounds
    return int(many(len(places), places, lower[places], upper[places])) != ERROR


def _add_columns(highs: Highs, lp: General, first: int, entries: list[tuple[int, int, float]]) -> bool:
    """`entries` has the column, row and value of each of their entries in the rows that HiGHS holds."""
    columns, *listed = zip(*sorted(entries), strict=True) if entries else ((), (), ())
    rows, values = np.array(listed[0], np.int32), np.array(listed[1], np.float64)
    if len(lp.c) == first + 1:
        status = highs.addCol(lp.c.item(first), lp.lb.item(first), lp.ub.item(first), len(rows), rows, values)
        return int(status) != ERROR
    start = np.array([bisect.bisect_left(columns, column) for column in range(first, len(lp.c))], np.int32)
    vectors = lp.c[first:], lp.lb[first:], lp.ub[first:]
    status = highs.addCols(len(start), *vectors, len(rows), start, rows, values)
    return int(status) != ERROR


def _add_rows(highs: Highs, lp: General, first: int) -> bool:
    matrix = lp.A
    begin, end = matrix.indptr[first], matrix.indptr[-1]
    status = highs.addRows(
        len(lp.row_lb) - first,
        lp.row_lb[first:],
        lp.row_ub[first:],
        end - begin,
        matrix.indptr[first:-1] - begin,
        matrix.indices[begin:end],
        matrix.data[begin:end],
    )
    return int(status) != ERROR


def read_basis(basis: highspy.HighsBasis) -> tuple[LazyCodes, LazyCodes]:
    """The codes of the columns and of the rows."""
    return LazyCodes(lambda: _codes(basis.col_status)), LazyCodes(lambda: _codes(basis.row_status))


def _codes(statuses: list[Any]) -> Codes:
    return CODE_OF_STATUS[np.fromiter(map(int, statuses), np.intp, len(statuses))]


def carry_basis(highs: Highs, codes: tuple[ArrayLike, ArrayLike], old_keys: Keys, new_keys: Keys) -> None:
    """Starts from an earlier basis of the columns and rows. HiGHS repairs one of the wrong size or rank."""
    basis = highspy.HighsBasis()
    basis.col_status, basis.row_status = (
        [STATUS_OF_CODE[code] for code in carry(np.asarray(part), old, new, default).tolist()]
        for part, old, new, default in zip(codes, old_keys, new_keys, (AT_LOWER, BASIC), strict=True)
    )
    basis.alien = basis.valid = True
    if int(highs.setBasis(basis)) == ERROR:
        highs.clearSolver()
