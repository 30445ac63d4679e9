"""The algebra of rows against dense matrices, at sizes on both sides of where the interpreter turns to NumPy."""

import numpy as np
import pytest
import scipy.sparse

import linform as lf
from linform._algebra.collection import Terms
from linform._algebra.operations import kernels
from linform._algebra.operations import terms as algebra

SIZES = [(0, 2), (1, 1), (2, 2), (3, 2), (9, 6), (70, 5), (4, 90)]


def terms_of(dense):
    matrix = scipy.sparse.csr_array(dense[:, :-1])
    return Terms(matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32), matrix.data, dense[:, -1])


def assert_same(terms, dense):
    """The last column of `dense` has the constants. Canonical rows are unique, so the arrays themselves must agree."""
    for ours, expected in zip(terms, terms_of(dense), strict=True):
        assert ours.dtype == expected.dtype
        assert ours.tolist() == expected.tolist()


@pytest.mark.parametrize(("count", "width"), SIZES)
def test_operations_match_dense_matrices(count, width):
    random = np.random.default_rng(count)
    for _ in range(10):
        first, second = random.integers(-1, 2, (2, count, width + 1)).astype(float)
        left, right, factors = terms_of(first), terms_of(second), random.integers(-2, 3, count).astype(float)
        assert_same(algebra.add(left, right), first + second)
        assert_same(algebra.add(left, right, np.subtract), first - second)
        assert_same(algebra.scale(left, factors[::-1]), first * factors[::-1, None])
        assert_same(algebra.scale(left, algebra.uniform(4.0, count), np.divide), first / 4)
        assert_same(algebra.sum_runs(left, 1), first.sum(axis=0, keepdims=True))
        rows = random.permutation(np.repeat(np.arange(-count, count), 2))[: count + 1]
        assert_same(algebra.take(left, rows), first[rows])
        groups = random.integers(0, 3, count)
        assert_same(algebra.sum_groups(left, groups, 3), (groups == np.arange(3)[:, None]) @ first)


def test_kernels_refuse_what_they_cannot_read():
    terms = terms_of(np.ones((2, 3)))
    with pytest.raises(IndexError):
        kernels.taken(*terms[:3], np.array([2]))
    with pytest.raises(IndexError):
        kernels.regrouped(*terms[:3], np.array([0, 5]), 2)
    with pytest.raises(ValueError, match="entries in place of"):
        algebra.scale(terms, np.ones(3))
    for wrong in (np.ones(2, dtype=np.int64), np.ones(2, dtype=np.float32), np.ones((2, 1))):
        with pytest.raises(TypeError):
            kernels.all_finite(wrong)


@pytest.mark.parametrize("count", [3, 100])
def test_numbers_may_lie_anywhere_in_memory(count):
    x, weights = lf.Model().variables("x", count), np.arange(1.0, count + 1)
    unaligned = np.frombuffer(b"-" + weights.tobytes(), offset=1)
    swapped, strided = weights.astype(weights.dtype.newbyteorder()), np.repeat(weights, 2)[::2]
    for given in (unaligned, swapped, strided, weights.astype(np.uint8), weights.tolist()):
        for expression in ((given * x).sum(), given @ x, x @ given):
            assert expression._terms()[1].tolist() == weights.tolist()


@pytest.mark.parametrize("count", [2, 100])
def test_overflow_is_refused(count):
    large = 1e308 * lf.Model().variables("x", count)
    for overflowing in (
        lambda: large + large,
        lambda: large * np.full(count, 10.0),
        lambda: large / 0.1,
        lambda: large[[0] * count].sum(),
        lambda: np.full(count, 10.0) @ large,
    ):
        with pytest.raises(lf.LinformError, match="past the largest float"):
            overflowing()


def test_a_dict_meets_labels_in_any_order():
    x = lf.Model().variables("x", index=[("a", 1), ("b", 1), ("a", 2)])
    weights = {("a", 2): 3, ("a", 1): 1.0, ("b", 1): 2}
    for expression in ((weights * x).sum(), weights @ x, x @ weights):
        assert expression._terms()[1].tolist() == [1, 2, 3]
    with pytest.raises(lf.LinformError, match="labels do not match"):
        x * {("a", 2): 3, ("a", 1): 1.0, ("b", 2): 2}
