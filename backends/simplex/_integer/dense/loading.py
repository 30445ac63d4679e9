"""Builds the tableau of a solved node from the rows themselves, and checks later tableaux against them.

Variable j is column j, and variable `columns` + i is the activity of row i, scaled so that its largest coefficient is
1. The tableau starts with all activities basic, and is pivoted to the engine's basis.
"""

from math import inf

import numpy as np

from linform.backends._contract import AT_UPPER, BASIC
from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.arrays import compressed, floats, indices
from linform.backends.simplex._integer.dense.tableau import Tableau
from linform.backends.simplex._integer.relaxation.relaxation import Relaxation
from linform.backends.simplex._linalg import raw


class Loader:
    """`point` holds the values of the variables that have left the tableau, and ∞ for a row that was dropped."""

    def __init__(self, relaxation: Relaxation) -> None:
        self.relaxation = relaxation
        self.matrix = None
        self.columns = self.relaxation.columns
        lp = relaxation.program.lp
        self.own_lower, self.own_upper = lp.lb.copy(), lp.ub.copy()
        self.largest_cost = float(np.abs(lp.c).max(initial=0.0)) or 1.0
        self.column_codes = np.zeros(self.columns, np.int8)
        self.lower = floats(self.columns)
        self.upper = floats(self.columns)
        # Each column's place in the tableau, or −1.
        self.place = indices(self.columns)
        # The size of the tableau that `measure` found, and the row that was checked last.
        self.height = self.width = self.checked = 0
        self.work = 0.0

    def _follow(self) -> None:
        program = self.relaxation.program
        if program.matrix is not self.matrix:
            self.matrix = program.matrix
            self.rows, self.own_rows = len(program.row_lb), program.own_rows
            self.start, self.index, value = compressed(program.matrix)
            largest = abs(program.matrix).max(axis=1).toarray().ravel()
            scale = 1.0 / np.where(largest > 0.0, largest, 1.0)
            self.value = value * np.repeat(scale, np.diff(program.matrix.indptr))
            self.row_lower, self.row_upper = scale * program.row_lb, scale * program.row_ub
            self.row_codes = np.zeros(self.rows, np.int8)
            self.kept = indices(self.rows)
            self.owner: list[bytearray] = []
            self.point = raw.reals(self.owner, self.columns + self.rows)

    def measure(self) -> None:
        """Finds the columns that can move or are basic, and the rows that bind or may come to."""
        self._follow()
        domain = self.relaxation.domain
        self.relaxation.engine.get_basis(self.column_codes, self.row_codes)
        self.height = self.width = 0
        for j in range(self.columns):
            # As in the engine, a continuous column keeps its own bounds, which make no degenerate vertices.
            own = not domain.whole[j] and domain.width(j) > 0.0
            self.lower[j] = self.own_lower[j] if own else domain.lower(j)
            self.upper[j] = self.own_upper[j] if own else domain.upper(j)
            self.place[j] = -1
            if self.lower[j] < self.upper[j] or self.column_codes[j] == BASIC:
                self.place[j] = self.width
                self.width += 1
        for i in range(self.rows):
            if self.row_codes[i] != BASIC or (i < self.own_rows and self._may_bind(i)):
                self.kept[self.height] = i
                self.height += 1
        self.work += parameters.TEST_CHARGE * (self.columns + self.start[self.rows])

    def _may_bind(self, row: int) -> bool:
        least = most = 0.0
        for k in range(self.start[row], self.start[row + 1]):
            entry, j = self.value[k], self.index[k]
            if entry != 0.0:
                least += entry * (self.lower[j] if entry > 0.0 else self.upper[j])
                most += entry * (self.upper[j] if entry > 0.0 else self.lower[j])
        return least < self.row_lower[row] or most > self.row_upper[row]  # type: ignore[no-any-return]

    def load(self, tableau: Tableau) -> bool:
        """After `measure`: fills a tableau that is large enough. False if the basis does not suit it."""
        relaxation, point = self.relaxation, self.point
        tableau.rows, tableau.columns, tableau.stride = self.height, self.width, self.width
        tableau.tie = parameters.TIED_COST * self.largest_cost
        tableau.objective = relaxation.offset
        for j in range(self.columns):
            down = self.column_codes[j] == AT_UPPER or self.lower[j] == -inf
            point[j] = self.upper[j] if down else self.lower[j]
            if self.column_codes[j] == BASIC:
                point[j] = 0.0
            elif abs(point[j]) > parameters.LARGEST_BOUND:
                return False
            tableau.objective += relaxation.cost[j] * point[j]
            if (place := self.place[j]) >= 0:
                tableau.nonbasic[place], tableau.rest[place] = j, point[j]
                tableau.sign[place] = -1.0 if down else 1.0
                tableau.span[place] = self.upper[j] - self.lower[j]
                tableau.cost[place] = tableau.sign[place] * relaxation.cost[j]
        raw.zero_reals(tableau.cell, self.height * self.width)
        for i in range(self.rows):
            point[self.columns + i] = inf
        for i in range(self.height):
            self._load_row(tableau, i, self.kept[i])
        for j in range(self.columns):
            if self.column_codes[j] == BASIC and not self._make_basic(tableau, j):
                return False
        for j in range(self.width):
            if tableau.cost[j] < -parameters.WRONG_COST * self.largest_cost and tableau.span[j] > 0.0:
                if tableau.span[j] > parameters.LARGEST_BOUND:
                    return False
                tableau.flip(j)
        tableau.clip_costs()
        return True

    def _load_row(self, tableau: Tableau, i: int, row: int) -> None:
        activity = 0.0
        for k in range(self.start[row], self.start[row + 1]):
            activity += self.value[k] * self.point[self.index[k]]
            if (place := self.place[self.index[k]]) >= 0:
                tableau.cell[i * self.width + place] += tableau.sign[place] * self.value[k]
        tableau.basic[i], tableau.value[i] = self.columns + row, activity
        tableau.lower[i], tableau.upper[i] = self.row_lower[row], self.row_upper[row]

    def _make_basic(self, tableau: Tableau, column: int) -> bool:
        """Pivots on the largest entry among the rows that are yet to become nonbasic."""
        place = self.place[column]
        chosen = -1
        largest = parameters.LOADING_PIVOT
        for i in range(self.height):
            size = abs(tableau.cell[i * self.width + place])
            if size > largest and tableau.basic[i] >= self.columns and self.row_codes[self.kept[i]] != BASIC:
                chosen, largest = i, size
        if chosen < 0:
            return False
        down = self.row_codes[self.kept[chosen]] == AT_UPPER or tableau.lower[chosen] == -inf
        if abs(tableau.upper[chosen] if down else tableau.lower[chosen]) == inf:
            return False
        tableau.pivot(chosen, place, -1.0 if down else 1.0)
        tableau.lower[chosen], tableau.upper[chosen] = self.lower[column], self.upper[column]
        return True

    def is_accurate(self, tableau: Tableau) -> bool:
        """Whether the tableau's point still has its objective, and its activity in the next row in turn."""
        point, cost = self.point, self.relaxation.cost
        tableau.write(point)
        total = self.relaxation.offset
        size = abs(total) + self.largest_cost
        for j in range(self.columns):
            total += cost[j] * point[j]
            size += abs(cost[j] * point[j])
        self.work += parameters.TEST_CHARGE * self.columns
        if not tableau.objective - total <= parameters.TABLEAU_DRIFT * size:
            return False
        self.checked = self.checked + 1 if self.checked + 1 < self.height else 0
        row = self.kept[self.checked]
        total = point[self.columns + row]
        if total == inf:
            return True
        size = 1.0
        for k in range(self.start[row], self.start[row + 1]):
            total -= self.value[k] * point[self.index[k]]
            size += abs(self.value[k] * point[self.index[k]])
        return abs(total) <= parameters.TABLEAU_DRIFT * size  # type: ignore[no-any-return]
