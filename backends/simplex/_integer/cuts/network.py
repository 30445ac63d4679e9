"""Finds the rows that read as the nodes of a network: inflows − outflows = demand.

A flow that leaves one such row and enters another is an arc. Any other term, and the row's own slack, is an arc from or
to the outside. The network only suggests which rows to add up, so a poor reading costs cuts and never makes one wrong.
"""

from math import inf
from typing import Any

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.arrays import compressed, floats, indices


class Network:
    """Each row's multiplier, which is zero if it is no node, and the arcs by node. Node `rows` is the outside."""

    def __init__(self, problem: Any) -> None:
        lp = problem.lp
        self.rows = problem.rows
        self.row_start, self.row_index, self.row_value = compressed(lp.A)
        self.is_flow = (~problem.whole | (lp.ub - lp.lb > 1)).astype(np.int8)
        # The places in the matrix of each flow's two ends, and their rows; −1 for none.
        self.end_entry = np.full(2 * problem.columns, -1, np.int32)
        self.end_row = np.full(2 * problem.columns, -1, np.int32)
        self.multiplier = floats(self.rows)
        self.is_node = indices(self.rows)
        pattern = abs(lp.A).sign()
        flows, others = pattern @ np.asarray(self.is_flow, float), pattern @ (1.0 - np.asarray(self.is_flow))
        bounded = (pattern @ ~np.isfinite(lp.lb) == 0) & (flows > 0) & (flows + others > 1)
        equation, whole = lp.row_lb == lp.row_ub, pattern @ problem.whole > 0
        # Rows with integers are more likely to be capacities, and get only the flows that the others leave.
        for chosen in (equation & (others == 0), ~equation & ~whole, equation & (others > 0)):
            rows = np.flatnonzero(bounded & chosen)
            for row in rows[np.argsort(flows[rows], kind="stable")].tolist():
                self._admit(row)
        # The nodes of one component stand together.
        self.nodes = indices(self.rows)
        self.component = indices(self.rows)
        self.count = 0
        self._scale()
        # For each entry of a node, the node at its other end.
        self.other = np.full(self.row_index.shape[0], self.rows, np.int32)
        self._join()
        # A link is a row that bounds a flow by a capacity. By column: its link or `rows`, its entry and its size.
        self.link = np.full(problem.columns, self.rows, np.int32)
        self.link_entry = indices(problem.columns)
        self.load = floats(problem.columns)
        self.is_link = indices(self.rows)
        self.whole = problem.whole.astype(np.int8)
        if self.count:
            self._find_links(lp.row_lb.copy(), lp.row_ub.copy())
            least = lp.A @ np.where(np.isfinite(lp.lb), lp.lb, 0.0)
            self._orient(lp.row_lb - least, lp.row_ub - least)
        # The arcs from the outside, by their node and their link.
        self.entrance_row = indices(self.row_index.shape[0])
        self.entrance_link = indices(self.row_index.shape[0])
        self.entrances = 0
        self._find_entrances()

    def _admit(self, row: int) -> None:
        """Makes the row a node, unless one of its flows already has two ends."""
        for k in range(self.row_start[row], self.row_start[row + 1]):
            if self.end_row[2 * self.row_index[k] + 1] >= 0:
                return
        self.is_node[row] = 1
        for k in range(self.row_start[row], self.row_start[row + 1]):
            column = self.row_index[k]
            if self.is_flow[column]:
                end = 2 * column + (self.end_row[2 * column] >= 0)
                self.end_row[end], self.end_entry[end] = row, k

    def _far_end(self, row: int, entry: int) -> int:
        column = self.row_index[entry]
        return 2 * column + (self.end_row[2 * column] == row)  # type: ignore[no-any-return]

    def _scale(self) -> None:
        """Spreads through each component the multipliers at which its flows cancel."""
        for root in range(self.rows):
            if not self.is_node[root] or self.multiplier[root] != 0.0:
                continue
            self.multiplier[root] = 1.0
            head = self.count
            self.nodes[self.count] = root
            self.count += 1
            while head < self.count:
                row = self.nodes[head]
                head += 1
                self.component[row] = root
                for k in range(self.row_start[row], self.row_start[row + 1]):
                    end = self._far_end(row, k)
                    if self.end_row[end] < 0 or self.multiplier[self.end_row[end]] != 0.0:
                        continue
                    multiplier = -self.multiplier[row] * self.row_value[k] / self.row_value[self.end_entry[end]]
                    if parameters.PATH_LEAST_MULTIPLIER < abs(multiplier) < parameters.PATH_LARGEST_MULTIPLIER:
                        self.multiplier[self.end_row[end]] = multiplier
                        self.nodes[self.count] = self.end_row[end]
                        self.count += 1

    def _join(self) -> None:
        for place in range(self.count):
            row = self.nodes[place]
            for k in range(self.row_start[row], self.row_start[row + 1]):
                end = self._far_end(row, k)
                if self.end_row[end] >= 0:
                    weight = self.multiplier[row] * self.row_value[k]
                    total = weight + self.multiplier[self.end_row[end]] * self.row_value[self.end_entry[end]]
                    if abs(total) <= parameters.ROW_CANCELLATION * abs(weight):
                        self.other[k] = self.end_row[end]

    def _find_links(self, lower: Any, upper: Any) -> None:
        """Gives each flow the longest other row that bounds it by a column which is no arc."""
        for turn in range(2 * self.rows):
            row, sign = turn >> 1, -1.0 if turn & 1 else 1.0
            start, end = self.row_start[row], self.row_start[row + 1]
            if self.is_node[row] or abs(lower[row] if turn & 1 else upper[row]) == inf:
                continue
            capacities = 0
            others = 0
            for k in range(start, end):
                if sign * self.row_value[k] < 0.0:
                    column = self.row_index[k]
                    capacities += self.end_row[2 * column] < 0
                    others += self.end_row[2 * column] >= 0
            for k in range(start, end if capacities and not others else start):
                column = self.row_index[k]
                rival = self.link[column]
                is_flow = self.end_row[2 * column] >= 0 or not self.whole[column]
                if (
                    sign * self.row_value[k] > 0.0
                    and is_flow
                    and (rival == self.rows or end - start > self.row_start[rival + 1] - self.row_start[rival])
                ):
                    self.link[column], self.link_entry[column], self.load[column] = row, k, abs(self.row_value[k])
                    self.is_link[row] = 1

    def _orient(self, lower: Any, upper: Any) -> None:
        """Scales each component so that a flow weighs as much as in its link, and few of the nodes are supplies."""
        first = 0
        scale = 0.0
        balance = 0
        for place in range(self.count):
            row = self.nodes[place]
            multiplier = self.multiplier[row]
            least, most = multiplier * lower[row], multiplier * upper[row]
            balance += (1 if max(least, most) > 0.0 else 0) - (1 if min(least, most) < 0.0 else 0)
            for k in range(self.row_start[row], self.row_start[row + 1] if scale == 0.0 else 0):
                scale = max(scale, self.load[self.row_index[k]] / abs(multiplier * self.row_value[k]))
            if place + 1 == self.count or self.component[self.nodes[place + 1]] != self.component[row]:
                for k in range(first, place + 1):
                    self.multiplier[self.nodes[k]] *= (scale or 1.0) * (-1.0 if balance < 0 else 1.0)
                first, scale, balance = place + 1, 0.0, 0

    def _find_entrances(self) -> None:
        for place in range(self.count):
            row = self.nodes[place]
            for k in range(self.row_start[row], self.row_start[row + 1]):
                if self.other[k] == self.rows and self.multiplier[row] * self.row_value[k] > 0.0:
                    self.entrance_row[self.entrances] = row
                    self.entrance_link[self.entrances] = self.link[self.row_index[k]]
                    self.entrances += 1
