"""Compares a row's sides with the least and the greatest activity that the bounds allow.

A side that no activity passes is redundant, and a row with two such sides leaves. A side that every activity passes
proves infeasibility. A side that only the extreme activity reaches is *forcing*: it fixes every column in the row.
"""

from linform.backends.simplex._lp.presolve import parameters, postsolve, state
from linform.backends.simplex._lp.presolve.postsolve import Solution
from linform.backends.simplex._lp.presolve.rules import fixed_column
from linform.backends.simplex._lp.presolve.state import Problem


def apply(problem: Problem, row: int) -> None:
    rows = problem.rows
    lower = rows.lower[row]
    upper = rows.upper[row]
    least = problem.activity(row, -1)
    most = problem.activity(row, 1)
    unit = problem.unit[row]
    if least > upper + allowance(problem, row, upper) or most < lower - allowance(problem, row, lower):
        problem.infeasible = True
        return
    if least >= lower - parameters.TOLERANCE * unit - parameters.NOISE * abs(lower):
        lower = -state.INF
    if most <= upper + parameters.TOLERANCE * unit + parameters.NOISE * abs(upper):
        upper = state.INF
    if rows.size[row] == 0 or (lower == -state.INF and upper == state.INF):
        problem.remove(rows, row)
    elif upper < state.INF and is_forcing(problem, row, upper - least, upper):
        force(problem, row, 1)
    elif lower > -state.INF and is_forcing(problem, row, most - lower, lower):
        force(problem, row, -1)
    elif (lower != rows.lower[row] or upper != rows.upper[row]) and rows.lower[row] < rows.upper[row]:
        problem.set_sides(row, lower, upper)


def allowance(problem: Problem, row: int, side: float) -> float:
    """By how much a row may miss a side before that proves infeasibility."""
    return parameters.VIOLATION * problem.unit[row] + problem.noise[row] + parameters.WIDE_NOISE * abs(side)


def is_forcing(problem: Problem, row: int, slack: float, side: float) -> bool:
    """Whether the slack is too small to let any column move, even the one with the smallest coefficient."""
    if slack > parameters.TOLERANCE:
        return False
    slack -= parameters.NARROW_NOISE * abs(side)
    entry = problem.rows.first[row]
    while entry >= 0 and slack <= parameters.TOLERANCE * abs(problem.value[entry]) and problem.is_significant(entry):
        entry = problem.rows.next[entry]
    return entry < 0


def force(problem: Problem, row: int, side: int) -> None:
    rows = problem.rows
    problem.push_line(rows, row, -1)
    problem.push(side)
    problem.push(row)
    problem.push(postsolve.FORCING_ROW)
    while rows.first[row] >= 0:
        entry = rows.first[row]
        fixed_column.fix(problem, rows.index[entry], -side * state.sign(problem.value[entry]))
    problem.remove(rows, row)


def undo(solution: Solution) -> None:
    """Gives the row the smallest dual that makes every reduced cost suit its bound. The last to give way is basic."""
    row = solution.pop_index()
    side = solution.pop_index()
    count = solution.pop_index()
    start = solution.height
    dual = 0.0
    entering = -1
    for _ in range(count):
        value = solution.pop()
        column = solution.pop_index()
        if side * (solution.reduced_costs[column] / value - dual) < 0.0:
            dual = solution.reduced_costs[column] / value
            entering = column
    solution.height = start
    for _ in range(count):
        value = solution.pop()
        column = solution.pop_index()
        solution.reduced_costs[column] -= value * dual
        solution.column_side[column] = -side * state.sign(value)
    if entering >= 0:
        solution.duals[row] = dual
        solution.row_side[row] = side
        solution.reduced_costs[entering] = 0.0
        solution.column_side[entering] = 0
