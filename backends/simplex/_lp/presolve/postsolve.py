"""The postsolve stack as it is read back, and the solution that it is applied to.

Each reduction pushes a record: the numbers that its inverse needs, and then its kind. `driver.undo` pops the kinds, and
passes each record to the rule that made it.
"""

from __future__ import annotations

from linform.backends.simplex._lp.presolve.buffers import Reals, Wholes

# The kinds of record on the stack.
FIXED_COLUMN = 0
FORCING_COLUMN = 1
FORCING_ROW = 2
SINGLETON_ROW = 3
SUBSTITUTION = 4
TIGHT_ROW = 5
PARALLEL_ROW = 6
PARALLEL_COLUMN = 7
EQUIVALENCE = 8


class Solution:
    """A point, duals and a basis in the original numbering, which suit an earlier problem after each record is undone.

    The side of a nonbasic equation or fixed column follows the sign of its dual, so it tells which bound holds.
    """

    def __init__(
        self, stack: Reals, x: Reals, duals: Reals, reduced_costs: Reals, column_side: Wholes, row_side: Wholes
    ) -> None:
        self.stack = stack
        self.height = len(stack)
        # False for an integer problem, whose sides mean nothing and must not steer the point.
        self.has_basis = True
        self.x = x
        self.duals = duals
        self.reduced_costs = reduced_costs
        self.column_side = column_side
        self.row_side = row_side

    def pop(self) -> float:
        self.height -= 1
        return self.stack[self.height]

    def pop_index(self) -> int:
        return int(self.pop())

    def pop_product(self, by_duals: bool) -> float:
        """Pops a column and multiplies it by the duals, or pops a row and multiplies it by the point."""
        product = 0.0
        for _ in range(self.pop_index()):
            value = self.pop()
            index = self.pop_index()
            product += value * (self.duals[index] if by_duals else self.x[index])
        return product
