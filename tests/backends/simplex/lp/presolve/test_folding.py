"""A folded LP has the status of the original, and its optimum unfolds to an optimal point with its duals."""

import numpy as np
import pytest
import scipy.sparse

from linform.backends.simplex._lp.presolve import fold
from linform.backends.simplex._lp.presolve.graph import Graph
from linform.backends.simplex._lp.presolve.partition import Partition
from linform.transforms._forms import General
from support.reductions import INF, random_lp, solve, violation


def ring(lp, copies, seed):
    """Copies of a problem, each of which also enters the rows of the next; shuffled, and with some rows negated."""
    random = np.random.default_rng(seed)
    coupling = random.choice([0, 0, 0, 0, 0, 1, -1], lp.A.shape) * (seed % 2)
    A = np.kron(np.eye(copies), lp.A.toarray() - coupling) + np.kron(np.roll(np.eye(copies), 1, axis=1), coupling)
    rows, columns = (random.permutation(size) for size in A.shape)
    signs = random.choice([-1, 1], len(rows))
    sides = np.sort(signs * np.tile([lp.row_lb, lp.row_ub], copies)[:, rows], axis=0)
    c, lb, ub = np.tile([lp.c, lp.lb, lp.ub], copies)[:, columns]
    return General(c, signs[:, None] * A[rows][:, columns], *sides, lb, ub, offset=lp.offset)


def test_optimum_and_duals_unfold():
    statuses = []
    for seed in range(50):
        lp = ring(random_lp(seed, 6), 3 + seed % 3, seed)
        if (folded := fold(lp)) is None:
            continue
        (status, solution), (expected, best) = solve(folded.lp), solve(lp)
        assert status == expected, seed
        statuses.append(status)
        if status == "optimal":
            x, duals = folded.recover_point(solution.x), folded.recover_duals(solution.duals)
            assert violation(lp, x) <= 1e-7
            assert lp.c @ x == pytest.approx(lp.c @ best.x) == folded.lp.c @ solution.x
            for prices, values, lower, upper in (
                (lp.c - duals @ lp.A, x, lp.lb, lp.ub),
                (duals, lp.A @ x, lp.row_lb, lp.row_ub),
            ):
                assert values[prices > 1e-7] == pytest.approx(lower[prices > 1e-7], abs=1e-7)
                assert values[prices < -1e-7] == pytest.approx(upper[prices < -1e-7], abs=1e-7)
    assert len(statuses) > 35
    assert set(statuses) == {"optimal", "infeasible", "unbounded"}


def test_partition_is_that_of_plain_colour_refinement():
    for seed in range(40):
        random = np.random.default_rng(seed)
        A = random.choice([0, 0, 0, 0, 0, 1, 1 + seed % 2], (7, 9))
        graph = Graph(General(np.ones(9), A, -INF, 1, 0, 1))
        edges = scipy.sparse.block_array([[None, A.T], [A, None]]).toarray()
        colours = [vertex < 9 for vertex in range(16)]
        for _ in range(16):
            keys = [(colours[v], *sorted((colours[u], edges[v, u]) for u in edges[v].nonzero()[0])) for v in range(16)]
            colours = [keys.index(key) for key in keys]
        partition = Partition(graph)
        assert partition.refine(16)
        cells = list(partition.cell)
        assert [cells.index(cell) for cell in cells] == colours


def test_problem_with_little_symmetry_is_not_folded():
    assert fold(General([1, 1, 2, 3], [[1, 1, 2, 3], [1, 1, 1, 0]], 1, INF, 0, 1)) is None
