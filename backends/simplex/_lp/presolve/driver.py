"""Runs the rules until they stop paying, and undoes them in reverse.

The cheap rules look only at the rows and columns that changed, and run after every other step. The rest sweep the
whole problem, once a round.
"""

from __future__ import annotations

from typing import Any

from linform.backends.simplex._lp.presolve import buffers, parameters, postsolve
from linform.backends.simplex._lp.presolve.buffers import Reals, Wholes
from linform.backends.simplex._lp.presolve.postsolve import Solution
from linform.backends.simplex._lp.presolve.rules import (
    divisibility,
    fixed_column,
    parallel,
    probing,
    propagation,
    row_activity,
    singleton_row,
    substitution,
    tightening,
)
from linform.backends.simplex._lp.presolve.rules.clique_merging import CliqueMerging
from linform.backends.simplex._lp.presolve.rules.cliques import Cliques
from linform.backends.simplex._lp.presolve.rules.dominated_column import Dominance
from linform.backends.simplex._lp.presolve.rules.implied_bounds import ImpliedBounds
from linform.backends.simplex._lp.presolve.rules.parallel import Parallel
from linform.backends.simplex._lp.presolve.rules.probing import Probing
from linform.backends.simplex._lp.presolve.state import Lines, Problem

# The searches, each of which has a work limit of its own.
CLIQUES = 0
DOMINANCE = 1
PROBING = 2
MERGING = 3


class Driver:
    def __init__(self, problem: Problem, stop: Any) -> None:
        self.problem = problem
        self.stop = stop
        self.stopped = False
        self.next_poll = 0
        entries = 1.0 * problem.nonzeros + problem.rows.count + problem.columns.count
        self.work_limit = parameters.WORK + parameters.WORK_PER_ENTRY * entries
        self.spent = buffers.reals(4)
        self.allowed = buffers.copy_reals(
            [parameters.SEARCH_WORK + parameters.SEARCH_WORK_PER_NONZERO * (1.0 * problem.nonzeros)] * 4
        )
        self.search_start = 0
        self.credit = buffers.wholes(problem.rows.count)
        self.tightens_continuous = False
        self.parallel = Parallel(problem)
        self.primal_bounds = ImpliedBounds(problem, problem.rows, problem.columns)
        self.dual_bounds = ImpliedBounds(problem, problem.columns, problem.rows)
        self.dominance = Dominance(problem)
        self.cliques = Cliques(problem)

    def run(self) -> None:
        problem = self.problem
        self.settle()
        for _ in range(parameters.MOST_ROUNDS):
            before = problem.rows.remaining + problem.columns.remaining
            self.merge_parallel(problem.rows)
            self.merge_parallel(problem.columns)
            if self.may_continue() and not problem.protects:
                self.dual_bounds.fix_columns()
                self.settle()
            if problem.integral:
                self.catch_up(False)
                self.fix_dominated()
                self.use_cliques()
            elif self.may_continue():
                self.primal_bounds.remove_rows()
                self.settle()
            self.substitute()
            removed = before - problem.rows.remaining - problem.columns.remaining
            if removed <= (parameters.INTEGRAL_PROGRESS if problem.integral else parameters.PROGRESS) * before:
                break

    def run_integer(self, work_factor: float, merges: bool) -> None:
        """Bounds on continuous columns are tightened last, since the rules that need no bound must see them first."""
        self.run()
        self.tightens_continuous = True
        self.catch_up(True)
        if merges:
            self.merge_cliques()
        if work_factor > 0.0:
            self.probe(Probing(self.problem), work_factor)
            if merges:
                self.merge_cliques()
        self.catch_up(False)

    def probe(self, prober: Probing, work_factor: float) -> None:
        problem = self.problem
        columns = problem.columns
        for _ in range(parameters.PROBING_ROUNDS):
            prober.measure_rows()
            fruitless = True
            for column in range(columns.count):
                binary = problem.integer[column] and columns.upper[column] - columns.lower[column] == 1.0
                if binary and columns.alive[column] and self.may_search(PROBING, work_factor):
                    found = prober.apply(column)
                    fruitless &= found == 0
                    self.account(PROBING, found)
            if fruitless:
                break
            self.run()

    def may_search(self, search: int, work_factor: float) -> bool:
        self.search_start = self.problem.work
        return self.spent[search] < work_factor * self.allowed[search] and self.may_continue()

    def account(self, search: int, found: int) -> None:
        """Charges one step to its search, and not to the other rules, and follows up what it found."""
        work = self.problem.work - self.search_start
        self.spent[search] += work
        self.allowed[search] += 1.0 * parameters.SEARCH_REWARD * found
        self.work_limit += work
        self.settle()

    def may_continue(self) -> bool:
        problem = self.problem
        if problem.work >= self.next_poll:
            self.next_poll = problem.work + parameters.POLL_INTERVAL
            self.stopped = self.stopped or self.stop() is not None
        return not (self.stopped or problem.infeasible or problem.unbounded)

    def settle(self) -> None:
        """Applies the cheap rules until no row or column waits."""
        problem = self.problem
        rows = problem.rows
        columns = problem.columns
        while (rows.waiting or columns.waiting) and self.may_continue():
            problem.work += 1
            if rows.waiting:
                row = rows.take()
                if rows.alive[row]:
                    self.visit_row(row)
            else:
                column = columns.take()
                if columns.alive[column]:
                    fixed_column.apply(problem, column)
                if columns.size[column] == 1 and problem.work < self.work_limit:
                    substitution.apply_singleton(problem, column)

    def visit_row(self, row: int) -> None:
        problem = self.problem
        rows = problem.rows
        row_activity.apply(problem, row)
        if problem.infeasible:
            return
        if rows.size[row] == 1:
            singleton_row.apply(problem, row)
        elif rows.size[row] == 2 and rows.lower[row] == rows.upper[row] and problem.work < self.work_limit:
            substitution.apply_doubleton(problem, row)
            if rows.size[row] == 1:
                self.visit_row(row)
                return
        if problem.integral and rows.alive[row] and problem.work < self.work_limit:
            self.credit[row] += parameters.ROW_CREDIT
            if self.credit[row] >= rows.size[row]:
                self.credit[row] = 0
                propagation.apply(problem, row, self.tightens_continuous)
                divisibility.apply(problem, row)
                tightening.tighten_coefficients(problem, row)

    def catch_up(self, everywhere: bool) -> None:
        """Applies the integer rules to the long rows that have waited for them, or to all rows."""
        rows = self.problem.rows
        for row in range(rows.count):
            if everywhere or self.credit[row]:
                self.credit[row] = rows.size[row]
                rows.touch(row)
        self.settle()

    def merge_parallel(self, lines: Lines) -> None:
        self.parallel.clear(lines)
        for line in range(lines.count):
            if lines is self.problem.columns and self.problem.protected[line]:
                continue
            if lines.size[line] and self.may_continue():
                self.parallel.apply(lines, line)
        self.settle()

    def substitute(self) -> None:
        problem = self.problem
        for column in range(problem.columns.count):
            if problem.columns.size[column] and problem.work < self.work_limit and self.may_continue():
                substitution.apply_implied_free(problem, column)
                substitution.apply_single_lock(problem, column, -1)
                substitution.apply_single_lock(problem, column, 1)
                self.settle()

    def use_cliques(self) -> None:
        rows = self.problem.rows
        for row in range(rows.count):
            if rows.alive[row] and self.may_search(CLIQUES, 1.0):
                self.account(CLIQUES, self.cliques.apply(row))

    def merge_cliques(self) -> None:
        merging = CliqueMerging(self.problem)
        rows = self.problem.rows
        for row in range(rows.count):
            if rows.alive[row] and self.may_search(MERGING, 1.0):
                self.account(MERGING, merging.apply(row))

    def fix_dominated(self) -> None:
        columns = self.problem.columns
        for column in range(columns.count):
            for side in range(-1, 2, 2):
                if columns.size[column] and self.may_search(DOMINANCE, 1.0):
                    self.account(DOMINANCE, self.dominance.apply(column, side))


