"""Depth-first branch and bound on copies of a dense tableau.

The tableau gives each fractional column's *penalties* for nothing (Driebeck, 1966): the rise of the objective in the
first dual pivot of either child. They are bounds, so they close a child or fix the column, and beside the pseudocosts
they choose the branching.

The search stops when its work is spent, at a whole point, and at any doubt about its numbers. The tree then takes back
all that is open, so no case needs settling here.
"""

import math
from math import inf

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.branching.reliability import Brancher
from linform.backends.simplex._integer.common.arrays import floats, indices
from linform.backends.simplex._integer.common.outcome import FAILED, PRUNED, SOLVED, UNFINISHED
from linform.backends.simplex._integer.common.problem import has_extreme_numbers
from linform.backends.simplex._integer.dense.loading import Loader
from linform.backends.simplex._integer.dense.tableau import Tableau
from linform.backends.simplex._integer.relaxation.relaxation import Relaxation


class DepthFirst:
    """The path to the current node is `literal[k] ≥ value[k]` for k below `length`.

    Where `waiting[k]` is finite, it bounds the open sibling that has the opposite of branching k.
    """

    def __init__(self, relaxation: Relaxation, brancher: Brancher) -> None:
        self.relaxation = relaxation
        self.brancher = brancher
        self.loader = Loader(relaxation)
        self.columns = self.relaxation.columns
        self.integer = relaxation.program.lp.integer.astype("int8")
        # The last tableau in use is the current node's, and the others are the waiting siblings'.
        self.tableaux: list[Tableau] = []
        self.room = (0, 0, 0)
        self.literal = indices(parameters.LONGEST_DENSE_PATH)
        self.value = floats(parameters.LONGEST_DENSE_PATH)
        self.waiting = floats(parameters.LONGEST_DENSE_PATH)
        # For the pseudocosts: the parent's objective, and how far each branching moved its column.
        self.origin = floats(parameters.LONGEST_DENSE_PATH)
        self.distance = floats(parameters.LONGEST_DENSE_PATH)
        self.length = 0
        # A bound on the current node, which is infinite once all is searched.
        self.bound = inf
        self.inverse = floats(self.columns)
        self.point = floats(self.columns)
        # The chosen row, and the penalties of the last one that was measured and of the chosen one.
        self.row = -1
        self.rising = self.falling = self.up = self.down = 0.0
        self.up_first = False
        self.nodes = 0
        self.work = 0.0
        # The sum over the nodes of the entries of their search's first tableau, and the work before the next look.
        self.entries = 0.0
        run = relaxation.run
        extreme = run.program.careful or (run.safe and has_extreme_numbers(run.incumbent.lp))
        self.due = inf if extreme or run.conditions or run.problem.spread > parameters.DENSE_SPREAD else 0.0

    def is_promising(self, node_work: float) -> bool:
        """Whether to search below the solved node, if one of the tree's own nodes takes this work."""
        budget, loader = self.relaxation.budget, self.loader
        if budget.work < self.due or budget.iterations + parameters.SPARED_ITERATIONS > budget.iteration_limit:
            return False
        loader.measure()
        budget.work += loader.work
        entries = float(loader.height) * loader.width
        rate = (self.work + parameters.FIRST_ENTRY_WORK * parameters.FIRST_ENTRIES) / (
            self.entries + parameters.FIRST_ENTRIES
        )
        if 0.0 < entries <= parameters.LARGEST_TABLEAU and parameters.DENSE_ADVANTAGE * rate * entries < node_work:
            loader.work = 0.0
            return True
        self.due = budget.work + parameters.DENSE_BACKOFF * loader.work
        loader.work = 0.0
        return False

    def search(self, cutoff: float, node_limit: int, work_limit: float) -> None:
        """Searches below the node that `is_promising` has just accepted."""
        relaxation, loader = self.relaxation, self.loader
        self.length = 0
        self.bound = relaxation.objective
        self._make_room(loader.height, loader.width)
        tableau = self._tableau(0)
        most = parameters.DENSE_MEMORY // self.room[2]
        budget = relaxation.budget
        last_iteration = budget.iteration_limit - 0.5 * parameters.SPARED_ITERATIONS
        depth = nodes = 0
        work = 0.0
        result = self._solve(tableau, cutoff) if loader.load(tableau) and loader.is_accurate(tableau) else FAILED
        while result == PRUNED or (
            result == UNFINISHED and depth < most and self.length < parameters.LONGEST_DENSE_PATH
        ):
            work += self._collect(tableau)
            if result == PRUNED:
                self.bound = inf
                if depth == 0:
                    break
                depth -= 1
                tableau = self.tableaux[depth]
                self._backtrack()
            else:
                depth += 1
                child = self._tableau(depth)
                self._split(tableau, child)
                tableau = child
            if nodes >= node_limit or work >= work_limit or budget.iterations > last_iteration:
                break
            nodes += 1
            result = self._solve(tableau, cutoff)
        work += self._collect(tableau) + loader.work
        loader.work = 0.0
        self.nodes += nodes
        self.work += work
        self.entries += (nodes + 1.0) * loader.height * loader.width
        budget.work += work
        # Learning has no part in this work, and gets no share of it.
        relaxation.learner.started += work
        if result == SOLVED:
            tableau.write(loader.point)
            for j in range(self.columns):
                self.point[j] = loader.point[j]
            relaxation.offer(self.point)

    def _make_room(self, rows: int, columns: int) -> None:
        if rows > self.room[0] or columns > self.room[1] or rows * columns > self.room[2]:
            self.room = (self.loader.rows, self.columns, 2 * rows * columns)
            self.tableaux = []

    def _tableau(self, depth: int) -> Tableau:
        if depth == len(self.tableaux):
            self.tableaux.append(Tableau(*self.room))
        return self.tableaux[depth]

    def _collect(self, tableau: Tableau) -> float:
        """Counts a tableau's iterations, and gives its work."""
        work = tableau.work + parameters.DENSE_NODE_CHARGE
        self.relaxation.budget.iterations += tableau.iterations
        tableau.work, tableau.iterations = 0.0, 0
        return work

    def _solve(self, tableau: Tableau, cutoff: float) -> int:
        """Solves the current node and fixes what it can. SOLVED means a whole point, and UNFINISHED a chosen row."""
        result = tableau.solve(cutoff)
        if self.length and result != FAILED:
            last = self.length - 1
            reached = tableau.objective if result == SOLVED else cutoff
            if reached < inf:
                self.brancher.record_gain(self.literal[last], self.distance[last], reached - self.origin[last])
        while result == SOLVED:
            self._fix_columns(tableau, cutoff - tableau.objective)
            fixings = self._choose(tableau, cutoff - tableau.objective)
            if fixings < 0:
                return PRUNED
            if fixings == 0:
                if (
                    self.length % parameters.DRIFT_INTERVAL == parameters.DRIFT_INTERVAL - 1
                    and not self.loader.is_accurate(tableau)
                ):
                    return FAILED
                self.bound = max(self.bound, tableau.objective)
                return SOLVED if self.row < 0 else UNFINISHED
            result = tableau.solve(cutoff)
        return result

    def _fix_columns(self, tableau: Tableau, room: float) -> None:
        """Narrows the integers by their reduced costs, and drops the columns that cannot move."""
        for j in range(tableau.columns - 1, -1, -1):
            variable = tableau.nonbasic[j]
            if tableau.cost[j] * min(tableau.span[j], parameters.LARGEST_BOUND) > room and self._is_integer(variable):
                tableau.span[j] = math.floor(room / tableau.cost[j] + parameters.INTEGRALITY)
            if tableau.span[j] == 0.0:
                self.loader.point[variable] = tableau.rest[j]
                tableau.drop_column(j)
        for j in range(tableau.columns):
            self.inverse[j] = 1.0 / max(tableau.cost[j], parameters.TINY_COST)
        tableau.work += parameters.ROUNDING_CHARGE * tableau.columns

    def _is_integer(self, variable: int) -> bool:
        return variable < self.columns and self.integer[variable] != 0  # type: ignore[no-any-return]

    def _measure(self, tableau: Tableau, row: int) -> None:
        """Finds the most that a basic variable can rise and fall for each unit of the objective."""
        cell, start = tableau.cell, row * tableau.stride
        rising = falling = 0.0
        for j in range(tableau.columns):
            rate = cell[start + j] * self.inverse[j]
            rising = max(rising, rate)
            falling = min(falling, rate)
        self.rising, self.falling = rising + parameters.TINY_COST, parameters.TINY_COST - falling
        tableau.work += tableau.columns + parameters.ENTRY_CHARGE

    def _choose(self, tableau: Tableau, room: float) -> int:
        """Chooses the row to branch on. Gives how many bounds the penalties have moved, or −1 if they prune."""
        brancher = self.brancher
        floor = parameters.LEAST_GAIN * max(brancher.pseudocost(brancher.total), parameters.LEAST_MEAN_GAIN)
        floor += parameters.ROOM_WEIGHT * min(room, brancher.pseudocost(brancher.total))
        self.row = -1
        best = -1.0
        fixings = 0
        for i in range(tableau.rows):
            column = tableau.basic[i]
            if not self._is_integer(column):
                continue
            below = math.floor(tableau.value[i])
            part = tableau.value[i] - below
            if not parameters.INTEGRALITY < part < 1.0 - parameters.INTEGRALITY:
                continue
            self._measure(tableau, i)
            up = (1.0 - part - parameters.INTEGRALITY) / self.rising
            down = (part - parameters.INTEGRALITY) / self.falling
            if up > room and down > room:
                return -1
            if up > room:
                tableau.upper[i] = below
                fixings += 1
            elif down > room:
                tableau.lower[i] = below + 1.0
                fixings += 1
            elif not fixings:
                likely_up = parameters.PENALTY_WEIGHT * up + (1.0 - part) * brancher.pseudocost(2 * column)
                likely_down = parameters.PENALTY_WEIGHT * down + part * brancher.pseudocost(2 * column + 1)
                score = (likely_up + floor) * (likely_down + floor)
                if score > best:
                    best, self.row, self.up, self.down = score, i, up, down
                    self.up_first = likely_up <= likely_down
        if not fixings and self.row >= 0 and room < inf:
            self._drop_rows(tableau, room)
        return fixings

    def _drop_rows(self, tableau: Tableau, room: float) -> None:
        """Drops the rows that no point within the cutoff can bring to a side."""
        for i in range(tableau.rows - 1, -1, -1):
            if tableau.basic[i] >= self.columns:
                self._measure(tableau, i)
                value = tableau.value[i]
                if value + room * self.rising <= tableau.upper[i] and value - room * self.falling >= tableau.lower[i]:
                    self.loader.point[tableau.basic[i]] = inf
                    tableau.drop_row(i)
                    if self.row == tableau.rows:
                        self.row = i

    def _split(self, tableau: Tableau, child: Tableau) -> None:
        """The child takes the likelier side of the chosen row, and the node's own tableau waits with the other."""
        row, k, up = self.row, self.length, self.up_first
        below = math.floor(tableau.value[row])
        child.copy(tableau)
        if up:
            child.lower[row], tableau.upper[row] = below + 1.0, below
        else:
            child.upper[row], tableau.lower[row] = below, below + 1.0
        self.literal[k] = 2 * tableau.basic[row] + (not up)
        self.value[k] = below + 1.0 if up else -below
        self.distance[k] = below + 1.0 - tableau.value[row] if up else tableau.value[row] - below
        self.origin[k] = tableau.objective
        least = tableau.objective - tableau.tie
        self.waiting[k] = max(self.bound, least + (self.down if up else self.up))
        self.bound = max(self.bound, least + (self.up if up else self.down))
        self.length += 1

    def _backtrack(self) -> None:
        k = self.length - 1
        while self.waiting[k] == inf:
            k -= 1
        self.literal[k] ^= 1
        self.value[k] = 1.0 - self.value[k]
        self.distance[k] = 1.0 - self.distance[k]
        self.bound, self.waiting[k] = self.waiting[k], inf
        self.length = k + 1
