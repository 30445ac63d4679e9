"""Model.variables."""

from __future__ import annotations

import operator
from typing import Any

import numpy as np

from linform._algebra import messages
from linform._algebra.arrays.variables import bounds_for, kinds_for
from linform._algebra.directory import Directory
from linform._algebra.layouts import building
from linform._algebra.layouts.layout import ElementNames, Layout, Shape, require_room
from linform._algebra.operations import kernels
from linform._storage import binaries, bounds
from linform._storage.store import BINARY, Store
from linform.transforms._errors import InvalidTypeError, InvalidValueError


def layout_of(owner: str, shape: Any, index: Any, names: Any) -> Layout:
    if (shape is None) == (index is None) or (names is not None and index is None):
        raise InvalidTypeError(
            f'For {owner}, give either a shape, as in m.variables("X", (3, 4)), or labels, as in '
            'm.variables("ship", index=routes, names=("plant", "city")).'
        )
    if index is not None:
        return building.labels_from(index, names, f"The index of {owner}")
    lengths = shape if isinstance(shape, tuple | list) else (shape,)
    if not all(isinstance(length, int | np.integer) and not isinstance(length, bool) for length in lengths):
        raise InvalidTypeError(
            f"The shape of {owner} is {messages.brief(shape)}, but it must be an integer or a tuple of integers. "
            "Labels go in index=."
        )
    if any(length < 0 for length in lengths):
        raise InvalidValueError(f"The shape of {owner} is {shape}, but no length can be negative.")
    return Shape(tuple(map(operator.index, lengths)))


def create(store: Store, directory: Directory, name: str | None, layout: Layout, lb: Any, ub: Any, kind: Any) -> Any:
    owner = name or "the new variables"
    require_room(layout._size)
    kinds = kinds_for(layout, owner, kind)
    lower, lower_links = bounds_for(store, layout, owner, "lb", lb, kinds)
    upper, upper_links = bounds_for(store, layout, owner, "ub", ub, kinds)
    first = store.add_columns(layout._size, lower, upper, kinds)
    columns = kernels.consecutive(first, layout._size)
    if lower_links is not None or upper_links is not None:
        bounds.set_links(store, columns, False, lower_links)
        bounds.set_links(store, columns, True, upper_links)
    if np.any(kinds == BINARY):
        store.lower[first : store.count], store.upper[first : store.count] = binaries.cut(
            store, columns, lower, upper, kinds
        )
    array = layout._array("variables", store, columns, name)
    if name is not None:
        store.column_names.add_block(first, ElementNames(name, layout), name)
        directory.variables[name] = array
    return array
