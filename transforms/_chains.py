"""The rewrites that lead to each form, in order."""

from linform.transforms._forms import General, Inequality, Standard
from linform.transforms._rewrites.add_slacks import add_slacks
from linform.transforms._rewrites.bounds_to_rows import bounds_to_rows
from linform.transforms._rewrites.flip_rows import flip_rows
from linform.transforms._rewrites.integer_bounds import round_integer_bounds
from linform.transforms._rewrites.maximize import minimize
from linform.transforms._rewrites.shift import shift_to_zero
from linform.transforms._rewrites.split_free import split_free
from linform.transforms._rewrites.split_rows import split_rows


def to_standard(lp: General) -> Standard:
    lp = shift_to_zero(round_integer_bounds(minimize(lp)))
    lp = split_free(bounds_to_rows(lp, keep_nonnegativity=True))
    lp = add_slacks(split_rows(lp, keep_equalities=True))
    return Standard._trusted(**lp._shared(), b=lp.row_ub)


def to_inequality(lp: General) -> Inequality:
    lp = bounds_to_rows(round_integer_bounds(minimize(lp)), keep_nonnegativity=False)
    lp = flip_rows(split_rows(lp, keep_equalities=False))
    return Inequality._trusted(**lp._shared(), b=lp.row_ub)
