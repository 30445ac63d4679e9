"""An array evaluated at a point equals the same operations on the numbers."""

import operator

import numpy as np
import pytest
import scipy.sparse

import linform as lf
from support.points import Point

MASK = np.arange(24).reshape(2, 3, 4) % 5 < 2
W = np.arange(-6.0, 6).reshape(3, 4)
OPERATIONS = [
    "X[1]", "X[-1, 2, 0]", "X[:, ::-2, 1:]", "X[..., None, 0]", "X[MASK]", "X[MASK[:, :, 0]]", "X[[1, 1, 0]]",
    "X[[0, 1], :, [3, 2]]", "X[:0]", "X[np.ix_([1], [0, 2], [3, 3])]", "X[np.int64(1), 0]", "X[[True, False]]",
    "X.T", "X.transpose(1, 0, 2)", "X.transpose((2, 0, 1))", "X.reshape(4, -1)", "X.reshape((6, 4), order='F')",
    "X.ravel()", "X.flatten('F')", "X[:1].squeeze()", "X.swapaxes(0, 2)", "X.diagonal(1)", "X[:1, :1, :1].reshape(())",
    "X.sum()", "X.sum(0)", "X.sum(axis=-1)", "X.sum(axis=(2, 0))", "X.sum(axis=1, keepdims=True)", "X.sum(axis=())",
    "X[:0].sum(0)", "X[:0].sum(1)", "X[:0].sum()", "X.mean()", "X.mean(axis=(0, 1))", "sum(X)", "sum(X[0, 0])",
    "X.cumsum()", "X.cumsum(1)", "np.cumsum(X, axis=0)", "X[:, :0].cumsum(1)", "X.max()", "X.min(axis=1)",
    "X.max(axis=(0, 2), keepdims=True)", "X[:1].max(axis=0)", "abs(X)", "np.abs(X - 1)", "-X", "+X", "X ** 1",
    "X - X", "X + X[::-1]", "X * 0", "X / 4", "W * X", "X - W", "W.tolist() - X", "X / (W + 0.5)", "X[0, 0, 0] * W",
    "W - X[0, 0, 0]", "X + X.sum()", "X.sum() - X", "X[0, 0, 0] + [1, 2]", "X * MASK", "X / X[0]", "1 / X",
    "W / X[0, 0, 0]", "X.sum() / X[0]", "X / (X * MASK + 20)", "(X * MASK + 1) * (X * ~MASK - 2)",
    "X @ W.T", "W.T @ X", "X @ W[0]", "W[:, 0] @ X", "X[0, 0] @ W[0]", "X[0, 0] @ W.T", "W @ X[0, 0]",
    "X @ MASK.transpose(0, 2, 1)", "MASK @ X[0].T", "MASK @ X[0, 0]", "X[0, :, 0] @ MASK", "X[0] @ [1, 2, 3, 4]",
    "MASK[:, None] @ X.transpose(0, 2, 1)", "W[:, :0] @ X[0, 0, :0]", "W[:0] @ X[0, 0]", "X[0].dot(W.T)",
    "np.sum(X)", "np.sum(X, axis=1)", "np.mean(X, 0)", "np.max(X, axis=2)", "np.amin(X)", "np.transpose(X)",
    "np.dot(W, X[0, 0])", "np.dot(X, W.T)", "np.dot(W.T, X)", "np.dot(2, X)", "np.dot([1, 2, 3, 4], X[0, 0])",
    "np.matmul(X, W.T)", "np.inner(X, W)", "np.outer(X[0, 0], [1, 2])", "np.tensordot(X, W)", "np.add(W, X)",
    "np.tensordot(W, X, ([1, 0], [2, 1]))", "np.subtract.outer(X[0, 0], W)", "np.negative(X)", "np.trace(X[0])",
    "np.diff(X)", "np.diff(X, 2, axis=1)", "np.diff(X, prepend=3)", "np.diff(X, axis=0, append=X[:1])",
    "np.maximum(X, 0)", "np.minimum(W, X)", "np.maximum(X, X[::-1])", "np.clip(X, -1, W)", "np.where(MASK, X, W)",
    "np.where(MASK, 0, X[0])", "np.concatenate([X, X * 2], axis=1)", "np.concatenate([W, X[0]])", "np.triu(X, 1)",
    "np.concatenate([X, W], axis=None)", "np.stack([X[0], W, X[1]], axis=-1)", "np.vstack([X[0], W])",
    "np.hstack([X[0, 0], 1, X[1, 1, 1]])", "np.column_stack([X[0], W[:, 0]])", "np.append(X, 7)", "np.tril(X[0])",
    "np.insert(X[0, 0], 0, 5)", "np.roll(X, 1, axis=2)", "np.flip(X, 1)", "np.tile(X[0, 0], (2, 2))",
    "np.repeat(X, 2, axis=0)", "np.moveaxis(X, 0, -1)", "np.expand_dims(X, 1)", "np.broadcast_to(X[0, 0], (3, 4))",
    "np.take(X, [2, 0], axis=1)", "np.delete(X, 1, axis=2)", "np.split(X, 2, axis=2)[1]", "np.diag(X[0])",
    "np.diag(X[0, 0])", "np.reshape(X, (3, 8))", "np.linalg.norm(X[0, 0], 1)", "np.linalg.norm(X[0], np.inf)",
    "np.linalg.norm(X[0], 1)", "np.linalg.norm(X, 1, axis=0)", "np.array(X).sum()", "np.array(X.tolist())[1, 2, 3]",
    "np.lib.stride_tricks.sliding_window_view(X, 2, axis=2).sum(-1)",
]  # fmt: skip


