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

    def __init__(self, rows: int, size: int, certificate: Certificate) -> None:
        self.certificate = certificate
        self.pricing = Pricing(size)
        self.projected = Vector(rows)
        self.owner: list[bytearray] = []
        # 1 for the variables of the reference set.
        self.reference = raw.reals(self.owner, size)
        self.infeasible = 0
        self.stalled = 0
        self.step = 0.0

    def run(self, state: State) -> int:
        """Solves the problem with the working bounds. NUMERICAL_ERROR means that phase 1 ended without a proof."""
        self.stalled = 0
        self.reset_reference(state)
        state.phase = 1
        while True:
            state.refresh()
            if state.phase == 1:
                self.price_infeasibility(state)
            else:
                self.widen_violated_bounds(state)
            state.refresh()
            state.objective = state.compute_objective()
            for j in range(state.size):
                self.pricing.violation[j] = self.violation(state, j)
            self.pricing.scanning = True
            before = state.iterations
            outcome = codes.RUNNING
            while outcome == codes.RUNNING:
                outcome = self.iterate(state)
            if outcome == codes.REBUILD and state.repairs <= parameters.MOST_REPAIRS:
                state.factors_stale = True
            elif outcome != codes.OPTIMAL or state.phase == 2:
                return codes.NUMERICAL_ERROR if outcome == codes.REBUILD else outcome
            elif state.iterations == before:
                state.solve_duals()
                return (
                    codes.INFEASIBLE if self.certificate.proves_infeasible(state.full, 1.0) else codes.NUMERICAL_ERROR
                )

    def pivot_in(self, state: State, j: int) -> None:
        """Frees a variable and makes it basic, by a pivot that keeps the others within their bounds."""
        if state.position[j] < 0:
            # This may repair the basis, and so move the variable.
            state.refresh()
        if state.position[j] < 0:
            state.lower[j], state.upper[j] = -INFINITY, INFINITY
            state.problem.unpack(j, state.column)
            state.factors.solve(state.column, True)
            direction = 1.0 if state.reduced[j] < 0.0 else -1.0
            position = self.choose_leaving(state, j, direction, parameters.SAFE_PIVOT)
            if position < 0:
                direction = -direction
                position = self.choose_leaving(state, j, direction, parameters.SAFE_PIVOT)
            if position >= 0:
                state.rho.set_unit(position)
                state.factors.solve_transposed(state.rho, True)
                state.force_exchange(position, j, direction * state.column.value[position])
        state.set_bounds(j, -INFINITY, INFINITY)

    def reset_reference(self, state: State) -> None:
        self.pricing.reset_weights()
        for j in range(state.size):
            self.reference[j] = 1.0 if state.position[j] < 0 else 0.0

    def price_infeasibility(self, state: State) -> None:
        """Sets up phase 1 for the basic variables that are out of bounds, or phase 2 if none is."""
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

    def widen_violated_bounds(self, state: State) -> None:
        for i in range(state.rows):
            j, value = state.basic[i], state.x[i]
            if max(state.lower[j] - value, value - state.upper[j]) > state.primal_tolerance:
                margin = state.primal_tolerance * (1.0 + state.random())
                state.set_bounds(j, min(state.lower[j], value - margin), max(state.upper[j], value + margin))
                state.bounds_modified = True

    def perturb(self, state: State) -> None:
        self.stalled = 0
        state.bounds_modified = True
        base = parameters.GENTLE_PERTURBATION * state.primal_tolerance
        for i in range(state.rows):
            j = state.basic[i]
            lower, upper = state.lower[j], state.upper[j]
            if lower < upper and (state.phase == 2 or state.cost[j] == 0.0):
                margin = base * (1.0 + abs(state.x[i])) * (1.0 + state.random())
                state.set_bounds(j, min(lower, state.x[i] - margin), max(upper, state.x[i] + margin))

    def violation(self, state: State, j: int) -> float:
        slope = abs(state.reduced[j]) if state.free[j] else -state.move[j] * state.reduced[j]
        return raw.kept_if(slope > state.dual_tolerance, slope * slope)

    def iterate(self, state: State) -> int:
        entering = self.pricing.choose()
        if entering < 0 or (state.phase == 1 and self.infeasible == 0):
            return codes.OPTIMAL
        outcome = state.poll()
        if outcome != codes.RUNNING:
            return outcome

        state.problem.unpack(entering, state.column)
        state.factors.solve(state.column, True)
        direction = 1.0 if state.reduced[entering] < 0.0 else -1.0
        self.measure_edge(state, entering)
        if direction * state.reduced[entering] >= -state.dual_tolerance:
            self.pricing.violation[entering] = self.violation(state, entering)
            return codes.RUNNING
        updates = state.factors.updates
        position = self.choose_leaving(state, entering, direction, state.smallest_pivot())
        if self.step == INFINITY:
            if state.phase == 2 and self.certificate.proves_unbounded(entering, direction, state.column, state.basic):
                if updates == 0 or self.choose_leaving(state, entering, direction, parameters.LAST_RESORT_PIVOT) < 0:
                    return codes.UNBOUNDED
            if updates > 0:
                return codes.REBUILD
            position = self.choose_leaving(state, entering, direction, parameters.LAST_RESORT_PIVOT)
            if position < 0:
                self.pricing.violation[entering] = 0.0
                return codes.RUNNING
        if position < 0:
            self.move_basics(state, entering, direction * self.step)
            state.place(entering, -direction)
            state.primal_stale = False
            state.iterations += 1
            self.pricing.violation[entering] = 0.0
            return codes.RUNNING
        pivot = state.column.value[position]
        if state.postpones(pivot):
            self.pricing.postpone(entering)
            return codes.RUNNING

        state.factors.solve_transposed(self.projected, False)
        state.rho.set_unit(position)
        state.factors.solve_transposed(state.rho, True)
        outcome = state.compare_pivots(pivot, state.problem.dot(entering, state.rho.value))
        if outcome == codes.NUMERICAL_ERROR:
            self.pricing.violation[entering] = 0.0
            return codes.RUNNING
        if outcome == codes.REBUILD:
            return outcome
        return self.take_step(state, position, entering, direction)

    def measure_edge(self, state: State, entering: int) -> None:
        """Recomputes the entering variable's reduced cost and weight from its column, and projects that column."""
        index, alpha = state.column.index, state.column.value
        self.projected.clear()
        reduced, weight = state.cost[entering], self.reference[entering]
        count = 0
        for k in range(state.column.count):
            i = index[k]
            reduced -= state.cost[state.basic[i]] * alpha[i]
            part = self.reference[state.basic[i]] * alpha[i]
            weight += part * part
            self.projected.value[i] = part
            self.projected.index[count] = i
            count += part != 0.0
        self.projected.count = count
        state.reduced[entering] = reduced
        self.pricing.weight[entering] = max(weight, parameters.SMALLEST_PRIMAL_WEIGHT)

    def choose_leaving(self, state: State, entering: int, direction: float, smallest: float) -> int:
        """The position that blocks the edge, or -1 if only the entering variable's range does. Sets `step`."""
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

    def move_basics(self, state: State, entering: int, step: float) -> None:
        index, alpha, x = state.column.index, state.column.value, state.x
        state.objective += step * state.reduced[entering]
        for k in range(state.column.count):
            x[index[k]] -= step * alpha[index[k]]

    def take_step(self, state: State, position: int, entering: int, direction: float) -> int:
        leaving, pivot = state.basic[position], state.column.value[position]
        degenerate = abs(self.step * pivot) < parameters.DEGENERATE_STEP * state.primal_tolerance
        self.stalled = self.stalled + 1 if degenerate else 0
        self.move_basics(state, entering, direction * self.step)
        state.row.compute(state.rho, state.position)
        dual_step = state.reduced[entering] / pivot
        state.row.subtract_from(state.reduced, dual_step)
        state.reduced[leaving] = -dual_step
        self.pricing.weight[leaving] = max(
            self.pricing.weight[entering] / (pivot * pivot), parameters.SMALLEST_PRIMAL_WEIGHT
        )
        self.update_weights(state, entering, pivot)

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
        self.pricing.violation[entering] = 0.0
        self.pricing.violation[leaving] = self.violation(state, leaving)
        state.row.variable[state.row.count] = leaving
        self.pricing.offer(state.row.variable, state.row.count + 1)
        if self.stalled > parameters.FIRST_STALL:
            self.perturb(state)
        return outcome

    def update_weights(self, state: State, entering: int, pivot: float) -> None:
        reference, weight = self.reference, self.pricing.weight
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
            self.pricing.violation[j] = self.violation(state, j)
