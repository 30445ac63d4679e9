"""Reads whatever users put beside an array: numbers, expressions, lists, ndarrays, sparse matrices and tables."""

from __future__ import annotations

import functools
import math
from collections.abc import Sequence, Set
from typing import Any

import numpy as np
import scipy.sparse

from linform._algebra import libraries, messages, real_numbers
from linform._algebra.collection import Collection, ExpressionCollection, Terms
from linform._algebra.layouts import columns, tables
from linform._algebra.layouts.layout import SCALAR, Layout, Shape
from linform._algebra.messages import listed
from linform._algebra.operations import kernels
from linform._algebra.operations import terms as algebra
from linform._algebra.scalars import row_checks
from linform._algebra.scalars.constraint import Constraint
from linform._algebra.scalars.expression import Linear, constant_expression
from linform._storage.sparse_rows import Rows
from linform._storage.store import Store
from linform._storage.substitution import are_values
from linform.transforms._errors import InvalidTypeError, InvalidValueError
from linform.transforms._types import Floats

FLOAT, ndarray = np.dtype(np.float64), np.ndarray
PLAIN_NUMBERS = frozenset((float, int, np.float64, np.int64))


class Operand:
    """Numbers, or expressions, in flat order. The numbers may still be NaN or infinite."""

    def __init__(
        self,
        source: Any,
        layout: Layout,
        numbers: Floats,
        expressions: Terms | None = None,
        store: Store | None = None,
        origin: tuple[Layout, Any] | None = None,
    ) -> None:
        self.source = source
        self.layout = layout
        self.numbers = numbers
        # None for plain data; otherwise `numbers` are its constants.
        self.expressions = expressions
        self.store = store
        # Once it is aligned: the layout that it came with, and which of those elements stands at each place.
        self.origin = origin

    @property
    def is_data(self) -> bool:
        return self.expressions is None

    @property
    def has_terms(self) -> bool:
        return self.expressions is not None and len(self.expressions.columns) > 0

    @property
    def is_value(self) -> bool:
        """Whether it holds parameters and no variable, and so stands for data."""
        return self.expressions is not None and are_values(self.store, self.expressions.columns)

    @property
    def has_variables(self) -> bool:
        return self.has_terms and not self.is_value

    def terms(self) -> Terms:
        return algebra.of_numbers(self.numbers) if self.expressions is None else self.expressions

    def moved(self, layout: Layout, places: Any) -> Operand:
        """In another layout, with the element `places[i]` at place i; None for the same order."""
        origin = (self.layout, places)
        if places is None:
            return Operand(self.source, layout, self.numbers, self.expressions, self.store, origin)
        if self.expressions is not None:
            terms = algebra.take(self.expressions, places)
            return Operand(self.source, layout, terms.constants, terms, self.store, origin)
        numbers = algebra.uniform(self.numbers[0], len(places)) if len(self.numbers) == 1 else self.numbers[places]
        return Operand(self.source, layout, numbers, origin=origin)

    def spread(self, layout: Layout) -> Operand:
        """A scalar, at every place of a layout."""
        if self.expressions is not None:
            return self.moved(layout, algebra.uniform(0, layout._size, np.intp))
        numbers = algebra.uniform(self.numbers.item(0), layout._size)
        return Operand(self.source, layout, numbers, None, None, (SCALAR, None))

    def only(self, mask: Any, elsewhere: Floats) -> Operand:
        """These numbers where the mask holds, and others elsewhere."""
        return Operand(self.source, self.layout, np.where(mask, self.numbers, elsewhere), origin=self.origin)

    def where(self, mask: Any) -> str:
        """Names the masked elements as the user gave them."""
        layout, places = self.origin or (self.layout, None)
        if layout is SCALAR:
            return ""
        return f" at {layout._listed(np.flatnonzero(mask) if places is None else np.unique(places[mask]))}"

    def finite(self, subject: object, allowed: float = math.nan) -> Floats:
        """The numbers, which must be finite or the one `allowed` infinity."""
        numbers = self.numbers
        if self.expressions is not None or kernels.all_finite(numbers):
            return numbers
        blank, infinite = np.isnan(numbers), np.isinf(numbers) & (numbers != allowed)
        if blank.any():
            hint = "" if math.isnan(allowed) else f" Where it means no limit, fill in {allowed}."
            raise InvalidValueError(
                f"{subject} is NaN{self.where(blank)}, but it must be a number. "
                f"Fill in or drop those entries of the data; NaN usually comes from a blank cell.{hint}"
            )
        if infinite.any():
            rule = "it must be finite" if math.isnan(allowed) else "no value can meet that"
            raise InvalidValueError(
                f"{subject} is {numbers[infinite][0]}{self.where(infinite)}, but {rule}. Give finite numbers there."
            )
        return numbers


