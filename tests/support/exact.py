"""Small random problems, and their exact answers by enumeration and Fourier-Motzkin elimination."""

import itertools
import math
from fractions import Fraction

import numpy as np

from linform.transforms import LP


def random_problem(seed, *, integer=False):
    """Up to four rows and columns of every kind, often degenerate, redundant, empty, infeasible or unbounded."""
    random = np.random.default_rng(seed)
    rows, columns = random.integers(0, 5), random.integers(1, 5)
    matrix = random.integers(-4, 5, (rows, columns)) * (random.random((rows, columns)) < 0.75)
    if rows > 1 and random.random() < 0.3:
        matrix[-1] = matrix[0] * random.choice([-1, 1, 2])
    # The sides lie around a point, and now and then miss it.
    point = random.integers(-6, 7, columns) / 2
    around = matrix @ point + random.integers(-3, 4, rows) * (random.random(rows) < 0.25)
    distances = [0, 0, 1, 2.5, np.inf, np.inf]
    row_lb, row_ub = around - random.choice(distances, rows), around + random.choice(distances, rows)
    lb, ub = point - random.choice([*distances[1:], 3], columns), point + random.choice([*distances[1:], 3], columns)
    is_integer = (random.random(columns) < 0.7) & integer
    # Enumeration needs a finite range, which an integer column without bounds gets from a row.
    for column in np.flatnonzero(is_integer & (np.isinf(lb) | np.isinf(ub))):
        matrix = np.vstack([matrix, 2 * np.eye(columns)[column]])
        row_lb, row_ub = np.append(row_lb, 2 * point[column] - 3), np.append(row_ub, 2 * point[column] + 4)
    c = random.integers(-5, 6, columns) * (random.random(columns) < 0.85)
    return LP.General(c, matrix, row_lb, row_ub, lb, ub, is_integer, random.integers(-3, 4), random.random() < 0.5)


def _eliminate(rows, column):
    """Rows (a..., b) mean aᵀx ≤ b. Gives those that describe the shadow of the set along one column."""
    tightest = {}
    above = [[value / row[column] for value in row] for row in rows if row[column] > 0]
    below = [[value / -row[column] for value in row] for row in rows if row[column] < 0]
    combined = [[p + q for p, q in zip(up, down, strict=True)] for up in above for down in below]
    for row in [row for row in rows if row[column] == 0] + combined:
        size = max(map(abs, row[:-1])) or 1
        key = tuple(value / size for value in row[:-1])
        tightest[key] = min(tightest.get(key, math.inf), row[-1] / size)
    return [[*key, side] for key, side in tightest.items()]


def _range(rows, column):
    """The limits of a column in the rows that hold it alone."""
    alone = [row for row in rows if row[column] and sum(map(bool, row[:-1])) == 1]
    lower = max((row[-1] / row[column] for row in alone if row[column] < 0), default=-math.inf)
    upper = min((row[-1] / row[column] for row in alone if row[column] > 0), default=math.inf)
    return lower, upper


def exact_answer(lp):
    """The status, and the optimal value or None."""
    lp = lp._general()
    columns, sign = len(lp.c), -1 if lp.maximize else 1
    # A last variable t stands above the objective.
    rows = [[*(sign * lp.c), -1, 0]]
    matrix = np.vstack([lp.A.toarray(), np.eye(columns)])
    for row, lower, upper in zip(matrix, [*lp.row_lb, *lp.lb], [*lp.row_ub, *lp.ub], strict=True):
        rows += [[*(side * row), 0, side * b] for side, b in ((1, upper), (-1, lower)) if np.isfinite(b)]
    rows = [[Fraction(value) for value in row] for row in rows]
    integers = np.flatnonzero(lp.integer)
    ranges = [range(math.ceil(low), math.floor(high) + 1) for low, high in (_range(rows, j) for j in integers)]
    for column in np.flatnonzero(~lp.integer):
        rows = _eliminate(rows, column)
    rows.sort(key=lambda row: bool(row[-2]))
    best = math.inf
    for values in itertools.product(*ranges):
        least = -math.inf
        for row in rows:
            rest = row[-1] - sum(row[j] * value for j, value in zip(integers, values, strict=True) if row[j])
            if row[-2]:
                least = max(least, rest / row[-2])
            elif rest < 0:
                break
        else:
            best = min(best, least)
    if math.isinf(best):
        return "infeasible" if best > 0 else "unbounded", None
    return "optimal", sign * float(best) + lp.offset
