"""Bounds that follow parameters, and the bounds that a fixed variable will get back.

The store's `lower` and `upper` always hold the numbers of the moment. A link is the column of the parameter or formula
that a bound follows, or NO_LINK.
"""

from __future__ import annotations

from typing import Any

from linform._storage import vectors
from linform._storage.store import Store

NO_LINK = -1


def set_bound(store: Store, column: int, is_upper: bool, bound: float, link: int) -> None:
    place = column
    lower = store.uncut_lower.get(column, store.lower_view[place])
    upper = store.uncut_upper.get(column, store.upper_view[place])
    store.own_bounds()
    store.set_column(place, lower if is_upper else bound, bound if is_upper else upper, store.kind_view[place])
    links = store.upper_links if is_upper else store.lower_links
    if link >= 0:
        links[column] = link
    elif links:
        links.pop(column, None)


def set_links(store: Store, columns: Any, is_upper: bool, links: Any) -> None:
    """The links of bounds that the caller sets in bulk; None for no links."""
    own = store.upper_links if is_upper else store.lower_links
    if links is not None or own:
        for column, link in zip(
            columns.tolist(), [NO_LINK] * len(columns) if links is None else links.tolist(), strict=True
        ):
            own.pop(column, None)
            if link >= 0:
                own[column] = link


def fix(store: Store, column: int, value: float, link: int) -> None:
    place = column
    if column not in store.fixed:
        store.fixed[column] = (
            store.uncut_lower.get(column, store.lower_view[place]),
            store.uncut_upper.get(column, store.upper_view[place]),
            store.lower_links.get(column, NO_LINK),
            store.upper_links.get(column, NO_LINK),
        )
    set_bound(store, column, False, value, link)
    set_bound(store, column, True, value, link)


def unfix(store: Store, column: int) -> None:
    if column in store.fixed:
        lower, upper, lower_link, upper_link = store.fixed.pop(column)
        set_bound(store, column, False, lower if lower_link < 0 else store.parameters.current[lower_link], lower_link)
        set_bound(store, column, True, upper if upper_link < 0 else store.parameters.current[upper_link], upper_link)


def follow(store: Store) -> None:
    """Gives each linked bound the value that its link has now."""
    values = vectors.reals(store.parameters.current)
    for column, link in store.lower_links.items():
        if store.lower_view[column] != vectors.real(values, link) or store.uncut_lower:
            set_bound(store, column, False, vectors.real(values, link), link)
    for column, link in store.upper_links.items():
        if store.upper_view[column] != vectors.real(values, link) or store.uncut_upper:
            set_bound(store, column, True, vectors.real(values, link), link)
