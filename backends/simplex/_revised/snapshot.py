"""A copy of a state and its problem's bounds, to return to after trying something.

The factors are not copied. The exchanges made since are undone, unless the basis was factorised again in between.
"""

from __future__ import annotations

from linform.backends.simplex._linalg import raw
from linform.backends.simplex._revised.state import State


class Snapshot:
    """Holds one copy, which `restore` can bring back any number of times."""

    def __init__(self, rows: int, size: int) -> None:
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

    def save(self, state: State) -> None:
        state.restore_costs()
        state.restore_bounds()
        state.refresh()
        self.transfer(state, True)
        self.free_count = state.free_count
        self.mark_factors(state)

    def transfer(self, state: State, saving: bool) -> None:
        """Copies the arrays from the state, or to it."""
        rows, size = state.rows, state.size
        far = size if state.problem.has_far else 0
        _transfer_reals(self.lower, state.lower, size, saving)
        _transfer_reals(self.upper, state.upper, size, saving)
        _transfer_reals(self.far_lower, state.problem.far_lower, far, saving)
        _transfer_reals(self.far_upper, state.problem.far_upper, far, saving)
        _transfer_reals(self.reduced, state.reduced, size, saving)
        _transfer_reals(self.move, state.move, size, saving)
        _transfer_reals(self.value, state.value, size, saving)
        _transfer_ints(self.free, state.free, size, saving)
        _transfer_ints(self.position, state.position, size, saving)
        _transfer_ints(self.basic, state.basic, rows, saving)
        _transfer_reals(self.x, state.x, rows, saving)
        _transfer_reals(self.weight, state.row_pricing.weight, rows, saving)

    def mark_factors(self, state: State) -> None:
        self.generation = state.factors.generation
        self.updates = state.factors.updates
        self.excess = state.factors.excess

    def restore(self, state: State) -> bool:
        """False if the basis had to be repaired."""
        rows, size = state.rows, state.size
        state.restore_costs()
        for i in range(rows):
            if self.position[state.basic[i]] < 0:
                state.row.move(state.basic[i], False)
            if state.position[self.basic[i]] < 0:
                state.row.move(self.basic[i], True)
            state.basic_lower[i] = self.lower[self.basic[i]]
            state.basic_upper[i] = self.upper[self.basic[i]]
        self.transfer(state, False)
        raw.copy_reals(state.problem.lower, self.lower, size)
        raw.copy_reals(state.problem.upper, self.upper, size)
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
                return False
            self.mark_factors(state)
        state.duals_stale = False
        state.primal_stale = False
        return True


def _transfer_reals(kept: raw.Reals, live: raw.Reals, count: int, saving: bool) -> None:
    raw.copy_reals(kept if saving else live, live if saving else kept, count)


def _transfer_ints(kept: raw.Ints, live: raw.Ints, count: int, saving: bool) -> None:
    raw.copy_ints(kept if saving else live, live if saving else kept, count)
