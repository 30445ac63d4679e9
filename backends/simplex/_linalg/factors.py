"""Solves with the basis and its transpose, and keeps the factors current as columns are exchanged.

After t exchanges, Rₜ ⋯ R₁ L⁻¹ B = U (Forrest and Tomlin). An exchange retires the slot s of the leaving column and
opens a new last slot. The entering column, with L and the earlier R applied, is the spike: it becomes the last column
of U. Row s moves to the new slot, where the row eta R clears all but its diagonal; the multipliers are
eₛᵀU⁻¹, which the solve for the pivot row has already found. Nothing is deleted from U: a retired slot has an inverse
pivot of zero, so whatever lands there vanishes. That also makes an exchange easy to undo.

Each triangular solve scatters the columns whose multiplier is not zero. When few are expected (a hyper-sparse solve),
a bit set finds them in order, 64 slots at a glance, so the cost follows the nonzeros and not the size of the basis.
"""

from __future__ import annotations

from linform.backends.simplex import _parameters as parameters
from linform.backends.simplex._linalg import raw
from linform.backends.simplex._linalg.markowitz import Markowitz
from linform.backends.simplex._linalg.matrix import Matrix
from linform.backends.simplex._linalg.row_etas import RowEtas
from linform.backends.simplex._linalg.sparse import Lines, Vector

# Keeps the density of an empty basis from being 0/0.
NO_ROWS = 1e-9


