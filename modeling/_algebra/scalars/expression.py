"""Scalar variables and expressions, and their operators."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NoReturn, TypeAlias, overload

from linform._algebra import dispatch, messages, real_numbers, workarounds
from linform._algebra.scalars import bound_checks, definitions, editing, parametric, row_checks
from linform._algebra.scalars import constraint as _constraint
from linform._algebra.scalars.affine import Affine
from linform._algebra.scalars.constraint import Constraint
from linform._display import latex, printing
from linform._storage import bounds, coefficients, sparse_rows
from linform._storage import store as _store
from linform._storage.store import KINDS, Store
from linform.transforms._functions import kinds
from linform.transforms._types import Floats, Indices

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from linform._algebra.arrays.shaped import ConstraintArray, ExpressionArray

    # The data by position that turns a scalar into an array.
    Data: TypeAlias = NDArray[Any] | list[Any] | tuple[Any, ...]

INFINITY = float("inf")
# An int in between converts to a float without overflow.
LEAST_INTEGER, GREATEST_INTEGER = int(-1e300), int(1e300)
AT_MOST = sparse_rows.AT_MOST
AT_LEAST = sparse_rows.AT_LEAST
EQUAL = sparse_rows.EQUAL
REMOVED = _store.REMOVED


class Linear(Affine):
    """The operators of Variable and Expression.

    Neither of those derives from the other, because Python tries a subclass's reflected comparison first. That would
    turn `expression == variable` round, and flip the sign of its dual.
    """

    __slots__ = ()
    # NumPy and pandas then leave an operation to our reflected operators, instead of applying it element by element.
    # With no __array_ufunc__, NumPy's functions use our operators too, so that np.abs(e) is abs(e).
    __array_priority__ = 1000.0
    __pandas_priority__ = workarounds.pandas_priority(5000)
    __class__ = workarounds.own_class

    @overload
    def __add__(self, other: Linear | float) -> Expression: ...
    @overload
    def __add__(self, other: Data) -> ExpressionArray: ...
    def __add__(self, other: Any) -> Any:
        if isinstance(other, Linear):
            return combine(self, other, 1.0)
        number = plain_number(other)
        return dispatch.with_array("+", self, other) if number is None else shift(self, number)

    @overload
    def __radd__(self, other: float) -> Expression: ...
    @overload
    def __radd__(self, other: Data) -> ExpressionArray: ...
    def __radd__(self, other: Any) -> Any:
        number = plain_number(other)
        return dispatch.with_array("+", other, self) if number is None else shift(self, number)

    @overload
    def __sub__(self, other: Linear | float) -> Expression: ...
    @overload
    def __sub__(self, other: Data) -> ExpressionArray: ...
    def __sub__(self, other: Any) -> Any:
        if isinstance(other, Linear):
            return combine(self, other, -1.0)
        number = plain_number(other)
        return dispatch.with_array("-", self, other) if number is None else shift(self, -number)

    @overload
    def __rsub__(self, other: float) -> Expression: ...
    @overload
    def __rsub__(self, other: Data) -> ExpressionArray: ...
    def __rsub__(self, other: Any) -> Any:
        number = plain_number(other)
        if number is None:
            return dispatch.with_array("-", other, self)
        return shift(scale(self, -1.0, 1.0), number)

    @overload
    def __mul__(self, other: Linear | float) -> Expression: ...
    @overload
    def __mul__(self, other: Data) -> ExpressionArray: ...
    def __mul__(self, other: Any) -> Any:
        number = plain_number(other)
        return product(self, other) if number is None else scale(self, number, 1.0)

    @overload
    def __rmul__(self, other: float) -> Expression: ...
    @overload
    def __rmul__(self, other: Data) -> ExpressionArray: ...
    def __rmul__(self, other: Any) -> Any:
        number = plain_number(other)
        return dispatch.with_array("*", other, self) if number is None else scale(self, number, 1.0)

    @overload
    def __truediv__(self, other: Linear | float) -> Expression: ...
    @overload
    def __truediv__(self, other: Data) -> ExpressionArray: ...
    def __truediv__(self, other: Any) -> Any:
        number = plain_number(other)
        if number is None:
            return quotient(self, other)
        if has_parameters(self) and number and math.isfinite(number) and parametric.is_value(self):
            # A coefficient of 1/49 would keep p / 49 from being exact.
            return computed("/", self, number)
        return scale(self, 1.0, number)

    @overload
    def __rtruediv__(self, other: float) -> Expression: ...
    @overload
    def __rtruediv__(self, other: Data) -> ExpressionArray: ...
    def __rtruediv__(self, other: Any) -> Any:
        number = plain_number(other)
        return quotient(other if number is None else constant_expression(number), self)

    def __neg__(self) -> Expression:
        return scale(self, -1.0, 1.0)

    def __pos__(self) -> Expression:
        return shift(self, 0.0)

    def __abs__(self) -> Expression:
        if self._store is None:
            return constant_expression(abs(self._constant))
        return function_of(kinds.ABSOLUTE, [self, -self])

    @overload
    def __pow__(self, exponent: Linear | float, modulus: None = None) -> Expression: ...
    @overload
    def __pow__(self, exponent: Data, modulus: None = None) -> ExpressionArray: ...
    def __pow__(self, exponent: Any, modulus: None = None) -> Any:
        if parametric.is_value(self):
            return dispatch.with_array("**", self, exponent)
        if plain_number(exponent) != 1:
            raise messages.not_linear(f"({self!r}) ** {exponent!r}")
        return shift(self, 0.0)

    def __rpow__(self, base: Any, modulus: None = None) -> Any:
        if parametric.is_value(self):
            return dispatch.with_array("**", base, self)
        raise messages.not_linear(f"{base!r} ** ({self!r})")

    def __floordiv__(self, other: object) -> NoReturn:
        raise messages.no_whole_part(self)

    def __mod__(self, other: object) -> NoReturn:
        raise messages.no_whole_part(self)

    def __round__(self, digits: object = None) -> NoReturn:
        raise messages.no_value_yet(self)

    def __invert__(self) -> NoReturn:
        raise messages.no_negation(self)

    @overload
    def __le__(self, other: Linear | float) -> Constraint: ...
    @overload
    def __le__(self, other: Data) -> ConstraintArray: ...  # type: ignore[misc]
    def __le__(self, other: Any) -> Any:
        return compare(self, other, AT_MOST)

    @overload
    def __ge__(self, other: Linear | float) -> Constraint: ...
    @overload
    def __ge__(self, other: Data) -> ConstraintArray: ...  # type: ignore[misc]
    def __ge__(self, other: Any) -> Any:
        return compare(self, other, AT_LEAST)

    @overload  # type: ignore[override]
    def __eq__(self, other: Linear | float) -> Constraint: ...
    @overload
    def __eq__(self, other: Data) -> ConstraintArray: ...
    def __eq__(self, other: Any) -> Any:
        return compare(self, other, EQUAL)

    def __ne__(self, other: object) -> NoReturn:
        raise messages.not_equal(self)

    def __lt__(self, other: object) -> NoReturn:
        raise messages.strict(self)

    def __gt__(self, other: object) -> NoReturn:
        raise messages.strict(self)

    def __bool__(self) -> NoReturn:
        raise messages.no_value_yet(self)

    def __float__(self) -> NoReturn:
        raise messages.no_value_yet(self)

    def __int__(self) -> NoReturn:
        raise messages.no_value_yet(self)

    def __hash__(self) -> int:
        # No two variables share a hash, so a dict compares only handles of the same variable.
        return (self._store.serial << 32) + self._column if isinstance(self, Variable) else id(self)

    def terms(self) -> dict[Variable, float]:
        """Each variable with its coefficient, at the parameters' present values. None has the coefficient zero."""
        columns, values = editing.linear_terms(self)
        return {variable_at(self._store, columns[place]): values[place] for place in range(len(columns))}

    @property
    def constant(self) -> float:
        """What the expression holds besides its terms, at the parameters' present values."""
        if not has_parameters(self):
            return self._constant
        columns, values = self._terms()
        return self._constant + editing.plain_terms(self, self._store, columns, values)[2]

    def __repr__(self) -> str:
        columns, values = self._terms()
        return printing.expression(self._store, columns, values, self._constant)

    def _latex(self) -> str:
        columns, values = self._terms()
        return latex.expression(self._store, columns, values, self._constant)

    def _repr_latex_(self) -> str:
        return latex.display(self._latex())


