"""Sparse Gaussian elimination: orders the rows and columns of a basis B so that B = LU with little fill.

Most of a basis is triangular already. Logicals, column singletons and row singletons are peeled off with no arithmetic.
In the kernel that remains, each pivot minimises the Markowitz count (rᵢ − 1)(cⱼ − 1), a bound on the fill, among a few
short lines and among entries that reach `threshold` times the largest of their column, which bounds the growth of
errors. Once the kernel has filled in, dense elimination with partial pivoting finishes it.

The k-th pivot defines slot k. L and U come out indexed by slots, so they are triangular as they stand.
"""

from __future__ import annotations

from linform.backends.simplex import _parameters as parameters
from linform.backends.simplex._linalg import raw
from linform.backends.simplex._linalg.matrix import Matrix
from linform.backends.simplex._linalg.sparse import Lines

INFINITY = float("inf")


class Buckets:
    """Lines grouped by their number of entries, in doubly linked lists that end with -1."""

    def __init__(self, size: int) -> None:
        self.owner: list[bytearray] = []
        self.first = raw.ints(self.owner, size + 2)
        self.following = raw.ints(self.owner, size)
        # The head of the list for count c has -1 - c here.
        self.preceding = raw.ints(self.owner, size)

    def insert(self, line: int, count: int) -> None:
        head = self.first[count]
        self.following[line] = head
        self.preceding[line] = -1 - count
        self.first[count] = line
        if head >= 0:
            self.preceding[head] = line

    def remove(self, line: int) -> None:
        before, after = self.preceding[line], self.following[line]
        if before >= 0:
            self.following[before] = after
        else:
            self.first[-1 - before] = after
        if after >= 0:
            self.preceding[after] = before


