"""The forms take matrices as users have them, refuse what is no problem, and never change."""

import copy
import pickle
from math import inf, nan

import numpy as np
import pytest
import scipy.sparse
from numpy.testing import assert_array_equal

from linform.transforms import LP
from linform.transforms._convert import convert
from linform.transforms._errors import LinformError
from support.exact import exact_answer, random_problem

GOOD = {"c": [1, 2], "A": [[1, 0], [3, 4], [0, 0]]}


@pytest.mark.parametrize("kind", [list, np.array, scipy.sparse.csc_matrix, scipy.sparse.coo_array])
def test_any_kind_of_matrix(kind):
    lp = LP.Inequality(GOOD["c"], kind(GOOD["A"]), 5)
    assert_array_equal(lp.A.toarray(), GOOD["A"])
    assert_array_equal(lp.b, [5, 5, 5])
    assert repr(lp) == "<LP.Inequality: minimize, 3 rows, 2 columns, 3 nonzeros>"


def test_repeated_entries_are_summed_in_a_copy():
    given = scipy.sparse.csr_array(([1.0, 2.0, 5.0, -5.0], [1, 1, 0, 0], [0, 4]), shape=(1, 2))
    costs = np.ones(2)
    lp = LP.Standard(costs, given, [6])
    costs[0] = 9
    assert (lp.A.data.tolist(), lp.A.indices.tolist(), lp.c.tolist(), given.nnz) == ([3], [1], [1, 1], 4)


@pytest.mark.parametrize(
    ("fields", "kind", "words"),
    [
        ({"c": [1, nan]}, ValueError, r"c\[1\] is nan"),
        ({"c": [[1, 2]]}, ValueError, "c must be a vector"),
        ({"c": ["1", "2"]}, TypeError, "real numbers"),
        ({"c": [1j, 2]}, TypeError, "real numbers"),
        ({"c": [10**400, 2]}, ValueError, "too large"),
        ({"c": np.ma.array([1, 2], mask=[0, 1])}, ValueError, "masked"),
        ({"A": [[1, 2], [3, inf]]}, ValueError, r"A\[1, 1\] is inf"),
        ({"A": [[1, 2], [3]]}, ValueError, "ragged"),
        ({"A": [1, 2]}, ValueError, "single row"),
        ({"A": [[1, 2, 3], [4, 5, 6]]}, ValueError, "Transpose"),
        ({"A": scipy.sparse.csr_array(([1.0], [7], [0, 1]), shape=(1, 2))}, ValueError, "not a valid sparse"),
        ({"row_ub": [1, 2]}, ValueError, "has 3 rows"),
        ({"row_lb": [[1], [2], [3]]}, ValueError, "np.ravel"),
        ({"lb": inf}, ValueError, "-inf for no bound"),
        ({"ub": [1, None]}, TypeError, "math.inf"),
        ({"integer": [0, 2]}, ValueError, "not the positions"),
        ({"offset": nan}, ValueError, "offset"),
        ({"maximize": "no"}, TypeError, "True or False"),
    ],
)
def test_bad_fields(fields, kind, words):
    with pytest.raises(kind, match=words) as caught:
        LP.General(**GOOD | fields)
    assert isinstance(caught.value, LinformError)


@pytest.mark.parametrize("form", ["general", "standard", "inequality"])
@pytest.mark.parametrize("duplicate", [lambda lp: lp, copy.deepcopy, lambda lp: pickle.loads(pickle.dumps(lp))])
def test_immutable_even_when_copied(form, duplicate):
    original = convert(LP.General(**GOOD, row_ub=5, lb=[1, -inf], maximize=True), form)
    lp = duplicate(original)
    assert_array_equal(lp.recover(lp.c), original.recover(original.c))
    with pytest.raises(AttributeError, match="immutable"):
        lp.offset = 1
    for array in (lp.c, lp.integer, lp.A.data, lp.A.indices):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 0


def test_unknown_form_and_foreign_point():
    lp = LP.General(**GOOD)
    with pytest.raises(ValueError, match="Did you mean 'standard'"):
        convert(lp, "Standart")
    with pytest.raises(ValueError, match="this same form"):
        convert(lp, LP.Standard).recover([1, 2])


@pytest.mark.parametrize(("form", "integer"), [("standard", False), ("inequality", False), ("inequality", True)])
def test_conversion_keeps_the_exact_answer(form, integer):
    for seed in range(60):
        lp = random_problem(seed, integer=integer)
        status, optimum = exact_answer(lp)
        converted = convert(lp, form)
        # Elimination takes too long beyond this size.
        if len(converted.c) <= 5:
            expected = optimum and pytest.approx(-optimum if lp.maximize else optimum)
            assert exact_answer(converted) == (status, expected), seed


@pytest.mark.parametrize("form", ["standard", "inequality"])
def test_conversion_stays_sparse(form):
    size = 200_000
    chain = scipy.sparse.diags_array([np.ones(size), -np.ones(size - 1)], offsets=[0, 1])
    lb = np.where(np.arange(size) % 2, -inf, 1)
    converted = convert(LP.General(np.ones(size), chain, 0, 1, lb), form)
    assert converted.A.nnz <= 8 * size
    assert converted.recover(np.zeros(len(converted.c))).shape == (size,)
