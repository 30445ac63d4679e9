"""Compiles and solves the variants of a model. Each is an edited copy of its store, so every rewrite applies to it.

Its rows are the model's, then one for each ranked objective, then the lazy rows, then those that exclude solutions.
"""

from __future__ import annotations

import functools
import math
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np

from linform._model.compiling import compile_store, structure_of
from linform._model.loops.callback import Callback
from linform._model.objective import all_objectives
from linform._model.start import start_from_values
from linform._results.compiled import Compiled, StoreNames
from linform._results.point import Point
from linform._results.solution import Solution
from linform._storage.sparse_rows import AT_LEAST, AT_MOST
from linform._storage.store import FUNCTION, INTEGER, RELATION, SEMI_INTEGER, Store
from linform.backends._contract import Status
from linform.backends._pipeline.loops.subject import Region, Trial, Value, Variant
from linform.backends._pipeline.result import PROOFS, Result
from linform.backends._pipeline.solve import run
from linform.backends._proof import points
from linform.backends._proof.discrete import check_discrete
from linform.transforms._errors import InvalidValueError, NoValueError
from linform.transforms._objectives import Objective
from linform.transforms._rewrites.integer_bounds import round_integer_bounds
from linform.transforms._types import Floats, Indices, Integers

if TYPE_CHECKING:
    from linform._model.model import Model


