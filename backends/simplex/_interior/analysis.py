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
from linform.backends.simplex._interior.resources import available_memory, require_memory
from linform.backends.simplex._linalg.cholesky import parameters as cholesky
from linform.backends.simplex._linalg.cholesky.budget import Budget, Stopped
from linform.backends.simplex._linalg.cholesky.ordering import Ordering
from linform.transforms._forms import General
from linform.transforms._types import Mask, Sparse

# The ordering counts places in 32 bits, and needs half as much room again.
LARGEST_GRAPH = 2**30


def analyse(
    lp: General, stop: Callable[[], object] = bool, work_limit: float = math.inf, hopeless: float = math.inf
) -> "Analysis | None":
    """Prepares a minimisation, without allocating its factor.

    None if `stop()` holds, or if the limit on work comes before a first ordering. No dissection is tried if that
    ordering needs more work for each iteration than `hopeless`.
    """
    try:
        return Analysis(lp, Budget(stop, work_limit), hopeless)
    except Stopped:
        return None
    except MemoryError:
        # A caller that sets a limit has another method to go on with.
        if work_limit < math.inf:
            return None
        raise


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

    def __init__(self, lp: General, budget: Budget, hopeless: float) -> None:
        budget.spend(parameters.SETUP_WORK * (lp.A.nnz + sum(lp.A.shape)))
        self.problem = problem = Problem(lp, budget)
        matrix = problem.matrix
        self.pass_work = parameters.ENTRY_WORK * matrix.nnz + parameters.BOUND_WORK * len(problem.bounds)
        form = _choose(matrix, budget)
        if form.work <= hopeless:
            with budget.at_most():
                form.ordering.improve(parameters.EXPECTED_ITERATIONS)
        self.supernodes = supernodes = form.ordering.best
        self.apart = np.flatnonzero(form.apart)
        self.nonzeros, self.flops, self.work = supernodes.nonzeros, supernodes.flops, budget.work
        factorisation, direction = supernodes.factor_work + form.assembly, supernodes.solve_work + self.pass_work
        self.correctors = parameters.FEWEST_CORRECTORS + int(math.log2(1 + factorisation / (direction + 1)))
        self.iteration_work = factorisation + (3 + self.correctors / 2) * direction
        # The matrix is copied once by columns and once by rows, and some dozen vectors are as long as the iterate.
        self.memory = supernodes.memory + 32 * matrix.nnz + 96 * (len(problem.bounds) + sum(matrix.shape))

    @property
    def fits(self) -> bool:
        """Whether the memory is there."""
        return bool(self.memory <= available_memory())

    def describe(self) -> str:
        """A line for the log."""
        system = f"Augmented system with {len(self.apart):,} columns" if len(self.apart) else "Normal equations"
        return f"{system}: the factor has {self.nonzeros:,} entries, and takes {self.flops:.1e} operations"


class Form:
    """The system in which the columns marked `apart` stay. It has no ordering until it is tried."""

    def __init__(self, matrix: Sparse, apart: Mask) -> None:
        self.matrix, self.apart, self.count = matrix, apart, np.count_nonzero(apart)
        lengths = np.diff(matrix.indptr).astype(float)
        short = lengths[~apart]
        self.products = float(short @ short)
        self.assembly = parameters.ASSEMBLY_WORK * self.products / 2
        # The longest column that is eliminated leaves a dense block.
        self.least_work = self.assembly + cholesky.FLOP_WORK * short.max(initial=0) ** 3 / 3
        entries = min(self.products, matrix.shape[0] ** 2) + 2 * lengths[apart].sum()
        self.trial_work: float = parameters.PATTERN_WORK * self.products + parameters.ORDERING_WORK * entries

    def order(self, budget: Budget) -> None:
        graph = _graph(self.matrix, self.apart, budget)
        self.ordering = Ordering(graph, np.arange(graph.shape[0]) >= self.matrix.shape[0], budget)
        self.work = self.ordering.best.work + self.assembly


def _dense_length(lengths: np.ndarray) -> float:
    longer = lengths[lengths > 1]
    return max(parameters.DENSE_LENGTH, parameters.DENSE_RATIO * float(longer.sum()) / max(1, len(longer)))


def first_ordering_work(lp: General) -> float:
    """About what an analysis spends before it can predict anything."""
    return _forms(lp.A.tocsc())[0].trial_work


def _forms(matrix: Sparse) -> list[Form]:
    """The likeliest comes first."""
    lengths, row_lengths = np.diff(matrix.indptr), np.bincount(matrix.indices)
    usual, augmented, normal = (
        Form(matrix, lengths > limit) for limit in (_dense_length(lengths), parameters.SHORT_LENGTH, math.inf)
    )
    row_products = np.square(row_lengths[row_lengths <= _dense_length(row_lengths)], dtype=float).sum()
    forms = [augmented, usual, normal] if 2 * row_products < usual.products else [usual, augmented, normal]
    if row_products > parameters.MOST_ROW_PRODUCTS * usual.products:
        forms.remove(augmented)
    return list({form.count: form for form in forms}.values())


def _choose(matrix: Sparse, budget: Budget) -> Form:
    """Orders the likeliest form, and then the others as far as they may pay."""
    best, *others = _forms(matrix)
    best.order(budget)
    while others:
        form = others.pop(0)
        goal = best.work * parameters.AUGMENTED_GAIN ** (1 if form.count > best.count else -1)
        allowance = parameters.TRIAL_SHARE * parameters.EXPECTED_ITERATIONS * (best.work - form.least_work)
        if form.trial_work < allowance:
            with budget.at_most(2 * allowance):
                form.order(budget)
                best = form if form.work < goal else best
    return best


def _graph(matrix: Sparse, apart: Mask, budget: Budget) -> Sparse:
    """The pattern of the system without its diagonal, made in slices of rows so that it can be stopped."""
    pattern = scipy.sparse.csc_array((np.ones(matrix.nnz, bool), matrix.indices, matrix.indptr), matrix.shape)
    eliminated, kept = pattern[:, ~apart & (np.diff(matrix.indptr) > 1)], pattern[:, apart]
    by_rows, beside = eliminated.tocsr(), kept.tocsr()
    rows, size = matrix.shape[0], matrix.shape[0] + kept.shape[1]
    work = parameters.PATTERN_WORK * np.cumsum(by_rows @ np.diff(eliminated.indptr).astype(float))
    blocks, first, entries = [], 0, 2 * kept.nnz
    while first < rows:
        done = work[first - 1] if first else 0.0
        last = max(first + 1, int(np.searchsorted(work, done + cholesky.SLICE, "right")))
        budget.spend(work[last - 1] - done)
        block = by_rows[first:last] @ eliminated.T
        block.data = block.indices != np.repeat(np.arange(first, last, dtype=np.int32), np.diff(block.indptr))
        block.eliminate_zeros()
        entries += block.nnz
        if first:
            require_memory(parameters.ORDERING_BYTES * entries, "the ordering of its factor")
        blocks.append(scipy.sparse.hstack([block, beside[first:last]], format="csr") if size > rows else block)
        first = last
    blocks.append(scipy.sparse.csr_array((kept.data, kept.indices, kept.indptr), (size - rows, size)))
    graph = scipy.sparse.vstack(blocks, format="csr")
    if graph.nnz > LARGEST_GRAPH:
        raise MemoryError("The interior-point method cannot order a system of over 2³⁰ entries. Use method='dual'.")
    graph.indptr, graph.indices = (np.asarray(array, np.int32) for array in (graph.indptr, graph.indices))
    return graph
