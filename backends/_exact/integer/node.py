"""The work at one node: propagate, solve in floats, prove what can be proved, and choose a column to branch on."""

from __future__ import annotations

import math

import numpy as np

from linform.backends._exact.integer.domain import Domain
from linform.backends.simplex._revised import codes
from linform.backends.simplex._revised.engine import Engine

INFINITY = float("inf")
# How a node ends. IN_DOUBT asks for its exact LP, and AGAIN for another solve, since its bounds have changed.
PRUNED, BRANCH, IN_DOUBT, AGAIN = 0, 1, 2, 3
# None of the numbers below bears on what is proved; they only steer the search.
INTEGRALITY = 1e-6
# From here on a float has no fraction to speak of.
LARGEST_VALUE = 1e12
# The engine stops early only this far beyond the cutoff, relatively, which leaves room for the safe bound's margin.
OVERSHOOT = 1e-7
# An objective this near to the cutoff, relatively, may be equal to it.
TIE = 1e-10
# Strong branching: until a column has this many observations each way, for at most this many columns and iterations,
# and until this many columns in a row brought nothing better.
RELIABLE = 4
MOST_TRIALS = 50
TRIAL_ITERATIONS = 60
LOOKAHEAD = 8
# The least gain that counts in a product of two, as a share of the mean gain.
LEAST_GAIN = 1e-6


