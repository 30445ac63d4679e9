"""Linear programs whose answers are known by hand or by construction."""

from math import inf

import numpy as np

from linform.backends._contract import Status
from linform.backends.conformance._subject import Case, Subject
from linform.transforms._forms import General

PRODUCTION = General([4, 3], [[1, 1], [1, 0], [0, 1]], row_ub=[6, 4, 10], lb=0, maximize=True)
# Problems with extreme numbers, each with its optimal value or point.
TINY_COEFFICIENT = General([1], [[2e-10]], row_ub=1, lb=0, ub=1e12, maximize=True), 5e9
HUGE_COEFFICIENT = General([1], [[1e16]], row_ub=2e16, lb=0, ub=9, maximize=True), 2.0
HUGE_BOUNDS = General([1000, 1000], [[1, 2], [2, 1]], row_lb=0.003, lb=-1e15, ub=1e15), [0.001, 0.001]


def planted(seed: int, rows: int, columns: int) -> tuple[General, float]:
    """A degenerate LP with every kind of row and bound, built around a point and duals that prove it optimal."""
    random = np.random.default_rng(seed)
    matrix = random.integers(-3, 4, (rows, columns)) * (random.random((rows, columns)) < 0.6)
    x = random.integers(-4, 5, columns)
    values = np.concatenate([matrix @ x, x])
    multipliers = random.integers(-2, 3, rows + columns) * (random.random(rows + columns) < 0.6)
    below, above = random.choice([0, 1, 3, inf, inf], (2, rows + columns))
    lower, upper = values - np.where(multipliers > 0, 0, below), values + np.where(multipliers < 0, 0, above)
    c = multipliers[:rows] @ matrix + multipliers[rows:]
    return General(c, matrix, lower[:rows], upper[:rows], lower[rows:], upper[rows:]), float(c @ x)


def maximum_and_its_duals(subject: Subject) -> None:
    subject.expect(PRODUCTION, 22, x=[4, 2], duals=[3, 1, 0])


def duals_of_every_kind_of_row(subject: Subject) -> None:
    rows = General([3, 2, -5, 1, -1], np.eye(5), [2, 1, -inf, -3, -3], [2, inf, 3, 4, 4])
    subject.expect(rows, -14, x=[2, 1, 3, -3, 4], duals=[3, 2, -5, 1, -1])


def every_kind_of_bound(subject: Subject) -> None:
    lp = General(
        [1, -1, 1, -1, 5, 1], [[0, 0, 0, 0, 0, 1]], -4, inf, [-2, -inf, 1, 1, 7, -inf], [inf, -3, 2, 2, 7, inf]
    )
    subject.expect(lp, 31, x=[-2, -3, 1, 2, 7, -4])


def objective_constant(subject: Subject) -> None:
    subject.expect(General([2], [[1]], row_ub=3, offset=7, maximize=True), 13)


def no_rows(subject: Subject) -> None:
    subject.expect(General([1, -1, 0], [], lb=[1, 0, 2], ub=[5, 8, 20]), -7)
    subject.expect(General([-1], []), Status.unbounded)


def no_objective(subject: Subject) -> None:
    subject.expect(General([0, 0], [[1, 1], [1, -1]], [4, 2], [4, 2]), 0, x=[3, 1])


def empty_and_free_rows(subject: Subject) -> None:
    subject.expect(General([1], [[0], [1], [1]], [-inf, -inf, 2], [5, inf, inf]), 2, duals=[0, 0, 1])


def no_vertex(subject: Subject) -> None:
    subject.expect(General([1, 1, 0], [[1, 1, 0]], row_lb=3), 3, duals=[1])


def single_feasible_point(subject: Subject) -> None:
    subject.expect(General([1, -3], [[2, 1], [2, 1], [1, 1]], [-inf, 8, -inf], [8, inf, 4], lb=0), 4, x=[4, 0])


def redundant_equalities(subject: Subject) -> None:
    matrix, amounts = [[1, 1, 0, 0], [0, 0, 1, 1], [1, 0, 1, 0], [0, 1, 0, 1]], [30, 20, 25, 25]
    subject.expect(General([1, 3, 4, 2], matrix, amounts, amounts, lb=0), 80)


def cycling(subject: Subject) -> None:
    """Beale's example, on which the plain simplex method never ends."""
    matrix = [[0.25, -8, -1, 9], [0.5, -12, -0.5, 3], [0, 0, 1, 0]]
    subject.expect(General([-0.75, 20, -0.5, 6], matrix, row_ub=[0, 0, 1], lb=0), -1.25)


def infeasible(subject: Subject) -> None:
    subject.expect(General([1, 1], [[1, 2], [2, 1], [1, 1]], [4, 4, -inf], [inf, inf, 2], lb=0), Status.infeasible)
    subject.expect(General([1, 1], [[1, 1]], row_lb=5, lb=0, ub=2), Status.infeasible)


def unbounded(subject: Subject) -> None:
    subject.expect(General([1, 1], [[1, -1], [1, 2]], [-1, 3], [1, inf], lb=0, maximize=True), Status.unbounded)


def infeasible_with_a_ray(subject: Subject) -> None:
    lp = General([-1, -1], [[1, -1], [-1, 1]], row_lb=1, lb=0)
    subject.expect(lp, Status.infeasible)


def tiny_and_huge_coefficients(subject: Subject) -> None:
    for lp, optimum in (TINY_COEFFICIENT, HUGE_COEFFICIENT):
        subject.expect(lp, optimum, retries=True)


def huge_bounds(subject: Subject) -> None:
    lp, point = HUGE_BOUNDS
    subject.expect(lp, 2, x=point, retries=True)


def planted_optima(subject: Subject) -> None:
    for seed in range(8):
        subject.expect(*planted(seed, 3 + seed % 4, 3 + seed // 2))


CASES: tuple[Case, ...] = (
    maximum_and_its_duals,
    duals_of_every_kind_of_row,
    every_kind_of_bound,
    objective_constant,
    no_rows,
    no_objective,
    empty_and_free_rows,
    no_vertex,
    single_feasible_point,
    redundant_equalities,
    cycling,
    infeasible,
    unbounded,
    infeasible_with_a_ray,
    tiny_and_huge_coefficients,
    huge_bounds,
    planted_optima,
)
