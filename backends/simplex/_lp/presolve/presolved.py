"""A reduced problem, and the way from its solutions back to the original's."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NoReturn

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike

from linform.backends._contract import AT_LOWER, AT_UPPER, AT_ZERO, BASIC, Settings, Status
from linform.backends.simplex._lp.presolve import buffers, driver
from linform.backends.simplex._lp.presolve.postsolve import Solution
from linform.backends.simplex._lp.presolve.rules import loose_bounds
from linform.backends.simplex._lp.presolve.state import Problem
from linform.transforms._forms import General
from linform.transforms._step import BasicSolution, Step
from linform.transforms._types import Floats, Indices, Mask

# From the contract's basis codes to the rules' sides, and back; side −1 reads the last item.
_CODES = np.array([BASIC, AT_UPPER, AT_ZERO, AT_LOWER], dtype=np.int8)
_SIDES = np.zeros(4, dtype=np.int32)
_SIDES[_CODES] = (0, 1, 2, -1)


class BasisStep(Step):
    """A step that maps an LP's answer back only as a whole basic solution, so that the identity would be wrong."""

    def _refuse(self) -> NoReturn:
        raise NotImplementedError(f"{type(self).__name__} maps this back only as part of a basic solution.")

    def recover_point(self, x: Floats) -> Floats:
        self._refuse()

    def recover_ray(self, direction: Floats) -> Floats:
        self._refuse()

    def recover_duals(self, duals: Floats) -> Floats:
        self._refuse()


class Presolved(BasisStep):
    """The outcome of presolving a minimisation.

    `status` is None, or says that the problem is `infeasible`, or `unbounded` unless it is infeasible. `lp` is the
    reduced problem, with the same objective values; it is the original itself if there is a status or nothing changed.
    `rows` and `columns` give the original index of each of its rows and columns. `own_bounds` are its columns' bounds
    without those that were added only to help the dual simplex method.
    """

    def __init__(self, original: General, run: driver.Driver) -> None:
        problem = run.problem
        if problem.out_of_memory:
            raise MemoryError("presolve ran out of memory")
        self._original = original
        self.status = Status.infeasible if problem.infeasible else Status.unbounded if problem.unbounded else None
        self.rows: Indices = np.flatnonzero(problem.rows.alive).astype(np.int32)
        self.columns: Indices = np.flatnonzero(problem.columns.alive).astype(np.int32)
        lower, upper = np.asarray(problem.columns.lower)[self.columns], np.asarray(problem.columns.upper)[self.columns]
        self.own_bounds = lower, upper
        changed = problem.integral or (len(self.rows), len(self.columns)) != original.A.shape
        if not (problem.integral or run.stopped):
            implied = np.asarray(run.primal_bounds.bound)
            lower = loose_bounds.apply(lower, implied[::2][self.columns], -1)
            upper = loose_bounds.apply(upper, implied[1::2][self.columns], 1)
            changed = changed or bool((lower != original.lb).any() or (upper != original.ub).any())
        if self.status or not changed:
            self.lp, self.own_bounds = original, (original.lb, original.ub)
            self.rows, self.columns = (np.arange(size, dtype=np.int32) for size in original.A.shape)
            self._stack, self._merges = np.zeros(0), []
        else:
            self.lp = self._extract(problem, lower, upper)
            self._stack, self._merges = np.asarray(problem.stack)[: problem.height], run.parallel.merges

    def recover_basic_solution(self, solution: BasicSolution) -> BasicSolution:
        """Maps a basic solution of the reduced LP to one of the original, which is optimal if the first was."""
        x, duals, column_basis, row_basis = solution
        lp, (row_count, column_count) = self.lp, self._original.A.shape
        point: Floats = _scatter(x, self.columns, column_count)
        all_duals = _scatter(duals, self.rows, row_count)
        kept_duals = all_duals[self.rows]
        reduced_costs = lp.c - kept_duals @ lp.A
        sides = _sides(column_basis, lp.lb == lp.ub, reduced_costs)
        loose_bounds.undo(sides, *self.own_bounds)
        column_side = _scatter(sides, self.columns, column_count, np.int32)
        row_side = _scatter(_sides(row_basis, lp.row_lb == lp.row_ub, kept_duals), self.rows, row_count, np.int32)
        self._undo(True, point, all_duals, _scatter(reduced_costs, self.columns, column_count), column_side, row_side)
        return BasicSolution(point, all_duals, _CODES[column_side], _CODES[row_side])

    def recover_point(self, x: ArrayLike) -> Floats:
        """Maps a feasible point of the reduced MIP to one of the original with the same objective."""
        (row_count, column_count), integer = self._original.A.shape, self._original.integer
        point: Floats = _scatter(x, self.columns, column_count)
        point[integer] = np.round(point[integer])
        sides = np.zeros(column_count, dtype=np.int32), np.zeros(row_count, dtype=np.int32)
        self._undo(False, point, np.zeros(row_count), np.zeros(column_count), *sides)
        point[integer] = np.round(point[integer]) + 0.0
        return point

    def source_columns(self) -> Indices:
        return self.columns

    def forward_point(self, x: ArrayLike) -> Floats:
        """Maps a point of the original to the reduced problem, where it may be infeasible if it was not optimal."""
        point = np.array(x, dtype=np.float64)
        for kept, removed, ratio in self._merges:
            point[kept] += ratio * point[removed]
        return point[self.columns]

    def _undo(self, has_basis: bool, *arrays: Any) -> None:
        views: list[Any] = [array.data for array in (self._stack, *arrays)]
        solution = Solution(*views)
        solution.has_basis = has_basis
        driver.undo(solution)

    def _extract(self, problem: Problem, lower: Floats, upper: Floats) -> General:
        starts, indices = buffers.wholes(len(self.rows) + 1), buffers.wholes(problem.nonzeros)
        values = buffers.reals(problem.nonzeros)
        driver.extract(problem, buffers.wholes(problem.rows.count), starts, indices, values)
        arrays = (np.asarray(values), np.asarray(indices), np.asarray(starts))
        vectors = {
            "c": np.asarray(problem.cost)[self.columns],
            "lb": lower,
            "ub": upper,
            "row_lb": np.asarray(problem.rows.lower)[self.rows],
            "row_ub": np.asarray(problem.rows.upper)[self.rows],
            "integer": self._original.integer[self.columns] & problem.integral,
        }
        for array in (*arrays, *vectors.values()):
            array.flags.writeable = False
        matrix = scipy.sparse.csr_array(arrays, shape=(len(self.rows), len(self.columns)))
        return General._trusted(A=matrix, offset=problem.offset, maximize=False, **vectors)


