"""The row eta matrices R₁ … Rₜ that stand between L and U after t exchanges (see factors.py).

Rₖ empties the slot s that exchange k retired, and fills the new slot n + k with vₛ + Σ rᵢvᵢ. Stored by rows, that is
one inner product for each exchange, however few nonzeros v has. No slot changes between its birth and its retirement,
so a very sparse v can instead scatter its nonzeros along a copy by columns, which is made only when it is wanted.
"""

from __future__ import annotations

from linform.backends.simplex import _parameters as parameters
from linform.backends.simplex._linalg import raw
from linform.backends.simplex._linalg.sparse import Lines


class RowEtas:
    """A vector is a dense array over the slots; where it is sparse, `bits` holds the slots that may be nonzero."""

    def __init__(self, size: int, most: int) -> None:
        self.size = size
        self.count = 0
        self.rows = Lines(most, size)
        self.columns = Lines(size + most, size)
        # How many of the etas the copy by columns holds; -1 until it is started.
        self.mirrored = -1
        self.owner: list[bytearray] = []
        self.retired = raw.ints(self.owner, most)

    def clear(self) -> None:
        self.count = 0
        self.mirrored = -1
        self.rows.used = 0
        self.rows.reserve(self.size + 1)

    def append(self, slot: int, length: int, factor: float) -> None:
        """Retires `slot`. The multipliers are `factor` times the `length` entries that wait behind the used ones."""
        index, value, used = self.rows.index, self.rows.value, self.rows.used
        self.rows.start[self.count] = used
        for k in range(used, used + length):
            index[used] = index[k]
            value[used] = value[k] * factor
            used += index[k] != slot
        self.rows.end[self.count] = used
        self.rows.used = used
        self.rows.reserve(self.size + 1)
        self.retired[self.count] = slot
        self.count += 1

    def pop(self) -> None:
        self.count -= 1
        self.rows.used = self.rows.start[self.count]
        if self.mirrored > self.count:
            self.mirrored = self.count
            end = self.columns.end
            end[self.retired[self.count]] -= 1
            for k in range(self.rows.start[self.count], self.rows.end[self.count]):
                end[self.rows.index[k]] -= 1

    def mirror(self) -> None:
        """Brings the copy by columns up to date."""
        if self.mirrored < 0:
            self.columns.used = 0
            for slot in range(self.size):
                self.columns.empty(slot)
            self.mirrored = 0
        for update in range(self.mirrored, self.count):
            new = self.size + update
            self.columns.empty(new)
            self.columns.append(self.retired[update], new, 1.0)
            for k in range(self.rows.start[update], self.rows.end[update]):
                self.columns.append(self.rows.index[k], new, self.rows.value[k])
        self.mirrored = self.count

    def gather(self, vector: raw.Reals, bits: raw.Ints, sparse: bool) -> None:
        start, end, index, value = self.rows.start, self.rows.end, self.rows.index, self.rows.value
        retired = self.retired
        for update in range(self.count):
            total = vector[retired[update]]
            vector[retired[update]] = 0.0
            for k in range(start[update], end[update]):
                total += value[k] * vector[index[k]]
            vector[self.size + update] = total
            if sparse and total != 0.0:
                raw.set_bit(bits, self.size + update)

    def gather_pairs(self, pairs: raw.Reals) -> None:
        """As `gather`, for two vectors whose entries alternate."""
        start, end, index, value = self.rows.start, self.rows.end, self.rows.index, self.rows.value
        for update in range(self.count):
            slot = self.retired[update]
            first, second = pairs[2 * slot], pairs[2 * slot + 1]
            pairs[2 * slot] = 0.0
            pairs[2 * slot + 1] = 0.0
            for k in range(start[update], end[update]):
                slot = index[k]
                first += value[k] * pairs[2 * slot]
                second += value[k] * pairs[2 * slot + 1]
            slot = self.size + update
            pairs[2 * slot] = first
            pairs[2 * slot + 1] = second

    def scatter(self, vector: raw.Reals, bits: raw.Ints, inverse_pivot: raw.Reals) -> int:
        """Has the effect of `gather`, and gives the number of entries that it touched."""
        if self.mirrored < self.count:
            self.mirror()
        start, end, index, value = self.columns.start, self.columns.end, self.columns.index, self.columns.value
        last = (self.size + self.count) >> 6
        touched = 0
        word = raw.next_word(bits, 0, last)
        while word <= last:
            pending = bits[word]
            while pending:
                bit = raw.lowest_bit(pending)
                slot = 64 * word + bit
                multiple = vector[slot]
                if inverse_pivot[slot] == 0.0:
                    vector[slot] = 0.0
                if multiple != 0.0:
                    touched += end[slot] - start[slot]
                    for k in range(start[slot], end[slot]):
                        vector[index[k]] += multiple * value[k]
                        raw.set_bit(bits, index[k])
                pending = raw.bits_above(bits[word], bit)
            word = raw.next_word(bits, word + 1, last)
        return touched

    def transposed_sparse(self, vector: raw.Reals, bits: raw.Ints) -> int:
        """Applies the transposes, last first, which empties the new slots. Gives the number of entries touched."""
        start, end, index, value = self.rows.start, self.rows.end, self.rows.index, self.rows.value
        touched = 0
        for word in range((self.size + self.count) >> 6, (self.size >> 6) - 1, -1):
            while bits[word]:
                bit = raw.highest_bit(bits[word])
                update = 64 * word + bit - self.size
                if update < 0:
                    break
                bits[word] = raw.bits_below(bits[word], bit)
                multiple = vector[self.size + update]
                vector[self.size + update] = 0.0
                if abs(multiple) > parameters.NEGLIGIBLE:
                    touched += 1 + end[update] - start[update]
                    vector[self.retired[update]] = multiple
                    raw.set_bit(bits, self.retired[update])
                    for k in range(start[update], end[update]):
                        vector[index[k]] += multiple * value[k]
                        raw.set_bit(bits, index[k])
        return touched

    def transposed_dense(self, vector: raw.Reals) -> None:
        start, end, index, value = self.rows.start, self.rows.end, self.rows.index, self.rows.value
        for update in range(self.count - 1, -1, -1):
            multiple = vector[self.size + update]
            vector[self.size + update] = 0.0
            if abs(multiple) > parameters.NEGLIGIBLE:
                vector[self.retired[update]] = multiple
                for k in range(start[update], end[update]):
                    vector[index[k]] += multiple * value[k]
