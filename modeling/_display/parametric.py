"""Parameters within expressions, sides and bounds. Text and LaTeX each pass their own way to show the parts."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from linform._storage.parameters import CONSTANT, LOWER_SIDE, UPPER_SIDE
from linform._storage.store import Store
from linform._storage.substitution import bases
from linform.transforms._types import Floats, Indices, Integers

# The `expression` of printing.py or latex.py.
Show: TypeAlias = Callable[[Store, Indices, Floats, float, int], str]


def formula(store: Store, index: int, show: Show, depth: int, symbols: dict[str, str]) -> str:
    """`symbols` has a template for each operation."""
    operation, *forms = store.parameters.formulas[index]
    texts = [
        show(store, np.array(columns, dtype=np.int32), np.array(values), constant, depth + 1)
        for constant, columns, values in forms
    ]
    if operation in ("*", "/", "**"):
        texts = [f"({text})" if " " in text or text.startswith("-") else text for text in texts]
        return symbols[operation].format(*texts)
    return symbols[operation].format(texts[0] if operation == "abs" else ", ".join(texts))


def moved_across(
    store: Store, columns: Indices, values: Floats, lower: float, upper: float, show: Show
) -> tuple[Indices, Floats, Any, Any]:
    """A row's terms that hold variables, and its sides: as text, where the row's other terms make them follow."""
    found = bases(store, columns)
    if store is None or store.parameters is None or (found >= 0).all():
        return columns, values, lower, upper

    def side(number: float, own: int) -> float | str:
        seen = (found == CONSTANT) | (found == own)
        if math.isinf(number) or not seen.any():
            return number
        return show(store, store.parameters.factor[columns[seen]], -values[seen], number, 0)

    return columns[found >= 0], values[found >= 0], side(lower, LOWER_SIDE), side(upper, UPPER_SIDE)


def bounds_of(store: Store, index: int, show: Show) -> tuple[Any, Any]:
    """A variable's bounds: as text, where they follow parameters."""

    def bound(numbers: Floats, links: dict[int, int]) -> Any:
        if index not in links:
            return numbers[index]
        operation, *forms = store.parameters.formulas.get(links[index], ("",))
        constant, columns, values = forms[0] if operation == "sum" else (0.0, (links[index],), (1.0,))
        return show(store, np.array(columns, dtype=np.int32), np.array(values), constant, 0)

    return bound(store.lower, store.lower_links), bound(store.upper, store.upper_links)


def given(store: Store) -> Integers:
    """The columns of all parameters."""
    spans = [] if store.parameters is None else store.parameters.given
    return np.concatenate([np.empty(0, dtype=np.int64), *(np.arange(span.start, span.stop) for span in spans)])
