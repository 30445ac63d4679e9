"""`from_pulp`: a model from a problem of PuLP 3 or 4, by way of matrices and names in bulk."""

from __future__ import annotations

import collections
import itertools
import sys
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
import scipy.sparse

from linform._algebra.ordered_sets import sos1, sos2
from linform._model.model import Model
from linform._model.reading import model_from
from linform.transforms._errors import InvalidTypeError, InvalidValueError, LinformError
from linform.transforms._forms import General
from linform.transforms._names import unused
from linform.transforms._types import Floats, Mask, Sparse

# PuLP's codes for the sense of the objective, and for that of a constraint.
MINIMIZE, MAXIMIZE = 1, -1
AT_MOST, EQUAL, AT_LEAST = -1, 0, 1
# A special ordered set: its order, its key, and its members with their weights.
OrderedSet: TypeAlias = tuple[int, Any, list[tuple[Any, float]]]


def from_pulp(problem: Any) -> Model:
    """A model with the variables, constraints and objective of a `pulp.LpProblem`, under the same names.

    It is a copy: look things up in it by name, as in `model[x.name]`. Special ordered sets come too, and what it
    cannot hold raises an error that names it. Values from PuLP's solves, and its solver, are no part of a model.
    """
    # Whoever holds a problem has imported PuLP already.
    pulp = sys.modules.get("pulp")
    if pulp is None or not isinstance(problem, pulp.LpProblem):
        raise InvalidTypeError(
            f"from_pulp() takes a pulp.LpProblem, not a {type(problem).__name__}. For a file, use read(path)."
        )
    if problem.sense not in (MINIMIZE, MAXIMIZE):
        raise InvalidValueError(f"The PuLP problem has the sense {problem.sense!r}. Give it LpMinimize or LpMaximize.")
    variables, sets = _variables_and_sets(problem)
    column_names = _distinct("variable", [variable.name for variable in variables])
    column_of = dict(zip(column_names, itertools.count()))
    if hasattr(problem, "has_sos"):
        row_names, constraints, matrix = _rows_of_pulp_4(problem, column_of)
    else:
        row_names, constraints, matrix = _rows_of_pulp_3(problem, variables)
    costs, offset = _objective(problem.objective, column_of)
    lb = _bounds([variable.lowBound for variable in variables], -np.inf)
    ub = _bounds([variable.upBound for variable in variables], np.inf)
    senses = np.array([constraint.sense for constraint in constraints])
    sides = 0.0 - np.array([constraint.constant for constraint in constraints], np.float64)
    row_lb, row_ub = np.where(senses == AT_MOST, -np.inf, sides), np.where(senses == AT_LEAST, np.inf, sides)
    kinds = np.array([variable.cat for variable in variables], object)
    integer = kinds == "Integer"

    # PuLP 3 itself takes any other word for "Continuous".
    _require(integer | (kinds == "Continuous"), "variable", column_names, "a `cat` of 'Continuous' or 'Integer'")
    _require((lb < np.inf) & (ub > -np.inf), "variable", column_names, "bounds that are finite or None")
    _require(np.isfinite(costs), "variable", column_names, "a finite cost")
    _require(np.isin(senses, (AT_MOST, EQUAL, AT_LEAST)), "constraint", row_names, "a sense of <=, == or >=")
    _require((row_lb < np.inf) & (row_ub > -np.inf), "constraint", row_names, "a finite right-hand side")
    _require(np.isfinite(matrix @ np.zeros(len(costs))), "constraint", row_names, "finite coefficients")

    # PuLP's own solves leave behind a variable fixed at 0, which stands in for an empty objective.
    if problem.dummyVar is not None and (dummy := column_of.get(problem.dummyVar.name)) is not None:
        kept = np.arange(len(costs)) != dummy
        costs, matrix, lb, ub, integer = costs[kept], matrix[:, kept], lb[kept], ub[kept], integer[kept]
        del column_names[dummy]
    lp = General(costs, matrix, row_lb, row_ub, lb, ub, integer, offset, problem.sense == MAXIMIZE)
    model = model_from(lp, str(problem.name), column_names, row_names)
    if sets:
        _add_sets(model, sets, column_names, {*column_names, *row_names})
    return model


