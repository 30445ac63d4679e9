"""Turns a problem whose columns include functions into a linear or mixed-integer one."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.sparse

from linform.transforms._charnes_cooper import Fraction
from linform.transforms._discrete.propagation import implied_bounds
from linform.transforms._discrete.structure import Discrete
from linform.transforms._errors import InvalidValueError
from linform.transforms._forms import General
from linform.transforms._functions import implication, kinds, maximum, piecewise, ratio, sums
from linform.transforms._functions.conditions import Conditions
from linform.transforms._functions.emitter import NOT_OVER, NOT_UNDER, USED, Emitter
from linform.transforms._functions.table import NEEDS_CANCEL, Table
from linform.transforms._inputs import canonical
from linform.transforms._names import Names
from linform.transforms._types import Floats, Integers, Sparse


@dataclass(frozen=True)
class Lowered:
    """The problem's variables and rows come first in `lp`, in their order; then partial sums; then other helpers."""

    lp: General
    # For each column of lp, the column that it was; numbers past the old ones are new.
    columns: Integers
    # For each row of lp, the row that it states; −1 for a row that defines a function.
    origins: Integers
    # For each row of lp, the row that it was; numbers past the old ones count the partial sums, then the emitter's.
    sources: Integers
    # For each ratio constraint: its row, its denominator among the table's arguments, and the sign taken for that.
    ratios: tuple[tuple[int, int, float], ...]
    # The objective, when it is a ratio; lp then has none.
    fraction: Fraction | None
    # The columns that were partial sums. Each has one row.
    sums: Integers
    # Whether those were the only functions in use.
    is_linear: bool
    # Whether the variables' own bounds give every function its big-M.
    from_bounds: bool


def lower_functions(
    problem: General, table: Table, variables: Integers, wrap: Callable[[Emitter], Any] = lambda out: out
) -> Lowered:
    """`variables` lists the columns to keep; those that are neither listed nor functions are fixed at zero.

    `wrap` gives a stand-in for the emitter, with which the rules compute in another kind of number.
    """
    width, names = len(problem.c), problem._names
    lower, upper = np.zeros(width), np.zeros(width)
    lower[variables], upper[variables] = problem.lb[variables], problem.ub[variables]
    function_of = np.full(width, -1)
    function_of[np.asarray(table.column)] = np.arange(len(table.column))
    kind_of = np.append(np.asarray(table.kind), -1)[function_of]
    needs = _needs_of_problem(problem, table, function_of >= 0, _find_cancellation(problem, table))
    conditions = Conditions(table, names, np.bincount(variables, minlength=width) > 0, problem.integer)
    if _has_continuous_switch(table, function_of[(kind_of == kinds.IMPLICATION) & (needs != 0)], conditions):
        # The rows still hold the terms of removed variables, which are zero.
        lb, ub = np.where(function_of < 0, lower, -np.inf), np.where(function_of < 0, upper, np.inf)
        for own, implied in zip((lower, upper), implied_bounds(problem._replaced(lb=lb, ub=ub)), strict=True):
            own[np.isinf(own)] = implied[np.isinf(own)]
    out = wrap(Emitter(table, needs, lower, upper))

    origins, ratios = _rewrite_relations(problem, out, conditions, function_of, kind_of)
    objective = np.flatnonzero((kind_of == kinds.RATIO) & (problem.c != 0))
    if len(objective):
        numerator = table.first[function_of[objective[0]]]
        sign = _require_fraction(out, problem, int(objective[0]), numerator)
    _rewrite_functions(out, conditions)

    partial = np.flatnonzero((kind_of == kinds.SUM) & (needs != 0))
    helpers = np.flatnonzero((kind_of >= 0) & (kind_of < kinds.SUM) & (needs != 0))
    added = len(out.integer)
    columns = np.concatenate([variables, partial, helpers, width + np.arange(added)])
    equations = sums.equations(table, function_of[partial], width + added)
    matrix, row_lb, row_ub, row_origins, sources = _assemble_rows(problem, out, origins, columns, equations)
    lb = np.where(kind_of == kinds.ABSOLUTE, 0.0, problem.lb)
    integer = problem.integer.copy()
    table.mark_integers(integer.view(np.int8))
    lp = General(
        np.append(problem.c, np.zeros(added))[columns],
        # Only the new rows can have overflowed, and checking the whole matrix would copy it three times.
        scipy.sparse.csr_array(matrix.shape) if np.isfinite(out.value).all() else matrix,
        row_lb,
        row_ub,
        np.append(lb, np.zeros(added))[columns],
        np.append(problem.ub, np.ones(added))[columns],
        np.append(integer, np.asarray(out.integer, dtype=bool))[columns],
        problem.offset,
        problem.maximize,
    )._replaced(A=canonical(matrix))
    emitted = np.flatnonzero(sources >= len(problem.row_lb) + len(partial))
    semis, emitted = (problem._discrete or Discrete()).semis, emitted[np.argsort(sources[emitted])]
    lp = conditions.attached(lp, semis, columns, emitted)
    if not len(objective):
        is_linear = not out.row_lower and lp._discrete is None
        return Lowered(lp, columns, row_origins, sources, ratios, None, partial, is_linear, conditions.from_bounds)
    if lp.integer.any() or lp._discrete is not None:
        raise InvalidValueError(
            f"The objective {names.column(int(objective[0]))} is a ratio, which needs a continuous model, and this one "
            "has integer variables, other discrete choices or a function that is not used convexly. Use m.relaxed(), "
            "or bisect on a constraint such as ratio >= target."
        )
    factor = sign * float(problem.c[objective[0]])
    fraction = Fraction(
        factor * _dense(table, numerator, width + added)[columns],
        factor * table.constant[numerator],
        sign * _dense(table, numerator + 1, width + added)[columns],
        sign * table.constant[numerator + 1],
    )
    return Lowered(lp, columns, row_origins, sources, ratios, fraction, partial, is_linear=False, from_bounds=True)


