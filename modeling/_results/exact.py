"""Solution.exact."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np

from linform._algebra import messages, real_numbers
from linform._algebra.collection import ExpressionCollection, VariableCollection
from linform._algebra.handles import numbers_in, require_own
from linform._algebra.scalars.definitions import table_of
from linform._algebra.scalars.expression import Linear
from linform._display import printing
from linform._results import lookup
from linform._results.compiled import Compiled, places
from linform._results.exact_functions import RationalTable
from linform._storage.store import FUNCTION, RELATION, Store
from linform.backends._proof.rational import ZERO, Number, Numbers, Rationals, fraction, objects, rational, rationals
from linform.transforms._errors import NoValueError
from linform.transforms._types import Floats, Indices

if TYPE_CHECKING:
    from linform._results.solution import Solution


class ExactPoint:
    """The exact value of any column. Functions are evaluated from the variables, never read from their helpers."""

    def __init__(self, store: Store, compiled: Compiled, x: Rationals) -> None:
        self.store, self.compiled, self.x = store, compiled, x
        # Over all of the store's columns, once a function has been asked for.
        self.values: Numbers = objects(())

    def read(self, columns: Indices) -> Numbers:
        store, compiled = self.store, self.compiled
        is_function = np.isin(store.kind[columns], (FUNCTION, RELATION))
        found = places(store, compiled, columns[~is_function])
        if not is_function.any():
            return self.x.take(found).numbers()
        if len(self.values) < store.count:
            # A removed variable has left every function too, so it counts as zero there.
            values = np.full(store.count, None, dtype=object)
            values[: compiled.column_count] = ZERO
            values[compiled.columns] = self.x.take(slice(len(compiled.columns))).numbers()
            RationalTable(table_of(store, at=compiled.values)).evaluate(values)
            self.values = values
        for column in columns[is_function].tolist():
            if self.values[column] is None:
                raise NoValueError(
                    f"{printing.column(store, column)} has no exact value at this solution: a denominator is zero, "
                    "an argument is outside its breakpoints, or a variable in it was not in the model at this solve."
                )
        return self.values[columns]

    def sum(self, columns: Indices, coefficients: Floats, constant: float) -> Fraction:
        return fraction(self.total(columns, coefficients) + rational(constant))

    def total(self, columns: Indices, coefficients: Floats) -> Number:
        return (rationals(coefficients) * self.read(columns)).sum(initial=ZERO)


def _finite(key: object, terms: Any) -> Any:
    if not np.isfinite(terms[-1]).all():
        raise NoValueError(f"{messages.brief(key)} has no exact value at this solution: a parameter in it is infinite.")
    return terms


def exact_value(solution: Solution, key: Any) -> Any:
    store, kept = solution._store, solution.__dict__
    if "_exact_point" not in kept:
        x = solution._result._exact_value("x", f"exact value of {messages.brief(key)}")
        kept["_exact_point"] = ExactPoint(store, solution._compiled, x)
    point: ExactPoint = kept["_exact_point"]
    if isinstance(key, str):
        key = solution._directory.find(store, key)
    if isinstance(key, Linear):
        require_own(store, key)
        return point.sum(*_finite(key, lookup.terms_at(store, key, solution._compiled.values)))
    if isinstance(key, VariableCollection):
        return key._shaped(objects(map(fraction, point.read(numbers_in(store, key)))))  # type: ignore[arg-type]
    if isinstance(key, ExpressionCollection):
        require_own(store, key)
        start, columns, coefficients, constants = _finite(key, lookup.flat_at(store, key, solution._compiled.values))
        sums = rationals(constants)
        np.add.at(sums, np.repeat(np.arange(len(sums)), np.diff(start)), rationals(coefficients) * point.read(columns))
        return key._shaped(objects(map(fraction, sums)))  # type: ignore[arg-type]
    if isinstance(key, np.ndarray):
        return objects(map(solution.exact, key.flat)).reshape(key.shape)
    if (number := real_numbers.as_float(key)) is not None and np.isfinite(number):
        return fraction(rational(number))
    return lookup.each(solution.exact, key, "s.exact takes variables, expressions and their names")
