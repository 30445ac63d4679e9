"""Fixes a column whose work another column can always take over.

Move one column a step towards a bound, and a partner one step up or down. If that harms no row and costs nothing, and
the partner has room for as long as the first column is off its bound, then some optimum has it at the bound. The
partner has room if its own bound is implied, or, for two integer columns, if some row forbids the partner's bound
together with that last step. Nor need it have room if, at its bound, it satisfies those rows alone.
"""

from linform.backends.simplex._lp.presolve import buffers, parameters, state
from linform.backends.simplex._lp.presolve.rules import fixed_column, tightening
from linform.backends.simplex._lp.presolve.state import Problem


class Dominance:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        # What one step of the column adds to each row.
        self.change = buffers.reals(problem.rows.count)

    def apply(self, column: int, side: int) -> bool:
        problem = self.problem
        rows = problem.rows
        columns = problem.columns
        if problem.protected[column] or abs(columns.bound(column, side)) == state.INF:
            return False
        # The partner must be in every row that the move harms, if there are any. It is sought in the shortest.
        harmful = problem.locks[2 * column + (side > 0)] > 0
        shortest = -1
        entry = columns.first[column]
        while entry >= 0:
            row = columns.index[entry]
            self.change[row] = side * problem.value[entry]
            if self.harms(row, self.change[row]) == harmful and (shortest < 0 or rows.size[row] < rows.size[shortest]):
                shortest = row
            entry = columns.next[entry]
        dominated = False
        entry = rows.first[shortest] if shortest >= 0 and rows.size[shortest] <= parameters.DOMINANCE_CANDIDATES else -1
        while entry >= 0 and not dominated:
            partner = rows.index[entry]
            direction = -state.sign(self.change[shortest] * problem.value[entry])
            dominated = partner != column and self.takes_over(column, side, partner, direction)
            entry = rows.next[entry]
        entry = columns.first[column]
        while entry >= 0:
            self.change[columns.index[entry]] = 0.0
            entry = columns.next[entry]
        problem.work += columns.size[column]
        if dominated:
            fixed_column.fix(problem, column, side)
        return dominated

    def harms(self, row: int, change: float) -> bool:
        rows = self.problem.rows
        return (change > 0.0 and rows.upper[row] < state.INF) or (change < 0.0 and rows.lower[row] > -state.INF)

    def takes_over(self, column: int, side: int, partner: int, direction: int) -> bool:
        problem = self.problem
        columns = problem.columns
        problem.work += 1
        if problem.protected[partner] or side * problem.cost[column] + direction * problem.cost[partner] > 0.0:
            return False
        unmended = problem.locks[2 * column + (side > 0)]
        if (
            problem.integer[partner] > problem.integer[column]
            or problem.locks[2 * partner + (direction < 0)] < unmended
        ):
            return False
        excluded = False
        suffices = side * problem.cost[column] <= 0.0
        entry = columns.first[partner]
        while entry >= 0:
            row = columns.index[entry]
            change = direction * problem.value[entry]
            problem.work += 1
            if self.harms(row, state.subtract(change, -self.change[row])):
                return False
            if self.harms(row, self.change[row]):
                unmended -= 1
                row_side = state.sign(self.change[row])
                excess = row_side * (problem.activity(row, row_side) - problem.rows.bound(row, row_side))
                suffices &= excess < state.INF and excess <= tightening.span(problem, entry)
            if problem.integer[partner] and self.harms(row, change):
                needed = tightening.span(problem, entry) + abs(self.change[row])
                room = tightening.room(problem, row, state.sign(change))
                excluded |= needed > room + parameters.VIOLATION * (1.0 + abs(room))
            entry = columns.next[entry]
        return unmended == 0 and (excluded or suffices or problem.is_implied(partner, direction, False))
