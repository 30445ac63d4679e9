"""The passes over a problem that every solve makes: a survey before it, and residuals after it.

Each check returns its worst violation as a multiple of the tolerance, so a result up to 1 passes. It also says whether
floats can be believed. A pass is `doubtful` if it is owed to tiny numbers: x = 0 against x ≥ 10⁻⁸, or a reduced cost
of −10⁻⁹ on a column that can move 10¹². It is `delicate` if an error is more than round-off, or a sum has a term so
small that an error could hide it.
"""

import math
from decimal import Decimal
from typing import Any

import numpy as np

from linform.backends._proof.tolerances import (
    DOUBTFUL_SHARE,
    EPSILON,
    EXTREME_SPREAD,
    FEASIBILITY,
    INTEGRALITY,
    LARGEST_COEFFICIENT,
    LARGEST_ROUNDED,
    LARGEST_WHOLE,
    NEGLIGIBLE_COST,
    NOISE,
    OPTIMALITY,
    RELATIVE_FEASIBILITY,
    RELATIVE_OPTIMALITY,
    SMALL_SIZE,
    SOLVED_ERROR,
    SUMMED_ERROR,
    WIDE_SPREAD,
)
from linform.transforms._forms import General
from linform.transforms._rewrites.integer_bounds import whole_bounds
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
        self.largest_cost = self.largest_side = self.objective = self.violation = self.error = 0.0
        self.doubtful = self.delicate = False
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
        largest = max(1.0, self.largest_entry, self.largest_cost, self.largest_side)
        self.wide = largest > WIDE_SPREAD * min(1.0, self.smallest_entry, self.smallest_cost, self.smallest_side)
        self.size = self.rows + self.columns + self.start[self.rows]
        self.small = self.size <= SMALL_SIZE
        self.extreme = (
            self.largest_entry > EXTREME_SPREAD * self.smallest_entry
            or self.largest_cost > EXTREME_SPREAD * self.smallest_cost
        )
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
        """Writes Ax and checks it against the rows' sides. `error` is the worst violation as a share of its terms."""
        if len(x) != self.columns or len(activity) != self.rows:
            raise ValueError("A point must have one value for each column, and an activity one for each row.")
        worst = self.error = 0.0
        self.doubtful = self.delicate = False
        # Among numbers of like size a tiny value is a solver's noise. Among others it may be meant.
        noise = 0.0 if self.wide else SOLVED_ERROR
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
            if (excess > 0 or terms >= LARGEST_WHOLE) and inexact == 0 and unit > 0 and self.is_whole(i, x):
                activity[i], excess = self.whole_row(i, x, total, terms)
                if excess > worst * FEASIBILITY:
                    worst, self.worst_index, self.violation = excess / FEASIBILITY, i, excess
                continue
            if excess > 0 and unit > 0:
                unit = min(unit, 1.0)
                rounding = EPSILON * (self.start[i + 1] - self.start[i] + 2) * terms
                allowed = FEASIBILITY * unit + RELATIVE_FEASIBILITY * inexact + rounding
                if excess > worst * allowed:
                    worst, self.worst_index, self.violation = excess / allowed, i, excess
                if side != 0 and excess > DOUBTFUL_SHARE * abs(side) + NOISE * (unit + terms):
                    self.doubtful = True
                self.error = max(self.error, (excess - noise * unit) / max(inexact if inexact > 0 else terms, excess))
            if self.wide and not self.delicate:
                self.delicate = self.hides_a_term(i, x, total, terms)
        self.delicate = self.delicate or self.error > SOLVED_ERROR
        return worst

    def is_whole(self, i: int, x: Floats) -> bool:
        """Whether the row has only whole coefficients, on integer columns with whole values."""
        for k in range(self.start[i], self.start[i + 1]):
            j = self.index[k]
            if not self.integer[j] or self.value[k] != math.floor(self.value[k]) or x[j] != math.floor(x[j]):
                return False
        return True

    def whole_row(self, i: int, x: Floats, total: float, terms: float) -> tuple[float, float]:
        """The row's value and its violation, with no error. A float means the decimal that prints it."""
        lower, upper = self.row_lb[i], self.row_ub[i]
        if (abs(lower) < INFINITE and lower != math.floor(lower)) or (
            abs(upper) < INFINITE and upper != math.floor(upper)
        ):
            lower, upper = np.ravel(whole_bounds(np.array([lower]), np.array([upper]), np.array([True])))
        if terms < LARGEST_WHOLE:
            return total, max(lower - total, total - upper, 0.0)
        exact: Any = 0
        for k in range(self.start[i], self.start[i + 1]):
            exact += _whole(self.value[k]) * _whole(x[self.index[k]])
        return float(exact), float(max(_whole(lower) - exact, exact - _whole(upper), 0))

    def hides_a_term(self, i: int, x: Floats, total: float, terms: float) -> bool:
        """Whether the row is at a side, and that side or one of its terms is lost among the others."""
        side: float = self.row_lb[i] if total - self.row_lb[i] < self.row_ub[i] - total else self.row_ub[i]
        if not abs(total - side) <= RELATIVE_FEASIBILITY * terms:
            return False
        for k in range(self.start[i], self.start[i + 1]):
            if 0 < WIDE_SPREAD * abs(self.value[k] * x[self.index[k]]) < terms:
                return True
        return 0 < WIDE_SPREAD * abs(side) < terms

    def check_duals(self, x: Floats, activity: Floats, duals: Floats, reduced: Floats, work: Floats) -> float:
        """Writes the reduced costs c − Aᵀy and checks that they and the duals y prove x optimal.

        A positive multiplier belongs on a lower side and a negative one on an upper side. Each is either negligible,
        or its product with the distance to that side is: those products add up to the duality gap. `work` has four
        zeros for each column: for the size of its terms, the part of them owed to misplaced duals, the size that they
        would have with the largest dual, and the reciprocal of the smallest.
        """
        if not len(x) == len(reduced) == self.columns or len(work) != 4 * self.columns:
            raise ValueError("A point and its reduced costs must have one value for each column.")
        if not len(activity) == len(duals) == self.rows:
            raise ValueError("An activity and the duals must have one value for each row.")
        self.doubtful = self.delicate = False
        unit = self.cost_unit
        size = unit + abs(self.objective - self.offset)
        worst = largest = 0.0
        noise = 0.0 if self.wide else 1.0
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
            terms = 0.0
            for k in range(self.start[i], self.start[i + 1]):
                j = self.index[k]
                term = dual * self.value[k]
                reduced[j] -= term
                terms += abs(self.value[k] * x[j])
                work[4 * j] += abs(term)
                work[4 * j + 2] += largest * abs(self.value[k])
                if misplaced:
                    work[4 * j + 1] += term
                if self.wide and term != 0:
                    work[4 * j + 3] = max(work[4 * j + 3], 1 / abs(term))
            if slack > SOLVED_ERROR * (terms + noise) and abs(dual) > SUMMED_ERROR * noise * largest:
                self.delicate = True
            if misplaced:
                wrong = min(abs(dual) / (OPTIMALITY * unit + RELATIVE_FEASIBILITY * largest), gap / (OPTIMALITY * size))
                if wrong > worst:
                    worst, self.worst_index = wrong, self.columns + i
        for j in range(self.columns):
            terms = abs(self.c[j]) + work[4 * j]
            cost = reduced[j]
            # The objective is a sum too, and may cancel.
            if abs(self.c[j] * x[j]) > WIDE_SPREAD * size:
                self.delicate = True
            if abs(cost) <= RELATIVE_FEASIBILITY * terms and self.wide and self.lb[j] < self.ub[j]:
                if terms * work[4 * j + 3] > WIDE_SPREAD or 0 < WIDE_SPREAD * abs(self.c[j]) < terms:
                    self.delicate = True
            if x[j] > self.lb[j] if cost > 0 else x[j] < self.ub[j]:
                # A column between its bounds is basic, and its reduced cost is what a linear solve has left.
                share = SOLVED_ERROR if self.lb[j] < x[j] < self.ub[j] and x[j] != 0 else SUMMED_ERROR
                if abs(cost) > share * (terms + noise * work[4 * j + 2]):
                    self.delicate = True
            terms += (NOISE / RELATIVE_OPTIMALITY) * work[4 * j + 2]
            if cost != 0:
                slack = x[j] - self.lb[j] if cost > 0 else self.ub[j] - x[j]
                allowed = OPTIMALITY * unit + RELATIVE_OPTIMALITY * terms
                wrong = min(abs(cost) / allowed, abs(cost) * slack / (OPTIMALITY * size))
                if wrong > worst:
                    worst, self.worst_index = wrong, j
            kept = cost + work[4 * j + 1]
            matters = abs(kept) > NEGLIGIBLE_COST * unit or abs(kept * x[j]) > RELATIVE_OPTIMALITY * size
            if matters and abs(kept) > RELATIVE_OPTIMALITY * terms:
                slack = x[j] - self.lb[j] if kept > 0 else self.ub[j] - x[j]
                if abs(kept) * slack > RELATIVE_OPTIMALITY * size:
                    self.doubtful = True
        return worst

    def in_doubt(self) -> bool:
        """Whether the last check leaves a doubt that is worth the price of rational arithmetic."""
        return self.doubtful or (self.delicate and (self.small or self.extreme))

    def prove(self, x: Floats, duals: Floats, sign: float) -> tuple[Floats, Floats, Floats, Floats] | None:
        """All three checks at once. If none leaves doubt: the point, Ax, and sign times duals and reduced costs."""
        rows, columns = self.rows, self.columns
        both = rows + columns
        block = np.zeros(2 * both + 4 * columns)
        view = block
        point, activity, reduced = view[:columns], view[columns:both], view[both + rows : 2 * both]
        if self.round_and_clip(x, point, True) > 1 or self.check_rows(point, activity) > 1 or self.in_doubt():
            return None
        if self.check_duals(point, activity, duals, reduced, view[2 * both :]) > 1 or self.in_doubt():
            return None
        for i in range(rows):
            view[both + i] = sign * duals[i] + 0.0
        for j in range(columns):
            reduced[j] = sign * reduced[j] + 0.0
        return block[:columns], block[columns:both], block[both : both + rows], block[both + rows : 2 * both]


def _whole(value: float) -> Any:
    return int(Decimal(repr(float(value)))) if abs(value) < INFINITE else value
