"""Special ordered sets."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np

from linform._algebra import messages
from linform._algebra.collection import ExpressionCollection
from linform._algebra.operations import aligning, functions, operators
from linform._algebra.scalars.constraint import Constraint
from linform._algebra.scalars.definitions import define_many
from linform._algebra.scalars.expression import Linear, constant_expression, variable_at
from linform._storage.store import FUNCTION, REMOVED
from linform.transforms._errors import InvalidTypeError, InvalidValueError
from linform.transforms._functions import kinds


def sos1(variables: Any, weights: Any = None) -> Constraint:
    """The constraint that at most one of the variables is other than zero: a special ordered set of type 1.

    Args:
        variables: A list, a dict's values, or all the elements of an array.
        weights: A distinct number for each, by position or by label. They only guide a solver's branching.
    """
    return _ordered_set(kinds.SOS1, "lf.sos1", variables, weights)


def sos2(variables: Any, weights: Any = None) -> Constraint:
    """The constraint that at most two of the variables, and only neighbours, are other than zero: a set of type 2.

    Args:
        variables: A list, a dict's values, or all the elements of an array.
        weights: A distinct number for each, by position or by label, which puts them in order. By default the order is
            the given one, whatever the labels are.
    """
    return _ordered_set(kinds.SOS2, "lf.sos2", variables, weights)


def _ordered_set(kind: int, caller: str, variables: Any, weights: Any) -> Constraint:
    if isinstance(variables, Mapping) and not isinstance(variables, ExpressionCollection):
        if isinstance(weights, Mapping):
            for key in [key for key in variables if key not in weights][:1]:
                raise InvalidValueError(f"The weights of {caller} have no entry for {key!r}. Give one for each.")
            weights = [weights[key] for key in variables]
        variables = list(variables.values())
    array = _members(variables, caller)
    if not array.size:
        return constant_expression(0.0) <= 0
    store, terms = array._store, array._flat()
    plain = (np.diff(terms.start) == 1) & (terms.constants == 0)
    if plain.any():
        entries = terms.start[:-1][plain]
        codes = store.kind[terms.columns[entries]]
        plain[plain] = (terms.values[entries] == 1) & ((codes < FUNCTION) | (codes == REMOVED))
    for place in np.flatnonzero(~plain)[:1].tolist():
        raise InvalidTypeError(
            f"The members of {caller} are variables, and {messages.brief(operators.element(store, terms, place))} is "
            "none. Give it a variable of its own, with an equation. Weights go in weights=."
        )
    keys = np.arange(1.0, array.size + 1)
    if weights is not None:
        keys = aligning.numbers_for(array._layout, f"the members of {caller}", weights, f"The weights of {caller}")
    order = np.argsort(keys, kind="stable")
    columns, keys = terms.columns[order], keys[order]
    name, ranked = store.column_names.name, np.sort(columns)
    for column in ranked[1:][np.diff(ranked) == 0][:1].tolist():
        raise InvalidValueError(f"{caller} has the variable {name(column)} twice. List each member once.")
    for place in np.flatnonzero(keys[1:] == keys[:-1])[:1].tolist():
        raise InvalidValueError(
            f"In {caller}, {name(int(columns[place]))} and {name(int(columns[place + 1]))} both have the weight "
            f"{keys[place]:g}. The weights put the members in order, so give each its own."
        )
    (column,) = define_many(store, kind, terms._replace(columns=columns, constants=keys), [len(keys)])
    return +variable_at(store, int(column)) <= 0


def _members(variables: Any, caller: str) -> Any:
    if isinstance(variables, ExpressionCollection):
        return variables
    if isinstance(variables, Set):
        raise InvalidTypeError(f"A Python set has no order, so {caller} would vary by run. Pass a list.")
    if isinstance(variables, str | Linear) or not isinstance(variables, Iterable):
        raise InvalidTypeError(
            f"{caller} takes a list or an array of variables, as in {caller}([x, y, z]), not "
            f"{messages.brief(variables)}."
        )
    return functions.as_array(variables if hasattr(variables, "shape") else list(variables), caller)
