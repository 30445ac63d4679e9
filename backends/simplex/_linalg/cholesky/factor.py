"""The supernodal Cholesky factor of M = BWBᵀ + E + D, where W and D are diagonal and change, and B and E are fixed.

M is positive definite or quasi-definite, so any order of the pivots will do, and their signs S are known: M = LSLᵀ.
The factorisation looks left. Each panel is assembled from B and E, receives the updates of the earlier panels that have
rows in it, and is factorised. An earlier panel waits in the list of the next panel that it will update.

Each pivot is enlarged by a little more than its rounding error. So dependent rows do no harm, and the factor is that of
a matrix near M.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from linform.backends.simplex._linalg import raw
from linform.backends.simplex._linalg.cholesky import native, parameters

if TYPE_CHECKING:
    import cython

    from linform.backends.simplex._linalg.cholesky.budget import Budget
    from linform.backends.simplex._linalg.cholesky.supernodes import Supernodes
    from linform.transforms._types import Floats, Sparse
else:
    from linform.backends.simplex._linalg.cholesky import native as cython

# The header makes these C values.
SMALL_BLOCK, NARROW, BLOCK_WIDTH = parameters.SMALL_BLOCK, parameters.NARROW, parameters.BLOCK_WIDTH


class Factor:
    """`product` is B and `lower` the part of E below the diagonal, by sorted columns, with rows in pivot order.

    Only the columns of B that are listed in `used` take part.
    """

    def __init__(self, supernodes: Supernodes, product: Sparse, used: np.ndarray, lower: Sparse) -> None:
        native.load_blas()
        self.size, self.panels = len(supernodes.order), len(supernodes.heights)
        self.owner: list[np.ndarray] = [supernodes.row_starts, supernodes.value_starts]
        self.first, self.height = self.ints(supernodes.firsts), self.ints(supernodes.heights)
        self.sign = self.reals(np.where(supernodes.negative, -1.0, 1.0))
        self.indefinite = bool(supernodes.negative.any())
        self.row_start, self.value_start = native.longs(supernodes.row_starts), native.longs(supernodes.value_starts)
        self.row, self.value = (
            self.ints(supernodes.list_rows()),
            self.reals(np.empty(supernodes.value_starts[self.panels])),
        )
        self.panel_of = self.ints(np.repeat(np.arange(self.panels), np.diff(supernodes.firsts)))

        self.column_start, self.column_row = self.ints(product.indptr), self.ints(product.indices)
        self.column_value = self.reals(product.data)
        # Each row of B lists its columns that are used, and the places of its entries in them.
        places = type(product)((np.arange(product.nnz, dtype=np.int32), product.indices, product.indptr), product.shape)
        places = places[:, used].tocsr()
        self.entry_start, self.entry_place = self.ints(places.indptr), self.ints(places.data)
        self.entry_column = self.ints(used[places.indices])
        self.lower_start, self.lower_row = self.ints(lower.indptr), self.ints(lower.indices)
        self.lower_value = self.reals(lower.data)

        self.waiting, self.following = self.ints(np.zeros(self.panels)), self.ints(np.zeros(self.panels))
        # The first row of each panel that has not yet served in an update.
        self.position = self.ints(np.zeros(self.panels))
        # The place of each row in the current panel, and the same for the rows of an update.
        self.place, self.relative = self.ints(np.zeros(self.size)), self.ints(np.zeros(self.size))
        # The inverse of each diagonal entry of L, and the sum of the sizes of the terms that enlarged each pivot.
        self.inverse, self.magnitude = self.reals(np.zeros(self.size)), self.reals(np.zeros(self.size))
        self.buffer_size = max(parameters.BUFFER_SIZE, parameters.PANEL_WIDTH**2)
        self.buffer = self.reals(np.empty(max(self.buffer_size, self.size)))
        self.tolerance = parameters.PIVOT_TOLERANCE
        self.flop_work, self.scatter_work = parameters.FLOP_WORK, parameters.SCATTER_WORK
        self.solve_work = supernodes.solve_work
        self.current = self.assembled = 0
        self.work = 0.0

    def ints(self, values: np.ndarray) -> raw.Ints:
        array = np.ascontiguousarray(values, np.int32)
        self.owner.append(array)
        return native.ints(array)

    def reals(self, array: Floats) -> raw.Reals:
        self.owner.append(array)
        return native.reals(array)

    def factorise(self, weights: Floats, diagonal: Floats, budget: Budget) -> None:
        """Takes W and D. If the budget stops it, the factor is of no use until the next call."""
        weight, extra, limit = native.reals(weights), native.reals(diagonal), parameters.SLICE
        self.current = self.assembled = 0
        for panel in range(self.panels):
            self.waiting[panel] = -1
        native.clear(self.magnitude, self.size)
        while self.current < self.panels:
            self.work = 0.0
            with cython.nogil:
                # Fill decays along chains of rows, far enough to underflow.
                mode = native.flush_tiny()
                while self.current < self.panels and self.work < limit:
                    panel = self.current
                    source = self.waiting[panel]
                    if self.assembled < self.first[panel + 1]:
                        self.assemble(panel, self.assembled, weight, extra)
                        self.assembled += 1
                    elif source >= 0:
                        self.waiting[panel] = self.following[source]
                        self.update(panel, source)
                    else:
                        self.finish(panel)
                        self.current += 1
                native.restore_mode(mode)
            budget.spend(self.work)

    def assemble(self, panel: int, column: int, weight: raw.Reals, diagonal: raw.Reals) -> None:
        """Writes one column of M into its panel."""
        place, row, value = self.place, self.column_row, self.column_value
        height, own = self.height[panel], column - self.first[panel]
        if not own:
            rows = native.ints_from(self.row, self.row_start[panel])
            for i in range(height):
                place[rows[i]] = i
        target = native.reals_from(self.value, self.value_start[panel] + own * height)
        native.clear(target, height)
        target[own] = diagonal[column]
        for k in range(self.lower_start[column], self.lower_start[column + 1]):
            target[place[self.lower_row[k]]] = self.lower_value[k]
        terms = height
        for entry in range(self.entry_start[column], self.entry_start[column + 1]):
            j, first = self.entry_column[entry], self.entry_place[entry]
            multiple, end = weight[j] * value[first], self.column_start[j + 1]
            terms += end - first + 4
            for k in range(first, end):
                target[place[row[k]]] += multiple * value[k]
        self.magnitude[column] += abs(target[own])
        self.work += terms

    def update(self, panel: int, source: int) -> None:
        """Subtracts from a panel the product of an earlier one's rows with those of them that are its columns."""
        stride, done = self.height[source], self.position[source]
        rows = native.ints_from(self.row, self.row_start[source] + done)
        block = native.reals_from(self.value, self.value_start[source] + done)
        count, width = stride - done, self.first[source + 1] - self.first[source]
        columns = 1
        while columns < count and rows[columns] < self.first[panel + 1]:
            columns += 1
        relative, height, sign = self.relative, self.height[panel], self.sign[source]
        for i in range(count):
            relative[i] = self.place[rows[i]]
        target = native.reals_from(self.value, self.value_start[panel])
        entries = columns * (count - 0.5 * columns)
        self.work += entries * (2.0 * self.flop_work * width + self.scatter_work) + count
        if width < NARROW or entries * width < SMALL_BLOCK:
            for j in range(columns):
                self.update_column(
                    native.reals_from(target, relative[j] * height), block, j, count, width, stride, sign
                )
        elif relative[count - 1] - relative[0] == count - 1:
            corner = native.reals_from(target, relative[0] * (height + 1))
            self.multiply(block, 0, count, columns, width, stride, -sign, 1.0, corner, height)
        else:
            begin = 0
            while begin < count:
                length = min(count - begin, self.buffer_size // columns)
                self.multiply(block, begin, length, columns, width, stride, -sign, 0.0, self.buffer, length)
                places = native.ints_from(relative, begin)
                for j in range(columns):
                    column = native.reals_from(target, relative[j] * height)
                    change = native.reals_from(self.buffer, j * length)
                    for i in range(max(0, j - begin), length):
                        column[places[i]] += change[i]
                begin += length
        self.enqueue(source, done + columns)

    def update_column(
        self, column: raw.Reals, block: raw.Reals, row: int, count: int, width: int, stride: int, sign: float
    ) -> None:
        """The same in plain loops, for one column, with two columns of the source at a time."""
        relative = self.relative
        for pair in range(width >> 1):
            one, other = native.reals_from(block, 2 * pair * stride), native.reals_from(block, (2 * pair + 1) * stride)
            first, second = sign * one[row], sign * other[row]
            for i in range(row, count):
                column[relative[i]] -= first * one[i] + second * other[i]
        if width & 1:
            one = native.reals_from(block, (width - 1) * stride)
            first = sign * one[row]
            for i in range(row, count):
                column[relative[i]] -= first * one[i]

    def multiply(
        self,
        block: raw.Reals,
        begin: int,
        length: int,
        columns: int,
        width: int,
        stride: int,
        alpha: float,
        beta: float,
        target: raw.Reals,
        step: int,
    ) -> None:
        """Multiplies `length` rows of a block, from `begin` on, by the transpose of its first `columns` rows."""
        done = 0
        if not begin and columns >= BLOCK_WIDTH:
            native.syrk(columns, width, alpha, block, stride, beta, target, step)
            done = columns
        if done < length:
            rows, rest = native.reals_from(block, begin + done), native.reals_from(target, done)
            native.gemm(length - done, columns, width, alpha, rows, block, stride, beta, rest, step)

    def enqueue(self, source: int, position: int) -> None:
        if position < self.height[source]:
            panel = self.panel_of[self.row[self.row_start[source] + position]]
            self.position[source] = position
            self.following[source], self.waiting[panel] = self.waiting[panel], source

    def finish(self, panel: int) -> None:
        """Factorises a panel that has had all its updates."""
        first, height, sign = self.first[panel], self.height[panel], self.sign[panel]
        width = self.first[panel + 1] - first
        block = native.reals_from(self.value, self.value_start[panel])
        if sign < 0.0:
            for i in range(width * height):
                block[i] = -block[i]
        self.factorise_block(block, first, width, height, height)
        self.work += width * (1.0 + 2.0 * self.flop_work * width) * height + 20.0
        if self.indefinite:
            # Updates from pivots of the other sign enlarge a diagonal entry, and its rounding error with it.
            rows = native.ints_from(self.row, self.row_start[panel])
            for i in range(width, height):
                if self.sign[self.panel_of[rows[i]]] != sign:
                    total = 0.0
                    for j in range(width):
                        total += block[j * height + i] * block[j * height + i]
                    self.magnitude[rows[i]] += total
        self.enqueue(panel, width)

    def factorise_block(self, block: raw.Reals, first: int, width: int, height: int, stride: int) -> None:
        """Dense Cholesky of a trapezium whose corner is the pivot of column `first`, by halves."""
        if width > BLOCK_WIDTH:
            # A multiple of 8 suits the kernels of BLAS.
            half = (width + 15) // 16 * 8
            self.factorise_block(block, first, half, height, stride)
            below, corner = native.reals_from(block, half), native.reals_from(block, half * (stride + 1))
            self.multiply(below, 0, height - half, width - half, half, stride, -1.0, 1.0, corner, stride)
            self.factorise_block(corner, first + half, width - half, height - half, stride)
            return
        plain = height if width < NARROW or width * width * (height - width) < 2 * SMALL_BLOCK else width
        for j in range(width):
            column = native.reals_from(block, j * stride)
            for k in range(j):
                earlier = native.reals_from(block, k * stride)
                multiple = earlier[j]
                for i in range(j, plain):
                    column[i] -= multiple * earlier[i]
            column[j] = native.sqrt(abs(column[j]) + self.tolerance * self.magnitude[first + j])
            self.inverse[first + j] = inverse = 1.0 / column[j]
            for i in range(j + 1, plain):
                column[i] *= inverse
        if plain < height:
            native.trsm(height - width, width, block, native.reals_from(block, width), stride)

    def solve(self, vector: Floats, budget: Budget) -> None:
        """Replaces a vector by M⁻¹ times it."""
        x = native.reals(vector)
        with cython.nogil:
            for panel in range(self.panels):
                self.forward(panel, x)
        budget.spend(self.solve_work / 2)
        with cython.nogil:
            for panel in range(self.panels - 1, -1, -1):
                self.backward(panel, x)
        budget.spend(self.solve_work / 2)

    def forward(self, panel: int, x: raw.Reals) -> None:
        first, height = self.first[panel], self.height[panel]
        width = self.first[panel + 1] - first
        rows = native.ints_from(self.row, self.row_start[panel])
        block = native.reals_from(self.value, self.value_start[panel])
        if width < NARROW or width * height < SMALL_BLOCK:
            for j in range(width):
                x[first + j] = solved = x[first + j] * self.inverse[first + j]
                for i in range(j + 1, height):
                    x[rows[i]] -= solved * block[j * height + i]
            return
        own, buffer = native.reals_from(x, first), self.buffer
        native.trsv(False, width, block, height, own)
        if height > width:
            native.clear(buffer, height - width)
            native.gemv(False, height - width, width, native.reals_from(block, width), height, own, buffer)
            for i in range(width, height):
                x[rows[i]] += buffer[i - width]

    def backward(self, panel: int, x: raw.Reals) -> None:
        first, height, sign = self.first[panel], self.height[panel], self.sign[panel]
        width = self.first[panel + 1] - first
        rows = native.ints_from(self.row, self.row_start[panel])
        block = native.reals_from(self.value, self.value_start[panel])
        if width < NARROW or width * height < SMALL_BLOCK:
            for j in range(width - 1, -1, -1):
                total = sign * x[first + j]
                # The entries that were solved last come last, so the sum need not wait for them.
                for i in range(height - 1, j, -1):
                    total -= x[rows[i]] * block[j * height + i]
                x[first + j] = total * self.inverse[first + j]
            return
        own, buffer = native.reals_from(x, first), self.buffer
        for j in range(width):
            own[j] *= sign
        if height > width:
            for i in range(width, height):
                buffer[i - width] = x[rows[i]]
            native.gemv(True, height - width, width, native.reals_from(block, width), height, buffer, own)
        native.trsv(True, width, block, height, own)
