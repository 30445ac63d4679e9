"""A basis with its primal and dual solution, which both simplex methods advance.

Each nonbasic variable sits at a bound, or at zero if it has none. Then x = −B⁻¹N z_N gives the basic variables,
y = B⁻ᵀc_B the duals, and d = c − [A I]ᵀy the reduced costs. The basis is optimal when x is within its bounds and no
nonbasic variable can move in the direction in which its reduced cost lowers the objective.

The methods work on copies of the costs and bounds, which they may perturb, shift or replace.
"""

from __future__ import annotations

from collections.abc import Callable

from linform.backends.simplex import _parameters as parameters
from linform.backends.simplex._linalg import raw
from linform.backends.simplex._linalg.factors import Factors
from linform.backends.simplex._linalg.sparse import Vector
from linform.backends.simplex._revised import codes
from linform.backends.simplex._revised.pivot_row import PivotRow
from linform.backends.simplex._revised.pricing import Pricing
from linform.backends.simplex._revised.problem import Problem

INFINITY = float("inf")
# Lehmer's random number generator.
MULTIPLIER = 48271
MODULUS = 2**31 - 1


class State:
    """Starts from the basis of all logicals. The `stale` flags say what `refresh` must recompute."""

    def __init__(self, problem: Problem, seed: int, stop: Callable[[], object], spare: Factors | None = None) -> None:
        """`spare` is from a state of no more use that had as many rows. Its arrays are half of all that are needed."""
        self.problem = problem
        rows, size = self.problem.rows, self.problem.size
        self.rows = rows
        self.size = size
        self.factors = Factors(problem) if spare is None else spare
        if spare is not None:
            self.factors.matrix = self.factors.elimination.matrix = self.problem
            self.factors.updates = self.factors.generation = 0
            self.factors.work = self.factors.excess = 0.0
            self.factors.elimination.threshold = parameters.MARKOWITZ_THRESHOLD
        self.row = PivotRow(problem)
        # Holds the dual steepest-edge weights, which belong to the basis.
        self.row_pricing = Pricing(rows)
        self.column = Vector(rows)
        self.rho = Vector(rows)
        self.full = Vector(rows)
        self.full.density = 1.0
        self.owner: list[bytearray] = []
        self.cost = raw.reals(self.owner, size)
        self.lower = raw.reals(self.owner, size)
        self.upper = raw.reals(self.owner, size)
        self.reduced = raw.reals(self.owner, size)
        # The way a variable may move: 1 at its lower bound, -1 at its upper one, 0 if it is basic, fixed or free.
        self.move = raw.reals(self.owner, size)
        # The value of a nonbasic variable, and 0 for a basic one.
        self.value = raw.reals(self.owner, size)
        # 1 for a nonbasic variable with no bounds.
        self.free = raw.ints(self.owner, size)
        self.free_count = 0
        self.position = raw.ints(self.owner, size)
        self.basic = raw.ints(self.owner, rows)
        self.x = raw.reals(self.owner, rows)
        self.basic_lower = raw.reals(self.owner, rows)
        self.basic_upper = raw.reals(self.owner, rows)

        self.primal_tolerance = parameters.TOLERANCE
        self.dual_tolerance = parameters.TOLERANCE
        self.objective = 0.0
        self.phase = 2
        self.iterations = 0
        self.iteration_limit = 0
        self.repairs = 0
        self.postponed = 0
        self.keep_factors = False
        self.stop = stop
        self.next_poll = 0.0
        self.polls_due = 1
        self.solve_began = 0.0
        self.random_state = seed % (MODULUS - 1) + 1
        self.factors_stale = True
        self.duals_stale = True
        self.primal_stale = True
        self.costs_modified = True
        self.bounds_modified = True
        self.take_logical_basis()

    def take_logical_basis(self) -> None:
        columns = self.problem.columns
        for j in range(columns):
            self.position[j] = -1
        for i in range(self.rows):
            self.basic[i] = columns + i
            self.position[columns + i] = i
        self.restore_costs()
        self.restore_bounds()

    def random(self) -> float:
        """A number between 0 and 1 from Lehmer's generator, the same on every machine."""
        self.random_state = self.random_state * MULTIPLIER % MODULUS
        return 1.0 * self.random_state / MODULUS

    def work(self) -> float:
        return self.factors.work + self.row.work

    def poll(self) -> int:
        """RUNNING, or the limit that forbids another iteration."""
        if self.iterations >= self.iteration_limit:
            return codes.ITERATION_LIMIT
        if self.work() >= self.next_poll and self.must_stop():
            return codes.STOPPED
        return codes.RUNNING

    def must_stop(self) -> bool:
        """Calls `stop` once for each POLL_WORK.

        That takes the GIL, which a busy thread gives up only after milliseconds. So the longer a solve has run, the
        more of the calls it makes in one batch.
        """
        for _ in range(self.polls_due):
            if self.stop():
                return True
        batch = parameters.POLL_BATCH_SHARE * (self.work() - self.solve_began) / parameters.POLL_WORK
        self.polls_due = int(min(max(batch, 1.0), parameters.LARGEST_POLL_BATCH))
        self.next_poll = self.work() + self.polls_due * parameters.POLL_WORK
        return False

    def begin_solve(self, iteration_limit: int) -> None:
        self.iteration_limit = self.iterations + min(iteration_limit, parameters.MOST_ITERATIONS)
        self.solve_began = self.work()
        if self.polls_due > 1:
            self.polls_due, self.next_poll = 1, 0.0

    def place(self, j: int, side: float) -> None:
        """Puts a nonbasic variable at a bound: of two, the lower if `side` is positive, the upper if it is negative,
        and otherwise the one nearer to zero."""
        lower, upper = self.lower[j], self.upper[j]
        free = lower == -INFINITY and upper == INFINITY
        self.free_count += free - self.free[j]
        self.free[j] = free
        if free:
            move, value = 0.0, 0.0
        elif lower == upper:
            move, value = 0.0, lower
        elif upper == INFINITY or (lower > -INFINITY and (side > 0.0 or (side == 0.0 and -lower <= upper))):
            move, value = 1.0, lower
        else:
            move, value = -1.0, upper
        self.move[j] = move
        if self.value[j] != value:
            self.value[j] = value
            self.primal_stale = True

    def set_bounds(self, j: int, lower: float, upper: float) -> None:
        """Changes working bounds. A nonbasic variable takes the side that its reduced cost asks for."""
        self.lower[j] = lower
        self.upper[j] = upper
        if self.position[j] >= 0:
            self.basic_lower[self.position[j]] = lower
            self.basic_upper[self.position[j]] = upper
        elif not self.duals_stale and abs(self.reduced[j]) > self.dual_tolerance and self.move[j] == 0.0:
            self.place(j, self.reduced[j])
        else:
            self.place(j, self.move[j])

    def restore_bounds(self) -> None:
        if self.bounds_modified:
            self.bounds_modified = False
            for j in range(self.size):
                self.set_bounds(j, self.problem.lower[j], self.problem.upper[j])

    def restore_costs(self) -> None:
        if self.costs_modified:
            self.costs_modified = False
            self.duals_stale = True
            raw.copy_reals(self.cost, self.problem.cost, self.size)

    def shift_cost(self, j: int, amount: float) -> None:
        """Changes a nonbasic variable's cost, which moves no other reduced cost."""
        self.cost[j] += amount
        self.reduced[j] += amount
        self.objective += amount * self.value[j]
        self.costs_modified = True

    def make_basic(self, j: int, position: int) -> None:
        """Makes a nonbasic variable basic."""
        self.basic[position] = j
        self.position[j] = position
        self.basic_lower[position] = self.lower[j]
        self.basic_upper[position] = self.upper[j]
        self.x[position] = self.value[j]
        self.value[j] = 0.0
        self.move[j] = 0.0
        self.reduced[j] = 0.0
        self.free_count -= self.free[j]
        self.free[j] = 0
        self.row.move(j, True)

    def make_nonbasic(self, j: int, side: float) -> None:
        """Makes a basic variable nonbasic, and leaves its position to be filled."""
        self.position[j] = -1
        self.place(j, side)
        self.row.move(j, False)

    def exchange(self, position: int, entering: int, side: float, step: float) -> int:
        """Completes a pivot in which the entering variable moves by `step`, and says whether to rebuild."""
        self.make_nonbasic(self.basic[position], side)
        self.make_basic(entering, position)
        self.x[position] += step
        self.primal_stale = False
        self.iterations += 1
        self.postponed = 0
        self.factors.update(position, self.column.value[position])
        if self.factors.updates >= self.factors.most_updates:
            return codes.REBUILD
        # The mean cost of an iteration is least when the updates have cost as much as starting afresh would.
        fresh_start = (
            self.factors.elimination.work
            + parameters.REBUILD_ENTRY_WORK * self.problem.nonzeros
            + parameters.REBUILD_VARIABLE_WORK * self.size
            + parameters.REBUILD_WORK
        )
        if self.factors.excess > parameters.UPDATE_ALLOWANCE * fresh_start and not self.keep_factors:
            return codes.REBUILD
        return codes.RUNNING

    def force_exchange(self, position: int, entering: int, side: float) -> None:
        """Completes a pivot made outside the two methods, and leaves its consequences to `refresh`."""
        if abs(self.column.value[position]) > parameters.SMALLEST_PIVOT:
            self.factors_stale = self.exchange(position, entering, side, 0.0) == codes.REBUILD
            self.row_pricing.weight[position] = 1.0
            self.primal_stale = True
            self.duals_stale = True

    def postpones(self, pivot: float) -> bool:
        """Whether to try a few other candidates before one that offers only this pivot."""
        risky = abs(pivot) < parameters.RISKY_PIVOT and self.postponed < parameters.MOST_POSTPONED
        self.postponed += risky
        return risky

    def smallest_pivot(self) -> float:
        """The size below which a pivot may be only the rounding error of the updates."""
        fresh = self.factors.updates < parameters.FEW_UPDATES
        return parameters.SMALLEST_PIVOT if fresh else parameters.SMALLEST_UPDATED_PIVOT

    def compare_pivots(self, by_column: float, by_row: float) -> int:
        """RUNNING if the two computations of a pivot agree; otherwise REBUILD, or an error with fresh factors."""
        error = abs(by_column - by_row)
        if error <= parameters.PIVOT_AGREEMENT * abs(by_column):
            return codes.RUNNING
        if self.factors.updates < parameters.EARLY_UPDATES:
            self.distrust_factors()
        if self.factors.updates > 0:
            return codes.REBUILD
        return codes.RUNNING if error <= parameters.FRESH_PIVOT_AGREEMENT * abs(by_column) else codes.NUMERICAL_ERROR

    def distrust_factors(self) -> None:
        """Asks for stabler pivots in the factorisations to come."""
        raised = parameters.THRESHOLD_GROWTH * self.factors.elimination.threshold
        self.factors.elimination.threshold = min(parameters.LARGEST_THRESHOLD, raised)

    def factorise(self) -> None:
        """Factorises the basis. If it is singular, logicals take the place of the dependent columns."""
        while not self.factors.factorise(self.basic):
            self.repairs += 1
            if self.repairs > 1:
                self.distrust_factors()
            row = 0
            for position in range(self.rows):
                if self.factors.elimination.slot_of_position[position] < 0:
                    while self.factors.elimination.slot_of_row[row] >= 0:
                        row += 1
                    j = self.basic[position]
                    self.make_nonbasic(
                        j, 1.0 if self.x[position] - self.lower[j] <= self.upper[j] - self.x[position] else -1.0
                    )
                    self.make_basic(self.problem.columns + row, position)
                    self.row_pricing.weight[position] = 1.0
                    row += 1
        self.factors_stale = False
        self.duals_stale = True
        self.primal_stale = True

    def refresh_duals(self) -> None:
        if self.factors_stale:
            self.factorise()
        if self.duals_stale:
            self.duals_stale = False
            self.solve_duals()
            self.row.compute(self.full, self.position)
            raw.copy_reals(self.reduced, self.cost, self.size)
            self.row.subtract_from(self.reduced, 1.0)
            for i in range(self.rows):
                self.reduced[self.basic[i]] = 0.0

    def solve_duals(self) -> None:
        """Leaves y in `full`."""
        for i in range(self.rows):
            self.full.value[i] = self.cost[self.basic[i]]
        self.full.find_nonzeros()
        self.factors.solve_transposed(self.full, False)

    def refresh(self) -> None:
        self.refresh_duals()
        if self.primal_stale:
            self.primal_stale = False
            self.negate_nonbasic_sum()
            self.full.find_nonzeros()
            self.factors.solve(self.full, False)
            raw.copy_reals(self.x, self.full.value, self.rows)

    def negate_nonbasic_sum(self) -> None:
        """Writes −N z_N into the values of `full`."""
        value, total = self.value, self.full.value
        start, index, entry = self.problem.start, self.problem.index, self.problem.value
        for i in range(self.rows):
            total[i] = -value[self.problem.columns + i]
        for j in range(self.problem.columns):
            multiple = value[j]
            if multiple != 0.0:
                for k in range(start[j], start[j + 1]):
                    total[index[k]] -= multiple * entry[k]

    def value_of(self, j: int) -> float:
        return self.x[self.position[j]] if self.position[j] >= 0 else self.value[j]

    def compute_objective(self) -> float:
        cost, value = self.cost, self.value
        total = 0.0
        for j in range(self.size):
            total += cost[j] * value[j]
        for i in range(self.rows):
            total += cost[self.basic[i]] * self.x[i]
        return total

    def primal_infeasibility(self) -> float:
        """The furthest that a basic variable lies outside its bounds."""
        x, lower, upper = self.x, self.basic_lower, self.basic_upper
        worst = 0.0
        for i in range(self.rows):
            worst = max(worst, max(lower[i] - x[i], x[i] - upper[i]))
        return worst

    def dual_violation(self, j: int) -> float:
        """How fast the objective falls if the variable moves as it may."""
        return abs(self.reduced[j]) if self.free[j] else -self.move[j] * self.reduced[j]

    def dual_infeasibility(self) -> float:
        if self.free_count == 0:
            return 0.0 - raw.least_product(self.move, self.reduced, self.size)
        worst = 0.0
        for j in range(self.size):
            worst = max(worst, self.dual_violation(j))
        return worst
