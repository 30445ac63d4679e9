"""Tightens bounds and coefficients, which shrinks the relaxation and keeps every integer point. Nothing is undone.

A row and the bounds of its other columns bound each column in it. And if a row aᵀx ≤ b can exceed b by at most g,
then one step of an integer column away from its worst bound already satisfies it, so no such coefficient need be
larger than g. This is what cuts a big-M down to size.
"""

from linform.backends.simplex._lp.presolve import parameters, state
from linform.backends.simplex._lp.presolve.state import Problem


def tighten_bounds(problem: Problem, row: int, continuous: bool) -> None:
    rows = problem.rows
    problem.work += rows.size[row]
    for row_side in range(-1, 2, 2):
        slack = room(problem, row, row_side)
        entry = rows.first[row] if abs(rows.bound(row, row_side)) < state.INF else -1
        while entry >= 0:
            column = rows.index[entry]
            reach = span(problem, entry) if continuous or problem.integer[column] else 0.0
            if reach > max(slack, 0.0) or reach == state.INF:
                side = row_side * state.sign(problem.value[entry])
                problem.tighten(column, side, better_bound(problem, entry, side), 1.0)
            entry = rows.next[entry]


def room(problem: Problem, row: int, side: int) -> float:
    """How far a row's activity can move towards a side, from its opposite extreme."""
    return side * (problem.rows.bound(row, side) - problem.activity(row, -side))


def span(problem: Problem, entry: int) -> float:
    """How far one column can move its row's activity."""
    column = problem.rows.index[entry]
    return abs(problem.value[entry]) * (problem.columns.upper[column] - problem.columns.lower[column])


def better_bound(problem: Problem, entry: int, side: int) -> float:
    """The bound that an entry's row implies, if it is worth having; otherwise an infinite one."""
    column = problem.rows.index[entry]
    value = problem.value[entry]
    limit = side * problem.implied_bound(entry, side)
    if abs(limit) > parameters.LARGEST_BOUND:
        return side * state.INF
    row = problem.columns.index[entry]
    noise = (problem.noise[row] + parameters.ROUNDING * abs(problem.rows.bound(row, side * state.sign(value)))) / abs(
        value
    )
    if problem.integer[column]:
        limit = state.round_down(limit + noise, value)
    elif noise > parameters.LARGEST_BOUND_ERROR:
        return side * state.INF
    width = limit - side * problem.columns.bound(column, -side)
    needed = (parameters.INTEGER_GAIN if problem.integer[column] else parameters.CONTINUOUS_GAIN) * (
        width if width < state.INF else abs(limit)
    )
    gain = side * problem.columns.bound(column, side) - limit
    return side * (limit if gain > max(needed, parameters.SMALLEST_CHANGE) else state.INF)


def only_side(problem: Problem, row: int) -> int:
    """The side of a row that has just one, or zero."""
    return (problem.rows.upper[row] < state.INF) - (problem.rows.lower[row] > -state.INF)


def tighten_coefficients(problem: Problem, row: int) -> None:
    rows = problem.rows
    side = only_side(problem, row)
    excess = side * (problem.activity(row, side) - rows.bound(row, side)) if side else state.INF
    entry = rows.first[row] if parameters.SMALLEST_CHANGE < excess < state.INF else -1
    while entry >= 0:
        if problem.integer[rows.index[entry]] and abs(problem.value[entry]) > excess * (
            1.0 + parameters.SMALLEST_CHANGE
        ):
            shrink(problem, entry, side, excess)
        entry = rows.next[entry]


def shrink(problem: Problem, entry: int, side: int, magnitude: float) -> None:
    """Changes a coefficient so that the row stays the same where the column is at its worst bound."""
    value = problem.value[entry]
    worst = problem.columns.bound(problem.rows.index[entry], side * state.sign(value))
    problem.shift(problem.columns.index[entry], (value - state.sign(value) * magnitude) * worst)
    problem.set_value(entry, state.sign(value) * magnitude)
