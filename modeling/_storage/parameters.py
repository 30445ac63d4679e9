"""Parameters, and all that is computed from them, as columns of the store. So the algebra needs nothing new for them.

Such a column is PARAMETRIC, and stands for the value of its *factor*, another column, times its *base*:

    a parameter or a formula     its own factor, times CONSTANT
    price * x                    the factor price, times the variable or function x
    one side of a range          a factor times LOWER_SIDE or UPPER_SIDE: a constant that the row's other side ignores

A formula is an operation on parameters that is not linear, such as 1 / efficiency, or a sum that is used as a factor.
Rows keep these columns, and `substituted` turns them into numbers whenever those are needed.
"""

from __future__ import annotations

import math
from typing import Any, TypeAlias

import numpy as np

from linform._storage import sparse_rows, vectors
from linform._storage.store import PARAMETRIC, Store
from linform.transforms._types import Floats, Indices

CONSTANT, LOWER_SIDE, UPPER_SIDE = -1, -2, -3
# The same, as C integers where this module is compiled.
_PARAMETRIC, _CONSTANT, _LOWER_SIDE, _UPPER_SIDE = PARAMETRIC, CONSTANT, LOWER_SIDE, UPPER_SIDE
INFINITY, NOT_A_NUMBER = float("inf"), float("nan")
# The product of two smaller numbers cannot overflow.
LARGE = 1e150

# A constant, some columns that have values, and their coefficients.
Form: TypeAlias = tuple[float, tuple[int, ...], tuple[float, ...]]
# One of "sum", "*", "/", "**", "abs" and "max", and then its arguments, each a Form.
Formula: TypeAlias = tuple[Any, ...]


