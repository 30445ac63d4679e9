"""Sets, semicontinuous variables and indicators. A backend that does not declare them gets binaries and rows."""

import itertools
from math import inf

import numpy as np

from linform.backends._contract import Status
from linform.backends.conformance._subject import Case, Subject
from linform.transforms._discrete.structure import INDICATOR, SEMICONTINUOUS, Sets, with_discrete
from linform.transforms._forms import General


def neighbours_follow_the_weights(subject: Subject) -> None:
    lp = General([4, 1, 3], [[0, 0, 0]], lb=0, ub=1, maximize=True)
    subject.expect(with_discrete(lp, sets=Sets.of([(0, 2, [0, 1, 2], [1, 2, 3])])), 5)
    subject.expect(with_discrete(lp, sets=Sets.of([(0, 2, [0, 1, 2], [30, 10, 20])])), 7)


def members_without_cost_or_below_zero(subject: Subject) -> None:
    pair = Sets.of([(0, 1, [0, 1], [1, 2])])
    subject.expect(with_discrete(General([0, 2], [[0, 0], [1, 1]], [-inf, 6], lb=0, ub=[4, 9]), sets=pair), 12)
    subject.expect(with_discrete(General([1, 1], [[0, 0]], lb=[-3, -5], ub=[4, 2]), sets=pair), -5)


def semicontinuous_ranges(subject: Subject) -> None:
    subject.expect(with_discrete(General([1], [[1]], row_lb=0.01, lb=5, ub=20000), [0]), 5)
    # Crossed, negative, around zero, and with whole values.
    lp = General([-1, -1, 1, 1], np.eye(4), [-inf, -inf, -inf, 1], [inf, -1, inf, inf], [5, -7, -2, 2.5], [3, -3, 4, 6])
    subject.expect(with_discrete(lp._replaced(integer=np.arange(4) == 3), range(4)), 4, x=[0, -3, -2, 3])
    if SEMICONTINUOUS in subject.capabilities.discrete:
        subject.expect(with_discrete(General([1], [[1]], row_lb=200000, lb=5), [0]), 200000, forms=("general",))


def indicators_at_zero_and_fixed(subject: Subject) -> None:
    for value, lb, ub, optimum in ((0, 0, 1, 5), (1, 0, 1, 8), (0, 0, 0, 0), (1, 1, 1, -3)):
        least = -inf if INDICATOR in subject.capabilities.discrete else -9
        lp = General([1, -3], [[1, 0], [1, 0]], [-inf, 0], [8, 0], [least, lb], [inf, ub], [False, True], maximize=True)
        subject.expect(with_discrete(lp, indicators=([1], [1], [value])), optimum, forms=("general",))


def enumerated_choices(subject: Subject) -> None:
    """Four integers: a set on the first three, and the last semi-integer. Two binaries switch a row each."""
    points = np.array(list(itertools.product(*[range(-2, 3)] * 3, (0, 2, 3), (0, 1), (0, 1))))
    random, used = np.random.default_rng(0), points[:, :3] != 0
    for order in (1, 2) * 3:
        c, matrix = random.integers(-5, 6, 6), np.vstack([random.integers(-3, 4, (3, 6)), np.zeros(6)])
        lower = np.append(random.integers(-4, 5, 3), -inf)
        upper, values = np.append(lower[:3] + random.choice([0, 2, inf], 3), inf), random.integers(0, 2, 2)
        holds = (lower <= points @ matrix.T) & (points @ matrix.T <= upper)
        holds[:, :2] |= points[:, 4:] != values
        allowed = holds.all(axis=1) & (used.sum(axis=1) <= 1 if order == 1 else ~(used[:, 0] & used[:, 2]))
        lp = General(c, matrix, lower, upper, [-2, -2, -2, 2, 0, 0], [2, 2, 2, 3, 1, 1], integer=True)
        lp = with_discrete(lp, [3], Sets.of([(3, order, [0, 1, 2], [1, 2, 3])]), ([0, 1], [4, 5], values))
        outcome = float((points @ c)[allowed].min()) if allowed.any() else Status.infeasible
        subject.expect(lp, outcome, forms=("general",))


CASES: tuple[Case, ...] = (
    neighbours_follow_the_weights,
    members_without_cost_or_below_zero,
    semicontinuous_ranges,
    indicators_at_zero_and_fixed,
    enumerated_choices,
)
