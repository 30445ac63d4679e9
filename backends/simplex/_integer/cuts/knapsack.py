"""A sum of rows, rewritten as the mixed knapsack from which rounding and cover cuts are derived.

Each row's activity counts as a variable, numbered after the columns, so any weighted sum of rows is an equation
Σ weight·v = 0. Measuring each variable from a nearby bound, or variable bound, turns that into

    Σ coefficient·y − s ≤ limit,    y ≥ 0 whole,    s ≥ 0,

where s gathers the continuous terms with a negative sign and those with a positive sign are dropped. A family of cuts
fills `lifted` and calls `emit`, which undoes the rewriting.
"""

from math import inf
from typing import Any

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.arrays import compressed, floats, indices
from linform.backends.simplex._integer.common.problem import whole_rows
from linform.backends.simplex._integer.cuts.pool import Pool
from linform.backends.simplex._integer.propagation.implications import Implications


class Knapsack:
    """Holds for one relaxed point."""

    def __init__(self, relaxation: Any, implications: Implications, pool: Pool) -> None:
        program = relaxation.program
        self.implications = implications
        self.pool = pool
        self.columns = relaxation.columns
        self.rows = len(program.row_lb)
        size = self.columns + self.rows
        self.row_start, self.row_index, self.row_value = compressed(program.matrix)
        lower, upper = relaxation.domain.bounds()
        whole = relaxation.run.problem.whole
        row_lb, row_ub = program.row_lb, program.row_ub
        whole_activity = whole_rows(program.matrix, whole) & (row_lb == np.rint(row_lb)) & (row_ub == np.rint(row_ub))
        self.x = np.concatenate([relaxation.x_array, program.matrix @ relaxation.x_array])
        self.lower = np.concatenate([lower, row_lb])
        self.upper = np.concatenate([upper, row_ub])
        self.whole = np.concatenate([whole, whole_activity]).astype(np.int8)
        # By literal: the distance to its nearest bound, and the variable bound that gives it or −1.
        self.distance = floats(2 * size)
        self.nearest = indices(2 * size)
        # By column: a whole literal that holds it at its lower bound while it is at its own, or −1.
        self.switch = np.full(self.columns, -1, np.int32)
        self._find_nearest_bounds()

        # A coefficient up to this size is rounding error.
        spread = relaxation.run.problem.spread
        self.noise = min(parameters.COEFFICIENT_ROUND_OFF, parameters.SPREAD_ROUND_OFF / spread)

        # The sum, and a bound on what each of its weights has lost to cancellation.
        self.weight = floats(size)
        self.error = floats(size)
        self.listed = indices(size)
        self.support = indices(size)
        self.length = 0

        self.scratch = floats(size)
        self.pending = indices(2 * size)
        # The whole terms: y is a literal less its bound, at most `span`, and `value` at the relaxed point.
        self.literal = indices(size)
        self.coefficient = floats(size)
        self.value = floats(size)
        self.span = floats(size)
        self.lifted = floats(size)
        self.terms = 0
        self.limit = 0.0
        # The sum of the sizes of what went into the limit, which bounds its rounding error.
        self.magnitude = 0.0
        # The parts of s, its value, and the square of their norm.
        self.continuous_literal = indices(size)
        self.continuous_bound = indices(size)
        self.continuous_coefficient = floats(size)
        self.continuous_terms = 0
        self.continuous_value = 0.0
        self.continuous_square = 0.0
        # What the sum still needs when its whole terms are zero, and the need against which `rewrite` weighs flows.
        self.shortfall = 0.0
        self.need = 0.0
        self.work = parameters.ENTRY_CHARGE * (1.0 * size + program.matrix.nnz + self.implications.bounds)

    def _find_nearest_bounds(self) -> None:
        for variable in range(self.columns + self.rows):
            self.distance[2 * variable] = max(self.x[variable] - self.lower[variable], 0.0)
            self.distance[2 * variable + 1] = max(self.upper[variable] - self.x[variable], 0.0)
            self.nearest[2 * variable] = -1
            self.nearest[2 * variable + 1] = -1
        for column in range(self.columns):
            if self.whole[column] and self.lower[column] > -inf:
                self.switch[column] = 2 * column
        implications = self.implications
        for bound in range(implications.bounds):
            literal, switch = implications.literal[bound], implications.switch[bound]
            if self.lower[switch] == self.upper[switch]:
                continue
            if literal & 1:
                self._offer_switch(bound)
            if self.whole[literal >> 1]:
                continue
            distance = max(-implications.violation(bound), 0.0)
            rival = self.nearest[literal]
            if distance < self.distance[literal] - parameters.EQUAL_DISTANCE or (
                distance <= self.distance[literal] + parameters.EQUAL_DISTANCE
                and (rival < 0 or self._is_better(bound, rival))
            ):
                self.distance[literal] = distance
                self.nearest[literal] = bound

    def _offer_switch(self, bound: int) -> None:
        """Takes the switch of a variable upper bound if it closes its column, and is the least open one that does."""
        implications = self.implications
        column, slope = implications.literal[bound] >> 1, implications.slope[bound]
        switch = 2 * implications.switch[bound] + (1 if slope > 0.0 else 0)
        closed = abs(slope) * self._floor(switch) - implications.constant[bound]
        if (
            closed > -inf
            and abs(closed - self.lower[column]) <= parameters.SWITCH_TOLERANCE
            and (self.switch[column] < 0 or self.distance[switch] < self.distance[self.switch[column]])
        ):
            self.switch[column] = switch

    def _is_better(self, bound: int, rival: int) -> bool:
        """Between equally near variable bounds, a fractional switch wins, and then the gentler slope."""
        own, other = self.slack(self.implications.switch[bound]), self.slack(self.implications.switch[rival])
        if (own > parameters.OFF_BOUND) != (other > parameters.OFF_BOUND):
            return own > other
        return abs(self.implications.slope[bound]) < abs(self.implications.slope[rival])  # type: ignore[no-any-return]

    def slack(self, variable: int) -> float:
        """How far a variable is from its nearest bound of any kind."""
        return min(self.distance[2 * variable], self.distance[2 * variable + 1])  # type: ignore[no-any-return]

    def tight_side(self, variable: int) -> float:
        """1 if a variable is nearer to its upper bound, and −1 if to its lower one."""
        return 1.0 if self.upper[variable] - self.x[variable] <= self.x[variable] - self.lower[variable] else -1.0

    def nearest_bound(self, variable: int) -> float:
        return self.upper[variable] if self.tight_side(variable) > 0.0 else self.lower[variable]  # type: ignore[no-any-return]

    def distance_from_floor(self, literal: int) -> float:
        value = self.x[literal >> 1]
        return (-value if literal & 1 else value) - self._floor(literal)  # type: ignore[no-any-return]

    def demand(self, row: int, multiplier: float) -> float:
        """The least that a multiple of a row needs of its columns above their lower bounds. It may be −∞."""
        own = self.columns + row
        demand = multiplier * (self.lower[own] if multiplier > 0.0 else self.upper[own])
        for k in range(self.row_start[row], self.row_start[row + 1]):
            demand -= multiplier * self.row_value[k] * self.lower[self.row_index[k]]
        return demand  # type: ignore[no-any-return]

    def clear(self) -> None:
        for k in range(self.length):
            self.weight[self.support[k]] = 0.0
            self.error[self.support[k]] = 0.0
            self.listed[self.support[k]] = 0
        self.length = 0

    def add_row(self, row: int, multiplier: float) -> None:
        for k in range(self.row_start[row], self.row_start[row + 1]):
            self._add(self.row_index[k], multiplier * self.row_value[k])
        self._add(self.columns + row, -multiplier)
        self.work += 2 * (self.row_start[row + 1] - self.row_start[row])

    def _add(self, variable: int, weight: float) -> None:
        if not self.listed[variable]:
            self.listed[variable] = 1
            self.support[self.length] = variable
            self.length += 1
        total = self.weight[variable] + weight
        kept = total if abs(total) > parameters.ROW_CANCELLATION * abs(weight) else 0.0
        self.error[variable] += _lost(self.weight[variable], weight) + abs(total - kept)
        self.weight[variable] = kept

    def rewrite(self, sign: float, variable_bounds: bool) -> bool:
        """Builds the knapsack for sign·(the sum) ≤ 0. False if that fails or no cut can come of it."""
        self.terms = 0
        self.continuous_terms = 0
        self.limit = 0.0
        self.magnitude = 0.0
        self.continuous_value = 0.0
        self.continuous_square = 0.0
        self.work += parameters.SUBSTITUTION_CHARGE * self.length
        pending = 0
        for k in range(self.length):
            variable = self.support[k]
            weight = sign * self.weight[variable]
            if variable < self.columns and self.error[variable] > 0.0:
                self._shift(-self.pool.allowance(variable, self.error[variable]))
            if weight == 0.0:
                continue
            if self.lower[variable] == self.upper[variable]:
                self._shift(weight * self.lower[variable])
                continue
            if not self.whole[variable]:
                bound = self._take_continuous(variable, weight, variable_bounds)
                if bound < 0:
                    continue
                variable = self.implications.switch[bound]
                weight *= self.implications.slope[bound] * (-1.0 if self.implications.literal[bound] & 1 else 1.0)
            if self.scratch[variable] != 0.0:
                self._shift(-self.pool.allowance(variable, _lost(self.scratch[variable], weight)))
            self.scratch[variable] += weight
            self.pending[pending] = variable
            pending += 1
        self.shortfall = -self.limit
        inside = False
        for k in range(pending):
            variable = self.pending[k]
            if self.scratch[variable] != 0.0:
                self._take_whole(variable, self.scratch[variable])
                self.scratch[variable] = 0.0
                inside = inside or self.value[self.terms - 1] > parameters.OFF_BOUND
        return inside and self.magnitude < parameters.LARGEST_MAGNITUDE

    def _shift(self, amount: float) -> None:
        if abs(amount) < inf:
            self.limit -= amount
        self.magnitude += abs(amount)

    def _floor(self, literal: int) -> float:
        return -self.upper[literal >> 1] if literal & 1 else self.lower[literal >> 1]  # type: ignore[no-any-return]

    def _take_continuous(self, variable: int, weight: float, variable_bounds: bool) -> int:
        """Measures a continuous variable from its nearest bound, and returns the variable bound used or −1."""
        below, above = self.x[variable] - self.lower[variable], self.upper[variable] - self.x[variable]
        low_bound, high_bound = -1, -1
        if variable_bounds:
            below, above = self.distance[2 * variable], self.distance[2 * variable + 1]
            low_bound, high_bound = self.nearest[2 * variable], self.nearest[2 * variable + 1]
        if below > above + parameters.EQUAL_DISTANCE or above > below + parameters.EQUAL_DISTANCE:
            from_above = above < below
        else:
            # The term then has a positive sign and is dropped, which gives sparser cuts and stronger flow covers.
            from_above = weight < 0.0
        if self.need > 0.0 and weight < 0.0 and high_bound >= 0 and self._outweighs(-weight * below, high_bound):
            from_above = True
        literal = 2 * variable + from_above
        bound = high_bound if from_above else low_bound
        if from_above:
            weight = -weight
        self._shift(weight * (self._floor(literal) if bound < 0 else self.implications.constant[bound]))
        if weight < 0.0:
            self.continuous_literal[self.continuous_terms] = literal
            self.continuous_bound[self.continuous_terms] = bound
            self.continuous_coefficient[self.continuous_terms] = weight
            self.continuous_terms += 1
            self.continuous_value -= weight * max(above if from_above else below, 0.0)
            self.continuous_square += weight * weight
        return bound

    def _outweighs(self, flow: float, bound: int) -> bool:
        """Whether a flow adds more to a cover of the need than its switch would, whose capacity rounds down to it."""
        switch = self.implications.switch[bound]
        opened = self.distance[2 * switch + (1 if self.implications.slope[bound] > 0.0 else 0)]
        return flow > self.need * opened + parameters.OFF_BOUND  # type: ignore[no-any-return]

    def has_heavy_flow(self) -> bool:
        """Whether some part of s would be replaced by its switch, given the need."""
        for k in range(self.continuous_terms):
            literal = self.continuous_literal[k]
            bound = self.nearest[literal ^ 1]
            if bound >= 0 and self._outweighs(-self.continuous_coefficient[k] * self.distance[literal], bound):
                return True
        return False

    def _take_whole(self, variable: int, weight: float) -> None:
        below, above = self.distance[2 * variable], self.distance[2 * variable + 1]
        literal = 2 * variable + (1 if above < below else 0)
        if above < below:
            weight = -weight
        self._shift(weight * self._floor(literal))
        self.literal[self.terms] = literal
        self.coefficient[self.terms] = weight
        self.value[self.terms] = min(below, above)
        self.span[self.terms] = self.upper[variable] - self.lower[variable]
        self.terms += 1

    def complement(self, term: int) -> None:
        """Measures a whole term from its other bound, which must be finite."""
        self.limit -= self.coefficient[term] * self.span[term]
        self.magnitude += abs(self.coefficient[term] * self.span[term])
        self.coefficient[term] = -self.coefficient[term]
        self.value[term] = self.span[term] - self.value[term]
        self.literal[term] ^= 1

    def emit(self, share: float, limit: float) -> bool:
        """Passes Σ lifted·y − share·s ≤ limit to the pool, in terms of the columns. True if it is kept."""
        for term in range(self.terms):
            if self.lifted[term] != 0.0:
                self._expand(self.literal[term], self.lifted[term])
                limit += self.lifted[term] * self._floor(self.literal[term])
        for k in range(self.continuous_terms if share > 0.0 else 0):
            coefficient = share * self.continuous_coefficient[k]
            bound = self.continuous_bound[k]
            self._expand(self.continuous_literal[k], coefficient)
            if bound < 0:
                limit += coefficient * self._floor(self.continuous_literal[k])
            else:
                self.pool.add(self.implications.switch[bound], -coefficient * self.implications.slope[bound])
                limit += coefficient * self.implications.constant[bound]
        self.work += parameters.SUBSTITUTION_CHARGE * self.pool.length
        return self.pool.finish(limit)

    def _expand(self, literal: int, coefficient: float) -> None:
        row = (literal >> 1) - self.columns
        if row < 0:
            self.pool.add_literal(literal, coefficient)
            return
        for k in range(self.row_start[row], self.row_start[row + 1]):
            self.pool.add_literal(2 * self.row_index[k] + (literal & 1), coefficient * self.row_value[k])
        self.work += 2 * (self.row_start[row + 1] - self.row_start[row])


def _lost(first: float, second: float) -> float:
    """The error of a sum of two products, beyond that which a single product of its size would have."""
    return parameters.TERM_ROUND_OFF * (abs(first) + abs(second) - abs(first + second))
