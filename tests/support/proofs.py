"""Calls the simplex backend with no second attempt behind it, and checks the proof in its answer with NumPy alone."""

import numpy as np

from linform.backends import Settings
from linform.backends._contract import AT_LOWER, AT_UPPER, BASIC
from linform.backends.simplex import backend
from linform.transforms import LP

INF = np.inf


def answer_to(lp, method=None, seed=None, memory=None, **options):
    return backend.solve(lp, Settings(method=method, seed=seed, memory=memory, options=options))


def changed(lp, **fields):
    names = ("c", "A", "row_lb", "row_ub", "lb", "ub", "offset")
    return LP.General(**{name: getattr(lp, name) for name in names} | fields)


def selected(lp, rows, columns):
    sides = (lp.row_lb[rows], lp.row_ub[rows], lp.lb[columns], lp.ub[columns])
    return LP.General(lp.c[columns], lp.A[rows][:, columns], *sides, offset=lp.offset)


def rescaled(lp, random, decades):
    """The same problem with each row and column in units of its own."""
    down, across = (10 ** random.uniform(-decades, decades, size) for size in lp.A.shape)
    sides = (lp.row_lb * down, lp.row_ub * down, lp.lb / across, lp.ub / across)
    return LP.General(lp.c * across, lp.A * down[:, None] * across, *sides, offset=lp.offset)


def assert_proved(lp, answer, tolerance=1e-8):
    """Columns and rows are treated alike, as the entries of (x, Ax). Each residual is relative to its terms."""
    lower, upper, sizes = np.append(lp.lb, lp.row_lb), np.append(lp.ub, lp.row_ub), abs(lp.A)
    if answer.status == "infeasible":
        y = answer.farkas
        weights = np.append(np.where(abs(y @ lp.A) > tolerance * (abs(y) @ sizes), y @ lp.A, 0), -y)
        assert weights @ np.where(weights > 0, upper, np.where(weights < 0, lower, 0)) < 0
        return
    values = np.append(answer.x, lp.A @ answer.x)
    slack = tolerance * (1 + np.append(abs(answer.x), sizes @ abs(answer.x)))
    assert (lower - slack <= values).all() and (values <= upper + slack).all()
    if answer.status == "unbounded":
        ray = np.where(abs(answer.ray) > 1e-13 * abs(answer.ray).max(), answer.ray, 0)
        moves = np.append(ray, np.where(abs(lp.A @ ray) > tolerance * (sizes @ abs(ray)), lp.A @ ray, 0))
        assert lp.c @ ray < 0 and (upper[moves > 0] == INF).all() and (lower[moves < 0] == -INF).all()
        return
    assert answer.status == "optimal"
    prices = np.append((lp.c - answer.duals @ lp.A) / (1 + abs(lp.c) + abs(answer.duals) @ sizes), answer.duals)
    codes = np.append(answer.column_basis, answer.row_basis)
    assert np.count_nonzero(codes == BASIC) == len(lp.row_lb)
    assert (values <= lower + slack)[(prices > tolerance) | (codes == AT_LOWER)].all()
    assert (values >= upper - slack)[(prices < -tolerance) | (codes == AT_UPPER)].all()
    assert (abs(prices[codes == BASIC]) <= tolerance).all()
