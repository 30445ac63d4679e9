"""Tightens coefficients, which shrinks the relaxation and keeps every integer point. Nothing is undone.

If a row aᵀx ≤ b can exceed b by at most g, then one step of an integer column away from its worst bound already
satisfies it, so no such coefficient need be larger than g. This is what cuts a big-M down to size.
"""

from linform.backends.simplex._lp.presolve import parameters, state
from linform.backends.simplex._lp.presolve.state import Problem


def room(problem: Problem, row: int, side: int) -> float:
    """How far a row's activity can move towards a side, from its opposite extreme."""
    return side * (problem.rows.bound(row, side) - problem.activity(row, -side))


def span(problem: Problem, entry: int) -> float:
    """How far one column can move its row's activity."""
    column = problem.rows.index[entry]
    return abs(problem.value[entry]) * (problem.columns.upper[column] - problem.columns.lower[column])


def only_side(problem: Problem, row: int) -> int:
    """The side of a row that has just one, or zero."""
    return (problem.rows.upper[row] < state.INF) - (problem.rows.lower[row] > -state.INF)


def tighten_coefficients(problem: Problem, row: int) -> None:
    rows = problem.rows
    side = only_side(problem, row)
    excess = side * (problem.activity(row, side) - rows.bound(row, side)) if side else state.INF
    threshold = excess * (1.0 + parameters.SMALLEST_CHANGE)
    entry = rows.first[row] if parameters.SMALLEST_CHANGE < excess < state.INF else -1
    while entry >= 0:
        if problem.integer[rows.index[entry]] and abs(problem.value[entry]) > threshold:
            shrink(problem, entry, side, excess)
        entry = rows.next[entry]


def shrink(problem: Problem, entry: int, side: int, magnitude: float) -> None:
    """Changes a coefficient so that the row stays the same where the column is at its worst bound."""
    value = problem.value[entry]
    worst = problem.columns.bound(problem.rows.index[entry], side * state.sign(value))
    problem.shift(problem.columns.index[entry], (value - state.sign(value) * magnitude) * worst)
    problem.set_value(entry, state.sign(value) * magnitude)
