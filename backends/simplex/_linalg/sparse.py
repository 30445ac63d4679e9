"""The two sparse containers: a vector that knows its nonzeros, and a matrix whose lines can grow."""

from __future__ import annotations

from linform.backends.simplex import _parameters as parameters
from linform.backends.simplex._linalg import raw

LARGEST_INDEX = 2**31 - 1


class Vector:
    """A dense array `value` that is zero outside the `count` distinct places listed in `index`.

    `density` is a running mean of how full the solves into this vector come out, and picks the method of the next.
    """

    def __init__(self, size: int) -> None:
        self.owner: list[bytearray] = []
        self.size = size
        self.count = 0
        self.density = 0.0
        self.value = raw.reals(self.owner, size)
        self.index = raw.ints(self.owner, size + 1)

    def clear(self) -> None:
        value, index = self.value, self.index
        if parameters.CLEAR_ALL_RATIO * self.count > self.size:
            raw.zero_reals(value, self.size)
        else:
            for k in range(self.count):
                value[index[k]] = 0.0
        self.count = 0

    def set_unit(self, place: int) -> None:
        self.clear()
        self.value[place] = 1.0
        self.index[0] = place
        self.count = 1

    def assign(self, other: Vector, factor: float) -> None:
        """Becomes `factor` times `other`."""
        self.clear()
        value, index, source = self.value, self.index, other.value
        raw.copy_ints(index, other.index, other.count)
        self.count = other.count
        for k in range(other.count):
            value[index[k]] = factor * source[index[k]]

    def find_nonzeros(self) -> None:
        """Rebuilds the list after `value` was written directly."""
        value, index = self.value, self.index
        count = 0
        for i in range(self.size):
            index[count] = i
            count += value[i] != 0.0
        self.count = count

    def squared_norm(self) -> float:
        value, index = self.value, self.index
        total = 0.0
        for k in range(self.count):
            total += value[index[k]] * value[index[k]]
        return total


class Lines:
    """The rows, or the columns, of a sparse matrix. Line i fills start[i]:end[i], and may grow up to limit[i].

    `reserve`, `widen` and `append` may move `index` and `value`, so read those again after calling them.
    """

    def __init__(self, lines: int, capacity: int) -> None:
        self.owner: list[bytearray] = []
        self.start = raw.ints(self.owner, lines)
        self.end = raw.ints(self.owner, lines)
        self.limit = raw.ints(self.owner, lines)
        self.entries: list[bytearray] = []
        self.index = raw.ints(self.entries, capacity)
        self.value = raw.reals(self.entries, capacity)
        self.capacity = capacity
        self.used = 0

    def reserve(self, extra: int) -> None:
        """Makes room for `extra` entries after the used ones."""
        if self.used + extra > self.capacity:
            self.grow(extra)

    def grow(self, extra: int) -> None:
        capacity = self.used + extra + self.capacity // 2
        if capacity > LARGEST_INDEX:
            raise MemoryError("the factors of the basis need more than 2³¹ entries")
        entries: list[bytearray] = []
        index = raw.ints(entries, capacity)
        value = raw.reals(entries, capacity)
        raw.copy_ints(index, self.index, self.used)
        raw.copy_reals(value, self.value, self.used)
        self.index = index
        self.value = value
        self.entries = entries
        self.capacity = capacity

    def widen(self, line: int, extra: int) -> None:
        """Moves a line behind all others, with room for at least `extra` more entries."""
        first = self.start[line]
        length = self.end[line] - first
        room = 2 * length + extra + 4
        self.reserve(room)
        index, value, target = self.index, self.value, self.used
        for k in range(length):
            index[target + k] = index[first + k]
            value[target + k] = value[first + k]
        self.start[line] = target
        self.end[line] = target + length
        self.limit[line] = target + room
        self.used = target + room

    def empty(self, line: int) -> None:
        """Makes a line that has no entries and no room."""
        self.start[line] = 0
        self.end[line] = 0
        self.limit[line] = 0

    def append(self, line: int, index: int, value: float) -> None:
        if self.end[line] == self.limit[line]:
            self.widen(line, 1)
        place = self.end[line]
        self.index[place] = index
        self.value[place] = value
        self.end[line] = place + 1

    def transpose(self, source: Lines, size: int, spare: int) -> None:
        """Becomes the transpose of a square matrix that has no gaps, with `spare` free places in each line."""
        self.used = 0
        self.reserve(source.used + spare * size)
        start, end, limit, index, value = self.start, self.end, self.limit, self.index, self.value
        source_index, source_value = source.index, source.value
        for i in range(size):
            limit[i] = spare
        for k in range(source.used):
            limit[source_index[k]] += 1
        used = 0
        for i in range(size):
            start[i] = used
            end[i] = used
            used += limit[i]
            limit[i] = used
        self.used = used
        for line in range(size):
            for k in range(source.start[line], source.end[line]):
                place = end[source_index[k]]
                end[source_index[k]] = place + 1
                index[place] = line
                value[place] = source_value[k]
