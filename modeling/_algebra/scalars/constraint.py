"""A scalar constraint: a comparison until it is added, and from then on a row of its model."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NoReturn

from linform._algebra import dispatch, messages
from linform._algebra.scalars import bound_checks, editing
from linform._algebra.scalars.affine import Affine
from linform._display import latex, printing
from linform._storage.sparse_rows import changed
from linform._storage.store import Store
from linform.transforms._types import Floats, Indices

if TYPE_CHECKING:
    from linform._algebra.scalars.expression import Expression, Linear, Variable

try:
    import cython
except ImportError:
    from linform._algebra.scalars import directives as cython

INFINITY = float("inf")


@cython.no_gc
@cython.freelist(4)
@cython.cclass
class Constraint:
    """A linear constraint, made by `<=`, `>=`, `==` or `between`, and put into a model by `Model.add`.

    It is held with every variable on the left and one number on the right: `x + 1 <= y + 4` is `x - y <= 3`.
    """

    __slots__ = ("_body", "_hash", "_is_part", "_lower", "_row", "_same", "_sense", "_store", "_upper")

    def __init__(self) -> None:
        raise messages.not_constructible("Constraint", "compare expressions, as in x + y <= 3")

    def _set(self, body: Affine, lower: float, upper: float, sense: int) -> None:
        """Starts as lower ≤ body ≤ upper, where the sides already account for the body's constant."""
        self._body = body
        self._store: Store = None  # type: ignore[assignment]
        self._row = -1
        self._lower = lower
        self._upper = upper
        self._sense = sense
        # Whether this compares a variable with itself, as a dict does with two handles of one variable.
        self._same = False
        # Whether it was copied out of an array that is not added yet, which an edit here would not reach.
        self._is_part = False
        self._hash = 0

    def _bind(self, store: Store, row: int) -> None:
        self._body = None  # type: ignore[assignment]
        self._store = store
        self._row = row

    def _parts(self) -> tuple[Store, Indices, Floats, float, float, int]:
        """The store, columns, coefficients, sides and sense as they stand now; a removed row has a negative sense."""
        if self._row < 0:
            columns, values = self._body._terms()
            return self._body._store, columns, values, self._lower, self._upper, self._sense
        rows, row = self._store.rows, self._row
        columns, values = rows.terms(row)
        return self._store, columns, values, rows.lower_view[row], rows.upper_view[row], rows.sense_view[row]

    def _sides(self) -> tuple[float, float, int]:
        if self._row < 0:
            return self._lower, self._upper, self._sense
        rows, row = self._store.rows, self._row
        if rows.sense_view[row] < 0:
            raise messages.removed_constraint(self._store, row)
        return rows.lower_view[row], rows.upper_view[row], rows.sense_view[row]

    def _is_row_of(self, other: Constraint) -> bool:
        return self._row >= 0 and self._row == other._row and self._store is other._store

    def _edit(self, side: str, number: object) -> None:
        if self._is_part and self._row < 0:
            raise messages.part_not_added(self)
        store = self._body._store if self._row < 0 else self._store
        if store is None or store.parameters is None:
            lower, upper, sense = bound_checks.edited_sides(self, side, number)
        else:
            lower, upper, sense, changes = editing.parametric_sides(self, store, side, number)
            self._change(store, changes)
        if self._row < 0:
            self._lower, self._upper, self._sense = lower, upper, sense
        else:
            rows, row = self._store.rows, self._row
            rows.own_sides()
            rows.lower_view[row], rows.upper_view[row], rows.sense_view[row] = lower, upper, sense

    def _change(self, store: Store, changes: dict[int, float]) -> None:
        if self._row < 0:
            columns, values = self._body._terms()
            self._body = dispatch.expression_from(store, *changed(columns, values, changes), 0.0)
        elif changes:
            for column, value in changes.items():
                store.rows.change(self._row, column, value)
            store.version += 1

    @property
    def expression(self) -> Expression:
        """The left-hand side as it stands now: all the terms, and no constant. Later edits leave it as it is."""
        return dispatch.expression_from(*editing.left_side(self), 0.0)  # type: ignore[no-any-return]

    def coefficient(self, variable: Variable) -> float:
        """A variable's coefficient on the left-hand side; zero if it has none there."""
        return editing.coefficient(self, variable)

    def set_coefficient(self, variable: Variable, value: Linear | float) -> None:
        """Gives a variable a new coefficient, a number or a parameter, whether or not it had one. Zero takes it out."""
        if self._is_part and self._row < 0:
            raise messages.part_not_added(self)
        changes = editing.coefficient_changes(self, variable, value)
        self._change(variable._store, changes)

    @property
    def name(self) -> str | None:
        """The name in its model: the given one, or one made from its number. None until it is added."""
        return None if self._row < 0 else self._store.row_names.name(self._row)

    @property
    def rhs(self) -> float:
        """The number on the right, after constants have moved there. Assign to it to edit the model."""
        return editing.side(self, "rhs")

    @rhs.setter
    def rhs(self, number: Linear | float) -> None:
        self._edit("rhs", number)

    @property
    def lb(self) -> float:
        """The lower side; −inf if there is none. Assign to it to edit the model."""
        return editing.side(self, "lb")

    @lb.setter
    def lb(self, number: Linear | float | None) -> None:
        self._edit("lb", number)

    @property
    def ub(self) -> float:
        """The upper side; inf if there is none. Assign to it to edit the model."""
        return editing.side(self, "ub")

    @ub.setter
    def ub(self, number: Linear | float | None) -> None:
        self._edit("ub", number)

    def __bool__(self) -> bool:
        if self._same:
            return True
        raise messages.truth_value(self)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Constraint):
            return NotImplemented
        return self is other or self._is_row_of(other)

    def __hash__(self) -> int:
        # Fixed at first use, so that adding a constraint does not lose it from a dict.
        if not self._hash:
            self._hash = id(self) if self._row < 0 else -(self._store.serial << 32) - self._row
        return self._hash

    def __le__(self, other: object) -> NoReturn:
        raise messages.compared_again(self)

    def __ge__(self, other: object) -> NoReturn:
        raise messages.compared_again(self)

    def __or__(self, other: object) -> NoReturn:
        raise messages.truth_value(self)

    def __and__(self, other: object) -> NoReturn:
        raise messages.truth_value(self)

    def __repr__(self) -> str:
        text = printing.relation(*self._parts())
        name = None if self._row < 0 else self._store.row_names.given(self._row)
        return f"{name}: {text}" if name else text

    def _latex(self) -> str:
        return latex.relation(*self._parts()[:5])

    def _repr_latex_(self) -> str:
        return latex.display(self._latex() if self._row < 0 else latex.row(self._store, self._row))

    def __reduce__(self) -> tuple[Any, ...]:
        if self._row < 0:
            return comparison, (self._body, self._lower, self._upper, self._sense)
        return constraint_at, (self._store, self._row)


def comparison(body: Affine, lower: float, upper: float, sense: int) -> Constraint:
    """The constraint lower ≤ terms of body ≤ upper, in no model yet."""
    if not (lower < INFINITY and upper > -INFINITY):
        raise messages.impossible_side(body, lower, upper)
    constraint = Constraint.__new__(Constraint)
    constraint._set(body, lower, upper, sense)
    return constraint


def constraint_at(store: Store, row: int) -> Constraint:
    """A handle to a row that exists."""
    if not 0 <= row < store.rows.count:
        raise IndexError(row)
    constraint = Constraint.__new__(Constraint)
    constraint._set(None, 0.0, 0.0, 0)  # type: ignore[arg-type]
    constraint._bind(store, row)
    return constraint
