"""The problem while it is reduced, with the postsolve stack that records what was done to it.

A *side* is −1 for a lower bound and +1 for an upper one, so that a negative coefficient swaps the two by a product.
In a basis, side 0 means basic, and FREE a nonbasic column that has no bound and sits at zero.
"""

from __future__ import annotations

import math
from typing import Any

from linform.backends.simplex._lp.presolve import buffers, parameters

INF = float("inf")
FREE = 2


def sign(value: float) -> int:
    return 1 if value > 0.0 else -1


def subtract(left: float, right: float) -> float:
    """The difference, or exactly zero where the two cancel."""
    difference = left - right
    return 0.0 if abs(difference) < parameters.NOISE * abs(right) else difference


def is_whole(value: float) -> bool:
    return abs(value) < parameters.LARGEST_WHOLE and abs(value - math.floor(value + 0.5)) <= parameters.WHOLE_TOLERANCE


def round_down(limit: float, coefficient: float) -> float:
    """The largest whole number within a limit. The tolerance is the row's, so a big coefficient cannot magnify it."""
    if abs(limit) > parameters.LARGEST_ROUNDED:
        return limit
    return 1.0 * math.floor(
        limit + parameters.VIOLATION / max(1.0, abs(coefficient)) + parameters.NARROW_NOISE * abs(limit)
    )


class Lines:
    """The rows, or the columns: their bounds, their entries as linked lists, and a queue of those that changed."""

    def __init__(self, lower: Any, upper: Any, capacity: int) -> None:
        self.count: int = len(lower)
        self.remaining = self.count
        self.lower = buffers.copy_reals(lower)
        self.upper = buffers.copy_reals(upper)
        self.alive = buffers.wholes(self.count, 1)
        self.size = buffers.wholes(self.count)
        self.first = buffers.wholes(self.count, -1)
        # For each entry: its neighbours in the line, −1 at the ends, and the line that crosses there.
        self.next = buffers.wholes(capacity)
        self.previous = buffers.wholes(capacity)
        self.index = buffers.wholes(capacity)
        self.queue = buffers.wholes(self.count)
        self.queued = buffers.wholes(self.count)
        self.front = 0
        self.waiting = 0
        for line in range(self.count):
            self.touch(line)

    def bound(self, line: int, side: int) -> float:
        return self.upper[line] if side > 0 else self.lower[line]

    def link(self, line: int, entry: int, index: int) -> None:
        after = self.first[line]
        self.index[entry] = index
        self.next[entry] = after
        self.previous[entry] = -1
        if after >= 0:
            self.previous[after] = entry
        self.first[line] = entry
        self.size[line] += 1

    def unlink(self, line: int, entry: int) -> None:
        before = self.previous[entry]
        after = self.next[entry]
        if before >= 0:
            self.next[before] = after
        else:
            self.first[line] = after
        if after >= 0:
            self.previous[after] = before
        self.size[line] -= 1
        self.touch(line)

    def touch(self, line: int) -> None:
        """Queues a line for another look."""
        if not self.queued[line]:
            self.queued[line] = 1
            place = self.front + self.waiting
            self.queue[place if place < self.count else place - self.count] = line
            self.waiting += 1

    def take(self) -> int:
        line = self.queue[self.front]
        self.front = self.front + 1 if self.front + 1 < self.count else 0
        self.waiting -= 1
        self.queued[line] = 0
        return line


