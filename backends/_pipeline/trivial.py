"""Settles the problems that need no solver. Solvers disagree about these, or refuse them."""

import numpy as np

from linform.backends._contract import BASIC, Status
from linform.backends._pipeline.checked_answer import CheckedAnswer
from linform.backends._proof.divisibility import has_no_integer_solution
from linform.backends._proof.inspector import Inspector
from linform.backends._proof.points import Point
from linform.transforms._forms import General


def settle(lp: General, inspector: Inspector) -> CheckedAnswer | None:
    if (column := inspector.crossed_column) >= 0:
        name = lp._names.column(column)
        if lp.integer[column]:
            return CheckedAnswer(Status.infeasible, f"No whole number lies between the bounds of {name}.")
        return CheckedAnswer(
            Status.infeasible, f"The lower bound of {name}, {lp.lb[column]}, is above its upper bound, {lp.ub[column]}."
        )
    if (row := inspector.impossible_row) >= 0:
        name, lower, upper = lp._names.row(row), lp.row_lb[row], lp.row_ub[row]
        if lower > upper and inspector.integers:
            return CheckedAnswer(Status.infeasible, f"No value that {name} can take lies between its sides.")
        if lower > upper:
            return CheckedAnswer(
                Status.infeasible, f"The lower side of {name}, {lower}, is above its upper side, {upper}."
            )
        farkas = np.zeros(inspector.rows)
        farkas[row] = 1.0 if lower > 0 else -1.0
        demand = f"0 ≥ {lower:g}" if lower > 0 else f"0 ≤ {upper:g}"
        return CheckedAnswer(
            Status.infeasible, f"There are no variables in {name}, which demands {demand}.", farkas=farkas
        )
    if inspector.columns == 0:
        return CheckedAnswer(
            Status.optimal,
            point=Point(np.zeros(0), np.zeros(inspector.rows), lp.offset),
            bound=lp.offset,
            duals=np.zeros(inspector.rows),
            reduced_costs=np.zeros(0),
            column_basis=np.zeros(0, dtype=np.int8),
            row_basis=np.full(inspector.rows, BASIC, dtype=np.int8),
        )
    if inspector.integers and has_no_integer_solution(lp):
        return CheckedAnswer(Status.infeasible, "The equations on integer variables have no solution in whole numbers.")
    return None
