"""Problems with integer variables, whose answers are known by hand or by enumeration."""

import itertools
from math import inf
from typing import Any

import numpy as np

from linform.backends._contract import Status
from linform.backends.conformance._subject import Case, Subject
from linform.transforms._forms import General

KNAPSACK = General([8, 11, 6, 4], [[5, 7, 4, 3]], row_ub=14, lb=0, ub=1, integer=True, maximize=True)
NEAR_TIE = General([1e6, 5, 4, 4], [[0, 3, 2, 2]], row_ub=4, lb=0, ub=1, integer=True, maximize=True)
BIG_M = General([0, 100], [[1, -1e9], [1, 0]], [-inf, 5], [0, inf], 0, [inf, 1], [False, True])


def knapsack(subject: Subject) -> None:
    subject.expect(KNAPSACK, 21, x=[0, 1, 1, 1])


def fixed_charge(subject: Subject) -> None:
    subject.expect(General([4, 30], [[1, -10], [1, 0]], [-inf, 6], [0, inf], 0, [inf, 1], [False, True]), 54, x=[6, 1])


def fractional_and_negative_bounds(subject: Subject) -> None:
    subject.expect(General([1, -1], [[1, 1]], row_ub=9, lb=[-2.5, -inf], ub=[inf, -1.5], integer=True), 0, x=[-2, -2])
    subject.expect(General([1, 0], [[5, 7]], -inf, -60, [-50, 2], [50, inf], [False, True]), -50)


def free_integers(subject: Subject) -> None:
    subject.expect(General([1, 1], [[2, 0], [0, 3]], row_lb=[-7, 4], integer=True), -1, x=[-3, 2])


def all_digits_of_an_integer(subject: Subject) -> None:
    lp = General([1, 1], [[1, 0]], row_ub=987654329, lb=0, ub=[inf, 0], integer=True, offset=-987654329, maximize=True)
    subject.expect(lp, 0)


def optimum_just_outside_a_loose_gap(subject: Subject) -> None:
    subject.expect(NEAR_TIE, 1000008, x=[1, 0, 1, 1])


def no_integer_point(subject: Subject) -> None:
    subject.expect(General([1, 1], [[2, 4]], 5, 5, lb=0, ub=9, integer=True), Status.infeasible)


def unbounded_or_infeasible(subject: Subject) -> None:
    subject.expect(General([1], [[1]], row_lb=1, integer=True, maximize=True), Status.unbounded)
    relaxation_unbounded = General([1, 0, 0], [[0, 2, 2]], 3, 3, lb=0, ub=[inf, 5, 5], integer=True, maximize=True)
    subject.expect(relaxation_unbounded, Status.infeasible)


def big_m(subject: Subject) -> None:
    subject.expect(BIG_M, 100, retries=True)


def enumerated_optima(subject: Subject) -> None:
    points = np.array(list(itertools.product(range(-1, 4), repeat=4)))
    random = np.random.default_rng(0)
    problems: list[Any] = [([5, -1, 6, 8], [[0, -1, -4, 3], [-3, 0, -2, 4], [5, -3, -2, -2]], [-13, -15, 6])]
    problems += [[random.integers(-6, 7, shape) for shape in (4, (3, 4), 3)] for _ in range(6)]
    for c, matrix, b in problems:
        values = (points @ c)[(points @ np.transpose(matrix) <= b).all(axis=1)]
        lp = General(c, matrix, row_ub=b, lb=-1, ub=3, integer=True)
        subject.expect(lp, float(values.min()) if len(values) else Status.infeasible)


CASES: tuple[Case, ...] = (
    knapsack,
    fixed_charge,
    fractional_and_negative_bounds,
    free_integers,
    all_digits_of_an_integer,
    optimum_just_outside_a_loose_gap,
    no_integer_point,
    unbounded_or_infeasible,
    big_m,
    enumerated_optima,
)
