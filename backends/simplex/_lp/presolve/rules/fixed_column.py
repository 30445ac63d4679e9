"""A column whose value is known leaves the problem.

Either its bounds meet, or it can move one way at no cost with no row in the way, and so goes to that bound (dual
fixing; an empty column is the simplest case). Where that bound is infinite and the cost zero, the column can satisfy
all its rows whatever the others do, and they leave with it.
"""

import math

from linform.backends.simplex._lp.presolve import parameters, postsolve, state
from linform.backends.simplex._lp.presolve.postsolve import Solution
from linform.backends.simplex._lp.presolve.state import Problem


def apply(problem: Problem, column: int) -> None:
    columns = problem.columns
    cost = problem.cost[column]
    width = columns.upper[column] - columns.lower[column]
    if (
        width <= parameters.TOLERANCE
        and width * max(abs(cost), problem.largest(columns, column)) <= parameters.TOLERANCE
    ):
        fix(problem, column, 0)
        return
    if problem.protected[column]:
        return
    may_fall = cost >= 0.0 and problem.locks[2 * column] == 0
    may_rise = cost <= 0.0 and problem.locks[2 * column + 1] == 0
    if may_fall and may_rise:
        may_fall = abs(columns.lower[column]) <= abs(columns.upper[column])
    if not (may_fall or may_rise):
        return
    side = -1 if may_fall else 1
    if abs(columns.bound(column, side)) < state.INF:
        fix(problem, column, side)
    elif cost == 0.0:
        remove_with_rows(problem, column, side)
    elif abs(cost) > parameters.VIOLATION:
        problem.unbounded = True


def fix(problem: Problem, column: int, side: int) -> None:
    """Removes a column at one of its bounds; side 0 says that the bounds meet."""
    columns = problem.columns
    value = columns.bound(column, side)
    problem.push_line(columns, column, -1)
    problem.push(problem.cost[column])
    problem.push(value)
    problem.push(side if columns.lower[column] < columns.upper[column] else 0)
    problem.push(column)
    problem.push(postsolve.FIXED_COLUMN)
    problem.offset += problem.cost[column] * value
    entry = columns.first[column] if value != 0.0 else -1
    while entry >= 0:
        problem.shift(columns.index[entry], problem.value[entry] * value)
        entry = columns.next[entry]
    problem.remove(columns, column)


def undo(solution: Solution) -> None:
    column = solution.pop_index()
    side = solution.pop_index()
    solution.x[column] = solution.pop()
    reduced_cost = solution.pop()
    reduced_cost -= solution.pop_product(True)
    solution.reduced_costs[column] = reduced_cost
    solution.column_side[column] = side if side else state.sign(-reduced_cost)


def remove_with_rows(problem: Problem, column: int, direction: int) -> None:
    columns = problem.columns
    count = columns.size[column]
    while columns.first[column] >= 0:
        entry = columns.first[column]
        row = columns.index[entry]
        problem.push_line(problem.rows, row, entry)
        problem.push(problem.rows.bound(row, -direction * state.sign(problem.value[entry])))
        problem.push(problem.value[entry])
        problem.push(row)
        problem.remove(problem.rows, row)
    problem.push(count)
    problem.push(problem.integer[column])
    problem.push(columns.bound(column, -direction))
    problem.push(direction)
    problem.push(column)
    problem.push(postsolve.FORCING_COLUMN)
    problem.remove(columns, column)


def undo_with_rows(solution: Solution) -> None:
    """The column goes just far enough for its most demanding row, and takes that row's place in the basis."""
    column = solution.pop_index()
    direction = solution.pop_index()
    reach = direction * solution.pop()
    integer = solution.pop_index()
    tight_row = -1
    tight_side = 0
    for _ in range(solution.pop_index()):
        row = solution.pop_index()
        value = solution.pop()
        needed = solution.pop()
        needed = direction * (needed - solution.pop_product(False)) / value
        if integer and abs(needed) < state.INF:
            needed = math.ceil(needed - parameters.TOLERANCE / max(1.0, abs(value)))
        if needed > reach:
            reach = needed
            tight_row = row
            tight_side = -direction * state.sign(value)
    solution.x[column] = direction * reach if reach > -state.INF else 0.0
    solution.reduced_costs[column] = 0.0
    if tight_row >= 0:
        solution.column_side[column] = 0
        solution.row_side[tight_row] = tight_side
    else:
        solution.column_side[column] = -direction if reach > -state.INF else state.FREE
