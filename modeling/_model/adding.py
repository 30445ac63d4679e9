"""Model.add, for everything but one new plain constraint."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np

from linform._algebra import messages
from linform._algebra.arrays.constraints import Constraints
from linform._algebra.collection import Collection
from linform._algebra.directory import Directory
from linform._algebra.scalars import row_checks
from linform._algebra.scalars.constraint import Constraint, constraint_at
from linform._algebra.scalars.expression import Linear, constant_expression, expression_from
from linform._storage.naming import element_name
from linform._storage.store import Store
from linform.transforms._errors import InvalidTypeError, InvalidValueError


def add(store: Store, directory: Directory, given: Any, name: str | None) -> Any:
    if name is not None:
        directory.require_free(name)
    if isinstance(given, Constraints):
        return given._add_to(store, directory, name)
    if isinstance(given, Constraint) and given._store is store and given._parts()[5] < 0:
        return _put_back(store, directory, given, name)
    if isinstance(given, Set):
        raise InvalidTypeError("A set of constraints has no order, so answers would vary by run. Pass a list.")
    if isinstance(given, str | Collection) or not isinstance(given, Iterable):
        (added,) = _add_each(store, [given], [name])
        if name is not None:
            store.row_names.single[added._row] = name
            directory.constraints[name] = added
        return added
    keys: list[Any] = list(given) if isinstance(given, Mapping) else []
    members = list(given.values() if isinstance(given, Mapping) else given)
    names = [element_name(name or "the constraint at ", key) for key in keys or range(len(members))]
    first = store.rows.count
    if any(isinstance(member, Constraints) for member in members):
        handles = _add_arrays(store, members, names, name)
    else:
        handles = _add_each(store, members, names)
        if name is not None:
            store.row_names.add_block(first, names, name)
    group = dict(zip(keys, handles, strict=True)) if isinstance(given, Mapping) else handles
    if name is not None:
        directory.constraints[name] = group.copy()
    return group


def _add_each(store: Store, members: list[Any], names: list[Any]) -> list[Any]:
    constraints = [_as_constraint(member, name) for member, name in zip(members, names, strict=True)]
    first = _append(store, constraints)
    return [_handle(store, constraint, row) for row, constraint in enumerate(constraints, first)]


def _add_arrays(store: Store, members: list[Any], names: list[str], owner: str | None) -> list[Any]:
    """As `_add_each`, where some members are arrays."""
    members = [
        member if isinstance(member, Constraints) else _as_constraint(member, name)
        for member, name in zip(members, names, strict=True)
    ]
    before = store.rows.count
    try:
        firsts = [
            _append(store, [each]) if isinstance(each, Constraint) else each._append_to(store) for each in members
        ]
    except BaseException:
        store.rows.count = before
        raise
    handles: list[Any] = []
    for member, name, first in zip(members, names, firsts, strict=True):
        if isinstance(member, Constraint):
            handles.append(_handle(store, member, first))
            store.row_names.add_block(first, [name] if owner else [], owner)
        else:
            handles.append(member._bind(store, first, name if owner else None, owner))
    return handles


def _append(store: Store, constraints: list[Constraint]) -> int:
    rows = store.rows
    first = rows.count
    try:
        for constraint in constraints:
            body = constraint._body
            if body is None:
                body = expression_from(*constraint._parts()[:3], 0.0)
            if body._store is not None and body._store is not store:
                raise messages.other_model(constraint, body._store, store)
            body._append_to(rows, *constraint._sides())
    except BaseException:
        rows.count = first
        raise
    row_checks.check_rows(store, first)
    store.version += 1
    return first


def _handle(store: Store, constraint: Constraint, row: int) -> Constraint:
    if constraint._row < 0:
        constraint._bind(store, row)
    return constraint if constraint._row == row else constraint_at(store, row)


def _as_constraint(given: Any, name: str | None) -> Constraint:
    if isinstance(given, Constraint):
        return given
    subject = "m.add was given" if name is None else f"For {name}, m.add was given"
    if isinstance(given, bool | np.bool_):
        if given:
            return constant_expression(0.0) <= 0
        raise InvalidValueError(
            f"{subject} False: a comparison with no variable in it, which does not hold. The usual cause is the "
            "built-in sum of nothing: with lf.sum the row is kept, and the model is infeasible. The other is == with "
            "None or text in place of a number."
        )
    if isinstance(given, Linear | Collection) and not isinstance(given, Constraints):
        raise InvalidTypeError(
            f"{subject} the expression {messages.brief(given)}, which is no constraint. "
            "Compare it with <=, >= or ==; to make it the objective, use m.minimize or m.maximize."
        )
    raise InvalidTypeError(
        f"{subject} {messages.brief(given)}, which is not one constraint. Make one with <=, >=, == or lf.between; "
        "a name goes in the second argument."
    )


def _put_back(store: Store, directory: Directory, constraint: Constraint, name: str | None) -> Constraint:
    row = constraint._row
    if name is None:
        name = store.row_names.single.get(row)
        if name is not None:
            directory.require_free(name)
    store.rows.sense[row] *= -1
    store.removed_rows -= 1
    store.version += 1
    if name is not None:
        store.row_names.single[row] = name
        directory.constraints[name] = constraint
    return constraint