def _has_continuous_switch(table: Table, implications: Integers, conditions: Conditions) -> bool:
    """The big-M of such an implication is needed at once, and not left to the rewrite of indicators."""
    switches = np.asarray(table.index)[np.asarray(table.start)[np.asarray(table.first)[implications]]]
    return bool((conditions.live[switches] & ~conditions.integer[switches]).any())


def _find_cancellation(problem: General, table: Table) -> Integers:
    """Marks the table's arguments whose terms may cancel. Returns the problem's rows where that bears on the needs."""
    is_sum = np.asarray(table.kind) == kinds.SUM
    if is_sum.all() or not is_sum.any():
        return np.empty(0, dtype=np.int64)
    cancellation, first = sums.Cancellation(table, len(problem.c)), np.asarray(table.first)
    arguments = first[0] + np.flatnonzero(np.repeat(~is_sum, np.diff(first)))
    stakes = cancellation.of_rows(*sums.rows_of(table, arguments))
    table.cancelling = dict(zip(arguments[stakes > 0].tolist(), stakes[stakes > 0].tolist(), strict=True))
    if not cancellation.holds_functions:
        return np.empty(0, dtype=np.int64)
    return np.flatnonzero(cancellation.of_rows(problem.A.indptr, problem.A.indices, problem.A.data) == NEEDS_CANCEL)


def _needs_of_problem(problem: General, table: Table, is_function: np.ndarray, cancelling: Integers) -> np.ndarray:
    """What the problem's own rows and objective need of each function. The `cancelling` rows are written out first."""
    needs = np.zeros(len(problem.c), dtype=np.int8)
    entries = np.flatnonzero(is_function[problem.A.indices])
    rows = np.searchsorted(problem.A.indptr, entries, side="right") - 1
    columns, positive = problem.A.indices[entries], problem.A.data[entries] > 0
    needs[columns] = USED
    if len(cancelling):
        kept = ~np.isin(rows, cancelling)
        parts = [(rows[kept], columns[kept], positive[kept])]
        for row in cancelling.tolist():
            span = slice(problem.A.indptr[row], problem.A.indptr[row + 1])
            inner, values = table.expanded(problem.A.indices[span], problem.A.data[span])
            found = is_function[inner]
            parts.append((np.full(np.count_nonzero(found), row), inner[found], values[found] > 0))
        rows, columns, positive = map(np.concatenate, zip(*parts, strict=True))
    capped, floored = np.isfinite(problem.row_ub[rows]), np.isfinite(problem.row_lb[rows])
    cost = np.where(is_function, -problem.c if problem.maximize else problem.c, 0.0)
    needs[np.append(columns[np.where(positive, capped, floored)], np.flatnonzero(cost > 0))] |= USED | NOT_UNDER
    needs[np.append(columns[np.where(positive, floored, capped)], np.flatnonzero(cost < 0))] |= USED | NOT_OVER
    return needs


