"""Mixed-integer rounding cuts, from single rows and from sums of rows (Marchand and Wolsey, 2001).

If Σ a·y − s ≤ b with y ≥ 0 whole and s ≥ 0, and f is the fractional part of b, then

    Σ (⌊a⌋ + max(frac(a) − f, 0) / (1 − f))·y − s / (1 − f) ≤ ⌊b⌋.

The art is in what the knapsack is divided by first, and from which bound each y is measured.
"""

import math
from math import inf
from typing import Any

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.arrays import compressed, floats, indices
from linform.backends.simplex._integer.cuts.cover import Coverer
from linform.backends.simplex._integer.cuts.knapsack import Knapsack


class RoundingCuts:
    def __init__(self, knapsack: Knapsack, program: Any) -> None:
        self.knapsack = knapsack
        self.coverer = Coverer(knapsack)
        self.divisors = floats(parameters.MOST_DIVISORS + 2)
        # The terms that are off their bounds.
        self.inside = indices(self.knapsack.columns + self.knapsack.rows)
        self.insiders = 0
        self.column_start, self.column_index, self.column_value = compressed(program.matrix.tocsc())

    def separate(self, rows: int, first: int, work: float) -> int:
        """From each of the first rows, adds rows that cancel continuous columns until a cut appears.

        Goes round the rows from `first`, and returns the one at which the work ran out.
        """
        knapsack = self.knapsack
        work += knapsack.work
        for turn in range(rows):
            row = (first + turn) % rows
            variable = knapsack.columns + row
            if knapsack.work > work:
                return row
            tight = knapsack.slack(variable) < parameters.OFF_BOUND
            both = knapsack.lower[variable] == knapsack.upper[variable]
            knapsack.clear()
            knapsack.add_row(row, knapsack.tight_side(variable))
            for added in range(parameters.AGGREGATED_ROWS):
                found = self.cut(1.0)
                if both or added:
                    found = self.cut(-1.0) or found
                if found or not tight or not self._cancel():
                    break
        return first

    def cut(self, sign: float) -> bool:
        """Measures from the nearest bounds, and then again as a flow cover would, if that differs."""
        knapsack = self.knapsack
        found = self._round_and_cover(sign)
        knapsack.need = knapsack.shortfall
        if knapsack.need > parameters.OFF_BOUND and knapsack.has_heavy_flow():
            found = self._round_and_cover(sign) or found
        knapsack.need = 0.0
        return found

    def _round_and_cover(self, sign: float) -> bool:
        if not self.knapsack.rewrite(sign, True):
            return False
        found = self.round()
        return self.coverer.separate() or found

    def _cancel(self) -> bool:
        """Adds the tightest unused row that holds the continuous column furthest from its bounds."""
        knapsack = self.knapsack
        chosen = -1
        multiplier = 0.0
        furthest = parameters.OFF_BOUND
        for k in range(knapsack.length):
            column = knapsack.support[k]
            if column >= knapsack.columns or knapsack.whole[column] or knapsack.weight[column] == 0.0:
                continue
            # A variable lower bound is often a cut in disguise, and must not end the path.
            below = knapsack.x[column] - knapsack.lower[column]
            distance = min(below, knapsack.distance[2 * column + 1], parameters.FARTHEST)
            if distance <= furthest:
                continue
            least = inf
            for entry in range(self.column_start[column], self.column_start[column + 1]):
                row = self.column_index[entry]
                factor = -knapsack.weight[column] / self.column_value[entry]
                variable = knapsack.columns + row
                loss = knapsack.slack(variable) / abs(self.column_value[entry])
                if (
                    knapsack.listed[variable]
                    or loss > parameters.AGGREGATION_SLACK * distance
                    or not parameters.LEAST_MULTIPLIER < abs(factor) < parameters.LARGEST_MULTIPLIER
                ):
                    continue
                penalty = loss + parameters.ENTRY_PENALTY * (knapsack.row_start[row + 1] - knapsack.row_start[row])
                if knapsack.lower[variable] < knapsack.upper[variable]:
                    penalty += parameters.INEQUALITY_PENALTY
                if penalty < least:
                    least, chosen, multiplier, furthest = penalty, row, factor, distance
            knapsack.work += parameters.TEST_CHARGE * (self.column_start[column + 1] - self.column_start[column])
        if chosen >= 0:
            knapsack.add_row(chosen, multiplier)
        return chosen >= 0

    def round(self) -> bool:
        """Emits the most violated rounding of the rewritten knapsack that a greedy search finds."""
        knapsack = self.knapsack
        self.insiders = 0
        self.divisors[0] = 1.0
        count = 1
        largest = 0.0
        for term in range(knapsack.terms):
            if knapsack.value[term] > parameters.OFF_BOUND:
                self.inside[self.insiders] = term
                self.insiders += 1
                size = abs(knapsack.coefficient[term])
                largest = max(largest, size)
                known = 0
                while known < count and abs(self.divisors[known] - size) > parameters.LEAST_DIVISOR * size:
                    known += 1
                if known == count and count <= parameters.MOST_DIVISORS and size > parameters.LEAST_DIVISOR:
                    self.divisors[count] = size
                    count += 1
        self.divisors[count] = largest + 1.0
        best = parameters.ROUNDING_EFFICACY
        divisor = 0.0
        for k in range(count + 1):
            efficacy = self._efficacy(self.divisors[k])
            if efficacy > best:
                best, divisor = efficacy, self.divisors[k]
        if divisor == 0.0:
            return False
        halved = divisor
        for _ in range(parameters.DIVISOR_HALVINGS):
            halved *= 0.5
            efficacy = self._efficacy(halved)
            if efficacy > best * (1.0 + parameters.ROUNDING_GAIN):
                best, divisor = efficacy, halved
        for k in range(min(self.insiders, parameters.MOST_COMPLEMENTS)):
            term = self.inside[k]
            if knapsack.span[term] < parameters.COMPLEMENT_SPAN:
                knapsack.complement(term)
                efficacy = self._efficacy(divisor)
                if efficacy > best * (1.0 + parameters.ROUNDING_GAIN):
                    best = efficacy
                else:
                    knapsack.complement(term)
        return self.emit(divisor)

    def emit(self, divisor: float) -> bool:
        knapsack = self.knapsack
        part = self._part(divisor)
        if part == 0.0:
            return False
        for term in range(knapsack.terms):
            knapsack.lifted[term] = _rounded(knapsack.coefficient[term] / divisor, part, knapsack.noise)
        return knapsack.emit(1.0 / (divisor * (1.0 - part)), math.floor(knapsack.limit / divisor))

    def _part(self, divisor: float) -> float:
        """The fractional part of the divided limit, or zero if it cannot be trusted."""
        limit = self.knapsack.limit / divisor
        part = limit - math.floor(limit)
        if self.knapsack.magnitude >= parameters.LARGEST_DIVIDED_MAGNITUDE * divisor:
            return 0.0
        return part if parameters.AWAY < part < 1.0 - parameters.AWAY else 0.0

    def _efficacy(self, divisor: float) -> float:
        """The violation of the rounding over its norm on the terms that are off their bounds."""
        knapsack = self.knapsack
        part = self._part(divisor)
        if part == 0.0:
            return 0.0
        share = 1.0 / (divisor * (1.0 - part))
        violation = -math.floor(knapsack.limit / divisor) - share * knapsack.continuous_value
        square = share * share * knapsack.continuous_square + parameters.LEAST_SQUARE
        for k in range(self.insiders):
            term = self.inside[k]
            coefficient = _rounded(knapsack.coefficient[term] / divisor, part, knapsack.noise)
            violation += coefficient * knapsack.value[term]
            square += coefficient * coefficient
        knapsack.work += parameters.ROUNDING_CHARGE * self.insiders
        return violation / math.sqrt(square) if violation > parameters.ROUNDING_VIOLATION else 0.0


def _rounded(coefficient: float, part: float, noise: float) -> float:
    floor = math.floor(coefficient + noise)
    if floor == -1.0:
        # The same, without the sum with 1 that would cost the tiny weight of a big-M row its digits.
        return max(coefficient / (1.0 - part), -1.0)
    return floor + max(coefficient - floor - part, 0.0) / (1.0 - part)