class Expression(Linear):
    """A linear expression: an immutable value, made by arithmetic on variables."""

    __slots__ = ()

    def __init__(self) -> None:
        raise messages.not_constructible("Expression", "use arithmetic on variables, or lf.sum([]) for zero")

    def __reduce__(self) -> tuple[Any, ...]:
        return expression_from, (self._store, *self._terms(), self._constant)


class Variable(Linear):
    """A decision variable of one model, made by `Model.variable` or taken from an array of variables."""

    __slots__ = ()

    def __init__(self) -> None:
        raise messages.not_constructible("Variable", 'ask a model for one, as in m.variable("x", lb=0)')

    def _live(self) -> Store:
        if self._store.kind_view[self._column] == REMOVED:
            raise messages.removed_variable(self._store, self._column)
        return self._store

    def _edit(self, attribute: str, given: object) -> None:
        store, column = self._live(), self._column
        kind = store.kind_view[column]
        if attribute == "kind":
            kind = bound_checks.kind_code(given, self)
            lower = store.uncut_lower.get(column, store.lower_view[column])
            upper = store.uncut_upper.get(column, store.upper_view[column])
            store.own_bounds()
            store.set_column(column, lower, upper, kind)
        elif column in store.fixed:
            raise messages.is_fixed(store, column, attribute)
        else:
            given, link = parametric.linked(store, given) if isinstance(given, Linear) else (given, bounds.NO_LINK)
            number = bound_checks.column_bound(given, attribute, kind, self)
            bounds.set_bound(store, column, attribute == "ub", number, link)

    @property
    def name(self) -> str:
        """The given name, or one made from the variable's number."""
        return self._store.column_names.name(self._column)

    @property
    def lb(self) -> float:
        """The lower bound; −inf if there is none. Assign to it to edit the model."""
        return self._live().lower_view[self._column]  # type: ignore[no-any-return]

    @lb.setter
    def lb(self, bound: Linear | float | None) -> None:
        self._edit("lb", bound)

    @property
    def ub(self) -> float:
        """The upper bound; inf if there is none. Assign to it to edit the model."""
        return self._live().upper_view[self._column]  # type: ignore[no-any-return]

    @ub.setter
    def ub(self, bound: Linear | float | None) -> None:
        self._edit("ub", bound)

    @property
    def kind(self) -> str:
        """The kind, as in `Model.variable`, such as "continuous" or "integer". Assign to it to edit the model."""
        return list(KINDS)[self._live().kind_view[self._column]]  # type: ignore[no-any-return]

    @kind.setter
    def kind(self, kind: str) -> None:
        self._edit("kind", kind)

    @property
    def cost(self) -> float:
        """The coefficient in the objective, whichever its sense. Assign to it to edit the model."""
        editing.require_costs(self._live())
        return coefficients.cost_of(self._store, self._column)

    @cost.setter
    def cost(self, cost: Linear | float) -> None:
        editing.set_cost(self._live(), self, cost)

    def fix(self, value: Linear | float) -> None:
        """Holds the variable at a number or a parameter, which takes the place of both its bounds until `unfix`."""
        editing.fix(self._live(), self, value)

    def unfix(self) -> None:
        """Gives back the bounds that the variable had before `fix`. One that is not fixed stays as it is."""
        bounds.unfix(self._live(), self._column)

    def __reduce__(self) -> tuple[Any, ...]:
        return variable_at, (self._store, self._column)


