"""Removes the rows, or the columns, whose inequality follows from bounds that the other ones imply.

The rows are inequalities on x. They tighten the bounds on x, and a row that holds within these is redundant.

In the same way the columns are inequalities on the duals y, which start with the bound of zero that a row with one
side gives. A continuous column that never meets its upper bound has a reduced cost c − aᵀy ≥ 0, and the reverse for the
lower bound. A column whose reduced cost cannot be negative within the tightened bounds is *dominated*, and goes to its
lower bound; one whose reduced cost cannot be positive goes to its upper bound.

The lines that took part in the argument are *pinned*, and stay, so the reduced problem implies the same bounds. The
bounds are not kept as they are, since a basis could come to rest on one. That, the pinning and the use on the duals
are why this does not call `propagation`, which edits the problem's own bounds and activities.
"""

from linform.backends.simplex._lp.presolve import buffers, parameters, state
from linform.backends.simplex._lp.presolve.rules import fixed_column
from linform.backends.simplex._lp.presolve.state import Lines, Problem


class ImpliedBounds:
    """Inequalities side·(limit − aᵀv) ≥ 0, two to a line, and the bounds on each v with the lines that gave them."""

    def __init__(self, problem: Problem, lines: Lines, unknowns: Lines) -> None:
        self.problem = problem
        self.lines = lines
        self.unknowns = unknowns
        self.limit = buffers.reals(2 * lines.count)
        self.pinned = buffers.wholes(lines.count)
        self.bound = buffers.reals(2 * unknowns.count)
        self.source = buffers.wholes(2 * unknowns.count)
        # The lines to look at again, and the last pass that changed each v.
        self.stale = buffers.wholes(lines.count)
        self.moved = buffers.wholes(unknowns.count)
        self.passes = 0
        # The greatest value of the inequality last measured, as its finite part and a count of infinite terms.
        self.finite = 0.0
        self.infinite = 0

    def remove_rows(self) -> None:
        problem = self.problem
        rows = problem.rows
        for column in range(problem.columns.count):
            self.bound[2 * column] = problem.columns.lower[column]
            self.bound[2 * column + 1] = problem.columns.upper[column]
        for row in range(rows.count):
            self.limit[2 * row] = rows.lower[row]
            self.limit[2 * row + 1] = rows.upper[row]
        self.tighten()
        for row in range(rows.count):
            if rows.alive[row] and not self.pinned[row] and rows.lower[row] < rows.upper[row]:
                if self.holds(row, -1, rows.lower[row]) and self.holds(row, 1, rows.upper[row]):
                    problem.remove(rows, row)

    def fix_columns(self) -> None:
        problem = self.problem
        columns = problem.columns
        for row in range(problem.rows.count):
            self.bound[2 * row] = -state.INF if problem.rows.upper[row] < state.INF else 0.0
            self.bound[2 * row + 1] = state.INF if problem.rows.lower[row] > -state.INF else 0.0
        for column in range(columns.count):
            self.limit[2 * column] = -state.INF
            self.limit[2 * column + 1] = state.INF
            if columns.size[column] and not problem.integer[column]:
                if problem.is_implied(column, -1, True):
                    self.limit[2 * column] = problem.cost[column]
                if problem.is_implied(column, 1, True):
                    self.limit[2 * column + 1] = problem.cost[column]
        self.tighten()
        for column in range(columns.count):
            if columns.alive[column] and not self.pinned[column]:
                if columns.lower[column] > -state.INF and self.holds(column, 1, problem.cost[column]):
                    fixed_column.fix(problem, column, -1)
                elif columns.upper[column] < state.INF and self.holds(column, -1, problem.cost[column]):
                    fixed_column.fix(problem, column, 1)

    def tighten(self) -> None:
        for place in range(len(self.source)):
            self.source[place] = -1
        for line in range(self.lines.count):
            self.pinned[line] = 0
            self.stale[line] = self.lines.size[line]
        for _ in range(parameters.IMPLIED_PASSES):
            changed = False
            self.passes += 1
            for line in range(self.lines.count):
                if self.stale[line]:
                    if self.limit[2 * line] > -state.INF:
                        changed |= self.propagate(line, -1, self.limit[2 * line])
                    if self.limit[2 * line + 1] < state.INF:
                        changed |= self.propagate(line, 1, self.limit[2 * line + 1])
                    self.stale[line] = 0
            if not changed:
                break
        for place in range(len(self.source)):
            if self.source[place] >= 0:
                self.pinned[self.source[place]] = 1

    def wake(self, unknown: int) -> None:
        """Marks the lines that hold an unknown, but once a pass, so that a dense one costs no more than it should."""
        entry = self.unknowns.first[unknown] if self.moved[unknown] < self.passes else -1
        self.moved[unknown] = self.passes
        while entry >= 0:
            self.stale[self.unknowns.index[entry]] = 1
            entry = self.unknowns.next[entry]

    def measure(self, line: int, side: int, limit: float, infinite_limit: int) -> bool:
        """Finds the greatest value of side·(limit − aᵀv); false if it has more infinite terms than allowed."""
        finite = side * limit
        self.infinite = 0
        entry = self.lines.first[line]
        while entry >= 0:
            value = side * self.problem.value[entry]
            term = value * self.bound[2 * self.lines.index[entry] + (value < 0.0)]
            if term > -state.INF:
                finite -= term
                if abs(finite) < parameters.NOISE * abs(term):
                    finite = 0.0
            elif self.infinite == infinite_limit:
                return False
            else:
                self.infinite += 1
            entry = self.lines.next[entry]
        self.finite = finite
        return True

    def holds(self, line: int, side: int, limit: float) -> bool:
        return abs(limit) == state.INF or (self.measure(line, -side, limit, 0) and self.finite <= 0.0)

    def propagate(self, line: int, side: int, limit: float) -> bool:
        if not self.measure(line, side, limit, 1) or (self.infinite == 0 and self.finite < 0.0):
            return False
        changed = False
        entry = self.lines.first[line]
        while entry >= 0:
            value = side * self.problem.value[entry]
            place = 2 * self.lines.index[entry] + (value > 0.0)
            own = self.bound[place ^ 1]
            if abs(own) == state.INF if self.infinite else value * (self.bound[place] - own) > self.finite:
                bound = self.finite / value if self.infinite else state.subtract(self.finite / value, -own)
                if abs(self.bound[place] - bound) > parameters.VIOLATION * (1.0 + abs(bound)):
                    if abs(bound) < parameters.LARGEST_IMPLIED and value * (self.bound[place] - bound) > 0.0:
                        self.bound[place] = bound
                        self.source[place] = line
                        self.wake(self.lines.index[entry])
                        changed = True
            entry = self.lines.next[entry]
        entry = self.lines.first[line] if changed else -1
        while entry >= 0:
            source = self.source[2 * self.lines.index[entry] + (side * self.problem.value[entry] < 0.0)]
            if source >= 0:
                self.pinned[source] = 1
            entry = self.lines.next[entry]
        return changed
