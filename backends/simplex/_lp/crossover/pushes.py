"""Pushes a complementary pair of solutions to a basic one (Megiddo; Bixby and Saltzman).

A primal push moves a nonbasic variable to a bound, and the basic variables follow along its column of the tableau. A
dual push moves a basic variable's reduced cost to zero, and the others follow along its row. Whatever blocks the move
is exchanged with the pushed variable, so each push takes at most one pivot. A variable with a reduced cost may not
leave its bound, and one between its bounds may not get a reduced cost, so the pair stays optimal.

The values are never recomputed from the basis. That solves exactly a problem that is off by the pair's residuals, where
recomputing would enlarge those by the inverse of every basis on the way.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from linform.backends.simplex._linalg import raw
from linform.backends.simplex._lp.crossover import parameters
from linform.backends.simplex._revised import codes
from linform.backends.simplex._revised.engine import Engine

if TYPE_CHECKING:
    from linform.transforms._types import Floats, Indices

INFINITY = float("inf")


def engine_scales(engine: Engine) -> Floats:
    """What each of an engine's variables is multiplied by to give a column's value or a row's activity."""
    view = scales = np.empty(engine.problem.size)
    for j in range(engine.problem.size):
        view[j] = engine.problem.scale[j] * (1.0 if j < engine.columns else -1.0)
    return scales


class Boxed:
    """The values of all variables, or their reduced costs, each with the range in which it must stay."""

    def __init__(self, size: int) -> None:
        self.owner: list[bytearray] = []
        self.value = raw.reals(self.owner, size)
        self.least = raw.reals(self.owner, size)
        self.most = raw.reals(self.owner, size)
        self.step = 0.0

    def room(self, j: int, change: float) -> float:
        return self.most[j] - self.value[j] if change > 0.0 else self.value[j] - self.least[j]

    def choose_blocking(self, variable: raw.Ints, entry: raw.Reals, count: int, step: float) -> int:
        """Harris's ratio test for adding `step` times a packed vector: the place that blocks it, or -1. Sets `step`."""
        reach = abs(step)
        for k in range(count):
            size = abs(entry[k])
            room = self.room(variable[k], step * entry[k]) + parameters.SLACK
            if room < reach * size and size > parameters.SMALLEST_PIVOT:
                reach = max(0.0, room / size)
        self.step = step
        if reach == abs(step):
            return -1
        best, largest = -1, parameters.SMALLEST_PIVOT
        for k in range(count):
            size = abs(entry[k])
            if size > largest:
                length = self.room(variable[k], step * entry[k]) / size
                if length <= reach:
                    best, largest = k, size
                    self.step = max(0.0, length) if step > 0.0 else -max(0.0, length)
        return best

    def move(self, j: int, variable: raw.Ints, entry: raw.Reals, count: int) -> None:
        value, step = self.value, self.step
        if step != 0.0:
            value[j] += step
            for k in range(count):
                value[variable[k]] += step * entry[k]


