"""One problem in both arithmetics: exact, and loaded into the floating-point engine with safe bounds beside it."""

import math

import numpy as np
import scipy.sparse
from gmpy2 import mpq, mpz

from linform.backends._contract import Status
from linform.backends._exact.budget import Budget
from linform.backends._exact.integer.domain import Domain
from linform.backends._exact.integer.incumbent import Incumbent
from linform.backends._exact.integer.node import Node
from linform.backends._exact.linear import solved_from
from linform.backends._exact.oracle import loaded_engine
from linform.backends._exact.outcome import Outcome
from linform.backends._proof.rational import Number, Rationals, float_above, float_below, objects
from linform.backends._proof.rational_lp import RationalLP, Row
from linform.transforms._types import Codes, Floats

# The domain's bounds on rounding errors assume coefficients between this and its inverse.
SMALLEST_COEFFICIENT = 1e-100
# The most LPs that are spent on bounds for the columns that have none.
MOST_BOUNDING_LPS = 12


def suits_floats(problem: RationalLP) -> bool:
    costs = problem.floats[0][problem.cost.numerators.astype(np.bool_)]
    sizes = np.abs(np.concatenate((problem.matrix.floats.data, costs)))
    return bool(problem.rows and ((sizes >= SMALLEST_COEFFICIENT) & (sizes <= 1 / SMALLEST_COEFFICIENT)).all())


def binary_value(value: float) -> Number:
    """The number that a float is, and not the decimal that it prints as."""
    return mpq(value) if math.isfinite(value) else value


class Relaxation:
    def __init__(self, problem: RationalLP, incumbent: Incumbent, budget: Budget, basis: Codes | None = None) -> None:
        self.problem, self.incumbent, self.budget = problem, incumbent, budget
        n, matrix, cost = problem.columns, problem.matrix.floats, problem.floats[0]
        budget.spend(4 * len(problem.lower) + matrix.nnz / 10)
        lower, upper = np.array(list(map(float_below, problem.lower))), np.array(list(map(float_above, problem.upper)))
        costly = cost.nonzero()[0]
        with_objective = scipy.sparse.csr_array(
            (
                np.append(matrix.data, cost[costly]),
                np.append(matrix.indices, costly),
                np.append(matrix.indptr, matrix.nnz + len(costly)),
            ),
            shape=(problem.rows + 1, n),
        )
        self.domain = Domain(with_objective, lower[n:], upper[n:], lower[:n], upper[:n], problem.integer)
        self.engine = loaded_engine(problem, budget)
        if basis is not None:
            self.engine.set_basis(basis[:n], basis[n:])
        self.node = Node(self.engine, self.domain, bool(incumbent.step))
        self.integers = problem.integer.nonzero()[0]
        self.update_cutoff()

    def update_cutoff(self) -> None:
        self.domain.limit_objective(float_above(self.incumbent.cutoff()))

    def basis(self) -> Codes:
        return np.concatenate(self.engine.basis())

    def narrowed(self) -> RationalLP:
        """The exact problem, within the domain's bounds on the integer columns."""
        problem, columns = self.problem, self.integers
        lower = np.maximum(problem.lower[columns], _whole(self.domain.lower_array[columns]))
        upper = np.minimum(problem.upper[columns], _whole(self.domain.upper_array[columns]))
        return problem.with_bounds(columns, lower, upper)

    def solve_exactly(self) -> Outcome:
        return solved_from(self.narrowed(), self.budget, self.basis())

    def with_rows(self, rows: list[Row], basis: Codes) -> "Relaxation":
        """The same columns, with the bounds that are known by now, under other rows."""
        other = Relaxation(self.narrowed().with_rows(rows), self.incumbent, self.budget, basis)
        for j, bounds in enumerate(
            zip(self.domain.lower_array.tolist(), self.domain.upper_array.tolist(), strict=True)
        ):
            other.domain.restrict(j, *bounds)
        return other

    def bound_columns(self) -> None:
        """Finds bounds for the columns that lack one, since a safe dual bound needs both for each basic column.

        The largest sum of the distances from their one bound limits each of those distances.
        """
        problem, domain, n = self.problem, self.domain, self.problem.columns
        lower, upper = domain.lower_array, domain.upper_array
        if np.isfinite(lower).all() and np.isfinite(upper).all():
            return
        objective = Row(dict(enumerate(problem.cost.numbers())), -math.inf, self.incumbent.cutoff())
        region = self.narrowed().with_rows([*problem.listed_rows(), objective])
        hopeless = np.zeros(n, dtype=np.bool_)
        for _ in range(MOST_BOUNDING_LPS):
            signs = np.where(hopeless, 0, np.isinf(upper).astype(np.int64) - np.isinf(lower))
            columns = signs.nonzero()[0]
            origins = objects(map(binary_value, np.where(signs > 0, lower, upper)[columns].tolist()))
            if not len(columns):
                # A free column takes one LP for its first bound.
                columns, origins = (np.isinf(lower) & ~hopeless).nonzero()[0][:1], objects([mpz(0)])
                if not len(columns):
                    return
                signs[columns] = -1
            outcome = solved_from(region.with_cost(Rationals((-signs).astype(object))), self.budget)
            if outcome.ray is not None:
                hopeless |= outcome.ray.signs() * signs > 0
                continue
            if outcome.status is Status.infeasible:
                return
            room = -outcome.bound - (signs[columns].astype(object) * origins).sum()
            for j, origin in zip(columns.tolist(), origins, strict=True):
                if signs[j] > 0:
                    domain.restrict(j, -math.inf, float_above(self._rounded_down(j, origin + room)))
                else:
                    domain.restrict(j, float_below(-self._rounded_down(j, room - origin)), math.inf)

    def _rounded_down(self, column: int, bound: Number) -> Number:
        return bound.numerator // bound.denominator if self.problem.integer[column] else bound


def _whole(bounds: Floats) -> Number:
    return objects([mpz(bound) if math.isfinite(bound) else bound for bound in bounds.tolist()])
