"""Everything that a model knows, in flat growing arrays. Variables and constraints are numbers into it.

Numbers are never reused: a removed column or row is only marked. A store refers to no variable, expression or
constraint, so those are in no reference cycle and the garbage collector need not track them.
"""

from __future__ import annotations

import itertools
import os
from array import array
from typing import Any

import numpy as np

from linform._storage.naming import Naming
from linform._storage.sparse_rows import Rows, changed, copied, grown, rows_from
from linform.transforms._objectives import Objective
from linform.transforms._types import Codes, Floats, Indices

# What a column is. From FUNCTION on it is not a user's variable: a FUNCTION stands for abs, max, min or piecewise of
# earlier columns; a RELATION, a ratio, an implication or a set, may only stand alone in a row; and a PARAMETRIC column
# is described in parameters.py.
# The bounds of a SEMICONTINUOUS or SEMI_INTEGER column are its range, and it may be zero besides.
CONTINUOUS, INTEGER, BINARY, SEMICONTINUOUS, SEMI_INTEGER, FUNCTION, PARAMETRIC, RELATION, REMOVED = range(9)
KINDS = {
    "continuous": CONTINUOUS,
    "integer": INTEGER,
    "binary": BINARY,
    "semicontinuous": SEMICONTINUOUS,
    "semi-integer": SEMI_INTEGER,
}
WHOLE_KINDS, SEMI_KINDS = (INTEGER, BINARY, SEMI_INTEGER), (SEMICONTINUOUS, SEMI_INTEGER)
# The same, as a C integer where this module is compiled.
_BINARY = BINARY

SERIALS = itertools.count(1)
# That of a model until it is given one.
NO_OBJECTIVE = (np.empty(0, dtype=np.int32), np.empty(0), 0.0)


class Page:
    """Room for the terms of expressions. Short ones share a page, which is freed with the last of them."""

    def __init__(self, size: int) -> None:
        self.used = 0
        self.columns: Any = np.empty(size, dtype=np.int32).data
        self.values: Any = np.empty(size).data


