"""Computes ρᵀN, the product of a sparse vector with the nonbasic columns: a row of the tableau if ρ = B⁻ᵀeᵣ.

A is kept by rows, with each row's nonbasic entries before its basic ones, so the product touches only the rows where
ρ is not zero, and only the columns that matter.
"""

from __future__ import annotations

from linform.backends.simplex import _parameters as parameters
from linform.backends.simplex._linalg import raw
from linform.backends.simplex._linalg.sparse import Vector
from linform.backends.simplex._revised.problem import Problem


class PivotRow:
    """The result is packed: `entry[k]` belongs to `variable[k]`, for k below `count`."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.owner: list[bytearray] = []
        self.start = raw.ints(self.owner, self.problem.rows + 1)
        self.split = raw.ints(self.owner, self.problem.rows)
        self.index = raw.ints(self.owner, self.problem.nonzeros)
        self.value = raw.reals(self.owner, self.problem.nonzeros)
        # Where each entry of the copy by columns stands in the copy by rows, and the reverse.
        self.place = raw.ints(self.owner, self.problem.nonzeros)
        self.origin = raw.ints(self.owner, self.problem.nonzeros)
        # The value that all entries of a row share, as in a covering row; 0 if they differ.
        self.shared = raw.reals(self.owner, self.problem.rows)
        self.sums = raw.reals(self.owner, self.problem.columns)
        self.seen = raw.ints(self.owner, self.problem.columns)
        self.variable = raw.ints(self.owner, self.problem.size + 1)
        self.entry = raw.reals(self.owner, self.problem.size + 1)
        self.count = 0
        self.work = 0.0
        self.copy_by_rows()

    def copy_by_rows(self) -> None:
        problem, start, split = self.problem, self.start, self.split
        for k in range(problem.nonzeros):
            start[problem.index[k] + 1] += 1
        for i in range(problem.rows):
            start[i + 1] += start[i]
            split[i] = start[i]
        for j in range(problem.columns):
            for k in range(problem.start[j], problem.start[j + 1]):
                place = split[problem.index[k]]
                split[problem.index[k]] = place + 1
                self.index[place] = j
                self.value[place] = problem.value[k]
                self.origin[place] = k
                self.place[k] = place
        for i in range(problem.rows):
            k = start[i]
            while k < start[i + 1] and self.value[k] == self.value[start[i]]:
                k += 1
            self.shared[i] = self.value[start[i]] if start[i] < k == start[i + 1] else 0.0

    def move(self, variable: int, basic: bool) -> None:
        """Moves a variable's entries across the split, to the basic side or from it. All begin nonbasic."""
        index, value, split = self.index, self.value, self.split
        if variable >= self.problem.columns:
            return
        for k in range(self.problem.start[variable], self.problem.start[variable + 1]):
            i = self.problem.index[k]
            here, there = self.place[k], split[i] - basic
            split[i] += 1 - 2 * basic
            index[here] = index[there]
            value[here] = value[there]
            self.origin[here] = self.origin[there]
            self.place[self.origin[there]] = here
            index[there] = variable
            value[there] = self.problem.value[k]
            self.origin[there] = k
            self.place[k] = there

    def compute(self, rho: Vector, position: raw.Ints) -> None:
        """`position` is negative for the nonbasic variables."""
        start, split, variable, entry = self.start, self.split, self.variable, self.entry
        columns, rho_index, rho_value = self.problem.columns, rho.index, rho.value
        touched = 0
        for k in range(rho.count):
            touched += split[rho_index[k]] - start[rho_index[k]]
        if 2 * touched > columns:
            count = self.combine_dense(rho)
        else:
            count = self.combine_sparse(rho)
        for k in range(rho.count):
            variable[count] = columns + rho_index[k]
            entry[count] = rho_value[rho_index[k]]
            count += position[columns + rho_index[k]] < 0
        self.count = count
        self.work += parameters.PRODUCT_ENTRY_WORK * touched + parameters.PIVOT_ROW_ENTRY_WORK * count

    def combine_dense(self, rho: Vector) -> int:
        start, split, index, value, sums = self.start, self.split, self.index, self.value, self.sums
        variable, entry = self.variable, self.entry
        for place in range(rho.count):
            i = rho.index[place]
            multiple = rho.value[i]
            if self.shared[i] != 0.0:
                multiple *= self.shared[i]
                for k in range(start[i], split[i]):
                    sums[index[k]] += multiple
            else:
                for k in range(start[i], split[i]):
                    sums[index[k]] += multiple * value[k]
        count, negligible = 0, parameters.NEGLIGIBLE
        for j in range(self.problem.columns):
            total = sums[j]
            sums[j] = 0.0
            variable[count] = j
            entry[count] = total
            count += abs(total) > negligible
        return count

    def combine_sparse(self, rho: Vector) -> int:
        start, split, index, value, sums = self.start, self.split, self.index, self.value, self.sums
        variable, entry, seen = self.variable, self.entry, self.seen
        found = 0
        for place in range(rho.count):
            i = rho.index[place]
            multiple = rho.value[i]
            for k in range(start[i], split[i]):
                j = index[k]
                sums[j] += multiple * value[k]
                variable[found] = j
                found += 1 - seen[j]
                seen[j] = 1
        count = 0
        for k in range(found):
            j = variable[k]
            total = sums[j]
            sums[j] = 0.0
            seen[j] = 0
            variable[count] = j
            entry[count] = total
            count += abs(total) > parameters.NEGLIGIBLE
        return count

    def subtract_from(self, target: raw.Reals, multiple: float) -> None:
        variable, entry = self.variable, self.entry
        for k in range(self.count):
            target[variable[k]] -= multiple * entry[k]