class Parameters:
    def __init__(self) -> None:
        # By column. Only the entries of PARAMETRIC columns mean anything, and values only for the base CONSTANT.
        self.base: Indices = np.zeros(0, dtype=np.int32)
        self.factor: Indices = np.zeros(0, dtype=np.int32)
        self.values: Floats = np.zeros(0)
        self.reserve(1)
        # The values up to the last column that has one. They never change in place, so a solution can keep them.
        self.current: Floats = self.values[:0]
        # The columns of each call of Model.parameter.
        self.given: list[range] = []
        self.formulas: dict[int, Formula] = {}
        self.known: dict[Formula, int] = {}
        # Kept by substitution.objective_of.
        self.last_objective: Any = None

    def reserve(self, count: int) -> None:
        used = len(self.base)
        if count > used:
            self.base = sparse_rows.grown(self.base, used, count)
            self.factor = sparse_rows.grown(self.factor, used, count)
            self.values = sparse_rows.grown(self.values, used, count)
            self.base_view: Any = self.base.data
            self.factor_view: Any = self.factor.data

    def add(self, store: Store, base: int, factor: int) -> int:
        column = store.add_column(-INFINITY, INFINITY, _PARAMETRIC)
        # It is no part of the model until a constraint or the objective uses it.
        store.version -= 1
        self.reserve(store.count)
        self.base_view[column], self.factor_view[column] = base, factor
        return column

    def add_given(self, store: Store, numbers: Floats) -> Indices:
        first = store.add_columns(len(numbers), -INFINITY, INFINITY, PARAMETRIC)
        store.version -= 1
        self.reserve(store.count)
        columns = np.arange(first, store.count, dtype=np.int32)
        self.base[columns], self.factor[columns], self.values[columns] = CONSTANT, columns, numbers
        self.current = self.values[: store.count]
        self.given.append(range(first, store.count))
        return columns

    def add_formula(self, store: Store, formula: Formula) -> int:
        column = self.add(store, _CONSTANT, store.count)
        self.values[column] = value_of_formula(formula, vectors.reals(self.values))
        self.current = self.values[: store.count]
        self.formulas[column], self.known[formula] = formula, column
        return column

    def formula_column(self, store: Store, formula: Formula) -> int:
        """The column of a formula, which is new only if there is none yet."""
        column = self.known.get(formula)
        return self.add_formula(store, formula) if column is None else column

    def product(self, store: Store, factor: int, column: int) -> int:
        """A column for the value of `factor` times any column."""
        if store.kind_view[column] != _PARAMETRIC:
            return self.add(store, column, factor)
        base, inner = self.base_view[column], self.factor_view[column]
        factor = self.formula_column(store, ("*", (0.0, (factor,), (1.0,)), (0.0, (inner,), (1.0,))))
        return factor if base == _CONSTANT else self.add(store, base, factor)

    def products(self, store: Store, factors: Indices, columns: Indices) -> Any:
        """`product` for each pair; a negative factor leaves its column as it is."""
        results = np.array(columns, dtype=np.int32)
        own, found = vectors.integers(factors), vectors.integers(results)
        for place in range(min(own.count, found.count)):
            if vectors.integer(own, place) >= 0:
                vectors.set_integer(
                    found, place, self.product(store, vectors.integer(own, place), vectors.integer(found, place))
                )
        return results

    def are_values(self, store: Store, columns: Indices) -> bool:
        """Whether there are some columns, and no variable is in any."""
        own = vectors.integers(columns)
        for place in range(own.count):
            column = vectors.integer(own, place)
            if store.kind_view[column] != _PARAMETRIC or self.base_view[column] >= 0:
                return False
        return own.count > 0

    def assign(self, columns: Any, numbers: Any) -> bool:
        """Sets one parameter or many. Returns whether those and the formulas are so moderate that any use is valid."""
        values = self.values.copy()
        target = vectors.reals(values)
        if type(columns) is int:
            number = numbers
            vectors.set_real(target, columns, number)
            moderate = abs(number) < LARGE
        else:
            own, given, moderate = vectors.integers(columns), vectors.reals(numbers), True
            for place in range(min(own.count, given.count)):
                number = vectors.real(given, place)
                vectors.set_real(target, vectors.integer(own, place), number)
                moderate = moderate and abs(number) < LARGE
        moderate = self.evaluate(values, 0) and moderate
        self.values, self.current = values, values[: len(self.current)]
        return moderate

    def evaluate(self, values: Floats, first: int) -> bool:
        """Fills in the formulas from the column `first` on. Returns whether all are moderate."""
        target, moderate = vectors.reals(values), True
        for column, formula in self.formulas.items():
            if column >= first:
                number = value_of_formula(formula, target)
                vectors.set_real(target, column, number)
                moderate = moderate and abs(number) < LARGE
        return moderate

    def completed(self, earlier: Floats) -> Floats:
        """Earlier values, with those that later formulas would have had. A later parameter is NaN."""
        if len(earlier) >= len(self.current):
            return earlier
        values = np.full(len(self.current), np.nan)
        values[: len(earlier)] = earlier
        self.evaluate(values, len(earlier))
        return values

    def substituted(self, store: Store, start: Indices, columns: Indices, coefficients: Floats, values: Floats) -> Any:
        """Canonical CSR rows without PARAMETRIC columns, and then the constant of each for its lower and upper side.

        A row with a coefficient that is not finite loses its terms, and its constants are NaN.
        """
        starts, own, given = vectors.integers(start), vectors.integers(columns), vectors.reals(coefficients)
        values = self.completed(values)
        new_start, lowers, uppers = np.zeros(starts.count, np.int32), np.empty(len(start) - 1), np.empty(len(start) - 1)
        index, value = np.empty(own.count, np.int32), np.empty(own.count)
        numbers, new_starts = vectors.reals(values), vectors.integers(new_start)
        below, above = vectors.reals(lowers), vectors.reals(uppers)
        index_view, value_view = index, value
        size = 0
        for row in range(starts.count - 1):
            begin, lower, upper = size, 0.0, 0.0
            for entry in range(vectors.integer(starts, row), vectors.integer(starts, row + 1)):
                column, number = vectors.integer(own, entry), vectors.real(given, entry)
                if store.kind_view[column] == _PARAMETRIC:
                    number *= vectors.real(numbers, self.factor_view[column])
                    column = self.base_view[column]
                if column >= 0:
                    index_view[size], value_view[size] = column, number
                    size += 1
                else:
                    lower += 0.0 if column == _UPPER_SIDE else number
                    upper += 0.0 if column == _LOWER_SIDE else number
            size = sparse_rows.canonicalize(index_view, value_view, begin, size)
            if size < 0:
                size, lower, upper = begin, NOT_A_NUMBER, NOT_A_NUMBER
            vectors.set_integer(new_starts, row + 1, size)
            vectors.set_real(below, row, lower)
            vectors.set_real(above, row, upper)
        return new_start, index[:size], value[:size], lowers, uppers

    def copy(self) -> Parameters:
        twin = Parameters()
        twin.__setstate__(self.__reduce__()[2])
        return twin

    def __reduce__(self) -> tuple[Any, ...]:
        return Parameters, (), (self.base, self.factor, self.current, self.given, self.formulas)

    def __setstate__(self, state: Any) -> None:
        base, factor, values, given, formulas = state
        self.base, self.factor, self.values = base.copy(), factor.copy(), np.empty(len(base))
        self.base_view, self.factor_view = self.base.data, self.factor.data
        self.values[: len(values)] = values
        self.current, self.given, self.formulas = self.values[: len(values)], list(given), dict(formulas)
        self.known = {formula: column for column, formula in formulas.items()}


def value_of_form(form: Form, values: Any) -> float:
    total, columns, coefficients = form
    for place in range(len(columns)):
        coefficient = coefficients[place]
        total += coefficient * vectors.real(values, columns[place])
    return total


def value_of_formula(formula: Formula, values: Any) -> float:
    """NaN where it has none."""
    operation, first = formula[0], value_of_form(formula[1], values)
    if operation == "sum":
        return first
    if operation == "abs":
        return abs(first)
    if operation == "max":
        for place in range(2, len(formula)):
            other = value_of_form(formula[place], values)
            first = other if other > first or math.isnan(other) else first
        return first
    other = value_of_form(formula[2], values)
    if operation == "*":
        return first * other
    if math.isnan(first) or math.isnan(other) or (other == 0.0 if operation == "/" else first == 0.0 and other < 0.0):
        return NOT_A_NUMBER
    if operation == "/":
        return first / other
    with np.errstate(all="ignore"):
        return float(np.power(first, other))


def shifted(sides: Floats, shifts: Floats, absent: float) -> tuple[Floats, bool]:
    """The first sides after the constants of their rows have moved across, and whether some value can meet each."""
    results = np.empty(len(shifts))
    own, constants, target = vectors.reals(sides), vectors.reals(shifts), vectors.reals(results)
    met = True
    for place in range(min(own.count, constants.count)):
        side = vectors.real(own, place)
        if side != absent or math.isnan(vectors.real(constants, place)):
            side -= vectors.real(constants, place)
        met = met and (side == absent or math.isfinite(side))
        vectors.set_real(target, place, side)
    return results, met