class Pushes:
    """Works on the engine's basis and factors, and in its scaled variables, but keeps its own solution."""

    def __init__(self, engine: Engine) -> None:
        self.attach(engine)
        self.primal, self.dual = Boxed(self.state.size), Boxed(self.state.size)
        self.owner: list[bytearray] = []
        self.variable = raw.ints(self.owner, self.state.rows)
        self.entry = raw.reals(self.owner, self.state.rows)
        self.primal_pushes = 0
        self.dual_pushes = 0
        self.pivots = 0
        self.work = 0.0

    def attach(self, engine: Engine) -> None:
        self.state = engine.state

    def load(self, values: Floats, reduced_costs: Floats, weights: Floats) -> None:
        """Takes a pair in our variables, and makes it complementary: a weight below 1 puts a variable at a bound."""
        state, primal, dual = self.state, self.primal, self.dual
        if not len(values) == len(reduced_costs) == len(weights) == state.size:
            raise ValueError("the point does not fit the problem")
        state.restore_bounds()
        state.restore_costs()
        for j in range(state.size):
            lower, upper = state.lower[j], state.upper[j]
            value, reduced = min(max(values[j], lower), upper), reduced_costs[j] * state.problem.cost_scale
            if lower < upper:
                if weights[j] >= 1.0 or (lower == -INFINITY and upper == INFINITY):
                    reduced = 0.0
                elif value - lower <= upper - value:
                    value, reduced = lower, max(reduced, 0.0)
                else:
                    value, reduced = upper, min(reduced, 0.0)
            primal.value[j], dual.value[j] = value, reduced

    def run(self, order: Indices, iteration_limit: int) -> int:
        """Pushes the variables in this order, and leaves a basis in any case. RUNNING, or the limit that stopped it."""
        state = self.state
        iterations, work, outcome = state.iterations, state.work(), codes.RUNNING
        state.begin_solve(iteration_limit)
        state.factorise()
        for _ in range(parameters.MOST_PASSES):
            state.repairs = 0
            outcome = self.push_values(order)
            if outcome == codes.RUNNING:
                outcome = self.push_reduced_costs(order)
            if outcome != codes.RUNNING or state.repairs == 0:
                break
        for j in range(state.size):
            if state.position[j] < 0:
                value = self.primal.value[j]
                state.place(j, 1.0 if value - state.lower[j] <= state.upper[j] - value else -1.0)
        self.estimate_weights()
        state.primal_stale = state.duals_stale = True
        self.pivots, self.work = state.iterations - iterations, state.work() - work
        return outcome

    def estimate_weights(self) -> None:
        """The dual steepest-edge weights: for random signs g, the mean square of (B⁻¹g)ᵢ is ‖eᵢᵀB⁻¹‖²."""
        state, full, weight = self.state, self.state.full, self.state.row_pricing.weight
        for i in range(state.rows):
            weight[i] = parameters.SMALLEST_WEIGHT
        for _ in range(parameters.WEIGHT_SAMPLES):
            for i in range(state.rows):
                full.value[i] = 1.0 if state.random() < 0.5 else -1.0
            full.find_nonzeros()
            state.factors.solve(full, False)
            for i in range(state.rows):
                weight[i] += full.value[i] * full.value[i] / parameters.WEIGHT_SAMPLES

    def push_values(self, order: Indices) -> int:
        state, primal = self.state, self.primal
        for j in range(state.size):
            pinned = self.dual.value[j] != 0.0
            primal.least[j] = primal.value[j] if pinned else state.lower[j]
            primal.most[j] = primal.value[j] if pinned else state.upper[j]
        for k in range(len(order)):
            j = order[k]
            while state.position[j] < 0 and abs(self.target(j) - primal.value[j]) > parameters.NEGLIGIBLE_PUSH:
                outcome = state.poll()
                if outcome != codes.RUNNING:
                    return outcome
                self.push_value(j)
        return codes.RUNNING

    def target(self, j: int) -> float:
        """The nearer bound, or zero if there is none."""
        value, lower, upper = self.primal.value[j], self.state.lower[j], self.state.upper[j]
        if lower == -INFINITY and upper == INFINITY:
            return 0.0
        return lower if value - lower <= upper - value else upper

    def push_value(self, j: int) -> None:
        """Does nothing but refactorise if the factors prove inaccurate."""
        state, primal, column = self.state, self.primal, self.state.column
        state.problem.unpack(j, column)
        state.factors.solve(column, True)
        for k in range(column.count):
            self.variable[k] = state.basic[column.index[k]]
            self.entry[k] = -column.value[column.index[k]]
        target = self.target(j)
        place = primal.choose_blocking(self.variable, self.entry, column.count, target - primal.value[j])
        position = -1 if place < 0 else column.index[place]
        if position >= 0:
            state.rho.set_unit(position)
            state.factors.solve_transposed(state.rho, True)
            verdict = state.compare_pivots(column.value[position], state.problem.dot(j, state.rho.value))
            if verdict == codes.REBUILD:
                state.factorise()
                return
            if verdict == codes.NUMERICAL_ERROR:
                position = -1
        primal.move(j, self.variable, self.entry, column.count)
        self.primal_pushes += 1
        if position < 0:
            primal.value[j] = target
        else:
            primal.value[state.basic[position]] = self.target(state.basic[position])
            self.exchange(position, j)

    def push_reduced_costs(self, order: Indices) -> int:
        state, dual = self.state, self.dual
        for j in range(state.size):
            value = self.primal.value[j] if dual.value[j] == 0.0 else self.target(j)
            dual.least[j] = -INFINITY if value >= state.upper[j] - parameters.SLACK else 0.0
            dual.most[j] = INFINITY if value <= state.lower[j] + parameters.SLACK else 0.0
        for k in range(len(order)):
            j = order[k]
            while state.position[j] >= 0 and abs(dual.value[j]) > parameters.NEGLIGIBLE_PUSH:
                outcome = state.poll()
                if outcome != codes.RUNNING:
                    return outcome
                self.push_reduced_cost(j)
        return codes.RUNNING

    def push_reduced_cost(self, j: int) -> None:
        """Does nothing but refactorise if the factors prove inaccurate."""
        state, dual, row = self.state, self.dual, self.state.row
        position = state.position[j]
        state.rho.set_unit(position)
        state.factors.solve_transposed(state.rho, True)
        row.compute(state.rho, state.position)
        place = dual.choose_blocking(row.variable, row.entry, row.count, -dual.value[j])
        entering = -1 if place < 0 else row.variable[place]
        if entering >= 0:
            state.problem.unpack(entering, state.column)
            state.factors.solve(state.column, True)
            verdict = state.compare_pivots(state.column.value[position], row.entry[place])
            if verdict == codes.REBUILD:
                state.factorise()
                return
            if verdict == codes.NUMERICAL_ERROR:
                entering = -1
        dual.move(j, row.variable, row.entry, row.count)
        self.dual_pushes += 1
        if entering < 0:
            dual.value[j] = 0.0
        else:
            dual.value[entering] = 0.0
            self.exchange(position, entering)

    def exchange(self, position: int, entering: int) -> None:
        if self.state.exchange(position, entering, 0.0, 0.0) == codes.REBUILD:
            self.state.factorise()