def _operand(source: Any, layout: Layout, numbers: Floats, expressions: Terms | None, store: Store | None) -> Operand:
    """Compiled, several times as fast as calling the class."""
    operand = Operand.__new__(Operand)
    operand.source, operand.layout, operand.numbers = source, layout, numbers
    operand.expressions, operand.store, operand.origin = expressions, store, None
    return operand


_shared_layout = functools.lru_cache(Shape)
VECTORS = tuple(Shape((length,)) for length in range(algebra.SHARED_BELOW))


def layout_with(shape: tuple[int, ...], size: int) -> Shape:
    """Small arrays share their layouts, with the places that those remember."""
    if size >= len(VECTORS):
        return Shape(shape)
    return VECTORS[size] if len(shape) == 1 else _shared_layout(shape)


def is_array_like(thing: object) -> bool:
    """Whether `read` takes this as many elements."""
    if thing is None or isinstance(thing, str | bytes | bytearray | float | int | np.generic):
        return False
    return (
        isinstance(thing, np.ndarray | Sequence | Collection)
        or tables.is_table(thing)
        or scipy.sparse.issparse(thing)
        or hasattr(thing, "__array__")
    )


def title(thing: object) -> str:
    """What a message calls an operand."""
    if isinstance(thing, Collection | Linear) or not is_array_like(thing):
        return messages.brief(thing)
    return f"the {type(thing).__name__}"


def read(thing: Any, subject: object, absent: float = math.nan, beside: Any = None) -> Operand:
    """The text of `subject` begins any message, and `absent` is the number that None stands for.

    `beside` is what the thing will be aligned with, as in `tables.prepared`.
    """
    cells = plain_cells(thing)
    if cells is not None:
        shape, numbers = cells.shape, cells if cells.dtype is FLOAT else cells.astype(FLOAT)
        numbers = numbers if len(shape) == 1 else numbers.ravel()
        return _operand(thing, layout_with(shape, len(numbers)), numbers, None, None)
    if isinstance(thing, ExpressionCollection):
        terms = thing._flat()
        return _operand(thing, thing._layout, terms.constants, terms, thing._store)
    if isinstance(thing, Linear):
        terms = algebra.of_row(*thing._terms(), thing._constant)
        return Operand(thing, SCALAR, terms.constants, terms, thing._store)
    number = absent if thing is None and not math.isnan(absent) else real_numbers.as_float(thing)
    if number is not None:
        return _operand(thing, SCALAR, np.array([number]), None, None)
    subject = str(subject)
    thing = tables.prepared(thing, subject, beside)
    layout, cells = cells_of(thing, subject)
    if cells.dtype.kind in "biuf":
        return Operand(thing, layout, cells.astype(np.float64, copy=False))
    return _read_objects(thing, layout, cells, subject, absent)


def plain_cells(thing: Any) -> Any:
    """An ndarray or a list that holds just numbers, as an ndarray with axes. None for anything else."""
    if (type(thing) is list or type(thing) is tuple) and PLAIN_NUMBERS.issuperset(map(type, thing)):
        thing = np.array(thing)
    if type(thing) is ndarray and thing.ndim and (thing.dtype is FLOAT or thing.dtype.kind in "biuf"):
        return thing
    return None


