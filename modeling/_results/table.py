"""Solution.table."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from linform._algebra import libraries, messages
from linform._algebra.collection import Collection, ExpressionCollection
from linform._algebra.handles import ColumnHandle, RowHandle, numbers_in
from linform._algebra.layouts.labels import Labels
from linform._algebra.layouts.layout import Shape
from linform._algebra.scalars.constraint import Constraint
from linform._algebra.scalars.expression import Linear, Variable
from linform._results import prices
from linform._results.compiled import places
from linform._results.round_off import without_round_off
from linform._results.snapshot import Snapshot
from linform.transforms._errors import InvalidTypeError
from linform.transforms._types import Floats, Indices

if TYPE_CHECKING:
    from linform._results.solution import Solution


def table_of(solution: Solution, key: Any) -> Any:
    pandas = libraries.imported("pandas", "s.table", "read s[x], s.dual and s.slack")
    if solution._point is None:
        solution._result._no_point(f"table of {messages.brief(key)}")
    members, index = _members(solution, key, pandas)
    if all(isinstance(member, ColumnHandle) for member in members):
        columns = _variables(solution, _numbers(solution, members))
    elif all(isinstance(member, RowHandle) for member in members):
        columns = _constraints(solution, _numbers(solution, members))
    elif all(isinstance(member, Linear | ExpressionCollection) for member in members):
        columns = {"value": np.concatenate([np.asarray(solution[member]).reshape(-1) for member in members])}
    else:
        raise InvalidTypeError(
            f"s.table takes variables, expressions or constraints, one kind at a time, not {messages.brief(key)}."
        )
    return pandas.DataFrame(without_round_off(solution, columns), index=index)


def _members(solution: Solution, key: Any, pandas: Any) -> tuple[list[Any], Any]:
    """The scalars and arrays that the key stands for, and an index with an entry for each of their elements."""
    key = _found(solution, key)
    if isinstance(key, Collection):
        return [key], _index_of(key._layout, pandas)
    if isinstance(key, np.ndarray) and key.ndim:
        return list(key.flat), _index_of(Shape(key.shape), pandas)
    given = key.values() if isinstance(key, Mapping) else key if isinstance(key, list | tuple) else [key]
    members = [_found(solution, member) for member in given]
    for member in members:
        if isinstance(member, Collection):
            raise InvalidTypeError(
                f"s.table takes one array at a time, and {member._title()} is in a {type(key).__name__}. "
                "Make a table of each, and join those with pandas.concat."
            )
    if isinstance(key, Mapping):
        return members, pandas.Index(list(key))
    return members, pandas.Index([_name_of(member) for member in members])


def _found(solution: Solution, key: Any) -> Any:
    return solution._directory.find(solution._store, key) if isinstance(key, str) else key


def _name_of(member: Any) -> str | None:
    return member.name if isinstance(member, Variable | Constraint) else repr(member)


def _index_of(layout: Any, pandas: Any) -> Any:
    if isinstance(layout, Labels):
        return layout.to_pandas()
    if len(layout.shape) < 2:
        return pandas.RangeIndex(layout._size)
    return pandas.MultiIndex.from_product(map(range, layout.shape))


def _numbers(solution: Solution, handles: list[Any]) -> Indices:
    return np.concatenate([np.empty(0, dtype=np.int32), *(numbers_in(solution._store, each) for each in handles)])


def _variables(solution: Solution, numbers: Indices) -> dict[str, Floats]:
    snapshot = solution._snapshot if solution._unvaried is None else Snapshot(solution._store, solution._unvaried)
    compiled, problem = snapshot.compiled, snapshot.problem
    found = places(solution._store, compiled, numbers)
    written = found if compiled.written is None else numbers
    columns = {"value": solution._result.x[found], "lb": problem.lb[written], "ub": problem.ub[written]}
    if compiled.fraction is None:
        columns["cost"] = problem.c[written]
    if solution._result._duals is not None:
        columns["reduced_cost"] = prices.reduced_costs_at(solution, found)
    return columns


def _constraints(solution: Solution, numbers: Indices) -> dict[str, Floats]:
    snapshot = solution._snapshot
    rows = places(solution._store, solution._compiled, numbers, rows=True)
    columns = {
        "activity": prices.activities_at(solution, rows),
        "lb": snapshot.problem.row_lb[rows],
        "ub": snapshot.problem.row_ub[rows],
    }
    if solution._compiled.written is not None:
        # An implication or a set has no activity or sides of its own. It is stored as one term.
        single = np.flatnonzero(np.diff(snapshot.problem.A.indptr)[rows] == 1)
        implications = [place for place in single.tolist() if snapshot.is_logical(rows[place])]
        for cells in columns.values():
            cells[implications] = np.nan
    columns["slack"] = prices.slacks_at(solution, rows)
    if solution._result._duals is not None:
        columns["dual"] = prices.duals_at(solution, rows)
    return columns
