"""The dual simplex method on a dense tableau that holds only what can still move.

Each nonbasic variable j is `rest[j] + sign[j]·tⱼ` with 0 ≤ tⱼ ≤ `span[j]`. Basic variable i is `value[i] + Σ Tᵢⱼ·tⱼ`,
and the objective is `objective + Σ dⱼ·tⱼ` with d ≥ 0. A child is a copy, so nothing is undone or factorised, and
rounding error grows only along one path. Fixed columns and rows that cannot bind leave for good.
"""

from __future__ import annotations

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.outcome import FAILED, PRUNED, SOLVED
from linform.backends.simplex._linalg import raw


class Tableau:
    """Entry (i, j) is `cell[i * stride + j]`. `tie` is the reduced cost that counts as zero."""

    def __init__(self, rows: int, columns: int, cells: int) -> None:
        self.owner: list[bytearray] = []
        self.cell = raw.reals(self.owner, cells)
        self.basic = raw.ints(self.owner, rows)
        self.value = raw.reals(self.owner, rows)
        self.lower = raw.reals(self.owner, rows)
        self.upper = raw.reals(self.owner, rows)
        self.nonbasic = raw.ints(self.owner, columns)
        self.cost = raw.reals(self.owner, columns)
        self.rest = raw.reals(self.owner, columns)
        self.sign = raw.reals(self.owner, columns)
        self.span = raw.reals(self.owner, columns)
        # Room for the ratio test.
        self.candidate = raw.ints(self.owner, columns)
        self.ratio = raw.reals(self.owner, columns)
        self.rows = self.columns = self.stride = 0
        self.objective = self.tie = self.work = 0.0
        self.iterations = 0

    def copy(self, other: Tableau) -> None:
        rows, columns = other.rows, other.columns
        self.rows, self.columns, self.stride = rows, columns, other.stride
        self.objective, self.tie = other.objective, other.tie
        raw.copy_reals(self.cell, other.cell, rows * other.stride)
        raw.copy_ints(self.basic, other.basic, rows)
        raw.copy_reals(self.value, other.value, rows)
        raw.copy_reals(self.lower, other.lower, rows)
        raw.copy_reals(self.upper, other.upper, rows)
        raw.copy_ints(self.nonbasic, other.nonbasic, columns)
        raw.copy_reals(self.cost, other.cost, columns)
        raw.copy_reals(self.rest, other.rest, columns)
        raw.copy_reals(self.sign, other.sign, columns)
        raw.copy_reals(self.span, other.span, columns)
        self.work += parameters.PIVOT_CHARGE + parameters.COPY_CHARGE * rows * other.stride

    def drop_column(self, j: int) -> None:
        """The last column takes its place."""
        self.columns -= 1
        last, cell, stride = self.columns, self.cell, self.stride
        for i in range(self.rows):
            cell[i * stride + j] = cell[i * stride + last]
        self.nonbasic[j], self.cost[j] = self.nonbasic[last], self.cost[last]
        self.rest[j], self.sign[j], self.span[j] = self.rest[last], self.sign[last], self.span[last]
        self.work += self.rows
        if 4 * last < 3 * stride:
            for i in range(1, self.rows):
                for k in range(last):
                    cell[i * last + k] = cell[i * stride + k]
            self.stride = last
            self.work += self.rows * last

    def drop_row(self, i: int) -> None:
        """The last row takes its place."""
        self.rows -= 1
        last, cell, stride = self.rows, self.cell, self.stride
        for j in range(self.columns):
            cell[i * stride + j] = cell[last * stride + j]
        self.basic[i], self.value[i] = self.basic[last], self.value[last]
        self.lower[i], self.upper[i] = self.lower[last], self.upper[last]

    def flip(self, j: int) -> None:
        """Moves a nonbasic variable to its other bound."""
        cell, stride, span, value = self.cell, self.stride, self.span[j], self.value
        for i in range(self.rows):
            value[i] += span * cell[i * stride + j]
            cell[i * stride + j] = -cell[i * stride + j]
        self.objective += span * self.cost[j]
        self.cost[j] = -self.cost[j]
        self.rest[j] += self.sign[j] * span
        self.sign[j] = -self.sign[j]
        self.work += 2 * self.rows

    def pivot(self, row: int, column: int, side: float) -> None:
        """Exchanges two variables. The basic one goes to its lower bound if `side` is 1, and its upper if it is −1."""
        cell, stride, columns, value, cost = self.cell, self.stride, self.columns, self.value, self.cost
        start = row * stride
        inverse = 1.0 / cell[start + column]
        bound = self.lower[row] if side > 0.0 else self.upper[row]
        step = (bound - value[row]) * inverse
        updated = 2
        for i in range(self.rows):
            entry = cell[i * stride + column]
            if abs(entry) < parameters.TABLEAU_ZERO:
                cell[i * stride + column] = 0.0
            elif i != row:
                raw.subtract_multiple(cell, i * stride, start, columns, entry * inverse)
                cell[i * stride + column] = entry * inverse * side
                value[i] += entry * step
                updated += 1
        price, sign = cost[column] * inverse, self.sign[column]
        self.objective += cost[column] * step
        factor = -sign * inverse
        for j in range(columns):
            cost[j] -= price * cell[start + j]
            cell[start + j] *= factor
        cost[column] = price * side
        cell[start + column] = sign * inverse * side
        rest, span = self.rest[column], self.span[column]
        self.rest[column], self.sign[column], self.span[column] = bound, side, self.upper[row] - self.lower[row]
        self.basic[row], self.nonbasic[column] = self.nonbasic[column], self.basic[row]
        value[row] = rest + sign * step
        self.lower[row] = rest if sign > 0.0 else rest - span
        self.upper[row] = rest + span if sign > 0.0 else rest
        self.work += (
            parameters.PIVOT_CHARGE
            + 2 * self.rows
            + parameters.UPDATE_CHARGE * updated * (columns + parameters.ENTRY_CHARGE)
        )

    def clip_costs(self) -> None:
        """Zeroes the reduced costs that a tie has left just below it, and lowers the objective by what they could."""
        cost = self.cost
        for j in range(self.columns):
            if cost[j] < 0.0:
                self.objective += cost[j] * min(self.span[j], parameters.FAR_BOUND)
                cost[j] = 0.0

    def solve(self, cutoff: float) -> int:
        for _ in range(parameters.TABLEAU_ITERATIONS + self.rows):
            if self.objective > cutoff:
                return PRUNED
            row = self._choose_row()
            if row < 0:
                return SOLVED
            side = 1.0 if self.value[row] < self.lower[row] else -1.0
            column = self._choose_column(row, side, cutoff - self.objective)
            if column < 0:
                return PRUNED
            if abs(self.cell[row * self.stride + column]) < parameters.TABLEAU_PIVOT:
                return FAILED
            self.pivot(row, column, side)
            self.clip_costs()
            self.iterations += 1
        return FAILED

    def _choose_row(self) -> int:
        """The violated row by steepest edge, or −1."""
        cell, columns = self.cell, self.columns
        chosen = -1
        best = 0.0
        for i in range(self.rows):
            violation = max(self.lower[i] - self.value[i], self.value[i] - self.upper[i])
            if violation > parameters.FEASIBILITY:
                start = i * self.stride
                even = odd = parameters.TABLEAU_ZERO
                for j in range(start, start + columns - 1, 2):
                    even += cell[j] * cell[j]
                    odd += cell[j + 1] * cell[j + 1]
                if columns & 1:
                    even += cell[start + columns - 1] * cell[start + columns - 1]
                merit = violation * violation / (even + odd)
                self.work += columns
                if merit > best:
                    chosen, best = i, merit
        self.work += self.rows
        return chosen

    def _choose_column(self, row: int, side: float, room: float) -> int:
        """The entering column, after flipping those that the step passes; or −1 if the objective outgrows the room.

        Adding `tie` to each reduced cost favours the larger pivot among near ties, as in Harris's test.
        """
        cell, cost, candidate, ratio, start = self.cell, self.cost, self.candidate, self.ratio, row * self.stride
        count = 0
        for j in range(self.columns):
            candidate[count] = j
            count += side * cell[start + j] > parameters.TABLEAU_ZERO
        for k in range(count):
            ratio[k] = (cost[candidate[k]] + self.tie) / (side * cell[start + candidate[k]])
        slope = self.lower[row] - self.value[row] if side > 0.0 else self.value[row] - self.upper[row]
        passed = 0.0
        self.work += 2 * self.columns
        for flips in range(count):
            first, least = flips, ratio[flips]
            for k in range(flips + 1, count):
                first = k if ratio[k] < least else first
                least = min(least, ratio[k])
            self.work += count - flips
            column = candidate[first]
            candidate[first], ratio[first] = candidate[flips], ratio[flips]
            candidate[flips] = column
            entry = side * cell[start + column]
            room -= slope * (cost[column] / entry - passed)
            if room < 0.0:
                break
            passed = cost[column] / entry
            slope -= entry * self.span[column]
            if slope <= parameters.FEASIBILITY:
                for k in range(flips):
                    self.flip(candidate[k])
                return column
        return -1

    def write(self, point: raw.Reals) -> None:
        """Writes the value of each variable that is left."""
        for i in range(self.rows):
            point[self.basic[i]] = self.value[i]
        for j in range(self.columns):
            point[self.nonbasic[j]] = self.rest[j]
