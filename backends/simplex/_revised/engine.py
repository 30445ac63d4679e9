"""A linear program that stays loaded, to be edited and solved again from its last basis.

This is the interface of the revised simplex method. Indices and shapes are checked here, and every number that passes
in or out is in the caller's units: minimise cᵀx subject to row_lb ≤ Ax ≤ row_ub and lb ≤ x ≤ ub.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from linform.backends.simplex import _parameters as parameters
from linform.backends.simplex._linalg import raw
from linform.backends.simplex._revised import basis_transfer, codes, gil
from linform.backends.simplex._revised.driver import Driver
from linform.backends.simplex._revised.problem import Problem
from linform.backends.simplex._revised.snapshot import Snapshot
from linform.backends.simplex._revised.state import State

if TYPE_CHECKING:
    from linform.backends._contract import Settings
    from linform.transforms._types import Codes, Floats, Indices, Mask, Sparse

INFINITY = float("inf")
# These spread small seeds apart, since the first numbers that they give would all be near zero.
SEED_MULTIPLIER = 1000003
SEED_MODULUS = 2147483629
SEED_OFFSET = 12345


class Engine:
    """Variable j is column j, and variable `columns` + i is the activity of row i.

    `careful` asks for an optimum that is refined and checked in the caller's units, and `prefer_primal` for the primal
    method. `iterations` and `work`, a deterministic measure of time, count from the engine's creation.
    """

    def __init__(
        self, c: Floats, A: Sparse, row_lb: Floats, row_ub: Floats, lb: Floats, ub: Floats, settings: Settings
    ) -> None:
        self.columns = A.shape[1]
        self.seed = (settings.seed or 0) * SEED_MULTIPLIER % SEED_MODULUS + SEED_OFFSET
        self.stop: Callable[[], object] = settings.stop
        self.careful = False
        self.prefer_primal = False
        self.cold = True
        self.may_cross = False
        self.saved_bound = -INFINITY
        self.iterations = 0
        self.work = 0.0
        self.load_matrix(_indices(A.indptr), _indices(A.indices), _floats(A.data))
        problem = self.problem
        # A running mean of the work of a solve, which starts from a guess.
        self.usual_work = 1.0 * self.rows * problem.nonzeros
        problem.choose_scales()
        problem.scale_matrix()
        self.load_bounds(0, self.columns, _floats(lb), _floats(ub))
        self.load_bounds(self.columns, self.rows, _floats(row_lb), _floats(row_ub))
        problem.normalise_bounds()
        self.load_costs(_floats(c))
        self.state = State(problem, self.seed, self.stop)
        self.start()

    def load_matrix(self, row_start: Indices, row_index: Indices, row_value: Floats) -> None:
        if not len(row_index) == len(row_value) == row_start[len(row_start) - 1]:
            raise ValueError("the matrix is not in compressed row form")
        self.matrix = (row_start, row_index, row_value)
        self.rows = len(row_start) - 1
        self.problem = Problem(self.rows, self.columns, len(row_value))
        self.problem.load(row_start, row_index, row_value)
        self.loaded = False

    def load_costs(self, c: Floats) -> None:
        problem = self.problem
        _check_length(len(c), self.columns)
        problem.cost_scale = 1.0
        for j in range(self.columns):
            problem.cost[j] = c[j] * problem.scale[j]
        problem.normalise_costs()

    def load_bounds(self, first: int, count: int, lower: Floats, upper: Floats) -> None:
        _check_length(len(lower), count)
        _check_length(len(upper), count)
        for k in range(count):
            self.bound_variable(first + k, lower[k], upper[k])

    def bound_variable(self, j: int, lower: float, upper: float) -> None:
        problem = self.problem
        if j >= self.columns:
            lower, upper = -upper, -lower
        lower, upper = lower / problem.scale[j], upper / problem.scale[j]
        old_lower, old_upper = problem.lower[j], problem.upper[j]
        problem.set_bounds(j, lower, upper)
        if problem.lower[j] != old_lower or problem.upper[j] != old_upper:
            self.may_cross = self.may_cross or lower > upper
            if self.loaded:
                self.state.set_bounds(j, problem.lower[j], problem.upper[j])

    def start(self) -> None:
        self.driver = Driver(self.state)
        self.snapshot: Snapshot | None = None
        self.owner: list[bytearray] = []
        # The edge weight that each variable had when `set_basis` last found it basic; 0 if it never did.
        self.known_weight = raw.reals(self.owner, self.problem.size)
        self.loaded = True

    def watch(self, stop: Callable[[], object]) -> None:
        """Names the function that is called now and then during a solve, and stops it by returning something true."""
        self.stop = stop
        self.state.stop = stop
        self.state.next_poll = 0.0

    def set_bounds(self, j: int, lower: float, upper: float) -> None:
        _check_index(j, self.columns)
        self.bound_variable(j, lower, upper)

    def set_row_bounds(self, i: int, lower: float, upper: float) -> None:
        _check_index(i, self.rows)
        self.bound_variable(self.columns + i, lower, upper)

    def set_all_bounds(self, lower: Floats, upper: Floats) -> None:
        self.load_bounds(0, self.columns, lower, upper)

    def set_all_row_bounds(self, lower: Floats, upper: Floats) -> None:
        self.load_bounds(self.columns, self.rows, lower, upper)

    def set_cost(self, j: int, cost: float) -> None:
        _check_index(j, self.columns)
        self.problem.cost[j] = cost * self.problem.scale[j] * self.problem.cost_scale
        self.state.costs_modified = True
        self.snapshot = None

    def set_all_costs(self, c: Floats) -> None:
        self.load_costs(c)
        self.state.costs_modified = True
        self.snapshot = None

    def solve(self, iteration_limit: int, cutoff: float) -> int:
        """One of the outcomes in `codes`. CUTOFF means that the objective cannot be below `cutoff`."""
        state, problem = self.state, self.problem
        if self.may_cross:
            for j in range(problem.size):
                if problem.lower[j] > problem.upper[j]:
                    raw.zero_reals(self.driver.certificate.farkas, self.rows)
                    return codes.INFEASIBLE
            self.may_cross = False
        iterations, work = state.iterations, state.work()
        state.begin_solve(iteration_limit)
        expected = self.usual_work
        outcome = gil.solve(
            self.driver, expected, cutoff * problem.cost_scale, self.cold, self.prefer_primal, self.careful
        )
        self.usual_work = expected + parameters.USUAL_WORK_WEIGHT * (state.work() - work - expected)
        state.keep_factors = False
        self.cold = False
        self.iterations += state.iterations - iterations
        self.work += state.work() - work + parameters.CALL_VARIABLE_WORK * problem.size
        return outcome

    def objective(self) -> float:
        """The optimal cᵀx, or after an early end the dual objective, which is −∞ if none is known."""
        return self.driver.bound / self.problem.cost_scale

    def progress(self) -> tuple[str, int, int, int, int, float, float]:
        """During a solve: the method and its phase; the iterations, factorisations and repairs of a singular basis;
        the objective; and the infeasibility that the method works on."""
        state, dual = self.state, self.driver.in_dual
        return (
            "dual" if dual else "primal",
            state.phase,
            state.iterations,
            state.factors.generation,
            state.repairs,
            state.objective / self.problem.cost_scale,
            state.primal_infeasibility() if dual else state.dual_infeasibility(),
        )

    def effort(self) -> tuple[float, int]:
        """During a solve: the work since the rows last changed, and how many variables the method has yet to mend."""
        state, left = self.state, 0
        if self.driver.in_dual:
            for i in range(self.rows):
                left += (
                    max(state.basic_lower[i] - state.x[i], state.x[i] - state.basic_upper[i]) > state.primal_tolerance
                )
        else:
            for j in range(state.size):
                left += state.dual_violation(j) > state.dual_tolerance
        return state.work(), left

    def get_x(self, out: Floats) -> None:
        _check_length(len(out), self.columns)
        state, scale = self.state, self.problem.scale
        for j in range(self.columns):
            out[j] = state.value[j] * scale[j]
        for i in range(self.rows):
            if state.basic[i] < self.columns:
                out[state.basic[i]] = state.x[i] * scale[state.basic[i]] + 0.0

    def get_duals(self, out: Floats) -> None:
        _check_length(len(out), self.rows)
        reduced, scale = self.state.reduced, self.problem.scale
        for i in range(self.rows):
            out[i] = 0.0 - reduced[self.columns + i] / (scale[self.columns + i] * self.problem.cost_scale)

    def get_reduced_costs(self, out: Floats) -> None:
        _check_length(len(out), self.columns)
        reduced, scale = self.state.reduced, self.problem.scale
        for j in range(self.columns):
            out[j] = reduced[j] / (scale[j] * self.problem.cost_scale)

    def get_farkas(self, out: Floats) -> None:
        """After INFEASIBLE: multipliers that are positive on a row's lower side and negative on its upper side."""
        _check_length(len(out), self.rows)
        for i in range(self.rows):
            out[i] = self.driver.certificate.farkas[i] / self.problem.scale[self.columns + i] + 0.0

    def get_ray(self, out: Floats) -> None:
        _check_length(len(out), self.columns)
        for j in range(self.columns):
            out[j] = self.driver.certificate.ray[j] * self.problem.scale[j] + 0.0

    def get_basis(self, column_codes: Codes, row_codes: Codes) -> None:
        _check_length(len(column_codes), self.columns)
        _check_length(len(row_codes), self.rows)
        for j in range(self.columns):
            column_codes[j] = _code(self.state, j)
        for i in range(self.rows):
            row_codes[i] = _code(self.state, self.columns + i)

    def basis(self) -> tuple[Codes, Codes]:
        column_codes, row_codes = np.empty(self.columns, np.int8), np.empty(self.rows, np.int8)
        self.get_basis(column_codes, row_codes)
        return column_codes, row_codes

    def set_basis(self, column_codes: Codes, row_codes: Codes) -> None:
        """Takes any codes. Too many basic variables, too few, or dependent ones are repaired."""
        _check_length(len(column_codes), self.columns)
        _check_length(len(row_codes), self.rows)
        state, columns, weight = self.state, self.columns, self.state.row_pricing.weight
        self.cold = False
        for i in range(self.rows):
            self.known_weight[state.basic[i]] = weight[i]
        for j in range(state.size):
            code = column_codes[j] if j < columns else row_codes[j - columns]
            if code != codes.BASIC:
                side = 1.0 if code == codes.AT_LOWER else -1.0 if code == codes.AT_UPPER else 0.0
                if state.position[j] >= 0:
                    state.basic[state.position[j]] = -1
                    state.make_nonbasic(j, 0.0)
                    state.factors_stale = True
                    state.duals_stale = True
                state.place(j, side if j < columns else -side)
        # Logicals come first, so that a surplus leaves out columns; a shortfall is made up by logicals.
        position = 0
        for turn in range(state.size + self.rows):
            j = state.size - 1 - turn if turn < state.size else columns + turn - state.size
            if state.position[j] >= 0:
                continue
            if turn >= state.size or (column_codes[j] if j < columns else row_codes[j - columns]) == codes.BASIC:
                while position < self.rows and state.basic[position] >= 0:
                    position += 1
                if position == self.rows:
                    break
                state.make_basic(j, position)
                weight[position] = self.known_weight[j] if self.known_weight[j] > 0.0 else 1.0

    def save(self) -> None:
        """Remembers the bounds and the basis with all that depends on it, until costs or rows change."""
        if self.snapshot is None:
            self.snapshot = Snapshot(self.rows, self.problem.size)
        if 2 * self.state.factors.updates > self.state.factors.most_updates:
            self.state.factors_stale = True
        self.snapshot.save(self.state)
        self.saved_bound = self.driver.bound
        self.state.keep_factors = True

    def restore(self) -> None:
        if self.snapshot is None:
            raise ValueError("there is nothing to restore: save first, and again after changing costs or rows")
        self.snapshot.restore(self.state)
        self.driver.bound = self.saved_bound
        self.state.keep_factors = True

    def basic_variable(self, position: int) -> int:
        _check_index(position, self.rows)
        if self.state.factors_stale:
            self.state.refresh()
        return self.state.basic[position]

    def inverse_row(self, position: int, index: Indices, value: Floats) -> int:
        """Writes the sparse u for which uᵀ(Ax − activities) has 1 on the position's variable and 0 on the other basic
        ones, and gives its length."""
        state, scale = self.state, self.problem.scale
        j = self.basic_variable(position)
        _check_length(min(len(index), len(value), self.rows), self.rows)
        state.rho.set_unit(position)
        state.factors.solve_transposed(state.rho, False)
        factor = scale[j] if j < self.columns else -scale[j]
        for k in range(state.rho.count):
            i = state.rho.index[k]
            index[k] = i
            value[k] = state.rho.value[i] * factor / scale[self.columns + i]
        return state.rho.count

    def add_rows(self, A: Sparse, lower: Floats, upper: Floats) -> None:
        """Appends rows, which join the basis."""
        _check_length(A.shape[1], self.columns)
        _check_length(len(lower), A.shape[0])
        _check_length(len(upper), A.shape[0])
        (start, index, value), size = self.matrix, self.problem.size
        self.change_rows(
            np.concatenate((start, A.indptr[1:] + len(value))),
            np.concatenate((index, A.indices)),
            np.concatenate((value, A.data)),
            _indices(np.concatenate((np.arange(size), np.full(len(lower), -1)))),
        )
        self.load_bounds(size, len(lower), _floats(lower), _floats(upper))

    def delete_rows(self, mask: Mask) -> None:
        """Deletes the rows where `mask` is true. The basis stays optimal if they are basic."""
        _check_length(len(mask), self.rows)
        start, index, value = self.matrix
        keep, lengths = ~np.asarray(mask, dtype=bool), np.diff(start)
        entries = np.repeat(keep, lengths)
        sources = _indices(np.append(np.arange(self.columns), self.columns + np.flatnonzero(keep)))
        self.change_rows(np.append(0, np.cumsum(lengths[keep])), index[entries], value[entries], sources)

    def change_rows(self, row_start: object, row_index: object, row_value: Floats, sources: Indices) -> None:
        """Takes a new matrix. Variable j was `sources[j]`; a new row or column has -1 there, and no bounds or cost."""
        rows = len(_indices(row_start)) - 1
        basis_transfer.check(sources, max(len(sources), rows), self.problem.size)
        basis_transfer.pivot_out_removed(self.driver, sources)
        old, cold = self.state, self.cold
        self.columns = len(sources) - rows
        self.load_matrix(_indices(row_start), _indices(row_index), _floats(row_value))
        basis_transfer.inherit_numbers(self.problem, old.problem, sources)
        self.state = State(self.problem, self.seed, self.stop, old.factors if old.rows == rows else None)
        self.start()
        self.adopt_basis(old, sources)
        for j in range(self.problem.size):
            if sources[j] >= 0 and self.state.position[j] >= 0 and old.position[sources[j]] >= 0:
                self.state.row_pricing.weight[self.state.position[j]] = old.row_pricing.weight[old.position[sources[j]]]
        self.cold = cold

    def change_entries(self, A: Sparse, changes: list[tuple[int, int, float]]) -> None:
        """Takes a matrix of the same pattern, with the row, column and value of each entry in which it differs."""
        problem, state = self.problem, self.state
        for row, column, value in changes:
            _check_index(row, self.rows)
            _check_index(column, self.columns)
            for k in range(problem.start[column], problem.start[column + 1]):
                if problem.index[k] == row:
                    problem.value[k] = value * problem.scale[column] / problem.scale[self.columns + row]
                    state.row.value[state.row.place[k]] = problem.value[k]
                    state.row.shared[row] = 0.0
            state.factors_stale = state.factors_stale or state.position[column] >= 0
        state.duals_stale = state.primal_stale = True
        self.matrix, self.snapshot = (A.indptr, A.indices, A.data), None

    def inherit_basis(self, other: Engine, sources: Indices) -> None:
        """Takes the basis of an engine that is then of no more use. Variable j was `sources[j]` there, or -1 if new."""
        basis_transfer.check(sources, self.problem.size, other.problem.size)
        basis_transfer.pivot_out_removed(other.driver, sources)
        self.adopt_basis(other.state, sources)

    def adopt_basis(self, old: State, sources: Indices) -> None:
        statuses = np.empty(self.problem.size, dtype=np.int8)
        for j in range(self.problem.size):
            if sources[j] >= 0:
                statuses[j] = _code(old, sources[j])
            else:
                statuses[j] = codes.AT_ZERO if j < self.columns else codes.BASIC
        self.set_basis(statuses[: self.columns], statuses[self.columns :])


def _code(state: State, j: int) -> int:
    """A fixed variable is said to be on the side that its reduced cost pushes it to."""
    if state.position[j] >= 0:
        return codes.BASIC
    if state.free[j]:
        return codes.AT_ZERO
    side = state.move[j] if state.move[j] != 0.0 else state.reduced[j]
    return codes.AT_LOWER if (side >= 0.0 if j < state.problem.columns else side <= 0.0) else codes.AT_UPPER


def _check_length(length: int, expected: int) -> None:
    if length != expected:
        raise ValueError(f"an array has {length} entries where {expected} are needed")


def _check_index(index: int, size: int) -> None:
    if not 0 <= index < size:
        raise IndexError(f"index {index} is not below {size}")


def _floats(values: Floats) -> Floats:
    return np.ascontiguousarray(values, dtype=np.float64)


def _indices(values: object) -> Indices:
    return np.ascontiguousarray(values, dtype=np.int32)
