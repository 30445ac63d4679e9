"""Fix and propagate (Salvagnin, Roberti and Fischetti, 2024): a dive that asks the rows alone, and solves no LP."""

import math
from typing import Any

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.arrays import indices
from linform.backends.simplex._integer.common.budget import Budget
from linform.backends.simplex._integer.propagation.domain import Domain


def fix_and_propagate(domain: Domain, budget: Budget, x: Any, order: Any, work: float, backtracking: bool) -> bool:
    """Fixes columns in order, as near to their values in `x` as propagation allows, and moves `x` into what is left.

    A refuted value is excluded, and a column with no value left takes back the choice before it. Once the backtracks
    are used up such a column is passed over, for a local search to repair. True if every column was fixed.
    """
    # For each choice that stands: its place in the order, and the size of the trail before it.
    places, marks = indices(order.shape[0]), indices(order.shape[0])
    depth = place = 0
    backtracks = parameters.FIXING_BACKTRACKS if backtracking else 0
    start = domain.size
    end = budget.work + work
    complete = True
    while place < order.shape[0] and budget.work < end and not budget.is_over():
        column = order[place]
        budget.work += domain.work + parameters.ENTRY_CHARGE
        domain.work = 0.0
        if domain.width(column) == 0.0:
            place += 1
            continue
        mark = domain.size
        domain.fix(column, _nearest(domain, column, x[column]))
        if domain.propagate():
            places[depth], marks[depth] = place, mark
            depth += 1
            continue
        domain.undo(mark)
        while not _exclude(domain, order[place], x[order[place]]):
            if depth == 0 or backtracks == 0:
                complete = False
                place += 1
                break
            backtracks -= 1
            depth -= 1
            place = places[depth]
            domain.undo(marks[depth])
    for column in range(x.shape[0]):
        x[column] = min(max(x[column], domain.lower(column)), domain.upper(column))
    domain.undo(start)
    return complete and place == order.shape[0]


def fix_in_turn(domain: Domain, budget: Budget, x: Any, order: Any) -> None:
    """Fixes columns at their whole values in `x`, and leaves free those that propagation refutes. The caller undoes."""
    refuted = 0
    for place in range(order.shape[0]):
        column = order[place]
        if domain.lower(column) <= x[column] <= domain.upper(column):
            mark = domain.size
            domain.fix(column, x[column])
            if not domain.propagate():
                domain.undo(mark)
                refuted += 1
            budget.work += domain.work
            domain.work = 0.0
            if refuted > parameters.REFUTED_FIXINGS or budget.is_over():
                return


def _nearest(domain: Domain, column: int, target: float) -> float:
    return min(max(math.floor(target + 0.5), domain.lower(column)), domain.upper(column))


def _exclude(domain: Domain, column: int, target: float) -> bool:
    """Keeps the values on one side of the refuted one, the nearest to the target. False if both sides fail."""
    value = _nearest(domain, column, target)
    mark = domain.size
    for side in range(2):
        domain.tighten(2 * column + side, 1.0 - value if side else 1.0 + value)
        if domain.propagate():
            return True
        domain.undo(mark)
    return False
