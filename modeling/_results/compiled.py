"""What compiling a model gives and a solution keeps: the matrices, and the maps back to the store."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from linform._algebra import messages
from linform._display import printing
from linform._storage.gathering import all_below
from linform._storage.store import Store
from linform._storage.substitution import NO_VALUES
from linform.transforms._charnes_cooper import Fraction
from linform.transforms._errors import LinformError, NoValueError
from linform.transforms._forms import General
from linform.transforms._names import Names
from linform.transforms._types import Floats, Indices, Integers

# Partial sums, and other helper columns and rows, get keys from here on: above any of the store's own.
SUM_KEYS, HELPER_KEYS = 2**39, 2**40


class Compiled(NamedTuple):
    """A model as matrices. Its variables and constraints lead the columns and rows of `lp`, in creation order."""

    # With a ratio objective, `lp` has the constraints only and `fraction` the ratio.
    lp: General
    # The store's number of each variable and constraint, and how many numbers it had given out.
    columns: Integers
    rows: Integers
    column_count: int
    row_count: int
    # The values of the parameters and their formulas, by the store's number.
    values: Floats = NO_VALUES
    # The rest is for a model that uses functions.
    # The model as written: the same constraints, over all of the store's columns.
    written: General | None = None
    # For each row of lp, the place in `rows` of the constraint that it states; −1 if it defines a function.
    origins: Integers | None = None
    # For each ratio constraint: its place in `rows`, its denominator among the store's arguments, and that one's sign.
    ratios: tuple[tuple[int, int, float], ...] = ()
    fraction: Fraction | None = None
    # The store's number of each partial sum in use. Their columns follow the variables, and their rows the constraints.
    sums: Integers = np.empty(0, dtype=np.int64)
    # Whether the model as written is linear, as it is if its only functions are partial sums.
    is_linear: bool = True
    # The names of the rows that one solve added after the constraints, such as lazy rows. They have no store number.
    added: tuple[str, ...] = ()

    def keys(self) -> tuple[Integers, Integers]:
        """What identifies each column and row of `lp` from one solve to the next."""
        if self.written is None:
            return self.columns, self.rows
        rows, columns = (
            np.concatenate([own, SUM_KEYS + self.sums, HELPER_KEYS + np.arange(count - len(own) - len(self.sums))])
            for own, count in zip((self.rows, self.columns), self.lp.A.shape, strict=True)
        )
        return columns, rows


@dataclass(frozen=True)
class StoreNames(Names):
    """The names of a compiled problem's columns and rows, as its model shows them."""

    store: Store
    # The store's number for each column and row; negative for a helper.
    columns: Integers
    rows: Integers

    def column(self, index: int) -> str:
        number = int(self.columns[index])
        return printing.column(self.store, number) if number >= 0 else f"helper column {index}"

    def row(self, index: int) -> str:
        number = int(self.rows[index])
        return self.store.row_names.name(number) if number >= 0 else f"helper row {index}"


def added_later(subject: str) -> LinformError:
    return NoValueError(f"The {subject} was not in the model at this solve. Solve again, and read the new solution.")


def places(store: Store, compiled: Compiled, numbers: Indices, rows: bool = False) -> Indices:
    """Where these columns, or rows, of the store are in the compiled problem; raises for one that is not there."""
    kept, count = (compiled.rows, compiled.row_count) if rows else (compiled.columns, compiled.column_count)
    if len(kept) == count and all_below(numbers, count):
        return numbers
    found = numbers if len(kept) == count else np.searchsorted(kept, numbers).astype(np.int32)
    absent = found >= len(kept)
    if len(kept) and len(kept) < count:
        absent |= kept[np.minimum(found, len(kept) - 1)] != numbers
    for number in numbers[absent][:1].tolist():
        if number < count and not rows:
            raise messages.removed_variable(store, number)
        if number < count and store.rows.sense[number] < 0:
            raise messages.removed_constraint(store, number)
        name = (store.row_names if rows else store.column_names).name(number)
        raise added_later(f"{'constraint' if rows else 'variable'} {name}")
    return found
