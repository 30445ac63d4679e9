"""From an optimal pair inside a face, the pushes alone reach an optimal basis."""

import numpy as np
import pytest
import scipy.sparse

from linform.backends import Settings
from linform.backends.simplex._lp.crossover.crossing import cross_over, weighed
from linform.backends.simplex._lp.crossover.elimination import Elimination
from linform.backends.simplex._lp.warm_start import load
from linform.backends.simplex._revised.codes import STATUSES
from linform.transforms import LP
from support.proofs import INF


def with_known_pair(seed, rows, columns):
    """Each variable is at random inside its bounds, or on one of them with a multiplier."""
    random = np.random.default_rng(seed)
    matrix = random.integers(-3, 4, (rows, columns)) * (random.random((rows, columns)) < 5 / rows)
    x = random.uniform(-2, 2, columns)
    values = np.append(x, matrix @ x)
    sides = random.choice([-1, 1], len(values)) * (random.random(len(values)) < random.uniform(0.2, 0.9))
    below, above = random.choice([0.5, 3, INF], (2, len(values)))
    lower, upper = values - np.where(sides > 0, 0, below), values + np.where(sides < 0, 0, above)
    multipliers = sides * random.uniform(0.5, 2, len(values))
    duals = multipliers[columns:]
    bounds = (lower[columns:], upper[columns:], lower[:columns], upper[:columns])
    return LP.General(multipliers[:columns] + duals @ matrix, matrix, *bounds), x, duals


@pytest.mark.parametrize(
    ("rows", "columns", "count"), [(8, 12, 30), pytest.param(90, 70, 20, marks=pytest.mark.compiled)]
)
def test_the_simplex_method_has_nothing_left_to_do(rows, columns, count):
    primal = dual = 0
    for seed in range(count):
        lp, x, duals = with_known_pair(seed, rows, columns)
        engine = load(lp, Settings())
        pushes = cross_over(engine, lp, weighed(engine, lp, x, duals), bool, 10**6)
        assert STATUSES[engine.solve(0, INF)] == "optimal", seed
        assert engine.objective() == pytest.approx(lp.c @ x, abs=1e-8), seed
        primal, dual = primal + pushes.primal_pushes, dual + pushes.dual_pushes
    assert min(primal, dual) > count


@pytest.mark.parametrize("density", [0.03, 1], ids=["sparse", "dense"])
@pytest.mark.parametrize("shape", [(60, 90), (90, 60)])
def test_elimination_finds_a_largest_regular_part(shape, density):
    random = np.random.default_rng(0)
    left, right = (
        random.integers(-2, 3, size) * (random.random(size) < density) for size in ((shape[0], 45), (45, shape[1]))
    )
    matrix = (left @ right).astype(float)
    elimination = Elimination(scipy.sparse.csc_array(matrix / abs(matrix).max()))
    elimination.run(bool)
    part, rank = matrix[elimination.rows][:, elimination.columns], np.linalg.matrix_rank(matrix)
    assert part.shape == (rank, rank) and np.linalg.matrix_rank(part) == rank
