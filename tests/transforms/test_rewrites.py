"""Each rewrite: the problem before, the problem after, and the way back."""

from math import inf, nan

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from linform.transforms import LP
from linform.transforms._rewrites.absorb_slacks import absorb_huge_slacks
from linform.transforms._rewrites.add_slacks import add_slacks
from linform.transforms._rewrites.bounds_to_rows import bounds_to_rows
from linform.transforms._rewrites.fix_columns import remove_fixed_columns
from linform.transforms._rewrites.flip_rows import flip_rows
from linform.transforms._rewrites.integer_bounds import round_integer_bounds, round_whole_rows
from linform.transforms._rewrites.join_integers import join_split_integers
from linform.transforms._rewrites.maximize import minimize
from linform.transforms._rewrites.scale import scale
from linform.transforms._rewrites.shift import shift_to_zero
from linform.transforms._rewrites.split_free import split_free
from linform.transforms._rewrites.split_rows import split_rows


def way_back(found, expected):
    """Compares two problems field by field, and gives the step that the first one recorded."""
    for name in ("c", "row_lb", "row_ub", "lb", "ub", "integer", "offset", "maximize"):
        assert_array_equal(getattr(found, name), getattr(expected, name), name, strict=True)
    assert_array_equal(found.A.toarray(), expected.A.toarray())
    assert found.A.has_canonical_format and found.A.indices.dtype == np.int32
    assert not any(array.flags.writeable for array in (found.c, found.lb, found.row_ub, found.A.data))
    return found._steps[-1] if found._steps else None


def maps(method, given, expected):
    assert_array_equal(method(np.array(given, dtype=float)), expected)


def test_maximize():
    before = LP.General([2, -3], [[1, 1]], row_ub=4, offset=7, maximize=True)
    step = way_back(minimize(before), LP.General([-2, 3], [[1, 1]], row_ub=4, offset=-7))
    maps(step.recover_duals, [-2], [2])
    maps(step.recover_farkas, [-2], [-2])
    assert step.recover_objective(-15) == 15


SIDES = LP.General([1], [[1], [2], [3], [4], [5]], [1, 2, -inf, -inf, 9], [1, 3, 4, inf, inf])


def test_split_rows():
    after = LP.General([1], [[1], [1], [2], [2], [3], [5]], [-inf, 1, -inf, 2, -inf, 9], [1, inf, 3, inf, 4, inf])
    step = way_back(split_rows(SIDES, keep_equalities=False), after)
    maps(step.recover_duals, [-1, 3, 0, 5, -6, 7], [2, 5, -6, 0, 7])


def test_split_rows_can_keep_equalities():
    after = LP.General([1], [[1], [2], [2], [3], [5]], [1, -inf, 2, -inf, 9], [1, 3, inf, 4, inf])
    way_back(split_rows(SIDES, keep_equalities=True), after)


def test_flip_rows():
    before = LP.General([1, 1], [[1, -2], [3, 4]], [5, -inf], [inf, 6])
    step = way_back(flip_rows(before), LP.General([1, 1], [[-1, 2], [3, 4]], row_ub=[-5, 6]))
    maps(step.recover_duals, [-1, -2], [1, -2])


def test_add_slacks():
    before = LP.General([7], [[1], [2], [3]], [-inf, 4, 1], [5, 4, inf], integer=True)
    matrix, sides = [[1, 1, 0], [2, 0, 0], [3, 0, -1]], [5, 4, 1]
    step = way_back(add_slacks(before), LP.General([7, 0, 0], matrix, sides, sides, [-inf, 0, 0], integer=[1, 0, 0]))
    maps(step.forward_point, [2], [2, 3, 5])
    maps(step.recover_point, [2, 3, 5], [2])


def test_shift():
    before = LP.General([1, 2, 3], [[1, 1, 1]], 0, 10, [2, -inf, -inf], [5, 4, inf], offset=1)
    after = LP.General([1, -2, 3], [[1, -1, 1]], -6, 4, [0, 0, -inf], [3, inf, inf], offset=11)
    step = way_back(shift_to_zero(before), after)
    maps(step.recover_point, [1, 1, 1], [3, 3, 1])
    maps(step.recover_ray, [1, 1, 1], [1, -1, 1])
    maps(step.forward_point, [3, 3, nan], [1, 1, nan])


def test_a_distant_bound_is_no_origin():
    before = LP.General([1, 1], [[1, 1]], row_lb=0, lb=-1e15, ub=[1e15, 2])
    way_back(shift_to_zero(before), LP.General([1, -1], [[1, -1]], -2, inf, [-1e15, 0], [1e15, 1e15 + 2], offset=2))