def _add_sets(model: Model, sets: list[OrderedSet], column_names: list[str], taken: set[str]) -> None:
    members = dict(zip(column_names, model.list_variables(), strict=True))
    for order, key, pairs in sets:
        name = unused(f"sos{order}" if key is None or key == "" else str(key), taken)
        taken.add(name)
        try:
            weights = [weight for _, weight in pairs]
            model.add((sos1 if order == 1 else sos2)([members[each.name] for each, _ in pairs], weights), name)
        except LinformError as error:
            raise InvalidValueError(f"The set {key!r} of the PuLP problem cannot be carried over. {error}") from error


def _variables_and_sets(problem: Any) -> tuple[list[Any], list[OrderedSet]]:
    variables = problem.variables()
    if hasattr(problem, "has_sos"):
        exported = problem.toRustModel().sos_export() if problem.has_sos() else []
        return variables, [(order, key, [(variables[j], w) for j, w in pairs]) for order, key, pairs in exported]
    groups = ((1, problem.sos1), (2, problem.sos2))
    sets = [(order, key, list(members.items())) for order, group in groups for key, members in group.items()]
    # PuLP 3 does not list a member that is in no row and has no cost.
    members = [member for _, _, pairs in sets for member, _ in pairs]
    return list({id(each): each for each in (*variables, *members)}.values()) if sets else variables, sets


def _rows_of_pulp_3(problem: Any, variables: list[Any]) -> tuple[list[str], list[Any], Sparse]:
    """Each row is a dict from variable to coefficient, which is read with no loop in Python."""
    # Only these keys are sure to be the rows' names, and the public way to them warns of its removal in PuLP 4.
    named = problem._constraints
    rows = [constraint.expr for constraint in named.values()]
    column_of = dict(zip(map(id, variables), itertools.count()))
    starts = np.cumsum([0, *map(len, rows)])
    columns = np.fromiter(map(column_of.__getitem__, map(id, itertools.chain.from_iterable(rows))), np.int64)
    values = np.fromiter(itertools.chain.from_iterable(row.values() for row in rows), np.float64)
    matrix = scipy.sparse.csr_array((values, columns, starts), (len(rows), len(variables)))
    return _distinct("constraint", [str(name) for name in named]), list(named.values()), matrix


def _rows_of_pulp_4(problem: Any, column_of: dict[str, int]) -> tuple[list[str], list[Any], Sparse]:
    """The rows are read one by one: `problem.coefficients()` takes time in proportion to rows times columns."""
    constraints = problem.constraints()
    starts, columns, values = [0], [], []
    for constraint in constraints:
        terms = constraint.items()
        columns += [column_of[variable.name] for variable, _ in terms]
        values += [value for _, value in terms]
        starts.append(len(values))
    entries = np.array(values, np.float64), np.array(columns, np.int64), starts
    matrix = scipy.sparse.csr_array(entries, (len(constraints), len(column_of)))
    return _distinct("constraint", [constraint.name for constraint in constraints]), constraints, matrix


def _objective(objective: Any, column_of: dict[str, int]) -> tuple[Floats, float]:
    if objective is None:
        return np.zeros(len(column_of)), 0.0
    terms = objective.items()
    columns = np.array([column_of[variable.name] for variable, _ in terms], np.int64)
    costs = np.bincount(columns, np.array([cost for _, cost in terms], np.float64), len(column_of))
    return costs.astype(np.float64), float(objective.constant)


def _bounds(bounds: list[Any], absent: float) -> Floats:
    return np.array([absent if bound is None else bound for bound in bounds], np.float64)


def _distinct(kind: str, names: list[str]) -> list[str]:
    if len(set(names)) < len(names):
        name, count = collections.Counter(names).most_common(1)[0]
        raise InvalidValueError(
            f"The PuLP problem has {count} {kind}s named {name!r}, and in a model each name finds one. Rename them; "
            "note that PuLP turns spaces into underscores."
        )
    return names


def _require(holds: Mask, kind: str, names: Sequence[str], what: str) -> None:
    if not holds.all():
        name = names[int(holds.argmin())]
        raise InvalidValueError(f"The {kind} {name!r} of the PuLP problem needs {what}. Correct it.")
