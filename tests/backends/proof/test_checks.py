"""The checker alone, on answers that are known by hand."""

from math import inf, nan

import numpy as np
import pytest

from linform.backends._proof.certificates import checked_farkas, checked_ray
from linform.backends._proof.inspector import Inspector
from linform.backends._proof.points import Point, check_point, satisfies_rows
from linform.backends._proof.residuals import point_residuals, ray_residual, rows_met
from linform.transforms import LP

PLAN = LP.General([-4, -3], [[1, 1], [1, 0]], row_ub=[6, 4], lb=0)


@pytest.mark.parametrize(("excess", "feasible"), [(-1, True), (0, True), (5e-7, True), (1e-5, False), (nan, False)])
def test_every_check_of_a_row_agrees(excess, feasible):
    x = np.array([4.0, 2 + excess])
    assert isinstance(check_point(PLAN, Inspector(PLAN), x), Point) == feasible
    assert (point_residuals(PLAN, x)["primal"] <= 1e-6) == feasible
    assert satisfies_rows(PLAN, x, np.array([True, False])) == feasible
    assert rows_met(PLAN, x, np.abs(x))[0] == feasible


def test_only_the_marked_rows_count():
    assert satisfies_rows(PLAN, np.array([4.0, 9.0]), np.array([False, True]))


def test_a_ray_is_cleaned_of_round_off_and_refused_if_blocked():
    lp = LP.General([-1, 0], [[0, 1]], row_ub=1, lb=0)
    assert checked_ray(lp, np.array([1, 1e-15])).tolist() == [1, 0]
    assert checked_ray(lp, np.ones(2)) is None
    assert (ray_residual(lp, np.array([1.0, 0.0])), ray_residual(lp, np.ones(2))) == (0, 1)


def test_farkas_multipliers_must_add_up_to_a_contradiction():
    lp = LP.General([0, 0], [[1, 1], [1, 1]], [3, -inf], [inf, 2])
    assert checked_farkas(lp, np.array([1.0, -1.0])).tolist() == [1, -1]
    assert checked_farkas(lp, np.array([1.0, -0.9])) is None
