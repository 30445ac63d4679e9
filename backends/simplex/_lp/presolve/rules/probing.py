"""Tries a binary column at each of its two values, and follows the bounds that each forces on the others.

- A value that makes a row infeasible is excluded.
- A bound that follows from both values holds outright.
- A column that both values fix is an affine function of the binary, and is replaced by it.
- A row that one value leaves with slack d, whatever else happens, gains the term d·[the binary has that value].
"""

from linform.backends.simplex._lp.presolve import buffers, parameters, postsolve, state
from linform.backends.simplex._lp.presolve.postsolve import Solution
from linform.backends.simplex._lp.presolve.rules import tightening
from linform.backends.simplex._lp.presolve.rules.propagation import Trial
from linform.backends.simplex._lp.presolve.state import Problem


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
            fixed = first == down.bound[2 * column + 1] and second == up.bound[2 * column + 1]
            if fixed and not problem.protected[column]:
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
