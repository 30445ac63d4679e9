"""Lifted cover cuts. A cover is a set of binaries that together overfill a knapsack, so one of them must stay out.

A knapsack without continuous terms is lifted one binary at a time, exactly, by dynamic programming (Gu, Nemhauser and
Savelsbergh, 1998). One with them is lifted all at once by a superadditive function (Marchand and Wolsey, 1999).
"""

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.arrays import floats, indices
from linform.backends.simplex._integer.cuts.knapsack import Knapsack


class Coverer:
    """Works on a freshly rewritten knapsack, and leaves its binaries with positive coefficients."""

    def __init__(self, knapsack: Knapsack) -> None:
        self.knapsack = knapsack
        size = self.knapsack.columns + self.knapsack.rows
        self.order = indices(size)
        self.key = floats(size)
        self.count = 0
        # The cover is order[:size], and overfills the knapsack by `excess`.
        self.size = 0
        self.excess = 0.0
        self.tolerance = 0.0
        # The least weight at which the lifted terms add up to each total or more.
        self.lightest = floats(parameters.LIFTING_TABLE + 1)
        self.total = 0
        self.heavy = floats(size + 1)

    def separate(self) -> bool:
        knapsack = self.knapsack
        pure = knapsack.continuous_terms == 0
        self.count = 0
        for term in range(knapsack.terms):
            knapsack.lifted[term] = 0.0
            if knapsack.span[term] == 1.0:
                if knapsack.coefficient[term] < 0.0:
                    knapsack.complement(term)
                if knapsack.value[term] > parameters.OFF_BOUND:
                    self.order[self.count] = term
                    tie = parameters.COVER_TIE_BREAK * knapsack.coefficient[term] / (1.0 + knapsack.coefficient[term])
                    self.key[term] = knapsack.value[term] + tie
                    self.count += 1
            elif knapsack.coefficient[term] < 0.0:
                pure = False
        self.tolerance = parameters.COVER_RELATIVE_TOLERANCE * knapsack.magnitude + parameters.COVER_TOLERANCE
        self._sort(0, self.count)
        self.size = 0
        self.excess = -knapsack.limit
        while self.size < self.count and self.excess <= parameters.COVER_MARGIN * self.tolerance:
            self.excess += knapsack.coefficient[self.order[self.size]]
            self.size += 1
        if self.excess <= parameters.COVER_MARGIN * self.tolerance or self.size == 0:
            return False
        return self._lift_in_turn() if pure else self._lift_at_once()

    def _sort(self, start: int, end: int) -> None:
        """Shell's sort of part of the order, by falling key."""
        gap = end - start
        while gap > 1:
            gap = (gap + 1) // 3 if gap > 4 else 1
            for k in range(start + gap, end):
                term = self.order[k]
                place = k
                while place >= start + gap and self.key[self.order[place - gap]] < self.key[term]:
                    self.order[place] = self.order[place - gap]
                    place -= gap
                self.order[place] = term

    def _lift_in_turn(self) -> bool:
        """From the cover's fractional members: lifts up the other fractional ones, down the ones, up the rest."""
        knapsack = self.knapsack
        ones = 0
        room = knapsack.limit + self.tolerance
        while ones < self.size - 1 and knapsack.value[self.order[ones]] > 1.0 - parameters.OFF_BOUND:
            room -= knapsack.coefficient[self.order[ones]]
            ones += 1
        self.total = 0
        self.lightest[0] = 0.0
        excess = self.excess
        # Members that the cover can spare are left to the lifting.
        for k in range(self.size - 1, ones - 1, -1):
            weight = knapsack.coefficient[self.order[k]]
            if excess - weight > parameters.COVER_MARGIN * self.tolerance:
                excess -= weight
            elif not self._enter(self.order[k], 1):
                return False
        limit = self.total - 1
        if room < 0.0 or limit < 0:
            return False
        for k in range(ones, self.count):
            term = self.order[k]
            fits = knapsack.lifted[term] == 0.0 and knapsack.coefficient[term] <= room
            if fits and not self._enter(term, limit - self._best(room - knapsack.coefficient[term])):
                return False
        for k in range(ones - 1, -1, -1):
            room += knapsack.coefficient[self.order[k]]
            profit = max(self._best(room) - limit, 0)
            limit += profit
            if not self._enter(self.order[k], profit):
                return False
        violation = -1.0 * limit
        for k in range(self.count):
            violation += knapsack.lifted[self.order[k]] * knapsack.value[self.order[k]]
        if violation < parameters.COVER_VIOLATION:
            return False
        # From here on no total above the limit is ever looked up.
        for term in range(knapsack.terms):
            if (
                knapsack.span[term] == 1.0
                and knapsack.lifted[term] == 0.0
                and knapsack.value[term] <= 1.0 - parameters.OFF_BOUND
            ):
                self.total = min(self.total, limit)
                if not self._enter(term, limit - self._best(room - knapsack.coefficient[term])):
                    break
        return knapsack.emit(0.0, limit)

    def _best(self, room: float) -> int:
        """The largest total of the lifted terms that fits."""
        total = self.total
        while total > 0 and self.lightest[total] > room:
            total -= 1
        return total

    def _enter(self, term: int, profit: int) -> bool:
        """Gives a term its coefficient, unless the table would overflow."""
        if profit <= 0:
            return True
        if self.total + profit > parameters.LIFTING_TABLE:
            return False
        weight = self.knapsack.coefficient[term]
        self.knapsack.lifted[term] = profit
        for total in range(self.total + profit, 0, -1):
            taken = self.lightest[max(total - profit, 0)] + weight
            if total > self.total or taken < self.lightest[total]:
                self.lightest[total] = taken
        self.total += profit
        self.knapsack.work += self.total
        return True

    def _lift_at_once(self) -> bool:
        """Σ min(a, λ)·(y − 1) over the cover + Σ φ(a)·y over the rest ≤ s − λ, where λ is the excess."""
        knapsack = self.knapsack
        excess = self.excess
        for k in range(self.size):
            self.key[self.order[k]] = knapsack.coefficient[self.order[k]]
        self._sort(0, self.size)
        limit = -excess
        # heavy[i] is the sum of the i largest weights in the cover, among those above the excess.
        count = 0
        for k in range(self.size):
            weight = knapsack.coefficient[self.order[k]]
            knapsack.lifted[self.order[k]] = min(weight, excess)
            limit += min(weight, excess)
            if weight > excess:
                self.heavy[count + 1] = self.heavy[count] + weight
                count += 1
        if count == 0 or excess < parameters.COVER_LEAST_EXCESS * self.heavy[1]:
            return False
        violation = -limit - knapsack.continuous_value
        for term in range(knapsack.terms):
            weight = knapsack.coefficient[term]
            if knapsack.span[term] != 1.0:
                knapsack.lifted[term] = min(weight, 0.0)
            elif knapsack.lifted[term] == 0.0:
                steps = 0
                while steps < count and weight > self.heavy[steps + 1] - excess:
                    steps += 1
                beyond = weight - self.heavy[steps]
                knapsack.lifted[term] = steps * excess + (beyond if steps == count else min(beyond, 0.0))
            violation += knapsack.lifted[term] * knapsack.value[term]
            knapsack.lifted[term] /= excess
        limit += parameters.CUT_ROUND_OFF * knapsack.magnitude
        return violation > parameters.COVER_VIOLATION * excess and knapsack.emit(1.0 / excess, limit / excess)
