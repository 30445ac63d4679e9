"""Eliminates a column x through a row a·x + r = b.

Multiples of the equation clear x from the objective and from the other rows. What is left of the row then says only
that x = (b − r)/a keeps its bounds, which is a range on r. This pays in three cases:

- the row has two entries, so the range is a pair of bounds on the other column;
- the column has one entry, so it was only the row's slack (at zero cost, the row need not be an equation);
- the rows imply the column's bounds, so the range is redundant and the row leaves too.

An inequality counts as an equation when it is *tight* in some optimum: the cost pushes x one way, and it is the only
row that can stop x.
"""

from linform.backends.simplex._lp.presolve import parameters, postsolve, state
from linform.backends.simplex._lp.presolve.postsolve import Solution
from linform.backends.simplex._lp.presolve.state import Problem


def apply_doubleton(problem: Problem, row: int) -> None:
    """Eliminates the shorter column of an equation with two entries, where that is stable."""
    first = problem.rows.first[row]
    second = problem.rows.next[first]
    excess = problem.columns.size[problem.rows.index[first]] - problem.columns.size[problem.rows.index[second]]
    if excess > 0 or (excess == 0 and abs(problem.value[first]) < abs(problem.value[second])):
        first, second = second, first
    if is_pivot(problem, first, problem.rows.lower[row]):
        eliminate(problem, first)
    elif is_pivot(problem, second, problem.rows.lower[row]):
        eliminate(problem, second)


def apply_singleton(problem: Problem, column: int) -> None:
    """Turns a column with one entry into the slack of its row."""
    if problem.protected[column]:
        return
    rows = problem.rows
    entry = problem.columns.first[column]
    row = problem.columns.index[entry]
    cost = problem.cost[column]
    if rows.lower[row] == rows.upper[row]:
        if is_pivot(problem, entry, rows.lower[row]):
            eliminate(problem, entry)
    elif cost != 0.0:
        apply_single_lock(problem, column, state.sign(-cost))
    elif not problem.integer[column] and problem.locks[2 * column] and problem.locks[2 * column + 1]:
        eliminate(problem, entry)


def apply_implied_free(problem: Problem, column: int) -> None:
    """Eliminates a column whose bounds are implied, through its shortest equation, if few nonzeros are added."""
    rows = problem.rows
    columns = problem.columns
    checked = False
    pivot = -1
    shortest = columns.count + 1
    problem.work += columns.size[column]
    entry = columns.first[column]
    while entry >= 0:
        row = columns.index[entry]
        if rows.size[row] < shortest and rows.lower[row] == rows.upper[row]:
            if not (checked or (problem.is_implied(column, -1, False) and problem.is_implied(column, 1, False))):
                return
            checked = True
            if is_pivot(problem, entry, rows.lower[row]):
                pivot = entry
                shortest = rows.size[row]
        entry = columns.next[entry]
    if pivot >= 0 and is_sparse(problem, pivot):
        row = columns.index[pivot]
        eliminate(problem, pivot)
        problem.remove(rows, row)


def apply_single_lock(problem: Problem, column: int, direction: int) -> None:
    """Eliminates a column through the one inequality that can stop it, if its cost lets it go that way."""
    rows = problem.rows
    columns = problem.columns
    if problem.locks[2 * column + (direction > 0)] != 1 or direction * problem.cost[column] > 0.0:
        return
    pivot = columns.first[column]
    while abs(rows.bound(columns.index[pivot], direction * state.sign(problem.value[pivot]))) == state.INF:
        pivot = columns.next[pivot]
    row = columns.index[pivot]
    side = direction * state.sign(problem.value[pivot])
    lower = rows.lower[row]
    upper = rows.upper[row]
    if lower == upper or not problem.is_implied(column, direction, False):
        return
    # The row, once tight, may itself imply the other bound.
    rows.lower[row] = rows.upper[row] = upper if side > 0 else lower
    free = problem.is_implied(column, -direction, False)
    rows.lower[row] = lower
    rows.upper[row] = upper
    if not (free or rows.size[row] == 2 or columns.size[column] == 1):
        return
    if is_pivot(problem, pivot, rows.bound(row, side)) and is_sparse(problem, pivot):
        problem.push(side)
        problem.push(row)
        problem.push(postsolve.TIGHT_ROW)
        problem.set_sides(row, rows.bound(row, side), rows.bound(row, side))
        # At the implied bound the column could keep its reduced cost, and the row's dual could have either sign.
        problem.set_bound(column, direction, direction * state.INF)
        eliminate(problem, pivot)
        if free:
            problem.remove(rows, row)


