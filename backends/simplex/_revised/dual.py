"""The dual simplex method: keeps every reduced cost on its right side, and drives the basic variables into bounds.

An iteration picks the leaving position r by steepest edge: the largest squared infeasibility over wᵣ = ‖eᵣᵀB⁻¹‖².
With ρ = B⁻ᵀeᵣ it forms the pivot row, on which the ratio test picks the entering variable q. With α = B⁻¹a_q and
τ = B⁻¹ρ, the weights follow from wᵢ ← wᵢ − 2(αᵢ/αᵣ)τᵢ + (αᵢ/αᵣ)²wᵣ (Forrest and Goldfarb).

Phase 1 is the same method on other bounds, all finite, so that any basis is dual feasible after flips and the optimum
minimises the sum of the true dual infeasibilities. Ties among reduced costs, which cause stalling and cycling, are
broken by perturbing the costs at random. A reduced cost that is left on the wrong side is cured by shifting its cost.
The caller restores the true costs afterwards.
"""

from __future__ import annotations

from linform.backends.simplex import _parameters as parameters
from linform.backends.simplex._linalg import raw
from linform.backends.simplex._linalg.sparse import Vector
from linform.backends.simplex._revised import codes
from linform.backends.simplex._revised.certificate import Certificate
from linform.backends.simplex._revised.dual_ratio import DualRatioTest
from linform.backends.simplex._revised.pricing import Pricing
from linform.backends.simplex._revised.state import State

INFINITY = float("inf")