def extract(problem: Problem, position: Wholes, starts: Wholes, indices: Wholes, values: Reals) -> None:
    """Copies the remaining matrix into compressed rows, sorted by column. `position` is work space, one item a row."""
    rows = problem.rows
    columns = problem.columns
    count = 0
    for row in range(rows.count):
        if rows.alive[row]:
            position[row] = starts[count]
            starts[count + 1] = starts[count] + rows.size[row]
            count += 1
    count = 0
    for column in range(columns.count):
        entry = columns.first[column]
        while entry >= 0:
            row = columns.index[entry]
            indices[position[row]] = count
            values[position[row]] = problem.value[entry]
            position[row] += 1
            entry = columns.next[entry]
        count += columns.alive[column]


def undo(solution: Solution) -> None:
    while solution.height:
        kind = solution.pop_index()
        if kind == postsolve.FIXED_COLUMN:
            fixed_column.undo(solution)
        elif kind == postsolve.SUBSTITUTION:
            substitution.undo(solution)
        elif kind == postsolve.SINGLETON_ROW:
            singleton_row.undo(solution)
        elif kind == postsolve.TIGHT_ROW:
            substitution.undo_tight(solution)
        elif kind == postsolve.FORCING_ROW:
            row_activity.undo(solution)
        elif kind == postsolve.FORCING_COLUMN:
            fixed_column.undo_with_rows(solution)
        elif kind == postsolve.PARALLEL_ROW:
            parallel.undo_row(solution)
        elif kind == postsolve.PARALLEL_COLUMN:
            parallel.undo_column(solution)
        elif kind == postsolve.EQUIVALENCE:
            probing.undo(solution)
