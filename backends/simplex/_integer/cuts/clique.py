"""Clique cuts: of binaries that exclude each other in pairs, at most one is true.

A brief branch and bound finds heavy cliques among the fractional literals, whose conflicts come from probing. Each is
then extended by false literals, whose conflicts are read from the rows, since there are too many of them to probe.
"""

from typing import Any

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.arrays import compressed, floats, indices, ranked
from linform.backends.simplex._integer.cuts.pool import Pool
from linform.backends.simplex._integer.propagation.implications import Implications


class Cliques:
    """Serves every round of a run."""

    def __init__(self, problem: Any, implications: Implications, pool: Pool) -> None:
        self.implications = implications
        self.pool = pool
        sides, bounds = problem.sides[:-1], np.asarray(self.implications.domain.bound)
        self.side_start, self.side, self.side_weight = compressed(sides.tocsc())
        # Two literals conflict if their weights in a side add up to more than its room. Later bounds only leave less.
        error = parameters.SLACK_ROUND_OFF * (sides @ np.abs(bounds) + np.abs(problem.limits[:-1]))
        self.room = problem.limits[:-1] - sides @ bounds + error + parameters.FEASIBILITY
        # The weight in each side of the literal that is being tested.
        self.taken = floats(sides.shape[0])
        literals = len(bounds)
        self.weight = floats(literals)
        self.votes = indices(literals)
        self.members = indices(literals)
        self.candidates = indices(literals)
        # The order of the candidates: their weight, or later their reduced cost.
        self.merit = floats(literals)
        # The fractional literals by falling weight, and one more than each literal's place among them.
        self.vertex = indices(0)
        self.place = indices(literals)
        self.adjacent = np.zeros((0, 0), np.int8)
        # The search: its clique, and for each depth the vertices that could join. The best clique is in `members`.
        self.clique = indices(parameters.LARGEST_CLIQUE + 1)
        self.open = np.zeros((parameters.LARGEST_CLIQUE + 1, parameters.CLIQUE_VERTICES + 1), np.int32)
        self.size = 0
        self.best = 0.0
        self.steps = 0

    def separate(self, reduced: Any, work: float) -> None:
        """Seeks the heaviest clique around each fractional literal that no clique of this round holds yet."""
        implications, pool = self.implications, self.pool
        work += pool.work
        count = self._find_vertices()
        if count == 0:
            return
        # Each vertex's neighbours, which come out in the order of the vertices.
        neighbours = np.empty((count + 1, count + 1), np.int32)
        degree = indices(count + 1)
        self.adjacent = np.zeros((count + 1, count + 1), np.int8)
        for k in range(1, count + 1):
            literal = self.vertex[k - 1]
            pool.work += implications.last[literal] - implications.first[literal]
            for entry in range(implications.first[literal], implications.last[literal]):
                other = self.place[implications.conflict[entry]]
                if other:
                    self.adjacent[k, other] = 1
                    self.adjacent[other, k] = 1
                    neighbours[other, degree[other]] = k
                    degree[other] += 1
        used = indices(count + 1)
        for seed in range(1, count + 1):
            if used[seed] or degree[seed] == 0 or pool.work > work:
                continue
            for k in range(degree[seed]):
                self.open[1, k] = neighbours[seed, k]
            self.clique[0] = seed
            self.size, self.best, self.steps = 0, parameters.CLIQUE_WEIGHT, 0
            self._grow(1, degree[seed], self.weight[self.vertex[seed - 1]])
            if self.size:
                for k in range(self.size):
                    used[self.place[self.members[k]]] = 1
                self._extend(reduced, work)
                limit = 1.0
                for k in range(self.size):
                    pool.add_literal(self.members[k], 1.0)
                    limit += implications.domain.bound[self.members[k]]
                pool.finish(limit)

    def _find_vertices(self) -> int:
        implications = self.implications
        count = 0
        for literal in range(self.weight.shape[0]):
            truth = implications.truth(literal)
            self.place[literal] = 0
            self.weight[literal] = 0.0
            if parameters.OFF_BOUND < truth < 1.0 - parameters.OFF_BOUND and implications.is_binary(literal >> 1):
                self.weight[literal] = truth
                if implications.last[literal] > implications.first[literal]:
                    self.candidates[count] = literal
                    self.merit[count] = truth
                    count += 1
        self.vertex = np.asarray(self.candidates)[ranked(self.merit, count)]
        count = min(count, parameters.CLIQUE_VERTICES)
        for k in range(count):
            self.place[self.vertex[k]] = k + 1
        return count

    def _grow(self, depth: int, count: int, total: float) -> None:
        """Tries each of the `count` open vertices as the next member of a clique of this size and weight."""
        if count == 0 or depth == parameters.LARGEST_CLIQUE:
            if total > self.best:
                self.size, self.best = depth, total
                for k in range(depth):
                    self.members[k] = self.vertex[self.clique[k] - 1]
            return
        rest = 0.0
        for k in range(count):
            rest += self.weight[self.vertex[self.open[depth, k] - 1]]
        for k in range(count):
            if total + rest <= self.best or (k and self.steps > parameters.CLIQUE_STEPS):
                return
            self.steps += 1
            self.pool.work += parameters.TEST_CHARGE * (count - k)
            joining = self.open[depth, k]
            left = 0
            for later in range(k + 1, count):
                if self.adjacent[joining, self.open[depth, later]]:
                    self.open[depth + 1, left] = self.open[depth, later]
                    left += 1
            self.clique[depth] = joining
            weight = self.weight[self.vertex[joining - 1]]
            self._grow(depth + 1, left, total + weight)
            rest -= weight

    def _extend(self, reduced: Any, work: float) -> None:
        """Adds literals that conflict with every member, those of least reduced cost first."""
        implications = self.implications
        first = self.size
        for k in range(first):
            self._vote(self.members[k], 1)
        count = 0
        for entry in range(implications.first[self.members[0]], implications.last[self.members[0]]):
            literal = implications.conflict[entry]
            if self.votes[literal] == first and implications.is_binary(literal >> 1):
                self.candidates[count] = literal
                self.merit[count] = -abs(reduced[literal >> 1])
                count += 1
        for k in range(first):
            self._vote(self.members[k], -1)
        if count == 0:
            return
        order = ranked(self.merit, count)
        for place in range(count):
            if self.size == self.pool.longest or self.pool.work > work:
                break
            literal = self.candidates[order[place]]
            for entry in range(self.side_start[literal], self.side_start[literal + 1]):
                self.taken[self.side[entry]] = self.side_weight[entry]
            k = self.size - 1
            while k >= first and self._shares_a_side(self.members[k]):
                k -= 1
            self.pool.work += parameters.ENTRY_CHARGE * (self.size - k)
            for entry in range(self.side_start[literal], self.side_start[literal + 1]):
                self.taken[self.side[entry]] = 0.0
            if k < first:
                self.members[self.size] = literal
                self.size += 1

    def _shares_a_side(self, literal: int) -> bool:
        """Whether some side has no room for this literal beside the weights that are taken."""
        for entry in range(self.side_start[literal], self.side_start[literal + 1]):
            side = self.side[entry]
            if self.taken[side] > 0.0 and self.taken[side] + self.side_weight[entry] > self.room[side]:
                return True
        return False

    def _vote(self, literal: int, change: int) -> None:
        implications = self.implications
        self.pool.work += implications.last[literal] - implications.first[literal]
        for entry in range(implications.first[literal], implications.last[literal]):
            self.votes[implications.conflict[entry]] += change