@pytest.mark.parametrize(
    ("keep", "after"),
    [
        (False, LP.General([1, 1, 1], [[1, 2, 3], [1, 0, 0], [0, 1, 0]], [-inf, 0, -1], [9, 4, inf])),
        (
            True,
            LP.General([1, 1, 1], [[1, 2, 3], [1, 0, 0], [0, 1, 0]], [-inf, -inf, -1], [9, 4, inf], [0, -inf, -inf]),
        ),
    ],
)
def test_bounds_to_rows(keep, after):
    before = LP.General([1, 1, 1], [[1, 2, 3]], row_ub=9, lb=[0, -1, -inf], ub=[4, inf, inf])
    maps(way_back(bounds_to_rows(before, keep_nonnegativity=keep), after).recover_duals, [5, 6, 7], [5])


def test_split_free():
    before = LP.General([1, 2], [[3, 4]], row_ub=5, lb=[-inf, 0], integer=[True, False])
    step = way_back(split_free(before), LP.General([1, 2, -1], [[3, 4, -3]], row_ub=5, lb=0, integer=[1, 0, 1]))
    maps(step.recover_point, [1, 2, 4], [-3, 2])
    maps(step.forward_point, [-3, 2], [0, 2, 3])


def test_join_integers():
    before = LP.General([1, 2, -1, -2], [[3, 4, -3, -4]], row_ub=5, lb=0, integer=[1, 0, 1, 0])
    after = LP.General([1, 2, -2], [[3, 4, -4]], row_ub=5, lb=[-inf, 0, 0], integer=[1, 0, 0])
    step = way_back(join_split_integers(before), after)
    maps(step.recover_point, [-3, 2, 1], [0, 2, 3, 1])
    maps(step.forward_point, [1, 2, 4, 1], [-3, 2, 1])


def test_integer_bounds():
    before = LP.General([1, 1, 1], [], lb=[-2.5, 0.5, 0.1 * 3 / 0.3], ub=[0.3 / 0.1, 1.5, inf], integer=[1, 0, 1])
    way_back(
        round_integer_bounds(before), LP.General([1, 1, 1], [], lb=[-2, 0.5, 1], ub=[3, 1.5, inf], integer=[1, 0, 1])
    )


def test_fix_columns():
    before = LP.General([1, 2], [[3, 4]], 1, 20, [2, 0], [2, 5])
    step = way_back(remove_fixed_columns(before), LP.General([2], [[4]], -5, 14, 0, 5, offset=2))
    maps(step.recover_point, [3], [2, 3])
    maps(step.recover_ray, [3], [0, 3])


def test_absorb_slacks():
    before = LP.General([1, 0, 0], [[1, 2, 0], [1, 0, 1]], [1e9, 5], [1e9, 5], lb=0)
    step = way_back(absorb_huge_slacks(before), LP.General([1, 0], [[1, 0], [1, 1]], [-inf, 5], [1e9, 5], lb=0))
    maps(step.recover_point, [4, 1], [4, 5e8 - 2, 1])
    maps(step.recover_ray, [-4, 4], [-4, 2, 4])


def test_round_whole_rows():
    matrix, shared = [[2, 3, 0], [2, 3, 0], [2, 0.5, 0], [2, 0, 1]], {"integer": [1, 1, 0]}
    before = LP.General([1, 1, 1], matrix, [0.5, -inf, 0.5, 0.5], [2.9999995, 0.3 / 0.1, 2.5, 2.5], **shared)
    way_back(round_whole_rows(before), LP.General([1, 1, 1], matrix, [1, -inf, 0.5, 0.5], [2, 3, 2.5, 2.5], **shared))


def test_scale_changes_no_digit_and_no_integer_unit():
    before = LP.General([3e-9, 1], [[2e-10, 0], [7e5, 1e16]], row_ub=[1, 2e16], lb=0, ub=[1e12, 9], integer=[0, 1])
    after = scale(before)
    step = after._steps[-1]
    assert step.columns[1] == 1
    assert_array_equal(np.frexp(after.A.data)[0], np.frexp(before.A.data)[0])
    assert np.abs(np.log10(after.A.data)).max() < 2
    x, y = np.array([5.0, 3.0]), np.array([-2.0, -7.0])
    assert_array_equal(step.forward_point(step.recover_point(x)), x)
    assert before.c @ step.recover_point(x) == step.recover_objective(after.c @ x)
    assert before.row_ub @ step.recover_duals(y) == step.recover_objective(after.row_ub @ y)


@pytest.mark.parametrize(
    "rewrite",
    [
        *(minimize, flip_rows, add_slacks, shift_to_zero, split_free, join_split_integers, round_integer_bounds),
        *(remove_fixed_columns, absorb_huge_slacks, round_whole_rows),
        lambda lp: split_rows(lp, keep_equalities=True),
        lambda lp: bounds_to_rows(lp, keep_nonnegativity=True),
    ],
)
def test_nothing_to_do(rewrite):
    lp = LP.General([1, 2], [[1, 1]], 3, 3, lb=0, integer=True)
    assert rewrite(lp) is lp
