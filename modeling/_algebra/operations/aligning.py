"""Brings operands into one layout: by NumPy's broadcasting, or by label."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from linform._algebra import libraries, messages
from linform._algebra.collection import Collection
from linform._algebra.layouts import matching, tables
from linform._algebra.layouts.labels import Labels
from linform._algebra.layouts.layout import SCALAR, Layout, Shape, require_room
from linform._algebra.operations.operands import Operand, read, title
from linform._algebra.operations.terms import uniform
from linform._storage.store import Store
from linform.transforms._errors import InvalidTypeError, InvalidValueError
from linform.transforms._types import Floats


def together(operands: Sequence[Operand], comparing: bool = False) -> list[Operand]:
    """The operands in the layout that their result has."""
    operands = of_one_kind(operands)
    arrays = [operand for operand in operands if operand.layout is not SCALAR]
    if arrays and isinstance(arrays[0].layout, Labels):
        labels, found = matching.align([indexed(operand) for operand in arrays])
        places = iter(found)
        return [
            operand.spread(labels) if operand.layout is SCALAR else operand.moved(labels, next(places))
            for operand in operands
        ]
    shapes = [shape_of(operand) for operand in operands]
    try:
        shape = np.broadcast_shapes(*shapes)
    except ValueError:
        described = " and ".join(f"{title(operand.source)} has shape {shape_of(operand)}" for operand in arrays)
        raise InvalidValueError(
            f"The shapes do not broadcast: {described}. From the last axis backwards, lengths must be equal or 1; "
            "add an axis with [:, None], transpose with .T, or use @ for a matrix product."
        ) from None
    if comparing:
        for pair in itertools.combinations(arrays, 2):
            if is_column_against_vector(*pair):
                raise InvalidValueError(column_against_vector(*pair))
    require_room(math.prod(shape))
    layout = next((operand.layout for operand in operands if shape_of(operand) == shape), None) or Shape(shape)
    return [operand.moved(layout, _broadcast(operand, shape)) for operand in operands]


def onto(layout: Layout, owner: str, operand: Operand) -> Operand:
    """The operand with one entry for each element of an array, whose layout cannot change."""
    if operand.layout is SCALAR:
        return operand.spread(layout)
    if isinstance(layout, Labels):
        operand = by_label(operand, owner, layout)
        target = matching.Indexed(layout, owner, None)
        return operand.moved(layout, matching.places_in(indexed(operand), target))
    assert isinstance(layout, Shape)
    operand = by_position(operand, owner)
    try:
        return operand.moved(layout, _broadcast(operand, layout.shape))
    except ValueError:
        raise InvalidValueError(
            f"The shape {shape_of(operand)} of {title(operand.source)} does not broadcast to the shape {layout.shape} "
            f"of {owner}. Give one number, or an array of that shape."
        ) from None


def numbers_for(layout: Layout, owner: str, given: Any, subject: str, absent: float = math.nan) -> Floats:
    """Users' data as one number an element. `absent` is the one infinity that is allowed, and what None means."""
    return aligned_data(layout, owner, given, subject, absent).finite(subject, absent)


def aligned_data(layout: Layout, owner: str, given: Any, subject: str, absent: float = math.nan) -> Operand:
    operand = read(given, subject, absent, layout)
    if not operand.is_data:
        if operand.is_value:
            raise InvalidTypeError(f"{subject} cannot follow a parameter. For today's numbers, pass its .value.")
        raise InvalidTypeError(f"{subject} holds expressions, but it must be numbers. Add a constraint instead.")
    return onto(layout, owner, operand)


def aligned_values(
    store: Store | None, layout: Layout, owner: str, given: Any, subject: str, absent: float = math.nan
) -> Operand:
    """As `aligned_data`, where parameters of this store may stand for numbers."""
    operand = read(given, subject, absent, layout)
    if not (operand.is_data or operand.is_value):
        raise InvalidTypeError(f"{subject} holds expressions, but it must be numbers. Add a constraint instead.")
    if operand.store is not None and operand.store is not store:
        raise messages.other_model(given, operand.store, store or Store(owner))
    return onto(layout, owner, operand)