def variable_at(store: Store, column: int) -> Variable:
    """A handle to a column that exists."""
    if not 0 <= column < store.count:
        raise IndexError(column)
    variable = Variable.__new__(Variable)
    variable._set(store, 1, column, 1.0, 0.0)
    return variable


def expression_from(store: Store, columns: Indices, values: Floats, constant: float) -> Expression:
    """Σ values·x[columns] + constant, for columns that exist and finite numbers."""
    result = Expression.__new__(Expression)
    result._load(store, columns, values, constant)
    return result


def constant_expression(number: float) -> Expression:
    """An expression with no terms, which belongs to no model."""
    if not math.isfinite(number):
        raise messages.not_finite(number, "A constant of an expression")
    result = Expression.__new__(Expression)
    result._set(None, 0, 0, 0.0, number)  # type: ignore[arg-type]
    return result


def plain_number(operand: Any) -> Any:
    """The operand as a float, or None if it is not one number."""
    if isinstance(operand, float):
        return operand
    if type(operand) is int and LEAST_INTEGER < operand < GREATEST_INTEGER:
        return float(operand)
    if isinstance(operand, Linear):
        return None
    return real_numbers.as_float(operand)


def function_of(kind: int, arguments: Sequence[Linear], numbers: Sequence[float] = ()) -> Expression:
    """A function, such as max, of expressions of which at least one has variables."""
    store = row_checks.common_store([(argument, argument._store) for argument in arguments])
    return +variable_at(store, definitions.define(store, kind, arguments, numbers))