class Factors:
    """The factors of the basis. A right-hand side is indexed by rows and B⁻¹ times it by positions."""

    def __init__(self, matrix: Matrix) -> None:
        self.matrix = matrix
        rows = self.matrix.rows
        self.size = rows
        self.most_updates = min(parameters.BASE_UPDATES + rows // parameters.ROWS_PER_UPDATE, parameters.MOST_UPDATES)
        slots = rows + self.most_updates
        self.updates = 0
        self.generation = 0
        self.work = 0.0
        # The work that the updates have added to solves since the factorisation.
        self.excess = 0.0
        self.fresh_entries = 0
        self.elimination = Markowitz(matrix, slots)
        self.lower_columns = self.elimination.lower
        self.lower_rows = Lines(rows, rows)
        self.upper_rows = self.elimination.upper
        self.upper_columns = Lines(slots, 4 * rows)
        self.etas = RowEtas(rows, self.most_updates)
        self.owner: list[bytearray] = []
        self.retired_inverse = raw.reals(self.owner, self.most_updates)
        # The diagonal of L.
        self.ones = raw.reals(self.owner, rows)
        for slot in range(rows):
            self.ones[slot] = 1.0
        # The slots whose column of L is not empty, as a list and as a set.
        self.eliminating = raw.ints(self.owner, rows + 1)
        self.eliminating_count = 0
        # The slots before this one have an empty row of L.
        self.untouched = 0
        self.eliminating_bits = raw.bit_set(self.owner, rows)
        # The vector being solved, by slots. All three are clear between solves.
        self.scratch = raw.reals(self.owner, slots)
        self.pairs = raw.reals(self.owner, 2 * slots)
        self.bits = raw.bit_set(self.owner, slots)
        # The next spike and row eta wait behind the used entries of their matrices.
        self.spike_length = 0
        self.eta_length = 0

    def factorise(self, basic: raw.Ints) -> bool:
        """Whether the basis is regular. Only then may the factors be used."""
        self.generation += 1
        self.updates = 0
        self.excess = 0.0
        self.etas.clear()
        regular = self.elimination.factorise(basic)
        self.work += self.elimination.work
        if not regular:
            return False
        self.lower_rows.transpose(self.lower_columns, self.size, 0)
        self.upper_columns.transpose(self.upper_rows, self.size, 0)
        self.fresh_entries = self.upper_columns.used
        self.upper_columns.reserve(self.size + 1)
        for word in range((self.size >> 6) + 1):
            self.eliminating_bits[word] = 0
        count = 0
        for slot in range(self.elimination.logicals, self.size):
            if self.lower_columns.end[slot] > self.lower_columns.start[slot]:
                self.eliminating[count] = slot
                raw.set_bit(self.eliminating_bits, slot)
                count += 1
        self.eliminating_count = count
        self.untouched = self.eliminating[0] + 1 if count else self.size
        return True

    def solve(self, vector: Vector, entering: bool) -> None:
        """FTRAN: replaces `vector` by B⁻¹ times it. For the entering column, keeps the spike for `update`."""
        sparse = vector.density < parameters.HYPER_SPARSE and vector.count < parameters.HYPER_SPARSE * self.size
        self.load(vector, self.elimination.slot_of_row, sparse)
        self.solve_lower(sparse)
        eta_work = self.gathering_work()
        scattering = parameters.SCATTER_ENTRY_WORK * vector.density * self.size + parameters.SCATTER_WORK
        if sparse and scattering < eta_work:
            touched = self.etas.scatter(self.scratch, self.bits, self.elimination.inverse_pivot)
            eta_work = parameters.SCATTER_ENTRY_WORK * touched
        else:
            self.etas.gather(self.scratch, self.bits, sparse)
        if entering:
            self.keep_spike(sparse)
        inverse, position = self.elimination.inverse_pivot, self.elimination.position_of_slot
        empty, slots = self.elimination.logicals, self.size + self.updates
        self.solve_backward(self.upper_columns, inverse, position, empty, slots, vector, sparse)
        self.record(vector, eta_work)

    def solve_transposed(self, vector: Vector, leaving: bool) -> None:
        """BTRAN: replaces `vector` by B⁻ᵀ times it. For the leaving position's unit vector, keeps R for `update`."""
        sparse = vector.density < parameters.HYPER_SPARSE and vector.count < parameters.HYPER_SPARSE * self.size
        first = self.elimination.slot_of_position[vector.index[0]] if leaving else 0
        self.load(vector, self.elimination.slot_of_position, sparse)
        self.solve_upper_transposed(first, sparse)
        if sparse:
            eta_work = parameters.TRANSPOSED_ENTRY_WORK * self.etas.transposed_sparse(self.scratch, self.bits)
        else:
            self.etas.transposed_dense(self.scratch)
            eta_work = self.gathering_work()
        row = self.elimination.row_of_slot
        self.solve_backward(self.lower_rows, self.ones, row, self.untouched, self.size, vector, sparse)
        self.record(vector, eta_work)

    def load(self, vector: Vector, slot_of: raw.Ints, sparse: bool) -> None:
        value, index, scratch, bits = vector.value, vector.index, self.scratch, self.bits
        for k in range(vector.count):
            i = index[k]
            scratch[slot_of[i]] = value[i]
            value[i] = 0.0
            if sparse:
                raw.set_bit(bits, slot_of[i])

    def gathering_work(self) -> float:
        return self.etas.rows.used + parameters.ETA_WORK * self.updates

    def record(self, vector: Vector, eta_work: float) -> None:
        """Counts the work of a solve, of which `eta_work` went into the row etas."""
        share = vector.count / (self.size + NO_ROWS)
        vector.density += parameters.DENSITY_WEIGHT * (share - vector.density)
        reach = min(1.0, 2.0 * share)
        added = eta_work + reach * (self.upper_columns.used - self.fresh_entries)
        self.excess += added
        fresh = reach * (self.fresh_entries + self.lower_columns.used)
        self.work += parameters.SOLVE_WORK + added + parameters.RESULT_ENTRY_WORK * vector.count + fresh

    def subtract_line(self, triangle: Lines, slot: int, multiple: float, sparse: bool) -> None:
        """The inner loop of each triangular solve. Callers pass `sparse` as a constant, so the test compiles away."""
        index, value, scratch, bits = triangle.index, triangle.value, self.scratch, self.bits
        for k in range(triangle.start[slot], triangle.end[slot]):
            scratch[index[k]] -= multiple * value[k]
            if sparse:
                raw.set_bit(bits, index[k])

    def solve_lower(self, sparse: bool) -> None:
        """Applies L⁻¹."""
        scratch, bits, eliminating = self.scratch, self.bits, self.eliminating_bits
        if not sparse:
            for place in range(self.eliminating_count):
                slot = self.eliminating[place]
                if abs(scratch[slot]) > parameters.NEGLIGIBLE:
                    self.subtract_line(self.lower_columns, slot, scratch[slot], False)
            return
        last = self.size >> 6 if self.eliminating_count else -1
        word = raw.next_word(bits, self.elimination.logicals >> 6, last)
        while word <= last:
            pending = bits[word] & eliminating[word]
            while pending:
                bit = raw.lowest_bit(pending)
                slot = 64 * word + bit
                if abs(scratch[slot]) > parameters.NEGLIGIBLE:
                    self.subtract_line(self.lower_columns, slot, scratch[slot], True)
                pending = raw.bits_above(bits[word] & eliminating[word], bit)
            word = raw.next_word(bits, word + 1, last)

    def keep_spike(self, sparse: bool) -> None:
        index, value, scratch = self.upper_columns.index, self.upper_columns.value, self.scratch
        used = self.upper_columns.used
        if sparse:
            last = (self.size + self.updates) >> 6
            word = raw.next_word(self.bits, 0, last)
            while word <= last:
                pending = self.bits[word]
                while pending:
                    slot = 64 * word + raw.lowest_bit(pending)
                    pending &= pending - 1
                    index[used] = slot
                    value[used] = scratch[slot]
                    used += abs(scratch[slot]) > parameters.NEGLIGIBLE
                word = raw.next_word(self.bits, word + 1, last)
        else:
            for slot in range(self.size + self.updates):
                index[used] = slot
                value[used] = scratch[slot]
                used += abs(scratch[slot]) > parameters.NEGLIGIBLE
        self.spike_length = used - self.upper_columns.used

    def solve_backward(
        self, triangle: Lines, inverse: raw.Reals, place: raw.Ints, empty: int, slots: int, result: Vector, sparse: bool
    ) -> None:
        """Applies U⁻¹ or L⁻ᵀ, from the last slot to the first, and moves each slot's entry to its place in `result`.

        The first `empty` lines have no entries. They are often most of a basis, and need no branch.
        """
        result.count = 0
        if not sparse:
            for slot in range(slots - 1, empty - 1, -1):
                self.backward_step(triangle, inverse, place, slot, result, False)
            self.move_entries(inverse, place, empty, result)
            return
        bits = self.bits
        word = raw.previous_word(bits, slots >> 6)
        while word >= 0:
            pending = bits[word]
            while pending:
                bit = raw.highest_bit(pending)
                self.backward_step(triangle, inverse, place, 64 * word + bit, result, True)
                pending = raw.bits_below(bits[word], bit)
            bits[word] = 0
            word = raw.previous_word(bits, word - 1)

    def backward_step(
        self, triangle: Lines, inverse: raw.Reals, place: raw.Ints, slot: int, result: Vector, sparse: bool
    ) -> None:
        multiple = self.scratch[slot] * inverse[slot]
        self.scratch[slot] = 0.0
        if abs(multiple) > parameters.NEGLIGIBLE:
            result.index[result.count] = place[slot]
            result.value[place[slot]] = multiple
            result.count += 1
            self.subtract_line(triangle, slot, multiple, sparse)

    def move_entries(self, inverse: raw.Reals, place: raw.Ints, slots: int, result: Vector) -> None:
        """Adds rather than stores, since a retired slot shares its place with a later one."""
        scratch, index, value, count = self.scratch, result.index, result.value, result.count
        negligible = parameters.NEGLIGIBLE
        for slot in range(slots - 1, -1, -1):
            multiple, i = scratch[slot] * inverse[slot], place[slot]
            scratch[slot] = 0.0
            index[count] = i
            value[i] += raw.kept_if(abs(multiple) > negligible, multiple)
            count += abs(multiple) > negligible
        result.count = count

    def solve_both(self, column: Vector, other: Vector) -> None:
        """Solves for the entering column and for one more vector.

        When both come out full, one pass over the factors serves the two, with their entries side by side.
        """
        if min(column.density, other.density) < parameters.PAIRED_DENSITY:
            self.solve(column, True)
            self.solve(other, False)
        else:
            self.solve_pairs(column, other)

    def solve_pairs(self, column: Vector, other: Vector) -> None:
        pairs, slot_of = self.pairs, self.elimination.slot_of_row
        for k in range(column.count):
            pairs[2 * slot_of[column.index[k]]] = column.value[column.index[k]]
        for k in range(other.count):
            pairs[2 * slot_of[other.index[k]] + 1] = other.value[other.index[k]]
        self.lower_pairs()
        self.etas.gather_pairs(pairs)
        index, value, used = self.upper_columns.index, self.upper_columns.value, self.upper_columns.used
        negligible = parameters.NEGLIGIBLE
        for k in range(column.count):
            slot = slot_of[column.index[k]]
            index[used] = slot
            value[used] = pairs[2 * slot]
            used += (slot < self.untouched) & (abs(pairs[2 * slot]) > negligible)
        for slot in range(self.untouched, self.size + self.updates):
            index[used] = slot
            value[used] = pairs[2 * slot]
            used += abs(pairs[2 * slot]) > negligible
        self.spike_length = used - self.upper_columns.used
        column.clear()
        other.clear()
        self.upper_pairs(column, other)
        self.move_pairs(column, other)
        self.record(column, self.gathering_work())
        self.record(other, self.gathering_work())

    def lower_pairs(self) -> None:
        start, end = self.lower_columns.start, self.lower_columns.end
        index, value = self.lower_columns.index, self.lower_columns.value
        pairs, eliminating = self.pairs, self.eliminating
        for place in range(self.eliminating_count):
            slot = eliminating[place]
            first, second = pairs[2 * slot], pairs[2 * slot + 1]
            if abs(first) + abs(second) > parameters.NEGLIGIBLE:
                for k in range(start[slot], end[slot]):
                    raw.subtract_pair(pairs, index[k], first * value[k], second * value[k])

    def upper_pairs(self, column: Vector, other: Vector) -> None:
        start, end = self.upper_columns.start, self.upper_columns.end
        index, value = self.upper_columns.index, self.upper_columns.value
        inverse, position, pairs = self.elimination.inverse_pivot, self.elimination.position_of_slot, self.pairs
        column_index, column_value, other_index, other_value = column.index, column.value, other.index, other.value
        column_count, other_count = 0, 0
        for slot in range(self.size + self.updates - 1, self.elimination.logicals - 1, -1):
            first, second = pairs[2 * slot] * inverse[slot], pairs[2 * slot + 1] * inverse[slot]
            pairs[2 * slot] = 0.0
            pairs[2 * slot + 1] = 0.0
            if abs(first) + abs(second) > parameters.NEGLIGIBLE:
                counts = abs(first) > parameters.NEGLIGIBLE
                column_index[column_count] = position[slot]
                column_value[position[slot]] = raw.kept_if(counts, first)
                column_count += counts
                other_index[other_count] = position[slot]
                other_value[position[slot]] = second
                other_count += 1
                for k in range(start[slot], end[slot]):
                    raw.subtract_pair(pairs, index[k], first * value[k], second * value[k])
        column.count = column_count
        other.count = other_count

    def move_pairs(self, column: Vector, other: Vector) -> None:
        """As `move_entries`, for the slots of the logicals."""
        inverse, position, pairs = self.elimination.inverse_pivot, self.elimination.position_of_slot, self.pairs
        column_index, column_value, other_index, other_value = column.index, column.value, other.index, other.value
        column_count, other_count, negligible = column.count, other.count, parameters.NEGLIGIBLE
        for slot in range(self.elimination.logicals - 1, -1, -1):
            # The pivot of a logical is 1.
            if inverse[slot] != 0.0:
                first, second, i = pairs[2 * slot], pairs[2 * slot + 1], position[slot]
                column_index[column_count] = i
                column_value[i] = raw.kept_if(abs(first) > negligible, first)
                column_count += abs(first) > negligible
                other_index[other_count] = i
                other_value[i] = raw.kept_if(abs(first) + abs(second) > negligible, second)
                other_count += abs(first) + abs(second) > negligible
        raw.zero_reals(pairs, 2 * self.elimination.logicals)
        column.count = column_count
        other.count = other_count

    def solve_upper_transposed(self, first: int, sparse: bool) -> None:
        """Applies U⁻ᵀ from slot `first` on, and copies the result behind the row etas."""
        bits = self.bits
        used = self.etas.rows.used
        if sparse:
            last = (self.size + self.updates) >> 6
            word = raw.next_word(bits, first >> 6, last)
            while word <= last:
                pending = bits[word]
                while pending:
                    bit = raw.lowest_bit(pending)
                    used = self.forward_step(self.upper_rows, 64 * word + bit, self.etas.rows, used, True)
                    pending = raw.bits_above(bits[word], bit)
                word = raw.next_word(bits, word + 1, last)
        else:
            for slot in range(first, self.size + self.updates):
                used = self.forward_step(self.upper_rows, slot, self.etas.rows, used, False)
        self.eta_length = used - self.etas.rows.used

    def forward_step(self, upper: Lines, slot: int, kept: Lines, used: int, sparse: bool) -> int:
        """Gives the new end of the copy in `kept`."""
        multiple = self.scratch[slot] * self.elimination.inverse_pivot[slot]
        if not abs(multiple) > parameters.NEGLIGIBLE:
            self.scratch[slot] = 0.0
            return used
        self.scratch[slot] = multiple
        kept.index[used] = slot
        kept.value[used] = multiple
        self.subtract_line(upper, slot, multiple, sparse)
        return used + 1

    def update(self, position: int, pivot: float) -> None:
        """Puts the column last solved as entering in the place of the position last solved as leaving."""
        old, new = self.elimination.slot_of_position[position], self.size + self.updates
        inverse = self.elimination.inverse_pivot[old]
        self.retired_inverse[self.updates] = inverse
        self.elimination.inverse_pivot[old] = 0.0
        self.elimination.inverse_pivot[new] = inverse / pivot
        self.elimination.slot_of_position[position] = new
        self.elimination.position_of_slot[new] = position
        self.etas.append(old, self.eta_length, 1.0 / inverse)

        index, value, used = self.upper_columns.index, self.upper_columns.value, self.upper_columns.used
        self.upper_rows.empty(new)
        self.upper_columns.start[new] = used
        for k in range(used, used + self.spike_length):
            slot = index[k]
            if slot != old:
                index[used] = slot
                value[used] = value[k]
                used += 1
                self.upper_rows.append(slot, new, value[k])
        self.upper_columns.end[new] = used
        self.upper_columns.used = used
        self.updates += 1
        self.upper_columns.reserve(self.size + 1)

    def undo(self, updates: int) -> None:
        """Takes back all but the first `updates` exchanges."""
        row_end, index = self.upper_rows.end, self.upper_columns.index
        while self.updates > updates:
            self.updates -= 1
            old, new = self.etas.retired[self.updates], self.size + self.updates
            self.elimination.inverse_pivot[old] = self.retired_inverse[self.updates]
            self.elimination.slot_of_position[self.elimination.position_of_slot[new]] = old
            for k in range(self.upper_columns.start[new], self.upper_columns.end[new]):
                row_end[index[k]] -= 1
            self.upper_columns.used = self.upper_columns.start[new]
            self.etas.pop()
