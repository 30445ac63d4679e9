"""Bound propagation: a row and the bounds of its other columns bound each column in it.

The bounds are taken for good, which keeps every integer point and needs no undoing, or within a *trial*, which changes
the problem's own bounds and activities and then puts them back.
"""

from __future__ import annotations

from linform.backends.simplex._lp.presolve import buffers, parameters, state
from linform.backends.simplex._lp.presolve.rules import row_activity, tightening
from linform.backends.simplex._lp.presolve.state import Problem


def apply(problem: Problem, row: int, continuous: bool) -> None:
    """Tightens the bounds of a row's integer columns, and of its continuous ones if asked."""
    problem.work += problem.rows.size[row]
    for row_side in range(-1, 2, 2):
        if abs(problem.rows.bound(row, row_side)) < state.INF:
            propagate_side(problem, row, row_side, continuous, None)


def propagate_side(problem: Problem, row: int, row_side: int, continuous: bool, trial: Trial | None) -> None:
    """Bounds each column that could move the row further than this side has room for."""
    rows = problem.rows
    slack = max(tightening.room(problem, row, row_side), 0.0)
    entry = rows.first[row]
    while entry >= 0:
        column = rows.index[entry]
        span = abs(problem.value[entry]) * (problem.columns.upper[column] - problem.columns.lower[column])
        if (span > slack or span == state.INF) and (continuous or problem.integer[column]):
            side = row_side * state.sign(problem.value[entry])
            bound = better_bound(problem, entry, side)
            if trial is None:
                problem.tighten(column, side, bound, 1.0)
            elif side * bound < state.INF:
                trial.narrow(column, side, side * max(side * bound, side * problem.columns.bound(column, -side)))
        entry = rows.next[entry]


def better_bound(problem: Problem, entry: int, side: int) -> float:
    """The bound that an entry's row implies, if it is worth having; otherwise an infinite one."""
    column = problem.rows.index[entry]
    value = problem.value[entry]
    limit = side * problem.implied_bound(entry, side)
    if abs(limit) > parameters.LARGEST_BOUND:
        return side * state.INF
    row = problem.columns.index[entry]
    row_limit = problem.rows.bound(row, side * state.sign(value))
    noise = (problem.noise[row] + parameters.ROUNDING * abs(row_limit)) / abs(value)
    if problem.integer[column]:
        limit = state.round_down(limit + noise, value)
    elif noise > parameters.LARGEST_BOUND_ERROR:
        return side * state.INF
    width = limit - side * problem.columns.bound(column, -side)
    share = parameters.INTEGER_GAIN if problem.integer[column] else parameters.CONTINUOUS_GAIN
    needed = share * (width if width < state.INF else abs(limit))
    gain = side * problem.columns.bound(column, side) - limit
    return side * (limit if gain > max(needed, parameters.SMALLEST_CHANGE) else state.INF)


class Trial:
    """What follows from one value of a binary: the bounds of the columns it changed, and the slack of the rows."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        # The changed lines, whether each line is among them, and their bounds and activities on the two sides.
        # While the trial runs these are the values to put back; afterwards they are the values it reached.
        self.columns = buffers.wholes(problem.columns.count)
        self.column_count = 0
        self.has_column = buffers.wholes(problem.columns.count)
        self.bound = buffers.reals(2 * problem.columns.count)
        self.rows = buffers.wholes(problem.rows.count)
        self.row_count = 0
        self.has_row = buffers.wholes(problem.rows.count)
        self.total = buffers.reals(2 * problem.rows.count)
        self.error = buffers.reals(2 * problem.rows.count)
        self.infinite = buffers.wholes(2 * problem.rows.count)
        self.slack = buffers.reals(problem.rows.count)

    def run(self, column: int, side: int, widest: buffers.Reals) -> bool:
        """Whether the column's bound on this side may be feasible. The queue of rows is empty before and after."""
        problem = self.problem
        rows = problem.rows
        for place in range(self.column_count):
            self.has_column[self.columns[place]] = 0
        self.column_count = self.row_count = 0
        limit = problem.work + parameters.TRIAL_LIMIT
        self.narrow(column, -side, problem.columns.bound(column, side))
        feasible = True
        while rows.waiting:
            row = rows.take()
            if feasible and problem.work < limit:
                feasible = self.propagate(row, -1, widest[row]) and self.propagate(row, 1, widest[row])
        self.restore()
        return feasible

    def propagate(self, row: int, row_side: int, widest: float) -> bool:
        problem = self.problem
        rows = problem.rows
        limit = rows.bound(row, row_side)
        if abs(limit) == state.INF or problem.infinite[2 * row + (row_side < 0)] > 1:
            return True
        slack = tightening.room(problem, row, row_side)
        if slack < -row_activity.allowance(problem, row, limit):
            return False
        if slack >= widest and widest < state.INF:
            return True
        problem.work += rows.size[row]
        propagate_side(problem, row, row_side, True, self)
        return True

    def narrow(self, column: int, side: int, bound: float) -> None:
        problem = self.problem
        columns = problem.columns
        if not self.has_column[column]:
            self.has_column[column] = 1
            self.columns[self.column_count] = column
            self.column_count += 1
            self.bound[2 * column] = columns.lower[column]
            self.bound[2 * column + 1] = columns.upper[column]
        entry = columns.first[column]
        while entry >= 0:
            row = columns.index[entry]
            if not self.has_row[row]:
                self.has_row[row] = 1
                self.rows[self.row_count] = row
                self.row_count += 1
                for place in range(2 * row, 2 * row + 2):
                    self.total[place] = problem.total[place]
                    self.error[place] = problem.error[place]
                    self.infinite[place] = problem.infinite[place]
            entry = columns.next[entry]
        problem.move_bound(column, side, bound)

    def restore(self) -> None:
        problem = self.problem
        columns = problem.columns
        for number in range(self.row_count):
            row = self.rows[number]
            side = tightening.only_side(problem, row)
            self.slack[row] = side * (problem.rows.bound(row, side) - problem.activity(row, side)) if side else 0.0
            self.has_row[row] = 0
            for place in range(2 * row, 2 * row + 2):
                problem.total[place] = self.total[place]
                problem.error[place] = self.error[place]
                problem.infinite[place] = self.infinite[place]
        for number in range(self.column_count):
            column = self.columns[number]
            columns.lower[column], self.bound[2 * column] = self.bound[2 * column], columns.lower[column]
            columns.upper[column], self.bound[2 * column + 1] = self.bound[2 * column + 1], columns.upper[column]
        problem.work += self.row_count + self.column_count
