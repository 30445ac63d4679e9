"""Holds branch and cut to independent answers on problems with discrete structure or lazy rows.

The search is called directly, so no check or second attempt of the solve path can hide a wrong answer.
"""

import itertools
from unittest import mock

import numpy as np
import pytest
import scipy.sparse

from linform.backends._contract import LazyRows, Settings
from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.solve import solve_integer
from linform.transforms._discrete.lowering import lower_discrete
from linform.transforms._discrete.structure import Sets, with_discrete
from linform.transforms._forms import General
from support import discrete, integer_problems

SWITCHES = [
    dict(zip(("cuts", "presolve", "heuristics"), values, strict=True))
    for values in itertools.product((True, False), repeat=3)
]


def withhold(lp, rows):
    """The problem without the marked rows, and a callback that gives the most violated of them."""
    A, lower, upper = lp.A[rows], lp.row_lb[rows], lp.row_ub[rows]

    def lazy(x):
        assert np.array_equal(x[lp.integer], np.rint(x[lp.integer]))
        excess = np.maximum(lower - A @ x, A @ x - upper)
        if excess.max(initial=0.0) <= 1e-6:
            return None
        worst = [excess.argmax()]
        return LazyRows(A[worst], lower[worst], upper[worst])

    if lp._discrete is None:
        return lp._replaced(A=lp.A[~rows], row_lb=lp.row_lb[~rows], row_ub=lp.row_ub[~rows]), lazy
    return lp._replaced(row_lb=np.where(rows, -np.inf, lp.row_lb), row_ub=np.where(rows, np.inf, lp.row_ub)), lazy


def solve(lp, seed, lazy=None, **settings):
    """The seed also picks the switches, and whether bounds are used for big-M rows."""
    with mock.patch.object(parameters, "LARGEST_BIG_M", parameters.LARGEST_BIG_M if seed // 8 % 2 else 1e-9):
        return solve_integer(lp, Settings(gap=0.0, options=SWITCHES[seed % 8], seed=seed, lazy=lazy, **settings))


def assert_optimum(lp, answer, optimum, seed):
    assert answer.status == ("infeasible" if optimum is None else "optimal"), (seed, answer.status, optimum)
    if optimum is not None:
        assert lp.c @ answer.x + lp.offset == pytest.approx(optimum, abs=1e-5, rel=1e-6), seed
        assert answer.bound == pytest.approx(optimum, abs=1e-5, rel=1e-6), seed


def check_tiny_structure(seed, lazily=False):
    """Returns the status."""
    model = discrete.tiny(seed)
    model.kink, model.maximize = None, False
    status, optimum = model.optimum()
    rows = [*model.rows, *(each[2:] for each in model.implications)]
    rows += [(np.zeros(len(model.kinds)), -np.inf, np.inf)] * len(model.sets)
    A, lower, upper = map(np.array, zip(*rows, strict=True)) if rows else (np.zeros((0, len(model.kinds))), [], [])
    integer = [not kind.endswith("continuous") for kind in model.kinds]
    first, last = len(model.rows), len(model.rows) + len(model.implications)
    lp = with_discrete(
        General(model.cost, A, lower, upper, model.lower, model.upper, integer),
        [j for j, kind in enumerate(model.kinds) if kind.startswith("semi")],
        Sets.of((last + k, *each) for k, each in enumerate(model.sets)),
        (range(first, last), *([each[k] for each in model.implications] for k in (0, 1))),
    )
    lp, lazy = withhold(lp, np.arange(len(rows)) < first) if lazily else (lp, None)
    answer = solve(lp, seed, lazy)
    if answer.status == "unbounded" and (lazily or (lp._discrete is None and answer.x is None)):
        assert not np.isfinite([model.lower, model.upper]).all(), seed
    elif status == "unbounded":
        assert answer.status == "unbounded", (seed, answer.status)
    elif answer.status != "unbounded" or status != "infeasible" or answer.x is not None:
        assert_optimum(lp, answer, optimum, seed)
    assert answer.x is None or model.holds(answer.x[None], 1e-6)[0], seed
    return status


def check_tiny_lazy(seed):
    lp = integer_problems.tiny(seed)
    points = integer_problems.extreme_points(lp)
    shown, lazy = withhold(lp, np.random.default_rng(seed).random(len(lp.row_lb)) < 0.6)
    answer = solve(shown, seed, lazy)
    assert_optimum(lp, answer, (points @ lp.c).min() + lp.offset if len(points) else None, seed)
    if answer.x is not None:
        integer_problems.assert_feasible(lp, answer.x)


def structured(seed, columns=24):
    """Bounded columns under a few rows, with every kind of structure, and enough of it to need a tree."""
    random = np.random.default_rng(seed)
    plain, switches = 8, 4
    sets = [(1, random.choice(columns, 2, replace=False)) for _ in range(random.integers(0, 50))]
    sets += [(random.integers(1, 3), random.choice(columns, 6, replace=False)) for _ in range(3)]
    A = random.integers(-2, 8, (plain + 2 * switches, columns + switches)) * 1.0
    A *= random.random(A.shape) < 0.3
    A = np.vstack([A, np.zeros((len(sets), A.shape[1]))])
    semis = random.choice(columns, 6, replace=False)
    lb = np.append(random.choice([0.0, 0.0, -3.0], columns), np.zeros(switches))
    lb[semis] = 2.5
    ub = np.append(random.integers(4, 12, columns), np.ones(switches))
    row_ub = np.append(random.integers(5, 60, plain + 2 * switches), np.full(len(sets), np.inf))
    row_lb = np.where(random.random(len(A)) < 0.2, np.minimum(row_ub - 25, 5), -np.inf)
    row_lb[plain + 2 * switches :] = -np.inf
    # Equations let presolve substitute for a column once its choices are made.
    for row in range(seed % 3):
        A[row], row_lb[row], row_ub[row] = 0.0, 0.0, 0.0
        A[row, [semis[row], *random.choice(np.setdiff1d(range(columns), semis), 2, replace=False)]] = 1, -1, -1
    integer = np.append(random.random(columns) < 0.3, np.ones(switches, bool))
    lp = General(random.integers(-9, 3, len(lb)), scipy.sparse.csr_array(A), row_lb, row_ub, lb, ub, integer)
    listed = Sets.of((plain + 2 * switches + k, order, each, range(len(each))) for k, (order, each) in enumerate(sets))
    on = plain + np.arange(2 * switches), columns + random.integers(0, switches, 2 * switches)
    return with_discrete(lp, semis, listed, (*on, random.integers(0, 2, 2 * switches)))


def check_against_highs(lp, seed, lazy_share=0.0):
    lowered = lower_discrete(lp)
    x = integer_problems.highs_optimum(lowered)
    sided = np.isfinite(lp.row_lb) | np.isfinite(lp.row_ub)
    shown, lazy = withhold(lp, sided & (np.random.default_rng(seed).random(len(sided)) < lazy_share))
    answer = solve(shown, seed, lazy if lazy_share else None)
    if not (lazy_share and answer.status == "unbounded" and np.isinf(lp.ub).any()):
        assert_optimum(lp, answer, None if x is None else lowered.c @ x + lp.offset, seed)
    return answer
