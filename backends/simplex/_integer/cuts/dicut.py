"""Dicut inequalities of fixed-charge networks.

A set of nodes with a net demand d must get it through the arcs that enter the set. An arc x ≤ M·y carries nothing
unless it is switched on, and then no more than d of it counts:

    Σ d·y over any of the switched arcs + Σ x over the others ≥ d.

For a node of demand d, give each arc the capacity min(x / d, y). If less than 1 can flow to the node, a minimum cut
gives a set whose inequality is violated.
"""

from math import inf
from typing import Any

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.arrays import floats, indices, ranked
from linform.backends.simplex._integer.cuts.network import Network
from linform.backends.simplex._integer.cuts.rounding import RoundingCuts


class Dicuts:
    """Holds for one relaxed point. An arc is named by its column, and `sign` −1 reverses them all."""

    def __init__(self, network: Network, rounding: RoundingCuts) -> None:
        self.network = network
        self.rounding = rounding
        self.knapsack = self.rounding.knapsack
        self.sign = 1.0
        columns, rows = self.knapsack.columns, self.network.rows
        # Each column's distance from its lower bound, and that of its switch.
        self.amount = floats(columns)
        self.opened = floats(columns)
        self.demand = floats(rows)
        # What each node can draw from the outside, other than by a column.
        self.supply = floats(rows)
        # The flow to the current node, by column and for each node's supply. It counts only with the current stamp.
        self.flow = floats(columns + rows)
        self.stamp = indices(columns + rows)
        self.turn = 0
        # The search for a path: the nodes reached, with the node and the entry from which each was.
        self.queue = indices(rows)
        self.reached = 0
        self.seen = indices(rows)
        self.parent = indices(rows)
        self.through = indices(rows)

    def separate(self, noise: Any, work: float) -> None:
        knapsack = self.knapsack
        switched = False
        for column in range(knapsack.columns):
            self.amount[column] = knapsack.distance_from_floor(2 * column)
            self.opened[column] = inf
            if knapsack.switch[column] >= 0:
                self.opened[column] = knapsack.distance_from_floor(knapsack.switch[column])
                fractional = parameters.OFF_BOUND < self.opened[column] < parameters.DICUT_FLOW
                switched = switched or (fractional and self.network.end_row[2 * column] >= 0)
        if switched:
            start = knapsack.work
            self._separate(1.0, noise, start + 0.5 * work)
            self._separate(-1.0, noise, start + work)

    def _separate(self, sign: float, noise: Any, work: float) -> None:
        """Takes the largest demands first: a node that gets its own then lies in no violated set of a later one."""
        knapsack, network = self.knapsack, self.network
        self.sign = sign
        urgency = floats(network.count)
        for place in range(network.count):
            row = network.nodes[place]
            demand = knapsack.demand(row, sign * network.multiplier[row])
            self.demand[row], self.supply[row] = max(demand, 0.0), max(-demand, 0.0)
            urgency[place] = self.demand[row] * (1.0 + parameters.OFF_BOUND * noise[row])
        order = ranked(urgency, network.count)
        for place in range(network.count):
            row = network.nodes[order[place]]
            if self.demand[row] > parameters.OFF_BOUND and knapsack.work < work:
                self._serve(row, work)

    def _serve(self, terminal: int, work: float) -> None:
        """Sends a flow of 1 to the node, or emits the cut that stops it.

        Either way the node then counts as a source, so that later sets leave it out and few of them overlap.
        """
        self.turn += 1
        total = 0.0
        sent = 1.0
        while sent > 0.0 and total < parameters.DICUT_FLOW and self.knapsack.work < work:
            sent = self._augment(terminal, 1.0 - total)
            total += sent
            for k in range(self.reached):
                self.seen[self.queue[k]] = 0
        if sent == 0.0:
            self._emit()
        self.supply[terminal] = inf

    def _sent(self, arc: int) -> float:
        return self.flow[arc] if self.stamp[arc] == self.turn else 0.0

    def _send(self, arc: int, amount: float) -> None:
        self.flow[arc] = self._sent(arc) + amount
        self.stamp[arc] = self.turn

    def _weight(self, row: int, entry: int) -> float:
        """Positive for an inflow."""
        return self.sign * self.network.multiplier[row] * self.network.row_value[entry]  # type: ignore[no-any-return]

    def _residual(self, row: int, entry: int, demand: float) -> float:
        """How much more can reach the node through this entry, if need be by taking back an outflow."""
        column = self.network.row_index[entry]
        weight = self._weight(row, entry)
        if weight > 0.0:
            return min(weight * self.amount[column] / demand, self.opened[column]) - self._sent(column)  # type: ignore[no-any-return]
        return self._sent(column) if self.network.other[entry] < self.network.rows else 0.0

    def _augment(self, terminal: int, wanted: float) -> float:
        """Searches back from the node to the outside, and returns what it sends along that path."""
        network, demand = self.network, self.demand[terminal]
        self.queue[0] = terminal
        self.seen[terminal] = 1
        self.reached = 1
        head = 0
        while head < self.reached:
            row = self.queue[head]
            head += 1
            arc = self.knapsack.columns + row
            room = self.supply[row] / demand - self._sent(arc)
            if room > parameters.OFF_BOUND:
                return self._push(terminal, row, arc, min(room, wanted))
            self.knapsack.work += parameters.TEST_CHARGE * (network.row_start[row + 1] - network.row_start[row])
            for k in range(network.row_start[row], network.row_start[row + 1]):
                other = network.other[k]
                if other < network.rows and self.seen[other]:
                    continue
                room = self._residual(row, k, demand)
                if room <= parameters.OFF_BOUND:
                    continue
                if other == network.rows:
                    return self._push(terminal, row, network.row_index[k], min(room, wanted))
                self.seen[other], self.parent[other], self.through[other] = 1, row, k
                self.queue[self.reached] = other
                self.reached += 1
        return 0.0

    def _push(self, terminal: int, source: int, arc: int, amount: float) -> float:
        row = source
        while row != terminal:
            amount = min(amount, self._residual(self.parent[row], self.through[row], self.demand[terminal]))
            row = self.parent[row]
        self._send(arc, amount)
        row = source
        while row != terminal:
            entry, row = self.through[row], self.parent[row]
            self._send(self.network.row_index[entry], amount if self._weight(row, entry) > 0.0 else -amount)
        return amount

    def _emit(self) -> None:
        """Derives the inequality from the true sum of the rows reached, and tries to round that sum as well."""
        knapsack, pool = self.knapsack, self.knapsack.pool
        knapsack.clear()
        for place in range(self.reached):
            knapsack.add_row(self.queue[place], self.sign * self.network.multiplier[self.queue[place]])
        demand = 0.0
        for k in range(knapsack.length):
            variable = knapsack.support[k]
            weight = knapsack.weight[variable]
            if variable < knapsack.columns:
                demand -= pool.allowance(variable, knapsack.error[variable])
            if weight != 0.0:
                from_above = variable >= knapsack.columns and weight > 0.0
                term = weight * (knapsack.upper[variable] if from_above else knapsack.lower[variable])
                demand -= term + parameters.CUT_ROUND_OFF * abs(term)
        if not demand > parameters.OFF_BOUND:
            return
        limit = -1.0
        for k in range(knapsack.length):
            column = knapsack.support[k]
            share = knapsack.weight[column] / demand
            if column >= knapsack.columns or share <= 0.0:
                continue
            literal, coefficient = 2 * column, share
            most = min(share * (knapsack.upper[column] - knapsack.lower[column]), 1.0)
            carried = share * self.amount[column] + parameters.EQUAL_DISTANCE
            if knapsack.switch[column] >= 0 and most * self.opened[column] <= carried:
                literal, coefficient = knapsack.switch[column], most
                limit += share * parameters.SWITCH_TOLERANCE
            pool.add_literal(literal, -coefficient)
            term = coefficient * pool.domain.bound[literal]
            limit -= term - parameters.CUT_ROUND_OFF * abs(term)
        knapsack.work += parameters.SUBSTITUTION_CHARGE * knapsack.length
        pool.finish(limit)
        self.rounding.cut(-1.0)
