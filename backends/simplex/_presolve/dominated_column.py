"""Fixes the columns whose reduced cost has the same sign for all feasible duals.

A row with one side bounds its dual y by zero. A continuous column that never meets its upper bound has a reduced cost
c − aᵀy ≥ 0, and the reverse for the lower bound; these inequalities tighten the bounds on y. A column whose reduced
cost cannot be negative within them goes to its lower bound, and one whose cost cannot be positive to its upper bound.

The columns that took part in the argument are *pinned*, and stay. So the duals of the reduced problem keep the same
bounds, and undoing the step is undoing a fixed column.
"""

from linform.backends.simplex._presolve import buffers, fixed_column, state
from linform.backends.simplex._presolve.state import Problem

PASSES = 4


class DualBounds:
    """Bounds on the duals, two to a row, and the column that gave each."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.bound = buffers.reals(2 * problem.rows.count)
        self.source = buffers.wholes(2 * problem.rows.count, -1)
        self.pinned = buffers.wholes(problem.columns.count)
        # Whether each of a column's bounds is out of its reach.
        self.open = buffers.wholes(2 * problem.columns.count)
        self.finite = 0.0
        self.infinite = 0

    def apply(self) -> None:
        problem = self.problem
        columns = problem.columns
        for row in range(problem.rows.count):
            self.bound[2 * row] = -state.INF if problem.rows.upper[row] < state.INF else 0.0
            self.bound[2 * row + 1] = state.INF if problem.rows.lower[row] > -state.INF else 0.0
            self.source[2 * row] = self.source[2 * row + 1] = -1
        for column in range(columns.count):
            usable = columns.size[column] > 0 and not problem.integer[column]
            self.open[2 * column] = usable and problem.is_implied(column, -1, True)
            self.open[2 * column + 1] = usable and problem.is_implied(column, 1, True)
            self.pinned[column] = 0
        for _ in range(PASSES):
            changed = False
            for column in range(columns.count):
                if self.open[2 * column]:
                    changed |= self.propagate(column, -1)
                if self.open[2 * column + 1]:
                    changed |= self.propagate(column, 1)
            if not changed:
                break
        for place in range(2 * problem.rows.count):
            if self.source[place] >= 0:
                self.pinned[self.source[place]] = 1
        for column in range(columns.count):
            if columns.alive[column] and not self.pinned[column]:
                if self.is_dominated(column, -1):
                    fixed_column.fix(problem, column, -1)
                elif self.is_dominated(column, 1):
                    fixed_column.fix(problem, column, 1)

    def measure(self, column: int, side: int, infinite_limit: int) -> bool:
        """Finds the greatest value of side·(c − aᵀy); false if it has more infinite terms than the limit."""
        problem = self.problem
        self.finite = side * problem.cost[column]
        self.infinite = 0
        entry = problem.columns.first[column]
        while entry >= 0:
            value = side * problem.value[entry]
            bound = self.bound[2 * problem.columns.index[entry] + (value < 0.0)]
            if abs(bound) < state.INF:
                self.finite = state.subtract(self.finite, value * bound)
            elif self.infinite == infinite_limit:
                return False
            else:
                self.infinite += 1
            entry = problem.columns.next[entry]
        return True

    def is_dominated(self, column: int, side: int) -> bool:
        bounded = abs(self.problem.columns.bound(column, side)) < state.INF
        return bounded and self.measure(column, side, 0) and self.finite <= 0.0

    def propagate(self, column: int, side: int) -> bool:
        """Tightens the duals' bounds by side·(c − aᵀy) ≥ 0."""
        if not self.measure(column, side, 1) or (self.infinite == 0 and self.finite < 0.0):
            return False
        problem = self.problem
        columns = problem.columns
        changed = False
        entry = columns.first[column]
        while entry >= 0:
            value = side * problem.value[entry]
            place = 2 * columns.index[entry] + (value > 0.0)
            own = self.bound[place ^ 1]
            if self.infinite == 0 or abs(own) == state.INF:
                bound = self.finite / value if self.infinite else state.subtract(self.finite / value, -own)
                gain = state.sign(value) * (self.bound[place] - bound)
                if gain > state.VIOLATION * (1.0 + abs(bound)) and abs(bound) < 1e9:
                    self.bound[place] = bound
                    self.source[place] = column
                    changed = True
            entry = columns.next[entry]
        entry = columns.first[column] if changed else -1
        while entry >= 0:
            source = self.source[2 * columns.index[entry] + (side * problem.value[entry] < 0.0)]
            if source >= 0:
                self.pinned[source] = 1
            entry = columns.next[entry]
        return changed
