"""Solution.report."""

from __future__ import annotations

import functools
import math
from typing import TYPE_CHECKING, Any

import numpy as np

from linform._algebra import libraries
from linform._results.prices import duals_at
from linform._results.round_off import without_round_off
from linform._results.sensitivity import Ranges
from linform.backends._support.tables import Table, escaped
from linform.transforms._types import Floats

if TYPE_CHECKING:
    import pandas

    from linform._results.solution import Solution

VARIABLES = ("variable", "value", "reduced_cost", "cost", "cost_low", "cost_high")
CONSTRAINTS = ("constraint", "activity", "slack", "dual", "rhs", "rhs_low", "rhs_high")
NO_RANGE = (math.nan, math.nan)
# What a prompt or a notebook shows of each table unasked.
PREVIEW = 60


class Report:
    """The sensitivity report: one table of the variables and one of the constraints.

    `print(report)` gives all of it, and a prompt or a notebook its first rows. A range is for one change alone.
    """

    def __init__(self, solution: Solution) -> None:
        Ranges(solution, "prices to report")
        self._solution = solution

    @functools.cached_property
    def variables(self) -> pandas.DataFrame:
        """A DataFrame by name, with the columns value, reduced_cost, cost, cost_low and cost_high."""
        return self._frame(VARIABLES, self._variable_lines(None))

    @functools.cached_property
    def constraints(self) -> pandas.DataFrame:
        """A DataFrame by name, with the columns activity, slack, dual, rhs, rhs_low and rhs_high."""
        return self._frame(CONSTRAINTS, self._constraint_lines(None))

    def to_pandas(self) -> tuple[pandas.DataFrame, pandas.DataFrame]:
        """The two DataFrames, `variables` and `constraints`. A number that has no meaning is NaN."""
        return self.variables, self.constraints

    def _frame(self, header: tuple[str, ...], lines: list[tuple[Any, ...]]) -> pandas.DataFrame:
        pandas = libraries.imported("pandas", "A report's DataFrame", "print the report")
        index = pandas.Index([line[0] for line in lines], name=header[0])
        return pandas.DataFrame(self._columns(header, lines), index=index)

    def _columns(self, header: tuple[str, ...], lines: list[tuple[Any, ...]]) -> dict[str, Floats]:
        numbers = np.array([line[1:] for line in lines], dtype=np.float64).reshape(-1, len(header) - 1)
        return without_round_off(self._solution, dict(zip(header[1:], numbers.T, strict=True)))

    def _variable_lines(self, most: int | None) -> list[tuple[Any, ...]]:
        ranges, result, compiled = Ranges(self._solution), self._solution._result, self._solution._compiled
        return [
            (
                ranges.snapshot.names.column(place),
                result.x[place],
                result.reduced_costs[place] + 0.0,
                *((math.nan, *NO_RANGE) if ranges.obstacle() else (compiled.lp.c[place], *ranges.cost(place))),
            )
            for place in range(len(compiled.columns))[:most]
        ]

    def _constraint_lines(self, most: int | None) -> list[tuple[Any, ...]]:
        ranges = Ranges(self._solution)
        places = np.arange(len(self._solution._compiled.rows), dtype=np.int32)[:most]
        lines = []
        for place, dual in zip(places.tolist(), duals_at(self._solution, places) + 0.0, strict=True):
            activity, side = ranges.activity_and_side(place)
            slack = abs(side - activity)
            if ranges.snapshot.is_logical(place):
                activity, side, slack = math.nan, math.nan, max(0.0, -activity)
            ends = NO_RANGE if ranges.obstacle(place) else ranges.rhs(place)
            lines.append((ranges.snapshot.names.row(place), activity, slack, dual, side, *ends))
        return lines

    def _parts(self, most: int | None) -> list[str | Table]:
        solution, ranging = self._solution, Ranges(self._solution).ranging
        compiled = solution._compiled
        extreme = "maximum" if compiled.lp.maximize else "minimum"
        parts: list[str | Table] = [
            f"Sensitivity of model {solution._store.name!r}: {extreme} {solution.objective:.10g}"
        ]
        for header, lines, count in (
            (VARIABLES, self._variable_lines(most), len(compiled.columns)),
            (CONSTRAINTS, self._constraint_lines(most), len(compiled.rows)),
        ):
            if lines:
                columns = (map(_cell, column.tolist()) for column in self._columns(header, lines).values())
                cells = list(zip([line[0] for line in lines], *columns, strict=True))
                parts.append(Table([title.replace("_", " ") for title in header], cells))
            if count > len(lines):
                parts.append(f"... {count - len(lines):,} more: print the report, or use its DataFrames.")
        # Helpers are degenerate by their nature, which says nothing about the user's model.
        if compiled.is_linear and ranging.degenerate:
            parts.append(
                "The optimum is degenerate: other duals may be as right, and one may hold in one direction only."
            )
        if compiled.is_linear and ranging.tied:
            parts.append("Other points may be optimal too.")
        if not ranging.exact and (ranging.degenerate or ranging.tied):
            parts.append("The ranges are those of one optimal basis. They are safe, but the true ones may be wider.")
        return parts

    def _text(self, most: int | None) -> str:
        return "\n\n".join(part if isinstance(part, str) else part.text() for part in self._parts(most))

    def __str__(self) -> str:
        return self._text(None)

    def __repr__(self) -> str:
        return self._text(PREVIEW)

    def _repr_html_(self) -> str:
        parts = self._parts(PREVIEW)
        return "\n".join(f"<p>{escaped(part)}</p>" if isinstance(part, str) else part.html() for part in parts)


def _cell(number: float) -> str:
    return "-" if math.isnan(number) else f"{number:.7g}"
