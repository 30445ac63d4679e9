"""Bounds and proofs of infeasibility that do not rest on the engine's tolerances (Neumaier and Shcherbina, 2004).

For any multipliers y and d = c − Aᵀy, every point has cᵀx = yᵀAx + dᵀx, and each term is least at one of its bounds.
That sum, less a running bound on its rounding error, holds however inaccurate y is. With c = 0, a positive sum proves
that there is no point.

One step is not rigorous. Where a dⱼ has cancelled to rounding error and its bound is far or absent, the column counts
at its relaxed value. The bound then holds for coefficients that differ from the given ones by that error.
"""

import math
from math import inf
from typing import Any

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.arrays import compressed, floats
from linform.backends.simplex._revised.engine import Engine


class SafeBound:
    """Checks what the engine of a `Program` concludes. Bounds are given by literal, and objectives have no offset."""

    def __init__(self, program: Any) -> None:
        self.program = program
        self.matrix = None
        self.cancelled = parameters.CANCELLED_REFINED_COST if program.careful else parameters.CANCELLED_COST
        self.cost = program.lp.c.copy()
        columns = len(program.lp.c)
        self.x = floats(columns)
        # For each column: dⱼ, a bound on its error, and the size of its terms.
        self.reduced = floats(columns)
        self.error = floats(columns)
        self.terms = floats(columns)
        # That of the last sum of the rows.
        self.work = 0.0

    def _follow(self, engine: Engine) -> None:
        """Reads the engine's point, and the rows again if cuts have come or gone."""
        program = self.program
        if program.matrix is not self.matrix:
            self.matrix = program.matrix
            self.start, self.index, self.value = compressed(program.matrix)
            self.row_lb, self.row_ub = program.row_lb.copy(), program.row_ub.copy()
            self.multiplier = floats(len(program.row_lb))
        engine.get_x(self.x)

    def objective(self, engine: Engine, bound: Any) -> float:
        """A lower bound from the engine's duals, which is −∞ if they give none."""
        self._follow(engine)
        engine.get_duals(self.multiplier)
        least = self._sum(bound, 1.0)
        share = parameters.FAINTEST_MULTIPLIER
        while least == -inf and share <= parameters.FAINT_MULTIPLIER:
            self._drop_faint(share)
            least = self._sum(bound, 1.0)
            share *= parameters.FAINT_MULTIPLIER_STEP
        share = parameters.LEAST_SHRINKAGE
        while least == -inf and share <= parameters.MOST_SHRINKAGE:
            # (1 − ε)y gives εc + (1 − ε)d, which mends a dⱼ just below zero on a column that costs something.
            engine.get_duals(self.multiplier)
            for row in range(self.multiplier.shape[0]):
                self.multiplier[row] *= 1.0 - share
            least = self._sum(bound, 1.0)
            share *= parameters.SHRINKAGE_STEP
        return least

    def tolerant_objective(self, engine: Engine, bound: Any) -> float:
        """`objective`, with every dⱼ that is within the engine's own accuracy taken to have cancelled."""
        strict, self.cancelled = self.cancelled, parameters.TOLERATED_COST
        least = self.objective(engine, bound)
        self.cancelled = strict
        return least

    def proves_infeasible(self, engine: Engine, bound: Any) -> bool:
        """Whether the engine's last Farkas multipliers leave no point within these bounds."""
        self._follow(engine)
        engine.get_farkas(self.multiplier)
        return self._sum(bound, 0.0) > 0.0

    def combine(self, engine: Engine, bound: Any, priced: bool) -> float:
        """Leaves d for the duals, or if not `priced` for the Farkas multipliers, and gives the least value of yᵀAx."""
        self._follow(engine)
        if priced:
            engine.get_duals(self.multiplier)
        else:
            engine.get_farkas(self.multiplier)
        return self._sum_rows(bound, 1.0 if priced else 0.0)

    def get_reduced_costs(self, bound: Any, out: Any) -> None:
        """After `objective`: the least that each column adds to it for each unit that it leaves its relaxed value."""
        for column in range(self.x.shape[0]):
            reduced = self.reduced[column]
            resting = bound[2 * column] if reduced > 0.0 else -bound[2 * column + 1]
            sure = max(abs(reduced) - self.error[column], 0.0) if self.x[column] == resting else 0.0
            out[column] = sure if reduced > 0.0 else -sure

    def _drop_faint(self, share: float) -> None:
        """A multiplier that should be zero leaves a dⱼ that nothing cancels."""
        largest = 0.0
        for row in range(self.multiplier.shape[0]):
            largest = max(largest, abs(self.multiplier[row]))
        for row in range(self.multiplier.shape[0]):
            if abs(self.multiplier[row]) < share * largest:
                self.multiplier[row] = 0.0

    def _sum(self, bound: Any, weight: float) -> float:
        """The bound on `weight` times the objective."""
        total = self._sum_rows(bound, weight)
        error = 0.0
        for column in range(self.x.shape[0]):
            term = self._least_term(column, bound[2 * column], -bound[2 * column + 1])
            if term != 0.0:
                total += term
                error += _round_off(total, term)
        return total - error if abs(total) < inf else -inf

    def _sum_rows(self, bound: Any, weight: float) -> float:
        self.work = parameters.SAFE_BOUND_CHARGE * (self.x.shape[0] + self.multiplier.shape[0])
        for column in range(self.x.shape[0]):
            self.reduced[column] = weight * self.cost[column]
            self.terms[column] = abs(self.reduced[column])
            self.error[column] = parameters.UNIT_ROUND_OFF * self.terms[column]
        total = 0.0
        error = 0.0
        for row in range(self.multiplier.shape[0]):
            if self.multiplier[row] != 0.0:
                term = self._add_row(row, bound)
                total += term
                error += _round_off(total, term)
                self.work += parameters.SAFE_BOUND_CHARGE * (self.start[row + 1] - self.start[row])
        return total - error - _round_off(total, error)

    def _add_row(self, row: int, bound: Any) -> float:
        """Takes a row from d, and returns the least value of its part of yᵀAx.

        Fixed columns move to the side first. Whole numbers do so exactly, so a big M that cancels leaves no error.
        """
        multiplier = self.multiplier[row]
        side = self.row_lb[row] if multiplier > 0.0 else self.row_ub[row]
        if abs(side) == inf:
            return 0.0
        error = 0.0 if _is_exact(side) else parameters.UNIT_ROUND_OFF * abs(side)
        for k in range(self.start[row], self.start[row + 1]):
            column = self.index[k]
            if bound[2 * column] != -bound[2 * column + 1]:
                term = multiplier * self.value[k]
                self.reduced[column] -= term
                self.terms[column] += abs(term)
                self.error[column] += _round_off(self.reduced[column], term)
            elif bound[2 * column] != 0.0:
                term = self.value[k] * bound[2 * column]
                side -= term
                if not (_is_exact(self.value[k]) and _is_exact(term) and _is_exact(side)):
                    error += _round_off(side, term)
        return multiplier * side - abs(multiplier) * error  # type: ignore[no-any-return]

    def _least_term(self, column: int, lower: float, upper: float) -> float:
        """The least value of dⱼ·xⱼ, for any dⱼ within its error."""
        reduced, error = self.reduced[column], self.error[column]
        if self.terms[column] == 0.0:
            return 0.0
        if abs(reduced) <= self.cancelled * self.terms[column]:
            x = min(max(self.x[column], lower), upper)
            lower = lower if x - lower < parameters.FAR_BOUND else x
            upper = upper if upper - x < parameters.FAR_BOUND else x
        low = reduced - error
        high = reduced + error
        least = min(low * lower, high * lower) if lower > -inf else -inf if high > 0.0 else inf
        return min(least, min(low * upper, high * upper) if upper < inf else -inf if low < 0.0 else inf)


def _round_off(total: float, term: float) -> float:
    """The error of adding a product to a sum: one rounding each for the sum, the product and its two factors."""
    return parameters.UNIT_ROUND_OFF * (abs(total) + 3.0 * abs(term))


def _is_exact(number: float) -> bool:
    return abs(number) < parameters.EXACT_WHOLE and number == math.floor(number)
