"""Tightens or removes a row by knowing that some of its binaries exclude each other. Nothing is undone.

The binaries that each take all of another row's room form a *clique*: at most one can be at the bound that loads
that row. Where those same bounds load this row, only the heaviest of a clique counts towards its greatest
activity. With that smaller activity the row may prove redundant, or its coefficients larger than they need be.
"""

from linform.backends.simplex._lp.presolve import buffers, parameters, state
from linform.backends.simplex._lp.presolve.rules import tightening
from linform.backends.simplex._lp.presolve.state import Problem


class Cliques:
    """A clique is named by its row and side, as 2·row or 2·row + 1."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        # For each clique: how many of this row's entries it holds, and the two largest of those assigned to it.
        self.overlap = buffers.wholes(2 * problem.rows.count)
        self.heaviest = buffers.reals(2 * problem.rows.count)
        self.runner_up = buffers.reals(2 * problem.rows.count)
        self.met = buffers.wholes(2 * problem.rows.count)
        self.met_count = 0
        self.assigned = buffers.wholes(problem.columns.count)

    def apply(self, row: int) -> bool:
        problem = self.problem
        rows = problem.rows
        side = tightening.only_side(problem, row)
        if side == 0 or problem.infinite[2 * row + (side > 0)]:
            return False
        entry = rows.first[row]
        while entry >= 0:
            self.visit(entry, side, True)
            entry = rows.next[entry]
        excess = side * (problem.activity(row, side) - rows.bound(row, side))
        entry = rows.first[row] if self.met_count else -1
        while entry >= 0:
            clique = self.visit(entry, side, False)
            self.assigned[rows.index[entry]] = clique
            if clique >= 0:
                lighter = min(abs(problem.value[entry]), self.heaviest[clique])
                self.heaviest[clique] = max(abs(problem.value[entry]), self.heaviest[clique])
                self.runner_up[clique] = max(lighter, self.runner_up[clique])
                excess -= lighter
            entry = rows.next[entry]
        changed = self.met_count > 0 and self.reduce(row, side, excess)
        for number in range(self.met_count):
            clique = self.met[number]
            self.overlap[clique] = 0
            self.heaviest[clique] = self.runner_up[clique] = 0.0
        self.met_count = 0
        return changed

    def visit(self, entry: int, side: int, counting: bool) -> int:
        """Counts an entry in each of its cliques, or finds the one among them that holds most of the row."""
        problem = self.problem
        columns = problem.columns
        column = problem.rows.index[entry]
        if not problem.integer[column] or columns.upper[column] - columns.lower[column] != 1.0:
            return -1
        best = -1
        problem.work += columns.size[column]
        other = columns.first[column]
        while other >= 0:
            row = columns.index[other]
            row_side = side * state.sign(problem.value[entry] * problem.value[other])
            clique = 2 * row + (row_side > 0)
            room = tightening.room(problem, row, row_side)
            if other != entry and parameters.SMALLEST_CHANGE < room <= abs(problem.value[other]) + parameters.TOLERANCE:
                if counting:
                    if self.overlap[clique] == 0:
                        self.met[self.met_count] = clique
                        self.met_count += 1
                    self.overlap[clique] += 1
                elif best < 0 or self.overlap[clique] > self.overlap[best]:
                    best = clique
            other = columns.next[other]
        return best

    def reduce(self, row: int, side: int, excess: float) -> bool:
        problem = self.problem
        rows = problem.rows
        if excess <= parameters.TOLERANCE * problem.unit[row]:
            problem.remove(rows, row)
            return True
        changed = False
        entry = rows.first[row] if excess > parameters.SMALLEST_CHANGE else -1
        while entry >= 0:
            column = rows.index[entry]
            clique = self.assigned[column]
            # One step of the column lowers the greatest activity by this much more than the row needs.
            surplus = abs(problem.value[entry]) - (self.runner_up[clique] if clique >= 0 else 0.0) - excess
            if problem.integer[column] and surplus > parameters.SMALLEST_CHANGE * abs(problem.value[entry]):
                tightening.shrink(problem, entry, side, abs(problem.value[entry]) - surplus)
                changed = True
            entry = rows.next[entry]
        return changed
