"""Seeded problems that give presolve much to do, and checks of its work that do not rely on our own solver."""

import itertools

import highspy
import numpy as np

from linform.backends._contract import AT_LOWER, AT_UPPER, AT_ZERO, BASIC, Settings, Status
from linform.transforms._forms import General
from linform.transforms._step import BasicSolution

INF = np.inf
_CODES = {"kBasic": BASIC, "kLower": AT_LOWER, "kUpper": AT_UPPER, "kZero": AT_ZERO}


class StopsAfter(Settings):
    def __init__(self, looks):
        self.looks = looks

    def stop(self):
        self.looks -= 1
        return Status.interrupted if self.looks < 0 else None


def random_matrix(random, rows, columns):
    """Small whole numbers, few to a row, with some rows and columns that are multiples of others."""
    density = min(1.0, random.uniform(1.2, 4.0) / min(rows, columns))
    A = random.choice([-3.0, -2, -1, -1, 1, 1, 1, 2, 4], (rows, columns)) * (random.random((rows, columns)) < density)
    c = random.choice([-3.0, -1, 0, 0, 0, 1, 1, 2, 5], columns)
    for _ in range(random.integers(3)):
        A[random.integers(rows)] = random.choice([-2, -1, 1, 3]) * A[random.integers(rows)]
    for _ in range(random.integers(3)):
        (target, source), ratio = random.integers(columns, size=2), random.choice([-2, -1, 1, 1, 0.5])
        A[:, target], c[target] = ratio * A[:, source], ratio * c[source] + random.choice([-1, 0, 0, 1])
    return A, c


def around(random, centre, gaps):
    """Bounds near a centre, often touching it, so that the problem is degenerate."""
    return centre - random.choice(gaps, len(centre)), centre + random.choice(gaps, len(centre))


def random_lp(seed, size=9):
    """Most have an optimum; the others are infeasible or unbounded. Every third is scaled by awkward factors."""
    random = np.random.default_rng(seed)
    rows, columns = random.integers(1, size + 1, size=2)
    A, c = random_matrix(random, rows, columns)
    point = random.integers(-2, 3, columns).astype(float)
    lb, ub = around(random, point, [0, 0, 1, 2, 5, 20, INF, INF, INF] if seed % 2 else [0, 1, 3, INF])
    row_lb, row_ub = around(
        random, A @ point + (seed % 7 == 0) * random.integers(-2, 3, rows), [0, 0, 0, 1, 4, INF, INF]
    )
    if seed % 5 < 3:
        duals = np.clip(random.integers(-2, 3, rows), np.where(row_ub < INF, -2, 0), np.where(row_lb > -INF, 2, 0))
        c = duals @ A + np.clip(c - duals @ A, np.where(ub < INF, -INF, 0), np.where(lb > -INF, INF, 0))
    across, down = (random.choice([1, 0.1, 1 / 3, 7] if seed % 3 == 0 else [1], count) for count in (columns, rows))
    return General(
        c * across, A * across * down[:, None], row_lb * down, row_ub * down, lb / across, ub / across, offset=3
    )


def with_singletons(lp, seed):
    """Adds columns with one entry each, often several to a row and at equal prices."""
    random, rows = np.random.default_rng(seed), lp.A.shape[0]
    count = random.integers(4 * rows)
    A = np.eye(rows)[:, random.integers(rows, size=count)] * random.choice([-2, -1, 1, 1, 0.5], count)
    c, ub = random.choice([0, 1, 1, 2, 4, 9], count), random.choice([1, 2, 3.5, INF], count)
    lb = np.where(ub < INF, random.choice([0, 0, 0, 0, -1, -1, -INF], count), 0)
    columns = (np.concatenate(pair) for pair in [(lp.lb, lb), (lp.ub, ub)])
    return General([*lp.c, *c], np.hstack([lp.A.toarray(), A]), lp.row_lb, lp.row_ub, *columns, offset=1)


def load(lp, integral=False):
    highs = highspy.Highs()
    for option, value in {"output_flag": False, "presolve": "off", "mip_rel_gap": 0.0}.items():
        highs.setOptionValue(option, value)
    (rows, columns), A = lp.A.shape, lp.A
    kinds = (lp.integer & integral).astype(np.int32)
    arrays = (lp.c, lp.lb, lp.ub, lp.row_lb, lp.row_ub, A.indptr, A.indices, A.data, kinds)
    highs.passModel(columns, rows, A.nnz, 2, 1, lp.offset, *arrays)
    return highs