class Markowitz:
    """Computes L by columns, U by rows, the pivots and the two orders. A position is a column of B."""

    def __init__(self, matrix: Matrix, slots: int) -> None:
        self.matrix = matrix
        rows = self.matrix.rows
        self.size = rows
        self.threshold = parameters.MARKOWITZ_THRESHOLD
        self.rank = 0
        self.work = 0.0
        self.lower = Lines(rows, rows)
        self.upper = Lines(slots, 4 * rows)
        self.owner: list[bytearray] = []
        self.inverse_pivot = raw.reals(self.owner, slots)
        self.row_of_slot = raw.ints(self.owner, rows)
        self.position_of_slot = raw.ints(self.owner, slots)
        # Both are -1 until the line has a pivot.
        self.slot_of_row = raw.ints(self.owner, rows)
        self.slot_of_position = raw.ints(self.owner, rows)
        self.logicals = 0

        # The part that is not yet eliminated. In the kernel, only the columns hold values.
        self.rows = Lines(rows, 4 * rows)
        self.columns = Lines(rows, rows)
        self.row_buckets = Buckets(rows)
        self.column_buckets = Buckets(rows)
        self.counts = raw.ints(self.owner, rows)
        self.queue = raw.ints(self.owner, rows + 1)
        self.marks = raw.ints(self.owner, rows)
        self.largest = raw.reals(self.owner, rows)
        self.multipliers = raw.reals(self.owner, rows)
        self.active_entries = 0
        self.pivot_row = 0
        self.pivot_position = 0
        # The largest kernel that there is room to finish as a full matrix.
        self.dense_size = 0

    def factorise(self, basic: raw.Ints) -> bool:
        """Whether the basis is regular. If not, the rows and positions with no slot say what to replace."""
        self.rank = 0
        self.lower.used = 0
        self.upper.used = 0
        self.gather_rows(basic)
        self.peel_columns(basic)
        if self.rank < self.size:
            self.peel_rows(basic)
        if self.rank < self.size:
            self.eliminate_kernel(basic)
        if self.rank < self.size:
            return False
        index, slot = self.lower.index, self.slot_of_row
        for k in range(self.lower.used):
            index[k] = slot[index[k]]
        index, slot = self.upper.index, self.slot_of_position
        for k in range(self.upper.used):
            index[k] = slot[index[k]]
        self.work += parameters.FACTOR_ENTRY_WORK * (self.lower.used + self.upper.used)
        return True

    def open_slot(self, row: int, position: int, pivot: float) -> None:
        """Records a pivot. Whatever is added to L and U until `close_slot` is its column and its row."""
        slot = self.rank
        self.row_of_slot[slot] = row
        self.position_of_slot[slot] = position
        self.slot_of_row[row] = slot
        self.slot_of_position[position] = slot
        self.inverse_pivot[slot] = 1.0 / pivot
        self.lower.start[slot] = self.lower.used
        self.upper.start[slot] = self.upper.used

    def close_slot(self) -> None:
        self.lower.end[self.rank] = self.lower.used
        self.upper.end[self.rank] = self.upper.used
        self.upper.limit[self.rank] = self.upper.used
        self.rank += 1

    def gather_rows(self, basic: raw.Ints) -> None:
        """Stores the basic columns of A by rows, and counts the entries of each."""
        start, index, value = self.matrix.start, self.matrix.index, self.matrix.value
        columns, counts = self.matrix.columns, self.counts
        row_start, row_end, row_limit = self.rows.start, self.rows.end, self.rows.limit
        for i in range(self.size):
            self.slot_of_row[i] = -1
            self.slot_of_position[i] = -1
            row_limit[i] = 0
        for position in range(self.size):
            j = basic[position]
            if j < columns:
                counts[position] = start[j + 1] - start[j]
                for k in range(start[j], start[j + 1]):
                    row_limit[index[k]] += 1
        used = 0
        for i in range(self.size):
            row_start[i] = used
            row_end[i] = used
            used += row_limit[i]
            row_limit[i] = used
        self.rows.used = 0
        self.rows.reserve(used)
        self.rows.used = used
        self.lower.reserve(used)
        self.upper.reserve(used)
        row_index, row_value = self.rows.index, self.rows.value
        for position in range(self.size):
            j = basic[position]
            if j < columns:
                for k in range(start[j], start[j + 1]):
                    place = row_end[index[k]]
                    row_end[index[k]] = place + 1
                    row_index[place] = position
                    row_value[place] = value[k]
        self.work = parameters.BASIS_ROW_WORK * self.size + parameters.BASIS_ENTRY_WORK * used

    def peel_columns(self, basic: raw.Ints) -> None:
        """Pivots on the logicals, then on each column that has one entry left. Their rows pass into U unchanged."""
        start, index, value = self.matrix.start, self.matrix.index, self.matrix.value
        columns, counts, queue, slot_of_row = self.matrix.columns, self.counts, self.queue, self.slot_of_row
        row_index, row_value = self.rows.index, self.rows.value
        upper_index, upper_value = self.upper.index, self.upper.value
        waiting = 0
        for position in range(self.size):
            queue[waiting] = position
            waiting += basic[position] >= columns
        self.logicals = waiting
        for position in range(self.size):
            if basic[position] < columns and counts[position] == 1:
                queue[waiting] = position
                waiting += 1
        served = 0
        while served < waiting:
            # After the logicals, the newest goes first, which keeps related columns close in memory.
            if served < self.logicals:
                position = queue[served]
                served += 1
            else:
                waiting -= 1
                position = queue[waiting]
            k, last = start[basic[position]], start[basic[position] + 1]
            while k < last and slot_of_row[index[k]] >= 0:
                k += 1
            if k == last or abs(value[k]) < parameters.SINGULAR_PIVOT:
                continue
            row = index[k]
            self.open_slot(row, position, value[k])
            used = self.upper.used
            for entry in range(self.rows.start[row], self.rows.end[row]):
                other = row_index[entry]
                if other != position:
                    upper_index[used] = other
                    upper_value[used] = row_value[entry]
                    used += 1
                    counts[other] -= 1
                    queue[waiting] = other
                    waiting += counts[other] == 1
            self.upper.used = used
            self.close_slot()

    def peel_rows(self, basic: raw.Ints) -> None:
        """Pivots on each row that has one entry left. Their columns pass into L, divided by the pivot."""
        start, index, value = self.matrix.start, self.matrix.index, self.matrix.value
        counts, queue, slot_of_row, row_index = self.counts, self.queue, self.slot_of_row, self.rows.index
        lower_index, lower_value = self.lower.index, self.lower.value
        waiting = 0
        for i in range(self.size):
            counts[i] = self.rows.end[i] - self.rows.start[i]
            queue[waiting] = i
            waiting += (slot_of_row[i] < 0) & (counts[i] == 1)
        while waiting > 0:
            waiting -= 1
            row = queue[waiting]
            if counts[row] == 0:
                continue
            entry = self.rows.start[row]
            while self.slot_of_position[row_index[entry]] >= 0:
                entry += 1
            position, pivot = row_index[entry], self.rows.value[entry]
            if abs(pivot) < parameters.SINGULAR_PIVOT:
                continue
            self.open_slot(row, position, pivot)
            used = self.lower.used
            for k in range(start[basic[position]], start[basic[position] + 1]):
                i = index[k]
                if slot_of_row[i] < 0:
                    lower_index[used] = i
                    lower_value[used] = value[k] / pivot
                    used += 1
                    counts[i] -= 1
                    queue[waiting] = i
                    waiting += counts[i] == 1
            self.lower.used = used
            self.close_slot()

    def eliminate_kernel(self, basic: raw.Ints) -> None:
        self.gather_kernel(basic)
        while self.rank < self.size:
            left = self.size - self.rank
            if left > parameters.DENSE_KERNEL_ROWS and self.active_entries > parameters.DENSE_KERNEL * left * left:
                self.eliminate_dense()
                break
            if not self.find_pivot():
                break
            self.eliminate(self.pivot_row, self.pivot_position)

    def gather_kernel(self, basic: raw.Ints) -> None:
        start, index, value = self.matrix.start, self.matrix.index, self.matrix.value
        slot_of_row = self.slot_of_row
        left = self.size - self.rank
        for count in range(left + 2):
            self.row_buckets.first[count] = -1
            self.column_buckets.first[count] = -1
        entries = 0
        for i in range(self.size):
            if slot_of_row[i] < 0:
                self.rows.end[i] = self.rows.start[i]
                entries += self.counts[i]
                self.row_buckets.insert(i, self.counts[i])
        self.active_entries = entries
        self.columns.used = 0
        self.columns.reserve(2 * entries + 2 * left)
        column_index, column_value = self.columns.index, self.columns.value
        row_index, row_end = self.rows.index, self.rows.end
        used = 0
        for position in range(self.size):
            if self.slot_of_position[position] >= 0:
                continue
            first = used
            largest = 0.0
            for k in range(start[basic[position]], start[basic[position] + 1]):
                i = index[k]
                if slot_of_row[i] < 0:
                    column_index[used] = i
                    column_value[used] = value[k]
                    largest = max(largest, abs(value[k]))
                    used += 1
                    row_index[row_end[i]] = position
                    row_end[i] += 1
            self.largest[position] = largest
            self.column_buckets.insert(position, used - first)
            self.columns.start[position] = first
            self.columns.end[position] = used
            used += used - first + 2
            self.columns.limit[position] = used
        self.columns.used = used
        self.work += parameters.BASIS_ENTRY_WORK * entries + parameters.KERNEL_ROW_WORK * left

    def find_pivot(self) -> bool:
        """Searches the shortest columns and rows in turn."""
        row_start, row_end, row_index = self.rows.start, self.rows.end, self.rows.index
        start, end, index, value = self.columns.start, self.columns.end, self.columns.index, self.columns.value
        best = INFINITY
        searched = 0
        for count in range(1, self.size - self.rank + 1):
            others = count - 1.0
            position = self.column_buckets.first[count]
            while position >= 0:
                least = max(self.threshold * self.largest[position], parameters.SINGULAR_PIVOT)
                for k in range(start[position], end[position]):
                    fill = others * (row_end[index[k]] - row_start[index[k]] - 1)
                    if fill < best and abs(value[k]) >= least:
                        best = fill
                        self.pivot_row = index[k]
                        self.pivot_position = position
                searched += 1
                if best < INFINITY and (searched >= parameters.MARKOWITZ_SEARCH or best <= others * others):
                    return True
                position = self.column_buckets.following[position]
            row = self.row_buckets.first[count]
            while row >= 0:
                for entry in range(row_start[row], row_end[row]):
                    position = row_index[entry]
                    fill = others * (end[position] - start[position] - 1)
                    if fill < best:
                        k = start[position]
                        while index[k] != row:
                            k += 1
                        if abs(value[k]) >= max(self.threshold * self.largest[position], parameters.SINGULAR_PIVOT):
                            best = fill
                            self.pivot_row = row
                            self.pivot_position = position
                searched += 1
                if best < INFINITY and (searched >= parameters.MARKOWITZ_SEARCH or best <= others * count):
                    return True
                row = self.row_buckets.following[row]
        return best < INFINITY

    def drop_from_row(self, row: int, position: int) -> None:
        index, end = self.rows.index, self.rows.end
        k = self.rows.start[row]
        while index[k] != position:
            k += 1
        end[row] -= 1
        index[k] = index[end[row]]

    def take_from_column(self, position: int, row: int) -> float:
        index, value = self.columns.index, self.columns.value
        k = self.columns.start[position]
        while index[k] != row:
            k += 1
        taken = value[k]
        last = self.columns.end[position] - 1
        self.columns.end[position] = last
        index[k] = index[last]
        value[k] = value[last]
        return taken

    def eliminate(self, row: int, position: int) -> None:
        """Moves the pivot's column to L and its row to U, and subtracts their product from the kernel."""
        self.row_buckets.remove(row)
        self.column_buckets.remove(position)
        pivot = self.take_from_column(position, row)
        self.drop_from_row(row, position)
        height = self.columns.end[position] - self.columns.start[position]
        width = self.rows.end[row] - self.rows.start[row]
        self.active_entries -= height + width + 1
        if self.lower.used + height > self.lower.capacity or self.upper.used + width > self.upper.capacity:
            self.lower.reserve(height)
            self.upper.reserve(width)
        self.open_slot(row, position, pivot)
        first = self.lower.used
        for k in range(self.columns.start[position], self.columns.end[position]):
            i = self.columns.index[k]
            self.multipliers[i] = self.columns.value[k] / pivot
            self.marks[i] = 1
            self.lower.index[self.lower.used] = i
            self.lower.value[self.lower.used] = self.multipliers[i]
            self.lower.used += 1
            self.drop_from_row(i, position)
        for k in range(self.rows.start[row], self.rows.end[row]):
            other = self.rows.index[k]
            entry = self.take_from_column(other, row)
            self.upper.index[self.upper.used] = other
            self.upper.value[self.upper.used] = entry
            self.upper.used += 1
            self.update_column(other, entry, first)
            self.column_buckets.remove(other)
            self.column_buckets.insert(other, self.columns.end[other] - self.columns.start[other])
        for k in range(first, self.lower.used):
            i = self.lower.index[k]
            self.marks[i] = 0
            self.multipliers[i] = 0.0
            self.row_buckets.remove(i)
            self.row_buckets.insert(i, self.rows.end[i] - self.rows.start[i])
        self.work += parameters.PIVOT_ENTRY_WORK * (height + width)
        self.close_slot()

    def update_column(self, position: int, entry: float, first: int) -> None:
        """Subtracts `entry` times the column of L that begins at `first`, whose rows have a mark of 1."""
        marks, multipliers = self.marks, self.multipliers
        index, value = self.columns.index, self.columns.value
        k, end = self.columns.start[position], self.columns.end[position]
        missing = self.lower.used - first
        self.work += parameters.SPARSE_UPDATE_WORK * (end - k + missing)
        largest = 0.0
        while k < end:
            i = index[k]
            result = value[k] - entry * multipliers[i]
            missing -= marks[i]
            # Doubling tells the rows that this column has from those where it fills in.
            marks[i] *= 2
            if abs(result) > parameters.NEGLIGIBLE:
                value[k] = result
                largest = max(largest, abs(result))
                k += 1
            else:
                end -= 1
                index[k] = index[end]
                value[k] = value[end]
                self.active_entries -= 1
                self.drop_from_row(i, position)
                self.row_buckets.remove(i)
                self.row_buckets.insert(i, self.rows.end[i] - self.rows.start[i])
        self.columns.end[position] = end
        if end + missing > self.columns.limit[position]:
            self.columns.widen(position, missing)
            index, value, end = self.columns.index, self.columns.value, self.columns.end[position]
        lower_index, row_end = self.lower.index, self.rows.end
        for k in range(first, self.lower.used):
            i = lower_index[k]
            if marks[i] == 1:
                index[end] = i
                value[end] = -entry * multipliers[i]
                largest = max(largest, abs(value[end]))
                end += 1
                if row_end[i] == self.rows.limit[i]:
                    self.rows.widen(i, 1)
                self.rows.index[row_end[i]] = position
                row_end[i] += 1
            marks[i] = 1
        self.active_entries += missing
        self.columns.end[position] = end
        self.largest[position] = largest

    def allot_dense(self, size: int) -> None:
        self.dense_size = 0
        self.dense_owner: list[bytearray] = []
        self.dense = raw.reals(self.dense_owner, size * size)
        self.dense_rows = raw.ints(self.dense_owner, size)
        self.dense_size = size

    def eliminate_dense(self) -> None:
        """Finishes the kernel as a full matrix stored by columns, the shortest columns first."""
        size = self.size - self.rank
        if size > self.dense_size:
            self.allot_dense(size)
        dense, row_at, position_at, place_of_row = self.dense, self.dense_rows, self.queue, self.counts
        raw.zero_reals(dense, size * size)
        found = 0
        for i in range(self.size):
            if self.slot_of_row[i] < 0:
                row_at[found] = i
                place_of_row[i] = found
                found += 1
        found = 0
        for count in range(size + 1):
            position = self.column_buckets.first[count]
            while position >= 0:
                position_at[found] = position
                for k in range(self.columns.start[position], self.columns.end[position]):
                    dense[found * size + place_of_row[self.columns.index[k]]] = self.columns.value[k]
                found += 1
                position = self.column_buckets.following[position]
        self.lower.reserve(size * (size + 1) // 2)
        self.upper.reserve(size * (size + 1) // 2)
        # The rows without a pivot are the first `height`.
        height = size
        for column in range(size):
            base = column * size
            best = 0
            for i in range(height):
                if abs(dense[base + i]) > abs(dense[base + best]):
                    best = i
            pivot = dense[base + best]
            if abs(pivot) < parameters.SINGULAR_PIVOT:
                continue
            self.open_slot(row_at[best], position_at[column], pivot)
            height -= 1
            row_at[best] = row_at[height]
            dense[base + best] = dense[base + height]
            for i in range(height):
                dense[base + i] /= pivot
                self.lower.index[self.lower.used] = row_at[i]
                self.lower.value[self.lower.used] = dense[base + i]
                self.lower.used += abs(dense[base + i]) > parameters.NEGLIGIBLE
            for other in range(column + 1, size):
                entry = dense[other * size + best]
                dense[other * size + best] = dense[other * size + height]
                if abs(entry) > parameters.NEGLIGIBLE:
                    self.upper.index[self.upper.used] = position_at[other]
                    self.upper.value[self.upper.used] = entry
                    self.upper.used += 1
                    raw.subtract_multiple(dense, other * size, base, height, entry)
                    self.work += parameters.DENSE_UPDATE_WORK * height
            self.close_slot()