def cells_of(thing: Any, subject: str) -> tuple[Layout, Any]:
    """The layout of users' data, and its entries as a flat ndarray of whatever type they have."""
    if tables.is_table(thing):
        return tables.read(thing, subject)
    if libraries.is_column(thing):
        return Shape((len(thing),)), columns.column_of(thing).cells()
    if isinstance(thing, Collection | Constraint) or not is_array_like(thing):
        raise InvalidTypeError(f"{subject} is {messages.brief(thing)}, {_refusal(thing)}.")
    if hasattr(thing, "dims") or hasattr(thing, "columns"):
        raise InvalidTypeError(
            f"{subject} is a {type(thing).__name__}, whose labels would be ignored. Convert it to a pandas Series or "
            "DataFrame to align it by label, or to an ndarray to use it by position."
        )
    if isinstance(thing, np.ma.MaskedArray):
        thing = np.where(np.ma.getmaskarray(thing), np.nan if thing.dtype.kind in "biuf" else None, thing.data)  # type: ignore[arg-type]
    try:
        cells = np.asarray(thing.toarray() if scipy.sparse.issparse(thing) else thing)
        if cells.dtype.kind in "USc" and not isinstance(thing, np.ndarray):
            # One entry of text has turned the numbers beside it into text too.
            cells = np.array(thing, dtype=object)
    except ValueError:
        raise InvalidValueError(f"{subject} is ragged. Give every row the same length.") from None
    if isinstance(thing, list | tuple) and cells.ndim > 1 and any(map(tables.is_labelled, thing)):
        raise InvalidTypeError(
            f"{subject} is a list of labelled rows, whose labels would be ignored. Make one DataFrame or dict of them."
        )
    return Shape(cells.shape) if cells.ndim else SCALAR, cells.ravel()


def _refusal(thing: object) -> str:
    if isinstance(thing, Collection | Constraint):
        return "but a constraint has no value to compute with. For a <= x <= b write lf.between(a, x, b)"
    if isinstance(thing, Set):
        return "which has no order. Pass a list, or a dict from labels to numbers"
    if hasattr(thing, "__iter__") and not isinstance(thing, str | bytes):
        return "which is no array. Make a list of it, or pass the dict itself to align it by label"
    return f"a {type(thing).__name__}, but it must be real numbers or expressions; convert text with float()"


def _read_objects(thing: Any, layout: Layout, cells: Any, subject: str, absent: float) -> Operand:
    """Entries of mixed types: None and pandas' NA are blanks, and expressions make it an array of expressions."""
    items = list(cells) if cells.dtype.kind in "mM" else cells.tolist()
    blank = libraries.pandas_blank()
    numbers, linear, refused = np.zeros(len(items)), [], []
    for place, item in enumerate(items):
        if isinstance(item, Linear):
            linear.append(place)
        elif (number := absent if item is None else math.nan if item is blank else real_numbers.as_float(item)) is None:
            refused.append(place)
        else:
            numbers[place] = number
    if refused:
        # One bad cell makes pandas read its whole column as text, and that cell is the one to show.
        refused = [place for place in refused if not _spells_number(items[place])] or refused
        shown = listed(refused, lambda place: f"{messages.brief(items[place])} at {layout._listed([place])}")
        raise InvalidTypeError(
            f"{subject} holds {shown}, but each entry must be a real number. Correct those entries; convert text "
            "with float() or pandas.to_numeric."
        )
    data = Operand(thing, layout, numbers)
    if not linear:
        return data
    data.finite(subject)
    store = common_store([items[place] for place in linear])
    rows = Rows()
    for item, number in zip(items, numbers.tolist(), strict=True):
        expression = item if isinstance(item, Linear) else constant_expression(number)
        expression._append_to(rows, expression._constant, 0.0, 0)
    terms = Terms(*rows.arrays()[:4])
    return Operand(thing, layout, terms.constants, terms, store)


def _spells_number(item: Any) -> bool:
    try:
        return isinstance(item, str) and math.isfinite(float(item))
    except ValueError:
        return False


def common_store(things: Sequence[Any]) -> Any:
    """The one store of these operands, expressions or arrays; None if none has one."""
    owners = ((each.source, each.store) if isinstance(each, Operand) else (each, each._store) for each in things)
    return row_checks.common_store(owners, title)