class Node:
    """Serves every node in turn. After BRANCH, `column` is to be split at `value`. Objectives have no offset."""

    def __init__(self, engine: Engine, domain: Domain, ties_count: bool) -> None:
        """`ties_count` says that a point whose objective equals the cutoff is of interest."""
        self.engine, self.domain, self.ties_count = engine, domain, ties_count
        self.integers = np.flatnonzero(np.asarray(self.domain.integer)).astype(np.int32)
        self.x = self.x_array = np.zeros(domain.columns)
        self.y = np.zeros(domain.rows)
        # The bounds that the engine has. Continuous columns keep the problem's own.
        self.loaded_lower, self.loaded_upper = np.full(domain.columns, np.nan), np.full(domain.columns, np.nan)
        self.candidates, self.scores = np.zeros(domain.columns, dtype=np.int32), np.zeros(domain.columns)
        # Pseudocosts, at 2j for down and 2j + 1 for up, and over all columns in the last place.
        self.gains, self.counts = np.zeros(2 * domain.columns + 1), np.zeros(2 * domain.columns + 1)
        self.objective = self.bound = -INFINITY
        self.column = 0
        self.value = 0.0

    def work(self) -> float:
        """In the engine's units, since the node's creation."""
        return self.engine.work + 4.0 * self.domain.work

    def solve(self, slot: int, distance: float, before: float) -> int:
        """The node arose by moving a column this `distance` from an LP of objective `before`; `slot` is −1 if not."""
        self.bound = -INFINITY
        state = self.relax()
        if slot >= 0 and self.objective > -INFINITY:
            self.learn(slot, distance, min(self.objective, self.cutoff()) - before)
        if state != BRANCH:
            return state
        self.domain.fix_by_reduced_costs(self.bound)
        count = self.find_candidates()
        if count == 0:
            return IN_DOUBT
        return self.choose(count) if self.domain.propagate() else PRUNED

    def cutoff(self) -> float:
        return self.domain.row_upper[self.domain.rows]  # type: ignore[no-any-return]

    def relax(self) -> int:
        """Solves the relaxation. After BRANCH, `x`, `objective` and `bound` are current."""
        self.objective = -INFINITY
        if not self.domain.propagate():
            return PRUNED
        cutoff = self.cutoff()
        limit = 1000 + 20 * (self.domain.rows + self.domain.columns)
        outcome = self.run(limit, cutoff + OVERSHOOT * (1.0 + abs(cutoff)))
        if outcome == codes.CUTOFF and not self.proves_pruned(outcome):
            outcome = self.run(limit, INFINITY)
        elif outcome == codes.CUTOFF:
            self.objective = cutoff
            return PRUNED
        if outcome != codes.OPTIMAL:
            return PRUNED if self.proves_pruned(outcome) else IN_DOUBT
        self.objective = self.engine.objective()
        self.engine.get_duals(self.y)
        self.bound = self.domain.dual_bound(self.y, 1.0)
        if self.bound > cutoff:
            return PRUNED
        self.engine.get_x(self.x)
        margin = TIE * (1.0 + abs(self.objective))
        return IN_DOUBT if self.objective > (cutoff + margin if self.ties_count else cutoff - margin) else BRANCH

    def run(self, iterations: int, cutoff: float) -> int:
        domain = self.domain
        for k in range(self.integers.shape[0]):
            j = self.integers[k]
            if domain.lower[j] != self.loaded_lower[j] or domain.upper[j] != self.loaded_upper[j]:
                self.loaded_lower[j], self.loaded_upper[j] = domain.lower[j], domain.upper[j]
                self.engine.set_bounds(j, domain.lower[j], domain.upper[j])
        return self.engine.solve(iterations, cutoff)

    def proves_pruned(self, outcome: int) -> bool:
        if outcome == codes.INFEASIBLE:
            self.engine.get_farkas(self.y)
            return self.domain.dual_bound(self.y, 0.0) > 0.0
        if not self.engine.objective() > self.cutoff():
            return False
        self.engine.get_duals(self.y)
        return self.domain.dual_bound(self.y, 1.0) > self.cutoff()

    def find_candidates(self) -> int:
        count = 0
        for k in range(self.integers.shape[0]):
            j = self.integers[k]
            value = self.x[j]
            if self.loaded_lower[j] < value < self.loaded_upper[j] and abs(value) < LARGEST_VALUE:
                part = value - math.floor(value)
                if INTEGRALITY < part < 1.0 - INTEGRALITY:
                    self.candidates[count] = j
                    self.scores[count] = self.score(part * self.rate(2 * j), (1.0 - part) * self.rate(2 * j + 1))
                    count += 1
        return count

    def choose(self, count: int) -> int:
        """Reliability branching."""
        domain = self.domain
        for k in range(count):
            j = self.candidates[k]
            if not domain.lower[j] < self.x[j] < domain.upper[j]:
                return AGAIN
        best = -1.0
        trials, idle = 0, 0
        for _ in range(count):
            place = 0
            for k in range(count):
                if self.scores[k] > self.scores[place]:
                    place = k
            j, score = self.candidates[place], self.scores[place]
            self.scores[place] = -1.0
            value = self.x[j]
            if min(self.counts[2 * j], self.counts[2 * j + 1]) < RELIABLE and trials < MOST_TRIALS:
                if trials == 0:
                    self.save()
                trials += 1
                down = self.trial(j, 0)
                if down == INFINITY:
                    return AGAIN if domain.restrict(j, math.ceil(value), INFINITY) else PRUNED
                up = self.trial(j, 1)
                if up == INFINITY:
                    return AGAIN if domain.restrict(j, -INFINITY, math.floor(value)) else PRUNED
                score = self.score(down, up)
            idle += 1
            if score > best or best < 0.0:
                best, idle = max(0.0, score), 0
                self.column, self.value = j, value
            if idle >= LOOKAHEAD:
                break
        return BRANCH

    def save(self) -> None:
        self.saved_lower, self.saved_upper = self.loaded_lower.copy(), self.loaded_upper.copy()
        self.engine.save()

    def trial(self, j: int, up: int) -> float:
        """The gain of a few iterations in one child; infinite if the child is proved to hold nothing of interest."""
        domain, value = self.domain, self.x[j]
        mark, cutoff = domain.size, self.cutoff()
        edge = math.ceil(value) if up else math.floor(value)
        gain = INFINITY
        if domain.restrict(j, edge if up else -INFINITY, INFINITY if up else edge) and domain.propagate():
            outcome = self.run(TRIAL_ITERATIONS, cutoff + OVERSHOOT * (1.0 + abs(cutoff)))
            reached = cutoff if outcome == codes.INFEASIBLE else min(self.engine.objective(), cutoff)
            gain = reached - self.objective if self.objective < reached < INFINITY else 0.0
            self.learn(2 * j + up, abs(edge - value), gain)
            if self.proves_pruned(outcome):
                gain = INFINITY
            self.engine.restore()
            self.loaded_lower[:] = self.saved_lower
            self.loaded_upper[:] = self.saved_upper
        domain.undo(mark)
        return gain

    def learn(self, slot: int, distance: float, gain: float) -> None:
        if abs(gain) < INFINITY and distance > INTEGRALITY:
            rate = max(gain, 0.0) / distance
            self.gains[slot] += rate
            self.counts[slot] += 1.0
            self.gains[2 * self.domain.columns] += rate
            self.counts[2 * self.domain.columns] += 1.0

    def rate(self, slot: int) -> float:
        """The mean gain for each unit of distance; that of all columns for one that has no history."""
        if self.counts[slot] == 0.0:
            slot = 2 * self.domain.columns
        return self.gains[slot] / self.counts[slot] if self.counts[slot] > 0.0 else 1.0

    def score(self, down: float, up: float) -> float:
        least = LEAST_GAIN * self.rate(2 * self.domain.columns)
        return max(down, least) * max(up, least)
