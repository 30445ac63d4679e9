"""Tries a binary column at each of its two values, and follows the bounds that each forces on the others.

- A value that makes a row infeasible is excluded.
- A bound that follows from both values holds outright.
- A column that both values fix is an affine function of the binary, and is replaced by it.
- A row that one value leaves with slack d, whatever else happens, gains the term d·[the binary has that value].

The trials change the problem's own bounds and activities, and put them back.
"""

from linform.backends.simplex._lp.presolve import buffers, parameters, postsolve, state
from linform.backends.simplex._lp.presolve.postsolve import Solution
from linform.backends.simplex._lp.presolve.rules import row_activity, tightening
from linform.backends.simplex._lp.presolve.state import Problem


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
        entry = rows.first[row]
        while entry >= 0:
            column = rows.index[entry]
            span = abs(problem.value[entry]) * (problem.columns.upper[column] - problem.columns.lower[column])
            if span > slack or span == state.INF:
                side = row_side * state.sign(problem.value[entry])
                bound = side * tightening.better_bound(problem, entry, side)
                if bound < state.INF:
                    self.narrow(column, side, side * max(bound, side * problem.columns.bound(column, -side)))
            entry = rows.next[entry]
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


class Probing:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.down = Trial(problem)
        self.up = Trial(problem)
        # The most that one column can move each row's activity. A row with more room than that bounds nothing.
        self.widest = buffers.reals(problem.rows.count)
        self.found = 0

    def measure_rows(self) -> None:
        problem = self.problem
        for row in range(problem.rows.count):
            self.widest[row] = 0.0
            entry = problem.rows.first[row]
            while entry >= 0:
                self.widest[row] = max(self.widest[row], tightening.span(problem, entry))
                entry = problem.rows.next[entry]

    def apply(self, column: int) -> int:
        """Probes a binary, and counts the reductions."""
        problem = self.problem
        self.found = 0
        may_be_down = self.down.run(column, -1, self.widest)
        may_be_up = self.up.run(column, 1, self.widest)
        if may_be_down and may_be_up:
            self.strengthen(self.down, column, -1)
            self.strengthen(self.up, column, 1)
            self.compare(column)
        elif may_be_down or may_be_up:
            side = 1 if may_be_up else -1
            problem.set_bound(column, -side, problem.columns.bound(column, side))
            self.found += 1
        else:
            problem.infeasible = True
        return self.found

    def strengthen(self, trial: Trial, binary: int, value_side: int) -> None:
        problem = self.problem
        other_value = problem.columns.bound(binary, -value_side)
        for number in range(trial.row_count):
            row = trial.rows[number]
            slack = trial.slack[row]
            if slack > parameters.SMALLEST_CHANGE:
                entry = problem.find(row, binary)
                if entry >= 0 and slack > parameters.INTEGER_GAIN * abs(problem.value[entry]):
                    amount = tightening.only_side(problem, row) * value_side * slack
                    problem.add(row, binary, amount)
                    problem.shift(row, -amount * other_value)
                    self.found += 1

    def compare(self, binary: int) -> None:
        problem = self.problem
        down = self.down
        up = self.up
        for number in range(1, down.column_count):
            column = down.columns[number]
            if not up.has_column[column]:
                continue
            first = down.bound[2 * column]
            second = up.bound[2 * column]
            if first == down.bound[2 * column + 1] and second == up.bound[2 * column + 1]:
                slope = state.subtract(second, first)
                replace(problem, column, binary, slope, first - slope * problem.columns.lower[binary])
                self.found += 1
            else:
                problem.tighten(column, -1, min(first, second), 1.0)
                problem.tighten(column, 1, max(down.bound[2 * column + 1], up.bound[2 * column + 1]), 1.0)


def replace(problem: Problem, column: int, binary: int, slope: float, constant: float) -> None:
    """Puts slope·binary + constant in place of a column."""
    columns = problem.columns
    problem.push(constant)
    problem.push(slope)
    problem.push(binary)
    problem.push(column)
    problem.push(postsolve.EQUIVALENCE)
    problem.offset += problem.cost[column] * constant
    problem.cost[binary] = state.subtract(problem.cost[binary], -slope * problem.cost[column])
    columns.touch(binary)
    while columns.first[column] >= 0:
        row = columns.index[columns.first[column]]
        value = problem.value[columns.first[column]]
        problem.set_value(columns.first[column], 0.0)
        problem.add(row, binary, value * slope)
        problem.shift(row, value * constant)
    problem.remove(columns, column)


def undo(solution: Solution) -> None:
    column = solution.pop_index()
    binary = solution.pop_index()
    slope = solution.pop()
    solution.x[column] = slope * solution.x[binary] + solution.pop()