def is_pivot(problem: Problem, pivot: int, constant: float) -> bool:
    """Whether elimination is stable, and gives an integer column whole values without being told to."""
    rows = problem.rows
    row = problem.columns.index[pivot]
    column = rows.index[pivot]
    value = problem.value[pivot]
    if problem.protected[column]:
        return False
    if problem.integer[column]:
        entry = rows.first[row]
        while entry >= 0:
            problem.work += 1
            if not (problem.integer[rows.index[entry]] and state.is_whole(problem.value[entry] / value)):
                return False
            entry = rows.next[entry]
        if not state.is_whole(constant / value):
            return False
    share = abs(value) / problem.largest(rows, row)
    if problem.growth[column] > share * (parameters.INTEGRAL_GROWTH if problem.integral else parameters.GROWTH):
        return False
    return share >= parameters.PIVOT_SHARE or abs(value) >= parameters.PIVOT_SHARE * problem.largest(
        problem.columns, column
    )


def is_sparse(problem: Problem, pivot: int) -> bool:
    """Whether eliminating the pivot's row and column adds at most FILL nonzeros on balance."""
    rows = problem.rows
    columns = problem.columns
    row = columns.index[pivot]
    column = rows.index[pivot]
    allowed = parameters.FILL + rows.size[row] + columns.size[column] - 1
    if problem.nonzeros + allowed > problem.capacity:
        return False
    if (rows.size[row] - 1.0) * (columns.size[column] - 1.0) <= allowed:
        return True
    if (rows.size[row] - 1.0) * (columns.size[column] - 1.0) > parameters.LARGEST_BLOCK:
        return False
    below = columns.first[column]
    while below >= 0:
        beside = rows.first[row] if below != pivot else -1
        while beside >= 0:
            if beside != pivot and problem.find(columns.index[below], rows.index[beside]) < 0:
                allowed -= 1
                if allowed < 0:
                    return False
            beside = rows.next[beside]
        below = columns.next[below]
    return True


def undo_tight(solution: Solution) -> None:
    row = solution.pop_index()
    side = solution.pop_index()
    if solution.row_side[row]:
        solution.row_side[row] = side


def eliminate(problem: Problem, pivot: int) -> None:
    rows = problem.rows
    columns = problem.columns
    row = columns.index[pivot]
    column = rows.index[pivot]
    value = problem.value[pivot]
    cost = problem.cost[column]
    lower = rows.lower[row]
    upper = rows.upper[row]
    problem.push_line(columns, column, pivot)
    problem.push_line(rows, row, pivot)
    problem.push(cost)
    problem.push(columns.lower[column])
    problem.push(columns.upper[column])
    problem.push(lower)
    problem.push(upper)
    problem.push(value)
    problem.push(problem.integral and columns.size[column] == 1)
    problem.push(column)
    problem.push(row)
    problem.push(postsolve.SUBSTITUTION)
    problem.set_value(pivot, 0.0)
    if cost != 0.0:
        problem.offset += cost / value * lower
    # A plain slack passes nothing on, so a row with many of them is not walked for each.
    entry = rows.first[row] if cost != 0.0 or columns.size[column] or problem.growth[column] > 1.0 else -1
    while entry >= 0:
        other = rows.index[entry]
        problem.growth[other] = max(problem.growth[other], problem.growth[column] * abs(problem.value[entry] / value))
        if cost != 0.0:
            problem.cost[other] = state.subtract(problem.cost[other], cost / value * problem.value[entry])
            columns.touch(other)
        entry = rows.next[entry]
    while columns.first[column] >= 0:
        target = columns.index[columns.first[column]]
        multiple = problem.value[columns.first[column]] / value
        problem.set_value(columns.first[column], 0.0)
        problem.shift(target, multiple * lower)
        problem.noise[target] += abs(multiple) * problem.noise[row]
        entry = rows.first[row]
        while entry >= 0:
            problem.add(target, rows.index[entry], -multiple * problem.value[entry])
            entry = rows.next[entry]
    problem.set_sides(
        row,
        state.subtract(lower, value * columns.bound(column, state.sign(value))),
        state.subtract(upper, value * columns.bound(column, -state.sign(value))),
    )
    problem.remove(columns, column)


def undo(solution: Solution) -> None:
    """At an end of the range, the column is at a bound. Inside it, one of the column and the row is basic."""
    row = solution.pop_index()
    column = solution.pop_index()
    clamped = solution.pop_index()
    value = solution.pop()
    row_upper = solution.pop()
    row_lower = solution.pop()
    upper = solution.pop()
    lower = solution.pop()
    cost = solution.pop()
    rest = solution.pop_product(False)
    reduced_cost = -value * solution.duals[row]
    solution.duals[row] += (cost - solution.pop_product(True)) / value
    solution.reduced_costs[column] = reduced_cost
    row_side = solution.row_side[row] if solution.has_basis else 0
    side = -row_side * state.sign(value)
    if row_side:
        x = upper if side > 0 else lower
    else:
        row_side = -1
        x = (row_lower - rest) / value
        if row_lower < row_upper and not lower <= x <= upper:
            # The row cannot reach that side, so the column goes as near to it as it can.
            side = 1 if x > upper else -1
            x = upper if side > 0 else lower
            row_side = 0
        elif clamped:
            # Within its own row a slack's error is smallest.
            x = min(max(x, lower), upper)
    solution.x[column] = x
    solution.column_side[column] = side
    solution.row_side[row] = state.sign(-solution.duals[row]) if row_lower == row_upper else row_side