def of_one_kind(operands: Sequence[Operand]) -> list[Operand]:
    """All by shape or all by label, but for scalars. The arrays of expressions decide which."""
    arrays = [operand for operand in operands if operand.layout is not SCALAR]
    if len({type(operand.layout) for operand in arrays}) < 2:
        return list(operands)
    deciding = [operand for operand in arrays if not (operand.is_data or operand.is_value)] or arrays
    leader = next((operand for operand in deciding if isinstance(operand.layout, Labels)), deciding[0])
    labels, name = leader.layout, title(leader.source)
    if isinstance(labels, Labels):
        return [operand if operand.layout is SCALAR else by_label(operand, name, labels) for operand in operands]
    return [by_position(operand, name) for operand in operands]


def by_position(operand: Operand, other: str) -> Operand:
    """Labels that are 0, 1, 2, … in order say the same as positions; no others may be dropped."""
    if not isinstance(operand.layout, Labels):
        return operand
    shape = operand.layout._as_shape()
    if shape is None:
        raise InvalidTypeError(
            f"{other} goes by position, but {title(operand.source)} has labels, such as "
            f"{operand.layout._listed(range(min(3, operand.layout._size)))}, which would be ignored. Create the "
            "variables with index= to align by label, or pass the numbers alone, as with .to_numpy()."
        )
    return Operand(operand.source, Shape(shape), operand.numbers, operand.expressions, operand.store)


def by_label(operand: Operand, other: str, labels: Labels) -> Operand:
    if isinstance(operand.layout, Labels):
        return operand
    if labels._as_shape() != shape_of(operand):
        raise InvalidTypeError(
            f"{other} goes by label, but {title(operand.source)}, of shape {shape_of(operand)}, has no labels, and "
            "matching by position could pair the wrong entries. Give a table that has the labels, or a dict, as in "
            "dict(zip(labels, numbers))."
        )
    return Operand(operand.source, labels, operand.numbers, operand.expressions, operand.store)


def shape_of(operand: Operand) -> tuple[int, ...]:
    assert isinstance(operand.layout, Shape)
    return operand.layout.shape


def is_column_against_vector(left: Operand, right: Operand) -> bool:
    if not (isinstance(left.layout, Shape) and isinstance(right.layout, Shape)):
        return False
    vector, column = sorted((left.layout.shape, right.layout.shape), key=len)
    return len(vector) == 1 and vector[0] > 1 and column == (*vector, 1)


def column_against_vector(left: Operand, right: Operand) -> str:
    count = shape_of(left)[0]
    return (
        f"The shapes {shape_of(left)} of {title(left.source)} and {shape_of(right)} of {title(right.source)} "
        f"broadcast to {count} × {count} elements, not {count}. Flatten the column with .ravel(); if every pair is "
        "meant, write the vector as [None, :]."
    )


def table_behind(operand: Operand) -> Any:
    """What the user gave; for an array of parameters, the table that it was made from, whose rules it keeps."""
    source = operand.source
    return vars(source).get("_table", source) if isinstance(source, Collection) else source


def indexed(operand: Operand) -> matching.Indexed:
    assert isinstance(operand.layout, Labels)
    data = operand.numbers if operand.is_data or operand.is_value else None
    source = table_behind(operand)
    from_pandas = libraries.is_series(source) or libraries.is_frame(source)
    return matching.Indexed(operand.layout, title(operand.source), data, tables.is_grid(source), from_pandas)


def _broadcast(operand: Operand, shape: tuple[int, ...]) -> Any:
    """Which of the operand's elements stands at each place of this shape; None if they stay as they are."""
    assert isinstance(operand.layout, Shape)
    if operand.layout.shape == shape:
        return None
    if operand.layout is SCALAR:
        return uniform(0, math.prod(shape), np.intp)
    own = operand.layout.places
    if own.ndim > len(shape):
        raise ValueError("Broadcasting drops no axis.")
    places = np.empty(math.prod(shape), np.int32)
    places.reshape(shape)[...] = own
    return places
