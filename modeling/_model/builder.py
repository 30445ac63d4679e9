"""The two methods of Model that plain Python loops call a million times."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from linform._algebra.directory import Directory
from linform._algebra.scalars import bound_checks, expression
from linform._algebra.scalars.constraint import Constraint
from linform._algebra.scalars.expression import Linear, Variable
from linform._model import adding
from linform._model.columns import NewColumn
from linform._storage import store as _store
from linform._storage.store import Store

INFINITY = float("inf")
BINARY = _store.BINARY
PARAMETRIC = _store.PARAMETRIC
RELATION = _store.RELATION


class Builder:
    __slots__ = ("_directory", "_store")

    def __init__(self, store: Store, directory: Directory) -> None:
        self._store = store
        self._directory = directory

    def variable(
        self,
        name: str | None = None,
        lb: Linear | float | None = None,
        ub: Linear | float | None = None,
        kind: str = "continuous",
        *,
        cost: Linear | float | None = None,
        column: Mapping[Any, Any] | Iterable[tuple[Any, Any]] | None = None,
    ) -> Variable:
        """Adds one variable, free unless `lb` or `ub` bounds it.

        Args:
            name: What `m[name]`, messages and files call it.
            lb: The lower bound: a number, a parameter, or None for none.
            ub: Likewise, the upper bound.
            kind: "continuous", "integer" or "binary", whose bounds are intersected with [0, 1]; or "semicontinuous" or
                "semi-integer", which is either zero or within its bounds.
            cost: Its coefficient in the objective, which is minimized if there is none yet.
            column: Its coefficients in existing constraints: a dict, or a list of pairs, from a constraint, an array of
                them or a name to numbers or parameters. Repeated entries are summed.
        """
        if cost is None and column is None and not isinstance(lb, Linear) and not isinstance(ub, Linear):
            return self._add_variable(name, lb, ub, kind)
        new = NewColumn(self._store, self._directory, name, lb, ub, cost, column)
        variable = self._add_variable(name, new.lb, new.ub, kind)
        new.enter(variable._column)
        return variable

    def add(self, constraint: Any, name: str | None = None) -> Any:
        """Adds a constraint, an array of them, or a list, generator or dict of them, and returns what it added.

        If any of them is refused, none is added.

        Args:
            constraint: A comparison, or many. One that was removed is put back.
            name: What `m[name]`, messages and files call it. The members of a group are named like cap[0].
        """
        if isinstance(constraint, Constraint) and self._add_plain(constraint, name):
            return constraint
        return adding.add(self._store, self._directory, constraint, name)

    def _require_free(self, name: Any) -> None:
        directory = self._directory
        if type(name) is not str or not name or name in directory.variables or name in directory.constraints:
            directory.require_free(name)

    def _add_variable(self, name: Any, lb: Any, ub: Any, kind: Any) -> Variable:
        store = self._store
        if name is not None:
            self._require_free(name)
        code = 0 if kind == "continuous" else bound_checks.kind_code(kind, name)
        low = -INFINITY if lb is None else expression.plain_number(lb)
        high = INFINITY if ub is None else expression.plain_number(ub)
        if low is None or high is None:
            low, high = bound_checks.column_bounds(lb, ub, code, name)
        lower, upper = low, high
        if not (lower < INFINITY and upper > -INFINITY):
            bound_checks.column_bounds(lb, ub, code, name)
        if code == BINARY:
            lower, upper = 0.0 if lower == -INFINITY else lower, 1.0 if upper == INFINITY else upper
        column = store.add_column(lower, upper, code)
        variable = expression.variable_at(store, column)
        if name is not None:
            store.column_names.single[column] = name
            self._directory.variables[name] = variable
        return variable

    def _add_plain(self, constraint: Constraint, name: Any) -> bool:
        """Adds a new constraint on this model's variables. Returns False, having added nothing, in any other case."""
        store = self._store
        rows = store.rows
        if constraint._row >= 0 or constraint._body._store is not store:
            return False
        if name is not None:
            self._require_free(name)
        row = constraint._body._append_to(rows, constraint._lower, constraint._upper, constraint._sense)
        if store.removed_columns or store.arguments.count:
            # A removed variable may hide behind a parameter.
            special = PARAMETRIC if store.removed_columns else RELATION
            for position in range(rows.start_view[row], rows.start_view[row + 1]):
                if store.kind_view[rows.index_view[position]] >= special:
                    rows.count = row
                    return False
        store.version += 1
        constraint._bind(store, row)
        if name is not None:
            store.row_names.single[row] = name
            self._directory.constraints[name] = constraint
        return True
