"""Model.soften: l ≤ aᵀx ≤ u becomes l ≤ aᵀx + shortfall − excess ≤ u, in the same row, so every handle stays valid."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable, Mapping, Set
from typing import TYPE_CHECKING, Any

import numpy as np
import scipy.sparse

from linform._algebra import messages, real_numbers
from linform._algebra.arrays.constraints import Constraints
from linform._algebra.collection import Collection, Terms
from linform._algebra.directory import Directory
from linform._algebra.handles import numbers_in
from linform._algebra.operations import aligning, operators
from linform._algebra.scalars.constraint import Constraint
from linform._algebra.scalars.expression import Expression, Linear, expression_from
from linform._display import printing
from linform._model.objective import set_objective
from linform._storage.naming import element_name
from linform._storage.sparse_rows import rows_from
from linform._storage.store import CONTINUOUS, RELATION, Store
from linform.backends import Status
from linform.transforms._errors import InvalidTypeError, InvalidValueError, MissingBoundError
from linform.transforms._functions import kinds
from linform.transforms._types import Floats, Integers, Sparse

if TYPE_CHECKING:
    from linform._model.model import Model

# The least violation is rounded, and exact arithmetic would find a limit just below it infeasible.
ROUND_OFF = 1e-13
# The most time spent on the conflict that an error message shows.
CONFLICT_SECONDS = 10


def soften(model: Model, constraints: Any, penalty: Any) -> Any:
    store = model._store
    if constraints is None:
        constraints = {}
        for each in model.list_constraints():
            if _obstacle(store, each._row) is None:
                # Different labels can print alike.
                constraints[each if each.name in constraints else each.name] = each
    choice = Choice(store, model._directory, priced=penalty is not None)
    shape = choice.take(constraints, 0.0 if penalty is None else penalty)
    rows, prices = np.array(choice.rows, dtype=np.int64), np.array(choice.prices)
    _check(store, rows, prices, choice.priced)
    least = None if choice.priced or not len(rows) else _least_violation(model, rows)
    violations = _add_violations(model, rows, prices)
    if least is not None:
        model.add(
            _sum(store, violations.indices) <= least * (1 + ROUND_OFF), _free_name(model._directory, "least_violation")
        )
    return shape(violations)


class Choice:
    """Flattens the constraints and their penalties."""

    def __init__(self, store: Store, directory: Directory, priced: bool) -> None:
        self.store, self.directory, self.priced = store, directory, priced
        self.rows: list[int] = []
        self.prices: list[float] = []

    def take(self, given: Any, penalty: Any) -> Callable[[Sparse], Any]:
        """Returns the function that gives the violations, one row of a matrix each, the shape of `given`."""
        given = self.found(given)
        if isinstance(given, Constraint | Constraints):
            return self.take_rows(given, penalty)
        if isinstance(given, Linear | Collection | Set) or not isinstance(given, Iterable):
            raise InvalidTypeError(
                f"m.soften takes constraints, their names, or a list or dict of those, not {messages.brief(given)}. "
                "To soften a bound, write it as a constraint."
            )
        pairs = given.items() if isinstance(given, Mapping) else enumerate(given)
        members = {key: self.found(member) for key, member in pairs}
        shapes = {
            key: self.take(member, price)
            for (key, member), price in zip(members.items(), _spread(penalty, members), strict=True)
        }
        if isinstance(given, Mapping):
            return lambda violations: {key: shape(violations) for key, shape in shapes.items()}
        return lambda violations: [shape(violations) for shape in shapes.values()]

    def found(self, given: Any) -> Any:
        return self.directory.find(self.store, given, variables=False) if isinstance(given, str) else given

    def take_rows(self, given: Constraint | Constraints, penalty: Any) -> Callable[[Sparse], Any]:
        store, numbers = self.store, numbers_in(self.store, given)
        subject = f"The penalty of {given._title() if isinstance(given, Constraints) else given.name}"
        first = len(self.rows)
        self.rows += numbers.tolist()
        if isinstance(given, Constraints):
            self.prices += aligning.numbers_for(given._layout, given._title(), penalty, subject).tolist()

            def shape(violations: Sparse) -> Any:
                part = violations[first : first + len(numbers)]
                terms = Terms(part.indptr, part.indices, part.data, np.zeros(len(numbers)))
                return operators.expressions(given._layout, store, terms)

            return shape
        if (price := real_numbers.as_float(penalty)) is None:
            raise InvalidTypeError(f"{subject} is {messages.brief(penalty)}. Give one number.")
        self.prices.append(price)
        return lambda violations: _sum(store, violations.indices[slice(*violations.indptr[first : first + 2])])


def _spread(penalty: Any, members: dict[Any, Any]) -> list[Any]:
    """One penalty for each member: the same, by position, or from a dict by the member, its name or its key."""
    if not isinstance(penalty, Iterable) or isinstance(penalty, str) or real_numbers.as_float(penalty) is not None:
        return [penalty] * len(members)
    if not hasattr(penalty, "items"):
        listed = list(penalty)
        if len(listed) != len(members):
            raise InvalidValueError(
                f"m.soften has {len(members)} constraints and {len(listed)} penalties. Give one each, or one for all."
            )
        return listed
    table, spread = dict(penalty.items()), []
    for key, member in members.items():
        name = member._title() if isinstance(member, Collection) else getattr(member, "name", None)
        found = [table[alias] for alias in (member, name, key) if isinstance(alias, Hashable) and alias in table]
        if not found:
            raise InvalidValueError(f"penalty has no entry for {name or key!r}. Give one for each.")
        spread.append(found[0])
    return spread


def _obstacle(store: Store, row: int) -> str | None:
    columns, _ = store.rows.terms(row)
    if store.penalties and any(column in store.penalties for column in columns.tolist()):
        return "it already has a violation in it. To change the price, put that violation in the objective"
    if len(columns) == 1 and printing.function_at(store, int(columns[0]))[0] >= kinds.SOS1:
        return "a special ordered set has no side to miss by an amount. Remove it instead"
    if (store.kind[columns] == RELATION).any():
        return "a ratio or an implication must stand alone. Multiply the ratio out, or give it a variable for slack"
    return None


def _check(store: Store, rows: Integers, prices: Floats, priced: bool) -> None:
    seen = set()
    for row, price in zip(rows.tolist(), prices.tolist(), strict=True):
        if store.rows.sense[row] < 0:
            raise messages.removed_constraint(store, row)
        reason = "it is listed twice. List it once" if row in seen else _obstacle(store, row)
        if priced and not 0 < price < math.inf:
            reason = f"its penalty is {messages.spelled(price)}. Give a positive, finite price per unit of violation"
        if reason:
            raise InvalidValueError(f"Cannot soften {store.row_names.name(row)}: {reason}.")
        seen.add(row)
    if priced and (store.kind[store.objective[0]] == RELATION).any():
        raise InvalidValueError(
            f"A penalty cannot be added to the ratio {printing.column(store, int(store.objective[0][0]))}, which is "
            "the objective. Leave the penalty out, to get the least violation."
        )


def _least_violation(model: Model, rows: Integers) -> float:
    """Found in a copy, so that the model is as it was if there is none."""
    trial = model.copy()
    violations = _add_violations(trial, rows, np.zeros(len(rows)))
    # Penalties of earlier calls play no part in this total.
    trial._store.penalties = {}
    trial.minimize(_sum(trial._store, violations.indices))
    try:
        solution = trial.solve(gap=0.0)
    except MissingBoundError:
        # A softened row bounds nothing.
        solution = trial.solve("simplex", gap=0.0)
    if solution.status is Status.interrupted:
        raise KeyboardInterrupt
    if solution.status is not Status.optimal:
        infeasible = solution.status is Status.infeasible
        reason = f"\n{solution.conflict(CONFLICT_SECONDS)}" if infeasible else f" {solution.message}"
        raise InvalidValueError(
            f"With those constraints softened, the status of model {model.name!r} is '{solution.status}', so it is "
            f"left as it was. Soften others too; bounds and integrality always stay hard.{reason}"
        )
    return max(solution.objective, 0.0)


def _add_violations(model: Model, rows: Integers, prices: Floats) -> Sparse:
    """Returns a matrix with a 1 for the shortfall and for the excess of each row, where it has those sides."""
    store, directory = model._store, model._directory
    start, index, value, lower, upper, sense = store.rows.arrays()
    owners, is_excess = np.nonzero(np.isfinite(np.column_stack([lower[rows], upper[rows]])))
    first = store.add_columns(len(owners), 0.0, np.inf, CONTINUOUS)
    columns = np.arange(first, store.count, dtype=np.int32)
    for column, row, excess in zip(columns.tolist(), rows[owners].tolist(), is_excess.tolist(), strict=True):
        name = _free_name(directory, element_name("excess" if excess else "shortfall", store.row_names.name(row)))
        store.column_names.single[column], directory.variables[name] = name, column
    shape = (store.rows.count, store.count)
    added = scipy.sparse.csr_array((1.0 - 2.0 * is_excess, (rows[owners], columns)), shape=shape)
    matrix = scipy.sparse.csr_array((value, index, start), shape=shape) + added
    # New arrays, since earlier solutions share the old ones.
    store.rows = rows_from(matrix.indptr, matrix.indices, matrix.data, lower, upper, sense)
    store.penalties = store.penalties | dict(zip(columns.tolist(), prices[owners].tolist(), strict=True))
    set_objective(store, model.objective, store.maximize)
    starts = np.searchsorted(owners, np.arange(len(rows) + 1)).astype(np.int32)
    return scipy.sparse.csr_array((np.ones(len(columns)), columns, starts), shape=(len(rows), store.count))


def _sum(store: Store, columns: Any) -> Expression:
    return expression_from(store, np.array(columns, dtype=np.int32), np.ones(len(columns)), 0.0)


def _free_name(directory: Directory, name: str) -> str:
    while name in directory.variables or name in directory.constraints:
        name += "'"
    return name
