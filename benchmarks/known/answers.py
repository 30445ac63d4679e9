"""Exact answers by a dense tableau and by enumeration. A float means the decimal that prints it."""

import itertools
import math

from gmpy2 import mpq


def exactly(values):
    return [mpq(repr(value)) if math.isfinite(value) else value for value in values.tolist()]


def optimum(lp):
    """The least objective: inf if there is no point, -inf if there is no least. Integers need finite bounds."""
    c, lb, ub = exactly(lp.c), exactly(lp.lb), exactly(lp.ub)
    rows = list(zip(map(exactly, lp.A.toarray()), exactly(lp.row_lb), exactly(lp.row_ub), strict=True))
    whole, rest = lp.integer.nonzero()[0].tolist(), (~lp.integer).nonzero()[0].tolist()
    best = math.inf
    for values in itertools.product(*(range(math.ceil(lb[j]), math.floor(ub[j]) + 1) for j in whole)):
        fixed = list(zip(whole, values, strict=True))
        cost, remaining = sum(c[j] * value for j, value in fixed), []
        if not rest and cost >= best:
            continue
        for row, lower, upper in rows:
            used, terms = sum(row[j] * value for j, value in fixed), [row[j] for j in rest]
            if any(terms):
                remaining.append((terms, _less(lower, used), _less(upper, used)))
            elif not lower <= used <= upper:
                break
        else:
            least = _linear([c[j] for j in rest], remaining, [(lb[j], ub[j]) for j in rest])
            best = min(best, _less(least, -cost))
    return best


def _less(value, amount):
    return value if isinstance(value, float) else value - amount


def _linear(c, rows, bounds):
    """Writes each x as a bound plus or minus a part that is at least zero, or as the difference of two parts."""
    origin, parts, width = [], [], len(c)
    for j, (lower, upper) in enumerate(bounds):
        origin.append(lower if lower > -math.inf else upper if upper < math.inf else 0)
        parts += [(j, 1)] if lower > -math.inf else [(j, -1)] if upper < math.inf else [(j, 1), (j, -1)]
        if lower > -math.inf and upper < math.inf:
            rows = [*rows, ([mpq(k == j) for k in range(width)], -math.inf, upper)]
    table = []
    for row, lower, upper in rows:
        used = sum(a * value for a, value in zip(row, origin, strict=True))
        for sign, side in ((1, upper), (-1, lower)):
            if not isinstance(side, float):
                table.append([*(-sign * way * row[j] for j, way in parts), sign * (side - used)])
    table.append([*(way * c[j] for j, way in parts), sum(a * value for a, value in zip(c, origin, strict=True))])
    return _criss_cross(table)


def _criss_cross(table):
    """Terlaky's least-index method. Each row gives a basic variable, and the last the objective, by the others."""
    width = len(table[0]) - 1
    outside, inside = list(range(width)), list(range(width, width + len(table) - 1))
    while True:
        wrong = [(name, i, None) for i, name in enumerate(inside) if table[i][-1] < 0]
        wrong += [(name, None, j) for j, name in enumerate(outside) if table[-1][j] < 0]
        if not wrong:
            return table[-1][-1]
        _, i, j = min(wrong)
        if j is None:
            _, j = min(((name, k) for k, name in enumerate(outside) if table[i][k] > 0), default=(None, None))
            if j is None:
                return math.inf
        else:
            _, i = min(((name, k) for k, name in enumerate(inside) if table[k][j] < 0), default=(None, None))
            if i is None:
                return math.inf if _criss_cross([*table[:-1], [mpq(0)] * (width + 1)]) else -math.inf
        pivot = table[i][j]
        solved = [1 / pivot if k == j else -value / pivot for k, value in enumerate(table[i])]
        for k, row in enumerate(table):
            if k != i and (factor := row[j]):
                row[j] = 0
                table[k] = [value + factor * other for value, other in zip(row, solved, strict=True)]
        table[i], inside[i], outside[j] = solved, outside[j], inside[i]
