"""Checks the proofs of infeasibility and unboundedness against the problem itself, with no use of the factors.

Multipliers y prove infeasibility (Farkas) if yᵀ[A I]z is negative for every z within the bounds, since it is zero at
every solution. A ray r proves a feasible problem unbounded if [A I]r = 0, no bound lies in its way, and cᵀr < 0.

These tests run inside an iteration, on the scaled problem, and decide whether to stop or to take a smaller pivot. What
users are told rests on `backends/_proof`, which checks the proof again on their own problem.
"""

from __future__ import annotations

from linform.backends.simplex import _parameters as parameters
from linform.backends.simplex._linalg import raw
from linform.backends.simplex._linalg.sparse import Vector
from linform.backends.simplex._revised.problem import Problem

INFINITY = float("inf")


class Certificate:
    """Holds the last proof that was offered, in scaled terms."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.owner: list[bytearray] = []
        self.farkas = raw.reals(self.owner, self.problem.rows)
        self.ray = raw.reals(self.owner, self.problem.size)
        self.residual = raw.reals(self.owner, self.problem.rows)
        # The size of the terms of the last Farkas sum, to which its rounding error is proportional.
        self.magnitude = 0.0

    def proves_infeasible(self, multipliers: Vector, sign: float) -> bool:
        """Tests `sign` times the multipliers, with as few of their faint entries as will do."""
        largest, smallest = 0.0, INFINITY
        for k in range(multipliers.count):
            largest = max(largest, abs(multipliers.value[multipliers.index[k]]))
            smallest = min(smallest, abs(multipliers.value[multipliers.index[k]]))
        floor = parameters.FAINT * largest
        while floor > max(smallest, parameters.FAINTEST * largest):
            if self.adds_up(multipliers, sign, floor, 0.0):
                return True
            floor *= parameters.FAINT_STEP
        return self.adds_up(multipliers, sign, 0.0, parameters.NOISE * largest)

    def adds_up(self, multipliers: Vector, sign: float, floor: float, noise: float) -> bool:
        """Leaves out multipliers up to `floor`, and takes combined coefficients up to `noise` for zero."""
        farkas = self.farkas
        raw.zero_reals(farkas, self.problem.rows)
        for k in range(multipliers.count):
            i = multipliers.index[k]
            multiplier = sign * multipliers.value[i]
            j = self.problem.columns + i
            bound = self.problem.upper[j] if multiplier > 0.0 else self.problem.lower[j]
            if abs(bound) < INFINITY and abs(multiplier) > floor:
                farkas[i] = multiplier
        highest, magnitude, ignored = 0.0, 0.0, 0.0
        bounded = True
        for j in range(self.problem.size):
            coefficient = self.problem.dot(j, farkas)
            if coefficient != 0.0:
                bound = self.problem.upper[j] if coefficient > 0.0 else self.problem.lower[j]
                if abs(bound) < INFINITY:
                    highest += coefficient * bound
                    magnitude += abs(coefficient * bound)
                elif abs(coefficient) > noise + parameters.CANCELLED * self.problem.absolute_dot(j, farkas):
                    bounded = False
                else:
                    ignored += abs(coefficient) * max(1.0, 1.0 / self.problem.scale[j])
        self.magnitude = magnitude
        return bounded and highest < -parameters.NOISE * magnitude - parameters.PROOF_RADIUS * ignored

    def proves_unbounded(self, entering: int, direction: float, column: Vector, basic: raw.Ints) -> bool:
        """Tests the edge on which `entering` moves in `direction`; `column` is B⁻¹ times its column."""
        ray = self.ray
        raw.zero_reals(ray, self.problem.size)
        ray[entering] = direction
        for k in range(column.count):
            ray[basic[column.index[k]]] = -direction * column.value[column.index[k]]
        residual = self.residual
        raw.zero_reals(residual, self.problem.rows)
        slope, magnitude, largest = 0.0, 0.0, 0.0
        for j in range(self.problem.size):
            if abs(self.problem.upper[j] if ray[j] > 0.0 else self.problem.lower[j]) < INFINITY:
                ray[j] = 0.0
            if ray[j] != 0.0:
                self.problem.add_column(j, ray[j], residual)
                slope += self.problem.cost[j] * ray[j]
                magnitude += abs(self.problem.cost[j] * ray[j])
                largest = max(largest, abs(ray[j]))
        for i in range(self.problem.rows):
            if abs(residual[i]) > parameters.CANCELLED * largest:
                return False
        return slope < -parameters.CANCELLED * magnitude
