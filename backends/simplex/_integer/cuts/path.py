"""Fixed-charge path cuts (Van Roy and Wolsey, 1987), of which the (l, S) inequalities of lot sizing are a case.

Read each equation as inflows − outflows = demand, and chain equations so that an outflow of each is an inflow of the
next. What enters through a switched inflow x ≤ M·y can only meet the demand D from there to the end, or leave the path:

    Σ (x − D·y) over any switched inflows ≤ Σ outflows that leave.
"""

from math import inf

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.arrays import floats, indices
from linform.backends.simplex._integer.cuts.rounding import RoundingCuts


class Paths:
    def __init__(self, rounding: RoundingCuts) -> None:
        self.rounding = rounding
        self.knapsack = self.rounding.knapsack
        # The cut so far: each term is a coefficient times a literal's distance from its bound.
        self.literal = indices(parameters.PATH_TERMS)
        self.coefficient = floats(parameters.PATH_TERMS)
        self.terms = 0
        self.demand = 0.0
        self.violation = 0.0
        # The inflow through which the path goes further back, and its weight.
        self.link = -1
        self.link_weight = 0.0

    def separate(self, rows: int, work: float) -> None:
        """Ends a path at each of the first rows, read both ways."""
        work += self.knapsack.work
        for turn in range(2 * rows):
            if self._is_equation(turn >> 1) and self.knapsack.work < work:
                self._walk_back(turn >> 1, -1.0 if turn & 1 else 1.0)

    def _is_equation(self, row: int) -> bool:
        variable = self.knapsack.columns + row
        return self.knapsack.lower[variable] == self.knapsack.upper[variable]  # type: ignore[no-any-return]

    def _walk_back(self, row: int, multiplier: float) -> None:
        rounding, pool = self.rounding, self.knapsack.pool
        self.terms = 0
        self.demand = 0.0
        self.violation = 0.0
        self.link = -1
        best = parameters.PATH_VIOLATION
        terms = 0
        unit = 1.0
        for _ in range(parameters.LONGEST_PATH):
            if not self._add_node(row, multiplier) or self.violation < -self.demand:
                break
            if self.demand > parameters.OFF_BOUND and self.violation > best * self.demand:
                best, terms, unit = self.violation / self.demand, self.terms, self.demand
            if self.link < 0:
                break
            entry = rounding.column_start[self.link]
            end = rounding.column_start[self.link + 1]
            while entry < end and (
                rounding.column_index[entry] == row or not self._is_equation(rounding.column_index[entry])
            ):
                entry += 1
            if entry == end:
                break
            row, multiplier = rounding.column_index[entry], -self.link_weight / rounding.column_value[entry]
            if not parameters.PATH_LEAST_MULTIPLIER < abs(multiplier) < parameters.PATH_LARGEST_MULTIPLIER:
                break
        if terms:
            limit = 0.0
            for k in range(terms):
                pool.add_literal(self.literal[k], self.coefficient[k] / unit)
                limit += self.coefficient[k] / unit * pool.domain.bound[self.literal[k]]
            pool.finish(limit)

    def _add_node(self, row: int, multiplier: float) -> bool:
        """Puts an equation at the front of the path and chooses the next link. False if it cannot be read as flows."""
        knapsack = self.knapsack
        start, end = knapsack.row_start[row], knapsack.row_start[row + 1]
        if self.terms + 2 * (end - start) > parameters.PATH_TERMS:
            return False
        knapsack.work += parameters.ENTRY_CHARGE * (end - start)
        demand = knapsack.demand(row, multiplier)
        if not abs(demand) < inf:
            return False
        self.demand += max(demand, 0.0)
        onward = self.link
        self.link = -1
        largest = parameters.OFF_BOUND
        for k in range(start, end):
            column = knapsack.row_index[k]
            weight = multiplier * knapsack.row_value[k]
            flow = weight * knapsack.distance_from_floor(2 * column)
            switch = knapsack.switch[column] if flow > 0.0 else -1
            if weight < 0.0:
                if column != onward:
                    self._add_term(2 * column, weight)
            elif switch >= 0 and flow > self.demand * knapsack.distance_from_floor(switch) + parameters.EQUAL_DISTANCE:
                self._add_term(2 * column, weight)
                self._add_term(switch, -self.demand)
            elif flow * (1.0 if switch < 0 else parameters.SWITCHED_INFLOW_WEIGHT) > largest:
                largest = flow * (1.0 if switch < 0 else parameters.SWITCHED_INFLOW_WEIGHT)
                self.link, self.link_weight = column, weight
        return True

    def _add_term(self, literal: int, coefficient: float) -> None:
        self.literal[self.terms] = literal
        self.coefficient[self.terms] = coefficient
        self.terms += 1
        self.violation += coefficient * self.knapsack.distance_from_floor(literal)