def solve(lp):
    """HiGHS's status without its presolve, and its basic solution if that is "optimal"."""
    if lp.A.shape[1] == 0:
        rows = lp.A.shape[0]
        if violation(lp, np.zeros(0)) > 1e-9:
            return "infeasible", None
        return "optimal", BasicSolution(
            np.zeros(0), np.zeros(rows), np.zeros(0, np.int8), np.full(rows, BASIC, np.int8)
        )
    highs = load(lp)
    highs.run()
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        highs.changeColsCost(len(lp.c), np.arange(len(lp.c), dtype=np.int32), np.zeros(len(lp.c)))
        highs.clearSolver()
        highs.run()
        return "unbounded" if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal else "infeasible", None
    solution, basis = highs.getSolution(), highs.getBasis()
    codes = (np.array([_CODES[s.name] for s in part], dtype=np.int8) for part in (basis.col_status, basis.row_status))
    return "optimal", BasicSolution(np.array(solution.col_value), np.array(solution.row_dual), *codes)


def violation(lp, x):
    activity = lp.A @ x
    return np.concatenate([lp.lb - x, x - lp.ub, lp.row_lb - activity, activity - lp.row_ub, [0]]).max()


def assert_optimal_basis(lp, x, duals, column_basis, row_basis, tolerance=1e-7):
    """The optimality conditions hold, each nonbasic value is where its code says, and the basis has full rank."""
    assert violation(lp, x) <= tolerance
    codes, values = np.concatenate([column_basis, row_basis]), np.concatenate([x, lp.A @ x])
    lower, upper = np.concatenate([lp.lb, lp.row_lb]), np.concatenate([lp.ub, lp.row_ub])
    prices = np.concatenate([lp.c - duals @ lp.A, duals])
    for code, bound, sign in ((AT_LOWER, lower, 1), (AT_UPPER, upper, -1)):
        assert np.all(np.abs(values - bound)[codes == code] <= tolerance)
        assert np.all(sign * prices[codes == code] >= -tolerance)
    free = codes == AT_ZERO
    assert np.all(np.isinf(lower[free]) & np.isinf(upper[free]) & (np.abs(values[free]) <= tolerance))
    assert np.all(np.abs(prices[free | (codes == BASIC)]) <= tolerance)
    rows = lp.A.shape[0]
    assert np.count_nonzero(codes == BASIC) == rows
    if 0 < rows <= 200:
        assert np.linalg.matrix_rank(np.hstack([lp.A.toarray(), np.eye(rows)])[:, codes == BASIC]) == rows


def random_mip(seed, size=7, mixed=False):
    """Bounded, mostly binary, with big-M, packing and parity rows planted among the random ones."""
    random = np.random.default_rng(seed)
    rows, columns = random.integers(1, size + 1), random.integers(2, size + 1)
    A, c = random_matrix(random, rows, columns)
    integer = random.random(columns) < (0.6 if mixed else 1)
    lb = random.choice([0.0, 0, 0, 0, -1, 2], columns)
    ub = lb + np.where(integer, random.choice([1, 1, 1, 1, 2, 3], columns), random.choice([1, 2.5, 9], columns))
    point = np.minimum(lb + random.integers(0, 3, columns), ub)
    for row in A:
        kind = random.integers(6)
        if kind == 0:
            row[:] = random.choice([0, 0, 1, 1, 1, -1], columns)
        elif kind == 1:
            row[random.integers(columns)] = random.choice([-50, -7, 7, 50])
        elif kind == 2:
            row *= random.choice([2, 3, 0.1])
            row[random.integers(columns)] += 1
    centre = A @ point + (seed % 7 == 0) * random.integers(-1, 2, rows)
    row_lb, row_ub = around(random, centre, [0, 0, 0, 0.5, 1, 3, INF, INF, INF])
    if mixed:
        ub[random.random(columns) < 0.25 * (c >= 0)] = INF
    return General(c, A, row_lb, row_ub, lb, ub, integer, offset=-2)


def is_enumerable(lp):
    return lp.integer.all() and np.prod(lp.ub - lp.lb + 1) < 20_000


def feasible_points(lp, tolerance=1e-9):
    """Every feasible point of a small problem whose columns are all integer and bounded."""
    ranges = [np.arange(np.ceil(lower), np.floor(upper) + 1) for lower, upper in zip(lp.lb, lp.ub, strict=True)]
    points = np.array(list(itertools.product(*ranges)))
    activity = points @ lp.A.T.toarray()
    return points[np.all((activity >= lp.row_lb - tolerance) & (activity <= lp.row_ub + tolerance), axis=1)]


def best_point(lp):
    """An optimum or None: by enumeration where all columns are integer and bounded, otherwise by HiGHS."""
    if is_enumerable(lp):
        points = feasible_points(lp)
        return points[np.argmin(points @ lp.c)] if len(points) else None
    highs = load(lp, integral=True)
    highs.setOptionValue("mip_heuristic_run_feasibility_jump", False)
    highs.setOptionValue("mip_feasibility_tolerance", 1e-9)
    highs.run()
    optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return np.array(highs.getSolution().col_value) if optimal else None