class Variants:
    """The subject of the loops. `compiled` is the model as it stands, and `arguments` are those of Model.solve."""

    def __init__(self, model: Model, compiled: Compiled, backend: Any, arguments: dict[str, Any], lazy: Any) -> None:
        self.model, self.store, self.compiled = model, model._store, compiled
        self.backend, self.arguments, self.exact = backend, arguments, bool(arguments["exact"])
        self.objectives = all_objectives(self.store)
        self.separator = None if lazy is None else Callback(model, lazy)
        if self.exact and any(self._is_ratio(objective) for objective in self.objectives[:-1]):
            raise InvalidValueError(
                "exact=True cannot hold a ratio at its optimum for the sake of a later objective. Leave out "
                "exact=True, or solve for the ratio alone and add a constraint on it."
            )

    def compile(self, variant: Variant) -> Compiled:
        store = self.store.copy()
        columns, values, constant, store.maximize, *_ = self.objectives[len(variant.limits)]
        store.objective = columns, values, constant
        if len(self.objectives) > 1:
            for rank in range(len(self.objectives)):
                self._add_objective(store, rank, variant.limits)
        if self.separator is not None:
            first = store.rows.extend(*self.separator.rows.arrays())
            store.row_names.add_block(first, [f"lazy row {row + 1}" for row in range(self.separator.count)], None)
        if variant.region is not None:
            self._restrict(store, variant.region)
        if variant.radius is not None:
            for bounds, sign in ((store.lower, -1), (store.upper, 1)):
                lacking = self.compiled.columns[np.isinf(bounds[self.compiled.columns])]
                bounds[lacking] = sign * math.ceil(variant.radius)
        return compile_store(store, structure_of(store))

    def solve(
        self, problem: Compiled, variant: Variant, start: Floats | None, **arguments: Any
    ) -> tuple[Compiled, Result]:
        store, search = _store_of(problem), arguments.pop("search")
        arguments = self.arguments | arguments | {"start": None if start is None else self._start(problem, start)}
        if self.exact and variant.limits:
            problem, result = self._solve_exactly(problem, variant.limits, arguments)
        else:
            arguments |= {} if search is None or problem.fraction is not None else {"search": search}
            problem, result = self.model._solve_compiled(store, problem, self.backend, arguments)
        return problem, Solution._checked(store, self.model._directory, problem, result, advise=False)._result

    def completed(self, problem: Compiled, start: Floats) -> Result | None:
        lp = problem.lp
        if not isinstance(point := check_discrete(lp, self._start(problem, start)), points.Point):
            return None
        result = Result(
            **PROOFS,
            status=Status.time_limit,
            message="",
            _x=point.x,
            _activity=point.activity,
            _objective=float(lp.c @ point.x) + lp.offset + 0.0,
            _bound=math.inf if lp.maximize else -math.inf,
            _integer=bool(lp.integer.any()) or lp._discrete is not None,
            _trace=None,
        )
        result = Solution._checked(_store_of(problem), self.model._directory, problem, result)._result
        return result if result.feasible else None

    def terms(self, trial: Trial, rank: int) -> tuple[Value, float]:
        columns, values, *_ = self.objectives[rank]
        point = Point(self.store, trial.problem, trial.result.x)
        try:
            terms = values * point.read(columns)
            size = float(max(np.abs(terms).sum(), np.abs(values).max(initial=0.0)))
            if trial.result._exact is None:
                return math.fsum(terms.tolist()), size
            from linform._results.exact import ExactPoint

            return ExactPoint(self.store, trial.problem, trial.result._exact_value("x")).sum(columns, values, 0.0), size
        except NoValueError:
            return math.nan, math.nan

    def integers(self) -> tuple[Integers, Floats, Floats]:
        lp = round_integer_bounds(self.compiled.lp)
        return self._integers, lp.lb[self._integers], lp.ub[self._integers]

    @functools.cached_property
    def _integers(self) -> Integers:
        return np.flatnonzero(self.compiled.lp.integer[: len(self.compiled.columns)])

    def _start(self, problem: Compiled, values: Floats) -> Floats:
        return start_from_values(_store_of(problem), problem, values)

    def _is_ratio(self, objective: Objective) -> bool:
        return bool((self.store.kind[objective.columns] == RELATION).any())

    def _add_objective(self, store: Store, rank: int, limits: tuple[Value, ...]) -> None:
        """Every objective has a row, if only a removed one, so that the others keep their numbers for a warm start."""
        objective = self.objectives[rank]
        values, lower, upper = objective.values, -math.inf, math.inf
        sense = AT_LEAST if objective.maximize else AT_MOST
        if rank < len(limits):
            side = _outward(limits[rank], objective.maximize)
            if not self.exact and 0 < (largest := np.abs(values).max(initial=0.0)) < 1:
                # A solver's tolerance is absolute, and would be all of an objective with tiny costs.
                factor = math.ldexp(1.0, 1 - math.frexp(largest)[1])
                values, side = values * factor, side * factor
            lower, upper = (side, upper) if objective.maximize else (lower, side)
        elif rank == len(limits) or not (store.kind[objective.columns] == FUNCTION).any():
            # A later objective with functions stays as a row without sides: piecewise confines its argument.
            sense = -sense
            store.removed_rows += 1
        _add_row(store, f"objective {rank + 1}", objective.columns, values, lower, upper, sense)

    def _restrict(self, store: Store, region: Region) -> None:
        columns, (lower, upper) = self.compiled.columns[self._integers], region.box()
        store.lower[columns] = np.maximum(store.lower[columns], lower)
        store.upper[columns] = np.minimum(store.upper[columns], upper)
        store.kind[columns[(store.kind[columns] == SEMI_INTEGER) & ((lower > 0) | (upper < 0))]] = INTEGER
        for variables, signs, side in region.exclusions:
            _add_row(store, "a listed solution", self.compiled.columns[variables], signs, side, math.inf, AT_LEAST)

    def _solve_exactly(
        self, problem: Compiled, limits: tuple[Value, ...], arguments: dict[str, Any]
    ) -> tuple[Compiled, Result]:
        """An optimum such as 1/3 is no float, so the rows that hold the objectives get their sides in rationals."""
        from linform._model.exactly import solve_with_functions
        from linform.backends._pipeline.exactly import Statement
        from linform.backends._proof.rational import objects, rational_of
        from linform.backends._proof.rational_lp import RationalLP

        def with_limits(stated: RationalLP) -> RationalLP:
            rows = stated.columns + len(self.compiled.rows) + np.arange(len(limits))
            sides = objects(map(rational_of, limits))
            is_floor = np.array([objective.maximize for objective in self.objectives[: len(limits)]])
            return stated.with_bounds(rows, np.where(is_floor, sides, -math.inf), np.where(is_floor, math.inf, sides))

        if problem.written is not None:
            return solve_with_functions(_store_of(problem), problem, self.backend, arguments, with_limits)
        statement = Statement(with_limits(RationalLP.read(problem.lp)))
        return problem, run(problem.lp, self.backend, statement=statement, **arguments)


def _store_of(problem: Compiled) -> Store:
    """The copy that the problem was compiled from."""
    names = problem.lp._names
    assert isinstance(names, StoreNames)
    return names.store


def in_own_store(own: Compiled, problem: Compiled) -> Compiled:
    """The problem of a variant as one of the model itself, compiled as `own`, with some rows that it does not have."""
    names = _store_of(problem).row_names
    added = tuple(map(names.name, problem.rows[len(own.rows) :].tolist()))
    return problem._replace(rows=own.rows, row_count=own.row_count, added=added)


def _add_row(
    store: Store, name: str, columns: Indices | Integers, values: Floats, lower: float, upper: float, sense: int
) -> None:
    row = store.rows.extend(np.array([0, len(columns)]), columns, values, lower, upper, sense)
    store.row_names.single[row] = name


def _outward(limit: Value, is_floor: bool) -> float:
    """A float that is no tighter than the limit, whether it is read in binary or as a decimal."""
    near = float(limit)
    if not isinstance(limit, Fraction) or limit == near == Fraction(repr(near)):
        return near
    return math.nextafter(near, -math.inf if is_floor else math.inf)
