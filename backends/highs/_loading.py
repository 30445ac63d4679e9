"""Puts a problem into a Highs object: all of it in one call, or only what changed since the last solve."""

from typing import Any, TypeAlias

import highspy
import numpy as np

from linform.backends._basis import carry, extends
from linform.backends._contract import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from linform.transforms._forms import General
from linform.transforms._types import Codes, Floats, Indices, Integers

# A highspy.Highs, whose type stubs lack many of its methods.
Highs: TypeAlias = Any

ERROR = highspy.HighsStatus.kError
BY_ROWS = int(highspy.MatrixFormat.kRowwise)
STATUS_OF_CODE = {
    BASIC: highspy.HighsBasisStatus.kBasic,
    AT_LOWER: highspy.HighsBasisStatus.kLower,
    AT_UPPER: highspy.HighsBasisStatus.kUpper,
    AT_ZERO: highspy.HighsBasisStatus.kZero,
}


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
    return bool(status != ERROR)


def edit(highs: Highs, old: General, new: General) -> bool:
    """Turns the loaded LP `old` into `new` in place, which keeps the basis and its factors.

    False if the matrix changed in more than added rows, or if HiGHS refuses an edit; the object then needs a load.
    """
    rows = len(old.row_lb)
    row_lb, row_ub = new.row_lb, new.row_ub
    if new.A is not old.A:
        if not extends(new, old) or (len(row_lb) > rows and not _add_rows(highs, new, rows)):
            return False
        row_lb, row_ub = row_lb[:rows], row_ub[:rows]
    if (changed := _changes(old.c, new.c, old.c, old.c)) is not None:
        if highs.changeColsCost(len(changed), changed, new.c[changed]) == ERROR:
            return False
    if (changed := _changes(old.lb, new.lb, old.ub, new.ub)) is not None:
        if highs.changeColsBounds(len(changed), changed, new.lb[changed], new.ub[changed]) == ERROR:
            return False
    if (changed := _changes(old.row_lb, row_lb, old.row_ub, row_ub)) is not None:
        if highs.changeRowsBounds(len(changed), changed, row_lb[changed], row_ub[changed]) == ERROR:
            return False
    return new.offset == old.offset or highs.changeObjectiveOffset(new.offset) != ERROR


def _changes(old: Floats, new: Floats, other_old: Floats, other_new: Floats) -> Indices | None:
    """The positions at which either of two vectors changed, if there are any."""
    if other_new is other_old:
        if new is old:
            return None
        differs = old != new
    else:
        differs = other_old != other_new if new is old else (old != new) | (other_old != other_new)
    changed = differs.nonzero()[0]
    return changed.astype(np.int32) if len(changed) else None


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
    return bool(status != ERROR)


def carry_basis(
    highs: Highs,
    codes: tuple[Codes, Codes],
    old_keys: tuple[Integers, Integers],
    new_keys: tuple[Integers, Integers],
) -> None:
    """Starts from an earlier basis of the columns and rows. HiGHS repairs one of the wrong size or rank."""
    basis = highspy.HighsBasis()
    basis.col_status = [STATUS_OF_CODE[code] for code in carry(codes[0], old_keys[0], new_keys[0], AT_LOWER).tolist()]
    basis.row_status = [STATUS_OF_CODE[code] for code in carry(codes[1], old_keys[1], new_keys[1], BASIC).tolist()]
    basis.alien = basis.valid = True
    if highs.setBasis(basis) == ERROR:
        highs.clearSolver()
