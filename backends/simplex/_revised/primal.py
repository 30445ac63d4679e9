"""The primal simplex method: keeps the basic variables within bounds, and drives the reduced costs to their right side.

An iteration picks the entering variable q by projected steepest edge: the largest d_q²/γ_q, where γ_q is the squared
length of q's edge, counted in a reference set of variables. The set starts as the nonbasic ones, so every weight starts
at 1. With α = B⁻¹a_q, v = B⁻ᵀ(α within the set) and ratios tⱼ = αᵣⱼ/αᵣ_q along the pivot row, the weights follow from
γⱼ ← γⱼ − 2tⱼaⱼᵀv + tⱼ²γ_q. Harris's two-pass ratio test picks the leaving variable.

Phase 1 minimises the sum of the infeasibilities: a variable below its lower bound costs −1 and may rise only as far as
that bound, and likewise above. Ties among basic variables, which cause stalling and cycling, are broken by widening
their bounds at random. The caller restores the true bounds afterwards.
"""

from __future__ import annotations

from linform.backends.simplex import _parameters as parameters
from linform.backends.simplex._linalg import raw
from linform.backends.simplex._linalg.sparse import Vector
from linform.backends.simplex._revised import codes
from linform.backends.simplex._revised.certificate import Certificate
from linform.backends.simplex._revised.pricing import Pricing
from linform.backends.simplex._revised.state import State

INFINITY = float("inf")


