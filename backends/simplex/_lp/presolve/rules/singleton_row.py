"""A row with one entry is a pair of bounds on its column."""

from linform.backends.simplex._lp.presolve import parameters, postsolve, state
from linform.backends.simplex._lp.presolve.postsolve import Solution
from linform.backends.simplex._lp.presolve.state import Problem


def apply(problem: Problem, row: int) -> None:
    entry = problem.rows.first[row]
    column = problem.rows.index[entry]
    value = problem.value[entry]
    error = problem.noise[row] / abs(value)
    margin = error if problem.integer[column] else 0.0
    if problem.integral and not problem.is_significant(entry):
        margin = error + parameters.DOUBTFUL_MARGIN * problem.unit[row] / abs(value)
    raised = problem.tighten(column, -1, problem.rows.bound(row, -state.sign(value)) / value - margin, value)
    lowered = problem.tighten(column, 1, problem.rows.bound(row, state.sign(value)) / value + margin, value)
    problem.push(raised)
    problem.push(lowered)
    problem.push(value)
    problem.push(column)
    problem.push(row)
    problem.push(postsolve.SINGLETON_ROW)
    problem.remove(problem.rows, row)
    # The other rows inherit the error in a bound that was neither rounded nor widened.
    entry = problem.columns.first[column] if (raised or lowered) and margin == 0.0 else -1
    while entry >= 0:
        problem.noise[problem.columns.index[entry]] += error * abs(problem.value[entry])
        entry = problem.columns.next[entry]


def undo(solution: Solution) -> None:
    """A column at a bound that came from the row becomes basic, and hands its reduced cost to the row."""
    row = solution.pop_index()
    column = solution.pop_index()
    value = solution.pop()
    lowered = solution.pop_index()
    raised = solution.pop_index()
    side = solution.column_side[column]
    if (side == 1 and lowered) or (side == -1 and raised):
        solution.duals[row] = solution.reduced_costs[column] / value
        solution.row_side[row] = side * state.sign(value)
        solution.reduced_costs[column] = 0.0
        solution.column_side[column] = 0
