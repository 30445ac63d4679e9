"""The record of the pivots, and its table."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NamedTuple

from linform.backends._support.tables import Table

HEADER = ("pivot", "phase", "basis", "vertex", "multipliers", "leaving", "entering", "step", "objective")
# A fraction with a longer denominator prints as a decimal.
LONGEST_DENOMINATOR = 10**6


class Pivot(NamedTuple):
    """One step from a vertex to the next, in exact fractions and in the rows and columns of the LP.Inequality.

    Rows numbered past its last are y ≥ 0, z ≥ 0 and ξ ≥ 0, in that order, where x = y − z is split.

    Attributes:
        phase: 1 while looking for a feasible point, then 2.
        basis: The tight rows that define the vertex, before the step, in increasing order.
        vertex: The point x before the step.
        multipliers: λ for each row of `basis`. The vertex is optimal when none is positive.
        leaving: The row of the basis that is loosened.
        entering: The row that blocks the edge first.
        step: The length μ of the step, which is the slack that the leaving row gains.
        objective: The value at `vertex` of what is minimised; in phase 1, the total violation.
    """

    phase: int
    basis: tuple[int, ...]
    vertex: tuple[Fraction, ...]
    multipliers: tuple[Fraction, ...]
    leaving: int
    entering: int
    step: Fraction
    objective: Fraction


class Trace(list[Pivot]):
    """The list of pivots. It prints as a table, whose last line is the vertex at which the method stopped."""

    # The phase, basis, vertex, multipliers and objective there.
    _end: tuple[Any, ...] = ()

    def _table(self) -> Table:
        lines = [(str(number), *map(_cell, pivot)) for number, pivot in enumerate(self, 1)]
        if self._end:
            *place, objective = map(_cell, self._end)
            lines.append(("end", *place, "", "", "", objective))
        return Table(HEADER, lines, left=(2, 3, 4))

    def __repr__(self) -> str:
        return self._table().text()

    def _repr_html_(self) -> str:
        return self._table().html()


def _cell(value: Any) -> str:
    if isinstance(value, Iterable):
        return f"({', '.join(map(_cell, value))})"
    return str(value) if value.denominator <= LONGEST_DENOMINATOR else f"≈{float(value):.6g}"
