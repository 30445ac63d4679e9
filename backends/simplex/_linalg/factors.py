"""Solves with the basis and its transpose, and keeps the factors current as columns are exchanged.

After t exchanges, Rₜ ⋯ R₁ L⁻¹ B = U (Forrest and Tomlin). An exchange retires the slot s of the leaving column and
opens a new last slot. The entering column, with L and the earlier R applied, is the spike: it becomes the last column
of U. Row s moves to the new slot, where the row transformation R clears all but its diagonal; the multipliers are
eₛᵀU⁻¹, which the solve for the pivot row has already found. Nothing is deleted from U: a retired slot has an inverse
pivot of zero, so whatever lands there vanishes. That also makes an exchange easy to undo.

Each triangular solve scatters the columns whose multiplier is not zero. When few are expected, a bit set over the
slots finds them in order, 64 slots at a glance, so the cost follows the nonzeros and not the size of the basis.
"""

from __future__ import annotations

from linform.backends.simplex._linalg import raw
from linform.backends.simplex._linalg.markowitz import Markowitz
from linform.backends.simplex._linalg.sparse import Lines, Vector
from linform.backends.simplex._linalg.transformations import Transformations
from linform.backends.simplex._revised.problem import Problem

NEGLIGIBLE = 1e-14
# The expected share of nonzeros in a result up to which the bit set pays.
SPARSE = 0.2


