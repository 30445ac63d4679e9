"""Sharpens a basic solution, and measures it in the caller's units.

One step of iterative refinement adds B⁻¹ times the residual of [A I]z = 0 to the basic variables, and does the like for
the duals. The reduced costs are then recomputed from the matrix. What is left of each violation is compared with a
target that holds both in our units and in the caller's, but never lies below the rounding error of its own terms.

If the residual is mere rounding error and the correction is large all the same, the basis is nearly singular and has
only amplified noise. Such a correction is not made.
"""

from __future__ import annotations

from linform.backends.simplex import _parameters as parameters
from linform.backends.simplex._linalg import raw
from linform.backends.simplex._revised.state import State

INFINITY = float("inf")


def target(unit: float, terms: float) -> float:
    """The violation allowed in a number, given the caller's unit for it and the size of its terms."""
    return max(parameters.TARGET_ACCURACY * min(1.0, unit), parameters.ACCURACY_FLOOR, parameters.ROUNDING * terms)


class Accuracy:
    """After `measure`, each `goal` is the tolerance that would remove the violations, or infinite if there are none."""

    def __init__(self, rows: int) -> None:
        self.owner: list[bytearray] = []
        self.duals = raw.reals(self.owner, rows)
        self.primal_goal = INFINITY
        self.dual_goal = INFINITY
        # The largest violation of a bound in the caller's units, relative to 1 plus that bound.
        self.primal_error = 0.0
        # The like for a reduced cost, relative to 1 plus the cost.
        self.dual_error = 0.0

    def measure(self, state: State) -> None:
        state.refresh()
        correction = max(self.refine_primal(state), self.refine_duals(state))
        if correction > parameters.LARGEST_CORRECTION and state.factors.updates > 0:
            state.factors_stale = True
            state.refresh()
            self.refine_primal(state)
            self.refine_duals(state)
        self.measure_primal(state)
        self.measure_duals(state)

    def refine_primal(self, state: State) -> float:
        """Gives the largest relative correction."""
        residual = state.full.value
        state.negate_nonbasic_sum()
        for i in range(state.rows):
            state.problem.add_column(state.basic[i], -state.x[i], residual)
        for i in range(state.rows):
            residual[i] *= parameters.RESIDUAL_SCALE
        rounding_only = self.is_rounding_error(state, state.x)
        state.factors.solve(state.full, False)
        return self.correct(state, state.x, rounding_only)

    def refine_duals(self, state: State) -> float:
        """Gives the largest relative correction."""
        duals = self.duals
        for i in range(state.rows):
            duals[i] = -state.reduced[state.problem.columns + i]
        for i in range(state.rows):
            state.full.value[i] = parameters.RESIDUAL_SCALE * (
                state.cost[state.basic[i]] - state.problem.dot(state.basic[i], duals)
            )
        rounding_only = self.is_rounding_error(state, duals)
        state.factors.solve_transposed(state.full, False)
        largest = self.correct(state, duals, rounding_only)
        for i in range(state.rows):
            if state.position[state.problem.columns + i] >= 0:
                duals[i] = 0.0
        for j in range(state.size):
            if state.position[j] < 0:
                state.reduced[j] = state.cost[j] - state.problem.dot(j, duals)
        return largest

    def is_rounding_error(self, state: State, solution: raw.Reals) -> bool:
        """Lists the nonzeros of the enlarged residual in `full`, and compares it with the solution."""
        state.full.find_nonzeros()
        residual, size = 0.0, 1.0
        for i in range(state.full.size):
            residual = max(residual, abs(state.full.value[i]))
            size = max(size, abs(solution[i]))
        return residual <= parameters.RESIDUAL_SCALE * parameters.ACCURACY_FLOOR * min(
            size, parameters.LARGEST_ROUNDING_SCALE
        )

    def correct(self, state: State, solution: raw.Reals, rounding_only: bool) -> float:
        """Adds the enlarged correction in `full`, and gives its largest relative entry."""
        largest = 0.0
        for k in range(state.full.count):
            i = state.full.index[k]
            largest = max(largest, abs(state.full.value[i]) / (parameters.RESIDUAL_SCALE * (1.0 + abs(solution[i]))))
        if rounding_only and largest > parameters.TARGET_ACCURACY:
            return 0.0
        for k in range(state.full.count):
            solution[state.full.index[k]] += state.full.value[state.full.index[k]] / parameters.RESIDUAL_SCALE
        return largest

    def measure_primal(self, state: State) -> None:
        self.primal_goal = INFINITY
        self.primal_error = 0.0
        for i in range(state.rows):
            distance = max(state.basic_lower[i] - state.x[i], state.x[i] - state.basic_upper[i])
            if not distance <= parameters.ACCURACY_FLOOR:
                unit = 1.0 / state.problem.scale[state.basic[i]] + abs(state.x[i])
                self.primal_error = max(self.primal_error, distance / unit)
                goal = target(unit, abs(state.x[i]))
                if distance > goal:
                    self.primal_goal = min(self.primal_goal, goal)

    def measure_duals(self, state: State) -> None:
        self.dual_goal = INFINITY
        self.dual_error = 0.0
        for j in range(state.size):
            slope = state.dual_violation(j)
            if slope > parameters.ACCURACY_FLOOR:
                terms = abs(state.cost[j]) + state.problem.absolute_dot(j, self.duals)
                unit = state.problem.scale[j] * state.problem.cost_scale + abs(state.cost[j])
                self.dual_error = max(self.dual_error, slope / unit)
                goal = target(unit, terms)
                if slope > goal:
                    self.dual_goal = min(self.dual_goal, goal)
