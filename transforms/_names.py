"""The names of rows and columns: those that messages use, and those made up where one is missing or taken."""

import itertools
from collections.abc import Collection, Sequence


class Names:
    """How messages refer to the columns and rows of a form: by the names given, or else by position.

    A model has a subclass that looks its users' names up when asked.
    """

    def __init__(self, columns: Sequence[str] = (), rows: Sequence[str | None] = ()) -> None:
        self._columns, self._rows = columns, rows

    def column(self, index: int) -> str:
        return self._columns[index] if self._columns else f"x[{index}]"

    def row(self, index: int) -> str:
        return (self._rows[index] if self._rows else None) or f"row {index}"


def unused(name: str, taken: Collection[str]) -> str:
    """The name, or the first of name_2, name_3, ... that is not taken."""
    candidates = itertools.chain([name], (f"{name}_{number}" for number in itertools.count(2)))
    return next(candidate for candidate in candidates if candidate not in taken)


def filled_in(names: Sequence[str | None], prefix: str) -> list[str]:
    """The names, with the prefix and its position for each that is missing."""
    taken = set(filter(None, names))
    return [
        name or (made if (made := f"{prefix}{index}") not in taken else unused(made, taken))
        for index, name in enumerate(names)
    ]