class Factors:
    """The factors of the basis. A right-hand side is indexed by rows and B⁻¹ times it by positions."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        rows = self.problem.rows
        self.size = rows
        self.most_updates = min(100 + rows // 8, 20000)
        slots = rows + self.most_updates
        self.updates = 0
        self.generation = 0
        self.work = 0.0
        # The work that the updates have added to solves since the factorisation.
        self.excess = 0.0
        self.fresh_entries = 0
        self.elimination = Markowitz(problem, slots)
        self.lower_columns = self.elimination.lower
        self.lower_rows = Lines(rows, rows)
        self.upper_rows = self.elimination.upper
        self.upper_columns = Lines(slots, 4 * rows)
        self.transformations = Transformations(rows, self.most_updates)
        self.owner: list[bytearray] = []
        self.retired_inverse = raw.reals(self.owner, self.most_updates)
        # The diagonal of L.
        self.ones = raw.reals(self.owner, rows)
        for slot in range(rows):
            self.ones[slot] = 1.0
        # The slots whose column of L is not empty, as a list and as a set.
        self.eliminating = raw.ints(self.owner, rows + 1)
        self.eliminating_count = 0
        self.eliminating_bits = raw.bit_set(self.owner, rows)
        # The vector being solved, by slots. All three are clear between solves.
        self.scratch = raw.reals(self.owner, slots)
        self.pairs = raw.reals(self.owner, 2 * slots)
        self.bits = raw.bit_set(self.owner, slots)
        # The next spike and transformation wait behind the used entries of their matrices.
        self.spike_length = 0
        self.transformation_length = 0

    def factorise(self, basic: raw.Ints) -> bool:
        """Whether the basis is regular. Only then may the factors be used."""
        self.generation += 1
        self.updates = 0
        self.excess = 0.0
        self.transformations.clear()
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
        return True

    def solve(self, vector: Vector, entering: bool) -> None:
        """Replaces `vector` by B⁻¹ times it. For the entering column, keeps the spike for `update`."""
        sparse = vector.density < SPARSE and vector.count < SPARSE * self.size
        self.load(vector, self.elimination.slot_of_row, sparse)
        if sparse:
            self.lower_sparse()
        else:
            self.lower_dense()
        transforming = self.transforming_all()
        if sparse and 4.0 * vector.density * self.size + 100.0 < transforming:
            transforming = 4.0 * self.transformations.scatter(self.scratch, self.bits, self.elimination.inverse_pivot)
        else:
            self.transformations.gather(self.scratch, self.bits, sparse)
        if entering:
            self.keep_spike(sparse)
        inverse, position = self.elimination.inverse_pivot, self.elimination.position_of_slot
        if sparse:
            self.backward_sparse(self.upper_columns, inverse, position, self.size + self.updates, vector)
        else:
            self.backward_dense(self.upper_columns, inverse, position, self.size + self.updates, vector)
        self.record(vector, transforming)

    def solve_transposed(self, vector: Vector, leaving: bool) -> None:
        """Replaces `vector` by B⁻ᵀ times it. For the leaving position's unit vector, keeps R for `update`."""
        sparse = vector.density < SPARSE and vector.count < SPARSE * self.size
        first = self.elimination.slot_of_position[vector.index[0]] if leaving else 0
        self.load(vector, self.elimination.slot_of_position, sparse)
        if sparse:
            self.transformation_length = self.upper_transposed_sparse(first)
            touched = self.transformations.transposed_sparse(self.scratch, self.bits)
            self.backward_sparse(self.lower_rows, self.ones, self.elimination.row_of_slot, self.size, vector)
            self.record(vector, 3.0 * touched)
        else:
            self.transformation_length = self.upper_transposed_dense(first)
            self.transformations.transposed_dense(self.scratch)
            self.backward_dense(self.lower_rows, self.ones, self.elimination.row_of_slot, self.size, vector)
            self.record(vector, self.transforming_all())

    def load(self, vector: Vector, slot_of: raw.Ints, sparse: bool) -> None:
        value, index, scratch, bits = vector.value, vector.index, self.scratch, self.bits
        for k in range(vector.count):
            i = index[k]
            scratch[slot_of[i]] = value[i]
            value[i] = 0.0
            if sparse:
                raw.set_bit(bits, slot_of[i])

    def transforming_all(self) -> float:
        return self.transformations.rows.used + 4.0 * self.updates

    def record(self, vector: Vector, transforming: float) -> None:
        """Counts the work of a solve, of which `transforming` went into the row transformations."""
        share = vector.count / (self.size + 1e-9)
        vector.density += 0.1 * (share - vector.density)
        reach = min(1.0, 2.0 * share)
        added = transforming + reach * (self.upper_columns.used - self.fresh_entries)
        self.excess += added
        self.work += 20.0 + added + 8.0 * vector.count + reach * (self.fresh_entries + self.lower_columns.used)

    def lower_sparse(self) -> None:
        start, end = self.lower_columns.start, self.lower_columns.end
        index, value = self.lower_columns.index, self.lower_columns.value
        scratch, bits, eliminating = self.scratch, self.bits, self.eliminating_bits
        last = self.size >> 6 if self.eliminating_count else -1
        word = raw.next_word(bits, self.elimination.logicals >> 6, last)
        while word <= last:
            pending = bits[word] & eliminating[word]
            while pending:
                bit = raw.lowest_bit(pending)
                slot = 64 * word + bit
                multiple = scratch[slot]
                if abs(multiple) > NEGLIGIBLE:
                    for k in range(start[slot], end[slot]):
                        scratch[index[k]] -= multiple * value[k]
                        raw.set_bit(bits, index[k])
                pending = raw.bits_above(bits[word] & eliminating[word], bit)
            word = raw.next_word(bits, word + 1, last)

    def lower_dense(self) -> None:
        start, end = self.lower_columns.start, self.lower_columns.end
        index, value = self.lower_columns.index, self.lower_columns.value
        scratch, eliminating = self.scratch, self.eliminating
        for place in range(self.eliminating_count):
            slot = eliminating[place]
            multiple = scratch[slot]
            if abs(multiple) > NEGLIGIBLE:
                for k in range(start[slot], end[slot]):
                    scratch[index[k]] -= multiple * value[k]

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
                    used += abs(scratch[slot]) > NEGLIGIBLE
                word = raw.next_word(self.bits, word + 1, last)
        else:
            for slot in range(self.size + self.updates):
                index[used] = slot
                value[used] = scratch[slot]
                used += abs(scratch[slot]) > NEGLIGIBLE
        self.spike_length = used - self.upper_columns.used

    def backward_sparse(self, triangle: Lines, inverse: raw.Reals, place: raw.Ints, slots: int, result: Vector) -> None:
        """Applies U⁻¹ or L⁻ᵀ, from the last slot to the first, and moves each slot's entry to its place in `result`."""
        start, end, index, value = triangle.start, triangle.end, triangle.index, triangle.value
        scratch, bits, result_index, result_value = self.scratch, self.bits, result.index, result.value
        count = 0
        word = raw.previous_word(bits, slots >> 6)
        while word >= 0:
            pending = bits[word]
            while pending:
                bit = raw.highest_bit(pending)
                slot = 64 * word + bit
                multiple = scratch[slot] * inverse[slot]
                scratch[slot] = 0.0
                if abs(multiple) > NEGLIGIBLE:
                    result_index[count] = place[slot]
                    result_value[place[slot]] = multiple
                    count += 1
                    for k in range(start[slot], end[slot]):
                        scratch[index[k]] -= multiple * value[k]
                        raw.set_bit(bits, index[k])
                pending = raw.bits_below(bits[word], bit)
            bits[word] = 0
            word = raw.previous_word(bits, word - 1)
        result.count = count

    def backward_dense(self, triangle: Lines, inverse: raw.Reals, place: raw.Ints, slots: int, result: Vector) -> None:
        start, end, index, value = triangle.start, triangle.end, triangle.index, triangle.value
        scratch, result_index, result_value = self.scratch, result.index, result.value
        count = 0
        for slot in range(slots - 1, -1, -1):
            multiple = scratch[slot] * inverse[slot]
            scratch[slot] = 0.0
            if abs(multiple) > NEGLIGIBLE:
                result_index[count] = place[slot]
                result_value[place[slot]] = multiple
                count += 1
                for k in range(start[slot], end[slot]):
                    scratch[index[k]] -= multiple * value[k]
        result.count = count

    def solve_both(self, column: Vector, other: Vector) -> None:
        """Solves for the entering column and for one more vector.

        When both come out full, one pass over the factors serves the two, with their entries side by side.
        """
        if min(column.density, other.density) < 0.5 * SPARSE:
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
        column.clear()
        other.clear()
        self.lower_pairs()
        self.transformations.gather_pairs(pairs)
        index, value, used = self.upper_columns.index, self.upper_columns.value, self.upper_columns.used
        for slot in range(self.size + self.updates):
            index[used] = slot
            value[used] = pairs[2 * slot]
            used += abs(pairs[2 * slot]) > NEGLIGIBLE
        self.spike_length = used - self.upper_columns.used
        self.upper_pairs(column, other)
        self.record(column, self.transforming_all())
        self.record(other, self.transforming_all())

    def lower_pairs(self) -> None:
        start, end = self.lower_columns.start, self.lower_columns.end
        index, value = self.lower_columns.index, self.lower_columns.value
        pairs, eliminating = self.pairs, self.eliminating
        for place in range(self.eliminating_count):
            slot = eliminating[place]
            first, second = pairs[2 * slot], pairs[2 * slot + 1]
            if abs(first) + abs(second) > NEGLIGIBLE:
                for k in range(start[slot], end[slot]):
                    raw.subtract_pair(pairs, index[k], first * value[k], second * value[k])

    def upper_pairs(self, column: Vector, other: Vector) -> None:
        start, end = self.upper_columns.start, self.upper_columns.end
        index, value = self.upper_columns.index, self.upper_columns.value
        inverse, position, pairs = self.elimination.inverse_pivot, self.elimination.position_of_slot, self.pairs
        column_index, column_value, other_index, other_value = column.index, column.value, other.index, other.value
        column_count, other_count = 0, 0
        for slot in range(self.size + self.updates - 1, -1, -1):
            first, second = pairs[2 * slot] * inverse[slot], pairs[2 * slot + 1] * inverse[slot]
            pairs[2 * slot] = 0.0
            pairs[2 * slot + 1] = 0.0
            if abs(first) + abs(second) > NEGLIGIBLE:
                counts = abs(first) > NEGLIGIBLE
                column_index[column_count] = position[slot]
                column_value[position[slot]] = first * counts
                column_count += counts
                other_index[other_count] = position[slot]
                other_value[position[slot]] = second
                other_count += 1
                for k in range(start[slot], end[slot]):
                    raw.subtract_pair(pairs, index[k], first * value[k], second * value[k])
        column.count = column_count
        other.count = other_count

    def upper_transposed_sparse(self, first: int) -> int:
        """Applies U⁻ᵀ from slot `first` on, copies the result behind the transformations, and gives its length."""
        start, end = self.upper_rows.start, self.upper_rows.end
        index, value = self.upper_rows.index, self.upper_rows.value
        kept = self.transformations.rows
        kept_index, kept_value, used = kept.index, kept.value, kept.used
        inverse, scratch, bits = self.elimination.inverse_pivot, self.scratch, self.bits
        last = (self.size + self.updates) >> 6
        word = raw.next_word(bits, first >> 6, last)
        while word <= last:
            pending = bits[word]
            while pending:
                bit = raw.lowest_bit(pending)
                slot = 64 * word + bit
                multiple = scratch[slot] * inverse[slot]
                if abs(multiple) > NEGLIGIBLE:
                    scratch[slot] = multiple
                    kept_index[used] = slot
                    kept_value[used] = multiple
                    used += 1
                    for k in range(start[slot], end[slot]):
                        scratch[index[k]] -= multiple * value[k]
                        raw.set_bit(bits, index[k])
                else:
                    scratch[slot] = 0.0
                pending = raw.bits_above(bits[word], bit)
            word = raw.next_word(bits, word + 1, last)
        return used - kept.used

    def upper_transposed_dense(self, first: int) -> int:
        start, end = self.upper_rows.start, self.upper_rows.end
        index, value = self.upper_rows.index, self.upper_rows.value
        kept = self.transformations.rows
        kept_index, kept_value, used = kept.index, kept.value, kept.used
        inverse, scratch = self.elimination.inverse_pivot, self.scratch
        for slot in range(first, self.size + self.updates):
            multiple = scratch[slot] * inverse[slot]
            if abs(multiple) > NEGLIGIBLE:
                scratch[slot] = multiple
                kept_index[used] = slot
                kept_value[used] = multiple
                used += 1
                for k in range(start[slot], end[slot]):
                    scratch[index[k]] -= multiple * value[k]
            else:
                scratch[slot] = 0.0
        return used - kept.used

    def update(self, position: int, pivot: float) -> None:
        """Puts the column last solved as entering in the place of the position last solved as leaving."""
        elimination, rows, columns = self.elimination, self.upper_rows, self.upper_columns
        old, new = elimination.slot_of_position[position], self.size + self.updates
        inverse = elimination.inverse_pivot[old]
        self.retired_inverse[self.updates] = inverse
        elimination.inverse_pivot[old] = 0.0
        elimination.inverse_pivot[new] = inverse / pivot
        elimination.slot_of_position[position] = new
        elimination.position_of_slot[new] = position
        self.transformations.append(old, self.transformation_length, 1.0 / inverse)

        index, value, used = columns.index, columns.value, columns.used
        rows.empty(new)
        columns.start[new] = used
        for k in range(used, used + self.spike_length):
            slot = index[k]
            if slot != old:
                index[used] = slot
                value[used] = value[k]
                used += 1
                rows.append(slot, new, value[k])
        columns.end[new] = used
        columns.used = used
        self.updates += 1
        columns.reserve(self.size + 1)

    def undo(self, updates: int) -> None:
        """Takes back all but the first `updates` exchanges."""
        elimination, columns = self.elimination, self.upper_columns
        while self.updates > updates:
            self.updates -= 1
            old, new = self.transformations.retired[self.updates], self.size + self.updates
            elimination.inverse_pivot[old] = self.retired_inverse[self.updates]
            elimination.slot_of_position[elimination.position_of_slot[new]] = old
            for k in range(columns.start[new], columns.end[new]):
                self.upper_rows.end[columns.index[k]] -= 1
            columns.used = columns.start[new]
            self.transformations.pop()