@pytest.fixture(scope="module")
def starts():
    point = Point()
    (X, x), (Y, y) = point.array((2, 3, 4)), point.array(4)
    return point, [(X, x), (2 * X - Y + 0.125, 2 * x - y + 0.125)]


@pytest.mark.parametrize("operation", OPERATIONS)
def test_operation_on_variables_and_on_expressions(starts, operation):
    point, pairs = starts
    for array, numbers in pairs:
        point.check(*(eval(operation, globals() | {"X": each}) for each in (array, numbers)))


def random_step(point, pool):
    """One operation, as a function of a way to pick either side of a pair from the pool."""
    random = point.random
    a, b = (pool[random.integers(len(pool))] for _ in range(2))
    shape = np.shape(a[1])
    axis = int(random.integers(len(shape)))
    data = point.numbers([length if random.random() < 0.7 else 1 for length in shape])
    left, right = point.numbers((3, shape[-min(2, len(shape))])), point.numbers((shape[-1], 2))
    mask, picks = random.random(shape) < 0.6, random.integers(shape[axis], size=3)
    order = random.permutation(len(shape))
    steps = [
        lambda side: a[side] + b[side],
        lambda side: a[side] - b[side],
        lambda side: data * a[side],
        lambda side: data - a[side],
        lambda side: a[side] / (data + 0.25),
        lambda side: a[side].sum(axis, keepdims=True),
        lambda side: a[side].cumsum(axis),
        lambda side: a[side][mask],
        lambda side: np.take(a[side], picks, axis),
        lambda side: a[side].transpose(order),
        lambda side: a[side].reshape(-1, shape[axis]),
        lambda side: left @ a[side],
        lambda side: a[side] @ right,
        lambda side: np.concatenate([a[side], b[side]], axis),
        lambda side: np.stack([a[side], b[side]], axis),
    ]
    return steps[random.integers(len(steps))]


@pytest.mark.parametrize("seed", range(12))
def test_random_chains_of_operations(seed):
    point = Point(seed)
    pool = [point.array(shape) for shape in [(3,), (2, 3), (3, 3), (2, 1, 3)]]
    for _ in range(150):
        step = random_step(point, pool)
        try:
            expected = step(1)
        except ValueError:
            with pytest.raises(lf.LinformError) as caught:
                step(0)
            assert isinstance(caught.value, ValueError)
            continue
        ours = step(0)
        point.check(ours, expected)
        if 0 < expected.size < 200 and np.abs(expected).max() < 1e3:
            pool.append((ours, expected))


@pytest.mark.parametrize("form", ["csr", "csc", "coo", "lil", "dia", "dok", "bsr"])
@pytest.mark.parametrize("flavour", ["array", "matrix"])
def test_sparse_matrices_on_either_side(starts, form, flavour):
    point, pairs = starts
    dense = W * (W % 3 > 0)
    sparse = getattr(scipy.sparse, f"{form}_{flavour}")(dense)
    for X, x in pairs:
        point.check(sparse @ X[0, 0], dense @ x[0, 0])
        point.check(sparse.T @ X[0], dense.T @ x[0])
        point.check(X[0, :, 0] @ sparse, x[0, :, 0] @ dense)
        point.check(X @ sparse.T, x @ dense.T)
        for combine in (operator.add, operator.sub, operator.mul):
            point.check(combine(sparse, X[0]), combine(dense, x[0]))
            point.check(combine(X[0], sparse), combine(x[0], dense))
            point.check(combine(sparse, X[0, 0, 0]), combine(dense, x[0, 0, 0]))
        point.check(sparse / X[0], dense / x[0])


def test_repeated_entries_of_a_sparse_matrix_are_summed_and_left_as_they_were():
    point = Point()
    X, x = point.array(2)
    matrix = scipy.sparse.csr_array(([1.0, 2.0, 3.0, 0.0], [1, 0, 1, 0], [0, 3, 4]), shape=(2, 2))
    point.check(matrix @ X, [2 * x[0] + 4 * x[1], 0])
    assert list(matrix.indices) == [1, 0, 1, 0]


def test_the_functions_of_the_language(starts):
    point, pairs = starts
    for X, x in pairs:
        point.check(lf.sum(X), x.sum())
        point.check(lf.sum(X, axis=1), x.sum(1))
        point.check(lf.sum([X[0], W, X[1]]), x.sum(0) + W)
        point.check(lf.sum(np.array(X)), x.sum())
        point.check(lf.max(X), x.max())
        point.check(lf.min(X, axis=0), x.min(0))
        point.check(lf.max(X, W, X[0, 0, 0]), np.maximum(np.maximum(x, W), x[0, 0, 0]))
        point.check(lf.min(row for row in X), x.min(0))
        point.check(lf.max(abs(X), 2) - lf.min(W), np.maximum(abs(x), 2) + 6)
        point.check(lf.norm(X, 1), abs(x).sum())
        point.check(lf.norm(X, np.inf), abs(x).max())
        point.check(lf.piecewise(X, [-50, 0, 50], [3, 1, 8]), np.interp(x, [-50, 0, 50], [3, 1, 8]))
        point.check(lf.concatenate([X[0, 0], X[1, 1, 1], 5, [1, X.sum()]]), [*x[0, 0], x[1, 1, 1], 5, 1, x.sum()])
        point.check(lf.stack([X.sum(), 2, X[0, 0, 0]]), [x.sum(), 2, x[0, 0, 0]])
        point.check(X[0, 0] + [X[1, 1, 1], 2, 0, X.sum()], x[0, 0] + [x[1, 1, 1], 2, 0, x.sum()])
