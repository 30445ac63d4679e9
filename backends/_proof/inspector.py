"""The passes over a problem that every solve makes: a survey before it, and residuals after it.

Each check returns its worst violation as a multiple of the tolerance, so a result up to 1 passes. A check also sets
`doubtful` when a violation passes only because the numbers involved are tiny: x = 0 against x ≥ 10⁻⁸, or a
reduced cost of −10⁻⁹ on a column that can move 10¹².
"""

import math
from typing import Any

import numpy as np

from linform.backends._proof.tolerances import (
    DOUBTFUL_SHARE,
    FEASIBILITY,
    INTEGRALITY,
    LARGEST_COEFFICIENT,
    LARGEST_ROUNDED,
    NEGLIGIBLE_COST,
    NOISE,
    OPTIMALITY,
    RELATIVE_FEASIBILITY,
    RELATIVE_OPTIMALITY,
    ROUND_OFF,
)
from linform.transforms._forms import General
from linform.transforms._types import Floats

INFINITE = float("inf")


class Inspector:
    """Surveys a minimisation, and measures points and duals against it."""

    def __init__(self, lp: General) -> None:
        self.lp: Any = None
        self.load(lp)

    def load(self, lp: General) -> None:
        """Turns to a problem. What it shares with the last one is not read again."""
        last, self.lp = self.lp, None
        if last is None or lp.A is not last.A:
            matrix = lp.A
            self.start, self.index, self.value = matrix.indptr, matrix.indices, matrix.data
            self.rows, self.columns = matrix.shape
            if len(self.start) != self.rows + 1 or not len(self.index) >= self.start[self.rows] <= len(self.value):
                raise ValueError("The arrays of the matrix disagree in size.")
            self.smallest_entry, self.largest_entry = INFINITE, 0.0
            for k in range(self.start[self.rows]):
                self.smallest_entry = min(self.smallest_entry, abs(self.value[k]))
                self.largest_entry = max(self.largest_entry, abs(self.value[k]))
        if last is None or lp.c is not last.c or lp.integer is not last.integer:
            self.c, self.integer = lp.c, lp.integer
        if last is None or lp.lb is not last.lb or lp.ub is not last.ub:
            self.lb, self.ub = lp.lb, lp.ub
        if last is None or lp.row_lb is not last.row_lb or lp.row_ub is not last.row_ub:
            self.row_lb, self.row_ub = lp.row_lb, lp.row_ub
        if not (
            len(self.c) == len(self.lb) == len(self.ub) == len(self.integer) == self.columns
            and len(self.row_lb) == len(self.row_ub) == self.rows
        ):
            raise ValueError("The fields of the problem disagree in size.")
        self.lp, self.offset = lp, lp.offset
        self.integers = 0
        self.crossed_column = self.impossible_row = self.worst_index = -1
        self.smallest_cost = self.smallest_side = INFINITE
        self.largest_cost = self.largest_side = self.objective = self.violation = 0.0
        self.doubtful = False
        self.survey()

    def survey(self) -> None:
        """Finds the ranges of the nonzero numbers, the first bounds that cross, and the first row that cannot hold.

        An ordinary problem is an LP that can go to a solver as it is.
        """
        for j in range(self.columns):
            if self.integer[j]:
                self.integers += 1
            if self.lb[j] > self.ub[j] and self.crossed_column < 0:
                self.crossed_column = j
            if self.c[j] != 0:
                self.smallest_cost = min(self.smallest_cost, abs(self.c[j]))
                self.largest_cost = max(self.largest_cost, abs(self.c[j]))
            self.note_side(self.lb[j])
            self.note_side(self.ub[j])
        for i in range(self.rows):
            lower, upper = self.row_lb[i], self.row_ub[i]
            empty = self.start[i] == self.start[i + 1]
            if self.impossible_row < 0 and (lower > upper or (empty and max(lower, -upper) > RELATIVE_FEASIBILITY)):
                self.impossible_row = i
            self.note_side(lower)
            self.note_side(upper)
        # Absolute tolerances on the objective shrink with costs that are all below 1.
        self.cost_unit = min(self.largest_cost, 1.0) if self.largest_cost > 0 else 1.0
        self.ordinary = (
            self.columns > 0
            and self.integers == 0
            and max(self.crossed_column, self.impossible_row) < 0
            and max(self.largest_entry, self.largest_cost) < LARGEST_COEFFICIENT
        )

    def note_side(self, side: float) -> None:
        if 0 < abs(side) < INFINITE:
            self.smallest_side = min(self.smallest_side, abs(side))
            self.largest_side = max(self.largest_side, abs(side))

    def round_and_clip(self, x: Floats, rounded: Floats, clip: bool) -> float:
        """Checks x against bounds and integrality, and writes it with integers rounded and, if asked, bounds met."""
        if len(x) != self.columns or len(rounded) != self.columns:
            raise ValueError("A point must have one value for each column.")
        worst = 0.0
        objective = 0.0
        for j in range(self.columns):
            given = x[j]
            if not abs(given) < INFINITE:
                self.worst_index, self.violation = j, INFINITE
                return INFINITE
            if self.integer[j]:
                point = given if abs(given) > LARGEST_ROUNDED else math.floor(given + 0.5)
                excess = max(abs(point - given), self.lb[j] - point, point - self.ub[j])
                allowed = INTEGRALITY
            else:
                point = min(max(given, self.lb[j]), self.ub[j])
                excess = abs(point - given)
                allowed = FEASIBILITY + RELATIVE_FEASIBILITY * abs(point)
                if not clip:
                    point = given
            if excess > worst * allowed:
                worst, self.worst_index, self.violation = excess / allowed, j, excess
            # Adding zero turns −0 into 0.
            rounded[j] = point + 0.0
            objective += self.c[j] * point
        self.objective = objective + self.offset
        return worst

    def check_rows(self, x: Floats, activity: Floats) -> float:
        """Writes Ax and checks it against the rows' sides."""
        if len(x) != self.columns or len(activity) != self.rows:
            raise ValueError("A point must have one value for each column, and an activity one for each row.")
        worst = 0.0
        self.doubtful = False
        for i in range(self.rows):
            total = terms = inexact = unit = 0.0
            for k in range(self.start[i], self.start[i + 1]):
                j = self.index[k]
                term = self.value[k] * x[j]
                total += term
                terms += abs(term)
                if not self.integer[j]:
                    inexact += abs(term)
                unit = max(unit, abs(self.value[k]))
            activity[i] = total
            if not terms < INFINITE:
                self.worst_index, self.violation = i, INFINITE
                return INFINITE
            side = min(max(total, self.row_lb[i]), self.row_ub[i])
            excess = abs(total - side)
            if excess > 0 and unit > 0:
                unit = min(unit, 1.0)
                allowed = FEASIBILITY * unit + RELATIVE_FEASIBILITY * inexact + ROUND_OFF * terms
                if excess > worst * allowed:
                    worst, self.worst_index, self.violation = excess / allowed, i, excess
                if side != 0 and excess > DOUBTFUL_SHARE * abs(side) + NOISE * (unit + terms):
                    self.doubtful = True
        return worst

    def check_duals(self, x: Floats, activity: Floats, duals: Floats, reduced: Floats, work: Floats) -> float:
        """Writes the reduced costs c − Aᵀy and checks that they and the duals y prove x optimal.

        A positive multiplier belongs on a lower side and a negative one on an upper side. Each is either negligible,
        or its product with the distance to that side is: those products add up to the duality gap. `work` has two
        zeros for each column, for the size of its terms and for the part of them owed to misplaced duals.
        """
        if not len(x) == len(reduced) == self.columns or len(work) != 2 * self.columns:
            raise ValueError("A point and its reduced costs must have one value for each column.")
        if not len(activity) == len(duals) == self.rows:
            raise ValueError("An activity and the duals must have one value for each row.")
        self.doubtful = False
        unit = self.cost_unit
        size = unit + abs(self.objective - self.offset)
        worst = largest = 0.0
        for j in range(self.columns):
            reduced[j] = self.c[j]
        for i in range(self.rows):
            dual = duals[i]
            if not abs(dual) < INFINITE:
                return INFINITE
            largest = max(largest, abs(dual))
        for i in range(self.rows):
            dual = duals[i]
            if dual == 0:
                continue
            slack = activity[i] - self.row_lb[i] if dual > 0 else self.row_ub[i] - activity[i]
            gap = abs(dual) * (slack - RELATIVE_FEASIBILITY * abs(activity[i]))
            misplaced = slack > FEASIBILITY and gap > RELATIVE_OPTIMALITY * size
            for k in range(self.start[i], self.start[i + 1]):
                j = self.index[k]
                term = dual * self.value[k]
                reduced[j] -= term
                work[2 * j] += abs(term) + (NOISE / RELATIVE_OPTIMALITY) * largest * abs(self.value[k])
                if misplaced:
                    work[2 * j + 1] += term
            if misplaced:
                wrong = min(abs(dual) / (OPTIMALITY * unit + RELATIVE_FEASIBILITY * largest), gap / (OPTIMALITY * size))
                if wrong > worst:
                    worst, self.worst_index = wrong, self.columns + i
        for j in range(self.columns):
            terms = abs(self.c[j]) + work[2 * j]
            cost = reduced[j]
            if cost != 0:
                slack = x[j] - self.lb[j] if cost > 0 else self.ub[j] - x[j]
                allowed = OPTIMALITY * unit + RELATIVE_OPTIMALITY * terms
                wrong = min(abs(cost) / allowed, abs(cost) * slack / (OPTIMALITY * size))
                if wrong > worst:
                    worst, self.worst_index = wrong, j
            kept = cost + work[2 * j + 1]
            matters = abs(kept) > NEGLIGIBLE_COST * unit or abs(kept * x[j]) > RELATIVE_OPTIMALITY * size
            if matters and abs(kept) > RELATIVE_OPTIMALITY * terms:
                slack = x[j] - self.lb[j] if kept > 0 else self.ub[j] - x[j]
                if abs(kept) * slack > RELATIVE_OPTIMALITY * size:
                    self.doubtful = True
        return worst

    def prove(self, x: Floats, duals: Floats, sign: float) -> tuple[Floats, Floats, Floats, Floats] | None:
        """All three checks at once. If none leaves doubt: the point, Ax, and sign times duals and reduced costs."""
        rows, columns = self.rows, self.columns
        both = rows + columns
        block = np.zeros(2 * both + 2 * columns)
        view = block
        point, activity, reduced = view[:columns], view[columns:both], view[both + rows : 2 * both]
        if self.round_and_clip(x, point, True) > 1 or self.check_rows(point, activity) > 1 or self.doubtful:
            return None
        if self.check_duals(point, activity, duals, reduced, view[2 * both :]) > 1 or self.doubtful:
            return None
        for i in range(rows):
            view[both + i] = sign * duals[i] + 0.0
        for j in range(columns):
            reduced[j] = sign * reduced[j] + 0.0
        return block[:columns], block[columns:both], block[both : both + rows], block[both + rows : 2 * both]


def differences(old: Floats, fresh: Floats) -> list[int]:
    """The positions at which `fresh` differs from `old`. It may be longer.

    It serves warm starts, and is here to be compiled without a module of its own.
    """
    if len(fresh) < len(old):
        raise ValueError("The fresh vector is shorter than the old one.")
    return [position for position in range(len(old)) if old[position] != fresh[position]]