def product(left: Any, right: Any) -> Any:
    """left·right, where neither is a plain number."""
    if not (isinstance(left, Linear) and isinstance(right, Linear)):
        return dispatch.with_array("*", left, right)
    if not len(left._terms()[0]):
        return right * left._constant
    if not len(right._terms()[0]):
        return left * right._constant
    if not parametric.is_value(left):
        if not parametric.is_value(right):
            raise messages.not_linear(f"({left!r}) * ({right!r})")
        left, right = right, left
    elif parametric.is_value(right):
        return computed("*", left, right)
    return times(_store_of(left, right), parametric.form_of(left), right)


def times(store: Store, form: Any, other: Linear) -> Expression:
    columns, values = parametric.times(store, form, other)
    return expression_from(store, columns, values, 0.0)


def computed(operation: str, left: Any, right: Any) -> Expression:
    """A formula of two values, of which one may be a plain number."""
    store, forms = _store_of(left, right), [parametric.form_of(left), parametric.form_of(right)]
    return +variable_at(store, parametric.formula(store, operation, forms))


def _store_of(left: Any, right: Any) -> Any:
    return row_checks.common_store([(left, getattr(left, "_store", None)), (right, getattr(right, "_store", None))])


def has_parameters(expression: Linear) -> bool:
    """Whether its model has any."""
    return expression._store is not None and expression._store.parameters is not None


def quotient(left: Any, right: Any) -> Any:
    """left/right, where `right` is no plain number."""
    if not (isinstance(left, Linear) and isinstance(right, Linear)):
        return dispatch.with_array("/", left, right)
    if parametric.is_value(right):
        if parametric.is_value(left) or not len(left._terms()[0]):
            return computed("/", left, right)
        return times(_store_of(left, right), parametric.form_of(computed("/", 1.0, right)), left)
    return function_of(kinds.RATIO, [left, right]) if len(right._terms()[0]) else left / right._constant


def shift(source: Linear, number: float) -> Expression:
    result = Expression.__new__(Expression)
    result._share(source)
    result._constant += number
    if not math.isfinite(result._constant):
        raise messages.not_finite(result._constant, f"The constant added to {source!r}")
    return result


def scale(source: Linear, factor: float, divisor: float) -> Expression:
    if not (math.isfinite(factor) and math.isfinite(divisor) and divisor != 0.0):
        raise messages.bad_factor(source, factor, divisor)
    result = Expression.__new__(Expression)
    result._become_multiple(source, factor, divisor)
    return result


def combine(left: Linear, right: Linear, sign: float) -> Expression:
    """left + sign·right. The shorter is appended to the longer, so sums are linear in whichever order they grow."""
    if left._store is not right._store and left._store is not None and right._store is not None:
        raise messages.two_models(repr(left), left._store, repr(right), right._store)
    result = Expression.__new__(Expression)
    if right._length > left._length:
        result._become_sum(right if sign > 0.0 else scale(right, -1.0, 1.0), left, 1.0)
    else:
        result._become_sum(left, right, sign)
    return result


def compare(left: Linear, right: Any, sense: int) -> Any:
    side = 0.0
    if isinstance(right, Linear):
        if has_parameters(left) and parametric.is_value(left) and not parametric.is_value(right):
            # Parameters, like numbers, are the right-hand side wherever they are written.
            return compare(right, left, AT_LEAST if sense == AT_MOST else AT_MOST if sense == AT_LEAST else EQUAL)
        body = combine(left, right, -1.0)
    else:
        number = plain_number(right)
        if number is None:
            return dispatch.with_array("<=" if sense == AT_MOST else ">=" if sense == AT_LEAST else "==", left, right)
        body, side = left, number  # type: ignore[assignment]
    # Adding zero turns −0 into 0.
    side = side - body._constant + 0.0
    lower = -INFINITY if sense == AT_MOST else side
    upper = INFINITY if sense == AT_LEAST else side
    constraint = _constraint.comparison(body, lower, upper, sense)
    if sense == EQUAL and isinstance(left, Variable) and isinstance(right, Variable):
        other: Linear = right
        constraint._same = left._column == other._column
    return constraint


def total(items: Iterable[Any]) -> Any:
    """The sum of the items, as an expression even when there are none."""
    result: Any = constant_expression(0.0)
    for item in items:
        if isinstance(result, Linear) and isinstance(item, Linear):
            result = combine(result, item, 1.0)
        else:
            result = result + item
    return result


dispatch.expression_from = expression_from