class Problem:
    """A minimisation that keeps, through every edit, each row's range of activity and each column's locks.

    A row *locks* a column in a direction when a move that way can violate the row. Arrays with two items a line hold
    the lower side at 2·line and the upper one at 2·line + 1.
    """

    def __init__(self, lp: Any, integral: bool, protected: Any = None) -> None:
        self.nonzeros: int = lp.A.nnz
        self.capacity = min(2 * self.nonzeros + parameters.SPARE_ENTRIES, 2**31 - 1)
        self.rows = Lines(lp.row_lb, lp.row_ub, self.capacity)
        self.columns = Lines(lp.lb, lp.ub, self.capacity)
        self.value = buffers.reals(self.capacity)
        self.cost = buffers.copy_reals(lp.c)
        self.offset: float = lp.offset
        # Whether integrality counts. If it does, no duals are restored, and reductions need not preserve them.
        self.integral = integral
        self.integer = buffers.copy_wholes(lp.integer) if integral else buffers.wholes(self.columns.count)
        # Columns that are also in constraints which presolve does not see. Only the rows can bound or fix them: none is
        # eliminated, and no argument moves one to show that some optimum is kept.
        self.protects = protected is not None
        self.protected = buffers.copy_wholes(protected) if self.protects else buffers.wholes(self.columns.count)
        # An activity is a sum of finite terms, the rounding error of that sum, and a count of infinite terms.
        self.total = buffers.reals(2 * self.rows.count)
        self.error = buffers.reals(2 * self.rows.count)
        self.infinite = buffers.wholes(2 * self.rows.count)
        self.locks = buffers.wholes(2 * self.columns.count)
        # Each row's largest coefficient, up to 1: a row of tiny numbers gets tolerances to match.
        self.unit = buffers.reals(self.rows.count)
        # The rounding error that a row may carry. It outlives the large terms that caused it, and excuses a violation.
        self.noise = buffers.reals(self.rows.count)
        # How many times over an error in each column will reach the columns that were eliminated in terms of it.
        self.growth = buffers.reals(self.columns.count)
        # Entries from `used` on were never used, and freed ones form a list from `spare`.
        self.used = self.nonzeros
        self.spare = -1
        self.stack = buffers.reals(parameters.FIRST_STACK)
        self.height = 0
        self.out_of_memory = False
        self.infeasible = False
        self.unbounded = False
        # Entries visited so far: a clock that reads the same on every machine.
        self.work = 0
        for column in range(self.columns.count):
            self.growth[column] = 1.0
            if self.integer[column]:
                self.columns.lower[column] = -round_down(-self.columns.lower[column], 1.0)
                self.columns.upper[column] = round_down(self.columns.upper[column], 1.0)
                self.infeasible |= self.columns.lower[column] > self.columns.upper[column]
        self.load(lp.A.indptr, lp.A.indices, lp.A.data)

    def load(self, starts: Any, indices: Any, values: Any) -> None:
        for row in range(self.rows.count - 1, -1, -1):
            largest = 0.0
            for entry in range(starts[row + 1] - 1, starts[row] - 1, -1):
                column = indices[entry]
                if not 0 <= column < self.columns.count:
                    raise ValueError("the matrix has an entry outside its columns")
                self.value[entry] = values[entry]
                self.rows.link(row, entry, column)
                self.columns.link(column, entry, row)
                self.count_activity(entry, 1)
                self.count_locks(entry, 1)
                largest = max(largest, abs(self.value[entry]))
                least = max(self.columns.lower[column], -self.columns.upper[column], 0.0)
                self.noise[row] += parameters.ROUNDING * least * abs(self.value[entry])
            self.noise[row] += parameters.ROUNDING * max(self.rows.lower[row], -self.rows.upper[row], 0.0)
            self.unit[row] = largest if 0.0 < largest < 1.0 else 1.0

    def accumulate(self, place: int, term: float, times: int) -> None:
        """Adds or removes a term. With the error kept (Knuth's two-sum), a huge term leaves no trace when it goes."""
        if abs(term) == INF:
            self.infinite[place] += times
        elif term != 0.0:
            term *= times
            before = self.total[place]
            after = before + term
            added = after - before
            self.error[place] += (before - (after - added)) + (term - added)
            self.total[place] = after

    def count_activity(self, entry: int, times: int) -> None:
        value = self.value[entry]
        column = self.rows.index[entry]
        place = 2 * self.columns.index[entry]
        self.accumulate(place + (value < 0.0), value * self.columns.lower[column], times)
        self.accumulate(place + (value > 0.0), value * self.columns.upper[column], times)

    def count_locks(self, entry: int, times: int) -> None:
        row = self.columns.index[entry]
        place = 2 * self.rows.index[entry]
        if self.rows.lower[row] > -INF:
            self.locks[place + (self.value[entry] < 0.0)] += times
        if self.rows.upper[row] < INF:
            self.locks[place + (self.value[entry] > 0.0)] += times

    def activity(self, row: int, side: int) -> float:
        """The least or the greatest activity of a row within the columns' bounds."""
        place = 2 * row + (side > 0)
        return side * INF if self.infinite[place] else self.total[place] + self.error[place]

    def implied_bound(self, entry: int, side: int) -> float:
        """The bound on an entry's column that follows from its row and the bounds of the other columns."""
        value = self.value[entry]
        row = self.columns.index[entry]
        row_side = side * sign(value)
        place = 2 * row + (row_side < 0)
        own = value * self.columns.bound(self.rows.index[entry], -side)
        if self.infinite[place] > (abs(own) == INF):
            return side * INF
        rest = self.total[place] if self.infinite[place] else self.total[place] - own
        return (self.rows.bound(row, row_side) - (rest + self.error[place])) / value

    def is_implied(self, column: int, side: int, strictly: bool) -> bool:
        """Whether the rows keep a column within a bound; `strictly`, whether they keep it away from the bound."""
        bound = side * self.columns.bound(column, side)
        if bound == INF:
            return True
        if strictly:
            bound -= parameters.VIOLATION * (1.0 + abs(bound))
        else:
            bound += parameters.IMPLIED_TOLERANCE + parameters.NOISE * abs(bound)
        entry = self.columns.first[column]
        while entry >= 0:
            self.work += 1
            if side * self.implied_bound(entry, side) <= bound:
                return True
            entry = self.columns.next[entry]
        return False

    def is_significant(self, entry: int) -> bool:
        """Whether a coefficient stands clear of its row's noise. If not, it may be the remains of a cancellation."""
        return abs(self.value[entry]) > parameters.SIGNIFICANCE * self.noise[self.columns.index[entry]]

    def find(self, row: int, column: int) -> int:
        """The entry at a place in the matrix, or −1."""
        if self.rows.size[row] < self.columns.size[column]:
            self.work += self.rows.size[row]
            entry = self.rows.first[row]
            while entry >= 0 and self.rows.index[entry] != column:
                entry = self.rows.next[entry]
        else:
            self.work += self.columns.size[column]
            entry = self.columns.first[column]
            while entry >= 0 and self.columns.index[entry] != row:
                entry = self.columns.next[entry]
        return entry

    def largest(self, lines: Lines, line: int) -> float:
        """The largest magnitude in a row or a column."""
        largest = 0.0
        entry = lines.first[line]
        while entry >= 0:
            largest = max(largest, abs(self.value[entry]))
            entry = lines.next[entry]
        self.work += lines.size[line]
        return largest

    def add(self, row: int, column: int, amount: float) -> None:
        """Adds to a coefficient. The caller has made sure that there is room for a new entry."""
        entry = self.find(row, column)
        if entry >= 0:
            self.set_value(entry, subtract(self.value[entry], -amount))
        elif amount != 0.0:
            if self.spare >= 0:
                entry = self.spare
                self.spare = self.rows.next[entry]
            else:
                entry = self.used
                self.used += 1
            self.nonzeros += 1
            self.value[entry] = amount
            self.rows.link(row, entry, column)
            self.columns.link(column, entry, row)
            self.enter(entry)

    def enter(self, entry: int) -> None:
        self.count_activity(entry, 1)
        self.count_locks(entry, 1)
        self.rows.touch(self.columns.index[entry])
        self.columns.touch(self.rows.index[entry])

    def set_value(self, entry: int, value: float) -> None:
        """Changes a coefficient. Zero removes the entry, and with it the links to its neighbours."""
        self.count_activity(entry, -1)
        self.count_locks(entry, -1)
        self.work += 1
        if value != 0.0:
            self.value[entry] = value
            self.enter(entry)
        else:
            self.rows.unlink(self.columns.index[entry], entry)
            self.columns.unlink(self.rows.index[entry], entry)
            self.rows.next[entry] = self.spare
            self.spare = entry
            self.nonzeros -= 1

    def set_bound(self, column: int, side: int, bound: float) -> None:
        if bound != self.columns.bound(column, side):
            self.columns.touch(column)
            self.move_bound(column, side, bound)

    def move_bound(self, column: int, side: int, bound: float) -> None:
        before = self.columns.bound(column, side)
        if side > 0:
            self.columns.upper[column] = bound
        else:
            self.columns.lower[column] = bound
        self.work += self.columns.size[column]
        entry = self.columns.first[column]
        while entry >= 0:
            row = self.columns.index[entry]
            place = 2 * row + (side * self.value[entry] > 0.0)
            self.accumulate(place, self.value[entry] * before, -1)
            self.accumulate(place, self.value[entry] * bound, 1)
            self.rows.touch(row)
            entry = self.columns.next[entry]

    def tighten(self, column: int, side: int, bound: float, coefficient: float) -> bool:
        """Takes a bound, if it is tighter, from a row that has this coefficient and whose activity has been checked."""
        limit = side * bound
        if limit >= side * self.columns.bound(column, side):
            return False
        opposite = side * self.columns.bound(column, -side)
        if self.integer[column]:
            limit = round_down(limit, coefficient)
            self.infeasible |= limit < opposite
        self.set_bound(column, side, side * max(limit, opposite))
        return True

    def set_sides(self, row: int, lower: float, upper: float) -> None:
        lower_locks = (lower > -INF) - (self.rows.lower[row] > -INF)
        upper_locks = (upper < INF) - (self.rows.upper[row] < INF)
        self.rows.lower[row] = lower
        self.rows.upper[row] = upper
        self.rows.touch(row)
        entry = self.rows.first[row] if lower_locks or upper_locks else -1
        while entry >= 0:
            column = self.rows.index[entry]
            self.locks[2 * column + (self.value[entry] < 0.0)] += lower_locks
            self.locks[2 * column + (self.value[entry] > 0.0)] += upper_locks
            self.columns.touch(column)
            entry = self.rows.next[entry]

    def shift(self, row: int, constant: float) -> None:
        """Moves a constant from a row's activity to its sides."""
        self.rows.lower[row] = subtract(self.rows.lower[row], constant)
        self.rows.upper[row] = subtract(self.rows.upper[row], constant)
        self.noise[row] += parameters.ROUNDING * abs(constant)
        self.rows.touch(row)

    def remove(self, lines: Lines, line: int) -> None:
        """Removes a row or a column. A row that leaves no record comes back basic, with a zero dual."""
        while lines.first[line] >= 0:
            self.set_value(lines.first[line], 0.0)
        lines.alive[line] = 0
        lines.remaining -= 1

    def push(self, number: float) -> None:
        """Puts a number on the postsolve stack. A record ends with its kind, one of those in `postsolve`."""
        if self.height == len(self.stack):
            self.grow()
        self.stack[self.height] = number
        self.height += 1

    def grow(self) -> None:
        try:
            longer = buffers.reals(2 * self.height)
        except MemoryError:
            # The rules cannot raise, so the stack is overwritten, and the driver raises for them.
            self.out_of_memory = True
            self.height = 0
            return
        for place in range(self.height):
            longer[place] = self.stack[place]
        self.stack = longer

    def push_line(self, lines: Lines, line: int, omitted: int) -> None:
        """Puts a row's or a column's entries on the stack, without the entry `omitted`."""
        entry = lines.first[line]
        while entry >= 0:
            if entry != omitted:
                self.push(lines.index[entry])
                self.push(self.value[entry])
            entry = lines.next[entry]
        self.push(lines.size[line] - (omitted >= 0))
