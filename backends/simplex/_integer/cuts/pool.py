"""The cuts found so far. Every cut enters through `Pool.finish`, which holds the numerical safeguards.

A coefficient is only as accurate as the terms that were summed into it. The binary of a big-M row enters a cut twice,
on its own and through the row's slack, and at M = 10¹² the two terms cancel to about 1 with an error of 10⁻⁴. A cut
that misses a feasible point by so little looks harmless, but the next rounding of it removes the point by a whole unit.
So every sum carries a bound on its error, and the limit is relaxed to cover it.
"""

import math
from math import inf
from typing import Any

import numpy as np
import scipy.sparse

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.arrays import doubled, floats, indices, ranked
from linform.backends.simplex._integer.propagation.domain import Domain
from linform.transforms._types import Floats, Indices, Sparse


class Pool:
    """Cuts Σ value·x ≤ limit. Build one with `add`, in units in which a violation of 1 is large, then call `finish`."""

    def __init__(self, domain: Domain, x: Floats) -> None:
        self.domain = domain
        # The relaxed point, which its owner keeps current.
        self.x = x
        columns = len(x)
        self.longest = parameters.LONGEST_CUT + columns // parameters.COLUMNS_PER_CUT_ENTRY
        self.draft = floats(columns)
        self.error = floats(columns)
        self.listed = indices(columns)
        self.support = indices(columns)
        self.length = 0
        self.start = indices(parameters.FIRST_CAPACITY + 1)
        self.index = indices(parameters.FIRST_CAPACITY)
        self.value = floats(parameters.FIRST_CAPACITY)
        self.limit = floats(parameters.FIRST_CAPACITY + 1)
        self.norm = floats(parameters.FIRST_CAPACITY + 1)
        # −1 while a cut is in the relaxation.
        self.age = indices(parameters.FIRST_CAPACITY + 1)
        self.count = 0
        self.work = 0.0
        self.signature = np.random.default_rng(0).uniform(1.0, 2.0, columns)
        self.known: dict[float, int] = {}

    def add(self, column: int, coefficient: float) -> None:
        if not self.listed[column]:
            self.listed[column] = 1
            self.support[self.length] = column
            self.length += 1
        total = self.draft[column] + coefficient
        self.draft[column] = total if abs(total) > parameters.CUT_CANCELLATION * abs(coefficient) else 0.0
        self.error[column] += parameters.TERM_ROUND_OFF * abs(coefficient) + abs(total - self.draft[column])

    def allowance(self, column: int, error: float) -> float:
        """The most that this error in a column's coefficient can add to a sum. It may be infinite."""
        reach = max(abs(self.domain.lower(column)), abs(self.domain.upper(column)))
        if reach > parameters.LARGEST_REACH:
            return 0.0 if error < parameters.COEFFICIENT_ROUND_OFF else inf
        return error * reach if error * reach > parameters.HARMLESS_ERROR else 0.0

    def add_literal(self, literal: int, coefficient: float) -> None:
        self.add(literal >> 1, -coefficient if literal & 1 else coefficient)

    def finish(self, limit: float) -> bool:
        """Cleans the drafted cut, and keeps it if it is sound, violated and new."""
        for k in range(self.length):
            limit += self.allowance(self.support[k], self.error[self.support[k]])
        limit = self._drop_small(self._tighten(limit))
        kept = limit < inf and self._store(limit)
        for k in range(self.length):
            self.draft[self.support[k]] = 0.0
            self.error[self.support[k]] = 0.0
            self.listed[self.support[k]] = 0
        self.length = 0
        return kept

    def _tighten(self, limit: float) -> float:
        """Shrinks each integer's coefficient to the most by which the cut can be violated at all."""
        domain = self.domain
        excess = -limit
        magnitude = abs(limit)
        for k in range(self.length):
            column = self.support[k]
            if self.draft[column] != 0.0:
                term = self.draft[column] * (domain.upper(column) if self.draft[column] > 0.0 else domain.lower(column))
                excess += term
                magnitude += abs(term)
        if not parameters.LEAST_TIGHTENING_EXCESS * magnitude < excess < inf:
            return limit
        excess += parameters.CUT_ROUND_OFF * magnitude
        for k in range(self.length):
            column = self.support[k]
            if domain.whole[column] and self.draft[column] > excess:
                limit -= (self.draft[column] - excess) * domain.upper(column)
                self.draft[column] = excess
            elif domain.whole[column] and self.draft[column] < -excess:
                limit -= (self.draft[column] + excess) * domain.lower(column)
                self.draft[column] = -excess
        return limit

    def _drop_small(self, limit: float) -> float:
        """Replaces fixed columns and tiny terms by their bounds. The limit is infinite if such a bound is."""
        domain = self.domain
        largest = 0.0
        for k in range(self.length):
            if domain.width(self.support[k]) > 0.0:
                largest = max(largest, abs(self.draft[self.support[k]]))
        for k in range(self.length):
            column = self.support[k]
            coefficient = self.draft[column]
            size = abs(coefficient)
            negligible = parameters.NEGLIGIBLE_TERM * largest
            if size > 0.0 and (size * parameters.DYNAMISM < largest or size * domain.width(column) <= negligible):
                limit -= coefficient * (domain.lower(column) if coefficient > 0.0 else domain.upper(column))
                self.draft[column] = 0.0
        return limit

    def _whole_scale(self, largest: float) -> float:
        """A factor that makes all coefficients small integers, if all columns are whole; otherwise zero."""
        smallest = largest
        error = parameters.WHOLE_COEFFICIENT_ERROR
        for k in range(self.length):
            column = self.support[k]
            if self.draft[column] != 0.0:
                if not self.domain.whole[column]:
                    return 0.0
                smallest = min(smallest, abs(self.draft[column]))
        for multiple in range(1, parameters.WHOLE_MULTIPLES + 1):
            scale = multiple / smallest
            if scale * largest > parameters.LARGEST_WHOLE_COEFFICIENT:
                break
            k = 0
            while k < self.length and _distance_to_whole(scale * self.draft[self.support[k]]) <= error:
                k += 1
            if k == self.length:
                return scale
        return 0.0

    def _make_whole(self, scale: float, limit: float) -> float:
        """Rounds the scaled coefficients, and so the limit. The cut's activity is then whole, for later cuts to use."""
        limit *= scale
        limit += parameters.WHOLE_LIMIT_MARGIN + parameters.CUT_CANCELLATION * abs(limit)
        for k in range(self.length):
            column = self.support[k]
            coefficient = scale * self.draft[column]
            if coefficient != 0.0:
                error = _distance_to_whole(coefficient) + parameters.TERM_ROUND_OFF * abs(coefficient)
                limit += self.allowance(column, error)
                self.draft[column] = math.floor(coefficient + 0.5)
        return math.floor(limit) if limit < inf else inf

    def _store(self, limit: float) -> bool:
        activity = 0.0
        square = 0.0
        largest = 0.0
        signature = 0.0
        length = 0
        for k in range(self.length):
            column = self.support[k]
            coefficient = self.draft[column]
            activity += coefficient * self.x[column]
            square += coefficient * coefficient
            signature += coefficient * self.signature[column]
            largest = max(largest, abs(coefficient))
            length += coefficient != 0.0
        if length == 0 or length > self.longest or abs(limit) > parameters.LARGEST_LIMIT_RATIO * largest:
            return False
        norm = math.sqrt(square)
        # Terms that cancel leave rounding error, which would pass for a cut once it is scaled up.
        limit += parameters.SMALL_CUT_MARGIN if largest < 0.5 else 0.0
        if activity - limit < parameters.LEAST_EFFICACY * max(norm, 1.0) + parameters.RELATIVE_EFFICACY * abs(limit):
            return False
        key = math.floor(signature / norm * parameters.SIGNATURE_RESOLUTION)
        scale = self._whole_scale(largest)
        if scale > 0.0:
            limit, norm, largest = self._make_whole(scale, limit), scale * norm, 1.0
            if limit >= scale * activity:
                return False
        else:
            limit += parameters.CUT_CANCELLATION * abs(limit)
        twin = self.known.get(key, -1)
        if twin >= 0 and self.limit[twin] / self.norm[twin] < limit / norm + parameters.LEAST_EFFICACY:
            self.age[twin] = min(self.age[twin], 0)
            return self.age[twin] == 0  # type: ignore[no-any-return]
        self.known[key] = self.count
        end = self.start[self.count]
        self._reserve(end + length)
        for k in range(self.length):
            column = self.support[k]
            if self.draft[column] != 0.0:
                self.index[end] = column
                self.value[end] = self.draft[column] / largest
                end += 1
        self.limit[self.count] = limit / largest
        self.norm[self.count] = norm / largest
        self.age[self.count] = 0
        self.count += 1
        self.start[self.count] = end
        return True

    def _reserve(self, entries: int) -> None:
        while entries > self.index.shape[0]:
            self.index, self.value = doubled(self.index), doubled(self.value)
        if self.count + 1 == self.start.shape[0]:
            self.start, self.age = doubled(self.start), doubled(self.age)
            self.limit, self.norm = doubled(self.limit), doubled(self.norm)

    def select(self, most: int, parallelism: float) -> Indices:
        """The best violated cuts, no two of them more parallel than given. They now count as in the relaxation."""
        scores = floats(self.count)
        for cut in range(self.count):
            if 0 <= self.age[cut] < parameters.OLDEST:
                scores[cut] = self._score(cut)
                self.age[cut] = 0 if scores[cut] > 0.0 else self.age[cut] + 1
        order = ranked(scores, self.count)
        chosen = indices(most)
        count = 0
        entries = 0
        most_entries = parameters.ROUND_NONZEROS + parameters.ROUND_NONZEROS_PER_COLUMN * self.x.shape[0]
        # The entries of the chosen cuts over their norms, from 1 up, in a linked list for each column.
        room = min(most_entries + self.longest, self.start[self.count]) + 1
        latest, earlier, owner, unit = indices(self.x.shape[0]), indices(room), indices(room), floats(room)
        cosine = floats(most)
        for place in range(self.count):
            cut = order[place]
            if scores[cut] <= 0.0 or count == most or entries > most_entries:
                break
            for k in range(self.start[cut], self.start[cut + 1]):
                entry = latest[self.index[k]]
                while entry:
                    cosine[owner[entry]] += unit[entry] * self.value[k]
                    entry = earlier[entry]
                    self.work += 2
            largest = 0.0
            for other in range(count):
                largest = max(largest, cosine[other])
                cosine[other] = 0.0
            self.work += count
            if largest <= parallelism * self.norm[cut]:
                for k in range(self.start[cut], self.start[cut + 1]):
                    entries += 1
                    earlier[entries], owner[entries] = latest[self.index[k]], count
                    unit[entries] = self.value[k] / self.norm[cut]
                    latest[self.index[k]] = entries
                chosen[count] = cut
                count += 1
                self.age[cut] = -1
        return np.asarray(chosen)[:count]

    def _score(self, cut: int) -> float:
        """The violation over the norm on the columns that are off their bounds, less for a long cut."""
        violation = -self.limit[cut]
        self.work += parameters.TEST_CHARGE * (self.start[cut + 1] - self.start[cut])
        square = parameters.SCORE_NORM_SHARE * self.norm[cut] * self.norm[cut]
        for k in range(self.start[cut], self.start[cut + 1]):
            column = self.index[k]
            x = self.x[column]
            violation += self.value[k] * x
            distance = x - self.domain.lower(column) if self.value[k] > 0.0 else self.domain.upper(column) - x
            if distance > parameters.OFF_BOUND:
                square += self.value[k] * self.value[k]
        if violation < parameters.LEAST_EFFICACY * self.norm[cut]:
            return 0.0
        return violation / math.sqrt(square * (parameters.SCORE_LENGTH + self.start[cut + 1] - self.start[cut]))  # type: ignore[no-any-return]

    def release(self, cuts: Any) -> None:
        """Takes back cuts that have left the relaxation."""
        np.asarray(self.age)[cuts] = 0

    def forget_old(self, held: Any) -> Indices:
        """Frees the cuts that are too old, and returns the new numbers of the held ones. Negative numbers stay."""
        kept = np.flatnonzero(np.asarray(self.age)[: self.count] < parameters.OLDEST)
        places = np.full(self.count, -1, np.int32)
        places[kept] = np.arange(len(kept))
        matrix, limits = self.rows(kept)
        self.count = len(kept)
        np.asarray(self.start)[: self.count + 1] = matrix.indptr
        np.asarray(self.index)[: matrix.nnz], np.asarray(self.value)[: matrix.nnz] = matrix.indices, matrix.data
        np.asarray(self.limit)[: self.count] = limits
        np.asarray(self.norm)[: self.count] = np.asarray(self.norm)[kept]
        np.asarray(self.age)[: self.count] = np.asarray(self.age)[kept]
        moved = places.tolist()
        self.known = {key: moved[cut] for key, cut in self.known.items() if moved[cut] >= 0}
        renumbered: Indices = np.where(held < 0, held, places[np.maximum(held, 0)])
        return renumbered

    def rows(self, cuts: Any) -> tuple[Sparse, Floats]:
        """The given cuts as a matrix and its upper limits."""
        end = self.start[self.count]
        parts = np.asarray(self.value)[:end], np.asarray(self.index)[:end], np.asarray(self.start)[: self.count + 1]
        matrix = scipy.sparse.csr_array(parts, shape=(self.count, self.x.shape[0]))[cuts]
        matrix.sort_indices()
        return matrix, np.asarray(self.limit)[cuts]


def _distance_to_whole(value: float) -> float:
    return abs(value - math.floor(value + 0.5))
