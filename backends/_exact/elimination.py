"""Sparse LU factors in rational numbers. Any nonzero is a stable pivot, so they are chosen for sparsity alone."""

import heapq
import math

from gmpy2 import mpq

from linform.backends._exact.budget import Budget
from linform.backends._proof.rational import ZERO, Number, Rationals
from linform.backends._proof.rational_lp import Terms

# An operation on numbers of this many bits takes about twice as long as one on small numbers.
DOUBLING_BITS = 200
# The time of a gcd grows as this power of the length.
GCD_GROWTH = 1.3
# The budget is consulted after this much work.
POLL_WORK = 5000


def weight(number: Number) -> float:
    """The work of one operation on numbers of this size."""
    return math.pow(1 + (number.numerator.bit_length() + number.denominator.bit_length()) / DOUBLING_BITS, GCD_GROWTH)


class Elimination:
    """The factors of a matrix of any shape and rank. Rows and columns without a pivot are left out of the solves."""

    def __init__(self, rows: list[Terms], width: int, budget: Budget, most_work: float = math.inf) -> None:
        """Uses up `rows`. If `most_work` does not suffice, `finished` is false."""
        self.height, self.width, self.budget = len(rows), width, budget
        # For each pivot: its row, column and value, the rest of its row, and the multiple taken from each other row.
        self.steps: list[tuple[int, int, Number, Terms, Terms]] = []
        self.finished = self._eliminate(rows, most_work)

    def _eliminate(self, rows: list[Terms], most_work: float) -> bool:
        columns: list[set[int]] = [set() for _ in range(self.width)]
        for i, row in enumerate(rows):
            for j in row:
                columns[j].add(i)
        # An entry whose count is out of date is passed over.
        short_rows = sorted((len(row), i) for i, row in enumerate(rows) if row)
        short_columns = sorted((len(column), j) for j, column in enumerate(columns) if column)
        work = 0.0
        while True:
            while short_rows and short_rows[0][0] != len(rows[short_rows[0][1]]):
                heapq.heappop(short_rows)
            while short_columns and short_columns[0][0] != len(columns[short_columns[0][1]]):
                heapq.heappop(short_columns)
            if not short_rows:
                self.budget.spend(work)
                return True
            p, q = _markowitz(rows, columns, short_rows[0][1], short_columns[0][1])
            pivot_row, others = rows[p], columns[q]
            rows[p], columns[q] = {}, set()
            pivot = mpq(pivot_row.pop(q))
            others.remove(p)
            multiples = {}
            for i in others:
                row = rows[i]
                multiple = multiples[i] = row.pop(q) / pivot
                for j, value in pivot_row.items():
                    if j not in row:
                        row[j] = -multiple * value
                        columns[j].add(i)
                    elif entry := row[j] - multiple * value:
                        row[j] = entry
                    else:
                        del row[j]
                        columns[j].remove(i)
                if row:
                    heapq.heappush(short_rows, (len(row), i))
                work += len(pivot_row) * weight(multiple) if pivot_row else 1
                if work > POLL_WORK:
                    self.budget.spend(work)
                    most_work, work = most_work - work, 0.0
                    if most_work < 0:
                        return False
            for j in pivot_row:
                columns[j].remove(p)
                if columns[j]:
                    heapq.heappush(short_columns, (len(columns[j]), j))
            self.steps.append((p, q, pivot, pivot_row, multiples))

    def solve(self, sides: Rationals) -> Rationals:
        """x with Mx = sides."""
        rest, x = sides.numerators.tolist(), [ZERO] * self.width
        for p, _, _, _, multiples in self.steps:
            if multiples and rest[p]:
                self._subtract(rest, rest[p], multiples)
        for p, q, pivot, row, _ in reversed(self.steps):
            if total := self._remainder(rest[p], row, x):
                x[q] = total / pivot
        return Rationals.of(x).scaled(mpq(1, sides.denominator))

    def solve_transposed(self, sides: Rationals) -> Rationals:
        """y with Mᵀy = sides."""
        rest, y = sides.numerators.tolist(), [ZERO] * self.height
        for p, q, pivot, row, _ in self.steps:
            if rest[q]:
                y[p] = rest[q] / pivot
                self._subtract(rest, y[p], row)
        for p, _, _, _, multiples in reversed(self.steps):
            if multiples:
                y[p] = self._remainder(y[p], multiples, y)
        return Rationals.of(y).scaled(mpq(1, sides.denominator))

    def _subtract(self, vector: list[Number], multiple: Number, terms: Terms) -> None:
        for place, value in terms.items():
            vector[place] -= multiple * value
        self._charge(multiple, terms)

    def _remainder(self, total: Number, terms: Terms, vector: list[Number]) -> Number:
        for place, value in terms.items():
            if vector[place]:
                total -= value * vector[place]
        self._charge(total, terms)
        return total

    def _charge(self, number: Number, terms: Terms) -> None:
        """Only long numbers make a solve slow beside the factorisation."""
        if number.denominator.bit_length() > DOUBLING_BITS:
            self.budget.spend(len(terms) * weight(number))


def _markowitz(rows: list[Terms], columns: list[set[int]], row: int, column: int) -> tuple[int, int]:
    """The entry of the shortest row or of the shortest column that can cause the least fill."""
    if len(columns[column]) == 1:
        return next(iter(columns[column])), column
    if len(rows[row]) == 1:
        return row, next(iter(rows[row]))
    in_column = min(columns[column], key=lambda i: len(rows[i])), column
    in_row = row, min(rows[row], key=lambda j: len(columns[j]))
    return min(in_column, in_row, key=lambda entry: (len(rows[entry[0]]) - 1) * (len(columns[entry[1]]) - 1))
