"""Checks the proofs of infeasibility and unboundedness against the problem itself, with no use of the factors.

Multipliers y prove infeasibility (Farkas) if yᵀ[A I]z is negative for every z within the bounds, since it is zero at
every solution. A ray r proves a feasible problem unbounded if [A I]r = 0, no bound lies in its way, and cᵀr < 0.
"""

from __future__ import annotations

from linform.backends.simplex._revised import raw
from linform.backends.simplex._revised.problem import Problem
from linform.backends.simplex._revised.sparse import Vector

INFINITY = float("inf")
# A sum counts as zero when it is this small beside its terms.
CANCELLED = 1e-10
# An entry counts as zero when it is this small beside the largest of its vector.
NOISE = 1e-12


class Certificate:
    """Holds the last proof that was offered, in scaled terms."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.owner: list[bytearray] = []
        self.farkas = raw.reals(self.owner, self.problem.rows)
        self.ray = raw.reals(self.owner, self.problem.size)
        # The size of the terms of the last Farkas sum, to which its rounding error is proportional.
        self.magnitude = 0.0

    def proves_infeasible(self, multipliers: Vector, sign: float) -> bool:
        problem, farkas = self.problem, self.farkas
        largest = 0.0
        for i in range(problem.rows):
            multiplier = sign * multipliers.value[i]
            j = problem.columns + i
            farkas[i] = (
                multiplier if abs(problem.upper[j] if multiplier > 0.0 else problem.lower[j]) < INFINITY else 0.0
            )
            largest = max(largest, abs(farkas[i]))
        highest, magnitude = 0.0, 0.0
        bounded = True
        for j in range(problem.size):
            coefficient = problem.dot(j, farkas)
            if coefficient != 0.0:
                bound = problem.upper[j] if coefficient > 0.0 else problem.lower[j]
                if abs(bound) < INFINITY:
                    highest += coefficient * bound
                    magnitude += abs(coefficient * bound)
                elif abs(coefficient) > NOISE * largest + CANCELLED * problem.absolute_dot(j, farkas):
                    bounded = False
        self.magnitude = magnitude
        return bounded and highest < -NOISE * magnitude

    def proves_unbounded(self, entering: int, direction: float, column: Vector, basic: raw.Ints) -> bool:
        """Tests the edge on which `entering` moves in `direction`; `column` is B⁻¹ times its column."""
        problem, ray = self.problem, self.ray
        raw.zero_reals(ray, problem.size)
        ray[entering] = direction
        for k in range(column.count):
            ray[basic[column.index[k]]] = -direction * column.value[column.index[k]]
        owner: list[bytearray] = []
        residual = raw.reals(owner, problem.rows)
        slope, magnitude, largest = 0.0, 0.0, 0.0
        for j in range(problem.size):
            if abs(problem.upper[j] if ray[j] > 0.0 else problem.lower[j]) < INFINITY:
                ray[j] = 0.0
            if ray[j] != 0.0:
                problem.add_column(j, ray[j], residual)
                slope += problem.cost[j] * ray[j]
                magnitude += abs(problem.cost[j] * ray[j])
                largest = max(largest, abs(ray[j]))
        for i in range(problem.rows):
            if abs(residual[i]) > CANCELLED * largest:
                return False
        return slope < -CANCELLED * magnitude