def presolve(lp: General, settings: Settings) -> Presolved:
    """Reduces a minimisation whose bounds do not cross, without regard to integrality."""
    run = driver.Driver(Problem(lp, False), settings.stop)
    run.run()
    return Presolved(lp, run)


def presolve_integer(
    lp: General,
    settings: Settings,
    probing: float = 1.0,
    stop: Callable[[], Status | None] | None = None,
    protected: Mask | None = None,
    merges: bool = False,
) -> Presolved:
    """Reduces a minimisation with integer columns. `probing` scales the work allowed for probing.

    `stop` is asked at even intervals of work, in place of the settings. A `protected` column keeps every value that it
    has in a feasible point, and leaves only if it has just one. `merges` allows clique merging, which depends on the
    order of the columns and so spoils symmetry.
    """
    run = driver.Driver(Problem(lp, True, protected), stop or settings.stop)
    run.run_integer(probing, merges)
    return Presolved(lp, run)


def _scatter(values: ArrayLike, places: Indices, size: int, dtype: type = np.float64) -> Any:
    if np.shape(values) != places.shape:
        raise ValueError(f"expected {len(places)} values for the presolved problem, not shape {np.shape(values)}")
    full: Any = np.zeros(size, dtype=dtype)
    full[places] = values
    return full


def _sides(codes: ArrayLike, fixed: Any, duals: Floats) -> Any:
    """Where the two bounds meet, the sign of the dual tells which of them holds."""
    sides = _SIDES[np.asarray(codes, dtype=np.intp)]
    return np.where(fixed & (sides != 0), np.where(duals < 0, 1, -1), sides)
