"""The record of the steps, and its table."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NamedTuple

from linform.backends._support.tables import Table

HEADER = ("pivot", "phase", "basis", "vertex", "multipliers", "leaving", "entering", "step", "objective")
# A fraction with a longer denominator prints as a decimal.
LONGEST_DENOMINATOR = 10**6
# Of the many steps of a polynomial method, the table shows so many at each end.
SHOWN = 12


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


class Ellipsoid(NamedTuple):
    """One step of the ellipsoid method, rounded to floats: the set of `point + matrix @ u` with ‖u‖ ≤ 1, and its cut.

    Attributes:
        attempt: 1, and one more each time that the method began again with more digits.
        phase: 2, or 1 while proving that there is no feasible point. Then the violation t is one more coordinate.
        point: The centre.
        objective: The value at `point` of what is minimised.
        bound: The greatest lower bound so far on that value, within this attempt's box.
        row: The violated row that gives the cut, or None if the objective does. Past the last row of the LP.Inequality
            come xⱼ ≤ R and −xⱼ ≤ R for each column in turn.
        matrix: By rows. It is None in more than 12 dimensions.
    """

    attempt: int
    phase: int
    point: tuple[float, ...]
    objective: float
    bound: float
    row: int | None
    matrix: tuple[tuple[float, ...], ...] | None


class InteriorPoint(NamedTuple):
    """One step of Karmarkar's method, rounded to floats.

    Attributes:
        attempt: 1, and one more each time that the method began again with more digits.
        phase: 1 while looking for an interior point, with the violation t as one more coordinate; then 2.
        point: The point before the step.
        objective: The value at `point` of what is minimised.
        bound: The greatest lower bound so far on that value, within this attempt's box.
        potential: m·log(objective − bound) − Σ log(slack), which each step lowers by at least 1/4.
    """

    attempt: int
    phase: int
    point: tuple[float, ...]
    objective: float
    bound: float
    potential: float


class Trace(list[Any]):
    """The list of steps, each a `Pivot`, an `Ellipsoid` or an `InteriorPoint`.

    It prints as a table, whose last line is the vertex at which the method stopped.
    """

    # The phase, basis, vertex, multipliers and objective there.
    _end: tuple[Any, ...] = ()

    def _table(self) -> Table:
        return self._of_pivots() if not self or isinstance(self[0], Pivot) else self._of_points()

    def _of_points(self) -> Table:
        fields = [name for name in self[0]._fields if name != "matrix"]
        numbered = list(enumerate(self, 1))
        shown = numbered if len(self) <= 2 * SHOWN + 1 else [*numbered[:SHOWN], ("...", None), *numbered[-SHOWN:]]
        lines = [(str(number), *(_cell(getattr(step, name, None)) for name in fields)) for number, step in shown]
        if self._end:
            phase, _, vertex, _, objective = map(_cell, self._end)
            lines.append(("end", "", phase, vertex, objective, "", ""))
        return Table(("step", *fields), lines, left=(3,))

    def _of_pivots(self) -> Table:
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
    if value is None or isinstance(value, float):
        return "" if value is None else f"{value + 0.0:.6g}"
    return str(value) if value.denominator <= LONGEST_DENOMINATOR else f"≈{float(value):.6g}"
