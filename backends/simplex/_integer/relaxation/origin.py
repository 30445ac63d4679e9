"""Moves the origin near the optimum, where the integers there are too large for floats to hold their fractions.

Near 10¹³ a float has three decimals, and a row's activity none. With x = origin + y and the sides moved in rational
arithmetic, the search works with small y, and is as accurate as on any other problem.
"""

import math
from fractions import Fraction

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common import outcome
from linform.backends.simplex._integer.common.budget import Budget
from linform.backends.simplex._integer.relaxation.program import Program
from linform.transforms._forms import General
from linform.transforms._rewrites.shift import Shift
from linform.transforms._types import Floats


def move_origin(lp: General, budget: Budget, x: Floats | None = None) -> General:
    """The problem around x, or else its relaxed optimum, if that has a large integer. Otherwise the problem itself."""
    if x is None:
        if not _may_be_large(lp):
            return lp
        engine, x = Program(lp, budget, careful=True).engine, np.empty(len(lp.c))
        # Rounding error alone can make such a relaxation infeasible. Its last point is then as good an origin.
        if budget.solve(engine, math.inf, math.inf) == outcome.STOPPED:
            return lp
        engine.get_x(x)
    x = np.clip(x, lp.lb, lp.ub)
    origin = np.where((np.abs(x) > parameters.LARGE_VALUE) & (np.abs(x) < parameters.LARGEST_WHOLE), np.rint(x), 0.0)
    if not origin[lp.integer].any():
        return lp
    moved, rows = np.flatnonzero(origin), [Fraction()] * len(lp.row_lb)
    whole, entries = [int(value) for value in origin[moved]], lp.A[:, moved].tocoo()
    for row, place, value in zip(entries.row.tolist(), entries.col.tolist(), entries.data.tolist(), strict=True):
        rows[row] += _decimal(value) * whole[place]
    budget.work += parameters.RATIONAL_CHARGE * entries.nnz
    columns = [Fraction(value) for value in origin.tolist()]
    offset = _decimal(lp.offset) + sum(_decimal(cost) * value for cost, value in zip(lp.c[moved], whole, strict=True))
    return lp._replaced(
        Shift(origin, np.ones(len(origin))),
        row_lb=_less(lp.row_lb, rows),
        row_ub=_less(lp.row_ub, rows),
        lb=_less(lp.lb, columns),
        ub=_less(lp.ub, columns),
        offset=float(offset),
    )


def _may_be_large(lp: General) -> bool:
    """Whether some integer has room to be large, and the numbers could make it so."""
    if not (lp.integer & (np.maximum(-lp.lb, lp.ub) > parameters.LARGE_VALUE)).any():
        return False
    sizes = np.abs(np.concatenate([lp.A.data, lp.row_lb, lp.row_ub, lp.lb, lp.ub]))
    largest = sizes[sizes < math.inf].max(initial=0.0)
    return bool(largest > parameters.LARGE_VALUE * np.abs(lp.A.data).min(initial=1.0))


def _decimal(value: float) -> Fraction:
    """A float means the shortest decimal that prints it, as it does to the checker."""
    return Fraction(repr(float(value)))


def _less(values: Floats, amounts: list[Fraction]) -> Floats:
    pairs = zip(values.tolist(), amounts, strict=True)
    return np.array([float(_decimal(old) - amount) if amount and math.isfinite(old) else old for old, amount in pairs])
