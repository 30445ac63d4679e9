"""Looks, in floats, for multipliers of a few rows that give a good rounding cut (Marchand and Wolsey)."""

import math
from collections.abc import Iterator
from itertools import pairwise

from linform.backends._exact.budget import Budget
from linform.backends._exact.integer.rounding import LEAST_FRACTION, Rounding, coefficient
from linform.backends._proof.rational import nearest
from linform.transforms._types import Sparse

# The most rows that are added to the first, and the most divisors that are tried on each sum.
MOST_STEPS = 5
MOST_DIVISORS = 6
LONGEST_ROW = 1000
# A distance or a coefficient below this counts as zero.
ROUND_OFF = 1e-7
LEAST_EFFICACY = 1e-4

Sum = dict[int, float]


class Aggregation:
    """A sum of rows is kept as an equation in the columns and the activities, where a row's multiplier shows."""

    def __init__(self, rounding: Rounding, matrix: Sparse, height: int, budget: Budget) -> None:
        """Only the first `height` rows are used, which are not cuts."""
        self.rounding, self.budget, self.columns = rounding, budget, rounding.columns
        pairs = list(zip(matrix.indices.tolist(), matrix.data.tolist(), strict=True))
        self.rows = [dict(pairs[begin:end]) for begin, end in pairwise(matrix.indptr[: height + 1].tolist())]
        self.origins = list(map(nearest, rounding.origins))
        self.distances = [abs(value - origin) for value, origin in zip(rounding.values, self.origins, strict=True)]
        # For each continuous column: its distance from any bound, a row that is a nearer bound than its own, as
        # x ≤ u·y is, and the other rows that could eliminate it.
        self.freedom = self.distances[: self.columns]
        self.variable_bounds: dict[int, int] = {}
        self.rows_with: dict[int, list[int]] = {}
        self.usable = []
        for i, row in enumerate(self.rows):
            continuous = [j for j in row if not rounding.whole[j] and rounding.signs[j]]
            if len(row) == 2 and len(continuous) == 1:
                j = continuous[0]
                if (distance := self.distances[self.columns + i] / abs(row[j])) <= self.freedom[j] + ROUND_OFF:
                    self.freedom[j], self.variable_bounds[j] = distance, i
            if len(row) <= LONGEST_ROW:
                self.usable.append(i)
                for j in continuous:
                    self.rows_with.setdefault(j, []).append(i)

    def multipliers(self) -> Iterator[Sum]:
        n = self.columns
        for first in self.usable:
            total: Sum = {**self.rows[first], n + first: -1.0}
            for _ in range(MOST_STEPS + 1):
                self.budget.spend(10 + 4 * len(total))
                bounded = dict(total)
                for j in total:
                    if j in self.variable_bounds and n + self.variable_bounds[j] not in total:
                        self._eliminate(bounded, j, self.variable_bounds[j])
                if divisor := self._best_divisor(bounded):
                    yield {variable - n: -a / divisor for variable, a in bounded.items() if variable >= n}
                    break
                if not self._extend(total):
                    break

    def _extend(self, total: Sum) -> bool:
        """Eliminates the continuous column that is farthest from its bounds, by the tightest row."""
        n = self.columns
        inner = [j for j in total if j in self.rows_with and self.freedom[j] > ROUND_OFF]
        for j in sorted(inner, key=self.freedom.__getitem__, reverse=True):
            slacks = [
                (self.distances[n + i] / abs(self.rows[i][j]), len(self.rows[i]), i)
                for i in self.rows_with[j]
                if n + i not in total
            ]
            if slacks and min(slacks)[0] < self.freedom[j]:
                self._eliminate(total, j, min(slacks)[2])
                return True
        return False

    def _eliminate(self, total: Sum, column: int, row: int) -> None:
        multiple = -total[column] / self.rows[row][column]
        for j, a in self.rows[row].items():
            total[j] = total.get(j, 0.0) + multiple * a
        del total[column]
        total[self.columns + row] = -multiple

    def _best_divisor(self, total: Sum) -> float:
        """The number by which to divide the equation before rounding it; 0 if none gives a violated cut."""
        signs, whole, distances = self.rounding.signs, self.rounding.whole, self.distances
        sizes = (abs(a) for j, a in total.items() if j < self.columns and whole[j] and distances[j] > ROUND_OFF)
        divisors = list(dict.fromkeys(size for size in sizes if size > ROUND_OFF))[:MOST_DIVISORS]
        if not divisors or not math.isfinite(side := -sum(a * self.origins[j] for j, a in total.items())):
            return 0.0
        terms = [(signs[j] * a, whole[j], distances[j]) for j, a in total.items() if signs[j]]
        away = [term for term in terms if term[2] > ROUND_OFF]

        def efficacy(divisor: float) -> float:
            fraction = side / divisor % 1
            if not LEAST_FRACTION < fraction < 1 - LEAST_FRACTION:
                return 0.0
            violation = 1 - sum(coefficient(a / divisor, is_whole, fraction) * z for a, is_whole, z in away)
            if violation < LEAST_EFFICACY:
                return 0.0
            self.budget.spend(len(terms))
            norm = math.hypot(*(coefficient(a / divisor, is_whole, fraction) for a, is_whole, _ in terms))
            return float(violation / (norm + ROUND_OFF))

        score, best = max((efficacy(divisor), divisor) for divisor in divisors)
        return max((best, best / 2, best / 4, best / 8), key=efficacy) if score > LEAST_EFFICACY else 0.0
