"""The orderings, the pattern and the factor, against dense elimination."""

import numpy as np
import pytest
import scipy.sparse

from linform.backends.simplex._linalg.cholesky import parameters
from linform.backends.simplex._linalg.cholesky.budget import Budget, Stopped
from linform.backends.simplex._linalg.cholesky.dissection import bisect
from linform.backends.simplex._linalg.cholesky.factor import Factor
from linform.backends.simplex._linalg.cholesky.ordering import Ordering
from linform.backends.simplex._linalg.cholesky.supernodes import Supernodes
from linform.backends.simplex._linalg.cholesky.symbolic import Tree


def graph_of(matrix):
    pattern = (matrix != 0) | (matrix.T != 0)
    np.fill_diagonal(pattern, False)
    return scipy.sparse.csr_array(pattern)


def grid(side):
    path, eye = np.eye(side, k=1), np.eye(side)
    return graph_of(np.kron(path, eye) + np.kron(eye, path))


def ordering_of(graph):
    return Ordering(graph, np.zeros(graph.shape[0], bool), Budget())


def filled(graph, order):
    """The pattern of the factor below its diagonal."""
    pattern = graph.toarray()[np.ix_(order, order)]
    for j in range(len(order)):
        pattern[j + 1 :, j + 1 :] |= np.outer(pattern[j + 1 :, j], pattern[j + 1 :, j])
    return np.tril(pattern, -1)


@pytest.mark.parametrize("seed", range(12))
def test_tree_and_counts_are_those_of_elimination(seed):
    random = np.random.default_rng(seed)
    size = random.integers(1, 50)
    graph = graph_of(random.random((size, size)) < random.uniform(0, 0.1))
    order = random.permutation(size).astype(np.int32)
    tree = Tree(graph.indptr, graph.indices, order)
    pattern = filled(graph, tree.order)
    assert pattern.sum() == filled(graph, order).sum()
    assert tree.counts.tolist() == (pattern.sum(axis=0) + 1).tolist()
    assert tree.parents.tolist() == np.where(pattern.any(axis=0), pattern.argmax(axis=0), -1).tolist()
    assert sorted(ordering_of(graph).best.order) == list(range(size))


def test_a_forest_with_a_hub_has_no_fill():
    random, size = np.random.default_rng(0), 200
    edges = np.zeros((size, size), bool)
    edges[np.arange(2, size), random.integers(1, np.arange(2, size))] = True
    edges[0] = True
    ordering = ordering_of(graph_of(edges))
    assert ordering.best.nonzeros == size + ordering.graph.nnz // 2


def test_a_grid_is_cut_across():
    graph = grid(20)
    sides = bisect(graph, 2.0, np.random.default_rng(0), Budget())
    assert not graph[sides == 0][:, sides == 1].nnz
    left, right, separator = np.bincount(sides)
    assert separator <= 22 and min(left, right) > 120


def test_both_orderings_halve_the_band_of_a_grid():
    ordering = ordering_of(grid(20))
    stages = ordering.dissect(2.0, np.random.default_rng(0))
    assert 20 <= stages.sum() <= 80
    for supernodes in (ordering.best, ordering.minimise_fill(stages)):
        assert supernodes.nonzeros == 400 + filled(ordering.graph, supernodes.order).sum() < 0.55 * 20 * 400


@pytest.mark.compiled
@pytest.mark.parametrize("edges", [np.zeros((150, 150)), np.ones((110, 110))], ids=["none", "all"])
def test_dissection_of_a_graph_with_nothing_to_cut(edges):
    assert not ordering_of(graph_of(edges)).dissect(1.0, np.random.default_rng(0)).any()


def factor_of(product, lower, negative, order=None):
    """The factor for BWBᵀ + E + D, and the order of its pivots."""
    graph = graph_of(np.abs(product) @ np.abs(product).T + np.abs(lower))
    supernodes = Ordering(graph, negative, Budget()).best if order is None else Supernodes(graph, order, negative)
    order = supernodes.order
    blocks = product[order], np.tril((lower + lower.T)[np.ix_(order, order)])
    product, lower = map(scipy.sparse.csc_array, blocks)
    return Factor(supernodes, product, np.arange(product.shape[1]), lower), order


@pytest.mark.parametrize(
    ("rows", "apart"), [(1, 0), (30, 0), (30, 20), (70, 10), pytest.param(140, 40, marks=pytest.mark.compiled)]
)
@pytest.mark.parametrize("shuffled", [False, True])
def test_solves_agree_with_numpy(rows, apart, shuffled, monkeypatch):
    # Small enough that supernodes are cut into panels, and updates into pieces.
    monkeypatch.setattr(parameters, "PANEL_WIDTH", 30)
    monkeypatch.setattr(parameters, "BUFFER_SIZE", 1)
    random, size = np.random.default_rng(rows + apart), rows + apart
    entries = random.normal(size=(rows, size)) * (random.random((rows, size)) < 4 / rows)
    product, lower = np.zeros((size, rows)), np.zeros((size, size))
    product[:rows], lower[rows:, :rows] = entries[:, :rows], entries[:, rows:].T
    negative = np.arange(size) >= rows
    factor, order = factor_of(product, lower, negative, random.permutation(size).astype(np.int32) if shuffled else None)
    for _ in range(2):
        weights, diagonal = random.uniform(0.1, 9, rows), np.where(negative, -1, 1) * random.uniform(0.1, 1, size)
        matrix = product * weights @ product.T + lower + lower.T + np.diag(diagonal)
        side = random.normal(size=size)
        factor.factorise(weights, diagonal[order], Budget())
        factor.solve(solution := side[order], Budget())
        np.testing.assert_allclose(solution, np.linalg.solve(matrix, side)[order], atol=1e-10)


def test_dependent_rows_leave_a_consistent_system_solved():
    random = np.random.default_rng(0)
    product = random.normal(size=(40, 25))
    factor, order = factor_of(product, np.zeros((40, 40)), np.zeros(40, bool))
    matrix = (product @ product.T)[np.ix_(order, order)]
    side = matrix @ random.normal(size=40)
    factor.factorise(np.ones(25), np.zeros(40), Budget())
    factor.solve(solution := side.copy(), Budget())
    np.testing.assert_allclose(matrix @ solution, side, atol=1e-8)


def test_work_is_stopped_within_a_slice(monkeypatch):
    monkeypatch.setattr(parameters, "SLICE", 500.0)
    graph = grid(12)
    factor, _ = factor_of(graph.toarray() * 1.0, np.zeros((144, 144)), np.zeros(144, bool))
    for work in (
        lambda budget: Ordering(graph, np.zeros(144, bool), budget),
        lambda budget: factor.factorise(np.ones(144), np.ones(144), budget),
    ):
        whole, stopped = Budget(), Budget(lambda: True)
        work(whole)
        with pytest.raises(Stopped):
            work(stopped)
        assert stopped.work < whole.work / 10


def test_a_trial_is_abandoned_but_a_stop_gets_through():
    budget = Budget(limit=100)
    with budget.at_most(10):
        budget.spend(20)
        pytest.fail("The trial went on")
    budget.spend(50)
    with pytest.raises(Stopped):
        budget.spend(50)
    with pytest.raises(Stopped), (budget := Budget(lambda: True)).at_most(10):
        budget.spend(1)
