"""Alternates the two simplex methods until one basis is optimal for the true costs and bounds.

The dual method ends primal feasible, but for perturbed costs; the primal method ends dual feasible, but for perturbed
bounds. So each round restores the true problem, and hands the basis to the method that it suits. A problem that is
dual infeasible takes the same road: the dual method shifts its costs and finds a feasible point or a proof that there
is none, and from that point the primal method finds the ray.
"""

from __future__ import annotations

from linform.backends.simplex import _parameters as parameters
from linform.backends.simplex._revised import codes
from linform.backends.simplex._revised.accuracy import Accuracy
from linform.backends.simplex._revised.certificate import Certificate
from linform.backends.simplex._revised.dual import DualSimplex
from linform.backends.simplex._revised.primal import PrimalSimplex
from linform.backends.simplex._revised.problem import Problem
from linform.backends.simplex._revised.snapshot import Snapshot
from linform.backends.simplex._revised.state import State

INFINITY = float("inf")


class Driver:
    """Owns the two methods, and decides when an outcome is final."""

    def __init__(self, state: State) -> None:
        self.state = state
        self.certificate = Certificate(self.state.problem)
        rows, size = self.state.rows, self.state.size
        self.dual = DualSimplex(rows, size - rows, self.state.row_pricing, self.certificate)
        self.primal = PrimalSimplex(rows, size, self.certificate)
        self.accuracy = Accuracy(rows)
        # Where `polish` keeps its most accurate optimum. Few solves need it.
        self.best: Snapshot | None = None
        self.in_dual = True
        # A lower bound on the scaled objective, for a solve that ended early.
        self.bound = -INFINITY

    def solve(self, cutoff: float, cold: bool, prefer_primal: bool, careful: bool) -> int:
        """`cold` says that the basis is far from optimal, and `careful` asks for `polish`."""
        self.state.primal_tolerance = parameters.TOLERANCE
        self.state.dual_tolerance = parameters.TOLERANCE
        self.state.repairs = 0
        while True:
            outcome = self.alternate(self.state, cutoff, cold, prefer_primal)
            if outcome == codes.OPTIMAL and careful:
                outcome = self.polish(self.state)
            if not (self.state.problem.has_far and self.admit_large_bounds(self.state, self.state.problem, outcome)):
                break
            cold = False
        self.state.restore_bounds()
        if outcome != codes.INFEASIBLE:
            self.state.refresh()
        return outcome

    def alternate(self, state: State, cutoff: float, cold: bool, prefer_primal: bool) -> int:
        self.bound = -INFINITY
        has_ray = False
        outcome = codes.RUNNING
        for attempt in range(parameters.MOST_ROUNDS):
            state.restore_costs()
            state.restore_bounds()
            state.refresh()
            feasible = state.primal_infeasibility() <= state.primal_tolerance
            if feasible and has_ray:
                return codes.UNBOUNDED
            if (feasible or outcome == codes.CUTOFF) and state.dual_infeasibility() <= state.dual_tolerance:
                self.bound = state.compute_objective()
                if not abs(self.bound) < INFINITY:
                    return codes.NUMERICAL_ERROR
                if feasible:
                    return codes.OPTIMAL
                if self.bound >= cutoff:
                    return codes.CUTOFF
            if attempt >= parameters.NO_CUTOFF_ROUND:
                # The cutoff was reached only thanks to the perturbation.
                cutoff = INFINITY
            if attempt >= parameters.RELAXING_ROUND:
                self.relax(state, attempt)
            if attempt == 0:
                self.in_dual = not prefer_primal and (cold or not feasible)
            else:
                self.in_dual = not feasible and not (attempt >= parameters.ALTERNATING_ROUND and self.in_dual)
            outcome = self.dual.run(state, cutoff, cold and attempt == 0) if self.in_dual else self.primal.run(state)
            has_ray = has_ray or outcome == codes.UNBOUNDED
            if outcome == codes.ITERATION_LIMIT or outcome == codes.STOPPED:
                self.bound = state.objective if self.in_dual and state.phase == 2 else -INFINITY
                return outcome
            if outcome == codes.INFEASIBLE or state.repairs > parameters.MOST_REPAIRS:
                return outcome
        return codes.NUMERICAL_ERROR

    def admit_large_bounds(self, state: State, problem: Problem, outcome: int) -> bool:
        """Admits withheld bounds if the solution or the ray passes one, and says whether it did."""
        if outcome != codes.OPTIMAL and outcome != codes.UNBOUNDED:
            return False
        nearest = INFINITY
        for j in range(state.size):
            direction = self.certificate.ray[j] if outcome == codes.UNBOUNDED else 0.0
            if problem.far_lower[j] != 0.0 and (direction < 0.0 or state.value_of(j) < problem.far_lower[j]):
                nearest = min(nearest, -problem.far_lower[j])
            if problem.far_upper[j] != 0.0 and (direction > 0.0 or state.value_of(j) > problem.far_upper[j]):
                nearest = min(nearest, problem.far_upper[j])
        if nearest == INFINITY:
            return False
        problem.largest_bound = max(problem.largest_bound, parameters.BOUND_GROWTH * nearest)
        for j in range(state.size):
            problem.set_bounds(j, problem.given_lower(j), problem.given_upper(j))
        state.bounds_modified = True
        return True

    def relax(self, state: State, attempt: int) -> None:
        """The methods keep undoing each other's work, so the tolerances must lie within the rounding error."""
        state.distrust_factors()
        state.factorise()
        state.refresh()
        if attempt % parameters.RELAXATION_INTERVAL == 0:
            state.primal_tolerance *= parameters.RELAXATION
            state.dual_tolerance *= parameters.RELAXATION

    def polish(self, state: State) -> int:
        """Tightens the tolerances until the optimum is accurate in the caller's units too.

        If that fails, the most accurate optimum so far stands, and the caller checks it. It also stands if the
        problem turns out infeasible by less than the ordinary tolerance.
        """
        limit = state.iteration_limit
        least_error, objective = INFINITY, self.bound
        kept = False
        least_violation = INFINITY
        outcome = codes.OPTIMAL
        for attempt in range(parameters.MOST_POLISHES + 1):
            self.accuracy.measure(state)
            if self.accuracy.primal_goal == INFINITY and self.accuracy.dual_goal == INFINITY:
                return codes.OPTIMAL
            least_violation = min(least_violation, self.accuracy.primal_error)
            error = max(self.accuracy.primal_error, parameters.DUAL_ERROR_WEIGHT * self.accuracy.dual_error)
            if not kept or error < least_error:
                kept, least_error, objective = True, error, self.bound
                self.keep_best()
            if attempt == parameters.MOST_POLISHES:
                break
            state.primal_tolerance = min(state.primal_tolerance, parameters.POLISH_SHARE * self.accuracy.primal_goal)
            state.dual_tolerance = min(state.dual_tolerance, parameters.POLISH_SHARE * self.accuracy.dual_goal)
            state.iteration_limit = min(limit, state.iterations + parameters.POLISH_ITERATIONS + state.size)
            outcome = self.alternate(state, INFINITY, False, False)
            state.iteration_limit = limit
            if outcome == codes.UNBOUNDED or (outcome == codes.INFEASIBLE and least_violation > parameters.TOLERANCE):
                return outcome
            if outcome != codes.OPTIMAL:
                break
        if kept and self.best is not None:
            self.best.restore(state)
        self.bound = objective
        interrupted = outcome == codes.STOPPED or (outcome == codes.ITERATION_LIMIT and state.iterations >= limit)
        return outcome if interrupted else codes.OPTIMAL

    def keep_best(self) -> None:
        if self.best is None:
            self.best = Snapshot(self.state.rows, self.state.size)
        self.best.save(self.state)
