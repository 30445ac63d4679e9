"""A copy of a state and its problem's bounds, to return to after trying something.

The factors are not copied. The exchanges made since are undone, unless the basis was factorised again in between.
"""

from __future__ import annotations

from linform.backends.simplex._revised import raw
from linform.backends.simplex._revised.state import State


class Snapshot:
    def __init__(self, state: State) -> None:
        self.state = state
        rows, size = self.state.rows, self.state.size
        self.owner: list[bytearray] = []
        self.lower = raw.reals(self.owner, size)
        self.upper = raw.reals(self.owner, size)
        self.far_lower = raw.reals(self.owner, size)
        self.far_upper = raw.reals(self.owner, size)
        self.reduced = raw.reals(self.owner, size)
        self.move = raw.reals(self.owner, size)
        self.value = raw.reals(self.owner, size)
        self.free = raw.ints(self.owner, size)
        self.position = raw.ints(self.owner, size)
        self.basic = raw.ints(self.owner, rows)
        self.x = raw.reals(self.owner, rows)
        self.weight = raw.reals(self.owner, rows)
        self.free_count = 0
        self.generation = 0
        self.updates = 0
        self.excess = 0.0

    def save(self) -> None:
        state, rows, size = self.state, self.state.rows, self.state.size
        state.restore_costs()
        state.restore_bounds()
        state.refresh()
        raw.copy_reals(self.lower, state.lower, size)
        raw.copy_reals(self.upper, state.upper, size)
        if state.problem.has_far:
            raw.copy_reals(self.far_lower, state.problem.far_lower, size)
            raw.copy_reals(self.far_upper, state.problem.far_upper, size)
        raw.copy_reals(self.reduced, state.reduced, size)
        raw.copy_reals(self.move, state.move, size)
        raw.copy_reals(self.value, state.value, size)
        raw.copy_ints(self.free, state.free, size)
        raw.copy_ints(self.position, state.position, size)
        raw.copy_ints(self.basic, state.basic, rows)
        raw.copy_reals(self.x, state.x, rows)
        raw.copy_reals(self.weight, state.row_pricing.weight, rows)
        self.free_count = state.free_count
        self.mark_factors()

    def mark_factors(self) -> None:
        self.generation = self.state.factors.generation
        self.updates = self.state.factors.updates
        self.excess = self.state.factors.excess

    def restore(self) -> None:
        state, rows, size = self.state, self.state.rows, self.state.size
        state.restore_costs()
        for i in range(rows):
            if self.position[state.basic[i]] < 0:
                state.row.move(state.basic[i], False)
            if state.position[self.basic[i]] < 0:
                state.row.move(self.basic[i], True)
            state.basic_lower[i] = self.lower[self.basic[i]]
            state.basic_upper[i] = self.upper[self.basic[i]]
        raw.copy_reals(state.problem.lower, self.lower, size)
        raw.copy_reals(state.problem.upper, self.upper, size)
        if state.problem.has_far:
            raw.copy_reals(state.problem.far_lower, self.far_lower, size)
            raw.copy_reals(state.problem.far_upper, self.far_upper, size)
        raw.copy_reals(state.lower, self.lower, size)
        raw.copy_reals(state.upper, self.upper, size)
        raw.copy_reals(state.reduced, self.reduced, size)
        raw.copy_reals(state.move, self.move, size)
        raw.copy_reals(state.value, self.value, size)
        raw.copy_ints(state.free, self.free, size)
        raw.copy_ints(state.position, self.position, size)
        raw.copy_ints(state.basic, self.basic, rows)
        raw.copy_reals(state.x, self.x, rows)
        raw.copy_reals(state.row_pricing.weight, self.weight, rows)
        state.free_count = self.free_count
        state.bounds_modified = False
        if state.factors.generation == self.generation:
            state.factors.undo(self.updates)
            state.factors.excess = self.excess
            state.factors_stale = False
        else:
            repairs = state.repairs
            state.factorise()
            if state.repairs > repairs:
                state.refresh()
                return
            self.mark_factors()
        state.duals_stale = False
        state.primal_stale = False
