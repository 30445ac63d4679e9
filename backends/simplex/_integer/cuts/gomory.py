"""Gomory's mixed-integer cuts: the rounding of a tableau row whose basic variable is whole but fractional.

The row is summed afresh from the problem's rows, so an inaccurate inverse makes a cut weaker but never wrong.
"""

import math
from typing import Any

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.arrays import floats, indices, ranked
from linform.backends.simplex._integer.cuts.rounding import RoundingCuts


def separate_gomory(rounding: RoundingCuts, engine: Any, most: int, work: float) -> None:
    """Tries the rows with the most fractional values and the shortest multipliers first."""
    knapsack = rounding.knapsack
    rows, multipliers, promise = indices(knapsack.rows), floats(knapsack.rows), floats(knapsack.rows)
    start = knapsack.work
    for position in range(knapsack.rows):
        variable = engine.basic_variable(position)
        part = knapsack.x[variable] - math.floor(knapsack.x[variable])
        away = parameters.GOMORY_AWAY
        if knapsack.whole[variable] and away < part < 1.0 - away and 2.0 * (knapsack.work - start) < work:
            count = engine.inverse_row(position, rows, multipliers)
            knapsack.work += parameters.ENTRY_CHARGE * count
            promise[position] = part * (1.0 - part) / (count + parameters.GOMORY_LENGTH)
    order = ranked(promise, knapsack.rows)
    for place in range(min(most, knapsack.rows)):
        if promise[order[place]] == 0.0 or knapsack.work - start > work:
            break
        count = engine.inverse_row(order[place], rows, multipliers)
        knapsack.clear()
        for k in range(count):
            if abs(multipliers[k]) > parameters.GOMORY_LEAST_MULTIPLIER:
                knapsack.add_row(rows[k], multipliers[k])
        # What is left on a basic column is rounding error, which matters only where no bound can absorb it. A row's
        # weight is exact, and counts however small it is: the activity of a big-M row is huge.
        for k in range(knapsack.length):
            variable = knapsack.support[k]
            if variable < knapsack.columns and knapsack.upper[variable] - knapsack.lower[variable] > parameters.HUGE:
                term = abs(knapsack.weight[variable]) * max(abs(knapsack.x[variable]), 1.0)
                if term < knapsack.noise:
                    knapsack.weight[variable] = 0.0
        if knapsack.rewrite(1.0, False):
            rounding.emit(1.0)
