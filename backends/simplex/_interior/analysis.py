"""Chooses the linear system that each iteration solves, and predicts what it will cost.

With the weights Θ of the columns, a Newton step solves the quasi-definite system [−Θ⁻¹ Aᵀ; A δI]. Eliminating all the
columns first gives the normal equations AΘAᵀ + δI, in which each column is a clique. So long columns are set *apart*:
they stay in the system, and the ordering places them. With nearly all set apart it is the augmented system, which suits
a problem that has more rows than columns. The forms are compared by the work that their factors need.
"""

import math
from collections.abc import Callable

import numpy as np
import scipy.sparse

from linform.backends.simplex._interior import parameters
from linform.backends.simplex._interior.problem import Problem
from linform.backends.simplex._interior.resources import available_memory
from linform.backends.simplex._linalg.cholesky import parameters as cholesky
from linform.backends.simplex._linalg.cholesky.budget import Budget, Stopped
from linform.backends.simplex._linalg.cholesky.ordering import Ordering
from linform.transforms._forms import General
from linform.transforms._types import Mask, Sparse


def analyse(lp: General, stop: Callable[[], object] = bool, work_limit: float = math.inf) -> "Analysis | None":
    """Prepares a minimisation, without allocating its factor. None if `stop()` or the limit on work came first."""
    try:
        return Analysis(lp, Budget(stop, work_limit))
    except Stopped:
        return None


class Analysis:
    """The symbolic stage. Work is counted in units of about a nanosecond.

    Attributes:
        apart: The columns that stay in the system, where they follow the rows.
        work: What this stage took.
        iteration_work: What each iteration should take.
        correctors: The most centrality correctors that are worth their solves.
        memory: The bytes that the method has yet to allocate.
        nonzeros: The entries of the factor.
        flops: The operations of one factorisation.
    """

    def __init__(self, lp: General, budget: Budget) -> None:
        budget.spend(parameters.SETUP_WORK * (lp.A.nnz + sum(lp.A.shape)))
        self.problem = problem = Problem(lp)
        matrix = problem.matrix
        self.pass_work = parameters.ENTRY_WORK * matrix.nnz + parameters.BOUND_WORK * len(problem.bounds)
        form = self._choose(matrix, budget)
        form.ordering.improve(parameters.EXPECTED_ITERATIONS)
        self.supernodes = supernodes = form.ordering.best
        self.apart = np.flatnonzero(form.apart)
        self.nonzeros, self.flops, self.work = supernodes.nonzeros, supernodes.flops, budget.work
        factorisation, direction = supernodes.factor_work + form.assembly, supernodes.solve_work + self.pass_work
        self.correctors = min(parameters.MOST_CORRECTORS, int(2 + math.log2(1 + factorisation / (direction + 1))))
        self.iteration_work = factorisation + (3 + self.correctors / 2) * direction
        # The matrix is copied once by columns and once by rows, and some dozen vectors are as long as the iterate.
        self.memory = supernodes.memory + 32 * matrix.nnz + 96 * (len(problem.bounds) + sum(matrix.shape))

    def _choose(self, matrix: Sparse, budget: Budget) -> "Form":
        lengths = np.diff(matrix.indptr).astype(float)
        mean = (lengths @ lengths > 0) and lengths[lengths > 1].sum() / max(1, np.count_nonzero(lengths > 1))
        limits = [max(parameters.DENSE_LENGTH, parameters.DENSE_RATIO * mean), parameters.SHORT_LENGTH, math.inf]
        best, tried = None, set()
        for limit in limits:
            apart = lengths > limit
            count, short = np.count_nonzero(apart), lengths[~apart]
            products = float(short @ short)
            if count in tried:
                continue
            tried.add(count)
            if best is not None:
                entries = min(products, matrix.shape[0] ** 2) + 2 * lengths[apart].sum()
                trial = parameters.PATTERN_WORK * products + parameters.ORDERING_WORK * entries
                least = parameters.ASSEMBLY_WORK * products / 2 + cholesky.FLOP_WORK * short.max(initial=0) ** 3 / 3
                if parameters.EXPECTED_ITERATIONS * (best.work - least) < parameters.TRIAL_PAYOFF * trial:
                    continue
            form = Form(matrix, apart, budget)
            if best is None or form.work < best.work * parameters.AUGMENTED_GAIN ** np.sign(count - best.apart.sum()):
                best = form
        assert best is not None
        return best

    @property
    def fits(self) -> bool:
        """Whether the memory is there."""
        return self.memory <= available_memory()

    def describe(self) -> str:
        """A line for the log."""
        system = f"Augmented system with {len(self.apart):,} columns" if len(self.apart) else "Normal equations"
        return f"{system}: the factor has {self.nonzeros:,} entries, and takes {self.flops:.1e} operations"


class Form:
    """The system in which the columns marked `apart` stay, with its ordering."""

    def __init__(self, matrix: Sparse, apart: Mask, budget: Budget) -> None:
        self.apart = apart
        self.assembly = (
            parameters.ASSEMBLY_WORK * float(np.square(np.diff(matrix.indptr)[~apart], dtype=float).sum()) / 2
        )
        graph = _graph(matrix, apart, budget)
        self.ordering = Ordering(graph, np.arange(graph.shape[0]) >= matrix.shape[0], budget)
        self.work = self.ordering.best.work + self.assembly


def _graph(matrix: Sparse, apart: Mask, budget: Budget) -> Sparse:
    """The pattern of the system without its diagonal, made in slices of rows so that it can be stopped."""
    pattern = scipy.sparse.csc_array((np.ones(matrix.nnz, bool), matrix.indices, matrix.indptr), matrix.shape)
    eliminated, kept = pattern[:, ~apart & (np.diff(matrix.indptr) > 1)], pattern[:, apart]
    by_rows, beside = eliminated.tocsr(), kept.tocsr()
    rows, size = matrix.shape[0], matrix.shape[0] + kept.shape[1]
    work = parameters.PATTERN_WORK * np.cumsum(by_rows @ np.diff(eliminated.indptr).astype(float))
    blocks, first = [], 0
    while first < rows:
        done = work[first - 1] if first else 0.0
        last = max(first + 1, int(np.searchsorted(work, done + cholesky.SLICE, "right")))
        budget.spend(work[last - 1] - done)
        block = by_rows[first:last] @ eliminated.T
        block.data = block.indices != np.repeat(np.arange(first, last, dtype=np.int32), np.diff(block.indptr))
        block.eliminate_zeros()
        blocks.append(scipy.sparse.hstack([block, beside[first:last]], format="csr") if size > rows else block)
        first = last
    blocks.append(scipy.sparse.csr_array((kept.data, kept.indices, kept.indptr), (size - rows, size)))
    graph = scipy.sparse.vstack(blocks, format="csr")
    graph.indptr, graph.indices = (np.asarray(array, np.int32) for array in (graph.indptr, graph.indices))
    return graph