class DualSimplex:
    """`iterate` is one iteration. It gives REBUILD when `optimise` should start again from fresh factors."""

    def __init__(self, rows: int, columns: int, pricing: Pricing, certificate: Certificate) -> None:
        self.certificate = certificate
        self.pricing = pricing
        self.ratio_test = DualRatioTest(columns)
        self.tau = Vector(rows)
        self.flipped = Vector(rows)
        self.cutoff = INFINITY
        self.perturbations = 0
        self.stalled = 0

    def run(self, state: State, cutoff: float, cold: bool) -> int:
        """Solves the problem with the working costs, or stops when their dual objective reaches `cutoff`."""
        self.perturbations = 0
        self.stalled = 0
        if cold:
            self.perturb(state, parameters.BOLD_PERTURBATION)
        if state.dual_infeasibility() > parameters.LARGEST_SHIFT and self.needs_phase_one(state):
            state.phase = 1
            self.cutoff = INFINITY
            self.substitute_bounds(state)
            outcome = self.optimise(state)
            for j in range(state.size):
                if abs(state.reduced[j]) <= state.dual_tolerance:
                    state.move[j] = 0.0
            state.restore_bounds()
            if outcome != codes.OPTIMAL:
                return outcome
        state.phase = 2
        self.cutoff = cutoff
        return self.optimise(state)

    def pivot_out(self, state: State, j: int) -> None:
        """Makes a variable that is fixed at zero nonbasic, by a pivot that keeps the reduced costs on their sides."""
        if state.position[j] >= 0:
            # This may repair the basis, and so move the variable.
            state.refresh()
        position = state.position[j]
        if position < 0:
            return
        state.rho.set_unit(position)
        state.factors.solve_transposed(state.rho, True)
        state.row.compute(state.rho, state.position)
        sign = 1.0 if state.x[position] > 0.0 else -1.0
        entering = self.ratio_test.choose(state, sign, 0.0, parameters.SAFE_PIVOT)
        if entering < 0:
            entering = self.ratio_test.choose(state, -sign, 0.0, parameters.SAFE_PIVOT)
        if entering < 0:
            # Only fixed variables can take its place. The logical with the largest entry is the stablest.
            largest = parameters.SAFE_PIVOT
            for k in range(state.row.count):
                if state.row.variable[k] >= state.problem.columns and abs(state.row.entry[k]) > largest:
                    entering, largest = state.row.variable[k], abs(state.row.entry[k])
        if entering >= 0:
            state.problem.unpack(entering, state.column)
            state.factors.solve(state.column, True)
            state.force_exchange(position, entering, 1.0)

    def needs_phase_one(self, state: State) -> bool:
        for j in range(state.size):
            wrong = abs(state.reduced[j]) if state.free[j] else -state.move[j] * state.reduced[j]
            if wrong > parameters.LARGEST_SHIFT and state.upper[j] - state.lower[j] == INFINITY:
                return True
        return False

    def substitute_bounds(self, state: State) -> None:
        """A finite bound becomes 0 and an infinite one ±1. Free variables get more room, to draw them in."""
        state.bounds_modified = True
        for j in range(state.size):
            below, above = state.lower[j] == -INFINITY, state.upper[j] == INFINITY
            room = parameters.FREE_VARIABLE_BOX if below and above else 1.0
            state.set_bounds(j, -room if below else 0.0, room if above else 0.0)

    def perturb(self, state: State, size: float) -> None:
        """Moves each nonbasic reduced cost further to its right side."""
        self.perturbations += 1
        self.stalled = 0
        base = size * state.dual_tolerance
        for j in range(state.size):
            if state.move[j] != 0.0:
                state.shift_cost(j, state.move[j] * base * (1.0 + abs(state.cost[j])) * (1.0 + state.random()))

    def make_dual_feasible(self, state: State) -> None:
        """Flips the boxed variables that sit on the wrong side, and shifts the costs of the others."""
        reduced, move, free, tolerance = state.reduced, state.move, state.free, state.dual_tolerance
        for j in range(state.size):
            if move[j] * reduced[j] < -tolerance:
                if state.upper[j] - state.lower[j] < INFINITY:
                    state.place(j, -move[j])
                else:
                    state.shift_cost(j, move[j] * tolerance * (1.0 + state.random()) - reduced[j])
            elif free[j] and abs(reduced[j]) > tolerance:
                state.shift_cost(j, -reduced[j])

    def optimise(self, state: State) -> int:
        while True:
            state.refresh_duals()
            if state.dual_infeasibility() > state.dual_tolerance:
                self.make_dual_feasible(state)
            state.refresh()
            state.objective = state.compute_objective()
            for i in range(state.rows):
                self.pricing.violation[i] = self.violation(state, i)
            self.pricing.scanning = True
            outcome = codes.RUNNING
            while outcome == codes.RUNNING:
                outcome = self.iterate(state)
            if outcome != codes.REBUILD:
                return outcome
            state.factors_stale = True
            if state.repairs > parameters.MOST_REPAIRS:
                return codes.NUMERICAL_ERROR

    def violation(self, state: State, i: int) -> float:
        distance = max(state.basic_lower[i] - state.x[i], state.x[i] - state.basic_upper[i])
        return raw.kept_if(distance > state.primal_tolerance, distance * distance)

    def iterate(self, state: State) -> int:
        if state.objective >= self.cutoff:
            return codes.CUTOFF
        position = self.pricing.choose()
        if position < 0:
            return codes.OPTIMAL
        outcome = state.poll()
        if outcome != codes.RUNNING:
            return outcome

        state.rho.set_unit(position)
        state.factors.solve_transposed(state.rho, True)
        believed = self.pricing.weight[position]
        self.pricing.weight[position] = max(state.rho.squared_norm(), parameters.SMALLEST_EXACT_WEIGHT)
        if believed < parameters.WEIGHT_ACCEPTANCE * self.pricing.weight[position]:
            return codes.RUNNING
        state.row.compute(state.rho, state.position)

        sign = 1.0 if state.x[position] > state.basic_upper[position] else -1.0
        bound = state.basic_upper[position] if sign > 0.0 else state.basic_lower[position]
        slope = abs(state.x[position] - bound) - state.primal_tolerance
        updates = state.factors.updates
        entering = self.ratio_test.choose(state, sign, slope, state.smallest_pivot())
        if entering < 0:
            if state.phase == 2 and self.certificate.proves_infeasible(state.rho, sign):
                return codes.INFEASIBLE
            if updates > 0:
                return codes.REBUILD
            entering = self.ratio_test.choose(state, sign, slope, parameters.LAST_RESORT_PIVOT)
            if entering < 0:
                return self.give_up_row(state, position, slope + state.primal_tolerance)
        if state.postpones(self.ratio_test.pivot):
            self.pricing.postpone(position)
            return codes.RUNNING

        state.problem.unpack(entering, state.column)
        self.tau.assign(state.rho, 1.0)
        state.factors.solve_both(state.column, self.tau)
        pivot = state.column.value[position]
        outcome = state.compare_pivots(pivot, self.ratio_test.pivot)
        if outcome == codes.NUMERICAL_ERROR:
            self.pricing.violation[position] = 0.0
            return codes.RUNNING
        if outcome == codes.REBUILD:
            return outcome
        return self.take_step(state, position, entering, sign, bound)

    def give_up_row(self, state: State, position: int, distance: float) -> int:
        """Passes over a row that offers neither a pivot nor a proof, and tolerates it if it is only rounding error."""
        if state.phase == 2 and distance < parameters.CANCELLED * self.certificate.magnitude:
            state.primal_tolerance = 2.0 * distance
            return codes.REBUILD
        self.pricing.violation[position] = 0.0
        return codes.RUNNING

    def take_step(self, state: State, position: int, entering: int, sign: float, bound: float) -> int:
        if self.ratio_test.backwards:
            if abs(state.reduced[entering]) > parameters.SMALLEST_SHIFT:
                state.shift_cost(entering, -state.reduced[entering])
            state.reduced[entering] = 0.0
        if self.ratio_test.flip_count > 0:
            self.flip(state)
        step = (state.x[position] - bound) / state.column.value[position]
        state.objective += step * state.reduced[entering]
        degenerate = abs(state.reduced[entering]) < parameters.DEGENERATE_STEP * state.dual_tolerance
        self.stalled = self.stalled + 1 if degenerate else 0
        dual_step = state.reduced[entering] / self.ratio_test.pivot
        if dual_step != 0.0:
            state.row.subtract_from(state.reduced, dual_step)
        state.reduced[state.basic[position]] = -dual_step
        self.update_basics(state, position, step)
        outcome = state.exchange(position, entering, -sign, step)
        self.pricing.violation[position] = self.violation(state, position)
        self.pricing.offer(state.column.index, state.column.count)
        if self.stalled > (parameters.LATER_STALL if self.perturbations else parameters.FIRST_STALL):
            growth = min((self.perturbations + 1.0) ** 2, parameters.MOST_PERTURBATION_GROWTH)
            self.perturb(state, parameters.GENTLE_PERTURBATION * growth)
        return outcome

    def flip(self, state: State) -> None:
        """Moves the variables that the step passes to their other bounds, and the basic variables with them."""
        start, index, entry = state.problem.start, state.problem.index, state.problem.value
        self.flipped.clear()
        for place in range(self.ratio_test.flip_count):
            j = self.ratio_test.flips[place]
            before = state.value[j]
            state.place(j, -state.move[j])
            change = state.value[j] - before
            state.objective += change * state.reduced[j]
            for k in range(start[j], start[j + 1]):
                i = index[k]
                self.flipped.index[self.flipped.count] = i
                self.flipped.count += self.flipped.value[i] == 0.0
                # An entry that cancels must not look new, or it would be listed twice.
                total = self.flipped.value[i] + change * entry[k]
                self.flipped.value[i] = total if total != 0.0 else parameters.NEARLY_ZERO
        state.factors.solve(self.flipped, False)
        for place in range(self.flipped.count):
            i = self.flipped.index[place]
            state.x[i] -= self.flipped.value[i]
            self.pricing.violation[i] = self.violation(state, i)
        self.pricing.offer(self.flipped.index, self.flipped.count)

    def update_basics(self, state: State, position: int, step: float) -> None:
        """Updates the values, infeasibilities and weights wherever the entering column is not zero."""
        index, alpha, tau = state.column.index, state.column.value, self.tau.value
        x, lower, upper, tolerance = state.x, state.basic_lower, state.basic_upper, state.primal_tolerance
        weight, violation = self.pricing.weight, self.pricing.violation
        leaving_weight = weight[position] / (alpha[position] * alpha[position])
        cross = -2.0 / alpha[position]
        smallest = parameters.SMALLEST_DUAL_WEIGHT
        for k in range(state.column.count):
            i = index[k]
            value = x[i] - step * alpha[i]
            x[i] = value
            distance = max(lower[i] - value, value - upper[i])
            violation[i] = raw.kept_if(distance > tolerance, distance * distance)
            weight[i] = max(smallest, weight[i] + alpha[i] * (alpha[i] * leaving_weight + cross * tau[i]))
        weight[position] = max(smallest, leaving_weight)