class Store:
    def __init__(self, name: str) -> None:
        self.name = name
        # The serial makes hashes unique in this process; the token tells this store's copies where they came from.
        self.serial = next(SERIALS)
        self.token = int.from_bytes(os.urandom(16))
        self.ancestors: dict[int, tuple[int, int]] = {}
        # Counts the edits that change the matrix or the set of variables.
        self.version = 0

        self.count = 0
        self.lower: Floats = np.empty(8)
        self.upper: Floats = np.empty(8)
        self.kind: Codes = np.empty(8, dtype=np.int8)
        self.refresh_views()
        # Whether a compiled problem shares the bounds, so that an edit must copy them first.
        self.shared = False
        # The given bounds of those binaries whose bounds were cut to [0, 1], by column.
        self.uncut_lower: dict[int, float] = {}
        self.uncut_upper: dict[int, float] = {}
        # For a bound that follows parameters, the column whose value it has.
        self.lower_links: dict[int, int] = {}
        self.upper_links: dict[int, int] = {}
        # For a fixed variable, the two bounds and the two links that it had.
        self.fixed: dict[int, tuple[float, float, int, int]] = {}
        # A Parameters, from the first one on.
        self.parameters: Any = None
        self.column_names = Naming("_x")
        self.removed_columns = 0

        self.rows = Rows()
        self.row_names = Naming("_c")
        self.removed_rows = 0

        # The objective when it was last read or set, and the costs that were edited since.
        self.old_objective: tuple[Indices, Floats, float] = NO_OBJECTIVE
        self.new_costs: dict[int, float] = {}
        self.maximize = False
        # The objectives that rank after that one, in order.
        self.later_objectives: tuple[Objective, ...] = ()
        # The price of each column that is the violation of a softened row. Replaced, never changed in place.
        self.penalties: dict[int, float] = {}

        # Function f defines function_column[f] from the arguments function_first[f] to function_first[f + 1].
        # An argument's constant is kept as its lower side.
        self.function_column = array("i")
        self.function_kind = array("b")
        self.function_first = array("i", [0])
        self.arguments = Rows()

        self.page = Page(64)

    @property
    def objective(self) -> tuple[Indices, Floats, float]:
        """Its columns, their costs and its constant. Replaced, never changed in place."""
        if self.new_costs:
            columns, values, constant = self.old_objective
            self.objective = (*changed(columns, values, self.new_costs), constant)
        return self.old_objective

    @objective.setter
    def objective(self, objective: tuple[Indices, Floats, float]) -> None:
        self.old_objective, self.new_costs = objective, {}

    def refresh_views(self) -> None:
        self.lower_view: Any = self.lower.data
        self.upper_view: Any = self.upper.data
        self.kind_view: Any = self.kind.data

    def own_bounds(self) -> None:
        """Comes before any edit to `lower` or `upper`."""
        if self.shared:
            self.lower, self.upper = copied(self.lower, self.count), copied(self.upper, self.count)
            self.shared = False
            self.refresh_views()

    def reserve(self, columns: int) -> None:
        count = self.count
        if count + columns > len(self.lower_view):
            self.lower = grown(self.lower, count, count + columns)
            self.upper = grown(self.upper, count, count + columns)
            self.kind = grown(self.kind, count, count + columns)
            self.refresh_views()

    def add_column(self, lower: float, upper: float, kind: int) -> int:
        self.reserve(1)
        column = self.count
        self.set_column(column, lower, upper, kind)
        self.count = column + 1
        self.version += 1
        return column

    def set_column(self, column: int, lower: float, upper: float, kind: int) -> None:
        """Cuts a binary's bounds to [0, 1], and remembers what they were."""
        if self.uncut_lower:
            self.uncut_lower.pop(column, None)
        if self.uncut_upper:
            self.uncut_upper.pop(column, None)
        if kind == _BINARY and lower < 0.0:
            self.uncut_lower[column], lower = lower, 0.0
        if kind == _BINARY and upper > 1.0:
            self.uncut_upper[column], upper = upper, 1.0
        self.lower_view[column] = lower
        self.upper_view[column] = upper
        self.kind_view[column] = kind

    def add_columns(self, count: int, lower: Any, upper: Any, kind: Any) -> int:
        """Appends columns whose bounds are already checked. Returns the number of the first."""
        self.reserve(count)
        first = self.count
        self.lower[first : first + count] = lower
        self.upper[first : first + count] = upper
        self.kind[first : first + count] = kind
        self.count += count
        self.version += 1
        return first

    def add_functions(self, function: int, kind: int, ends: Any) -> int:
        """Defines one column for each run of arguments, given by its end. Returns the number of the first."""
        version, count = self.version, len(ends)
        first = self.add_columns(count, -np.inf, np.inf, kind)
        self.function_column.frombytes(np.arange(first, first + count, dtype=np.intc).tobytes())
        self.function_kind.frombytes(bytes([function]) * count)
        self.function_first.frombytes(np.asarray(ends, dtype=np.intc).tobytes())
        # A function is no part of the model until a constraint or the objective uses it.
        self.version = version
        return first

    def copy(self) -> Store:
        twin = Store(self.name)
        twin.__setstate__(self.__reduce__()[2])
        return twin

    def __reduce__(self) -> tuple[Any, ...]:
        count = self.count
        state = (
            self.ancestors | {self.token: (count, self.rows.count)},
            (count, self.lower[:count], self.upper[:count], self.kind[:count]),
            (self.uncut_lower, self.uncut_upper, self.lower_links, self.upper_links, self.fixed, self.parameters),
            (self.column_names, self.removed_columns, self.row_names, self.removed_rows),
            (self.objective, self.maximize, self.later_objectives, self.penalties),
            (self.function_column, self.function_kind, self.function_first),
            (self.rows.arrays(), self.arguments.arrays()),
        )
        return Store, (self.name,), state

    def __setstate__(self, state: Any) -> None:
        self.ancestors, columns, kept, names, goals, functions, rows = state
        self.objective, self.maximize, self.later_objectives, self.penalties = goals
        self.add_columns(*columns)
        self.uncut_lower, self.uncut_upper, self.lower_links, self.upper_links, self.fixed = map(dict, kept[:5])
        self.parameters = None if kept[5] is None else kept[5].copy()
        self.column_names, self.removed_columns = names[0].copy(), names[1]
        self.row_names, self.removed_rows = names[2].copy(), names[3]
        self.function_column, self.function_kind, self.function_first = [part[:] for part in functions]
        self.rows, self.arguments = [rows_from(*arrays) for arrays in rows]
