"""Reliability branching (Achterberg, Koch and Martin, 2005).

A literal's pseudocost is the mean rise of the objective per unit that branching has pushed it up. Until a column has
been seen often enough, its two children are tried for a few iterations each, which is strong branching.
"""

import math
from math import inf

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.arrays import floats, indices
from linform.backends.simplex._integer.common.outcome import PRUNED, SOLVED, UNFINISHED
from linform.backends.simplex._integer.relaxation.relaxation import Relaxation
from linform.transforms._types import Floats


class Brancher:
    """Chooses the column to branch on."""

    def __init__(self, relaxation: Relaxation, history: Floats, noise: Floats) -> None:
        self.relaxation = relaxation
        # By literal, with the totals in a last entry. The history outlives restarts.
        self.gain, self.gains = history[0], history[1]
        self.inferences, self.failures, self.trials = history[2], history[3], history[4]
        self.analysis = self.relaxation.learner.analysis
        self.total = 2 * relaxation.columns
        self.noise = noise
        self.candidate = indices(relaxation.columns)
        self.value = floats(relaxation.columns)
        self.priority = floats(relaxation.columns)
        self.work = 0.0
        self.iterations = 0.0
        # The choice: a column, its value, and bounds on the objective in its two children.
        self.column = -1
        self.at = 0.0
        self.up_bound = 0.0
        self.down_bound = 0.0
        # What the last trial showed: an estimate of the child's objective, and a proven bound.
        self.estimate = 0.0
        self.proven = 0.0

    def record_gain(self, literal: int, distance: float, gain: float) -> None:
        if distance > parameters.LEAST_BRANCHING_DISTANCE:
            rate = max(gain, 0.0) / distance
            self.gain[literal] += rate
            self.gains[literal] += 1.0
            self.gain[self.total] += rate
            self.gains[self.total] += 1.0

    def record_trial(self, literal: int, inferences: int, failed: bool) -> None:
        self.inferences[literal] += inferences
        self.failures[literal] += failed
        self.trials[literal] += 1.0
        self.inferences[self.total] += inferences
        self.failures[self.total] += failed
        self.trials[self.total] += 1.0

    def pseudocost(self, literal: int) -> float:
        if self.gains[literal] == 0.0:
            literal = self.total
        return self.gain[literal] / self.gains[literal] if self.gains[literal] > 0.0 else 1.0

    def _score(self, column: int, up: float, down: float) -> float:
        """The product of the two gains; failures and inferences decide where the objective does not move."""
        mean = max(self.pseudocost(self.total), parameters.LEAST_MEAN_GAIN)
        product = max(up / mean, parameters.LEAST_GAIN) * max(down / mean, parameters.LEAST_GAIN)
        ups, downs = self.trials[2 * column] + 1.0, self.trials[2 * column + 1] + 1.0
        failures = self.failures[2 * column] / ups + self.failures[2 * column + 1] / downs
        usual = self.inferences[self.total] / (self.trials[self.total] + 1.0) + 1.0
        inferences = (self.inferences[2 * column] / ups + 1.0) * (self.inferences[2 * column + 1] / downs + 1.0)
        tie = parameters.FAILURE_WEIGHT * failures
        tie += parameters.INFERENCE_WEIGHT * inferences / (inferences + usual * usual)
        conflicts = self.analysis.activity[2 * column] + self.analysis.activity[2 * column + 1]
        if conflicts > 0.0:
            typical = self.analysis.total / max(self.relaxation.fractionals, 1)
            tie += parameters.CONFLICT_WEIGHT * conflicts / (conflicts + typical)
        return (product + tie) * (1.0 + parameters.SCORE_NOISE * self.noise[column])  # type: ignore[no-any-return]

    def predicted_rise(self) -> float:
        """How much the objective is expected to rise before the current point is whole."""
        rise = 0.0
        for k in range(self.relaxation.fractionals):
            column = self.relaxation.fractional[k]
            part = self.relaxation.x[column] - math.floor(self.relaxation.x[column])
            rise += min((1.0 - part) * self.pseudocost(2 * column), part * self.pseudocost(2 * column + 1))
        return rise

    def choose(self, trust: float, iteration_limit: int) -> None:
        """Sets the choice for the solved relaxation. A child's bound is infinite if a trial has pruned it.

        `trust`, from 0 to 1, scales how many observations a pseudocost needs.
        """
        relaxation = self.relaxation
        objective = relaxation.objective
        self.up_bound = objective
        self.down_bound = objective
        best = -1.0
        count = 0
        for k in range(relaxation.fractionals):
            column = relaxation.fractional[k]
            value = relaxation.x[column]
            part = value - math.floor(value)
            up = (1.0 - part) * self.pseudocost(2 * column)
            score = self._score(column, up, part * self.pseudocost(2 * column + 1))
            ups = self.gains[2 * column] + self.failures[2 * column]
            if min(ups, self.gains[2 * column + 1] + self.failures[2 * column + 1]) < trust * parameters.RELIABLE:
                self.candidate[count] = column
                self.value[count] = value
                self.priority[count] = score
                count += 1
            elif score > best:
                best = score
                self.column, self.at = column, value
        if count:
            work, iterations = relaxation.budget.work, relaxation.budget.iterations
            self._try_candidates(count, best, iteration_limit)
            self.work += relaxation.budget.work - work
            self.iterations += relaxation.budget.iterations - iterations + parameters.LOOKAHEAD

    def _try_candidates(self, count: int, best: float, iteration_limit: int) -> None:
        objective = self.relaxation.objective
        self.relaxation.save()
        idle = 0
        for _ in range(min(count, parameters.STRONG_CANDIDATES)):
            first = 0
            for k in range(count):
                if self.priority[k] > self.priority[first]:
                    first = k
            self.priority[first] = -1.0
            column, value = self.candidate[first], self.value[first]
            self._try_child(2 * column, value, objective, iteration_limit)
            up, up_bound = self.estimate, self.proven
            down, down_bound = objective, objective
            if up_bound < inf:
                self._try_child(2 * column + 1, -value, objective, iteration_limit)
                down, down_bound = self.estimate, self.proven
            pruned = max(up_bound, down_bound) > self.relaxation.cutoff or max(up_bound, down_bound) == inf
            score = inf if pruned else self._score(column, up - objective, down - objective)
            # Where nothing moves the objective, further trials are unlikely to tell the columns apart.
            least = objective + parameters.STRONG_LEAST_RISE * abs(objective)
            idle += 1 if max(up, down) > least else parameters.STRONG_STALL_PENALTY
            if score > best:
                best, idle = score, 0
                self.column, self.at = column, value
                self.up_bound, self.down_bound = up_bound, down_bound
            if pruned or idle >= parameters.LOOKAHEAD or self.relaxation.budget.is_over():
                break

    def _try_child(self, literal: int, value: float, objective: float, iteration_limit: int) -> None:
        relaxation = self.relaxation
        domain = relaxation.domain
        mark = domain.size
        target = math.ceil(value)
        domain.tighten(literal, target)
        result = relaxation.solve(iteration_limit)
        self.record_trial(literal, domain.size - mark, result == PRUNED)
        self.estimate = objective
        self.proven = objective
        if result == PRUNED:
            self.proven = inf
            if relaxation.cutoff < inf and not domain.infeasible:
                self.record_gain(literal, target - value, relaxation.cutoff - objective)
        elif result == SOLVED or result == UNFINISHED:
            self.estimate = max(objective, relaxation.objective)
            self.record_gain(literal, target - value, self.estimate - objective)
            if result == SOLVED:
                self.proven = self.estimate
                if relaxation.fractionals == 0:
                    relaxation.offer(relaxation.x_array)
        relaxation.restore(mark)