class PrimalSimplex:
    """`iterate` is one iteration. It gives REBUILD when `run` should start again from fresh factors."""

    def __init__(self, state: State, certificate: Certificate) -> None:
        self.state = state
        self.certificate = certificate
        self.pricing = Pricing(self.state.size)
        self.projected = Vector(self.state.rows)
        self.owner: list[bytearray] = []
        # 1 for the variables of the reference set.
        self.reference = raw.reals(self.owner, self.state.size)
        self.infeasible = 0
        self.stalled = 0
        self.step = 0.0

    def run(self) -> int:
        """Solves the problem with the working bounds. NUMERICAL_ERROR means that phase 1 ended without a proof."""
        state = self.state
        self.stalled = 0
        self.reset_reference()
        state.phase = 1
        while True:
            state.refresh()
            if state.phase == 1:
                self.price_infeasibility()
            else:
                self.widen_violated_bounds()
            state.refresh()
            state.objective = state.compute_objective()
            for j in range(state.size):
                self.pricing.violation[j] = self.violation(j)
            self.pricing.scanning = True
            before = state.iterations
            outcome = codes.RUNNING
            while outcome == codes.RUNNING:
                outcome = self.iterate()
            if outcome == codes.REBUILD and state.repairs <= parameters.MOST_REPAIRS:
                state.factors_stale = True
            elif outcome != codes.OPTIMAL or state.phase == 2:
                return codes.NUMERICAL_ERROR if outcome == codes.REBUILD else outcome
            elif state.iterations == before:
                state.solve_duals()
                return (
                    codes.INFEASIBLE if self.certificate.proves_infeasible(state.full, 1.0) else codes.NUMERICAL_ERROR
                )

    def pivot_in(self, j: int) -> None:
        """Frees a variable and makes it basic, by a pivot that keeps the others within their bounds."""
        state = self.state
        if state.position[j] < 0:
            # This may repair the basis, and so move the variable.
            state.refresh()
        if state.position[j] < 0:
            state.lower[j], state.upper[j] = -INFINITY, INFINITY
            state.problem.unpack(j, state.column)
            state.factors.solve(state.column, True)
            direction = 1.0 if state.reduced[j] < 0.0 else -1.0
            position = self.choose_leaving(j, direction, parameters.SAFE_PIVOT)
            if position < 0:
                direction = -direction
                position = self.choose_leaving(j, direction, parameters.SAFE_PIVOT)
            if position >= 0:
                state.rho.set_unit(position)
                state.factors.solve_transposed(state.rho, True)
                state.force_exchange(position, j, direction * state.column.value[position])
        state.set_bounds(j, -INFINITY, INFINITY)

    def reset_reference(self) -> None:
        self.pricing.reset_weights()
        for j in range(self.state.size):
            self.reference[j] = 1.0 if self.state.position[j] < 0 else 0.0

    def price_infeasibility(self) -> None:
        """Sets up phase 1 for the basic variables that are out of bounds, or phase 2 if none is."""
        state = self.state
        self.infeasible = 0
        for i in range(state.rows):
            j = state.basic[i]
            state.basic_lower[i] = state.lower[j]
            state.basic_upper[i] = state.upper[j]
        if state.primal_infeasibility() <= state.primal_tolerance:
            state.phase = 2
            state.restore_costs()
            return
        raw.zero_reals(state.cost, state.size)
        state.costs_modified = True
        state.bounds_modified = True
        state.duals_stale = True
        for i in range(state.rows):
            j = state.basic[i]
            if state.lower[j] - state.x[i] > state.primal_tolerance:
                state.cost[j], state.basic_lower[i], state.basic_upper[i] = -1.0, -INFINITY, state.lower[j]
            elif state.x[i] - state.upper[j] > state.primal_tolerance:
                state.cost[j], state.basic_lower[i], state.basic_upper[i] = 1.0, state.upper[j], INFINITY
            self.infeasible += state.cost[j] != 0.0

    def widen_violated_bounds(self) -> None:
        state = self.state
        for i in range(state.rows):
            j, value = state.basic[i], state.x[i]
            if max(state.lower[j] - value, value - state.upper[j]) > state.primal_tolerance:
                margin = state.primal_tolerance * (1.0 + state.random())
                state.set_bounds(j, min(state.lower[j], value - margin), max(state.upper[j], value + margin))
                state.bounds_modified = True

    def perturb(self) -> None:
        state = self.state
        self.stalled = 0
        state.bounds_modified = True
        base = parameters.GENTLE_PERTURBATION * state.primal_tolerance
        for i in range(state.rows):
            j = state.basic[i]
            lower, upper = state.lower[j], state.upper[j]
            if lower < upper and (state.phase == 2 or state.cost[j] == 0.0):
                margin = base * (1.0 + abs(state.x[i])) * (1.0 + state.random())
                state.set_bounds(j, min(lower, state.x[i] - margin), max(upper, state.x[i] + margin))

    def violation(self, j: int) -> float:
        state = self.state
        slope = abs(state.reduced[j]) if state.free[j] else -state.move[j] * state.reduced[j]
        return slope * slope * (slope > state.dual_tolerance)

    def iterate(self) -> int:
        state, pricing = self.state, self.pricing
        entering = pricing.choose()
        if entering < 0 or (state.phase == 1 and self.infeasible == 0):
            return codes.OPTIMAL
        outcome = state.poll()
        if outcome != codes.RUNNING:
            return outcome

        state.problem.unpack(entering, state.column)
        state.factors.solve(state.column, True)
        direction = 1.0 if state.reduced[entering] < 0.0 else -1.0
        self.measure_edge(entering)
        if direction * state.reduced[entering] >= -state.dual_tolerance:
            pricing.violation[entering] = self.violation(entering)
            return codes.RUNNING
        updates = state.factors.updates
        position = self.choose_leaving(entering, direction, state.smallest_pivot())
        if self.step == INFINITY:
            if state.phase == 2 and self.certificate.proves_unbounded(entering, direction, state.column, state.basic):
                if updates == 0 or self.choose_leaving(entering, direction, parameters.LAST_RESORT_PIVOT) < 0:
                    return codes.UNBOUNDED
            if updates > 0:
                return codes.REBUILD
            position = self.choose_leaving(entering, direction, parameters.LAST_RESORT_PIVOT)
            if position < 0:
                pricing.violation[entering] = 0.0
                return codes.RUNNING
        if position < 0:
            self.move_basics(entering, direction * self.step)
            state.place(entering, -direction)
            state.primal_stale = False
            state.iterations += 1
            pricing.violation[entering] = 0.0
            return codes.RUNNING
        pivot = state.column.value[position]
        if state.postpones(pivot):
            pricing.violation[entering] *= parameters.POSTPONED_MERIT
            return codes.RUNNING

        state.factors.solve_transposed(self.projected, False)
        state.rho.set_unit(position)
        state.factors.solve_transposed(state.rho, True)
        outcome = state.compare_pivots(pivot, state.problem.dot(entering, state.rho.value))
        if outcome == codes.NUMERICAL_ERROR:
            pricing.violation[entering] = 0.0
            return codes.RUNNING
        if outcome == codes.REBUILD:
            return outcome
        return self.take_step(position, entering, direction)

    def measure_edge(self, entering: int) -> None:
        """Recomputes the entering variable's reduced cost and weight from its column, and projects that column."""
        state, projected = self.state, self.projected
        index, alpha = state.column.index, state.column.value
        projected.clear()
        reduced, weight = state.cost[entering], self.reference[entering]
        count = 0
        for k in range(state.column.count):
            i = index[k]
            reduced -= state.cost[state.basic[i]] * alpha[i]
            part = self.reference[state.basic[i]] * alpha[i]
            weight += part * part
            projected.value[i] = part
            projected.index[count] = i
            count += part != 0.0
        projected.count = count
        state.reduced[entering] = reduced
        self.pricing.weight[entering] = max(weight, parameters.SMALLEST_PRIMAL_WEIGHT)

    def choose_leaving(self, entering: int, direction: float, smallest: float) -> int:
        """The position that blocks the edge, or -1 if only the entering variable's range does. Sets `step`."""
        state = self.state
        index, alpha = state.column.index, state.column.value
        x, lower, upper = state.x, state.basic_lower, state.basic_upper
        slack = parameters.HARRIS_SHARE * state.primal_tolerance
        reach = INFINITY
        for k in range(state.column.count):
            i = index[k]
            size = abs(alpha[i])
            room = x[i] - lower[i] if direction * alpha[i] > 0.0 else upper[i] - x[i]
            if room + slack < reach * size and size > smallest:
                reach = max(0.0, (room + slack) / size)
        self.step = abs((state.upper[entering] if direction > 0.0 else state.lower[entering]) - state.value[entering])
        if self.step <= reach:
            return -1
        best, largest = -1, smallest
        for k in range(state.column.count):
            i = index[k]
            size = abs(alpha[i])
            room = x[i] - lower[i] if direction * alpha[i] > 0.0 else upper[i] - x[i]
            if size > largest and room / size <= reach:
                best, largest = i, size
                self.step = max(0.0, room / size)
        return best

    def move_basics(self, entering: int, step: float) -> None:
        state = self.state
        index, alpha, x = state.column.index, state.column.value, state.x
        state.objective += step * state.reduced[entering]
        for k in range(state.column.count):
            x[index[k]] -= step * alpha[index[k]]

    def take_step(self, position: int, entering: int, direction: float) -> int:
        state, pricing = self.state, self.pricing
        leaving, pivot = state.basic[position], state.column.value[position]
        degenerate = abs(self.step * pivot) < parameters.DEGENERATE_STEP * state.primal_tolerance
        self.stalled = self.stalled + 1 if degenerate else 0
        self.move_basics(entering, direction * self.step)
        state.row.compute(state.rho, state.position)
        dual_step = state.reduced[entering] / pivot
        state.row.subtract_from(state.reduced, dual_step)
        state.reduced[leaving] = -dual_step
        pricing.weight[leaving] = max(pricing.weight[entering] / (pivot * pivot), parameters.SMALLEST_PRIMAL_WEIGHT)
        self.update_weights(entering, pivot)

        side = direction * pivot
        if state.phase == 1 and state.cost[leaving] != 0.0:
            side = -side
            self.infeasible -= 1
            state.shift_cost(leaving, -state.cost[leaving])
        reached = state.x[position]
        outcome = state.exchange(position, entering, side, direction * self.step)
        state.row_pricing.weight[position] = 1.0
        if self.step == 0.0 and state.value[leaving] != reached:
            # It was a little beyond its bound, and stays there so that the others need not move.
            state.value[leaving] = reached
            state.bounds_modified = True
        pricing.violation[entering] = 0.0
        pricing.violation[leaving] = self.violation(leaving)
        state.row.variable[state.row.count] = leaving
        pricing.offer(state.row.variable, state.row.count + 1)
        if self.stalled > parameters.FIRST_STALL:
            self.perturb()
        return outcome

    def update_weights(self, entering: int, pivot: float) -> None:
        state, reference, weight = self.state, self.reference, self.pricing.weight
        variable, entry, projected = state.row.variable, state.row.entry, self.projected.value
        start, index, value = state.problem.start, state.problem.index, state.problem.value
        entering_weight, entering_counts = weight[entering], reference[entering]
        for place in range(state.row.count):
            j = variable[place]
            if state.move[j] == 0.0 and not state.free[j]:
                continue
            ratio = entry[place] / pivot
            product = 0.0
            for k in range(start[j], start[j + 1]):
                product += projected[index[k]] * value[k]
            least = max(reference[j] + entering_counts * ratio * ratio, parameters.SMALLEST_PRIMAL_WEIGHT)
            weight[j] = max(least, weight[j] + ratio * (ratio * entering_weight - 2.0 * product))
            self.pricing.violation[j] = self.violation(j)
