"""The cuts found so far. Every cut enters through `Pool.finish`, which holds the numerical safeguards."""

import math
from math import inf
from typing import Any

import numpy as np
import scipy.sparse

from linform.backends.simplex._integer.arrays import doubled, floats, indices, ranked
from linform.backends.simplex._integer.domain import Domain
from linform.transforms._types import Floats, Indices, Sparse

# The least distance by which a cut must pass the relaxed point.
LEAST_EFFICACY = 1e-5
# The largest ratio between two coefficients of a cut.
DYNAMISM = 1e7
# A cut that has gone unviolated for this many rounds is no longer looked at.
OLDEST = 8


class Pool:
    """Cuts Σ value·x ≤ limit. Build one with `add`, in units in which a violation of 1 is large, then call `finish`."""

    def __init__(self, domain: Domain, x: Floats) -> None:
        self.domain = domain
        # The relaxed point, which its owner keeps current.
        self.x = x
        columns = len(x)
        self.longest = 200 + columns // 4
        self.draft = floats(columns)
        self.listed = indices(columns)
        self.support = indices(columns)
        self.length = 0
        self.start = indices(65)
        self.index = indices(1024)
        self.value = floats(1024)
        self.limit = floats(65)
        self.norm = floats(65)
        # −1 while a cut is in the relaxation.
        self.age = indices(65)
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
        self.draft[column] = total if abs(total) > 1e-13 * abs(coefficient) else 0.0

    def add_literal(self, literal: int, coefficient: float) -> None:
        self.add(literal >> 1, -coefficient if literal & 1 else coefficient)

    def finish(self, limit: float) -> bool:
        """Cleans the drafted cut, and keeps it if it is sound, violated and new."""
        limit = self._drop_small(self._tighten(limit))
        kept = limit < inf and self._store(limit)
        for k in range(self.length):
            self.draft[self.support[k]] = 0.0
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
        if not 1e-7 * magnitude < excess < inf:
            return limit
        excess += 1e-14 * magnitude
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
            if size > 0.0 and (size * DYNAMISM < largest or size * domain.width(column) <= 1e-6 * largest):
                limit -= coefficient * (domain.lower(column) if coefficient > 0.0 else domain.upper(column))
                self.draft[column] = 0.0
        return limit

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
        if length == 0 or length > self.longest or abs(limit) > 1e10 * largest:
            return False
        norm = math.sqrt(square)
        # Terms that cancel leave rounding error, which would pass for a cut once it is scaled up.
        limit += 1e-9 if largest < 0.5 else 0.0
        if activity - limit < LEAST_EFFICACY * max(norm, 1.0) + 1e-9 * abs(limit):
            return False
        key = math.floor(signature / norm * 1e10)
        twin = self.known.get(key, -1)
        if twin >= 0 and self.limit[twin] / self.norm[twin] < limit / norm + LEAST_EFFICACY:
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
        self.limit[self.count] = (limit + 1e-13 * abs(limit)) / largest
        self.norm[self.count] = norm / largest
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
            if 0 <= self.age[cut] < OLDEST:
                scores[cut] = self._score(cut)
                self.age[cut] = 0 if scores[cut] > 0.0 else self.age[cut] + 1
        order = ranked(scores, self.count)
        chosen = indices(most)
        count = 0
        entries = 0
        for place in range(self.count):
            cut = order[place]
            if scores[cut] <= 0.0 or count == most or entries > 20000 + 4 * self.x.shape[0]:
                break
            for k in range(self.start[cut], self.start[cut + 1]):
                self.draft[self.index[k]] = self.value[k] / self.norm[cut]
            other = 0
            while other < count and self._product(chosen[other]) <= parallelism * self.norm[chosen[other]]:
                other += 1
            for k in range(self.start[cut], self.start[cut + 1]):
                self.draft[self.index[k]] = 0.0
            if other == count:
                chosen[count] = cut
                count += 1
                entries += self.start[cut + 1] - self.start[cut]
                self.age[cut] = -1
        return np.asarray(chosen)[:count]

    def _product(self, cut: int) -> float:
        product = 0.0
        self.work += self.start[cut + 1] - self.start[cut]
        for k in range(self.start[cut], self.start[cut + 1]):
            product += self.value[k] * self.draft[self.index[k]]
        return product

    def _score(self, cut: int) -> float:
        """The violation over the norm on the columns that are off their bounds, less for a long cut."""
        violation = -self.limit[cut]
        self.work += 4 * (self.start[cut + 1] - self.start[cut])
        square = 1e-3 * self.norm[cut] * self.norm[cut]
        for k in range(self.start[cut], self.start[cut + 1]):
            column = self.index[k]
            x = self.x[column]
            violation += self.value[k] * x
            if (x - self.domain.lower(column) if self.value[k] > 0.0 else self.domain.upper(column) - x) > 1e-6:
                square += self.value[k] * self.value[k]
        if violation < LEAST_EFFICACY * self.norm[cut]:
            return 0.0
        return violation / math.sqrt(square * (10.0 + self.start[cut + 1] - self.start[cut]))  # type: ignore[no-any-return]

    def release(self, cuts: Any) -> None:
        """Takes back cuts that have left the relaxation."""
        np.asarray(self.age)[cuts] = 0

    def rows(self, cuts: Any) -> tuple[Sparse, Floats]:
        """The given cuts as a matrix and its upper limits."""
        end = self.start[self.count]
        parts = np.asarray(self.value)[:end], np.asarray(self.index)[:end], np.asarray(self.start)[: self.count + 1]
        matrix = scipy.sparse.csr_array(parts, shape=(self.count, self.x.shape[0]))[cuts]
        matrix.sort_indices()
        return matrix, np.asarray(self.limit)[cuts]
