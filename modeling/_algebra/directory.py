"""Finds a model's variables and constraints by name."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Sequence
from typing import Any

from linform._algebra.collection import Collection
from linform._algebra.scalars.constraint import Constraint, constraint_at
from linform._algebra.scalars.expression import Variable, variable_at
from linform._algebra.scalars.parameter import Parameter, parameter_at
from linform._storage.naming import Naming
from linform._storage.store import FUNCTION, Store
from linform.transforms._errors import InvalidTypeError, InvalidValueError, UnknownNameError
from linform.transforms._spelling import did_you_mean

# The search for a near name is slow, so an error in a large model looks at no more than this many.
MOST_COMPARED = 5000


class Directory:
    """Each name leads to a handle, or to the number of a column or row whose handle is made when first needed.

    A file may give one name to a column and a row, so the two have a table each; parameters are listed with the
    variables. A Solution keeps the directory of its day; once it is `shared` like that, a removal works on a copy.
    """

    def __init__(self, column_names: Sequence[str] = (), row_names: Sequence[str | None] = ()) -> None:
        self.listed = (column_names, row_names)
        self.shared = False
        # Whether the model's file had indicators, so that a file written from it must have them too.
        self.had_indicators = False

    # A file's names are indexed when first needed: most files are read only to be solved or converted.
    @functools.cached_property
    def variables(self) -> dict[str, Any]:
        return {name: number for number, name in enumerate(self.listed[0])}

    @functools.cached_property
    def constraints(self) -> dict[str, Any]:
        return {name: number for number, name in enumerate(self.listed[1]) if name is not None}

    def require_free(self, name: object) -> None:
        if not isinstance(name, str) or not name:
            raise InvalidTypeError(f"A name is a string that is not empty, not {name!r}. Leave it out to have none.")
        if name in self.variables or name in self.constraints:
            is_parameter = hasattr(type(self.variables.get(name)), "value")
            noun = "parameter" if is_parameter else "variable" if name in self.variables else "constraint"
            raise InvalidValueError(
                f"The name {name!r} is taken by a {noun} of this model, and each name finds one thing. Choose "
                "another, or leave the name out."
            )

    def find(self, store: Store, name: str, variables: bool = True, constraints: bool = True) -> Any:
        kinds = [
            (table, naming, handle_at)
            for wanted, table, naming, handle_at in (
                (variables, self.variables, store.column_names, variable_at),
                (constraints, self.constraints, store.row_names, constraint_at),
            )
            if wanted
        ]
        for table, _, handle_at in kinds:
            if name in table:
                if isinstance(table[name], int):
                    table[name] = handle_at(store, table[name])
                return table[name]
        for _, naming, handle_at in kinds:
            number = _unlisted(store, naming, name)
            if number is not None:
                return handle_at(store, number)
        known = itertools.islice(itertools.chain.from_iterable(table for table, _, _ in kinds), MOST_COMPARED)
        what = " or ".join(["variable"] * variables + ["constraint"] * constraints)
        hint = did_you_mean(name, known, most=3) or "Print the model to see its names."
        raise UnknownNameError(f"Model {store.name!r} has no {what} named {name!r}. {hint}")

    def copy(self) -> Directory:
        copied = Directory()
        copied.had_indicators = self.had_indicators
        copied.variables, copied.constraints = dict(self.variables), dict(self.constraints)
        return copied

    def rebound(self, store: Store) -> Directory:
        """The directory of a copy of the store."""
        copied = Directory()
        copied.had_indicators = self.had_indicators
        copied.variables = {name: _rebound(entry, store) for name, entry in self.variables.items()}
        copied.constraints = {name: _rebound(entry, store) for name, entry in self.constraints.items()}
        return copied


def _rebound(entry: Any, store: Store) -> Any:
    if isinstance(entry, Variable):
        return entry._column
    if isinstance(entry, Parameter):
        return parameter_at(store, entry._column)
    if isinstance(entry, Constraint):
        return entry._row
    if isinstance(entry, Collection):
        return entry._rebound(store)  # type: ignore[attr-defined]
    if isinstance(entry, int):
        return entry
    if isinstance(entry, dict):
        return {key: _member(member, store) for key, member in entry.items()}
    return [_member(member, store) for member in entry]


def _member(member: Any, store: Store) -> Any:
    return constraint_at(store, member._row) if isinstance(member, Constraint) else member._rebound(store)


def _unlisted(store: Store, naming: Naming, name: str) -> int | None:
    """The number behind a name that is in no table: an element's, such as "X[0,1]", or one made from a number."""
    is_column = naming is store.column_names
    live = store.kind[: store.count] < FUNCTION if is_column else store.rows.sense[: store.rows.count] > 0
    found = naming.elements_named(name)
    digits = name.removeprefix(naming.prefix)
    if digits.isascii() and digits.isdigit() and int(digits) < len(live) and naming.name(int(digits)) == name:
        found.append(int(digits))
    found = [number for number in found if live[number]]
    return found[0] if len(found) == 1 else None
