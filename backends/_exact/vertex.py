"""The exact point and the exact multipliers of a basis."""

import math

import numpy as np
from gmpy2 import mpq

from linform.backends._contract import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from linform.backends._exact.budget import Budget
from linform.backends._exact.elimination import Elimination
from linform.backends._exact.lifting import Lifting
from linform.backends._proof.rational import ZERO, Rationals
from linform.backends._proof.rational_lp import RationalLP, Terms
from linform.transforms._types import Codes, Mask

# Elimination gives way to lifting after this much work for each entry of the matrix.
ELIMINATION_WORK = 3
# The calls of NumPy for one vertex take as long as this many rational operations.
FIXED_WORK = 200


class Vertex:
    """A basis, factorised. Only the kernel needs that: the basic columns in the rows that are not basic.

    Any codes are taken. Those that make no basis are repaired, and `codes` has the result.
    With `lift`, any method may raise IllConditioned.
    """

    def __init__(self, problem: RationalLP, codes: Codes, budget: Budget, lift: bool) -> None:
        self.problem, self.budget = problem, budget
        basic, n = codes == BASIC, problem.columns
        self._factorise(basic, lift)
        if self.liftings is None and not len(self.factors.steps) == len(self.columns) == len(self.rows):
            basic[:n], basic[n:] = False, True
            for row, column, *_ in self.factors.steps:
                basic[self.columns[column]], basic[n + self.rows[row]] = True, False
            self._factorise(basic, lift)
        has_lower, has_upper = problem.floors.finite, problem.caps.finite
        side = np.where(
            has_upper & ((codes == AT_UPPER) | ~has_lower), AT_UPPER, np.where(has_lower, AT_LOWER, AT_ZERO)
        )
        self.codes: Codes = np.where(basic, BASIC, side).astype(np.int8)

    def _factorise(self, basic: Mask, lift: bool) -> None:
        matrix, n, budget = self.problem.matrix, self.problem.columns, self.budget
        budget.spend(FIXED_WORK + 2 * len(basic) + len(matrix.entries) / 2)
        in_columns, in_rows = basic[:n], ~basic[n:]
        self.columns, self.rows = in_columns.nonzero()[0], in_rows.nonzero()[0]
        kept = (in_columns[matrix.column_of] & in_rows[matrix.row_of]).nonzero()[0]
        rows, columns = self.rows.searchsorted(matrix.row_of[kept]), self.columns.searchsorted(matrix.column_of[kept])
        entries = matrix.entries.numerators[kept]
        terms: list[Terms] = [{} for _ in range(len(self.rows))]
        for i, j, entry in zip(rows.tolist(), columns.tolist(), entries.tolist(), strict=True):
            terms[i][j] = mpq(entry, matrix.entries.denominator)
        size = len(self.columns)
        most_work = ELIMINATION_WORK * len(kept) if lift and size == len(self.rows) else math.inf
        self.factors = Elimination(terms, size, budget, most_work)
        self.liftings: tuple[Lifting, Lifting] | None = None
        if not self.factors.finished:
            self.liftings = Lifting(rows, columns, entries, size, budget), Lifting(columns, rows, entries, size, budget)

    def point(self, rough: bool = False) -> Rationals:
        """The value of each variable. Lifting stops early for a `rough` one."""
        at_lower, at_upper = self.codes == AT_LOWER, self.codes == AT_UPPER
        floors, caps = self.problem.floors.values, self.problem.caps.values
        values = Rationals(np.where(at_lower, floors.numerators, ZERO), floors.denominator)
        return self._completed(values.replaced(at_upper, caps.take(at_upper)), rough)

    def edge(self, variable: int, sign: int) -> Rationals:
        """The change in each variable as one that is not basic moves by `sign`."""
        change = Rationals.zeros(len(self.codes))
        change.numerators[variable] += sign
        return self._completed(change, rough=False)

    def _completed(self, nonbasic: Rationals, rough: bool) -> Rationals:
        matrix, n = self.problem.matrix, self.problem.columns
        x = nonbasic.take(slice(n))
        sides = nonbasic.take(n + self.rows) - matrix.times(x).take(self.rows)
        if self.liftings is None:
            solved = self.factors.solve(sides)
        else:
            solved = self.liftings[0].solve(sides.scaled(matrix.entries.denominator), rough)
        return self.problem.variables(x.replaced(self.columns, solved))

    def prices(self, costs: Rationals, rough: bool = False) -> tuple[Rationals, Rationals]:
        """The multipliers of the rows and each variable's reduced cost. Of the rows, only basic ones may have costs."""
        matrix, n = self.problem.matrix, self.problem.columns
        of_columns, of_rows = costs.take(slice(n)), costs.take(slice(n, None))
        y = -of_rows
        sides = of_columns.take(self.columns)
        if y.numerators.any():
            sides -= matrix.transposed_times(y).take(self.columns)
        if self.liftings is None:
            solved = self.factors.solve_transposed(sides)
        else:
            solved = self.liftings[1].solve(sides.scaled(matrix.entries.denominator), rough)
        y = y.replaced(self.rows, solved)
        return y, costs - matrix.transposed_times(y).joined(-y)

    def improving(self, reduced: Rationals) -> Mask:
        """The variables that lower the objective as they leave their places."""
        signs, codes = reduced.signs(), self.codes
        found: Mask = (codes != BASIC) & (((signs < 0) & (codes != AT_UPPER)) | ((signs > 0) & (codes != AT_LOWER)))
        found[found] = self.problem.lower[found] != self.problem.upper[found]
        return found