def _rewrite_relations(
    problem: General, out: Emitter, conditions: Conditions, function_of: np.ndarray, kind_of: np.ndarray
) -> tuple[list[int], tuple[tuple[int, int, float], ...]]:
    """Restates each row that is a ratio, an implication or a set. Returns each new row's origin, and the ratios."""
    matrix, table = problem.A, out.table
    if kind_of.max(initial=-1) < kinds.RATIO:
        return [], ()
    entries = np.flatnonzero(kind_of[matrix.indices] >= kinds.RATIO)
    rows = np.searchsorted(matrix.indptr, entries, side="right") - 1
    origins: list[int] = []
    ratios = []
    for row, column, factor in zip(rows.tolist(), matrix.indices[entries].tolist(), matrix.data[entries], strict=True):
        first, end = table.first[function_of[column]], table.first[function_of[column] + 1]
        if kind_of[column] == kinds.RATIO:
            lower, upper = problem.row_lb[row], problem.row_ub[row]
            sign = _sign(out, problem._names, column, first + 1) if ratio.needs_sign(lower, upper) else 1.0
            ratio.rewrite(out, first, factor, lower, upper, sign)
            ratios.append((row, first + 1, sign))
        elif kind_of[column] == kinds.IMPLICATION:
            implication.rewrite(out, conditions, column, range(first, end))
        else:
            conditions.add_set(out, kind_of[column], range(first, end))
        origins += [row] * (len(out.row_lower) - len(origins))
    return origins, tuple(ratios)


def _sign(out: Emitter, names: Names, column: int, denominator: int) -> float:
    least, greatest = out.least(denominator), out.greatest(denominator)
    return 1.0 if least >= 0 else ratio.denominator_sign(least, greatest, names.column(column))


def _require_fraction(out: Emitter, problem: General, column: int, numerator: int) -> float:
    """Marks the needs of a ratio objective, and returns the sign of its denominator."""
    sign = _sign(out, problem._names, column, numerator + 1)
    factor = sign * problem.c[column] * (-1 if problem.maximize else 1)
    out.require(numerator, factor, NOT_UNDER)
    # In min N/D with D > 0, overstating D helps where N is positive, and understating it where N is negative.
    ends = (factor * out.least(numerator), factor * out.greatest(numerator))
    out.require(numerator + 1, sign, (NOT_OVER if max(ends) > 0 else 0) | (NOT_UNDER if min(ends) < 0 else 0))
    return sign


def _rewrite_functions(out: Emitter, conditions: Conditions) -> None:
    table, needs = out.table, out.needs
    function = len(table.column)
    while (function := out.skip_sums(function - 1)) >= 0:
        column, kind = table.column[function], table.kind[function]
        if kind < kinds.SUM and needs[column]:
            arguments = range(table.first[function], table.first[function + 1])
            if kind == kinds.PIECEWISE:
                piecewise.rewrite(out, column, arguments, int(needs[column]))
            else:
                maximum.rewrite(out, conditions, column, arguments, int(needs[column]))


def _assemble_rows(
    problem: General, out: Emitter, origins: list[int], columns: Integers, equations: Sparse
) -> tuple[Sparse, Floats, Floats, Integers, Integers]:
    """Stacks old rows, those of the partial sums, and new ones. The first that restates a relation takes its place."""
    height, width = problem.A.shape[0] + equations.shape[0], len(problem.c) + len(out.integer)
    count, zeros = len(out.row_lower), np.zeros(equations.shape[0])
    old = scipy.sparse.csr_array((problem.A.data, problem.A.indices, problem.A.indptr), (problem.A.shape[0], width))
    start = np.array(out.start, dtype=np.int32)
    new = scipy.sparse.csr_array((np.array(out.value), np.array(out.index), start), shape=(count, width))
    matrix = scipy.sparse.vstack([old, equations, new], format="csr")
    replaced, firsts = np.unique(np.array(origins, dtype=np.int64), return_index=True)
    order = np.arange(height + count)
    order[replaced] = height + firsts
    order = np.delete(order, height + firsts)
    all_origins = np.full(height + count, -1)
    all_origins[: problem.A.shape[0]] = np.arange(problem.A.shape[0])
    all_origins[height : height + len(origins)] = origins
    if len(replaced):
        matrix = matrix[order]
    return (
        matrix if np.array_equal(columns, np.arange(width)) else matrix[:, columns],
        np.concatenate([problem.row_lb, zeros, out.row_lower])[order],
        np.concatenate([problem.row_ub, zeros, out.row_upper])[order],
        all_origins[order],
        order,
    )


def _dense(table: Table, argument: int, width: int) -> Floats:
    vector = np.zeros(width)
    span = slice(table.start[argument], table.start[argument + 1])
    vector[np.asarray(table.index)[span]] = np.asarray(table.value)[span]
    return vector
