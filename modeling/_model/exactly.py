"""Solves a model that uses functions with exact=True.

Their rewrites compute slopes, big-M values and sides. So the same rules run again on rationals, and the floats that the
backend gets are the roundings of those.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from linform._algebra.scalars.definitions import table_of
from linform._model.compiling import with_functions_lowered
from linform._model.start import with_sums
from linform._results.compiled import Compiled
from linform._results.exact import ExactPoint
from linform._results.exact_functions import RationalTable
from linform._storage.store import RELATION, Store
from linform.backends import Result, Status
from linform.backends._exact.fractional import Ratio
from linform.backends._pipeline.exactly import Statement
from linform.backends._pipeline.solve import run
from linform.backends._proof.rational import ZERO, Number, Rationals, nearest, rational, rationals
from linform.backends._proof.rational_lp import RationalLP, Row, Terms
from linform.transforms._forms import General
from linform.transforms._functions.emitter import Emitter
from linform.transforms._functions.lowering import Lowered, lower_functions


class RationalEmitter:
    """Stands in for an Emitter. It keeps each row exactly, and passes its rounding on."""

    def __init__(self) -> None:
        self.rows: list[Row] = []

    def around(self, floats: Emitter) -> RationalEmitter:
        self.floats, self.table = floats, RationalTable(floats.table)
        self.lower, self.upper = rationals(np.asarray(floats.lower)), rationals(np.asarray(floats.upper))
        self.table.bound(self.lower, self.upper)
        return self

    def __getattr__(self, name: str) -> Any:
        return getattr(self.floats, name)

    def least(self, argument: int) -> Number:
        return self.table.argument_bound(argument, self.lower, self.upper)

    def greatest(self, argument: int) -> Number:
        return self.table.argument_bound(argument, self.upper, self.lower)

    def open(self, lower: Number, upper: Number) -> None:
        self.terms: Terms = {}
        self.sides, self.constant = (_exact(lower), _exact(upper)), ZERO
        self.floats.open(nearest(lower), nearest(upper))

    def term(self, column: int, coefficient: Number) -> None:
        self.terms[column] = self.terms.get(column, ZERO) + _exact(coefficient)
        self.floats.term(column, nearest(coefficient))

    def argument(self, argument: int, factor: Number) -> None:
        self.constant += _exact(factor) * self.table.constant[argument]
        for column, value in self.table.terms(argument):
            self.term(column, _exact(factor) * value)

    def close(self) -> None:
        lower, upper = (side if isinstance(side, float) else side - self.constant for side in self.sides)
        self.rows.append(Row(self.terms, lower, upper))
        self.floats.close()
        self.floats.row_lower[-1], self.floats.row_upper[-1] = nearest(lower), nearest(upper)


def _exact(number: Number) -> Number:
    return rational(number) if isinstance(number, float) else number


def solve_with_functions(
    store: Store,
    compiled: Compiled,
    backend: Any,
    arguments: dict[str, Any],
    amend: Callable[[RationalLP], RationalLP] = lambda problem: problem,
) -> tuple[Compiled, Result]:
    """`amend` puts in the numbers that the model holds only rounded."""
    written = compiled.written
    assert written is not None
    out = RationalEmitter()
    lowered = lower_functions(written, table_of(store), compiled.columns, out.around)
    compiled = with_functions_lowered(store, written, lowered, compiled.columns, compiled.rows)
    if (start := arguments["start"]) is not None:
        # The helpers may be others now.
        helpers = np.full(len(compiled.lp.c) - len(compiled.columns), np.nan)
        arguments = arguments | {
            "start": with_sums(store, compiled, np.append(start[: len(compiled.columns)], helpers))
        }
    problem, ratio = _statement(store, written, lowered, out)
    result = run(compiled.lp, backend, statement=Statement(amend(problem), ratio), **arguments)
    if not result.feasible:
        return compiled, result
    if compiled.fraction is not None:
        if result._duals is not None:
            gradient = result.reduced_costs + result.duals @ compiled.lp.A
            tangent = compiled.lp._replaced(c=gradient, offset=result.objective - float(gradient @ result.x))
            compiled = compiled._replace(lp=tangent)
        return compiled, result
    # Short of an optimum, a helper may overstate its function.
    costly = written.c.nonzero()[0].astype(np.int32)
    objective = ExactPoint(store, compiled, result._exact_value("x")).sum(costly, written.c[costly], written.offset)
    exact = (result._exact or {}) | {"objective": objective}
    bound = nearest(objective) if result.status is Status.optimal and not result.gap else result._bound
    return compiled, Result(**vars(result) | {"_exact": exact, "_objective": nearest(objective), "_bound": bound})


def _statement(store: Store, written: General, lowered: Lowered, out: RationalEmitter) -> Statement:
    place = {column: j for j, column in enumerate(lowered.columns.tolist())}

    def placed(terms: Any) -> Terms:
        return {place[column]: value for column, value in terms if column in place}

    sums = [Row(dict(out.table.terms(out.table.sums[j])) | {j: ZERO - 1}, ZERO, ZERO) for j in lowered.sums.tolist()]
    rows = [*RationalLP.read(written).listed_rows(), *sums, *out.rows]
    kept = [rows[i]._replace(terms=placed(rows[i].terms.items())) for i in lowered.sources.tolist()]
    problem = RationalLP.read(lowered.lp).with_rows(kept)
    if lowered.fraction is None:
        return Statement(problem)

    def dense(argument: int, factor: Number) -> Rationals:
        terms = placed(out.table.terms(argument))
        values = [*(terms.get(j, ZERO) for j in range(len(place))), out.table.constant[argument]]
        return Rationals.of(values).scaled(factor)

    functions = out.table.functions()
    column, (top, bottom) = next((j, of) for j, _, of in functions if written.c[j] and store.kind[j] == RELATION)
    sign = 1 if out.least(bottom) >= 0 else -1
    factor = sign * rational(-written.c[column] if written.maximize else written.c[column])
    return Statement(problem, Ratio(dense(top, factor), dense(bottom, sign)))
